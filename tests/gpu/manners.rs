//! What a renderer may rely on.

use texelkit::{Edit, Error, Format, MipAlpha, Op, Region, Shape, effect::Effect};

use crate::{
    after,
    api::{
        Editor, Gpu, Readback, Route, Texture,
        wgpu::{self, TextureFormat, TextureUsages as Usage},
    },
    calls::Calls,
    common::*,
    editors, encoder, gpu, is_vulkan, new_editor, plain_texture, upload,
};

#[test]
fn a_chain_is_one_dispatch_and_the_alias_copies_nothing() {
    for (editor, copies) in editors().into_iter().zip([1, 2]) {
        let texture = upload(editor, &random_bits(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(64, 64), 1));
        let calls = Calls::during(|| {
            let mut encoder = encoder();
            editor.edit(&mut encoder, &texture, &ops(&["exposure=1", "saturation=2", "gamma=2"])).unwrap();
            encoder.finish();
        });
        assert_eq!(calls.count("ComputePass::dispatch"), 1);
        assert_eq!(calls.count("CommandEncoder::copy_"), if texture.route() == Route::Alias { 0 } else { copies });
        assert_eq!(calls.count("Device::create_texture("), 0);
        assert_eq!(calls.count("Queue::submit") + calls.count("Device::poll"), 0);
    }
    let srgb = upload(editors()[0], &row(Format::R8G8B8A8_UNORM_SRGB, &[0]));
    assert_eq!(srgb.route() == Route::Alias, crate::has_alias(gpu(), srgb.format()));
}

#[test]
fn after_warm_up_new_numbers_create_nothing() {
    let source = "struct Params { gain: f32 } var mask: texture_2d<f32>;
        fn edit(c: vec4f, p: vec3u) -> vec4f { return c * params.gain * textureLoad(mask, vec2u(), 0).r; }";
    let mut effect = Effect::new("gain.wgsl", source).unwrap();
    effect.set("mask", row(Format::R8_UNORM, &[255])).unwrap();
    for route in [Route::Alias, Route::Portable] {
        let editor = new_editor().with_route(route);
        let texture = upload(&editor, &random_bits(Format::R8G8B8A8_UNORM, Shape::d2(32, 32).with_all_mips(), 2));
        let mut frame = |number: f64| {
            let mut encoder = encoder();
            effect.set("gain", number).unwrap();
            for ops in [
                vec![Op::Exposure(number)],
                vec![Op::Saturation(number), Op::Gamma(number)],
                vec![effect.op().unwrap()],
            ] {
                editor.edit(&mut encoder, &texture, &Edit::new(ops)).unwrap();
            }
            editor.generate_mips(&mut encoder, &texture, MipAlpha::Weighted).unwrap();
            gpu().queue().submit([encoder.finish()]);
            gpu().device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
        };
        let made = |calls: Calls| {
            ["compute_pipeline", "shader_module", "buffer", "texture"]
                .map(|what| calls.count(&format!("Device::create_{what}")))
        };
        assert!(made(Calls::during(|| frame(1.0))).iter().all(|&count| count > 0));
        assert_eq!(made(Calls::during(|| (2..20).for_each(|number| frame(number.into())))), [0; 4]);
    }
}

#[test]
fn edits_in_one_encoder_each_see_their_own_numbers() {
    for editor in editors() {
        let texture = editor.create_texture("row", Format::R16G16_UINT, Shape::d2(300, 1), Usage::empty()).unwrap();
        let add = |x: u32| Edit::new([Op::Add([x.into(); 4])]).in_region(Region::ALL.rect(x, 0, 1, 1));
        // One encoder is recorded early and submitted late, and one is never submitted.
        let mut late = encoder();
        editor.edit(&mut late, &texture, &add(299)).unwrap();
        editor.edit(&mut encoder(), &texture, &add(7)).unwrap();
        after(editor, &texture, |encoder| (0..150).try_for_each(|x| editor.edit(encoder, &texture, &add(x))));
        after(editor, &texture, |encoder| (150..299).try_for_each(|x| editor.edit(encoder, &texture, &add(x))));
        gpu().queue().submit([late.finish()]);
        assert!(after(editor, &texture, |_| Ok(())).texels().eq((0..300).map(|x| x * 0x1_0001)));
    }
}

