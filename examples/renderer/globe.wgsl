// A lit, textured sphere, seen along -z. Its triangles come from the vertex index.

struct View {
    rotation: mat4x4f,
    scale: vec4f,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var albedo: texture_2d<f32>;
@group(0) @binding(2) var smoothly: sampler;

struct Vertex {
    @builtin(position) position: vec4f,
    @location(0) normal: vec3f,
    @location(1) uv: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) ring: u32) -> Vertex {
    let uv: vec2f = vec2f(f32(index / 2u) / SEGMENTS, f32(ring + index % 2u) / RINGS);
    let angles: vec2f = uv * vec2f(6.2831853, 3.1415927);
    let normal: vec4f = view.rotation * vec4f(sin(angles.y) * sin(angles.x), cos(angles.y), sin(angles.y) * cos(angles.x), 0.0);
    return Vertex(vec4f(normal.xy * view.scale.xy, 0.5, 1.0), normal.xyz, uv);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let normal: vec3f = normalize(in.normal);
    let light: vec3f = normalize(vec3f(-0.6, 0.6, 0.7));
    let diffuse: vec3f = vec3f(0.04, 0.05, 0.08) + vec3f(0.7, 0.66, 0.6) * max(dot(normal, light), 0.0);
    let highlight: f32 = 0.3 * pow(max(dot(normal, normalize(light + vec3f(0.0, 0.0, 1.0))), 1e-4), 90.0);
    let rim: vec3f = vec3f(0.05, 0.1, 0.2) * pow(max(1.0 - normal.z, 1e-4), 3.0);
    return vec4f(textureSample(albedo, smoothly, in.uv).rgb * diffuse + highlight + rim, 1.0);
}
