//! Filters that read neighbours.

use crate::{
    Alpha,
    op::{
        gather::{Gather, Weights},
        rule::{ALL_CHANNELS, Rule, Scope, StepContext},
        spelling::{Spelling, number, numbers, rows},
        taps::Gauss,
        variants::Op,
    },
};

const MOST_SIGMA: f64 = 256.0;
const MOST_WEIGHTS: usize = 9;

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("blur=SIGMA", "a Gaussian blur, with SIGMA from 0 to 256 texels", &["blur=2.3"], |text| {
        number(text).map(Op::Blur)
    }),
    Spelling::new(
        "sharpen=AMOUNT[,SIGMA]",
        "x + AMOUNT · (x − its blur). SIGMA is 1 unless given",
        &["sharpen=0.8,1.2"],
        read_sharpen,
    ),
    Spelling::new(
        "convolve=ROW;ROW;…",
        "sums the neighbours by these weights, as they lie over the image. Sizes are odd, up to 9×9",
        &["convolve=0.1,0,-0.2,0.05,0;0,0.3,0.6,0,0.1;-0.1,0,0.2,0,0.05"],
        |text| rows(text.trim_end_matches(';')).map(Op::Convolve),
    ),
    Spelling::new(
        "height-to-normal=STRENGTH",
        "the normals, with y up, of red as a height of STRENGTH texels",
        &["height-to-normal=3"],
        |text| number(text).map(Op::HeightToNormal),
    ),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Blur(sigma) => gaussian(Rule::new("blur", &[sigma], []), sigma, None, place),
        Op::Sharpen { amount, sigma } => {
            gaussian(Rule::new("sharpen", &[amount, sigma], []), sigma, Some(amount as f32), place)
        }
        Op::Convolve(ref rows) => {
            let size @ [width, height] = [rows.first().map_or(0, Vec::len), rows.len()];
            Rule::new("convolve", &rows.concat(), [])
                .writing(ALL_CHANNELS)
                .require(rows.iter().all(|row| row.len() == width), "each row must have as many weights as the first")
                .require(
                    size.iter().all(|side| side % 2 == 1 && *side <= MOST_WEIGHTS),
                    format_args!("the width and height must be odd and at most {MOST_WEIGHTS}, not {width}x{height}"),
                )
                .placed(Scope::Around, place, |rule, _| {
                    let weights = weights(&rule.numbers, size, place.alpha);
                    rule.gathering([Gather::Convolve(weights)])
                })
        }
        Op::HeightToNormal(strength) => Rule::new("height-to-normal", &[strength], [])
            .require(strength.abs() <= 1e6, "the strength must be within -1000000..1000000")
            .placed(Scope::Around, place, |rule, frame| {
                let half = (frame.length(strength) / 2.0) as f32;
                let [scale, offset] = if place.biased { [0.5, 0.5] } else { [1.0, 0.0] };
                rule.gathering([Gather::Slope([-half, half, scale, offset])])
            }),
        _ => return None,
    })
}

fn gaussian(rule: Rule, sigma: f64, amount: Option<f32>, place: StepContext) -> Rule {
    rule.writing(ALL_CHANNELS)
        .require((0.0..=MOST_SIGMA).contains(&sigma), format_args!("sigma must be within 0..{MOST_SIGMA}, not {sigma}"))
        .placed(Scope::Around, place, |rule, frame| {
            let gauss = Gauss::new(frame.length(sigma));
            rule.gathering([Gather::BlurDown(gauss), Gather::BlurAcross(gauss, amount)])
        })
}

fn weights(values: &[f64], size: [usize; 2], alpha: Alpha) -> Weights {
    let sum: f64 = values.iter().sum();
    let total: f64 = values.iter().map(|value| value.abs()).sum();
    let to_mean = match alpha {
        Alpha::Data => 1.0,
        _ if sum * 1024.0 > total => 1.0 / sum,
        _ => 0.0,
    };
    let values = values.iter().map(|&value| value as f32).collect();
    Weights { reach: size.map(|side| side as u32 / 2), values, to_mean: to_mean as f32 }
}

fn read_sharpen(text: &str) -> Option<Op> {
    match *numbers(text)? {
        [amount] => Some(Op::Sharpen { amount, sigma: 1.0 }),
        [amount, sigma] => Some(Op::Sharpen { amount, sigma }),
        _ => None,
    }
}
