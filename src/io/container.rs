//! The file types, and what each can hold.

use std::{fmt, io::Read, path::Path};

use super::{WriteOptions, dds, foreign::best_holder, malformed};
use crate::{Dimension, Error, Field, Format, Kind, Result, Shape};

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
            _ => {
                return Err(malformed(
                    "this is not DDS, KTX, KTX2, PNG, EXR, HDR, TIFF, TGA or JPEG; raw texels need a format and a shape",
                ));
            }
        })
    }

    /// Whether such a file, in this format, is a picture: one whose integers are sRGB codes unless they are data.
    pub fn is_picture(self, format: Format) -> bool {
        matches!(self, Self::Png | Self::Jpeg | Self::Tga | Self::Tiff)
            && matches!(format.kind(), Kind::Unorm | Kind::Srgb)
    }

    /// Whether it has room for these mips and layers.
    pub fn holds_shape(self, shape: &Shape) -> bool {
        let all_mips = shape.dimension == Dimension::D2 && *shape == shape.with_all_mips();
        matches!(self, Self::Dds | Self::Ktx | Self::Ktx2 | Self::Raw)
            || shape.layers == 1 && (shape.mips == 1 || self == Self::Exr && all_mips)
    }

    /// The format itself if the container holds it, else the one that loses least.
    pub fn closest(self, format: Format, options: &WriteOptions) -> Format {
        if self.holds(format, options) {
            return format;
        }
        // A picture's integers are the same codes whatever they are called.
        let as_codes = matches!(self, Self::Png | Self::Jpeg | Self::Tga | Self::Tiff) && format.kind() == Kind::Uint;
        let fields = format
            .fields()
            .map(|field| field.map(|field| Field { kind: if as_codes { Kind::Unorm } else { field.kind }, ..field }));
        best_holder(fields, |candidate| self.holds(candidate, options))
    }

    fn holds(self, format: Format, options: &WriteOptions) -> bool {
        use Format::*;
        let eight = matches!(format, R8_UNORM | R8G8B8A8_UNORM | R8G8B8A8_UNORM_SRGB);
        let sixteen = matches!(format, R16_UNORM | R16G16B16A16_UNORM);
        match self {
            Self::Dds => !options.dx9 || dds::has_legacy_header(format),
            Self::Ktx2 => format.vulkan().is_some(),
            Self::Raw | Self::Ktx => true,
            Self::Jpeg | Self::Tga => eight,
            Self::Png => eight || sixteen,
            Self::Tiff => eight || sixteen || matches!(format, R32_FLOAT | R32G32B32_FLOAT | R32G32B32A32_FLOAT),
            Self::Exr => format.fields()[0]
                .is_some_and(|red| matches!((red.kind, red.bits), (Kind::Float, 16 | 32) | (Kind::Uint, 32))),
            Self::Hdr => format == R32G32B32_FLOAT,
        }
    }

    pub(super) fn title(self, options: &WriteOptions) -> String {
        if self == Self::Dds && options.dx9 { "DDS without a DX10 header".into() } else { self.to_string() }
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}
