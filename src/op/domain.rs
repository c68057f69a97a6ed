use crate::{Format, Kind};

/// The type of the four lanes that the operations work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Domain {
    Float,
    Uint,
    Sint,
}

impl Domain {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Uint => Self::Uint,
            Kind::Sint => Self::Sint,
            _ => Self::Float,
        }
    }

    /// The range that integer operations saturate in.
    pub fn range(self) -> (i64, i64) {
        if self == Self::Sint { (i32::MIN.into(), i32::MAX.into()) } else { (0, u32::MAX.into()) }
    }

    /// The format whose texels are such lanes.
    pub fn format(self) -> Format {
        match self {
            Self::Float => Format::R32G32B32A32_FLOAT,
            Self::Uint => Format::R32G32B32A32_UINT,
            Self::Sint => Format::R32G32B32A32_SINT,
        }
    }

    pub fn vector_type(self) -> &'static str {
        match self {
            Self::Float => "vec4f",
            Self::Uint => "vec4u",
            Self::Sint => "vec4i",
        }
    }

    /// The bits of the number 1.
    pub fn one(self) -> u32 {
        if self == Self::Float { 1f32.to_bits() } else { 1 }
    }
}
