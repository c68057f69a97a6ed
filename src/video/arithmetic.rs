//! The whole numbers that every device computes with. docs/video.md has the rule.

use super::{Coding, Matrix, Range, Siting, VideoFormat};
use crate::{Format, Kind};

/// The RGBA codes that a frame is converted through, on its way to or from this format.
pub(crate) fn carrier(format: Format) -> Format {
    let is_narrow = format.layout().present().all(|(_, field)| field.bits <= 8);
    let is_of = |bits: u32| format.layout().present().all(|(_, field)| field.bits == bits);
    // Other integers cannot hold the codes, and do not convert to or from UNORM.
    match format.kind() {
        Kind::Srgb => Format::R8G8B8A8_UNORM_SRGB,
        Kind::Uint if is_of(8) => Format::R8G8B8A8_UINT,
        Kind::Uint if is_of(16) => Format::R16G16B16A16_UINT,
        _ if is_narrow => Format::R8G8B8A8_UNORM,
        _ => Format::R16G16B16A16_UNORM,
    }
}

pub(crate) fn carrier_bits(format: Format) -> u32 {
    carrier(format).bytes() as u32 * 2
}

/// The nearest UNORM code of another width.
pub(crate) fn rescale(code: u32, from_bits: u32, to_bits: u32) -> u32 {
    let [from, to] = [from_bits, to_bits].map(|bits| (1 << bits) - 1);
    (code * to + from / 2) / from
}

/// From three samples, in 16ths of a code, to three codes: `to` + `rows` · (samples − `from`) / 2^(38 − `bits`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mixer {
    pub rows: [[i32; 3]; 3],
    pub from: [i32; 3],
    pub to: [i32; 3],
    /// Of the results.
    pub bits: u32,
}

/// The weights of red, green and blue, and for Y, U and V the code of zero and the codes to a unit.
fn measures(Coding { matrix, range, .. }: Coding, bits: u32) -> ([f64; 3], [i32; 3], [f64; 3]) {
    let [red, blue] = match matrix {
        Matrix::Bt601 => [0.299, 0.114],
        Matrix::Bt709 => [0.2126, 0.0722],
        Matrix::Bt2020 => [0.2627, 0.0593],
    };
    let (black, spans) = match range {
        Range::Limited => (16, [219, 224, 224].map(|span| span << (bits - 8))),
        Range::Full => (0, [(1 << bits) - 1; 3]),
    };
    ([red, 1.0 - red - blue, blue], [black, 128, 128].map(|zero| zero << (bits - 8)), spans.map(f64::from))
}

impl Mixer {
    /// A weight's product is taken in two parts, so that each fits 32 bits. This many of its bits are in the lower.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub const LOW_BITS: u32 = 9;

    /// From 8 bits to 8, this many of a weight's bits are zero, so that the rest fit 16.
    pub const NARROW_ZEROS: u32 = 14;

    /// From Y, U and V to RGB of this many bits.
    pub fn decoding(format: VideoFormat, coding: Coding, bits: u32) -> Self {
        let ([r, g, b], zeros, spans) = measures(coding, format.bits());
        let [by_v, by_u] = [r, b].map(|weight| 2.0 * (1.0 - weight));
        let rows = [[1.0, 0.0, by_v], [1.0, -by_u * b / g, -by_v * r / g], [1.0, by_u, 0.0]];
        let largest = f64::from((1 << bits) - 1);
        let rows = rows.map(|row| [0, 1, 2].map(|column| row[column] * largest / spans[column]));
        Self::rounded(rows, zeros.map(|zero| 16 * zero), [0; 3], [format.bits(), bits])
    }

    /// The way back.
    pub fn encoding(format: VideoFormat, coding: Coding, bits: u32) -> Self {
        let (luma @ [r, g, b], zeros, spans) = measures(coding, format.bits());
        let [u, v] =
            [([-r, -g, 1.0 - b], b), ([1.0 - r, -g, -b], r)].map(|(row, own)| row.map(|x| x / (2.0 - 2.0 * own)));
        let largest = f64::from((1 << bits) - 1);
        let rows = [0, 1, 2].map(|row| [luma, u, v][row].map(|weight| weight * spans[row] / largest));
        Self::rounded(rows, [0; 3], zeros, [bits, format.bits()])
    }

    fn rounded(rows: [[f64; 3]; 3], from: [i32; 3], to: [i32; 3], depths @ [_, bits]: [u32; 2]) -> Self {
        let dropped = if depths == [8, 8] { Self::NARROW_ZEROS } else { 0 };
        let whole = |weight: f64| ((weight * f64::from(1u32 << (34 - bits - dropped))).round() as i32) << dropped;
        Self { rows: rows.map(|row| row.map(whole)), from, to, bits }
    }

    /// The upper and the lower parts of the weights, and the bits after the point in the upper parts' sums.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub fn parts(&self) -> ([[i32; 3]; 3], [[i32; 3]; 3], u32) {
        let each = |part: fn(i32) -> i32| self.rows.map(|row| row.map(part));
        (each(|weight| weight >> Self::LOW_BITS), each(|weight| weight & ((1 << Self::LOW_BITS) - 1)), 29 - self.bits)
    }
}

/// How chroma lies along the columns or the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    /// Each pixel has its own.
    Full,
    /// On every other pixel.
    Cosited,
    /// Between two.
    Between,
    /// Two share it.
    Shared,
}

impl Axis {
    pub fn of(format: VideoFormat, siting: Siting) -> [Self; 2] {
        let halved = match siting {
            Siting::Left => [Self::Cosited, Self::Between],
            Siting::Center => [Self::Between; 2],
            Siting::TopLeft => [Self::Cosited; 2],
            Siting::Nearest => [Self::Shared; 2],
        };
        [0, 1].map(|axis| if format.layout().subsampling()[axis] == 1 { Self::Full } else { halved[axis] })
    }

    /// The two of `count` samples around a pixel, each with its weight in quarters.
    pub fn samples(self, pixel: u32, count: u32) -> [(u32, u32); 2] {
        let pixel = i64::from(pixel);
        let quarters = match self {
            Self::Full => 4 * pixel,
            Self::Cosited => 2 * pixel,
            Self::Between => 2 * pixel - 1,
            Self::Shared => 2 * (pixel & !1),
        };
        let within = |sample: i64| sample.clamp(0, i64::from(count) - 1) as u32;
        let beyond = (quarters & 3) as u32;
        [(within(quarters >> 2), 4 - beyond), (within((quarters >> 2) + 1), beyond)]
    }

    /// The pixels to a sample, and the weights in quarters of the one before its first, that one and the next.
    pub fn footprint(self) -> (u32, [u32; 3]) {
        match self {
            Self::Full => (1, [0, 4, 0]),
            Self::Cosited => (2, [1, 2, 1]),
            Self::Between | Self::Shared => (2, [0, 2, 2]),
        }
    }

    /// Those of `count` pixels that make a sample, each with its weight.
    pub fn pixels(self, sample: u32, count: u32) -> [(u32, u32); 3] {
        let (stride, weights) = self.footprint();
        [0, 1, 2].map(|tap| ((sample * stride).saturating_add_signed(tap as i32 - 1).min(count - 1), weights[tap]))
    }
}
