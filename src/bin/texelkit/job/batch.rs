//! Several files in one run: finding them, naming their outputs, and going on past a bad one.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, anyhow, bail};
use texelkit::io::Container;

use crate::{advice::Usage, args::is_stream, terminal};

/// An image, and its name in the output folder.
struct Found {
    path: PathBuf,
    name: PathBuf,
    /// Whether a search found it, rather than the user naming it.
    by_search: bool,
}

/// One file to one file.
pub struct FileTask<'a> {
    pub input: &'a Path,
    pub output: PathBuf,
    /// `None` for the input's.
    pub container: Option<Container>,
    pub makes_folders: bool,
    /// Whether a search found it in the output folder, already of the type that was asked for.
    pub is_there_already: bool,
}

impl<'a> FileTask<'a> {
    pub fn new(input: &'a Path, output: &Path, container: Option<Container>) -> Self {
        Self { input, output: output.to_owned(), container, makes_folders: false, is_there_already: false }
    }
}

pub struct Batch<'a> {
    pub inputs: &'a [PathBuf],
    /// `None` to replace each input.
    pub folder: Option<&'a Path>,
    /// `None` to keep each input's type.
    pub container: Option<Container>,
    /// Whether the inputs are bare texels, whatever they look like.
    pub raw: bool,
    pub quiet: bool,
    /// What is done to a file, for the count at the end.
    pub verb: &'static str,
}

/// The type to write where the input's is to stay. KTX 1 is only read.
pub fn writable(container: Container) -> Container {
    if container == Container::Ktx { Container::Ktx2 } else { container }
}

pub fn names_folder(output: &Path) -> bool {
    !is_stream(output) && (output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator))
}

/// The one input, if the paths name one file to one file.
pub fn single<'a>(inputs: &'a [PathBuf], output: Option<&Path>) -> Result<Option<&'a Path>> {
    let names_folder = output.is_some_and(names_folder);
    let usage = match (inputs, output) {
        ([input], None) if is_stream(input) => "standard input cannot be edited in place; give -o".into(),
        ([input], _) if !input.is_dir() && !names_folder => return Ok(Some(input)),
        _ if inputs.iter().map(PathBuf::as_path).chain(output).any(is_stream) => {
            "`-` stands for one file, and does not go with several inputs or a folder".into()
        }
        (_, Some(output)) if !names_folder && Container::from_path(output).is_ok() => format!(
            "with several inputs ({inputs:?}) or a folder, -o is a folder, and {} looks like a file",
            output.display()
        ),
        _ => return Ok(None),
    };
    Err(Usage(usage).into())
}

