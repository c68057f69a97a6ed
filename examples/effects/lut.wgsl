// Grades through a 3D look-up table that maps sRGB codes to sRGB codes, with red along x and blue along z.

struct Params {
    /// 0 leaves the picture as it is.
    /// Default = 1
    amount: f32,
}

/// Default = "../images/warm-lut.ktx2"
var lut: texture_3d<f32>;

// Interpolated here, because a sampler's filter is less precise and differs between devices.
fn look_up(encoded: vec3f) -> vec3f {
    let last: vec3u = textureDimensions(lut) - 1u;
    let place: vec3f = saturate(encoded) * vec3f(last);
    var sum: vec3f = vec3f(0.0);
    for (var corner: u32 = 0u; corner < 8u; corner++) {
        let offset: vec3u = vec3u(corner, corner >> 1u, corner >> 2u) & vec3u(1u);
        let share: vec3f = mix(1.0 - fract(place), fract(place), vec3f(offset));
        sum += textureLoad(lut, min(vec3u(place) + offset, last), 0).rgb * share.x * share.y * share.z;
    }
    return sum;
}

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    let graded: vec3f = look_up(vec3f(tk_linear_to_srgb(color.r), tk_linear_to_srgb(color.g), tk_linear_to_srgb(color.b)));
    let light: vec3f = vec3f(tk_srgb_to_linear(graded.r), tk_srgb_to_linear(graded.g), tk_srgb_to_linear(graded.b));
    return vec4f(mix(color.rgb, light, params.amount), color.a);
}
