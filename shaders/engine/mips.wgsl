// A mip's texel: the mean of the area that it covers in the mip above, up to three texels an axis at odd sizes.

// The shares of the texels so far, and of their colour times their alpha.
struct TkiSums {
    plain: vec4f,
    covered: vec3f,
}

fn tki_sum(sums: TkiSums, tap: vec3u, share: f32) -> TkiSums {
    let bits: vec4u = tki_decode(tki_load(tap));
    let color: vec4f = bitcast<vec4f>(bits);
    // Without alpha, even a NaN counts for nothing. No format of under 8 bytes has both floats and alpha.
    let is_hidden: bool = (TKI_SOURCE_BYTES >= 8u) & ((bits.a & TKI_INFINITY) == 0u);
    let visible: vec3f = bitcast<vec3f>(select(bits.rgb, vec3u(0u), is_hidden));
    return TkiSums(sums.plain + color * share, sums.covered + visible * share * color.a);
}

fn tki_mip_texel(sums: TkiSums) -> vec4u {
    let rgb: vec3f = select(sums.plain.rgb, sums.covered / sums.plain.a, TKI_COVERAGE & (sums.plain.a > 0.0));
    return tki_encode(bitcast<vec4u>(vec4f(rgb, sums.plain.a)), TKI_HALF);
}

fn tki_sum_four(sums: TkiSums, corner: vec3u, share: f32) -> TkiSums {
    let top: TkiSums = tki_sum(tki_sum(sums, corner, share), corner + vec3u(1u, 0u, 0u), share);
    return tki_sum(tki_sum(top, corner + vec3u(0u, 1u, 0u), share), corner + vec3u(1u, 1u, 0u), share);
}

// Where the width and height are even.
fn tki_sum_square(pos: vec3u) -> TkiSums {
    return tki_sum_four(TkiSums(), vec3u(pos.xy * 2u, pos.z), 0.25);
}

// Where the depth may halve as well.
fn tki_sum_cube(pos: vec3u) -> TkiSums {
    let slices: u32 = select(2u, 1u, tki_job.src.extent.z == tki_job.dst.extent.z);
    var sums: TkiSums;
    for (var slice: u32 = 0u; slice < slices; slice++) {
        sums = tki_sum_four(sums, vec3u(pos.xy * 2u, pos.z * slices + slice), select(0.125, 0.25, slices == 1u));
    }
    return sums;
}

fn tki_sum_area(pos: vec3u) -> TkiSums {
    let above: vec3u = tki_job.src.extent;
    let here: vec3u = tki_job.dst.extent;
    // An axis halves or stays. An odd one has a texel over, which each result has a share of.
    let stays: vec3<bool> = above == here;
    let first: vec3u = select(pos * 2u, pos, stays);
    let count: vec3u = select(2u + (above & vec3u(1u)), vec3u(1u), stays);
    var sums: TkiSums;
    for (var z: u32 = 0u; z < count.z; z++) {
        for (var y: u32 = 0u; y < count.y; y++) {
            for (var x: u32 = 0u; x < count.x; x++) {
                let step: vec3u = vec3u(x, y, z);
                let overlap: vec3u = select(select(here, here - pos, step == vec3u(0u)), pos + 1u, step == vec3u(2u));
                // Written out for even sizes, since a division need not give exactly 1 or one half.
                let even: vec3f = select(vec3f(0.5), vec3f(1.0), stays);
                let share: vec3f = select(vec3f(overlap) / vec3f(above), even, count < vec3u(3u));
                sums = tki_sum(sums, first + step, share.x * share.y * share.z);
            }
        }
    }
    return sums;
}
