//! Transfer curves and primaries.
//!
//! The curves go a value at a time, so one copy of each serves every instruction set.

use super::channel::singles;
use crate::{
    Primaries, Transfer,
    image::{between_primaries, hdr},
    op::{
        Instruction, Lowering, Op, Primitive,
        parameters::parameters,
        planes::{Planes, per_channel, per_texel},
        spelling::{Spelling, bare, number},
    },
};

impl Op {
    /// Whether it takes codes along a curve to light.
    pub(crate) fn decodes(&self) -> bool {
        matches!(self, Self::SrgbToLinear | Self::PqToLinear(_) | Self::HlgToLinear(_))
    }

    /// The way back.
    pub(crate) fn encodes(&self) -> bool {
        matches!(self, Self::LinearToSrgb | Self::LinearToPq(_) | Self::LinearToHlg(_))
    }

    pub(crate) fn is_curve(&self) -> bool {
        self.decodes() || self.encodes()
    }
}

#[cfg(feature = "io")]
impl Transfer {
    /// For PQ and HLG, the operations that decode and encode it.
    pub(crate) fn hdr_ops(self, white: f64) -> Option<[Op; 2]> {
        match self {
            Self::Pq => Some([Op::PqToLinear(white), Op::LinearToPq(white)]),
            Self::Hlg => Some([Op::HlgToLinear(white), Op::LinearToHlg(white)]),
            _ => None,
        }
    }
}

pub const SRGB_TO_LINEAR: Spelling =
    Spelling::new("srgb-to-linear", "decodes the sRGB curve", &["srgb-to-linear"], |text| bare(text, Op::SrgbToLinear));

pub fn srgb_to_linear() -> Lowering {
    Lowering::new(&[], [SrgbToLinear {}.into()])
}

pub const LINEAR_TO_SRGB: Spelling =
    Spelling::new("linear-to-srgb", "encodes the sRGB curve", &["linear-to-srgb"], |text| bare(text, Op::LinearToSrgb));

pub fn linear_to_srgb() -> Lowering {
    Lowering::new(&[], [LinearToSrgb {}.into()])
}

parameters! {
    pub(super) struct SrgbToLinear {}
    pub(super) struct LinearToSrgb {}
}

impl Primitive for SrgbToLinear {
    const FUNCTION: &'static str = "tki_srgb_to_linear";
    const IS_PER_CHANNEL: bool = true;

    #[inline(never)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, s: f32| if s > 0.04045 { ((s + 0.055) / 1.055).powf(2.4) } else { s / 12.92 });
    }
}

impl Primitive for LinearToSrgb {
    const FUNCTION: &'static str = "tki_linear_to_srgb";
    const IS_PER_CHANNEL: bool = true;

    #[inline(never)]
    fn run(&self, planes: &mut Planes) {
        per_channel!(planes, 3, |_, x: f32| if x > 0.003_130_8 {
            1.055 * x.powf(1.0 / 2.4) - 0.055
        } else {
            12.92 * x
        });
    }
}

/// The light of the highest code, in cd/m².
pub(crate) const PQ_PEAK: f64 = 10_000.0;
pub(crate) const HLG_PEAK: f64 = 1_000.0;

pub const PQ_TO_LINEAR: Spelling = Spelling::new(
    "pq-to-linear[=WHITE]",
    "decodes PQ, so that 1 is WHITE cd/m², by default 203",
    &["pq-to-linear"],
    |text| read_white(text).map(Op::PqToLinear),
);

pub fn pq_to_linear(white: f64) -> Lowering {
    hdr_curve(white, PqToLinear { scale: (PQ_PEAK / white) as f32 }.into())
}

pub const LINEAR_TO_PQ: Spelling = Spelling::new("linear-to-pq[=WHITE]", "encodes PQ", &["linear-to-pq=100"], |text| {
    read_white(text).map(Op::LinearToPq)
});

pub fn linear_to_pq(white: f64) -> Lowering {
    hdr_curve(white, LinearToPq { scale: (white / PQ_PEAK) as f32 }.into())
}

pub const HLG_TO_LINEAR: Spelling = Spelling::new(
    "hlg-to-linear[=WHITE]",
    "decodes HLG, as a display of 1,000 cd/m² shows it",
    &["hlg-to-linear"],
    |text| read_white(text).map(Op::HlgToLinear),
);

