//! How to read and write.

use crate::{Format, Image, Meaning, Shape, Transfer};

/// How to take the 10:10:10:2 masks of a legacy DDS header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Masks {
    /// With red and blue exchanged, as D3DX wrote them.
    D3dx,
    /// As they stand, as GIMP and NVIDIA's tools write them.
    Literal,
}

/// How to read a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most bytes that the decoded image may take. The default is 6 GiB.
    pub max_size: u64,
    /// Overrides the guess that is made from the writer's tag.
    pub masks: Option<Masks>,
    /// Reads the file as bare texels, laid out as in an [`Image`].
    pub raw: Option<(Format, Shape)>,
    /// With `raw`, the bytes from one row's start to the next. The last row may lack its padding.
    pub row_pitch: Option<u64>,
    /// EXR: the one of its [`parts`](super::Decoded::parts) to read, by its name or that name's last word.
    pub part: Option<String>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_size: 6 << 30, masks: None, raw: None, row_pitch: None, part: None }
    }
}

/// How to write a file. A container ignores the options of others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Whether [`write`](super::write()) may replace a file that exists.
    pub replace: bool,
    /// DDS: leave out the DX10 header.
    pub dx9: bool,
    /// KTX2: compress each level with Zstandard.
    pub zstd: bool,
    /// Whether the values are sRGB codes although the format is not an sRGB one. Only KTX2 can record that.
    pub srgb: bool,
    /// Pictures and EXR: leave alpha out, if every texel is opaque.
    pub omit_alpha: bool,
    /// Pictures: store one channel, if every texel is grey.
    pub grey: bool,
    /// JPEG: from 1 to 100, by default 95.
    pub quality: Option<u8>,
}

impl WriteOptions {
    /// What these options say that the image means.
    pub(super) fn meaning(&self, image: &Image) -> Meaning {
        let transfer = if self.srgb { Transfer::Srgb } else { Transfer::Linear };
        Meaning { transfer, grey: self.grey, opaque: self.omit_alpha, ..Meaning::of(image) }
    }
}
