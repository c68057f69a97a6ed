//! The chart, the normal map and the look-up table.

use glam::{Vec2, Vec3, Vec4, vec2, vec3};

pub const LUT_SIZE: u32 = 17;

fn hue(turn: f32) -> Vec3 {
    (((Vec3::splat(turn) + vec3(0.0, 2.0, 1.0) / 3.0).fract() * 6.0 - 3.0).abs() - 1.0).clamp(Vec3::ZERO, Vec3::ONE)
}

/// In sRGB codes: patches, ramps of grey, of each primary and of hue, and discs that fade out.
pub fn chart(at: Vec3) -> Vec4 {
    let along = (at.x - 12.0) / 360.0;
    let y = at.y - 12.0;
    let card = Vec3::splat(0.12).extend(1.0);
    let cell = vec2(along * 12.0, y / 30.0);
    let color = match y as u32 {
        _ if !(0.0..1.0).contains(&along) || y < 0.0 => return card,
        0..90 if (cell.fract() - 0.5).abs().max_element() < 0.43 => {
            let pure = hue(cell.x.floor() / 12.0);
            [pure.lerp(Vec3::ONE, 0.55), pure.lerp(Vec3::splat(0.5), 0.2), pure * 0.4 + 0.08][cell.y as usize]
        }
        96..112 => Vec3::splat(along),
        112..124 => Vec3::splat((along * 12.0).floor() / 11.0),
        128..140 => Vec3::X * along,
        140..152 => Vec3::Y * along,
        152..164 => Vec3::Z * along,
        168..184 => hue(along),
        188..232 => {
            let reach = vec2((along * 8.0).fract() * 45.0 - 22.5, y - 210.0).length() / 21.0;
            return hue((along * 8.0).floor() / 8.0).lerp(Vec3::ONE, 0.2).extend((1.6 - 1.6 * reach).clamp(0.0, 1.0));
        }
        _ => return card,
    };
    color.extend(1.0)
}

/// Bevelled tiles that repeat, with domes and ripples by turns.
fn height(at: Vec2) -> f32 {
    let cell = at / 64.0;
    let from_centre = (cell - cell.floor() - 0.5) * 64.0;
    let bevel = (30.5 - from_centre.abs().max_element()).clamp(0.0, 4.0) * 0.8;
    let reach = from_centre.length();
    let ornament = match (cell.x.floor() + cell.y.floor()) % 2.0 == 0.0 {
        true => ((24.0 * 24.0 - reach * reach).max(0.0).sqrt() - 12.0).max(0.0),
        false => (reach.min(22.0) * std::f32::consts::PI * 5.0 / 22.0).cos() * 1.1 + 1.1,
    };
    bevel + ornament
}

/// With y up.
pub fn normal(at: Vec3) -> Vec4 {
    let slope = |step: Vec2| height(at.truncate() + step / 2.0) - height(at.truncate() - step / 2.0);
    vec3(-slope(Vec2::X), slope(Vec2::Y), 1.0).normalize().extend(1.0)
}

/// A gentle S-curve, with teal shadows and warm highlights.
pub fn warm(at: Vec3) -> Vec4 {
    let code = at.floor() / (LUT_SIZE - 1) as f32;
    let curved = code.lerp(code * code * (3.0 - 2.0 * code), 0.45);
    let tint = vec3(-0.05, 0.03, 0.06).lerp(vec3(0.12, 0.02, -0.14), code.dot(vec3(0.2126, 0.7152, 0.0722)));
    (curved + tint).extend(1.0)
}
