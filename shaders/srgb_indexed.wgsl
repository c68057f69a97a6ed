// The indexed form of the sRGB tables: each code's linear value, and the smallest f32 that packs to the next.

fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return TKI_SRGB_VALUES[code & 255u];
}

fn tki_srgb_threshold(code: u32) -> u32 {
    return TKI_SRGB_THRESHOLDS[code & 255u];
}
