//! Inputs that find mistakes: every code, both sides of every rounding threshold, special values, and seeded noise.

use texelkit::{
    Blend, Device, Edit, Field, Files, Format, Image, Kind, Op, Rounding, Shape, Statistics,
    reference::{self, Channel, Color},
};

const NOISE: usize = 4096;

/// Zero, denormals, the limits of the small floats and of the integers, infinity, and NaNs of both kinds.
#[rustfmt::skip]
const SPECIAL: [u32; 24] = [
    0, 1, 0x7f_ffff, 0x80_0000, 0x3280_0000, 0x3300_0000, 0x3300_0001, 0x3e80_0000, 0x3f00_0000, 0x3f40_0000, 0x3f80_0000,
    0x3fc0_0000, 0x4020_0000, 0x477f_8000, 0x477f_e000, 0x477f_f000, 0x4780_0000, 0x4f00_0000, 0x4f80_0000, 0x7f7f_ffff,
    0x7f80_0000, 0x7f80_0001, 0x7fc0_0000, 0x7fff_ffff,
];

/// Every operation, for formats that are not integer.
pub const FLOAT_OPS: [&str; examples(false).1] = *examples(false).0.first_chunk().unwrap();
pub const INTEGER_OPS: [&str; examples(true).1] = *examples(true).0.first_chunk().unwrap();

