//! From an image to a frame's planes.

use fearless_simd::{Level, dispatch};

use super::{BAND, Weights};
use crate::{
    Image, Result,
    image::zeroed_bytes,
    threads::in_bands,
    video::{Axis, Mixer, Video, carrier_bits, rescale},
};

/// The image has the codes that frames are converted through.
pub fn encode(level: Level, rgba: &Image, video: Video) -> Result<Vec<u8>> {
    let mut bytes = zeroed_bytes(video.bytes())?;
    let bits = carrier_bits(rgba.format());
    let mut rest = &mut bytes[..];
    let weights = Weights::new(&Mixer::encoding(video.format, video.coding, bits));
    for (plane, (pitch, rows)) in video.pitches(None).enumerate() {
        let pitch = pitch as usize;
        let band_rows = BAND.div_ceil(video.width as usize);
        in_bands(rest.split_off_mut(..pitch * rows as usize).unwrap_or_default(), band_rows * pitch, |band, bytes| {
            let mut encoder = Encoder { rgba, video, weights, plane, sums: Default::default(), elements: Vec::new() };
            for (y, row) in ((band * band_rows) as u32..).zip(bytes.chunks_mut(pitch)) {
                dispatch!(level, _simd => encoder.row(y, row));
            }
        });
    }
    Ok(bytes)
}

struct Encoder<'a> {
    rgba: &'a Image,
    video: Video,
    weights: Weights<true>,
    plane: usize,
    /// Each channel's weighted sums down the columns, with the first once more before them and the last after.
    sums: [Vec<i32>; 4],
    elements: Vec<u64>,
}

impl Encoder<'_> {
    #[inline(always)]
    fn row(&mut self, y: u32, bytes: &mut [u8]) {
        let layout = self.video.format.layout();
        let weights = self.weights;
        let plane = layout.planes[self.plane];
        let [across, down] = Axis::of(self.video.format, self.video.coding.siting);
        self.elements.clear();
        self.elements.resize(bytes.len() / plane.bytes, 0);
        // Where luma and chroma share a plane, they share their rows too.
        self.sum(if self.plane == 0 { Axis::Full } else { down }.pixels(y, self.video.height));

        let [r, g, b, a] = &self.sums;
        for nth in (0..plane.pixels[0] as usize).filter(|_| self.plane == 0) {
            let pixels = r[1 + nth..].iter().zip(&g[1 + nth..]).zip(&b[1 + nth..]);
            let luma = |((r, g), b): ((&i32, &i32), &i32)| {
                u64::from(weights.mix(0, [4 * r, 4 * g, 4 * b])) << layout.luma[nth]
            };
            match plane.pixels[0] {
                1 => self.elements.iter_mut().zip(pixels).for_each(|(element, pixel)| *element |= luma(pixel)),
                _ => {
                    self.elements.iter_mut().zip(pixels.step_by(2)).for_each(|(element, pixel)| *element |= luma(pixel))
                }
            }
        }
        let (stride, taps) = across.footprint();
        for (row, place) in (1..).zip(layout.chroma).filter(|(_, place)| place.plane == self.plane) {
            for (element, at) in self.elements.iter_mut().zip((0..).step_by(stride as usize)) {
                let sum = |sums: &[i32]| {
                    sums[at] * taps[0] as i32 + sums[at + 1] * taps[1] as i32 + sums[at + 2] * taps[2] as i32
                };
                *element |= u64::from(weights.mix(row, [sum(r), sum(g), sum(b)])) << place.offset;
            }
        }
        if let Some((offset, width)) = layout.alpha {
            let bits = carrier_bits(self.rgba.format());
            for (element, &alpha) in self.elements.iter_mut().zip(&a[1..]) {
                *element |= u64::from(rescale(alpha as u32 / 4, bits, width)) << offset;
            }
        }
        match plane.bytes {
            1 => store::<1>(&self.elements, bytes),
            2 => store::<2>(&self.elements, bytes),
            4 => store::<4>(&self.elements, bytes),
            _ => store::<8>(&self.elements, bytes),
        }
    }

    #[inline(always)]
    fn sum(&mut self, rows: [(u32, u32); 3]) {
        let width = self.video.width as usize;
        let channels = 3 + usize::from(self.video.format.layout().alpha.is_some());
        for (channel, sums) in self.sums[..channels].iter_mut().enumerate() {
            sums.clear();
            sums.resize(width + 2, 0);
            for (y, weight) in rows.into_iter().filter(|&(_, weight)| weight > 0) {
                let texels = &self.rgba.data()[self.rgba.row_range(0, [0, y, 0], self.video.width)];
                let sums = sums[1..].iter_mut();
                if texels.len() == 4 * width {
                    for (sum, texel) in sums.zip(texels.as_chunks().0) {
                        *sum += (weight * (u32::from_le_bytes(*texel) >> (8 * channel) & 0xff)) as i32;
                    }
                } else {
                    for (sum, texel) in sums.zip(texels.as_chunks().0) {
                        *sum += (weight * ((u64::from_le_bytes(*texel) >> (16 * channel)) as u32 & 0xffff)) as i32;
                    }
                }
            }
            (sums[0], sums[width + 1]) = (sums[1], sums[width]);
        }
    }
}

#[inline(always)]
fn store<const N: usize>(elements: &[u64], bytes: &mut [u8]) {
    for (slot, element) in bytes.as_chunks_mut::<N>().0.iter_mut().zip(elements) {
        slot.copy_from_slice(&element.to_le_bytes()[..N]);
    }
}
