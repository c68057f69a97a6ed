//! What a pixel's samples stand for.

use super::{codec::Compression, directory::Directory, raster::Raster, tags};
use crate::{
    Error, Kind, Result,
    format::{load_texel, store_texel},
    io::malformed,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Photometric {
    WhiteIsZero = 0,
    Grey = 1,
    Rgb = 2,
    Palette = 3,
    Cmyk = 5,
    YCbCr = 6,
}

impl Photometric {
    /// The samples that the colour takes.
    pub fn samples(self) -> usize {
        match self {
            Self::WhiteIsZero | Self::Grey | Self::Palette => 1,
            Self::Rgb | Self::YCbCr => 3,
            Self::Cmyk => 4,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    pub photometric: Photometric,
    pub kind: Kind,
    /// What each sample after the colour's is for.
    pub extras: Vec<u64>,
    pub luma: Luma,
}

/// How YCbCr stands for RGB.
#[derive(Clone, Copy, Debug)]
pub struct Luma {
    weights: [f32; 3],
    /// The codes of 0 and 1 in Y, and of 0 and a half in Cb and Cr.
    ranges: [f32; 6],
}

impl Luma {
    pub const JPEG: Self = Self { weights: [0.299, 0.587, 0.114], ranges: [0.0, 255.0, 128.0, 255.0, 128.0, 255.0] };

    fn to_rgb(self, samples: [f32; 3]) -> [f32; 3] {
        let [y, cb, cr] = [0, 1, 2].map(|index| {
            let low = self.ranges[index * 2];
            let high = self.ranges[index * 2 + 1];
            (samples[index] * 255.0 - low) / (high - low) * if index == 0 { 1.0 } else { 127.0 / 255.0 }
        });
        let [red, green, blue] = self.weights;
        let r = y + cr * (2.0 - 2.0 * red);
        let b = y + cb * (2.0 - 2.0 * blue);
        [r, (y - red * r - blue * b) / green, b]
    }
}

impl Model {
    pub fn of(directory: &Directory, raster: &Raster) -> Result<Self> {
        use Photometric::*;
        let refuse = |what: &str| Err(Error::Unsupported(format!("{what} is not read; save it as RGB")));
        let is_subsampled = raster.codec != Compression::Jpeg && directory.numbers(tags::SUBSAMPLING) != [1, 1];
        let photometric = match directory.number(tags::PHOTOMETRIC) {
            Some(0) => WhiteIsZero,
            Some(1 | 4) => Grey,
            None if raster.samples < 3 => Grey,
            Some(2) | None => Rgb,
            Some(3) => Palette,
            Some(5) => Cmyk,
            Some(6) if is_subsampled => return refuse("TIFF in subsampled YCbCr without JPEG"),
            Some(6) => YCbCr,
            Some(8..=10) => return refuse("TIFF in Lab"),
            Some(32803 | 34892) => return refuse("a camera's raw TIFF"),
            Some(other) => return refuse(&format!("TIFF's colour model {other}")),
        };
        let kind = match (directory.number(tags::SAMPLE_FORMAT).unwrap_or(tags::UNSIGNED), raster.bits) {
            (tags::UNSIGNED | 4, ..=16) => Kind::Unorm,
            (tags::UNSIGNED | 4, ..=32) => Kind::Uint,
            (tags::SIGNED, 8 | 16 | 24 | 32) => Kind::Sint,
            (tags::FLOAT, 16 | 24 | 32 | 64) => Kind::Float,
            (format, bits) => {
                let name = ["unsigned", "signed", "float"].get((format as usize).wrapping_sub(1)).unwrap_or(&"complex");
                return Err(Error::Unsupported(format!("TIFF with {bits}-bit {name} samples is not read")));
            }
        };
        let fits = match photometric {
            Palette => kind == Kind::Unorm && raster.bits <= 8,
            // Integers are not scaled to their word, and it is the word that is inverted.
            WhiteIsZero => kind != Kind::Uint || raster.bits == 32,
            Cmyk | YCbCr => kind == Kind::Unorm,
            _ => true,
        };
        if !fits {
            return refuse(&format!("TIFF in {photometric:?} of {} bits", raster.bits));
        }
        let count = (raster.samples.checked_sub(photometric.samples()))
            .ok_or_else(|| malformed(format!("{} samples are too few for {photometric:?}", raster.samples)))?;
        let mut extras = directory.numbers(tags::EXTRA_SAMPLES);
        // Writers of RGBA often leave the tag out.
        let unstated =
            if extras.is_empty() && count == 1 && photometric.samples() > 1 { tags::UNASSOCIATED_ALPHA } else { 0 };
        extras.resize(count, unstated);
        let mut luma = Luma::JPEG;
        if raster.codec != Compression::Jpeg && raster.bits == 8 {
            luma.weights = directory.ratios(tags::LUMA_WEIGHTS).unwrap_or(luma.weights);
            luma.ranges = directory.ratios(tags::BLACK_AND_WHITE).unwrap_or(luma.ranges);
        }
        Ok(Self { photometric, kind, extras, luma })
    }

    /// Its place among the extra samples.
    pub fn alpha(&self) -> Option<usize> {
        self.extras.iter().position(|&extra| matches!(extra, tags::ASSOCIATED_ALPHA | tags::UNASSOCIATED_ALPHA))
    }

    /// The samples of the colour, and of alpha.
    pub fn used(&self) -> Vec<usize> {
        let colours = self.photometric.samples();
        (0..colours).chain(self.alpha().map(|alpha| colours + alpha)).collect()
    }

    /// Turns pixels of the [used](Self::used) samples into grey or RGB, with alpha next.
    pub fn convert(&self, pixels: &mut [u8], size: usize) {
        let pixels = pixels.chunks_exact_mut(size * self.used().len());
        match self.photometric {
            Photometric::WhiteIsZero => pixels.for_each(|pixel| invert(&mut pixel[..size], self.kind)),
            Photometric::Cmyk => pixels.for_each(|pixel| {
                change(pixel, size, |[c, m, y, k, a]| {
                    [(1.0 - c) * (1.0 - k), (1.0 - m) * (1.0 - k), (1.0 - y) * (1.0 - k), a]
                })
            }),
            Photometric::YCbCr => pixels.for_each(|pixel| {
                change(pixel, size, |[y, cb, cr, a, _]| {
                    let [r, g, b] = self.luma.to_rgb([y, cb, cr]);
                    [r, g, b, a]
                })
            }),
            _ => {}
        }
    }
}

fn invert(sample: &mut [u8], kind: Kind) {
    let code = load_texel(sample);
    let inverse: u128 = match (kind, sample.len()) {
        (Kind::Float, 2) => (half::f16::ONE - half::f16::from_bits(code as u16)).to_bits().into(),
        (Kind::Float, _) => (1.0 - f32::from_bits(code as u32)).to_bits().into(),
        _ => !code,
    };
    store_texel(inverse, sample);
}

/// Changes a pixel of 8- or 16-bit samples, as values from 0 to 1.
fn change(pixel: &mut [u8], size: usize, to: impl Fn([f32; 5]) -> [f32; 4]) {
    let largest = ((1 << (size * 8)) - 1) as f32;
    let mut values: [f32; 5] = [1.0; 5];
    for (value, sample) in values.iter_mut().zip(pixel.chunks_exact(size)) {
        *value = load_texel(sample) as f32 / largest;
    }
    for (value, sample) in to(values).iter().zip(pixel.chunks_exact_mut(size)) {
        store_texel((value.min(1.0) * largest).round() as u128, sample);
    }
}
