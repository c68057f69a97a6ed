//! From points on the globe to dabs on its map.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use texelkit::Dab;

/// On the unit sphere.
const RADIUS: f32 = 0.07;
const SPACING: f32 = RADIUS / 5.0;

/// The dabs of a line whose points each have a colour, on a map of this size.
pub fn dabs(line: &[(Vec3, Vec3)], map: Vec2) -> impl Iterator<Item = Dab> {
    let between = |&[(from, _), (to, paint)]: &[(Vec3, Vec3); 2]| {
        let count = (from.distance(to) / SPACING) as u32 + 1;
        (1..=count).map(move |step| (from.lerp(to, step as f32 / count as f32).normalize_or(to), paint))
    };
    line.array_windows().flat_map(between).flat_map(move |(point, paint)| touch(point, paint, map))
}

/// The map widens toward the poles, so there one touch is a row of dabs. Those on the seam are painted on both sides.
fn touch(point: Vec3, paint: Vec3, map: Vec2) -> impl Iterator<Item = Dab> {
    let latitude = point.y.clamp(-1.0, 1.0).acos();
    let middle = Vec2::new(point.x.atan2(point.z) / TAU, latitude / PI) * map;
    let radius = RADIUS / PI * map.y;
    let spare = (radius / latitude.sin()).min(map.x / 2.0) - radius;
    let count = (spare / radius * 2.0).round() as i32;
    let row =
        (-count..=count).map(move |step| (middle.x + spare * step as f32 / count.max(1) as f32).rem_euclid(map.x));
    let dab = move |x: f32| Dab::new([x, middle.y], radius, paint.extend(1.0).to_array()).with_hardness(0.6);
    row.flat_map(move |x| [x - map.x, x, x + map.x]).map(dab)
}
