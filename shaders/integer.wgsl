// UINT, SINT and fixed point. A UINT code is its own value.

fn tk_sint_unpack(code: u32, bits: u32) -> i32 {
    return bitcast<i32>(code << (32u - bits)) >> (32u - bits);
}

fn tk_uint_pack(value: u32, bits: u32) -> u32 {
    return min(value, tki_low_bits(bits));
}

fn tk_sint_pack(value: i32, bits: u32) -> u32 {
    let largest: i32 = i32(tki_low_bits(bits) >> 1u);
    return bitcast<u32>(clamp(value, -1 - largest, largest)) & tki_low_bits(bits);
}

fn tk_uint_from_sint(value: i32) -> u32 {
    return u32(max(value, 0));
}

fn tk_sint_from_uint(value: u32) -> i32 {
    return i32(min(value, ~TKI_SIGN));
}

// Nearest, ties to even. WGSL's own conversion may round either way.
fn tk_uint_to_float_bits(value: u32) -> u32 {
    let zeros: u32 = countLeadingZeros(value | 1u);
    let shifted: u32 = value << zeros;
    let rounded: u32 = tki_shift_right_even((shifted >> 1u) | (shifted & 1u), 7u);
    return select(((157u - zeros) << 23u) + rounded, 0u, value == 0u);
}

fn tk_sint_to_float_bits(value: i32) -> u32 {
    return tk_fixed_unpack_bits(value, 0u);
}

// |x| * 2^fraction_bits, to nearest even, saturating. NaN gives 0.
fn tki_round_magnitude(x: u32, fraction_bits: u32) -> u32 {
    let exponent: u32 = ((x & ~TKI_SIGN) >> 23u) + fraction_bits;
    let small: u32 = tki_shift_right_even(tki_significand(x), min(150u - min(exponent, 149u), 31u));
    let large: u32 = select(tki_significand(x) << ((exponent - 150u) & 31u), 0xffffffffu, exponent > 158u);
    return select(select(large, small, exponent < 150u), 0u, tki_is_nan(x));
}

fn tk_uint_from_float_bits(x: u32) -> u32 {
    return select(tki_round_magnitude(x, 0u), 0u, x >= TKI_SIGN);
}

fn tk_sint_from_float_bits(x: u32) -> i32 {
    return tk_fixed_pack_bits(x, 32u, 0u);
}

// Signed i.f, where the sign is one of the integer bits. The code is sign-extended.
fn tk_fixed_pack_bits(x: u32, integer_bits: u32, fraction_bits: u32) -> i32 {
    let limit: u32 = (tki_low_bits(integer_bits + fraction_bits) >> 1u) + (x >> 31u);
    return bitcast<i32>(tki_with_sign_of(x, min(tki_round_magnitude(x, fraction_bits), limit), 32u));
}

fn tk_fixed_unpack_bits(code: i32, fraction_bits: u32) -> u32 {
    let raw: u32 = bitcast<u32>(code);
    let magnitude: u32 = tk_uint_to_float_bits(tki_with_sign_of(raw, raw, 32u)) - (fraction_bits << 23u);
    return select(magnitude | (raw & TKI_SIGN), 0u, code == 0);
}

fn tk_fixed_pack(x: f32, integer_bits: u32, fraction_bits: u32) -> i32 {
    return tk_fixed_pack_bits(bitcast<u32>(x), integer_bits, fraction_bits);
}

fn tk_fixed_unpack(code: i32, fraction_bits: u32) -> f32 {
    return bitcast<f32>(tk_fixed_unpack_bits(code, fraction_bits));
}
