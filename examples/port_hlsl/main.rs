//! HLSL that uses `D3DX_DXGIFormatConvert.inl`, ported call for call: a compute shader edits an sRGB texture through
//! its R32Uint view, and a fragment shader shows it. `cargo run --release --example port_hlsl -- sepia.png`.

use std::path::PathBuf;

use texelkit::{
    Region, Result, Shape,
    gpu::Gpu,
    io::{self, Container, WriteOptions},
    wgpu::{self, TextureUsages},
};

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).map_or("sepia.png".into(), PathBuf::from);
    let image = io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/images/scene.png"), &Default::default())?.image;
    let gpu = Gpu::open()?;
    let device = gpu.device();
    let editor = gpu.editor();

    // The typeless texture, and its R32_UINT view.
    let texture = editor.create_texture("scene", image.format(), image.shape(), TextureUsages::TEXTURE_BINDING)?;
    editor.write(&texture, &image)?;
    let raw = editor.raw_view(&texture, 0)?;
    let screen = editor.create_texture("screen", image.format(), image.shape(), TextureUsages::RENDER_ATTACHMENT)?;

    // The #include.
    let source = editor.tables().for_formats(&[image.format()]) + include_str!("shaders.wgsl");
    let (sepia, show) = pipelines(device, source);
    let bind = |layout: wgpu::BindGroupLayout, binding: u32| {
        let entries = [wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::TextureView(&raw) }];
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &entries })
    };

    let view = &screen.view()?;
    let mut encoder = device.create_command_encoder(&Default::default());
    editor.with_raw(&mut encoder, &texture, &Region::ALL, |encoder| {
        let Shape { width, height, .. } = image.shape();
        let mut compute = encoder.begin_compute_pass(&Default::default());
        compute.set_pipeline(&sepia);
        compute.set_bind_group(0, &bind(sepia.get_bind_group_layout(0), 0), &[]);
        compute.dispatch_workgroups(width.div_ceil(8), height.div_ceil(8), 1);
        drop(compute);

        let mut render = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            ..Default::default()
        });
        render.set_pipeline(&show);
        render.set_bind_group(0, &bind(show.get_bind_group_layout(0), 1), &[]);
        render.draw(0..3, 0..1);
    })?;
    let readback = editor.read(&mut encoder, &screen)?;
    gpu.queue().submit([encoder.finish()]);

    let mut options = WriteOptions::default();
    options.replace = true;
    io::write(&output, Container::from_path(&output)?, &readback.wait()?, &options)?;
    println!("{}: {} on the {:?} route", output.display(), gpu.adapter().get_info().name, texture.route());
    Ok(())
}

fn pipelines(device: &wgpu::Device, source: String) -> (wgpu::ComputePipeline, wgpu::RenderPipeline) {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let sepia = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some("sepia"),
        layout: None,
        module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let targets: &[Option<wgpu::ColorTargetState>] = &[Some(wgpu::TextureFormat::Rgba8UnormSrgb.into())];
    let show = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("show"),
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets,
        }),
        multiview_mask: None,
        cache: None,
    });
    (sepia, show)
}
