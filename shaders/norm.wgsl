// UNORM, SNORM and XR_BIAS.

// The nearest f32 to numerator / (2^bits - 1) / 2^halvings, for up to 10 bits and a quotient below 4.
//
// The estimate is off by at most 2 units in the last place. Times 2^period - 1, which the divisor divides, the right
// significand is within half of 2^period of a multiple of 2^(period + 3). So the three bits between them tell the error.
fn tki_divide(numerator: i32, bits: u32, halvings: u32) -> u32 {
    let divisor: u32 = tki_low_bits(bits);
    let reciprocal: u32 = ((127u - bits - halvings) << 23u) + (0x800000u + divisor / 2u) / divisor;
    let estimate: u32 = bitcast<u32>(f32(numerator) * bitcast<f32>(reciprocal));
    let period: u32 = 20u / bits * bits;
    let residue: u32 = ((estimate << period) + (1u << (period - 1u))) - estimate;
    return estimate - bitcast<u32>(bitcast<i32>(residue << (29u - period)) >> 29u);
}

// code / (2^bits - 1) is the code repeated forever after the binary point, so the quotient needs no division and is
// never a tie.
fn tk_unorm_unpack_bits(code: u32, bits: u32) -> u32 {
    if 24u % bits == 0u {
        // Whole repeats fill the significand, so the product is exact. The next bit is a leading one, and rounds up.
        let repeats: f32 = bitcast<f32>(tki_small_to_float(0xffffffu / tki_low_bits(bits)) - (24u << 23u));
        return bitcast<u32>(f32(i32(code)) * repeats) + min(code, 1u);
    }
    if bits <= 10u { return tki_divide(i32(code), bits, 0u); }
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
    return select(truncated - (bits << 23u) + ((repeats + 1u) >> 1u), 0u, code == 0u);
}

// floor(x * (2^bits - 1) + bias / 128), with x clamped to 0..1, for at most 16 bits.
fn tki_unorm_scale(unclamped: u32, bits: u32, bias: u32) -> u32 {
    // Less than 2^-23 counts for nothing, and would be shifted by more than a word.
    let x: u32 = tki_clamp_between(unclamped, 104u << 23u, TKI_ONE);
    let m: u32 = tki_significand(x);
    // m * (2^bits - 1) / 256, rounded down: it fits 32 bits where the whole product would not.
    var product: u32;
    if bits <= 8u {
        product = ((m << bits) - m) >> 8u;
    } else {
        product = (m << (bits - 8u)) - ((m + 255u) >> 8u);
    }
    return ((product >> (135u - (x >> 23u))) + bias) >> 7u;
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

// The same for up to 10 bits, from -x * 2^31 as an integer. Only the smallest x have a fraction left there. It is rounded
// away from zero, because no float lies between one of their thresholds and the whole number below that.
fn tki_unorm_scale_narrow(x: u32, bits: u32) -> u32 {
    let scaled: f32 = tki_times_power(tki_clamp_positive(x, TKI_ONE - 1u) + TKI_SIGN, 31u);
    let negated: i32 = i32(select(scaled, floor(scaled), bits >= 8u));
    return (bitcast<u32>((negated >> bits) - negated) + (1u << (30u - bits))) >> (31u - bits);
}

fn tk_unorm_pack_bits(x: u32, bits: u32) -> u32 {
    if bits <= 10u { return tki_unorm_scale_narrow(x, bits); }
    if bits <= 16u { return tki_unorm_scale(x, bits, TKI_HALF); }
    return tki_unorm_scale_wide(tki_clamp_positive(x, TKI_ONE), bits);
}

fn tk_snorm_unpack_bits(code: u32, bits: u32) -> u32 {
    let value: i32 = tk_sint_unpack(code, bits);
    let largest: u32 = tki_low_bits(bits - 1u);
    if bits <= 11u { return tki_divide(max(value, -i32(largest)), bits - 1u, 0u); }
    return tk_unorm_unpack_bits(min(bitcast<u32>(abs(value)), largest), bits - 1u) | (bitcast<u32>(value) & TKI_SIGN);
}

fn tki_with_sign_of(x: u32, magnitude: u32, bits: u32) -> u32 {
    return select(magnitude, 0u - magnitude, x >= TKI_SIGN) & tki_low_bits(bits);
}

fn tk_snorm_pack_bits(x: u32, bits: u32) -> u32 {
    return tki_with_sign_of(x, tk_unorm_pack_bits(x & ~TKI_SIGN, bits - 1u), bits);
}

fn tk_xr_bias_unpack_bits(code: u32) -> u32 {
    return tki_divide(i32(code) - 384, 8u, 1u);
}

fn tki_xr_bias_quantise(x: u32, bias: u32) -> u32 {
    let magnitude: u32 = min(x & ~TKI_SIGN, 0x40000000u);
    let negative: u32 = x >> 31u;
    // The floor of a negative number is minus the ceiling of its magnitude.
    let scaled: i32 = i32(tki_shift_right(tki_significand(x) * 255u - negative, 142u - (magnitude >> 23u)) + negative);
    let code: i32 = (select(scaled, -scaled, negative == 1u) + 384 * 128 + i32(bias)) >> 7u;
    return select(u32(clamp(code, 0, 1023)), 0u, tki_is_nan(x));
}

// As for a narrow UNORM, from -x * 2^30. The limit is a little over the last code's value.
fn tk_xr_bias_pack_bits(x: u32) -> u32 {
    let magnitude: f32 = ceil(tki_times_power(min(x & ~TKI_SIGN, 0x3fa0624eu), 30u));
    let negated: i32 = i32(bitcast<f32>(bitcast<u32>(magnitude) | (~x & TKI_SIGN)));
    return select(u32(max(((negated >> 8u) - negated + (769 << 20u)) >> 21u, 0)), 0u, tki_is_nan(x));
}

fn tk_unorm_unpack(code: u32, bits: u32) -> f32 { return bitcast<f32>(tk_unorm_unpack_bits(code, bits)); }

fn tk_unorm_pack(x: f32, bits: u32) -> u32 { return tk_unorm_pack_bits(bitcast<u32>(x), bits); }

fn tk_snorm_unpack(code: u32, bits: u32) -> f32 { return bitcast<f32>(tk_snorm_unpack_bits(code, bits)); }

fn tk_snorm_pack(x: f32, bits: u32) -> u32 { return tk_snorm_pack_bits(bitcast<u32>(x), bits); }

fn tk_xr_bias_unpack(code: u32) -> f32 { return bitcast<f32>(tk_xr_bias_unpack_bits(code)); }

fn tk_xr_bias_pack(x: f32) -> u32 { return tk_xr_bias_pack_bits(bitcast<u32>(x)); }
