//! A list's commands, bound to wgpu's objects and then recorded.
//!
//! Binding is the last thing that can fail, so a call that fails has recorded nothing.

use std::ops::Range;

use super::{
    super::{
        device::copies::{corner, extent, in_buffer},
        texture::inner::{TextureInner, ViewKind},
        wgpu,
    },
    engine::Engine,
    gl_barrier::GlBarrier,
    gl_mips,
    jobs::Slot,
    pool::Lease,
    readback_tile::ReadbackTile,
    resources::{Compiled, PreparedList, Resources, undeclared},
};
use crate::{
    Dimension, Result,
    commands::{Buffer, Command, CommandList, Dispatch, check_command_buffers, passes, tiles::Staged},
    image::{Block, Rect},
    kernel::job::{Job, Side},
};

/// The queries that a pass is to write, whatever its kind.
pub type Timestamps<'a> = Option<wgpu::ComputePassTimestampWrites<'a>>;

pub struct Recording {
    /// Each is the dispatches of one compute pass, a draw, or all that stands between two passes.
    passes: Vec<Vec<BoundCommand>>,
    readbacks: Vec<ReadbackTile>,
}

/// See [`Command`].
enum BoundCommand {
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

struct BoundDraw {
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

/// Makes a buffer with these rows of the source image.
pub(super) type Upload<'a> = &'a dyn Fn(Staged) -> Result<wgpu::Buffer>;

impl Recording {
    /// For a list that goes into one submission.
    pub fn new(resources: &Resources<'_>, list: &CommandList) -> Result<Self> {
        check_command_buffers(&resources.engine.info.workarounds, list.command_buffers(), "this call")?;
        Self::of_part(&PreparedList::new(resources, list, None)?, &list.commands, &|_| Err(undeclared("an image")))
    }

    /// For some of a list's commands.
    pub(super) fn of_part(prepared: &PreparedList<'_>, commands: &[Command], upload: Upload<'_>) -> Result<Self> {
        let mut binder = Binder { prepared, upload, readbacks: Vec::new(), next_job: None, drawing: None };
        let bind_pass = |pass: &[Command]| -> Result<Vec<BoundCommand>> {
            pass.iter().filter_map(|command| binder.bind(command).transpose()).collect()
        };
        let passes = prepared.engine.context.catching(|| passes(commands).map(bind_pass).collect())?;
        Ok(Self { passes, readbacks: binder.readbacks })
    }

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

/// Binds commands in order, and holds what one leaves for later ones.
struct Binder<'a> {
    prepared: &'a PreparedList<'a>,
    upload: Upload<'a>,
    readbacks: Vec<ReadbackTile>,
    next_job: Option<(Slot, Lease)>,
    /// The layers of a tile are drawn with one job.
    drawing: Option<(wgpu::BindGroup, Lease)>,
}

impl Binder<'_> {
    fn bind(&mut self, command: &Command) -> Result<Option<BoundCommand>> {
        let prepared = self.prepared;
        log::trace!(target: "texelkit", "{command}");
        let Engine { context, pipelines, gl_mips, gl_barrier, .. } = prepared.engine;
        Ok(Some(match *command {
            Command::Dispatch(ref dispatch) => BoundCommand::Dispatch(self.dispatch(dispatch)?),
            Command::Draw { staged, texture, tile, layer } => {
                BoundCommand::Draw(self.draw(staged, prepared.texture(texture)?, tile, layer)?)
            }
            Command::CopyBuffer { from, from_offset, to, to_offset, bytes } => BoundCommand::CopyBuffer {
                from: self.buffer(from, from_offset)?,
                to: self.buffer(to, to_offset)?,
                bytes,
            },
            Command::ClearBuffer { buffer: name, ref bytes } => {
                BoundCommand::ClearBuffer(self.buffer(name, 0)?.0, bytes.clone())
            }
            Command::CopyToBuffer { texture, buffer: name, staged } => {
                let inner = prepared.texture(texture)?;
                BoundCommand::CopyToBuffer(inner.texture.clone(), inner.aspect(), self.buffer(name, 0)?.0, staged)
            }
            Command::CopyToTexture { buffer: name, staged, texture, block } => BoundCommand::CopyToTexture(
                self.buffer(name, 0)?.0,
                staged,
                prepared.texture(texture)?.texture.clone(),
                block,
            ),
            Command::Submit => return Ok(None),
            Command::MemoryBarrier => return Ok(gl_barrier.clone().map(BoundCommand::MemoryBarrier)),
            Command::UavBarrier { texture, mip } => {
                BoundCommand::UavBarrier(prepared.texture(texture)?.texture.clone(), mip)
            }
            Command::WidenMips(texture) => {
                let (pipeline, group) = gl_mips.widen(context, pipelines, prepared.texture(texture)?)?;
                let groups = vec![(0, group, None)];
                BoundCommand::Dispatch(BoundDispatch {
                    label: gl_mips::LABEL,
                    pipeline,
                    groups,
                    workgroups: [0; 3],
                    leases: Vec::new(),
                })
            }
        }))
    }

