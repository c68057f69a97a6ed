//! The entry point for renderers.

#[cfg(feature = "effects")]
use super::parameters::{self, Parameters};
use super::{
    context::Context,
    engine::Engine,
    kernel::task::Task,
    pass::Pass,
    readback::Readback,
    route::Route,
    stored::Stored,
    texture::{Texture, create, upload},
    wgpu::{self, TextureUsages},
};
use crate::{Edit, Error, Format, Image, MipAlpha, Region, Result, Shape, op::Plan};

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
    engine: Engine,
    route: Route,
    #[cfg(feature = "effects")]
    parameters: Parameters,
}

impl Editor {
    /// An editor on your device, which needs compute shaders but no optional feature or raised limit.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        Ok(Self {
            engine: Engine::new(Context::new(adapter, device, queue)?)?,
            route: Route::Alias,
            #[cfg(feature = "effects")]
            parameters: Parameters::default(),
        })
    }

    /// Sets the route that new textures should get. [`Route::Portable`] is always granted.
    #[must_use]
    pub fn with_route(self, route: Route) -> Self {
        Self { route, ..self }
    }

    /// Sets the largest size of the scratch buffer: 16 MiB by default, at least 64 KiB, at most what the device binds.
    #[must_use]
    pub fn with_scratch_limit(self, bytes: u64) -> Self {
        Self { engine: self.engine.with_scratch_limit(bytes), ..self }
    }

    /// A new texture that reads as zeros and can be edited, converted, written and read back.
    ///
    /// `usage` is what you will do with the typed face: `TEXTURE_BINDING`, `RENDER_ATTACHMENT`, both or neither.
    /// A 32-bit format gets [`Route::Alias`] where the back end has it. A format that wgpu lacks (X8, XR_BIAS,
    /// B5G6R5, ...) is stored as unsigned integers and has no typed face.
    ///
    /// To zero a new alias, this submits a command buffer of its own, so wgpu may run your callbacks meanwhile.
    pub fn create_texture(&self, label: &str, format: Format, shape: Shape, usage: TextureUsages) -> Result<Texture> {
        Ok(Texture::new(format, create::new(&self.engine.context, label, format, shape, usage, self.route)?))
    }

    /// Wraps a texture that you made. Keep the result: it caches views and bind groups.
    ///
    /// To be edited it needs `COPY_SRC | COPY_DST`, or to be R32Uint with `STORAGE_BINDING`, in which case
    /// [`Texture::reinterpret`] says what its bits mean.
    pub fn wrap(&self, texture: &wgpu::Texture) -> Result<Texture> {
        let stored = create::wrap(&self.engine.context, texture)?;
        Ok(Texture::new(stored.format, stored))
    }

    /// Queues an upload of a whole image of the texture's format and shape. It runs before the next submission.
    pub fn write(&self, texture: &Texture, image: &Image) -> Result<()> {
        texture.stored().check_device(&self.engine.context)?;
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
        upload::image(&self.engine.context, texture.stored(), image, self.engine.scratch_limit())
    }

    /// Records a copy of the whole texture into new buffers.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture) -> Result<Readback> {
        Readback::record(&self.engine, encoder, texture.stored(), texture.format())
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
        let plan = Plan::new(source.format(), target.format(), edit)?;
        let shape = target.shape().with_mips(source.shape().mips.min(target.shape().mips));
        if (0..shape.mips).any(|mip| source.shape().extent(mip) != shape.extent(mip)) {
            return Err(Error::Shape(format!(
                "cannot convert {} into {}: the extents differ",
                source.shape(),
                target.shape()
            )));
        }
        let blocks = edit.region.blocks(&shape)?;
        #[cfg(feature = "effects")]
        parameters::check_not_bound(&plan, [source.stored(), target.stored()])?;
        Pass::new(&self.engine, self.task(&plan)?, source.stored(), target.stored())?.script(&blocks)?.record(encoder);
        Ok(())
    }

    /// Records the making of every mip from the one above it, averaged in linear light.
    pub fn generate_mips(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, alpha: MipAlpha) -> Result<()> {
        let (format, stored) = (texture.format(), texture.stored());
        if format.kind().is_integer() {
            return Err(Error::Format(format!("the integers of {format} have no average to make mips from")));
        }
        let blocks = Region::ALL.blocks(&texture.shape())?;
        Pass::new(&self.engine, Task::downsample(format, alpha), stored, stored)?.script(&blocks[1..])?.record(encoder);
        Ok(())
    }

    /// One mip of a 32-bit texture as R32Uint, for your own shaders: a sampled texture or, where the device has them,
    /// a read-write storage one.
    ///
    /// Use it inside [`with_raw`](Self::with_raw). Cubes and arrays are viewed as 2D arrays. On [`Route::Portable`]
    /// the first call makes a second texture of the same size.
    pub fn raw_view(&self, texture: &Texture, mip: u32) -> Result<wgpu::TextureView> {
        Region::ALL.mip(mip).blocks(&texture.shape())?;
        self.raw_face(texture)?.mip_view(mip)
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
        let blocks = region.blocks(&texture.shape())?;
        let (stored, raw) = (texture.stored(), self.raw_face(texture)?);
        if stored.is_raw {
            return Ok(record(encoder));
        }
        let copy = |from, to| Pass::new(&self.engine, Task::copy(Format::R32_UINT), from, to)?.script(&blocks);
        let (there, back) = (copy(stored, raw)?, copy(raw, stored)?);
        there.record(encoder);
        let result = record(encoder);
        back.record(encoder);
        Ok(result)
    }

    fn raw_face<'a>(&self, texture: &'a Texture) -> Result<&'a Stored> {
        texture.stored().check_device(&self.engine.context)?;
        texture.format().check_same_size(Format::R32_UINT)?;
        Ok(create::raw_face(&self.engine.context, texture.stored())?)
    }

    pub(super) fn task(&self, plan: &Plan<'_>) -> Result<Task> {
        let task = Task::new(plan)?;
        #[cfg(feature = "effects")]
        let task = Task { effects: self.parameters.bind(&self.engine.context, plan)?, ..task };
        Ok(task)
    }

    #[cfg(not(target_family = "wasm"))]
    pub(super) fn engine(&self) -> &Engine {
        &self.engine
    }

    /// Whether a new R32Uint texture would be edited in its own memory.
    #[cfg(not(target_family = "wasm"))]
    pub(super) fn aliases(&self) -> bool {
        self.route == Route::Alias && self.engine.context.has_read_write_storage()
    }
}
