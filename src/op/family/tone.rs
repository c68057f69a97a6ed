//! Brightness, contrast and saturation.

use super::{
    channel::{Affine, Clamp, NO_OFFSET},
    integer::{IntAdd, IntInvert},
};
use crate::op::{
    Instruction, Lowering, Op, Primitive, StepContext,
    parameters::parameters,
    planes::{Planes, per_channel, per_texel},
    spelling::{Spelling, bare, number, numbers},
};

pub const EXPOSURE: Spelling =
    Spelling::new("exposure=STOPS", "x · 2^STOPS", &["exposure=-1.5"], |text| number(text).map(Op::Exposure));

pub fn exposure(stops: f64) -> Lowering {
    Lowering::new(&[stops], [Affine::of_rgb(stops.exp2(), NO_OFFSET)])
        .require(stops.abs() <= 126.0, "stops must be within -126..126")
}

pub const BRIGHTNESS: Spelling =
    Spelling::new("brightness=AMOUNT", "x + AMOUNT", &["brightness=0.1"], |text| number(text).map(Op::Brightness))
        .and_on_integers("yes", &["brightness=-7"]);

pub fn brightness(amount: f64, context: StepContext) -> Lowering {
    Lowering::new(&[amount], [Affine::of_rgb(1.0, amount)])
        .on_integers(IntAdd::new([amount, amount, amount, 0.0], context.domain))
}

pub const CONTRAST: Spelling = Spelling::new(
    "contrast=FACTOR[,PIVOT]",
    "(x − PIVOT) · FACTOR + PIVOT. The pivot is 0.5; middle grey in linear light is 0.18",
    &["contrast=1.3,0.18"],
    |text| match *numbers(text)? {
        [factor] => Some(Op::Contrast { factor, pivot: 0.5 }),
        [factor, pivot] => Some(Op::Contrast { factor, pivot }),
        _ => None,
    },
);

pub fn contrast(factor: f64, pivot: f64) -> Lowering {
    Lowering::new(&[factor, pivot], [Affine::of_rgb(1.0, -pivot), Affine::of_rgb(factor, pivot)])
}

pub const SATURATION: Spelling = Spelling::new(
    "saturation=FACTOR",
    "scales the distance from the Rec. 709 luminance",
    &["saturation=1.4"],
    |text| number(text).map(Op::Saturation),
);

pub const GRAYSCALE: Spelling =
    Spelling::new("grayscale", "the Rec. 709 luminance", &["grayscale"], |text| bare(text, Op::Grayscale));

pub fn saturation(factor: f64) -> Lowering {
    Lowering::new(&[factor], [Saturation { factor: factor as f32 }.into()])
}

parameters! {
    struct Saturation { factor: f32 }
}

impl Primitive for Saturation {
    const FUNCTION: &'static str = "tki_saturation";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |[r, g, b, a]| {
            let grey: f32 = (0.2126 * r + 0.7152 * g + 0.0722 * b) * (1.0 - self.factor);
            [grey + r * self.factor, grey + g * self.factor, grey + b * self.factor, a]
        });
    }
}

pub const INVERT: Spelling = Spelling::new("invert", "1 − x", &["invert"], |text| bare(text, Op::Invert))
    .and_on_integers("mirrors the channel's range", &["invert"]);

pub fn invert(context: StepContext) -> Lowering {
    Lowering::new(&[], [Affine::of_rgb(-1.0, 1.0)]).on_integers(IntInvert::new(context))
}

pub const GAMMA: Spelling =
    Spelling::new("gamma=GAMMA", "x^(1/GAMMA), keeping the sign", &["gamma=2.2"], |text| number(text).map(Op::Gamma));

pub fn gamma(gamma: f64) -> Lowering {
    require_gamma(Lowering::new(&[gamma], [Power::of_gamma(gamma)]), gamma)
}

fn require_gamma(lowering: Lowering, gamma: f64) -> Lowering {
    lowering.require((1e-3..=1e3).contains(&gamma), "gamma must be within 0.001..1000")
}

parameters! {
    struct Power { exponent: f32 }
}

impl Power {
    fn of_gamma(gamma: f64) -> Instruction {
        Self { exponent: (1.0 / gamma) as f32 }.into()
    }
}

impl Primitive for Power {
    const FUNCTION: &'static str = "tki_power";
    const IS_PER_CHANNEL: bool = true;

    // `powf` goes a value at a time, so one copy serves every instruction set.
    #[inline(never)]
    fn run(&self, planes: &mut Planes) {
        if self.exponent != 1.0 {
            per_channel!(planes, 3, |_, x: f32| x.abs().powf(self.exponent).copysign(x));
        }
    }
}

pub const LEVELS: Spelling = Spelling::new(
    "levels=BLACK,WHITE[,GAMMA[,OUT_BLACK,OUT_WHITE]]",
    "maps and clamps one range to another",
    &["levels=0.1,0.9,1.4,0.05,0.95"],
    read_levels,
);

fn read_levels(text: &str) -> Option<Op> {
    let (input, gamma, output) = match *numbers(text)? {
        [black, white] => ([black, white], 1.0, [0.0, 1.0]),
        [black, white, gamma] => ([black, white], gamma, [0.0, 1.0]),
        [black, white, gamma, low, high] => ([black, white], gamma, [low, high]),
        _ => return None,
    };
    Some(Op::Levels { input, gamma, output })
}

pub fn levels([black, white]: [f64; 2], gamma: f64, [low, high]: [f64; 2]) -> Lowering {
    let from = white as f32 - black as f32;
    let to = high as f32 - low as f32;
    let instructions = [
        Affine::of_rgb(1.0, -black),
        Affine::of_rgb(1.0 / f64::from(from), NO_OFFSET),
        Clamp { low: 0.0, high: 1.0 }.into(),
        Power::of_gamma(gamma),
        Affine::of_rgb(to.into(), low),
    ];
    require_gamma(Lowering::new(&[black, white, gamma, low, high], instructions), gamma)
        .require(from.is_normal(), "the input's black and white must differ")
}
