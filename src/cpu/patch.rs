//! Some of a surface's values between two steps.

use super::buffer::{Buffer, Texel};
use crate::{
    Edge, Result,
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
    pub fn new(size: [u32; 2]) -> Result<Self> {
        let size @ [width, height] = size.map(|side| side as usize);
        // An odd number of grains, so that a column is spread over all of a cache's sets.
        let pitch = width.next_multiple_of(GRAIN) | GRAIN;
        Ok(Self { size, pitch, texels: Buffer::new(pitch.saturating_mul(height + 7).saturating_add(GRAIN))? })
    }

    pub fn zeroed(size: [u32; 2]) -> Result<Self> {
        let mut grid = Self::new(size)?;
        grid.texels.fill([0.0; 4]);
        Ok(grid)
    }

    pub fn row(&self, y: usize) -> &[Texel] {
        &self.texels[y * self.pitch..][..self.size[0].next_multiple_of(GRAIN)]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [Texel] {
        &mut self.texels[y * self.pitch..][..self.size[0].next_multiple_of(GRAIN)]
    }

    /// A copy of the part that starts at `corner`.
    pub fn part(&self, corner: [u32; 2], size: [u32; 2]) -> Result<Self> {
        let mut part = Self::new(size)?;
        let width = size[0] as usize;
        for y in 0..size[1] as usize {
            part.row_mut(y)[..width].copy_from_slice(&self.row(corner[1] as usize + y)[corner[0] as usize..][..width]);
        }
        Ok(part)
    }

    pub fn transposed(&self) -> Result<Self> {
        let [width, height] = self.size;
        let mut transposed = Self::new([height as u32, width as u32])?;
        for x in 0..width {
            for (y, texel) in transposed.row_mut(x)[..height].iter_mut().enumerate() {
                *texel = self.texels[y * self.pitch + x];
            }
        }
        Ok(transposed)
    }
}

/// A grid that holds an area, without its gaps.
pub(super) struct Patch {
    pub area: Area,
    pub grid: Grid,
}

impl Patch {
    pub fn new(area: Area) -> Result<Self> {
        Ok(Self { grid: Grid::new(area.0.each_ref().map(Span::len))?, area })
    }

    /// From a grid for each of the area's rectangles.
    pub fn of_grids(area: Area, grid_of: impl FnMut(Rect) -> Result<Grid>) -> Result<Self> {
        Self::of_bands(area, u32::MAX, grid_of)
    }

    /// The same with the rectangles cut into bands of at most so many rows.
    pub fn of_bands(area: Area, rows: u32, mut grid_of: impl FnMut(Rect) -> Result<Grid>) -> Result<Self> {
        let bands: Vec<Rect> = area.rects().flat_map(|rect| rect.tiles([u32::MAX, rows])).collect();
        if let [only] = bands[..] {
            return Ok(Self { area, grid: grid_of(only)? });
        }
        let mut patch = Self::new(area)?;
        for band in bands {
            patch.put(band, &grid_of(band)?);
        }
        Ok(patch)
    }

    /// Fills a rectangle from a grid of its size.
    pub fn put(&mut self, rect: Rect, grid: &Grid) {
        let width = rect.size()[0];
        for (row, y) in rect.along(1).enumerate() {
            self.run_mut([rect.start[0], y], width).copy_from_slice(&grid.row(row)[..width as usize]);
        }
    }

    /// Fills a rectangle from another patch that holds it.
    pub fn copy_from(&mut self, other: &Self, rect: Rect) {
        let width = rect.size()[0];
        for start in rect.along(1).map(|y| [rect.start[0], y]) {
            self.run_mut(start, width).copy_from_slice(other.run(start, width));
        }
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
    pub fn is_window(&self, rect: Rect, radius: [u32; 2]) -> bool {
        let is_around = |axis: usize| {
            let range = rect.start[axis].checked_sub(radius[axis]).map(|start| start..rect.end[axis] + radius[axis]);
            self.area.0[axis].ranges().eq(range)
        };
        is_around(0) && is_around(1)
    }

    /// The grid's columns and rows that make up a [`window`](Self::window).
    pub fn window_indices(&self, rect: Rect, radius: [u32; 2], extent: [u32; 2], edge: Edge) -> [Vec<usize>; 2] {
        [0, 1].map(|axis| {
            let positions =
                i64::from(rect.start[axis]) - i64::from(radius[axis])..i64::from(rect.end[axis] + radius[axis]);
            positions.map(|position| self.area.0[axis].index(edge.fold(position, extent[axis]))).collect()
        })
    }

    /// A rectangle with `radius` more on each side, as the edge continues a surface of this extent.
    pub fn window(&self, rect: Rect, radius: [u32; 2], extent: [u32; 2], edge: Edge) -> Result<Grid> {
        let [columns, rows] = self.window_indices(rect, radius, extent, edge);
        let mut grid = Grid::new([columns.len() as u32, rows.len() as u32])?;
        let runs: Vec<&[usize]> = columns.chunk_by(|column, next| column + 1 == *next).collect();
        for (y, &row) in rows.iter().enumerate() {
            let from = self.grid.row(row);
            let mut to = grid.row_mut(y);
            for run in &runs {
                let (now, rest) = to.split_at_mut(run.len());
                now.copy_from_slice(&from[run[0]..][..run.len()]);
                to = rest;
            }
        }
        Ok(grid)
    }
}
