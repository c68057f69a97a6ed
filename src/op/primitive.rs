//! The few primitives that the CPU path and the shaders implement, and that operations are lowered to.
//!
//! Which primitives a chain becomes never depends on its numbers, so new numbers need no new shader.

use super::variants::Swizzle;

/// Four 32-bit lanes: float bits or integers.
pub(crate) type Lanes = [u32; 4];

/// `shaders/engine/ops.wgsl` says what each does with its numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Affine,
    Matrix,
    Saturation,
    Power,
    Clamp,
    Threshold,
    Swizzle([Swizzle; 4]),
    Fill,
    Premultiply,
    Unpremultiply,
    Reinhard,
    Aces,
    Normalize,
    ReconstructZ,
    SrgbToLinear,
    LinearToSrgb,
    IntAdd,
    IntMultiply,
    IntInvert,
    IntClamp,
    IntThreshold,
    #[cfg(feature = "effects")]
    Effect(super::bound_effect::SharedCode),
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub primitive: Primitive,
    pub numbers: Vec<Lanes>,
}

impl Primitive {
    /// Whether each output channel depends on the same input channel alone.
    pub fn is_per_channel(&self) -> bool {
        use Primitive::*;
        matches!(self, Affine | Power | Clamp | Threshold | Fill | Reinhard | Aces | SrgbToLinear | LinearToSrgb)
            || matches!(self, IntAdd | IntMultiply | IntInvert | IntClamp | IntThreshold)
    }

    pub fn with_lanes(self, numbers: &[Lanes]) -> Instruction {
        Instruction { primitive: self, numbers: numbers.to_vec() }
    }

    pub fn with(self, rows: &[[f64; 4]]) -> Instruction {
        Instruction { primitive: self, numbers: rows.iter().map(|row| row.map(|x| (x as f32).to_bits())).collect() }
    }
}

/// The offset that leaves every float as it is. Adding +0 would turn −0 into +0.
pub(super) const NOTHING: f64 = -0.0;

/// x · `scale` + `offset`, on RGB.
pub(super) fn affine(scale: f64, offset: f64) -> Instruction {
    Primitive::Affine.with(&[[scale, scale, scale, 1.0], [offset, offset, offset, NOTHING]])
}

pub(super) fn clamp(min: f64, max: f64) -> Instruction {
    Primitive::Clamp.with(&[[min, max, 0.0, 0.0]])
}
