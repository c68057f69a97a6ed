// An in-place kernel without texelkit. The benchmark adds the constants and `edit`.

@group(0) @binding(0) var image: texture_storage_2d<r32uint, read_write>;

const TEN_SHIFTS: vec4u = vec4u(0u, 10u, 20u, 30u);
const TEN_LARGEST: vec4f = vec4f(1023.0, 1023.0, 1023.0, 3.0);

fn pack_ten(c: vec4f) -> u32 {
    let fields: vec4u = vec4u(vec4i(saturate(c) * TEN_LARGEST + 0.5)) << TEN_SHIFTS;
    return fields.r | fields.g | fields.b | fields.a;
}

fn decode(s: vec4f) -> vec4f {
    return vec4f(select(pow((s.rgb + 0.055) / 1.055, vec3f(2.4)), s.rgb / 12.92, s.rgb <= vec3f(0.04045)), s.a);
}

fn encode(c: vec4f) -> vec4f {
    return vec4f(select(1.055 * pow(c.rgb, vec3f(1.0 / 2.4)) - 0.055, c.rgb * 12.92, c.rgb <= vec3f(0.0031308)), c.a);
}

fn edit_at(at: vec2u) {
    textureStore(image, at, vec4u(edit(textureLoad(image, at).x)));
}

@compute @workgroup_size(WIDTH, HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if ROWS == 1u {
        edit_at(id.xy);
    } else {
        for (var row: u32 = 0u; row < ROWS; row++) { edit_at(vec2u(id.x, id.y * ROWS + row)); }
    }
}
