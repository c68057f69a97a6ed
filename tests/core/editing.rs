//! The CPU path against the reference, where a step needs more than a texel.

use texelkit::{
    Device, Edge, Edit, Format, Image, Op, Region, Shape,
    cpu::{Cpu, Rows},
    reference::{self, Reference},
};

use crate::common::*;

#[test]
fn wide_blurs_and_thin_images() {
    let check = |shape: Shape, edit: Edit| {
        let image = cases::cut_out(&cases::noise(Format::R16G16B16A16_UNORM, shape, 1));
        assert_close(&cases::run(&Cpu::new(), &image, &edit).unwrap(), &edited(&image, &edit), (shape, &edit));
    };
    for shape in [Shape::d2(1, 1100), Shape::d2(5, 300), Shape::d2(30, 40), Shape::d2(1100, 2)] {
        let part = Region::ALL.rect(shape.width / 2, shape.height / 3, shape.width.div_ceil(3), 1);
        for region in [Region::ALL, part] {
            check(shape, ops(&["blur=33"]).with_edge(Edge::Wrap).in_region(region.clone()));
            check(shape, ops(&["blur=2", "sharpen=0.5,34"]).with_edge(Edge::Mirror).in_region(region.clone()));
            check(shape, ops(&["blur=33", "flip=x", "blur=1"]).in_region(region));
        }
    }
    // The resize asks for more than a band.
    check(Shape::d2(1400, 200), ops(&["blur=33", "rotate=90", "convolve=1", "resize=9x9,box"]));
}

#[test]
fn a_light_or_a_hole_in_the_last_rows_of_a_strong_shrink() {
    for odd_one in [[900.0, 1.0, 1.0, 1.0], [0.5, 0.5, 0.5, 0.0]] {
        let color = |x: u32, y: u32| if x > 150 && y > 280 { odd_one } else { [0.2, (y % 7) as f32 / 7.0, 0.4, 1.0] };
        let image = resampling::drawn(Format::R32G32B32A32_FLOAT, 300, color);
        let edit = ops(&["resize=20x20,lanczos3"]);
        assert_close(&cases::run(&Cpu::new(), &image, &edit).unwrap(), &edited(&image, &edit), odd_one);
    }
}

#[test]
fn steps_before_an_enlargement_serve_every_tile_and_layer() {
    let image = cases::noise(Format::R16G16_UNORM, Shape::d2(300, 140).with_layers(2), 1);
    for texts in [
        &["resize=4x4", "resize=300x200"][..],
        &["blur=1", "resize=600x140", "resize=9x9", "invert", "resize=400x150", "crop=270,0,130,90"],
    ] {
        let edit = ops(texts).with_edge(Edge::Wrap);
        assert_close(&cases::run(&Cpu::new(), &image, &edit).unwrap(), &edited(&image, &edit), texts);
    }
}

#[test]
fn moves_keep_every_bit_in_every_format() {
    for &format in Format::ALL {
        let image = random_bits(format, Shape::d2(37, 5), 2);
        let texels: Vec<u128> = image.texels().collect();
        let expect = |texts: &[&str], shape: Shape, from: &dyn Fn(u32, u32) -> [u32; 2]| {
            let moved = (0..shape.texels() as u32).map(|at| from(at % shape.width, at / shape.width));
            let expected = cases::image(format, shape, moved.map(|[x, y]| texels[(y * 37 + x) as usize]));
            assert_same(&edited(&image, &ops(texts)), &expected, texts);
            assert_same(&cases::run(&Cpu::new(), &image, &ops(texts)).unwrap(), &expected, texts);
        };
        expect(&["flip=x"], Shape::d2(37, 5), &|x, y| [36 - x, y]);
        expect(&["multiply=1", "flip=y"], Shape::d2(37, 5), &|x, y| [x, 4 - y]);
        expect(&["rotate=90"], Shape::d2(5, 37), &|x, y| [y, 4 - x]);
        expect(&["crop=3,1,20,4", "rotate=270", "flip=x"], Shape::d2(4, 20), &|x, y| [22 - y, 4 - x]);
    }
}

#[test]
fn rows_land_in_an_atlas() {
    let (sprite, mut atlas) = ([1u8, 2, 3, 0xee, 4, 5, 6], [9u8; 20]);
    let mut land = |edit: Edit| {
        let source = Rows::new(&sprite[..], Format::R8_UINT, 3, 2, 4).unwrap();
        Cpu::new().convert_rows(source, Rows::new(&mut atlas[..], Format::R8_UINT, 4, 4, 5).unwrap(), &edit)
    };
    land(ops(&["rotate=90"]).landing_at(2, 1, 0)).unwrap();
    land(Edit::default().in_region(Region::ALL.rect(1, 1, 2, 1)).landing_at(0, 0, 0)).unwrap();
    assert_error(land(Edit::default().landing_at(2, 0, 0)), "3x2x1 at 2,0,0 leaves the target");
    assert_error(land(ops(&["rotate=90"])), "the chain makes 2x3");
    assert_eq!(atlas, [5, 6, 9, 9, 9, 9, 9, 4, 1, 9, 9, 9, 5, 2, 9, 9, 9, 6, 3, 9]);
}

