//! Arithmetic on channels, and moving them.

use crate::op::{
    primitive::{Instruction, NOTHING, Primitive, clamp},
    rule::{ALL_CHANNELS, Rule, StepContext},
    spelling::{Spelling, number, numbers, rows},
    variants::{Op, Swizzle},
};

pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling::new("multiply=RGB|R,G[,B[,A]]", "x · the factor", &["multiply=0.5,1.5,-1,0.9"], |text| {
        read_color(text, [1.0; 4]).map(Op::Multiply)
    })
    .and_on_integers("yes", &["multiply=3,-2,70000,0"]),
    Spelling::new("add=RGB|R,G[,B[,A]]", "x + the term", &["add=0.1,-0.2,0.3,-0.1"], |text| {
        read_color(text, [0.0; 4]).map(Op::Add)
    })
    .and_on_integers("yes", &["add=100,-100,4000000000,-4000000000"]),
    Spelling::new(
        "matrix=ROW;ROW;ROW;ROW[;OFFSET]",
        "rows · RGBA + offset, with four numbers in each",
        &["matrix=0.4,0.7,0.2,0;0.3,0.6,0.1,0;0.2,0.5,0.1,0;0,0,0.5,0.5;0.01,0.02,0.03,0"],
        read_matrix,
    ),
    Spelling::new("swizzle=FOUR_OF_rgba01", "picks each channel, as in swizzle=bgr1", &["swizzle=ba1r"], |text| {
        Swizzle::pattern(text).map(Op::Swizzle)
    })
    .and_on_integers("yes", &["swizzle=ba1r"]),
    Spelling::new(
        "fill=RGB|R,G[,B[,A]]",
        "sets all four channels. Alpha is 1 unless given",
        &["fill=0.2,0.4,0.6,0.8"],
        |text| read_color(text, [0.0, 0.0, 0.0, 1.0]).map(Op::Fill),
    )
    .and_on_integers("yes", &["fill=300,-5,4294967295,2"]),
    Spelling::new("clamp[=MIN,MAX]", "clamps, by default to 0..1", &["clamp=0.2,0.7"], read_clamp)
        .and_on_integers("yes", &["clamp=-20,90"]),
    Spelling::new("threshold=VALUE", "1 from VALUE up, else 0", &["threshold=0.4"], |text| {
        number(text).map(Op::Threshold)
    })
    .and_on_integers("the largest value, or 0", &["threshold=50"]),
];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    Some(match *op {
        Op::Multiply(factors) => Rule::new("multiply", &factors, [Primitive::Affine.with(&[factors, [NOTHING; 4]])])
            .writing(ALL_CHANNELS)
            .on_integers(multiply_integers(factors, place)),
        Op::Add(terms) => Rule::new("add", &terms, [Primitive::Affine.with(&[[1.0; 4], terms])])
            .writing(ALL_CHANNELS)
            .on_integers(place.add_integers(terms)),
        Op::Matrix { rows, offset } => {
            let [r, g, b, a] = [0, 1, 2, 3].map(|column| rows.map(|row| row[column]));
            let columns = [r, g, b, a, offset];
            Rule::new("matrix", columns.as_flattened(), [Primitive::Matrix.with(&columns)]).writing(ALL_CHANNELS)
        }
        Op::Swizzle(pattern) => {
            let instruction = Primitive::Swizzle(pattern).with(&[]);
            Rule::new("swizzle", &[], [instruction.clone()])
                .writing([0, 1, 2, 3].map(|channel| pattern[channel] as usize != channel))
                .on_integers(instruction)
        }
        Op::Fill(values) => Rule::new("fill", &values, [Primitive::Fill.with(&[values])])
            .writing(ALL_CHANNELS)
            .on_integers(Primitive::Fill.with_lanes(&[values.map(|value| place.integer(value))])),
        Op::Clamp(min, max) => Rule::new("clamp", &[min, max], [clamp(min, max)])
            .require(min <= max, "the minimum is above the maximum")
            .on_integers(Primitive::IntClamp.with_lanes(&[place.flip(), place.ordered(min), place.ordered(max)])),
        Op::Threshold(value) => Rule {
            integers: Some(threshold_integers(value, place).map(|instruction| vec![instruction])),
            ..Rule::new("threshold", &[value], [Primitive::Threshold.with(&[[value; 4]])])
        },
        _ => return None,
    })
}

fn multiply_integers(factors: [f64; 4], place: StepContext) -> Instruction {
    let sizes = factors.map(|factor| factor.abs() as u32);
    let limits = sizes.map(|size| u32::MAX / size.max(1));
    Primitive::IntMultiply.with_lanes(&[place.flip(), sizes, limits, factors.map(|factor| (factor < 0.0).into())])
}

fn threshold_integers(value: f64, place: StepContext) -> Result<Instruction, String> {
    let (min, max) = place.domain.range();
    if !(min as f64..=max as f64).contains(&value) {
        return Err(format!("a value within {min}..{max}"));
    }
    Ok(Primitive::IntThreshold.with_lanes(&[place.flip(), place.ordered(value), place.largest]))
}

/// One number stands for RGB; more fill RGBA from the left.
fn read_color(text: &str, mut rgba: [f64; 4]) -> Option<[f64; 4]> {
    match *numbers(text)? {
        [] => return None,
        [grey] => rgba[..3].fill(grey),
        ref given => rgba.get_mut(..given.len())?.copy_from_slice(given),
    }
    Some(rgba)
}

fn read_clamp(text: &str) -> Option<Op> {
    match *numbers(text)? {
        [] => Some(Op::Clamp(0.0, 1.0)),
        [min, max] => Some(Op::Clamp(min, max)),
        _ => None,
    }
}

fn read_matrix(text: &str) -> Option<Op> {
    let rows = rows(text)?;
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
        let sources = [Self::R, Self::G, Self::B, Self::A, Self::Zero, Self::One];
        let pattern: Option<Vec<Self>> = letters.chars().map(|letter| Some(sources["rgba01".find(letter)?])).collect();
        pattern?.try_into().ok()
    }
}
