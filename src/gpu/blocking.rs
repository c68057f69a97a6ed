//! The GPU for images in memory.

use super::{
    device::failure,
    editor::Editor,
    exec::{resources::Resources, streaming},
    measure::{tally, tally_words},
    texture::Texture,
    wgpu,
};
use crate::{
    Device, Edit, Error, Format, Image, Mips, Region, Result, Statistics,
    commands::{
        Endpoint,
        tiles::{Staged, tiles_within},
    },
    mips::{self, MipBatch, MipMaker},
    plan::Plan,
    statistics::Tally,
    video::{Frame, Video, carrier},
};

/// A device of its own that edits and converts images of any size, and blocks until it is done.
///
/// ```
/// use texelkit::{Edit, Format, Image, Op, Shape, gpu::Gpu};
/// let mut image = Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(1, 1), vec![255; 4])?;
/// Gpu::open()?.edit(&mut image, &Edit::new([Op::Exposure(-1.0)]))?;
/// assert_eq!(image.data(), [188, 188, 188, 255]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Debug)]
pub struct Gpu {
    editor: Editor,
}

impl Gpu {
    /// Opens the best adapter, a software one if there is no other, with no optional features and default limits.
    ///
    /// wgpu's environment variables apply: `WGPU_BACKEND`, `WGPU_POWER_PREF`, `WGPU_VALIDATION` and the rest.
    pub fn open() -> Result<Self> {
        if wgpu::Instance::enabled_backend_features().is_empty() {
            return Err(Error::NoAdapter(
                "wgpu was built with no back end; enable texelkit's `backends` feature".into(),
            ));
        }
        let quiet = wgpu::InstanceDescriptor {
            flags: wgpu::InstanceFlags::empty(),
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        };
        let options: wgpu::RequestAdapterOptions<'_, '_> = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance),
            ..Default::default()
        };
        let adapter = pollster::block_on(wgpu::Instance::new(quiet.with_env()).request_adapter(&options))
            .map_err(|error| Error::NoAdapter(error.to_string()))?;
        let descriptor: wgpu::DeviceDescriptor<'_> = wgpu::DeviceDescriptor {
            label: Some("texelkit"),
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| Error::NoAdapter(error.to_string()))?;
        Ok(Editor::new(&adapter, &device, &queue)?.into())
    }

    /// The editor, for work on textures.
    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    /// The adapter.
    pub fn adapter(&self) -> &wgpu::Adapter {
        &self.editor.engine().context.adapter
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.editor.engine().context.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.editor.engine().context.queue
    }

    /// Blocks until all submitted work is done. A lost device is an error here, where `Device::poll` panics.
    pub fn wait(&self) -> Result<()> {
        failure::wait(self.device())
    }

    /// Edits an image in place. If the device fails on the way, some tiles may have been edited and others not.
    pub fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        let plan = Plan::of(image, image.format(), edit)?.in_place()?;
        self.run(&plan, None, image)?;
        image.set_premultiplied(plan.premultiplied(image));
        Ok(())
    }

    /// Converts an image to another format, with the edit's operations in between.
    pub fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        let (plan, mut converted) = Plan::with_target(image, format, edit)?;
        self.run(&plan, Some(image), &mut converted)?;
        Ok(converted)
    }

    /// Measures a region's first mip.
    pub fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        let engine = self.editor.engine();
        let format = image.format();
        let blocks = region.blocks(&image.shape())?;
        let first = &blocks[..blocks.len().min(1)];
        let mut words = tally_words()?;
        let mut total = Tally::default();
        // Each tile has a tally of its own, whose counts then fit in 32 bits.
        for tile in tiles_within(first, engine.info.scratch_limit, &|tile| Staged::cost(tile.size, format.bytes())) {
            let mut builder = engine.builder();
            builder.statistics(&Endpoint::Image(image.shape()), format, Some(tile))?;
            streaming::run(&Resources::new(engine), &builder.finish(), Some(image), &mut [&mut words])?;
            total = total.and(tally(&words, format));
        }
        Ok(total.finish(format, first.iter().map(|block| block.texels()).sum()))
    }

    /// Without a source, the target is edited in place.
    fn run(&self, plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
        // A copy costs less than holding rows back on the GPU.
        let before = (source.is_none() && !plan.stays_put()).then(|| target.clone());
        let source = source.or(before.as_ref());
        let [from, to] = [source.unwrap_or(target), target].map(|image| Endpoint::Image(image.shape()));
        let mut resources = Resources::new(self.editor.engine());
        let mut builder = resources.builder(plan)?;
        builder.edit(plan, &from, &to, source.is_none())?;
        streaming::run(&resources, &builder.finish(), source, &mut [target])
    }

    /// The textures as they are after what `record` records.
    fn after(
        &self,
        textures: &[Texture],
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<()>,
    ) -> Result<Vec<Image>> {
        let context = &self.editor.engine().context;
        let (readbacks, commands) = context.catching(|| {
            let mut encoder = context.encoder("texelkit video");
            record(&mut encoder)?;
            let readbacks = textures.iter().map(|texture| self.editor.read(&mut encoder, texture));
            Ok((readbacks.collect::<Result<Vec<_>>>()?, encoder.finish()))
        })?;
        failure::submit(&context.device, &context.queue, commands)?;
        readbacks.into_iter().map(|readback| readback.wait()).collect()
    }

    /// A texture for the codes that a frame is converted through.
    fn codes(&self, video: Video, format: Format) -> Result<Texture> {
        self.editor.create_plain_texture("texelkit video", carrier(format), video.shape(), wgpu::TextureUsages::empty())
    }
}

