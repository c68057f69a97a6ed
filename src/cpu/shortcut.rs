//! Plans that need no arithmetic for each texel. They give the pipeline's bits, because it fills their tables.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    pipeline::{Pipeline, Run},
    plane::{self, Words},
};
use crate::{Kind, op::Plan};

/// The widest field that is looked up. Four such tables fill a first-level cache.
const TABLE_BITS: u32 = 11;
const TABLE_SIZE: usize = 1 << TABLE_BITS;

pub(super) enum Shortcut {
    Copy,
    /// Each byte of a 4-byte texel is a source byte or a constant.
    Shuffle {
        sources: [u8; 4],
        moved: u32,
        constant: u32,
    },
    /// Each channel of a 4-byte texel depends on one source field.
    Tables(Box<Tables>),
}

pub(super) struct Tables {
    entries: [[u32; TABLE_SIZE]; 4],
    shifts: [u32; 4],
    masks: [u32; 4],
    padding: u32,
}

impl Shortcut {
    pub fn find(level: Level, pipeline: &Pipeline<'_>, texels: u64) -> Option<Self> {
        let plan: &Plan<'_> = pipeline.plan;
        let Plan { source, target, .. } = plan;
        if plan.steps.is_empty() && plan.same_format && plan.keeps_bits() {
            return Some(Self::Copy);
        }
        let shared: bool = source.kind == Kind::SharedExp || target.kind == Kind::SharedExp;
        if (source.bytes, target.bytes) != (4, 4) || plan.dither || shared {
            return None;
        }
        let through = |texels: &mut [u32]| {
            pipeline.run(level, Run { source: None, target: bytemuck::cast_slice_mut(texels), start: [0; 2] })
        };

        let bytewise: bool = source.present().chain(target.present()).all(|(_, field)| field.bits == 8);
        if bytewise && plan.steps.is_empty() && source.kind == target.kind {
            let (mut sources, mut moved, mut constant): ([u8; 4], u32, [u32; 1]) = ([0; 4], 0, [0]);
            for (from, to) in source.fields.into_iter().zip(target.fields).filter_map(|(from, to)| from.zip(to)) {
                sources[to.offset as usize / 8] = from.offset as u8 / 8;
                moved |= to.mask() as u32;
            }
            through(&mut constant);
            return Some(Self::Shuffle { sources, moved, constant: constant[0] });
        }

        // Vector arithmetic beats look-ups, unless it has look-ups or `pow` in it anyway.
        let slow: bool = source.kind == Kind::Srgb || target.kind == Kind::Srgb || pipeline.uses_pow();
        let small: bool = source.present().all(|(_, field)| field.bits <= TABLE_BITS);
        if !(slow && small && plan.is_per_channel() && texels >= 4 * TABLE_SIZE as u64) {
            return None;
        }
        let in_every_field =
            |code: u32| source.present().map(|(_, field)| (code & field.max_code()) << field.offset).sum::<u32>();
        let mut results: [u32; TABLE_SIZE] = std::array::from_fn(|code| in_every_field(code as u32));
        through(&mut results);
        Some(Self::Tables(Box::new(Tables {
            entries: target
                .fields
                .map(|field| results.map(|texel| texel & field.map_or(0, |field| field.mask() as u32))),
            shifts: source.fields.map(|field| field.map_or(0, |field| field.offset)),
            masks: source.fields.map(|field| field.map_or(0, |field| field.max_code())),
            padding: if plan.same_format { target.padding } else { 0 },
        })))
    }

    pub fn run(&self, level: Level, Run { source, target, .. }: Run<'_>) {
        match *self {
            Self::Copy => source.into_iter().for_each(|source| target.copy_from_slice(source)),
            Self::Shuffle { sources, moved, constant } => {
                // Two formats, so there is a source.
                dispatch!(level, simd => shuffle(simd, sources, [moved, constant], source.unwrap_or_default(), target));
            }
            Self::Tables(ref tables) => tables.run(source, target),
        }
    }
}

#[inline(always)]
fn shuffle<S: Simd>(simd: S, sources: [u8; 4], [moved, constant]: [u32; 2], source: &[u8], target: &mut [u8]) {
    let width: usize = S::u8s::LEN;
    let order: S::u8s = S::u8s::from_fn(simd, |at| (at as u8 & 12) + sources[at % 4]);
    let whole: usize = source.len() / width * width;
    for (from, to) in source.chunks_exact(width).zip(target.chunks_exact_mut(width)) {
        let texels: Words<S> = S::u8s::from_slice(simd, from).swizzle_dyn_within_blocks(order).bitcast();
        plane::write::<S>((texels & moved) | constant, to, 0);
    }
    for (from, to) in source[whole..].as_chunks::<4>().0.iter().zip(target[whole..].as_chunks_mut::<4>().0) {
        *to = (u32::from_le_bytes(sources.map(|at| from[usize::from(at)])) & moved | constant).to_le_bytes();
    }
}

impl Tables {
    /// Left scalar: gather instructions are no faster than loads.
    fn run(&self, source: Option<&[u8]>, target: &mut [u8]) {
        let (shifts, masks): ([u32; 4], [u32; 4]) = (self.shifts, self.masks.map(|mask| mask % TABLE_SIZE as u32));
        let look_up = |texel: [u8; 4]| -> [u8; 4] {
            let texel: u32 = u32::from_le_bytes(texel);
            let channel = |c: usize| self.entries[c][((texel >> shifts[c]) & masks[c]) as usize];
            (channel(0) | channel(1) | channel(2) | channel(3) | texel & self.padding).to_le_bytes()
        };
        let target: &mut [[u8; 4]] = target.as_chunks_mut().0;
        match source {
            Some(source) => target.iter_mut().zip(source.as_chunks().0).for_each(|(to, from)| *to = look_up(*from)),
            None => target.iter_mut().for_each(|texel| *texel = look_up(*texel)),
        }
    }
}
