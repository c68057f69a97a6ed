//! The flags that `edit` and `convert` share.

use std::sync::Arc;

use anyhow::Result;
use texelkit::{
    Transfer,
    recipe::{Devices, Recipe},
};

use crate::{
    chain::Chain,
    input::{DeviceName, Reading},
};

#[derive(clap::Args)]
pub struct Common {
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
    #[arg(long, hide = true, short = 'w', aliases = ["height", "scale", "size"], value_parser = point_to_resize)]
    width: Option<String>,
    #[command(flatten)]
    pub chain: Chain,
    #[command(flatten)]
    colour: Colour,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TransferName {
    Srgb,
    Linear,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Colour")]
struct Colour {
    /// What the input's values mean, whatever its format says.
    #[arg(long, value_name = "TF")]
    assign_tf: Option<TransferName>,
    /// What the output's values shall mean.
    #[arg(long, value_name = "TF")]
    convert_tf: Option<TransferName>,
}

fn point_to_resize(_: &str) -> Result<String, &'static str> {
    Err("write `texelkit convert --resize WxH`")
}

impl Common {
    /// The recipe, with what these flags say.
    pub fn complete(&self, mut recipe: Recipe) -> Recipe {
        let transfer = |name: TransferName| match name {
            TransferName::Srgb => Transfer::Srgb,
            TransferName::Linear => Transfer::Linear,
        };
        recipe.assign_transfer = self.colour.assign_tf.map(transfer);
        recipe.convert_transfer = self.colour.convert_tf.map(transfer);
        (recipe.dx9, recipe.zstd, recipe.verify, recipe.replace) = (self.dx9, self.zstd, self.verify, self.force);
        recipe.quality = self.quality;
        recipe.devices = Arc::new(Devices::new(self.device.into()));
        recipe
    }
}
