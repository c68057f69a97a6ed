//! Commands with wgpu's objects in place of their names. Nothing is left that can fail, so a call that fails has recorded nothing.

use std::ops::Range;

use super::{
    super::{
        device::{
            copies::{corner, extent, in_buffer},
            failure::failed,
            version,
        },
        wgpu,
    },
    gl_barrier::GlBarrier,
    pool::Lease,
};
use crate::{
    Image, Result,
    commands::tiles::Staged,
    image::{Block, Rect},
};

/// The queries that a pass is to write, whatever its kind.
pub type Timestamps<'a> = Option<wgpu::ComputePassTimestampWrites<'a>>;

pub struct Recording {
    /// Each is the dispatches of one compute pass, a draw, or all that stands between two passes.
    pub(super) passes: Vec<Vec<BoundCommand>>,
    pub(super) readbacks: Vec<ReadbackTile>,
}

/// See [`Command`](crate::commands::Command).
pub(super) enum BoundCommand {
    Dispatch(BoundDispatch),
    Draw(BoundDraw),
    CopyBuffer { from: (wgpu::Buffer, u64), to: (wgpu::Buffer, u64), bytes: u64 },
    ClearBuffer(wgpu::Buffer, Range<u64>),
    CopyToBuffer(wgpu::Texture, wgpu::TextureAspect, wgpu::Buffer, Staged),
    CopyToTexture(wgpu::Buffer, Staged, wgpu::Texture, Block),
    MemoryBarrier(GlBarrier),
    UavBarrier(wgpu::Texture, u32),
}

pub struct BoundDispatch {
    pub label: &'static str,
    pub pipeline: wgpu::ComputePipeline,
    /// Each with its index, and the job's with its dynamic offsets.
    pub groups: Vec<(u32, wgpu::BindGroup, Option<[u32; 2]>)>,
    pub workgroups: [u32; 3],
    /// Held until the GPU is done with it.
    pub leases: Vec<Lease>,
}

pub(super) struct BoundDraw {
    pub pipeline: wgpu::RenderPipeline,
    pub group: wgpu::BindGroup,
    pub target: wgpu::TextureView,
    pub layer: u32,
    pub is_volume: bool,
    pub rect: Rect,
    /// Whether the rectangle is the whole layer.
    pub covers: bool,
    pub lease: Lease,
}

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

impl Recording {
    /// Gives the buffers that it reads back into.
    pub fn record(self, encoder: &mut wgpu::CommandEncoder) -> Vec<ReadbackTile> {
        self.record_timed(encoder, None)
    }

    /// The timestamps span all the commands. Where those begin or end with a copy, an empty pass carries one.
    pub fn record_timed(mut self, encoder: &mut wgpu::CommandEncoder, timestamps: Timestamps<'_>) -> Vec<ReadbackTile> {
        let is_pass = |commands: &Vec<BoundCommand>| {
            matches!(commands[..], [BoundCommand::Dispatch(_) | BoundCommand::Draw(_), ..])
        };
        if timestamps.is_some() && self.passes.last().is_some_and(|last| !is_pass(last)) {
            self.passes.push(Vec::new());
        }
        if timestamps.is_some() && !self.passes.first().is_some_and(is_pass) {
            self.passes.insert(0, Vec::new());
        }
        for (index, commands) in self.passes.iter().enumerate() {
            let share = timestamps.clone().and_then(|mut writes| {
                writes.beginning_of_pass_write_index.take_if(|_| index > 0);
                writes.end_of_pass_write_index.take_if(|_| index + 1 < self.passes.len());
                writes.beginning_of_pass_write_index.or(writes.end_of_pass_write_index).map(|_| writes)
            });
            match commands.iter().map(BoundCommand::as_dispatch).collect::<Option<Vec<&BoundDispatch>>>() {
                Some(dispatches) => record_compute_pass(encoder, &dispatches, share),
                None => commands.iter().for_each(|command| command.record(encoder, share.clone())),
            }
        }
        self.readbacks
    }
}

impl BoundCommand {
    fn as_dispatch(&self) -> Option<&BoundDispatch> {
        if let Self::Dispatch(dispatch) = self { Some(dispatch) } else { None }
    }

