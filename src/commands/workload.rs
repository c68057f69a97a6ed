//! How long a dispatch takes, and the pieces in which none takes too long.

use std::sync::Arc;

use crate::{
    image::{Block, Rect},
    op::dab_grid::DabGrid,
};

/// Windows resets a GPU that spends two seconds in one dispatch. A step is 10 to 200 instructions for one texel, and an
/// integrated GPU runs about 2·10¹¹ a second, so this many take at most a quarter of a second.
const MOST_STEPS: u64 = 1 << 28;

/// Even a small GPU has threads for so many texels at once, so fewer would take no less time.
const FEWEST_TEXELS: u64 = 64 * 64;

/// The work of a kernel, in steps: a step is one operation, tap or dab for one texel.
#[derive(Debug, Default)]
pub struct Workload {
    /// The most rounds of loops that one texel takes, without the strokes'.
    pub rounds: usize,
    /// Its steps outside loops.
    pub other_steps: usize,
    pub strokes: Vec<Arc<DabGrid>>,
}

impl Workload {
    /// With the strokes'.
    pub fn most_rounds(&self) -> usize {
        let most_dabs = |grid: &Arc<DabGrid>| grid.touched().map(|cell| grid.listed(cell).len()).max().unwrap_or(0);
        self.rounds + self.strokes.iter().map(most_dabs).sum::<usize>()
    }

    fn steps(&self, block: Block) -> u64 {
        let rect = block.rect();
        let dabs: u64 = self.strokes.iter().map(|grid| dab_steps(grid, rect)).sum();
        (rect.area() * (self.rounds + self.other_steps).max(1) as u64 + dabs) * u64::from(block.size[2])
    }

    /// Halves the block until each piece is little enough work. Cuts fall between workgroups, which cover `footprint` texels.
    pub fn split(&self, block: Block, footprint: [u32; 2]) -> Vec<Block> {
        let unit = [footprint[0], footprint[1], 1];
        let texels = block.rect().area() * u64::from(block.size[2]);
        if texels <= FEWEST_TEXELS || self.steps(block) <= MOST_STEPS {
            return vec![block];
        }
        let can_be_cut = |axis: &usize| block.size[*axis] > unit[*axis];
        let Some(axis) = (0..3).filter(can_be_cut).max_by_key(|&axis| (axis == 2, block.size[axis])) else {
            return vec![block];
        };
        let cut = block.size[axis].div_ceil(2).next_multiple_of(unit[axis]);
        let mut first = block;
        first.size[axis] = cut;
        let mut second = block;
        second.origin[axis] += cut;
        second.size[axis] -= cut;
        [self.split(first, footprint), self.split(second, footprint)].concat()
    }
}

/// Each texel of a cell meets all the dabs that are listed for it.
fn dab_steps(grid: &DabGrid, rect: Rect) -> u64 {
    let side: u32 = 1 << grid.shift;
    let in_cells = Rect { start: rect.start.map(|at| at / side), end: rect.end.map(|at| at.div_ceil(side)) };
    let met = in_cells.intersection(grid.bounds).into_iter().flat_map(|met| met.tiles([1; 2])).map(|cell| cell.start);
    met.map(|cell| grid.texels(cell).intersection(rect).map_or(0, Rect::area) * grid.listed(cell).len() as u64).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_block_once_and_start_on_a_workgroup() {
        let block = Block { mip: 1, origin: [3, 5, 2], size: [1001, 333, 3] };
        let workload = Workload { rounds: 9000, ..Workload::default() };
        let pieces = workload.split(block, [128, 8]);
        let mut covered = vec![0u8; 1001 * 333 * 3];
        for piece in &pieces {
            assert!(workload.steps(*piece) <= MOST_STEPS);
            assert_eq!([(piece.origin[0] - 3) % 128, (piece.origin[1] - 5) % 8], [0, 0]);
            for [x, y, z] in piece.rows() {
                let start = (((z - 2) * 333 + y - 5) * 1001 + x - 3) as usize;
                covered[start..][..piece.size[0] as usize].iter_mut().for_each(|count| *count += 1);
            }
        }
        assert!(covered.iter().all(|&count| count == 1));
        assert!(pieces.len() < 2 * workload.steps(block).div_ceil(MOST_STEPS) as usize, "{}", pieces.len());
    }
}
