// A lone stroke in place. Only the cells that it touches get workgroups, and a thread fetches a dab once for a line of texels.

fn tki_texel_floats(first: vec3u, row: u32) -> vec4f {
    let last: vec2u = tki_job.origin.xy + tki_job.size.xy - 1u;
    return bitcast<vec4f>(tki_lanes(tki_load(vec3u(min(first.xy + vec2u(0u, row), last), first.z))));
}

fn tki_four_texels(first: vec3u, row: u32) -> mat4x4f {
    return mat4x4f(
        tki_texel_floats(first, row),
        tki_texel_floats(first, row + 1u),
        tki_texel_floats(first, row + 2u),
        tki_texel_floats(first, row + 3u),
    );
}

fn tki_dab_four(four: mat4x4f, top: vec2u, shape: vec4f, color: vec4f) -> mat4x4f {
    let stamp: vec4u = tki_job.numbers[2];
    return mat4x4f(
        tki_dab_0(four[0], top, shape, color, stamp),
        tki_dab_0(four[1], top + vec2u(0u, 1u), shape, color, stamp),
        tki_dab_0(four[2], top + vec2u(0u, 2u), shape, color, stamp),
        tki_dab_0(four[3], top + vec2u(0u, 3u), shape, color, stamp),
    );
}

// y counts the touched cells, and x and z the squares of 16 texels in one.
@compute @workgroup_size(16, 16u / TKI_LINE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) id: vec3u) {
    tki_job = tki_bound_job;
    let grid: vec4u = tki_job.numbers[0];
    let parts: vec4u = tki_job.numbers[1];
    let touched: u32 = tki_table_word(parts.w + group.y);
    let corner: vec2u = (grid.xy + vec2u(touched & 0xffffu, touched >> 16u)) << vec2u(parts.x);
    let first: vec3u = vec3u(corner + group.xz * 16u + id.xy * vec2u(1u, TKI_LINE), tki_job.origin.z);
    let end: vec2u = tki_job.origin.xy + tki_job.size.xy;
    if any((first.xy >= end) | (first.xy + vec2u(1u, TKI_LINE) <= tki_job.origin.xy)) { return; }
    var line: TkiLine;
    line.a = tki_four_texels(first, 0u);
    if TKI_LINE > 4u {
        line = TkiLine(line.a, tki_four_texels(first, 4u), tki_four_texels(first, 8u), tki_four_texels(first, 12u));
    }
    let listed: vec2u = tki_listed(corner, grid, parts, 0u);
    for (var word: u32 = listed.x; word < listed.y; word++) {
        let dab: u32 = 2u * tki_table_word(word);
        let shape: vec4f = tki_table_floats(dab);
        let color: vec4f = tki_table_floats(dab + 1u);
        line.a = tki_dab_four(line.a, first.xy, shape, color);
        if TKI_LINE > 4u {
            line.b = tki_dab_four(line.b, first.xy + vec2u(0u, 4u), shape, color);
            line.c = tki_dab_four(line.c, first.xy + vec2u(0u, 8u), shape, color);
            line.d = tki_dab_four(line.d, first.xy + vec2u(0u, 12u), shape, color);
        }
    }
    tki_ready = line;
    for (var row: u32 = 0u; row < TKI_LINE; row++) {
        let pos: vec3u = first + vec3u(0u, row, 0u);
        if all(pos.xy - tki_job.origin.xy < tki_job.size.xy) { tki_write(pos); }
        tki_advance();
    }
}
