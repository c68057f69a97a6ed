//! The general way from source to target: load, decode, operate, encode and store, a block at a time.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    curve::Tables,
    decode::decode,
    encode::{Encoding, encode, encode_shared_exp},
    ops,
    plane::{self, BLOCK, Plane, Planes, each_vector},
};
use crate::{
    Field, Kind,
    op::{Domain, Plan},
};

pub(super) struct Pipeline<'a> {
    pub plan: &'a Plan<'a>,
    tables: Tables,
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

impl<'a> Pipeline<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self { plan, tables: Tables::get() }
    }

    pub fn run(&self, level: Level, Run { source, target, start }: Run<'_>) {
        let (from, to) = (self.plan.source.bytes, self.plan.target.bytes);
        let whole = target.len() / to / BLOCK * BLOCK;
        let (body, tail) = target.split_at_mut(whole * to);
        if !body.is_empty() {
            self.dispatch(level, Run { source, target: body, start });
        }
        if !tail.is_empty() {
            let (mut padded, mut result): ([u8; BLOCK * 16], [u8; BLOCK * 16]) = ([0; BLOCK * 16], [0; BLOCK * 16]);
            let rest: &[u8] = source.map_or(tail, |source| &source[whole * from..]);
            padded[..rest.len()].copy_from_slice(rest);
            // Blocks are a multiple of the dither pattern wide, so `start` still holds.
            self.dispatch(level, Run { source: Some(&padded), target: &mut result[..BLOCK * to], start });
            tail.copy_from_slice(&result[..tail.len()]);
        }
    }

    #[inline(never)]
    fn dispatch(&self, level: Level, run: Run<'_>) {
        dispatch!(level, simd => self.blocks(simd, run));
    }

    #[inline(always)]
    fn blocks<S: Simd>(&self, simd: S, Run { source, target, start }: Run<'_>) {
        let plan = self.plan;
        let (from, to) = (plan.source.bytes, plan.target.bytes);
        let zero = [Plane::ZERO; 4];
        let bias = if plan.dither { dither_bias(start) } else { Plane::ZERO };
        let mut space = Workspace { source_words: zero, before: zero, lanes: zero, target_words: zero, bias };
        let (wide_source, wide_target) = (plan.source.is_wide(), plan.target.is_wide());
        let (source_domain, target_domain) = (Domain::of(plan.source.kind), Domain::of(plan.target.kind));

        for (index, block) in target.chunks_exact_mut(BLOCK * to).enumerate() {
            let bytes = match source {
                Some(source) => &source[index * BLOCK * from..],
                None => block,
            };
            plane::load(simd, from, bytes, if wide_source { &mut space.lanes } else { &mut space.source_words });
            self.decode(simd, &mut space);
            if source_domain != plan.domain {
                ops::change_domain(source_domain, plan.domain, &mut space.lanes);
            }
            if plan.keeps_bits() {
                space.before = space.lanes;
            }
            for instruction in &plan.program {
                ops::apply(instruction, plan.domain, &mut space.lanes);
            }
            if plan.domain != target_domain {
                ops::change_domain(plan.domain, target_domain, &mut space.lanes);
            }
            let direct = wide_target && !plan.keeps_bits();
            if !direct {
                self.encode(simd, &mut space);
            }
            if plan.same_format {
                self.keep_bits(simd, &mut space);
            }
            plane::store(simd, to, if direct { &space.lanes } else { &space.target_words }, block);
        }
    }

    /// A format whose fields are whole words has been loaded straight into the lanes.
    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, space: &mut Workspace) {
        for (channel, lane) in space.lanes.iter_mut().enumerate() {
            match self.plan.source.fields[channel] {
                Some(Field { bits: 32, .. }) => {}
                Some(field) => {
                    let words = &space.source_words[field.word() % 4];
                    each_vector!(at => lane.set::<S>(at, decode(simd, field, words.words(simd, at), self.tables)));
                }
                None => *lane = Plane([if channel == 3 { Domain::of(self.plan.source.kind).one() } else { 0 }; BLOCK]),
            }
        }
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, space: &mut Workspace) {
        let (plan, Workspace { lanes, target_words, bias, .. }) = (self.plan, space);
        macro_rules! how {
            ($dither:expr, $at:ident) => {
                Encoding { rounding: plan.rounding, dither: $dither.then_some(bias.words(simd, $at)), at_most: None }
            };
        }
        if plan.target.kind == Kind::SharedExp {
            each_vector!(at => {
                let rgb = [lanes[0].words(simd, at), lanes[1].words(simd, at), lanes[2].words(simd, at)];
                target_words[0].set::<S>(at, encode_shared_exp(simd, rgb, how!(plan.dither, at)));
            });
            return;
        }
        target_words[..plan.target.words()].fill(Plane::ZERO);
        for (channel, lane) in lanes.iter().enumerate() {
            let Some(field) = plan.target.fields[channel] else { continue };
            let words = &mut target_words[field.word() % 4];
            each_vector!(at => {

                let code = encode(simd, field, lane.words(simd, at), how!(plan.dither && channel < 3, at), self.tables);
                words.set::<S>(at, words.words(simd, at) | (code << field.shift()));
            });
        }
    }

    /// Puts back the X field, and the codes of unchanged channels that a round trip would alter.
    #[inline(always)]
    fn keep_bits<S: Simd>(&self, simd: S, space: &mut Workspace) {
        let Workspace { source_words, before, lanes, target_words, .. } = space;
        let target = &self.plan.target;
        macro_rules! unchanged {
            ($channel:expr, $at:ident) => {{
                let (old, new) = (before[$channel].floats(simd, $at), lanes[$channel].floats(simd, $at));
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
            let (new, mask) = (&mut target_words[field.word()], field.max_code() << field.shift());
            each_vector!(at => {
                let packed = new.words(simd, at);
                let kept = (packed & !mask) | (old.words(simd, at) & mask);
                new.set::<S>(at, if self.plan.written[channel] { unchanged!(channel, at).select(kept, packed) } else { kept });
            });
        }
    }
}

/// A row of the 8×8 Bayer matrix, as odd numbers below 128, repeated from column `x`.
fn dither_bias([x, y]: [u32; 2]) -> Plane {
    let spread = |bits: u32| (bits & 1) << 4 | (bits & 2) << 1 | (bits & 4) >> 2;
    Plane(std::array::from_fn(|at| spread((x % 8 + at as u32) ^ y) << 2 | spread(y) << 1 | 1))
}
