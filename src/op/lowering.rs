//! All that is known about one operation at its place in an edit: its checks, what it reads and writes, and what devices run.

use super::{
    domain::Domain, edit::Edge, gather::Gather, instruction::Instruction, surface::Surface, texture_value::TextureValue,
};
use crate::{Alpha, image::Rect};

/// What an operation's result depends on. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    /// The texel's own value.
    Texel,
    /// Also its position, its mip, or a measurement of the region.
    Position,
    /// Also other texels.
    Neighbours,
    /// It changes the extent.
    Extent,
}

/// Where in an edit an operation stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepContext {
    pub domain: Domain,
    /// Whether normals are stored as 0..1 here.
    pub biased: bool,
    /// The largest value of each integer channel.
    pub largest: [u32; 4],
    /// Whether the values are light on its way from or to sRGB codes.
    pub is_light: bool,
    pub alpha: Alpha,
    pub edge: Edge,
    /// Unknown while the edit is only being checked. Only a step of [`Scope::Texel`] is fully lowered without it.
    pub surface: Option<Surface>,
    /// How many measurements come before it.
    pub measurement: usize,
}

impl StepContext {
    /// For questions whose answer does not depend on the place.
    pub const ANY: Self = Self {
        domain: Domain::Float,
        biased: false,
        largest: [0; 4],
        is_light: false,
        alpha: Alpha::Straight,
        edge: Edge::Clamp,
        surface: None,
        measurement: 0,
    };
}

#[derive(Clone, Debug)]
pub(crate) struct Lowering {
    /// The caller's numbers, which must be finite, and whole for integer formats.
    pub(super) arguments: Vec<f64>,
    /// What is wrong with them otherwise, whatever the format.
    pub(super) problem: Option<String>,
    /// Its instructions between integer formats, or what it would need for them. `None` where it has no meaning.
    pub(super) integers: Option<Result<Vec<Instruction>, String>>,
    pub scope: Scope,
    /// The caller's textures that it reads.
    pub textures: Vec<TextureValue>,
    /// The channels that it may change. This must not depend on the arguments.
    pub writes: [bool; 4],
    /// The only texels that it can change, if it has such a bound.
    pub touches: Option<Vec<Rect>>,
    /// What reads other texels, before the instructions. Nothing but a move is exact on integers.
    pub gathers: Vec<Gather>,
    pub instructions: Vec<Instruction>,
    /// The surface after it, if that is another.
    pub surface: Option<Surface>,
}

pub(super) const RGB: [bool; 4] = [true, true, true, false];
pub(super) const RGBA: [bool; 4] = [true; 4];

impl Lowering {
    /// An operation with these arguments on the RGB of one texel's floats.
    pub(super) fn new(arguments: &[f64], instructions: impl Into<Vec<Instruction>>) -> Self {
        Self {
            arguments: arguments.to_vec(),
            problem: None,
            integers: None,
            scope: Scope::Texel,
            textures: Vec::new(),
            writes: RGB,
            touches: None,
            gathers: Vec::new(),
            instructions: instructions.into(),
            surface: None,
        }
    }

    /// The error will be the operation's name and the first problem.
    pub(super) fn require(self, holds: bool, problem: impl std::fmt::Display) -> Self {
        Self { problem: self.problem.or((!holds).then(|| problem.to_string())), ..self }
    }

    /// Lets `finish` complete it once the surface is known, if nothing is wrong so far.
    pub(super) fn on_surface(
        self,
        scope: Scope,
        context: StepContext,
        finish: impl FnOnce(Self, Surface) -> Self,
    ) -> Self {
        match context.surface {
            Some(surface) if self.problem.is_none() => finish(Self { scope, ..self }, surface),
            _ => Self { scope, ..self },
        }
    }

    pub(super) fn gathering(self, gathers: impl Into<Vec<Gather>>) -> Self {
        Self { gathers: gathers.into(), ..self }
    }

    pub(super) fn writing(self, writes: [bool; 4]) -> Self {
        Self { writes, ..self }
    }

    pub(super) fn on_integers(self, instruction: impl Into<Instruction>) -> Self {
        Self { integers: Some(Ok(vec![instruction.into()])), ..self }
    }

    /// Whether it does one thing to each of red, green and blue by itself, and leaves alpha.
    pub fn treats_rgb_alike(&self) -> bool {
        self.scope == Scope::Texel && self.writes == RGB && self.instructions.iter().all(Instruction::is_per_channel)
    }
}
