use super::super::{
    device::{failure::failed, version},
    wgpu,
};
use crate::{Image, Result, commands::tiles::Staged, image::Block};

/// A tile in a mappable buffer.
#[derive(Debug)]
pub struct ReadbackTile {
    pub buffer: wgpu::Buffer,
    pub staged: Staged,
    pub tile: Block,
    /// The index of the image that it belongs in.
    #[cfg_attr(target_family = "wasm", expect(dead_code))]
    pub image: usize,
}

impl ReadbackTile {
    /// Copies the mapped rows to their place in the image, and unmaps the buffer.
    pub fn unload(&self, image: &mut Image) -> Result<()> {
        let Self { buffer, staged, tile, .. } = self;
        let mapped = version::mapped(buffer).map_err(failed)?;
        for start in tile.rows() {
            let row = image.row_range(tile.mip, start, tile.size[0]);
            let bytes = &mapped[staged.row_offset(start)..][..row.len()];
            image.data_mut()[row].copy_from_slice(bytes);
        }
        drop(mapped);
        buffer.unmap();
        Ok(())
    }
}
