//! The wgpu objects that a list of commands names.

use std::sync::Arc;

use super::{
    super::{
        device::context::buffer_binding,
        texture::{create, inner::TextureInner, route::Route},
        wgpu,
    },
    engine::Engine,
    pictures::{self, Bindable, Entry},
    pipeline_cache::binding_types,
    pool::Lease,
    scratch::StorageBuffer,
};
use crate::{
    Error, Format, Result, Shape,
    commands::{
        Arguments, Binding, Buffer, Builder, CommandList, TextureArgument, of_picture,
        texture::{TextureId, TextureRef},
    },
    kernel::{
        Kernel,
        access::{Access, View},
    },
    op::texture_value::TextureSource,
    plan::Plan,
};

/// The textures and buffers that one call was given, which its commands name by their indices.
pub struct Resources<'a> {
    pub(super) engine: &'a Engine,
    textures: Vec<Arc<TextureInner>>,
    pub(super) buffers: Vec<wgpu::Buffer>,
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
}

/// A list with its kernels compiled and its buffers found.
pub(super) struct PreparedList<'a> {
    pub engine: &'a Engine,
    pub resources: &'a Resources<'a>,
    pub list: &'a CommandList,
    pub kernels: Vec<Compiled>,
    scratch: Option<StorageBuffer>,
    tally: Option<StorageBuffer>,
    work: Option<StorageBuffer>,
    tile_texture: Option<TextureInner>,
}

pub(super) struct Compiled {
    pub pipeline: wgpu::ComputePipeline,
    /// Group 3, and the lease of the table in it.
    pub resources: Option<wgpu::BindGroup>,
    pub table: Option<Lease>,
}

impl<'a> PreparedList<'a> {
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
        let mut prepared = Self {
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
        let compile = |(kernel, arguments): &(Kernel, Arguments)| prepared.compile(kernel, arguments);
        prepared.kernels = list.kernels.iter().map(compile).collect::<Result<_>>()?;
        Ok(prepared)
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

    pub fn group(&self, binding: Binding) -> Result<wgpu::BindGroup> {
        let Engine { context, pipelines, .. } = self.engine;
        match binding {
            Binding::Buffer(buffer) => Ok(self.bindable(buffer)?.group.clone()),
            Binding::Texture { texture, mip, access } => {
                self.texture(texture)?.group(context, mip, access, || pipelines.layout(context, access))
            }
        }
    }

    pub fn texture(&self, texture: TextureId) -> Result<&TextureInner> {
        match texture {
            TextureId::Given(index) => Ok(&self.resources.textures[index]),
            TextureId::Tile => self.tile_texture.as_ref().ok_or_else(|| undeclared("a texture")),
        }
    }

    pub fn bindable(&self, buffer: Buffer) -> Result<&StorageBuffer> {
        let found = match buffer {
            Buffer::Scratch => self.scratch.as_ref(),
            Buffer::Tally => self.tally.as_ref(),
            Buffer::Work => self.work.as_ref(),
            _ => None,
        };
        found.ok_or_else(|| undeclared("a buffer"))
    }
}

/// Only a mistake in `crate::commands` leads here.
pub(super) fn undeclared(what: &str) -> Error {
    Error::Device(format!("a command names {what} that its list lacks"))
}