/// The operations' own examples, and how many there are.
const fn examples(integers: bool) -> ([&'static str; 256], usize) {
    let mut all = [""; 256];
    let mut count = 0;
    let mut spellings = Op::SPELLINGS;
    while let [spelling, later @ ..] = spellings {
        let mut examples = if integers { spelling.integer_examples } else { spelling.examples };
        while let [example, rest @ ..] = examples {
            all[count] = example;
            count += 1;
            examples = rest;
        }
        spellings = later;
    }
    (all, count)
}

/// What the examples' files hold.
struct Samples;

impl Files for Samples {
    /// A shaper before a cube, both uneven.
    fn bytes(&self, _: &str) -> texelkit::Result<Vec<u8>> {
        let mut random = fastrand::Rng::with_seed(3);
        let mut entry = |levels: [u8; 3]| {
            levels.map(|level| format!("{} ", (f32::from(level) + random.f32()) / 4.0)).concat() + "\n"
        };
        let levels = (0..4).map(|level| [level; 3]).chain((0..64).map(|index| [index % 4, index / 4 % 4, index / 16]));
        let entries: String = levels.map(&mut entry).collect();
        Ok(format!("LUT_1D_SIZE 4\nLUT_1D_INPUT_RANGE -0.1 1.2\nLUT_3D_SIZE 4\n{entries}").into())
    }

    fn picture(&self, _: &str) -> texelkit::Result<Blend> {
        Ok(Blend::new(noise(Format::B8G8R8A8_UNORM_SRGB, Shape::d2(50, 70), 4)))
    }
}

/// One of the examples, or an operation like them.
pub fn op(text: &str) -> Op {
    Op::parse_with(text, &Samples).expect("the examples are spelt right")
}

/// An edit in place, or a conversion if it must be one.
pub fn run(device: &dyn Device, input: &Image, edit: &Edit) -> texelkit::Result<Image> {
    if edit.ops.iter().any(Op::reshapes) {
        return device.convert(input, input.format(), edit);
    }
    let mut image = input.clone();
    device.edit(&mut image, edit).map(|()| image)
}

/// [`noise`] for an edit. A filter gets a cut-out, and a resize of floats some bright lights too.
pub fn input_for(edit: &Edit, format: Format, shape: Shape) -> Image {
    let noise = noise(format, shape, 1);
    let resizes = edit.ops.iter().any(|op| matches!(op, Op::Resize { .. }));
    let filters = edit.ops.iter().any(|op| matches!(op, Op::Blur(_) | Op::Sharpen { .. } | Op::Convolve(_)));
    if resizes && format.kind().is_float() {
        let light = reference::pack(format, Color::Float([30.0, 12.0, 3.0, 1.0]), Rounding::Zero).unwrap_or(0);
        let lit = noise.texels().zip(1..).map(|(texel, nth)| if nth % 397 == 0 { light } else { texel });
        return cut_out(&image(format, shape, lit));
    }
    if resizes || filters { cut_out(&noise) } else { noise }
}

/// The image with islands that are opaque and gaps that are clear. It keeps its own alpha only on their rims.
pub fn cut_out(source: &Image) -> Image {
    let format = source.format();
    let Some(alpha) = format.fields()[3] else { return source.clone() };
    let mask: u128 = (u128::MAX >> (128 - alpha.bits)) << alpha.offset;
    let opaque: u128 = reference::pack(format, Color::Float([1.0; 4]), Rounding::Zero).unwrap_or(0) & mask;
    let width = source.shape().width;
    let texel = |(texel, index): (u128, u32)| {
        let [x, y] = [index % width, index / width].map(|at| at as f32);
        match (0.3 * x).sin() + (0.23 * y + 0.1 * x).sin() {
            ..-0.2 => texel & !mask,
            0.4.. => texel & !mask | opaque,
            _ => texel,
        }
    };
    image(format, source.shape(), source.texels().zip(0..).map(texel))
}

/// The first channel in which two measurements differ by more than the mean may.
pub fn disagreement(got: &Statistics, expected: &Statistics) -> Option<String> {
    let differs = |channel: &usize| {
        let (Some(mut got), Some(expected)) = (got.channels[*channel].clone(), &expected.channels[*channel]) else {
            return got.channels[*channel] != expected.channels[*channel];
        };
        let scale = expected.min.into_iter().chain(expected.max).map(f64::abs).fold(0.0, f64::max);
        if got.mean.zip(expected.mean).is_some_and(|(got, expected)| (got - expected).abs() <= scale / 65536.0) {
            got.mean = expected.mean;
        }
        got != *expected
    };
    let channel = (0..4).find(differs).or((got.texels != expected.texels).then_some(0))?;
    Some(format!("channel {channel} gave {:?}, not {:?}", got.channels[channel], expected.channels[channel]))
}

/// A chain that mixes channels, so that no table can stand in for it.
pub fn mixing_edit(format: Format) -> Edit {
    Edit::new(match format.kind().is_integer() {
        true => [
            Op::Swizzle([texelkit::Swizzle::G, texelkit::Swizzle::R, texelkit::Swizzle::B, texelkit::Swizzle::A]),
            Op::Add([9.0, -9.0, 1.0, 1.0]),
        ],
        false => [Op::Saturation(0.7), Op::Multiply([0.9, 1.1, 0.6, 0.8])],
    })
}

/// The 128-bit format that holds a format's unpacked values.
pub fn wide(format: Format) -> Format {
    match format.kind() {
        Kind::Uint => Format::R32G32B32A32_UINT,
        Kind::Sint => Format::R32G32B32A32_SINT,
        _ => Format::R32G32B32A32_FLOAT,
    }
}

/// An image's values in its [`wide`] format, with every NaN as one. Routes that move values keep that much.
pub fn values_only(image: &Image) -> Image {
    let mut values = reference::convert(image, wide(image.format()), &Edit::default()).expect("it holds any value");
    if values.format().kind() == Kind::Float {
        let nans = values.data_mut().as_chunks_mut().0.iter_mut().filter(|bytes| f32::from_le_bytes(**bytes).is_nan());
        nans.for_each(|bytes| *bytes = f32::NAN.to_le_bytes());
    }
    values
}

/// The roundings that differ for a format.
pub fn roundings(format: Format) -> &'static [Rounding] {
    let small_float = format.fields()[0].is_some_and(|red| red.kind == Kind::Float && red.bits < 32);
    &[Rounding::Zero, Rounding::Nearest][..=usize::from(small_float)]
}

pub fn image(format: Format, shape: Shape, texels: impl Iterator<Item = u128>) -> Image {
    let bytes: Vec<u8> = texels.flat_map(|texel| texel.to_le_bytes().into_iter().take(format.bytes())).collect();
    Image::new(format, shape, bytes).expect("as many texels as the shape has")
}

/// Rows of 256 texels, the last filled up from the first.
fn in_rows(format: Format, texels: &[u128]) -> Image {
    let height = texels.len().div_ceil(256);
    image(format, Shape::d2(256, height as u32), texels.iter().copied().cycle().take(height * 256))
}

