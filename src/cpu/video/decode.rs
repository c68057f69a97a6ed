//! From a frame to rows of texels.

use fearless_simd::{Level, dispatch};

use super::{
    super::{Rows, pipeline::Run, runner::Runner},
    BAND, Weights,
};
use crate::{
    Edit, Error, Result,
    plan::Plan,
    threads::in_bands,
    video::{Axis, Frame, Layout, Mixer, carrier, carrier_bits, rescale},
};

pub fn decode(level: Level, frame: &Frame<'_>, target: Rows<&mut [u8]>) -> Result<()> {
    let video = frame.video();
    let Rows { bytes, format, width, height, pitch } = target;
    if [width, height] != [video.width, video.height] {
        return Err(Error::Shape(format!("cannot convert a frame of {} into {width}x{height}", video.shape())));
    }
    let nothing = Edit::default();
    let plan = Plan::new(carrier(format), format, &nothing)?;
    let runner = (!plan.conversion.same_format).then(|| Runner::new(level, plan.program(), video.shape().texels()));
    let rows = BAND.div_ceil(width as usize).max(8);
    let row_bytes = width as usize * format.bytes();
    let bytes = &mut bytes[..(height as usize - 1) * pitch + row_bytes];
    in_bands(bytes, rows.saturating_mul(pitch), |band, bytes| {
        let mut decoder = Decoder::new(frame, carrier_bits(format));
        #[cfg(target_arch = "x86_64")]
        let mut fused = super::avx2::Decoder::new(level, frame, carrier_bits(format));
        let mut decode_row = |y: u32, rgba: &mut [u8]| {
            #[cfg(target_arch = "x86_64")]
            if let Some(fused) = &mut fused {
                return fused.row(y, rgba);
            }
            dispatch!(level, _simd => decoder.row(y, rgba));
        };
        let mut codes = vec![0; runner.as_ref().map_or(0, |_| width as usize * plan.conversion.source.bytes)];
        for (y, row) in ((band * rows) as u32..).zip(bytes.chunks_mut(pitch)) {
            let target = &mut row[..row_bytes];
            decode_row(y, if runner.is_some() { &mut codes } else { target });
            if let Some(runner) = &runner {
                runner.run(Run { source: Some(&codes), target, start: [0, y] });
            }
        }
    });
    Ok(())
}

/// One row of chroma, with U and V in quarters for each pixel.
#[derive(Default)]
struct Chroma {
    row: Option<u32>,
    /// Of 8 bits, both are in the first, so that one multiplication weights the two.
    lanes: [Vec<u32>; 2],
}

struct Decoder<'a> {
    frame: &'a Frame<'a>,
    layout: Layout,
    axes: [Axis; 2],
    mixer: Mixer,
    is_narrow: bool,
    /// An even and an odd row.
    chroma: [Chroma; 2],
    samples: [Vec<u32>; 2],
    luma: Vec<u32>,
}

impl<'a> Decoder<'a> {
    fn new(frame: &'a Frame<'a>, bits: u32) -> Self {
        let video = frame.video();
        let layout = video.format.layout();
        let mixer = Mixer::decoding(video.format, video.coding, bits);
        let axes = Axis::of(video.format, video.coding.siting);
        let is_narrow = [layout.bits, bits] == [8, 8];
        Self {
            frame,
            layout,
            axes,
            mixer,
            is_narrow,
            chroma: Default::default(),
            samples: Default::default(),
            luma: Vec::new(),
        }
    }

    #[inline(always)]
    fn row(&mut self, y: u32, rgba: &mut [u8]) {
        let Layout { bits, planes, luma: offsets, chroma, alpha } = self.layout;
        let rows @ [(above, _), (below, beyond)] =
            self.axes[1].samples(y, self.frame.video().extent(&planes[chroma[0].plane])[1]);
        for (row, weight) in rows {
            if weight > 0 {
                self.load_chroma(row);
            }
        }
        let below = if beyond > 0 { below } else { above };
        let above = &self.chroma[above as usize % 2].lanes;
        let below = &self.chroma[below as usize % 2].lanes;
        let elements = self.frame.row(0, y);
        let size = planes[0].bytes;
        if planes[0].pixels[0] == 2 {
            let [even, odd] = &mut self.samples;
            unpack(elements, size, offsets[0], bits, even);
            unpack(elements, size, offsets[1], bits, odd);
            interleave(even.iter().copied().zip(odd.iter().copied()), even.len(), &mut self.luma);
        } else if size > 1 || !self.is_narrow {
            unpack(elements, size, offsets[0], bits, &mut self.luma);
        }

        match (self.is_narrow, size, self.mixer.bits) {
            (true, 1, _) => narrow_row(&self.mixer, elements, [&above[0], &below[0]], beyond, rgba),
            (true, ..) => narrow_row(&self.mixer, &self.luma, [&above[0], &below[0]], beyond, rgba),
            (.., 8) => precise_row::<4>(&self.mixer, &self.luma, [above, below], beyond, rgba),
            _ => precise_row::<8>(&self.mixer, &self.luma, [above, below], beyond, rgba),
        }
        if let Some((offset, width)) = alpha {
            let bytes = self.mixer.bits as usize / 8;
            unpack(elements, size, offset, width, &mut self.luma);
            for (texel, &code) in rgba.chunks_exact_mut(4 * bytes).zip(&self.luma) {
                texel[3 * bytes..].copy_from_slice(&rescale(code, width, self.mixer.bits).to_le_bytes()[..bytes]);
            }
        }
    }

