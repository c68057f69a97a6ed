// Eight-bit sRGB. `tk_srgb_unpack_bits` and `tki_srgb_threshold` come with the tables, in one of two forms.

// The curves by `pow`: close, but not the same on every device.
fn tk_srgb_to_linear(s: f32) -> f32 {
    return select(pow((max(s, 0.04) + 0.055) / 1.055, 2.4), s / 12.92, s <= 0.04045);
}

fn tk_linear_to_srgb(x: f32) -> f32 {
    return select(1.055 * pow(max(x, 0.003), 1.0 / 2.4) - 0.055, 12.92 * x, x <= 0.0031308);
}

// The floor of any estimate within half a code is the answer or one less, and the threshold tells which.
fn tk_srgb_pack_bits(x: u32) -> u32 {
    let clamped: u32 = tki_clamp_positive(x, TKI_ONE);
    let below: u32 = u32(i32(255.0 * tk_linear_to_srgb(bitcast<f32>(clamped))));
    return below + u32(clamped >= tki_srgb_threshold(below));
}

fn tk_srgb_unpack(code: u32) -> f32 { return bitcast<f32>(tk_srgb_unpack_bits(code)); }

fn tk_srgb_pack(x: f32) -> u32 { return tk_srgb_pack_bits(bitcast<u32>(x)); }
