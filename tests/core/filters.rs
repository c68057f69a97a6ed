//! What filters and resizing mean, by answers worked out apart from the reference.

use texelkit::{Alpha, Device, Edge, Edit, Format, Image, Region, Shape, cpu::Cpu, reference::Reference};

use crate::common::*;

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

fn reds(width: u32, reds: &[f32]) -> Image {
    Image::new(Format::R32_FLOAT, Shape::d2(width, reds.len() as u32 / width), bytemuck::cast_slice(reds).to_vec())
        .unwrap()
}

/// On the reference and the CPU path, for as many channels of each texel as are given.
#[track_caller]
pub fn assert_gives<const N: usize>(image: &Image, edit: &Edit, expected: &[[f64; N]]) {
    for device in [&Reference as &dyn Device, &Cpu::new()] {
        let got = values(&cases::run(device, image, edit).unwrap());
        let is_near =
            |(got, expected): (&[f64; 4], &[f64; N])| got.iter().zip(expected).all(|(x, y)| (x - y).abs() < 2e-5);
        assert!(got.len() == expected.len() && got.iter().zip(expected).all(is_near), "{device:?} gives {got:?}");
    }
}

#[test]
fn a_blur_is_a_gaussian_that_reaches_three_sigmas() {
    let [a, b, c, d] = [0.399_050, 0.242_036, 0.054_006, 0.004_433];
    let impulse = reds(9, &[0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let blurred = |edge: Edge| ops(&["blur=1"]).with_edge(edge);
    assert_gives(&impulse, &blurred(Edge::Clamp), &[b, a, b, c, d, 0.0, 0.0, 0.0, 0.0].map(|x| [x]));
    assert_gives(&impulse, &blurred(Edge::Wrap), &[b, a, b, c, d, 0.0, 0.0, d, c].map(|x| [x]));
    assert_gives(&impulse, &blurred(Edge::Mirror), &[b + c, a + d, b, c, d, 0.0, 0.0, 0.0, 0.0].map(|x| [x]));
    let sharpened = [-b, 2.0 - a, -b, -c, -d, 0.0, 0.0, 0.0, 0.0];
    assert_gives(&impulse, &ops(&["sharpen=1"]), &sharpened.map(|x| [x]));
    assert_gives(
        &impulse,
        &ops(&["blur=1"]).in_region(Region::ALL.rect(2, 0, 2, 1)),
        &[0.0, 1.0, b, c, 0.0, 0.0, 0.0, 0.0, 0.0].map(|x| [x]),
    );
}

#[test]
fn a_chain_in_a_region_is_its_steps_one_after_another() {
    let image = cases::noise(Format::R32G32_FLOAT, Shape::d2(20, 20), 1);
    let (steps, region) = (["exposure=1", "flip=x", "blur=2", "invert", "sharpen=0.5"], Region::ALL.rect(3, 4, 9, 10));
    let apart = steps.iter().fold(image.clone(), |image, step| edited(&image, &ops(&[step]).in_region(region.clone())));
    assert_same(&edited(&image, &ops(&steps).in_region(region)), &apart, steps);
}

#[test]
fn weights_lie_over_the_image_as_written() {
    let image = reds(3, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_gives(&image, &ops(&["convolve=0,0,1"]), &[2.0, 3.0, 3.0, 5.0, 6.0, 6.0].map(|x| [x]));
    assert_gives(&image, &ops(&["convolve=2;0;0"]), &[2.0, 4.0, 6.0, 2.0, 4.0, 6.0].map(|x| [x]));
    let opaque = floats(&[[0.25, 0.5, 0.0, 1.0], [1.0, 0.5, 0.0, 1.0]]);
    assert_gives(&opaque, &ops(&["convolve=-1,0,1"]), &[[0.75, 0.0, 0.0, 1.0]; 2]);
}

#[test]
fn alpha_weights_the_colour_unless_it_is_data_or_premultiplied() {
    let image = floats(&[[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]]);
    for text in ["resize=1x1,box", "convolve=0,0.5,0.5"] {
        let edit = ops(&[text, "crop=0,0,1,1"]);
        assert_gives(&image, &edit, &[[1.0, 0.0, 0.0, 0.5]]);
        assert_gives(&image, &edit.clone().with_alpha(Alpha::Data), &[[0.5, 0.5, 0.0, 0.5]]);
        assert_gives(&image.clone().with_premultiplied(true), &edit, &[[0.5, 0.5, 0.0, 0.5]]);
    }
    assert_gives(&image, &ops(&["blur=1"]), &[[1.0, 0.0, 0.0, 0.699_525], [1.0, 0.0, 0.0, 0.300_475]]);
    assert_gives(&image, &ops(&["blur=0.05"]), &[[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]]);
    let unseen = row(SRGB, &[0x0011_2233, 0x0044_5566]);
    assert_same(&edited(&unseen, &ops(&["blur=3"])), &unseen, "invisible colour stays");
}

#[test]
fn a_flat_image_keeps_its_bits() {
    for format in [Format::R16G16B16A16_FLOAT, Format::R32G32B32A32_FLOAT, Format::R11G11B10_FLOAT] {
        let flat = edited(&Image::zeroed(format, Shape::d2(20, 9)).unwrap(), &ops(&["fill=0.3,70,1,1"]));
        for texts in [
            &["blur=0"][..],
            &["blur=256"],
            &["sharpen=9,3"],
            &["convolve=0.1,0.7,0.2"],
            &["resize=7x30,lanczos3", "resize=20x9"],
        ] {
            assert_same(&cases::run(&Cpu::new(), &flat, &ops(texts)).unwrap(), &flat, texts);
        }
    }
}

#[test]
fn resizing_is_in_linear_light_with_each_filters_weights() {
    assert_eq!(edited(&row(SRGB, &[0xff00_0000, 0xffff_ffff]), &ops(&["resize=1x1,box"])).data(), [188, 188, 188, 255]);
    assert_gives(&reds(3, &[3.0, 6.0, 12.0]), &ops(&["resize=2x1,box"]), &[[4.0], [10.0]]);
    assert_gives(&reds(2, &[0.0, 8.0]), &ops(&["resize=4x1,triangle"]), &[[0.0], [2.0], [6.0], [8.0]]);
    let impulse = reds(7, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    let right_half = |filter: &str| ops(&[&format!("resize=14x1,{filter}"), "crop=7,0,6,1"]);
    assert_gives(
        &impulse,
        &right_half("mitchell"),
        &[0.782_118, 0.256_076, -0.023_438, -0.014_757, 0.0, 0.0].map(|x| [x]),
    );
    assert_gives(
        &impulse,
        &right_half("lanczos3"),
        &[0.892_771, 0.271_011, -0.133_275, -0.067_997, 0.030_112, 0.007_378].map(|x| [x]),
    );
    assert_same(&edited(&impulse, &ops(&["resize=7x1"])), &impulse, "the same size");
}

#[test]
fn an_even_alpha_leaves_the_filter_as_it_is() {
    let stripe = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0].map(|red| [red, 0.0, 0.0, 0.125]);
    let expected = [0.892_771, 0.271_011, -0.133_275, -0.067_997].map(|red| [red, 0.0, 0.0, 0.125]);
    assert_gives(&floats(&stripe), &ops(&["resize=14x1,lanczos3", "crop=7,0,4,1"]), &expected);
}

#[test]
fn normals_lean_away_from_higher_ground_with_y_up() {
    let rises_right_and_down = reds(3, &[0.0, 1.0, 2.0, 2.0, 3.0, 4.0, 4.0, 5.0, 6.0]);
    let middle = |format: Format, texts: &[&str]| {
        values(&Cpu::new().convert(&rises_right_and_down, format, &ops(texts)).unwrap())[4].map(|x| (x * 600.0).round())
    };
    assert_eq!(middle(Format::R16G16B16A16_SNORM, &["height-to-normal=2"]), [-262.0, 524.0, 131.0, 600.0]);
    assert_eq!(middle(Format::R16G16B16A16_UNORM, &["height-to-normal=2"]), [169.0, 562.0, 365.0, 600.0]);
    assert_eq!(middle(Format::R16G16B16A16_UNORM, &["height-to-normal=2", "bias"]), [169.0, 562.0, 365.0, 600.0]);
    assert_gives(&reds(2, &[0.0, 1e30]), &ops(&["height-to-normal=1"]), &[[-1.0]; 2]);
}

#[test]
fn a_smaller_mip_is_blurred_by_as_much_less() {
    let image = cases::noise(SRGB, Shape::d2(32, 16).with_mips(3), 1);
    let second = edited(&image, &ops(&["blur=4"])).surface(2, 0).unwrap();
    assert_same(&second, &edited(&image.surface(2, 0).unwrap(), &ops(&["blur=1"])), "mip 2");
    assert_eq!(edited(&image, &ops(&["rotate=90"])).shape(), Shape::d2(16, 32).with_mips(3));
    assert_eq!(edited(&image, &ops(&["crop=0,0,8,8"])).shape(), Shape::d2(8, 8));
}

#[test]
fn a_blur_spreads_a_nan_only_within_its_reach_and_does_not_overflow() {
    let mut values = vec![f32::MAX * 0.75; 65 * 63];
    (values[20 * 65 + 30], values[62 * 65 + 64]) = (f32::NAN, f32::INFINITY);
    let image = reds(65, &values);
    for cpu in Cpu::all() {
        let got = cases::run(&cpu, &image, &ops(&["blur=1"])).unwrap();
        for (at, got) in got.texels().map(|bits| f32::from_bits(bits as u32)).enumerate() {
            let is_near = |x: usize, y: usize| (at % 65).abs_diff(x) <= 3 && (at / 65).abs_diff(y) <= 3;
            let expected = if is_near(64, 62) { f32::INFINITY } else { values[0] };
            assert!(if is_near(30, 20) { got.is_nan() } else { got == expected }, "{} at {at}: {got}", cpu.name());
        }
    }
}