    fn dispatch(&mut self, dispatch: &Dispatch) -> Result<BoundDispatch> {
        let prepared = self.prepared;
        let Compiled { pipeline, resources, table } = &prepared.kernels[dispatch.kernel];
        let (slot, lease) = self.next_job.take().map_or_else(|| self.reserve_job(), Ok)?;
        slot.write(&prepared.engine.context, &prepared.list.job_bytes(dispatch));
        let mut groups = vec![(0, slot.group, Some([slot.offset; 2])), (1, prepared.group(dispatch.target)?, None)];
        groups.extend(dispatch.source.map(|source| prepared.group(source)).transpose()?.map(|group| (2, group, None)));
        groups.extend(resources.clone().map(|group| (3, group, None)));
        let leases = table.iter().cloned().chain([lease]).collect();
        Ok(BoundDispatch {
            label: dispatch.label,
            pipeline: pipeline.clone(),
            groups,
            workgroups: dispatch.workgroups,
            leases,
        })
    }

    fn draw(&mut self, staged: Staged, texture: &TextureInner, tile: Block, layer: u32) -> Result<BoundDraw> {
        let prepared = self.prepared;
        let Engine { context, drawings, info, .. } = prepared.engine;
        let drawing = drawings.get(context, texture.info.format, info.tuning)?;
        let extent = texture.info.shape.extent(tile.mip);
        let (group, lease) = match self.drawing.take().filter(|_| layer > tile.origin[2]) {
            Some(shared) => shared,
            None => {
                let (slot, lease) = self.reserve_job()?;
                slot.write(context, bytemuck::bytes_of(&Job::new(tile, staged.side(extent), Side::whole(extent))));
                let resources = [slot.binding(), prepared.bindable(Buffer::Scratch)?.buffer.as_entire_binding()];
                (context.bind("texelkit drawing", &drawing.layout, resources), lease)
            }
        };
        self.drawing = Some((group.clone(), lease.clone()));
        let is_volume = texture.info.shape.dimension == Dimension::D3;
        let target = texture.mip_view(tile.mip, ViewKind::Target((!is_volume).then_some(layer)))?;
        let covers = tile.size[..2] == extent[..2];
        Ok(BoundDraw { pipeline: drawing.pipeline, group, target, layer, is_volume, rect: tile.rect(), covers, lease })
    }

    fn reserve_job(&self) -> Result<(Slot, Lease)> {
        let prepared = self.prepared;
        prepared.engine.jobs.reserve(&prepared.engine.context, &prepared.engine.srgb_tables)
    }

    /// The buffer, and where in it this offset lies.
    fn buffer(&mut self, name: Buffer, offset: u64) -> Result<(wgpu::Buffer, u64)> {
        let prepared = self.prepared;
        let buffer = match name {
            Buffer::Scratch | Buffer::Tally | Buffer::Work => prepared.bindable(name)?.buffer.clone(),
            Buffer::Given(index) => prepared.resources.buffers[index].clone(),
            Buffer::Upload(staged) => (self.upload)(staged)?,
            Buffer::NextJob => {
                let reserved = self.next_job.take().map_or_else(|| self.reserve_job(), Ok)?;
                let (slot, _) = self.next_job.insert(reserved);
                return Ok((slot.buffer.clone(), u64::from(slot.offset) + offset));
            }
            Buffer::Readback { staged, tile, image } => {
                let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
                let buffer = prepared.engine.context.buffer("texelkit readback", staged.len(), usage);
                self.readbacks.push(ReadbackTile { buffer: buffer.clone(), staged, tile, image });
                buffer
            }
        };
        Ok((buffer, offset))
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
