//! User WGSL. It is loaded from a file, so it has no spelling.

use crate::op::{Instruction, Lowering, Scope, StepContext, bound_effect::BoundEffect, gather::Gather, lowering::RGBA};

pub fn effect(effect: &BoundEffect, context: StepContext) -> Lowering {
    let instruction = Instruction::Effect(effect.clone());
    let mut lowering = Lowering::new(&[], [instruction.clone()]).writing(RGBA).on_integers(instruction);
    lowering.textures = effect.textures.clone();
    match effect.code.radius {
        Some(radius) => {
            lowering.on_surface(Scope::Neighbours, context, |lowering, _| lowering.gathering([Gather::Halo(radius)]))
        }
        None => lowering,
    }
}
