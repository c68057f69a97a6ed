//! User WGSL. It is loaded from a file, so it has no spelling.

use crate::op::{
    primitive::Primitive,
    rule::{ALL_CHANNELS, Place, Rule},
    variants::Op,
};

pub(super) fn rule(op: &Op, _: Place) -> Option<Rule> {
    let Op::Effect(effect) = op else { return None };
    let instruction = Primitive::Effect(effect.code.clone()).with_lanes(&effect.numbers);
    Some(Rule::new("effect", &[], [instruction.clone()]).writing(ALL_CHANNELS).on_integers(instruction))
}
