//! Noticing values that were too large for a small float format.

use crate::{Field, Format, Image, Kind, reference};

/// How many of an image's colour values are the largest that its format holds, in each channel.
///
/// Counting them after the work sees what operations have made, too.
#[derive(Clone, Copy, Default)]
pub(super) struct Saturated([usize; 3]);

/// The bits that hold a channel's magnitude, and their largest finite value. `None` unless it is a small float.
fn largest(field: Field) -> Option<(u128, u128)> {
    const SHARED_EXPONENT: u128 = 31 << 27;
    if field.kind == Kind::SharedExp {
        return Some((field.mask() | SHARED_EXPONENT, field.mask() | SHARED_EXPONENT));
    }
    let magnitude_bits = field.bits.min(15);
    let mask: u128 = (1 << magnitude_bits) - 1;
    // The top exponent, of 5 bits, is for infinity and NaN.
    (field.kind == Kind::Float && field.bits < 32)
        .then(|| (mask << field.offset, (mask - (1 << (magnitude_bits - 5))) << field.offset))
}

fn count<const BYTES: usize>(texels: &[u8], mask: u128, code: u128) -> usize {
    let word = |texel: &[u8; BYTES]| {
        let mut bytes = [0; 8];
        bytes[..BYTES].copy_from_slice(texel);
        u64::from_le_bytes(bytes)
    };
    texels.as_chunks().0.iter().filter(|texel| word(texel) & mask as u64 == code as u64).count()
}

impl Saturated {
    /// In the top mip alone, or in all.
    pub fn of(image: &Image, only_top: bool) -> Self {
        let texels = if only_top { &image.data()[image.mip_range(0)] } else { image.data() };
        let format = image.format();
        Self([0, 1, 2].map(|channel| match (format.fields()[channel].and_then(largest), format.bytes()) {
            (Some((mask, code)), 2) => count::<2>(texels, mask, code),
            (Some((mask, code)), 4) => count::<4>(texels, mask, code),
            (Some((mask, code)), 8) => count::<8>(texels, mask, code),
            _ => 0,
        }))
    }

    /// The value that `format` has clamped to, if there are more of these than there were `before`.
    pub fn limit_beyond(self, before: Self, format: Format) -> Option<f64> {
        let total = |counts: Self| counts.0.iter().sum::<usize>();
        let channel = self.0.iter().position(|&count| count > 0).filter(|_| total(self) > total(before))?;
        let (_, code) = format.fields()[channel].and_then(largest)?;
        Some(reference::unpack(format, code).values()[channel])
    }
}
