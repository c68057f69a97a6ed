//! Copies between the texture and a buffer.

use super::{
    super::{
        runtime::{command::Command, command_list::CommandList, engine::Engine, scratch::Scratch, tiles::Staged},
        texture::stored::Stored,
        wgpu::{self, TextureUsages},
    },
    way::{Deliver, End, Fetch, Fit, Reader, Reading, Writer, Writing},
};
use crate::{Dimension, Kind, Result, image::Block};

pub struct Copies;

#[derive(Clone, Copy)]
struct Copier<'a> {
    engine: &'a Engine,
    texture: &'a Stored,
}

impl Reading for Copies {
    fn fit(&self, texture: &Stored) -> Fit {
        if texture.workarounds.copies_through_framebuffer
            && matches!(texture.format.kind(), Kind::SharedExp | Kind::Snorm)
        {
            return Fit::Never(None);
        }
        if texture.texture.format().is_compressed() {
            return Fit::Never(None);
        }
        let has_layout = texture.texture.format().block_copy_size(Some(texture.aspect())).is_some();
        if texture.is_depth() && !(texture.capabilities.copies_depth && has_layout) {
            return Fit::Never(None);
        }
        Fit::given(texture, TextureUsages::COPY_SRC)
    }

    fn reader<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
        Ok(End::Staged(Box::new(Copier { engine, texture })))
    }
}

impl Writing for Copies {
    fn fit(&self, texture: &Stored) -> Fit {
        Fit::given(texture, TextureUsages::COPY_DST)
    }

    fn writer<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
        Ok(End::Staged(Box::new(Copier { engine, texture })))
    }
}

impl Fetch for Copier<'_> {
    fn staging(&self, mut block: Block) -> Staged {
        if self.texture.workarounds.copies_volumes_from_first_slice && self.texture.shape.dimension == Dimension::D3 {
            block.size[2] += std::mem::take(&mut block.origin[2]);
        }
        // Depth is copied only in whole layers.
        if self.texture.is_depth() {
            let [width, height, _] = self.texture.shape.extent(block.mip);
            block.origin = [0, 0, block.origin[2]];
            block.size = [width, height, block.size[2]];
        }
        Staged::new(block, self.texture.format.bytes(), 0)
    }

    fn to_scratch(&self, commands: &mut CommandList, staged: Staged, scratch: &Scratch) -> Result<()> {
        self.to_buffer(commands, staged, &scratch.buffer)
    }

    fn to_buffer(&self, commands: &mut CommandList, staged: Staged, buffer: &wgpu::Buffer) -> Result<()> {
        self.engine.context.barrier(commands);
        let texture = self.texture.texture.clone();
        commands.push(Command::CopyToBuffer { texture, aspect: self.texture.aspect(), buffer: buffer.clone(), staged });
        Ok(())
    }
}

impl Deliver for Copier<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let texture = self.texture.texture.clone();
        commands.push(Command::CopyToTexture { buffer: scratch.buffer.clone(), staged, texture, block: tile });
        Ok(())
    }
}
