//! A Gaussian's two passes. They are bound by loads and multipliers, so each shares what it can between terms.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};

use super::{
    buffer::Texel,
    patch::{GRAIN, Grid},
    sums::{self, Term, add_eight, load_grain, store_grain},
};
use crate::{Result, op::taps::Gauss};

/// Between the passes values are this much smaller, so that two can be added without overflowing.
const HEADROOM: f64 = 4.0;

pub(super) struct Blur {
    level: Level,
    down_weights: Vec<f32>,
    across_weights: Vec<f32>,
}

impl Blur {
    pub fn new(level: Level, gauss: Gauss) -> Self {
        let weights = |scale: f64| -> Vec<f32> { gauss.weights().map(|weight| (weight * scale) as f32).collect() };
        Self { level, down_weights: weights(1.0 / HEADROOM), across_weights: weights(HEADROOM) }
    }

    /// The first pass. `window` has the radius more above and below.
    pub fn down(&self, window: &Grid, height: u32) -> Result<Grid> {
        let width = window.size[0];
        if width < GRAIN {
            // Its rows would fill little of a vector, and its columns do.
            let terms: Vec<Term> = self.down_weights.iter().copied().enumerate().collect();
            return sums::around(self.level, &window.transposed()?, [height, width as u32], &terms)?.transposed();
        }
        let mut sums = Grid::new([width as u32, height])?;
        dispatch!(self.level, simd => down(simd, &mut sums, window, &self.down_weights));
        Ok(sums)
    }

    /// The second pass. `window` has the radius more on the left and right.
    pub fn across(&self, window: &Grid, width: u32) -> Result<Grid> {
        let mut sums = Grid::new([width, window.size[1] as u32])?;
        dispatch!(self.level, simd => across(simd, &mut sums, window, &self.across_weights));
        Ok(sums)
    }

    /// The same sums for a narrow grid, whose window would be these columns of it.
    pub fn across_columns(&self, halfway: &Grid, columns: &[usize], width: u32) -> Result<Grid> {
        let transposed = halfway.transposed()?;
        let mut sums = Grid::new([halfway.size[1] as u32, width])?;
        dispatch!(self.level, simd => across_transposed(simd, &mut sums, &transposed, columns, &self.across_weights));
        sums.transposed()
    }
}

#[inline(always)]
fn down<S: Simd>(simd: S, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    let [width, height] = sums.size;
    // Many rows stay in the first-level cache only down a narrow strip.
    let strip = if weights.len() > 8 { GRAIN } else { sums.pitch };
    for left in (0..width).step_by(strip) {
        for y in (0..height).step_by(2) {
            for x in (left..width.min(left + strip)).step_by(8) {
                let rows = two_rows(simd, &window.texels[y * window.pitch + x..], window.pitch, weights);
                for (row, [first, second]) in (y..).zip(rows) {
                    let sums = sums.texels[row * sums.pitch + x..][..8].as_flattened_mut();
                    first.store_slice(&mut sums[..16]);
                    second.store_slice(&mut sums[16..]);
                }
            }
        }
    }
}

/// The sums for eight texels and for those below them, from one load of each value.
#[inline(always)]
fn two_rows<S: Simd>(simd: S, texels: &[Texel], pitch: usize, weights: &[f32]) -> [[f32x16<S>; 2]; 2] {
    // As whole eights, each of which takes one check of its index.
    let eights = texels.as_chunks::<8>().0;
    let pitch = pitch / 8;
    let last = weights.len() - 1;
    #[cfg(test)]
    super::cost::count_taps(16 * weights.len());
    let [mut upper, mut lower] = [[f32x16::splat(simd, 0.0); 2]; 2];
    add_eight(simd, &mut upper, &eights[0], weights[0]);
    for (row, &[before, weight]) in (1..).zip(weights.array_windows()) {
        add_eight(simd, &mut upper, &eights[row * pitch], weight);
        add_eight(simd, &mut lower, &eights[row * pitch], before);
    }
    add_eight(simd, &mut lower, &eights[(last + 1) * pitch], weights[last]);
    [upper, lower]
}

#[inline(always)]
fn across<S: Simd>(simd: S, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    let radius = weights.len() / 2;
    for y in 0..sums.size[1] {
        for (x, sums) in (0..).step_by(GRAIN).zip(sums.row_mut(y).chunks_exact_mut(GRAIN)) {
            let near = &window.texels[y * window.pitch + x..][..2 * radius + GRAIN];
            let sides = near.array_windows::<GRAIN>().zip(near.array_windows::<GRAIN>().rev());
            add_pairs(simd, sums, &near[radius..], sides, weights);
        }
    }
}

#[inline(always)]
fn across_transposed<S: Simd>(simd: S, sums: &mut Grid, transposed: &Grid, columns: &[usize], weights: &[f32]) {
    let grains = transposed.texels.as_chunks::<GRAIN>().0;
    let pitch = transposed.pitch / GRAIN;
    for (x, near) in columns.windows(weights.len()).enumerate() {
        for (grain, sums) in sums.row_mut(x).chunks_exact_mut(GRAIN).enumerate() {
            let taps = near.iter().map(|column| &grains[column * pitch + grain]);
            add_pairs(simd, sums, &grains[near[near.len() / 2] * pitch + grain], taps.clone().zip(taps.rev()), weights);
        }
    }
}

/// A grain's sums. The two texels that have one weight are added first, from the outside in.
#[inline(always)]
fn add_pairs<'a, S: Simd>(
    simd: S,
    sums: &mut [Texel],
    middle: &[Texel],
    sides: impl Iterator<Item = (&'a [Texel; GRAIN], &'a [Texel; GRAIN])>,
    weights: &[f32],
) {
    #[cfg(test)]
    super::cost::count_taps(GRAIN * weights.len());
    let radius = weights.len() / 2;
    let mut totals = load_grain(simd, middle);
    for total in &mut totals {
        *total *= weights[radius];
    }
    for ((left, right), &weight) in sides.zip(&weights[..radius]) {
        let left = load_grain(simd, left);
        let right = load_grain(simd, right);
        for (at, total) in totals.iter_mut().enumerate() {
            *total += (left[at] + right[at]) * weight;
        }
    }
    store_grain(totals, sums);
}
