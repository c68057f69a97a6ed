// A round, soft brush on a globe. It measures on the sphere, so it is round at the poles and across the seam too.

struct Params {
    /// SasNormalize = "True"
    centre: vec3f,
    /// SasUnits = "rad"
    radius: f32,
    paint: vec3f,
}

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    let angles: vec2f = (vec2f(pos.xy) + 0.5) / vec2f(image_extent.xy) * vec2f(6.2831853, 3.1415927);
    let direction: vec3f = vec3f(sin(angles.y) * sin(angles.x), cos(angles.y), sin(angles.y) * cos(angles.x));
    let cover: f32 = 1.0 - smoothstep(0.6, 1.0, distance(direction, params.centre) / params.radius);
    return vec4f(mix(color.rgb, params.paint, cover), color.a);
}
