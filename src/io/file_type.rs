//! The types of file, and how to tell them by name and by content.

use std::{fmt, io::Read, path::Path};

use super::text::malformed;
use crate::{Error, Result};

/// A type of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// DirectDraw Surface.
    Dds,
    /// Khronos Texture 2.
    Ktx2,
    /// Texels with no header.
    Raw,
    /// PNG, 8 or 16 bits.
    Png,
    /// JPEG.
    Jpeg,
    /// Truevision TGA.
    Tga,
    /// TIFF, 8 or 16 bits or float.
    Tiff,
    /// OpenEXR.
    Exr,
    /// Radiance RGBE.
    Hdr,
    /// Khronos Texture 1, which is only read.
    Ktx,
}

/// The bytes that tell a type of file.
pub(super) const HEAD: u64 = 18;

const UNKNOWN: &str =
    "this is not DDS, KTX, KTX2, PNG, EXR, HDR, TIFF, TGA or JPEG; raw texels need a format and a shape";

const EXTENSIONS: [(&str, Container); 13] = [
    ("dds", Container::Dds),
    ("ktx2", Container::Ktx2),
    ("png", Container::Png),
    ("exr", Container::Exr),
    ("hdr", Container::Hdr),
    ("tif", Container::Tiff),
    ("tiff", Container::Tiff),
    ("tga", Container::Tga),
    ("jpg", Container::Jpeg),
    ("jpeg", Container::Jpeg),
    ("raw", Container::Raw),
    ("bin", Container::Raw),
    ("yuv", Container::Raw),
];

impl Container {
    /// The type that an extension stands for, in any letter case.
    pub fn from_extension(extension: &str) -> Result<Self> {
        let found = EXTENSIONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(extension));
        found.map(|(_, container)| *container).ok_or_else(|| {
            Error::Unsupported(format!(
                "the extension {extension:?} is none of: {}",
                EXTENSIONS.map(|(known, _)| known).join(", ")
            ))
        })
    }

    /// The type that a path's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path: &Path = path.as_ref();
        Self::from_extension(&path.extension().unwrap_or_default().to_string_lossy())
            .map_err(|error| error.in_file(path))
    }

    /// The usual extension.
    pub fn extension(self) -> &'static str {
        EXTENSIONS.iter().find(|(_, container)| *container == self).map_or("ktx", |(extension, _)| extension)
    }

    /// The type of a file, by its first bytes.
    pub fn of_file(path: impl AsRef<Path>) -> Result<Self> {
        let mut head: Vec<u8> = Vec::new();
        let read = std::fs::File::open(&path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
        read.map_err(Error::from).and_then(|_| Self::detect(&head)).map_err(|error| error.in_file(path.as_ref()))
    }

    pub(super) fn detect(head: &[u8]) -> Result<Self> {
        Ok(match head {
            [] => return Err(malformed("the file is empty")),
            [b'D', b'D', b'S', b' ', ..] => Self::Dds,
            [0xab, b'K', b'T', b'X', b' ', b'2', ..] => Self::Ktx2,
            [0xab, b'K', b'T', b'X', ..] => Self::Ktx,
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            [0x76, 0x2f, 0x31, 0x01, ..] => Self::Exr,
            [b'#', b'?', ..] => Self::Hdr,
            // TGA has no signature: go by its colour-map type, image type and depth.
            [_, 0 | 1, 1..=3 | 9..=11, .., 8 | 15 | 16 | 24 | 32, _] if head.len() as u64 == HEAD => Self::Tga,
            _ => return Err(malformed(UNKNOWN)),
        })
    }
}

impl Error {
    /// Whether a file's first bytes are those of no container. Programs match that as `Malformed`, so it can have no variant.
    #[doc(hidden)]
    pub fn is_unknown_container(&self) -> bool {
        matches!(self, Self::Malformed(message) if message == UNKNOWN)
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_unknown_signature_is_an_unknown_container() {
        assert!(Container::detect(b"plain text").unwrap_err().is_unknown_container());
        assert!(!Container::detect(b"").unwrap_err().is_unknown_container());
    }
}
