//! Transfer curves and primaries.

use crate::{
    Primaries, Transfer,
    image::between_primaries,
    op::{
        primitive::Primitive,
        rule::{Rule, StepContext},
        spelling::{Spelling, bare, number},
        variants::Op,
    },
};

/// The light of the highest code, in cd/m².
pub(crate) const PQ_PEAK: f64 = 10_000.0;
pub(crate) const HLG_PEAK: f64 = 1_000.0;

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("srgb-to-linear", "decodes the sRGB curve", &["srgb-to-linear"], |text| bare(text, Op::SrgbToLinear)),
    Spelling::new("linear-to-srgb", "encodes the sRGB curve", &["linear-to-srgb"], |text| bare(text, Op::LinearToSrgb)),
    Spelling::new(
        "pq-to-linear[=WHITE]",
        "decodes PQ, so that 1 is WHITE cd/m², by default 203",
        &["pq-to-linear"],
        |text| white(text).map(Op::PqToLinear),
    ),
    Spelling::new("linear-to-pq[=WHITE]", "encodes PQ", &["linear-to-pq=100"], |text| white(text).map(Op::LinearToPq)),
    Spelling::new(
        "hlg-to-linear[=WHITE]",
        "decodes HLG, as a display of 1,000 cd/m² shows it",
        &["hlg-to-linear"],
        |text| white(text).map(Op::HlgToLinear),
    ),
    Spelling::new("linear-to-hlg[=WHITE]", "encodes HLG", &["linear-to-hlg"], |text| white(text).map(Op::LinearToHlg)),
    Spelling::new(
        "primaries=FROM,TO",
        "converts between bt709, p3, bt2020, acescg and aces",
        &["primaries=aces,p3"],
        |text| {
            let (from, to) = text.split_once(',')?;
            Some(Op::Primaries { from: from.parse().ok()?, to: to.parse().ok()? })
        },
    ),
];

pub(super) fn rule(op: &Op, _: StepContext) -> Option<Rule> {
    let curve = |name: &'static str, white: f64, primitive: Primitive, scale: f64| {
        Rule::new(name, &[white], [primitive.with(&[[scale; 4]])])
            .require((1.0..=PQ_PEAK).contains(&white), "white must be from 1 to 10000 cd/m²")
    };
    Some(match *op {
        Op::SrgbToLinear => Rule::new("srgb-to-linear", &[], [Primitive::SrgbToLinear.with(&[])]),
        Op::LinearToSrgb => Rule::new("linear-to-srgb", &[], [Primitive::LinearToSrgb.with(&[])]),
        Op::PqToLinear(white) => curve("pq-to-linear", white, Primitive::PqToLinear, PQ_PEAK / white),
        Op::LinearToPq(white) => curve("linear-to-pq", white, Primitive::LinearToPq, white / PQ_PEAK),
        Op::HlgToLinear(white) => curve("hlg-to-linear", white, Primitive::HlgToLinear, HLG_PEAK / white),
        Op::LinearToHlg(white) => curve("linear-to-hlg", white, Primitive::LinearToHlg, white / HLG_PEAK),
        Op::Primaries { from, to } => {
            let rows = between_primaries(from, to).unwrap_or_default().map(|[r, g, b]| [r, g, b, 0.0]);
            Rule::new("primaries", &[], Vec::from_iter((from != to).then(|| Primitive::Primaries.with(&rows)))).require(
                from != Primaries::Other && to != Primaries::Other,
                "only those that have a name can be converted",
            )
        }
        _ => return None,
    })
}

fn white(text: &str) -> Option<f64> {
    if text.is_empty() { Some(Transfer::WHITE) } else { number(text) }
}
