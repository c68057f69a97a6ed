//! What each operation means.

use super::{
    canvas::{Canvas, Texel},
    colour, paint, srgb,
};
use crate::{
    Axis, Op, Rotation, Tonemap,
    image::{between_primaries, hdr},
    op::{Domain, HLG_PEAK, PQ_PEAK},
    plan::Step,
};

/// What an operation is applied to: one texel, or a whole surface.
pub(super) trait Subject {
    fn map_floats(&mut self, map: &dyn Fn([f32; 4]) -> [f32; 4]);

    /// For an operation that needs more than the texel. An edit that has one is always run on a surface.
    fn redraw(&mut self, draw: impl FnOnce(&Canvas) -> Canvas);

    /// Changes each of red, green and blue by itself.
    fn map_rgb(&mut self, map: &dyn Fn(f32) -> f32) {
        self.map_floats(&|[r, g, b, a]| [map(r), map(g), map(b), a]);
    }

    /// Changes red, green and blue together, in doubles.
    fn map_doubles(&mut self, map: &dyn Fn([f64; 3]) -> [f64; 3]) {
        self.map_floats(&|[r, g, b, a]| {
            let [r, g, b] = map([r, g, b].map(f64::from));
            [r as f32, g as f32, b as f32, a]
        });
    }
}

/// Tone curves are flat long before this, and its square is finite.
const TONEMAP_CEILING: f32 = 1e9;

