//! sRGB by table. The look-ups are scalar, since gather instructions are no faster.

use fearless_simd::{Simd, prelude::*};

use super::plane::Words;
use crate::srgb_tables::{self, BUCKETS, FIRST_BUCKET};

/// The 8-bit tables, fetched once so that a loop does not ask for them again.
#[derive(Clone, Copy)]
pub(super) struct Tables {
    values: &'static [u32; 256],
    buckets: &'static [u32; BUCKETS],
}

/// `N` is a power of two, so the index needs no check.
#[inline(always)]
fn look_up<S: Simd, const N: usize>(simd: S, table: &[u32; N], indices: Words<S>) -> Words<S> {
    // Through memory, where a load takes one step; out of a register it takes several.
    let indices = std::hint::black_box(&indices).as_slice();
    Words::<S>::from_fn(
        simd,
        #[inline(always)]
        |lane| table[indices[lane] as usize % N],
    )
}

impl Tables {
    pub fn get() -> Self {
        Self {
            values: srgb_tables::curve(8).values.first_chunk().unwrap_or(&[0; 256]),
            buckets: srgb_tables::buckets(),
        }
    }

    #[inline(always)]
    pub fn decode<S: Simd>(self, simd: S, mut codes: Words<S>, bits: u32) -> Words<S> {
        if bits == 8 {
            return look_up(simd, self.values, codes);
        }
        let values = &srgb_tables::curve(bits).values;
        codes.as_mut_slice().iter_mut().for_each(|code| *code = values[*code as usize]);
        codes
    }

    /// `x` is within 0..1. `dither` holds each lane's bias, in 128ths of a code.
    #[inline(always)]
    pub fn encode<S: Simd>(self, simd: S, mut x: Words<S>, bits: u32, dither: Option<Words<S>>) -> Words<S> {
        if bits == 8 && dither.is_none() {
            let above_first = x.max(FIRST_BUCKET << 16) - (FIRST_BUCKET << 16);
            return (look_up(simd, self.buckets, above_first >> 16) + (above_first & 0xffff)) >> 16;
        }
        search(x.as_mut_slice(), bits, dither.as_ref().map(Words::<S>::as_slice));
        x
    }
}

#[inline(never)]
fn search(lanes: &mut [u32], bits: u32, dither: Option<&[u32]>) {
    let srgb_tables::Curve { values, thresholds } = srgb_tables::curve(bits);
    let steps = |bits: u32| (f32::from_bits(bits) * 16_777_216.0) as u32;
    for (lane, x) in lanes.iter_mut().enumerate() {
        *x = match dither {
            None => thresholds.partition_point(|threshold| threshold <= x),
            Some(bias) => {
                let below = values[1..values.len() - 1].partition_point(|value| value <= x);
                let low = steps(values[below]);
                let high = steps(values[below + 1]);
                below + usize::from((steps(*x) - low) * 128 >= (high - low) * (128 - bias[lane]))
            }
        } as u32;
    }
}
