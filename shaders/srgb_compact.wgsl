// The compact form of the sRGB tables: only the lowest byte of each entry, and `pow` for the rest.

// Byte `index` of a table. It selects rather than indexes: some drivers take many seconds to compile a constant array
// that is indexed at run time, and then copy it for every call.
fn tki_table_byte(t: array<vec4u, 16>, index: u32) -> u32 {
    let odd: bool = (index & 16u) != 0u;
    let upper: bool = (index & 32u) != 0u;
    let a: vec4u = select(select(t[0], t[1], odd), select(t[2], t[3], odd), upper);
    let b: vec4u = select(select(t[4], t[5], odd), select(t[6], t[7], odd), upper);
    let c: vec4u = select(select(t[8], t[9], odd), select(t[10], t[11], odd), upper);
    let d: vec4u = select(select(t[12], t[13], odd), select(t[14], t[15], odd), upper);
    let words: vec4u = select(select(a, b, (index & 64u) != 0u), select(c, d, (index & 64u) != 0u), index >= 128u);
    let pair: vec2u = select(words.xy, words.zw, (index & 8u) != 0u);
    return (select(pair.x, pair.y, (index & 4u) != 0u) >> ((index & 3u) * 8u)) & 255u;
}

// The linear value of a code, exactly, given its lowest byte. WGSL's accuracy rules keep the estimate within 80 units
// in the last place, and only one float within 127 of it ends in that byte.
fn tki_srgb_refine(code: f32, low_byte: u32) -> u32 {
    let estimate: u32 = bitcast<u32>(tk_srgb_to_linear(code / 255.0));
    return estimate + bitcast<u32>(tk_sint_unpack(low_byte - estimate, 8u));
}

fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return select(tki_srgb_refine(f32(code), tki_table_byte(TKI_SRGB_VALUES, code)), 0u, code == 0u);
}

fn tki_srgb_threshold(code: u32) -> u32 {
    return tki_srgb_refine(f32(code) + 0.5, tki_table_byte(TKI_SRGB_THRESHOLDS, code));
}

// The lowest byte of the f32 nearest to each code's linear value.
const TKI_SRGB_VALUES: array<vec4u, 16> = array<vec4u, 16>(
    vec4u(0x0eb4b400u, 0x5d0e61b4u, 0x8e610ab4u, 0xfd16c68fu), vec4u(0x604a6fb6u, 0x53b671c1u, 0xf76bbe05u, 0xb4c94449u),
    vec4u(0x9fa922dfu, 0x33c2c6dcu, 0x3a21027du, 0xba10d5acu), vec4u(0xdd6ac32du, 0x3064afe6u, 0x81bbb23cu, 0x1dd2e42bu),
    vec4u(0xfdb668ecu, 0x65240e63u, 0xf4482e93u, 0xba154944u), vec4u(0x276fd64au, 0x90b3380fu, 0x2b1db4e0u, 0x18d476eeu),
    vec4u(0x5ee59051u, 0x77a27f06u, 0x516a5304u, 0xa130ac0fu), vec4u(0x42d06a07u, 0x031f62c5u, 0xafe66017u, 0x05e729c3u),
    vec4u(0xbedf7a89u, 0x8b7e071fu, 0x8b39bf33u, 0x81b0c3b8u), vec4u(0xf672df3bu, 0xb64ce06fu, 0x88079021u, 0x3268b616u),
    vec4u(0x76341415u, 0x142a6edeu, 0xca088030u, 0x528a08c9u), vec4u(0x6569bf63u, 0xb85c5bb5u, 0x00169374u, 0xf7a50c2bu),
    vec4u(0x9954cd04u, 0x3def659fu, 0x37cc2a50u, 0xde40706eu), vec4u(0x859f8c4du, 0x7f3cd241u, 0x1d6a949cu, 0xb27a24b0u),
    vec4u(0x8ebcd2cfu, 0xff80ef49u, 0x5616c96cu, 0xdfccaf88u), vec4u(0xe9eeefeau, 0xbfcad5e0u, 0xaeabaeb5u, 0x00dec6b6u),
);

// For each code, the lowest byte of the smallest f32 that packs to the next.
const TKI_SRGB_THRESHOLDS: array<vec4u, 16> = array<vec4u, 16>(
    vec4u(0x5e610eb4u, 0x8933b80bu, 0x9bd136dfu, 0xbd336003u), vec4u(0x676db731u, 0x1b9146afu, 0x1ac7c832u, 0x54e448a4u),
    vec4u(0x8f020f71u, 0x78a67c96u, 0xe3a99853u, 0xb5324ba4u), vec4u(0xecb4fc2eu, 0x2c458ad0u, 0xb7842267u, 0xd2ca32e4u),
    vec4u(0x6a18d373u, 0x9024caeeu, 0x27abcb72u, 0x84ec354fu), vec4u(0x1547a010u, 0x29146b1bu, 0xf58fd6b9u, 0x95d90a19u),
    vec4u(0x87fc1750u, 0x26f67baeu, 0x9543c514u, 0xb6cbd1c2u), vec4u(0x61687d99u, 0x67ec9c70u, 0x9022fb15u, 0x9aca5d4cu),
    vec4u(0x3e9f7ed4u, 0x2c521162u, 0x86c7e2a5u, 0x41fc9d22u), vec4u(0x95968b70u, 0x4c627789u, 0x2e262b38u, 0x00aa6d44u),
    vec4u(0x85b10071u, 0x7cf9a781u, 0xa2421e32u, 0xb2462141u), vec4u(0x63bd6a68u, 0x6b5fb15du, 0x7edea8d8u, 0x27778245u),
    vec4u(0x449fb992u, 0x6ebed2aau, 0xfa2922e4u, 0x3c36ff96u), vec4u(0x8938bc13u, 0x3283adafu, 0x8b6824bdu, 0xe53a738fu),
    vec4u(0x8f48eb75u, 0xd8e3dbbfu, 0x115892bdu, 0x86f75fbeu), vec4u(0x850c900eu, 0x5ae570fbu, 0x51cc4dd2u, 0x5b0e71ddu),
);
