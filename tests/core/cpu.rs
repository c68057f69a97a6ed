//! The CPU path against the reference, on each instruction set that the machine has.

use texelkit::{
    Edit, Format, Image, Region, Rounding, Shape,
    cpu::{Cpu, Rows},
    reference,
};

use crate::{common::*, instruction_sets::assert_exact};

#[test]
fn known_answers() {
    for cpu in Cpu::all() {
        assert_eq!(check_known_answers(|image, format, edit| cpu.convert(image, format, edit)), KNOWN_ANSWERS);
    }
}

#[test]
fn every_pair_of_formats() {
    for &from in Format::ALL {
        let (small, large) = (mixed(from, 1), random_bits(from, Shape::d2(131, 67), 2));
        for &to in Format::ALL {
            if !meaningful(from, to) {
                assert_error(Cpu::new().convert(&small, to, &Edit::default()), "reinterpret the bits");
                continue;
            }
            assert_exact(&small, to, &Edit::default());
            // Large enough for the tables.
            if from.bytes() == 4 && to.bytes() == 4 {
                assert_exact(&large, to, &Edit::default());
            }
        }
    }
}

/// ARM's minimum and maximum treat a signalling NaN unlike a quiet one, and compilers turn comparisons into them.
#[test]
fn every_kind_of_nan_is_treated_alike() {
    let nans = [0x7f80_4d57, 0xff80_0001, 0x7fbf_ffff, 0x7fc0_0000, 0xffff_ffff].map(f32::from_bits);
    let in_channel = |nan: f32| [0, 1, 2, 3].map(|at| [0, 1, 2, 3].map(|c| if c == at { nan } else { 0.25 }));
    let image = floats(&nans.map(in_channel).concat().repeat(8));
    let quiet = floats(&[f32::NAN; 5].map(in_channel).concat().repeat(8));
    let chains = cases::FLOAT_OPS.iter().map(|text| ops(&[text])).chain([ops(&[]), ops(&[]).with_dither(true)]);
    for edit in chains {
        for &format in Format::ALL {
            let expected = reference::convert(&quiet, format, &edit).unwrap();
            assert_close(&reference::convert(&image, format, &edit).unwrap(), &expected, &edit);
            for cpu in Cpu::all() {
                assert_close(&cpu.convert(&image, format, &edit).unwrap(), &expected, (cpu.name(), &edit));
            }
        }
    }
    let packed = Cpu::new().convert(&floats(&[[nans[0]; 4]; 64]), Format::R8G8B8A8_UNORM, &Edit::default());
    assert_eq!(packed.unwrap().data(), [0; 256]);
}

#[test]
fn unchanged_channels_keep_their_bits() {
    check_unchanged_channels(assert_exact);
}

#[test]
fn regions_and_dither_across_threads() {
    let image = random_bits(Format::R16G16B16A16_UNORM, Shape::d2(523, 301).with_layers(2).with_mips(3), 5);
    assert_exact(&image, Format::B5G6R5_UNORM, &Edit::default().with_dither(true));
    let edit = ops(&["exposure=-1"]).with_dither(true).in_region(Region::ALL.layers(1..2).rect(5, 3, 515, 290));
    let mut got = image.clone();
    Cpu::new().edit(&mut got, &edit).unwrap();
    assert_same(&got, &edited(&image, &edit), "region");
}

#[test]
fn rows_take_any_alignment_and_pitch() {
    let (from, to) = (Format::R16G16B16A16_FLOAT, Format::R8G8B8A8_UNORM_SRGB);
    let image = cases::noise(from, Shape::d2(70, 3), 6);
    let padded = |image: &Image, gap: usize| {
        let rows: Vec<&[u8]> = image.data().chunks(70 * image.format().bytes()).collect();
        [vec![0xee], rows.join(&vec![0xee; gap][..])].concat()
    };
    let converted = reference::convert(&image, to, &Edit::default()).unwrap();
    let (source, mut target) = (padded(&image, 3), vec![0xee; padded(&converted, 5).len()]);
    let source = Rows::new(&source[1..], from, 70, 3, 563).unwrap();
    Cpu::new().convert_rows(source, Rows::new(&mut target[1..], to, 70, 3, 285).unwrap(), &Edit::default()).unwrap();
    assert_eq!(target, padded(&converted, 5));
    Cpu::new().edit_rows(Rows::new(&mut target[1..], to, 70, 3, 285).unwrap(), &ops(&["invert"])).unwrap();
    assert_eq!(target, padded(&edited(&converted, &ops(&["invert"])), 5));

    assert_error(Rows::new(&target[2..], to, 70, 3, 285), "need 850 bytes");
    assert_error(Rows::new(&target[..], to, 70, 3, 279), "more than the pitch");
    assert_error(Rows::new(&target[..], to, 1, u32::MAX, usize::MAX), "they need");
}

#[test]
fn slices_pack_and_unpack() {
    let (cpu, mut bytes, mut colors) = (Cpu::new(), [0; 4], [[0.0; 4]; 2]);
    cpu.pack(&[[1.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 0.0]], Format::B5G6R5_UNORM, &mut bytes, Rounding::Zero).unwrap();
    cpu.unpack(Format::B5G6R5_UNORM, &bytes, &mut colors).unwrap();
    assert_eq!((bytes, colors), ([0, 0xf8, 0x1f, 0], [[1.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0]]));
    assert_error(cpu.unpack(Format::B5G6R5_UNORM, &bytes[..3], &mut colors), "do not match");
}

#[test]
fn large_conversions_to_and_from_srgb() {
    use Format::*;
    let pairs = [
        (B8G8R8A8_UNORM_SRGB, R11G11B10_FLOAT, 80),
        (R8G8B8A8_UNORM_SRGB, R16G16B16A16_FLOAT, 80),
        (R8G8B8A8_UNORM_SRGB, R32G32B32A32_FLOAT, 80),
        (R8G8B8A8_SNORM, B8G8R8X8_UNORM_SRGB, 80),
        (R10G10B10_XR_BIAS_A2_UNORM, B8G8R8A8_UNORM_SRGB, 140),
        (R16G16B16A16_FLOAT, B8G8R8A8_UNORM_SRGB, 1025),
    ];
    for (from, to, side) in pairs {
        assert_exact(&random_bits(from, Shape::d2(side, side), 1), to, &Edit::default());
    }
}
