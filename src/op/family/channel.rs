//! Arithmetic on channels, and moving them.

use super::integer::{IntAdd, IntClamp, IntFill, IntMultiply, IntThreshold};
use crate::op::{
    Instruction, Lowering, Op, Primitive, StepContext, Swizzle,
    lowering::RGBA,
    parameters::parameters,
    planes::{BLOCK, Plane, Planes, limit, per_channel, per_texel},
    spelling::{Spelling, number, numbers, rows},
};

pub const MULTIPLY: Spelling =
    Spelling::new("multiply=RGB|R,G[,B[,A]]", "x · the factor", &["multiply=0.5,1.5,-1,0.9"], |text| {
        read_color(text, [1.0; 4]).map(Op::Multiply)
    })
    .and_on_integers("yes", &["multiply=3,-2,70000,0"]);

pub fn multiply(factors: [f64; 4], context: StepContext) -> Lowering {
    Lowering::new(&factors, [Affine::of_rgba(factors, [NO_OFFSET; 4])])
        .writing(RGBA)
        .on_integers(IntMultiply::new(factors, context.domain))
}

pub const ADD: Spelling = Spelling::new("add=RGB|R,G[,B[,A]]", "x + the term", &["add=0.1,-0.2,0.3,-0.1"], |text| {
    read_color(text, [0.0; 4]).map(Op::Add)
})
.and_on_integers("yes", &["add=100,-100,4000000000,-4000000000"]);

pub fn add(terms: [f64; 4], context: StepContext) -> Lowering {
    Lowering::new(&terms, [Affine::of_rgba([1.0; 4], terms)])
        .writing(RGBA)
        .on_integers(IntAdd::new(terms, context.domain))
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

/// The offset that leaves every float as it is. Adding +0 would turn −0 into +0.
pub(super) const NO_OFFSET: f64 = -0.0;

parameters! {
    /// x · scale + offset.
    pub(super) struct Affine { scale: [f32; 4], offset: [f32; 4] }
}

impl Affine {
    pub fn of_rgba(scale: [f64; 4], offset: [f64; 4]) -> Instruction {
        Self { scale: singles(scale), offset: singles(offset) }.into()
    }

    pub fn of_rgb(scale: f64, offset: f64) -> Instruction {
        Self::of_rgba([scale, scale, scale, 1.0], [offset, offset, offset, NO_OFFSET])
    }
}

impl Primitive for Affine {
    const FUNCTION: &'static str = "tki_affine";
    const IS_PER_CHANNEL: bool = true;
    const IS_CHEAP: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 4, |channel, x: f32| x * self.scale[channel] + self.offset[channel]);
    }
}

pub(super) fn singles(doubles: [f64; 4]) -> [f32; 4] {
    doubles.map(|x| x as f32)
}

pub const MATRIX: Spelling = Spelling::new(
    "matrix=ROW;ROW;ROW;ROW[;OFFSET]",
    "rows · RGBA + offset, with four numbers in each",
    &["matrix=0.4,0.7,0.2,0;0.3,0.6,0.1,0;0.2,0.5,0.1,0;0,0,0.5,0.5;0.01,0.02,0.03,0"],
    read_matrix,
);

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

pub fn matrix(rows: [[f64; 4]; 4], offset: [f64; 4]) -> Lowering {
    let [r, g, b, a] = [0, 1, 2, 3].map(|column| rows.map(|row| row[column]));
    let columns = [r, g, b, a, offset];
    let [by_r, by_g, by_b, by_a, offset] = columns.map(singles);
    Lowering::new(columns.as_flattened(), [Matrix { by_r, by_g, by_b, by_a, offset }.into()]).writing(RGBA)
}

parameters! {
    struct Matrix { by_r: [f32; 4], by_g: [f32; 4], by_b: [f32; 4], by_a: [f32; 4], offset: [f32; 4] }
}

impl Primitive for Matrix {
    const FUNCTION: &'static str = "tki_matrix";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |[r, g, b, a]| {
            let mut mixed: [f32; 4] = [0.0; 4];
            for (c, value) in mixed.iter_mut().enumerate() {
                *value = self.by_r[c] * r + self.by_g[c] * g + self.by_b[c] * b + self.by_a[c] * a + self.offset[c];
            }
            mixed
        });
    }
}

