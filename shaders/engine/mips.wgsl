// A mip's texel: the mean of the area that it covers in the mip above, up to three texels an axis at odd sizes.

fn tki_downsample(pos: vec3u) -> vec4u {
    let above: vec3u = tki_job.src.extent;
    let here: vec3u = tki_job.dst.extent;
    let first: vec3u = pos * above / here;
    let end: vec3u = ((pos + 1u) * above + here - 1u) / here;
    var plain: vec4f = vec4f(0.0);
    var covered: vec3f = vec3f(0.0);
    for (var z: u32 = first.z; z < end.z; z++) {
        for (var y: u32 = first.y; y < end.y; y++) {
            for (var x: u32 = first.x; x < end.x; x++) {
                let tap: vec3u = vec3u(x, y, z);
                let overlap: vec3u = min((tap + 1u) * here, (pos + 1u) * above) - max(tap * here, pos * above);
                // Written out for even sizes, since a division need not give exactly 1 or one half.
                let even: vec3f = select(vec3f(0.5), vec3f(1.0), above == here);
                let share: vec3f = select(vec3f(overlap) / vec3f(above), even, end - first < vec3u(3u));
                let color: vec4f = bitcast<vec4f>(tki_decode(tki_load(tap)));
                let part: vec4f = color * (share.x * share.y * share.z);
                plain += part;
                covered += part.rgb * color.a;
            }
        }
    }
    if TKI_COVERAGE && plain.a > 0.0 { plain = vec4f(covered / plain.a, plain.a); }
    return tki_encode(bitcast<vec4u>(plain), TKI_HALF);
}
