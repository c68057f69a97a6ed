//! Cutting work into pieces that fit, and laying a piece out in a buffer.

use crate::{image::Block, kernel::job::Side};

/// The longest side of a tile. It keeps a dispatch within the 65535 workgroups an axis that every device has.
pub const LONGEST_SIDE: u32 = 1 << 15;

/// Halves a size along z, then y, then x until it `fits`.
pub fn tile_size(whole: [u32; 3], fits: &dyn Fn([u32; 3]) -> bool) -> [u32; 3] {
    let mut size = whole.map(|side| side.min(LONGEST_SIDE));
    while let Some(axis) = size.iter().rposition(|&side| side > 1).filter(|_| !fits(size)) {
        size[axis] = size[axis].div_ceil(2);
    }
    size
}

/// Covers `block` with tiles of at most this size.
pub fn tiles(block: Block, size: [u32; 3]) -> Vec<Block> {
    let starts = |axis: usize| (0..block.size[axis]).step_by(size[axis] as usize);
    let tile = |start: [u32; 3]| Block {
        mip: block.mip,
        origin: [0, 1, 2].map(|axis| block.origin[axis] + start[axis]),
        size: [0, 1, 2].map(|axis| size[axis].min(block.size[axis] - start[axis])),
    };
    starts(2).flat_map(|z| starts(1).flat_map(move |y| starts(0).map(move |x| [x, y, z]))).map(tile).collect()
}

/// Tiles of the blocks that each take at most `limit` bytes by `cost`, which grows with a tile's size and origin.
///
/// Where even one texel takes over half of that, as when a copy must take a whole layer, a tile may add half to it.
pub fn tiles_within(blocks: &[Block], limit: u64, cost: &dyn Fn(Block) -> u64) -> Vec<Block> {
    let of_block = |&block: &Block| {
        let last = |size: [u32; 3]| Block {
            size,
            origin: [0, 1, 2].map(|axis| block.origin[axis] + block.size[axis] - size[axis]),
            ..block
        };
        let limit = limit.max(cost(last([1; 3])) + limit / 2);
        tiles(block, tile_size(block.size, &|size| cost(last(size)) <= limit))
    };
    blocks.iter().flat_map(of_block).collect()
}

/// Twice what WebGPU asks. Every layer then starts at a multiple of it, which saves DX12 a buffer for each copy.
const ROW_ALIGNMENT: u32 = 512;

/// A block of texels in a buffer, with rows padded as copies require.
#[derive(Clone, Copy, Debug)]
pub struct Staged {
    pub block: Block,
    pub start: u64,
    pub row_pitch: u32,
}

impl Staged {
    /// `start` is 0, or the end of another.
    pub fn new(block: Block, texel_bytes: usize, start: u64) -> Self {
        let row_pitch = (block.size[0] * texel_bytes as u32).next_multiple_of(ROW_ALIGNMENT);
        Self { block, start, row_pitch }
    }

    /// The bytes that a block of this size takes.
    pub fn cost(size: [u32; 3], texel_bytes: usize) -> u64 {
        Self::new(Block { mip: 0, origin: [0; 3], size }, texel_bytes, 0).len()
    }

    pub fn slice_pitch(&self) -> u64 {
        u64::from(self.row_pitch) * u64::from(self.block.size[1])
    }

    pub fn len(&self) -> u64 {
        self.slice_pitch() * u64::from(self.block.size[2])
    }

    pub fn end(&self) -> u64 {
        self.start + self.len()
    }

    /// Where the block's row `y` of layer or slice `z` begins, counted from the block's start.
    pub fn row_offset(&self, [_, y, z]: [u32; 3]) -> usize {
        let [_, top, front] = self.block.origin;
        (self.slice_pitch() * u64::from(z - front) + u64::from(self.row_pitch) * u64::from(y - top)) as usize
    }

    /// As one side of a job in a mip of this extent.
    pub fn side(&self, extent: [u32; 3]) -> Side {
        let Self { block: Block { origin, .. }, start, row_pitch } = *self;
        Side {
            origin,
            start: start as u32,
            extent,
            row_pitch,
            slice_pitch: self.slice_pitch() as u32,
            ..Side::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_slice_starts_where_dx12_can_copy_it() {
        for (size, bytes) in [([1, 1, 3], 1), ([65, 3, 2], 4), ([129, 7, 5], 4), ([33, 2, 1], 16)] {
            let block = Block { mip: 0, origin: [0; 3], size };
            let second = Staged::new(block, 2, Staged::new(block, bytes, 0).end());
            assert_eq!([second.start % 512, second.slice_pitch() % 512], [0, 0], "{size:?}");
        }
    }
}
