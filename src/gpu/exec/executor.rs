//! Gives the commands of a list the wgpu objects that they name.

use std::sync::Arc;

use super::{
    super::{
        device::context::buffer_binding,
        texture::{
            create,
            inner::{TextureInner, ViewKind},
            route::Route,
        },
        wgpu,
    },
    engine::Engine,
    jobs::Slot,
    pictures::{self, Bindable, Entry},
    pipeline_cache::binding_types,
    pool::Lease,
    recording::{BoundCommand, BoundDispatch, BoundDraw, ReadbackTile, Recording},
    scratch::StorageBuffer,
};
use crate::{
    Dimension, Error, Format, Result, Shape,
    commands::{
        Arguments, Binding, Buffer, Builder, Command, CommandList, Dispatch, TextureArgument, check_command_buffers,
        of_picture, passes,
        texture::{TextureId, TextureRef},
        tiles::Staged,
    },
    image::Block,
    kernel::{
        Kernel,
        access::{Access, View},
        job::{Job, Side},
    },
    op::texture_value::TextureSource,
    plan::Plan,
};

/// The textures and buffers that one call was given, which its commands name by their indices.
pub struct Resources<'a> {
    pub(super) engine: &'a Engine,
    textures: Vec<Arc<TextureInner>>,
    buffers: Vec<wgpu::Buffer>,
}

impl<'a> Resources<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self { engine, textures: Vec::new(), buffers: Vec::new() }
    }

    pub fn texture(&mut self, inner: &Arc<TextureInner>) -> Result<TextureRef> {
        inner.check_device(&self.engine.context)?;
        let count = self.textures.len();
        let memory = self.textures.iter().position(|known| known.texture == inner.texture).unwrap_or(count);
        let index = self.textures.iter().position(|known| Arc::ptr_eq(known, inner)).unwrap_or(count);
        self.textures.extend((index == count).then(|| inner.clone()));
        Ok(TextureRef { id: TextureId::Given(index), memory, info: inner.info.clone() })
    }

    pub fn buffer(&mut self, buffer: &wgpu::Buffer) -> Buffer {
        self.buffers.push(buffer.clone());
        Buffer::Given(self.buffers.len() - 1)
    }

    /// A builder that knows the textures that a plan's operations read.
    pub fn builder(&mut self, plan: &Plan<'_>) -> Result<Builder<'a>> {
        let mut known = Vec::new();
        for value in plan.steps.iter().flat_map(|step| &step.lowering.textures) {
            if let TextureSource::Gpu { texture, .. } = &value.0 {
                known.push((value.clone(), self.texture(&pictures::own(&**texture)?)?));
            }
        }
        Ok(Builder::new(&self.engine.info, &self.engine.table_cache, known))
    }

    /// Readies a list for one submission.
    pub fn bind(&self, list: &CommandList) -> Result<Recording> {
        check_command_buffers(&self.engine.info.workarounds, list.command_buffers(), "this call")?;
        Executor::new(self, list, None)?.bind(&list.commands)
    }
}

/// Makes a buffer with these rows of the source image.
pub(super) type Upload<'a> = &'a dyn Fn(Staged) -> Result<wgpu::Buffer>;

/// A list with its kernels compiled and its buffers found.
pub struct Executor<'a> {
    engine: &'a Engine,
    resources: &'a Resources<'a>,
    list: &'a CommandList,
    kernels: Vec<Compiled>,
    scratch: Option<StorageBuffer>,
    tally: Option<StorageBuffer>,
    work: Option<StorageBuffer>,
    tile_texture: Option<TextureInner>,
}

struct Compiled {
    pipeline: wgpu::ComputePipeline,
    /// Group 3, and the lease of the table in it.
    resources: Option<wgpu::BindGroup>,
    table: Option<Lease>,
}

/// What one command leaves for later ones.
#[derive(Default)]
struct Pending {
    readbacks: Vec<ReadbackTile>,
    next_job: Option<(Slot, Lease)>,
    /// The layers of a tile are drawn with one job.
    drawing: Option<(wgpu::BindGroup, Lease)>,
}

impl<'a> Executor<'a> {
    /// A list that spans submissions must bring its own tally, since other threads may use the engine's in between.
    pub(super) fn new(
        resources: &'a Resources<'a>,
        list: &'a CommandList,
        tally: Option<StorageBuffer>,
    ) -> Result<Self> {
        let engine = resources.engine;
        let tile_texture = |[width, height]: [u32; 2]| {
            let shape = Shape::d2(width, height);
            let usage = wgpu::TextureUsages::empty();
            create::new(&engine.context, "texelkit tile", Format::R32_UINT, shape, usage, Route::Alias.into())
        };
        let mut executor = Self {
            engine,
            resources,
            list,
            kernels: Vec::new(),
            scratch: (list.scratch_bytes > 0).then(|| engine.scratch(list.scratch_bytes)).transpose()?,
            tally: (list.tally_bytes > 0).then(|| tally.map_or_else(|| engine.tally(), Ok)).transpose()?,
            work: (list.work_bytes > 0).then(|| engine.new_buffer("texelkit mips", list.work_bytes)).transpose()?,
            tile_texture: list.tile_texture.map(tile_texture).transpose()?,
        };
        for &format in &list.drawn_formats {
            engine.drawings.get(&engine.context, format, engine.info.tuning)?;
        }
        let compile = |(kernel, arguments): &(Kernel, Arguments)| executor.compile(kernel, arguments);
        executor.kernels = list.kernels.iter().map(compile).collect::<Result<_>>()?;
        Ok(executor)
    }

