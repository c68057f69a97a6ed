//! The primitives of `shaders/engine/ops.wgsl`, on planes. These are plain loops, which the compiler vectorises for
//! the dispatched instruction set.

use super::{
    colour,
    plane::{BLOCK, Plane, Planes, unseen_zero},
};
use crate::{
    op::{Domain, Instruction, Payload, Primitive},
    reference::hdr,
};

/// Replaces each value `x` of the first `count` channels `c`.
macro_rules! per_channel {
    ($lanes:ident, $count:expr, |$c:pat, $x:ident: f32| $value:expr) => {
        per_channel!($lanes, $count, |$c, bits: u32| {
            let $x = f32::from_bits(bits);
            f32::to_bits($value)
        })
    };
    ($lanes:ident, $count:expr, |$c:pat, $x:ident: u32| $value:expr) => {{
        let zero = unseen_zero();
        for ($c, lane) in $lanes[..$count].iter_mut().enumerate() {
            for stored in &mut lane.0 {
                let $x = *stored;
                *stored = zero ^ $value;
            }
        }
    }};
}

/// Replaces each texel's four floats.
macro_rules! per_texel {
    ($lanes:ident, |$rgba:pat_param| $value:expr) => {{
        let zero = unseen_zero();
        for at in 0..BLOCK {
            let $rgba: [f32; 4] = bytemuck::cast([$lanes[0].0[at], $lanes[1].0[at], $lanes[2].0[at], $lanes[3].0[at]]);
            let [r, g, b, a] = bytemuck::cast::<[f32; 4], [u32; 4]>($value);
            [$lanes[0].0[at], $lanes[1].0[at], $lanes[2].0[at], $lanes[3].0[at]] =
                [r ^ zero, g ^ zero, b ^ zero, a ^ zero];
        }
    }};
}

