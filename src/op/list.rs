//! The list of operations: each one's public form, and where its home is.

#[cfg(feature = "effects")]
use super::bound_effect::BoundEffect;
use super::{
    family::{alpha, channel, colour, curve, filter, geometry, normal, paint, tone, tonemap},
    lowering::{Lowering, StepContext},
    lut::Lut,
    paint::{Blend, Stroke},
    spelling::Spelling,
};
use crate::Primaries;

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
    /// Decodes HDR10's perceptual quantiser, clamped to 0..1, into light in which 1 is this many cd/m².
    PqToLinear(f64),
    /// The way back. Light is clamped to 0..10,000 cd/m².
    LinearToPq(f64),
    /// The same for hybrid log-gamma in Rec. 2020's primaries, as a display of 1,000 cd/m² shows it.
    HlgToLinear(f64),
    /// The way back.
    LinearToHlg(f64),
    /// Converts light between two sets of primaries, with Bradford's adaptation between their whites. Nothing is clamped.
    Primaries {
        /// Those that the values are in.
        from: Primaries,
        /// Those that they shall be in.
        to: Primaries,
    },
    /// Turns the hue by this many degrees: 120 takes red to green. The largest and smallest channel keep their values.
    Hue(f64),
    /// A monotone cubic spline through 2 to 256 points of rising x, and flat beyond them.
    Curves(Vec<[f64; 2]>),
    /// A colour look-up table. Between sRGB codes it works on the codes, and elsewhere on the values.
    Lut(Lut),
    /// Replaces each NaN in RGBA by this.
    ReplaceNan(f64),
    /// Stretches RGB together, so that the region's smallest finite value becomes 0 and its largest 1.
    ///
    /// Invisible texels are not counted. The region's first mip is measured, and sets the levels for all.
    AutoLevels,
    /// A Gaussian blur with this σ, from 0 to 256 texels of the region's first mip. It reaches ⌈3σ⌉ texels.
    ///
    /// This and the other filters work on RGBA, one layer or slice at a time. [`Edit::alpha`](crate::Edit::alpha) says
    /// whether alpha weights the colour, and [`Edit::edge`](crate::Edit::edge) what lies beyond the border.
    Blur(f64),
    /// x + amount · (x − its blur).
    Sharpen {
        /// 0 changes nothing.
        amount: f64,
        /// As in [`Op::Blur`].
        sigma: f64,
    },
    /// The sum of the neighbours times these weights, as they lie over the image: an odd number of rows and of columns,
    /// up to 9 of each.
    Convolve(Vec<Vec<f64>>),
    /// The normals, with y up, of a surface whose height in texels is red times this.
    ///
    /// They are biased into 0..1 for a UNORM or sRGB target, unless a later [`Op::Bias`] sees to that.
    HeightToNormal(f64),
    /// Mirrors the region along an axis. No bit changes.
    Flip(Axis),
    /// Keeps the rectangle x, y, width, height. This and the next two change the extent, so they are for conversions.
    Crop([u32; 4]),
    /// Turns the image clockwise.
    Rotate(Rotation),
    /// Resamples the image.
    Resize {
        /// The new width.
        width: u32,
        /// The new height.
        height: u32,
        /// How texels are weighted.
        filter: Filter,
    },
    /// Lays a picture over the image.
    Blend(Blend),
    /// Paints dabs, in order.
    Stroke(Stroke),
    /// User WGSL with its parameters' values, from [`Effect::op`](crate::effect::Effect::op).
    #[cfg(feature = "effects")]
    Effect(BoundEffect),
}

/// Makes the list of spellings and the two matches from one table, so that an operation that can be typed is in all three.
macro_rules! operations {
    (|$context:ident| $($pattern:pat => $spelling:path, $lowering:expr;)*) => {
        impl Op {
            /// Each operation's spelling and help.
            pub const SPELLINGS: &'static [Spelling] = &[$($spelling),*];

            /// How each operation is written on the command line.
            pub const USAGE: &'static [&'static str] = &[$($spelling.usage),*];

            /// The operation's name on the command line.
            #[allow(unused_variables)]
            pub fn name(&self) -> &'static str {
                match *self {
                    $($pattern => $spelling.name(),)*
                    Op::Stroke(_) => "stroke",
                    #[cfg(feature = "effects")]
                    Op::Effect(_) => "effect",
                }
            }

            pub(super) fn lowering(&self, $context: StepContext) -> Lowering {
                match *self {
                    $($pattern => $lowering,)*
                    Op::Stroke(ref stroke) => paint::stroke(stroke, $context),
                    #[cfg(feature = "effects")]
                    Op::Effect(ref effect) => super::family::effect::effect(effect, $context),
                }
            }
        }
    };
}

