//! UINT, SINT and fixed point.

use crate::{Error, Result};

pub(super) fn sign_extend(code: u32, bits: u32) -> i64 {
    let code: i64 = code.into();
    if code < 1 << (bits - 1) { code } else { code - (1 << bits) }
}

pub(super) fn clamp_to(value: i64, bits: u32, signed: bool) -> i64 {
    if signed { value.clamp(-(1 << (bits - 1)), (1 << (bits - 1)) - 1) } else { value.clamp(0, (1 << bits) - 1) }
}

/// Nearest, with ties to even. The cast takes NaN to 0 and saturates.
pub(super) fn round(x: f64) -> i64 {
    x.round_ties_even() as i64
}

/// Signed fixed point i.f, where the sign is one of the i integer bits.
///
/// ```
/// let fixed = texelkit::reference::Fixed::new(16, 8)?;
/// assert_eq!(fixed.pack(-1.5), -384);
/// assert_eq!(fixed.pack(f32::INFINITY), 0x7f_ffff);
/// assert_eq!(fixed.unpack(64), 0.25);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixed {
    bits: u32,
    one: u32,
}

impl Fixed {
    /// Fails unless there is an integer bit, and at most 32 bits in all.
    pub fn new(integer_bits: u32, fraction_bits: u32) -> Result<Self> {
        match integer_bits.saturating_add(fraction_bits) {
            bits @ ..=32 if integer_bits > 0 => Ok(Self { bits, one: 1 << fraction_bits }),
            _ => Err(Error::Format(format!("fixed point {integer_bits}.{fraction_bits} needs i >= 1 and i + f <= 32"))),
        }
    }

    /// The nearest code, with ties to even. It saturates, and NaN gives 0.
    pub fn pack(self, x: f32) -> i32 {
        clamp_to(round(f64::from(x) * f64::from(self.one)), self.bits, true) as i32
    }

    /// The nearest float to a sign-extended code.
    pub fn unpack(self, code: i32) -> f32 {
        (f64::from(code) / f64::from(self.one)) as f32
    }
}
