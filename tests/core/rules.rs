//! The reference against known answers, Direct3D's own terms, and other implementations.

use half::f16;
use texelkit::{
    Edit, Format, Kind, Rounding,
    reference::{self, Channel, Color, Fixed},
};

use crate::common::*;

#[test]
fn known_answers() {
    assert_eq!(check_known_answers(reference::convert), KNOWN_ANSWERS);
}

fn normalized_channels() -> Vec<(Kind, u32)> {
    let widths = |kind, from| (from..=16).map(move |bits| (kind, bits));
    widths(Kind::Unorm, 1)
        .chain(widths(Kind::Snorm, 2))
        .chain([(Kind::Srgb, 8), (Kind::Srgb, 10), (Kind::XrBias, 10)])
        .collect()
}

fn signed(code: u32, bits: u32) -> i64 {
    i64::from(code) << (64 - bits) >> (64 - bits)
}

#[test]
fn every_code_is_reached_by_its_own_value() {
    for (kind, bits) in normalized_channels().into_iter().chain([10, 11, 16].map(|bits| (Kind::Float, bits))) {
        let channel = Channel::new(kind, bits).unwrap();
        for code in (0..1 << bits).filter(|&code| !channel.unpack(code).is_nan()) {
            let lowest_snorm = kind == Kind::Snorm && code == 1 << (bits - 1);
            for rounding in [Rounding::Zero, Rounding::Nearest] {
                assert_eq!(
                    channel.pack(channel.unpack(code), rounding),
                    code + u32::from(lowest_snorm),
                    "{kind:?} {bits}"
                );
            }
        }
    }
}

/// Direct3D allows 0.6 of a code; one right answer is within a half.
#[test]
fn packing_is_monotonic_and_within_half_a_code() {
    for (kind, bits) in normalized_channels() {
        let (channel, largest) = (Channel::new(kind, bits).unwrap(), f64::from((1 << bits) - 1));
        let mut random = fastrand::Rng::with_seed(bits.into());
        let mut inputs: Vec<f32> =
            cases::floats(kind, bits).into_iter().map(f32::from_bits).filter(|x| !x.is_nan()).collect();
        inputs.extend((0..20_000).map(|_| random.f32() * 2.6 - 1.3));
        inputs.sort_by(f32::total_cmp);
        let mut previous = i64::MIN;
        for x in inputs {
            let code = channel.pack(x, Rounding::Zero);
            let code = if kind == Kind::Snorm { signed(code, bits) } else { code.into() };
            let unit = f64::from(x).clamp(0.0, 1.0);
            let ideal = match kind {
                Kind::Unorm => unit * largest,
                Kind::Snorm => f64::from(x).clamp(-1.0, 1.0) * (largest - 1.0) / 2.0,
                Kind::Srgb if unit <= 0.0031308 => 12.92 * unit * largest,
                Kind::Srgb => (1.055 * unit.powf(1.0 / 2.4) - 0.055) * largest,
                _ => (f64::from(x) * 510.0 + 384.0).clamp(0.0, 1023.0),
            };
            assert!(code >= previous && (code as f64 - ideal).abs() <= 0.5, "{kind:?} {bits}: {x:e} gave {code}");
            previous = code;
        }
    }
}

/// Against whole-number arithmetic, where even doubles round.
#[test]
fn wide_unorm_is_exact() {
    let mut random = fastrand::Rng::with_seed(5);
    for bits in 17..=32 {
        let (channel, largest) = (Channel::new(Kind::Unorm, bits).unwrap(), (1u128 << bits) - 1);
        let scaled = |x: f32| (f64::from(x) * 2f64.powi(80)) as u128 * largest;
        let midway = (0..bits).flat_map(|low| (0..bits).map(move |high| (1u64 << high | 1 << low) as u32));
        for code in (0..20_000).map(|_| random.u32(..) >> (32 - bits)).chain(midway).filter(|&code| code > 0) {
            let x = channel.unpack(code);
            let error = |x: f32| scaled(x).abs_diff(u128::from(code) << 80);
            assert!(error(x) < error(x.next_up()) && error(x) < error(x.next_down()), "{bits}: {code}");
            assert_eq!(u128::from(channel.pack(x, Rounding::Zero)), (scaled(x) + (1 << 79)) >> 80);
        }
    }
}

