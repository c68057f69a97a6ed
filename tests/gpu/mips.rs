//! Mips with a filter, unit normals, or the coverage of an alpha test.

use texelkit::{Device, Edge, Edit, Filter, Format::*, Image, Mips, Shape, reference::Reference};

use crate::{
    after,
    common::{foliage::*, *},
    editors, gpu, upload,
};

fn made(editor: &crate::api::Editor, image: &Image, mips: &Mips) -> Image {
    let texture = upload(editor, image);
    after(editor, &texture, |encoder| editor.generate_mips_with(encoder, &texture, mips))
}

#[test]
fn coverage_is_kept_in_each_layer() {
    let mut mips = Mips::default();
    mips.keep_coverage = Some(0.5);
    for (editor, format) in editors().into_iter().zip([R8G8B8A8_UNORM_SRGB, R16G16B16A16_FLOAT]) {
        let image = foliage(format, Shape::d2(130, 101).with_layers(2).with_all_mips());
        let chain = made(editor, &image, &mips);
        assert_coverage_is_kept(&chain);
        assert_eq!(chain.mip(0), image.mip(0));
    }
    let opaque = cases::image(
        R8G8B8A8_UNORM_SRGB,
        Shape::d2(4, 4).with_layers(2).with_all_mips(),
        [0xff10_2030; 42].into_iter(),
    );
    assert_same(&made(editors()[0], &opaque, &mips), &opaque, "opaque");
}

/// Layers share dispatches in groups, and a volume's slices share one factor.
#[test]
fn coverage_is_kept_in_many_layers_and_in_a_volume() {
    let mut mips = Mips::default();
    mips.keep_coverage = Some(0.5);
    for editor in editors() {
        let array = foliage(R8G8B8A8_UNORM_SRGB, Shape::d2(80, 72).with_layers(35).with_mips(4));
        let together = made(editor, &array, &mips);
        for layer in [0, 1, 30, 31, 32, 33, 34] {
            let surfaces: Vec<u8> = (0..4).flat_map(|mip| array.surface(mip, layer).unwrap().into_data()).collect();
            let alone = texelkit::Image::new(array.format(), array.shape().with_layers(1), surfaces).unwrap();
            let alone = made(editor, &alone, &mips);
            for mip in 0..4 {
                assert_same(&together.surface(mip, layer).unwrap(), &alone.surface(mip, 0).unwrap(), (mip, layer));
            }
        }

        let volume = made(editor, &foliage(R8G8B8A8_UNORM_SRGB, Shape::d3(24, 24, 80).with_mips(2)), &mips);
        let share = |mip: u32| {
            let slices = volume.shape().extent(mip)[2];
            (0..slices).map(|slice| coverage(&volume, mip, slice)).sum::<f64>() / f64::from(slices)
        };
        assert!((share(1) - share(0)).abs() < 0.025, "{} of {}", share(1), share(0));
    }
}

#[test]
fn a_filter_and_normals() {
    let mut mips = Mips::default();
    (mips.filter, mips.edge) = (Filter::Triangle, Edge::Wrap);
    let image = edited(
        &random_bits(R8G8B8A8_UNORM, Shape::d2(65, 30).with_all_mips(), 1),
        &ops(&["normalize", "swizzle=rgb1"]),
    );
    let expected = Reference.convert_with_mips(&image, image.format(), &Edit::default(), &mips).unwrap();
    assert_close(
        &gpu().convert_with_mips(&image, image.format(), &Edit::default(), &mips).unwrap(),
        &expected,
        "image",
    );
    for editor in editors() {
        mips.normalize = false;
        let chain = made(editor, &image, &mips);
        for mip in 1..image.shape().mips {
            let above = chain.surface(mip - 1, 0).unwrap();
            let expected = Reference.convert_with_mips(&above, image.format(), &Edit::default(), &mips).unwrap();
            assert_close(&chain.surface(mip, 0).unwrap(), &expected.surface(1, 0).unwrap(), mip);
        }
        mips.normalize = true;
        assert_unit_normals(&made(editor, &image, &mips), true);
    }
}

/// Runs a check on images, and on each route's textures.
fn on_images_and_textures(check: impl Fn(resampling::Convert<'_>, resampling::MakeMips<'_>)) {
    check(&|image, edit| cases::run(gpu(), image, edit).unwrap(), &|image, mips| {
        gpu().convert_with_mips(image, image.format(), &Edit::default(), mips).unwrap()
    });
    for editor in editors() {
        let convert = |image: &Image, edit: &Edit| {
            let source = upload(editor, image);
            let target = upload(editor, &Image::zeroed(image.format(), edited(image, edit).shape()).unwrap());
            after(editor, &target, |encoder| editor.convert(encoder, &source, &target, edit))
        };
        check(&convert, &|image, mips| {
            let mut chain = Image::zeroed(image.format(), image.shape().with_all_mips()).unwrap();
            chain.data_mut()[..image.data().len()].copy_from_slice(image.data());
            made(editor, &chain, mips)
        });
    }
}

#[test]
fn keeping_coverage_never_loses_most_of_it() {
    on_images_and_textures(|_, make_mips| check_wires_stay(make_mips));
}

#[test]
fn coverage_is_kept_across_a_resize() {
    check_coverage_is_the_sources(gpu());
}

#[test]
fn one_bit_of_alpha_is_cut_at_the_threshold() {
    check_one_bit_of_alpha_is_cut_at_the_threshold(gpu());
}

#[test]
fn a_nan_without_alpha_stays_hidden() {
    on_images_and_textures(|_, make_mips| resampling::check_mips_hide_what_has_no_alpha(make_mips));
}

#[test]
fn a_sun_has_no_ring() {
    on_images_and_textures(resampling::check_a_sun_has_no_ring);
}

#[test]
fn a_cut_out_keeps_its_colours() {
    on_images_and_textures(resampling::check_a_cut_out_keeps_its_colours);
}
