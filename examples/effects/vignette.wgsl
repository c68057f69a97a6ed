// Darkens toward the corners.

struct Params {
    /// How dark the corners get, from 0 to 1.
    /// Default = 0.6
    strength: f32,
    /// Where the darkening starts: 0 is the centre and 1 a corner.
    /// Default = 0.35
    radius: f32,
}

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    let uv: vec2f = (vec2f(pos.xy) + 0.5) / vec2f(image_extent.xy);
    let reach: f32 = length(uv - 0.5) * sqrt(2.0);
    return vec4f(color.rgb * (1.0 - params.strength * smoothstep(min(params.radius, 0.999), 1.0, reach)), color.a);
}
