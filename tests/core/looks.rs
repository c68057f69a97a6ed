//! What the colour operations mean, and `.cube` files as programs save them.

use texelkit::{Edit, Format, Lut, Op, Shape, cpu::Cpu};

use crate::{common::*, filters::assert_gives};

fn looked_up(text: impl AsRef<[u8]>) -> Edit {
    Edit::new([Op::Lut(Lut::from_cube(text).unwrap())])
}

/// Red runs fastest. Only white is not itself.
const CORNERS: &str = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 0 1\n1 0 1\n0 1 1\n0 1 1\n";

#[test]
fn hue_turns_and_keeps_the_extremes() {
    let image = floats(&[[1.0, 0.0, 0.0, 0.5], [0.3, 0.3, 0.3, 1.0], [4.0, 3.0, 2.0, 1.0]]);
    assert_gives(&image, &ops(&["hue=120"]), &[[0.0, 1.0, 0.0, 0.5], [0.3, 0.3, 0.3, 1.0], [2.0, 4.0, 3.0, 1.0]]);
    assert_gives(&image, &ops(&["hue=-30"]), &[[1.0, 0.0, 0.5], [0.3, 0.3, 0.3], [4.0, 2.0, 2.0]]);
}

#[test]
fn curves_pass_through_their_points_and_never_overshoot() {
    let edit = ops(&["curves=0.1,0;0.2,0.9;0.6,1;0.9,1"]);
    assert_gives(
        &floats(&[[-1.0, 0.2, 0.75, 0.3], [0.1, 0.6, 9.0, 0.3]]),
        &edit,
        &[[0.0, 0.9, 1.0, 0.3], [0.0, 1.0, 1.0, 0.3]],
    );
    let ramp = values(&edited(&floats(&(0..1000).map(|x| [x as f32 / 1000.0; 4]).collect::<Vec<_>>()), &edit));
    assert!(ramp.is_sorted_by_key(|texel| texel[0]) && ramp[999][0] == 1.0);
    assert_gives(&floats(&[[0.25; 4]]), &ops(&["curves=0,1;1,0"]), &[[0.75]]);
}

#[test]
fn nans_are_replaced_and_levels_stretched() {
    let image = floats(&[[f32::from_bits(0xff80_0001), f32::INFINITY, 2.0, f32::NAN]]);
    assert_eq!(values(&edited(&image, &ops(&["replace-nan=7"]))), [[7.0, f64::INFINITY, 2.0, 7.0]]);
    let image = floats(&[[2.0, 3.0, 4.0, 1.0], [6.0, 2.0, 2.0, 0.5], [10.0, 2.0, 2.0, 0.0]]);
    assert_gives(&image, &ops(&["auto-levels"]), &[[0.0, 0.25, 0.5, 1.0], [1.0, 0.0, 0.0, 0.5], [2.0, 0.0, 0.0, 0.0]]);
    assert_eq!(edited(&row(Format::R8_UNORM, &[50, 60, 101]), &ops(&["auto-levels"])).data(), [0, 50, 255]);
    assert_eq!(edited(&row(Format::R8_UNORM, &[50, 50]), &ops(&["auto-levels"])).data(), [50, 50]);
}

#[test]
fn a_cube_is_interpolated_in_tetrahedra_on_encoded_values() {
    let edit = looked_up(format!("LUT_3D_SIZE 2\n{CORNERS}"));
    assert_gives(
        &floats(&[[0.8, 0.5, 0.25, 0.1], [2.0, -1.0, 0.5, 1.0]]),
        &edit,
        &[[0.55, 0.5, 0.25, 0.1], [1.0, 0.0, 0.5, 1.0]],
    );
    let srgb = cases::noise(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(64, 4), 1);
    let expected: Vec<u8> =
        srgb.data().chunks(4).flat_map(|c| [c[0] - c[0].min(c[1]).min(c[2]), c[1], c[2], c[3]]).collect();
    for ops in [edit.ops.clone(), vec![Op::Exposure(0.0), edit.ops[0].clone()]] {
        assert_eq!(cases::run(&Cpu::new(), &srgb, &Edit::new(ops)).unwrap().data(), expected);
    }
}

