//! The commands for a pass over the single texels of an image in memory.

use super::{
    builder::{Builder, Launch},
    list::{Binding, Buffer, Command},
    staging::{End, Fetch, WriteBack},
    task::Task,
    texture::TextureId,
    tiles::{Staged, tile_size, tiles},
};
use crate::{
    Format, Result, Shape,
    image::Block,
    kernel::{
        access::{Access, Mode, View},
        job::Job,
    },
};

impl Builder<'_> {
    /// 32-bit texels are edited in an R32Uint storage texture, and others in the scratch buffer.
    pub(super) fn texel_pass_on_images(&mut self, task: Task, shape: Shape, blocks: &[Block]) -> Result<()> {
        const RAW: Access = Access::Storage(View::D2, Format::R32_UINT, Mode::ReadWrite);
        let bytes = [task.source.bytes, task.target.bytes];
        let Some(longest) = self.device.tile_texture_side.filter(|_| bytes == [4, 4]) else {
            let reader = End::Staged(Fetch::Upload(bytes[0]));
            let kernel = self.kernel_with_ends(
                task,
                [shape; 2],
                reader,
                End::Staged(WriteBack::Readback),
                bytes[0] == bytes[1],
            )?;
            return self.run_tiles(&kernel, blocks);
        };
        let kernel = self.add_kernel(task, RAW, RAW, true)?;
        let limit = self.device.scratch_limit;
        // All the passes share one texture. The first that has any blocks is in the largest mip, and sets its size.
        let side = |axis: usize| blocks.iter().map(|block| block.size[axis].min(longest)).max();
        let Some((width, height)) = side(0).zip(side(1)) else { return Ok(()) };
        let [width, height, _] = tile_size([width, height, 1], &|size| Staged::cost(size, 4) <= limit);
        let [width, height] = *self.list.tile_texture.get_or_insert([width, height]);
        for tile in blocks.iter().flat_map(|&block| tiles(block, [width, height, 1])) {
            let staged = Staged::new(tile, 4, 0);
            let corner = Staged { block: Block { mip: 0, origin: [0; 3], ..tile }, ..staged };
            let side = staged.side(shape.extent(tile.mip));
            let texture = TextureId::Tile;
            let binding = Binding::Texture { texture, mip: 0, access: RAW };
            self.push(Command::CopyToTexture {
                buffer: Buffer::Upload(staged),
                staged: corner,
                texture,
                block: corner.block,
            });
            self.dispatch(Launch::new(kernel, Job::new(tile, side, side), binding, binding))?;
            self.push(Command::CopyToBuffer {
                texture,
                buffer: Buffer::Readback { staged, tile, image: 0 },
                staged: corner,
            });
            self.push(Command::Submit);
        }
        Ok(())
    }
}
