//! The flags that `edit` and `convert` share, and the report on one file.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result};
use texelkit::{
    Error, Transfer,
    io::Decoded,
    recipe::{Devices, Recipe},
};

use crate::{
    advice,
    chain::Chain,
    input::{DeviceName, Reading},
    terminal,
};

#[derive(clap::Args)]
pub struct Common {
    /// Replace an output that exists.
    #[arg(long)]
    pub force: bool,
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
    #[arg(long, hide = true, short = 'w', aliases = ["width", "height", "scale", "size"], value_parser = refuse_resizing)]
    resize: Option<String>,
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

fn refuse_resizing(_: &str) -> Result<String, &'static str> {
    Err("texelkit does not resize; use `texconv -w -h`, `ktx create --width --height` or ImageMagick's `-resize`")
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
        recipe.devices = Arc::new(Devices::new(self.device.into()));
        recipe
    }
}

/// Writes the output, and returns the lines to say about it.
pub fn run(recipe: &Recipe, decoded: Decoded, input: &Path, output: &Path) -> Result<Vec<String>> {
    let name = input.display();
    let report = recipe.write(decoded, output).or_else(|error| match error {
        Error::File { .. } => Err(error.into()),
        _ => Err(error).context(name.to_string()),
    })?;
    let mut lines: Vec<_> =
        report.notes.iter().map(|note| format!("note: {name}: {}", advice::for_note(note))).collect();
    let texelkit::recipe::Report { shape, format, device, curve, .. } = &report;
    lines.push(format!("{name} -> {}: {shape}, {format}, on {device}; {curve}", output.display()));
    lines.extend(report.difference.map(|found| format!("verified against the reference: {found}")));
    Ok(lines)
}

/// Says so before any work is done. The write checks again.
pub fn refuse_existing(output: &Path, replace: bool) -> Result<()> {
    if !replace && output.exists() {
        return Err(Error::Exists).context(output.display().to_string());
    }
    Ok(())
}

pub fn say_all(report: &[String]) {
    report.iter().for_each(|line| terminal::say(line));
}
