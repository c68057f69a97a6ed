// Draws a tile from the scratch buffer into a render target. The instance is the layer or slice, and the word in capitals
// is filled in with the target's type.

// By `pow`, which is well within what a render target needs to find the code again, and takes no table.
fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return bitcast<u32>(tk_srgb_to_linear(f32(code) / 255.0));
}

@group(0) @binding(1) var<storage, read> tki_words: array<u32>;

struct TkiCorner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat, either) layer: u32,
}

@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) layer: u32) -> TkiCorner {
    return TkiCorner(vec4f(f32(corner / 2u) * 4.0 - 1.0, f32(corner % 2u) * 4.0 - 1.0, 0.0, 1.0), layer);
}

@fragment
fn show(corner: TkiCorner) -> @location(0) VECTOR {
    tki_job = tki_bound_job;
    return tki_expose(tki_load_buffer(vec3u(vec2u(corner.position.xy), corner.layer)));
}