pub(super) fn apply(&Step { op, context, .. }: &Step<'_>, subject: &mut impl Subject) {
    let signed = |x: f32| if context.biased { x * 2.0 - 1.0 } else { x };
    let stored = |x: f32| if context.biased { x * 0.5 + 0.5 } else { x };
    match *op {
        Op::Exposure(stops) => subject.map_rgb(&|x| x * stops.exp2() as f32),
        Op::Brightness(amount) => subject.map_rgb(&|x| x + amount as f32),
        Op::Contrast { factor, pivot } => subject.map_rgb(&|x| (x - pivot as f32) * factor as f32 + pivot as f32),
        Op::Saturation(factor) => subject.map_floats(&|rgba| saturation(rgba, factor as f32)),
        Op::Grayscale => subject.map_floats(&|rgba| saturation(rgba, 0.0)),
        Op::Invert => subject.map_rgb(&|x| 1.0 - x),
        Op::Gamma(gamma) => subject.map_rgb(&|x| gamma_curve(x, gamma)),
        Op::Levels { input, gamma, output } => {
            let [[black, white], [low, high]] = [input, output].map(|ends| ends.map(|end| end as f32));
            subject
                .map_rgb(&|x| gamma_curve(((x - black) / (white - black)).clamp(0.0, 1.0), gamma) * (high - low) + low);
        }
        Op::Multiply(factors) => subject.map_floats(&|rgba| [0, 1, 2, 3].map(|c| rgba[c] * factors[c] as f32)),
        Op::Add(terms) => subject.map_floats(&|rgba| [0, 1, 2, 3].map(|c| rgba[c] + terms[c] as f32)),
        Op::Matrix { rows, offset } => subject.map_floats(&|[r, g, b, a]| {
            [0, 1, 2, 3].map(|c| {
                let row = rows[c].map(|weight| weight as f32);
                row[0] * r + row[1] * g + row[2] * b + row[3] * a + offset[c] as f32
            })
        }),
        Op::Swizzle(pattern) => {
            subject.map_floats(&|[r, g, b, a]| pattern.map(|source| [r, g, b, a, 0.0, 1.0][source as usize]));
        }
        Op::Fill(values) => subject.map_floats(&|_| values.map(|value| value as f32)),
        Op::Clamp(min, max) => subject.map_rgb(&|x| x.clamp(min as f32, max as f32)),
        Op::Threshold(value) => subject.map_rgb(&|x| if x >= value as f32 { 1.0 } else { 0.0 }),
        Op::Premultiply => subject.map_floats(&|[r, g, b, a]| [r * a, g * a, b * a, a]),
        Op::Unpremultiply => subject.map_floats(&|rgba @ [r, g, b, a]| {
            if a.abs() < f32::MIN_POSITIVE { rgba } else { [r / a, g / a, b / a, a] }
        }),
        Op::Tonemap(curve) => subject.map_rgb(&|x| {
            let x = x.clamp(0.0, TONEMAP_CEILING);
            match curve {
                Tonemap::Reinhard => x / (1.0 + x),
                Tonemap::Aces => (x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)).clamp(0.0, 1.0),
            }
        }),
        Op::Bias => subject.map_rgb(&|x| x * 0.5 + 0.5),
        Op::Unbias => subject.map_rgb(&|x| x * 2.0 - 1.0),
        Op::InvertY => subject.map_floats(&|[r, g, b, a]| [r, if context.biased { 1.0 - g } else { -g }, b, a]),
        Op::Normalize => subject.map_floats(&|rgba @ [r, g, b, a]| {
            let squared: f32 = [r, g, b].into_iter().map(|x| signed(x) * signed(x)).sum();
            let [r, g, b] = [r, g, b].map(|x| stored(signed(x) / squared.sqrt()));
            if squared >= f32::MIN_POSITIVE { [r, g, b, a] } else { rgba }
        }),
        Op::ReconstructZ => subject.map_floats(&|[r, g, _, a]| {
            let squared = 1.0 - (signed(r) * signed(r) + signed(g) * signed(g));
            [r, g, stored(if squared > 0.0 { squared.sqrt() } else { 0.0 }), a]
        }),
        Op::SrgbToLinear => subject.map_rgb(&|x| srgb::to_linear(x.into()) as f32),
        Op::LinearToSrgb => subject.map_rgb(&|x| srgb::from_linear(x.into()) as f32),
        Op::PqToLinear(white) => subject.map_doubles(&|rgb| rgb.map(|x| hdr::pq_to_light(x) * PQ_PEAK / white)),
        Op::LinearToPq(white) => subject.map_doubles(&|rgb| rgb.map(|x| hdr::light_to_pq(x * white / PQ_PEAK))),
        Op::HlgToLinear(white) => subject.map_doubles(&|rgb| hdr::hlg_to_light(rgb).map(|x| x * HLG_PEAK / white)),
        Op::LinearToHlg(white) => subject.map_doubles(&|rgb| hdr::light_to_hlg(rgb.map(|x| x * white / HLG_PEAK))),
        Op::Primaries { from, to } if from == to => {}
        Op::Primaries { from, to } => {
            let rows = between_primaries(from, to).unwrap_or_default();
            subject.map_doubles(&|[r, g, b]| rows.map(|row| row[0] * r + row[1] * g + row[2] * b));
        }
        Op::Hue(degrees) => subject.map_floats(&|rgba| colour::hue(rgba, degrees)),
        Op::Curves(ref points) => subject.map_rgb(&|x| colour::curve(points, x)),
        Op::Lut(ref lut) => subject.map_floats(&|rgba| colour::look_up(lut, rgba, context.is_light)),
        Op::ReplaceNan(value) => subject.map_floats(&|rgba| rgba.map(|x| if x.is_nan() { value as f32 } else { x })),
        Op::AutoLevels => subject.redraw(|canvas| {
            let [low, high] = canvas.extremes;
            canvas.recoloured(&|_, rgba @ [r, g, b, a]| {
                let [r, g, b] = [r, g, b].map(|x| ((f64::from(x) - low) / (high - low)) as f32);
                if high - low >= 2.0 * f64::from(f32::MIN_POSITIVE) { [r, g, b, a] } else { rgba }
            })
        }),
        Op::Blur(sigma) => {
            subject.redraw(|canvas| canvas.filtered(canvas.floats(context).blur(canvas.surface.length(sigma), None)))
        }
        Op::Sharpen { amount, sigma } => subject
            .redraw(|canvas| canvas.filtered(canvas.floats(context).blur(canvas.surface.length(sigma), Some(amount)))),
        Op::Convolve(ref rows) => subject.redraw(|canvas| canvas.filtered(canvas.floats(context).convolve(rows))),
        Op::HeightToNormal(strength) => subject.redraw(|canvas| {
            let floats = canvas.floats(context);
            let strength = canvas.surface.length(strength);
            canvas.recoloured(&|position, [.., alpha]| {
                let height = |right: i64, down: i64| f64::from(floats.near(position, [right, down])[0]) * strength;
                let normal = [(height(-1, 0) - height(1, 0)) / 2.0, (height(0, 1) - height(0, -1)) / 2.0, 1.0];
                let length = normal.iter().map(|x| x * x).sum::<f64>().sqrt();
                let [x, y, z] = normal.map(|x| if context.biased { x / length * 0.5 + 0.5 } else { x / length } as f32);
                [x, y, z, alpha]
            })
        }),
        Op::Flip(axis) => subject.redraw(|canvas| canvas.within_region(&|position| flipped(canvas, axis, position))),
        Op::Crop([left, top, width, height]) => {
            subject.redraw(|canvas| Canvas::drawn([width, height], &|[x, y]| canvas.at([left + x, top + y])));
        }
        Op::Rotate(rotation) => subject.redraw(|canvas| {
            let [width, height] = canvas.surface.extent;
            match rotation {
                Rotation::Quarter => Canvas::drawn([height, width], &|[x, y]| canvas.at([y, height - 1 - x])),
                Rotation::Half => Canvas::drawn([width, height], &|[x, y]| canvas.at([width - 1 - x, height - 1 - y])),
                Rotation::ThreeQuarters => Canvas::drawn([height, width], &|[x, y]| canvas.at([width - 1 - y, x])),
            }
        }),
        Op::Resize { width, height, filter } => subject.redraw(|canvas| {
            Canvas::of_floats([width, height], canvas.floats(context).resize([width, height], filter))
        }),
        Op::Blend(ref blend) => subject.redraw(|canvas| {
            canvas.recoloured(&|position, below| paint::blend(blend, &canvas.surface, context.alpha, position, below))
        }),
        Op::Stroke(ref stroke) => subject.redraw(|canvas| {
            canvas.recoloured(&|position, below| paint::stroke(stroke, &canvas.surface, context.alpha, position, below))
        }),
        // Its meaning is its WGSL, and `check_runs_on_cpu` has refused it.
        #[cfg(feature = "effects")]
        Op::Effect(_) => {}
    }
}

