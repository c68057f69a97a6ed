//! A stroke's dabs in one mip, sorted into a grid so that a texel meets only those near it.

use std::ops::Range;

use super::{paint::Stroke, surface::Surface};
use crate::image::Rect;

/// The smallest cell is 2 to this power wide, and one workgroup paints that much.
pub(crate) const SMALLEST_SHIFT: u32 = 4;

/// Cells grow until there are no more than these, and no more places in all their lists.
const MOST_CELLS: u64 = 1 << 14;
const MOST_LISTED: u64 = 1 << 20;

/// A dab, ready to paint.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct PlacedDab {
    pub centre: [f32; 2],
    /// The distance at which coverage ends.
    pub outer: f32,
    /// One over the width of a disc's rim, or a stamp's texels to one of ours.
    pub slope: f32,
    /// With the flow in its alpha.
    pub color: [f32; 4],
}

#[derive(Debug)]
pub(crate) struct DabGrid {
    pub dabs: Vec<PlacedDab>,
    /// A cell is 2 to this power wide.
    pub shift: u32,
    /// In cells.
    pub bounds: Rect,
    /// Where each cell's list starts, and where the last ends.
    pub starts: Vec<u32>,
    pub lists: Vec<u32>,
}

impl DabGrid {
    pub fn new(stroke: &Stroke, surface: &Surface) -> Self {
        let stamp = stroke.stamp.as_ref().map(|stamp| stamp.shape().width.max(stamp.shape().height) as f32);
        let mut dabs: Vec<PlacedDab> = Vec::new();
        let mut rects: Vec<Rect> = Vec::new();
        for dab in stroke.dabs.iter() {
            // A dab smaller than a texel is painted that large, and as much fainter.
            let asked = surface.length(dab.radius.into()) as f32;
            let radius = asked.max(0.5);
            let [r, g, b, a] = dab.color;
            let rim = (radius * (1.0 - dab.hardness)).max(1.0);
            let (outer, slope) = match stamp {
                Some(side) => (radius + radius / side, side / (2.0 * radius)),
                None => ((radius * (1.0 + dab.hardness) + rim) / 2.0, 1.0 / rim),
            };
            let centre = surface.point(dab.position);
            let color = [r, g, b, a * dab.flow * (asked / radius).powi(2)];
            let start = centre.map(|at| (at - outer) as u32);
            let end = centre.map(|at| (at + outer).ceil() as u32);
            if let Some(rect) = (Rect { start, end }).intersection(surface.region) {
                dabs.push(PlacedDab { centre, outer, slope, color });
                rects.push(rect);
            }
        }
        let in_cells = |rect: Rect, shift: u32| Rect {
            start: rect.start.map(|at| at >> shift),
            end: rect.end.map(|at| at.div_ceil(1 << shift)),
        };
        let all = rects.iter().copied().reduce(Rect::union).unwrap_or_default();
        let is_coarse_enough = |&shift: &u32| {
            in_cells(all, shift).area() <= MOST_CELLS
                && rects.iter().map(|&rect| in_cells(rect, shift).area()).sum::<u64>() <= MOST_LISTED
        };
        let shift = (SMALLEST_SHIFT..31).find(is_coarse_enough).unwrap_or(31);
        let mut grid = Self { dabs, shift, bounds: in_cells(all, shift), starts: Vec::new(), lists: Vec::new() };

        let mut members: Vec<(u32, u32)> = Vec::new();
        for ((dab, &rect), index) in grid.dabs.iter().zip(&rects).zip(0..) {
            let near = in_cells(rect, shift).tiles([1; 2]).map(|cell| cell.start);
            let met = near.filter(|&cell| stamp.is_some() || dab.disc_meets(grid.texels(cell)));
            members.extend(met.map(|cell| (grid.index(cell) as u32, index)));
        }
        grid.list(&members);
        grid
    }

    /// A counting sort by cell, which keeps each cell's dabs in order.
    fn list(&mut self, members: &[(u32, u32)]) {
        self.starts = vec![0; self.bounds.area() as usize + 1];
        members.iter().for_each(|&(cell, _)| self.starts[cell as usize] += 1);
        (1..self.starts.len()).for_each(|cell| self.starts[cell] += self.starts[cell - 1]);
        self.lists = vec![0; members.len()];
        for &(cell, dab) in members.iter().rev() {
            self.starts[cell as usize] -= 1;
            self.lists[self.starts[cell as usize] as usize] = dab;
        }
    }

    fn index(&self, [x, y]: [u32; 2]) -> usize {
        ((y - self.bounds.start[1]) * self.bounds.size()[0] + x - self.bounds.start[0]) as usize
    }

    pub fn texels(&self, cell: [u32; 2]) -> Rect {
        Rect::new(cell.map(|at| at << self.shift), [1 << self.shift; 2])
    }

    /// The part of `lists` that holds a cell's dabs.
    pub fn listed(&self, cell: [u32; 2]) -> Range<usize> {
        if !self.bounds.contains(cell) {
            return 0..0;
        }
        self.starts[self.index(cell)] as usize..self.starts[self.index(cell) + 1] as usize
    }

    /// The cells that have dabs.
    pub fn touched(&self) -> impl Iterator<Item = [u32; 2]> {
        self.bounds.tiles([1; 2]).map(|cell| cell.start).filter(|&cell| !self.listed(cell).is_empty())
    }
}

impl PlacedDab {
    fn disc_meets(&self, rect: Rect) -> bool {
        let gap =
            |axis: usize| self.centre[axis] - self.centre[axis].clamp(rect.start[axis] as f32, rect.end[axis] as f32);
        gap(0).powi(2) + gap(1).powi(2) <= self.outer.powi(2)
    }
}
