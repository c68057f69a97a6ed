//! `texelkit edit`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::ArgMatches;
use texelkit::{io::Container, recipe::Recipe};

use crate::{advice::Usage, common::Common, input, job::Job};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit edit photo.png -o darker.png --op exposure=-1 --op saturation=1.2
  texelkit edit atlas.dds --in-place --region 64,0,64,64 --op fill=1,0,1
  texelkit edit normals.png -o flipped.png --op invert-y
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
    /// Edit only this rectangle; without --mip, the same area of every mip.
    #[arg(long, value_name = "X,Y,W,H", value_parser = input::rect)]
    region: Option<[u32; 4]>,
    /// Edit only this mip.
    #[arg(long)]
    mip: Option<u32>,
    /// Edit only this array layer, cube face or volume slice.
    #[arg(long, visible_alias = "slice")]
    layer: Option<u32>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    let mut edit = args.common.chain.build(matches)?;
    if edit.ops.is_empty() {
        return Err(Usage("there is nothing to do: give --op or --effect".into()).into());
    }
    edit.region =
        args.region.into_iter().fold(edit.region, |region, [x, y, width, height]| region.rect(x, y, width, height));
    edit.region = args.mip.into_iter().fold(edit.region, texelkit::Region::mip);
    edit.region =
        args.layer.into_iter().fold(edit.region, |region, layer| region.layers(layer..layer.saturating_add(1)));

    let mut recipe = args.common.complete(Recipe::edit(Container::Raw, edit));
    (recipe.replace, recipe.refuse_loss) = (args.in_place || args.common.force, args.in_place && !args.common.force);
    Job { common: &args.common, recipe, matches, verb: "edited" }.run(&args.inputs, args.output.as_deref(), None)
}
