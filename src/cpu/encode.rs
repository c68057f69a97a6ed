//! Channels to words. The integer methods are those of the WGSL library, where their comments are.

use fearless_simd::{Simd, prelude::*};

use super::plane::{Floats, Ints, Plane, Planes, Words, each_vector};
use crate::{Field, Kind, Rounding, srgb_tables};

const ONE: u32 = 0x3f80_0000;
const INFINITY: u32 = 0x7f80_0000;
const SIGN: u32 = 0x8000_0000;

/// Adding this leaves a small number's nearest integer in the low bits, in two's complement.
const ROUNDER: f32 = 12_582_912.0;

/// Adds the channel's codes to `words`. `dither` holds each texel's bias, in 128ths of a code.
#[inline(always)]
pub(super) fn encode_field<S: Simd>(
    simd: S,
    field: Field,
    rounding: Rounding,
    dither: Option<&Plane>,
    lane: &Plane,
    words: &mut Plane,
) {
    let (shift, max, bits): (u32, u32, u32) = (field.shift(), field.max_code(), field.bits);
    let bias: &Plane = dither.unwrap_or(&Plane::HALF);
    macro_rules! codes {
        ($at:ident => $code:expr) => {
            each_vector!($at => {
                let code: Words<S> = $code;
                words.set::<S>($at, words.words(simd, $at) | (code << shift));
            })
        };
    }
    match field.kind {
        _ if bits == 32 => *words = *lane,
        // One fused rounding is exact. The only tie is x = ½, where the even code is the upper one from two bits on.
        Kind::Unorm if dither.is_none() && bits > 1 => codes!(at => {
            let clamped: Floats<S> = clamp_positive(simd, lane.words(simd, at), ONE).bitcast();
            clamped.mul_add_precise(max as f32, ROUNDER).bitcast::<Words<S>>() & max
        }),
        Kind::Snorm if dither.is_none() => codes!(at => {
            let x: Words<S> = lane.words(simd, at);
            let clamped: Floats<S> = (clamp_positive(simd, x & !SIGN, ONE) | (x & SIGN)).bitcast();
            clamped.mul_add_precise((max / 2) as f32, ROUNDER).bitcast::<Words<S>>() & max
        }),
        Kind::Unorm => codes!(at => unorm(simd, lane.words(simd, at), bits, bias.words(simd, at))),
        Kind::Snorm => codes!(at => {
            let x: Words<S> = lane.words(simd, at);
            let magnitude: Words<S> = unorm(simd, x & !SIGN, bits - 1, bias.words(simd, at));
            x.simd_ge(SIGN).select(!magnitude + 1, magnitude) & max
        }),
        Kind::XrBias => codes!(at => xr_bias(simd, lane.words(simd, at), bias.words(simd, at))),
        Kind::Uint => codes!(at => lane.words(simd, at).min(max)),
        Kind::Sint => codes!(at => {
            let largest: i32 = (max / 2) as i32;
            lane.words(simd, at).bitcast::<Ints<S>>().min(largest).max(-1 - largest).bitcast::<Words<S>>() & max
        }),
        Kind::Float if dither.is_none() && rounding == Rounding::Zero => codes!(at => {
            let x: Words<S> = lane.words(simd, at);
            let (value, count): (Words<S>, Words<S>) = float_align(simd, x, bits);
            float_finish(simd, x, value >> count, bits)
        }),
        Kind::Float | Kind::SharedExp => codes!(at => {
            let x: Words<S> = lane.words(simd, at);
            let (value, count): (Words<S>, Words<S>) = float_align(simd, x, bits);
            let rounded: Words<S> = match dither {
                Some(bias) => ((value >> (count - 7)) + bias.words(simd, at)) >> 7,
                None => (value + (Words::<S>::splat(simd, 1) << (count - 1)) - 1 + ((value >> count) & 1)) >> count,
            };
            float_finish(simd, x, rounded, bits)
        }),
        Kind::Srgb if dither.is_none() && bits == 8 => {
            let (buckets, first): (&[u32], u32) = (srgb_tables::buckets(), srgb_tables::FIRST_BUCKET);
            let mut clamped: Plane = Plane::ZERO;
            each_vector!(at => clamped.set::<S>(at, clamp_positive(simd, lane.words(simd, at), ONE).max(first << 16) - (first << 16)));
            for (word, x) in words.0.iter_mut().zip(&clamped.0) {
                *word |= ((buckets[(x >> 16) as usize] + (x & 0xffff)) >> 16) << shift;
            }
        }
        Kind::Srgb => search_curve(field, dither, lane, words),
    }
}

#[inline(always)]
fn clamp_positive<S: Simd>(simd: S, x: Words<S>, limit: u32) -> Words<S> {
    x.simd_gt(INFINITY).select(Words::<S>::splat(simd, 0), x.min(limit))
}

#[inline(always)]
fn significand<S: Simd>(x: Words<S>) -> Words<S> {
    (x & 0x7f_ffff) | 0x80_0000
}

