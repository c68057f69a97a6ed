//! `texelkit split`.

use std::{path::PathBuf, process::ExitCode};

use anyhow::{Context, Result, bail};
use clap::ArgMatches;

use crate::{
    advice::Usage,
    args::{AssemblyName, OutputFlags, is_stream},
    job::{self, FileTask, Job},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit split cube sky.dds -o face.png        writes face-0-px.png to face-5-nz.png
  texelkit split channels orm.png -o maps/       writes maps/orm-r.png, maps/orm-g.png and maps/orm-b.png")]
pub struct Args {
    /// What the file is made up of.
    kind: AssemblyName,
    /// The file, or - for standard input.
    input: PathBuf,
    /// A file's name, to which each part adds its number or letter, or a folder.
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    flags: OutputFlags,
}

pub fn run(Args { kind, input, output, flags }: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    if is_stream(output) {
        bail!(Usage("the parts are several files, and cannot go to standard output".into()));
    }
    let job = Job::converting(flags, matches, "split")?;
    let is_folder = job::names_folder(output);
    let told = if is_folder { flags.to } else { job::container_for(output, flags.to)? };
    let whole = job.read_with_notes(input)?;
    let container = told.unwrap_or(job::writable(whole.container));
    let parts = kind.assembly().split(&whole).with_context(|| input.display().to_string())?;

    let own_name = if is_stream(input) { "part".as_ref() } else { input.file_name().unwrap_or_default() };
    let pattern = if is_folder { output.join(own_name).with_extension(container.extension()) } else { output.clone() };
    let path = |word: &str| {
        let mut name = pattern.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{word}."));
        name.push(pattern.extension().unwrap_or(container.extension().as_ref()));
        pattern.with_file_name(name)
    };
    parts.iter().try_for_each(|(word, _)| job.check_free(&path(word)))?;
    for (word, part) in parts {
        let task = FileTask { makes_folders: is_folder, ..FileTask::new(input, &path(&word), Some(container)) };
        terminal::say_all(&job.write(part, &task)?);
    }
    Ok(ExitCode::SUCCESS)
}
