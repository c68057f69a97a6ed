//! Brightness, contrast and saturation.

use crate::op::{
    domain::Domain,
    primitive::{Instruction, NOTHING, Primitive, affine, clamp},
    rule::{Rule, StepContext},
    spelling::{Spelling, bare, number, numbers},
    variants::Op,
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("exposure=STOPS", "x · 2^STOPS", &["exposure=-1.5"], |text| number(text).map(Op::Exposure)),
    Spelling::new("brightness=AMOUNT", "x + AMOUNT", &["brightness=0.1"], |text| number(text).map(Op::Brightness))
        .and_on_integers("yes", &["brightness=-7"]),
    Spelling::new(
        "contrast=FACTOR[,PIVOT]",
        "(x − PIVOT) · FACTOR + PIVOT. The pivot is 0.5; middle grey in linear light is 0.18",
        &["contrast=1.3,0.18"],
        read_contrast,
    ),
    Spelling::new(
        "saturation=FACTOR",
        "scales the distance from the Rec. 709 luminance",
        &["saturation=1.4"],
        |text| number(text).map(Op::Saturation),
    ),
    Spelling::new("grayscale", "the Rec. 709 luminance", &["grayscale"], |text| bare(text, Op::Grayscale)),
    Spelling::new("invert", "1 − x", &["invert"], |text| bare(text, Op::Invert))
        .and_on_integers("mirrors the channel's range", &["invert"]),
    Spelling::new("gamma=GAMMA", "x^(1/GAMMA), keeping the sign", &["gamma=2.2"], |text| number(text).map(Op::Gamma)),
    Spelling::new(
        "levels=BLACK,WHITE[,GAMMA[,OUT_BLACK,OUT_WHITE]]",
        "maps and clamps one range to another",
        &["levels=0.1,0.9,1.4,0.05,0.95"],
        read_levels,
    ),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Exposure(stops) => Rule::new("exposure", &[stops], [affine(stops.exp2(), NOTHING)])
            .require(stops.abs() <= 126.0, "stops must be within -126..126"),
        Op::Brightness(amount) => Rule::new("brightness", &[amount], [affine(1.0, amount)])
            .on_integers(place.add_integers([amount, amount, amount, 0.0])),
        Op::Contrast { factor, pivot } => {
            Rule::new("contrast", &[factor, pivot], [affine(1.0, -pivot), affine(factor, pivot)])
        }
        Op::Saturation(factor) => Rule::new("saturation", &[factor], [Primitive::Saturation.with(&[[factor; 4]])]),
        Op::Grayscale => Rule::new("grayscale", &[], [Primitive::Saturation.with(&[[0.0; 4]])]),
        Op::Invert => {
            let largest = if place.domain == Domain::Sint { [u32::MAX; 4] } else { place.largest };
            Rule::new("invert", &[], [affine(-1.0, 1.0)])
                .on_integers(Primitive::IntInvert.with_lanes(&[place.flip(), largest]))
        }
        Op::Gamma(gamma) => with_gamma(Rule::new("gamma", &[gamma], [power(gamma)]), gamma),
        Op::Levels { input: [black, white], gamma, output: [low, high] } => {
            let from = white as f32 - black as f32;
            let to = high as f32 - low as f32;
            let steps = [
                affine(1.0, -black),
                affine(1.0 / f64::from(from), NOTHING),
                clamp(0.0, 1.0),
                power(gamma),
                affine(to.into(), low),
            ];
            with_gamma(Rule::new("levels", &[black, white, gamma, low, high], steps), gamma)
                .require(from.is_normal(), "the input's black and white must differ")
        }
        _ => return None,
    })
}

fn power(gamma: f64) -> Instruction {
    Primitive::Power.with(&[[1.0 / gamma; 4]])
}

fn with_gamma(rule: Rule, gamma: f64) -> Rule {
    rule.require((1e-3..=1e3).contains(&gamma), "gamma must be within 0.001..1000")
}

fn read_contrast(text: &str) -> Option<Op> {
    match *numbers(text)? {
        [factor] => Some(Op::Contrast { factor, pivot: 0.5 }),
        [factor, pivot] => Some(Op::Contrast { factor, pivot }),
        _ => None,
    }
}

fn read_levels(text: &str) -> Option<Op> {
    let (input, gamma, output) = match *numbers(text)? {
        [black, white] => ([black, white], 1.0, [0.0, 1.0]),
        [black, white, gamma] => ([black, white], gamma, [0.0, 1.0]),
        [black, white, gamma, low, high] => ([black, white], gamma, [low, high]),
        _ => return None,
    };
    Some(Op::Levels { input, gamma, output })
}
