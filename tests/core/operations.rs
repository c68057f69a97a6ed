//! What each operation means, against values worked out by hand.

use texelkit::{Format, Region, Shape, reference};

use crate::common::*;

#[test]
fn each_operation_on_floats() {
    let color = [0.25, 0.5, 1.0, 0.5];
    for (text, expected) in [
        ("exposure=2", [1.0, 2.0, 4.0, 0.5]),
        ("brightness=-0.5", [-0.25, 0.0, 0.5, 0.5]),
        ("contrast=2", [0.0, 0.5, 1.5, 0.5]),
        ("contrast=2,0.25", [0.25, 0.75, 1.75, 0.5]),
        ("saturation=2", [0.01705, 0.51705, 1.51705, 0.5]),
        ("grayscale", [0.48295, 0.48295, 0.48295, 0.5]),
        ("invert", [0.75, 0.5, 0.0, 0.5]),
        ("gamma=0.5", [0.0625, 0.25, 1.0, 0.5]),
        ("levels=0.3,0.7,0.5,1,3", [1.0, 1.5, 3.0, 0.5]),
        ("multiply=2", [0.5, 1.0, 2.0, 0.5]),
        ("add=1,2,3,4", [1.25, 2.5, 4.0, 4.5]),
        ("matrix=0,1,0,0;0,0,2,0;4,0,0,1;0,0,0,1;0,0,0,3", [0.5, 2.0, 1.5, 3.5]),
        ("swizzle=b0r1", [1.0, 0.0, 0.25, 1.0]),
        ("fill=3", [3.0, 3.0, 3.0, 1.0]),
        ("clamp=0.3,0.4", [0.3, 0.4, 0.4, 0.5]),
        ("threshold=0.5", [0.0, 1.0, 1.0, 0.5]),
        ("premultiply", [0.125, 0.25, 0.5, 0.5]),
        ("unpremultiply", [0.5, 1.0, 2.0, 0.5]),
        ("tonemap=reinhard", [0.2, 0.333333, 0.5, 0.5]),
        ("tonemap=aces", [0.374111, 0.616307, 0.803797, 0.5]),
        ("bias", [0.625, 0.75, 1.0, 0.5]),
        ("unbias", [-0.5, 0.0, 1.0, 0.5]),
        ("invert-y", [0.25, -0.5, 1.0, 0.5]),
        ("normalize", [0.218218, 0.436436, 0.872872, 0.5]),
        ("reconstruct-z", [0.25, 0.5, 0.829156, 0.5]),
        ("srgb-to-linear", [0.050876, 0.214041, 1.0, 0.5]),
        ("linear-to-srgb", [0.537099, 0.735357, 1.0, 0.5]),
    ] {
        let got = values(&edited(&floats(&[color]), &ops(&[text])))[0];
        assert!(got.iter().zip(expected).all(|(got, expected)| (got - expected).abs() < 1e-6), "{text}: {got:?}");
    }
}

#[test]
fn normals_are_biased_in_unsigned_formats_until_unbiased() {
    let tilted = row(Format::R8G8B8A8_UNORM, &[0xff00_cc80]);
    assert_eq!(edited(&tilted, &ops(&["invert-y", "reconstruct-z"])).data(), [128, 51, 229, 255]);
    assert_eq!(edited(&tilted, &ops(&["unbias", "invert-y", "reconstruct-z", "bias"])).data(), [128, 51, 229, 255]);
    assert_eq!(
        edited(&row(Format::R8G8B8A8_SNORM, &[0x7f00_4c00]), &ops(&["reconstruct-z"])).data(),
        [0, 76, 102, 127]
    );
}

#[test]
fn zero_alpha_and_zero_normals_give_no_nan() {
    let awkward = floats(&[[0.0; 4], [0.5, 0.0, 0.0, 0.0]]);
    assert_eq!(values(&edited(&awkward, &ops(&["unpremultiply", "normalize"]))), [[0.0; 4], [1.0, 0.0, 0.0, 0.0]]);
}

