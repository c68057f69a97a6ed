//! Copies between the texture and a buffer.

use super::{
    super::{
        command_list::CommandList,
        engine::Engine,
        scratch::Scratch,
        stored::Stored,
        tiles::{Staged, corner, extent},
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
        // GL reads through a framebuffer, which cannot hold a shared exponent and clamps SNORM at zero.
        if texture.capabilities.on_gl && matches!(texture.format.kind(), Kind::SharedExp | Kind::Snorm) {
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

impl<'a> Fetch<'a> for Copier<'a> {
    fn staging(&self, mut block: Block) -> Staged {
        // wgpu's GL back end copies a volume's slices correctly only from the first.
        if self.texture.capabilities.on_gl && self.texture.shape.dimension == Dimension::D3 {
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

    fn to_scratch(&self, commands: &mut CommandList<'a>, staged: Staged, scratch: &Scratch) -> Result<()> {
        self.to_buffer(commands, staged, &scratch.buffer)
    }

    fn to_buffer(&self, commands: &mut CommandList<'a>, staged: Staged, buffer: &wgpu::Buffer) -> Result<()> {
        let Self { engine, texture } = *self;
        let buffer = buffer.clone();
        let block = staged.block;
        engine.context.barrier(commands);
        commands.push(move |encoder| {
            let to = staged.in_buffer(&buffer, block.origin[2]);
            let from = wgpu::TexelCopyTextureInfo { aspect: texture.aspect(), ..corner(block, &texture.texture) };
            encoder.copy_texture_to_buffer(from, to, extent(block));
        });
        Ok(())
    }
}

impl<'a> Deliver<'a> for Copier<'a> {
    fn deliver(&self, commands: &mut CommandList<'a>, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let texture = &self.texture.texture;
        let buffer = scratch.buffer.clone();
        commands.push(move |encoder| {
            encoder.copy_buffer_to_texture(
                staged.in_buffer(&buffer, tile.origin[2]),
                corner(tile, texture),
                extent(tile),
            );
        });
        Ok(())
    }
}
