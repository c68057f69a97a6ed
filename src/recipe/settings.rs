//! What a recipe asks for.

use std::sync::Arc;

use super::devices::Devices;
use crate::{
    Edit, Format, Mips, Primaries, Transfer,
    io::{Container, Effort, Encoding, Progress, VideoOptions},
};

/// What to make of a file.
///
/// Start with [`convert`](Self::convert) or [`edit`](Self::edit), and add what you need with the `with_` methods. Each sets the
/// field of the same name. Then [`write`](Self::write) makes a file, and [`encode`](Self::encode) fills a stream.
///
/// ```
/// use texelkit::{Edit, Format, Image, Mips, Op, Shape, io::Container, recipe::Recipe};
/// let recipe = Recipe::convert(Container::Ktx2)
///     .with_edit(Edit::new([Op::Exposure(1.0)]))
///     .with_format(Format::R16G16B16A16_FLOAT)
///     .with_mips(Mips::default())
///     .with_zstd(true);
///
/// let image = Image::zeroed(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(8, 8))?;
/// let report = recipe.encode(image.into(), &mut std::io::Cursor::new(Vec::new()))?;
/// assert_eq!(report.format, Format::R16G16B16A16_FLOAT);
/// assert_eq!(report.shape.mips, 4);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The type of file to make.
    pub container: Container,
    /// The operations, and how their result is quantised.
    pub edit: Edit,
    /// The format to write. By default it stays, or becomes the closest that the container holds.
    pub format: Option<Format>,
    /// Blocks, depth or video to write, in place of a format.
    pub encoding: Option<Encoding>,
    /// Without either, writes a file's own block format, and compresses only the blocks whose texels have changed.
    pub keep_compressed: bool,
    /// How hard block compression tries.
    pub effort: Effort,
    /// Hears how far it has come.
    pub progress: Option<Arc<dyn Progress>>,
    /// How video is written.
    pub video: VideoOptions,
    /// Makes a full chain from the top mip, averaged in linear light, with each mip quantised once.
    pub mips: Option<Mips>,
    /// Takes only this mip, and this layer, face or slice of it.
    pub surface: Option<(u32, u32)>,
    /// What the input's values mean, whatever its file says.
    pub assign_transfer: Option<Transfer>,
    /// What the output's values shall mean.
    pub convert_transfer: Option<Transfer>,
    /// The cd/m² that 1 stands for beside PQ and HLG.
    pub white: f64,
    /// The input's primaries, whatever its file says.
    pub assign_primaries: Option<Primaries>,
    /// The output's. The operations work in Rec. 709 if either side has those, and else in these.
    pub convert_primaries: Option<Primaries>,
    /// Writes DDS without a DX10 header.
    pub dx9: bool,
    /// Writes KTX2 with Zstandard.
    pub zstd: bool,
    /// JPEG's quality, from 1 to 100. The default is 95.
    pub quality: Option<u8>,
    /// Runs the reference too, and refuses a result that is beyond the tolerance.
    pub verify: bool,
    /// Refuses to decompress the file, or to lose any of its pages, frames, channels or metadata.
    pub refuse_loss: bool,
    /// Whether [`write`](Self::write) may replace a file that exists.
    pub replace: bool,
    /// Where the work runs. Clones of the recipe share it, so that a batch opens at most one adapter.
    pub devices: Arc<Devices>,
    /// Whether the file is to stay as it is stored, as far as it can.
    pub(super) editing: bool,
}

impl Recipe {
    /// What `texelkit convert` does.
    pub fn convert(container: Container) -> Self {
        Self {
            container,
            edit: Edit::default(),
            format: None,
            encoding: None,
            keep_compressed: false,
            effort: Effort::default(),
            progress: None,
            video: VideoOptions::default(),
            mips: None,
            surface: None,
            assign_transfer: None,
            convert_transfer: None,
            white: Transfer::WHITE,
            assign_primaries: None,
            convert_primaries: None,
            dx9: false,
            zstd: false,
            quality: None,
            verify: false,
            refuse_loss: false,
            replace: false,
            devices: Arc::default(),
            editing: false,
        }
    }

