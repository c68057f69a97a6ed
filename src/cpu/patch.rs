//! Some of a surface's values between two steps.

use super::buffer::{Buffer, Texel};
use crate::{
    Edge,
    image::Rect,
    op::{Area, Span},
};

/// Rows are padded to this many texels, so that loops take whole vectors on any instruction set.
pub(super) const GRAIN: usize = 16;

/// Rows of texels. Their padding, and at first they themselves, hold anything.
pub(super) struct Grid {
    pub size: [usize; 2],
    pub pitch: usize,
    /// With seven more rows and a grain, for sums that go eight rows at a time or read along the last row's padding.
    pub texels: Buffer,
}

impl Grid {
    pub fn new(size: [u32; 2]) -> Self {
        let size @ [width, height] = size.map(|side| side as usize);
        // An odd number of grains, so that a column is spread over all of a cache's sets.
        let pitch = width.next_multiple_of(GRAIN) | GRAIN;
        Self { size, pitch, texels: Buffer::new(pitch * (height + 7) + GRAIN) }
    }

    pub fn zeroed(size: [u32; 2]) -> Self {
        let mut grid = Self::new(size);
        grid.texels.fill([0.0; 4]);
        grid
    }

    pub fn row(&self, y: usize) -> &[Texel] {
        &self.texels[y * self.pitch..][..self.size[0].next_multiple_of(GRAIN)]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [Texel] {
        &mut self.texels[y * self.pitch..][..self.size[0].next_multiple_of(GRAIN)]
    }

    /// A copy of the part that starts at `corner`.
    pub fn part(&self, corner: [u32; 2], size: [u32; 2]) -> Self {
        let (mut part, width) = (Self::new(size), size[0] as usize);
        for y in 0..size[1] as usize {
            part.row_mut(y)[..width].copy_from_slice(&self.row(corner[1] as usize + y)[corner[0] as usize..][..width]);
        }
        part
    }
}

/// A grid that holds an area, without its gaps.
pub(super) struct Patch {
    pub area: Area,
    pub grid: Grid,
}

impl Patch {
    pub fn new(area: Area) -> Self {
        Self { grid: Grid::new(area.0.each_ref().map(Span::len)), area }
    }

    /// From a grid for each of the area's rectangles.
    pub fn of_grids(area: Area, mut grid_of: impl FnMut(Rect) -> Grid) -> Self {
        let rects: Vec<Rect> = area.rects().collect();
        if let [only] = rects[..] {
            return Self { area, grid: grid_of(only) };
        }
        let mut patch = Self::new(area);
        for rect in rects {
            let (grid, width) = (grid_of(rect), rect.size()[0]);
            for (row, y) in rect.along(1).enumerate() {
                patch.run_mut([rect.start[0], y], width).copy_from_slice(&grid.row(row)[..width as usize]);
            }
        }
        patch
    }

    fn index(&self, [x, y]: [u32; 2]) -> usize {
        self.area.0[1].index(y) * self.grid.pitch + self.area.0[0].index(x)
    }

    pub fn at(&self, position: [u32; 2]) -> Texel {
        self.grid.texels[self.index(position)]
    }

    pub fn run(&self, start: [u32; 2], width: u32) -> &[Texel] {
        &self.grid.texels[self.index(start)..][..width as usize]
    }

    pub fn run_mut(&mut self, start: [u32; 2], width: u32) -> &mut [Texel] {
        let index = self.index(start);
        &mut self.grid.texels[index..][..width as usize]
    }

    /// Whether it is just the [`window`](Self::window) around this rectangle.
    pub fn is_window(&self, rect: Rect, reach: [u32; 2]) -> bool {
        let is_around = |axis: usize| {
            let range = rect.start[axis].checked_sub(reach[axis]).map(|start| start..rect.end[axis] + reach[axis]);
            self.area.0[axis].ranges().eq(range)
        };
        is_around(0) && is_around(1)
    }

    /// A rectangle with `reach` more on each side, as the edge continues a surface of this extent.
    pub fn window(&self, rect: Rect, reach: [u32; 2], extent: [u32; 2], edge: Edge) -> Grid {
        let [columns, rows]: [Vec<usize>; 2] = [0, 1].map(|axis| {
            let positions =
                i64::from(rect.start[axis]) - i64::from(reach[axis])..i64::from(rect.end[axis] + reach[axis]);
            positions.map(|position| self.area.0[axis].index(edge.fold(position, extent[axis]))).collect()
        });
        let mut grid = Grid::new([columns.len() as u32, rows.len() as u32]);
        let runs: Vec<&[usize]> = columns.chunk_by(|column, next| column + 1 == *next).collect();
        for (y, &row) in rows.iter().enumerate() {
            let (from, mut to) = (self.grid.row(row), grid.row_mut(y));
            for run in &runs {
                let (now, rest) = to.split_at_mut(run.len());
                now.copy_from_slice(&from[run[0]..][..run.len()]);
                to = rest;
            }
        }
        grid
    }
}
