//! From high dynamic range to a display's.

use crate::op::{
    primitive::Primitive,
    rule::{Rule, StepContext},
    spelling::Spelling,
    variants::{Op, Tonemap},
};

pub(super) const SPELLINGS: &[Spelling] = &[Spelling::new(
    "tonemap=reinhard|aces",
    "x / (1 + x), or Narkowicz's fit to ACES",
    &["tonemap=reinhard", "tonemap=aces"],
    read_tonemap,
)];

pub(super) fn rule(op: &Op, _: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Tonemap(Tonemap::Reinhard) => Rule::new("tonemap", &[], [Primitive::Reinhard.with(&[])]),
        Op::Tonemap(Tonemap::Aces) => Rule::new("tonemap", &[], [Primitive::Aces.with(&[])]),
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
