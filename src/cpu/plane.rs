//! Moving a block of texels between bytes, planes and vectors.
//!
//! Everything that handles vectors is `inline(always)` and takes no closure, so that it is compiled with the
//! instruction set of the dispatched function that calls it.

use fearless_simd::{Level, Simd, prelude::*};

pub(super) use crate::op::planes::{BLOCK, Plane, Planes, unseen_zero};

pub(super) type Words<S> = <S as Simd>::u32s;
pub(super) type Ints<S> = <S as Simd>::i32s;
pub(super) type Floats<S> = <S as Simd>::f32s;

/// Runs the body for the start `at` of each vector in a block.
macro_rules! each_vector {
    ($at:ident => $body:expr) => {
        for index in 0..$crate::cpu::plane::BLOCK / S::u32s::LEN {
            let $at = index * S::u32s::LEN;
            $body;
        }
    };
}
pub(super) use each_vector;

impl Plane {
    #[inline(always)]
    pub fn words<S: Simd>(&self, simd: S, at: usize) -> Words<S> {
        Words::<S>::from_slice(simd, &self.0[at..at + S::u32s::LEN])
    }

    #[inline(always)]
    pub fn floats<S: Simd>(&self, simd: S, at: usize) -> Floats<S> {
        self.words(simd, at).bitcast()
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, at: usize, words: Words<S>) {
        words.store_slice(&mut self.0[at..at + S::u32s::LEN]);
    }
}

/// The indices that take each texel's bytes from these places of the same texel.
#[inline(always)]
pub(super) fn byte_order<S: Simd>(simd: S, sources: [u8; 4]) -> S::u8s {
    S::u8s::from_fn(
        simd,
        #[inline(always)]
        |at| (at as u8 & 12) + sources[at % 4],
    )
}

#[inline(always)]
pub(super) fn read<S: Simd>(simd: S, bytes: &[u8], vector: usize) -> Words<S> {
    S::u8s::from_slice(simd, &bytes[vector * S::u8s::LEN..][..S::u8s::LEN]).bitcast()
}

#[inline(always)]
pub(super) fn write<S: Simd>(words: Words<S>, bytes: &mut [u8], vector: usize) {
    words.bitcast::<S::u8s>().store_slice(&mut bytes[vector * S::u8s::LEN..][..S::u8s::LEN]);
}

/// The words of one vector of texels of 4, 8 or 16 bytes.
#[inline(always)]
pub(super) fn split<S: Simd>(simd: S, size: usize, bytes: &[u8]) -> [Words<S>; 4] {
    if size == 4 {
        return [read(simd, bytes, 0); 4];
    }
    let (even, odd) = read(simd, bytes, 0).deinterleave(read(simd, bytes, 1));
    if size == 8 {
        return [even, odd, even, odd];
    }
    let (next_even, next_odd) = read(simd, bytes, 2).deinterleave(read(simd, bytes, 3));
    let (r, b) = even.deinterleave(next_even);
    let (g, a) = odd.deinterleave(next_odd);
    [r, g, b, a]
}

/// The reverse of [`split`].
#[inline(always)]
pub(super) fn join<S: Simd>(size: usize, [r, g, b, a]: [Words<S>; 4], bytes: &mut [u8]) {
    if size == 4 {
        return write::<S>(r, bytes, 0);
    }
    let ((even, next_even), (odd, next_odd)) =
        if size == 8 { ((r, r), (g, g)) } else { (r.interleave(b), g.interleave(a)) };
    let (first, second) = even.interleave(odd);
    write::<S>(first, bytes, 0);
    write::<S>(second, bytes, 1);
    if size == 16 {
        let (third, fourth) = next_even.interleave(next_odd);
        write::<S>(third, bytes, 2);
        write::<S>(fourth, bytes, 3);
    }
}

/// Splits a block of texels of `size` bytes into their words.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, size: usize, bytes: &[u8], planes: &mut Planes) {
    macro_rules! whole_words {
        ($size:literal) => {
            each_vector!(at => {
                for (plane, words) in planes[..$size / 4].iter_mut().zip(split(simd, $size, &bytes[..BLOCK * $size][at * $size..])) {
                    plane.set::<S>(at, words);
                }
            })
        };
    }
    match size {
        1 => {
            for (word, byte) in planes[0].0.iter_mut().zip(&bytes[..BLOCK]) {
                *word = (*byte).into();
            }
        }
        2 => {
            for (word, pair) in planes[0].0.iter_mut().zip(bytes[..BLOCK * 2].as_chunks::<2>().0) {
                *word = u16::from_le_bytes(*pair).into();
            }
        }
        12 => {
            for (at, texel) in bytes[..BLOCK * 12].as_chunks::<4>().0.as_chunks::<3>().0.iter().enumerate() {
                for word in 0..3 {
                    planes[word].0[at] = u32::from_le_bytes(texel[word]);
                }
            }
        }
        4 => whole_words!(4),
        8 => whole_words!(8),
        _ => whole_words!(16),
    }
}

/// The reverse of [`load`].
#[inline(always)]
pub(super) fn store<S: Simd>(simd: S, size: usize, planes: &Planes, bytes: &mut [u8]) {
    macro_rules! whole_words {
        ($size:literal) => {
            each_vector!(at => {
                let [r, g, b, a] = planes;
                let words = [r.words(simd, at), g.words(simd, at), b.words(simd, at), a.words(simd, at)];
                join::<S>($size, words, &mut bytes[..BLOCK * $size][at * $size..]);
            })
        };
    }
    match size {
        1 => {
            for (word, byte) in planes[0].0.iter().zip(&mut bytes[..BLOCK]) {
                *byte = *word as u8;
            }
        }
        2 => {
            for (word, pair) in planes[0].0.iter().zip(bytes[..BLOCK * 2].as_chunks_mut::<2>().0) {
                *pair = (*word as u16).to_le_bytes();
            }
        }
        12 => {
            for (at, texel) in bytes[..BLOCK * 12].as_chunks_mut::<4>().0.as_chunks_mut::<3>().0.iter_mut().enumerate()
            {
                for word in 0..3 {
                    texel[word] = planes[word].0[at].to_le_bytes();
                }
            }
        }
        4 => whole_words!(4),
        8 => whole_words!(8),
        _ => whole_words!(16),
    }
}

/// The hardware's own prefetcher stops at the end of each page.
#[inline(always)]
pub(super) fn prefetch_beyond(level: Level, bytes: &[u8]) {
    prefetch_at(level, bytes, 2048);
}

/// Asks for as many bytes from `distance` further on, which need not exist.
#[inline(always)]
#[allow(unused_variables, reason = "only x86 has a prefetch on stable Rust")]
pub(super) fn prefetch_at(level: Level, bytes: &[u8], distance: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn prefetch(sse2: Sse2, address: *const u8) {
                _mm_prefetch::<_MM_HINT_T0>(address.cast());
            }
        );
        if let Some(sse2) = level.as_sse2() {
            for line in 0..bytes.len().div_ceil(64) {
                prefetch(sse2, bytes.as_ptr().wrapping_add(distance).wrapping_add(line * 64));
            }
        }
    }
}
