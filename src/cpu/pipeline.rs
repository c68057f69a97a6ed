//! The general way from source to target: load, decode, operate, encode and store, a block at a time.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    curve::Tables,
    decode::decode_block,
    encode::{Encoding, encode, encode_shared_exp},
    kinds::AnyKind,
    ops, paint,
    plane::{self, BLOCK, Plane, Planes, each_vector},
};
use crate::{Field, Kind, op::Domain, plan::Program};

pub(super) struct Pipeline {
    pub program: Program,
    tables: Tables,
    /// For each instruction.
    stamps: Vec<Vec<f32>>,
}

/// A run of texels in one row. Without a source, the target is edited in place.
pub(super) struct Run<'a> {
    pub source: Option<&'a [u8]>,
    pub target: &'a mut [u8],
    /// The column and row of the first texel.
    pub start: [u32; 2],
}

struct Workspace {
    source_words: Planes,
    before: Planes,
    lanes: Planes,
    target_words: Planes,
    bias: Plane,
}

impl Pipeline {
    pub fn new(level: Level, program: Program) -> Self {
        let stamps = program.instructions.iter().map(|instruction| paint::stamp(level, instruction)).collect();
        Self { program, tables: Tables::get(), stamps }
    }

    pub fn run(&self, level: Level, run: Run<'_>) {
        self.run_from(level, None, run);
    }

    /// `values`, if given, has four lanes a texel that take the place of the source's.
    pub fn run_from(&self, level: Level, values: Option<&[u8]>, Run { source, target, start }: Run<'_>) {
        let from = self.program.conversion.source.bytes;
        let to = self.program.conversion.target.bytes;
        let whole = target.len() / to / BLOCK * BLOCK;
        let (body, tail) = target.split_at_mut(whole * to);
        if !body.is_empty() {
            self.dispatch(level, values, Run { source, target: body, start });
        }
        if !tail.is_empty() {
            let padded = |rest: &[u8]| {
                let mut block = [0; BLOCK * 16];
                block[..rest.len()].copy_from_slice(rest);
                block
            };
            let source = padded(source.map_or(tail, |source| &source[whole * from..]));
            let mut result = [0; BLOCK * 16];
            let values = values.map(|values| padded(&values[whole * 16..]));
            let start = [start[0] + whole as u32, start[1]];
            let run = Run { source: Some(&source), target: &mut result[..BLOCK * to], start };
            self.dispatch(level, values.as_ref().map(|values| &values[..]), run);
            tail.copy_from_slice(&result[..tail.len()]);
        }
    }

    #[inline(never)]
    fn dispatch(&self, level: Level, values: Option<&[u8]>, run: Run<'_>) {
        dispatch!(level, simd => self.blocks(simd, values, run));
    }

