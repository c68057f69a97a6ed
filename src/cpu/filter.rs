//! What filters do before and after their sums, on grids. `shaders/engine/filter.wgsl` has the same steps.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u32x16};

use super::{
    buffer::Texel,
    patch::Grid,
    plane::{self, Floats, Words},
};
use crate::{
    Alpha,
    op::{
        gather::{STEADY, Weights},
        taps::{BRIGHT, LEAST_ALPHA},
    },
};

#[inline(always)]
fn load<S: Simd>(simd: S, texels: &[Texel]) -> [Floats<S>; 4] {
    let [r, g, b, a] = plane::split(simd, 16, bytemuck::cast_slice(texels));
    [r.bitcast(), g.bitcast(), b.bitcast(), a.bitcast()]
}

#[inline(always)]
fn store<S: Simd>([r, g, b, a]: [Floats<S>; 4], texels: &mut [Texel]) {
    plane::join::<S>(16, [r.bitcast(), g.bitcast(), b.bitcast(), a.bitcast()], bytemuck::cast_slice_mut(texels));
}

/// What lets a filter skip work on a grid.
pub(super) struct Survey {
    /// Whether every alpha is 1, so that weighting by it would change nothing.
    pub is_opaque: bool,
    /// Whether some magnitude is not below [`BRIGHT`].
    pub is_bright: bool,
}

pub(super) fn survey(level: Level, grid: &Grid) -> Survey {
    // Bit 30 is set exactly when |x| ≥ 2, and so it is clear in 1.
    const _: () = assert!(BRIGHT.to_bits() == 1 << 30);
    const ONE: u32 = 1f32.to_bits();
    let mut differences = [0; 4];
    let mut note = |bits: &[u32]| (0..4).cycle().zip(bits).for_each(|(channel, bits)| differences[channel] |= bits);
    dispatch!(level, simd => {
        let mut in_fours = u32x16::splat(simd, 0);
        for y in 0..grid.size[1] {
            let (whole, rest) = grid.row(y)[..grid.size[0]].as_chunks::<4>();
            for texels in whole {
                in_fours |= u32x16::from_slice(simd, bytemuck::cast_slice(texels)) ^ ONE;
            }
            rest.iter().for_each(|texel| note(&texel.map(|value| value.to_bits() ^ ONE)));
        }
        note(in_fours.as_slice());
    });
    Survey { is_opaque: differences[3] == 0, is_bright: differences.iter().any(|bits| bits & BRIGHT.to_bits() != 0) }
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
    Scale,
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
        let first = y * sums.pitch;
        let own = &own.texels[(top + y) * own.pitch + left..];
        match (how, alpha) {
            (Finish::Blur(None), None | Some(Alpha::Data | Alpha::Premultiplied)) | (Finish::Scale, None | Some(Alpha::Data)) => {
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
    let zero = plane::unseen_zero();
    for (sums, own) in sums.as_flattened_mut().chunks_exact_mut(lanes).zip(own.as_flattened().chunks_exact(lanes)) {
        let [result] = steady::<S, 1>([Floats::<S>::from_slice(simd, sums)], [Floats::<S>::from_slice(simd, own)]);
        (result.bitcast::<Words<S>>() ^ zero).store_slice(bytemuck::cast_slice_mut(sums));
    }
}

/// `first` is where the row starts in its grid.
#[inline(always)]
fn finish_on<S: Simd>(simd: S, (results, first): (&mut [Texel], usize), own: &[Texel], alpha: Alpha, how: Finish<'_>) {
    let lanes = S::f32s::LEN;
    let weights_sum: f32 = if let Finish::Convolve(weights, _) = how { weights.values.iter().sum() } else { 0.0 };
    for (chunk, (texels, own)) in results.chunks_exact_mut(lanes).zip(own.chunks_exact(lanes)).enumerate() {
        let mut sums = load(simd, texels);
        let own = load(simd, own);
        match how {
            Finish::Blur(amount) => {
                sums = steady::<S, 4>(unweighted::<S>(sums, own, alpha), own);
                let Some(amount) = amount else {
                    store::<S>(sums, texels);
                    continue;
                };
                for (sum, own) in sums.iter_mut().zip(own) {
                    *sum = own + (own - *sum) * amount;
                }
            }
            Finish::Scale => sums = unweighted::<S>(sums, own, alpha),
            Finish::Convolve(weights, magnitudes) => {
                if alpha == Alpha::Straight {
                    let seen = unweighted::<S>(load(simd, &magnitudes.texels[first + chunk * lanes..]), own, alpha);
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
fn unweighted<S: Simd>(sums: [Floats<S>; 4], own: [Floats<S>; 4], alpha: Alpha) -> [Floats<S>; 4] {
    let [r, g, b, a] = sums;
    if alpha != Alpha::Straight {
        return sums;
    }
    let seen = a.simd_gt(LEAST_ALPHA);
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
