//! The entry point for renderers.

use std::sync::Arc;

use super::{
    device::context::Context,
    exec::{
        engine::Engine,
        recording::{Recording, Timestamps, record_compute_pass},
        resources::Resources,
    },
    measure::{Measurement, tally_words},
    readback::Readback,
    texture::{
        Texture,
        create::{self, RouteOptions},
        inner::{TextureInner, ViewKind},
        route::Route,
        upload,
    },
    wgpu::{self, TextureUsages},
};
use crate::{
    Edit, Error, Format, Image, MipAlpha, Mips, Region, Result, Shape,
    commands::{Builder, CommandList, Endpoint, check_command_buffers, texture::TextureRef},
    image::Block,
    plan::Plan,
    wgsl::Tables,
};

/// Records edits into your encoders, and keeps the pipelines and buffers that they need.
///
/// Recording never submits, polls or blocks, and a call that fails has recorded nothing. Each recorded edit keeps its
/// own parameters, on any thread and in any order of submission. Once a chain has been used, using it again with any
/// parameters creates no pipeline, buffer or texture, while it is among the 128 kernels that were used last. Only a
/// longer stroke or a wider filter than any before may need a larger buffer.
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
    engine: Engine,
    route: Route,
}

impl Editor {
    /// An editor on your device, which needs compute shaders but no optional feature or raised limit.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        Ok(Self { engine: Engine::new(Context::new(adapter, device, queue)?)?, route: Route::Alias })
    }

    /// Sets the cheapest route that new textures may get. [`Route::Portable`] is always granted, and then takes copies
    /// wherever a texture's usages allow them, also for those that you wrap.
    #[must_use]
    pub fn with_route(self, route: Route) -> Self {
        Self { engine: self.engine.with_tile_texture(route == Route::Alias), route }
    }

    /// Sets the largest size of the scratch buffer: 16 MiB by default, at least 64 KiB, at most what the device binds.
    ///
    /// A filter in place must hold back as many whole rows of its result as it reaches, or twice that if it wraps, and each of
    /// its tiles needs the texels around it. Where those leave little room in the limit, it takes up to twice the least that it
    /// can work in.
    #[must_use]
    pub fn with_scratch_limit(self, bytes: u64) -> Self {
        Self { engine: self.engine.with_scratch_limit(bytes), ..self }
    }

    /// The form of the WGSL library that suits the adapter: `editor.tables().for_formats(&[format])`.
    pub fn tables(&self) -> Tables {
        if self.engine.context.workarounds.slow_constant_arrays { Tables::Compact } else { Tables::Indexed }
    }

    /// A new texture that reads as zeros and can be edited, converted, written and read back.
    ///
    /// `usage` is what you will do with the typed view: any of `TEXTURE_BINDING`, `RENDER_ATTACHMENT` and
    /// `STORAGE_BINDING`. A 32-bit format gets [`Route::Alias`] where the back end has it, which has
    /// [limits](Texture::view); any other gets [`Route::Storage`] where the device allows it. A format that wgpu lacks
    /// (X8, XR_BIAS, B5G6R5, ...) is stored as unsigned integers and has no typed view.
    ///
    /// To zero a new alias, or before wgpu 31 a volume that is rendered to, this submits a command buffer of its
    /// own, so wgpu may run your callbacks meanwhile.
    pub fn create_texture(&self, label: &str, format: Format, shape: Shape, usage: TextureUsages) -> Result<Texture> {
        Ok(Texture::new(format, create::new(&self.engine.context, label, format, shape, usage, self.route.into())?))
    }

    /// The same as an ordinary wgpu texture: never an alias, and with no storage usage unless you ask for it.
    ///
    /// It can be discarded and cleared, and keeps the GPU's colour compression. Edits cost more.
    pub fn create_plain_texture(
        &self,
        label: &str,
        format: Format,
        shape: Shape,
        usage: TextureUsages,
    ) -> Result<Texture> {
        let options = RouteOptions { alias: false, storage: false, ..self.route.into() };
        Ok(Texture::new(format, create::new(&self.engine.context, label, format, shape, usage, options)?))
    }

    /// Wraps a texture that you made. Keep the result: it caches views and bind groups.
    ///
    /// To be read it needs `TEXTURE_BINDING`, `STORAGE_BINDING` or `COPY_SRC`, and to be written `STORAGE_BINDING`,
    /// `COPY_DST` or `RENDER_ATTACHMENT`; an upload by [`write`](Self::write) takes `COPY_DST`. For an R32Uint texture,
    /// [`Texture::reinterpret`] says what its bits mean.
    /// A depth texture can only be read: as `R16_UNORM` if it has 16 bits, else as `R32_FLOAT`. So can a compressed one, which
    /// the driver decodes, as the format that a file of it is read as.
    pub fn wrap(&self, texture: &wgpu::Texture) -> Result<Texture> {
        self.adopt(texture, false)
    }

    /// The same for a texture whose layers are the faces of one or more cubes.
    pub fn wrap_cube(&self, texture: &wgpu::Texture) -> Result<Texture> {
        self.adopt(texture, true)
    }

    fn adopt(&self, texture: &wgpu::Texture, as_cube: bool) -> Result<Texture> {
        let inner =
            create::wrap(&self.engine.context, texture, as_cube, RouteOptions::from(self.route).prefers_copies)?;
        Ok(Texture::new(inner.info.format, inner))
    }

    /// Queues an upload of a whole image of the texture's format and shape. It runs before the next submission.
    pub fn write(&self, texture: &Texture, image: &Image) -> Result<()> {
        texture.inner().check_device(&self.engine.context)?;
        if image.format() != texture.format() {
            return Err(Error::Format(format!(
                "the image is {} but the texture is {}",
                image.format(),
                texture.format()
            )));
        }
        if image.shape() != texture.shape() {
            return Err(Error::Shape(format!("the image is {} but the texture is {}", image.shape(), texture.shape())));
        }
        upload::image(&self.engine.context, texture.inner(), image, self.engine.info.scratch_limit)
    }

    /// Records a copy of the whole texture into new buffers.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture) -> Result<Readback> {
        let image = Image::zeroed(texture.format(), texture.shape())?;
        let pieces = self.recording_of(texture, &|builder, texture| builder.read_back(texture))?.record(encoder);
        Ok(Readback::new(&self.engine.context, encoder, image, pieces))
    }

    /// Records the measuring of a region's first mip. Only the results come back.
    pub fn measure(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &Texture,
        region: &Region,
    ) -> Result<Measurement> {
        let format = texture.format();
        let block = region.blocks(&texture.shape())?.first().copied();
        let words = tally_words()?;
        let count = |builder: &mut Builder<'_>, texture: &TextureRef| {
            builder.statistics(&Endpoint::Texture(texture.clone(), format), format, block)
        };
        let pieces = self.recording_of(texture, &count)?.record(encoder);
        let readback = Readback::new(&self.engine.context, encoder, words, pieces);
        Ok(Measurement { readback, format, texels: block.map_or(0, Block::texels) })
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
    ///
    /// A chain that crops, rotates or resizes fills the target instead, unless the edit says where it
    /// [lands](Edit::landing_at). After a crop or a resize only one mip is written.
    pub fn convert(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Texture,
        target: &Texture,
        edit: &Edit,
    ) -> Result<()> {
        self.conversion(source, target, edit)?.record(encoder);
        Ok(())
    }

    /// Records the making of every mip from the one above it, averaged in linear light and without a readback.
    ///
    /// Normals and alpha are mended once all the mips are made, so they are quantised twice. Only alpha is scaled, also where the
    /// colour is premultiplied. A volume takes only the box filter.
    ///
    /// ```
    /// use texelkit::{Format, Mips, Shape, wgpu::TextureUsages};
    /// # let gpu = texelkit::gpu::Gpu::open()?;
    /// # let (editor, mut encoder) = (gpu.editor(), gpu.device().create_command_encoder(&Default::default()));
    /// let shape = Shape::d2(256, 256).with_all_mips();
    /// let texture = editor.create_texture("albedo", Format::R8G8B8A8_UNORM_SRGB, shape, TextureUsages::TEXTURE_BINDING)?;
    /// editor.generate_mips_with(&mut encoder, &texture, &Mips::default())?;
    /// # Ok::<(), texelkit::Error>(())
    /// ```
    pub fn generate_mips_with(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, mips: &Mips) -> Result<()> {
        let format = texture.format();
        self.recording_of(texture, &|builder, texture| builder.mips(texture, format, mips))?.record(encoder);
        Ok(())
    }

    /// Compiles what [`convert`](Self::convert) would, or [`edit`](Self::edit) if the two textures are one, and fails
    /// where that would. Call it ahead of the first frame, from any thread; others can record meanwhile.
    ///
    /// It serves the same kinds of operation with any parameters, and any textures of the same format, usages and
    /// dimension, with one layer or with several. So a tiny stand-in will do, with an edit that has no region.
    pub fn prepare(&self, source: &Texture, target: &Texture, edit: &Edit) -> Result<()> {
        self.conversion(source, target, edit).map(drop)
    }

    /// The same, and in a browser it waits for the compiler, whose error it gives at the line of your effect.
    ///
    /// A browser's compiler is not naga, and answers only later. Until it has, an effect that it will refuse is recorded like
    /// any other, and spoils the whole command buffer. So await this before an effect's first use there.
    pub async fn prepare_async(&self, source: &Texture, target: &Texture, edit: &Edit) -> Result<()> {
        self.prepare(source, target, edit)?;
        self.engine.settled().await;
        self.prepare(source, target, edit)
    }

    /// For one call whose commands write your timestamp queries, as a pass of your own would.
    pub fn timed<'a>(&'a self, timestamps: impl Into<Option<wgpu::ComputePassTimestampWrites<'a>>>) -> Timed<'a> {
        Timed { editor: self, timestamps: timestamps.into() }
    }

    /// One mip of a 32-bit texture as R32Uint, for your own shaders: a sampled texture or, where the device has them,
    /// a read-write storage one.
    ///
    /// Use it inside [`with_raw`](Self::with_raw). Cubes and arrays are viewed as 2D arrays. Off [`Route::Alias`]
    /// the first call makes a second texture of the same size. So it does on DX12 for a format of several channels, whose own
    /// memory Direct3D shows as R32Uint only for storage: [`Texture::raw_storage_view`] is that view.
    pub fn raw_view(&self, texture: &Texture, mip: u32) -> Result<wgpu::TextureView> {
        Region::ALL.mip(mip).blocks(&texture.shape())?;
        self.raw_texture(texture)?.mip_view(mip, ViewKind::Raw)
    }

    /// Lets `record` add your own passes over a region of the [raw view](Self::raw_view).
    ///
    /// Where the view is of the texture's own memory, this only calls `record`. Otherwise it copies the region to the raw view
    /// before and back afterwards, so `record` should touch nothing outside it.
    pub fn with_raw<T>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &Texture,
        region: &Region,
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> T,
    ) -> Result<T> {
        let blocks = region.blocks(&texture.shape())?;
        let inner = texture.inner();
        let raw = self.raw_texture(texture)?;
        if inner.has_sampled_raw_view() {
            return Ok(record(encoder));
        }
        let mut resources = Resources::new(&self.engine);
        let own = resources.texture(inner)?;
        let twin = resources.texture(raw)?;
        let copy = |from: &TextureRef, to: &TextureRef| {
            let mut builder = self.engine.builder();
            builder.copy_bits(from, to, &blocks).map(|()| builder.finish())
        };
        let there = copy(&own, &twin)?;
        let back = copy(&twin, &own)?;
        check_command_buffers(
            &self.engine.info.workarounds,
            there.command_buffers() + back.command_buffers(),
            "this call",
        )?;
        let back = Recording::new(&resources, &back)?;
        Recording::new(&resources, &there)?.record(encoder);
        let result = record(encoder);
        back.record(encoder);
        Ok(result)
    }

    fn raw_texture<'a>(&self, texture: &'a Texture) -> Result<&'a Arc<TextureInner>> {
        texture.inner().check_device(&self.engine.context)?;
        texture.format().check_same_size(Format::R32_UINT)?;
        create::raw_texture(&self.engine.context, texture.inner())
    }

    /// An edit, ready to record.
    fn conversion(&self, source: &Texture, target: &Texture, edit: &Edit) -> Result<Recording> {
        let mut resources = Resources::new(&self.engine);
        let (commands, _) = edit_commands(&mut resources, source, target, edit)?;
        Recording::new(&resources, &commands)
    }

    /// The commands that `build` adds for one texture, ready to record.
    fn recording_of(
        &self,
        texture: &Texture,
        build: &dyn Fn(&mut Builder<'_>, &TextureRef) -> Result<()>,
    ) -> Result<Recording> {
        let mut resources = Resources::new(&self.engine);
        let mut builder = self.engine.builder();
        build(&mut builder, &resources.texture(texture.inner())?)?;
        Recording::new(&resources, &builder.finish())
    }

    pub(super) fn engine(&self) -> &Engine {
        &self.engine
    }
}

