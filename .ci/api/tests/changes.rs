//! Records `sample.rs`, and compiles the recording against changed copies of it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const SAMPLE: &str = include_str!("sample.rs");

/// What it is, the text in the sample, and what replaces it.
type Change = (&'static str, &'static str, &'static str);

const BREAKS: &[Change] = &[
    ("a lost function", "pub fn free", "fn free"),
    ("a lost export", "pub use inner::Open", "use inner::Open"),
    ("a lost constant", "pub const LIMIT", "const LIMIT"),
    ("a lost field", "pub name", "name"),
    ("a lost variant", "First,", ""),
    ("another parameter", "count: usize", "count: u32"),
    ("another result", "-> &[u8]", "-> &[u16]"),
    ("a boxed field", "pub open: Open", "pub open: Box<Open>"),
    ("another type in a variant", "code: i8", "code: i16"),
    ("another alias", "<T, Closed>", "<T, Open>"),
    ("another associated type", "Err = u16", "Err = u32"),
    ("a longer borrow", "find(&self, needle: &str) -> &[u8]", "find<'a>(&'a self, needle: &'a str) -> &'a [u8]"),
    ("a mutable receiver", "find(&self", "find(&mut self"),
    ("no receiver", "bytes(&self)", "bytes(this: &Self)"),
    ("a tighter bound", "T: Copy", "T: Copy + Send"),
    ("a lost type parameter", "<T: Copy>(&mut self, value: T", "(&mut self, value: impl Copy"),
    ("a vaguer result", "impl ExactSizeIterator", "impl Iterator"),
    ("no longer const", "const fn new", "fn new"),
    ("a lost trait", "Clone, Debug", "Debug"),
    ("a lost conversion", "From<&Open>", "From<&'static Open>"),
    ("a lost auto trait", "Opaque(Vec<u8>)", "Opaque(Vec<std::cell::Cell<u8>>)"),
    ("a variant in an exhaustive enum", "One,", "One, Three,"),
    ("a field in a constructible struct", "pub size: u32,", "pub size: u32, pub more: u8,"),
    ("a private field in one", "pub size: u32,", "pub size: u32, more: u8,"),
    ("a non-exhaustive enum", "pub enum Closed", "#[non_exhaustive] pub enum Closed"),
    ("a non-exhaustive struct", "pub struct Open", "#[non_exhaustive] pub struct Open"),
    ("a non-exhaustive variant", "Two(u8)", "#[non_exhaustive] Two(u8)"),
    ("a required method", "times: u64);", "times: u64); fn stop(&self);"),
    ("a lost default", "short: bool) {}", "short: bool);"),
    ("a looser method of a trait", "short: bool)", "short: impl Into<bool>) where Self: Sized"),
    ("a new supertrait", "Device: Send", "Device: Send + Sync"),
    ("a lost supertrait", "Device: Send", "Device"),
    ("no trait objects", "times: u64);", "times: u64); fn each<T>(&self) {}"),
];

const COMPATIBLE: &[Change] = &[
    ("a move between private modules", "inner", "elsewhere"),
    ("a renamed parameter", "needle", "wanted"),
    ("a hidden item", "pub ", "#[doc(hidden)] pub "),
    ("a second path", "pub use inner::Open;", "pub use inner::Open; pub mod a { pub use crate::Open; }"),
    ("Self spelt out", "new() -> Self", "new() -> Opaque"),
    ("a looser bound", "T: Copy", "T: Clone"),
    ("a new trait", "Clone, Debug", "Clone, Debug, Default"),
    ("a provided method", "times: u64);", "times: u64); fn stop(&self) {}"),
    ("a field in a non-exhaustive struct", "pub open: Open,", "pub open: Open, pub more: u8,"),
    ("a variant in a non-exhaustive enum", "First,", "First, Third,"),
];

/// A new folder that has `uses.rs`.
fn record(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("sample.rs"), SAMPLE).unwrap();
    let mut rustdoc = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/rustdoc-json"));
    assert!(
        rustdoc.args(["--edition=2024", "--out-dir=.", "sample.rs"]).current_dir(&folder).status().unwrap().success()
    );
    let recorded = Command::new(env!("CARGO_BIN_EXE_api-recorder")).arg(folder.join("sample.json")).output().unwrap();
    assert!(recorded.status.success(), "{}", String::from_utf8_lossy(&recorded.stderr));
    fs::write(folder.join("uses.rs"), recorded.stdout).unwrap();
    folder
}

fn compile(folder: &Path, arguments: &[&str]) -> Result<(), String> {
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "-Awarnings"]).args(arguments);
    let output = rustc.current_dir(folder).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

fn compile_uses(folder: &Path, &(what, old, new): &Change) -> Result<(), String> {
    assert!(SAMPLE.contains(old), "{what} changes nothing");
    fs::write(folder.join("sample.rs"), SAMPLE.replace(old, new)).unwrap();
    compile(folder, &["sample.rs"]).unwrap_or_else(|errors| panic!("{what} spoils the sample itself:\n{errors}"));
    compile(folder, &["uses.rs", "--extern=sample=libsample.rmeta"])
}

#[test]
fn each_break_is_an_error() {
    let folder = record("breaks");
    for change in BREAKS {
        assert!(compile_uses(&folder, change).is_err(), "{} passed", change.0);
    }
}

#[test]
fn compatible_changes_pass() {
    let folder = record("compatible");
    for change in COMPATIBLE {
        compile_uses(&folder, change).unwrap_or_else(|errors| panic!("{} failed:\n{errors}", change.0));
    }
}
