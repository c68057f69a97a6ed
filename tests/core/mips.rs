//! Mips with a filter, unit normals, or the coverage of an alpha test.

use texelkit::{Device, Edge, Edit, Filter, Format, Format::*, MipAlpha, Mips, Shape, cpu::Cpu, reference::Reference};

use crate::common::{foliage::*, *};

#[test]
fn the_first_name_of_the_default_is_the_same_mode() {
    assert!(matches!(MipAlpha::Coverage, MipAlpha::Weighted) && Mips::default().alpha == MipAlpha::default());
}

#[test]
fn coverage_is_kept_in_each_layer() {
    let mut mips = Mips::default();
    for format in [R8G8B8A8_UNORM_SRGB, R16G16B16A16_FLOAT, B5G5R5A1_UNORM] {
        let image = foliage(R16G16B16A16_UNORM, Shape::d2(130, 101).with_layers(2));
        let make = |mips: &Mips| Cpu::new().convert_with_mips(&image, format, &Edit::default(), mips).unwrap();
        let plain = make(&Mips::default());
        assert!(coverage(&plain, 3, 0) < 0.05);
        for filter in [Filter::Box, Filter::Lanczos3] {
            (mips.filter, mips.keep_coverage) = (filter, Some(0.5));
            assert_coverage_is_kept(&make(&mips));
            assert_eq!(make(&mips).mip(0), plain.mip(0));
        }
    }
    let opaque = row(R8G8B8A8_UNORM, &[0xff10_2030; 4]);
    let chain = |mips: &Mips| Reference.convert_with_mips(&opaque, opaque.format(), &Edit::default(), mips);
    for threshold in [0.01, 0.3, 1.0] {
        mips.keep_coverage = Some(threshold);
        assert!(chain(&mips).unwrap().texels().all(|texel| texel == 0xff10_2030));
    }
    mips.keep_coverage = Some(f32::NAN);
    assert_error(chain(&mips), "above 0 and at most 1");
}

#[test]
fn a_chain_that_ends_in_normalize_has_unit_normals_in_every_mip() {
    let image = random_bits(R8G8B8A8_UNORM, Shape::d2(37, 20), 1);
    let cases: [(&[&str], Format, bool); 3] = [
        (&["normalize"], R8G8B8A8_UNORM, true),
        (&["unbias", "normalize"], R8G8B8A8_SNORM, false),
        (&["unbias", "normalize", "invert-y", "bias"], R10G10B10A2_UNORM, true),
    ];
    for (chain, format, is_biased) in cases {
        for device in [&Reference as &dyn Device, &Cpu::new()] {
            assert_unit_normals(
                &device.convert_with_mips(&image, format, &ops(chain), &Mips::default()).unwrap(),
                is_biased,
            );
        }
    }
}

#[test]
fn the_filter_and_the_edge_apply() {
    let (image, mut mips) = (row(R8_UNORM, &[240, 0, 0, 0]), Mips::default());
    mips.filter = Filter::Triangle;
    for (edge, expected) in [(Edge::Clamp, [120, 0]), (Edge::Wrap, [90, 30])] {
        mips.edge = edge;
        let chain = Cpu::new().convert_with_mips(&image, R8_UNORM, &Edit::default(), &mips).unwrap();
        assert_eq!(chain.mip(1).unwrap(), expected);
    }
    let volume = cases::image(R8_UNORM, Shape::d3(2, 1, 2), [10, 10, 30, 30].into_iter());
    assert_eq!(Cpu::new().convert_with_mips(&volume, R8_UNORM, &Edit::default(), &mips).unwrap().mip(1).unwrap(), [20]);
}

/// Runs a check on the reference and on the CPU path.
fn on_each_device(check: impl Fn(&dyn Device, resampling::MakeMips<'_>)) {
    for device in [&Reference as &dyn Device, &Cpu::new()] {
        check(device, &|image, mips| device.convert_with_mips(image, image.format(), &Edit::default(), mips).unwrap());
    }
}

#[test]
fn keeping_coverage_never_loses_most_of_it() {
    on_each_device(|_, make_mips| check_wires_stay(make_mips));
}

#[test]
fn coverage_is_kept_across_a_resize() {
    on_each_device(|device, _| check_coverage_is_the_sources(device));
}

#[test]
fn one_bit_of_alpha_is_cut_at_the_threshold() {
    on_each_device(|device, _| check_one_bit_of_alpha_is_cut_at_the_threshold(device));
}

#[test]
fn a_nan_without_alpha_stays_hidden() {
    on_each_device(|_, make_mips| resampling::check_mips_hide_what_has_no_alpha(make_mips));
    resampling::check_mips_hide_what_has_no_alpha(&|image, mips| {
        let floats = Reference.convert(image, R32G32B32A32_FLOAT, &Edit::default()).unwrap();
        floats.with_mips(mips.alpha).unwrap()
    });
}

#[test]
fn a_sun_has_no_ring() {
    on_each_device(|device, make_mips| {
        resampling::check_a_sun_has_no_ring(&|image, edit| cases::run(device, image, edit).unwrap(), make_mips);
    });
}

#[test]
fn a_cut_out_keeps_its_colours() {
    on_each_device(|device, make_mips| {
        resampling::check_a_cut_out_keeps_its_colours(
            &|image, edit| cases::run(device, image, edit).unwrap(),
            make_mips,
        );
    });
}
