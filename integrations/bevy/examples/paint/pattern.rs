//! The strokes of the scripted frame: bands, a vine in flower, and leaves.

use std::f32::consts::{PI, TAU};

use bevy::prelude::*;

use crate::{
    brush::{Brush, COBALT, CORAL, JADE, OCHRE},
    vase,
};

/// Each band's v, radius and ink.
const BANDS: [(f32, f32, Color); 6] = [
    (0.015, 0.045, COBALT),
    (0.22, 0.022, CORAL),
    (0.32, 0.04, COBALT),
    (0.347, 0.009, OCHRE),
    (0.742, 0.009, OCHRE),
    (0.77, 0.035, COBALT),
];
pub const VINE: f32 = 0.54;
const FLOWERS: u32 = 6;

pub fn paint(mut brush: Brush) -> Result {
    for (v, radius, ink) in BANDS {
        around(&mut brush, ink, radius, 3, |_| v);
    }
    around(&mut brush, COBALT, 0.011, 72, |u| VINE + 0.135 * (u * TAU * FLOWERS as f32 / 2.0).cos());
    for index in 0..FLOWERS {
        let (u, side) = (index as f32 / FLOWERS as f32, if index % 2 == 0 { -1.0 } else { 1.0 });
        flower(&mut brush, vec2(u, VINE + side * 0.035), if index % 2 == 0 { COBALT } else { CORAL });
        let fork = vec2(u + 0.5 / FLOWERS as f32, VINE);
        for direction in [vec2(0.35, -side), vec2(-0.35, side)] {
            leaf(&mut brush, JADE, fork, direction.normalize() * 0.3, 0.042);
        }
    }
    for index in 0..16 {
        let u = index as f32 / 16.0;
        leaf(&mut brush, COBALT, vec2(u, 0.975), vec2(0.0, -0.38), 0.045);
        leaf(&mut brush, COBALT, vec2(u, 0.2), vec2(0.0, -0.27), 0.024);
        brush.line(CORAL, [vec2(u + 0.5 / 16.0, 0.81); 2], [0.024; 2]);
    }
    brush.paint(false)?;

    // A slip of the hand, which is taken back.
    around(&mut brush, JADE, 0.06, 3, |_| 0.27);
    brush.paint(false)?;
    brush.undo();
    Ok(())
}

/// A closed line, with its v at each u.
fn around(brush: &mut Brush, ink: Color, radius: f32, lines: u32, v: impl Fn(f32) -> f32) {
    let place = |line: u32| line as f32 / lines as f32;
    (0..lines).for_each(|line| brush.line(ink, [place(line), place(line + 1)].map(|u| vec2(u, v(u))), [radius; 2]))
}

fn flower(brush: &mut Brush, centre: Vec2, ink: Color) {
    for petal in 0..10 {
        leaf(brush, ink, centre, Vec2::from_angle(petal as f32 * TAU / 10.0) * 0.235, 0.038);
    }
    brush.line(OCHRE, [centre; 2], [0.052; 2])
}

/// A stroke that swells and ends in a point. Its `reach` is measured on the surface.
fn leaf(brush: &mut Brush, ink: Color, stem: Vec2, reach: Vec2, radius: f32) {
    const LINES: u32 = 7;
    let span = reach / vase::scale(stem);
    (0..LINES).for_each(|line| {
        let ends = [line, line + 1].map(|end| end as f32 / LINES as f32);
        brush.line(ink, ends.map(|t| stem + span * t), ends.map(|t| 0.004 + radius * (PI * t.powf(1.5)).sin()))
    })
}
