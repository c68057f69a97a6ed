// Floats with a five-bit exponent. `bits` is 16, 11 or 10; only the first has a sign.

fn tki_mantissa_bits(bits: u32) -> u32 {
    return min(bits - 5u, 10u);
}

fn tk_float_unpack_bits(code: u32, bits: u32) -> u32 {
    let width: u32 = tki_mantissa_bits(bits);
    let magnitude: u32 = code & 0x7fffu;
    let rebias: u32 = select(112u << 23u, 224u << 23u, magnitude >= (31u << width));
    let normal: u32 = (magnitude << (23u - width)) + rebias;
    let denormal: u32 = bitcast<u32>(f32(i32(magnitude)) * bitcast<f32>((113u - width) << 23u));
    return select(normal, denormal, magnitude < (1u << width)) | ((code & 0x8000u) << 16u);
}

// A value and a count such that value / 2^count is the magnitude's code, before rounding.
fn tki_float_align(x: u32, bits: u32) -> vec2u {
    let magnitude: u32 = x & ~TKI_SIGN;
    let exponent: u32 = clamp(magnitude >> 23u, 1u, 113u);
    let count: u32 = 136u - tki_mantissa_bits(bits) - exponent;
    return vec2u(magnitude - ((exponent - 1u) << 23u), min(count, 31u));
}

// Applies the largest finite value, infinity, NaN and the sign to a rounded code.
fn tki_float_finish(x: u32, rounded: u32, bits: u32) -> u32 {
    let width: u32 = tki_mantissa_bits(bits);
    let infinity: u32 = 31u << width;
    let special: u32 = select(infinity, infinity | (1u << (width - 1u)), tki_is_nan(x));
    let code: u32 = select(min(rounded, infinity - 1u), special, (x & ~TKI_SIGN) >= TKI_INFINITY);
    if bits == 16u { return code | ((x >> 16u) & 0x8000u); }
    return select(code, 0u, x - TKI_SIGN <= TKI_INFINITY);
}

// Toward zero. Of the readings as a normal and as a denormal code, the right one is the larger.
fn tk_float_pack_bits(x: u32, bits: u32) -> u32 {
    let width: u32 = tki_mantissa_bits(bits);
    let magnitude: u32 = select(x, x & ~TKI_SIGN, bits == 16u);
    let finite: i32 = clamp(bitcast<i32>(magnitude), 0, (143 << 23u) - 1);
    let normal: i32 = (finite - (112 << 23u)) >> (23u - width);
    let denormal: i32 = i32(tki_times_power(u32(min(finite, 113 << 23u)), 14u + width));
    let code: u32 = select(u32(max(normal, denormal)) + u32(magnitude == TKI_INFINITY), 63u << (width - 1u), tki_is_nan(x));
    return code | select(0u, (x >> 16u) & 0x8000u, bits == 16u);
}

fn tk_float_pack_nearest_bits(x: u32, bits: u32) -> u32 {
    let aligned: vec2u = tki_float_align(x, bits);
    return tki_float_finish(x, tki_shift_right_even(aligned.x, aligned.y), bits);
}

fn tki_shared_exp_unpack(texel: u32) -> vec4u {
    let codes: vec3u = (vec3u(texel) >> vec3u(0u, 9u, 18u)) & vec3u(511u);
    let scale: f32 = bitcast<f32>(((texel >> 27u) + 103u) << 23u);
    return vec4u(bitcast<vec3u>(vec3f(vec3i(codes)) * scale), TKI_ONE);
}

// Only dither can carry the largest channel past the last code.
fn tki_shared_exp_code(x: u32, exponent: u32, bias: u32) -> u32 {
    let code: u32 = (u32(i32(tki_times_power(x, 31u - exponent))) + bias) >> 7u;
    return select(min(code, 511u), code, bias == TKI_HALF);
}

fn tki_shared_exp_quantise(rgba: vec4u, bias: u32) -> u32 {
    let r: u32 = tki_clamp_positive(rgba.r, 0x477f8000u);
    let g: u32 = tki_clamp_positive(rgba.g, 0x477f8000u);
    let b: u32 = tki_clamp_positive(rgba.b, 0x477f8000u);
    // Adding half a code carries into the exponent just when the largest channel would round to 512.
    let exponent: u32 = max((max(r, max(g, b)) + 0x4000u) >> 23u, 111u) - 111u;
    return tki_shared_exp_code(r, exponent, bias)
        | (tki_shared_exp_code(g, exponent, bias) << 9u)
        | (tki_shared_exp_code(b, exponent, bias) << 18u)
        | (exponent << 27u);
}

fn tk_float_unpack(code: u32, bits: u32) -> f32 { return bitcast<f32>(tk_float_unpack_bits(code, bits)); }

fn tk_float_pack(x: f32, bits: u32) -> u32 { return tk_float_pack_bits(bitcast<u32>(x), bits); }

fn tk_float_pack_nearest(x: f32, bits: u32) -> u32 { return tk_float_pack_nearest_bits(bitcast<u32>(x), bits); }
