//! Floats with a five-bit exponent: 16, 11 and 10 bits wide, and the shared-exponent texel.

use super::quantiser::Quantiser;

fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// floor(log2(x)), and a very small number for 0.
fn floor_log2(x: f64) -> i32 {
    ((x.to_bits() >> 52) & 0x7ff) as i32 - 1023
}

fn mantissa_bits(bits: u32) -> u32 {
    if bits == 16 { 10 } else { bits - 5 }
}

pub(super) fn small_float_unpack(code: u32, bits: u32) -> f32 {
    let width = mantissa_bits(bits);
    let exponent: u32 = (code >> width) % 32;
    let mantissa: u32 = code % (1 << width);
    let fraction = f64::from(mantissa) / two_to(width as i32);
    let magnitude = match exponent {
        0 => (fraction * two_to(-14)) as f32,
        31 => f32::from_bits(f32::INFINITY.to_bits() | mantissa << (23 - width)),
        _ => ((1.0 + fraction) * two_to(exponent as i32 - 15)) as f32,
    };
    if code >= 0x8000 { -magnitude } else { magnitude }
}

pub(super) fn small_float_pack(x: f32, bits: u32, quantiser: Quantiser) -> u32 {
    let width = mantissa_bits(bits);
    let infinity: u32 = 31 << width;
    let sign: u32 = if bits == 16 && x.is_sign_negative() { 0x8000 } else { 0 };
    if x.is_nan() {
        return sign | infinity | 1 << (width - 1);
    }
    if bits != 16 && x < 0.0 {
        return 0;
    }
    if x.is_infinite() {
        return sign | infinity;
    }
    let magnitude: f64 = x.abs().into();
    let exponent = floor_log2(magnitude).max(-14);
    let steps = magnitude * two_to(width as i32 - exponent);
    let rounded = match quantiser {
        Quantiser::Round(crate::Rounding::Zero) => steps.floor(),
        Quantiser::Round(crate::Rounding::Nearest) => steps.round_ties_even(),
        Quantiser::Dither(bias) => (steps + bias).floor(),
    };
    // `rounded` includes the leading one, which carries into the exponent field.
    sign | ((((exponent + 14) as u32) << width) + rounded as u32).min(infinity - 1)
}

pub(super) fn shared_exp_unpack(texel: u32) -> [f32; 3] {
    let exponent = (texel >> 27) as i32;
    [0, 9, 18].map(|offset| (f64::from((texel >> offset) % 512) * two_to(exponent - 24)) as f32)
}

pub(super) fn shared_exp_pack(rgb: [f32; 3], bias: f64) -> u32 {
    let rgb = rgb.map(|x| if x > 0.0 { f64::from(x).min(65408.0) } else { 0.0 });
    let largest: f64 = rgb[0].max(rgb[1]).max(rgb[2]);
    let code = |x: f64, exponent: i32, bias: f64| (x * two_to(24 - exponent) + bias).floor() as u32;
    let mut exponent = (floor_log2(largest) + 16).max(0);
    if code(largest, exponent, 0.5) == 512 {
        exponent += 1;
    }
    let [r, g, b] = rgb.map(|x| code(x, exponent, bias).min(511));
    r | g << 9 | b << 18 | (exponent as u32) << 27
}
