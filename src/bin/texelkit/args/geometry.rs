//! The flags of `convert` that change the extent.

use clap::ArgMatches;
use texelkit::{Filter, Op};

#[derive(clap::Args)]
#[command(next_help_heading = "Geometry (each takes its place in the chain, in the order given)")]
pub struct GeometryFlags {
    /// Keep only this rectangle.
    #[arg(long, value_name = "X,Y,W,H", value_parser = |text: &str| op("crop", text))]
    crop: Vec<Op>,
    /// Turn clockwise.
    #[arg(long, value_name = "90|180|270", allow_negative_numbers = true, value_parser = |text: &str| op("rotate", text))]
    rotate: Vec<Op>,
    /// Resample to this size, in linear light.
    #[arg(long, group = "resampling", value_name = "WxH", value_parser = |text: &str| op("resize", text))]
    resize: Vec<Op>,
    /// How --resize and --mips weight texels [default: mitchell, and box for mips].
    #[arg(long, requires = "resampling", ignore_case = true)]
    filter: Option<FilterName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FilterName {
    Box,
    Triangle,
    Mitchell,
    #[value(alias = "lanczos")]
    Lanczos3,
}

fn op(name: &str, text: &str) -> texelkit::Result<Op> {
    format!("{name}={text}").parse()
}

impl GeometryFlags {
    pub fn filter(&self) -> Option<Filter> {
        self.filter.map(|name| [Filter::Box, Filter::Triangle, Filter::Mitchell, Filter::Lanczos3][name as usize])
    }

    /// Each with its place on the command line.
    pub fn ops(&self, matches: &ArgMatches) -> Vec<(usize, Op)> {
        let filtered = |op: &Op| match (op, self.filter()) {
            (&Op::Resize { width, height, .. }, Some(filter)) => Op::Resize { width, height, filter },
            _ => op.clone(),
        };
        let flags = [("crop", &self.crop), ("rotate", &self.rotate), ("resize", &self.resize)];
        flags
            .into_iter()
            .flat_map(|(flag, ops)| matches.indices_of(flag).into_iter().flatten().zip(ops.iter().map(filtered)))
            .collect()
    }
}
