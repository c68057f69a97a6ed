//! Zeroes a new texture, where wgpu will not.

use super::super::{
    device::{
        context::Context,
        copies::{corner, extent, in_buffer},
        failure,
    },
    wgpu,
};
use crate::{
    Region, Result, Shape,
    commands::tiles::{Staged, tiles_within},
};

/// The size of the buffer that zeros are copied from.
const ZEROS: u64 = 4 << 20;

/// Queued writes would each be staged until the caller next submits, and so take the texture's whole size.
pub(super) fn zero(context: &Context, texture: &wgpu::Texture, shape: &Shape) -> Result<()> {
    let bytes = texture.format().block_copy_size(None).unwrap_or(4) as usize;
    let tiles = tiles_within(&Region::ALL.blocks(shape)?, ZEROS, &|tile| Staged::cost(tile.size, bytes));
    let commands = context.catching(|| {
        let size = tiles.iter().map(|tile| Staged::cost(tile.size, bytes)).max().unwrap_or(0);
        let zeros = context.buffer("texelkit zeros", size, wgpu::BufferUsages::COPY_SRC);
        let mut encoder = context.encoder("texelkit zeros");
        for tile in tiles {
            let from = in_buffer(Staged::new(tile, bytes, 0), &zeros, tile.origin[2]);
            encoder.copy_buffer_to_texture(from, corner(tile, texture), extent(tile));
        }
        Ok(encoder.finish())
    })?;
    failure::submit(&context.device, &context.queue, commands)
}