pub const SWIZZLE: Spelling =
    Spelling::new("swizzle=FOUR_OF_rgba01", "picks each channel, as in swizzle=bgr1", &["swizzle=ba1r"], |text| {
        Swizzle::pattern(text).map(Op::Swizzle)
    })
    .and_on_integers("yes", &["swizzle=ba1r"]);

pub fn swizzle(pattern: [Swizzle; 4]) -> Lowering {
    Lowering::new(&[], [Instruction::Swizzle(pattern)])
        .writing([0, 1, 2, 3].map(|channel| pattern[channel] as usize != channel))
        .on_integers(Instruction::Swizzle(pattern))
}

impl Swizzle {
    /// Reads four letters out of `rgba01`.
    pub(crate) fn pattern(letters: &str) -> Option<[Self; 4]> {
        let sources = [Self::R, Self::G, Self::B, Self::A, Self::Zero, Self::One];
        let pattern: Option<Vec<Self>> = letters.chars().map(|letter| Some(sources["rgba01".find(letter)?])).collect();
        pattern?.try_into().ok()
    }
}

pub const FILL: Spelling = Spelling::new(
    "fill=RGB|R,G[,B[,A]]",
    "sets all four channels. Alpha is 1 unless given",
    &["fill=0.2,0.4,0.6,0.8"],
    |text| read_color(text, [0.0, 0.0, 0.0, 1.0]).map(Op::Fill),
)
.and_on_integers("yes", &["fill=300,-5,4294967295,2"]);

pub fn fill(values: [f64; 4], context: StepContext) -> Lowering {
    Lowering::new(&values, [Fill { value: singles(values) }.into()])
        .writing(RGBA)
        .on_integers(IntFill::new(values, context.domain))
}

parameters! {
    struct Fill { value: [f32; 4] }
}

impl Primitive for Fill {
    const FUNCTION: &'static str = "tki_fill";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        for (plane, value) in planes.iter_mut().zip(self.value) {
            *plane = Plane([value.to_bits(); BLOCK]);
        }
    }
}

pub const CLAMP: Spelling =
    Spelling::new("clamp[=MIN,MAX]", "clamps, by default to 0..1", &["clamp=0.2,0.7"], |text| match *numbers(text)? {
        [] => Some(Op::Clamp(0.0, 1.0)),
        [min, max] => Some(Op::Clamp(min, max)),
        _ => None,
    })
    .and_on_integers("yes", &["clamp=-20,90"]);

pub fn clamp(min: f64, max: f64, context: StepContext) -> Lowering {
    Lowering::new(&[min, max], [Clamp { low: min as f32, high: max as f32 }.into()])
        .require(min <= max, "the minimum is above the maximum")
        .on_integers(IntClamp::new(min, max, context.domain))
}

parameters! {
    pub(super) struct Clamp { low: f32, high: f32 }
}

impl Primitive for Clamp {
    const FUNCTION: &'static str = "tki_clamp";
    const IS_PER_CHANNEL: bool = true;
    const IS_CHEAP: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: f32| limit(x, self.low, self.high));
    }
}

pub const THRESHOLD: Spelling =
    Spelling::new("threshold=VALUE", "1 from VALUE up, else 0", &["threshold=0.4"], |text| {
        number(text).map(Op::Threshold)
    })
    .and_on_integers("the largest value, or 0", &["threshold=50"]);

pub fn threshold(value: f64, context: StepContext) -> Lowering {
    let integers = IntThreshold::new(value, context).map(|threshold| vec![threshold.into()]);
    Lowering { integers: Some(integers), ..Lowering::new(&[value], [Threshold { edge: value as f32 }.into()]) }
}

parameters! {
    struct Threshold { edge: f32 }
}

impl Primitive for Threshold {
    const FUNCTION: &'static str = "tki_threshold";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: f32| if x >= self.edge { 1.0 } else { 0.0 });
    }
}
