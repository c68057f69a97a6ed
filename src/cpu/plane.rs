//! A block of texels with each channel, or each word, in an array of its own.
//!
//! Everything that handles vectors is `inline(always)` and takes no closure, so that it is compiled with the
//! instruction set of the dispatched function that calls it.

use fearless_simd::{Simd, prelude::*};

/// The texels in a block. Small enough that loading the next overlaps with work on this one.
pub(super) const BLOCK: usize = 64;

pub(super) type Words<S> = <S as Simd>::u32s;
pub(super) type Ints<S> = <S as Simd>::i32s;
pub(super) type Floats<S> = <S as Simd>::f32s;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Plane(pub [u32; BLOCK]);

pub(super) type Planes = [Plane; 4];

/// Runs the body for the start `at` of each vector in a block.
macro_rules! each_vector {
    ($at:ident => $body:expr) => {
        for index in 0..$crate::cpu::plane::BLOCK / S::u32s::LEN {
            let $at: usize = index * S::u32s::LEN;
            $body;
        }
    };
}
pub(super) use each_vector;

impl Plane {
    pub const ZERO: Self = Self([0; BLOCK]);
    /// The bias that rounds to nearest.
    pub const HALF: Self = Self([64; BLOCK]);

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

    #[inline(always)]
    pub fn set_floats<S: Simd>(&mut self, at: usize, floats: Floats<S>) {
        self.set::<S>(at, floats.bitcast());
    }
}

#[inline(always)]
pub(super) fn read<S: Simd>(simd: S, bytes: &[u8], word: usize) -> Words<S> {
    S::u8s::from_slice(simd, &bytes[word * 4..][..S::u8s::LEN]).bitcast()
}

#[inline(always)]
pub(super) fn write<S: Simd>(words: Words<S>, bytes: &mut [u8], word: usize) {
    words.bitcast::<S::u8s>().store_slice(&mut bytes[word * 4..][..S::u8s::LEN]);
}

/// Splits a block of texels of `size` bytes into their words.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, size: usize, bytes: &[u8], planes: &mut Planes) {
    let lanes: usize = S::u32s::LEN;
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
        4 => {
            let bytes: &[u8] = &bytes[..BLOCK * 4];
            each_vector!(at => planes[0].set::<S>(at, read(simd, bytes, at)));
        }
        8 => {
            let bytes: &[u8] = &bytes[..BLOCK * 8];
            each_vector!(at => {
                let (low, high): (Words<S>, Words<S>) = read(simd, bytes, at * 2).deinterleave(read(simd, bytes, at * 2 + lanes));
                planes[0].set::<S>(at, low);
                planes[1].set::<S>(at, high);
            });
        }
        12 => {
            for (at, texel) in bytes[..BLOCK * 12].as_chunks::<4>().0.as_chunks::<3>().0.iter().enumerate() {
                for word in 0..3 {
                    planes[word].0[at] = u32::from_le_bytes(texel[word]);
                }
            }
        }
        _ => {
            let bytes: &[u8] = &bytes[..BLOCK * 16];
            each_vector!(at => {
                let (rb0, ga0): (Words<S>, Words<S>) = read(simd, bytes, at * 4).deinterleave(read(simd, bytes, at * 4 + lanes));
                let (rb1, ga1): (Words<S>, Words<S>) =
                    read(simd, bytes, at * 4 + 2 * lanes).deinterleave(read(simd, bytes, at * 4 + 3 * lanes));
                let (r, b): (Words<S>, Words<S>) = rb0.deinterleave(rb1);
                let (g, a): (Words<S>, Words<S>) = ga0.deinterleave(ga1);
                planes[0].set::<S>(at, r);
                planes[1].set::<S>(at, g);
                planes[2].set::<S>(at, b);
                planes[3].set::<S>(at, a);
            });
        }
    }
}

/// The reverse of [`load`].
#[inline(always)]
pub(super) fn store<S: Simd>(simd: S, size: usize, planes: &Planes, bytes: &mut [u8]) {
    let lanes: usize = S::u32s::LEN;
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
        4 => {
            let bytes: &mut [u8] = &mut bytes[..BLOCK * 4];
            each_vector!(at => write::<S>(planes[0].words(simd, at), bytes, at));
        }
        8 => {
            let bytes: &mut [u8] = &mut bytes[..BLOCK * 8];
            each_vector!(at => {
                let (first, second): (Words<S>, Words<S>) = planes[0].words(simd, at).interleave(planes[1].words(simd, at));
                write::<S>(first, bytes, at * 2);
                write::<S>(second, bytes, at * 2 + lanes);
            });
        }
        12 => {
            for (at, texel) in bytes[..BLOCK * 12].as_chunks_mut::<4>().0.as_chunks_mut::<3>().0.iter_mut().enumerate()
            {
                for word in 0..3 {
                    texel[word] = planes[word].0[at].to_le_bytes();
                }
            }
        }
        _ => {
            let bytes: &mut [u8] = &mut bytes[..BLOCK * 16];
            each_vector!(at => {
                let (rb0, rb1): (Words<S>, Words<S>) = planes[0].words(simd, at).interleave(planes[2].words(simd, at));
                let (ga0, ga1): (Words<S>, Words<S>) = planes[1].words(simd, at).interleave(planes[3].words(simd, at));
                let (first, second): (Words<S>, Words<S>) = rb0.interleave(ga0);
                let (third, fourth): (Words<S>, Words<S>) = rb1.interleave(ga1);
                write::<S>(first, bytes, at * 4);
                write::<S>(second, bytes, at * 4 + lanes);
                write::<S>(third, bytes, at * 4 + 2 * lanes);
                write::<S>(fourth, bytes, at * 4 + 3 * lanes);
            });
        }
    }
}
