//! The sRGB curve.

pub(super) fn to_linear(s: f64) -> f64 {
    if s <= 0.04045 { s / 12.92 } else { ((s + 0.055) / 1.055).powf(2.4) }
}

pub(super) fn from_linear(x: f64) -> f64 {
    if x <= 0.0031308 { 12.92 * x } else { 1.055 * x.powf(1.0 / 2.4) - 0.055 }
}

pub(super) fn srgb_unpack(code: u32, largest: u32) -> f32 {
    to_linear(f64::from(code) / f64::from(largest)) as f32
}

pub(super) fn srgb_pack(x: f32, largest: u32) -> u32 {
    match x {
        _ if x >= 1.0 => largest,
        _ if x > 0.0 => (f64::from(largest) * from_linear(x.into()) + 0.5).floor() as u32,
        _ => 0,
    }
}

/// One of the two codes around x, chosen by x's place between them in linear light, measured in steps of 2⁻²⁴.
pub(super) fn srgb_dither(x: f32, largest: u32, bias: f64) -> u32 {
    let x: f32 = if x.is_nan() { 0.0 } else { x.clamp(0.0, 1.0) };
    let nearest = srgb_pack(x, largest);
    let below = if srgb_unpack(nearest, largest) <= x { nearest } else { nearest - 1 };
    if below == largest {
        return below;
    }
    let steps = |value: f32| (f64::from(value) * 16_777_216.0).floor();
    let low = steps(srgb_unpack(below, largest));
    let high = steps(srgb_unpack(below + 1, largest));
    below + u32::from(steps(x) - low >= (high - low) * (1.0 - bias))
}
