//! What is done to one texel: unpack it, run some instructions, and pack it.

use super::Plan;
use crate::{
    Rounding,
    format::Layout,
    op::{Domain, Instruction, Lowering, family::colour::Stretch},
    statistics::Extremes,
};

/// How texels are unpacked and packed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion {
    pub source: Layout,
    pub target: Layout,
    /// Whether source and target are one format, so that the X field stays.
    pub same_format: bool,
    /// Of the values in between.
    pub domain: Domain,
    pub rounding: Rounding,
    pub dither: bool,
}

impl Conversion {
    /// Whether a channel whose value does not change keeps its bits.
    pub fn keeps_bits(&self) -> bool {
        self.source == self.target
    }

    /// The same with the unpacked values for a target.
    pub fn to_values(self) -> Self {
        Self { target: self.domain.format().layout(), same_format: false, dither: false, ..self }
    }

    /// The same with the unpacked values for a source.
    pub fn of_values(self) -> Self {
        Self { source: self.domain.format().layout(), same_format: false, ..self }
    }

    /// The largest value of each integer channel. An absent one counts as wide as red.
    pub fn largest_integers(&self) -> [u32; 4] {
        let widest =
            self.source.fields.map(|field| field.or(self.source.fields[0]).map_or(0, |field| field.max_code()));
        widest.map(|code| code >> u32::from(self.domain == Domain::Sint))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub conversion: Conversion,
    pub instructions: Vec<Instruction>,
    /// The channels that the edit may change.
    pub written: [bool; 4],
}

impl Program {
    /// Whether each output channel depends on the same input channel alone.
    pub fn is_per_channel(&self) -> bool {
        self.instructions.iter().all(Instruction::is_per_channel)
    }

    /// The same once the schedule's measurements have found these.
    #[must_use]
    pub fn with_measurements(mut self, measured: &[Extremes]) -> Self {
        for instruction in &mut self.instructions {
            if let Instruction::Stretch(index) = *instruction {
                *instruction = Stretch { keys: measured[index].0 }.into();
            }
        }
        self
    }
}

impl Plan<'_> {
    /// For a plan of [`Scope::Texel`](crate::op::Scope::Texel), which needs no surface.
    pub fn program(&self) -> Program {
        self.program_of(&mut self.steps.iter().map(|step| &step.lowering))
    }

    pub(super) fn program_of(&self, lowerings: &mut dyn Iterator<Item = &Lowering>) -> Program {
        let instructions = lowerings.flat_map(|lowering| lowering.instructions.iter().cloned()).collect();
        Program { conversion: self.conversion, instructions, written: self.written() }
    }

    pub(super) fn written(&self) -> [bool; 4] {
        [0, 1, 2, 3].map(|channel| self.steps.iter().any(|step| step.lowering.writes[channel]))
    }
}
