// A short line of ink with round ends, whose width may change along it.

struct Params {
    ink: vec3f,
    /// Where it starts, as a texture coordinate.
    start: vec2f,
    /// From there to its end.
    span: vec2f,
    /// The lengths on the surface of a unit of u and of v, which keep it round.
    scale: vec2f,
    /// At its start and its end.
    radii: vec2f,
}

const SOFT_EDGE: f32 = 0.002;

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    var offset = (vec2f(pos.xy) + 0.5) / vec2f(image_extent.xy) - params.start;
    offset.x -= round(offset.x);
    let point = offset * params.scale;
    let span = params.span * params.scale;
    let size = max(length(span), 1e-6);
    // Where it widens, the circle that reaches furthest toward the texel lies ahead of the nearest one.
    let slope = clamp((params.radii.y - params.radii.x) / size, -0.99, 0.99);
    let aside = abs(point.x * span.y - point.y * span.x) / size;
    let along = saturate((dot(point, span) / size + aside * slope * inverseSqrt(1.0 - slope * slope)) / size);
    let inside = mix(params.radii.x, params.radii.y, along) - distance(point, span * along);
    return vec4f(mix(color.rgb, params.ink, smoothstep(0.0, 2.0 * SOFT_EDGE, inside)), color.a);
}
