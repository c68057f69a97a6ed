//! A recipe run over the files that the command line names, and the report on each.

mod batch;
mod idle_flags;

use std::{
    io::{Cursor, IsTerminal, Write},
    path::{Path, PathBuf},
    process::ExitCode,
    sync::Arc,
};

use anyhow::{Context, Result, bail};
use batch::Batch;
pub use batch::{FileTask, names_folder, writable};
use clap::ArgMatches;
use idle_flags::InputFacts;
use texelkit::{
    Error, Format, Image, Op,
    io::{Container, Decoded, Encoding},
    recipe::{Recipe, Report},
};

use crate::{
    advice::{self, Usage},
    args::{CommonFlags, OutputFlags, is_stream},
    terminal,
};

/// Flags that people give a value after a space, with what to tell them.
const VALUELESS: [(&str, &str); 3] = [
    ("zstd", "--zstd takes no level"),
    ("mips", "--mips makes the full chain, and takes no count; for its kind of alpha write --mips=independent"),
    ("dither", "--dither takes no value"),
];

pub struct Job<'a> {
    pub common: &'a CommonFlags,
    /// Each file gets its own container.
    pub recipe: Recipe,
    pub matches: &'a ArgMatches,
    pub verb: &'static str,
    /// See [`OutputFlags::weights_any_alpha`].
    pub weights_any_alpha: bool,
}

/// The type that one output is to have. `None` for the input's.
pub fn container_for(output: &Path, to: Option<Container>) -> Result<Option<Container>> {
    match (is_stream(output), to) {
        (true, _) if std::io::stdout().is_terminal() => {
            Err(Usage("standard output is a terminal; send it to a file or a pipe".into()).into())
        }
        (false, None) => Ok(Some(Container::from_path(output).map_err(|error| Usage(error.to_string()))?)),
        _ => Ok(to),
    }
}

impl<'a> Job<'a> {
    /// The job of a command that makes new files.
    pub fn converting(flags: &'a OutputFlags, matches: &'a ArgMatches, verb: &'static str) -> Result<Self> {
        let recipe = flags.recipe(matches)?;
        Ok(Self { common: &flags.common, recipe, matches, verb, weights_any_alpha: flags.weights_any_alpha() })
    }

    pub fn note(&self, path: &Path, text: &str) {
        if !self.common.quiet {
            terminal::say(&format!("note: {}: {text}", path.display()));
        }
    }

    /// What is assembled or split has lost its file's notes by the time it is written, so they are said here.
    pub fn read_with_notes(&self, path: &Path) -> Result<Decoded> {
        let decoded = self.common.read(path)?;
        decoded.typed_notes().iter().for_each(|note| self.note(path, &advice::for_note(note)));
        Ok(decoded)
    }

    /// Without an `output`, each input is replaced.
    pub fn run(&self, inputs: &[PathBuf], output: Option<&Path>, to: Option<Container>) -> Result<ExitCode> {
        self.refuse_stray_value(inputs)?;
        let Some(input) = batch::single(inputs, output)? else {
            let raw = self.common.reading.is_raw();
            let quiet = self.common.quiet;
            return Batch { inputs, folder: output, container: to, raw, quiet, verb: self.verb }
                .run(|task| self.run_task(task));
        };
        let container = output.map_or(Ok(to), |output| container_for(output, to))?;
        terminal::say_all(&self.run_task(&FileTask::new(input, output.unwrap_or(input), container))?);
        Ok(ExitCode::SUCCESS)
    }

    /// A word after a flag that takes none would pass for one more input.
    pub fn refuse_stray_value(&self, inputs: &[PathBuf]) -> Result<()> {
        let words: Vec<std::ffi::OsString> = std::env::args_os().collect();
        for (flag, message) in VALUELESS {
            let is_value =
                |word: &str| word.parse::<f64>().is_ok() || ["weighted", "coverage", "independent"].contains(&word);
            let is_stray = |pair: &[std::ffi::OsString]| {
                let word = Path::new(&pair[1]);
                pair[0] == *format!("--{flag}")
                    && word.to_str().is_some_and(is_value)
                    && inputs.iter().any(|input| input == word)
                    && !word.exists()
            };
            if words.windows(2).any(is_stray) {
                return Err(Usage(message.into()).into());
            }
        }
        Ok(())
    }

    /// The write checks again, but this says so before any work is done.
    pub fn check_free(&self, output: &Path) -> Result<()> {
        if !self.recipe.replace && !is_stream(output) && output.exists() {
            return Err(Error::Exists).context(output.display().to_string());
        }
        Ok(())
    }

