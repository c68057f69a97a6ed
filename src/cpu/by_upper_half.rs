//! sRGB codes for floats that lie in memory. With an entry for the upper half of any float, nothing needs clamping, so the
//! index is loaded from the source itself and waits for no arithmetic.

use std::sync::OnceLock;

use fearless_simd::{Simd, prelude::*};

use super::plane::Words;
use crate::srgb_tables::{self, FIRST_BUCKET};

/// Adding a float's bits to its entry leaves the code in the third byte.
#[derive(Clone, Copy)]
pub(super) struct ByUpperHalf(&'static [u32; 1 << 16]);

impl ByUpperHalf {
    pub fn get() -> Self {
        static TABLE: OnceLock<Box<[u32; 1 << 16]>> = OnceLock::new();
        const ONE: u32 = 0x3f80;
        const INFINITY: u32 = 0x7f80;
        Self(TABLE.get_or_init(|| {
            let mut table: Box<[u32; 1 << 16]> = bytemuck::zeroed_box();
            let buckets = srgb_tables::buckets();
            for (entry, half) in table.iter_mut().zip(0..) {
                let bucket: u32 = match half {
                    FIRST_BUCKET..ONE => buckets[(half - FIRST_BUCKET) as usize],
                    ONE..INFINITY => 255 << 16,
                    // A NaN's lower half carries the code round to 0.
                    INFINITY => (256 << 16) - 1,
                    _ => 0,
                };
                *entry = bucket.wrapping_sub(half << 16);
            }
            table
        }))
    }

    /// The three colour bytes of a vector of RGBA floats, given both as they lie and by channel.
    #[inline(always)]
    pub fn encode<S: Simd>(self, simd: S, texels: &[u8], [r, g, b, _]: [Words<S>; 4]) -> Words<S> {
        let halves = texels[..16 * S::u32s::LEN].as_chunks::<2>().0;
        macro_rules! entries {
            ($channel:literal) => {
                Words::<S>::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| self.0[usize::from(u16::from_le_bytes(halves[8 * lane + 2 * $channel + 1]))],
                )
            };
        }
        ((entries!(0) + r) >> 16 & 0xff) | ((entries!(1) + g) >> 8 & 0xff00) | ((entries!(2) + b) & 0xff_0000)
    }
}
