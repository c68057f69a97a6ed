// Encodes linear Rec. 709 light as HDR10: Rec. 2020 primaries and the PQ curve of SMPTE ST 2084.
// Convert into R10G10B10A2_UNORM.

struct Params {
    /// The luminance of the value 1, in cd/m². The default is ITU-R BT.2408's reference white.
    /// Default = 203
    paper_white: f32,
    /// Default = 0.627404,0.329283,0.043313;0.069097,0.919540,0.011362;0.016391,0.088013,0.895595
    to_rec2020: mat3x3f,
}

fn edit(color: vec4f, pos: vec3u) -> vec4f {
    let light: vec3f = clamp(params.to_rec2020 * color.rgb * params.paper_white / 10000.0, vec3f(1e-20), vec3f(1.0));
    let y: vec3f = pow(light, vec3f(2610.0 / 16384.0));
    let ratio: vec3f = (3424.0 / 4096.0 + 2413.0 / 128.0 * y) / (1.0 + 2392.0 / 128.0 * y);
    return vec4f(pow(ratio, vec3f(2523.0 / 32.0)), color.a);
}