/// `value >> (base − exponent)`, for any such count.
#[inline(always)]
fn shift_down<S: Simd>(simd: S, value: Words<S>, base: u32, exponent: Words<S>) -> Words<S> {
    let count: Words<S> = Words::<S>::splat(simd, base) - exponent;
    count.simd_lt(32).select(value >> (count & 31), Words::<S>::splat(simd, 0))
}

#[inline(always)]
fn unorm<S: Simd>(simd: S, x: Words<S>, bits: u32, bias: Words<S>) -> Words<S> {
    let x: Words<S> = clamp_positive(simd, x, ONE);
    let (m, max): (Words<S>, u32) = (significand::<S>(x), (1 << bits) - 1);
    let product: Words<S> = (m >> 8) * max + (((m & 255) * max) >> 8);
    (shift_down(simd, product, 135, x >> 23) + bias) >> 7
}

#[inline(always)]
fn xr_bias<S: Simd>(simd: S, x: Words<S>, bias: Words<S>) -> Words<S> {
    let (magnitude, negative): (Words<S>, Words<S>) = (x & !SIGN, x >> 31);
    let scaled: Words<S> =
        shift_down(simd, significand::<S>(x) * 255 - negative, 142, magnitude.min(0x4000_0000) >> 23);
    // For a negative number, minus the ceiling is the complement of what was shifted.
    let code: Ints<S> = (x.simd_ge(SIGN).select(!scaled, scaled) + bias + 384 * 128).bitcast::<Ints<S>>() >> 7;
    magnitude.simd_gt(INFINITY).select(Words::<S>::splat(simd, 0), code.max(0).min(1023).bitcast())
}

#[inline(always)]
fn float_align<S: Simd>(simd: S, x: Words<S>, bits: u32) -> (Words<S>, Words<S>) {
    let magnitude: Words<S> = x & !SIGN;
    let exponent: Words<S> = (magnitude >> 23).max(1).min(113);
    let count: Words<S> = Words::<S>::splat(simd, 136 - (bits - 5).min(10)) - exponent;
    (magnitude - ((exponent - 1) << 23), count.min(31))
}

#[inline(always)]
fn float_finish<S: Simd>(simd: S, x: Words<S>, rounded: Words<S>, bits: u32) -> Words<S> {
    let width: u32 = (bits - 5).min(10);
    let magnitude: Words<S> = x & !SIGN;
    let code: Words<S> =
        magnitude.simd_eq(INFINITY).select(Words::<S>::splat(simd, 31 << width), rounded.min((31 << width) - 1));
    let nan: Words<S> = Words::<S>::splat(simd, 63 << (width - 1));
    if bits == 16 {
        magnitude.simd_gt(INFINITY).select(nan, code) | ((x >> 16) & 0x8000)
    } else {
        magnitude.simd_gt(INFINITY).select(nan, x.simd_ge(SIGN).select(Words::<S>::splat(simd, 0), code))
    }
}

#[inline(always)]
pub(super) fn encode_shared_exp<S: Simd>(simd: S, dither: Option<&Plane>, lanes: &Planes, words: &mut Plane) {
    const LARGEST: u32 = 0x477f_8000;
    let bias: &Plane = dither.unwrap_or(&Plane::HALF);
    each_vector!(at => {
        let rgb: [Words<S>; 3] = [
            clamp_positive(simd, lanes[0].words(simd, at), LARGEST),
            clamp_positive(simd, lanes[1].words(simd, at), LARGEST),
            clamp_positive(simd, lanes[2].words(simd, at), LARGEST),
        ];
        let exponent: Words<S> = ((rgb[0].max(rgb[1]).max(rgb[2]) + 0x4000) >> 23).max(111) - 111;
        // A power of two, so the product is exact: the value in 128ths of a code.
        let scale: Floats<S> = ((Words::<S>::splat(simd, 127 + 31) - exponent) << 23).bitcast();
        let mut texel: Words<S> = exponent << 27;
        for (x, shift) in rgb.into_iter().zip([0u32, 9, 18]) {
            let steps: Words<S> = Ints::<S>::truncate_from(x.bitcast::<Floats<S>>() * scale).bitcast();
            texel |= ((steps + bias.words(simd, at)) >> 7).min(511) << shift;
        }
        words.set::<S>(at, texel);
    });
}

/// sRGB at other widths than 8, or with dither.
#[inline(never)]
fn search_curve(field: Field, dither: Option<&Plane>, lane: &Plane, words: &mut Plane) {
    let srgb_tables::Curve { values, thresholds } = srgb_tables::curve(field.bits);
    let steps = |bits: u32| (f32::from_bits(bits) * 16_777_216.0) as u32;
    for (at, (word, &x)) in words.0.iter_mut().zip(&lane.0).enumerate() {
        let x: u32 = if x > INFINITY { 0 } else { x.min(ONE) };
        let code: usize = match dither {
            None => thresholds.partition_point(|&threshold| threshold <= x),
            Some(bias) => {
                let below: usize = values[1..values.len() - 1].partition_point(|&value| value <= x);
                let (low, high): (u32, u32) = (steps(values[below]), steps(values[below + 1]));
                below + usize::from((steps(x) - low) * 128 >= (high - low) * (128 - bias.0[at]))
            }
        };
        *word |= (code as u32) << field.shift();
    }
}
