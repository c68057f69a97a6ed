//! `texelkit assemble` and `texelkit split`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, bail};
use clap::ArgMatches;
use texelkit::{
    Edit, Format, Op, Transfer,
    cpu::Cpu,
    io::{Container, Decoded},
    recipe::Assembly,
};

use crate::{
    advice::{self, Usage},
    batch::{self, Task},
    common::Common,
    input::is_stream,
    job,
    making::Making,
    terminal,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Layers, with their mips.
    Array,
    /// Faces in the order +X, -X, +Y, -Y, +Z, -Z.
    Cube,
    /// Slices.
    Volume,
    /// A mip chain, from the largest.
    Mips,
    /// Red, green, blue and alpha, as data.
    Channels,
}

impl Kind {
    fn assembly(self) -> Assembly {
        [Assembly::Array, Assembly::Cube, Assembly::Volume, Assembly::Mips, Assembly::Channels][self as usize]
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit assemble cube px.png nx.png py.png ny.png pz.png nz.png -o sky.dds -f BC7_UNORM_SRGB --mips
  texelkit assemble channels ao.png rough.png metal.png -o orm.png
  texelkit assemble channels normal.png:g normal.png:r 0 height.png -o packed.ktx2")]
pub struct Joining {
    /// What the files make up.
    kind: Kind,
    /// The files, in order. A channel is a file's first, or FILE:g for another, or the constant 0 or 1.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write, or - for standard output.
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    making: Making,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit split cube sky.dds -o face.png        writes face-0-px.png to face-5-nz.png
  texelkit split channels orm.png -o maps/       writes maps/orm-r.png, maps/orm-g.png and maps/orm-b.png")]
pub struct Splitting {
    /// What the file is made up of.
    kind: Kind,
    /// The file, or - for standard input.
    input: PathBuf,
    /// A file's name, to which each part adds its number or letter, or a folder.
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    making: Making,
}

fn note(common: &Common, path: &Path, text: &str) {
    if !common.quiet {
        terminal::say(&format!("note: {}: {text}", path.display()));
    }
}

/// What is assembled or split has lost its file's notes, so they are said here.
fn read(common: &Common, path: &Path) -> Result<Decoded> {
    let decoded = common.read(path)?;
    decoded.typed_notes().iter().for_each(|line| note(common, path, &advice::for_note(line)));
    Ok(decoded)
}

/// `None` for a constant. A file's own name wins over any other reading.
fn channel(common: &Common, word: &Path) -> Result<Option<Decoded>> {
    let text = word.to_string_lossy();
    let picked = text.rsplit_once(':').filter(|(_, letter)| letter.len() == 1 && !word.exists());
    let Some((path, letter)) = picked else {
        if ["0", "1"].contains(&&*text) && !word.exists() {
            return Ok(None);
        }
        let decoded = read(common, word)?;
        if !decoded.meaning.grey && decoded.image.format().fields()[1].is_some() {
            note(common, word, &format!("its red is taken; {text}:g picks another channel"));
        }
        return Ok(Some(decoded));
    };
    let channels = Assembly::Channels.split(&read(common, path.as_ref())?)?;
    let names = channels.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ");
    let found = channels.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(letter));
    Ok(Some(found.with_context(|| format!("{path}: it has no channel {letter}, only {names}"))?.1))
}

fn channels(common: &Common, words: &[PathBuf]) -> Result<Vec<Decoded>> {
    let files = words.iter().map(|word| channel(common, word)).collect::<Result<Vec<_>>>()?;
    let Some(pattern) = files.iter().flatten().next().map(|file| file.image.clone()) else {
        return Err(Usage("at least one channel must come from a file".into()).into());
    };
    let constant = |word: &Path| {
        let fill = Edit::new([Op::Fill([f64::from(word == Path::new("1")); 4])]);
        Ok(Cpu::new().convert(&pattern, pattern.format(), &fill)?.into())
    };
    files.into_iter().zip(words).map(|(file, word)| file.map_or_else(|| constant(word), Ok)).collect()
}

pub fn join(Joining { kind, inputs, output, making }: &Joining, matches: &ArgMatches) -> Result<ExitCode> {
    let mut job = making.job(matches, "assembled")?;
    let common = &making.common;
    job.refuse_stray_value(inputs)?;
    let name = PathBuf::from(format!("{} files", inputs.len()));
    let task =
        Task::new(if let [only] = &inputs[..] { only } else { &name }, output, job::container_for(output, making.to)?);
    job.check_free(output)?;
    let files = match kind {
        Kind::Channels => channels(common, inputs)?,
        _ => inputs.iter().map(|input| read(common, input)).collect::<Result<_>>()?,
    };
    let keeps_blocks = job.recipe.keep_compressed && *kind != Kind::Channels;
    for (path, file) in inputs.iter().zip(&files) {
        if matches!(kind, Kind::Volume | Kind::Mips) && file.image.shape().mips > 1 {
            note(common, path, "only its top mip is taken");
        }
        if keeps_blocks && file.encoding() != files[0].encoding() {
            bail!(
                "{}: it is {}, but {} is {}",
                path.display(),
                file.stored_as,
                inputs[0].display(),
                files[0].stored_as
            );
        }
    }
    // Channels keep their codes in an sRGB format too.
    let asked = job.recipe.encoding.map(|encoding| encoding.format_for(Format::R8_UNORM)).or(job.recipe.format);
    if *kind == Kind::Channels && asked.is_some_and(|format| format.kind() == texelkit::Kind::Srgb) {
        job.recipe.assign_transfer.get_or_insert(Transfer::Srgb);
    }
    job.recipe.container = task.container.unwrap_or(files[0].container);
    for (path, file) in inputs.iter().zip(&files) {
        job.check_size(&file.image, job.recipe.container).with_context(|| path.display().to_string())?;
    }
    let whole = kind.assembly().join_for(&inputs.iter().zip(files).collect::<Vec<_>>(), &mut job.recipe)?;
    let shape = whole.image.shape();
    let container = task.container.unwrap_or(whole.container);
    if !container.holds_shape(&shape) && job.recipe.surface.is_none() {
        return Err(Usage(format!("{container} cannot hold {shape}; write .dds or .ktx2")).into());
    }
    terminal::say_all(&job.write(whole, &task)?);
    Ok(ExitCode::SUCCESS)
}

pub fn split(Splitting { kind, input, output, making }: &Splitting, matches: &ArgMatches) -> Result<ExitCode> {
    if is_stream(output) {
        bail!(Usage("the parts are several files, and cannot go to standard output".into()));
    }
    let job = making.job(matches, "split")?;
    let is_folder = batch::names_folder(output);
    let told = if is_folder { making.to } else { job::container_for(output, making.to)? };
    let whole = read(&making.common, input)?;
    let container = told.unwrap_or(if whole.container == Container::Ktx { Container::Ktx2 } else { whole.container });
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
        let task = Task { makes_folders: is_folder, ..Task::new(input, &path(&word), Some(container)) };
        terminal::say_all(&job.write(part, &task)?);
    }
    Ok(ExitCode::SUCCESS)
}
