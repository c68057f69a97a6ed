//! How far apart two images are.

use super::{integer::sign_extend, unpack};
use crate::{Error, Field, Format, Image, Kind, Result};

/// Float arithmetic may be off by this much of the larger of 1 and the texel's largest channel. docs/numerics.md
/// derives it.
const FLOAT_TOLERANCE: f64 = 1.0 / 65536.0;

/// What [`compare`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The texels that differ: in their bits if the formats are the same, else in their values.
    pub texels: u64,
    /// The index of the first of those, in storage order.
    pub first: Option<usize>,
    /// The largest difference between two values. It is infinite where only one is NaN.
    pub largest: f64,
    /// The largest difference in codes, if the formats are the same. For floats these are units in the last place.
    pub largest_codes: Option<u64>,
    /// The mean squared difference over the channels that either format stores.
    pub mean_squared: f64,
    /// The texels that differ by more than an operation's float arithmetic may: one code, or in a float format
    /// 2⁻¹⁶ of the larger of 1 and the texel's largest channel. Integers may not differ at all.
    pub beyond_tolerance: u64,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { largest, texels, largest_codes, .. } = self;
        write!(f, "the largest difference is {} codes ({largest:.3e}), in {texels} texels", largest_codes.unwrap_or(0))
    }
}

/// Compares two images of one shape, in any two formats.
///
/// ```
/// use texelkit::{Format, Image, Shape, reference};
/// let image = |bytes: [u8; 2]| Image::new(Format::R8_UNORM, Shape::d2(2, 1), bytes.to_vec());
/// let difference = reference::compare(&image([7, 9])?, &image([7, 12])?)?;
/// assert_eq!((difference.texels, difference.largest_codes), (1, Some(3)));
/// # Ok::<(), texelkit::Error>(())
/// ```
pub fn compare(a: &Image, b: &Image) -> Result<Difference> {
    if a.shape() != b.shape() {
        return Err(Error::Shape(format!("the shapes differ: {} against {}", a.shape(), b.shape())));
    }
    let same_format = a.format() == b.format();
    let mut found = Difference { largest_codes: same_format.then_some(0), ..Difference::default() };
    for (index, (ours, theirs)) in a.texels().zip(b.texels()).enumerate() {
        if same_format && ours == theirs {
            continue;
        }
        let values = [unpack(a.format(), ours).values(), unpack(b.format(), theirs).values()];
        let gaps = [0, 1, 2, 3].map(|channel| gap(values[0][channel], values[1][channel]));
        if !same_format && gaps == [0.0; 4] {
            continue;
        }
        found.texels += 1;
        found.first.get_or_insert(index);
        found.largest = gaps.into_iter().fold(found.largest, f64::max);
        found.mean_squared += gaps.iter().map(|gap| gap * gap).sum::<f64>();
        let codes = same_format.then(|| code_gaps(a.format(), ours, theirs, gaps));
        found.largest_codes = found.largest_codes.max(codes.and_then(|codes| codes.into_iter().max()));

        let scale: f64 = values[1].into_iter().filter(|x| x.is_finite()).fold(1.0, |scale, x| x.abs().max(scale));
        let kind = a.format().kind();
        let tolerated = |channel: usize| {
            codes.is_some_and(|codes| codes[channel] <= u64::from(!kind.is_integer()))
                || kind.is_float() && gaps[channel] <= scale * FLOAT_TOLERANCE
        };
        found.beyond_tolerance += u64::from(!(0..4).all(tolerated));
    }
    let stored: usize = (0..4).filter(|&c| a.format().fields()[c].or(b.format().fields()[c]).is_some()).count();
    found.mean_squared /= a.shape().texels() as f64 * stored as f64;
    Ok(found)
}

fn gap(x: f64, y: f64) -> f64 {
    match (x.is_nan(), y.is_nan()) {
        (false, false) if x != y => (x - y).abs(),
        (true, false) | (false, true) => f64::INFINITY,
        _ => 0.0,
    }
}

fn code_gaps(format: Format, a: u128, b: u128, gaps: [f64; 4]) -> [u64; 4] {
    [0, 1, 2, 3].map(|channel| match format.fields()[channel] {
        Some(_) if format.kind() == Kind::SharedExp => {
            let coarser_step = f64::from((a >> 27).max(b >> 27) as i32 - 24).exp2();
            (gaps[channel] / coarser_step).ceil() as u64
        }
        Some(field) if gaps[channel] != 0.0 => rank(field, a).abs_diff(rank(field, b)),
        _ => 0,
    })
}

/// A channel's code as a number that rises with its value.
fn rank(field: Field, texel: u128) -> i64 {
    let code = field.code(texel);
    let sign: u32 = 1 << (field.bits - 1);
    match field.kind {
        Kind::Snorm | Kind::Sint => sign_extend(code, field.bits),
        Kind::Float if field.bits >= 16 && code >= sign => -i64::from(code - sign),
        _ => code.into(),
    }
}
