//! `texelkit edit`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::ArgMatches;
use texelkit::{io::Container, recipe::Recipe};

use crate::{
    advice::Usage,
    args::{CommonFlags, RegionFlags},
    job::Job,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit edit photo.png -o darker.png --op exposure=-1 --op saturation=1.2
  texelkit edit atlas.dds --in-place --region 64,0,64,64 --op fill=1,0,1
  texelkit edit normals.png -o flipped.png --op invert-y
  texelkit edit bc7.dds --in-place --keep-compressed --op blend=logo.png
  texelkit edit icons/ -o grey/ --op grayscale")]
pub struct Args {
    /// Files, folders to search for images, or - for standard input.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write, or - for standard output; with several inputs or a folder, the folder to write into.
    #[arg(short, long, required_unless_present = "in_place")]
    output: Option<PathBuf>,
    /// Replace each input. Where that would lose part of one, it takes --force.
    #[arg(long, conflicts_with = "output")]
    in_place: bool,
    #[command(flatten)]
    selection: RegionFlags,
    #[arg(long, hide = true, aliases = ["crop", "rotate"], allow_hyphen_values = true, value_parser = point_to_convert)]
    resize: Option<String>,
    #[command(flatten)]
    common: CommonFlags,
}

fn point_to_convert(_: &str) -> Result<String, &'static str> {
    Err("an edit keeps the extent; `texelkit convert` has --crop, --rotate and --resize")
}

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    let mut edit = args.common.chain.build(matches, Vec::new())?;
    if edit.ops.is_empty()
        && !["convert_tf", "convert_primaries", "assign_primaries"].iter().any(|flag| matches.contains_id(flag))
    {
        return Err(Usage("there is nothing to do: give --op or --effect".into()).into());
    }
    edit.region = args.selection.region();

    let recipe = args
        .common
        .complete(Recipe::edit(Container::Raw, edit))
        .with_replace(args.in_place || args.common.force)
        .with_refuse_loss(args.in_place && !args.common.force);
    let job = Job { common: &args.common, recipe, matches, verb: "edited", weights_any_alpha: false };
    job.run(&args.inputs, args.output.as_deref(), None)
}
