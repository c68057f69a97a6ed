//! The filters' arithmetic, on grids. `shaders/engine/filter.wgsl` has the same steps.
//!
//! Products and sums are not fused, so that every instruction set gives the same bits.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::{
    patch::{GRAIN, Grid, Texel},
    plane::{self, Floats},
};
use crate::{
    Alpha,
    op::gather::{STEADY, Weights},
};

/// Where a term's texels start, and its weight.
pub(super) type Term = (usize, f32);

/// Adds to each of `sums` the texels that lie as far along from each term's start, times its weight.
pub(super) fn add_terms(level: Level, sums: &mut [Texel], texels: &[Texel], terms: &[Term]) {
    dispatch!(level, simd => add_terms_on(simd, sums.as_flattened_mut(), texels.as_flattened(), terms));
}

#[inline(always)]
fn add_terms_on<S: Simd>(simd: S, sums: &mut [f32], values: &[f32], terms: &[Term]) {
    let lanes = S::f32s::LEN;
    macro_rules! four {
        ($floats:expr, |$vector:ident, $index:ident| $value:expr) => {{
            let floats: &[f32] = &$floats[..4 * lanes];
            four!(@each floats, $vector, $index, $value, 0 1 2 3)
        }};
        (@each $floats:ident, $vector:ident, $index:ident, $value:expr, $($at:literal)*) => {
            [$({
                let ($vector, $index) = (Floats::<S>::from_slice(simd, &$floats[$at * lanes..][..lanes]), $at);
                $value
            }),*]
        };
    }
    for (chunk, sums) in sums.chunks_exact_mut(4 * lanes).enumerate() {
        let mut totals = four!(sums, |vector, _index| vector);
        for &(start, weight) in terms {
            totals = four!(values[start * 4 + chunk * 4 * lanes..], |vector, index| totals[index] + vector * weight);
        }
        for (total, sums) in totals.into_iter().zip(sums.chunks_exact_mut(lanes)) {
            total.store_slice(sums);
        }
    }
}

/// [`add_terms`] for each row of a grid, in strips that stay in the first-level cache.
pub(super) fn add_rows(level: Level, sums: &mut Grid, input: &Grid, rows: &[Vec<Term>]) {
    const STRIP: usize = 4 * GRAIN;
    for left in (0..sums.pitch).step_by(STRIP) {
        let columns = left..sums.pitch.min(left + STRIP);
        for (y, terms) in rows.iter().enumerate().filter(|(_, terms)| !terms.is_empty()) {
            add_terms(level, &mut sums.row_mut(y)[columns.clone()], &input.texels[left..], terms);
        }
    }
}

/// Sums along rows, where each column has terms of its own.
#[inline(never)]
pub(super) fn add_columns(level: Level, sums: &mut Grid, input: &Grid, columns: &[Vec<Term>], height: usize) {
    // Four rows at once share the terms, and their sums do not wait for each other.
    dispatch!(level, simd => for top in (0..height).step_by(4) {
        let ys = [0, 1, 2, 3].map(|row| (top + row).min(height - 1));
        let rows = ys.map(|y| input.row(y));
        for (x, terms) in columns.iter().enumerate() {
            let mut totals = [fearless_simd::f32x4::splat(simd, 0.0); 4];
            for &(column, weight) in terms {
                for (total, row) in totals.iter_mut().zip(rows) {
                    *total += fearless_simd::f32x4::from_slice(simd, &row[column]) * weight;
                }
            }
            for (total, y) in totals.into_iter().zip(ys) {
                total.store_slice(&mut sums.row_mut(y)[x]);
            }
        }
    });
}

#[inline(always)]
fn load<S: Simd>(simd: S, texels: &[Texel]) -> [Floats<S>; 4] {
    let [r, g, b, a] = plane::split(simd, 16, bytemuck::cast_slice(texels));
    [r.bitcast(), g.bitcast(), b.bitcast(), a.bitcast()]
}

#[inline(always)]
fn store<S: Simd>([r, g, b, a]: [Floats<S>; 4], texels: &mut [Texel]) {
    plane::join::<S>(16, [r.bitcast(), g.bitcast(), b.bitcast(), a.bitcast()], bytemuck::cast_slice_mut(texels));
}

/// Multiplies straight colour by its alpha.
pub(super) fn weigh(level: Level, grid: &mut Grid, alpha: Alpha) {
    if alpha == Alpha::Straight {
        dispatch!(level, simd => weigh_on(simd, &mut grid.texels));
    }
}

#[inline(always)]
fn weigh_on<S: Simd>(simd: S, texels: &mut [Texel]) {
    let zero = Floats::<S>::splat(simd, 0.0);
    for texels in texels.chunks_exact_mut(S::f32s::LEN) {
        let [r, g, b, a] = load(simd, texels);
        if !a.simd_eq(1.0).all_true() {
            let seen = a.simd_gt(0.0);
            let weighted =
                [seen.select(r * a, zero), seen.select(g * a, zero), seen.select(b * a, zero), seen.select(a, zero)];
            store::<S>(weighted, texels);
        }
    }
}

