//! Normal maps.

use crate::op::{
    primitive::{NOTHING, Primitive, affine},
    rule::{Rule, StepContext},
    spelling::{Spelling, bare},
    variants::Op,
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("bias", "−1..1 to 0..1", &["bias"], |text| bare(text, Op::Bias)),
    Spelling::new("unbias", "0..1 to −1..1", &["unbias"], |text| bare(text, Op::Unbias)),
    Spelling::new("invert-y", "mirrors a normal's y", &["invert-y"], |text| bare(text, Op::InvertY)),
    Spelling::new("normalize", "scales a normal to length 1", &["normalize"], |text| bare(text, Op::Normalize)),
    Spelling::new("reconstruct-z", "a unit normal's z from its x and y", &["reconstruct-z"], |text| {
        bare(text, Op::ReconstructZ)
    }),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Bias => Rule::new("bias", &[], [affine(0.5, 0.5)]),
        Op::Unbias => Rule::new("unbias", &[], [affine(2.0, -1.0)]),
        Op::InvertY => {
            let offsets = [NOTHING, if place.biased { 1.0 } else { NOTHING }, NOTHING, NOTHING];
            Rule::new("invert-y", &[], [Primitive::Affine.with(&[[1.0, -1.0, 1.0, 1.0], offsets])])
                .writing([false, true, false, false])
        }
        Op::Normalize => Rule::new("normalize", &[], [Primitive::Normalize.with(&[coding(place)])]),
        Op::ReconstructZ => Rule::new("reconstruct-z", &[], [Primitive::ReconstructZ.with(&[coding(place)])])
            .writing([false, false, true, false]),
        _ => return None,
    })
}

/// The scale and offset from stored to signed, then those for the way back.
fn coding(place: StepContext) -> [f64; 4] {
    if place.biased { [2.0, -1.0, 0.5, 0.5] } else { [1.0, NOTHING, 1.0, NOTHING] }
}
