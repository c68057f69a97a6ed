//! `texelkit assemble`.

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, bail};
use clap::ArgMatches;
use texelkit::{Edit, Format, Kind, Op, Transfer, cpu::Cpu, io::Decoded, recipe::Assembly};

use crate::{
    advice::Usage,
    args::{AssemblyName, OutputFlags},
    job::{self, FileTask, Job},
    terminal,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  texelkit assemble cube px.png nx.png py.png ny.png pz.png nz.png -o sky.dds -f BC7_UNORM_SRGB --mips
  texelkit assemble channels ao.png rough.png metal.png -o orm.png
  texelkit assemble channels normal.png:g normal.png:r 0 height.png -o packed.ktx2")]
pub struct Args {
    /// What the files make up.
    kind: AssemblyName,
    /// The files, in order. A channel is a file's first, or FILE:g for another, or the constant 0 or 1.
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// The file to write, or - for standard output.
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    flags: OutputFlags,
}

/// `None` for a constant. A file's own name wins over any other reading.
fn channel(job: &Job<'_>, word: &Path) -> Result<Option<Decoded>> {
    let text = word.to_string_lossy();
    let picked = text.rsplit_once(':').filter(|(_, letter)| letter.len() == 1 && !word.exists());
    let Some((path, letter)) = picked else {
        if ["0", "1"].contains(&&*text) && !word.exists() {
            return Ok(None);
        }
        let decoded = job.read_with_notes(word)?;
        if !decoded.meaning.grey && decoded.image.format().fields()[1].is_some() {
            job.note(word, &format!("its red is taken; {text}:g picks another channel"));
        }
        return Ok(Some(decoded));
    };
    let channels = Assembly::Channels.split(&job.read_with_notes(path.as_ref())?)?;
    let names = channels.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ");
    let found = channels.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(letter));
    Ok(Some(found.with_context(|| format!("{path}: it has no channel {letter}, only {names}"))?.1))
}

fn channels(job: &Job<'_>, words: &[PathBuf]) -> Result<Vec<Decoded>> {
    let files = words.iter().map(|word| channel(job, word)).collect::<Result<Vec<_>>>()?;
    let Some(pattern) = files.iter().flatten().next().map(|file| file.image.clone()) else {
        return Err(Usage("at least one channel must come from a file".into()).into());
    };
    let constant = |word: &Path| {
        let fill = Edit::new([Op::Fill([f64::from(word == Path::new("1")); 4])]);
        Ok(Cpu::new().convert(&pattern, pattern.format(), &fill)?.into())
    };
    files.into_iter().zip(words).map(|(file, word)| file.map_or_else(|| constant(word), Ok)).collect()
}

pub fn run(Args { kind, inputs, output, flags }: &Args, matches: &ArgMatches) -> Result<ExitCode> {
    let mut job = Job::converting(flags, matches, "assembled")?;
    job.refuse_stray_value(inputs)?;
    let name = PathBuf::from(format!("{} files", inputs.len()));
    let task = FileTask::new(
        if let [only] = &inputs[..] { only } else { &name },
        output,
        job::container_for(output, flags.to)?,
    );
    job.check_free(output)?;
    let files = match kind {
        AssemblyName::Channels => channels(&job, inputs)?,
        _ => inputs.iter().map(|input| job.read_with_notes(input)).collect::<Result<_>>()?,
    };
    let keeps_blocks = job.recipe.keep_compressed && *kind != AssemblyName::Channels;
    for (path, file) in inputs.iter().zip(&files) {
        if matches!(kind, AssemblyName::Volume | AssemblyName::Mips) && file.image.shape().mips > 1 {
            job.note(path, "only its top mip is taken");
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
    if *kind == AssemblyName::Channels && asked.is_some_and(|format| format.kind() == Kind::Srgb) {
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
