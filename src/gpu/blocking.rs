//! The GPU for images in memory.

use std::sync::mpsc;

use super::{
    Editor, Route, Texture,
    failure::{self, catching, lost},
    jobs::{Job, Side},
    program::Program,
    readback::Piece,
    tiles::{Staged, tiles},
    transfer::Scratch,
};
use crate::{
    Edit, Error, Format, Image, Result, Shape,
    image::Block,
    op::Plan,
    wgsl::access::{Access, View},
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

/// A submitted tile.
struct InFlight {
    piece: Piece,
    mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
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
        let quiet: wgpu::InstanceDescriptor = wgpu::InstanceDescriptor {
            flags: wgpu::InstanceFlags::empty(),
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        };
        let options: wgpu::RequestAdapterOptions<'_, '_> = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance),
            ..Default::default()
        };
        let adapter: wgpu::Adapter =
            pollster::block_on(wgpu::Instance::new(quiet.with_env()).request_adapter(&options))
                .map_err(|error| Error::NoAdapter(error.to_string()))?;
        let descriptor: wgpu::DeviceDescriptor<'_> = wgpu::DeviceDescriptor {
            label: Some("texelkit"),
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue): (wgpu::Device, wgpu::Queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| Error::NoAdapter(error.to_string()))?;
        Ok(Editor::new(&adapter, &device, &queue)?.into())
    }

    /// The editor, for work on textures.
    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    /// The adapter.
    pub fn adapter(&self) -> &wgpu::Adapter {
        &self.editor.adapter
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.editor.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.editor.queue
    }

    /// Blocks until all submitted work is done. A lost device is an error here, where `Device::poll` panics.
    pub fn wait(&self) -> Result<()> {
        failure::wait(self.device())
    }

    /// Edits an image in place. If the device fails on the way, some tiles may have been edited and others not.
    pub fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        let plan: Plan<'_> = Plan::new(image.format(), image.format(), edit)?;
        self.run(&plan, None, image)?;
        image.set_premultiplied(plan.premultiplied(image));
        Ok(())
    }

    /// Converts an image to another format, with the edit's operations in between.
    pub fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        let (plan, mut converted): (Plan<'_>, Image) = Plan::conversion(image, format, edit)?;
        self.run(&plan, Some(image), &mut converted)?;
        Ok(converted)
    }

    /// Sends tiles up, through the kernel and back, with the next on its way while the last is unloaded.
    ///
    /// 32-bit texels are edited in an R32Uint storage texture, and others in the scratch buffer.
    fn run(&self, plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
        let editor: &Editor = &self.editor;
        let (from_bytes, to_bytes): (usize, usize) = (plan.source.bytes, plan.target.bytes);
        let in_place: bool = from_bytes == to_bytes;
        let in_texture: bool =
            in_place && to_bytes == 4 && editor.route == Route::Alias && editor.has_read_write_storage();
        let side: u32 = self.device().limits().max_texture_dimension_2d;
        let (access, limit): (Access, [u32; 3]) =
            if in_texture { (Access::Storage(View::D2), [side, side, 1]) } else { (Access::Buffer, [u32::MAX; 3]) };
        let cost =
            |size: [u32; 3]| Staged::cost(size, to_bytes) + if in_place { 0 } else { Staged::cost(size, from_bytes) };
        let blocks: Vec<Block> = plan.edit.region.blocks(&target.shape())?;
        let all: Vec<Block> = blocks
            .into_iter()
            .flat_map(|block| tiles(block, limit, |size| cost(size) <= editor.scratch_limit))
            .collect();
        let program: Program = editor.program(editor.task(plan)?, access, access, in_place)?;

        let mut texture: Option<Texture> = None;
        let mut previous: Option<InFlight> = None;
        let mut spare: Option<wgpu::Buffer> = None;
        for tile in all {
            let image: &Image = source.unwrap_or(target);
            let from: Staged = Staged::new(tile, from_bytes, 0);
            let to: Staged = if in_place { from } else { Staged::new(tile, to_bytes, from.end()) };
            let extent: [u32; 3] = image.shape().extent(tile.mip);
            let [source, target_side]: [Side; 2] = [from, to].map(|staged| Side { extent, staged: Some(staged) });
            let job: Job<'_> = Job { tile, source, target: target_side, numbers: &program.numbers };
            let (sender, mapped) = mpsc::channel();
            let (buffer, commands) = catching(self.device(), || {
                let buffer = spare
                    .take()
                    .filter(|buffer| buffer.size() >= to.len())
                    .unwrap_or_else(|| editor.readback_buffer(to.len()));
                let label = Some("texelkit tile");
                let mut encoder = self.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
                if in_texture {
                    let texture: &Texture = self.tile_texture(&mut texture, tile)?;
                    let corner: Block = Block { mip: 0, origin: [0; 3], size: tile.size };
                    editor.upload_tile(texture.as_wgpu(), corner, image, tile)?;
                    editor.dispatch(&mut encoder, &program, &job, [&editor.mip_group(texture, 0, access); 2])?;
                    encoder.copy_texture_to_buffer(
                        corner.corner_in(texture.as_wgpu()),
                        to.in_buffer(&buffer, tile.origin[2]),
                        tile.extent(),
                    );
                } else {
                    let scratch: Scratch = editor.scratch(to.end())?;
                    self.upload_rows(&mut encoder, image, &from, &scratch.buffer)?;
                    editor.dispatch(&mut encoder, &program, &job, [&scratch.group; 2])?;
                    encoder.copy_buffer_to_buffer(&scratch.buffer, to.start, &buffer, 0, to.len());
                }
                encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
                Ok((buffer, encoder.finish()))
            })?;
            // This ends the tile before, and runs the caller's callbacks while no scope of ours is open.
            self.wait()?;
            failure::submit(self.device(), self.queue(), commands)?;
            if let Some(done) = previous.replace(InFlight { piece: Piece { buffer, staged: to, tile }, mapped }) {
                spare = Some(done.unload(target)?);
            }
        }
        self.wait()?;
        previous.map_or(Ok(()), |last| last.unload(target).map(drop))
    }

    /// The kept texture if the tile fits in it, else a new one.
    fn tile_texture<'a>(&self, kept: &'a mut Option<Texture>, tile: Block) -> Result<&'a Texture> {
        let [width, height, _]: [u32; 3] = tile.size;
        let texture: Texture = match kept.take() {
            Some(texture) if texture.shape().width >= width && texture.shape().height >= height => texture,
            _ => self.editor.create_texture(
                "texelkit tile",
                Format::R32_UINT,
                Shape::d2(width, height),
                wgpu::TextureUsages::empty(),
            )?,
        };
        Ok(kept.insert(texture))
    }

    /// Through a buffer of its own: a queued write to the shared scratch could land in another thread's submission.
    fn upload_rows(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        image: &Image,
        staged: &Staged,
        scratch: &wgpu::Buffer,
    ) -> Result<()> {
        let upload: wgpu::Buffer = self.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("texelkit upload"),
            size: staged.len(),
            usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
            mapped_at_creation: true,
        });
        let mut mapped: wgpu::BufferViewMut =
            upload.get_mapped_range_mut(..).map_err(|error| Error::Device(error.to_string()))?;
        for start in staged.block.rows() {
            let at = staged.row_offset(start);
            let row: &[u8] = &image.data()[image.row_range(staged.block.mip, start, staged.block.size[0])];
            mapped.slice(at..at + row.len()).copy_from_slice(row);
        }
        drop(mapped);
        upload.unmap();
        encoder.copy_buffer_to_buffer(&upload, 0, scratch, 0, staged.len());
        Ok(())
    }
}

impl InFlight {
    /// Puts a finished tile into the image, and returns its buffer for reuse.
    fn unload(self, image: &mut Image) -> Result<wgpu::Buffer> {
        if !matches!(self.mapped.recv(), Ok(Ok(()))) {
            return Err(lost());
        }
        self.piece.unload(image)?;
        Ok(self.piece.buffer)
    }
}

impl From<Editor> for Gpu {
    /// Blocks on a device that you already have.
    fn from(editor: Editor) -> Self {
        Self { editor }
    }
}
