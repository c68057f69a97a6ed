//! What a family says about one of its operations.

use super::{
    domain::Domain,
    edit::Edge,
    frame::Frame,
    gather::Gather,
    primitive::{Instruction, Lanes, Primitive},
};
use crate::{Alpha, image::Rect};

/// How much a step has to know of the surface. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    Texel,
    /// Its numbers depend on the mip or on the region's texels, or its result on the texel's position.
    Placed,
    /// It reads other texels.
    Around,
    /// It changes the extent.
    Reshaped,
}

/// Where in a chain an operation stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepContext {
    pub domain: Domain,
    /// Whether normals are stored as 0..1 here.
    pub biased: bool,
    /// The largest value of each integer channel.
    pub largest: Lanes,
    /// Whether the values are light on its way from or to sRGB codes.
    pub is_light: bool,
    pub alpha: Alpha,
    pub edge: Edge,
    /// Unknown until the plan is put on a surface. Only a step of [`Scope::Texel`] is lowered without it.
    pub frame: Option<Frame>,
    /// How many measurements come before it.
    pub measurement: usize,
}

pub(super) struct Rule {
    pub name: &'static str,
    /// The caller's numbers, which must be finite, and whole for integer formats.
    pub numbers: Vec<f64>,
    /// What is wrong with them otherwise, whatever the format.
    pub fault: Option<String>,
    pub scope: Scope,
    /// What comes before its instructions. Nothing but a move is exact on integers.
    pub gathers: Vec<Gather>,
    /// The surface after it, if that is another.
    pub frame: Option<Frame>,
    /// The only texels that it can change, if it has such a bound.
    pub touches: Option<Vec<Rect>>,
    /// The channels that it may change. This must not depend on the numbers.
    pub writes: [bool; 4],
    pub floats: Vec<Instruction>,
    /// Its lowering between integer formats, or what it would need for one. `None` where it has no meaning.
    pub integers: Option<Result<Vec<Instruction>, String>>,
}

pub(super) const ALL_CHANNELS: [bool; 4] = [true; 4];

impl Rule {
    /// An operation on the RGB of floats.
    pub fn new(name: &'static str, numbers: &[f64], floats: impl Into<Vec<Instruction>>) -> Self {
        let writes = [true, true, true, false];
        let numbers = numbers.to_vec();
        let floats = floats.into();
        let scope = Scope::Texel;
        let gathers = Vec::new();
        Self { name, numbers, fault: None, scope, gathers, frame: None, touches: None, writes, floats, integers: None }
    }

    pub fn require(self, holds: bool, fault: impl std::fmt::Display) -> Self {
        Self { fault: self.fault.or((!holds).then(|| fault.to_string())), ..self }
    }

    /// Lets `lower` finish the rule once the surface is known, if nothing is wrong so far.
    pub fn placed(self, scope: Scope, place: StepContext, lower: impl FnOnce(Self, Frame) -> Self) -> Self {
        match place.frame {
            Some(frame) if self.fault.is_none() => lower(Self { scope, ..self }, frame),
            _ => Self { scope, ..self },
        }
    }

    pub fn gathering(self, gathers: impl Into<Vec<Gather>>) -> Self {
        Self { gathers: gathers.into(), ..self }
    }

    pub fn writing(self, writes: [bool; 4]) -> Self {
        Self { writes, ..self }
    }

    pub fn on_integers(self, instruction: Instruction) -> Self {
        Self { integers: Some(Ok(vec![instruction])), ..self }
    }
}

impl StepContext {
    /// For what does not depend on the place.
    pub const ANY: Self = Self {
        domain: Domain::Float,
        biased: false,
        largest: [0; 4],
        is_light: false,
        alpha: Alpha::Straight,
        edge: Edge::Clamp,
        frame: None,
        measurement: 0,
    };

    /// Signed lanes are compared and added with their top bit flipped, which orders them like unsigned ones.
    pub fn flip(self) -> Lanes {
        [self.domain.range().0 as u32; 4]
    }

    pub fn integer(self, value: f64) -> u32 {
        let (min, max) = self.domain.range();
        (value as i64).clamp(min, max) as u32
    }

    /// The value in each lane, flipped.
    pub fn ordered(self, value: f64) -> Lanes {
        self.flip().map(|flip| self.integer(value) ^ flip)
    }

    pub fn add_integers(self, terms: [f64; 4]) -> Instruction {
        Primitive::IntAdd.with_lanes(&[self.flip(), terms.map(|term| term as u32), terms.map(|term| -term as u32)])
    }
}