#[test]
fn cube_files_as_they_are_saved() {
    let image = floats(&[[1.6, 1.0, 0.5, 1.0]]);
    let photoshop = format!(
        "#Created by: x\n#Copyright: \u{a9}\nTITLE \"a # b\"\n\n#LUT size\nLUT_3D_SIZE 2\n\nDOMAIN_MIN 0.0 0.0 0.0\nDOMAIN_MAX 2.0 2.0 2.0\n\n{CORNERS}"
    );
    let resolve = format!("TITLE \"y\"\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0.0 2e0\n{CORNERS}");
    let shaped = format!(
        "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 4\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 8\n0 0 0\n16 16 16 # end\n{CORNERS}"
    );
    let utf16: Vec<u8> = format!("\u{feff}{resolve}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = photoshop.chars().map(|letter| letter as u8).collect();
    let endings = [format!("\u{feff}{}", resolve.replace('\n', "\r\n")), shaped.replace('\n', "\r").replace(' ', "\t")];
    for file in [utf16, latin].into_iter().chain(endings.map(String::into_bytes)) {
        assert_gives(&image, &looked_up(file), &[[0.55, 0.5, 0.25]]);
    }
    let video = |flag: &str| looked_up(format!("LUT_1D_SIZE 2\nLUT_{flag}_VIDEO_RANGE\n0 0 0\n1 1 1"));
    assert_gives(&floats(&[[0.0, 1.0, 0.0, 1.0]]), &video("IN"), &[[64.0 / 1023.0, 940.0 / 1023.0]]);
    assert_gives(&floats(&[[64.0 / 1023.0, 940.0 / 1023.0, 0.0, 1.0]]), &video("OUT"), &[[0.0, 1.0]]);
    for (file, part) in [
        ("", "no LUT_1D_SIZE"),
        ("LUT_3D_SIZE 257", "line 1: LUT_3D_SIZE must be a whole number from 2 to 256"),
        ("LUT_3D_SIZE 2\n0 0 0", "has 1 entries, and its size needs 8"),
        ("LUT_1D_SIZE 2\n0 0 0\n1 1 1\n1 1 1", "line 4: the size allows only 2"),
        ("LUT_1D_SIZE 2\n0,5 0,5 0,5", "line 2: expected 3 finite numbers"),
        ("LUT_1D_SIZE 2\nnan 0 0", "no finite number"),
        ("LUT_1D_SIZE 2\nDOMAIN_MAX 1 0 1\n0 0 0\n1 1 1", "below its maximum"),
        ("LUT_1D_SIZE 2\n0 0 0\n1 1 1\nLUT_3D_SIZE 2", "line 4: LUT_3D_SIZE comes after"),
        ("0 0 0", "values come before"),
    ] {
        assert_error(Lut::from_cube(file), part);
    }
}

#[test]
fn a_cube_files_remarks_are_passed_over() {
    let table = |line: &str| Lut::from_cube(format!("{line}\nLUT_3D_SIZE 2\n{CORNERS}"));
    for line in ["BMD_TITLE \"A look\"", "BMD_TITLE 2383", "LUT_NAME \"709\"", "Creator Some Tool 2.1", "VERSION 1.0"] {
        assert_eq!(table(line).unwrap(), table("").unwrap(), "{line}");
    }
    // Any of these might change the table.
    for line in [
        "DOMAIN_MAKS 2 2 2",
        "DOMAIN MAX 2 2 2",
        "LUT_3D_OUTPUT_RANGE 0 2",
        "GAMMA 2.2",
        "LUT_IN_LEGAL_RANGE",
        "INPUT_RANGE video",
        "LUT_ORDER \"BGR\"",
    ] {
        assert_error(table(line), "line 1: ");
    }
}
