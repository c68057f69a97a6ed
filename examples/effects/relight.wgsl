// Lights a normal map whose normals are biased into 0..1, with y up. The result is linear light, so for a picture give
// --assign-tf linear --convert-tf srgb.

struct Params {
    /// Toward the light.
    /// SasNormalize = "True"
    /// Default = -1,1,1.2
    light: vec3f,
    /// Default = 0.75,0.42,0.2
    tint: vec3f,
    /// Default = 0.04
    ambient: f32,
    /// Default = 0.35
    gloss: f32,
}

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    let normal: vec3f = normalize(color.rgb * 2.0 - 1.0);
    let diffuse: f32 = max(dot(normal, params.light), 0.0);
    let halfway: vec3f = normalize(params.light + vec3f(0.0, 0.0, 1.0));
    let highlight: f32 = pow(max(dot(normal, halfway), 1e-4), 48.0) * params.gloss;
    return vec4f(params.tint * (params.ambient + diffuse) + highlight, color.a);
}