    fn run_task(&self, task: &FileTask<'_>) -> Result<Vec<String>> {
        self.check_free(&task.output)?;
        let decoded = self.common.read(task.input)?;
        let stays_compressed = self.recipe.keep_compressed && decoded.encoding().is_some_and(Encoding::has_blocks);
        let would_lose = decoded.partial || (decoded.decompressed || decoded.encoding().is_some()) && !stays_compressed;
        if task.is_there_already && (would_lose || !self.asks_for_change()) {
            let note =
                format!("note: {}: it is {} already, and is left as it is", task.input.display(), decoded.container);
            return Ok((!self.common.quiet).then_some(note).into_iter().collect());
        }
        self.write(decoded, task)
    }

    /// Writes the output, and returns the lines to say about it.
    pub fn write(&self, decoded: Decoded, task: &FileTask<'_>) -> Result<Vec<String>> {
        let name = task.input.display();
        let output = &task.output;
        let input = InputFacts::of(&decoded);
        let mut recipe = self.recipe.clone();
        recipe.container = task.container.unwrap_or(decoded.container);
        if self.weights_any_alpha && decoded.meaning.alpha == texelkit::Alpha::Data {
            recipe.edit.alpha.get_or_insert(texelkit::Alpha::Straight);
        }
        let is_yuv = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("yuv"));
        if is_yuv && !matches!(recipe.encoding, Some(Encoding::Video(_))) {
            bail!(Usage(format!("{}: .yuv is for video; give `convert` a format such as -f NV12", output.display())));
        }
        recipe.progress = Some(Arc::new(terminal::Blocks::new(self.common.quiet)));
        self.check_size(&decoded.image, recipe.container).context(name.to_string())?;
        if task.makes_folders {
            batch::make_folders(output)?;
        }
        let mut file: Cursor<Vec<u8>> = Cursor::default();
        let report = if is_stream(output) { recipe.encode(decoded, &mut file) } else { recipe.write(decoded, output) };
        let target = recipe.container;
        drop(recipe);
        let report = report.or_else(|error| match error {
            Error::File { .. } => Err(error.into()),
            _ => Err(error).context(name.to_string()),
        })?;
        let mut stdout = std::io::stdout();
        stdout.write_all(file.get_ref()).and_then(|()| stdout.flush())?;
        if self.common.quiet {
            return Ok(Vec::new());
        }
        let idle = idle_flags::notes(self.matches, &input, target, &report);
        let notes = report.notes.iter().map(advice::for_note).chain(idle);
        let mut lines: Vec<String> = notes.map(|note| format!("note: {name}: {note}")).collect();
        let Report { shape, device, curve, .. } = &report;
        let format = idle_flags::stored_as(&report);
        lines.push(format!("{name} -> {}: {shape}, {format}, on {device}; {curve}", output.display()));
        lines.extend(report.difference.map(|found| format!("verified against the reference: {found}")));
        Ok(lines)
    }

    /// A slip of the finger in a resize could fill the memory.
    pub fn check_size(&self, image: &Image, container: Container) -> Result<(), Error> {
        let Recipe { edit, format, mips, .. } = &self.recipe;
        let limit = self.common.reading.max_size();
        let has_only_floats = container.closest(Format::R8G8B8A8_UNORM, &Default::default()).kind().is_float();
        let in_floats = mips.is_some() || has_only_floats;
        let bytes = |(index, op): (usize, &Op)| {
            let Op::Resize { width, height, .. } = *op else { return 0 };
            let texel = if in_floats || index + 1 < edit.ops.len() {
                16
            } else {
                format.unwrap_or(image.format()).bytes() as u64
            };
            (u64::from(width) * u64::from(height) * texel).saturating_mul(image.shape().layers.into())
        };
        let needed = edit.ops.iter().enumerate().map(bytes).max().unwrap_or(0);
        if needed > limit { Err(Error::TooLarge { needed, limit }) } else { Ok(()) }
    }

    /// Whether any flag asks for more than another type of file.
    fn asks_for_change(&self) -> bool {
        let Recipe { edit, format, mips, surface, assign_transfer, convert_transfer, dx9, zstd, quality, .. } =
            &self.recipe;
        let asked = [
            format.is_some(),
            mips.is_some(),
            surface.is_some(),
            assign_transfer.or(*convert_transfer).is_some(),
            quality.is_some(),
            self.recipe.encoding.is_some(),
            self.recipe.assign_primaries.or(self.recipe.convert_primaries).is_some(),
        ];
        asked.contains(&true) || *dx9 || *zstd || !edit.ops.is_empty() || self.matches.contains_id("assume")
    }
}
