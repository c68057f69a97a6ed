use texelkit::{Format, Image, MipAlpha, Region, Shape, reference};

use crate::common::*;

#[test]
fn impossible_images_and_regions_are_errors() {
    let format = Format::R8_UNORM;
    assert_error(Image::new(format, Shape::d2(2, 2), vec![0; 3]), "4 bytes, but 3");
    assert_error(Image::zeroed(format, Shape::d2(0, 2)), "no size may be 0");
    assert_error(Image::zeroed(format, Shape::d2(4, 4).with_mips(4)), "from 1 to 3 mips");
    assert_error(Image::zeroed(format, Shape::cube(4).with_layers(7)), "six layers");
    assert_error(Image::zeroed(format, Shape::d3(u32::MAX, u32::MAX, u32::MAX)), "out of memory");
    let mut image = Image::zeroed(format, Shape::d2(4, 4)).unwrap();
    assert_error(image.reinterpret(Format::R16_UNORM), "16 bits");
    assert_error(image.surface(0, 1), "no layer");
    for (region, part) in [
        (Region::ALL.mip(1), "no mip 1"),
        (Region::ALL.rect(u32::MAX, 0, 2, 2), "leaves"),
        (Region::ALL.layers(0..2), "layers"),
    ] {
        assert_error(reference::edit(&mut image, &identity().in_region(region)), part);
    }
}

#[test]
fn odd_sizes_lose_nothing_in_a_mip() {
    let ramp = floats(&[10.0, 20.0, 30.0, 40.0, 100.0].map(|x| [x, 0.0, 0.0, 1.0]));
    let red: Vec<f64> = values(&ramp.with_mips(MipAlpha::Independent).unwrap()).iter().map(|rgba| rgba[0]).collect();
    assert_eq!(red[5..], [18.0, 62.0, 40.0]);
}

#[test]
fn alpha_is_coverage_or_data() {
    let edge = floats(&[[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]]);
    let mip = |image: &Image, alpha| values(&image.with_mips(alpha).unwrap())[2];
    assert_eq!(mip(&edge, MipAlpha::Weighted), [1.0, 0.0, 0.0, 0.5]);
    assert_eq!(mip(&edge, MipAlpha::Independent), [0.5, 0.5, 0.0, 0.5]);
    assert_eq!(mip(&edge.with_premultiplied(true), MipAlpha::Weighted), [0.5, 0.5, 0.0, 0.5]);
    assert_eq!(mip(&floats(&[[1.0, 0.0, 0.0, 0.0], [0.0; 4]]), MipAlpha::Weighted), [0.5, 0.0, 0.0, 0.0]);
}