/// How weighted sums become a filter's result.
#[derive(Clone, Copy)]
pub(super) enum Finish<'a> {
    /// With the amount to sharpen by instead.
    Blur(Option<f32>),
    /// With the least alpha that has a colour.
    Scale(f32),
    /// With the sums by the weights' magnitudes.
    Convolve(&'a Weights, &'a Grid),
}

/// `own` holds the texels as they were.
pub(super) fn finish(level: Level, sums: &mut Grid, own: &Grid, alpha: Alpha, how: Finish<'_>) {
    dispatch!(level, simd => finish_on(simd, &mut sums.texels, &own.texels, alpha, how));
}

#[inline(always)]
fn finish_on<S: Simd>(simd: S, results: &mut [Texel], own: &[Texel], alpha: Alpha, how: Finish<'_>) {
    let lanes = S::f32s::LEN;
    let weights_sum: f32 = if let Finish::Convolve(weights, _) = how { weights.values.iter().sum() } else { 0.0 };
    for (chunk, (texels, own)) in results.chunks_exact_mut(lanes).zip(own.chunks_exact(lanes)).enumerate() {
        let (mut sums, own) = (load(simd, texels), load(simd, own));
        match how {
            Finish::Blur(amount) => {
                sums = steady::<S>(unweighted::<S>(sums, own, alpha, f32::MIN_POSITIVE), own);
                let Some(amount) = amount else {
                    store::<S>(sums, texels);
                    continue;
                };
                for (sum, own) in sums.iter_mut().zip(own) {
                    *sum = own + (own - *sum) * amount;
                }
            }
            Finish::Scale(least) => sums = unweighted::<S>(sums, own, alpha, least),
            Finish::Convolve(weights, magnitudes) => {
                if alpha == Alpha::Straight {
                    let seen =
                        unweighted::<S>(load(simd, &magnitudes.texels[chunk * lanes..]), own, alpha, f32::MIN_POSITIVE);
                    let uncovered = -sums[3] + weights_sum;
                    for (sum, seen) in sums[..3].iter_mut().zip(seen) {
                        *sum = uncovered.simd_eq(0.0).select(*sum, *sum + seen * uncovered);
                    }
                }
                sums[3] = if weights.to_mean == 0.0 { own[3] } else { sums[3] * weights.to_mean };
            }
        }
        if alpha != Alpha::Data {
            let most = own[3].simd_gt(1.0).select(own[3], Floats::<S>::splat(simd, 1.0));
            sums[3] =
                sums[3].simd_lt(0.0).select(Floats::<S>::splat(simd, 0.0), sums[3].simd_gt(most).select(most, sums[3]));
        }
        store::<S>(steady::<S>(sums, own), texels);
    }
}

#[inline(always)]
fn unweighted<S: Simd>(sums: [Floats<S>; 4], own: [Floats<S>; 4], alpha: Alpha, least: f32) -> [Floats<S>; 4] {
    let [r, g, b, a] = sums;
    if alpha != Alpha::Straight {
        return sums;
    }
    let seen = a.simd_gt(least);
    [seen.select(r / a, own[0]), seen.select(g / a, own[1]), seen.select(b / a, own[2]), a]
}

#[inline(always)]
fn steady<S: Simd>(mut after: [Floats<S>; 4], before: [Floats<S>; 4]) -> [Floats<S>; 4] {
    for (after, before) in after.iter_mut().zip(before) {
        let is_near = (*after - before).abs().simd_le(before.abs() * STEADY) & before.abs().simd_le(f32::MAX);
        *after = is_near.select(before, *after);
    }
    after
}

/// `window` has a texel more on each side.
pub(super) fn normals(level: Level, window: &Grid, size: [u32; 2], numbers: [f32; 4]) -> Grid {
    let mut normals = Grid::new(size);
    dispatch!(level, simd => normals_on(simd, window, &mut normals, size[1] as usize, numbers));
    normals
}

#[inline(always)]
fn normals_on<S: Simd>(
    simd: S,
    window: &Grid,
    normals: &mut Grid,
    height: usize,
    [across, down, scale, offset]: [f32; 4],
) {
    for y in 0..height {
        for (chunk, texels) in normals.row_mut(y).chunks_exact_mut(S::f32s::LEN).enumerate() {
            let corner = &window.texels[y * window.pitch + chunk * S::f32s::LEN..];
            let (middle, below) = (&corner[window.pitch..], &corner[2 * window.pitch..]);
            let nx = (load(simd, &middle[2..])[0] - load(simd, middle)[0]) * across;
            let ny = (load(simd, &below[1..])[0] - load(simd, &corner[1..])[0]) * down;
            let factor = Floats::<S>::splat(simd, scale) / (nx * nx + ny * ny + 1.0).sqrt();
            store::<S>(
                [nx * factor + offset, ny * factor + offset, factor + offset, load(simd, &middle[1..])[3]],
                texels,
            );
        }
    }
}