    fn compile(&self, kernel: &Kernel, arguments: &Arguments) -> Result<Compiled> {
        const LABEL: &str = "texelkit pictures and table";
        let Engine { context, pool, pipelines, jobs, srgb_tables, .. } = self.engine;
        let mut entries: Vec<Entry> = Vec::new();
        for resource in &arguments.textures {
            entries.extend(self.entries(resource)?);
        }
        let (buffer, table) = arguments.table.as_ref().map(|words| pool.upload(context, words)).transpose()?.unzip();
        let read_only = buffer_binding(wgpu::BufferBindingType::Storage { read_only: true });
        entries.extend(buffer.map(|buffer| (read_only, Bindable::Table(buffer))));
        let group = || {
            let layout = context.layout(LABEL, wgpu::ShaderStages::COMPUTE, entries.iter().map(|(ty, _)| *ty));
            Ok((context.bind(LABEL, &layout, entries.iter().map(|(_, bindable)| bindable.binding())), layout))
        };
        let (resources, layout) = (!entries.is_empty()).then(|| context.catching(group)).transpose()?.unzip();
        let load_tables = || [kernel.source, kernel.target].iter().for_each(|layout| srgb_tables.load(context, layout));
        let pipeline = pipelines.pipeline(context, kernel, (jobs.layout(), layout.as_ref()), load_tables)?;
        Ok(Compiled { pipeline, resources, table })
    }

    fn entries(&self, resource: &TextureArgument) -> Result<Vec<Entry>> {
        let Engine { context, pictures, .. } = self.engine;
        let (access, view) = match *resource {
            TextureArgument::Texture(texture, access) => {
                let inner = self.texture(texture)?;
                (access, inner.mip_view(0, inner.view_kind(access))?)
            }
            TextureArgument::Image { ref image, format, bits } => {
                (Access::Sampled(View::D2, bits), pictures.of_image(context, image, format, bits).map_err(of_picture)?)
            }
            #[cfg(feature = "effects")]
            TextureArgument::Effect(ref effect) => return pictures.of_effect(context, &effect.code, &effect.textures),
        };
        Ok(vec![(binding_types(access)[0], Bindable::View(view))])
    }

    fn bind(&self, commands: &[Command]) -> Result<Recording> {
        self.bind_with_uploads(commands, &|_| Err(undeclared("an image")))
    }

    /// Readies some of the list's commands for one submission.
    pub(super) fn bind_with_uploads(&self, commands: &[Command], upload: Upload<'_>) -> Result<Recording> {
        let mut pending = Pending::default();
        let bind_pass = |pass: &[Command]| -> Result<Vec<BoundCommand>> {
            pass.iter().filter_map(|command| self.bound(command, &mut pending, upload).transpose()).collect()
        };
        let passes = self.engine.context.catching(|| passes(commands).map(bind_pass).collect())?;
        Ok(Recording { passes, readbacks: pending.readbacks })
    }

    fn bound(&self, command: &Command, pending: &mut Pending, upload: Upload<'_>) -> Result<Option<BoundCommand>> {
        log::trace!(target: "texelkit", "{command}");
        let Engine { context, pipelines, gl_mips, gl_barrier, .. } = self.engine;
        let mut buffer = |buffer: Buffer, offset: u64| self.buffer(buffer, offset, pending, upload);
        Ok(Some(match *command {
            Command::Dispatch(ref dispatch) => BoundCommand::Dispatch(self.dispatch(dispatch, pending)?),
            Command::Draw { staged, texture, tile, layer } => {
                BoundCommand::Draw(self.draw(staged, self.texture(texture)?, tile, layer, pending)?)
            }
            Command::CopyBuffer { from, from_offset, to, to_offset, bytes } => {
                BoundCommand::CopyBuffer { from: buffer(from, from_offset)?, to: buffer(to, to_offset)?, bytes }
            }
            Command::ClearBuffer { buffer: name, ref bytes } => {
                BoundCommand::ClearBuffer(buffer(name, 0)?.0, bytes.clone())
            }
            Command::CopyToBuffer { texture, buffer: name, staged } => {
                let inner = self.texture(texture)?;
                BoundCommand::CopyToBuffer(inner.texture.clone(), inner.aspect(), buffer(name, 0)?.0, staged)
            }
            Command::CopyToTexture { buffer: name, staged, texture, block } => {
                BoundCommand::CopyToTexture(buffer(name, 0)?.0, staged, self.texture(texture)?.texture.clone(), block)
            }
            Command::Submit => return Ok(None),
            Command::MemoryBarrier => return Ok(gl_barrier.clone().map(BoundCommand::MemoryBarrier)),
            Command::UavBarrier { texture, mip } => {
                BoundCommand::UavBarrier(self.texture(texture)?.texture.clone(), mip)
            }
            Command::WidenMips(texture) => {
                BoundCommand::Dispatch(gl_mips.widen(context, pipelines, self.texture(texture)?)?)
            }
        }))
    }

