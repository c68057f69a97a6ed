//! The ordinary part of the renderer: a pipeline that draws a textured sphere.

use glam::{Mat4, Quat, Vec2, Vec3};
use texelkit::wgpu;

const SEGMENTS: u32 = 96;
const RINGS: u32 = 48;

pub struct Globe {
    pipeline: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    group: wgpu::BindGroup,
}

/// Where the globe is at one moment.
pub struct Pose {
    rotation: Quat,
    /// The globe's radius in clip space, along x and y.
    scale: Vec2,
}

impl Pose {
    pub fn new(seconds: f32, size: Vec2) -> Self {
        Self {
            rotation: Quat::from_rotation_x(0.35) * Quat::from_rotation_y(seconds * 0.3),
            scale: 0.85 * size.min_element() / size,
        }
    }

    /// The point of the unit sphere under a position in clip space.
    pub fn pick(&self, clip: Vec2) -> Option<Vec3> {
        let on_disc = clip / self.scale;
        (on_disc.length() < 1.0)
            .then(|| self.rotation.inverse() * on_disc.extend((1.0 - on_disc.length_squared()).sqrt()))
    }
}

impl Globe {
    pub fn new(device: &wgpu::Device, albedo: &wgpu::TextureView, target: wgpu::TextureFormat) -> Self {
        let label = Some("globe");
        let source =
            format!("const SEGMENTS: f32 = {SEGMENTS};\nconst RINGS: f32 = {RINGS};\n{}", include_str!("globe.wgsl"));
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                cull_mode: Some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(target.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let uniforms =
            device.create_buffer(&wgpu::BufferDescriptor { label, size: 80, usage, mapped_at_creation: false });
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        });
        let entries = [
            wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::TextureView(albedo) },
            wgpu::BindGroupEntry { binding: 2, resource: wgpu::BindingResource::Sampler(&sampler) },
        ];
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        Self { pipeline, uniforms, group }
    }

    pub fn draw(&self, queue: &wgpu::Queue, encoder: &mut wgpu::CommandEncoder, view: &wgpu::TextureView, pose: &Pose) {
        let numbers: Vec<f32> = [&Mat4::from_quat(pose.rotation).to_cols_array()[..], &pose.scale.to_array()].concat();
        queue.write_buffer(&self.uniforms, 0, bytemuck::cast_slice(&numbers));
        let load = wgpu::LoadOp::Clear(wgpu::Color { r: 0.03, g: 0.045, b: 0.08, a: 1.0 });
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..2 * (SEGMENTS + 1), 0..RINGS);
    }
}
