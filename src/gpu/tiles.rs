//! Cutting work into pieces that fit, and laying a piece out in a buffer.

use crate::image::Block;

/// The longest side of a tile. It keeps a dispatch within the 65535 workgroups an axis that every device has.
pub(super) const LONGEST_SIDE: u32 = 1 << 15;

/// Covers `block` with tiles of at most `limit`, halved along z, then y, then x until one `fits`.
pub(super) fn tiles(block: Block, limit: [u32; 3], fits: impl Fn([u32; 3]) -> bool) -> Vec<Block> {
    let mut size: [u32; 3] = [0, 1, 2].map(|axis| block.size[axis].min(limit[axis]).min(LONGEST_SIDE));
    while let Some(axis) = size.iter().rposition(|&side| side > 1).filter(|_| !fits(size)) {
        size[axis] = size[axis].div_ceil(2);
    }
    let starts = |axis: usize| (0..block.size[axis]).step_by(size[axis] as usize);
    let tile = |start: [u32; 3]| Block {
        mip: block.mip,
        origin: [0, 1, 2].map(|axis| block.origin[axis] + start[axis]),
        size: [0, 1, 2].map(|axis| size[axis].min(block.size[axis] - start[axis])),
    };
    starts(2).flat_map(|z| starts(1).flat_map(move |y| starts(0).map(move |x| [x, y, z]))).map(tile).collect()
}

/// A block of texels in a buffer, with rows padded as copies require.
#[derive(Clone, Copy, Debug)]
pub(super) struct Staged {
    pub block: Block,
    pub start: u64,
    pub row_pitch: u32,
}

impl Staged {
    pub fn new(block: Block, texel_bytes: usize, start: u64) -> Self {
        Self { block, start, row_pitch: row_pitch(block.size[0], texel_bytes) }
    }

    /// The bytes that a block of this size takes.
    pub fn cost([width, height, depth]: [u32; 3], texel_bytes: usize) -> u64 {
        u64::from(row_pitch(width, texel_bytes)) * u64::from(height) * u64::from(depth)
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

    /// The layout for a copy that begins at layer or slice `z`.
    pub fn in_buffer<'a>(&self, buffer: &'a wgpu::Buffer, z: u32) -> wgpu::TexelCopyBufferInfo<'a> {
        let layout: wgpu::TexelCopyBufferLayout = wgpu::TexelCopyBufferLayout {
            offset: self.start + self.slice_pitch() * u64::from(z - self.block.origin[2]),
            bytes_per_row: Some(self.row_pitch),
            rows_per_image: Some(self.block.size[1]),
        };
        wgpu::TexelCopyBufferInfo { buffer, layout }
    }
}

fn row_pitch(width: u32, texel_bytes: usize) -> u32 {
    (width * texel_bytes as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

impl Block {
    pub(super) fn corner_in<'a>(&self, texture: &'a wgpu::Texture) -> wgpu::TexelCopyTextureInfo<'a> {
        let [x, y, z]: [u32; 3] = self.origin;
        wgpu::TexelCopyTextureInfo {
            mip_level: self.mip,
            origin: wgpu::Origin3d { x, y, z },
            ..texture.as_image_copy()
        }
    }

    pub(super) fn extent(&self) -> wgpu::Extent3d {
        wgpu::Extent3d { width: self.size[0], height: self.size[1], depth_or_array_layers: self.size[2] }
    }
}