impl Device for Gpu {
    fn describe(&self) -> String {
        let info = self.adapter().get_info();
        let software = if info.device_type == wgpu::DeviceType::Cpu { ", software" } else { "" };
        format!("GPU {} [{:?}{software}]", info.name, info.backend)
    }

    fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        self.edit(image, edit)
    }

    fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        self.convert(image, format, edit)
    }

    fn convert_with_mips(&self, image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Image> {
        if mips.needs_whole_floats() {
            return mips::in_floats(image, format, edit, mips, &|image, format, edit| {
                self.convert(image, format, edit)
            });
        }
        mips::in_batches(self, image, format, edit, mips)
    }

    /// A frame must fit in a texture.
    fn decode_video(&self, frame: &Frame<'_>, format: Format) -> Result<Image> {
        let source = self.editor.create_video("texelkit video", frame.video())?;
        let nothing = Edit::default();
        let target = [self.codes(frame.video(), format)?];
        self.editor.write_video(&source, frame)?;
        let image =
            self.after(&target, |encoder| self.editor.decode_video(encoder, &source, &target[0], &nothing))?.remove(0);
        if image.format() == format { Ok(image) } else { self.convert(&image, format, &nothing) }
    }

    fn encode_video(&self, image: &Image, video: Video) -> Result<Vec<u8>> {
        video.check_source(&image.shape())?;
        let source = self.codes(video, image.format())?;
        let target = self.editor.create_video("texelkit video", video)?;
        let mut codes = image.surface(0, 0)?;
        let nothing = Edit::default();
        if codes.format() != source.format() {
            codes = self.convert(&codes, source.format(), &nothing)?;
        }
        self.editor.write(&source, &codes)?;
        let planes =
            self.after(target.planes(), |encoder| self.editor.encode_video(encoder, &source, &target, &nothing))?;
        Ok(planes.iter().map(Image::data).collect::<Vec<_>>().concat())
    }

    fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        self.measure(image, region)
    }
}

impl MipMaker for Gpu {
    fn convert(&self, plan: &Plan<'_>, source: &Image, target: &mut Image) -> Result<()> {
        self.run(plan, Some(source), target)
    }

    fn make(&self, batch: &MipBatch<'_>, chain: &mut Image, floats: &mut Image) -> Result<()> {
        let mut resources = Resources::new(self.editor.engine());
        let mut builder = resources.builder(batch.plan)?;
        builder.mip_batch(batch)?;
        streaming::run(&resources, &builder.finish(), Some(batch.source), &mut [chain, floats])
    }
}

impl From<Editor> for Gpu {
    /// Blocks on a device that you already have.
    fn from(editor: Editor) -> Self {
        Self { editor }
    }
}
