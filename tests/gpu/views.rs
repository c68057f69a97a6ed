//! Textures with two views: in through the typed one, edited through the raw one, out through the typed one.

use texelkit::{Edit, Format, Image, Kind, Region, Shape, reference};

use crate::{
    after, after_on,
    api::{
        Editor, Gpu, Route, Texture,
        wgpu::{self, TextureUsages as Usage},
    },
    common::*,
    compute_pipeline, editors, gpu, has_alias, other_gpu, upload,
};

/// Draws a texture's typed view into another's, through the driver's own conversions.
fn draw(
    device: &wgpu::Device,
    encoder: &mut wgpu::CommandEncoder,
    from: &Texture,
    to: &Texture,
) -> texelkit::Result<()> {
    let element = match from.format().kind() {
        Kind::Uint => "u32",
        Kind::Sint => "i32",
        _ => "f32",
    };
    // Not every back end renders to 32-bit floats, so what is sampled is kept as bits.
    let output = if to.format() == Format::R32G32B32A32_UINT { "u32" } else { element };
    let source = format!(
        "@group(0) @binding(0) var image: texture_2d<{element}>;
        @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {{
            return vec4f(f32(i / 2u) * 4.0 - 1.0, f32(i % 2u) * 4.0 - 1.0, 0.0, 1.0);
        }}
        @fragment fn show(@builtin(position) at: vec4f) -> @location(0) vec4<{output}> {{
            return bitcast<vec4<{output}>>(textureLoad(image, vec2u(at.xy), 0));
        }}"
    );
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let targets = &[crate::api::to_wgpu(to.format()).map(Into::into)];
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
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
    let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&from.view()?) }];
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries,
    });
    let view = &to.surface_view(0, 0)?;
    let color_attachments = &[Some(wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    })];
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.draw(0..3, 0..1);
    Ok(())
}

fn round_trip(gpu: &Gpu, editor: &Editor, format: Format) {
    let device = gpu.device();
    let (shape, wide) = (Shape::d2(65, 9), cases::wide(format));
    let convert = |image: &Image, format| reference::convert(image, format, &Edit::default()).unwrap();
    let image = cases::noise(format, shape, 1);
    let edit = cases::mixing_edit(format);
    let seen = editor.create_texture("seen", Format::R32G32B32A32_UINT, shape, Usage::RENDER_ATTACHMENT).unwrap();
    let renderable =
        editor.create_texture("two faces", format, shape, Usage::TEXTURE_BINDING | Usage::RENDER_ATTACHMENT);
    let texture = renderable.as_ref().map_or_else(|_| upload(editor, &image), Texture::clone);
    let sampled = after_on(gpu, editor, &seen.reinterpret(wide).unwrap(), |encoder| {
        if renderable.is_ok() {
            draw(device, encoder, &upload(editor, &convert(&image, wide)), &texture)?;
        }
        editor.edit(encoder, &texture, &edit)?;
        draw(device, encoder, &texture, &seen)
    });
    // Packed again, to the nearest code, since a driver's own decoding is approximate.
    let nearest =
        reference::convert(&sampled, format, &Edit::default().with_rounding(texelkit::Rounding::Nearest)).unwrap();
    assert_close(&nearest, &edited(&image, &edit), (format, texture.route()));
}

#[test]
fn every_format_that_can_be_sampled() {
    let formats = Format::ALL.iter().filter(|format| format.bytes() == 4);
    let sampled: Vec<_> = formats
        .filter(|format| crate::api::to_wgpu(**format).is_some_and(|typed| typed.required_features().is_empty()))
        .collect();
    assert_eq!(sampled.len(), 17);
    for (editor, route) in editors().into_iter().zip([Route::Alias, Route::Portable]) {
        for &&format in &sampled {
            if crate::is_wine() && format == Format::R9G9B9E5_SHAREDEXP {
                assert_error(upload(editor, &row(format, &[0])).view(), "this device lacks that format");
                continue;
            }
            let possible = has_alias(gpu(), format);
            let got = upload(editor, &row(format, &[0])).route();
            assert_eq!(got == route, possible || route == Route::Portable, "{format}: {got:?}");
            round_trip(gpu(), editor, format);
        }
    }
}

