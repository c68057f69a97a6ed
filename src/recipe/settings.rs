//! What a recipe asks for.

use std::sync::Arc;

use super::devices::Devices;
use crate::{
    Edit, Format, Mips, Primaries, Transfer,
    io::{Container, Effort, Encoding, Progress, VideoOptions},
};

/// What to make of a file. Start with [`convert`](Self::convert) or [`edit`](Self::edit), and set what you need.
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

    /// What `texelkit edit` does: the format, the shape, the meaning and the way of storing all stay, and in the same
    /// type of file so do metadata and the channels that were not read.
    pub fn edit(container: Container, edit: Edit) -> Self {
        Self { edit, editing: true, ..Self::convert(container) }
    }
}
