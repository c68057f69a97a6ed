// The entry point where a thread walks down two columns of 4:2:0: each row of chroma is loaded once, for all the pixels that it weighs on.

var<private> tki_walked_chroma: vec2i;

fn tki_chroma(pixel: vec2u) -> vec2i { return tki_walked_chroma; }

// Four times U and V at two neighbouring places along one row of chroma.
fn tki_chroma_pair(places: vec2i, row: i32, last: vec2i) -> vec4i {
    let left: vec2i = vec2i(places.x >> 2u, row);
    let beyond: vec4i = places.xxyy - 4 * left.x;
    let first: vec4i = tki_chroma_sample(clamp(left, vec2i(0), last)).xyxy;
    let second: vec4i = tki_chroma_sample(clamp(left + vec2i(1, 0), vec2i(0), last)).xyxy;
    let pair: vec4i = 4 * first + (second - first) * min(beyond, vec4i(4));
    if TKI_CHROMA_BACK.x == 0 { return pair; }
    let third: vec4i = tki_chroma_sample(clamp(left + vec2i(2, 0), vec2i(0), last)).xyxy;
    return pair + (third - second) * max(beyond - 4, vec4i(0));
}

fn tki_write_pair(columns: vec2u, y: u32, above: vec4i, below: vec4i) {
    let chroma: vec4i = 4 * above + (below - above) * (tki_chroma_place(vec2u(y)).y & 3);
    tki_walked_chroma = chroma.xy;
    tki_write(vec3u(columns.x, y, 0u));
    tki_walked_chroma = chroma.zw;
    tki_write(vec3u(columns.y, y, 0u));
}

// A pixel at an edge is written twice, which costs less than a branch.
fn tki_write_rows(first: vec3u, end: u32) {
    let columns: vec2u = vec2u(first.x, min(first.x + 1u, tki_job.origin.x + tki_job.size.x - 1u));
    let place: vec2i = tki_chroma_place(first.xy);
    let places: vec2i = vec2i(place.x, tki_chroma_place(columns.yy).x);
    let last: vec2i = tki_last_chroma();
    var below: vec4i = tki_chroma_pair(places, place.y >> 2u, last);
    for (var row: i32 = place.y >> 2u; 2 * row + TKI_CHROMA_BACK.y < i32(end); row++) {
        let above: vec4i = below;
        below = tki_chroma_pair(places, row + 1, last);
        let y: i32 = 2 * row + TKI_CHROMA_BACK.y;
        tki_write_pair(columns, u32(max(y, i32(first.y))), above, below);
        tki_write_pair(columns, min(u32(y + 1), end - 1u), above, below);
    }
}

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let first: vec3u = id * vec3u(TKI_COLUMNS, TKI_ROWS, 1u);
    if (first.x >= tki_job.size.x) | (first.y >= tki_job.size.y) { return; }
    tki_write_rows(tki_job.origin + first, tki_job.origin.y + min(first.y + TKI_ROWS, tki_job.size.y));
}
