// For a thread that walks down a frame of 4:2:0: each row of chroma is loaded once, for the four rows of pixels that it weighs on.

var<private> tki_walked_chroma: vec2i;

fn tki_chroma(pixel: vec2u) -> vec2i { return tki_walked_chroma; }

fn tki_write_rows(first: vec3u, end: u32) {
    let place: vec2i = tki_chroma_place(first.xy);
    let last: vec2i = tki_last_chroma();
    var row: i32 = place.y >> 2u;
    var below: vec2i = tki_chroma_along(place.x, row, last);
    var y: u32 = first.y;
    while y < end {
        row++;
        let above: vec2i = below;
        below = tki_chroma_along(place.x, row, last);
        for (let stop: u32 = min(end, u32(2 * row + TKI_CHROMA_BACK.y)); y < stop; y++) {
            tki_walked_chroma = 4 * above + (below - above) * (tki_chroma_place(vec2u(y)).y & 3);
            tki_write(vec3u(first.x, y, first.z));
        }
    }
}