#[test]
fn the_differences_from_microsofts_header_are_ours() {
    assert_eq!(Channel::new(Kind::Unorm, 8).unwrap().pack(f32::from_bits(0x3f01_0101), Rounding::Zero), 128);
    assert_eq!(Channel::new(Kind::Srgb, 8).unwrap().unpack(128).to_bits(), 0x3e5d_0a89);
}

#[test]
fn halves_agree_with_the_half_crate() {
    let channel = Channel::new(Kind::Float, 16).unwrap();
    for code in 0..=u16::MAX {
        let (ours, theirs) = (channel.unpack(code.into()), f16::from_bits(code).to_f32());
        assert!(ours.to_bits() == theirs.to_bits() || ours.is_nan() && theirs.is_nan(), "{code:#x}");
    }
    for x in cases::floats(Kind::Float, 16).into_iter().map(f32::from_bits).filter(|x| x.abs() < 65520.0) {
        assert_eq!(channel.pack(x, Rounding::Nearest), u32::from(f16::from_f32(x).to_bits()), "{x:e}");
        let truncated = channel.pack(x, Rounding::Zero) as u16 & 0x7fff;
        assert!(
            f16::from_bits(truncated).to_f32() <= x.abs() && x.abs() < f16::from_bits(truncated + 1).to_f32(),
            "{x:e}"
        );
    }
    assert_eq!(channel.pack(65520.0, Rounding::Nearest), 0x7bff);
}

#[test]
fn fixed_point() {
    let fixed = Fixed::new(4, 2).unwrap();
    let packed = [0.125, 0.375, -0.125, -0.625, 7.9, -9.0, f32::NAN, f32::NEG_INFINITY].map(|x| fixed.pack(x));
    assert_eq!(packed, [0, 2, 0, -2, 31, -32, 0, -32]);
    let widest = Fixed::new(1, 31).unwrap();
    assert_eq!([1.0, -1.0].map(|x| widest.pack(x)), [i32::MAX, i32::MIN]);
    assert_eq!(
        [(1 << 24) + 1, (1 << 24) + 3].map(|code| Fixed::new(32, 0).unwrap().unpack(code)),
        [16_777_216.0, 16_777_220.0]
    );
    assert_error(Fixed::new(16, 17), "i + f <= 32");
    assert_error(Channel::new(Kind::Unorm, 0), "no 0-bit");
}

#[test]
fn integers_convert_by_value_and_never_to_normalized() {
    let pack = |format, color| reference::pack(format, color, Rounding::Zero);
    assert_eq!(pack(Format::R8G8B8A8_UINT, Color::Sint([-1, 300, 7, i32::MIN])).unwrap(), 0x0007_ff00);
    assert_eq!(pack(Format::R8G8_SINT, Color::Uint([u32::MAX, 5, 0, 0])).unwrap(), 0x057f);
    assert_eq!(pack(Format::R8G8B8A8_SINT, Color::Float([2.5, -3.5, f32::NAN, -1e9])).unwrap(), 0x8000_fc02);
    assert_eq!(pack(Format::R32_FLOAT, Color::Uint([16_777_219; 4])).unwrap(), 16_777_220f32.to_bits().into());
    assert_error(
        reference::convert(&row(Format::R8_UINT, &[1]), Format::R8_UNORM, &Edit::default()),
        "reinterpret the bits",
    );
}

#[test]
fn dither_leaves_representable_values_alone_and_keeps_the_mean() {
    let dither = Edit::default().with_dither(true);
    for &format in Format::ALL.iter().filter(|format| !format.kind().is_integer()) {
        let exact = reference::convert(&cases::texels(format), Format::R32G32B32A32_FLOAT, &Edit::default()).unwrap();
        assert_same(
            &reference::convert(&exact, format, &dither).unwrap(),
            &reference::convert(&exact, format, &Edit::default()).unwrap(),
            format,
        );
    }
    let flat = cases::image(Format::R32_FLOAT, texelkit::Shape::d2(8, 8), [0.3f32.to_bits().into(); 64].into_iter());
    for (format, step) in [
        (Format::B5G6R5_UNORM, 1.0 / 31.0),
        (Format::R8G8B8A8_UNORM_SRGB, 0.0045),
        (Format::R11G11B10_FLOAT, 1.0 / 256.0),
    ] {
        let mean =
            values(&reference::convert(&flat, format, &dither).unwrap()).iter().map(|rgba| rgba[0]).sum::<f64>() / 64.0;
        assert!((mean - 0.3).abs() <= step / 127.0, "{format}: {mean}");
    }
}