    fn dispatch(&self, dispatch: &Dispatch, pending: &mut Pending) -> Result<BoundDispatch> {
        let Compiled { pipeline, resources, table } = &self.kernels[dispatch.kernel];
        let (slot, lease) = pending.next_job.take().map_or_else(|| self.reserve_job(), Ok)?;
        slot.write(&self.engine.context, &self.list.job_bytes(dispatch));
        let mut groups = vec![(0, slot.group, Some([slot.offset; 2])), (1, self.group(dispatch.target)?, None)];
        groups.extend(dispatch.source.map(|source| self.group(source)).transpose()?.map(|group| (2, group, None)));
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

    fn draw(
        &self,
        staged: Staged,
        texture: &TextureInner,
        tile: Block,
        layer: u32,
        pending: &mut Pending,
    ) -> Result<BoundDraw> {
        let Engine { context, drawings, info, .. } = self.engine;
        let drawing = drawings.get(context, texture.info.format, info.tuning)?;
        let extent = texture.info.shape.extent(tile.mip);
        let (group, lease) = match pending.drawing.take().filter(|_| layer > tile.origin[2]) {
            Some(shared) => shared,
            None => {
                let (slot, lease) = self.reserve_job()?;
                slot.write(context, bytemuck::bytes_of(&Job::new(tile, staged.side(extent), Side::whole(extent))));
                let resources = [slot.binding(), self.bindable(Buffer::Scratch)?.buffer.as_entire_binding()];
                (context.bind("texelkit drawing", &drawing.layout, resources), lease)
            }
        };
        pending.drawing = Some((group.clone(), lease.clone()));
        let is_volume = texture.info.shape.dimension == Dimension::D3;
        let target = texture.mip_view(tile.mip, ViewKind::Target((!is_volume).then_some(layer)))?;
        let covers = tile.size[..2] == extent[..2];
        Ok(BoundDraw { pipeline: drawing.pipeline, group, target, layer, is_volume, rect: tile.rect(), covers, lease })
    }

    fn reserve_job(&self) -> Result<(Slot, Lease)> {
        self.engine.jobs.reserve(&self.engine.context, &self.engine.srgb_tables)
    }

    fn group(&self, binding: Binding) -> Result<wgpu::BindGroup> {
        let Engine { context, pipelines, .. } = self.engine;
        match binding {
            Binding::Buffer(buffer) => Ok(self.bindable(buffer)?.group.clone()),
            Binding::Texture { texture, mip, access } => {
                self.texture(texture)?.group(context, mip, access, || pipelines.layout(context, access))
            }
        }
    }

    fn texture(&self, texture: TextureId) -> Result<&TextureInner> {
        match texture {
            TextureId::Given(index) => Ok(&self.resources.textures[index]),
            TextureId::Tile => self.tile_texture.as_ref().ok_or_else(|| undeclared("a texture")),
        }
    }

    fn bindable(&self, buffer: Buffer) -> Result<&StorageBuffer> {
        let found = match buffer {
            Buffer::Scratch => self.scratch.as_ref(),
            Buffer::Tally => self.tally.as_ref(),
            Buffer::Work => self.work.as_ref(),
            _ => None,
        };
        found.ok_or_else(|| undeclared("a buffer"))
    }

    /// The buffer, and where in it this offset lies.
    fn buffer(
        &self,
        name: Buffer,
        offset: u64,
        pending: &mut Pending,
        upload: Upload<'_>,
    ) -> Result<(wgpu::Buffer, u64)> {
        let buffer = match name {
            Buffer::Scratch | Buffer::Tally | Buffer::Work => self.bindable(name)?.buffer.clone(),
            Buffer::Given(index) => self.resources.buffers[index].clone(),
            Buffer::Upload(staged) => upload(staged)?,
            Buffer::NextJob => {
                let reserved = pending.next_job.take().map_or_else(|| self.reserve_job(), Ok)?;
                let (slot, _) = pending.next_job.insert(reserved);
                return Ok((slot.buffer.clone(), u64::from(slot.offset) + offset));
            }
            Buffer::Readback { staged, tile, image } => {
                let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
                let buffer = self.engine.context.buffer("texelkit readback", staged.len(), usage);
                pending.readbacks.push(ReadbackTile { buffer: buffer.clone(), staged, tile, image });
                buffer
            }
        };
        Ok((buffer, offset))
    }
}

/// Only a mistake in `crate::commands` leads here.
fn undeclared(what: &str) -> Error {
    Error::Device(format!("a command names {what} that its list lacks"))
}