/// The commands of an edit, and all that it can change in the target.
pub(super) fn edit_commands(
    resources: &mut Resources<'_>,
    source: &Texture,
    target: &Texture,
    edit: &Edit,
) -> Result<(CommandList, Vec<Block>)> {
    let in_place = source.as_wgpu() == target.as_wgpu();
    let plan = Plan::new(source.format(), target.format(), edit)?;
    let plan = if in_place { plan.in_place()? } else { plan };
    let from = Endpoint::Texture(resources.texture(source.inner())?, source.format());
    let to = Endpoint::Texture(resources.texture(target.inner())?, target.format());
    let mut builder = resources.builder(&plan)?;
    let changes = builder.edit(&plan, &from, &to, in_place)?;
    Ok((builder.finish(), changes))
}

/// Shorter forms of [`generate_mips_with`](Self::generate_mips_with), for the box filter alone.
impl Editor {
    /// Records the making of every mip with the default [`Mips`], but for what alpha means.
    pub fn generate_mips(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, alpha: MipAlpha) -> Result<()> {
        self.generate_mips_in(encoder, texture, alpha, &Region::ALL)
    }

    /// [`generate_mips`](Self::generate_mips) for just the texels that depend on a region of one mip, by default the top one, in the mips below it.
    ///
    /// [`Edit::footprint`] and [`History`](super::History) give the region that an edit has touched.
    pub fn generate_mips_in(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        texture: &Texture,
        alpha: MipAlpha,
        region: &Region,
    ) -> Result<()> {
        self.box_mips(texture, alpha, region)?.record(encoder);
        Ok(())
    }