impl Batch<'_> {
    pub fn run(&self, work: impl Fn(&FileTask<'_>) -> Result<Vec<String>>) -> Result<ExitCode> {
        let mut found: Vec<Found> = Vec::new();
        let mut failed: usize = 0;
        for entry in self.inputs.iter().flat_map(|input| self.search(input)) {
            failed += usize::from(entry.map(|entry| found.push(entry)).inspect_err(terminal::error).is_err());
        }
        if found.is_empty() && failed == 0 {
            bail!("found no file with an image's extension");
        }
        let tasks = self.plan(&found)?;
        let progress = terminal::progress(tasks.len() as u64, self.quiet);
        let mut done = 0;
        for task in &tasks {
            progress.set_message(terminal::plain(&task.input.to_string_lossy()));
            let result = work(task);
            progress.suspend(|| result.as_ref().map_or_else(terminal::error, |report| terminal::say_all(report)));
            *(if result.is_ok() { &mut done } else { &mut failed }) += 1;
            progress.inc(1);
        }
        progress.finish_and_clear();
        if !self.quiet || failed > 0 {
            terminal::say(&format!("{done} {}, {failed} failed", self.verb));
        }
        Ok(terminal::status(failed == 0))
    }

    /// Each image at or below `root`.
    fn search(&self, root: &Path) -> Vec<Result<Found>> {
        if !root.is_dir() {
            return vec![Ok(Found {
                path: root.to_owned(),
                name: root.file_name().unwrap_or_default().into(),
                by_search: false,
            })];
        }
        // An output folder inside the input holds an earlier run's results.
        let output = self.folder.map(canonical);
        let is_output = |entry: &walkdir::DirEntry| {
            entry.depth() > 0 && entry.file_type().is_dir() && Some(canonical(entry.path())) == output
        };
        let is_image = |path: &Path| {
            let is_ktx = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ktx"));
            path.is_file() && (is_ktx || Container::from_path(path).is_ok_and(|container| container != Container::Raw))
        };
        let walk = walkdir::WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        let found = |entry: walkdir::Result<walkdir::DirEntry>| match entry {
            Ok(entry) => {
                let name = entry.path().strip_prefix(root).ok().filter(|_| is_image(entry.path()))?.to_owned();
                Some(Ok(Found { path: entry.into_path(), name, by_search: true }))
            }
            Err(error) => {
                match error.path().filter(|path| error.loop_ancestor().is_some() || path.is_symlink() && !path.exists())
                {
                    Some(link) if !self.quiet => {
                        terminal::say(&format!(
                            "note: {}: the link leads nowhere, or in a circle, and is not followed",
                            link.display()
                        ));
                        None
                    }
                    Some(_) => None,
                    None => Some(Err(anyhow!("{error}"))),
                }
            }
        };
        walk.filter_entry(|entry| !is_output(entry)).filter_map(found).collect()
    }

    fn task<'a>(&self, found: &'a Found) -> FileTask<'a> {
        let Some(folder) = self.folder else { return FileTask::new(&found.path, &found.path, None) };
        // A file that cannot be opened fails in its turn. A pipe can be read only once, so it goes by its name.
        let own = match self.raw {
            true => Some(Container::Raw),
            false if found.path.is_file() => Container::of_file(&found.path).ok(),
            false => None,
        };
        let container = self.container.or(own.map(writable));
        let mut output = folder.join(&found.name);
        if let Some(container) = container.filter(|&container| Container::from_path(&output).ok() != Some(container)) {
            output.set_extension(container.extension());
        }
        let is_there_already =
            found.by_search && self.container.is_some() && canonical(&output) == canonical(&found.path);
        FileTask { makes_folders: true, is_there_already, ..FileTask::new(&found.path, &output, container) }
    }

    /// Fails, with every collision named, if two inputs have one output or an output is another input.
    fn plan<'a>(&self, found: &'a [Found]) -> Result<Vec<FileTask<'a>>> {
        let mut tasks: Vec<(FileTask<'a>, [PathBuf; 2], bool)> = Vec::new();
        let mut seen: HashSet<[PathBuf; 2]> = HashSet::new();
        for (entry, task) in found.iter().map(|entry| (entry, self.task(entry))) {
            let paths = [canonical(task.input), canonical(&task.output)];
            // Links may lead to one file twice.
            if seen.insert(paths.clone()) {
                tasks.push((task, paths, entry.by_search));
            }
        }
        // What a search finds at another input's output is an earlier run's result, if it would only be made anew.
        let made: HashSet<&PathBuf> = seen.iter().filter(|[from, to]| from != to).map(|[_, to]| to).collect();
        tasks.retain(|(_, [from, to], by_search)| !(*by_search && from == to && made.contains(from)));

        let inputs: HashSet<&PathBuf> = tasks.iter().map(|(_, [from, _], _)| from).collect();
        let mut writers: HashMap<&PathBuf, &Path> = HashMap::new();
        let mut collisions: usize = 0;
        for (task, [from, to], _) in &tasks {
            let output = task.output.display();
            let collision = match writers.insert(to, task.input) {
                _ if from != to && inputs.contains(to) => format!("its output, {output}, is another of the inputs"),
                Some(other) => format!("another input, {}, would be written to {output} too", other.display()),
                None => continue,
            };
            terminal::error(&anyhow!(collision).context(task.input.display().to_string()));
            collisions += 1;
        }
        if collisions > 0 {
            bail!("nothing is written, since names collide");
        }
        Ok(tasks.into_iter().map(|(task, ..)| task).collect())
    }
}

/// One spelling for each file, also for one that does not exist yet.
fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
        Some((parent, name)) => {
            canonical(if parent.as_os_str().is_empty() { Path::new(".") } else { parent }).join(name)
        }
        None => path.to_owned(),
    })
}

pub fn make_folders(output: &Path) -> Result<()> {
    output.parent().map_or(Ok(()), std::fs::create_dir_all).with_context(|| output.display().to_string())
}
