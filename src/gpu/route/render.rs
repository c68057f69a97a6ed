//! A render pass draws the values of the codes in the scratch buffer, and the driver rounds them back to those codes.

use super::{
    super::{
        kernel::{drawing::Drawing, jobs::side},
        runtime::{
            command::{Command, Draw},
            command_list::CommandList,
            engine::Engine,
            scratch::Scratch,
            tiles::Staged,
        },
        texture::stored::{Stored, ViewKind},
        wgpu::TextureUsages,
    },
    way::{Deliver, End, Fit, Writer, Writing},
};
use crate::{Dimension, Result, image::Block, wgsl::job::Job};

pub struct Render;

struct Painter<'a> {
    engine: &'a Engine,
    texture: &'a Stored,
    drawing: Drawing,
}

impl Writing for Render {
    fn renders(&self) -> bool {
        true
    }

    fn fit(&self, texture: &Stored) -> Fit {
        if texture.shape.dimension == Dimension::D1 || !texture.capabilities.draws_from_buffers {
            return Fit::Never(None);
        }
        Fit::typed(texture, TextureUsages::RENDER_ATTACHMENT)
    }

    fn writer<'a>(&self, engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
        Ok(End::Staged(Box::new(Painter { engine, texture, drawing: engine.drawing(texture.format)? })))
    }
}

impl Deliver for Painter<'_> {
    fn deliver(&self, commands: &mut CommandList, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let extent = self.texture.shape.extent(tile.mip);
        let (slot, lease) = self.engine.upload(&Job::new(tile, side(extent, Some(staged)), side(extent, None)), &[])?;
        let resources = [slot.binding(), scratch.buffer.as_entire_binding()];
        let group = self.engine.context.bind("texelkit drawing", &self.drawing.layout, resources);
        let is_volume = self.texture.shape.dimension == Dimension::D3;
        for layer in tile.layers() {
            commands.push(Command::Draw(Draw {
                pipeline: self.drawing.pipeline.clone(),
                group: group.clone(),
                target: self.texture.mip_view(tile.mip, ViewKind::Target((!is_volume).then_some(layer)))?,
                layer,
                is_volume,
                rect: tile.rect(),
                covers: tile.size[..2] == extent[..2],
                lease: lease.clone(),
            }));
            // The next tile must not overwrite the scratch buffer before it has been drawn.
            self.engine.context.barrier(commands);
        }
        Ok(())
    }
}
