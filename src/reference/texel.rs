//! Whole texels: placing the channels' codes, and one texel's way through a plan.

use super::{
    Channel,
    canvas::Canvas,
    float,
    ops::{self, Subject},
    quantiser::Quantiser,
};
use crate::{
    Kind,
    format::Layout,
    op::Domain,
    plan::{Conversion, Plan, Step},
};

pub(super) fn unpack_floats(layout: &Layout, texel: u128) -> [f32; 4] {
    if layout.kind == Kind::SharedExp {
        let [r, g, b] = float::shared_exp_unpack(texel as u32);
        return [r, g, b, 1.0];
    }
    let mut rgba: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
    for (channel, field) in layout.present() {
        rgba[channel] = Channel::of(field).unpack(field.code(texel));
    }
    rgba
}

/// `color` quantises RGB, and `alpha` alpha.
pub(super) fn pack_floats(layout: &Layout, rgba: [f32; 4], color: Quantiser, alpha: Quantiser) -> u128 {
    if layout.kind == Kind::SharedExp {
        return float::shared_exp_pack([rgba[0], rgba[1], rgba[2]], color.bias()).into();
    }
    layout.present().fold(0, |texel, (channel, field)| {
        let code = Channel::of(field).quantise(rgba[channel], if channel < 3 { color } else { alpha });
        texel | u128::from(code) << field.offset
    })
}

pub(super) fn unpack_integers(layout: &Layout, texel: u128) -> [i64; 4] {
    let mut rgba: [i64; 4] = [0, 0, 0, 1];
    for (channel, field) in layout.present() {
        rgba[channel] = Channel::of(field).unpack_integer(field.code(texel));
    }
    rgba
}

pub(super) fn pack_integers(layout: &Layout, rgba: [i64; 4]) -> u128 {
    layout.present().fold(0, |texel, (channel, field)| {
        texel | u128::from(Channel::of(field).pack_integer(rgba[channel])) << field.offset
    })
}

/// The 8×8 Bayer matrix, as thresholds in the middle of 64 equal steps.
fn dither_bias(x: u32, y: u32) -> f64 {
    const CELL: [[u32; 2]; 2] = [[0, 2], [3, 1]];
    let rank: u32 = (0..3).fold(0, |rank, bit| rank * 4 + CELL[(y >> bit) as usize % 2][(x >> bit) as usize % 2]);
    (f64::from(rank) + 0.5) / 64.0
}

/// A texel between unpacking and packing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    Floats([f32; 4]),
    Integers([i64; 4]),
}

impl Value {
    pub fn of(conversion: &Conversion, texel: u128) -> Self {
        match conversion.domain {
            Domain::Float => Self::Floats(unpack_floats(&conversion.source, texel)),
            _ => Self::Integers(unpack_integers(&conversion.source, texel)),
        }
    }

    pub fn floats(self) -> [f32; 4] {
        match self {
            Self::Floats(rgba) => rgba,
            Self::Integers(rgba) => rgba.map(|x| x as f32),
        }
    }

    /// After a step that needs nothing but the texel.
    pub fn after(self, step: &Step<'_>) -> Self {
        match self {
            Self::Floats(mut rgba) => {
                ops::apply(step, &mut rgba);
                Self::Floats(rgba)
            }
            Self::Integers(rgba) => Self::Integers(ops::on_integers(step, rgba)),
        }
    }
}

/// This keeps the filters out of a program that only runs single texels.
impl Subject for [f32; 4] {
    fn map_floats(&mut self, map: &dyn Fn([f32; 4]) -> [f32; 4]) {
        *self = map(*self);
    }

    fn redraw(&mut self, _: impl FnOnce(&Canvas) -> Canvas) {}
}

/// The target texel for the source texel at column `x` and row `y`, if no step needs more than the texel.
pub(crate) fn transform(plan: &Plan<'_>, texel: u128, x: u32, y: u32) -> u128 {
    let value = plan.steps.iter().fold(Value::of(&plan.conversion, texel), Value::after);
    finish(&plan.conversion, Some(texel), value, x, y)
}

/// Packs a value, with the bits that stay of the source texel that it began as.
pub(super) fn finish(conversion: &Conversion, texel: Option<u128>, value: Value, x: u32, y: u32) -> u128 {
    let plain = Quantiser::Round(conversion.rounding);
    let color = if conversion.dither { Quantiser::Dither(dither_bias(x, y)) } else { plain };
    let packed = match value {
        Value::Floats(after) => pack_floats(&conversion.target, after, color, plain),
        Value::Integers(after) => pack_integers(&conversion.target, after),
    };
    let Some(texel) = texel.filter(|_| conversion.same_format || conversion.keeps_bits()) else { return packed };
    let unchanged = match (Value::of(conversion, texel), value) {
        (Value::Floats(before), Value::Floats(after)) => [0, 1, 2, 3]
            .map(|channel| after[channel] == before[channel] || after[channel].is_nan() && before[channel].is_nan()),
        _ => [false; 4],
    };

    let mut kept: u128 = if conversion.same_format { conversion.target.padding.into() } else { 0 };
    if conversion.keeps_bits() && conversion.target.kind == Kind::SharedExp {
        kept = if unchanged[..3] == [true; 3] { u128::MAX } else { 0 };
    } else if conversion.keeps_bits() {
        kept |= conversion
            .target
            .present()
            .filter(|&(channel, _)| unchanged[channel])
            .map(|(_, field)| field.mask())
            .sum::<u128>();
    }
    packed & !kept | texel & kept
}