#[test]
fn the_scratch_buffer_is_bounded() {
    let editor = new_editor().with_route(Route::Portable);
    let texture =
        editor.create_texture("large", Format::R8G8B8A8_UNORM, Shape::d2(4096, 4096), Usage::empty()).unwrap();
    let calls = Calls::during(|| {
        let mut encoder = encoder();
        editor.edit(&mut encoder, &texture, &ops(&["invert"])).unwrap();
        encoder.finish();
    });
    assert_eq!(calls.count("ComputePass::dispatch"), 64 / 16);
}

#[test]
fn a_mistake_is_a_typed_error_and_records_nothing() {
    let editor = editors()[0];
    let wrap = |format, samples, usage| editor.wrap(&plain_texture(format, [4, 4], samples, usage));
    assert!(matches!(wrap(TextureFormat::Rgba8Unorm, 4, Usage::RENDER_ATTACHMENT), Err(Error::Multisampled(4))));
    assert!(matches!(wrap(TextureFormat::Stencil8, 1, Usage::RENDER_ATTACHMENT), Err(Error::Format(_))));
    let create = |format, shape, usage| editor.create_texture("t", format, shape, usage);
    assert!(matches!(
        create(Format::R9G9B9E5_SHAREDEXP, Shape::d2(4, 4), Usage::RENDER_ATTACHMENT),
        Err(Error::Usage(_))
    ));
    assert!(matches!(create(Format::R32G32B32_FLOAT, Shape::d2(4, 4), Usage::empty()), Err(Error::Format(_))));
    assert!(matches!(create(Format::R32_FLOAT, Shape::d2(0, 4), Usage::empty()), Err(Error::Shape(_))));
    for shape in
        [Shape::d2(1 << 20, 4), Shape::d1(4).with_mips(2), Shape::d1(4).with_layers(2), Shape::d3(4, 4, 1 << 20)]
    {
        assert!(matches!(create(Format::R32_FLOAT, shape, Usage::empty()), Err(Error::Unsupported(_))), "{shape}");
    }

    let good = create(Format::R8G8B8A8_UNORM, Shape::d2(4, 4), Usage::empty()).unwrap();
    let integers = create(Format::R8_UINT, Shape::d2(4, 4).with_mips(2), Usage::empty()).unwrap();
    let larger = create(Format::R8G8B8A8_UNORM, Shape::d2(8, 4), Usage::empty()).unwrap();
    let read_only = wrap(TextureFormat::Rgba8Unorm, 1, Usage::COPY_SRC).unwrap();
    let write_only = wrap(TextureFormat::Rgba8Unorm, 1, Usage::COPY_DST).unwrap();
    let calls = Calls::during(|| {
        let (mut encoder, invert) = (encoder(), ops(&["invert"]));
        assert_error(editor.edit(&mut encoder, &read_only, &invert), "COPY_DST");
        assert_error(editor.edit(&mut encoder, &write_only, &invert), "COPY_SRC");
        assert_error(editor.read(&mut encoder, &write_only), "COPY_SRC");
        assert_error(
            editor.edit(&mut encoder, &good, &invert.clone().in_region(Region::ALL.rect(2, 2, 3, 1))),
            "leaves mip 0",
        );
        assert_error(editor.convert(&mut encoder, &good, &larger, &invert), "extents differ");
        assert_error(editor.convert(&mut encoder, &good, &integers, &invert), "no meaning");
        assert_error(editor.generate_mips(&mut encoder, &integers, MipAlpha::Weighted), "no average");
        assert_error(editor.with_raw(&mut encoder, &integers, &Region::ALL, |_| ()), "8 bits");
        assert_error(editor.write(&good, &row(Format::R8G8B8A8_UNORM, &[0])), "the texture is 4x4");
        assert_error(editor.raw_view(&good, 1), "no mip 1");
        assert_error(good.surface_view(0, 1), "layers");
        assert_error(read_only.view(), "TEXTURE_BINDING");
        gpu().queue().submit([encoder.finish()]);
    });
    assert_eq!(calls.count("ComputePass::") + calls.count("CommandEncoder::copy_"), 0);
}

