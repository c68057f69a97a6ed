//! Operations as the few primitives that the CPU path and the shaders implement.
//!
//! Which primitives a chain becomes never depends on its numbers, so new numbers need no new shader.

use super::{Domain, Op, Plan, Step, Swizzle, Tonemap};

/// Four 32-bit lanes: float bits or integers.
pub(crate) type Lanes = [u32; 4];

/// `shaders/engine/ops.wgsl` says what each does with its numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Affine,
    Matrix,
    Saturation,
    Power,
    Clamp,
    Threshold,
    Swizzle([Swizzle; 4]),
    Fill,
    Premultiply,
    Unpremultiply,
    Reinhard,
    Aces,
    Normalize,
    ReconstructZ,
    SrgbToLinear,
    LinearToSrgb,
    IntAdd,
    IntMultiply,
    IntInvert,
    IntClamp,
    IntThreshold,
    #[cfg(feature = "effects")]
    Effect(super::bound_effect::SharedCode),
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub primitive: Primitive,
    pub numbers: Vec<Lanes>,
}

impl Plan<'_> {
    pub fn lower(&self) -> Vec<Instruction> {
        let mut program: Vec<Instruction> = Vec::new();
        for &step in &self.steps {
            match step.op {
                Op::Swizzle(pattern) => program.push(instruction(Primitive::Swizzle(*pattern), &[])),
                #[cfg(feature = "effects")]
                Op::Effect(effect) => {
                    program.push(instruction(Primitive::Effect(effect.code.clone()), &effect.numbers))
                }
                _ if self.domain == Domain::Float => program.extend(lower_float(step)),
                op => program.push(self.lower_integer(op)),
            }
        }
        program
    }

    /// Whether each output channel depends on the same input channel alone.
    pub fn is_per_channel(&self) -> bool {
        use Op::*;
        self.steps.iter().all(|step| {
            matches!(step.op, Exposure(_) | Brightness(_) | Contrast { .. } | Invert | Gamma(_) | Levels { .. })
                || matches!(step.op, Multiply(_) | Add(_) | Fill(_) | Clamp(..) | Threshold(_) | Tonemap(_))
                || matches!(step.op, Bias | Unbias | InvertY | SrgbToLinear | LinearToSrgb)
        })
    }

    /// The channels that some step may change.
    pub fn written(&self) -> [bool; 4] {
        let writes = |op: &Op, channel: usize| match op {
            Op::Multiply(_) | Op::Add(_) | Op::Matrix { .. } | Op::Fill(_) => true,
            #[cfg(feature = "effects")]
            Op::Effect(_) => true,
            Op::Swizzle(pattern) => pattern[channel] as usize != channel,
            Op::InvertY => channel == 1,
            Op::ReconstructZ => channel == 2,
            _ => channel < 3,
        };
        [0, 1, 2, 3].map(|channel| self.steps.iter().any(|step| writes(step.op, channel)))
    }

    /// Signed lanes are compared and added with their top bit flipped, which orders them like unsigned ones.
    fn lower_integer(&self, op: &Op) -> Instruction {
        let (min, max): (i64, i64) = self.domain.range();
        let flip: Lanes = [min as u32; 4];
        let lane = |value: f64| (value as i64).clamp(min, max) as u32;
        let ordered = |value: f64| lane(value) ^ flip[0];
        let add = |terms: [f64; 4]| {
            instruction(Primitive::IntAdd, &[flip, terms.map(|term| term as u32), terms.map(|term| -term as u32)])
        };
        let largest: Lanes = [0, 1, 2, 3].map(|channel| self.largest_integer(channel));
        match *op {
            Op::Brightness(term) => add([term, term, term, 0.0]),
            Op::Add(terms) => add(terms),
            Op::Multiply(factors) => {
                let sizes: Lanes = factors.map(|factor| factor.abs() as u32);
                let limits: Lanes = sizes.map(|size| u32::MAX / size.max(1));
                instruction(Primitive::IntMultiply, &[flip, sizes, limits, factors.map(|factor| (factor < 0.0).into())])
            }
            Op::Invert => instruction(Primitive::IntInvert, &[flip, if min < 0 { [u32::MAX; 4] } else { largest }]),
            Op::Fill(values) => instruction(Primitive::Fill, &[values.map(lane)]),
            Op::Clamp(low, high) => instruction(Primitive::IntClamp, &[flip, [ordered(low); 4], [ordered(high); 4]]),
            Op::Threshold(value) => instruction(Primitive::IntThreshold, &[flip, [ordered(value); 4], largest]),
            _ => unreachable!("the plan lets only these reach integers"),
        }
    }
}

