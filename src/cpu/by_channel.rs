//! Conversions in which each channel of the result is looked up from its own code in the source.
//!
//! Without AVX-512, sRGB takes a look-up for each lane anyway. Going straight from code to code then saves all the rest.

use fearless_simd::Level;

use super::pipeline::{Pipeline, Run};
use crate::{
    Field, Kind,
    format::load_texel,
    plan::{Conversion, Program},
};

/// A table is worth making for at least this many texels to each of its entries.
const TEXELS_AN_ENTRY: u64 = 16;

pub(super) enum ByChannel {
    /// From four bytes to four, or to eight: each byte's part of the result.
    Bytes(Box<[[u32; 256]; 4]>),
    BytesToLong(Box<[[u64; 256]; 4]>),
    /// From RGBA bytes to floats: the value of each code, for colour and for alpha.
    BytesToFloats(Box<[[u32; 256]; 2]>),
    /// The same as `Bytes` from 10, 10, 10 and 2 bits to four bytes.
    Tens(Box<[[u32; 1024]; 4]>),
    /// From four 16-bit channels to four bytes: the code for colour and for alpha, and whether red and blue change places.
    Shorts(Box<[[u8; 1 << 16]; 2]>, bool),
}

impl ByChannel {
    pub fn find(level: Level, pipeline: &Pipeline, texels: u64) -> Option<Self> {
        let Program { conversion, instructions, .. } = &pipeline.program;
        let Conversion { source, target, .. } = *conversion;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        level.as_avx512().is_none().then_some(())?;
        let widths = source.fields.map(|field| field.map_or(0, |field| field.bits));
        let has_srgb = [source.kind, target.kind].contains(&Kind::Srgb) && target.kind != Kind::SharedExp;
        if !has_srgb
            || !instructions.is_empty()
            || conversion.dither
            || source.padding != 0
            || texels < TEXELS_AN_ENTRY << widths[0]
        {
            return None;
        }
        // The result for each code, in every channel at once.
        let results = || {
            let spread = |code: u32| {
                source.present().map(|(_, field)| u64::from(code & field.max_code()) << field.offset).sum::<u64>()
            };
            let texels = (0..1 << widths[0]).map(spread);
            let codes: Vec<u8> = match source.bytes {
                4 => texels.flat_map(|texel| (texel as u32).to_le_bytes()).collect(),
                _ => texels.flat_map(u64::to_le_bytes).collect(),
            };
            let mut results = vec![0; target.bytes << widths[0]];
            pipeline.run(level, Run { source: Some(&codes), target: &mut results, start: [0; 2] });
            results
        };
        // The target's bits that come from the source's field at each place.
        let mut masks: Vec<(u32, u128)> = source
            .present()
            .map(|(channel, field)| (field.offset, target.fields[channel].map_or(0, Field::mask)))
            .collect();
        masks.sort_unstable();
        Some(match (widths, target.bytes) {
            ([8, 8, 8, 8], 4) => Self::Bytes(parts(&results(), &masks, |bits| bits as u32)),
            ([8, 8, 8, 8], 8) => Self::BytesToLong(parts(&results(), &masks, |bits| bits as u64)),
            ([8, 8, 8, 8], 16) if source.fields[0]?.offset == 0 => {
                let results: Vec<[u32; 4]> = bytemuck::pod_collect_to_vec(&results());
                Self::BytesToFloats(Box::new([0, 3].map(|channel| std::array::from_fn(|code| results[code][channel]))))
            }
            ([10, 10, 10, 2], 4) => Self::Tens(parts(&results(), &masks, |bits| bits as u32)),
            ([16, 16, 16, 16], 4)
                if target.kind == Kind::Srgb && target.fields[0]?.bits == 8 && target.padding == 0 =>
            {
                let results = results();
                let codes: Vec<u8> =
                    [1, 3].into_iter().flat_map(|byte| results.iter().skip(byte).step_by(4).copied()).collect();
                let tables: Box<[[u8; 1 << 16]]> = bytemuck::cast_slice_box(codes.into_boxed_slice());
                Self::Shorts(tables.try_into().ok()?, target.fields[0]?.offset != 0)
            }
            _ => return None,
        })
    }

    pub fn run(&self, source: &[u8], target: &mut [u8]) {
        match self {
            Self::Bytes(tables) => each(source, target, |texel: [u8; 4]| {
                let [a, b, c, d] = texel.map(usize::from);
                (tables[0][a] | tables[1][b] | tables[2][c] | tables[3][d]).to_le_bytes()
            }),
            Self::BytesToLong(tables) => each(source, target, |texel: [u8; 4]| {
                let [a, b, c, d] = texel.map(usize::from);
                (tables[0][a] | tables[1][b] | tables[2][c] | tables[3][d]).to_le_bytes()
            }),
            Self::BytesToFloats(tables) => each(source, target, |texel: [u8; 4]| -> [u8; 16] {
                let [r, g, b, a] = texel.map(usize::from);
                bytemuck::cast([tables[0][r], tables[0][g], tables[0][b], tables[1][a]])
            }),
            Self::Tens(tables) => each(source, target, |texel: [u8; 4]| {
                let [a, b, c, d] = [0, 10, 20, 30].map(|shift| (u32::from_le_bytes(texel) >> shift) as usize % 1024);
                (tables[0][a] | tables[1][b] | tables[2][c] | tables[3][d]).to_le_bytes()
            }),
            Self::Shorts(tables, exchanged) => each(source, target, |texel: [u8; 8]| {
                let [r, g, b, a] = bytemuck::cast::<_, [u16; 4]>(texel).map(usize::from);
                let (first, third) = if *exchanged { (b, r) } else { (r, b) };
                [tables[0][first], tables[0][g], tables[0][third], tables[1][a]]
            }),
        }
    }
}

fn parts<T, const N: usize>(results: &[u8], masks: &[(u32, u128)], narrow: fn(u128) -> T) -> Box<[[T; N]; 4]> {
    let results: Vec<u128> = results.chunks_exact(results.len() / N).map(load_texel).collect();
    Box::new([0, 1, 2, 3].map(|place| std::array::from_fn(|code| narrow(results[code] & masks[place].1))))
}

#[inline(always)]
fn each<const FROM: usize, const TO: usize>(
    source: &[u8],
    target: &mut [u8],
    convert: impl Fn([u8; FROM]) -> [u8; TO],
) {
    source.as_chunks().0.iter().zip(target.as_chunks_mut().0).for_each(|(from, to)| *to = convert(*from));
}
