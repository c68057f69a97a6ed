//! `texelkit convert`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::ArgMatches;
use texelkit::{Alpha, Format, MipAlpha, io::Container, recipe::Recipe};

use crate::{common::Common, geometry::Geometry, input, job::Job};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit convert albedo.png -o albedo.dds --mips
  texelkit convert sky.exr -o sky.ktx2 -f rgb9e5ufloat --zstd
  texelkit convert cube.ktx2 -o face.png --layer 2 --op tonemap=aces
  texelkit convert photo.jpg -o thumb.png --crop 200,0,900,900 --resize 256x256
  texelkit convert art/ -o build/ --to dds -f B5G6R5_UNORM --dither")]
pub struct Args {
    /// Files, folders to search for images, or - for standard input.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write, or - for standard output; with several inputs or a folder, the folder to write into.
    #[arg(short, long)]
    output: PathBuf,
    /// The format to write [default: the input's, or the closest that the file type holds].
    #[arg(short, long, value_parser = input::format)]
    format: Option<Format>,
    /// The type of file to write [default: by the output's extension; else the input's type].
    #[arg(long, value_name = "EXTENSION", value_parser = input::container)]
    to: Option<Container>,
    /// Make a full mip chain from the top mip, with alpha as coverage or as independent data.
    #[arg(long, value_name = "ALPHA", value_parser = ["coverage", "independent"], num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "coverage")]
    mips: Option<String>,
    /// Take only one surface, from this mip.
    #[arg(long)]
    mip: Option<u32>,
    /// Take only one surface, from this array layer, cube face or volume slice.
    #[arg(long, visible_alias = "slice")]
    layer: Option<u32>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    geometry: Geometry,
}

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    let mut recipe = args.common.complete(Recipe::convert(Container::Raw));
    (recipe.edit, recipe.format) = (args.common.chain.build(matches, args.geometry.ops(matches))?, args.format);
    let may_weight = recipe.edit.alpha.is_none_or(|alpha| alpha == Alpha::Straight);
    recipe.mips = args
        .mips
        .as_ref()
        .map(|alpha| if alpha == "coverage" && may_weight { MipAlpha::Coverage } else { MipAlpha::Independent });
    recipe.surface = args.mip.or(args.layer).map(|_| (args.mip.unwrap_or(0), args.layer.unwrap_or(0)));
    let job = Job { common: &args.common, recipe, matches, verb: "converted" };
    job.run(&args.inputs, Some(&args.output), args.to)
}