#[test]
fn integers_are_exact_and_saturate() {
    let on = |format, texel, text| edited(&row(format, &[texel]), &ops(&[text])).texels().next().unwrap();
    assert_eq!(on(Format::R32_UINT, 0xffff_fff0, "add=1"), 0xffff_fff1);
    assert_eq!(on(Format::R32_UINT, 0xffff_fff0, "multiply=4294967295"), 0xffff_ffff);
    assert_eq!(on(Format::R32_SINT, 0x8000_0000, "multiply=-1"), 0x7fff_ffff);
    assert_eq!(on(Format::R8G8B8A8_UINT, 0x04fa_0a01, "add=-5,0,9"), 0x04ff_0a00);
    assert_eq!(on(Format::R10G10B10A2_UINT, 0x4000_0001, "invert"), 0x7fff_fffe);
    assert_eq!(on(Format::R8G8_SINT, 0x0580, "invert"), 0xfa7f);
    assert_eq!(on(Format::R8G8_SINT, 0x0580, "threshold=-3"), 0x7f00);
    let mut image = row(Format::R8_UINT, &[1]);
    assert_error(reference::edit(&mut image, &ops(&["gamma=2"])), "gamma has no meaning for R8_UINT");
    assert_error(reference::edit(&mut image, &ops(&["multiply=0.5"])), "whole numbers");
}

#[test]
fn an_unchanged_channel_keeps_its_bits() {
    for &format in Format::ALL {
        let image = cases::texels(format);
        assert_same(&edited(&image, &identity()), &image, format);
    }
    let on = |format, texel| edited(&row(format, &[texel]), &ops(&["invert-y"])).texels().next().unwrap();
    assert_eq!(on(Format::R8G8_SNORM, 0x0180), 0xff80);
    assert_eq!(on(Format::R16G16_FLOAT, 0x3c00_7c01), 0xbc00_7c01);
    assert_eq!(on(Format::B8G8R8X8_UNORM, 0xab00_0000), 0xab00_ff00);
}

#[test]
fn a_region_covers_the_same_area_of_each_mip() {
    let image = texelkit::Image::zeroed(Format::R8_UINT, Shape::d2(4, 2).with_layers(2).with_all_mips()).unwrap();
    let fill = |region| edited(&image, &ops(&["fill=1"]).in_region(region)).into_data();
    assert_eq!(
        fill(Region::ALL.layers(1..2).rect(2, 1, 1, 1)),
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1]
    );
    assert_eq!(fill(Region::ALL.mip(1).rect(0, 0, 1, 1))[16..], [1, 0, 1, 0, 0, 0]);
    assert_eq!(fill(Region::ALL.rect(4, 0, 0, 2)), image.data());
}

#[test]
fn the_premultiplied_mark_follows_the_operations() {
    let marked = edited(&floats(&[[0.5; 4]]), &ops(&["premultiply"]));
    assert!(marked.premultiplied() && edited(&marked, &ops(&["invert"])).premultiplied());
    assert!(!edited(&marked, &ops(&["unpremultiply"])).premultiplied());
}

#[test]
fn the_comparison_tells_tolerable_from_not() {
    let beyond = |format, a, b| reference::compare(&row(format, &[a]), &row(format, &[b])).unwrap().beyond_tolerance;
    assert_eq!(
        [beyond(Format::R8_UNORM, 7, 8), beyond(Format::R8_UNORM, 7, 9), beyond(Format::R8_UINT, 7, 8)],
        [0, 1, 1]
    );
    assert_eq!([beyond(Format::R8_SNORM, 0xff, 0), beyond(Format::R16_FLOAT, 0x3c00, 0x3c02)], [0, 1]);
    assert_eq!(
        [0x3f80_0080, 0x3f80_0081, 0x7fc0_0000].map(|bits| beyond(Format::R32_FLOAT, bits, 0x3f80_0000)),
        [0, 1, 1]
    );
}

#[test]
fn the_cpu_runs_every_example_as_the_reference_does() {
    let floats = cases::FLOAT_OPS.iter().map(|text| (Format::R16G16B16A16_FLOAT, text));
    for (format, text) in floats.chain(cases::INTEGER_OPS.iter().map(|text| (Format::R16G16B16A16_SINT, text))) {
        let edit = ops(&[text]);
        let image = cases::input_for(&edit, format, Shape::d2(37, 11).with_mips(2));
        assert_close(&cases::run(&texelkit::cpu::Cpu::new(), &image, &edit).unwrap(), &edited(&image, &edit), text);
    }
}
