//! Ways round the general pipeline, for programs that allow one. They give its bits.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    by_channel::ByChannel,
    fused::Fused,
    pipeline::{Pipeline, Run},
    plane::{self},
};
use crate::plan::{Conversion, Program};

pub(super) enum Shortcut {
    Copy,
    /// Each byte of a 4-byte texel is a source byte or a constant.
    Shuffle {
        sources: [u8; 4],
        moved: u32,
        constant: u32,
    },
    /// An edit in which each of a texel's four bytes depends on itself alone: the result's bits for each value.
    Tables(Box<[[u32; 256]; 4]>),
    /// A conversion to or from sRGB, where the instruction set has no table look-up of its own.
    ByChannel(ByChannel),
    Fused(Fused),
}

impl Shortcut {
    pub fn find(level: Level, pipeline: &Pipeline, texels: u64) -> Option<Self> {
        let Program { conversion, instructions, .. } = &pipeline.program;
        let Conversion { source, target, .. } = conversion;
        if instructions.is_empty() && conversion.same_format && conversion.keeps_bits() {
            return Some(Self::Copy);
        }
        let through = |texels: &mut [u32]| {
            pipeline.run(level, Run { source: None, target: bytemuck::cast_slice_mut(texels), start: [0; 2] })
        };
        let bytewise = (source.bytes, target.bytes, conversion.dither) == (4, 4, false)
            && source.present().chain(target.present()).all(|(_, field)| field.bits == 8);

        if bytewise && instructions.is_empty() && source.kind == target.kind {
            let mut sources: [u8; 4] = [0; 4];
            let mut moved: u32 = 0;
            let mut constant: [u32; 1] = [0];
            for (from, to) in source.fields.into_iter().zip(target.fields).filter_map(|(from, to)| from.zip(to)) {
                sources[to.offset as usize / 8] = from.offset as u8 / 8;
                moved |= to.mask() as u32;
            }
            through(&mut constant);
            return Some(Self::Shuffle { sources, moved, constant: constant[0] });
        }
        if bytewise && conversion.same_format && pipeline.program.is_per_channel() && texels >= 1024 {
            let mut results: [u32; 256] = std::array::from_fn(|code| code as u32 * 0x0101_0101);
            through(&mut results);
            return Some(Self::Tables(Box::new([0, 8, 16, 24].map(|shift| results.map(|texel| texel & 255 << shift)))));
        }
        ByChannel::find(level, pipeline, texels)
            .map(Self::ByChannel)
            .or_else(|| Fused::find(&pipeline.program).map(Self::Fused))
    }

    pub fn run(&self, level: Level, pipeline: &Pipeline, Run { source, target, start }: Run<'_>) {
        let from = pipeline.program.conversion.source.bytes;
        let to = pipeline.program.conversion.target.bytes;
        // In a long run it pays to start on a cache line, so that no store straddles two.
        let head = if target.len() >= 1 << 14 { target.as_ptr().align_offset(64) % 64 / to } else { 0 };
        let done = match (self, source) {
            (Self::Copy, _) => return source.into_iter().for_each(|source| target.copy_from_slice(source)),
            (Self::Tables(tables), _) => return look_up(tables, source, target),
            (_, None) => 0,
            (Self::ByChannel(tables), Some(source)) => return tables.run(source, target),
            (&Self::Shuffle { sources, moved, constant }, Some(source)) => {
                head + dispatch!(level, simd => shuffle(simd, sources, [moved, constant], &source[head * from..], &mut target[head * to..]))
            }
            (Self::Fused(fused), Some(source)) => {
                head + fused.run(level, &source[head * from..], &mut target[head * to..])
            }
        };
        if let Some(source) = source {
            pipeline.run(level, Run { source: Some(&source[..head * from]), target: &mut target[..head * to], start });
        }
        pipeline.run(
            level,
            Run { source: source.map(|source| &source[done * from..]), target: &mut target[done * to..], start },
        );
    }
}

/// Shuffles whole vectors of texels, and returns how many it did.
#[inline(always)]
fn shuffle<S: Simd>(simd: S, sources: [u8; 4], [moved, constant]: [u32; 2], source: &[u8], target: &mut [u8]) -> usize {
    let order = plane::byte_order(simd, sources);
    for (from, to) in source.chunks_exact(S::u8s::LEN).zip(target.chunks_exact_mut(S::u8s::LEN)) {
        plane::prefetch_beyond(simd.level(), from);
        plane::prefetch_beyond(simd.level(), to);
        let texels = plane::read(simd, from, 0).swizzle_dyn_within_blocks(order);
        plane::write::<S>((texels & moved) | constant, to, 0);
    }
    source.len() / S::u8s::LEN * S::u32s::LEN
}

fn look_up(tables: &[[u32; 256]; 4], source: Option<&[u8]>, target: &mut [u8]) {
    source.into_iter().for_each(|source| target.copy_from_slice(source));
    for texel in target.as_chunks_mut::<4>().0 {
        let [a, b, c, d] = texel.map(usize::from);
        *texel = (tables[0][a] | tables[1][b] | tables[2][c] | tables[3][d]).to_le_bytes();
    }
}
