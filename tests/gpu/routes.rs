//! The routes to textures that others make.

use texelkit::{Edit, Format, Image, MipAlpha, Region, Shape, reference};

use crate::{
    after_on,
    api::{
        Editor, Gpu, Route, Texture,
        wgpu::{self, TextureUsages as Usage},
    },
    calls::Calls,
    common::*,
    featured, gpu, is_gl, upload,
    wrapping::*,
};

/// There storage is read-only or write-only, but for three formats.
#[test]
fn storage_on_a_device_without_features() {
    use Format::*;
    for format in [R8G8B8A8_UNORM, R8G8B8A8_SNORM, R16G16B16A16_FLOAT, R32_FLOAT, R32G32B32A32_SINT] {
        assert!(check_format(gpu(), format) >= 10, "{format}");
    }
}

#[test]
fn typed_storage_records_no_copy() {
    let (gpu, shape) = (featured(), Shape::d2(64, 64).with_mips(3));
    for format in [Format::R16G16B16A16_FLOAT, Format::R8G8B8A8_UNORM] {
        let no_alias = Editor::new(gpu.adapter(), gpu.device(), gpu.queue()).unwrap().with_route(Route::Storage);
        for texture in [
            wrapped(gpu, format, shape, Usage::STORAGE_BINDING | COPIES | TARGET).unwrap(),
            no_alias.create_texture("made", format, shape, TARGET).unwrap(),
            gpu.editor().create_plain_texture("plain", format, shape, Usage::STORAGE_BINDING).unwrap(),
        ] {
            let calls = Calls::during(|| {
                let mut encoder = gpu.device().create_command_encoder(&Default::default());
                gpu.editor().edit(&mut encoder, &texture, &ops(&["saturation=2"])).unwrap();
                gpu.editor().generate_mips(&mut encoder, &texture, MipAlpha::Weighted).unwrap();
                encoder.finish();
            });
            let counts =
                ["ComputePass::dispatch", "CommandEncoder::copy_", "RenderPass::"].map(|call| calls.count(call));
            assert_eq!((texture.route(), counts), (Route::Storage, [5, 0, 0]), "{format}");
        }
    }
    let hdr = gpu.editor().create_texture("hdr", Format::R16G16B16A16_FLOAT, shape, TARGET).unwrap();
    assert_eq!(hdr.route(), Route::Storage);
}

/// The table in docs/embedding.md.
#[test]
fn usages_pick_the_route() {
    use Format::*;
    let storage = Usage::STORAGE_BINDING;
    for (format, usage, route, copies) in [
        (R32_UINT, storage, Route::Alias, 0),
        (R16G16B16A16_FLOAT, storage, Route::Storage, 0),
        (R8G8B8A8_SNORM, storage, Route::Storage, 0),
        (R8G8B8A8_UNORM_SRGB, TARGET | COPIES, Route::Portable, 1),
        (R16G16B16A16_FLOAT, TARGET | COPIES, Route::Portable, 2),
        (R8G8B8A8_UNORM_SRGB, COPIES, Route::Portable, 2),
        (R8G8B8A8_UNORM_SRGB, TARGET | Usage::COPY_SRC, Route::Render, 0),
        (R16G16B16A16_FLOAT, TARGET | Usage::COPY_SRC, Route::Render, 0),
        (R16G16B16A16_FLOAT, TARGET, Route::Render, 0),
    ] {
        let texture = wrapped(featured(), format, Shape::d2(4, 4), usage).unwrap();
        let calls = Calls::during(|| {
            let mut encoder = featured().device().create_command_encoder(&Default::default());
            featured().editor().edit(&mut encoder, &texture, &ops(&["invert"])).unwrap();
            encoder.finish();
        });
        assert_eq!((texture.route(), calls.count("CommandEncoder::copy_")), (route, copies), "{format} {usage:?}");
    }
}

#[test]
fn bits_that_values_cannot_tell_take_a_route_that_keeps_them() {
    let (gpu, all) = (featured(), COPIES | Usage::STORAGE_BINDING | Usage::TEXTURE_BINDING);
    let keeps = |stored: Format, image: Image, edit: &str| {
        let texture = wrapped(gpu, stored, image.shape(), all).unwrap().reinterpret(image.format()).unwrap();
        assert_same(&through(gpu, &texture, &image, &ops(&[edit])), &edited(&image, &ops(&[edit])), stored);
    };
    if !is_gl(gpu) {
        keeps(Format::R8G8B8A8_SNORM, row(Format::R8G8B8A8_SNORM, &[0x8080_0180]), "invert-y");
    }
    keeps(Format::R16G16B16A16_FLOAT, row(Format::R16G16B16A16_UINT, &[0x7c01_fc01_7c01_7c00]), "add=1,0,0,0");
    // Typed storage does not store an unchanged texel.
    keeps(Format::R16G16B16A16_FLOAT, row(Format::R16G16B16A16_FLOAT, &[0x7c01_fd55_3c00_7e01]), "multiply=1");
}

