//! What the test programs share.

#![allow(dead_code)]

#[path = "../../src/bin/texelkit/verify/cases.rs"]
pub mod cases;
pub mod chains;
pub mod foliage;
pub mod hdr;
pub mod resampling;

use texelkit::{Edit, Format, Image, Kind, Rounding, Shape, reference};

pub fn ops(texts: &[&str]) -> Edit {
    Edit::new(texts.iter().map(|text| cases::op(text)))
}

pub fn row(format: Format, texels: &[u128]) -> Image {
    cases::image(format, Shape::d2(texels.len() as u32, 1), texels.iter().copied())
}

pub fn floats(colors: &[[f32; 4]]) -> Image {
    Image::new(Format::R32G32B32A32_FLOAT, Shape::d2(colors.len() as u32, 1), bytemuck::cast_slice(colors).to_vec())
        .unwrap()
}

pub fn values(image: &Image) -> Vec<[f64; 4]> {
    image.texels().map(|texel| reference::unpack(image.format(), texel).values()).collect()
}

/// Any bits at all, NaNs and all.
pub fn random_bits(format: Format, shape: Shape, seed: u64) -> Image {
    let mut image = Image::zeroed(format, shape).unwrap();
    fastrand::Rng::with_seed(seed).fill(image.data_mut());
    image
}

/// Half random bits, half moderate values.
pub fn mixed(format: Format, seed: u64) -> Image {
    let half = Shape::d2(67, 3);
    let bytes = [random_bits(format, half, seed).data(), cases::noise(format, half, seed).data()].concat();
    Image::new(format, Shape::d2(67, 6), bytes).unwrap()
}

pub fn meaningful(from: Format, to: Format) -> bool {
    from.kind().is_integer() == to.kind().is_integer() || from.kind().is_float() || to.kind().is_float()
}

pub fn edited(image: &Image, edit: &Edit) -> Image {
    cases::run(&reference::Reference, image, edit).unwrap()
}

/// An edit that changes no value, and that no device can tell from one that does.
pub fn identity() -> Edit {
    ops(&["multiply=1,1,1,1"])
}

#[track_caller]
pub fn assert_same(got: &Image, expected: &Image, what: impl std::fmt::Debug) {
    let found = reference::compare(got, expected).unwrap();
    if let Some(index) = found.first {
        let (got, expected) = (got.texels().nth(index).unwrap(), expected.texels().nth(index).unwrap());
        panic!("{what:?}: texel {index} is {got:#x}, not {expected:#x}; {found:?}");
    }
    assert_eq!(got, expected, "{what:?}");
}

#[track_caller]
pub fn assert_close(got: &Image, expected: &Image, what: impl std::fmt::Debug) {
    let found = reference::compare(got, expected).unwrap();
    assert_eq!(found.beyond_tolerance, 0, "{what:?}: {got:?}: {found:?}");
}

#[track_caller]
pub fn assert_error<T: std::fmt::Debug>(result: texelkit::Result<T>, part: &str) {
    let message = result.expect_err(part).to_string();
    assert!(message.contains(part), "{message:?} does not say {part:?}");
}

/// Checks every row of vectors.tsv, and returns how many there are.
pub fn check_known_answers(convert: impl Fn(&Image, Format, &Edit) -> texelkit::Result<Image>) -> usize {
    let rows: Vec<Vec<&str>> = include_str!("../vectors.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').collect())
        .collect();
    for group in rows.chunk_by(|a, b| a[..2] == b[..2]) {
        let (direction, format) = (group[0][0], group[0][1].parse::<Format>().unwrap());
        let texel =
            |row: &Vec<&str>| u128::from_str_radix(row[2], 16).unwrap().swap_bytes() >> (128 - 8 * format.bytes());
        let lanes = |row: &Vec<&str>| {
            row[3].split(' ').rev().fold(0, |all, lane| all << 32 | u128::from_str_radix(lane, 16).unwrap())
        };
        let texels = row(format, &group.iter().map(texel).collect::<Vec<_>>());
        let colors = row(cases::wide(format), &group.iter().map(lanes).collect::<Vec<_>>());
        if direction == "unpack" {
            let one_nan = |image: &Image| -> Vec<u32> {
                let is_nan = |lane: u32| image.format().kind() == Kind::Float && f32::from_bits(lane).is_nan();
                bytemuck::pod_collect_to_vec(image.data())
                    .into_iter()
                    .map(|lane| if is_nan(lane) { u32::MAX } else { lane })
                    .collect()
            };
            assert_eq!(
                one_nan(&convert(&texels, colors.format(), &Edit::default()).unwrap()),
                one_nan(&colors),
                "unpack {format}"
            );
        } else {
            let rounding = if direction == "pack_nearest" { Rounding::Nearest } else { Rounding::Zero };
            assert_same(
                &convert(&colors, format, &Edit::default().with_rounding(rounding)).unwrap(),
                &texels,
                (direction, format),
            );
        }
    }
    rows.len()
}

pub const KNOWN_ANSWERS: usize = 858;

/// Checks, in every format, edits that leave all or some channels alone.
pub fn check_unchanged_channels(assert_exact: impl Fn(&Image, Format, &Edit)) {
    for &format in Format::ALL {
        assert_exact(&cases::texels(format), format, &identity());
        assert_exact(&mixed(format, 4), format, &ops(&["swizzle=r1ba"]));
    }
}

/// The conversions that must be exact beyond plain ones: other roundings, dither, and the curve on UNORM.
pub fn special_conversions() -> Vec<(Image, Format, Edit)> {
    use Format::*;
    let mut all = Vec::new();
    for format in [
        R8G8B8A8_UNORM_SRGB,
        B5G5R5A1_UNORM,
        R16G16_UNORM,
        R16G16_SNORM,
        R10G10B10_XR_BIAS_A2_UNORM,
        R11G11B10_FLOAT,
        R16_FLOAT,
        R9G9B9E5_SHAREDEXP,
    ] {
        all.push((cases::colors(format), format, Edit::default().with_dither(true)));
    }
    for format in [R16G16B16A16_UNORM, R10G10B10A2_UNORM, B5G6R5_UNORM] {
        let near: Vec<_> = cases::floats(Kind::Srgb, format.fields()[0].unwrap().bits)
            .into_iter()
            .map(|bits| [f32::from_bits(bits); 4])
            .collect();
        all.push((floats(&near), format, ops(&["linear-to-srgb"])));
        all.push((floats(&near), format, ops(&["linear-to-srgb"]).with_dither(true)));
        all.push((cases::texels(format), R32G32B32A32_FLOAT, ops(&["srgb-to-linear"])));
    }
    for format in [R32G32B32A32_UINT, R32G32B32A32_SINT] {
        all.push((cases::colors(format), R32G32B32A32_FLOAT, Edit::default()));
        all.push((cases::colors(R16G16B16A16_FLOAT), format, Edit::default()));
    }
    all
}