/// GL does not report it.
#[test]
fn exhausted_memory_is_an_error_on_vulkan() {
    if is_vulkan(gpu()) {
        let other = crate::other_gpu();
        let editor = other.editor();
        let vast = Shape::d2(8192, 8192).with_layers(256);
        assert!(matches!(
            editor.create_texture("vast", Format::R32G32B32A32_FLOAT, vast, Usage::empty()),
            Err(Error::Device(_))
        ));
    }
}

#[test]
fn readback_is_a_future_and_never_hangs() {
    let (editor, image) = (editors()[1], random_bits(Format::R8_UNORM, Shape::d2(301, 300), 3));
    let (texture, mut recorded) = (upload(editor, &image), encoder());
    let (early, mut readback) =
        (editor.read(&mut recorded, &texture).unwrap(), editor.read(&mut recorded, &texture).unwrap());
    assert!(
        std::pin::Pin::new(&mut readback)
            .poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
            .is_pending()
    );
    assert_error(early.wait(), "submit the encoder");
    gpu().queue().submit([recorded.finish()]);
    std::thread::scope(|scope| {
        let waiting = scope.spawn(|| pollster::block_on(readback));
        gpu().device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
        assert_eq!(waiting.join().unwrap().unwrap(), image);
    });
    let abandoned = editor.read(&mut encoder(), &texture).unwrap();
    assert_error(pollster::block_on(abandoned), "encoder was dropped");
}

#[test]
fn the_blocking_helper_leaves_the_callers_errors_to_the_caller() {
    let (gpu, mut image) = (crate::other_gpu(), floats(&[[1.0; 4]]));
    let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
    let (device, queue) = (gpu.device().clone(), gpu.queue());
    queue.submit([]);
    queue.on_submitted_work_done(move || {
        let invalid = wgpu::SamplerDescriptor { lod_min_clamp: -1.0, ..Default::default() };
        drop(device.create_sampler(&invalid));
    });
    gpu.edit(&mut image, &ops(&["exposure=1"])).unwrap();
    assert!(pollster::block_on(scope.pop()).is_some_and(|error| error.to_string().contains("create_sampler")));
}

#[test]
fn the_pipeline_cache_forgets_what_was_used_least_recently() {
    let editor = new_editor();
    let texture = upload(&editor, &row(Format::R32_UINT, &[0]));
    let compiles = |version: u32| {
        let source = format!("fn edit(c: vec4u, p: vec3u) -> vec4u {{ return c + {version}u; }}");
        let edit = Edit::new([Effect::new("reloaded.wgsl", &source).unwrap().op().unwrap()]);
        Calls::during(|| editor.edit(&mut encoder(), &texture, &edit).unwrap()).count("Device::create_compute_pipeline")
    };
    assert_eq!((0..128).map(compiles).sum::<usize>(), 128);
    assert_eq!([0, 128, 0, 2, 1].map(compiles), [0, 1, 0, 0, 1]);
}

const _: () = {
    const fn send_and_sync<T: Send + Sync>() {}
    send_and_sync::<(Editor, Gpu, Texture, Readback, Effect, Edit, Error)>();
};

#[test]
fn the_log_tells_the_route_the_kernels_and_the_commands() {
    let editor = new_editor();
    let texture = editor.create_texture("heights", Format::R32_UINT, Shape::d2(8, 8), Usage::empty()).unwrap();
    let texture = texture.reinterpret(Format::R32_FLOAT).unwrap();
    let blur = || Calls::during(|| editor.edit(&mut encoder(), &texture, &ops(&["blur=1"])).unwrap());
    let [first, second] = [blur(), blur()];
    for line in [
        "\"heights\" takes Route::Alias, as R32_FLOAT with ",
        "compiling \"texelkit blur, columns\"",
        "compiling \"texelkit blur, rows\"",
        "dispatch [1, ",
        "copy [8, 8, 1] texels at [0, 0, 0] of mip 0 from a buffer",
    ] {
        assert!(first.count(line) > 0, "{line}");
    }
    assert_eq!(second.count("compiling"), 0);
}
