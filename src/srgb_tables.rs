//! The sRGB tables of the fast paths, as f32 bits. They come from the decoding curve alone, and the reference packs
//! with the encoding curve, so that each checks the other.

use std::sync::OnceLock;

/// The top 16 bits of 2⁻¹³. Everything below packs to code 0.
#[cfg(any(feature = "cpu", feature = "_kernels"))]
pub(crate) const FIRST_BUCKET: u32 = 114 << 7;

/// The buckets up to that of 1, rounded up to a power of two.
#[cfg(any(feature = "cpu", feature = "_kernels"))]
pub(crate) const BUCKETS: usize = 2048;

pub(crate) struct Curve {
    /// The linear value of each code.
    pub values: Vec<u32>,
    /// For each code but the last, the smallest value that packs to the next.
    pub thresholds: Vec<u32>,
}

/// The tables for codes of 1 to 16 bits.
pub(crate) fn curve(bits: u32) -> &'static Curve {
    static CURVES: [OnceLock<Curve>; 17] = [const { OnceLock::new() }; 17];
    CURVES[bits as usize].get_or_init(|| {
        let largest: u32 = (1 << bits) - 1;
        let linear = |code: f64, knee: f64| -> f64 {
            let s = code / f64::from(largest);
            if s > knee { (2.4 * ((s + 0.055) / 1.055).log2()).exp2() } else { s / 12.92 }
        };
        let round_up = |x: f64| (x as f32).to_bits() + u32::from(f64::from(x as f32) < x);
        Curve {
            values: (0..=largest).map(|code| (linear(code.into(), 0.04045) as f32).to_bits()).collect(),
            thresholds: (0..largest).map(|code| round_up(linear(f64::from(code) + 0.5, 12.92 * 0.0031308))).collect(),
        }
    })
}

/// For 8-bit codes: an entry for each value of a float's top 16 bits from [`FIRST_BUCKET`]  on. Adding the
/// float's low 16 bits to it leaves the code in the upper half.
#[cfg(any(feature = "cpu", feature = "_kernels"))]
pub(crate) fn buckets() -> &'static [u32; BUCKETS] {
    static TABLE: OnceLock<[u32; BUCKETS]> = OnceLock::new();
    TABLE.get_or_init(|| {
        let thresholds = &curve(8).thresholds;
        let entry = |start: u32| -> u32 {
            let code = thresholds.partition_point(|&threshold| threshold <= start);
            let carry: u32 = thresholds.get(code).map_or(0, |next| (start + 0x10000).saturating_sub(*next));
            ((code as u32) << 16) + carry
        };
        std::array::from_fn(|bucket| entry((FIRST_BUCKET + bucket as u32) << 16))
    })
}
