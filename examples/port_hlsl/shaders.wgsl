// RWTexture2D<uint> Image : register(u0);
@group(0) @binding(0) var image: texture_storage_2d<r32uint, read_write>;

// [numthreads(8, 8, 1)]
// void Sepia(uint3 id : SV_DispatchThreadID) {
//     float4 color = D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4(Image[id.xy]);
//     color.rgb = dot(color.rgb, float3(0.2126, 0.7152, 0.0722)) * float3(1.25, 0.95, 0.6);
//     Image[id.xy] = D3DX_FLOAT4_to_R8G8B8A8_UNORM_SRGB(color);
// }
@compute @workgroup_size(8, 8)
fn sepia(@builtin(global_invocation_id) id: vec3u) {
    // Direct3D drops writes outside the texture; WebGPU may move them inside it.
    if any(id.xy >= textureDimensions(image)) { return; }
    let color: vec4f = D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4(textureLoad(image, id.xy).x);
    let toned: vec3f = dot(color.rgb, vec3f(0.2126, 0.7152, 0.0722)) * vec3f(1.25, 0.95, 0.6);
    textureStore(image, id.xy, vec4u(D3DX_FLOAT4_to_R8G8B8A8_UNORM_SRGB(vec4f(toned, color.a))));
}

@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index / 2u) * 4.0 - 1.0, f32(index % 2u) * 4.0 - 1.0, 0.0, 1.0);
}

// Texture2D<uint> Packed : register(t1);
@group(0) @binding(1) var packed_image: texture_2d<u32>;

// This is also how to show a format that WebGPU cannot sample.
//
// float4 Show(float4 position : SV_Position) : SV_Target {
//     return D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4(Packed[position.xy]);
// }
@fragment
fn show(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return D3DX_R8G8B8A8_UNORM_SRGB_to_FLOAT4(textureLoad(packed_image, vec2u(position.xy), 0).x);
}
