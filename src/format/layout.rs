//! Where a texel's channels lie, and how each encodes its number.

/// How a channel's bits encode a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// 0..1 in equal steps.
    Unorm,
    /// −1..1 in equal steps.
    Snorm,
    /// 0..1 along the sRGB curve.
    Srgb,
    /// (code − 384) / 510.
    XrBias,
    /// An unsigned integer.
    Uint,
    /// A two's-complement integer.
    Sint,
    /// A float of 32, 16, 11 or 10 bits.
    Float,
    /// A 9-bit mantissa under the texel's shared exponent.
    SharedExp,
}

impl Kind {
    /// Whether this is [`Uint`](Self::Uint) or [`Sint`](Self::Sint).
    pub fn is_integer(self) -> bool {
        matches!(self, Self::Uint | Self::Sint)
    }

    /// Whether this is [`Float`](Self::Float) or [`SharedExp`](Self::SharedExp).
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::SharedExp)
    }
}

/// One channel's place in a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Field {
    /// How the bits encode the number.
    pub kind: Kind,
    /// The lowest bit, counted in the little-endian texel.
    pub offset: u32,
    /// The width in bits.
    pub bits: u32,
}

impl Field {
    pub(crate) const fn max_code(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// The 32-bit word of the texel that holds this field. No field straddles two.
    pub(crate) const fn word(self) -> usize {
        self.offset as usize / 32
    }

    pub(crate) const fn shift(self) -> u32 {
        self.offset % 32
    }

    pub(crate) const fn mask(self) -> u128 {
        (self.max_code() as u128) << self.offset
    }

    /// This channel's code in a texel.
    pub const fn code(self, texel: u128) -> u32 {
        (texel >> self.offset) as u32 & self.max_code()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub bytes: usize,
    /// The kind of the colour channels.
    pub kind: Kind,
    /// In RGBA order.
    pub fields: [Option<Field>; 4],
    /// The bits of an X field.
    pub padding: u32,
}

impl Layout {
    /// Reads each letter that digits follow as a field.
    pub const fn from_name(name: &str, kind: Kind) -> Self {
        let name = name.as_bytes();
        let alpha = if matches!(kind, Kind::Srgb | Kind::XrBias) { Kind::Unorm } else { kind };
        let mut layout = Self { bytes: 0, kind, fields: [None; 4], padding: 0 };
        let mut at: usize = 0;
        let mut offset: u32 = 0;
        while at < name.len() {
            let letter = name[at];
            let mut bits: u32 = 0;
            at += 1;
            while at < name.len() && name[at].is_ascii_digit() {
                bits = bits * 10 + (name[at] - b'0') as u32;
                at += 1;
            }
            match letter {
                _ if bits == 0 => {}
                b'R' => layout.fields[0] = Some(Field { kind, offset, bits }),
                b'G' => layout.fields[1] = Some(Field { kind, offset, bits }),
                b'B' => layout.fields[2] = Some(Field { kind, offset, bits }),
                b'A' => layout.fields[3] = Some(Field { kind: alpha, offset, bits }),
                b'X' => layout.padding = ((1 << bits) - 1) << offset,
                _ => {}
            }
            offset += bits;
        }
        layout.bytes = offset as usize / 8;
        layout
    }

    pub fn words(&self) -> usize {
        self.bytes.div_ceil(4)
    }

    /// Whether every field is a whole word.
    pub fn is_wide(&self) -> bool {
        matches!(self.fields[0], Some(Field { bits: 32, .. }))
    }

    /// The channels that are stored, each with its index in RGBA.
    pub fn present(&self) -> impl Iterator<Item = (usize, Field)> + use<> {
        self.fields.into_iter().enumerate().filter_map(|(channel, field)| Some((channel, field?)))
    }

    /// The same fields, with the colour channels read as another kind.
    pub fn with_color_kind(mut self, kind: Kind) -> Self {
        self.kind = kind;
        self.fields[..3].iter_mut().flatten().for_each(|field| field.kind = kind);
        self
    }
}

/// A texel's bytes as one little-endian number.
pub(crate) fn load_texel(bytes: &[u8]) -> u128 {
    match *bytes {
        [a, b, c] => u32::from_le_bytes([a, b, c, 0]).into(),
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        _ => bytes.iter().rev().fold(0, |texel, &byte| texel << 8 | u128::from(byte)),
    }
}

pub(crate) fn store_texel(texel: u128, bytes: &mut [u8]) {
    match bytes.as_mut_array::<4>() {
        Some(word) => *word = (texel as u32).to_le_bytes(),
        None => bytes.copy_from_slice(&texel.to_le_bytes()[..bytes.len()]),
    }
}
