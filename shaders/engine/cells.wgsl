// A lone stroke in place. Only the cells that it touches get workgroups, and a thread fetches a dab once for four texels.

fn tki_texel_floats(pos: vec3u) -> vec4f {
    let last: vec2u = tki_job.origin.xy + tki_job.size.xy - 1u;
    return bitcast<vec4f>(tki_lanes(tki_load(vec3u(min(pos.xy, last), pos.z))));
}

// y counts the touched cells, and x and z the squares of 16 texels in one.
@compute @workgroup_size(16, 4)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) id: vec3u) {
    tki_job = tki_bound_job;
    let grid: vec4u = tki_job.numbers[0];
    let parts: vec4u = tki_job.numbers[1];
    let stamp: vec4u = tki_job.numbers[2];
    let touched: u32 = tki_table_word(parts.w + group.y);
    let corner: vec2u = (grid.xy + vec2u(touched & 0xffffu, touched >> 16u)) << vec2u(parts.x);
    let first: vec3u = vec3u(corner + group.xz * 16u + id.xy * vec2u(1u, 4u), tki_job.origin.z);
    let down: vec3u = vec3u(0u, 1u, 0u);
    var c0: vec4f = tki_texel_floats(first);
    var c1: vec4f = tki_texel_floats(first + down);
    var c2: vec4f = tki_texel_floats(first + 2u * down);
    var c3: vec4f = tki_texel_floats(first + 3u * down);
    let listed: vec2u = tki_listed(corner, grid, parts, 0u);
    for (var word: u32 = listed.x; word < listed.y; word++) {
        let dab: u32 = 2u * tki_table_word(word);
        let shape: vec4f = tki_table_floats(dab);
        let color: vec4f = tki_table_floats(dab + 1u);
        c0 = tki_dab_0(c0, first.xy, shape, color, stamp);
        c1 = tki_dab_0(c1, first.xy + down.xy, shape, color, stamp);
        c2 = tki_dab_0(c2, first.xy + 2u * down.xy, shape, color, stamp);
        c3 = tki_dab_0(c3, first.xy + 3u * down.xy, shape, color, stamp);
    }
    tki_ready = mat4x4f(c0, c1, c2, c3);
    for (var row: u32 = 0u; row < 4u; row++) {
        let pos: vec3u = first + row * down;
        if all(pos.xy - tki_job.origin.xy < tki_job.size.xy) { tki_write(pos); }
        tki_advance();
    }
}