fn saturation([r, g, b, a]: [f32; 4], factor: f32) -> [f32; 4] {
    let luminance = 0.2126 * r + 0.7152 * g + 0.0722 * b;
    let [r, g, b] = [r, g, b].map(|x| luminance * (1.0 - factor) + x * factor);
    [r, g, b, a]
}

fn gamma_curve(x: f32, gamma: f64) -> f32 {
    x.abs().powf((1.0 / gamma) as f32).copysign(x)
}

fn flipped(canvas: &Canvas, axis: Axis, mut position: [u32; 2]) -> Texel {
    let along = canvas.surface.region.along(axis as usize);
    position[axis as usize] = along.end - 1 - (position[axis as usize] - along.start);
    canvas.at(position)
}

/// For an operation on one texel between integer formats. It saturates in 32 bits, and the pack then clamps to the channel.
pub(super) fn on_integers(&Step { op, context, .. }: &Step<'_>, rgba: [i64; 4]) -> [i64; 4] {
    let (min, max) = context.domain.range();
    [0, 1, 2, 3].map(|channel| {
        let x: i64 = rgba[channel];
        let largest: i64 = context.largest[channel].into();
        let result: i64 = match *op {
            Op::Add(terms) => x + terms[channel] as i64,
            Op::Multiply(factors) => x.saturating_mul(factors[channel] as i64),
            Op::Fill(values) => values[channel] as i64,
            Op::Swizzle(pattern) => [rgba[0], rgba[1], rgba[2], rgba[3], 0, 1][pattern[channel] as usize],
            _ if channel == 3 => x,
            Op::Brightness(term) => x + term as i64,
            Op::Invert if context.domain == Domain::Sint => -1 - x,
            Op::Invert => largest - x,
            Op::Clamp(low, high) => x.clamp(low as i64, high as i64),
            Op::Threshold(value) => largest * i64::from(x >= value as i64),
            // The plan has refused all others.
            _ => x,
        };
        result.clamp(min, max)
    })
}
