//! Filtering in place: the result is made in bands of rows, and each is held back until no later one reads its rows.

use super::{
    gather::{Gather, Map},
    plan::Plan,
    span::Area,
};
use crate::{Kind, image::Rect};

#[derive(Clone, Debug)]
pub(crate) struct Band {
    pub rect: Rect,
    /// Which of the places for held bands it takes.
    pub slot: usize,
    /// The bands that can be written once this one is made, by their place in the order.
    pub releases: Vec<usize>,
}

impl Plan<'_> {
    /// What each stage reads to make this much of the result, and last of all that itself.
    pub fn needs(&self, result: Rect) -> Vec<Area> {
        let mut areas = vec![Area::from(result)];
        for stage in self.stages.iter().rev() {
            areas.push(stage.needs(&areas[areas.len() - 1], self.edit.edge));
        }
        areas.reverse();
        areas
    }

    /// Where in the source a texel of the result began, for the bits that it keeps. After a resize there is none.
    pub fn origin(&self) -> Option<Map> {
        self.stages.iter().try_fold(Map::IDENTITY, |origin, stage| match stage.gather {
            Gather::Move(map) => Some(origin.then(map)),
            Gather::ScaleDown(_) => None,
            _ => Some(origin),
        })
    }

    /// Whether the last stage reads the source's texels: for its values, or for bits that a round trip would alter.
    pub fn packs_from_source(&self) -> bool {
        let has_spare_bits = self.target.padding != 0 || self.target.kind.is_float() || self.target.kind == Kind::Snorm;
        self.stages.len() == 1 || self.same_format && has_spare_bits && self.origin().is_some()
    }

    /// The result's bands in the order to make them.
    pub fn bands(&self, result: Rect, height: u32, in_place: bool) -> Vec<Band> {
        let rects: Vec<Rect> = result.tiles([u32::MAX, height]).collect();
        let count = rects.len();
        // Upside down, bands read their opposites, so they are taken from both ends.
        let is_flipped =
            self.stages.iter().any(|stage| matches!(stage.gather, Gather::Move(map) if map.matrix[1][1] < 0));
        let from_both_ends = |turn: usize| if turn.is_multiple_of(2) { turn / 2 } else { count - 1 - turn / 2 };
        let order: Vec<usize> = (0..count).map(|turn| if is_flipped { from_both_ends(turn) } else { turn }).collect();

        let mut last_use = vec![0; count];
        for (turn, &index) in order.iter().enumerate() {
            last_use[index] = turn;
            let rows = in_place.then(|| self.needs(rects[index])[0].0[1].ranges()).into_iter().flatten();
            for read in rows.filter_map(|rows| Rect { start: [0, rows.start], end: [u32::MAX, rows.end] }.meet(result))
            {
                let [first, last] =
                    [read.start[1], read.end[1] - 1].map(|row| ((row - result.start[1]) / height) as usize);
                last_use[first..=last].fill(turn);
            }
        }

        let mut bands: Vec<Band> =
            order.iter().map(|&index| Band { rect: rects[index], slot: 0, releases: Vec::new() }).collect();
        let mut free = Vec::new();
        let mut slots = 0..;
        for (turn, &index) in order.iter().enumerate() {
            bands[turn].slot = free.pop().or_else(|| slots.next()).unwrap_or_default();
            bands[last_use[index]].releases.push(turn);
            free.extend(bands[turn].releases.iter().map(|&released| bands[released].slot));
        }
        bands
    }
}
