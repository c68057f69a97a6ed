//! The operations as data. Their families say how each is spelt, checked and lowered.

#[cfg(feature = "effects")]
use super::bound_effect::BoundEffect;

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
