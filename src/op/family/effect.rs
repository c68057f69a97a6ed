//! User WGSL. It is loaded from a file, so it has no spelling.

use crate::op::{
    gather::Gather,
    primitive::{Payload, Primitive},
    rule::{ALL_CHANNELS, Rule, Scope, StepContext},
    variants::Op,
};

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    let Op::Effect(effect) = op else { return None };
    let textures = Payload::Textures(effect.textures.clone());
    let instruction = Primitive::Effect(effect.code.clone()).with_lanes(&effect.numbers).with_payload(textures);
    let rule = Rule::new("effect", &[], [instruction.clone()]).writing(ALL_CHANNELS).on_integers(instruction);
    Some(match effect.code.reach {
        Some(reach) => rule.placed(Scope::Around, place, |rule, _| rule.gathering([Gather::Around(reach)])),
        None => rule,
    })
}
