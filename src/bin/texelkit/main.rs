//! The `texelkit` command.

mod advice;
mod args;
mod commands;
mod job;
mod terminal;
mod verify;

use std::{io::ErrorKind, process::ExitCode};

use anyhow::Result;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use commands::{assemble, compare, convert, edit, formats, info, split, stats, wgsl};

const EXAMPLES: &str = "Examples:
  texelkit edit photo.png -o darker.png --op exposure=-1 --op saturation=1.2
  texelkit convert sky.exr -o sky.ktx2 -f rgb9e5ufloat --mips
  texelkit edit in.dds -o out.dds --effect vignette.wgsl --set strength=0.8
  texelkit verify

Exit status: 0 for success, 1 for a failure, 2 for wrong usage.";

/// Edit and convert textures with Direct3D's rules. Conversions give the same bits on every device that we have run.
/// Operations may differ by one code, and block compression can enlarge that.
#[derive(Parser)]
#[command(name = "texelkit", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Apply operations and effects to files, keeping their format, shape and metadata.
    Edit(edit::Args),
    /// Convert files to another format or file type.
    Convert(convert::Args),
    /// Build an array, a cube, a volume or a mip chain from files, or pack their channels.
    Assemble(assemble::Args),
    /// Write a file's layers, faces, slices, mips or channels to a file each.
    Split(split::Args),
    /// Describe image files, or list an effect's parameters.
    Info(info::Args),
    /// Show each channel's range, mean, NaNs and histogram.
    Stats(stats::Args),
    /// Measure how far apart two images are.
    Compare(compare::Args),
    /// List the formats.
    Formats(formats::Args),
    /// Prove that a device gives the reference's bits.
    Verify(verify::Args),
    /// Print the WGSL library.
    Wgsl(wgsl::Args),
    /// Print a completion script for a shell.
    #[command(after_help = "Example:\n  source <(texelkit completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn run(command: Command, matches: &ArgMatches) -> Result<ExitCode> {
    match command {
        Command::Edit(args) => edit::run(&args, matches),
        Command::Convert(args) => convert::run(&args, matches),
        Command::Assemble(args) => assemble::run(&args, matches),
        Command::Split(args) => split::run(&args, matches),
        Command::Info(args) => info::run(&args),
        Command::Stats(args) => stats::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Formats(args) => formats::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Wgsl(args) => wgsl::run(&args),
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "texelkit", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    }
}

fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    run(cli.command, matches.subcommand().map_or(&matches, |(_, matches)| matches)).unwrap_or_else(|error| {
        // `texelkit wgsl | head` is no failure.
        if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        terminal::error(&error);
        ExitCode::from(if advice::is_wrong_usage(&error) { 2 } else { 1 })
    })
}
