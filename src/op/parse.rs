//! Operations as people type them.

use std::str::FromStr;

use super::{Op, Swizzle, Tonemap};
use crate::{Error, Result, suggest::closest};

pub(super) const USAGE: &[&str] = &[
    "exposure=STOPS",
    "brightness=AMOUNT",
    "contrast=FACTOR[,PIVOT]",
    "saturation=FACTOR",
    "grayscale",
    "invert",
    "gamma=GAMMA",
    "levels=BLACK,WHITE[,GAMMA[,OUT_BLACK,OUT_WHITE]]",
    "multiply=RGB|R,G[,B[,A]]",
    "add=RGB|R,G[,B[,A]]",
    "matrix=ROW;ROW;ROW;ROW[;OFFSET]",
    "swizzle=FOUR_OF_rgba01",
    "fill=RGB|R,G[,B[,A]]",
    "clamp[=MIN,MAX]",
    "threshold=VALUE",
    "premultiply",
    "unpremultiply",
    "tonemap=reinhard|aces",
    "bias",
    "unbias",
    "invert-y",
    "normalize",
    "reconstruct-z",
    "srgb-to-linear",
    "linear-to-srgb",
];

impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let folded: String = text.to_lowercase().replace('\u{2212}', "-");
        let (name, argument): (&str, &str) = folded.split_once('=').unwrap_or((&folded, ""));
        let name: String = name.trim().replace('_', "-").replace("grey", "gray");
        let names = || USAGE.iter().map(|usage| usage.split(['=', '[']).next().unwrap_or(usage));
        let Some(index) = names().position(|known| known == name) else {
            let hint: String = match closest(&name, names().map(|known| (known, known))) {
                _ if ["resize", "scale", "resample"].contains(&name.as_str()) => {
                    "texelkit does not resize: use `texconv -w -h` or ImageMagick's `-resize`".into()
                }
                Some(near) => format!("did you mean {near}?"),
                None => format!("there are: {}", names().collect::<Vec<&str>>().join(", ")),
            };
            return Err(Error::Op(format!("unknown operation {name:?}; {hint}")));
        };
        let op: Self = build(&name, argument.trim())
            .ok_or_else(|| Error::Op(format!("cannot read {text:?}: write {}", USAGE[index])))?;
        op.check()?;
        Ok(op)
    }
}

fn build(name: &str, argument: &str) -> Option<Op> {
    match (name, argument) {
        ("tonemap", "reinhard") => return Some(Op::Tonemap(Tonemap::Reinhard)),
        ("tonemap", "aces") => return Some(Op::Tonemap(Tonemap::Aces)),
        ("swizzle", _) => return Swizzle::pattern(argument).map(Op::Swizzle),
        ("matrix", _) => return matrix(argument),
        _ => {}
    }
    let levels = |input: [f64; 2], gamma: f64, output: [f64; 2]| Op::Levels { input, gamma, output };
    Some(match (name, numbers(argument)?.as_slice()) {
        ("exposure", &[stops]) => Op::Exposure(stops),
        ("brightness", &[amount]) => Op::Brightness(amount),
        ("contrast", &[factor]) => Op::Contrast { factor, pivot: 0.5 },
        ("contrast", &[factor, pivot]) => Op::Contrast { factor, pivot },
        ("saturation", &[factor]) => Op::Saturation(factor),
        ("grayscale", []) => Op::Grayscale,
        ("invert", []) => Op::Invert,
        ("gamma", &[gamma]) => Op::Gamma(gamma),
        ("levels", &[black, white]) => levels([black, white], 1.0, [0.0, 1.0]),
        ("levels", &[black, white, gamma]) => levels([black, white], gamma, [0.0, 1.0]),
        ("levels", &[black, white, gamma, low, high]) => levels([black, white], gamma, [low, high]),
        ("multiply", given) => Op::Multiply(color(given, [1.0; 4])?),
        ("add", given) => Op::Add(color(given, [0.0; 4])?),
        ("fill", given) => Op::Fill(color(given, [0.0, 0.0, 0.0, 1.0])?),
        ("clamp", []) => Op::Clamp(0.0, 1.0),
        ("clamp", &[min, max]) => Op::Clamp(min, max),
        ("threshold", &[value]) => Op::Threshold(value),
        ("premultiply", []) => Op::Premultiply,
        ("unpremultiply", []) => Op::Unpremultiply,
        ("bias", []) => Op::Bias,
        ("unbias", []) => Op::Unbias,
        ("invert-y", []) => Op::InvertY,
        ("normalize", []) => Op::Normalize,
        ("reconstruct-z", []) => Op::ReconstructZ,
        ("srgb-to-linear", []) => Op::SrgbToLinear,
        ("linear-to-srgb", []) => Op::LinearToSrgb,
        _ => return None,
    })
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    if text.is_empty() { Some(Vec::new()) } else { text.split(',').map(|number| number.trim().parse().ok()).collect() }
}

/// One number stands for RGB; more fill RGBA from the left.
fn color(given: &[f64], mut rgba: [f64; 4]) -> Option<[f64; 4]> {
    match *given {
        [grey] => rgba[..3].fill(grey),
        [_, _, ..] => rgba.get_mut(..given.len())?.copy_from_slice(given),
        [] => return None,
    }
    Some(rgba)
}

fn matrix(text: &str) -> Option<Op> {
    let rows: Vec<Vec<f64>> = text.split(';').map(numbers).collect::<Option<_>>()?;
    if rows.len() > 1 && rows.iter().any(|row| row.len() != 4) {
        return None;
    }
    match rows.concat().as_chunks::<4>() {
        (&[r, g, b, a], []) => Some(Op::Matrix { rows: [r, g, b, a], offset: [0.0; 4] }),
        (&[r, g, b, a, offset], []) => Some(Op::Matrix { rows: [r, g, b, a], offset }),
        _ => None,
    }
}

impl Swizzle {
    /// Reads four letters out of `rgba01`.
    pub(crate) fn pattern(letters: &str) -> Option<[Self; 4]> {
        let sources: [Self; 6] = [Self::R, Self::G, Self::B, Self::A, Self::Zero, Self::One];
        let pattern: Option<Vec<Self>> = letters.chars().map(|letter| Some(sources["rgba01".find(letter)?])).collect();
        pattern?.try_into().ok()
    }
}
