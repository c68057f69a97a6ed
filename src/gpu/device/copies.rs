//! The two ends of a copy, as wgpu wants them.

use super::super::wgpu;
use crate::{commands::tiles::Staged, image::Block};

/// For a copy that begins at layer or slice `z`.
pub fn in_buffer(staged: Staged, buffer: &wgpu::Buffer, z: u32) -> wgpu::TexelCopyBufferInfo<'_> {
    let layout = wgpu::TexelCopyBufferLayout {
        offset: staged.start + staged.slice_pitch() * u64::from(z - staged.block.origin[2]),
        bytes_per_row: Some(staged.row_pitch),
        rows_per_image: Some(staged.block.size[1]),
    };
    wgpu::TexelCopyBufferInfo { buffer, layout }
}

pub fn corner(block: Block, texture: &wgpu::Texture) -> wgpu::TexelCopyTextureInfo<'_> {
    let [x, y, z] = block.origin;
    wgpu::TexelCopyTextureInfo { mip_level: block.mip, origin: wgpu::Origin3d { x, y, z }, ..texture.as_image_copy() }
}

pub fn extent(Block { size: [width, height, depth_or_array_layers], .. }: Block) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers }
}
