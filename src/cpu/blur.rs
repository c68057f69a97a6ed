//! A Gaussian's two passes. They are bound by loads and multipliers, so each shares what it can between terms.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};

use super::{
    buffer::Texel,
    patch::{GRAIN, Grid},
    sums::{add_eight, load_grain, store_grain},
};
use crate::op::taps::Gauss;

/// Between the passes values are this much smaller, so that two can be added without overflowing.
const HEADROOM: f64 = 4.0;

/// `window` has the reach more on each side.
pub(super) fn blur(level: Level, window: &Grid, size: [u32; 2], gauss: Gauss) -> Grid {
    let weights = |scale: f64| -> Vec<f32> { gauss.weights().map(|weight| (weight * scale) as f32).collect() };
    let (mut halfway, mut sums) = (Grid::new([window.size[0] as u32, size[1]]), Grid::new(size));
    dispatch!(level, simd => down(simd, &mut halfway, window, &weights(1.0 / HEADROOM)));
    dispatch!(level, simd => across(simd, &mut sums, &halfway, &weights(HEADROOM)));
    sums
}

#[inline(always)]
fn down<S: Simd>(simd: S, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    // Many rows stay in the first-level cache only down a narrow strip.
    let ([width, height], strip) = (sums.size, if weights.len() > 8 { GRAIN } else { sums.pitch });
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
    let (eights, pitch, last) = (texels.as_chunks::<8>().0, pitch / 8, weights.len() - 1);
    let [mut upper, mut lower] = [[f32x16::splat(simd, 0.0); 2]; 2];
    add_eight(simd, &mut upper, &eights[0], weights[0]);
    for (row, &[before, weight]) in (1..).zip(weights.array_windows()) {
        add_eight(simd, &mut upper, &eights[row * pitch], weight);
        add_eight(simd, &mut lower, &eights[row * pitch], before);
    }
    add_eight(simd, &mut lower, &eights[(last + 1) * pitch], weights[last]);
    [upper, lower]
}

/// The two texels that have one weight are added first.
#[inline(always)]
fn across<S: Simd>(simd: S, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    let reach = weights.len() / 2;
    for y in 0..sums.size[1] {
        for (x, sums) in (0..).step_by(GRAIN).zip(sums.row_mut(y).chunks_exact_mut(GRAIN)) {
            let near = &window.texels[y * window.pitch + x..][..2 * reach + GRAIN];
            let mut totals = load_grain(simd, &near[reach..]);
            for total in &mut totals {
                *total *= weights[reach];
            }
            let sides = near.array_windows::<GRAIN>().zip(near.array_windows::<GRAIN>().rev());
            for ((left, right), &weight) in sides.zip(&weights[..reach]) {
                let (left, right) = (load_grain(simd, left), load_grain(simd, right));
                for (at, total) in totals.iter_mut().enumerate() {
                    *total += (left[at] + right[at]) * weight;
                }
            }
            store_grain(totals, sums);
        }
    }
}
