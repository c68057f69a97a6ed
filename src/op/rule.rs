//! What a family says about one of its operations.

use super::{
    domain::Domain,
    primitive::{Instruction, Lanes, Primitive},
};

/// Where in a chain an operation stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub domain: Domain,
    /// Whether normals are stored as 0..1 here.
    pub biased: bool,
    /// The largest value of each integer channel.
    pub largest: Lanes,
}

pub(super) struct Rule {
    pub name: &'static str,
    /// The caller's numbers, which must be finite, and whole for integer formats.
    pub numbers: Vec<f64>,
    /// What is wrong with them otherwise, whatever the format.
    pub fault: Option<&'static str>,
    /// The channels that it may change. This must not depend on the numbers.
    pub writes: [bool; 4],
    pub floats: Vec<Instruction>,
    /// Its lowering between integer formats, or what it would need for one. `None` where it has no meaning.
    pub integers: Option<Result<Instruction, String>>,
}

pub(super) const ALL_CHANNELS: [bool; 4] = [true; 4];

impl Rule {
    /// An operation on the RGB of floats.
    pub fn new(name: &'static str, numbers: &[f64], floats: impl Into<Vec<Instruction>>) -> Self {
        let writes = [true, true, true, false];
        Self { name, numbers: numbers.to_vec(), fault: None, writes, floats: floats.into(), integers: None }
    }

    pub fn require(self, holds: bool, fault: &'static str) -> Self {
        Self { fault: self.fault.or((!holds).then_some(fault)), ..self }
    }

    pub fn writing(self, writes: [bool; 4]) -> Self {
        Self { writes, ..self }
    }

    pub fn on_integers(self, instruction: Instruction) -> Self {
        Self { integers: Some(Ok(instruction)), ..self }
    }
}

impl Place {
    /// For what does not depend on the place.
    pub const ANY: Self = Self { domain: Domain::Float, biased: false, largest: [0; 4] };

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
