//! `texelkit wgsl`.

use std::process::ExitCode;

use anyhow::Result;
use texelkit::{Format, wgsl::Tables};

use crate::{args::texel_format, terminal};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  texelkit wgsl -f rgba8unorm-srgb --tables indexed > texelkit.wgsl")]
pub struct Args {
    /// Print only what these formats need.
    #[arg(short, long, value_parser = texel_format)]
    format: Vec<Format>,
    /// How the sRGB tables are held. Both forms give the same bits.
    #[arg(long, default_value = "compact")]
    tables: TablesName,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TablesName {
    /// Quick to compile everywhere, and slow on hardware.
    Compact,
    /// For hardware. llvmpipe is very slow to compile it.
    Indexed,
}

pub fn run(Args { format, tables }: &Args) -> Result<ExitCode> {
    let tables = [Tables::Compact, Tables::Indexed][*tables as usize];
    terminal::print(&if format.is_empty() { tables.library().into() } else { tables.for_formats(format) })
}
