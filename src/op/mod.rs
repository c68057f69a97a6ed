//! What an edit is.

#[cfg(feature = "effects")]
pub(crate) mod bound_effect;
#[cfg(any(feature = "cpu", feature = "gpu"))]
pub(crate) mod lower;
mod parse;
mod plan;

#[cfg(feature = "effects")]
pub(crate) use bound_effect::BoundEffect;
pub(crate) use plan::{Domain, Plan, Step};

use crate::Region;

/// One step of an edit.
///
/// Operations see decoded values: linear light for sRGB formats. They change RGB and leave alpha alone, unless they
/// take four channels. Numbers are `f64` so that they hold every 32-bit integer; float arithmetic is done in `f32`.
///
/// Each parses from its spelling on the command line:
///
/// ```
/// use texelkit::Op;
/// assert_eq!("exposure=-1".parse::<Op>()?, Op::Exposure(-1.0));
/// assert_eq!("multiply=2".parse::<Op>()?, Op::Multiply([2.0, 2.0, 2.0, 1.0]));
/// # Ok::<(), texelkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Op {
    /// Multiplies by 2 to the power of this many stops.
    Exposure(f64),
    /// Adds this.
    Brightness(f64),
    /// (x − pivot) · factor + pivot.
    Contrast {
        /// 1 changes nothing.
        factor: f64,
        /// The value that stays: 0.5 for data, 0.18 for middle grey in linear light.
        pivot: f64,
    },
    /// Scales the distance from the Rec. 709 luminance: 0 is grey, 1 changes nothing.
    Saturation(f64),
    /// Replaces the colour by its Rec. 709 luminance.
    Grayscale,
    /// 1 − x. An integer is mirrored in its channel's range.
    Invert,
    /// x to the power of 1 / gamma, so that a gamma above 1 brightens. A negative x keeps its sign.
    Gamma(f64),
    /// Maps one range onto another, clamping to it, with a gamma in between.
    Levels {
        /// The values that become black and white.
        input: [f64; 2],
        /// As in [`Op::Gamma`].
        gamma: f64,
        /// The values of black and white.
        output: [f64; 2],
    },
    /// Multiplies RGBA.
    Multiply([f64; 4]),
    /// Adds to RGBA.
    Add([f64; 4]),
    /// rows · RGBA + offset.
    Matrix {
        /// One row for each output channel.
        rows: [[f64; 4]; 4],
        /// Added last.
        offset: [f64; 4],
    },
    /// Chooses a source for each of RGBA.
    Swizzle([Swizzle; 4]),
    /// Sets RGBA.
    Fill([f64; 4]),
    /// Clamps to a minimum and a maximum.
    Clamp(f64, f64),
    /// 1 where the value is at least this, else 0. An integer becomes its channel's largest value or 0.
    Threshold(f64),
    /// Multiplies by alpha.
    Premultiply,
    /// Divides by alpha. Where alpha is 0 the colour stays.
    Unpremultiply,
    /// Compresses 0..∞ into 0..1.
    Tonemap(Tonemap),
    /// Maps −1..1 onto 0..1.
    Bias,
    /// Maps 0..1 onto −1..1.
    Unbias,
    /// Mirrors a normal's y.
    ///
    /// This and the other two normal-map operations read normals as biased (0..1) in UNORM and sRGB sources or after
    /// [`Op::Bias`], and as signed elsewhere or after [`Op::Unbias`].
    InvertY,
    /// Scales a normal to length 1. A zero vector stays.
    Normalize,
    /// Computes a unit normal's z from its x and y.
    ReconstructZ,
    /// Decodes the sRGB curve. First in a chain on a UNORM source, it is exact.
    SrgbToLinear,
    /// Encodes the sRGB curve. Last in a chain into a UNORM target, it is exact.
    LinearToSrgb,
    /// User WGSL with its parameters' values, from [`Effect::op`](crate::effect::Effect::op).
    #[cfg(feature = "effects")]
    Effect(BoundEffect),
}

/// Where [`Op::Swizzle`] takes a channel from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Swizzle {
    /// Red.
    R,
    /// Green.
    G,
    /// Blue.
    B,
    /// Alpha.
    A,
    /// The constant 0.
    Zero,
    /// The constant 1.
    One,
}

/// The curve of [`Op::Tonemap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tonemap {
    /// x / (1 + x).
    Reinhard,
    /// Krzysztof Narkowicz's fit to the ACES filmic curve.
    Aces,
}

