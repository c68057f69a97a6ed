//! Whole texels: placing the channels' codes, and one texel's way through a plan.

use super::{Channel, float, ops, quantiser::Quantiser};
use crate::{
    Kind,
    format::Layout,
    op::{Domain, Plan},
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

/// The target texel for the source texel at column `x` and row `y`.
pub(crate) fn transform(plan: &Plan<'_>, texel: u128, x: u32, y: u32) -> u128 {
    let (packed, unchanged): (u128, [bool; 4]) = if plan.domain == Domain::Float {
        let before = unpack_floats(&plan.source, texel);
        let after = plan.steps.iter().fold(before, |rgba, &step| ops::on_floats(step, rgba));
        let plain = Quantiser::Round(plan.rounding);
        let color = if plan.dither { Quantiser::Dither(dither_bias(x, y)) } else { plain };
        let same =
            |channel: usize| after[channel] == before[channel] || after[channel].is_nan() && before[channel].is_nan();
        (pack_floats(&plan.target, after, color, plain), [0, 1, 2, 3].map(same))
    } else {
        let before = unpack_integers(&plan.source, texel);
        let after = plan.steps.iter().fold(before, |rgba, step| ops::on_integers(plan, step.op, rgba));
        (pack_integers(&plan.target, after), [false; 4])
    };

    let mut kept: u128 = if plan.same_format { plan.target.padding.into() } else { 0 };
    if plan.keeps_bits() && plan.target.kind == Kind::SharedExp {
        kept = if unchanged[..3] == [true; 3] { u128::MAX } else { 0 };
    } else if plan.keeps_bits() {
        kept |= plan
            .target
            .present()
            .filter(|&(channel, _)| unchanged[channel])
            .map(|(_, field)| field.mask())
            .sum::<u128>();
    }
    packed & !kept | texel & kept
}
