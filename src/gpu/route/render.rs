//! A render pass draws the values of the codes in the scratch buffer, and the driver rounds them back to those codes.

use super::{
    super::{
        command_list::CommandList,
        engine::Engine,
        kernel::{drawing::Drawing, jobs::side},
        scratch::Scratch,
        stored::{Stored, ViewKind},
        tiles::Staged,
        wgpu::{self, TextureUsages},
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

impl<'a> Deliver<'a> for Painter<'a> {
    fn deliver(&self, commands: &mut CommandList<'a>, tile: Block, staged: Staged, scratch: &Scratch) -> Result<()> {
        let Block { mip, origin: [x, y, front], size: [width, height, depth] } = tile;
        let extent = self.texture.shape.extent(mip);
        let (slot, lease) = self.engine.upload(&Job::new(tile, side(extent, Some(staged)), side(extent, None)), &[])?;
        let resources = [slot.binding(), scratch.buffer.as_entire_binding()];
        let group = self.engine.context.bind("texelkit drawing", &self.drawing.layout, resources);
        // A tiled GPU need not load what is about to be covered.
        let load = if [width, height] == extent[..2] {
            wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT)
        } else {
            wgpu::LoadOp::Load
        };
        let is_volume = self.texture.shape.dimension == Dimension::D3;
        let mut lease = Some(lease);
        for z in front..front + depth {
            let view = self.texture.mip_view(mip, ViewKind::Target((!is_volume).then_some(z)))?;
            let pipeline = self.drawing.pipeline.clone();
            let group = group.clone();
            let lease = lease.take();
            commands.push_render_pass(move |encoder, timestamps| {
                let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
                let depth_slice = is_volume.then_some(z);
                let target = wgpu::RenderPassColorAttachment { view: &view, depth_slice, resolve_target: None, ops };
                let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                    label: Some("texelkit"),
                    color_attachments: &[Some(target)],
                    timestamp_writes: timestamps.map(|writes| wgpu::RenderPassTimestampWrites {
                        query_set: writes.query_set,
                        beginning_of_pass_write_index: writes.beginning_of_pass_write_index,
                        end_of_pass_write_index: writes.end_of_pass_write_index,
                    }),
                    ..Default::default()
                });
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.set_scissor_rect(x, y, width, height);
                pass.draw(0..3, z..z + 1);
                drop(pass);
                lease.into_iter().for_each(|lease| lease.hold_for(encoder));
            });
            // The next tile must not overwrite the scratch buffer before it has been drawn.
            self.engine.context.barrier(commands);
        }
        Ok(())
    }
}
