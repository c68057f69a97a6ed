//! What an image's numbers mean, beyond what its format says.

use std::fmt;

use crate::{Format, Image, Kind};

/// What an image's numbers mean. A file's reader gives it, a recipe works by it, and the writer gets the result's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meaning {
    /// The curve between the stored codes and light.
    pub transfer: Transfer,
    /// The colours of red, green and blue.
    pub primaries: Primaries,
    /// How alpha and colour relate.
    pub alpha: Alpha,
    /// Whether it is colour or data.
    pub content: Content,
    /// Whether red, green and blue are one stored channel.
    pub grey: bool,
    /// Whether alpha is not stored, and so 1 everywhere.
    pub opaque: bool,
}

/// A transfer curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transfer {
    /// None: the values are light, or data.
    Linear,
    /// The sRGB curve.
    Srgb,
    /// The curve of Rec. 709's cameras. It is carried between files, and taken as sRGB in a picture.
    Bt709,
    /// The perceptual quantiser of HDR10.
    Pq,
    /// Hybrid log-gamma.
    Hlg,
    /// Any other.
    Other,
}

/// A set of primaries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Primaries {
    /// Those of Rec. 709 and sRGB, which a file has unless it says otherwise.
    Bt709,
    /// Display P3.
    DisplayP3,
    /// Rec. 2020.
    Bt2020,
    /// AP1, as in ACEScg.
    AcesCg,
    /// AP0, as in ACES 2065-1.
    Aces,
    /// Any others.
    Other,
}

impl Transfer {
    /// The cd/m² that 1 stands for in PQ and HLG, unless something says otherwise: BT.2408's reference white.
    pub const WHITE: f64 = 203.0;
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["linear", "sRGB", "Rec. 709", "PQ", "HLG", "another"][*self as usize])
    }
}

impl fmt::Display for Primaries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["Rec. 709", "Display P3", "Rec. 2020", "ACEScg", "ACES", "others"][*self as usize])
    }
}

/// How alpha and colour relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// The colour is independent of alpha.
    Straight,
    /// The colour has been multiplied by alpha.
    Premultiplied,
    /// Alpha is a fourth channel of data, and says nothing about the colour.
    Data,
}

/// Whether numbers are colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// Light, or codes for it.
    Color,
    /// Values to keep as they are: masks, normals, heights.
    Data,
    /// The codes of a picture file, which are colour unless they go into a format for data.
    Picture,
}

impl Content {
    /// What a format holds unless a file says more.
    pub(crate) fn of(format: Format) -> Self {
        let is_color = format.kind().is_float() || matches!(format.kind(), Kind::Srgb | Kind::XrBias);
        if is_color { Self::Color } else { Self::Data }
    }
}

impl Meaning {
    /// What an image's format and its premultiplied mark say by themselves.
    pub fn of(image: &Image) -> Self {
        Self {
            transfer: if image.format().kind() == Kind::Srgb { Transfer::Srgb } else { Transfer::Linear },
            primaries: Primaries::Bt709,
            alpha: if image.premultiplied() { Alpha::Premultiplied } else { Alpha::Straight },
            content: Content::of(image.format()),
            grey: false,
            opaque: false,
        }
    }

    /// Whether the codes are decoded as sRGB: they are that, or a picture's under a display curve that is near it.
    pub fn is_taken_as_srgb(&self) -> bool {
        let is_near = self.content == Content::Picture && matches!(self.transfer, Transfer::Bt709 | Transfer::Other);
        self.transfer == Transfer::Srgb || is_near
    }

    /// Whether it calls a texture's codes sRGB although their format does not.
    #[cfg(feature = "io")]
    pub(crate) fn overrides(&self, format: Format) -> bool {
        self.transfer == Transfer::Srgb && self.content != Content::Picture && format.kind() != Kind::Srgb
    }
}