    #[inline(always)]
    fn load_chroma(&mut self, row: u32) {
        let Layout { bits, planes, chroma: places, .. } = self.layout;
        let cached = &mut self.chroma[row as usize % 2];
        if cached.row.replace(row) == Some(row) {
            return;
        }
        for (place, samples) in places.into_iter().zip(&mut self.samples) {
            unpack(self.frame.row(place.plane, row), planes[place.plane].bytes, place.offset, bits, samples);
        }
        let [u, v] = &mut self.samples;
        if self.is_narrow {
            u.iter_mut().zip(&*v).for_each(|(u, v)| *u |= v << 16);
        } else {
            spread(self.axes[0], v, &mut cached.lanes[1]);
        }
        spread(self.axes[0], u, &mut cached.lanes[0]);
    }
}

/// One field of each element.
#[inline(always)]
fn unpack(elements: &[u8], size: usize, offset: u32, bits: u32, codes: &mut Vec<u32>) {
    #[inline(always)]
    fn each<const N: usize>(elements: &[u8], codes: &mut [u32], code: impl Fn([u8; N]) -> u32) {
        for (slot, element) in codes.iter_mut().zip(elements.as_chunks().0) {
            *slot = code(*element);
        }
    }
    let mask = (1 << bits) - 1;
    codes.resize(elements.len() / size, 0);
    match size {
        1 => each(elements, codes, |[byte]| byte.into()),
        2 => each(elements, codes, |bytes| u32::from(u16::from_le_bytes(bytes)) >> offset & mask),
        4 => each(elements, codes, |bytes| u32::from_le_bytes(bytes) >> offset & mask),
        _ => each(elements, codes, |bytes| (u64::from_le_bytes(bytes) >> offset) as u32 & mask),
    }
}

#[inline(always)]
fn interleave(pairs: impl Iterator<Item = (u32, u32)>, count: usize, lanes: &mut Vec<u32>) {
    lanes.resize(2 * count, 0);
    for (slots, (even, odd)) in lanes.as_chunks_mut().0.iter_mut().zip(pairs) {
        *slots = [even, odd];
    }
}

/// From a row's samples to four times the chroma of each pixel.
#[inline(always)]
fn spread(axis: Axis, samples: &[u32], quarters: &mut Vec<u32>) {
    let count = samples.len();
    let first = samples[0];
    let last = samples[samples.len() - 1];
    let neighbours = samples.iter().zip(&samples[1..]);
    match axis {
        Axis::Full => {
            quarters.resize(count, 0);
            quarters.iter_mut().zip(samples).for_each(|(slot, sample)| *slot = 4 * sample);
        }
        Axis::Shared => interleave(samples.iter().map(|sample| (4 * sample, 4 * sample)), count, quarters),
        Axis::Cosited => {
            interleave(neighbours.map(|(left, right)| (4 * left, 2 * (left + right))), count, quarters);
            quarters[2 * count - 2..].fill(4 * last);
        }
        Axis::Between => {
            quarters.resize(2 * count, 0);
            for (slots, (left, right)) in quarters[1..].as_chunks_mut().0.iter_mut().zip(neighbours) {
                *slots = [3 * left + right, left + 3 * right];
            }
            quarters[0] = 4 * first;
            quarters[2 * count - 1] = 4 * last;
        }
    }
}

/// Red has no U in it and blue no V, and all three have the same luma. Saying so spares the compiler those products.
#[inline(always)]
fn weights<const IS_PRECISE: bool>(mixer: &Mixer) -> Weights<IS_PRECISE> {
    let all = Weights::new(mixer);
    let sparse = |[[y, _, red_v], [_, u, v], [_, blue_u, _]]: [[i32; 3]; 3]| [[y, 0, red_v], [y, u, v], [y, blue_u, 0]];
    Weights { high: sparse(all.high), low: sparse(all.low), ..all }
}

#[inline(always)]
fn narrow_row(
    mixer: &Mixer,
    luma: &[impl Copy + Into<u32>],
    [above, below]: [&[u32]; 2],
    beyond: u32,
    rgba: &mut [u8],
) {
    let weights = weights::<false>(mixer);
    for ((texel, &luma), (above, below)) in rgba.as_chunks_mut().0.iter_mut().zip(luma).zip(above.iter().zip(below)) {
        let both = above * (4 - beyond) + below * beyond;
        let samples = [(16 * luma.into()) as i32, (both & 0xffff) as i32, (both >> 16) as i32];
        let r = weights.mix(0, samples);
        let g = weights.mix(1, samples);
        let b = weights.mix(2, samples);
        *texel = (r | g << 8 | b << 16 | 0xff00_0000).to_le_bytes();
    }
}

#[inline(always)]
fn precise_row<const N: usize>(mixer: &Mixer, luma: &[u32], rows: [&[Vec<u32>; 2]; 2], beyond: u32, rgba: &mut [u8]) {
    let weights = weights::<true>(mixer);
    let [[u0, v0], [u1, v1]] = rows;
    let chroma = u0.iter().zip(u1).zip(v0.iter().zip(v1));
    for ((texel, luma), ((u0, u1), (v0, v1))) in rgba.as_chunks_mut::<N>().0.iter_mut().zip(luma).zip(chroma) {
        let samples =
            [(16 * luma) as i32, (u0 * (4 - beyond) + u1 * beyond) as i32, (v0 * (4 - beyond) + v1 * beyond) as i32];
        let r = weights.mix(0, samples);
        let g = weights.mix(1, samples);
        let b = weights.mix(2, samples);
        let all = u64::from(r | g << (2 * N)) | (u64::from(b) | u64::MAX << (2 * N)) << (4 * N);
        texel.copy_from_slice(&all.to_le_bytes()[..N]);
    }
}
