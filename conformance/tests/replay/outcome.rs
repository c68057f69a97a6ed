//! Runs a row of a table, and says in JSON what came of it.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    path::{Path, PathBuf},
    process::Stdio,
};

use serde_json::{Map, Value, json};
use tempfile::TempDir;
use texelkit::{Shape, io};
use walkdir::WalkDir;

const TAKE_A_DEVICE: [&str; 6] = ["edit", "convert", "assemble", "split", "stats", "verify"];

/// These are judged by what they decode to, since their bytes have a compressor's choices or our version in them.
const DECODED: [&str; 7] = ["png", "jpg", "jpeg", "ktx2", "tif", "tiff", "exr"];

/// Swaps red and green, and darkens blue.
const CUBE: &str = "LUT_3D_SIZE 2\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n0 0 0.5\n0 1 0.5\n1 0 0.5\n1 1 0.5\n";

/// Where the commands run.
pub struct Folder {
    root: TempDir,
    /// The hash of each file after the last command.
    known: BTreeMap<PathBuf, u64>,
}

impl Folder {
    pub fn with_examples() -> Self {
        let mut folder = Self { root: TempDir::new().unwrap(), known: BTreeMap::new() };
        let examples = Path::new(conformance::ROOT).join("examples");
        for entry in ["images", "effects"].iter().flat_map(|kind| fs::read_dir(examples.join(kind)).unwrap()) {
            let entry = entry.unwrap();
            fs::copy(entry.path(), folder.root.path().join(entry.file_name())).unwrap();
        }
        fs::write(folder.root.path().join("swap.cube"), CUBE).unwrap();
        folder.take_written();
        folder
    }

    pub fn run(&mut self, row: &str) -> Value {
        let is_exact = !row.starts_with('~');
        let root = self.root.path().to_owned();
        let mut command = crate::texelkit();
        command.current_dir(&root).stdin(Stdio::null());
        let mut words = row.trim_start_matches('~').split_whitespace();
        let verb = words.next().unwrap();
        command.arg(verb);
        if TAKE_A_DEVICE.contains(&verb) && !row.contains("--device") {
            command.args(["--device", "cpu"]);
        }
        while let Some(word) = words.next() {
            match word {
                "<" => command.stdin(File::open(root.join(words.next().unwrap())).unwrap()),
                ">" => command.stdout(File::create(root.join(words.next().unwrap())).unwrap()),
                _ => command.arg(word),
            };
        }
        let output = command.output().unwrap();

        let mut outcome = json!({ "exit": output.status.code() });
        let written = self.take_written();
        outcome["wrote"] = written.iter().map(|path| describe(&root, path, is_exact)).collect();
        if row.contains("--json") {
            let printed = serde_json::from_slice(&output.stdout).unwrap_or(Value::Null);
            outcome["json"] = if is_exact { without_prose(printed) } else { outline(printed) };
        }
        for path in written.iter().filter(|path| name(&root, path).starts_with("out")) {
            fs::remove_file(path).unwrap();
            self.known.remove(path);
        }
        outcome
    }

    /// The files that are new or have changed, in order.
    fn take_written(&mut self) -> Vec<PathBuf> {
        assert_eq!(self.known.keys().find(|path| !path.exists()), None, "the command removed a file");
        let entries = WalkDir::new(self.root.path()).sort_by_file_name().into_iter().map(Result::unwrap);
        let mut files: Vec<PathBuf> =
            entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect();
        files.retain(|path| {
            let now = hash(&fs::read(path).unwrap());
            self.known.insert(path.clone(), now) != Some(now)
        });
        files
    }
}

fn name(root: &Path, path: &Path) -> String {
    path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/")
}

fn describe(root: &Path, path: &Path, is_exact: bool) -> String {
    let name = name(root, path);
    if is_exact && !DECODED.iter().any(|extension| name.ends_with(extension)) {
        let bytes = fs::read(path).unwrap();
        return format!("{name}: {} bytes {:016x}", bytes.len(), hash(&bytes));
    }
    let io::Decoded { image, meaning, stored_as, .. } = match io::read(path, &Default::default()) {
        Ok(decoded) => decoded,
        Err(error) => return format!("{name} cannot be read: {error}"),
    };
    let Shape { dimension, width, height, layers, mips, .. } = image.shape();
    let texels = if is_exact { format!(" {:016x}", hash(image.data())) } else { String::new() };
    format!(
        "{name}: {stored_as}; {} {dimension:?} {width}x{height}x{layers}/{mips} {:?} {:?} {:?}{texels}",
        image.format(),
        meaning.transfer,
        meaning.primaries,
        meaning.alpha,
    )
}

/// FNV-1a. The standard library's hash may change with Rust's version.
fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// Notes are for people, and releases reword them and add to them.
fn without_prose(value: Value) -> Value {
    match value {
        Value::Array(elements) => elements.into_iter().map(without_prose).collect(),
        Value::Object(mut object) => {
            if let Some(Value::Array(notes)) = object.get_mut("notes") {
                notes.retain(|note| !note.is_string());
            }
            object.into()
        }
        other => other,
    }
}

/// The keys, with the kind of each value in its place.
fn outline(value: Value) -> Value {
    match value {
        Value::Null => Value::Null,
        Value::Bool(_) => "boolean".into(),
        Value::Number(_) => "number".into(),
        Value::String(_) => "string".into(),
        Value::Array(elements) => {
            let mut outlines: Vec<Value> = elements.into_iter().map(outline).collect();
            outlines.dedup();
            outlines.into()
        }
        Value::Object(object) => {
            object.into_iter().map(|(key, value)| (key, outline(value))).collect::<Map<_, _>>().into()
        }
    }
}