/// Seeded bits; in a float format, seeded values of moderate size.
pub fn noise(format: Format, shape: Shape, seed: u64) -> Image {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut texel = |_: u64| match format.kind().is_float() {
        true => {
            reference::pack(format, Color::Float([0; 4].map(|_| random.f32() * 3.0 - 1.0)), Rounding::Zero).unwrap_or(0)
        }
        false => random.u128(..),
    };
    image(format, shape, (0..shape.texels()).map(&mut texel))
}

/// Every code of every channel of up to 16 bits, special floats in wider ones, and random bits.
pub fn texels(format: Format) -> Image {
    let mut random = fastrand::Rng::with_seed(format.dxgi().into());
    let fields: Vec<Field> = format.fields().into_iter().flatten().collect();
    let codes: Vec<u32> = match fields.iter().map(|field| field.bits).max() {
        Some(bits @ ..=16) if format.kind() != Kind::SharedExp => (0..1 << bits).collect(),
        Some(..=16) => (0..1 << 14).collect(),
        _ => SPECIAL.iter().flat_map(|bits| [*bits, bits | 1 << 31]).collect(),
    };
    let spread = |code: u32| -> u128 {
        let place = |(field, turn): (&Field, u32)| {
            (u128::from(code.wrapping_add(turn * 85 * u32::from(field.bits < 32))) % (1 << field.bits)) << field.offset
        };
        fields.iter().zip(0..).map(place).sum::<u128>()
            | if format.kind() == Kind::SharedExp { u128::from(code >> 9) << 27 } else { 0 }
    };
    in_rows(format, &codes.into_iter().map(spread).chain((0..NOISE).map(|_| random.u128(..))).collect::<Vec<u128>>())
}

/// The bits of the floats around each code's value and around the threshold to the next, and of the special ones.
pub fn floats(kind: Kind, bits: u32) -> Vec<u32> {
    let mut floats: Vec<u32> = SPECIAL.iter().flat_map(|bits| [*bits, bits | 1 << 31]).collect();
    let values: Vec<f32> = match Channel::new(kind, bits) {
        Ok(channel) if bits <= 16 => (0..1 << bits).map(|code| channel.unpack(code)).collect(),
        Ok(_) => Vec::new(),
        Err(_) => (0..32)
            .flat_map(|exponent| (0..=512u16).map(move |code| f32::from(code) * 2f32.powi(exponent - 24)))
            .collect(),
    };
    for (value, next) in values.iter().zip(values.iter().cycle().skip(1)) {
        let mut threshold = value / 2.0 + next / 2.0;
        if let (Kind::Srgb, Ok(channel)) = (kind, Channel::new(kind, bits)) {
            // Along the curve it is not midway, so search for it.
            let mut low = value.to_bits();
            let mut high = next.to_bits();
            while low < high {
                let middle = low.midpoint(high);
                let same = channel.pack(f32::from_bits(middle), Rounding::Zero) == channel.pack(*value, Rounding::Zero);
                (low, high) = if same { (middle + 1, high) } else { (low, middle) };
            }
            threshold = f32::from_bits(low);
        }
        floats.extend([-2, -1, 0, 1, 2].map(|step| threshold.to_bits().wrapping_add_signed(step)));
        floats.extend([-1, 0].map(|step| value.to_bits().wrapping_add_signed(step)));
    }
    floats
}

/// Values to pack into a format, as an image of its [`wide`] format.
pub fn colors(format: Format) -> Image {
    let mut random = fastrand::Rng::with_seed(format.dxgi().into());
    let lanes: [Vec<u32>; 4] = format.fields().map(|field| match field {
        Some(field) if !field.kind.is_integer() => floats(field.kind, field.bits),
        _ => (0..32)
            .flat_map(|bit| [-2, -1, 0, 1].map(|step| (1u32 << bit).wrapping_add_signed(step)))
            .flat_map(|n| [n, !n])
            .collect(),
    });
    let count = lanes.iter().map(Vec::len).max().unwrap_or(0);
    // Each channel runs through its list from another start, so that exchanged channels show.
    let color = |index: usize| {
        bytemuck::cast::<[u32; 4], u128>([0, 1, 2, 3].map(|c| lanes[c][(index + c * 77) % lanes[c].len()]))
    };
    in_rows(wide(format), &(0..count).map(color).chain((0..NOISE).map(|_| random.u128(..))).collect::<Vec<u128>>())
}
