//! What engines do with textures: resolve, copy, clear, render depth, and time their passes.

use texelkit::{Dimension, Edit, Error, Format, MipAlpha, Region, Shape};

use crate::{
    after, after_on,
    api::{
        Editor, Route, Texture,
        wgpu::{self, TextureFormat, TextureUsages as Usage},
    },
    calls::Calls,
    common::*,
    describe, editors, featured, gpu, is_gl, new_editor, plain_texture, upload,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

fn clear_to_white(
    encoder: &mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    resolve_target: Option<&wgpu::TextureView>,
    store: wgpu::StoreOp,
) {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::WHITE), store };
    let color_attachments = &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })];
    drop(encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() }));
}

#[test]
fn a_created_texture_is_a_resolve_target() {
    let formats = [SRGB, Format::R8G8B8A8_UNORM, Format::R10G10B10A2_UNORM];
    for (editor, format) in editors().into_iter().flat_map(|editor| formats.map(|format| (editor, format))) {
        let frame = editor.create_texture("frame", format, Shape::d2(9, 9), Usage::RENDER_ATTACHMENT).unwrap();
        // Wine's vkd3d resolves into a typeless resource only in its family's UNORM format.
        if crate::is_wine() && format == SRGB && frame.route() == Route::Alias {
            continue;
        }
        let samples = plain_texture(frame.as_wgpu().format(), [9, 9], 4, Usage::RENDER_ATTACHMENT);
        let got = after(editor, &frame, |encoder| {
            clear_to_white(
                encoder,
                &samples.create_view(&Default::default()),
                Some(&frame.view()?),
                wgpu::StoreOp::Discard,
            );
            editor.edit(encoder, &frame, &ops(&["multiply=1,0,1"]))
        });
        assert_eq!(values(&got), [[1.0, 0.0, 1.0, 1.0]; 81], "{:?}", frame.route());
    }
}

#[test]
fn a_created_texture_is_copied_to_and_from_the_callers() {
    let (image, invert) = (random_bits(SRGB, Shape::d2(33, 9), 1), ops(&["invert"]));
    for editor in editors() {
        let made = editor.create_texture("made", SRGB, image.shape(), Usage::empty()).unwrap();
        let own = plain_texture(TextureFormat::Rgba8UnormSrgb, [33, 9], 1, Usage::COPY_SRC | Usage::COPY_DST);
        let wrapped = editor.wrap(&own).unwrap();
        editor.write(&wrapped, &image).unwrap();
        let got = after(editor, &wrapped, |encoder| {
            encoder.copy_texture_to_texture(own.as_image_copy(), made.as_wgpu().as_image_copy(), own.size());
            editor.edit(encoder, &made, &invert)?;
            encoder.copy_texture_to_texture(made.as_wgpu().as_image_copy(), own.as_image_copy(), own.size());
            Ok(())
        });
        assert_same(&got, &edited(&image, &invert), made.route());
    }
}

#[test]
fn a_plain_texture_can_be_discarded() {
    let editor = editors()[0];
    let plain = editor.create_plain_texture("plain", SRGB, Shape::d2(3, 3), Usage::RENDER_ATTACHMENT).unwrap();
    assert!(plain.route() == Route::Portable && !plain.as_wgpu().usage().contains(Usage::STORAGE_BINDING));
    let got = after(editor, &plain, |encoder| {
        clear_to_white(encoder, &plain.as_wgpu().create_view(&Default::default()), None, wgpu::StoreOp::Discard);
        editor.edit(encoder, &plain, &ops(&["add=1,0,0,0"]))
    });
    assert_eq!(values(&got), [[1.0, 0.0, 0.0, 0.0]; 9]);
}