pub fn hlg_to_linear(white: f64) -> Lowering {
    hdr_curve(white, HlgToLinear { scale: (HLG_PEAK / white) as f32 }.into())
}

pub const LINEAR_TO_HLG: Spelling = Spelling::new("linear-to-hlg[=WHITE]", "encodes HLG", &["linear-to-hlg"], |text| {
    read_white(text).map(Op::LinearToHlg)
});

pub fn linear_to_hlg(white: f64) -> Lowering {
    hdr_curve(white, LinearToHlg { scale: (white / HLG_PEAK) as f32 }.into())
}

fn read_white(text: &str) -> Option<f64> {
    if text.is_empty() { Some(Transfer::WHITE) } else { number(text) }
}

fn hdr_curve(white: f64, instruction: Instruction) -> Lowering {
    Lowering::new(&[white], [instruction])
        .require((1.0..=PQ_PEAK).contains(&white), "white must be from 1 to 10000 cd/m²")
}

// `scale` takes light to or from the curve's range of 0..1.
parameters! {
    struct PqToLinear { scale: f32 }
    struct LinearToPq { scale: f32 }
    struct HlgToLinear { scale: f32 }
    struct LinearToHlg { scale: f32 }
}

impl Primitive for PqToLinear {
    const FUNCTION: &'static str = "tki_pq_to_linear";
    const IS_PER_CHANNEL: bool = true;

    fn run(&self, planes: &mut Planes) {
        in_doubles(planes, &|rgb| rgb.map(|x| hdr::pq_to_light(x) * f64::from(self.scale)));
    }
}

impl Primitive for LinearToPq {
    const FUNCTION: &'static str = "tki_linear_to_pq";
    const IS_PER_CHANNEL: bool = true;

    fn run(&self, planes: &mut Planes) {
        in_doubles(planes, &|rgb| rgb.map(|x| hdr::light_to_pq(x * f64::from(self.scale))));
    }
}

impl Primitive for HlgToLinear {
    const FUNCTION: &'static str = "tki_hlg_to_linear";

    fn run(&self, planes: &mut Planes) {
        in_doubles(planes, &|rgb| hdr::hlg_to_light(rgb).map(|x| x * f64::from(self.scale)));
    }
}

impl Primitive for LinearToHlg {
    const FUNCTION: &'static str = "tki_linear_to_hlg";

    fn run(&self, planes: &mut Planes) {
        in_doubles(planes, &|rgb| hdr::light_to_hlg(rgb.map(|x| x * f64::from(self.scale))));
    }
}

/// PQ's formula loses ten bits.
#[inline(never)]
fn in_doubles(planes: &mut Planes, curve: &dyn Fn([f64; 3]) -> [f64; 3]) {
    per_texel!(planes, |[r, g, b, a]| {
        let [r, g, b] = curve([r, g, b].map(f64::from));
        [r as f32, g as f32, b as f32, a]
    });
}

pub const PRIMARIES: Spelling = Spelling::new(
    "primaries=FROM,TO",
    "converts between bt709, p3, bt2020, acescg and aces",
    &["primaries=aces,p3"],
    |text| {
        let (from, to) = text.split_once(',')?;
        Some(Op::Primaries { from: from.parse().ok()?, to: to.parse().ok()? })
    },
);

pub fn primaries(from: Primaries, to: Primaries) -> Lowering {
    let [red, green, blue] = between_primaries(from, to).unwrap_or_default().map(|[r, g, b]| singles([r, g, b, 0.0]));
    Lowering::new(&[], Vec::from_iter((from != to).then(|| RgbMatrix { red, green, blue }.into())))
        .require(from != Primaries::Other && to != Primaries::Other, "only those that have a name can be converted")
}

parameters! {
    /// The row for each result. Their fourth entries are not used.
    struct RgbMatrix { red: [f32; 4], green: [f32; 4], blue: [f32; 4] }
}

impl Primitive for RgbMatrix {
    const FUNCTION: &'static str = "tki_rgb_matrix";

    #[inline(always)]
    fn run(&self, planes: &mut Planes) {
        per_texel!(planes, |[r, g, b, a]| {
            let row = |[by_r, by_g, by_b, _]: [f32; 4]| by_r * r + by_g * g + by_b * b;
            [row(self.red), row(self.green), row(self.blue), a]
        });
    }
}
