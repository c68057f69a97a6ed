//! Images into textures, by queued writes.

use super::{
    super::{
        runtime::{
            context::Context,
            tiles::{Staged, corner, extent, tiles_within},
        },
        wgpu,
    },
    stored::Stored,
};
use crate::{Image, Region, Result, image::Block};

/// Queues an upload of a whole image of the texture's shape, in pieces of at most `limit` bytes.
pub fn image(context: &Context, texture: &Stored, image: &Image, limit: u64) -> Result<()> {
    texture.check_writable()?;
    texture.require(wgpu::TextureUsages::COPY_DST, "written")?;
    let cost = |tile: Block| Staged::cost(tile.size, image.format().bytes());
    let tiles = tiles_within(&Region::ALL.blocks(&image.shape())?, limit, cost);
    context.catching(|| {
        tiles.into_iter().for_each(|part| tile(context, &texture.texture, part, image, part));
        Ok(())
    })
}

/// Queues an upload of the image's block `from` into the block `to`.
pub fn tile(context: &Context, texture: &wgpu::Texture, to: Block, image: &Image, from: Block) {
    let [width, height, _] = image.shape().extent(from.mip);
    let bytes = &image.data()[image.offset(from.mip, from.origin)..];
    let bytes_per_row = Some(width * image.format().bytes() as u32);
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(height) };
    context.queue.write_texture(corner(to, texture), bytes, layout, extent(to));
}
