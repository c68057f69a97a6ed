//! Every shape, part of a shape and mip chain, on both routes.

use texelkit::{Dimension, Edit, Format, MipAlpha, Region, Rounding, Shape, reference};

use crate::{after, api::wgpu::TextureUsages as Usage, common::*, editors, gpu, is_gl, plain_texture, upload};

#[test]
fn only_the_region_changes() {
    let (all, limits) = (Region::ALL, gpu().device().limits());
    let cases = [
        (Shape::d1(1), all.clone()),
        (Shape::d1(limits.max_texture_dimension_1d), all.clone().rect(63, 0, 8000, 1)),
        (Shape::d2(1, 1), all.clone()),
        (Shape::d2(63, 65).with_all_mips(), all.clone().rect(1, 3, 61, 33)),
        (Shape::d2(limits.max_texture_dimension_2d, 3), all.clone().rect(1, 1, limits.max_texture_dimension_2d - 1, 2)),
        (Shape::d2(2, limits.max_texture_dimension_2d), all.clone()),
        (Shape::d2(65, 63).with_layers(5).with_mips(3), all.clone().mip(1).layers(1..4).rect(3, 2, 29, 27)),
        (Shape::d2(3, 2).with_layers(limits.max_texture_array_layers), all.clone().layers(200..256)),
        (Shape::d2(8, 8).with_layers(6), all.clone().layers(5..6)),
        (Shape::cube(17).with_all_mips(), all.clone().layers(2..5)),
        (Shape::cube(4).with_layers(12), all.clone().layers(5..8)),
        (Shape::d3(33, 31, 21).with_all_mips(), all.clone().layers(9..20).rect(2, 3, 30, 20)),
        (Shape::d3(2, 1, limits.max_texture_dimension_3d), all.clone().layers(2000..2048)),
    ];
    for (editor, (shape, region)) in
        editors().into_iter().flat_map(|editor| cases.iter().map(move |case| (editor, case)))
    {
        for format in [Format::R10G10B10A2_UINT, Format::R32_UINT, Format::R8_UINT, Format::R16G16B16A16_SINT] {
            let (image, edit) = (random_bits(format, *shape, 1), ops(&["invert"]).in_region(region.clone()));
            let texture = upload(editor, &image);
            if shape.dimension == Dimension::Cube && is_gl(gpu()) {
                assert_error(
                    editor.edit(&mut gpu().device().create_command_encoder(&Default::default()), &texture, &edit),
                    "GL back end cannot",
                );
                continue;
            }
            assert_same(
                &after(editor, &texture, |encoder| editor.edit(encoder, &texture, &edit)),
                &edited(&image, &edit),
                (shape, format, texture.route()),
            );
        }
    }
}

/// These are the formats that GL cannot copy out of a texture.
#[test]
fn codes_that_a_round_trip_would_alter_survive_outside_the_region() {
    for (editor, format) in editors()
        .into_iter()
        .flat_map(|editor| [Format::R8G8B8A8_SNORM, Format::R9G9B9E5_SHAREDEXP].map(|format| (editor, format)))
    {
        let image = random_bits(format, Shape::d2(64, 64).with_layers(2), 2);
        let (texture, edit) =
            (upload(editor, &image), ops(&["fill=0.5"]).in_region(Region::ALL.layers(1..2).rect(5, 5, 9, 9)));
        let (got, expected) =
            (after(editor, &texture, |encoder| editor.edit(encoder, &texture, &edit)), edited(&image, &edit));
        if !is_gl(gpu()) {
            assert_same(&got, &expected, format);
        }
        assert_eq!(values(&got), values(&expected), "{format}");
    }
}

#[test]
fn a_texture_that_the_caller_made() {
    let editor = editors()[1];
    let (image, edit) = (random_bits(Format::B8G8R8A8_UNORM_SRGB, Shape::d2(301, 200), 3), ops(&["exposure=-1"]));
    let copies = Usage::COPY_SRC | Usage::COPY_DST;
    for (stored, usage) in [(image.format(), copies), (Format::R32_UINT, copies | Usage::STORAGE_BINDING)] {
        let wrapped = editor.wrap(&plain_texture(crate::api::to_wgpu(stored).unwrap(), [301, 200], 1, usage)).unwrap();
        let texture = wrapped.reinterpret(image.format()).unwrap();
        editor.write(&texture, &image).unwrap();
        assert_same(
            &after(editor, &texture, |encoder| editor.edit(encoder, &texture, &edit)),
            &edited(&image, &edit),
            stored,
        );
    }
}

#[test]
fn mips_are_averaged_in_linear_light() {
    for editor in editors() {
        let black_and_white = cases::image(
            Format::R8G8B8A8_UNORM_SRGB,
            Shape::d2(2, 1).with_mips(2),
            [0xff00_0000, 0xffff_ffff, 0].into_iter(),
        );
        let texture = upload(editor, &black_and_white);
        let got = after(editor, &texture, |encoder| editor.generate_mips(encoder, &texture, MipAlpha::Weighted));
        assert_eq!(got.mip(1).unwrap(), [188, 188, 188, 255]);
    }
}

#[test]
fn each_mip_is_the_mean_of_the_one_above() {
    let shapes = [Shape::d2(255, 131), Shape::d2(1, 9), Shape::d2(12, 7).with_layers(3), Shape::d3(9, 6, 13)];
    let kinds = [
        (Format::R8G8B8A8_UNORM_SRGB, MipAlpha::Weighted),
        (Format::R16G16B16A16_FLOAT, MipAlpha::Independent),
        (Format::R8_UNORM, MipAlpha::Weighted),
    ];
    for editor in editors() {
        for (shape, (format, alpha)) in
            shapes.into_iter().flat_map(|shape| kinds.map(|kind| (shape.with_all_mips(), kind)))
        {
            let texture = upload(editor, &cases::noise(format, shape, 4));
            let got = after(editor, &texture, |encoder| editor.generate_mips(encoder, &texture, alpha));
            let level = |image: &texelkit::Image, mip: u32| {
                let (mut flat, [width, height, layers]) = (shape.with_mips(1), image.shape().extent(mip));
                (flat.width, flat.height, flat.layers) = (width, height, layers);
                texelkit::Image::new(image.format(), flat, image.mip(mip).unwrap().to_vec()).unwrap()
            };
            for mip in 1..shape.mips {
                let above =
                    reference::convert(&level(&got, mip - 1), Format::R32G32B32A32_FLOAT, &Edit::default()).unwrap();
                let expected = reference::convert(
                    &level(&above.with_mips(alpha).unwrap(), 1),
                    format,
                    &Edit::default().with_rounding(Rounding::Nearest),
                );
                assert_close(&level(&got, mip), &expected.unwrap(), (shape, mip, texture.route()));
            }
        }
    }
}