/// A copy that overtakes the draw before it fetches the previous frame.
#[test]
fn edits_and_reads_wait_for_earlier_draws() {
    let (format, shape) = (Format::R10G10B10A2_UNORM, Shape::d2(800, 500));
    let editor = &crate::new_editor().with_route(Route::Portable);
    let usage = Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING;
    let [frame, screen] = ["frame", "screen"].map(|label| editor.create_texture(label, format, shape, usage).unwrap());
    let edit = cases::mixing_edit(format);
    let images = [1, 2].map(|seed| random_bits(format, shape, seed));
    let sources = images.each_ref().map(|image| upload(editor, image));
    for editing in [false, true] {
        let expected = images.each_ref().map(|image| if editing { edited(image, &edit) } else { image.clone() });
        for index in 0..6 {
            let got = after(editor, &frame, |encoder| {
                // The frame is shown and then drawn again, as a renderer's is.
                draw(gpu().device(), encoder, &frame, &screen)?;
                draw(gpu().device(), encoder, &sources[index % 2], &frame)?;
                if editing { editor.edit(encoder, &frame, &edit) } else { Ok(()) }
            });
            assert_close(&got, &expected[index % 2], (editing, index));
        }
    }
}

/// wgpu samples these two only with an optional feature.
#[test]
fn sixteen_bit_normalized_formats_where_the_adapter_has_them() {
    let adapter = other_gpu().adapter().clone();
    let feature = wgpu::Features::TEXTURE_FORMAT_16BIT_NORM & adapter.features();
    let descriptor = wgpu::DeviceDescriptor { required_features: feature, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    for (format, route) in [Format::R16G16_UNORM, Format::R16G16_SNORM]
        .into_iter()
        .flat_map(|format| [(format, Route::Alias), (format, Route::Portable)])
    {
        let editor = Editor::new(&adapter, &device, &queue).unwrap().with_route(route);
        if feature.is_empty() {
            assert_error(upload(&editor, &row(format, &[0])).view(), "has no R16G16_");
        } else {
            let gpu = Gpu::from(editor);
            round_trip(&gpu, gpu.editor(), format);
        }
    }
}

#[test]
fn a_view_or_usage_that_takes_a_device_feature_names_it() {
    let editor = gpu().editor();
    let create = |format, usage| editor.create_texture("t", format, Shape::d2(1, 1), usage);
    for format in [Format::R16_UNORM, Format::R16G16_SNORM, Format::R16G16B16A16_UNORM] {
        assert_error(create(format, Usage::TEXTURE_BINDING).unwrap().view(), "TEXTURE_FORMAT_16BIT_NORM");
        assert_error(create(format, Usage::RENDER_ATTACHMENT), "TEXTURE_FORMAT_16BIT_NORM");
    }
    // GL is not held to WebGPU's table of formats.
    if !crate::is_gl(gpu()) {
        assert_error(create(Format::R11G11B10_FLOAT, Usage::RENDER_ATTACHMENT), "RG11B10UFLOAT_RENDERABLE");
        assert_error(create(Format::B8G8R8A8_UNORM, Usage::STORAGE_BINDING), "BGRA8UNORM_STORAGE");
    }
}

#[test]
fn a_new_texture_reads_as_zeros() {
    for editor in editors() {
        for shape in
            [Shape::d2(1500, 801), Shape::d2(33, 7).with_layers(3).with_all_mips(), Shape::d3(9, 8, 7).with_mips(2)]
        {
            // Leaves dirty memory for the allocator to hand out again.
            let dirty = upload(editor, &random_bits(Format::R10G10B10A2_UNORM, shape, 2));
            after(editor, &dirty, |_| Ok(()));
            drop(dirty);
            let texture =
                editor.create_texture("new", Format::R10G10B10A2_UNORM, shape, Usage::TEXTURE_BINDING).unwrap();
            assert!(after(editor, &texture, |_| Ok(())).data().iter().all(|&byte| byte == 0), "{shape}");
        }
    }
}

/// The view that wgpu makes of the slice would inherit an alias's storage usage, which the validation layer reports.
#[test]
fn a_slice_of_a_volume_can_be_rendered_to() {
    let (editor, format, shape) = (editors()[0], Format::R8G8B8A8_UNORM_SRGB, Shape::d3(1, 1, 2));
    let texture = editor.create_texture("volume", format, shape, Usage::RENDER_ATTACHMENT).unwrap();
    let got = after(editor, &texture, |encoder| {
        let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::WHITE), store: wgpu::StoreOp::Store };
        let slice =
            wgpu::RenderPassColorAttachment { view: &texture.view()?, depth_slice: Some(1), resolve_target: None, ops };
        drop(encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(slice)],
            ..Default::default()
        }));
        editor.edit(encoder, &texture, &Edit::new([texelkit::Op::Exposure(-1.0)]))
    });
    assert_eq!((got.data(), texture.route()), (&[0, 0, 0, 0, 188, 188, 188, 255][..], Route::Portable));
}