#[test]
fn a_blur_of_many_tiles_lands_between_other_bytes() {
    let (format, pitch) = (Format::R8G8B8A8_UNORM_SRGB, 303 * 4 + 7);
    let mut image = cases::noise(format, Shape::d2(300, 131), 1);
    let mut atlas = vec![9; 132 * pitch + 303 * 4];
    let mut expected = atlas.clone();
    let source = Rows::new(image.data(), format, 300, 131, 1200).unwrap();
    let target = Rows::new(&mut atlas[..], format, 303, 133, pitch).unwrap();
    Cpu::new().convert_rows(source, target, &ops(&["blur=2"]).landing_at(3, 2, 0)).unwrap();
    Cpu::new().edit(&mut image, &ops(&["blur=2"])).unwrap();
    for (y, row) in image.data().chunks(1200).enumerate() {
        expected[(y + 2) * pitch + 12..][..1200].copy_from_slice(row);
    }
    assert!(atlas == expected);
}

#[test]
fn statistics_in_every_format() {
    for &format in Format::ALL {
        let (image, region) = (mixed(format, 3), Region::ALL.rect(1, 0, 65, 6));
        let expected = reference::measure(&image, &region).unwrap();
        assert_eq!(cases::disagreement(&Cpu::new().measure(&image, &region).unwrap(), &expected), None, "{format}");
        for channel in expected.channels.iter().flatten() {
            assert_eq!(channel.histogram.iter().sum::<u64>() + channel.nans + channel.infinities, 390);
        }
    }
    let special = floats(&[[f32::NAN, f32::INFINITY, -2.0, 1.0], [f32::NAN, 1.125, 6.0, 1.0]]);
    let [red, green, blue, alpha] = Cpu::new().measure(&special, &Region::ALL).unwrap().channels.map(Option::unwrap);
    assert_eq!(
        (red.nans, red.mean, green.infinities, green.max, blue.min, blue.mean),
        (2, None, 1, Some(1.125), Some(-2.0), Some(2.0))
    );
    assert_eq!([green.histogram[129], blue.histogram[0], alpha.histogram[128]], [1, 1, 2]);
    assert_eq!(Cpu::new().measure(&special, &Region::ALL.rect(0, 0, 0, 0)).unwrap().texels, 0);
}

#[test]
fn what_cannot_be_done_is_an_error_and_changes_nothing() {
    let original = cases::noise(Format::R8G8B8A8_UNORM, Shape::d2(8, 8), 1);
    let mut image = original.clone();
    assert_error(Cpu::new().edit(&mut image, &ops(&["invert", "rotate=180"])), "rotate makes a new image");
    assert_error(Cpu::new().edit(&mut image, &ops(&["invert"]).landing_at(0, 0, 0)), "second texture");
    assert_error(Cpu::new().edit(&mut image, &Edit::new([Op::Blur(f64::NAN)])), "finite");
    assert_error(Cpu::new().convert(&image, image.format(), &ops(&["crop=4,4,5,1"])), "leaves the image, which is 8x8");
    assert_eq!(image, original);
    assert_error(
        Cpu::new().edit(&mut Image::zeroed(Format::R8_UINT, Shape::d2(2, 2)).unwrap(), &ops(&["blur=1"])),
        "blur has no meaning",
    );
    for (text, part) in [
        ("blur=-1", "within 0..256"),
        ("sharpen=1,300", "within 0..256"),
        ("convolve=1,2;3,4", "odd and at most 9, not 2x2"),
        ("convolve=1,2,3;4;5,6,7", "as many weights"),
        ("convolve", "not 0x1"),
        ("curves=0,0", "2 to 256 points"),
        ("curves=0,0;0,1", "above the one before"),
        ("resize=0x4", "within 1.."),
        ("rotate=45", "write rotate=90|180|270"),
        ("lut=a.cube", "parse_with"),
        ("blend=a.png,multply", "did you mean multiply"),
        ("blend=a.png,add,50%", "write blend=FILE[,MODE"),
        ("blend=a.png,0.5", "write blend=FILE[,MODE"),
    ] {
        assert_error(text.parse::<Op>(), part);
    }
}

#[test]
fn mips_have_the_references_bits() {
    for (shape, from, to, edit, alpha) in chains::mip_cases() {
        let (image, mips) = (cases::noise(from, shape, 1), alpha.into());
        let expected = Reference.convert_with_mips(&image, to, &edit, &mips).unwrap();
        for got in Cpu::all().iter().map(|cpu| cpu.convert_with_mips(&image, to, &edit, &mips).unwrap()) {
            if edit.ops.len() > 1 { assert_close(&got, &expected, shape) } else { assert_same(&got, &expected, shape) }
        }
    }
}

#[test]
fn an_edit_can_cross_catch_unwind() {
    let edit = ops(&["invert"]);
    assert_eq!(std::panic::catch_unwind(|| edit.ops.len()).unwrap(), 1);
    assert_eq!(std::panic::catch_unwind(move || edit).unwrap().ops, [Op::Invert]);
}
