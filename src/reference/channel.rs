//! One channel of any kind and width.

use super::{float, integer, norm, quantiser::Quantiser, srgb};
use crate::{Error, Field, Kind, Result, Rounding};

/// The rule for one channel, at any width that its kind allows.
///
/// ```
/// use texelkit::{Kind, Rounding, reference::Channel};
/// let depth = Channel::new(Kind::Unorm, 24)?;
/// assert_eq!(depth.pack(0.5, Rounding::Zero), 0x80_0000);
/// assert_eq!(depth.unpack(0xff_ffff), 1.0);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel(Field);

impl Channel {
    /// Fails for a width that the kind does not have, and for [`Kind::SharedExp`], whose channels do not stand alone.
    pub fn new(kind: Kind, bits: u32) -> Result<Self> {
        match (kind, bits) {
            (Kind::Unorm | Kind::Uint | Kind::Sint, 1..=32)
            | (Kind::Snorm, 2..=32)
            | (Kind::Srgb, 1..=16)
            | (Kind::XrBias, 10)
            | (Kind::Float, 10 | 11 | 16 | 32) => Ok(Self(Field { kind, offset: 0, bits })),
            _ => Err(Error::Format(format!("there is no {bits}-bit {kind:?} channel"))),
        }
    }

    /// The rule for a field of a format other than `R9G9B9E5_SHAREDEXP`.
    pub(crate) fn of(field: Field) -> Self {
        Self(Field { offset: 0, ..field })
    }

    /// The value of a code. Bits above the channel's width are ignored.
    pub fn unpack(self, code: u32) -> f32 {
        let Field { kind, bits, .. } = self.0;
        let code = code & self.0.max_code();
        match kind {
            Kind::Unorm => norm::unorm_unpack(code, bits),
            Kind::Snorm => norm::snorm_unpack(integer::sign_extend(code, bits), bits),
            Kind::Srgb => srgb::srgb_unpack(code, self.0.max_code()),
            Kind::XrBias => norm::xr_bias_unpack(code),
            Kind::Uint | Kind::Sint => self.unpack_integer(code) as f32,
            Kind::Float if bits == 32 => f32::from_bits(code),
            Kind::Float | Kind::SharedExp => float::small_float_unpack(code, bits),
        }
    }

    /// The code of a value. `rounding` matters only to floats narrower than 32 bits.
    pub fn pack(self, x: f32, rounding: Rounding) -> u32 {
        self.quantise(x, Quantiser::Round(rounding))
    }

    pub(super) fn quantise(self, x: f32, quantiser: Quantiser) -> u32 {
        let Field { kind, bits, .. } = self.0;
        match (kind, quantiser) {
            (Kind::Unorm, _) => norm::unorm_pack(x, bits, quantiser.bias()),
            (Kind::Snorm, _) => norm::snorm_pack(x, bits, quantiser.bias()) as u32 & self.0.max_code(),
            (Kind::Srgb, Quantiser::Round(_)) => srgb::srgb_pack(x, self.0.max_code()),
            (Kind::Srgb, Quantiser::Dither(bias)) => srgb::srgb_dither(x, self.0.max_code(), bias),
            (Kind::XrBias, _) => norm::xr_bias_pack(x, quantiser.bias()),
            (Kind::Uint | Kind::Sint, _) => self.pack_integer(integer::round(x.into())),
            (Kind::Float, _) if bits == 32 => x.to_bits(),
            (Kind::Float | Kind::SharedExp, _) => float::small_float_pack(x, bits, quantiser),
        }
    }

    pub(super) fn unpack_integer(self, code: u32) -> i64 {
        if self.0.kind == Kind::Sint { integer::sign_extend(code, self.0.bits) } else { code.into() }
    }

    pub(super) fn pack_integer(self, value: i64) -> u32 {
        integer::clamp_to(value, self.0.bits, self.0.kind == Kind::Sint) as u32 & self.0.max_code()
    }
}
