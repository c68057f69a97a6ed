// The functions of D3DX_DXGIFormatConvert.inl, under their names. Vectors are in RGBA order, whatever the storage order.

fn tki_srgb_inexact(encoded: vec4f) -> vec4f {
    return vec4f(tk_srgb_to_linear(encoded.r), tk_srgb_to_linear(encoded.g), tk_srgb_to_linear(encoded.b), encoded.a);
}

fn D3DX_R10G10B10A2_UNORM_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_r10g10b10a2_unorm(texel);
}

fn D3DX_FLOAT4_to_R10G10B10A2_UNORM(value: vec4f) -> u32 {
    return tk_pack_r10g10b10a2_unorm(value);
}

fn D3DX_R10G10B10A2_UINT_to_UINT4(texel: u32) -> vec4u {
    return tk_unpack_r10g10b10a2_uint(texel);
}

fn D3DX_UINT4_to_R10G10B10A2_UINT(value: vec4u) -> u32 {
    return tk_pack_r10g10b10a2_uint(value);
}

fn D3DX_R8G8B8A8_UNORM_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_r8g8b8a8_unorm(texel);
}

fn D3DX_FLOAT4_to_R8G8B8A8_UNORM(value: vec4f) -> u32 {
    return tk_pack_r8g8b8a8_unorm(value);
}

fn D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_r8g8b8a8_unorm_srgb(texel);
}

fn D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4_inexact(texel: u32) -> vec4f {
    return tki_srgb_inexact(tk_unpack_r8g8b8a8_unorm(texel));
}

fn D3DX_FLOAT4_to_R8G8B8A8_UNORM_SRGB(value: vec4f) -> u32 {
    return tk_pack_r8g8b8a8_unorm_srgb(value);
}

fn D3DX_R8G8B8A8_UINT_to_UINT4(texel: u32) -> vec4u {
    return tk_unpack_r8g8b8a8_uint(texel);
}

fn D3DX_UINT4_to_R8G8B8A8_UINT(value: vec4u) -> u32 {
    return tk_pack_r8g8b8a8_uint(value);
}

fn D3DX_R8G8B8A8_SNORM_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_r8g8b8a8_snorm(texel);
}

fn D3DX_FLOAT4_to_R8G8B8A8_SNORM(value: vec4f) -> u32 {
    return tk_pack_r8g8b8a8_snorm(value);
}

fn D3DX_R8G8B8A8_SINT_to_INT4(texel: u32) -> vec4i {
    return tk_unpack_r8g8b8a8_sint(texel);
}

fn D3DX_INT4_to_R8G8B8A8_SINT(value: vec4i) -> u32 {
    return tk_pack_r8g8b8a8_sint(value);
}

fn D3DX_B8G8R8A8_UNORM_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_b8g8r8a8_unorm(texel);
}

fn D3DX_FLOAT4_to_B8G8R8A8_UNORM(value: vec4f) -> u32 {
    return tk_pack_b8g8r8a8_unorm(value);
}

fn D3DX_B8G8R8A8_UNORM_SRGB_to_FLOAT4(texel: u32) -> vec4f {
    return tk_unpack_b8g8r8a8_unorm_srgb(texel);
}

fn D3DX_B8G8R8A8_UNORM_SRGB_to_FLOAT4_inexact(texel: u32) -> vec4f {
    return tki_srgb_inexact(tk_unpack_b8g8r8a8_unorm(texel));
}

fn D3DX_FLOAT4_to_B8G8R8A8_UNORM_SRGB(value: vec4f) -> u32 {
    return tk_pack_b8g8r8a8_unorm_srgb(value);
}

fn D3DX_B8G8R8X8_UNORM_to_FLOAT3(texel: u32) -> vec3f {
    return tk_unpack_b8g8r8x8_unorm(texel).rgb;
}

fn D3DX_FLOAT3_to_B8G8R8X8_UNORM(value: vec3f) -> u32 {
    return tk_pack_b8g8r8x8_unorm(vec4f(value, 1.0));
}

fn D3DX_B8G8R8X8_UNORM_SRGB_to_FLOAT3(texel: u32) -> vec3f {
    return tk_unpack_b8g8r8x8_unorm_srgb(texel).rgb;
}

fn D3DX_B8G8R8X8_UNORM_SRGB_to_FLOAT3_inexact(texel: u32) -> vec3f {
    return tki_srgb_inexact(tk_unpack_b8g8r8x8_unorm(texel)).rgb;
}

fn D3DX_FLOAT3_to_B8G8R8X8_UNORM_SRGB(value: vec3f) -> u32 {
    return tk_pack_b8g8r8x8_unorm_srgb(vec4f(value, 1.0));
}

fn D3DX_R16G16_FLOAT_to_FLOAT2(texel: u32) -> vec2f {
    return tk_unpack_r16g16_float(texel).rg;
}

fn D3DX_FLOAT2_to_R16G16_FLOAT(value: vec2f) -> u32 {
    return tk_pack_r16g16_float(vec4f(value, vec2f()));
}

fn D3DX_R16G16_UNORM_to_FLOAT2(texel: u32) -> vec2f {
    return tk_unpack_r16g16_unorm(texel).rg;
}

fn D3DX_FLOAT2_to_R16G16_UNORM(value: vec2f) -> u32 {
    return tk_pack_r16g16_unorm(vec4f(value, vec2f()));
}

fn D3DX_R16G16_UINT_to_UINT2(texel: u32) -> vec2u {
    return tk_unpack_r16g16_uint(texel).rg;
}

fn D3DX_UINT2_to_R16G16_UINT(value: vec2u) -> u32 {
    return tk_pack_r16g16_uint(vec4u(value, vec2u()));
}

fn D3DX_R16G16_SNORM_to_FLOAT2(texel: u32) -> vec2f {
    return tk_unpack_r16g16_snorm(texel).rg;
}

fn D3DX_FLOAT2_to_R16G16_SNORM(value: vec2f) -> u32 {
    return tk_pack_r16g16_snorm(vec4f(value, vec2f()));
}

fn D3DX_R16G16_SINT_to_INT2(texel: u32) -> vec2i {
    return tk_unpack_r16g16_sint(texel).rg;
}

fn D3DX_INT2_to_R16G16_SINT(value: vec2i) -> u32 {
    return tk_pack_r16g16_sint(vec4i(value, vec2i()));
}
