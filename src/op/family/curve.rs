//! Tone and transfer curves.

use crate::op::{
    primitive::Primitive,
    rule::{Place, Rule},
    spelling::{Spelling, bare},
    variants::{Op, Tonemap},
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new(
        "tonemap=reinhard|aces",
        "x / (1 + x), or Narkowicz's fit to ACES",
        &["tonemap=reinhard", "tonemap=aces"],
        read_tonemap,
    ),
    Spelling::new("srgb-to-linear", "decodes the sRGB curve", &["srgb-to-linear"], |text| bare(text, Op::SrgbToLinear)),
    Spelling::new("linear-to-srgb", "encodes the sRGB curve", &["linear-to-srgb"], |text| bare(text, Op::LinearToSrgb)),
];

pub(super) fn rule(op: &Op, _: Place) -> Option<Rule> {
    Some(match *op {
        Op::Tonemap(Tonemap::Reinhard) => Rule::new("tonemap", &[], [Primitive::Reinhard.with(&[])]),
        Op::Tonemap(Tonemap::Aces) => Rule::new("tonemap", &[], [Primitive::Aces.with(&[])]),
        Op::SrgbToLinear => Rule::new("srgb-to-linear", &[], [Primitive::SrgbToLinear.with(&[])]),
        Op::LinearToSrgb => Rule::new("linear-to-srgb", &[], [Primitive::LinearToSrgb.with(&[])]),
        _ => return None,
    })
}

fn read_tonemap(text: &str) -> Option<Op> {
    match text {
        "reinhard" => Some(Op::Tonemap(Tonemap::Reinhard)),
        "aces" => Some(Op::Tonemap(Tonemap::Aces)),
        _ => None,
    }
}
