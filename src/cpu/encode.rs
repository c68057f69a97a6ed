//! Channels to codes, a vector at a time. The integer methods are the WGSL library's, where their comments are.

use fearless_simd::{Simd, prelude::*};

use super::{
    curve::Tables,
    kinds::{Kinds, can_be},
    plane::{Floats, Ints, Words},
};
use crate::{Field, Kind, Rounding};

const INFINITY: u32 = 0x7f80_0000;
const SIGN: u32 = 0x8000_0000;

/// Adding this leaves a small number's nearest integer in the low bits, in two's complement.
const ROUNDER: f32 = 12_582_912.0;

/// How to quantise a vector.
#[derive(Clone, Copy)]
pub(super) struct Encoding<S: Simd> {
    pub rounding: Rounding,
    /// Each lane's bias, in 128ths of a code.
    pub dither: Option<Words<S>>,
    /// The values are known to lie within 0 and this, which saves clamping them.
    pub at_most: Option<f32>,
}

impl<S: Simd> Encoding<S> {
    /// NaN becomes `low`, which is not above 0.
    #[inline(always)]
    pub fn clamp(self, simd: S, x: Words<S>, low: f32, high: f32) -> Words<S> {
        let bits: Words<S> = x;
        let x: Floats<S> = x.bitcast();
        let floor = Floats::<S>::splat(simd, low);
        match self.at_most {
            Some(bound) if bound <= high => x,
            Some(_) => x.min(high),
            None if cfg!(target_arch = "x86_64") => x.simd_gt(low).select(x, floor).min(high),
            // For ARM the compiler turns that comparison into `fmaxnm`, which lets a signalling NaN through.
            None => (bits & !SIGN).simd_gt(INFINITY).select(floor, x).max(low).min(high),
        }
        .bitcast()
    }
}

/// The code of `x` in a field, not yet shifted into place.
#[inline(always)]
pub(super) fn encode<S: Simd, K: Kinds>(
    simd: S,
    field: Field,
    x: Words<S>,
    how: Encoding<S>,
    tables: Tables,
) -> Words<S> {
    let max = field.max_code();
    let bits = field.bits;
    match (field.kind, how.dither) {
        _ if bits == 32 => x,
        // One fused rounding is exact. The only tie is at ½, where the even code is the upper one from two bits on.
        (Kind::Unorm, None) if const { can_be::<K>(Kind::Unorm) } && bits > 1 => {
            round::<S>(how.clamp(simd, x, 0.0, 1.0), max) & max
        }
        (Kind::Unorm, _) if const { can_be::<K>(Kind::Unorm) } => {
            unorm(simd, how.clamp(simd, x, 0.0, 1.0), bits, how.dither.unwrap_or(Words::<S>::splat(simd, 64)))
        }
        (Kind::Snorm, None) if const { can_be::<K>(Kind::Snorm) } => {
            round::<S>(how.clamp(simd, x & !SIGN, 0.0, 1.0) | (x & SIGN), max / 2) & max
        }
        (Kind::Snorm, Some(bias)) if const { can_be::<K>(Kind::Snorm) } => {
            let magnitude = unorm(simd, how.clamp(simd, x & !SIGN, 0.0, 1.0), bits - 1, bias);
            x.simd_ge(SIGN).select(!magnitude + 1, magnitude) & max
        }
        (Kind::XrBias, None) if const { can_be::<K>(Kind::XrBias) } => {
            let code = (round::<S>(how.clamp(simd, x, -384.0 / 510.0, 639.0 / 510.0), 510) + 384) & max;
            // The two ties whose even code is the lower one.
            (x.simd_eq(0.75f32.to_bits()) | x.simd_eq((-0.25f32).to_bits())).select(code + 1, code)
        }
        (Kind::XrBias, Some(bias)) if const { can_be::<K>(Kind::XrBias) } => xr_bias(simd, x, bias),
        (Kind::Srgb, _) if const { can_be::<K>(Kind::Srgb) } => {
            tables.encode(simd, how.clamp(simd, x, 0.0, 1.0), bits, how.dither)
        }
        (Kind::Uint, _) if const { can_be::<K>(Kind::Uint) } => x.min(max),
        (Kind::Sint, _) if const { can_be::<K>(Kind::Sint) } => {
            x.bitcast::<Ints<S>>().min((max / 2) as i32).max(!(max / 2) as i32).bitcast::<Words<S>>() & max
        }
        (Kind::Float | Kind::SharedExp, _) if const { can_be::<K>(Kind::Float) } => small_float(simd, x, bits, how),
        _ => unreachable!("the field is not of the loop's layout"),
    }
}

#[inline(always)]
fn round<S: Simd>(x: Words<S>, scale: u32) -> Words<S> {
    x.bitcast::<Floats<S>>().mul_add_precise(scale as f32, ROUNDER).bitcast()
}

