//! 4:2:0 from 8 bits to 8, by the multiply-and-add of pairs, which compilers do not find by themselves.

use std::arch::x86_64::*;

use bytemuck::cast;
use fearless_simd::{Avx2, Level, Simd};

use crate::{
    cpu::plane::prefetch_beyond,
    video::{Axis, Frame, Mixer, VideoFormat},
};

/// The pixels in a vector.
const LANES: usize = 8;
/// The pixels in a round of the loop.
const STEP: usize = 2 * LANES;
/// From four pairs of red and green, and four of alpha and blue, to four texels.
const AS_TEXELS: [u8; 16] = [0, 1, 9, 8, 2, 3, 11, 10, 4, 5, 13, 12, 6, 7, 15, 14];

/// U and V, less 128.
type Pair = [i8; 2];
/// The chroma for a vector's pixels, from the sample before the first's.
type Window = [Pair; LANES];

struct Constants {
    /// For each pixel, the bytes of a window that hold its left U, right U, left V and right V.
    places: [[u8; 4]; LANES],
    /// Their weights.
    quarters: [[u8; 4]; LANES],
    /// Of U and V, for each of red, green and blue.
    weights: [[i16; 2]; 3],
    by_luma: i32,
    /// In 16ths of a code.
    black: i32,
}

pub struct Decoder<'a> {
    avx2: Avx2,
    frame: &'a Frame<'a>,
    down: Axis,
    constants: Constants,
    /// An even and an odd row of chroma, with the border repeated: once before, and to the last window's end after.
    chroma: [(Option<u32>, Vec<Pair>); 2],
}

impl<'a> Decoder<'a> {
    /// `None` for other work, or another instruction set.
    pub fn new(level: Level, frame: &'a Frame<'a>, bits: u32) -> Option<Self> {
        let video = frame.video();
        let avx2 =
            level.as_avx2().filter(|_| bits == 8 && matches!(video.format, VideoFormat::NV12 | VideoFormat::I420))?;
        let [across, down] = Axis::of(video.format, video.coding.siting);
        let Mixer { rows, from, .. } = Mixer::decoding(video.format, video.coding, bits);
        let taps: [[(u32, u32); 2]; LANES] =
            std::array::from_fn(|pixel| across.samples(pixel as u32 + 2, LANES as u32));
        let places =
            taps.map(|[(left, _), (right, _)]| [2 * left, 2 * right, 2 * left + 1, 2 * right + 1].map(|at| at as u8));
        let quarters = taps.map(|[(_, left), (_, right)]| [left, right, left, right].map(|weight| weight as u8));
        let weights = rows.map(|[_, u, v]| [u, v].map(|weight| (weight >> Mixer::NARROW_ZEROS) as i16));
        let chroma = [(); 2].map(|()| (None, vec![[0; 2]; video.width as usize / 2 + STEP]));
        Some(Self {
            avx2,
            frame,
            down,
            constants: Constants {
                places,
                quarters,
                weights,
                by_luma: rows[0][0] >> Mixer::NARROW_ZEROS,
                black: from[0],
            },
            chroma,
        })
    }

    pub fn row(&mut self, y: u32, rgba: &mut [u8]) {
        let rows = self.down.samples(y, self.frame.video().height.div_ceil(2));
        rows.into_iter().for_each(|(row, _)| self.load_chroma(row));
        let (luma, rest) = self.frame.row(0, y).as_chunks();
        let (texels, last) = rgba.as_chunks_mut();
        let chroma =
            |step: usize| rows.map(|(row, weight)| (&self.chroma[row as usize % 2].1[step * LANES..], weight as i16));
        decode(self.avx2, &self.constants, luma, chroma(0), texels);
        if !rest.is_empty() {
            let mut padded = [0; STEP];
            let mut texels = [[0; 4 * STEP]];
            padded[..rest.len()].copy_from_slice(rest);
            decode(self.avx2, &self.constants, &[padded], chroma(luma.len()), &mut texels);
            last.copy_from_slice(&texels[0][..last.len()]);
        }
    }

    fn load_chroma(&mut self, row: u32) {
        let frame = self.frame;
        let (loaded, pairs) = &mut self.chroma[row as usize % 2];
        if loaded.replace(row) == Some(row) {
            return;
        }
        prefetch_beyond(self.avx2.level(), frame.row(1, row));
        let count = frame.video().width.div_ceil(2) as usize;
        let signed = |code: u8| (code ^ 128).cast_signed();
        if frame.video().format == VideoFormat::NV12 {
            pairs[1..]
                .as_flattened_mut()
                .iter_mut()
                .zip(frame.row(1, row))
                .for_each(|(slot, &code)| *slot = signed(code));
        } else {
            for (pair, (&u, &v)) in pairs[1..].iter_mut().zip(frame.row(1, row).iter().zip(frame.row(2, row))) {
                *pair = [signed(u), signed(v)];
            }
        }
        let first = pairs[1];
        let last = pairs[count];
        pairs[0] = first;
        pairs[count..].fill(last);
    }
}

fearless_simd::kernel!(
    fn decode(
        avx2: Avx2,
        constants: &Constants,
        luma: &[[u8; STEP]],
        chroma: [(&[Pair], i16); 2],
        rgba: &mut [[u8; 4 * STEP]],
    ) {
        // A sum has 16 bits after the point, so its upper half is the code.
        const _: () = assert!(30 - Mixer::NARROW_ZEROS == 16);
        const UPPER_HALVES: i32 = 0b1010_1010;
        let &Constants { places, quarters, weights, by_luma, black } = constants;
        let [red, green, blue]: [__m256i; 3] = weights.map(|pair| cast([pair; LANES]));
        let [(above, by_above), (below, by_below)] = chroma;
        // No byte's product carries into the next.
        let by_above = _mm256_mullo_epi16(cast(quarters), _mm256_set1_epi16(by_above));
        let by_below = _mm256_mullo_epi16(cast(quarters), _mm256_set1_epi16(by_below));

        let weighted = |window: &Window, weights: __m256i| {
            _mm256_maddubs_epi16(weights, _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(cast(*window)), cast(places)))
        };
        let texels = |luma: i64, above: &Window, below: &Window| {
            let y = _mm256_mullo_epi32(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(luma)), _mm256_set1_epi32(16 * by_luma));
            let y = _mm256_add_epi32(y, _mm256_set1_epi32((1 << 15) - black * by_luma));
            let chroma = _mm256_add_epi16(weighted(above, by_above), weighted(below, by_below));
            let sum = |weights: __m256i| _mm256_add_epi32(y, _mm256_madd_epi16(chroma, weights));
            let red_green = _mm256_blend_epi16::<UPPER_HALVES>(_mm256_srli_epi32::<16>(sum(red)), sum(green));
            let alpha_blue = _mm256_blend_epi16::<UPPER_HALVES>(_mm256_set1_epi32(255), sum(blue));
            _mm256_shuffle_epi8(_mm256_packus_epi16(red_green, alpha_blue), cast([AS_TEXELS; 2]))
        };
        let firsts = above.as_chunks().0.iter().zip(below.as_chunks().0);
        let seconds = above[LANES / 2..].as_chunks().0.iter().zip(below[LANES / 2..].as_chunks().0);
        for ((rgba, luma), (first, second)) in rgba.iter_mut().zip(luma).zip(firsts.zip(seconds)) {
            prefetch_beyond(avx2.level(), rgba);
            let [left, right]: [i64; 2] = cast(*luma);
            *rgba = cast([texels(left, first.0, first.1), texels(right, second.0, second.1)]);
        }
    }
);
