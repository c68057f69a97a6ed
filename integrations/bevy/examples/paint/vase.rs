//! The vase's shape. A place on it is its texture coordinate: u goes once around, and v from the lip to the foot.

use std::f32::consts::TAU;

use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

const HEIGHT: f32 = 2.0;
/// The control points of a B-spline.
const RADII: [f32; 14] = [0.62, 0.31, 0.22, 0.23, 0.42, 0.68, 0.77, 0.76, 0.69, 0.58, 0.45, 0.33, 0.36, 0.56];

fn radius(v: f32) -> f32 {
    let spans = RADII.len() - 3;
    let along = v.clamp(0.0, 1.0) * spans as f32;
    let span = (along as usize).min(spans - 1);
    let (t, s) = (along - span as f32, 1.0 - (along - span as f32));
    let inner = |t: f32| 3.0 * t.powi(3) - 6.0 * t * t + 4.0;
    Vec4::new(s.powi(3), inner(t), inner(s), t.powi(3)).dot(Vec4::from_slice(&RADII[span..])) / 6.0
}

/// The seam is at the back.
pub fn position(place: Vec2) -> Vec3 {
    let (sin, cos) = ((place.x - 0.5) * TAU).sin_cos();
    Vec3::new(radius(place.y) * sin, HEIGHT * (1.0 - place.y), radius(place.y) * cos)
}

/// How the position changes with u and with v.
fn tangents(place: Vec2) -> [Vec3; 2] {
    const STEP: f32 = 1e-3;
    let place = place.with_y(place.y.clamp(STEP, 1.0 - STEP));
    Vec2::AXES.map(|axis| (position(place + axis * STEP) - position(place - axis * STEP)) / (2.0 * STEP))
}

/// The lengths on the surface of a unit of u and of v.
pub fn scale(place: Vec2) -> Vec2 {
    tangents(place).map(Vec3::length).into()
}

/// Where a ray, in the vase's own space, first meets it.
pub fn hit(origin: Vec3, direction: Vec3) -> Option<Vec2> {
    const STEP: f32 = 1e-3;
    let nearest = (Vec3::Y * HEIGHT / 2.0 - origin).dot(direction);
    (0..(2.0 * HEIGHT / STEP) as u32).find_map(|step| {
        let point = origin + direction * (nearest - HEIGHT + step as f32 * STEP);
        let place = Vec2::new(point.x.atan2(point.z) / TAU + 0.5, 1.0 - point.y / HEIGHT);
        let on_wall = (0.0..=1.0).contains(&place.y) && (point.xz().length() - radius(place.y)).abs() < 2.0 * STEP;
        on_wall.then_some(place)
    })
}

pub fn mesh() -> Mesh {
    const SIDE: u32 = 97;
    let places: Vec<Vec2> =
        (0..SIDE * SIDE).map(|at| uvec2(at % SIDE, at / SIDE).as_vec2() / (SIDE - 1) as f32).collect();
    let positions: Vec<Vec3> = places.iter().copied().map(position).collect();
    let normals: Vec<Vec3> =
        places.iter().copied().map(tangents).map(|[around, down]| down.cross(around).normalize()).collect();
    let corners = (0..SIDE * (SIDE - 1)).filter(|at| at % SIDE != SIDE - 1);
    let indices = corners.flat_map(|at| [at, at + SIDE, at + 1, at + 1, at + SIDE, at + SIDE + 1]);
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, places)
        .with_inserted_indices(Indices::U32(indices.collect()))
}