#[inline(always)]
fn limit(x: f32, low: f32, high: f32) -> f32 {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

#[inline(always)]
pub(super) fn apply(instruction: &Instruction, domain: Domain, lanes: &mut Planes) {
    let mut n: [[u32; 4]; 5] = [[0; 4]; 5];
    n[..instruction.numbers.len()].copy_from_slice(&instruction.numbers);
    let f: [[f32; 4]; 5] = bytemuck::cast(n);
    let flip: u32 = n[0][0];
    let [to_signed, signed_offset, to_stored, stored_offset]: [f32; 4] = f[0];
    match &instruction.primitive {
        Primitive::Affine => per_channel!(lanes, 4, |c, x: f32| x * f[0][c] + f[1][c]),
        Primitive::Matrix => per_texel!(lanes, |[r, g, b, a]| {
            let mut mixed: [f32; 4] = [0.0; 4];
            for (c, value) in mixed.iter_mut().enumerate() {
                *value = f[0][c] * r + f[1][c] * g + f[2][c] * b + f[3][c] * a + f[4][c];
            }
            mixed
        }),
        Primitive::Saturation => per_texel!(lanes, |[r, g, b, a]| {
            let grey: f32 = (0.2126 * r + 0.7152 * g + 0.0722 * b) * (1.0 - f[0][0]);
            [grey + r * f[0][0], grey + g * f[0][0], grey + b * f[0][0], a]
        }),
        Primitive::Power if f[0][0] == 1.0 => {}
        Primitive::Power => per_channel!(lanes, 3, |c, x: f32| x.abs().powf(f[0][c]).copysign(x)),
        Primitive::Clamp => per_channel!(lanes, 3, |_, x: f32| limit(x, f[0][0], f[0][1])),
        Primitive::Threshold => per_channel!(lanes, 3, |c, x: f32| if x >= f[0][c] { 1.0 } else { 0.0 }),
        Primitive::Swizzle(pattern) => {
            let sources = [lanes[0], lanes[1], lanes[2], lanes[3], Plane::ZERO, Plane([domain.one(); BLOCK])];
            *lanes = pattern.map(|source| sources[source as usize]);
        }
        Primitive::Fill => *lanes = n[0].map(|value| Plane([value; BLOCK])),
        Primitive::Premultiply => per_texel!(lanes, |[r, g, b, a]| [r * a, g * a, b * a, a]),
        Primitive::Unpremultiply => per_texel!(lanes, |[r, g, b, a]| {
            let divisor: f32 = if a.abs() < f32::MIN_POSITIVE { 1.0 } else { a };
            [r / divisor, g / divisor, b / divisor, a]
        }),
        Primitive::Reinhard => per_channel!(lanes, 3, |_, x: f32| {
            let x = limit(x, 0.0, 1e9);
            x / (1.0 + x)
        }),
        Primitive::Aces => per_channel!(lanes, 3, |_, x: f32| {
            let x = limit(x, 0.0, 1e9);
            limit(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 0.0, 1.0)
        }),
        Primitive::Normalize => per_texel!(lanes, |[r, g, b, a]| {
            let [x, y, z] =
                [r * to_signed + signed_offset, g * to_signed + signed_offset, b * to_signed + signed_offset];
            let squared = x * x + y * y + z * z;
            let length = squared.sqrt();
            let unit = [
                x / length * to_stored + stored_offset,
                y / length * to_stored + stored_offset,
                z / length * to_stored + stored_offset,
                a,
            ];
            if squared >= f32::MIN_POSITIVE { unit } else { [r, g, b, a] }
        }),
        Primitive::ReconstructZ => per_texel!(lanes, |[r, g, _, a]| {
            let [x, y] = [r * to_signed + signed_offset, g * to_signed + signed_offset];
            [r, g, (1.0 - (x * x + y * y)).max(0.0).sqrt() * to_stored + stored_offset, a]
        }),
        Primitive::SrgbToLinear => {
            per_channel!(lanes, 3, |_, s: f32| if s > 0.04045 { ((s + 0.055) / 1.055).powf(2.4) } else { s / 12.92 })
        }
        Primitive::LinearToSrgb => {
            per_channel!(lanes, 3, |_, x: f32| if x > 0.003_130_8 {
                1.055 * x.powf(1.0 / 2.4) - 0.055
            } else {
                12.92 * x
            })
        }
        Primitive::PqToLinear | Primitive::LinearToPq | Primitive::HlgToLinear | Primitive::LinearToHlg => {
            along_hdr_curve(&instruction.primitive, f[0][0].into(), lanes)
        }
        Primitive::Primaries => per_texel!(lanes, |[r, g, b, a]| {
            let row = |[by_r, by_g, by_b, _]: [f32; 4]| by_r * r + by_g * g + by_b * b;
            [row(f[0]), row(f[1]), row(f[2]), a]
        }),
        #[cfg(feature = "_kernels")]
        Primitive::ScaleAlpha => unreachable!("only the mips of a texture have it"),
        Primitive::Hue => per_texel!(lanes, |rgba| colour::hue(rgba, f[0][0])),
        Primitive::Curves | Primitive::Lut => by_table(&instruction.payload, lanes),
        Primitive::ReplaceNan => per_channel!(lanes, 4, |c, x: u32| if x << 1 > 0xff00_0000 { n[0][c] } else { x }),
        Primitive::Stretch => {
            if let Some([low, width]) = colour::half_range(n[0]) {
                per_channel!(lanes, 3, |_, x: f32| (x * 0.5 - low) / width);
            }
        }
        Primitive::Blend(_) | Primitive::Stroke(_) => unreachable!("the pipeline paints these, since it knows where"),
        Primitive::IntAdd => {
            per_channel!(lanes, 4, |c, x: u32| (x ^ flip).saturating_add(n[1][c]).saturating_sub(n[2][c]) ^ flip)
        }
        Primitive::IntMultiply => per_channel!(lanes, 4, |c, x: u32| {
            let product = (x ^ flip).abs_diff(flip).saturating_mul(n[1][c]);
            let negative = (x & flip != 0) != (n[3][c] != 0);
            flip ^ if negative { flip.saturating_sub(product) } else { flip.saturating_add(product) }
        }),
        Primitive::IntInvert => per_channel!(lanes, 3, |c, x: u32| n[1][c].saturating_sub(x ^ flip) ^ flip),
        Primitive::IntClamp => per_channel!(lanes, 3, |c, x: u32| (x ^ flip).max(n[1][c]).min(n[2][c]) ^ flip),
        Primitive::IntThreshold => per_channel!(lanes, 3, |c, x: u32| if x ^ flip >= n[1][c] { n[2][c] } else { 0 }),
        #[cfg(feature = "effects")]
        Primitive::Effect(_) => unreachable!("`check_runs_on_cpu` refuses effects"),
    }
}

/// In doubles, since PQ's formula loses ten bits.
#[inline(never)]
fn along_hdr_curve(curve: &Primitive, scale: f64, lanes: &mut Planes) {
    per_texel!(lanes, |[r, g, b, a]| {
        let rgb = [r, g, b].map(f64::from);
        let [r, g, b] = match curve {
            Primitive::PqToLinear => rgb.map(|x| hdr::pq_to_light(x) * scale),
            Primitive::LinearToPq => rgb.map(|x| hdr::light_to_pq(x * scale)),
            Primitive::HlgToLinear => hdr::hlg_to_light(rgb).map(|x| x * scale),
            _ => hdr::light_to_hlg(rgb.map(|x| x * scale)),
        };
        [r as f32, g as f32, b as f32, a]
    })
}

/// Look-ups go a lane at a time, so one copy serves every instruction set.
#[inline(never)]
fn by_table(payload: &Payload, lanes: &mut Planes) {
    match payload {
        Payload::Spline(pieces) => per_channel!(lanes, 3, |_, x: f32| colour::curve(pieces, x)),
        Payload::Lut(lut) => per_texel!(lanes, |rgba| colour::look_up(lut, rgba)),
        _ => {}
    }
}

/// Rust's casts round to nearest even, saturate, and take NaN to 0, as the rules do.
#[inline(always)]
pub(super) fn change_domain(from: Domain, to: Domain, lanes: &mut Planes) {
    match (from, to) {
        (Domain::Uint, Domain::Float) => per_channel!(lanes, 4, |_, x: u32| (x as f32).to_bits()),
        (Domain::Sint, Domain::Float) => per_channel!(lanes, 4, |_, x: u32| (x as i32 as f32).to_bits()),
        (Domain::Float, Domain::Uint) => per_channel!(lanes, 4, |_, x: u32| f32::from_bits(x).round_ties_even() as u32),
        (Domain::Float, Domain::Sint) => {
            per_channel!(lanes, 4, |_, x: u32| f32::from_bits(x).round_ties_even() as i32 as u32)
        }
        (Domain::Sint, Domain::Uint) => per_channel!(lanes, 4, |_, x: u32| (x as i32).max(0) as u32),
        (Domain::Uint, Domain::Sint) => per_channel!(lanes, 4, |_, x: u32| x.min(i32::MAX as u32)),
        _ => {}
    }
}
