//! The ways in which files name a transfer curve and primaries.

use super::input::Input;
use crate::{Primaries, Transfer, io::NoteKind};

/// Each with its number in KTX2, and in H.273 if that has it.
const PRIMARIES: [(Primaries, u8, Option<u8>); 5] = [
    (Primaries::Bt709, 1, Some(1)),
    (Primaries::DisplayP3, 10, Some(12)),
    (Primaries::Bt2020, 4, Some(9)),
    (Primaries::AcesCg, 7, None),
    (Primaries::Aces, 6, None),
];

/// Each with its numbers in KTX2 and H.273.
const TRANSFERS: [(Transfer, u8, u8); 5] = [
    (Transfer::Linear, 1, 8),
    (Transfer::Srgb, 2, 13),
    (Transfer::Bt709, 3, 1),
    (Transfer::Hlg, 8, 18),
    (Transfer::Pq, 10, 16),
];

/// A zero says nothing, and is taken for the usual.
pub fn from_ktx2(transfer: u8, primaries: u8) -> (Transfer, Primaries) {
    // HLG and PQ have a number for the camera's side and one for the display's, and the signal is the same.
    let transfer = match transfer {
        9 | 19 => 8,
        11 => 10,
        other => other,
    };
    (
        TRANSFERS.iter().find(|row| row.1 == transfer.max(1)).map_or(Transfer::Other, |row| row.0),
        PRIMARIES.iter().find(|row| row.1 == primaries.max(1)).map_or(Primaries::Other, |row| row.0),
    )
}

pub fn to_ktx2(transfer: Transfer, primaries: Primaries) -> (u8, u8) {
    (
        TRANSFERS.iter().find(|row| row.0 == transfer).map_or(0, |row| row.1),
        PRIMARIES.iter().find(|row| row.0 == primaries).map_or(0, |row| row.1),
    )
}

#[cfg(feature = "pictures")]
pub fn from_cicp(transfer: u8, primaries: u8) -> (Transfer, Primaries) {
    // BT.601 and BT.2020 repeat BT.709's curve.
    let transfer = if matches!(transfer, 6 | 14 | 15) { 1 } else { transfer };
    (
        TRANSFERS.iter().find(|row| row.2 == transfer).map_or(Transfer::Other, |row| row.0),
        PRIMARIES.iter().find(|row| row.2 == Some(primaries)).map_or(Primaries::Other, |row| row.0),
    )
}

pub fn to_cicp(transfer: Transfer, primaries: Primaries) -> Option<(u8, u8)> {
    Some((TRANSFERS.iter().find(|row| row.0 == transfer)?.2, PRIMARIES.iter().find(|row| row.0 == primaries)?.2?))
}

/// `stated` may leave out white.
#[cfg(feature = "pictures")]
pub fn from_chromaticities(stated: &[f32]) -> Primaries {
    let is_near = |known: [[f32; 2]; 4]| known.as_flattened().iter().zip(stated).all(|(a, b)| (a - b).abs() <= 0.005);
    let mut all = PRIMARIES.iter().map(|row| row.0);
    all.find(|&primaries| primaries.chromaticities().is_some_and(is_near)).unwrap_or(Primaries::Other)
}

/// What an ICC profile comes to, by its curves and colorants.
#[cfg(feature = "pictures")]
pub fn from_profile(bytes: &[u8]) -> (Transfer, Primaries) {
    use moxcms::{ColorProfile, DataColorSpace, ToneReprCurve};
    let Ok(profile) = ColorProfile::new_from_slice(bytes) else { return (Transfer::Other, Primaries::Other) };
    let is_grey = profile.color_space == DataColorSpace::Gray;
    let curves =
        if is_grey { [&profile.gray_trc; 3] } else { [&profile.red_trc, &profile.green_trc, &profile.blue_trc] };
    // The tolerance admits a gamma of 2.2, which many profiles of that name have.
    let follows = |curve: &Option<ToneReprCurve>, light: [f32; 3]| {
        let curve = curve.as_ref().and_then(|curve| curve.make_linear_evaluator().ok());
        curve.is_some_and(|curve| {
            [0.25, 0.5, 0.75]
                .into_iter()
                .zip(light)
                .all(|(code, light)| (curve.evaluate_value(code) - light).abs() < 0.01)
        })
    };
    let known = [(Transfer::Srgb, [0.0509, 0.214, 0.5225]), (Transfer::Linear, [0.25, 0.5, 0.75])];
    let transfer = known.into_iter().find(|(_, light)| curves.iter().all(|curve| follows(curve, *light)));

    let colorants = |profile: &ColorProfile| {
        [profile.red_colorant, profile.green_colorant, profile.blue_colorant].map(|xyz| [xyz.x, xyz.y, xyz.z]).concat()
    };
    let is_near =
        |known: &ColorProfile| colorants(known).iter().zip(colorants(&profile)).all(|(a, b)| (a - b).abs() < 0.01);
    let known = [
        (Primaries::Bt709, ColorProfile::new_srgb()),
        (Primaries::DisplayP3, ColorProfile::new_display_p3()),
        (Primaries::Bt2020, ColorProfile::new_bt2020()),
    ];
    let primaries = known.into_iter().find(|(_, known)| is_grey || is_near(known));
    (transfer.map_or(Transfer::Other, |found| found.0), primaries.map_or(Primaries::Other, |found| found.0))
}

/// Notes a curve that is not decoded, and primaries that most programs will not expect.
pub fn note_unconverted(input: &mut Input<'_>, transfer: Transfer, primaries: Primaries) {
    if matches!(transfer, Transfer::Bt709 | Transfer::Other) {
        input.note(format!("the transfer curve is {transfer}, which is not decoded: the values are kept as they are"));
    }
    if primaries != Primaries::Bt709 {
        input.note_as(NoteKind::OtherPrimaries, format!("the primaries are {primaries}, and are left so"));
    }
}
