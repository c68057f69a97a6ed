//! `texelkit convert`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::ArgMatches;

use crate::{args::OutputFlags, job::Job};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit convert albedo.png -o albedo.dds -f BC7_UNORM_SRGB --mips
  texelkit convert sky.exr -o sky.ktx2 -f rgb9e5ufloat --zstd
  texelkit convert cube.ktx2 -o face.png --layer 2 --op tonemap=aces
  texelkit convert photo.jpg -o thumb.png --crop 200,0,900,900 --resize 256x256
  texelkit convert frame.yuv --raw 1920x1080 --assume NV12 -o frame.png
  texelkit convert hdr10.png -o shot.png --convert-tf srgb --convert-primaries bt709 --op tonemap=aces
  texelkit convert art/ -o build/ --to dds -f B5G6R5_UNORM --dither")]
pub struct Args {
    /// Files, folders to search for images, or - for standard input.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write, or - for standard output; with several inputs or a folder, the folder to write into.
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    flags: OutputFlags,
}

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    Job::converting(&args.flags, matches, "converted")?.run(&args.inputs, Some(&args.output), args.flags.to)
}
