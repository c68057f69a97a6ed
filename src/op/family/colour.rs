//! Hue, curves, look-up tables, and repairs.

use super::curve::{LinearToSrgb, SrgbToLinear};
use crate::{
    Error, Result,
    op::{
        Instruction, Lowering, Lut, Op, Primitive, Scope, StepContext,
        lowering::RGBA,
        parameters::parameters,
        planes::{Planes, per_channel, per_texel},
        spelling::{Files, Spelling, bare, file_name, number, rows},
        spline,
    },
    statistics::Extremes,
};

pub const HUE: Spelling = Spelling::new("hue=DEGREES", "turns the hue: 120 takes red to green", &["hue=-75"], |text| {
    number(text.trim_end_matches("deg").trim_end_matches('°').trim()).map(Op::Hue)
});

pub fn hue(degrees: f64) -> Lowering {
    Lowering::new(&[degrees], [Hue { sixths: (degrees.rem_euclid(360.0) / 60.0) as f32 }.into()])
}

parameters! {
    /// The rotation, in sixths of the circle.
    struct Hue { sixths: f32 }
}

impl Primitive for Hue {
    const FUNCTION: &'static str = "tki_hue";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |rgba| self.rotated(rgba));
    }
}

impl Hue {
    #[inline(always)]
    fn rotated(&self, rgba @ [r, g, b, a]: [f32; 4]) -> [f32; 4] {
        let high = r.max(g).max(b);
        let low = r.min(g).min(b);
        let chroma = high - low;
        let (start, lean) = if high == r {
            (0.0, g - b)
        } else if high == g {
            (2.0, b - r)
        } else {
            (4.0, r - g)
        };
        let hue = start + lean / chroma + self.sixths;
        let mut rotated = [0.0, 2.0, 4.0, a];
        for channel in &mut rotated[..3] {
            let apart = hue - *channel;
            let share = ((apart - 6.0 * (apart * (1.0 / 6.0)).floor() - 3.0).abs() - 1.0).clamp(0.0, 1.0);
            *channel = high * share + low * (1.0 - share);
        }
        if (r + g + b).is_finite() && chroma >= f32::MIN_POSITIVE && self.sixths != 0.0 { rotated } else { rgba }
    }
}

pub const CURVES: Spelling = Spelling::new(
    "curves=X,Y;X,Y;…",
    "a monotone spline through the points, flat beyond them",
    &["curves=0,0.05;0.25,0.15;0.6,0.8;0.8,0.8;1,0.7"],
    |text| {
        let points = rows(text.trim_end_matches(';'))?.into_iter().map(|point| point.try_into().ok());
        points.collect::<Option<_>>().map(Op::Curves)
    },
);

pub fn curves(points: &[[f64; 2]]) -> Lowering {
    const MOST_POINTS: usize = 256;
    let rises = points.array_windows().all(|[[left, _], [right, _]]| *right as f32 - *left as f32 >= 1e-20);
    let mut lowering = Lowering::new(points.as_flattened(), [])
        .require((2..=MOST_POINTS).contains(&points.len()), format_args!("it takes 2 to {MOST_POINTS} points"))
        .require(rises, "each x must be above the one before");
    if lowering.problem.is_none() {
        lowering.instructions.push(Instruction::Curves(spline::pieces(points)));
    }
    lowering
}

pub const LUT: Spelling =
    Spelling::with_files("lut=FILE.cube", "a 1D or 3D look-up table, on encoded values", &["lut=look.cube"], read_lut);

fn read_lut(text: &str, files: &dyn Files) -> Result<Option<Op>> {
    let name = file_name(text);
    let lut = Lut::from_cube(files.bytes(name)?).map_err(|error: Error| error.in_file(name.as_ref()))?;
    Ok(Some(Op::Lut(lut)))
}

pub fn lut(lut: &Lut, context: StepContext) -> Lowering {
    let look_up = Instruction::Lut(lut.clone());
    match context.is_light {
        true => Lowering::new(&[], [LinearToSrgb {}.into(), look_up, SrgbToLinear {}.into()]),
        false => Lowering::new(&[], [look_up]),
    }
}

pub const REPLACE_NAN: Spelling = Spelling::new(
    "replace-nan[=VALUE]",
    "replaces NaN in all four channels, by default with 0",
    &["replace-nan=0.25"],
    |text| if text.is_empty() { Some(0.0) } else { number(text) }.map(Op::ReplaceNan),
);

pub fn replace_nan(value: f64) -> Lowering {
    Lowering::new(&[value], [ReplaceNan { bits: (value as f32).to_bits() }.into()]).writing(RGBA)
}

parameters! {
    struct ReplaceNan { bits: u32 }
}

impl Primitive for ReplaceNan {
    const FUNCTION: &'static str = "tki_replace_nan";
    const IS_PER_CHANNEL: bool = true;

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 4, |_, x: u32| if x << 1 > 0xff00_0000 { self.bits } else { x });
    }
}

pub const AUTO_LEVELS: Spelling =
    Spelling::new("auto-levels", "stretches RGB together to fill 0..1", &["auto-levels"], |text| {
        bare(text, Op::AutoLevels)
    });

pub fn auto_levels(context: StepContext) -> Lowering {
    Lowering { scope: Scope::Position, ..Lowering::new(&[], [Instruction::Stretch(context.measurement)]) }
}

parameters! {
    /// What an [`Instruction::Stretch`] becomes once its [`Extremes`] are known.
    pub(crate) struct Stretch { keys: [u32; 2] }
}

impl Primitive for Stretch {
    const FUNCTION: &'static str = "tki_stretch";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        // Their halves cannot overflow.
        let [low, high] = Extremes(self.keys).values().map(|end| end * 0.5);
        if high - low >= f32::MIN_POSITIVE {
            per_channel!(planes, 3, |_, x: f32| (x * 0.5 - low) / (high - low));
        }
    }
}
