//! Files, and the command.

mod assembling;
mod bad_input;
mod batches;
mod blocks;
mod building;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod dds;
mod depth;
mod editing;
mod filtering;
mod hdr;
mod in_place;
mod keeping;
mod ktx2;
mod notes;
mod others;
mod pictures;
mod reading;
mod recipe;
mod video;
mod writing;

use std::{
    io::Cursor,
    path::{Path, PathBuf},
    process::Command,
};

use texelkit::{
    Image, Shape,
    io::{self, Container, Decoded, WriteOptions},
};

fn encode(image: &Image, container: Container, configure: impl FnOnce(&mut WriteOptions)) -> Vec<u8> {
    let (mut file, mut options) = (Cursor::new(Vec::new()), WriteOptions::default());
    configure(&mut options);
    io::encode(&mut file, container, image, &options).unwrap();
    file.into_inner()
}

fn decode(bytes: &[u8]) -> texelkit::Result<Decoded> {
    io::decode(&mut Cursor::new(bytes), &Default::default())
}

fn set_word(file: &mut [u8], offset: usize, word: u32) {
    file[offset..offset + 4].copy_from_slice(&word.to_le_bytes());
}

#[track_caller]
fn assert_noted(decoded: &Decoded, part: &str) {
    assert!(decoded.notes.iter().any(|note| note.contains(part)), "{:?} does not say {part:?}", decoded.notes);
}

fn all_shapes() -> [Shape; 7] {
    let flat = Shape::d2(5, 3);
    [
        flat,
        flat.with_layers(3).with_mips(2),
        Shape::d1(7).with_all_mips(),
        Shape::d1(3).with_layers(2),
        Shape::cube(4).with_all_mips(),
        Shape::cube(3).with_layers(12),
        Shape::d3(5, 3, 4).with_all_mips(),
    ]
}

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: impl AsRef<Path>, image: &Image) {
        std::fs::write(self.path(&name), encode(image, Container::from_path(&name).unwrap(), |_| ())).unwrap();
    }

    fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Runs a script that has Pillow's `Image`. `PYTHON` may name the interpreter.
    #[track_caller]
    fn python(&self, script: &str) {
        let interpreter = std::env::var_os("PYTHON").unwrap_or("/usr/bin/python3".into());
        let script = format!("from PIL import Image\n{script}");
        let output = Command::new(interpreter).args(["-c", &script]).current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    fn get(&self, name: impl AsRef<Path>) -> Image {
        io::read(self.path(name), &Default::default()).unwrap().image
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// Runs a shell line in which `texelkit` is the command.
    fn shell(&self, line: &str) -> Ran {
        let binaries = Path::new(env!("CARGO_BIN_EXE_texelkit")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let output =
            Command::new("bash").args(["-c", line]).env("PATH", path).current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs the command, which must exit with `code` and say `part` on stderr.
    #[track_caller]
    fn expect(&self, arguments: &str, code: i32, part: &str) -> Ran {
        let ran = self.shell(&format!("texelkit {arguments}"));
        assert!(ran.code == Some(code) && ran.err.contains(part), "{arguments}: expected {code} and {part:?}: {ran:?}");
        ran
    }

    /// Runs the command, which must succeed and not say `part`.
    #[track_caller]
    fn expect_unsaid(&self, arguments: &str, part: &str) {
        let ran = self.expect(arguments, 0, "");
        assert!(!ran.err.contains(part), "{arguments}: {ran:?}");
    }
}