    #[inline(always)]
    fn blocks<S: Simd>(&self, simd: S, values: Option<&[u8]>, Run { source, target, start }: Run<'_>) {
        let conversion = &self.program.conversion;
        let from = conversion.source.bytes;
        let to = conversion.target.bytes;
        let zero = [Plane::ZERO; 4];
        let bias = if conversion.dither { dither_bias(start) } else { Plane::ZERO };
        let mut space = Workspace { source_words: zero, before: zero, lanes: zero, target_words: zero, bias };
        let wide_target = conversion.target.is_wide();
        let source_domain = Domain::of(conversion.source.kind);
        let target_domain = Domain::of(conversion.target.kind);

        for (index, block) in target.chunks_exact_mut(BLOCK * to).enumerate() {
            let bytes = match source {
                Some(source) => &source[index * BLOCK * from..],
                None => block,
            };
            decode_block(simd, &conversion.source, bytes, [&mut space.source_words, &mut space.lanes], self.tables);
            if source_domain != conversion.domain {
                ops::change_domain(source_domain, conversion.domain, &mut space.lanes);
            }
            if conversion.keeps_bits() {
                space.before = space.lanes;
            }
            if let Some(values) = values {
                plane::load(simd, 16, &values[index * BLOCK * 16..], &mut space.lanes);
            }
            let first = [start[0] + (index * BLOCK) as u32, start[1]];
            for (instruction, stamp) in self.program.instructions.iter().zip(&self.stamps) {
                ops::apply(simd.level(), instruction, conversion.domain, stamp, first, &mut space.lanes);
            }
            if conversion.domain != target_domain {
                ops::change_domain(conversion.domain, target_domain, &mut space.lanes);
            }
            let direct = wide_target && !conversion.keeps_bits();
            if !direct {
                self.encode(simd, &mut space);
            }
            if conversion.same_format {
                self.keep_bits(simd, &mut space);
            }
            plane::store(simd, to, if direct { &space.lanes } else { &space.target_words }, block);
        }
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, space: &mut Workspace) {
        let conversion = &self.program.conversion;
        let Workspace { lanes, target_words, bias, .. } = space;
        macro_rules! how {
            ($dither:expr, $at:ident) => {
                Encoding {
                    rounding: conversion.rounding,
                    dither: $dither.then_some(bias.words(simd, $at)),
                    at_most: None,
                }
            };
        }
        if conversion.target.kind == Kind::SharedExp {
            each_vector!(at => {
                let rgb = [lanes[0].words(simd, at), lanes[1].words(simd, at), lanes[2].words(simd, at)];
                target_words[0].set::<S>(at, encode_shared_exp(simd, rgb, how!(conversion.dither, at)));
            });
            return;
        }
        target_words[..conversion.target.words()].fill(Plane::ZERO);
        for (channel, lane) in lanes.iter().enumerate() {
            let Some(field) = conversion.target.fields[channel] else { continue };
            let words = &mut target_words[field.word() % 4];
            each_vector!(at => {
                let how = how!(conversion.dither && channel < 3, at);
                let code = encode::<S, AnyKind>(simd, field, lane.words(simd, at), how, self.tables);
                words.set::<S>(at, words.words(simd, at) | (code << field.shift()));
            });
        }
    }

    /// Puts back the X field, and the codes of unchanged channels that a round trip would alter.
    #[inline(always)]
    fn keep_bits<S: Simd>(&self, simd: S, space: &mut Workspace) {
        let Workspace { source_words, before, lanes, target_words, .. } = space;
        let target = &self.program.conversion.target;
        macro_rules! unchanged {
            ($channel:expr, $at:ident) => {{
                let old = before[$channel].floats(simd, $at);
                let new = lanes[$channel].floats(simd, $at);
                old.simd_eq(new) | (old.is_nan() & new.is_nan())
            }};
        }
        if target.padding != 0 {
            each_vector!(at => {
                let padding = source_words[0].words(simd, at) & target.padding;
                target_words[0].set::<S>(at, target_words[0].words(simd, at) | padding);
            });
        }
        if target.kind == Kind::SharedExp {
            each_vector!(at => {
                let same = unchanged!(0, at) & unchanged!(1, at) & unchanged!(2, at);
                target_words[0].set::<S>(at, same.select(source_words[0].words(simd, at), target_words[0].words(simd, at)));
            });
        }
        for channel in 0..4 {
            let Some(field @ Field { kind: Kind::Snorm | Kind::Float, .. }) = target.fields[channel] else {
                continue;
            };
            let old = if field.bits == 32 { &before[channel] } else { &source_words[field.word()] };
            let new = &mut target_words[field.word()];
            let mask = field.max_code() << field.shift();
            each_vector!(at => {
                let packed = new.words(simd, at);
                let restored = (packed & !mask) | (old.words(simd, at) & mask);
                new.set::<S>(at, if self.program.written[channel] { unchanged!(channel, at).select(restored, packed) } else { restored });
            });
        }
    }
}

/// A row of the 8×8 Bayer matrix, as odd numbers below 128, repeated from column `x`.
fn dither_bias([x, y]: [u32; 2]) -> Plane {
    let spread = |bits: u32| (bits & 1) << 4 | (bits & 2) << 1 | (bits & 4) >> 2;
    Plane(std::array::from_fn(|at| spread((x % 8 + at as u32) ^ y) << 2 | spread(y) << 1 | 1))
}
