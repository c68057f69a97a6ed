//! 4:2:0 from 8 bits to 8, by the multiply-and-add of pairs, which compilers do not find by themselves.

use std::arch::x86_64::*;

use bytemuck::cast;
use fearless_simd::{Avx2, Level};

use crate::video::{Axis, Frame, Mixer, VideoFormat};

/// The pixels in a vector.
const LANES: usize = 8;
/// The pixels in a round of the loop.
const STEP: usize = 2 * LANES;
/// From four reds, greens, blues and alphas to four texels.
const TRANSPOSED: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];

/// The pairs of U and V for a vector's pixels, from the one before the first's.
type Window = [[u8; 2]; LANES];

struct Constants {
    /// For each pixel, the bytes of a window that hold its left U, right U, left V and right V.
    places: [[u8; 4]; LANES],
    /// Their weights.
    quarters: [[u8; 4]; LANES],
    /// Of Y, and of U and V for each of red, green and blue.
    weights: [[i16; 2]; 4],
    from: [i32; 3],
}

pub struct Decoder<'a> {
    avx2: Avx2,
    frame: &'a Frame<'a>,
    down: Axis,
    constants: Constants,
    /// An even and an odd row of chroma, with the border repeated: once before, and to the last window's end after.
    chroma: [(Option<u32>, Vec<[u8; 2]>); 2],
}

impl<'a> Decoder<'a> {
    /// `None` for other work, or another instruction set.
    pub fn new(level: Level, frame: &'a Frame<'a>, bits: u32) -> Option<Self> {
        let video = frame.video();
        let avx2 =
            level.as_avx2().filter(|_| bits == 8 && matches!(video.format, VideoFormat::NV12 | VideoFormat::I420))?;
        let ([across, down], Mixer { rows, from, .. }) =
            (Axis::of(video.format, video.coding.siting), Mixer::decoding(video.format, video.coding, bits));
        let taps: [[(u32, u32); 2]; LANES] =
            std::array::from_fn(|pixel| across.samples(pixel as u32 + 2, LANES as u32));
        let places =
            taps.map(|[(left, _), (right, _)]| [2 * left, 2 * right, 2 * left + 1, 2 * right + 1].map(|at| at as u8));
        let quarters = taps.map(|[(_, left), (_, right)]| [left, right, left, right].map(|weight| weight as u8));
        let [red, green, blue] = rows.map(|[_, u, v]| [u, v]);
        let weights =
            [[rows[0][0], 0], red, green, blue].map(|pair| pair.map(|weight| (weight >> Mixer::NARROW_ZEROS) as i16));
        let chroma = [(); 2].map(|()| (None, vec![[0; 2]; video.width as usize / 2 + STEP]));
        Some(Self { avx2, frame, down, constants: Constants { places, quarters, weights, from }, chroma })
    }

    pub fn row(&mut self, y: u32, rgba: &mut [u8]) {
        let rows = self.down.samples(y, self.frame.video().height.div_ceil(2));
        rows.into_iter().for_each(|(row, _)| self.load_chroma(row));
        let ((luma, rest), (texels, last)) = (self.frame.row(0, y).as_chunks(), rgba.as_chunks_mut());
        let chroma =
            |step: usize| rows.map(|(row, weight)| (&self.chroma[row as usize % 2].1[step * LANES..], weight as i16));
        decode(self.avx2, &self.constants, luma, chroma(0), texels);
        if !rest.is_empty() {
            let (mut padded, mut texels) = ([0; STEP], [[0; 4 * STEP]]);
            padded[..rest.len()].copy_from_slice(rest);
            decode(self.avx2, &self.constants, &[padded], chroma(luma.len()), &mut texels);
            last.copy_from_slice(&texels[0][..last.len()]);
        }
    }

    fn load_chroma(&mut self, row: u32) {
        let (frame, (loaded, pairs)) = (self.frame, &mut self.chroma[row as usize % 2]);
        if loaded.replace(row) == Some(row) {
            return;
        }
        let count = frame.video().width.div_ceil(2) as usize;
        if frame.video().format == VideoFormat::NV12 {
            pairs[1..=count].as_flattened_mut().copy_from_slice(frame.row(1, row));
        } else {
            for (pair, (&u, &v)) in pairs[1..].iter_mut().zip(frame.row(1, row).iter().zip(frame.row(2, row))) {
                *pair = [u, v];
            }
        }
        let (first, last) = (pairs[1], pairs[count]);
        pairs[0] = first;
        pairs[count..].fill(last);
    }
}

fearless_simd::kernel!(
    fn decode(
        avx2: Avx2,
        constants: &Constants,
        luma: &[[u8; STEP]],
        chroma: [(&[[u8; 2]], i16); 2],
        rgba: &mut [[u8; 4 * STEP]],
    ) {
        const SHIFT: i32 = 30 - Mixer::NARROW_ZEROS as i32;
        let &Constants { places, quarters, weights, from } = constants;
        let [by_y, red, green, blue]: [__m256i; 4] = weights.map(|pair| cast([pair; LANES]));
        let rounding = _mm256_set1_epi32((1 << (SHIFT - 1)) - from[0] * i32::from(weights[0][0]));
        let [(above, by_above), (below, by_below)] = chroma;
        // No byte's product carries into the next.
        let by_above = _mm256_mullo_epi16(cast(quarters), _mm256_set1_epi16(by_above));
        let by_below = _mm256_mullo_epi16(cast(quarters), _mm256_set1_epi16(by_below));

        let weighted = |window: &Window, weights: __m256i| {
            _mm256_maddubs_epi16(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(cast(*window)), cast(places)), weights)
        };
        let texels = |luma: i64, above: &Window, below: &Window| {
            let sixteenths = _mm256_slli_epi16::<4>(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(luma)));
            let y = _mm256_add_epi32(_mm256_madd_epi16(sixteenths, by_y), rounding);
            let chroma = _mm256_add_epi16(weighted(above, by_above), weighted(below, by_below));
            let chroma = _mm256_sub_epi16(chroma, _mm256_set1_epi16(from[1] as i16));
            let mix =
                |weights: __m256i| _mm256_srai_epi32::<SHIFT>(_mm256_add_epi32(y, _mm256_madd_epi16(chroma, weights)));
            let red_green = _mm256_packs_epi32(mix(red), mix(green));
            let blue_alpha = _mm256_packs_epi32(mix(blue), _mm256_set1_epi32(255));
            _mm256_shuffle_epi8(_mm256_packus_epi16(red_green, blue_alpha), cast([TRANSPOSED; 2]))
        };
        let firsts = above.as_chunks().0.iter().zip(below.as_chunks().0);
        let seconds = above[LANES / 2..].as_chunks().0.iter().zip(below[LANES / 2..].as_chunks().0);
        for ((rgba, luma), (first, second)) in rgba.iter_mut().zip(luma).zip(firsts.zip(seconds)) {
            let [left, right]: [i64; 2] = cast(*luma);
            *rgba = cast([texels(left, first.0, first.1), texels(right, second.0, second.1)]);
        }
    }
);