// Each operation that can be typed, with its spelling and its lowering, in the order in which help lists them.
operations! { |context|
    Op::Exposure(stops) => tone::EXPOSURE, tone::exposure(stops);
    Op::Brightness(amount) => tone::BRIGHTNESS, tone::brightness(amount, context);
    Op::Contrast { factor, pivot } => tone::CONTRAST, tone::contrast(factor, pivot);
    Op::Saturation(factor) => tone::SATURATION, tone::saturation(factor);
    Op::Grayscale => tone::GRAYSCALE, tone::saturation(0.0);
    Op::Invert => tone::INVERT, tone::invert(context);
    Op::Gamma(gamma) => tone::GAMMA, tone::gamma(gamma);
    Op::Levels { input, gamma, output } => tone::LEVELS, tone::levels(input, gamma, output);
    Op::Multiply(factors) => channel::MULTIPLY, channel::multiply(factors, context);
    Op::Add(terms) => channel::ADD, channel::add(terms, context);
    Op::Matrix { rows, offset } => channel::MATRIX, channel::matrix(rows, offset);
    Op::Swizzle(pattern) => channel::SWIZZLE, channel::swizzle(pattern);
    Op::Fill(values) => channel::FILL, channel::fill(values, context);
    Op::Clamp(min, max) => channel::CLAMP, channel::clamp(min, max, context);
    Op::Threshold(value) => channel::THRESHOLD, channel::threshold(value, context);
    Op::Premultiply => alpha::PREMULTIPLY, alpha::premultiply();
    Op::Unpremultiply => alpha::UNPREMULTIPLY, alpha::unpremultiply();
    Op::Tonemap(curve) => tonemap::TONEMAP, tonemap::tonemap(curve);
    Op::Bias => normal::BIAS, normal::bias();
    Op::Unbias => normal::UNBIAS, normal::unbias();
    Op::InvertY => normal::INVERT_Y, normal::invert_y(context);
    Op::Normalize => normal::NORMALIZE, normal::normalize(context);
    Op::ReconstructZ => normal::RECONSTRUCT_Z, normal::reconstruct_z(context);
    Op::SrgbToLinear => curve::SRGB_TO_LINEAR, curve::srgb_to_linear();
    Op::LinearToSrgb => curve::LINEAR_TO_SRGB, curve::linear_to_srgb();
    Op::PqToLinear(white) => curve::PQ_TO_LINEAR, curve::pq_to_linear(white);
    Op::LinearToPq(white) => curve::LINEAR_TO_PQ, curve::linear_to_pq(white);
    Op::HlgToLinear(white) => curve::HLG_TO_LINEAR, curve::hlg_to_linear(white);
    Op::LinearToHlg(white) => curve::LINEAR_TO_HLG, curve::linear_to_hlg(white);
    Op::Primaries { from, to } => curve::PRIMARIES, curve::primaries(from, to);
    Op::Hue(degrees) => colour::HUE, colour::hue(degrees);
    Op::Curves(ref points) => colour::CURVES, colour::curves(points);
    Op::Lut(ref lut) => colour::LUT, colour::lut(lut, context);
    Op::ReplaceNan(value) => colour::REPLACE_NAN, colour::replace_nan(value);
    Op::AutoLevels => colour::AUTO_LEVELS, colour::auto_levels(context);
    Op::Blur(sigma) => filter::BLUR, filter::blur(sigma, context);
    Op::Sharpen { amount, sigma } => filter::SHARPEN, filter::sharpen(amount, sigma, context);
    Op::Convolve(ref rows) => filter::CONVOLVE, filter::convolve(rows, context);
    Op::HeightToNormal(strength) => filter::HEIGHT_TO_NORMAL, filter::height_to_normal(strength, context);
    Op::Flip(axis) => geometry::FLIP, geometry::flip(axis, context);
    Op::Crop(rect) => geometry::CROP, geometry::crop(rect, context);
    Op::Rotate(rotation) => geometry::ROTATE, geometry::rotate(rotation, context);
    Op::Resize { width, height, filter } => geometry::RESIZE, geometry::resize([width, height], filter, context);
    Op::Blend(ref blend) => paint::BLEND, paint::blend(blend, context);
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

/// What [`Op::Flip`] reverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Axis {
    /// Left and right.
    X,
    /// Top and bottom.
    Y,
}

/// How far [`Op::Rotate`] turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rotation {
    /// 90° clockwise.
    Quarter,
    /// 180°.
    Half,
    /// 270° clockwise.
    ThreeQuarters,
}

/// How [`Op::Resize`] weights texels. When shrinking, each is widened to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The mean of the area that a texel covers.
    Box,
    /// Linear interpolation.
    Triangle,
    /// Mitchell and Netravali's cubic, with B = C = ⅓.
    #[default]
    Mitchell,
    /// A sinc with three lobes: the sharpest, and it rings the most.
    Lanczos3,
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
