//! The few primitives that the CPU path and the shaders implement, and that operations are lowered to.
//!
//! Which primitives a chain becomes never depends on its numbers, so new numbers need no new shader.

use std::sync::Arc;

use super::{
    cells::Cells,
    lut::Lut,
    paint::{Blend, BlendMode},
    texture_value::TextureValue,
    variants::Swizzle,
};
use crate::Alpha;

/// Four 32-bit lanes: float bits or integers.
pub(crate) type Lanes = [u32; 4];

/// `ops.wgsl`, `colour.wgsl`, `hdr.wgsl` and `paint.wgsl` in `shaders/engine` say what each does with its numbers.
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
    PqToLinear,
    LinearToPq,
    HlgToLinear,
    LinearToHlg,
    Primaries,
    /// For the mips of a texture, by a factor that the GPU has found.
    #[cfg(feature = "_kernels")]
    ScaleAlpha,
    Hue,
    Curves,
    Lut,
    ReplaceNan,
    Stretch,
    Blend(Compositing),
    Stroke(Compositing),
    IntAdd,
    IntMultiply,
    IntInvert,
    IntClamp,
    IntThreshold,
    #[cfg(feature = "effects")]
    Effect(super::bound_effect::SharedCode),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Compositing {
    pub mode: BlendMode,
    /// What the alpha beneath means.
    pub alpha: Alpha,
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub primitive: Primitive,
    pub numbers: Vec<Lanes>,
    pub payload: Payload,
}

/// What an instruction reads beyond a fixed count of numbers.
#[derive(Clone, Debug)]
pub(crate) enum Payload {
    None,
    /// Each piece's first x and one over its width, and its cubic's coefficients from the constant up.
    Spline(Arc<[[[f32; 4]; 2]]>),
    Lut(Lut),
    /// Which of the chain's measurements it takes its numbers from, where the host does not know them.
    #[cfg_attr(not(feature = "_kernels"), allow(dead_code))]
    Measurement(usize),
    Blend(Blend),
    /// With the stamp.
    Cells(Arc<Cells>, Option<TextureValue>),
    #[cfg(feature = "effects")]
    #[cfg_attr(not(feature = "_kernels"), allow(dead_code))]
    Textures(Vec<TextureValue>),
}

impl Instruction {
    pub fn with_payload(self, payload: Payload) -> Self {
        Self { payload, ..self }
    }
}

impl Primitive {
    /// Whether each output channel depends on the same input channel alone.
    pub fn is_per_channel(&self) -> bool {
        use Primitive::*;
        matches!(self, Affine | Power | Clamp | Threshold | Fill | Reinhard | Aces | SrgbToLinear | LinearToSrgb)
            || matches!(self, Curves | ReplaceNan | PqToLinear | LinearToPq)
            || matches!(self, IntAdd | IntMultiply | IntInvert | IntClamp | IntThreshold)
    }

    pub fn with_lanes(self, numbers: &[Lanes]) -> Instruction {
        Instruction { primitive: self, numbers: numbers.to_vec(), payload: Payload::None }
    }

    pub fn with(self, rows: &[[f64; 4]]) -> Instruction {
        let numbers = rows.iter().map(|row| row.map(|x| (x as f32).to_bits())).collect();
        Instruction { primitive: self, numbers, payload: Payload::None }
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
