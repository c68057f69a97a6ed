//! The filters' arithmetic, on grids. `shaders/engine/filter.wgsl` has the same steps.
//!
//! Products and sums are not fused, so that every instruction set gives the same bits.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*, u32x16};

use super::{
    buffer::{Buffer, Texel},
    patch::{GRAIN, Grid},
    plane::{self, Floats},
};
use crate::{
    Alpha,
    op::{
        gather::{STEADY, Weights},
        taps::LEAST_ALPHA,
    },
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

/// The sums of `weights` down the columns of `window`.
pub(super) fn blur_down(level: Level, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    dispatch!(level, simd => for left in (0..sums.pitch).step_by(GRAIN) {
        // Down a narrow strip, which stays in the first-level cache.
        for top in (0..sums.size[1]).step_by(4) {
            for x in (left..left + GRAIN).step_by(4) {
                let zeros = [f32x16::splat(simd, 0.0); 4];
                let totals = slide(simd, zeros, &window.texels[top * window.pitch + x..], window.pitch, weights);
                for (total, y) in totals.into_iter().zip(top..) {
                    total.store_slice(sums.row_mut(y)[x..x + 4].as_flattened_mut());
                }
            }
        }
    });
}

/// The same along rows. A vector holds four texels, so every fourth weight meets the same vectors.
pub(super) fn blur_across(level: Level, sums: &mut Grid, window: &Grid, weights: &[f32]) {
    let phases: [Vec<f32>; 4] = [0, 1, 2, 3].map(|phase| weights.iter().copied().skip(phase).step_by(4).collect());
    dispatch!(level, simd => for y in 0..sums.size[1] {
        for (grain, sums) in sums.row_mut(y).chunks_exact_mut(GRAIN).enumerate() {
            let mut totals = [f32x16::splat(simd, 0.0); 4];
            for (phase, weights) in phases.iter().enumerate() {
                totals = slide(simd, totals, &window.texels[y * window.pitch + grain * GRAIN + phase..], 4, weights);
            }
            for (total, sums) in totals.into_iter().zip(sums.chunks_exact_mut(4)) {
                total.store_slice(sums.as_flattened_mut());
            }
        }
    });
}

/// Adds to four totals that lie `stride` apart, with weights as far apart. Each vector is loaded once for all four.
#[inline(always)]
fn slide<S: Simd>(simd: S, totals: [f32x16<S>; 4], texels: &[Texel], stride: usize, weights: &[f32]) -> [f32x16<S>; 4] {
    // As whole vectors, each of which takes one check of its index.
    let (vectors, stride) = (texels.as_chunks::<4>().0, stride / 4);
    macro_rules! vector {
        ($index:expr) => {
            f32x16::from_slice(simd, vectors[$index * stride].as_flattened())
        };
    }
    let ([mut a, mut b, mut c, mut d], mut near) = (totals, [vector!(0), vector!(1), vector!(2)]);
    for (index, &weight) in (3..).zip(weights) {
        let next = vector!(index);
        (a, b, c, d) = (a + near[0] * weight, b + near[1] * weight, c + near[2] * weight, d + next * weight);
        near = [near[1], near[2], next];
    }
    [a, b, c, d]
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
pub(super) fn add_columns(level: Level, sums: &mut Grid, input: &Grid, columns: &[Vec<Term>]) {
    // A vector holds one column of four rows.
    let mut turned = Buffer::new(4 * input.size[0]);
    dispatch!(level, simd => for top in (0..sums.size[1]).step_by(4) {
        let turned = turned.as_chunks_mut::<4>().0;
        for row in 0..4 {
            turned.iter_mut().zip(input.row(top + row)).for_each(|(column, texel)| column[row] = *texel);
        }
        let (pitch, results) = (sums.pitch, &mut sums.texels[top * sums.pitch..][..4 * sums.pitch]);
        for (x, terms) in columns.iter().enumerate() {
            let mut total = f32x16::splat(simd, 0.0);
            for &(column, weight) in terms {
                total += f32x16::from_slice(simd, turned[column].as_flattened()) * weight;
            }
            for (row, texel) in total.as_slice().as_chunks::<4>().0.iter().enumerate() {
                results[row * pitch + x] = *texel;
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

/// Whether every alpha is 1, so that weighting by it would change nothing.
pub(super) fn is_opaque(level: Level, grid: &Grid) -> bool {
    dispatch!(level, simd => {
        let (mut differences, mut rest_is) = (u32x16::splat(simd, 0), true);
        for y in 0..grid.size[1] {
            let (whole, rest) = grid.row(y)[..grid.size[0]].as_chunks::<4>();
            for texels in whole {
                differences |= u32x16::from_slice(simd, bytemuck::cast_slice(texels)) ^ 1f32.to_bits();
            }
            rest_is &= rest.iter().all(|texel| texel[3] == 1.0);
        }
        rest_is && differences.as_slice().iter().skip(3).step_by(4).all(|&difference| difference == 0)
    })
}

/// Multiplies straight colour by its alpha.
pub(super) fn weigh(level: Level, grid: &mut Grid) {
    dispatch!(level, simd => weigh_on(simd, &mut grid.texels));
}

#[inline(always)]
fn weigh_on<S: Simd>(simd: S, texels: &mut [Texel]) {
    let zero = Floats::<S>::splat(simd, 0.0);
    for texels in texels.chunks_exact_mut(S::f32s::LEN) {
        let [r, g, b, a] = load(simd, texels);
        let seen = a.simd_gt(0.0);
        store::<S>(
            [seen.select(r * a, zero), seen.select(g * a, zero), seen.select(b * a, zero), seen.select(a, zero)],
            texels,
        );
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

/// The texels as they were: a grid's from this corner on.
#[derive(Clone, Copy)]
pub(super) struct Own<'a>(pub &'a Grid, pub [usize; 2]);

/// `alpha` is `None` where all that was summed is opaque.
pub(super) fn finish(
    level: Level,
    sums: &mut Grid,
    Own(own, [left, top]): Own<'_>,
    alpha: Option<Alpha>,
    how: Finish<'_>,
) {
    dispatch!(level, simd => for y in 0..sums.size[1] {
        let (first, own) = (y * sums.pitch, &own.texels[(top + y) * own.pitch + left..]);
        match (how, alpha) {
            (Finish::Blur(None), None | Some(Alpha::Data | Alpha::Premultiplied)) | (Finish::Scale(_), None | Some(Alpha::Data)) => {
                steady_on(simd, sums.row_mut(y), own);
            }
            _ => finish_on(simd, (sums.row_mut(y), first), own, alpha.unwrap_or(Alpha::Premultiplied), how),
        }
    });
}

/// Where no channel depends on another, texels need not be taken apart.
#[inline(always)]
fn steady_on<S: Simd>(simd: S, sums: &mut [Texel], own: &[Texel]) {
    let lanes = S::f32s::LEN;
    for (sums, own) in sums.as_flattened_mut().chunks_exact_mut(lanes).zip(own.as_flattened().chunks_exact(lanes)) {
        let [result] = steady::<S, 1>([Floats::<S>::from_slice(simd, sums)], [Floats::<S>::from_slice(simd, own)]);
        result.store_slice(sums);
    }
}

/// `first` is where the row starts in its grid.
#[inline(always)]
fn finish_on<S: Simd>(simd: S, (results, first): (&mut [Texel], usize), own: &[Texel], alpha: Alpha, how: Finish<'_>) {
    let lanes = S::f32s::LEN;
    let weights_sum: f32 = if let Finish::Convolve(weights, _) = how { weights.values.iter().sum() } else { 0.0 };
    for (chunk, (texels, own)) in results.chunks_exact_mut(lanes).zip(own.chunks_exact(lanes)).enumerate() {
        let (mut sums, own) = (load(simd, texels), load(simd, own));
        match how {
            Finish::Blur(amount) => {
                sums = steady::<S, 4>(unweighted::<S>(sums, own, alpha, LEAST_ALPHA), own);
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
                    let seen = unweighted::<S>(
                        load(simd, &magnitudes.texels[first + chunk * lanes..]),
                        own,
                        alpha,
                        LEAST_ALPHA,
                    );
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
        store::<S>(steady::<S, 4>(sums, own), texels);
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
fn steady<S: Simd, const N: usize>(mut after: [Floats<S>; N], before: [Floats<S>; N]) -> [Floats<S>; N] {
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
            // Scaled first, so that the squares cannot overflow.
            let nz = Floats::<S>::splat(simd, 1.0) / nx.abs().max(ny.abs()).max(1.0);
            let (nx, ny) = (nx * nz, ny * nz);
            let factor = Floats::<S>::splat(simd, scale) / (nx * nx + ny * ny + nz * nz).sqrt();
            store::<S>(
                [nx * factor + offset, ny * factor + offset, nz * factor + offset, load(simd, &middle[1..])[3]],
                texels,
            );
        }
    }
}
