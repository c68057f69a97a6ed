//! Glossy spheres on a tiled floor at sunset, ray traced into linear light.

use glam::{Vec3, Vec4, vec3};
use texelkit::Shape;

pub const SHAPE: Shape = Shape::d2(480, 300);

struct Sphere {
    centre: Vec3,
    radius: f32,
    color: Vec3,
    metal: bool,
}

const fn sphere(x: f32, z: f32, radius: f32, color: Vec3, metal: bool) -> Sphere {
    Sphere { centre: vec3(x, radius, z), radius, color, metal }
}

const SPHERES: [Sphere; 5] = [
    sphere(0.1, 0.6, 1.0, vec3(0.95, 0.93, 0.9), true),
    sphere(-1.75, -0.3, 0.65, vec3(0.75, 0.04, 0.03), false),
    sphere(1.75, -0.4, 0.6, vec3(0.02, 0.3, 0.55), false),
    sphere(0.75, -1.5, 0.33, vec3(1.0, 0.66, 0.2), true),
    sphere(-0.65, -1.6, 0.27, vec3(0.1, 0.5, 0.12), false),
];

fn sun() -> Vec3 {
    vec3(-0.75, 0.36, -0.3).normalize()
}

fn sky(direction: Vec3) -> Vec3 {
    let height = direction.y.max(0.0);
    let low = vec3(1.15, 0.58, 0.26).lerp(vec3(0.42, 0.33, 0.42), (height * 9.0).min(1.0));
    let toward_sun = direction.dot(sun()).max(0.0);
    low.lerp(vec3(0.07, 0.17, 0.45), (height * 3.2).min(1.0))
        + vec3(1.0, 0.75, 0.45) * (toward_sun.powi(400) * 60.0 + toward_sun.powi(12))
}

/// The distance to the nearest surface, and its sphere unless it is the floor.
fn hit(origin: Vec3, direction: Vec3) -> Option<(f32, Option<&'static Sphere>)> {
    let to_sphere = |sphere: &'static Sphere| {
        let along = (sphere.centre - origin).dot(direction);
        (
            along - (along * along - origin.distance_squared(sphere.centre) + sphere.radius * sphere.radius).sqrt(),
            Some(sphere),
        )
    };
    let hits = SPHERES.iter().map(to_sphere).chain([(-origin.y / direction.y, None)]);
    hits.filter(|(distance, _)| *distance > 1e-3 && distance.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// How much of the sky, and of the sun, the spheres leave to a point.
fn openness(point: Vec3, normal: Vec3) -> (f32, f32) {
    SPHERES.iter().filter(|sphere| point.distance(sphere.centre) > sphere.radius + 1e-3).fold(
        (1.0, 1.0),
        |(ambient, direct), sphere| {
            let offset = sphere.centre - point;
            let covered = normal.dot(offset.normalize()).max(0.0) * sphere.radius.powi(2) / offset.length_squared();
            let angle = offset.angle_between(sun()) - (sphere.radius / offset.length()).asin();
            (ambient * (1.0 - covered), direct * (angle / 0.12 + 0.5).clamp(0.0, 1.0))
        },
    )
}

fn trace(origin: Vec3, direction: Vec3, bounces: u32) -> Vec3 {
    let Some((distance, sphere)) = hit(origin, direction).filter(|_| bounces > 0) else { return sky(direction) };
    let point = origin + direction * distance;
    let normal = sphere.map_or(Vec3::Y, |sphere| (point - sphere.centre).normalize());
    let mirrored = trace(point, direction.reflect(normal), bounces - 1);
    let color = match sphere {
        Some(sphere) if sphere.metal => return mirrored * sphere.color,
        Some(sphere) => sphere.color,
        None if ((point.x + point.z * 0.4).floor() + (point.z - point.x * 0.4).floor()) % 2.0 == 0.0 => {
            vec3(0.5, 0.46, 0.4)
        }
        None => vec3(0.07, 0.08, 0.1),
    };
    let (ambient, direct) = openness(point, normal);
    let light = vec3(0.2, 0.24, 0.38) * ambient * (0.65 + 0.35 * normal.y)
        + vec3(1.7, 1.15, 0.65) * direct * normal.dot(sun()).max(0.0);
    let fresnel = 0.05 + 0.8 * (1.0 + direction.dot(normal)).clamp(0.0, 1.0).powi(5);
    (color * light).lerp(mirrored, fresnel).lerp(sky(direction), 1.0 - (-(distance / 35.0).powi(2)).exp())
}

pub fn sample(at: Vec3) -> Vec4 {
    let width = SHAPE.width as f32;
    let height = SHAPE.height as f32;
    let direction = vec3((at.x - width / 2.0) / height, (height / 2.0 - at.y) / height - 0.2, 1.65).normalize();
    trace(vec3(0.0, 1.5, -6.2), direction, 5).extend(1.0)
}