#[test]
fn your_own_shader_edits_the_raw_face() {
    let format = Format::B8G8R8A8_UNORM_SRGB;
    let source = texelkit::wgsl::for_formats(&[format])
        + "@group(0) @binding(0) var image: texture_storage_2d<r32uint, read_write>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
            let color = D3DX_B8G8R8A8_UNORM_SRGB_to_FLOAT4(textureLoad(image, id.xy).x);
            textureStore(image, id.xy, vec4u(D3DX_FLOAT4_to_B8G8R8A8_UNORM_SRGB(color * vec4f(0.5, 0.25, 2.0, 1.0))));
        }";
    let device = gpu().device();
    let pipeline = compute_pipeline(device, &source);
    let (image, region) =
        (random_bits(format, Shape::d2(64, 32).with_mips(2), 3), Region::ALL.mip(1).rect(0, 0, 20, 10));
    let expected = edited(&image, &ops(&["multiply=0.5,0.25,2"]).in_region(region.clone()));
    let bind = |view: &wgpu::TextureView| {
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) }];
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries,
        })
    };
    let run = |encoder: &mut wgpu::CommandEncoder, group: &wgpu::BindGroup| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, group, &[]);
        pass.dispatch_workgroups(20, 10, 1);
    };
    for editor in editors() {
        let texture = upload(editor, &image);
        let raw = editor.raw_view(&texture, 1).unwrap();
        // It can be sampled too, and Direct3D casts only for storage.
        assert_eq!(raw.texture() == texture.as_wgpu(), texture.route() == Route::Alias && !crate::is_dx12(gpu()));
        let group = bind(&raw);
        let got = after(editor, &texture, |encoder| {
            editor.with_raw(encoder, &texture, &region, |encoder| run(encoder, &group))
        });
        assert_same(&got, &expected, texture.route());

        let texture = upload(editor, &image);
        if texture.route() == Route::Alias {
            let group = bind(&texture.raw_storage_view(1).unwrap());
            let got = after(editor, &texture, |encoder| {
                run(encoder, &group);
                Ok(())
            });
            assert_same(&got, &expected, "its own memory");
            assert_error(texture.raw_storage_view(2), "no mip 2");
        } else {
            assert_error(texture.raw_storage_view(1), "has no alias");
        }
    }
}

#[test]
fn textures_convert_and_reinterpret() {
    use Format::*;
    let pairs = [
        (B8G8R8A8_UNORM, R8G8B8A8_UNORM, ops(&[])),
        (R16G16B16A16_FLOAT, R8G8B8A8_UNORM_SRGB, ops(&["exposure=1"])),
        (R10G10B10_XR_BIAS_A2_UNORM, R16G16B16A16_FLOAT, ops(&[])),
        (B8G8R8X8_UNORM_SRGB, B5G6R5_UNORM, ops(&[]).with_dither(true)),
        (R9G9B9E5_SHAREDEXP, R8_SNORM, ops(&[])),
        (R8_SINT, R32G32B32A32_UINT, ops(&["add=9"])),
    ];
    for (editor, (from, to, edit)) in
        editors().into_iter().flat_map(|editor| pairs.iter().map(move |pair| (editor, pair)))
    {
        let image = mixed(*from, 4);
        let image = cases::image(
            *from,
            Shape::d2(133, 131).with_mips(2),
            image.texels().collect::<Vec<_>>().into_iter().cycle().take(133 * 131 + 66 * 65),
        );
        let target = editor.create_texture("target", *to, image.shape(), Usage::empty()).unwrap();
        let got = after(editor, &target, |encoder| editor.convert(encoder, &upload(editor, &image), &target, edit));
        let expected = reference::convert(&image, *to, edit).unwrap();
        assert_same(&got, &expected, (from, to, target.route()));
    }
    for editor in editors() {
        let image = random_bits(R16G16_FLOAT, Shape::d2(9, 9), 5);
        let target = editor.create_texture("target", B8G8R8X8_UNORM, image.shape(), Usage::empty()).unwrap();
        let got = after(editor, &target, |encoder| {
            editor.convert(encoder, &upload(editor, &image).reinterpret(target.format())?, &target, &Edit::default())
        });
        assert_eq!(got.data(), image.data());
        assert_error(target.view(), "convert it into a texture that can be sampled");
    }
}