    /// [`prepare`](Self::prepare) for [`generate_mips`](Self::generate_mips).
    pub fn prepare_mips(&self, texture: &Texture, alpha: MipAlpha) -> Result<()> {
        self.box_mips(texture, alpha, &Region::ALL).map(drop)
    }

    fn box_mips(&self, texture: &Texture, alpha: MipAlpha, region: &Region) -> Result<Recording> {
        let format = texture.format();
        self.recording_of(texture, &|builder, texture| builder.box_mips(texture, format, alpha, region))
    }
}

/// An [`Editor`] for one call that writes timestamps: the first before its commands, and the second after them.
#[derive(Debug)]
#[must_use]
pub struct Timed<'a> {
    editor: &'a Editor,
    timestamps: Timestamps<'a>,
}

impl Timed<'_> {
    /// See [`Editor::edit`].
    pub fn edit(self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, edit: &Edit) -> Result<()> {
        self.convert(encoder, texture, texture, edit)
    }

    /// See [`Editor::convert`].
    pub fn convert(
        self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Texture,
        target: &Texture,
        edit: &Edit,
    ) -> Result<()> {
        let recording = self.editor.conversion(source, target, edit)?;
        self.record(encoder, recording)
    }

    /// See [`Editor::generate_mips`].
    pub fn generate_mips(self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, alpha: MipAlpha) -> Result<()> {
        let recording = self.editor.box_mips(texture, alpha, &Region::ALL)?;
        self.record(encoder, recording)
    }

    fn record(self, encoder: &mut wgpu::CommandEncoder, recording: Recording) -> Result<()> {
        let context = &self.editor.engine.context;
        if self.timestamps.is_some() {
            // Wrong queries would spoil the caller's encoder, so they are tried in another.
            let trial = context.catching(|| {
                let mut trial = context.encoder("texelkit timestamps");
                record_compute_pass(&mut trial, &[], self.timestamps.clone());
                Ok(trial.finish())
            });
            trial.map_err(|error| match error {
                Error::Device(why) if why.starts_with("Validation") => {
                    Error::Usage(format!("the timestamps are refused: {why}"))
                }
                other => other,
            })?;
        }
        recording.record_timed(encoder, self.timestamps);
        Ok(())
    }
}
