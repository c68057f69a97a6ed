//! Weighted sums of texels, for convolving and resizing.
//!
//! Here and in a blur, products and sums are not fused, so that every instruction set gives the same bits. Fusing would
//! save an eighth, and take eight times as long where it is emulated.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};

use super::{
    buffer::{Buffer, Texel},
    patch::{GRAIN, Grid},
};
use crate::Result;
use crate::op::taps::{BRIGHT, SIGNED_MAGNITUDE};

/// Where a term's texels start, and its weight.
pub(super) type Term = (usize, f32);

/// The terms of each row, or of each column.
pub(super) struct Lists {
    terms: Vec<Term>,
    bounds: Vec<usize>,
}

impl Lists {
    pub fn new(lists: impl Iterator<Item = impl Iterator<Item = Term>>) -> Self {
        let mut terms = Vec::new();
        let mut bounds = vec![0];
        for list in lists {
            terms.extend(list);
            bounds.push(terms.len());
        }
        Self { terms, bounds }
    }

    fn iter(&self) -> impl Iterator<Item = &[Term]> {
        self.bounds.array_windows().map(|&[start, end]| &self.terms[start..end])
    }
}

/// A grain of texels.
type Vectors<S> = [f32x16<S>; 4];

#[inline(always)]
pub(super) fn load_grain<S: Simd>(simd: S, texels: &[Texel]) -> Vectors<S> {
    let fours = texels[..GRAIN].as_chunks::<4>().0;
    macro_rules! vectors {
        ($($at:literal)*) => { [$(f32x16::from_slice(simd, fours[$at].as_flattened())),*] };
    }
    vectors!(0 1 2 3)
}

#[inline(always)]
pub(super) fn store_grain<S: Simd>(vectors: Vectors<S>, texels: &mut [Texel]) {
    for (vector, four) in vectors.into_iter().zip(texels[..GRAIN].as_chunks_mut::<4>().0) {
        vector.store_slice(four.as_flattened_mut());
    }
}

/// Stores `totals` plus the grain at each term's start, times its weight.
#[inline(always)]
fn add_terms<S: Simd>(simd: S, sums: &mut [Texel], mut totals: Vectors<S>, texels: &[Texel], terms: &[Term]) {
    #[cfg(test)]
    super::cost::count_taps(GRAIN * terms.len());
    for &(start, weight) in terms {
        for (total, vector) in totals.iter_mut().zip(load_grain(simd, &texels[start..])) {
            *total += vector * weight;
        }
    }
    store_grain(totals, sums);
}

/// For each texel, the sum of the terms that start from its place in `window`.
pub(super) fn around(level: Level, window: &Grid, size: [u32; 2], terms: &[Term]) -> Result<Grid> {
    let mut sums = Grid::new(size)?;
    dispatch!(level, simd => for y in 0..sums.size[1] {
        for (x, sums) in (0..).step_by(GRAIN).zip(sums.row_mut(y).chunks_exact_mut(GRAIN)) {
            add_terms(simd, sums, [f32x16::splat(simd, 0.0); 4], &window.texels[y * window.pitch + x..], terms);
        }
    });
    Ok(sums)
}

/// Adds to each row its own terms, in strips that stay in the first-level cache.
pub(super) fn add_rows(level: Level, sums: &mut Grid, input: &Grid, rows: &Lists) {
    const STRIP: usize = 4 * GRAIN;
    let width = sums.size[0];
    dispatch!(level, simd => for left in (0..width).step_by(STRIP) {
        for (y, terms) in rows.iter().enumerate().filter(|(_, terms)| !terms.is_empty()) {
            for x in (left..width.min(left + STRIP)).step_by(GRAIN) {
                let sums = &mut sums.texels[y * sums.pitch + x..];
                add_terms(simd, sums, load_grain(simd, sums), &input.texels[x..], terms);
            }
        }
    });
}

/// Sums along rows, where each column has terms of its own.
#[inline(never)]
pub(super) fn add_columns(level: Level, sums: &mut Grid, input: &Grid, columns: &Lists) -> Result<()> {
    // Two vectors hold one column of eight rows.
    const ROWS: usize = 8;
    let mut turned = Buffer::new(ROWS * input.size[0])?;
    dispatch!(level, simd => for top in (0..sums.size[1]).step_by(ROWS) {
        let turned = turned.as_chunks_mut::<ROWS>().0;
        let from: [&[Texel]; ROWS] = std::array::from_fn(|row| &input.row(top + row)[..turned.len()]);
        for (x, column) in turned.iter_mut().enumerate() {
            column.iter_mut().zip(from).for_each(|(texel, row)| *texel = row[x]);
        }
        let pitch = sums.pitch;
        let results = &mut sums.texels[top * sums.pitch..][..ROWS * sums.pitch];
        for (x, terms) in (0..pitch).zip(columns.iter()) {
            #[cfg(test)]
            super::cost::count_taps(ROWS * terms.len());
            let mut totals = [f32x16::splat(simd, 0.0); 2];
            for &(column, weight) in terms {
                add_eight(simd, &mut totals, &turned[column], weight);
            }
            for row in 0..ROWS {
                results[row * pitch + x] = totals[row / 4].as_slice().as_chunks::<4>().0[row % 4];
            }
        }
    });
    Ok(())
}

/// Raises each row to the largest magnitudes among its terms, whatever their weights.
pub(super) fn max_rows(level: Level, peaks: &mut Grid, input: &Grid, rows: &Lists) {
    dispatch!(level, _simd => for (y, terms) in rows.iter().enumerate() {
        for &(start, _) in terms {
            raise(peaks.row_mut(y).as_flattened_mut(), input.texels[start..].as_flattened());
        }
    });
}

/// The largest magnitudes along rows, where each column has terms of its own.
pub(super) fn max_columns(level: Level, peaks: &mut Grid, input: &Grid, columns: &Lists) {
    dispatch!(level, _simd => for y in 0..peaks.size[1] {
        let row = input.row(y);
        for (texel, terms) in peaks.row_mut(y).iter_mut().zip(columns.iter()) {
            let mut peak: Texel = [0.0; 4];
            terms.iter().for_each(|&(column, _)| raise(&mut peak, &row[column]));
            *texel = peak;
        }
    });
}

#[inline(always)]
fn raise(peaks: &mut [f32], values: &[f32]) {
    for (peak, value) in peaks.iter_mut().zip(values) {
        let magnitude = if *value < -BRIGHT { SIGNED_MAGNITUDE } else { value.abs() };
        // One instruction, which `max` is not.
        *peak = if magnitude > *peak { magnitude } else { *peak };
    }
}

#[inline(always)]
pub(super) fn add_eight<S: Simd>(simd: S, totals: &mut [f32x16<S>; 2], texels: &[Texel; 8], weight: f32) {
    for (total, four) in totals.iter_mut().zip(texels.as_chunks::<4>().0) {
        *total += f32x16::from_slice(simd, four.as_flattened()) * weight;
    }
}
