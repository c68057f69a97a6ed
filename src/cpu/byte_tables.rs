//! sRGB for 16 texels at once on AVX-512, where two shuffles look 64 bytes up in a table of 256.

use std::sync::OnceLock;

use fearless_simd::{Simd, prelude::*};

use super::{
    encode::Encoding,
    plane::{Floats, Ints, Words, byte_order},
};
use crate::srgb_tables;

/// 256 words, as one table for each of their bytes.
#[repr(align(64))]
struct Planes([[u8; 256]; 4]);

pub(super) struct ByteTables {
    values: Planes,
    thresholds: Planes,
    /// Each coefficient of [`parabola`], by octave.
    parabolas: [[f32; 16]; 3],
}

impl Planes {
    fn new(words: &[u32]) -> Self {
        Self(
            [0, 1, 2, 3]
                .map(|byte| std::array::from_fn(|code| words.get(code).unwrap_or(&u32::MAX).to_le_bytes()[byte])),
        )
    }

    #[inline(always)]
    fn bytes<S: Simd>(&self, simd: S, byte: usize, codes: S::u8s) -> S::u8s {
        macro_rules! quarter {
            ($index:literal) => {
                S::u8s::from_slice(simd, &self.0[byte][$index * 64..][..S::u8s::LEN])
            };
        }
        let low = quarter!(0).concat_swizzle_dyn(quarter!(1), codes & 127);
        codes.simd_ge(128).select(quarter!(2).concat_swizzle_dyn(quarter!(3), codes & 127), low)
    }

    /// The words for the first three bytes of each texel.
    #[inline(always)]
    fn look_up<S: Simd>(&self, simd: S, texels: Words<S>) -> [Words<S>; 3] {
        let by_channel: S::u8s = S::u8s::from_fn(
            simd,
            #[inline(always)]
            |at| (at % 16 * 4 + at / 16) as u8,
        );
        let codes = texels.bitcast::<S::u8s>().swizzle_dyn(by_channel);
        let (low_rg, low_ba) = self.bytes(simd, 0, codes).interleave(self.bytes(simd, 1, codes));
        let (high_rg, high_ba) = self.bytes(simd, 2, codes).interleave(self.bytes(simd, 3, codes));
        let (r, g) = low_rg.bitcast::<S::u16s>().interleave(high_rg.bitcast::<S::u16s>());
        [r.bitcast(), g.bitcast(), low_ba.bitcast::<S::u16s>().zip_low(high_ba.bitcast::<S::u16s>()).bitcast()]
    }
}

impl ByteTables {
    /// Whether the instruction set has vectors of 64 bytes.
    pub const fn suit<S: Simd>() -> bool {
        S::u8s::LEN == 64
    }

    pub fn get() -> &'static Self {
        static TABLES: OnceLock<ByteTables> = OnceLock::new();
        let curve = srgb_tables::curve(8);
        TABLES.get_or_init(|| Self {
            values: Planes::new(&curve.values),
            thresholds: Planes::new(&curve.thresholds),
            parabolas: [0, 1, 2].map(|power| std::array::from_fn(|octave| parabola(octave)[power])),
        })
    }

    #[inline(always)]
    pub fn decode<S: Simd>(&self, simd: S, texels: Words<S>) -> [Words<S>; 3] {
        self.values.look_up(simd, texels)
    }

    /// Clamps the channels, and returns the low three bytes of each texel. As in WGSL, each is the code or one less.
    #[inline(always)]
    pub fn estimate<S: Simd>(&self, simd: S, rgb: &mut [Words<S>; 3], how: Encoding<S>) -> Words<S> {
        *rgb =
            [how.clamp(simd, rgb[0], 0.0, 1.0), how.clamp(simd, rgb[1], 0.0, 1.0), how.clamp(simd, rgb[2], 0.0, 1.0)];
        self.floor_of_parabola(simd, rgb[0])
            | (self.floor_of_parabola(simd, rgb[1]) << 8)
            | (self.floor_of_parabola(simd, rgb[2]) << 16)
    }

    #[inline(always)]
    fn floor_of_parabola<S: Simd>(&self, simd: S, x: Words<S>) -> Words<S> {
        let first_byte = (x.max(FIRST_OCTAVE) >> 21) & 60;
        let bytes: S::u8s = (first_byte.swizzle_dyn_within_blocks(byte_order(simd, [0; 4])) + 0x0302_0100).bitcast();
        let mut code = Floats::<S>::from_slice(simd, &self.parabolas[2][..S::f32s::LEN]).swizzle_dyn(bytes);
        for power in [1, 0] {
            let coefficient = Floats::<S>::from_slice(simd, &self.parabolas[power][..S::f32s::LEN]).swizzle_dyn(bytes);
            code = code.mul_add(x.bitcast::<Floats<S>>(), coefficient);
        }
        Ints::<S>::truncate_from(code).bitcast()
    }

    /// Makes an estimate exact.
    #[inline(always)]
    pub fn refine<S: Simd>(&self, simd: S, rgb: [Words<S>; 3], below: Words<S>) -> Words<S> {
        let mut texels = below;
        for (channel, threshold) in self.thresholds.look_up(simd, below).into_iter().enumerate() {
            texels = rgb[channel].simd_ge(threshold).select(texels + (1 << (8 * channel)), texels);
        }
        texels
    }
}

/// Bits of 2⁻¹⁵, where the first of the 16 octaves starts.
const FIRST_OCTAVE: u32 = 112 << 23;

/// The coefficients, from the constant one, of a parabola within a quarter of a code of the curve over an octave.
fn parabola(octave: usize) -> [f32; 3] {
    let start: f64 = f32::from_bits(FIRST_OCTAVE + ((octave as u32) << 23)).into();
    let code = |x: f64| 255.0 * if x > 0.003_130_8 { 1.055 * x.powf(1.0 / 2.4) - 0.055 } else { 12.92 * x };
    // Through the Chebyshev nodes, in Newton's form.
    let [a, b, c]: [f64; 3] = [1.067, 1.5, 1.933].map(|node| node * start);
    let slope = (code(b) - code(a)) / (b - a);
    let bend = ((code(c) - code(b)) / (c - b) - slope) / (c - a);
    [code(a) - slope * a + bend * a * b, slope - bend * (a + b), bend].map(|coefficient| coefficient as f32)
}
