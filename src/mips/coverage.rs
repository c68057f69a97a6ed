//! Keeping the share of texels that pass an alpha test. `shaders/engine/coverage.wgsl` does the same on textures.

use super::{Convert, Mips, top_mip};
use crate::{Dimension, Edit, Error, Format, Image, Kind, Op, Result, Rotation, Swizzle};

/// Alpha is counted in this many steps. The mean of four 8-bit codes lies on one.
pub(crate) const STEPS: usize = 1020;

/// Not quite a half, because many means lie halfway between two steps, and rounding errors would part them.
pub(crate) const STEP_ROUNDING: f32 = 0.47;

/// The least alpha that passes the test once it is quantised, if there is a test and an alpha.
pub(crate) fn boundary(mips: &Mips, format: Format) -> Result<Option<f32>> {
    let Some(threshold) = mips.keep_coverage else { return Ok(None) };
    if !(threshold > 0.0 && threshold <= 1.0) {
        return Err(Error::Op(format!("an alpha test's threshold is above 0 and at most 1, not {threshold}")));
    }
    Ok(format.fields()[3].map(|alpha| {
        let own = alpha.max_code() >> u32::from(alpha.kind == Kind::Snorm);
        let largest = mips.alpha_bits.map_or(own, |bits| (1 << bits) - 1) as f32;
        let nearest = (threshold * largest).round();
        let first = if nearest / largest >= threshold { nearest } else { nearest + 1.0 };
        if alpha.kind == Kind::Float { threshold } else { (first - 0.5) / largest }
    }))
}

#[derive(Clone, Copy)]
pub(super) struct AlphaTest {
    pub threshold: f32,
    /// The least alpha that passes once it is stored.
    pub boundary: f32,
    /// One bit of alpha is the test's result, so it is cut at the threshold and not rounded.
    pub is_one_bit: bool,
}

impl AlphaTest {
    pub fn new(mips: &Mips, format: Format) -> Result<Option<Self>> {
        let is_one_bit = mips.alpha_bits.or(format.fields()[3].map(|alpha| alpha.bits)) == Some(1);
        Ok(mips.keep_coverage.zip(boundary(mips, format)?).map(|(threshold, boundary)| Self {
            threshold,
            boundary: if is_one_bit { threshold } else { boundary },
            is_one_bit,
        }))
    }

    /// A mip of floats that is ready to pack. With shares, its alpha is scaled to keep them, and its colour too if that is
    /// premultiplied.
    pub fn applied_to(&self, floats: &Image, shares: &[f64]) -> Result<Image> {
        let mut result = top_mip(floats)?;
        let first = if floats.premultiplied() { 0 } else { 3 };
        let color = bytemuck::cast::<[u8; 16], [f32; 4]>;
        for (part, share) in result.data_mut().chunks_mut(floats.data().len() / shares.len().max(1)).zip(shares) {
            let texels = part.as_chunks_mut::<16>().0;
            let mut counts = [0; STEPS + 1];
            texels
                .iter()
                .for_each(|&texel| counts[((color(texel)[3] * STEPS as f32 + STEP_ROUNDING) as usize).min(STEPS)] += 1);
            let factor = factor(&counts, share * texels.len() as f64, self.boundary);
            for texel in texels.iter_mut().filter(|_| factor != 1.0) {
                let mut rgba = color(*texel);
                let own = if rgba[3] * factor > 1.0 { 1.0 / rgba[3] } else { factor };
                rgba[first..].iter_mut().for_each(|value| *value *= own);
                // A value times its reciprocal may fall just short of a threshold of 1.
                rgba[3] = if own == factor { rgba[3] } else { 1.0 };
                *texel = bytemuck::cast(rgba);
            }
        }
        for texel in result.data_mut().as_chunks_mut::<16>().0.iter_mut().filter(|_| self.is_one_bit) {
            let [r, g, b, a] = color(*texel);
            *texel = bytemuck::cast([r, g, b, f32::from(a >= self.threshold)]);
        }
        Ok(result)
    }
}

/// The share of a mip that has at least this alpha: in each layer, or in all of a volume.
pub(super) fn shares(mip: &Image, least: f32, convert: Convert<'_>) -> Result<Vec<f64>> {
    let alphas = convert(mip, Format::R32_FLOAT, &Edit::new([Op::Swizzle([Swizzle::A; 4])]))?;
    let alphas = alphas.data().as_chunks::<4>().0;
    let parts = if mip.shape().dimension == Dimension::D3 { 1 } else { mip.shape().layers as usize };
    let passes = |alpha: &&[u8; 4]| f32::from_le_bytes(**alpha) >= least;
    let share = |part: &[[u8; 4]]| part.iter().filter(passes).count() as f64 / part.len() as f64;
    Ok(alphas.chunks(alphas.len() / parts).map(share).collect())
}

/// A valid chain without its resizes, which lose coverage as mips do. Later crops keep the same part of the picture.
///
/// There is none if no resize shrinks the image, or if a later step measures in the resized image's texels.
pub(super) fn without_resizes(edit: &Edit, source: [u32; 2]) -> Option<Edit> {
    let first = edit.ops.iter().position(|op| matches!(op, Op::Resize { .. }))?;
    if edit.ops[first..].iter().any(|op| op.is_effect() || op.mixes_texels() && !op.reshapes()) {
        return None;
    }
    let mut shrinks = false;
    let mut resized = source;
    let mut unresized = source;
    let mut ops: Vec<Op> = Vec::new();
    for op in &edit.ops {
        match *op {
            Op::Resize { width, height, .. } => {
                shrinks |= width < resized[0] || height < resized[1];
                resized = [width, height];
            }
            Op::Crop([x, y, width, height]) => {
                let scaled = |axis: usize, start: u32, length: u32| {
                    let [from, to] = [resized[axis], unresized[axis]].map(u64::from);
                    (u64::from(start) * to / from) as u32..(u64::from(start + length) * to).div_ceil(from) as u32
                };
                let columns = scaled(0, x, width);
                let rows = scaled(1, y, height);
                resized = [width, height];
                unresized = [columns.end - columns.start, rows.end - rows.start];
                ops.push(Op::Crop([columns.start, rows.start, unresized[0], unresized[1]]));
            }
            Op::Rotate(Rotation::Quarter | Rotation::ThreeQuarters) => {
                resized.reverse();
                unresized.reverse();
                ops.push(op.clone());
            }
            _ => ops.push(op.clone()),
        }
    }
    shrinks.then(|| Edit { ops, ..edit.clone() })
}

/// The factor nearest to 1 with which as near to `wanted` texels pass as can, but at least three quarters of them, less
/// one. Those with the same alpha pass or fail together, and thin shapes had better thicken than vanish.
fn factor(counts: &[u64; STEPS + 1], wanted: f64, boundary: f32) -> f32 {
    let mut passed = 0;
    let mut lowest_passing = STEPS as f32 + 4.0;
    let mut highest_failing = -4.0;
    for (step, &count) in counts.iter().enumerate().rev().filter(|&(_, &count)| count > 0) {
        let is_enough = (2 * passed + count) as f64 > 2.0 * wanted && (4 * (passed + 1)) as f64 >= 3.0 * wanted;
        if step == 0 || is_enough {
            highest_failing = step as f32;
            break;
        }
        passed += count;
        lowest_passing = step as f32;
    }
    let margin = ((lowest_passing - highest_failing) / 2.0).min(2.0);
    let boundary = boundary * STEPS as f32;
    boundary / boundary.clamp(highest_failing + margin, lowest_passing - margin).max(0.5)
}
