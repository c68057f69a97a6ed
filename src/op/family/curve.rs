//! Transfer curves.

use crate::op::{
    primitive::Primitive,
    rule::{Place, Rule},
    spelling::{Spelling, bare},
    variants::Op,
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("srgb-to-linear", "decodes the sRGB curve", &["srgb-to-linear"], |text| bare(text, Op::SrgbToLinear)),
    Spelling::new("linear-to-srgb", "encodes the sRGB curve", &["linear-to-srgb"], |text| bare(text, Op::LinearToSrgb)),
];

pub(super) fn rule(op: &Op, _: Place) -> Option<Rule> {
    Some(match *op {
        Op::SrgbToLinear => Rule::new("srgb-to-linear", &[], [Primitive::SrgbToLinear.with(&[])]),
        Op::LinearToSrgb => Rule::new("linear-to-srgb", &[], [Primitive::LinearToSrgb.with(&[])]),
        _ => return None,
    })
}
