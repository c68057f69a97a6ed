//! `texelkit compare`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::{Context, Result};
use serde_json::json;
use texelkit::{
    Edit,
    cpu::Cpu,
    io::{self, Container, WriteOptions},
    recipe::Comparison,
};

use crate::{advice::Usage, args::ReadFlags, terminal};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  texelkit compare ours.dds golden.png --tolerance 1 --diff where.png")]
pub struct Args {
    /// An image. --assume and --raw apply to this one.
    a: PathBuf,
    /// Another. Against a flat picture, only a texture's first surface is compared.
    b: PathBuf,
    /// The largest difference that exits with 0: in codes of the coarser format, or between float formats in values.
    #[arg(long, default_value_t = 0.0, value_parser = tolerance)]
    tolerance: f64,
    /// Write a picture of the first surface's differences, with the largest as white.
    #[arg(long, value_name = "FILE")]
    diff: Option<PathBuf>,
    /// Replace that picture if it exists.
    #[arg(long)]
    force: bool,
    /// Print JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadFlags,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|tolerance| *tolerance >= 0.0).ok_or("write a number of at least 0")
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let container: Option<Container> =
        args.diff.as_ref().map(Container::from_path).transpose().map_err(|error| Usage(error.to_string()))?;
    let a = args.reading.read(&args.a)?;
    let b = args.reading.read_as_stored(&args.b)?;
    let comparison =
        Comparison::new(&a, &b).with_context(|| format!("{} and {}", args.a.display(), args.b.display()))?;
    if let Some((path, container)) = args.diff.as_ref().zip(container) {
        let picture = comparison.picture()?;
        let mut options = WriteOptions::default();
        options.replace = args.force;
        let held = Cpu::new().convert(&picture, container.closest(picture.format(), &options), &Edit::default())?;
        io::write(path, container, &held, &options)?;
    }

    let within = comparison.is_within(args.tolerance);
    let Comparison { texels: total, difference: found, largest_in_codes: codes, psnr, .. } = comparison;
    if args.json {
        terminal::print_json(&json!({
            "texels": total,
            "differing_texels": found.texels,
            "largest_difference": found.largest,
            "largest_difference_in_codes": codes,
            "psnr": psnr,
            "within_tolerance": within,
        }))?;
    } else {
        let codes = codes.map_or(String::new(), |codes| format!(" ({codes} codes)"));
        terminal::print(&format!(
            "differing texels    {} of {total}\nlargest difference  {}{codes}\nPSNR                {psnr:.2} dB",
            found.texels, found.largest as f32
        ))?;
    }
    Ok(terminal::status(within))
}
