//! The entry point for renderers.

use std::sync::Mutex;

use super::{
    Route, Texture, catching,
    dispatch::Pass,
    gl_barrier::GlBarrier,
    jobs::Slots,
    pipelines::Pipelines,
    program::Task,
    transfer::{Fetch, Scratch},
};
use crate::{Edit, Error, MipAlpha, Region, Result, Shape, image::Block, op::Plan};

const DEFAULT_SCRATCH: u64 = 16 << 20;
/// Enough for any tile of one texel, with the rows above it that a mip reads.
const SMALLEST_SCRATCH: u64 = 64 << 10;

/// Records edits into your encoders, and keeps the pipelines and buffers that they need.
///
/// Recording never submits, polls or blocks, and a call that fails has recorded nothing. Each recorded edit keeps its
/// own numbers, on any thread and in any order of submission. Once a chain has been used, using it again with any
/// numbers creates no pipeline, buffer or texture, while it is among the 128 kernels that were used last.
///
/// ```
/// use texelkit::{Edit, Format, Op, Shape, gpu::Editor, wgpu};
/// # let gpu = texelkit::gpu::Gpu::open()?;
/// # let (adapter, device, queue) = (gpu.adapter(), gpu.device(), gpu.queue());
/// let editor = Editor::new(adapter, device, queue)?;
/// let usage = wgpu::TextureUsages::TEXTURE_BINDING;
/// let texture = editor.create_texture("albedo", Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1, 1), usage)?;
///
/// let mut encoder = device.create_command_encoder(&Default::default());
/// editor.edit(&mut encoder, &texture, &Edit::new([Op::Fill([1.0; 4]), Op::Exposure(-1.0)]))?;
/// let readback = editor.read(&mut encoder, &texture)?;
/// queue.submit([encoder.finish()]);
/// assert_eq!(readback.wait()?.data(), [188, 188, 188, 255]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Debug)]
pub struct Editor {
    pub(super) adapter: wgpu::Adapter,
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    backend: wgpu::Backend,
    pub(super) route: Route,
    pub(super) scratch_limit: u64,
    pub(super) scratch: Mutex<Option<Scratch>>,
    pub(super) pipelines: Pipelines,
    pub(super) slots: Slots,
    pub(super) gl_barrier: GlBarrier,
    #[cfg(feature = "effects")]
    pub(super) effect_textures: super::effect_textures::Cache,
}

impl Editor {
    /// An editor on your device, which needs compute shaders but no optional feature or raised limit.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let info: wgpu::AdapterInfo = adapter.get_info();
        if !adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS) {
            return Err(Error::Unsupported(format!("{} has no compute shaders", info.name)));
        }
        let editor: Self = Self {
            adapter: adapter.clone(),
            device: device.clone(),
            queue: queue.clone(),
            backend: info.backend,
            route: Route::Alias,
            scratch_limit: 0,
            scratch: Mutex::default(),
            pipelines: catching(device, || Ok(Pipelines::new(device, queue)))?,
            slots: Slots::default(),
            gl_barrier: catching(device, || Ok(GlBarrier::new(device, info.backend)))?,
            #[cfg(feature = "effects")]
            effect_textures: Default::default(),
        };
        Ok(editor.with_scratch_limit(DEFAULT_SCRATCH))
    }

    /// Sets the route that new textures should get. [`Route::Portable`] is always granted.
    #[must_use]
    pub fn with_route(self, route: Route) -> Self {
        Self { route, ..self }
    }

    /// Sets the largest size of the scratch buffer: 16 MiB by default, at least 64 KiB, at most what the device binds.
    #[must_use]
    pub fn with_scratch_limit(self, bytes: u64) -> Self {
        let limits: wgpu::Limits = self.device.limits();
        let largest: u64 = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 30);
        Self { scratch_limit: bytes.max(SMALLEST_SCRATCH).min(largest) & !255, scratch: Mutex::default(), ..self }
    }

    /// Records an edit of the texture in place.
    pub fn edit(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, edit: &Edit) -> Result<()> {
        self.convert(encoder, texture, texture, edit)
    }

    /// Records a conversion of the edit's region from one texture into the same place in another.
    ///
    /// The two have the same extent and layers; without a mip in the region, the mips that both have are converted.
    /// Between equal formats and with no operations the bits are copied, so converting from
    /// [`source.reinterpret(target.format())`](Texture::reinterpret) reinterprets them.
    pub fn convert(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Texture,
        target: &Texture,
        edit: &Edit,
    ) -> Result<()> {
        let plan: Plan<'_> = Plan::new(source.format, target.format, edit)?;
        let shape: Shape = target.shape().with_mips(source.shape().mips.min(target.shape().mips));
        if (0..shape.mips).any(|mip| source.shape().extent(mip) != shape.extent(mip)) {
            return Err(Error::Shape(format!(
                "cannot convert {} into {}: the extents differ",
                source.shape(),
                target.shape()
            )));
        }
        let blocks: Vec<Block> = edit.region.blocks(&shape)?;
        #[cfg(feature = "effects")]
        super::effect_textures::check_not_bound(&plan, [source, target])?;
        Pass::new(self, self.task(&plan)?, source, target, false)?.record(encoder, &blocks)
    }

    /// Records the making of every mip from the one above it, averaged in linear light.
    pub fn generate_mips(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, alpha: MipAlpha) -> Result<()> {
        if texture.format.kind().is_integer() {
            return Err(Error::Format(format!("the integers of {} have no average to make mips from", texture.format)));
        }
        let blocks: Vec<Block> = Region::ALL.blocks(&texture.shape())?;
        Pass::new(self, Task::downsample(texture.format, alpha), texture, texture, true)?.record(encoder, &blocks[1..])
    }

    /// Lets `record` add your own passes over a region of the [raw view](Self::raw_view).
    ///
    /// On [`Route::Alias`] this only calls `record`. On [`Route::Portable`] it copies the region to the raw face before
    /// and back afterwards, so `record` should touch nothing outside it.
    pub fn with_raw<T>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &Texture,
        region: &Region,
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> T,
    ) -> Result<T> {
        let blocks: Vec<Block> = region.blocks(&texture.shape())?;
        let raw: &Texture = self.raw_face(texture)?;
        if texture.route() == Route::Alias {
            return Ok(record(encoder));
        }
        let (there, back): (Fetch<'_>, Fetch<'_>) = (Fetch::new(self, texture)?, Fetch::new(self, raw)?);
        let tiles: Vec<Block> = there.tiles(&blocks);
        let scratch: Scratch = there.scratch_for(&tiles)?;
        there.copy_to(encoder, raw, &tiles, &scratch)?;
        let result: T = record(encoder);
        back.copy_to(encoder, texture, &tiles, &scratch)?;
        Ok(result)
    }

    pub(super) fn is_gl(&self) -> bool {
        self.backend == wgpu::Backend::Gl
    }

    /// WebGPU promises it, but some Metal devices lack it.
    pub(super) fn has_read_write_storage(&self) -> bool {
        let features = self.adapter.get_texture_format_features(wgpu::TextureFormat::R32Uint);
        features.flags.contains(wgpu::TextureFormatFeatureFlags::STORAGE_READ_WRITE)
    }

    pub(super) fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A bind group of these resources, numbered from 0.
    pub(super) fn bind<'a>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<wgpu::BindGroupEntry<'a>> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout, entries: &entries })
    }
}
