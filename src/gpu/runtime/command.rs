//! One command for a wgpu encoder, as a plain value.

use std::{fmt, ops::Range};

use super::{
    super::{
        compat::{gl_barrier::GlBarrier, uav_barrier::StorageUse},
        kernel::pool::Lease,
        wgpu,
    },
    tiles::{Staged, corner, extent},
};
use crate::image::{Block, Rect};

/// The queries that a pass is to write, whatever its kind.
pub type Timestamps<'a> = Option<wgpu::ComputePassTimestampWrites<'a>>;

pub enum Command {
    Dispatch(Dispatch),
    Draw(Draw),
    CopyBuffer {
        from: wgpu::Buffer,
        from_offset: u64,
        to: wgpu::Buffer,
        to_offset: u64,
        bytes: u64,
    },
    ClearBuffer {
        buffer: wgpu::Buffer,
        bytes: Range<u64>,
    },
    /// The whole staged block.
    CopyToBuffer {
        texture: wgpu::Texture,
        aspect: wgpu::TextureAspect,
        buffer: wgpu::Buffer,
        staged: Staged,
    },
    /// `block` is the part of `staged` to copy.
    CopyToTexture {
        buffer: wgpu::Buffer,
        staged: Staged,
        texture: wgpu::Texture,
        block: Block,
    },
    GlBarrier(GlBarrier),
    /// Makes a mip's next use wait for its last.
    UavBarrier(StorageUse),
    /// Records nothing. It says what the next dispatch binds, on a back end where that may take a [`Command::UavBarrier`].
    Binds(StorageUse),
}

pub struct Dispatch {
    /// What a graphics debugger shows.
    pub label: &'static str,
    pub pipeline: wgpu::ComputePipeline,
    /// Each with its index and its dynamic offsets.
    pub groups: Vec<(u32, wgpu::BindGroup, Vec<u32>)>,
    pub workgroups: [u32; 3],
    /// Held until the GPU is done with it.
    pub leases: Vec<Lease>,
}

/// A render pass that draws a rectangle of one layer or slice from the scratch buffer.
pub struct Draw {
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

impl Command {
    pub fn as_dispatch(&self) -> Option<&Dispatch> {
        if let Self::Dispatch(dispatch) = self { Some(dispatch) } else { None }
    }

    pub fn needs_pass(&self) -> bool {
        matches!(self, Self::Dispatch(_) | Self::Draw(_))
    }

    /// Records it by itself. Only one that [needs a pass](Self::needs_pass) writes the timestamps.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, timestamps: Timestamps<'_>) {
        match self {
            Self::Dispatch(dispatch) => record_compute_pass(encoder, &[dispatch], timestamps),
            Self::Draw(draw) => draw.record(encoder, timestamps),
            Self::CopyBuffer { from, from_offset, to, to_offset, bytes } => {
                encoder.copy_buffer_to_buffer(from, *from_offset, to, *to_offset, *bytes);
            }
            Self::ClearBuffer { buffer, bytes } => {
                encoder.clear_buffer(buffer, bytes.start, Some(bytes.end - bytes.start));
            }
            Self::CopyToBuffer { texture, aspect, buffer, staged } => {
                let block = staged.block;
                let from = wgpu::TexelCopyTextureInfo { aspect: *aspect, ..corner(block, texture) };
                encoder.copy_texture_to_buffer(from, staged.in_buffer(buffer, block.origin[2]), extent(block));
            }
            Self::CopyToTexture { buffer, staged, texture, block } => {
                let from = staged.in_buffer(buffer, block.origin[2]);
                encoder.copy_buffer_to_texture(from, corner(*block, texture), extent(*block));
            }
            Self::GlBarrier(barrier) => barrier.record(encoder),
            Self::UavBarrier(storage) => storage.record_barrier(encoder),
            Self::Binds(_) => {}
        }
    }
}

/// A pass of one kind of dispatch takes their label. In a mixed one, each run of a kind is a debug group.
pub fn record_compute_pass(encoder: &mut wgpu::CommandEncoder, dispatches: &[&Dispatch], timestamps: Timestamps<'_>) {
    let runs: Vec<&[&Dispatch]> = dispatches.chunk_by(|one, next| one.label == next.label).collect();
    let is_mixed = runs.len() > 1;
    let label = dispatches.first().filter(|_| !is_mixed).map_or("texelkit", |dispatch| dispatch.label);
    let mut pass =
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes: timestamps });
    for run in runs {
        if is_mixed {
            pass.push_debug_group(run[0].label);
        }
        for Dispatch { pipeline, groups, workgroups: [x, y, z], .. } in run {
            pass.set_pipeline(pipeline);
            for (index, group, offsets) in groups {
                pass.set_bind_group(*index, group, offsets);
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

impl Draw {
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

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texels = |Block { mip, origin, size }: Block| format!("{size:?} texels at {origin:?} of mip {mip}");
        match self {
            Self::Dispatch(Dispatch { label, workgroups, .. }) => write!(f, "dispatch {workgroups:?} of \"{label}\""),
            Self::Draw(Draw { rect, layer, .. }) => {
                write!(f, "draw {:?} texels at {:?} of layer {layer}", rect.size(), rect.start)
            }
            Self::CopyBuffer { bytes, .. } => write!(f, "copy {bytes} bytes between buffers"),
            Self::ClearBuffer { bytes, .. } => write!(f, "clear {} bytes", bytes.end - bytes.start),
            Self::CopyToBuffer { staged, .. } => write!(f, "copy {} to a buffer", texels(staged.block)),
            Self::CopyToTexture { block, .. } => write!(f, "copy {} from a buffer", texels(*block)),
            Self::GlBarrier(_) => f.write_str("memory barrier"),
            Self::UavBarrier(storage) => write!(f, "UAV barrier on mip {}", storage.mip),
            Self::Binds(storage) => write!(f, "bind mip {} as storage", storage.mip),
        }
    }
}
