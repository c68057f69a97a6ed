//! Between straight and premultiplied colour.

use crate::op::{
    primitive::Primitive,
    rule::{Rule, StepContext},
    spelling::{Spelling, bare},
    variants::Op,
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("premultiply", "x · alpha", &["premultiply"], |text| bare(text, Op::Premultiply)),
    Spelling::new("unpremultiply", "x / alpha. Where alpha is 0, x stays", &["unpremultiply"], |text| {
        bare(text, Op::Unpremultiply)
    }),
];

pub(super) fn rule(op: &Op, _: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Premultiply => Rule::new("premultiply", &[], [Primitive::Premultiply.with(&[])]),
        Op::Unpremultiply => Rule::new("unpremultiply", &[], [Primitive::Unpremultiply.with(&[])]),
        _ => return None,
    })
}