#[test]
fn a_wrapped_texture_can_be_a_cube() {
    let (editor, usage) = (editors()[0], Usage::COPY_DST | Usage::COPY_SRC | Usage::TEXTURE_BINDING);
    let make = |shape| gpu().device().create_texture(&describe(TextureFormat::R8Uint, shape, usage));
    let (image, six) = (random_bits(Format::R8_UINT, Shape::cube(4), 1), make(Shape::cube(4)));
    assert_error(editor.wrap_cube(&make(Shape::d2(4, 3).with_layers(6))), "square");
    assert_error(editor.wrap_cube(&make(Shape::d3(4, 4, 6))), "no layers");
    if !is_gl(gpu()) {
        let cube = editor.wrap_cube(&six).unwrap();
        editor.write(&cube, &image).unwrap();
        cube.view().unwrap();
        assert_eq!(
            after(editor, &cube, |encoder| editor.edit(encoder, &cube, &ops(&["invert"]))),
            edited(&image, &ops(&["invert"]))
        );
        assert_eq!(editor.wrap(&six).unwrap().shape().dimension, Dimension::D2);
    } else if crate::VERSION == 31 {
        assert_error(editor.wrap_cube(&six), "texture_binding_view_dimension");
    } else {
        // There GL has made it a cube unasked, and would read it as zeros.
        let mut encoder = gpu().device().create_command_encoder(&Default::default());
        assert_error(editor.read(&mut encoder, &editor.wrap(&six).unwrap()), "cannot read a cube");
    }
}

/// In 255ths.
fn depth_at(index: usize) -> usize {
    (index % 200 + index / 200 % 150 * 7 + index / 30_000 * 100) % 256
}

/// Its layers are drawn with `depth_at`.
fn depth(editor: &Editor, format: TextureFormat, shape: Shape, usage: Usage) -> Texture {
    let texture = featured().device().create_texture(&describe(format, shape, usage | Usage::RENDER_ATTACHMENT));
    let mut encoder = featured().device().create_command_encoder(&Default::default());
    let source = "struct Corner { @builtin(position) at: vec4f, @location(0) @interpolate(flat, either) layer: u32 }
        @vertex fn cover(@builtin(vertex_index) n: u32) -> Corner {
            return Corner(vec4f(f32(n % 3u / 2u) * 4.0 - 1.0, f32(n % 3u % 2u) * 4.0 - 1.0, 0.0, 1.0), n / 3u);
        }
        @fragment fn depth(c: Corner) -> @builtin(frag_depth) f32 {
            return f32((u32(c.at.x) + u32(c.at.y) * 7u + c.layer * 100u) % 256u) / 255.0;
        }";
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = &featured().device().create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let pipeline = featured().device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Always),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[],
        }),
        multiview_mask: None,
        cache: None,
    });
    for layer in 0..shape.layers {
        let dimension = Some(wgpu::TextureViewDimension::D2);
        let part = wgpu::TextureViewDescriptor {
            dimension,
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let stencil = wgpu::Operations { load: wgpu::LoadOp::Clear(0xab), store: wgpu::StoreOp::Store };
        let depth_stencil_attachment = Some(wgpu::RenderPassDepthStencilAttachment {
            view: &texture.create_view(&part),
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Store }),
            stencil_ops: format.has_stencil_aspect().then_some(stencil),
        });
        let mut pass =
            encoder.begin_render_pass(&wgpu::RenderPassDescriptor { depth_stencil_attachment, ..Default::default() });
        pass.set_pipeline(&pipeline);
        pass.draw(layer * 3..layer * 3 + 3, 0..1);
    }
    featured().queue().submit([encoder.finish()]);
    editor.wrap(&texture).unwrap()
}

