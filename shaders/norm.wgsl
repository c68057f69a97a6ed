// UNORM, SNORM and XR_BIAS.

// code / (2^bits - 1) is the code repeated forever after the binary point, so the quotient needs no division and is
// never a tie.
fn tk_unorm_unpack_bits(code: u32, bits: u32) -> u32 {
    var truncated: u32;
    var significand: u32;
    if bits <= 24u {
        truncated = tki_small_to_float(code);
        significand = tki_significand(truncated) << 1u;
    } else {
        let zeros: u32 = countLeadingZeros(code | 1u);
        significand = (code << zeros) >> 7u;
        truncated = ((157u - zeros) << 23u) + (significand >> 1u);
    }
    var repeats: u32 = select(significand & 1u, significand >> (bits & 31u), bits <= 24u);
    if bits <= 12u { repeats |= repeats >> bits; }
    if bits <= 8u { repeats |= repeats >> (2u * bits); }
    if bits <= 4u { repeats |= repeats >> (4u * bits); }
    if bits <= 2u { repeats |= repeats >> (8u * bits); }
    if bits == 1u { repeats |= repeats >> 16u; }
    return select(truncated - (bits << 23u) + ((repeats + 1u) >> 1u), 0u, code == 0u);
}

// floor(x * (2^bits - 1) + bias / 128), for x in 0..1 and at most 16 bits.
fn tki_unorm_scale(x: u32, bits: u32, bias: u32) -> u32 {
    let m: u32 = tki_significand(x);
    // m * (2^bits - 1) / 256, rounded down: it fits 32 bits where the whole product would not.
    var product: u32;
    if bits <= 8u {
        product = ((m << bits) - m) >> 8u;
    } else {
        product = (m << (bits - 8u)) - ((m + 255u) >> 8u);
    }
    return (tki_shift_right(product, 135u - (x >> 23u)) + bias) >> 7u;
}

// The same for 17 to 32 bits and a bias of one half, with the product in two words.
fn tki_unorm_scale_wide(x: u32, bits: u32) -> u32 {
    let m: u32 = tki_significand(x);
    let shifted: u32 = (m << (bits - 1u)) << 1u;
    let product: vec2u = vec2u(shifted - m, (m >> (32u - bits)) - u32(shifted < m));
    let count: u32 = 150u - (x >> 23u);
    return tki_shift_right_wide(product, count) + (tki_shift_right_wide(product, count - 1u) & 1u);
}

fn tki_shift_right_wide(value: vec2u, count: u32) -> u32 {
    let narrow: u32 = (value.x >> (count & 31u)) | (value.y << ((32u - count) & 31u));
    return select(tki_shift_right(value.y, count - 32u), narrow, count < 32u);
}

fn tk_unorm_pack_bits(x: u32, bits: u32) -> u32 {
    let clamped: u32 = tki_clamp_positive(x, TKI_ONE);
    if bits > 16u { return tki_unorm_scale_wide(clamped, bits); }
    return tki_unorm_scale(clamped, bits, TKI_HALF);
}

fn tk_snorm_unpack_bits(code: u32, bits: u32) -> u32 {
    let value: i32 = tk_sint_unpack(code, bits);
    let magnitude: u32 = min(bitcast<u32>(abs(value)), tki_low_bits(bits - 1u));
    return tk_unorm_unpack_bits(magnitude, bits - 1u) | (bitcast<u32>(value) & TKI_SIGN);
}

fn tki_with_sign_of(x: u32, magnitude: u32, bits: u32) -> u32 {
    return select(magnitude, 0u - magnitude, x >= TKI_SIGN) & tki_low_bits(bits);
}

fn tk_snorm_pack_bits(x: u32, bits: u32) -> u32 {
    return tki_with_sign_of(x, tk_unorm_pack_bits(x & ~TKI_SIGN, bits - 1u), bits);
}

fn tk_xr_bias_unpack_bits(code: u32) -> u32 {
    let magnitude: u32 = max(code, 384u) - min(code, 384u);
    // magnitude / 255 is magnitude / 256 + magnitude / 256^2 + ..., which repeats after its whole part.
    let whole: u32 = u32(magnitude >= 255u) + u32(magnitude >= 510u);
    let rest: u32 = magnitude - whole * 255u;
    let fixed_point: u32 = (whole << 30u) | ((rest * 0x01010101u) >> 2u);
    let above_one: u32 = ((125u + whole) << 23u) + (((fixed_point >> (5u + whole)) + 1u) >> 1u);
    let doubled: u32 = select(above_one, tk_unorm_unpack_bits(rest, 8u), whole == 0u);
    return select((doubled - 0x800000u) | select(0u, TKI_SIGN, code < 384u), 0u, code == 384u);
}

fn tki_xr_bias_quantise(x: u32, bias: u32) -> u32 {
    let magnitude: u32 = min(x & ~TKI_SIGN, 0x40000000u);
    let negative: u32 = x >> 31u;
    // The floor of a negative number is minus the ceiling of its magnitude.
    let scaled: i32 = i32(tki_shift_right(tki_significand(x) * 255u - negative, 142u - (magnitude >> 23u)) + negative);
    let code: i32 = (select(scaled, -scaled, negative == 1u) + 384 * 128 + i32(bias)) >> 7u;
    return select(u32(clamp(code, 0, 1023)), 0u, tki_is_nan(x));
}

fn tk_xr_bias_pack_bits(x: u32) -> u32 {
    return tki_xr_bias_quantise(x, TKI_HALF);
}

fn tk_unorm_unpack(code: u32, bits: u32) -> f32 { return bitcast<f32>(tk_unorm_unpack_bits(code, bits)); }

fn tk_unorm_pack(x: f32, bits: u32) -> u32 { return tk_unorm_pack_bits(bitcast<u32>(x), bits); }

fn tk_snorm_unpack(code: u32, bits: u32) -> f32 { return bitcast<f32>(tk_snorm_unpack_bits(code, bits)); }

fn tk_snorm_pack(x: f32, bits: u32) -> u32 { return tk_snorm_pack_bits(bitcast<u32>(x), bits); }

fn tk_xr_bias_unpack(code: u32) -> f32 { return bitcast<f32>(tk_xr_bias_unpack_bits(code)); }

fn tk_xr_bias_pack(x: f32) -> u32 { return tk_xr_bias_pack_bits(bitcast<u32>(x)); }