    /// What `texelkit edit` does: the format, the shape, the meaning and the layout all stay, and in the same
    /// type of file so do metadata and the channels that were not read.
    pub fn edit(container: Container, edit: Edit) -> Self {
        Self { edit, editing: true, ..Self::convert(container) }
    }

    /// Sets the operations, and how their result is quantised.
    #[must_use]
    pub fn with_edit(self, edit: Edit) -> Self {
        Self { edit, ..self }
    }

    /// Writes this format.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Writes blocks, depth or video, in place of a format.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Says whether to write the file's own block format, and compress only the blocks that change.
    #[must_use]
    pub fn with_keep_compressed(self, keep_compressed: bool) -> Self {
        Self { keep_compressed, ..self }
    }

    /// Sets how hard block compression tries.
    #[must_use]
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Reports how far block compression has come.
    #[must_use]
    pub fn with_progress(self, progress: Arc<dyn Progress>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Sets how video is written.
    #[must_use]
    pub fn with_video(self, video: VideoOptions) -> Self {
        Self { video, ..self }
    }

    /// Makes a full mip chain from the top mip.
    #[must_use]
    pub fn with_mips(self, mips: Mips) -> Self {
        Self { mips: Some(mips), ..self }
    }

    /// Takes only this mip, and this layer, face or slice of it.
    #[must_use]
    pub fn with_surface(self, mip: u32, layer: u32) -> Self {
        Self { surface: Some((mip, layer)), ..self }
    }

    /// Takes the input to have this transfer curve, whatever its file says.
    #[must_use]
    pub fn with_assign_transfer(self, transfer: Transfer) -> Self {
        Self { assign_transfer: Some(transfer), ..self }
    }

    /// Converts the values to this transfer curve.
    #[must_use]
    pub fn with_convert_transfer(self, transfer: Transfer) -> Self {
        Self { convert_transfer: Some(transfer), ..self }
    }

    /// Sets the cd/m² that 1 stands for beside PQ and HLG.
    #[must_use]
    pub fn with_white(self, white: f64) -> Self {
        Self { white, ..self }
    }

    /// Takes the input to have these primaries, whatever its file says.
    #[must_use]
    pub fn with_assign_primaries(self, primaries: Primaries) -> Self {
        Self { assign_primaries: Some(primaries), ..self }
    }

    /// Converts the colours to these primaries.
    #[must_use]
    pub fn with_convert_primaries(self, primaries: Primaries) -> Self {
        Self { convert_primaries: Some(primaries), ..self }
    }

    /// Says whether to write DDS without a DX10 header.
    #[must_use]
    pub fn with_dx9(self, dx9: bool) -> Self {
        Self { dx9, ..self }
    }

    /// Says whether to write KTX2 with Zstandard.
    #[must_use]
    pub fn with_zstd(self, zstd: bool) -> Self {
        Self { zstd, ..self }
    }

    /// Sets JPEG's quality, from 1 to 100.
    #[must_use]
    pub fn with_quality(self, quality: u8) -> Self {
        Self { quality: Some(quality), ..self }
    }

    /// Says whether to run the reference too, and refuse a result that is beyond the tolerance.
    #[must_use]
    pub fn with_verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Says whether to refuse a result that would lose part of the file.
    #[must_use]
    pub fn with_refuse_loss(self, refuse_loss: bool) -> Self {
        Self { refuse_loss, ..self }
    }

    /// Says whether [`write`](Self::write) may replace a file that exists.
    #[must_use]
    pub fn with_replace(self, replace: bool) -> Self {
        Self { replace, ..self }
    }

    /// Sets where the work runs.
    #[must_use]
    pub fn with_devices(self, devices: impl Into<Arc<Devices>>) -> Self {
        Self { devices: devices.into(), ..self }
    }
}
