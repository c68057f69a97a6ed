//! Words to channels: float bits, or extended integers.

use fearless_simd::{Simd, prelude::*};

use super::plane::{BLOCK, Floats, Ints, Plane, Planes, Words, each_vector};
use crate::{Field, Kind, format::Layout, op::Domain, srgb_tables};

/// A format whose fields are all whole words is loaded straight into `lanes`, and only needs its absent channels.
#[inline(always)]
pub(super) fn decode<S: Simd>(simd: S, layout: &Layout, words: &Planes, lanes: &mut Planes) {
    for (channel, lane) in lanes.iter_mut().enumerate() {
        match layout.fields[channel] {
            Some(Field { bits: 32, .. }) => {}
            Some(field) => decode_field(simd, field, &words[field.word() % 4], lane),
            None => *lane = Plane([if channel == 3 { Domain::of(layout.kind).one() } else { 0 }; BLOCK]),
        }
    }
}

#[inline(always)]
fn to_float<S: Simd>(small: Words<S>) -> Floats<S> {
    Floats::<S>::float_from(small.bitcast::<Ints<S>>())
}

/// IEEE division is correctly rounded, so it gives the nearest float that the rules ask for.
#[inline(always)]
fn decode_field<S: Simd>(simd: S, field: Field, words: &Plane, lane: &mut Plane) {
    let (shift, max): (u32, u32) = (field.shift(), field.max_code());
    macro_rules! code {
        ($at:ident) => {
            (words.words(simd, $at) >> shift) & max
        };
    }
    macro_rules! signed {
        ($at:ident) => {
            (words.words(simd, $at) << (32 - shift - field.bits)).bitcast::<Ints<S>>() >> (32 - field.bits)
        };
    }
    match field.kind {
        Kind::Unorm => each_vector!(at => lane.set_floats::<S>(at, to_float::<S>(code!(at)) / max as f32)),
        Kind::Snorm => {
            each_vector!(at => lane.set_floats::<S>(at, (Floats::<S>::float_from(signed!(at)) / (max / 2) as f32).max(-1.0)))
        }
        Kind::XrBias => each_vector!(at => lane.set_floats::<S>(at, (to_float::<S>(code!(at)) - 384.0) / 510.0)),
        Kind::Uint => each_vector!(at => lane.set::<S>(at, code!(at))),
        Kind::Sint => each_vector!(at => lane.set::<S>(at, (signed!(at)).bitcast())),
        Kind::Float => each_vector!(at => lane.set::<S>(at, small_float::<S>(code!(at), field.bits))),
        Kind::SharedExp => each_vector!(at => {
            let scale: Words<S> = ((words.words(simd, at) >> 27) + (127 - 24)) << 23;
            lane.set_floats::<S>(at, to_float::<S>(code!(at)) * scale.bitcast::<Floats<S>>());
        }),
        Kind::Srgb => {
            let values: &[u32] = &srgb_tables::curve(field.bits).values[..=max as usize];
            for (value, word) in lane.0.iter_mut().zip(&words.0) {
                *value = values[((word >> shift) & max) as usize];
            }
        }
    }
}

#[inline(always)]
fn small_float<S: Simd>(code: Words<S>, bits: u32) -> Words<S> {
    let width: u32 = (bits - 5).min(10);
    let magnitude: Words<S> = code & 0x7fff;
    let normal: Words<S> = (magnitude << (23 - width)) + (112 << 23);
    let normal: Words<S> = magnitude.simd_ge(31 << width).select(normal + (112 << 23), normal);
    let denormal: Floats<S> = to_float::<S>(magnitude) * f32::from_bits((113 - width) << 23);
    magnitude.simd_lt(1 << width).select(denormal.bitcast(), normal) | ((code ^ magnitude) << 16)
}