    /// Records it by itself. Only a dispatch or a draw writes the timestamps.
    fn record(&self, encoder: &mut wgpu::CommandEncoder, timestamps: Timestamps<'_>) {
        match self {
            Self::Dispatch(dispatch) => record_compute_pass(encoder, &[dispatch], timestamps),
            Self::Draw(draw) => draw.record(encoder, timestamps),
            Self::CopyBuffer { from, to, bytes } => encoder.copy_buffer_to_buffer(&from.0, from.1, &to.0, to.1, *bytes),
            Self::ClearBuffer(buffer, bytes) => {
                encoder.clear_buffer(buffer, bytes.start, Some(bytes.end - bytes.start))
            }
            &Self::CopyToBuffer(ref texture, aspect, ref buffer, staged @ Staged { block, .. }) => {
                let from = wgpu::TexelCopyTextureInfo { aspect, ..corner(block, texture) };
                encoder.copy_texture_to_buffer(from, in_buffer(staged, buffer, block.origin[2]), extent(block));
            }
            &Self::CopyToTexture(ref buffer, staged, ref texture, block) => {
                encoder.copy_buffer_to_texture(
                    in_buffer(staged, buffer, block.origin[2]),
                    corner(block, texture),
                    extent(block),
                );
            }
            Self::MemoryBarrier(barrier) => barrier.record(encoder),
            Self::UavBarrier(texture, mip) => record_uav_barrier(encoder, texture, *mip),
        }
    }
}

/// wgpu is told that the mip has had a read-write use. That records nothing by itself, and earns the next use a barrier.
fn record_uav_barrier(encoder: &mut wgpu::CommandEncoder, texture: &wgpu::Texture, mip: u32) {
    let is_volume = texture.dimension() == wgpu::TextureDimension::D3;
    let layers = if is_volume { 1 } else { texture.depth_or_array_layers() };
    let transition = wgpu::TextureTransition {
        texture,
        selector: Some(wgpu::wgt::TextureSelector { mips: mip..mip + 1, layers: 0..layers }),
        state: wgpu::TextureUses::STORAGE_READ_WRITE,
    };
    encoder.transition_resources(std::iter::empty(), std::iter::once(transition));
}

/// A pass of one kind of dispatch takes their label. In a mixed one, each run of a kind is a debug group.
pub fn record_compute_pass(
    encoder: &mut wgpu::CommandEncoder,
    dispatches: &[&BoundDispatch],
    timestamps: Timestamps<'_>,
) {
    let runs: Vec<&[&BoundDispatch]> = dispatches.chunk_by(|one, next| one.label == next.label).collect();
    let is_mixed = runs.len() > 1;
    let label = dispatches.first().filter(|_| !is_mixed).map_or("texelkit", |dispatch| dispatch.label);
    let mut pass =
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes: timestamps });
    for run in runs {
        if is_mixed {
            pass.push_debug_group(run[0].label);
        }
        for BoundDispatch { pipeline, groups, workgroups: [x, y, z], .. } in run {
            pass.set_pipeline(pipeline);
            for (index, group, offset) in groups {
                pass.set_bind_group(*index, group, offset.as_ref().map_or(&[], |offsets| offsets));
            }
            pass.dispatch_workgroups(*x, *y, *z);
        }
        if is_mixed {
            pass.pop_debug_group();
        }
    }
    drop(pass);
    dispatches.iter().flat_map(|dispatch| &dispatch.leases).for_each(|lease| lease.clone().hold_for(encoder));
}

impl BoundDraw {
    fn record(&self, encoder: &mut wgpu::CommandEncoder, timestamps: Timestamps<'_>) {
        // A tiled GPU need not load what is about to be covered.
        let load = if self.covers { wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT) } else { wgpu::LoadOp::Load };
        let target = wgpu::RenderPassColorAttachment {
            view: &self.target,
            depth_slice: self.is_volume.then_some(self.layer),
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("texelkit write back"),
            color_attachments: &[Some(target)],
            timestamp_writes: timestamps.map(|writes| wgpu::RenderPassTimestampWrites {
                query_set: writes.query_set,
                beginning_of_pass_write_index: writes.beginning_of_pass_write_index,
                end_of_pass_write_index: writes.end_of_pass_write_index,
            }),
            ..Default::default()
        });
        let [x, y] = self.rect.start;
        let [width, height] = self.rect.size();
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.set_scissor_rect(x, y, width, height);
        pass.draw(0..3, self.layer..self.layer + 1);
        drop(pass);
        self.lease.clone().hold_for(encoder);
    }
}
