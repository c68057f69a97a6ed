//! Keeping the share of texels that pass an alpha test. `shaders/engine/coverage.wgsl` does the same on textures.

use super::Mips;
use crate::{Dimension, Error, Format, Image, Kind, Result, format::load_texel, reference};

/// Alpha is counted in this many steps. The mean of four 8-bit codes lies on one.
pub(crate) const STEPS: usize = 1020;

/// The least alpha that passes the test once it is quantised, if there is a test and an alpha.
pub(crate) fn boundary(mips: &Mips, format: Format) -> Result<Option<f32>> {
    let Some(threshold) = mips.keep_coverage else { return Ok(None) };
    if !(threshold > 0.0 && threshold <= 1.0) {
        return Err(Error::Op(format!("an alpha test's threshold is above 0 and at most 1, not {threshold}")));
    }
    Ok(format.fields()[3].map(|alpha| {
        let largest = (alpha.max_code() >> u32::from(alpha.kind == Kind::Snorm)) as f32;
        let nearest = (threshold * largest).round();
        let first = if nearest / largest >= threshold { nearest } else { nearest + 1.0 };
        if alpha.kind == Kind::Float { threshold } else { (first - 0.5) / largest }
    }))
}

/// The share of the top mip that passes: in each layer, or in all of a volume.
pub(super) struct Shares {
    boundary: f32,
    passing: Vec<f64>,
}

impl Shares {
    pub fn of(top: &Image, boundary: f32) -> Self {
        let (format, shape) = (top.format(), top.shape());
        let parts = if shape.dimension == Dimension::D3 { 1 } else { shape.layers as usize };
        let passes = |texel: &&[u8]| reference::unpack(format, load_texel(texel)).values()[3] >= boundary.into();
        let share = |part: &[u8]| {
            part.chunks(format.bytes()).filter(passes).count() as f64 / (part.len() / format.bytes()) as f64
        };
        Self { boundary, passing: top.data().chunks(top.data().len() / parts).map(share).collect() }
    }

    /// A mip of floats with its alpha scaled, and its colour too if that is premultiplied.
    pub fn kept_in(&self, floats: &Image) -> Image {
        let (mut scaled, first) = (floats.clone(), if floats.premultiplied() { 0 } else { 3 });
        let color = bytemuck::cast::<[u8; 16], [f32; 4]>;
        for (part, share) in scaled.data_mut().chunks_mut(floats.data().len() / self.passing.len()).zip(&self.passing) {
            let (texels, mut counts) = (part.as_chunks_mut::<16>().0, [0; STEPS + 1]);
            texels.iter().for_each(|&texel| counts[((color(texel)[3] * STEPS as f32 + 0.5) as usize).min(STEPS)] += 1);
            let factor = factor(&counts, share * texels.len() as f64, self.boundary);
            for texel in texels.iter_mut().filter(|_| factor != 1.0) {
                let mut rgba = color(*texel);
                let own = if rgba[3] * factor > 1.0 { 1.0 / rgba[3] } else { factor };
                rgba[first..].iter_mut().for_each(|value| *value *= own);
                *texel = bytemuck::cast(rgba);
            }
        }
        scaled
    }
}

/// The factor nearest to 1 with which as near to `wanted` texels pass as can. Those with one alpha pass or fail together.
fn factor(counts: &[u64; STEPS + 1], wanted: f64, boundary: f32) -> f32 {
    let (mut passed, mut lowest_passing, mut highest_failing) = (0, STEPS as f32 + 4.0, -4.0);
    for (step, &count) in counts.iter().enumerate().rev().filter(|&(_, &count)| count > 0) {
        if step == 0 || (2 * passed + count) as f64 > 2.0 * wanted {
            highest_failing = step as f32;
            break;
        }
        (passed, lowest_passing) = (passed + count, step as f32);
    }
    let (margin, boundary) = (((lowest_passing - highest_failing) / 2.0).min(2.0), boundary * STEPS as f32);
    boundary / boundary.clamp(highest_failing + margin, lowest_passing - margin).max(0.5)
}
