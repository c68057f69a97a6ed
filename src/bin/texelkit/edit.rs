//! `texelkit edit`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Result;
use clap::ArgMatches;
use texelkit::{io::Container, recipe::Recipe};

use crate::{
    advice::Usage,
    input,
    job::{self, Common},
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit edit photo.png -o darker.png --op exposure=-1 --op saturation=1.2
  texelkit edit atlas.dds --in-place --region 64,0,64,64 --op fill=1,0,1
  texelkit edit normals.png -o flipped.png --assign-tf linear --op invert-y")]
pub struct Args {
    /// The file to edit.
    input: PathBuf,
    /// The file to write.
    #[arg(short, long, required_unless_present = "in_place")]
    output: Option<PathBuf>,
    /// Replace the input.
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

    let named: Option<Container> =
        args.output.as_ref().map(Container::from_path).transpose().map_err(|error| Usage(error.to_string()))?;
    let output: &Path = args.output.as_ref().unwrap_or(&args.input);
    let replace = args.in_place || args.common.force;
    job::refuse_existing(output, replace)?;
    let decoded = args.common.reading.read(&args.input)?;
    let mut recipe = args.common.complete(Recipe::edit(named.unwrap_or(decoded.container), edit));
    (recipe.replace, recipe.refuse_loss) = (replace, args.in_place && !args.common.force);
    job::say_all(&job::run(&recipe, decoded, &args.input, output)?);
    Ok(ExitCode::SUCCESS)
}