#[test]
fn depth_is_read_and_converted() {
    use TextureFormat::*;
    let gpu = featured();
    let editor = &Editor::new(gpu.adapter(), gpu.device(), gpu.queue()).unwrap().with_scratch_limit(0);
    let formats = [Depth16Unorm, Depth24Plus, Depth24PlusStencil8, Depth32Float, Depth32FloatStencil8];
    for format in formats.into_iter().filter(|format| gpu.device().features().contains(format.required_features())) {
        for (usage, layers) in [(Usage::TEXTURE_BINDING, 1), (Usage::TEXTURE_BINDING, 2), (Usage::COPY_SRC, 2)] {
            let (shape, what) = (Shape::d2(200, 150).with_layers(layers), (format, usage, layers));
            let texture = depth(editor, format, shape, usage);
            let grey = editor.create_texture("grey", Format::R8G8B8A8_UNORM, shape, Usage::empty()).unwrap();
            assert!(matches!(editor.prepare(&grey, &texture, &Edit::default()), Err(Error::Format(_))));
            if usage == Usage::COPY_SRC && (is_gl(gpu) || matches!(format, Depth24Plus | Depth24PlusStencil8)) {
                assert_error(editor.prepare(&texture, &grey, &Edit::default()), "the usage TEXTURE_BINDING to be read");
                continue;
            }
            assert_eq!(texture.view().unwrap().texture(), texture.as_wgpu(), "{what:?}");
            let read =
                after_on(gpu, editor, &texture, |encoder| {
                    let depth_stencil_attachment = Some(wgpu::RenderPassDepthStencilAttachment {
                        view: &texture.surface_view(0, 0)?,
                        depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store }),
                        stencil_ops: None,
                    });
                    drop(encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                        depth_stencil_attachment,
                        ..Default::default()
                    }));
                    Ok(())
                });
            assert_eq!(read.format(), if format == Depth16Unorm { Format::R16_UNORM } else { Format::R32_FLOAT });
            // WGSL's division may be off by 2.5 units in the last place, and the format rounds to its own codes.
            let step = 2.5 / 16_777_216.0 + 1.0 / if format == Depth16Unorm { 65535.0 } else { 16_777_215.0 };
            let is_right = |(at, texel): (usize, &[f64; 4])| (texel[0] - depth_at(at) as f64 / 255.0).abs() <= step;
            assert!(values(&read).iter().enumerate().all(is_right), "{what:?}: {:?}", values(&read)[0]);

            let edit = ops(&["swizzle=rrr1"]).in_region(Region::ALL.rect(1, 1, 199, 149));
            let shown = after_on(gpu, editor, &grey, |encoder| editor.convert(encoder, &texture, &grey, &edit));
            let inside = |at: usize| (at % 200).min(at / 200 % 150) > 0;
            let expected = |at: usize| if inside(at) { 0xff00_0000 | (depth_at(at) as u128 * 0x01_0101) } else { 0 };
            assert!(shown.texels().enumerate().all(|(at, texel)| texel == expected(at)), "{what:?}");
        }
    }
}

#[test]
fn an_effect_loads_depth_and_cannot_filter_it() {
    let editor = featured().editor();
    let shape = Shape::d2(200, 150);
    let texture = depth(editor, TextureFormat::Depth24PlusStencil8, shape, Usage::TEXTURE_BINDING);
    let reading = |text: &str| {
        let mut effect = texelkit::effect::Effect::new("fog", &format!("var depth: texture_2d<f32>;\n{text}")).unwrap();
        effect.set("depth", &texture).unwrap();
        Edit::new([effect.op().unwrap()])
    };
    let grey = editor.create_texture("grey", Format::R8_UNORM, shape, Usage::empty()).unwrap();
    let loads = reading("fn edit(c: vec4f, p: vec3u) -> vec4f { return textureLoad(depth, p.xy, 0); }");
    let got = after_on(featured(), editor, &grey, |encoder| editor.edit(encoder, &grey, &loads));
    assert!(got.texels().enumerate().all(|(at, texel)| texel == depth_at(at) as u128));
    let filters = reading(
        "var linear: sampler;\nfn edit(c: vec4f, p: vec3u) -> vec4f { return textureSampleLevel(depth, linear, c.xy, 0.0); }",
    );
    assert_error(editor.prepare(&grey, &grey, &filters), "cannot read depth");
}

