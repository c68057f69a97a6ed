//! Video frames, whose luma and chroma become a picture's codes and back.
//!
//! The arithmetic is in integers, so every device gives the same bits. Like a picture, video holds encoded codes: no curve is
//! applied between the two.
//!
//! ```
//! use texelkit::{Device, Format, reference::Reference, video::{Frame, Video, VideoFormat}};
//! let (luma, chroma) = ([63; 4], [102, 240]);
//! let frame = Frame::new(Video::new(VideoFormat::NV12, 2, 2), &[(&luma, 2), (&chroma, 2)])?;
//! assert_eq!(Reference.decode_video(&frame, Format::R8G8B8A8_UNORM)?.data()[..4], [255, 1, 0, 255]);
//! # Ok::<(), texelkit::Error>(())
//! ```

mod arithmetic;
mod format;
mod frame;

use std::fmt;

pub(crate) use arithmetic::{Axis, Mixer, carrier, carrier_bits, rescale};
#[cfg(feature = "cpu")]
pub(crate) use format::Layout;
pub use format::VideoFormat;
pub(crate) use format::{Place, Plane};
pub use frame::Frame;

use crate::{Error, Result, Shape};

/// The weights of red, green and blue in luma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matrix {
    /// Standard definition, and JPEG.
    Bt601,
    /// High definition.
    #[default]
    Bt709,
    /// Ultra-high definition and HDR, with non-constant luminance.
    Bt2020,
}

/// The codes from black to white.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Range {
    /// At 8 bits, luma from 16 to 235 and chroma from 16 to 240.
    #[default]
    Limited,
    /// All of them.
    Full,
}

/// Where a chroma sample lies among the pixels that share it. It is interpolated from there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Siting {
    /// On the left column, and between the rows: MPEG-2, H.264 and most others.
    #[default]
    Left,
    /// Between both: JPEG and MPEG-1.
    Center,
    /// On the top left pixel: BT.2020.
    TopLeft,
    /// It is the mean of its pixels, and each takes it as it is.
    Nearest,
}

/// How a frame's codes stand for colours. The default is what most HD video has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Coding {
    /// The weights in luma.
    pub matrix: Matrix,
    /// The codes that are used.
    pub range: Range,
    /// Where chroma lies.
    pub siting: Siting,
}

impl Coding {
    /// These three.
    pub fn new(matrix: Matrix, range: Range, siting: Siting) -> Self {
        Self { matrix, range, siting }
    }
}

impl fmt::Display for Coding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let matrix = ["BT.601", "BT.709", "BT.2020"][self.matrix as usize];
        let range = ["limited", "full"][self.range as usize];
        let siting = ["left", "center", "top-left", "nearest"][self.siting as usize];
        write!(f, "the {matrix} matrix, {range} range and {siting} siting")
    }
}

/// All about a frame but its samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Video {
    /// How the samples are laid out.
    pub format: VideoFormat,
    /// In pixels. Where it is odd, the last chroma sample has one column to itself.
    pub width: u32,
    /// Likewise.
    pub height: u32,
    /// What the codes mean.
    pub coding: Coding,
}

impl Video {
    /// With the default coding.
    pub fn new(format: VideoFormat, width: u32, height: u32) -> Self {
        Self { format, width, height, coding: Coding::default() }
    }

    /// With another coding.
    #[must_use]
    pub fn with_coding(self, coding: Coding) -> Self {
        Self { coding, ..self }
    }

    /// The bytes of a frame without padding, or `u64::MAX` if there are more.
    pub fn bytes(&self) -> u64 {
        self.packed_bytes(None)
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape::d2(self.width, self.height)
    }

    /// A plane's elements across and down.
    pub(crate) fn extent(&self, plane: &Plane) -> [u32; 2] {
        [self.width.div_ceil(plane.pixels[0]), self.height.div_ceil(plane.pixels[1])]
    }

    pub(crate) fn row_bytes(&self, plane: &Plane) -> u64 {
        u64::from(self.extent(plane)[0]) * plane.bytes as u64
    }

    /// Each plane's pitch and rows, where they follow one another and the first has this pitch.
    pub(crate) fn pitches(&self, pitch: Option<u64>) -> impl Iterator<Item = (u64, u64)> {
        let planes = self.format.layout().planes;
        planes.iter().enumerate().map(move |(index, plane)| {
            let pitch = match pitch {
                None => self.row_bytes(plane),
                Some(pitch) if index == 0 => pitch,
                Some(pitch) => pitch.div_ceil(planes.len() as u64 - 1).max(self.row_bytes(plane)),
            };
            (pitch, self.extent(plane)[1].into())
        })
    }

    pub(crate) fn packed_bytes(&self, pitch: Option<u64>) -> u64 {
        self.pitches(pitch).map(|(pitch, rows)| pitch.saturating_mul(rows)).fold(0, u64::saturating_add)
    }

    /// For the frame that an image or a texture of this shape is to become.
    pub(crate) fn check_source(&self, source: &Shape) -> Result<()> {
        self.shape().check()?;
        if source.extent(0) == self.shape().extent(0) {
            return Ok(());
        }
        Err(Error::Shape(format!("cannot convert {source} into a frame of {}", self.shape())))
    }
}
