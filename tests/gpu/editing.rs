//! Filters, geometry, painting and measuring on textures.

use texelkit::{Blend, Dab, Edge, Edit, Format, Image, MipAlpha, Op, Region, Shape, Stroke, effect::Effect, reference};

use crate::{
    api::{Route, wgpu},
    calls::Calls,
    common::{chains, *},
    support::*,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

fn on_texture(editor: &crate::api::Editor, image: &Image, edit: &Edit) -> Image {
    let texture = upload(editor, image);
    after(editor, &texture, |encoder| editor.edit(encoder, &texture, edit))
}

#[test]
fn flips_keep_every_bit() {
    for format in [
        Format::R8_SNORM,
        Format::B8G8R8X8_UNORM,
        Format::R9G9B9E5_SHAREDEXP,
        Format::R32_FLOAT,
        Format::R32G32B32A32_SINT,
    ] {
        let image = random_bits(format, Shape::d2(131, 259).with_mips(2), 1);
        let edit = ops(&["flip=y", "flip=x"]).in_region(Region::ALL.rect(2, 1, 128, 255));
        for editor in editors() {
            // On GL, two of these can only be read by their values.
            let before = on_texture(editor, &image, &Edit::default());
            assert_same(&on_texture(editor, &image, &edit), &edited(&before, &edit), format);
        }
    }
}

#[test]
fn the_widest_blur_wraps_round_many_times() {
    let image = cases::noise(Format::R32G32B32A32_FLOAT, Shape::d2(70, 300), 1);
    let edit = ops(&["blur=256"]).with_edge(Edge::Wrap);
    assert_close(&on_texture(editors()[1], &image, &edit), &edited(&image, &edit), "blur");
}

#[test]
fn a_row_of_more_bytes_than_32_bits_count_is_an_error() {
    let mut image = Image::zeroed(Format::R8_UNORM, Shape::d2(1 << 28, 1)).unwrap();
    assert_error(gpu().edit(&mut image, &ops(&["invert", "auto-levels"])), "bytes of scratch memory at once");
}

#[test]
fn new_numbers_and_strokes_create_nothing() {
    let (editor, random) = (new_editor(), &mut fastrand::Rng::with_seed(1));
    let texture = upload(&editor, &cases::noise(SRGB, Shape::d2(40, 40), 1));
    let blend = cases::op("blend=picture.png");
    let mut frame = |number: f64| {
        let mut encoder = encoder();
        let curves = Op::Curves((0..number as u8 + 2).map(|x| [x.into(), 0.5]).collect());
        for ops in [
            vec![Op::Blur(9.0 / number), curves, blend.clone(), Op::AutoLevels],
            vec![Op::Stroke(chains::stroke(random, texture.shape()))],
        ] {
            editor.edit(&mut encoder, &texture, &Edit::new(ops)).unwrap();
        }
        gpu().queue().submit([encoder.finish()]);
        gpu().wait().unwrap();
    };
    let made = |calls: Calls| {
        ["compute_pipeline", "buffer", "texture"].map(|what| calls.count(&format!("Device::create_{what}")))
    };
    assert!(made(Calls::during(|| frame(1.0))).iter().all(|&count| count > 0));
    assert_eq!(made(Calls::during(|| (2..9).for_each(|number| frame(number.into())))), [0; 3]);
}

#[test]
fn a_flat_texture_keeps_its_bits_and_a_nan_stays_within_reach() {
    let mut flat =
        edited(&Image::zeroed(Format::R16G16B16A16_FLOAT, Shape::d2(40, 9)).unwrap(), &ops(&["fill=0.3,70,1,1"]));
    assert_same(&on_texture(gpu().editor(), &flat, &ops(&["blur=7", "sharpen=9"])), &flat, "flat");
    flat.data_mut()[20 * 8..][..2].copy_from_slice(&0x7e00u16.to_le_bytes());
    for edit in [ops(&["blur=1"]), ops(&["replace-nan=2", "blur=1"])] {
        assert_close(&on_texture(gpu().editor(), &flat, &edit), &edited(&flat, &edit), &edit);
    }
}

#[test]
fn a_conversion_lands_in_an_atlas() {
    for editor in editors() {
        let (sprite, atlas) = (
            cases::noise(Format::R16G16_UNORM, Shape::d2(30, 20), 1),
            random_bits(Format::R8_UNORM, Shape::d2(64, 64).with_layers(2), 2),
        );
        let (source, target, edit) =
            (upload(editor, &sprite), upload(editor, &atlas), ops(&["crop=1,1,21,9", "rotate=90"]));
        let mut expected = atlas.clone();
        for (y, row) in reference::convert(&sprite, Format::R8_UNORM, &edit).unwrap().data().chunks(9).enumerate() {
            expected.data_mut()[(64 + 40 + y) * 64 + 3..][..9].copy_from_slice(row);
        }
        assert_same(
            &after(editor, &target, |encoder| {
                editor.convert(encoder, &source, &target, &edit.clone().landing_at(3, 40, 1))
            }),
            &expected,
            "atlas",
        );
        assert_error(
            editor.convert(&mut encoder(), &source, &target, &edit.clone().landing_at(3, 44, 1)),
            "leaves the target",
        );
        assert_error(editor.edit(&mut encoder(), &source, &edit), "makes a new image");
    }
}

#[test]
fn a_target_of_the_wrong_size_is_told_what_differs() {
    let editor = gpu().editor();
    let create = |shape| editor.create_texture("t", SRGB, shape, wgpu::TextureUsages::empty()).unwrap();
    let shape = Shape::d2(64, 64).with_all_mips();
    let resize = ops(&["resize=64x64"]);
    assert_error(
        editor.prepare(&create(shape), &create(shape), &resize.clone().in_region(Region::ALL.mip(1))),
        "the chain makes 64x64 from mip 1, and mip 1 of the target is 32x32; make the two sizes agree",
    );
    assert_error(
        editor.prepare(&create(shape), &create(shape.with_layers(3)), &resize),
        "the source has 1 layer or slice, and the target has 3",
    );
}

#[test]
fn a_strong_shrink_is_right_or_refused() {
    let (image, thumbnail) =
        (cases::noise(Format::R8_UNORM, Shape::d2(2600, 2600), 1), ops(&["resize=12x12,triangle"]));
    let averaged = edited(&image, &thumbnail);
    assert_close(&gpu_edited(&image, &thumbnail), &averaged, "thumbnail");

    let (line, edit) = (cases::noise(Format::R8_UNORM, Shape::d2(20_000, 1), 1), ops(&["resize=4x1,lanczos3"]));
    match gpu().convert(&line, line.format(), &edit) {
        Ok(got) => assert_close(&got, &edited(&line, &edit), "line"),
        refused if gpu().adapter().get_info().name.starts_with("llvmpipe") => {
            assert_error(refused, "cuts long loops short")
        }
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn a_texture_in_any_format_can_be_blended() {
    let (editor, image) = (gpu().editor(), cases::noise(SRGB, Shape::d2(40, 30), 1));
    let mask = cases::noise(Format::R8_UNORM, Shape::d2(20, 21), 3);
    for format in [SRGB, Format::B5G5R5A1_UNORM, Format::R10G10B10_XR_BIAS_A2_UNORM, Format::R16G16B16A16_FLOAT] {
        let picture = cases::noise(format, mask.shape().with_layers(2).with_mips(2), 2);
        let edit = |blend: Blend| Edit::new([Op::Blend(blend.at(25, -4))]);
        let on_gpu = edit(Blend::new(&upload(editor, &picture)).with_mask(&upload(editor, &mask)));
        assert_close(
            &on_texture(editor, &image, &on_gpu),
            &edited(&image, &edit(Blend::new(picture).with_mask(mask.clone()))),
            format,
        );
        assert_error(reference::edit(&mut image.clone(), &on_gpu), "cannot read a GPU's texture");
    }
    let texture = upload(editor, &image);
    assert_error(
        editor.edit(&mut encoder(), &texture, &Edit::new([Op::Blend(Blend::new(&texture))])),
        "cannot also be a parameter",
    );
}

#[test]
fn a_stroke_is_one_dispatch_and_faint_dabs_build_up() {
    let along = |step: u16| Dab::new([f32::from(step) * 0.7 + 9.0; 2], 30.0, [1.0; 4]).with_flow(0.001);
    let edit = Edit::new([Op::Stroke(Stroke::new((0..400).map(along)))]);
    let image = Image::zeroed(Format::R32_UINT, Shape::d2(320, 320)).unwrap();
    let mut expected = image.clone();
    expected.reinterpret(Format::R8G8B8A8_UNORM).unwrap();
    texelkit::reference::edit(&mut expected, &edit).unwrap();
    assert_eq!(expected.data()[(100 * 320 + 100) * 4 + 3], 15);

    let editor = gpu().editor();
    let texture = upload(editor, &image).reinterpret(expected.format()).unwrap();
    assert_eq!(texture.route(), Route::Alias);
    let calls = Calls::during(|| {
        let mut encoder = encoder();
        editor.edit(&mut encoder, &texture, &edit).unwrap();
        gpu().queue().submit([encoder.finish()]);
    });
    assert_close(&after(editor, &texture, |_| Ok(())), &expected, "stroke");
    assert_eq!(calls.count("ComputePass::dispatch"), 1);
}

#[test]
fn an_effect_reads_its_neighbours_as_they_were() {
    let text =
        "/// Reach = 2\nfn edit(c: vec4f, p: vec3u) -> vec4f { return 0.25 * neighbour(vec2i(-9, 1)) + 0.75 * c; }";
    let edit = |middle: Op| {
        Edit::new([Op::Invert, middle, Op::Exposure(-1.0)])
            .with_edge(Edge::Wrap)
            .in_region(Region::ALL.rect(0, 9, 99, 191))
    };
    let image = cases::noise(Format::R16G16_UNORM, Shape::d2(100, 200), 1);
    let expected = edited(&image, &edit(cases::op("convolve=0,0,0,0,0;0,0,0.75,0,0;0.25,0,0,0,0")));
    for editor in editors() {
        assert_close(
            &on_texture(editor, &image, &edit(Effect::new("e", text).unwrap().op().unwrap())),
            &expected,
            "effect",
        );
    }
    let integers = Effect::new(
        "e",
        "fn editor() -> bool { return true; }\n/// Reach = 1\nfn edit(c: vec4i, p: vec3u) -> vec4i { return neighbour(vec2i(1, 0)) - c; }",
    );
    assert_eq!(
        gpu_edited(&row(Format::R8_SINT, &[5, 3, 9]), &Edit::new([integers.unwrap().op().unwrap()])).data(),
        [254, 6, 0]
    );
    assert_error(Effect::new("e", &text.replace("= 2", "= 33")), "e:1:1: Reach is a whole number from 1 to 32");
    assert_error(Effect::new("e", &text.replace("Reach", "Far")), "needs a line `/// Reach = 1`");
    let own = "fn neighbour(x: f32) -> f32 { return x; }\n/// Reach = far\nfn edit(c: vec4f, p: vec3u) -> vec4f { return c * neighbour(1.0); }";
    Effect::new("e", own).unwrap();
}

#[test]
fn an_empty_region_leaves_an_image_as_it_is() {
    let text = "/// Reach = 1\nfn edit(c: vec4f, p: vec3u) -> vec4f { return neighbour(vec2i(1, 0)); }";
    let image = cases::noise(SRGB, Shape::d2(5, 4), 1);
    for op in [Effect::new("e", text).unwrap().op().unwrap(), Op::Blur(1.0), Op::AutoLevels] {
        let edit = Edit::new([op]).in_region(Region::ALL.rect(1, 1, 0, 2));
        assert_same(&gpu_edited(&image, &edit), &image, &edit);
    }
}

#[test]
fn statistics_are_the_references() {
    use Format::*;
    let formats = [SRGB, R16G16_SINT, R32G32B32A32_FLOAT, B5G5R5A1_UNORM, R32G32_UINT, R32_SINT, R16G16B16A16_FLOAT];
    // llvmpipe's GL takes seconds to compile each of these kernels.
    for &format in &formats[..if !crate::is_gl(gpu()) { 7 } else { 3 }] {
        let (image, region) = (
            random_bits(format, Shape::d2(301, 170).with_layers(3).with_mips(2), 1),
            Region::ALL.mip(1).layers(1..3).rect(3, 1, 140, 80),
        );
        let expected = reference::measure(&image, &region).unwrap();
        assert_eq!(cases::disagreement(&gpu().measure(&image, &region).unwrap(), &expected), None, "{format}");
        for editor in editors() {
            let mut encoder = encoder();
            let measurement = editor.measure(&mut encoder, &upload(editor, &image), &region).unwrap();
            gpu().queue().submit([encoder.finish()]);
            gpu().wait().unwrap();
            assert_eq!(cases::disagreement(&pollster::block_on(measurement).unwrap(), &expected), None, "{format}");
        }
    }
}

#[test]
fn levels_are_measured_within_the_encoder_for_each_edit() {
    let editor = gpu().editor();
    let images = ["exposure=-3", "contrast=0.4"]
        .map(|text| edited(&cases::noise(SRGB, Shape::d2(50, 40).with_mips(3), 1), &ops(&[text])));
    let (textures, edit) =
        (images.each_ref().map(|image| upload(editor, image)), ops(&["auto-levels", "blur=1", "auto-levels"]));
    let mut encoder = encoder();
    textures.iter().for_each(|texture| editor.edit(&mut encoder, texture, &edit).unwrap());
    gpu().queue().submit([encoder.finish()]);
    for (image, texture) in images.iter().zip(&textures) {
        assert_close(&after(editor, texture, |_| Ok(())), &edited(image, &edit), "levels");
    }
}

#[test]
fn mips_of_the_touched_area_are_those_of_the_whole() {
    let (shape, editor) = (Shape::d2(203, 117).with_all_mips(), gpu().editor());
    let mut random = fastrand::Rng::with_seed(1);
    let (partly, wholly) = [(); 2].map(|()| upload(editor, &cases::noise(SRGB, shape, 1))).into();
    after(editor, &partly, |encoder| editor.generate_mips(encoder, &partly, MipAlpha::Weighted));
    for _ in 0..20 {
        let dab = chains::stroke(&mut random, shape).dabs[0];
        let edit = Edit::new([Op::Stroke(Stroke::new([dab]))]).in_region(Region::ALL.mip(0));
        let got = after(editor, &partly, |encoder| {
            editor.edit(encoder, &partly, &edit)?;
            editor.generate_mips_in(encoder, &partly, MipAlpha::Weighted, &edit.footprint(&shape)?)
        });
        let expected = after(editor, &wholly, |encoder| {
            editor.edit(encoder, &wholly, &edit)?;
            editor.generate_mips(encoder, &wholly, MipAlpha::Weighted)
        });
        assert_same(&got, &expected, dab);
    }
}
