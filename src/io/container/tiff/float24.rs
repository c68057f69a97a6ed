//! Photoshop's 24-bit floats: a sign, 7 bits of exponent and 16 of fraction.

pub fn unpack(code: u32) -> f32 {
    let exponent = code >> 16 & 0x7f;
    let fraction = code & 0xffff;
    let size = match exponent {
        0 => fraction as f32 * 2f32.powi(-78),
        0x7f => f32::from_bits(0xff << 23 | fraction << 7),
        _ => f32::from_bits((exponent + 64) << 23 | fraction << 7),
    };
    if code >> 23 == 1 { -size } else { size }
}

/// Rounds towards zero, except that what is too large becomes infinite.
pub fn pack(value: f32) -> u32 {
    let size = value.abs().to_bits() >> 7;
    let code = match size >> 16 {
        _ if value.is_nan() => 0x7f_8000,
        ..=64 => (value.abs() * 2f32.powi(78)) as u32,
        _ => (size - (64 << 16)).min(0x7f_0000),
    };
    u32::from(value.is_sign_negative()) << 23 | code
}
