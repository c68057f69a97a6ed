//! A resize's two passes, on one rectangle of its result.

use std::{ops::Range, sync::OnceLock};

use fearless_simd::Level;

use super::{
    filter::{self, Finish, Own},
    patch::Grid,
    ringing,
    sums::{self, Lists},
};
use crate::{
    Alpha, Result,
    image::Rect,
    op::{Area, Span, taps::Scaling},
};

/// For each texel of an axis, the source texels with their weights.
type Weights = Vec<Vec<(u32, f32)>>;

#[derive(Default)]
pub(super) struct Taps {
    own: Weights,
    /// The same texels with the triangle filter's weights, which only pictures that may ring too much need.
    triangle: OnceLock<Weights>,
}

impl Taps {
    pub fn new(axis: Scaling) -> Self {
        let of = |target: u32| axis.taps(target).into_iter().map(|(source, weight)| (source, weight as f32)).collect();
        Self { own: (0..axis.to).map(of).collect(), triangle: OnceLock::new() }
    }

    fn triangle(&self, axis: &Scaling) -> &Weights {
        let of = |(taps, target): (&Vec<(u32, f32)>, u32)| {
            let weight = axis.triangle_weights(target);
            taps.iter().map(|&(source, _)| (source, weight(source) as f32)).collect()
        };
        self.triangle.get_or_init(|| self.own.iter().zip(0..).map(of).collect())
    }
}

pub(super) struct Resize<'a> {
    pub level: Level,
    /// Across, and down.
    pub axes: [Scaling; 2],
    pub taps: [&'a Taps; 2],
    pub alpha: Alpha,
    pub rect: Rect,
}

/// What the pass down leaves.
struct Halfway {
    sums: Grid,
    /// The sums by the triangle filter and the largest magnitudes, where ringing may have to be limited.
    limits: Option<[Grid; 2]>,
    /// The source texel under each of the result's.
    own: Grid,
    is_opaque: bool,
}

impl Resize<'_> {
    /// The input comes a few rows at a time, since for a small result it may be the whole source.
    pub fn run(&self, rows_at_once: impl Fn(u32) -> u32, input: impl Fn(Area) -> Result<Grid>) -> Result<Grid> {
        let level = self.level;
        let Area([columns, rows]) = self.rect.into();
        let columns = self.axes[0].needs(&columns);
        let step = rows_at_once(columns.len());
        let cut = |rows: Range<u32>| rows.clone().step_by(step as usize).map(move |top| top..rows.end.min(top + step));
        let chunks: Vec<Range<u32>> = self.axes[1].needs(&rows).ranges().flat_map(cut).collect();
        let Halfway { sums: halfway, limits, own, is_opaque } = self.down(&columns, &chunks, input)?;

        let place = |column: u32| Some(columns.index(column));
        let terms = self.terms(0, place);
        let mut sums = Grid::new(self.rect.size())?;
        sums::add_columns(level, &mut sums, &halfway, &terms)?;
        let mut alpha = (!is_opaque).then_some(self.alpha);
        if let Some([soft_halfway, peaks_halfway]) = limits {
            let mut soft = Grid::new(self.rect.size())?;
            let mut peaks = Grid::new(self.rect.size())?;
            sums::add_columns(level, &mut soft, &soft_halfway, &self.triangle_terms(0, place))?;
            sums::max_columns(level, &mut peaks, &peaks_halfway, &terms);
            let is_weighted = alpha == Some(Alpha::Straight);
            ringing::limit(level, &mut sums, [&soft, &peaks, &own], is_weighted);
            // That has divided by alpha.
            alpha = if is_weighted { Some(Alpha::Premultiplied) } else { alpha };
        }
        filter::finish(level, &mut sums, Own(&own, [0; 2]), alpha, Finish::Scale);
        Ok(sums)
    }

    fn down(&self, columns: &Span, chunks: &[Range<u32>], input: impl Fn(Area) -> Result<Grid>) -> Result<Halfway> {
        let [across, down] = self.axes;
        let is_straight = self.alpha == Alpha::Straight;
        let nearest: Vec<usize> = self.rect.along(0).map(|x| columns.index(across.nearest(x))).collect();
        let zeros = || Grid::zeroed([columns.len(), self.rect.size()[1]]);
        let mut halfway =
            Halfway { sums: zeros()?, limits: None, own: Grid::new(self.rect.size())?, is_opaque: is_straight };
        let mut next = 0;
        while let Some(chunk) = chunks.get(next) {
            let mut input = input(Area([columns.clone(), Span::covering([chunk.clone()])]))?;
            let survey = filter::survey(self.level, &input);
            let weighs = is_straight && !survey.is_opaque;
            // Ordinary pictures never pay for the limits. The first rows that need them start the pass again.
            if down.rings() && (weighs || survey.is_bright) && halfway.limits.is_none() {
                halfway.limits = Some([zeros()?, zeros()?]);
                if next > 0 {
                    halfway.sums = zeros()?;
                    next = 0;
                    continue;
                }
            }
            for (row, y) in self.rect.along(1).map(|y| down.nearest(y)).enumerate().filter(|(_, y)| chunk.contains(y)) {
                let from = input.row((y - chunk.start) as usize);
                halfway.own.row_mut(row).iter_mut().zip(&nearest).for_each(|(texel, &column)| *texel = from[column]);
            }
            if weighs {
                halfway.is_opaque = false;
                filter::weigh(self.level, &mut input);
            }
            let place = |row: u32| chunk.contains(&row).then(|| (row - chunk.start) as usize * input.pitch);
            let terms = self.terms(1, place);
            sums::add_rows(self.level, &mut halfway.sums, &input, &terms);
            if let Some([soft, peaks]) = &mut halfway.limits {
                sums::add_rows(self.level, soft, &input, &self.triangle_terms(1, place));
                sums::max_rows(self.level, peaks, &input, &terms);
            }
            next += 1;
        }
        Ok(halfway)
    }

    /// The taps along an axis. `place` says where a source texel is, if it is at hand.
    fn terms(&self, axis: usize, place: impl Fn(u32) -> Option<usize> + Copy) -> Lists {
        self.terms_of(&self.taps[axis].own, axis, place)
    }

    fn triangle_terms(&self, axis: usize, place: impl Fn(u32) -> Option<usize> + Copy) -> Lists {
        self.terms_of(self.taps[axis].triangle(&self.axes[axis]), axis, place)
    }

    fn terms_of(&self, weights: &Weights, axis: usize, place: impl Fn(u32) -> Option<usize> + Copy) -> Lists {
        let taps = self.rect.along(axis).map(|target| weights[target as usize].iter());
        Lists::new(taps.map(|taps| taps.filter_map(move |&(source, weight)| Some((place(source)?, weight)))))
    }
}
