//! The flags of every command that writes images.

use std::{path::Path, sync::Arc};

use anyhow::Result;
use texelkit::{
    Primaries, Transfer,
    io::{Decoded, Effort},
    recipe::{Devices, Recipe},
    video::Matrix,
};

use super::{chain::ChainFlags, device::DeviceName, reading::ReadFlags};

#[derive(clap::Args)]
pub struct CommonFlags {
    /// Replace an output that exists.
    #[arg(short = 'y', long)]
    pub force: bool,
    /// Say nothing but errors.
    #[arg(short, long)]
    pub quiet: bool,
    /// Where the work runs.
    #[arg(long, default_value = "auto")]
    device: DeviceName,
    /// Run the reference too, and report the largest difference.
    #[arg(long, conflicts_with = "effect")]
    verify: bool,
    /// Write DDS without a DX10 header.
    #[arg(long)]
    dx9: bool,
    /// Write KTX2 with Zstandard compression.
    #[arg(long)]
    zstd: bool,
    /// Write JPEG at this quality, from 1 to 100 [default: 95].
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=100))]
    quality: Option<u8>,
    /// Keep a file's BC format, and compress only the blocks whose texels change.
    #[arg(long)]
    keep_compressed: bool,
    /// How hard block compression tries.
    #[arg(long, default_value = "normal", ignore_case = true)]
    effort: EffortName,
    #[arg(long, hide = true, short = 'w', aliases = ["height", "scale", "size"], value_parser = point_to_resize)]
    width: Option<String>,
    #[command(flatten)]
    pub chain: ChainFlags,
    #[command(flatten)]
    colour: ColourFlags,
    #[command(flatten)]
    pub reading: ReadFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TransferName {
    Srgb,
    Linear,
    Pq,
    Hlg,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EffortName {
    Fast,
    Normal,
    Best,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Colour")]
struct ColourFlags {
    /// What the input's values mean, whatever its format says.
    #[arg(long, value_name = "TF", ignore_case = true)]
    assign_tf: Option<TransferName>,
    /// What the output's values shall mean.
    #[arg(long, value_name = "TF", ignore_case = true)]
    convert_tf: Option<TransferName>,
    /// The cd/m² that 1 stands for beside PQ and HLG.
    #[arg(long, value_name = "NITS", default_value_t = Transfer::WHITE, value_parser = white)]
    white: f64,
    /// The input's primaries, whatever its file says: bt709, p3, bt2020, acescg or aces.
    #[arg(long, value_name = "PRIMARIES")]
    assign_primaries: Option<Primaries>,
    /// The output's primaries.
    #[arg(long, value_name = "PRIMARIES")]
    convert_primaries: Option<Primaries>,
}

fn white(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|white| (1.0..=10_000.0).contains(white)).ok_or("write a number from 1 to 10000")
}

fn point_to_resize(_: &str) -> Result<String, &'static str> {
    Err("write `texelkit convert --resize WxH`")
}

impl CommonFlags {
    /// Video that is said to be HDR or Rec. 2020 has that matrix.
    pub fn read(&self, path: &Path) -> Result<Decoded> {
        let is_hdr = matches!(self.colour.assign_tf, Some(TransferName::Pq | TransferName::Hlg));
        let is_wide = is_hdr || self.colour.assign_primaries == Some(Primaries::Bt2020);
        self.reading.read_implying(path, is_wide.then_some(Matrix::Bt2020))
    }

    /// The recipe, with what these flags say.
    pub fn complete(&self, mut recipe: Recipe) -> Recipe {
        let transfer = |name: TransferName| match name {
            TransferName::Srgb => Transfer::Srgb,
            TransferName::Linear => Transfer::Linear,
            TransferName::Pq => Transfer::Pq,
            TransferName::Hlg => Transfer::Hlg,
        };
        recipe.assign_transfer = self.colour.assign_tf.map(transfer);
        recipe.convert_transfer = self.colour.convert_tf.map(transfer);
        recipe.dx9 = self.dx9;
        recipe.zstd = self.zstd;
        recipe.verify = self.verify;
        recipe.replace = self.force;
        recipe.assign_primaries = self.colour.assign_primaries;
        recipe.convert_primaries = self.colour.convert_primaries;
        recipe.white = self.colour.white;
        recipe.quality = self.quality;
        recipe.video = self.reading.video.options();
        recipe.keep_compressed = self.keep_compressed;
        recipe.effort = [Effort::Fast, Effort::Normal, Effort::Best][self.effort as usize];
        recipe.devices = Arc::new(Devices::new(self.device.into()));
        recipe
    }
}
