//! Blends and strokes as data.

use std::{fmt, str::FromStr, sync::Arc};

use super::texture_value::TextureValue;
use crate::{Error, Result, suggest::closest};

/// How a colour meets the one beneath it: the separable modes of W3C's Compositing and Blending, and two more.
///
/// They work on decoded values, so on sRGB formats in linear light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlendMode {
    /// The upper colour.
    #[default]
    Normal,
    /// The product.
    Multiply,
    /// The complement of the complements' product.
    Screen,
    /// Multiplies where the lower colour is dark, and screens where it is light.
    Overlay,
    /// The smaller.
    Darken,
    /// The larger.
    Lighten,
    /// Brightens the lower colour.
    ColorDodge,
    /// Darkens the lower colour.
    ColorBurn,
    /// Multiplies where the upper colour is dark, and screens where it is light.
    HardLight,
    /// A gentler hard light.
    SoftLight,
    /// The distance between the two.
    Difference,
    /// The same with less contrast.
    Exclusion,
    /// The sum, which is not clamped.
    Add,
    /// Takes alpha away. In a format without alpha, it fades the colour to 0.
    Erase,
}

impl BlendMode {
    /// Every mode.
    #[rustfmt::skip]
    pub const ALL: &'static [Self] = &[
        Self::Normal, Self::Multiply, Self::Screen, Self::Overlay, Self::Darken, Self::Lighten, Self::ColorDodge,
        Self::ColorBurn, Self::HardLight, Self::SoftLight, Self::Difference, Self::Exclusion, Self::Add, Self::Erase,
    ];

    #[rustfmt::skip]
    pub(crate) fn name(self) -> &'static str {
        [
            "normal", "multiply", "screen", "overlay", "darken", "lighten", "color-dodge",
            "color-burn", "hard-light", "soft-light", "difference", "exclusion", "add", "erase",
        ][self as usize]
    }
}

impl fmt::Display for BlendMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for BlendMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "").replace("colour", "color");
        let typed = letters(text.trim());
        let modes = Self::ALL.iter().copied();
        modes.clone().find(|mode| letters(mode.name()) == typed).ok_or_else(|| {
            let hint = match closest(&typed, modes.clone().map(|mode| (letters(mode.name()), mode))) {
                Some(near) => format!("did you mean {near}?"),
                None => format!("there are: {}", modes.map(Self::name).collect::<Vec<_>>().join(", ")),
            };
            Error::Op(format!("unknown blend mode {text:?}; {hint}"))
        })
    }
}

/// The alpha of a premultiplied texel that gives light and covers nothing, such as a glow. With it, one formula adds that
/// light and hides nothing.
pub(crate) const GLOW: f32 = 1.0 / (1u64 << 40) as f32;

/// A picture to lay over an image, for [`Op::Blend`](crate::Op::Blend).
///
/// ```
/// use texelkit::{Blend, BlendMode, Edit, Format, Image, Op, Shape, reference};
/// let mut image = Image::new(Format::R8_UNORM, Shape::d2(3, 1), vec![200; 3])?;
/// let shadow = Image::new(Format::R32_FLOAT, Shape::d2(1, 1), 0.5f32.to_le_bytes().into())?;
/// let blend = Blend::new(shadow).with_mode(BlendMode::Multiply).at(1, 0);
/// reference::edit(&mut image, &Edit::new([Op::Blend(blend)]))?;
/// assert_eq!(image.data(), [200, 100, 200]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blend {
    /// Its first surface is used, in any format but an integer one.
    pub picture: TextureValue,
    /// Of the picture's size. Its red times its alpha scales the picture's alpha; with no red, its alpha does.
    pub mask: Option<TextureValue>,
    /// How the colours meet.
    pub mode: BlendMode,
    /// From 0 to 1.
    pub opacity: f64,
    /// Where its top left corner goes, in texels of the region's first mip. It may hang over the border.
    pub position: [i32; 2],
    /// Whether the picture's colour is multiplied by its alpha. An image's own mark is the default.
    pub premultiplied: bool,
    /// A picture as its file gave it, and its undecoded codes, which a recipe takes instead where it works on data.
    pub(crate) codes: Option<[TextureValue; 2]>,
    /// What its file's reader noted, for a recipe's report.
    pub(crate) notes: Vec<String>,
}

