//! What the CPU path and the shaders do to one texel.
//!
//! Which instructions an operation becomes must not depend on its numbers, so that new numbers need no new shader.

use std::sync::Arc;

#[cfg(feature = "effects")]
use super::bound_effect::BoundEffect;
use super::{
    dab_grid::DabGrid,
    list::Swizzle,
    lut::Lut,
    paint::{Blend, BlendMode},
    parameters::parameters,
    primitive::{Call, Primitive},
    spline::Piece,
    texture_value::TextureValue,
};
use crate::Alpha;

/// Most are a [`Call`]. The others read more than a struct of parameters.
#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    Call(Call),
    Swizzle([Swizzle; 4]),
    /// Stretches RGB by the extremes that the edit's measurement with this index has found.
    Stretch(usize),
    Curves(Arc<[Piece]>),
    Lut(Lut),
    Blend(BlendStep),
    Stroke(StrokeStep),
    #[cfg(feature = "effects")]
    Effect(BoundEffect),
}

impl<P: Primitive> From<P> for Instruction {
    fn from(primitive: P) -> Self {
        Self::Call(Call::of(primitive))
    }
}

impl Instruction {
    /// Whether each channel's result depends on that channel alone.
    pub fn is_per_channel(&self) -> bool {
        matches!(self, Self::Call(Call { is_per_channel: true, .. }) | Self::Curves(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Compositing {
    pub mode: BlendMode,
    /// What the alpha beneath means.
    pub alpha: Alpha,
}

/// A blend in one mip.
#[derive(Clone, Debug)]
pub(crate) struct BlendStep {
    pub compositing: Compositing,
    pub blend: Blend,
    pub sampling: BlendSampling,
}

parameters! {
    pub(crate) struct BlendSampling {
        /// The picture's corner. A negative one wraps round.
        position: [u32; 2],
        size: [u32; 2],
        /// The extent of the mip in which those two are counted.
        base: [u32; 2],
        /// That mip's texels to one of ours, and how many of them to look at, along an axis.
        stride: u32,
        samples: u32,
        /// The least red and alpha of the mask: 1 for a channel that does not count.
        floors: [f32; 2],
        /// Of one sample.
        opacity: f32,
        is_premultiplied: u32,
    }
}

/// A stroke in one mip.
#[derive(Clone, Debug)]
pub(crate) struct StrokeStep {
    pub compositing: Compositing,
    pub grid: Arc<DabGrid>,
    pub stamp: Option<TextureValue>,
    /// The least red and alpha of the stamp: 1 for a channel that does not count.
    pub floors: [f32; 2],
}

impl StrokeStep {
    pub fn stamp_size(&self) -> [u32; 2] {
        self.stamp.as_ref().map_or([0; 2], TextureValue::size)
    }
}
