//! `texelkit convert`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, bail};
use clap::ArgMatches;
use texelkit::{
    Format, MipAlpha,
    io::{Container, Decoded},
    recipe::Recipe,
};

use crate::{
    advice::Usage,
    input,
    job::{self, Common},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit convert albedo.png -o albedo.dds --mips
  texelkit convert sky.exr -o sky.ktx2 -f rgb9e5ufloat --zstd
  texelkit convert cube.ktx2 -o face.png --layer 2 --op tonemap=aces
  texelkit convert art/ -o build/ --to dds -f B5G6R5_UNORM --dither")]
pub struct Args {
    /// Files, or folders to search for images.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write; with several inputs or a folder, the folder to write into.
    #[arg(short, long)]
    output: PathBuf,
    /// The format to write [default: the input's, or the closest that the file type holds].
    #[arg(short, long, value_parser = input::format)]
    format: Option<Format>,
    /// The type of file to write [default: by the output's extension; in a folder, the input's type].
    #[arg(long, value_name = "EXTENSION", value_parser = |text: &str| Container::from_extension(text.trim_start_matches('.')))]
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
}

struct Converter<'a> {
    args: &'a Args,
    /// Each file gets its own container.
    recipe: Recipe,
}

pub fn run(args: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    let mut recipe = args.common.complete(Recipe::convert(Container::Raw));
    (recipe.edit, recipe.format) = (args.common.chain.build(matches)?, args.format);
    recipe.mips =
        args.mips.as_ref().map(|alpha| if alpha == "coverage" { MipAlpha::Coverage } else { MipAlpha::Independent });
    recipe.surface = args.mip.or(args.layer).map(|_| (args.mip.unwrap_or(0), args.layer.unwrap_or(0)));
    let converter = Converter { args, recipe };
    let names_folder = args.output.is_dir() || args.output.to_string_lossy().ends_with(std::path::is_separator);
    if let [input] = args.inputs.as_slice()
        && !input.is_dir()
        && !names_folder
    {
        let container =
            args.to.map_or_else(|| Container::from_path(&args.output), Ok).map_err(|error| Usage(error.to_string()))?;
        job::refuse_existing(&args.output, args.common.force)?;
        job::say_all(&converter.convert(args.common.reading.read(input)?, input, &args.output, container)?);
        return Ok(ExitCode::SUCCESS);
    }
    if !names_folder && Container::from_path(&args.output).is_ok() {
        return Err(Usage(format!(
            "with several inputs ({:?}) or a folder, -o is a folder, and {} looks like a file",
            args.inputs,
            args.output.display()
        ))
        .into());
    }
    converter.convert_all()
}

impl Converter<'_> {
    fn convert_all(&self) -> Result<ExitCode> {
        let found: Vec<Result<(PathBuf, PathBuf)>> =
            self.args.inputs.iter().flat_map(|input| find_images(input, &self.args.output)).collect();
        if found.is_empty() {
            bail!("found no file with an image's extension");
        }
        let (total, mut failed): (usize, usize) = (found.len(), 0);
        let progress = terminal::progress(total as u64);
        let inputs: HashSet<PathBuf> =
            found.iter().flatten().filter_map(|(input, _)| input.canonicalize().ok()).collect();
        let mut written: HashSet<PathBuf> = HashSet::new();
        for entry in found {
            let result = entry.and_then(|(input, name)| {
                progress.set_message(terminal::plain(&name.to_string_lossy()));
                let decoded = self.args.common.reading.read(&input)?;
                let container = self.args.to.unwrap_or(decoded.container);
                let mut output = self.args.output.join(name);
                if Container::from_path(&output).ok() != Some(container) {
                    output.set_extension(container.extension());
                }
                if output.canonicalize().is_ok_and(|output| inputs.contains(&output)) && !same_place(&input, &output) {
                    bail!("{}: its output, {}, is another of the inputs", input.display(), output.display());
                }
                if !written.insert(output.clone()) {
                    bail!("{}: another input has already been written to {}", input.display(), output.display());
                }
                job::refuse_existing(&output, self.args.common.force)?;
                output
                    .parent()
                    .map_or(Ok(()), std::fs::create_dir_all)
                    .with_context(|| output.display().to_string())?;
                self.convert(decoded, &input, &output, container)
            });
            progress.suspend(|| result.as_ref().map_or_else(terminal::error, |report| job::say_all(report)));
            failed += usize::from(result.is_err());
            progress.inc(1);
        }
        progress.finish_and_clear();
        terminal::say(&format!("{} converted, {failed} failed", total - failed));
        Ok(terminal::status(failed == 0))
    }

    fn convert(&self, decoded: Decoded, input: &Path, output: &Path, container: Container) -> Result<Vec<String>> {
        let mut recipe = self.recipe.clone();
        recipe.container = container;
        job::run(&recipe, decoded, input, output)
    }
}

/// Each image at or below `root`, with its name in the output folder.
fn find_images(root: &Path, output: &Path) -> Vec<Result<(PathBuf, PathBuf)>> {
    if !root.is_dir() {
        return vec![Ok((root.to_owned(), root.file_name().unwrap_or_default().into()))];
    }
    // An output folder inside the input holds an earlier run's results.
    let is_output =
        |entry: &walkdir::DirEntry| entry.depth() > 0 && entry.file_type().is_dir() && same_place(entry.path(), output);
    let is_image =
        |path: &Path| path.is_file() && Container::from_path(path).is_ok_and(|container| container != Container::Raw);
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| !is_output(entry));
    entries
        .filter(|entry| entry.as_ref().map_or(true, |entry| is_image(entry.path())))
        .map(|entry| {
            let path = entry.map_err(|error| anyhow::anyhow!("{error}"))?.into_path();
            let name = path.strip_prefix(root)?.to_owned();
            Ok((path, name))
        })
        .collect()
}

fn same_place(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