/// The floor of a positive x times a power of two, whose product is exact.
#[inline(always)]
fn scaled_floor<S: Simd>(x: Words<S>, scale: Floats<S>) -> Words<S> {
    Ints::<S>::truncate_from(x.bitcast::<Floats<S>>() * scale).bitcast()
}

#[inline(always)]
fn significand<S: Simd>(x: Words<S>) -> Words<S> {
    (x & 0x7f_ffff) | 0x80_0000
}

/// `value >> (base − exponent)`, for any such count.
#[inline(always)]
fn shift_down<S: Simd>(simd: S, value: Words<S>, base: u32, exponent: Words<S>) -> Words<S> {
    let count = Words::<S>::splat(simd, base) - exponent;
    count.simd_lt(32).select(value >> (count & 31), Words::<S>::splat(simd, 0))
}

/// `x` is within 0..1.
#[inline(always)]
fn unorm<S: Simd>(simd: S, x: Words<S>, bits: u32, bias: Words<S>) -> Words<S> {
    let m: Words<S> = significand::<S>(x);
    let max: u32 = (1 << bits) - 1;
    let product = (m >> 8) * max + (((m & 255) * max) >> 8);
    (shift_down(simd, product, 135, x >> 23) + bias) >> 7
}

#[inline(always)]
fn xr_bias<S: Simd>(simd: S, x: Words<S>, bias: Words<S>) -> Words<S> {
    let magnitude = x & !SIGN;
    let negative = x >> 31;
    let scaled = shift_down(simd, significand::<S>(x) * 255 - negative, 142, magnitude.min(0x4000_0000) >> 23);
    // For a negative number, minus the ceiling is the complement of what was shifted.
    let code = (x.simd_ge(SIGN).select(!scaled, scaled) + bias + 384 * 128).bitcast::<Ints<S>>() >> 7;
    magnitude.simd_gt(INFINITY).select(Words::<S>::splat(simd, 0), code.max(0).min(1023).bitcast())
}

#[inline(always)]
fn small_float<S: Simd>(simd: S, x: Words<S>, bits: u32, how: Encoding<S>) -> Words<S> {
    const SMALLEST_NORMAL: u32 = 113 << 23;
    let Encoding { rounding, dither, at_most } = how;
    let width = (bits - 5).min(10);
    let magnitude: Words<S> = match at_most {
        Some(_) => x,
        None if bits == 16 => x & !SIGN,
        None => x.bitcast::<Ints<S>>().max(0).bitcast(),
    };
    let rounded: Words<S> = if dither.is_none() && rounding == Rounding::Zero {
        let denormal =
            scaled_floor::<S>(magnitude.min(SMALLEST_NORMAL), Floats::<S>::splat(simd, (1 << (14 + width)) as f32));
        // Of the two readings, the right one is the larger.
        ((magnitude - (112 << 23)).bitcast::<Ints<S>>() >> (23 - width)).max(denormal.bitcast::<Ints<S>>()).bitcast()
    } else {
        let exponent = (magnitude >> 23).max(1).min(113);
        let value = magnitude - ((exponent - 1) << 23);
        let count = (Words::<S>::splat(simd, 136 - width) - exponent).min(31);
        match dither {
            Some(bias) => ((value >> (count - 7)) + bias) >> 7,
            None => (value + (Words::<S>::splat(simd, 1) << (count - 1)) - 1 + ((value >> count) & 1)) >> count,
        }
    };
    if at_most.is_some_and(|bound| bound < 65536.0) && dither.is_none() && rounding == Rounding::Zero {
        return rounded;
    }
    let mut code = rounded.min((31 << width) - 1);
    if (x & !SIGN).simd_ge(INFINITY).any_true() {
        code = magnitude.simd_eq(INFINITY).select(Words::<S>::splat(simd, 31 << width), code);
        code = (x & !SIGN).simd_gt(INFINITY).select(Words::<S>::splat(simd, 63 << (width - 1)), code);
    }
    if bits == 16 { code | ((x >> 16) & 0x8000) } else { code }
}

/// A whole R9G9B9E5 texel.
#[inline(always)]
pub(super) fn encode_shared_exp<S: Simd>(simd: S, [r, g, b]: [Words<S>; 3], how: Encoding<S>) -> Words<S> {
    let rgb = [how.clamp(simd, r, 0.0, 65408.0), how.clamp(simd, g, 0.0, 65408.0), how.clamp(simd, b, 0.0, 65408.0)];
    let exponent = ((rgb[0].max(rgb[1]).max(rgb[2]) + 0x4000) >> 23).max(111) - 111;
    let to_128ths: Floats<S> = ((Words::<S>::splat(simd, 127 + 31) - exponent) << 23).bitcast();
    let mut texel = exponent << 27;
    for (x, shift) in rgb.into_iter().zip([0u32, 9, 18]) {
        let steps = scaled_floor::<S>(x, to_128ths);
        texel |= match how.dither {
            Some(bias) => ((steps + bias) >> 7).min(511),
            None => (steps + 64) >> 7,
        } << shift;
    }
    texel
}
