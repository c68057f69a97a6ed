//! 4:2:0 from 8 bits to 8 in one pass, by the multiply-and-add of pairs, which compilers do not find by themselves.

use std::arch::x86_64::*;

use bytemuck::cast;
use fearless_simd::{Avx2, Level};

use crate::video::{Axis, Frame, Mixer, VideoFormat};

/// The pixels in a vector.
const LANES: usize = 8;

pub struct Decoder<'a> {
    avx2: Avx2,
    frame: &'a Frame<'a>,
    down: Axis,
    /// For each pixel, the bytes of a window that hold its left U, right U, left V and right V, and their weights in quarters.
    places: [[u8; 4]; LANES],
    quarters: [[u8; 4]; LANES],
    /// Of Y, and of U and V for each of red, green and blue.
    weights: [[i16; 2]; 4],
    from: [i32; 3],
}

/// A row's samples: pairs of U and V, or a row of each.
#[derive(Clone, Copy)]
enum Chroma<'a> {
    Paired(&'a [[u8; 2]]),
    Apart(&'a [u8], &'a [u8]),
}

/// Eight samples from the one before `first`, with the border repeated.
#[inline(always)]
fn window<T: Copy>(samples: &[T], first: usize) -> [T; LANES] {
    #[cold]
    fn at_border<T: Copy>(samples: &[T], first: usize) -> [T; LANES] {
        std::array::from_fn(|index| samples[(first + index).saturating_sub(1).min(samples.len() - 1)])
    }
    samples
        .get(first.wrapping_sub(1)..)
        .and_then(<[T]>::first_chunk)
        .map_or_else(|| at_border(samples, first), |all| *all)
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
        let [[y, ..], ..] = rows;
        let [red, green, blue] = rows.map(|[_, u, v]| [u, v]);
        let weights = [[y, 0], red, green, blue].map(|pair| pair.map(|weight| (weight >> Mixer::NARROW_ZEROS) as i16));
        Some(Self { avx2, frame, down, places, quarters, weights, from })
    }

    pub fn row(&self, y: u32, rgba: &mut [u8]) {
        let (frame, video) = (self.frame, self.frame.video());
        let chroma = |row: u32| match video.format {
            VideoFormat::NV12 => Chroma::Paired(frame.row(1, row).as_chunks().0),
            _ => Chroma::Apart(frame.row(1, row), frame.row(2, row)),
        };
        let rows = self.down.samples(y, video.height.div_ceil(2)).map(|(row, weight)| (chroma(row), weight as i16));
        decode(self.avx2, self, frame.row(0, y), rows, rgba);
    }
}

fearless_simd::kernel!(
    fn decode(avx2: Avx2, decoder: &Decoder<'_>, luma: &[u8], rows: [(Chroma<'_>, i16); 2], rgba: &mut [u8]) {
        const SHIFT: i32 = 30 - Mixer::NARROW_ZEROS as i32;
        let [by_y, red, green, blue]: [__m256i; 4] = decoder.weights.map(|pair| cast([pair; LANES]));
        let rounding = _mm256_set1_epi32((1 << (SHIFT - 1)) - decoder.from[0] * i32::from(decoder.weights[0][0]));
        let (places, grey) = (cast(decoder.places), _mm256_set1_epi16(decoder.from[1] as i16));
        // No byte's product carries into the next.
        let [above, below] =
            rows.map(|(row, weight)| (row, _mm256_mullo_epi16(cast(decoder.quarters), _mm256_set1_epi16(weight))));

        let weighted = |(row, weights): (Chroma<'_>, __m256i), first: usize| {
            let pairs = match row {
                Chroma::Paired(pairs) => cast(window(pairs, first)),
                Chroma::Apart(u, v) => _mm_unpacklo_epi8(
                    _mm_cvtsi64_si128(cast(window(u, first))),
                    _mm_cvtsi64_si128(cast(window(v, first))),
                ),
            };
            _mm256_maddubs_epi16(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(pairs), places), weights)
        };
        for (index, (luma, rgba)) in luma.chunks(LANES).zip(rgba.chunks_mut(4 * LANES)).enumerate() {
            let luma =
                _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(luma.try_into().unwrap_or_else(|_| window(luma, 1)))));
            let y = _mm256_add_epi32(_mm256_madd_epi16(_mm256_slli_epi16::<4>(luma), by_y), rounding);
            let first = index * LANES / 2;
            let chroma = _mm256_sub_epi16(_mm256_add_epi16(weighted(above, first), weighted(below, first)), grey);
            let mix =
                |weights: __m256i| _mm256_srai_epi32::<SHIFT>(_mm256_add_epi32(y, _mm256_madd_epi16(chroma, weights)));
            let planes = _mm256_packus_epi16(
                _mm256_packs_epi32(mix(red), mix(green)),
                _mm256_packs_epi32(mix(blue), _mm256_set1_epi32(255)),
            );
            let texels: [u8; 4 * LANES] = cast(_mm256_shuffle_epi8(planes, cast([TRANSPOSED; 2])));
            match <&mut [u8; 4 * LANES]>::try_from(&mut *rgba) {
                Ok(whole) => *whole = texels,
                Err(_) => rgba.copy_from_slice(&texels[..rgba.len()]),
            }
        }
    }
);

/// From four reds, greens, blues and alphas to four texels.
const TRANSPOSED: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