/// How a value is rounded into a 16-, 11- or 10-bit float.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// Toward zero, as in Direct3D.
    #[default]
    Zero,
    /// To the nearest, with ties to even.
    Nearest,
}

/// A chain of operations, where it applies, and how its result is quantised.
///
/// The chain unpacks each texel once and packs it once. The default has no operations: a plain conversion.
///
/// ```
/// use texelkit::{Edit, Op, Region};
/// let edit = Edit::new([Op::Exposure(-1.0), Op::Saturation(1.2)]).in_region(Region::ALL.rect(0, 0, 64, 64));
/// assert_eq!(edit.ops.len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// The operations, in order.
    pub ops: Vec<Op>,
    /// The texels to write.
    pub region: Region,
    /// How small floats are rounded.
    pub rounding: Rounding,
    /// Whether colour channels are quantised with an 8×8 ordered dither instead.
    pub dither: bool,
}

impl Edit {
    /// These operations, over the whole image.
    pub fn new(ops: impl IntoIterator<Item = Op>) -> Self {
        Self { ops: ops.into_iter().collect(), ..Self::default() }
    }

    /// Limits the edit to a region.
    #[must_use]
    pub fn in_region(self, region: Region) -> Self {
        Self { region, ..self }
    }

    /// Sets how small floats are rounded.
    #[must_use]
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Turns dither on or off.
    #[must_use]
    pub fn with_dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }
}

impl Op {
    /// How each operation is written on the command line.
    pub const USAGE: &'static [&'static str] = parse::USAGE;

    /// The operation's name on the command line.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Exposure(_) => "exposure",
            Self::Brightness(_) => "brightness",
            Self::Contrast { .. } => "contrast",
            Self::Saturation(_) => "saturation",
            Self::Grayscale => "grayscale",
            Self::Invert => "invert",
            Self::Gamma(_) => "gamma",
            Self::Levels { .. } => "levels",
            Self::Multiply(_) => "multiply",
            Self::Add(_) => "add",
            Self::Matrix { .. } => "matrix",
            Self::Swizzle(_) => "swizzle",
            Self::Fill(_) => "fill",
            Self::Clamp(..) => "clamp",
            Self::Threshold(_) => "threshold",
            Self::Premultiply => "premultiply",
            Self::Unpremultiply => "unpremultiply",
            Self::Tonemap(_) => "tonemap",
            Self::Bias => "bias",
            Self::Unbias => "unbias",
            Self::InvertY => "invert-y",
            Self::Normalize => "normalize",
            Self::ReconstructZ => "reconstruct-z",
            Self::SrgbToLinear => "srgb-to-linear",
            Self::LinearToSrgb => "linear-to-srgb",
            #[cfg(feature = "effects")]
            Self::Effect(_) => "effect",
        }
    }

    fn numbers(&self) -> Vec<f64> {
        match *self {
            Self::Exposure(x) | Self::Brightness(x) | Self::Saturation(x) | Self::Gamma(x) | Self::Threshold(x) => {
                vec![x]
            }
            Self::Contrast { factor: x, pivot: y } | Self::Clamp(x, y) => vec![x, y],
            Self::Levels { input, gamma, output } => [&input[..], &[gamma], &output].concat(),
            Self::Multiply(rgba) | Self::Add(rgba) | Self::Fill(rgba) => rgba.to_vec(),
            Self::Matrix { ref rows, offset } => [rows.as_flattened(), &offset].concat(),
            _ => Vec::new(),
        }
    }

    /// Checks what must hold whatever the format.
    fn check(&self) -> crate::Result<()> {
        let fault: &str = match *self {
            _ if self.numbers().iter().any(|&x| !(x as f32).is_finite()) => "its numbers must be finite 32-bit floats",
            Self::Exposure(stops) if stops.abs() > 126.0 => "stops must be within -126..126",
            Self::Gamma(gamma) | Self::Levels { gamma, .. } if !(1e-3..=1e3).contains(&gamma) => {
                "gamma must be within 0.001..1000"
            }
            Self::Levels { input: [black, white], .. } if !(white as f32 - black as f32).is_normal() => {
                "the input's black and white must differ"
            }
            Self::Clamp(min, max) if min > max => "the minimum is above the maximum",
            _ => return Ok(()),
        };
        Err(crate::Error::Op(format!("{}: {fault}", self.name())))
    }
}
