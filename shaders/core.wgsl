// texelkit: Direct3D's conversion rules, with the same bits on every device.
//
// Names that start with tk_ or D3DX_ are stable; those that start with tki_ or TKI_ are internal.
// WGSL lets a driver flush denormals, assume that NaN and infinity never occur, fuse, and round either way. So every
// float step here is exact, or is corrected in integers. Each float routine has a `_bits` form that takes and returns an f32's bits.

const TKI_ONE: u32 = 0x3f800000u;

const TKI_INFINITY: u32 = 0x7f800000u;

const TKI_SIGN: u32 = 0x80000000u;

// Quantising adds a bias, in 128ths of a code, and takes the floor. This one rounds to nearest; others dither.
const TKI_HALF: u32 = 64u;

fn tki_low_bits(count: u32) -> u32 {
    return 0xffffffffu >> (32u - count);
}

fn tki_is_nan(x: u32) -> bool {
    return (x & ~TKI_SIGN) > TKI_INFINITY;
}

// Clamps to low..high, which are not negative, and takes NaN to `low`. Adding as much as there are NaNs carries them all
// round to below where 0 lands, as signed integers.
fn tki_clamp_between(x: u32, low: u32, high: u32) -> u32 {
    let nans: u32 = 0x7fffffu;
    return bitcast<u32>(clamp(bitcast<i32>(x + nans), i32(low + nans), i32(high + nans))) - nans;
}

fn tki_clamp_positive(x: u32, limit: u32) -> u32 {
    return tki_clamp_between(x, 0u, limit);
}

// A float times 2^power, exactly. Zero and denormals become some number below 2^(power - 126).
fn tki_times_power(x: u32, power: u32) -> f32 {
    return bitcast<f32>(x + (power << 23u));
}

// With its leading one. Zero and denormals get one too, and their exponent shifts it out.
fn tki_significand(x: u32) -> u32 {
    return (x & 0x7fffffu) | 0x800000u;
}

// WGSL takes a shift count modulo 32.
fn tki_shift_right(value: u32, count: u32) -> u32 {
    return select(0u, value >> (count & 31u), count < 32u);
}

// Nearest, ties to even, for a count of 1 to 31 and a value below 2^31.
fn tki_shift_right_even(value: u32, count: u32) -> u32 {
    return (value + (1u << (count - 1u)) - 1u + ((value >> count) & 1u)) >> count;
}

// Exact below 2^24.
fn tki_small_to_float(value: u32) -> u32 {
    return bitcast<u32>(f32(i32(value)));
}
