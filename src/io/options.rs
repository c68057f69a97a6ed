//! How to read and write.

use super::{
    codec::{Effort, Encoding},
    file_type::Container,
};
use crate::{
    Format, Image, Meaning, Shape, Transfer,
    video::{Coding, Matrix, Range, Siting},
};

/// How to take the 10:10:10:2 masks of a legacy DDS header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Masks {
    /// With red and blue exchanged, as D3DX wrote them.
    D3dx,
    /// As they stand, as GIMP and NVIDIA's tools write them.
    Literal,
}

/// What is known of a file's video, which the file does not say.
///
/// The range is limited unless it is given. DDS has BT.601 and nearest siting, as in DirectXTex. Raw frames are sited left, and
/// have BT.601 up to 1024×576 and BT.709 beyond. PQ, HLG and Rec. 2020's primaries are written with BT.2020.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct VideoOptions {
    /// The weights in luma.
    pub matrix: Option<Matrix>,
    /// The codes that are used.
    pub range: Option<Range>,
    /// Where chroma lies.
    pub siting: Option<Siting>,
}

impl VideoOptions {
    pub(super) fn coding(&self, container: Container, shape: &Shape, is_wide_gamut: bool) -> Coding {
        let is_dds = container == Container::Dds;
        let matrix = match is_dds || shape.width <= 1024 && shape.height <= 576 {
            _ if is_wide_gamut => Matrix::Bt2020,
            true => Matrix::Bt601,
            false => Matrix::Bt709,
        };
        let siting = if is_dds { Siting::Nearest } else { Siting::Left };
        Coding::new(self.matrix.unwrap_or(matrix), self.range.unwrap_or_default(), self.siting.unwrap_or(siting))
    }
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
    /// The same for bare blocks, depth or video. Of several frames the first is read.
    pub encoded: Option<(Encoding, Shape)>,
    /// For video, in DDS too.
    pub video: VideoOptions,
    /// With `raw` or with `encoded` video, the bytes from one row's start to the next. The last row may lack its padding.
    pub row_pitch: Option<u64>,
    /// EXR: the one of its [`parts`](super::Decoded::parts) to read, by its name or that name's last word. Depth with a
    /// stencil has `depth` and `stencil`.
    pub part: Option<String>,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            max_size: 6 << 30,
            masks: None,
            raw: None,
            encoded: None,
            video: VideoOptions::default(),
            row_pitch: None,
            part: None,
        }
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
    /// DDS, KTX2 and raw: store the image as blocks, depth or video. Blocks need the feature `compress`.
    pub encoding: Option<Encoding>,
    /// For blocks.
    pub effort: Effort,
    /// For video.
    pub video: VideoOptions,
}

impl WriteOptions {
    /// What these options say that the image means.
    pub(super) fn meaning(&self, image: &Image) -> Meaning {
        let transfer = if self.srgb { Transfer::Srgb } else { Transfer::Linear };
        Meaning { transfer, grey: self.grey, opaque: self.omit_alpha, ..Meaning::of(image) }
    }
}
