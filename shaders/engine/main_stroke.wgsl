// The entry point of a lone stroke in place. Only the cells that it touches get workgroups, and a thread fetches each dab once
// for four texels of a column.

fn tki_texel_floats(first: vec3u, row: u32) -> vec4f {
    let last: vec2u = tki_job.origin.xy + tki_job.size.xy - 1u;
    return bitcast<vec4f>(tki_lanes(tki_load(vec3u(min(first.xy + vec2u(0u, row), last), first.z))));
}

// y counts the touched cells, and x and z the squares of 16 texels in one.
@compute @workgroup_size(16, 4)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) id: vec3u) {
    tki_job = tki_bound_job;
    let grid: TkiStrokeGrid = tki_stroke_grid_0();
    let touched: u32 = tki_table_word(grid.touched_cells + group.y);
    let corner: vec2u = (grid.first_cell + vec2u(touched & 0xffffu, touched >> 16u)) << vec2u(grid.shift);
    let first: vec3u = vec3u(corner + group.xz * 16u + id.xy * vec2u(1u, 4u), tki_job.origin.z);
    let end: vec2u = tki_job.origin.xy + tki_job.size.xy;
    if any((first.xy >= end) | (first.xy + vec2u(1u, 4u) <= tki_job.origin.xy)) { return; }
    var four: mat4x4f = mat4x4f(
        tki_texel_floats(first, 0u),
        tki_texel_floats(first, 1u),
        tki_texel_floats(first, 2u),
        tki_texel_floats(first, 3u),
    );
    let listed: vec2u = tki_listed(corner, grid);
    for (var word: u32 = listed.x; word < listed.y; word++) {
        let dab: u32 = grid.dabs + 2u * tki_table_word(word);
        let shape: vec4f = tki_table_floats(dab);
        let color: vec4f = tki_table_floats(dab + 1u);
        four = mat4x4f(
            tki_dab_0(four[0], first.xy, shape, color, grid),
            tki_dab_0(four[1], first.xy + vec2u(0u, 1u), shape, color, grid),
            tki_dab_0(four[2], first.xy + vec2u(0u, 2u), shape, color, grid),
            tki_dab_0(four[3], first.xy + vec2u(0u, 3u), shape, color, grid),
        );
    }
    tki_ready.first = four;
    for (var row: u32 = 0u; row < 4u; row++) {
        let pos: vec3u = first + vec3u(0u, row, 0u);
        if all(pos.xy - tki_job.origin.xy < tki_job.size.xy) { tki_write(pos); }
        tki_ready.first = tki_four_moved_up(tki_ready.first, tki_ready.first[0]);
    }
}
