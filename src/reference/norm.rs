//! UNORM, SNORM and XR_BIAS. `bias` is what is added before the floor: ½, or a dither threshold.

fn largest(bits: u32) -> f64 {
    ((1u64 << bits) - 1) as f64
}

pub(super) fn unorm_unpack(code: u32, bits: u32) -> f32 {
    nearest_quotient(code.into(), largest(bits))
}

pub(super) fn unorm_pack(x: f32, bits: u32, bias: f64) -> u32 {
    if x.is_nan() { 0 } else { exact_floor(x.clamp(0.0, 1.0), largest(bits), bias) as u32 }
}

pub(super) fn snorm_unpack(code: i64, bits: u32) -> f32 {
    nearest_quotient(code as f64, largest(bits - 1)).max(-1.0)
}

pub(super) fn snorm_pack(x: f32, bits: u32, bias: f64) -> i64 {
    let magnitude: i64 = unorm_pack(x.abs(), bits - 1, bias).into();
    if x < 0.0 { -magnitude } else { magnitude }
}

pub(super) fn xr_bias_unpack(code: u32) -> f32 {
    nearest_quotient(f64::from(code) - 384.0, 510.0)
}

pub(super) fn xr_bias_pack(x: f32, bias: f64) -> u32 {
    if x.is_nan() { 0 } else { exact_floor(x.clamp(-2.0, 2.0), 510.0, 384.0 + bias).clamp(0.0, 1023.0) as u32 }
}

/// floor(x · scale + bias) in real arithmetic.
fn exact_floor(x: f32, scale: f64, bias: f64) -> f64 {
    let sum = f64::from(x) * scale + bias;
    let floor = sum.floor();
    // Rounding may have carried the sum up to a whole number. The sign of a fused multiply-add is never wrong.
    if floor == sum && f64::from(x).mul_add(scale, bias - floor) < 0.0 { floor - 1.0 } else { floor }
}

/// The f32 nearest to a / b in real arithmetic.
fn nearest_quotient(a: f64, b: f64) -> f32 {
    let quotient = a / b;
    // Rounding twice goes wrong only if the first lands midway between two f32s. The remainder then tells the side.
    if quotient.to_bits().trailing_zeros() == 28 {
        let excess = quotient.mul_add(b, -a);
        if excess != 0.0 {
            return if excess > 0.0 { quotient.next_down() } else { quotient.next_up() } as f32;
        }
    }
    quotient as f32
}
