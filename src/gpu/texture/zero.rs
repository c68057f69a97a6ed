//! Zeroes a new texture, where wgpu will not.

use super::super::{
    runtime::{
        context::Context,
        failure,
        tiles::{Staged, corner, extent, tiles_within},
    },
    wgpu,
};
use crate::{Region, Result, Shape};

/// The size of the buffer that zeros are copied from.
const ZEROS: u64 = 4 << 20;

/// Queued writes would each be staged until the caller next submits, and so take the texture's whole size.
pub(super) fn zero(context: &Context, texture: &wgpu::Texture, shape: &Shape) -> Result<()> {
    let bytes = texture.format().block_copy_size(None).unwrap_or(4) as usize;
    let tiles = tiles_within(&Region::ALL.blocks(shape)?, ZEROS, |tile| Staged::cost(tile.size, bytes));
    let commands = context.catching(|| {
        let size = tiles.iter().map(|tile| Staged::cost(tile.size, bytes)).max().unwrap_or(0);
        let zeros = context.buffer("texelkit zeros", size, wgpu::BufferUsages::COPY_SRC);
        let mut encoder = context.encoder("texelkit zeros");
        for tile in tiles {
            let from = Staged::new(tile, bytes, 0).in_buffer(&zeros, tile.origin[2]);
            encoder.copy_buffer_to_texture(from, corner(tile, texture), extent(tile));
        }
        Ok(encoder.finish())
    })?;
    failure::submit(&context.device, &context.queue, commands)
}
