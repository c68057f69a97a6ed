//! Images into textures, by queued writes.

use super::{
    super::{
        device::{
            context::Context,
            copies::{corner, extent},
        },
        wgpu,
    },
    inner::TextureInner,
};
use crate::{
    Image, Region, Result,
    commands::{
        texture::Usages,
        tiles::{Staged, tiles_within},
    },
    image::Block,
};

/// Queues an upload of a whole image of the texture's shape, in pieces of at most `limit` bytes.
pub fn image(context: &Context, texture: &TextureInner, image: &Image, limit: u64) -> Result<()> {
    texture.info.check_writable()?;
    texture.info.require(Usages::COPY_DST, "written")?;
    let cost = |tile: Block| Staged::cost(tile.size, image.format().bytes());
    let tiles = tiles_within(&Region::ALL.blocks(&image.shape())?, limit, &cost);
    context.catching(|| {
        for tile in tiles {
            let [width, height, _] = image.shape().extent(tile.mip);
            let bytes = &image.data()[image.offset(tile.mip, tile.origin)..];
            let bytes_per_row = Some(width * image.format().bytes() as u32);
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(height) };
            context.queue.write_texture(corner(tile, &texture.texture), bytes, layout, extent(tile));
        }
        Ok(())
    })
}
