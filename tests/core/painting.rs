//! What blends and strokes mean.

use texelkit::{Alpha, Blend, BlendMode, Dab, Edit, Format, Image, Op, Region, Shape, Stroke, reference};

use crate::{common::*, filters::assert_gives};

fn blended(blend: Blend) -> Edit {
    Edit::new([Op::Blend(blend)])
}

#[test]
fn the_modes_are_the_w3cs() {
    let (below, above) = (floats(&[[0.2, 0.6, 0.9, 1.0]]), floats(&[[0.75, 0.25, 0.5, 1.0]]));
    let expected = [
        [0.75, 0.25, 0.5],
        [0.15, 0.15, 0.45],
        [0.8, 0.7, 0.95],
        [0.3, 0.4, 0.9],
        [0.2, 0.25, 0.5],
        [0.75, 0.6, 0.9],
        [0.8, 0.8, 1.0],
        [0.0, 0.0, 0.8],
        [0.6, 0.3, 0.9],
        [0.324, 0.48, 0.9],
        [0.55, 0.35, 0.4],
        [0.65, 0.55, 0.5],
        [0.95, 0.85, 1.4],
        [0.2, 0.6, 0.9],
    ];
    for (&mode, [r, g, b]) in BlendMode::ALL.iter().zip(expected) {
        assert_eq!(mode.to_string().to_uppercase().replace('-', " ").parse::<BlendMode>().unwrap(), mode);
        assert_gives(
            &below,
            &blended(Blend::new(above.clone()).with_mode(mode)),
            &[[r, g, b, f64::from(mode != BlendMode::Erase)]],
        );
    }
}

#[test]
fn alpha_composites_by_what_it_means() {
    let (below, above) = (floats(&[[0.4, 0.0, 0.0, 0.5]]), floats(&[[0.5, 1.0, 0.0, 0.5]]));
    let multiply = blended(Blend::new(above.clone()).with_mode(BlendMode::Multiply));
    assert_gives(&below, &multiply, &[[0.275 / 0.75, 0.25 / 0.75, 0.0, 0.75]]);
    assert_gives(&edited(&below, &ops(&["premultiply"])), &multiply, &[[0.275, 0.25, 0.0, 0.75]]);
    assert_gives(&below, &multiply.with_alpha(Alpha::Data), &[[0.3, 0.0, 0.0, 0.5]]);
    assert_gives(
        &floats(&[[0.0, 0.0, 0.0, 1.0]]),
        &blended(Blend::new(edited(&above, &ops(&["premultiply"])))),
        &[[0.25, 0.5, 0.0, 1.0]],
    );
    let glow = blended(Blend::new(floats(&[[0.5, 0.2, 0.0, 0.0]]).with_premultiplied(true)));
    assert_gives(&floats(&[[0.1, 0.1, 0.1, 1.0]]), &glow, &[[0.6, 0.3, 0.1, 1.0]]);
    let erase = blended(Blend::new(above).with_mode(BlendMode::Erase).with_opacity(0.5));
    assert_gives(&below, &erase, &[[0.4, 0.0, 0.0, 0.375]]);
    assert_eq!(edited(&row(Format::R8_UNORM, &[200]), &erase).data(), [150]);
}

#[test]
fn a_picture_lies_at_its_place_in_every_mip_under_its_mask() {
    let image = Image::zeroed(Format::R8_UNORM, Shape::d2(4, 2).with_mips(2)).unwrap();
    let blend = Blend::new(row(Format::R8_UNORM, &[255; 3])).with_mask(row(Format::A8_UNORM, &[9, 200, 40])).at(-1, 1);
    assert_eq!(edited(&image, &blended(blend.clone())).data(), [0, 0, 0, 0, 200, 40, 0, 0, 60, 0]);
    assert_eq!(blended(blend.clone()).footprint(&image.shape()).unwrap(), Region::ALL.rect(0, 1, 2, 1));
    let mut image = image;
    assert_error(reference::edit(&mut image, &blended(blend.clone().with_opacity(2.0))), "within 0..1");
    assert_error(
        reference::edit(&mut image, &blended(blend.with_mask(row(Format::R8_UNORM, &[1])))),
        "the mask is 1x1",
    );
    assert_error(reference::edit(&mut image, &blended(Blend::new(row(Format::R8_UINT, &[1])))), "R8_UINT");
}

#[test]
fn dabs_are_painted_in_order_with_a_smooth_rim() {
    let black = Image::zeroed(Format::R32_FLOAT, Shape::d2(6, 1)).unwrap();
    let (dab, painted) = (Dab::new([0.5, 0.5], 4.0, [1.0; 4]), |stroke: Stroke| Edit::new([Op::Stroke(stroke)]));
    assert_gives(&black, &painted(Stroke::new([dab])), &[1.0, 1.0, 1.0, 1.0, 0.5, 0.0].map(|x| [x]));
    assert_gives(
        &black,
        &painted(Stroke::new([dab.with_hardness(0.0)])),
        &[1.0, 0.84375, 0.5, 0.15625, 0.0, 0.0].map(|x| [x]),
    );
    let dark = Dab::new([0.5, 0.5], 1.0, [0.0, 0.0, 0.0, 1.0]).with_flow(0.5);
    assert_gives(&black, &painted(Stroke::new([dark, dab, dark])), &[0.5, 0.75, 1.0, 1.0, 0.5, 0.0].map(|x| [x]));
    let stamp = row(Format::R8_UNORM, &[255, 0, 51, 102]);
    let stamped = Stroke::new([Dab::new([3.0, 0.5], 2.0, [1.0; 4])]).with_stamp(stamp);
    assert_gives(&black, &painted(stamped), &[0.0, 1.0, 0.0, 0.2, 0.4, 0.0].map(|x| [x]));
    let bad = painted(Stroke::new([dab, Dab::new([f32::NAN, 0.0], 1.0, [1.0; 4])]));
    assert_error(reference::edit(&mut black.clone(), &bad), "dab 1: its position");
}
