// Dither, and sRGB from bound tables, which are faster than the library's binding-free functions and replace them.

// Laid out by `srgb_tables.rs`. For n-bit codes, the values start at 2 << n and the thresholds at 3 << n.
@group(0) @binding(2) var<storage, read> tki_curves: array<u32>;

fn tki_curve_unpack(code: u32, bits: u32) -> u32 {
    return tki_curves[(2u << bits) + code];
}

// How many entries of the rising table at `start` are at most x. The last entry is not looked at.
fn tki_curve_search(x: u32, start: u32, bits: u32) -> u32 {
    var count: u32 = 0u;
    for (var stride: u32 = 1u << (bits - 1u); stride > 0u; stride >>= 1u) {
        count += select(0u, stride, tki_curves[start + count + stride - 1u] <= x);
    }
    return count;
}

fn tki_curve_pack(x: u32, bits: u32) -> u32 {
    return tki_curve_search(tki_clamp_positive(x, TKI_ONE), 3u << bits, bits);
}

// For 8 bits, a table has the 256 values and then the buckets.
fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return tki_srgb_entry(code & 255u);
}

// A float's top 16 bits pick a bucket with at most one threshold in it; the low 16 carry past that or do not.
fn tk_srgb_pack_bits(x: u32) -> u32 {
    let clamped: u32 = tki_clamp_between(x, TKI_FIRST_BUCKET << 16u, TKI_ONE);
    return (tki_srgb_entry((clamped >> 16u) - (TKI_FIRST_BUCKET - 256u)) + (clamped & 0xffffu)) >> 16u;
}

// The 8x8 Bayer matrix, as the odd numbers from 1 to 127.
fn tki_dither_bias(pos: vec2u) -> u32 {
    let d: u32 = pos.x ^ pos.y;
    return ((d & 1u) << 6u) | ((pos.y & 1u) << 5u) | ((d & 2u) << 3u) | ((pos.y & 2u) << 2u) | (d & 4u)
        | ((pos.y & 4u) >> 1u) | 1u;
}

fn tki_snorm_dither(x: u32, bits: u32, bias: u32) -> u32 {
    return tki_with_sign_of(x, tki_unorm_scale(x & ~TKI_SIGN, bits - 1u, bias), bits);
}

fn tki_float_dither(x: u32, bits: u32, bias: u32) -> u32 {
    let aligned: vec2u = tki_float_align(x, bits);
    return tki_float_finish(x, ((aligned.x >> (aligned.y - 7u)) + bias) >> 7u, bits);
}

// The code of a small float that a driver has widened, with its payload if it is a NaN.
fn tki_float_recover(x: u32, bits: u32) -> u32 {
    let width: u32 = tki_mantissa_bits(bits);
    let code: u32 = tk_float_pack_nearest_bits(x, bits);
    let payload: u32 = (x & 0x7fffffu) >> (23u - width);
    return select(code, (code & ~tki_low_bits(width)) | payload, tki_is_nan(x) & (payload != 0u));
}

// floor(x * 2^24), for x in 0..1.
fn tki_linear_steps(x: u32) -> u32 {
    return tki_shift_right(tki_significand(x) << 1u, 127u - (x >> 23u));
}

fn tki_curve_dither(x: u32, bits: u32, bias: u32) -> u32 {
    let clamped: u32 = tki_clamp_positive(x, TKI_ONE);
    let below: u32 = min(tki_curve_search(clamped, (2u << bits) + 1u, bits), tki_low_bits(bits) - 1u);
    let low: u32 = tki_linear_steps(tki_curve_unpack(below, bits));
    let high: u32 = tki_linear_steps(tki_curve_unpack(below + 1u, bits));
    return below + u32((tki_linear_steps(clamped) - low) * 128u >= (high - low) * (128u - bias));
}
