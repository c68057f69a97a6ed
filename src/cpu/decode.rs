//! Words to channels, a vector at a time: float bits, or extended integers.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    curve::Tables,
    kinds::{AnyKind, Kinds, can_be},
    plane::{self, BLOCK, Floats, Ints, Plane, Planes, Words, each_vector},
};
use crate::{Field, Kind, format::Layout, op::Domain};

/// A block of texels into their channels, by way of their words unless each field is a whole one.
#[inline(always)]
pub(super) fn decode_block<S: Simd>(
    simd: S,
    layout: &Layout,
    bytes: &[u8],
    [words, lanes]: [&mut Planes; 2],
    tables: Tables,
) {
    plane::load(simd, layout.bytes, bytes, if layout.is_wide() { lanes } else { words });
    for (channel, lane) in lanes.iter_mut().enumerate() {
        match layout.fields[channel] {
            Some(Field { bits: 32, .. }) => {}
            Some(field) => {
                let words = &words[field.word() % 4];
                each_vector!(at => lane.set::<S>(at, decode::<S, AnyKind>(simd, field, words.words(simd, at), tables)));
            }
            None => *lane = Plane([if channel == 3 { Domain::of(layout.kind).one() } else { 0 }; BLOCK]),
        }
    }
}

/// The same as a call of its own.
#[inline(never)]
pub(super) fn unpack_block(level: Level, layout: &Layout, bytes: &[u8]) -> Planes {
    let [mut words, mut lanes] = [[Plane::ZERO; 4]; 2];
    dispatch!(level, simd => decode_block(simd, layout, bytes, [&mut words, &mut lanes], Tables::get()));
    lanes
}

#[inline(always)]
fn to_float<S: Simd>(small: Words<S>) -> Floats<S> {
    Floats::<S>::float_from(small.bitcast::<Ints<S>>())
}

/// The float nearest to a quotient of integers below 2¹⁶, without dividing: the reciprocal is taken to 48 bits, and no
/// such quotient comes that close to a tie.
#[inline(always)]
fn divide<S: Simd>(dividend: Floats<S>, divisor: u32) -> Floats<S> {
    let reciprocal = 1.0 / f64::from(divisor);
    let high = reciprocal as f32;
    let low = (reciprocal - f64::from(reciprocal as f32)) as f32;
    dividend.mul_add_precise(high, dividend * low)
}

/// The channel that `field` holds in `word`.
#[inline(always)]
pub(super) fn decode<S: Simd, K: Kinds>(simd: S, field: Field, word: Words<S>, tables: Tables) -> Words<S> {
    let shift = field.shift();
    let max = field.max_code();
    let code = (word >> shift) & max;
    let signed = (word << (32 - shift - field.bits)).bitcast::<Ints<S>>() >> (32 - field.bits);
    match field.kind {
        Kind::Unorm if const { can_be::<K>(Kind::Unorm) } => divide::<S>(to_float::<S>(code), max).bitcast(),
        Kind::Snorm if const { can_be::<K>(Kind::Snorm) } => {
            divide::<S>(Floats::<S>::float_from(signed), max / 2).max(-1.0).bitcast()
        }
        Kind::XrBias if const { can_be::<K>(Kind::XrBias) } => divide::<S>(to_float::<S>(code - 384), 510).bitcast(),
        Kind::Srgb if const { can_be::<K>(Kind::Srgb) } => tables.decode(simd, code, field.bits),
        Kind::Uint => code,
        Kind::Sint => signed.bitcast(),
        Kind::Float if field.bits == 32 => word,
        Kind::Float if const { can_be::<K>(Kind::Float) } => small_float::<S>(code, field.bits),
        Kind::SharedExp if const { can_be::<K>(Kind::SharedExp) } => {
            (to_float::<S>(code) * (((word >> 27) + (127 - 24)) << 23).bitcast::<Floats<S>>()).bitcast()
        }
        _ => unreachable!("the field is not of the loop's layout"),
    }
}

/// No step sees an f32 denormal, which would be slow, or flushed where an engine has set the CPU to.
#[inline(always)]
fn small_float<S: Simd>(code: Words<S>, bits: u32) -> Words<S> {
    let aligned = (code & 0x7fff) << (23 - (bits - 5).min(10));
    let normal = aligned + (112 << 23);
    // Of the two readings, the right one is the smaller.
    let denormal = (aligned + (113 << 23)).bitcast::<Floats<S>>() - f32::from_bits(113 << 23);
    let finite = normal.min(denormal.bitcast::<Words<S>>());
    aligned.simd_ge(31 << 23).select(aligned | 0x7f80_0000, finite) | ((code & 0x8000) << 16)
}
