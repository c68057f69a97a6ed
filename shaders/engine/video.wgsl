// Video, in whole numbers. `src/kernel/video.rs` adds the constants, and how each format's samples are reached.

// From three samples in 16ths of a code to one code. A weight comes in two parts, so that each sum fits.
fn tki_video_mix(high: vec3i, low: vec3i, to: i32, sixteenths: vec3i) -> u32 {
    let x: vec3i = sixteenths - TKI_VIDEO_FROM;
    let sum: i32 = dot(high, x) + (dot(low, x) >> 9u) + ((2 * to + 1) << (TKI_VIDEO_SHIFT - 1u));
    return u32(clamp(sum, 0, (1 << 29u) - 1)) >> TKI_VIDEO_SHIFT;
}

fn tki_rescale(code: u32, from_bits: u32, to_bits: u32) -> u32 {
    return (code * tki_low_bits(to_bits) + tki_low_bits(from_bits) / 2u) / tki_low_bits(from_bits);
}

// Where a pixel lies among the chroma samples, in quarters.
fn tki_chroma_place(pixel: vec2u) -> vec2i {
    return (vec2i(pixel) & TKI_CHROMA_MASK) * TKI_CHROMA_STEP - TKI_CHROMA_BACK;
}

fn tki_last_chroma() -> vec2i {
    return (vec2i(textureDimensions(tki_plane0)) - 1) >> TKI_CHROMA_HALVINGS;
}

// Four times U and V at a place along one row of chroma.
fn tki_chroma_along(place: i32, row: i32, last: vec2i) -> vec2i {
    let left: vec2i = tki_chroma_sample(clamp(vec2i(place >> 2u, row), vec2i(0), last));
    if !TKI_CHROMA_BLENDS.x { return 4 * left; }
    let right: vec2i = tki_chroma_sample(clamp(vec2i((place >> 2u) + 1, row), vec2i(0), last));
    return 4 * left + (right - left) * (place & 3);
}

// Sixteen times U and V at a pixel.
fn tki_chroma_at(pixel: vec2u) -> vec2i {
    let place: vec2i = tki_chroma_place(pixel);
    let last: vec2i = tki_last_chroma();
    let above: vec2i = tki_chroma_along(place.x, place.y >> 2u, last);
    if !TKI_CHROMA_BLENDS.y { return 4 * above; }
    return 4 * above + (tki_chroma_along(place.x, (place.y >> 2u) + 1, last) - above) * (place.y & 3);
}

// The bits of a pixel as RGBA.
fn tki_video_texel(pixel: vec2u) -> vec4u {
    let own: vec2u = tki_luma_and_alpha(pixel);
    let x: vec3i = vec3i(16 * i32(own.x), tki_chroma(pixel));
    let c: vec4u = vec4u(tki_video_row0(x), tki_video_row1(x), tki_video_row2(x), own.y);
    if TKI_RGB_BITS == 8u { return vec4u(c.r | (c.g << 8u) | (c.b << 16u) | (c.a << 24u), 0u, 0u, 0u); }
    return vec4u(c.r | (c.g << 16u), c.b | (c.a << 16u), 0u, 0u);
}

// The way back. `tki_rgba_texel` is the chain's result.
fn tki_rgba_codes(pixel: vec2i) -> vec4i {
    let texel: vec4u = tki_rgba_texel(vec3u(vec2u(clamp(pixel, vec2i(0), vec2i(tki_job.src.extent.xy) - 1)), 0u));
    if TKI_RGB_BITS == 8u { return vec4i((texel.xxxx >> vec4u(0u, 8u, 16u, 24u)) & vec4u(0xffu)); }
    return vec4i((texel.xxyy >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu));
}

// Sixteen times the RGB under a chroma sample.
fn tki_rgb_under(sample: vec2i) -> vec3i {
    var sum: vec3i;
    for (var y: i32 = TKI_FIRST_TAP.y; y <= TKI_LAST_TAP.y; y++) {
        for (var x: i32 = TKI_FIRST_TAP.x; x <= TKI_LAST_TAP.x; x++) {
            let weights: vec2i = select(TKI_SIDE_WEIGHT, TKI_MIDDLE_WEIGHT, vec2i(x, y) == vec2i(0));
            sum += tki_rgba_codes(sample * TKI_CHROMA_STRIDE + vec2i(x, y)).rgb * weights.x * weights.y;
        }
    }
    return sum;
}