#[test]
fn a_chain_prepared_on_another_thread_compiles_nothing_in_its_first_frame() {
    let (editor, usage) = (new_editor(), Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING);
    let target = |shape| {
        editor.wrap(&gpu().device().create_texture(&describe(TextureFormat::Rgba8UnormSrgb, shape, usage))).unwrap()
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let stand_in = target(Shape::d2(1, 1));
            editor.prepare(&stand_in, &stand_in, &ops(&["exposure=0", "saturation=1"])).unwrap();
            editor.prepare_mips(&stand_in, MipAlpha::Weighted).unwrap();
        });
    });
    let (frame, mut encoder) =
        (target(Shape::d2(64, 64).with_all_mips()), gpu().device().create_command_encoder(&Default::default()));
    let mut compiled = |edit: Edit| {
        let calls = Calls::during(|| {
            editor.edit(&mut encoder, &frame, &edit).unwrap();
            editor.generate_mips(&mut encoder, &frame, MipAlpha::Weighted).unwrap();
        });
        calls.count("Device::create_shader_module")
    };
    assert_eq!([compiled(ops(&["exposure=2", "saturation=0.5"])), compiled(ops(&["grayscale"]))], [0, 1]);
}

#[test]
fn timestamps_span_an_edit_on_every_route() {
    let gpu = featured();
    if !gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        return assert!(is_gl(gpu), "only GL may lack timestamps");
    }
    let (editor, shape) = (gpu.editor(), Shape::d2(128, 128).with_mips(2));
    let query_set = &gpu.device().create_query_set(&wgpu::QuerySetDescriptor {
        label: None,
        ty: wgpu::QueryType::Timestamp,
        count: 8,
    });
    let writes = |first: u32| wgpu::ComputePassTimestampWrites {
        query_set,
        beginning_of_pass_write_index: Some(first),
        end_of_pass_write_index: Some(first + 1),
    };
    let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
    let resolved = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 256,
        usage,
        mapped_at_creation: false,
    });
    let times = upload(editor, &row(Format::R32G32_UINT, &[0; 8]));
    let usages =
        [Usage::STORAGE_BINDING, Usage::COPY_SRC | Usage::COPY_DST, Usage::RENDER_ATTACHMENT | Usage::COPY_SRC];
    let textures = usages.map(|usage| {
        editor.wrap(&gpu.device().create_texture(&describe(TextureFormat::Rgba8Unorm, shape, usage))).unwrap()
    });
    let got = after_on(gpu, editor, &times, |encoder| {
        assert!(matches!(editor.timed(writes(7)).edit(encoder, &textures[0], &identity()), Err(Error::Usage(_))));
        for (texture, first) in textures.iter().zip([0, 2, 4]) {
            editor.timed(writes(first)).edit(encoder, texture, &ops(&["saturation=2"]))?;
        }
        editor.timed(writes(6)).generate_mips(encoder, &textures[2], MipAlpha::Weighted)?;
        encoder.resolve_query_set(query_set, 0..8, &resolved, 0);
        let from = wgpu::TexelCopyBufferInfo { buffer: &resolved, layout: Default::default() };
        encoder.copy_buffer_to_texture(from, times.as_wgpu().as_image_copy(), times.as_wgpu().size());
        Ok(())
    });
    let times: Vec<u128> = got.texels().collect();
    assert!(times[0] > 0 && times.chunks(2).all(|pair| pair[0] < pair[1]), "{times:?}");
}

#[test]
fn a_device_with_the_limits_of_webgl_is_unsupported() {
    let adapter = crate::other_gpu().adapter().clone();
    let descriptor =
        wgpu::DeviceDescriptor { required_limits: wgpu::Limits::downlevel_webgl2_defaults(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    let error = crate::api::Editor::new(&adapter, &device, &queue).unwrap_err();
    assert!(matches!(&error, Error::Unsupported(why) if why.contains("compute")), "{error}");
}