fn instruction(primitive: Primitive, numbers: &[Lanes]) -> Instruction {
    Instruction { primitive, numbers: numbers.to_vec() }
}

fn lower_float(Step { op, biased }: Step<'_>) -> Vec<Instruction> {
    let floats = |primitive: Primitive, rows: &[[f64; 4]]| Instruction {
        primitive,
        numbers: rows.iter().map(|row| row.map(|number| (number as f32).to_bits())).collect(),
    };
    // Adding −0 leaves every float as it is; adding +0 would turn −0 into +0.
    let affine = |k: f64, b: f64| floats(Primitive::Affine, &[[k, k, k, 1.0], [b, b, b, -0.0]]);
    let power = |gamma: f64| floats(Primitive::Power, &[[1.0 / gamma; 4]]);
    let clamp = |min: f64, max: f64| floats(Primitive::Clamp, &[[min, max, 0.0, 0.0]]);
    let span = |[low, high]: [f64; 2]| f64::from(high as f32 - low as f32);
    let normal_coding: [f64; 4] = if biased { [2.0, -1.0, 0.5, 0.5] } else { [1.0, -0.0, 1.0, -0.0] };
    vec![match *op {
        Op::Contrast { factor, pivot } => return vec![affine(1.0, -pivot), affine(factor, pivot)],
        Op::Levels { input, gamma, output } => {
            let to_unit: [Instruction; 2] = [affine(1.0, -input[0]), affine(1.0 / span(input), -0.0)];
            return [&to_unit[..], &[clamp(0.0, 1.0), power(gamma), affine(span(output), output[0])]].concat();
        }
        Op::Exposure(stops) => affine(stops.exp2(), -0.0),
        Op::Brightness(amount) => affine(1.0, amount),
        Op::Saturation(factor) => floats(Primitive::Saturation, &[[factor; 4]]),
        Op::Grayscale => floats(Primitive::Saturation, &[[0.0; 4]]),
        Op::Invert => affine(-1.0, 1.0),
        Op::Gamma(gamma) => power(gamma),
        Op::Multiply(factors) => floats(Primitive::Affine, &[factors, [-0.0; 4]]),
        Op::Add(terms) => floats(Primitive::Affine, &[[1.0; 4], terms]),
        Op::Matrix { rows, offset } => {
            let column = |index: usize| rows.map(|row| row[index]);
            floats(Primitive::Matrix, &[column(0), column(1), column(2), column(3), offset])
        }
        Op::Fill(values) => floats(Primitive::Fill, &[values]),
        Op::Clamp(min, max) => clamp(min, max),
        Op::Threshold(value) => floats(Primitive::Threshold, &[[value; 4]]),
        Op::Premultiply => floats(Primitive::Premultiply, &[]),
        Op::Unpremultiply => floats(Primitive::Unpremultiply, &[]),
        Op::Tonemap(Tonemap::Reinhard) => floats(Primitive::Reinhard, &[]),
        Op::Tonemap(Tonemap::Aces) => floats(Primitive::Aces, &[]),
        Op::Bias => affine(0.5, 0.5),
        Op::Unbias => affine(2.0, -1.0),
        Op::InvertY => {
            floats(Primitive::Affine, &[[1.0, -1.0, 1.0, 1.0], [-0.0, if biased { 1.0 } else { -0.0 }, -0.0, -0.0]])
        }
        Op::Normalize => floats(Primitive::Normalize, &[normal_coding]),
        Op::ReconstructZ => floats(Primitive::ReconstructZ, &[normal_coding]),
        Op::SrgbToLinear => floats(Primitive::SrgbToLinear, &[]),
        Op::LinearToSrgb => floats(Primitive::LinearToSrgb, &[]),
        _ => unreachable!("swizzles and effects are lowered for every domain"),
    }]
}
