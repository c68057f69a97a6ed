//! Two files side by side, each as the colour rule would have it mean next to the other.

use crate::{
    Content, Edit, Field, Format, Image, Kind, Op, Result, Rounding, Swizzle, Transfer,
    host::host,
    io::{Decoded, Surfaces},
    reference::{self, Channel, Difference},
};

/// What `texelkit compare` measures. Against a flat picture, only a texture's first surface counts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The texels that were compared.
    pub texels: u64,
    /// How far apart they are.
    pub difference: Difference,
    /// The largest difference in codes of the coarser format, unless both are float formats.
    pub largest_in_codes: Option<u64>,
    /// The peak signal-to-noise ratio, in dB.
    pub psnr: f64,
    images: [Image; 2],
}

impl Comparison {
    /// Fails if the shapes differ.
    pub fn new(a: &Decoded, b: &Decoded) -> Result<Self> {
        let images = [as_seen_by(a, b)?, as_seen_by(b, a)?];
        let [a, b] = &images;
        let difference = reference::compare(a, b)?;
        let peak = match a.format().fields()[0] {
            Some(red) if red.kind.is_integer() => 2f64.powi(red.bits as i32) - 1.0,
            _ => 1.0,
        };
        let psnr = 10.0 * (peak * peak / difference.mean_squared).log10();
        let texels = a.shape().texels();
        let largest_in_codes = largest_in_codes([a, b]);
        Ok(Self { texels, difference, largest_in_codes, psnr, images })
    }

    /// Whether the largest difference is at most this many codes, or between float formats this value.
    ///
    /// Bits can differ where no value does, as in the X byte. That passes any tolerance but 0.
    pub fn is_within(&self, tolerance: f64) -> bool {
        let measure = self.largest_in_codes.map_or(self.difference.largest, |codes| codes as f64);
        self.difference.texels == 0 || tolerance > 0.0 && measure <= tolerance
    }

    /// The first surface's differences in `R8_UNORM`, with the largest as white.
    pub fn picture(&self) -> Result<Image> {
        let a = self.images[0].surface(0, 0)?;
        let b = self.images[1].surface(0, 0)?;
        let gap = |(ours, theirs): (u128, u128)| -> f64 {
            let pairs = reference::unpack(a.format(), ours)
                .values()
                .into_iter()
                .zip(reference::unpack(b.format(), theirs).values());
            pairs.map(|(x, y)| if x.is_nan() != y.is_nan() { f64::INFINITY } else { (x - y).abs() }).fold(0.0, f64::max)
        };
        let gaps: Vec<f64> = a.texels().zip(b.texels()).map(gap).collect();
        let largest = gaps.iter().copied().filter(|gap| gap.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
        Image::new(Format::R8_UNORM, a.shape(), gaps.iter().map(|gap| (gap / largest * 255.0).ceil() as u8).collect())
    }
}

fn is_marked(file: &Decoded) -> bool {
    file.meaning.overrides(file.image.format())
}

/// An image as the colour rule would have it mean, next to the other file.
fn as_seen_by(ours: &Decoded, other: &Decoded) -> Result<Image> {
    let shape = ours.image.shape();
    let other_shape = other.image.shape();
    let other_is_flat =
        (other_shape.layers, other_shape.mips) == (1, 1) && other.container.capabilities().surfaces != Surfaces::Any;
    let mut image = if other_is_flat && shape != other_shape { ours.image.surface(0, 0)? } else { ours.image.clone() };
    let format = image.format();
    let other_format = other.image.format();
    // By the type of file, so that a reinterpreted picture still counts as one beside the other file.
    let is_picture = |file: &Decoded| {
        let is_tagged_otherwise = file.meaning.content == Content::Picture && !file.meaning.is_taken_as_srgb();
        file.container.is_picture(file.image.format()) && !is_tagged_otherwise
    };
    let picture = is_picture(ours);
    let other_is_picture = is_picture(other);
    let twin = |kind: Kind| format.with_kind(kind).unwrap_or(format);
    let same_codes = format == other_format && (picture || other_is_picture || is_marked(ours) == is_marked(other));
    let is_unlike = ours.meaning.transfer != other.meaning.transfer
        && (other_format.kind().is_float() || other.meaning.transfer != Transfer::Linear);
    let hdr = ours.meaning.transfer.hdr_ops(Transfer::WHITE).filter(|_| is_unlike);
    let mut ops: Vec<Op> = hdr.into_iter().map(|[decode, _]| decode).collect();
    match other_format.kind() {
        _ if same_codes || !picture && !is_marked(ours) => {}
        Kind::Uint | Kind::Sint if picture => image.reinterpret(twin(Kind::Uint))?,
        Kind::Unorm | Kind::Snorm if picture && !other_is_picture && !is_marked(other) => {
            image.reinterpret(twin(Kind::Unorm))?
        }
        _ if format.kind() == Kind::Srgb => {}
        _ => ops.push(Op::SrgbToLinear),
    }
    let format = if ops.is_empty() { image.format() } else { Format::R32G32B32A32_FLOAT };
    // A one-channel format is written to a picture as grey.
    if ours.meaning.grey && other_format.fields()[0].is_some() && other_format.fields()[1].is_none() {
        ops.push(Op::Swizzle([Swizzle::R, Swizzle::Zero, Swizzle::Zero, Swizzle::A]));
    }
    Ok(if ops.is_empty() { image } else { host().convert(&image, format, &Edit::new(ops))? })
}

/// The largest difference when both are quantised as the coarser format is, unless both are float formats.
fn largest_in_codes([a, b]: [&Image; 2]) -> Option<u64> {
    let first_field = |format: &Format| format.fields().into_iter().flatten().next();
    let with_codes = [a.format(), b.format()].into_iter().filter(|format| !format.kind().is_float());
    let coarser = with_codes.min_by_key(|format| first_field(format).map(|field| field.bits))?;
    let fields = coarser.fields().map(|field| field.or(first_field(&coarser)));
    let rank = |field: Option<Field>, value: f64| -> Option<i64> {
        let Field { kind, bits, .. } = field?;
        let code: i64 = Channel::new(kind, bits).ok()?.pack(value as f32, Rounding::Nearest).into();
        Some(match kind {
            Kind::Uint | Kind::Sint => value.round() as i64,
            Kind::Snorm => code << (64 - bits) >> (64 - bits),
            _ => code,
        })
    };
    let gap = |(ours, theirs): (u128, u128)| -> Option<u64> {
        let [x, y] = [reference::unpack(a.format(), ours).values(), reference::unpack(b.format(), theirs).values()];
        (0..4)
            .filter(|&c| x[c] != y[c])
            .filter_map(|c| Some(rank(fields[c], x[c])?.abs_diff(rank(fields[c], y[c])?)))
            .max()
    };
    let differing = a.texels().zip(b.texels()).filter(|(ours, theirs)| ours != theirs || a.format() != b.format());
    Some(differing.filter_map(gap).max().unwrap_or(0))
}
