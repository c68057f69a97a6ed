//! What each operation means.

use super::{colour, hdr, srgb};
use crate::{
    Op, Tonemap,
    image::between_primaries,
    op::{Domain, HLG_PEAK, PQ_PEAK, Plan, Step},
};

/// Tone curves are flat long before this, and its square is finite.
const TONEMAP_CEILING: f32 = 1e9;

pub(super) fn on_floats(&Step { op, place, .. }: &Step<'_>, rgba: [f32; 4]) -> [f32; 4] {
    let [r, g, b, a] = rgba;
    let biased = place.biased;
    let color = |edit: &dyn Fn(f32) -> f32| [edit(r), edit(g), edit(b), a];
    let channels = |edit: &dyn Fn(usize) -> f32| [edit(0), edit(1), edit(2), edit(3)];
    let saturation = |factor: f32| {
        let luminance = 0.2126 * r + 0.7152 * g + 0.0722 * b;
        color(&|x| luminance * (1.0 - factor) + x * factor)
    };
    let rgb = [r, g, b].map(f64::from);
    let with_alpha = |[r, g, b]: [f64; 3]| [r as f32, g as f32, b as f32, a];
    let signed = |x: f32| if biased { x * 2.0 - 1.0 } else { x };
    let stored = |x: f32| if biased { x * 0.5 + 0.5 } else { x };
    match *op {
        Op::Exposure(stops) => color(&|x| x * stops.exp2() as f32),
        Op::Brightness(amount) => color(&|x| x + amount as f32),
        Op::Contrast { factor, pivot } => color(&|x| (x - pivot as f32) * factor as f32 + pivot as f32),
        Op::Saturation(factor) => saturation(factor as f32),
        Op::Grayscale => saturation(0.0),
        Op::Invert => color(&|x| 1.0 - x),
        Op::Gamma(gamma) => color(&|x| gamma_curve(x, gamma)),
        Op::Levels { input, gamma, output } => {
            let [[black, white], [low, high]] = [input, output].map(|ends| ends.map(|end| end as f32));
            color(&|x| gamma_curve(((x - black) / (white - black)).clamp(0.0, 1.0), gamma) * (high - low) + low)
        }
        Op::Multiply(factors) => channels(&|c| rgba[c] * factors[c] as f32),
        Op::Add(terms) => channels(&|c| rgba[c] + terms[c] as f32),
        Op::Matrix { rows, offset } => channels(&|c| {
            let row = rows[c].map(|weight| weight as f32);
            row[0] * r + row[1] * g + row[2] * b + row[3] * a + offset[c] as f32
        }),
        Op::Swizzle(pattern) => pattern.map(|source| [r, g, b, a, 0.0, 1.0][source as usize]),
        Op::Fill(values) => values.map(|value| value as f32),
        Op::Clamp(min, max) => color(&|x| x.clamp(min as f32, max as f32)),
        Op::Threshold(value) => color(&|x| if x >= value as f32 { 1.0 } else { 0.0 }),
        Op::Premultiply => color(&|x| x * a),
        Op::Unpremultiply => color(&|x| if a.abs() < f32::MIN_POSITIVE { x } else { x / a }),
        Op::Tonemap(curve) => color(&|x| {
            let x = x.clamp(0.0, TONEMAP_CEILING);
            match curve {
                Tonemap::Reinhard => x / (1.0 + x),
                Tonemap::Aces => (x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)).clamp(0.0, 1.0),
            }
        }),
        Op::Bias => color(&|x| x * 0.5 + 0.5),
        Op::Unbias => color(&|x| x * 2.0 - 1.0),
        Op::InvertY => [r, if biased { 1.0 - g } else { -g }, b, a],
        Op::Normalize => {
            let squared: f32 = [r, g, b].into_iter().map(|x| signed(x) * signed(x)).sum();
            if squared >= f32::MIN_POSITIVE { color(&|x| stored(signed(x) / squared.sqrt())) } else { rgba }
        }
        Op::ReconstructZ => {
            let squared = 1.0 - (signed(r) * signed(r) + signed(g) * signed(g));
            [r, g, stored(if squared > 0.0 { squared.sqrt() } else { 0.0 }), a]
        }
        Op::SrgbToLinear => color(&|x| srgb::to_linear(x.into()) as f32),
        Op::LinearToSrgb => color(&|x| srgb::from_linear(x.into()) as f32),
        Op::PqToLinear(white) => with_alpha(rgb.map(|x| hdr::pq_to_light(x) * PQ_PEAK / white)),
        Op::LinearToPq(white) => with_alpha(rgb.map(|x| hdr::light_to_pq(x * white / PQ_PEAK))),
        Op::HlgToLinear(white) => with_alpha(hdr::hlg_to_light(rgb).map(|x| x * HLG_PEAK / white)),
        Op::LinearToHlg(white) => with_alpha(hdr::light_to_hlg(rgb.map(|x| x * white / HLG_PEAK))),
        Op::Primaries { from, to } if from == to => rgba,
        Op::Primaries { from, to } => {
            let rows = between_primaries(from, to).unwrap_or_default();
            with_alpha(rows.map(|row| row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2]))
        }
        Op::Hue(degrees) => colour::hue(rgba, degrees),
        Op::Curves(ref points) => color(&|x| colour::curve(points, x)),
        Op::Lut(ref lut) => colour::look_up(lut, rgba, place.is_light),
        Op::ReplaceNan(value) => channels(&|c| if rgba[c].is_nan() { value as f32 } else { rgba[c] }),
        _ => unreachable!("the others need a surface, and `check_runs_on_cpu` refuses effects"),
    }
}

fn gamma_curve(x: f32, gamma: f64) -> f32 {
    x.abs().powf((1.0 / gamma) as f32).copysign(x)
}

/// Each step saturates in the 32-bit range; the pack then clamps to the channel's.
pub(super) fn on_integers(plan: &Plan<'_>, op: &Op, rgba: [i64; 4]) -> [i64; 4] {
    let (min, max) = plan.domain.range();
    [0, 1, 2, 3].map(|channel| {
        let x: i64 = rgba[channel];
        let largest: i64 = plan.largest_integer(channel).into();
        let result: i64 = match *op {
            Op::Add(terms) => x + terms[channel] as i64,
            Op::Multiply(factors) => x.saturating_mul(factors[channel] as i64),
            Op::Fill(values) => values[channel] as i64,
            Op::Swizzle(pattern) => [rgba[0], rgba[1], rgba[2], rgba[3], 0, 1][pattern[channel] as usize],
            _ if channel == 3 => x,
            Op::Brightness(term) => x + term as i64,
            Op::Invert if plan.domain == Domain::Sint => -1 - x,
            Op::Invert => largest - x,
            Op::Clamp(low, high) => x.clamp(low as i64, high as i64),
            Op::Threshold(value) => largest * i64::from(x >= value as i64),
            _ => unreachable!("the plan lets only these reach integers"),
        };
        result.clamp(min, max)
    })
}