#[test]
fn every_shape_and_region_on_the_typed_routes() {
    let all = Region::ALL;
    let cases = [
        (Shape::d2(301, 200).with_mips(3), all.clone().rect(1, 3, 290, 190)),
        (Shape::d2(65, 63).with_layers(5).with_mips(2), all.clone().mip(1).layers(1..4).rect(3, 2, 29, 27)),
        (Shape::d3(33, 31, 9).with_mips(2), all.clone().layers(3..8).rect(2, 3, 30, 20)),
        (Shape::d1(300), all.clone().rect(7, 0, 280, 1)),
    ];
    for gpu in [gpu(), featured()] {
        let small = Gpu::from(Editor::new(gpu.adapter(), gpu.device(), gpu.queue()).unwrap().with_scratch_limit(0));
        let usages =
            [TARGET, Usage::STORAGE_BINDING | Usage::TEXTURE_BINDING, Usage::TEXTURE_BINDING | Usage::COPY_DST];
        for ((shape, region), usage) in cases.iter().flat_map(|case| usages.map(|usage| (case, usage))) {
            let Some(texture) = wrapped(&small, Format::R8G8B8A8_UNORM, *shape, usage) else { continue };
            let (image, edit) =
                (random_bits(texture.format(), *shape, 1), ops(&["swizzle=gbar"]).in_region(region.clone()));
            let on_gl_only_2d = shape.dimension == texelkit::Dimension::D1
                || shape.dimension == texelkit::Dimension::D3 && usage.contains(Usage::STORAGE_BINDING);
            if is_gl(gpu) && on_gl_only_2d {
                assert_error(small.editor().prepare(&texture, &texture, &edit), "COPY_");
                continue;
            }
            assert_same(&through(&small, &texture, &image, &edit), &edited(&image, &edit), (shape, usage));

            let copied = upload(crate::editors()[1], &edited(&image, &edit));
            let mips = |gpu: &Gpu, editor: &Editor, texture: &Texture| {
                after_on(gpu, editor, texture, |encoder| editor.generate_mips(encoder, texture, MipAlpha::Weighted))
            };
            let expected = mips(crate::gpu(), crate::editors()[1], &copied);
            assert_close(&mips(&small, small.editor(), &texture), &expected, ("mips", shape, usage));
        }
    }
}

/// As a window's is, it can be rendered to and nothing else. Its twin shows what was written.
#[test]
fn a_conversion_writes_a_target_that_cannot_be_read() {
    let (gpu, format) = (gpu(), Format::B8G8R8A8_UNORM_SRGB);
    let image = cases::noise(Format::R16G16B16A16_FLOAT, Shape::d2(70, 30), 1);
    let window = wrapped(gpu, format, image.shape(), Usage::RENDER_ATTACHMENT).unwrap();
    let readable = wrapped(gpu, format, image.shape(), Usage::RENDER_ATTACHMENT | Usage::COPY_SRC).unwrap();
    let source = upload(gpu.editor(), &image);
    let got = after_on(gpu, gpu.editor(), &readable, |encoder| {
        [&window, &readable]
            .into_iter()
            .try_for_each(|target| gpu.editor().convert(encoder, &source, target, &ops(&[])))
    });
    assert_same(&got, &reference::convert(&image, format, &Edit::default()).unwrap(), "window");
}

#[test]
fn your_own_shader_reaches_a_render_target() {
    let image = random_bits(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(40, 9), 2);
    let (editor, texture) = (gpu().editor(), wrapped(gpu(), image.format(), image.shape(), TARGET).unwrap());
    through(gpu(), &texture, &image, &identity());
    let raw = editor.wrap(editor.raw_view(&texture, 0).unwrap().texture()).unwrap();
    let got = after_on(gpu(), editor, &texture, |encoder| {
        editor.with_raw(encoder, &texture, &Region::ALL, |encoder| editor.edit(encoder, &raw, &ops(&["invert"])))?
    });
    assert!(got.texels().eq(image.texels().map(|texel| texel ^ 0xffff_ffff)));
    let sampled_only = wrapped(gpu(), image.format(), image.shape(), Usage::TEXTURE_BINDING).unwrap();
    assert_error(editor.raw_view(&sampled_only, 0), "RENDER_ATTACHMENT");
}

#[test]
fn bits_that_values_do_not_tell_are_reinterpreted_only_by_copies() {
    let (editor, edit) = (featured().editor(), ops(&["invert"]));
    for (usage, remedy) in [
        (Usage::TEXTURE_BINDING | Usage::COPY_DST, "COPY_SRC to be read as another"),
        (Usage::STORAGE_BINDING | Usage::COPY_SRC, "COPY_DST to be written as another"),
    ] {
        for format in [Format::R16G16_FLOAT, Format::R32_FLOAT] {
            let Some(floats) = wrapped(featured(), format, Shape::d2(2, 2), usage) else {
                // WebGPU promises storage for the one and not for the other.
                let offered = featured().adapter().get_texture_format_features(wgpu::TextureFormat::Rg16Float);
                assert!(format == Format::R16G16_FLOAT && !offered.allowed_usages.contains(usage));
                continue;
            };
            let bytes = floats.reinterpret(Format::R8G8B8A8_UNORM).unwrap();
            assert_error(editor.prepare(&bytes, &bytes, &edit), remedy);
        }
    }
}
