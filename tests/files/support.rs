//! Encoding and decoding in memory, and a folder to run the command in.

#![allow(dead_code, reason = "two test programs share it")]

use std::{
    io::Cursor,
    path::{Path, PathBuf},
    process::Command,
};

use texelkit::{
    Image, Shape,
    io::{self, Container, Decoded, WriteOptions},
};

pub fn encode(image: &Image, container: Container, configure: impl FnOnce(&mut WriteOptions)) -> Vec<u8> {
    let (mut file, mut options) = (Cursor::new(Vec::new()), WriteOptions::default());
    configure(&mut options);
    io::encode(&mut file, container, image, &options).unwrap();
    file.into_inner()
}

pub fn decode(bytes: &[u8]) -> texelkit::Result<Decoded> {
    io::decode(&mut Cursor::new(bytes), &Default::default())
}

pub fn set_word(file: &mut [u8], offset: usize, word: u32) {
    file[offset..offset + 4].copy_from_slice(&word.to_le_bytes());
}

#[track_caller]
pub fn assert_noted(decoded: &Decoded, part: &str) {
    assert!(decoded.notes.iter().any(|note| note.contains(part)), "{:?} does not say {part:?}", decoded.notes);
}

pub fn all_shapes() -> [Shape; 7] {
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
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: impl AsRef<Path>, image: &Image) {
        std::fs::write(self.path(&name), encode(image, Container::from_path(&name).unwrap(), |_| ())).unwrap();
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn get(&self, name: impl AsRef<Path>) -> Image {
        io::read(self.path(name), &Default::default()).unwrap().image
    }

    pub fn names(&self) -> Vec<String> {
        self.names_in(".")
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = self
            .path(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// Runs a line of Bash in which `texelkit` is the command.
    pub fn shell(&self, line: &str) -> Ran {
        let path = format!("{}:{}", crate::texelkit().parent().unwrap().display(), std::env::var("PATH").unwrap());
        self.finish(Command::new("bash").args(["-c", line]).env("PATH", path))
    }

    /// Runs the command without a shell. Arguments may be quoted, and `>NAME` sends standard output to a file.
    pub fn run(&self, arguments: &str) -> Ran {
        let mut command = Command::new(crate::texelkit());
        for word in shlex::split(arguments).unwrap() {
            match word.strip_prefix('>') {
                Some(name) => command.stdout(std::fs::File::create(self.path(name)).unwrap()),
                None => command.arg(word),
            };
        }
        self.finish(&mut command)
    }

    fn finish(&self, command: &mut Command) -> Ran {
        let output = command.current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        // Tests spell paths with slashes.
        let err = text(output.stderr).replace(std::path::MAIN_SEPARATOR, "/");
        Ran { code: output.status.code(), out: text(output.stdout), err }
    }

    /// Runs the command, which must exit with `code` and say `part` on stderr.
    #[track_caller]
    pub fn expect(&self, arguments: &str, code: i32, part: &str) -> Ran {
        let ran = self.run(arguments);
        assert!(ran.code == Some(code) && ran.err.contains(part), "{arguments}: expected {code} and {part:?}: {ran:?}");
        ran
    }

    /// Runs the command, which must succeed and not say `part`.
    #[track_caller]
    pub fn expect_unsaid(&self, arguments: &str, part: &str) {
        let ran = self.expect(arguments, 0, "");
        assert!(!ran.err.contains(part), "{arguments}: {ran:?}");
    }
}

/// An error must be one line of text, and not the net under the codecs.
#[track_caller]
pub fn survives(file: &[u8]) -> bool {
    let message = decode(file).err().map(|error| error.to_string());
    assert!(
        !message.as_ref().is_some_and(|text| text.contains(char::is_control) || text.contains("did not foresee")),
        "{message:?}"
    );
    message.is_none()
}