impl Blend {
    /// The picture in the top left corner, opaque and in the normal mode.
    pub fn new(picture: impl Into<TextureValue>) -> Self {
        let picture: TextureValue = picture.into();
        let premultiplied = picture.image().is_some_and(|image| image.premultiplied());
        Self {
            picture,
            mask: None,
            mode: BlendMode::Normal,
            opacity: 1.0,
            position: [0; 2],
            premultiplied,
            codes: None,
            notes: Vec::new(),
        }
    }

    /// Sets the mode.
    #[must_use]
    pub fn with_mode(self, mode: BlendMode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the opacity.
    #[must_use]
    pub fn with_opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// Sets the mask.
    #[must_use]
    pub fn with_mask(self, mask: impl Into<TextureValue>) -> Self {
        Self { mask: Some(mask.into()), ..self }
    }

    /// Sets the position.
    #[must_use]
    pub fn at(self, x: i32, y: i32) -> Self {
        Self { position: [x, y], ..self }
    }
}

/// One touch of a brush.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dab {
    /// Its centre, in texels of the region's first mip. The middle of the first texel is (0.5, 0.5).
    pub position: [f32; 2],
    /// In the same texels.
    pub radius: f32,
    /// The part of the radius that is fully covered, from 0 to 1. The rim is always at least a texel wide.
    pub hardness: f32,
    /// Decoded RGB, so linear light for sRGB formats, and straight alpha.
    pub color: [f32; 4],
    /// Scales alpha, from 0 to 1.
    pub flow: f32,
}

impl Dab {
    /// A hard dab at full flow.
    pub fn new(position: [f32; 2], radius: f32, color: [f32; 4]) -> Self {
        Self { position, radius, hardness: 1.0, color, flow: 1.0 }
    }

    /// Sets the hardness.
    #[must_use]
    pub fn with_hardness(self, hardness: f32) -> Self {
        Self { hardness, ..self }
    }

    /// Sets the flow.
    #[must_use]
    pub fn with_flow(self, flow: f32) -> Self {
        Self { flow, ..self }
    }
}

/// Dabs to paint in order, for [`Op::Stroke`](crate::Op::Stroke). An edit may have 250,000 in all.
///
/// They are quantised once, so dabs that are each too faint to change a code still build up.
///
/// ```
/// use texelkit::{Dab, Edit, Format, Image, Op, Shape, Stroke, reference};
/// let mut image = Image::zeroed(Format::R8_UNORM, Shape::d2(1, 1))?;
/// let faint = Dab::new([0.5, 0.5], 4.0, [1.0; 4]).with_flow(0.001);
/// reference::edit(&mut image, &Edit::new([Op::Stroke(Stroke::new([faint; 100]))]))?;
/// assert_eq!(image.data(), [24]);
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// The dabs.
    pub dabs: Arc<[Dab]>,
    /// How each meets what is beneath it.
    pub mode: BlendMode,
    /// The brush's shape in place of a disc, read as a [mask](Blend::mask) is and interpolated linearly. Its longer side
    /// spans a dab's diameter, and hardness does not apply.
    pub stamp: Option<TextureValue>,
}

impl Stroke {
    /// Round dabs in the normal mode.
    pub fn new(dabs: impl IntoIterator<Item = Dab>) -> Self {
        Self { dabs: dabs.into_iter().collect(), mode: BlendMode::Normal, stamp: None }
    }

    /// Sets the mode.
    #[must_use]
    pub fn with_mode(self, mode: BlendMode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the stamp.
    #[must_use]
    pub fn with_stamp(self, stamp: impl Into<TextureValue>) -> Self {
        Self { stamp: Some(stamp.into()), ..self }
    }
}
