// Written out for each look-up table, with the step's number for NTH and its table for PICTURE.

fn tki_entry_NTH(index: u32) -> vec3f {
    return PICTURE(vec2u(index % TKI_LUT_ROW, index / TKI_LUT_ROW)).rgb;
}

fn tki_lut_NTH(c: vec4f, lut: TkiLutParts) -> vec4f {
    var rgb: vec3f = c.rgb;
    if lut.curves.size != 0u {
        let places: TkiPlaces = tki_places(rgb, lut.curves);
        let at: vec3u = places.entries;
        let before: vec3f = vec3f(tki_entry_NTH(at.r).r, tki_entry_NTH(at.g).g, tki_entry_NTH(at.b).b);
        let after: vec3f = vec3f(tki_entry_NTH(at.r + 1u).r, tki_entry_NTH(at.g + 1u).g, tki_entry_NTH(at.b + 1u).b);
        rgb = before * (1.0 - places.beyond) + after * places.beyond;
    }
    if lut.cube.size != 0u {
        let places: TkiPlaces = tki_places(rgb, lut.cube);
        let strides: vec3u = vec3u(1u, lut.cube.size, lut.cube.size * lut.cube.size);
        let first: u32 = lut.cube.first_entry + dot(places.entries, strides);
        let last: u32 = first + strides.x + strides.y + strides.z;
        let t: vec3f = places.beyond;
        let most: f32 = max(t.x, max(t.y, t.z));
        let least: f32 = min(t.x, min(t.y, t.z));
        let middle: f32 = max(min(t.x, t.y), min(max(t.x, t.y), t.z));
        let furthest: u32 = select(select(strides.z, strides.y, t.y == most), strides.x, t.x == most);
        let nearest: u32 = select(select(strides.x, strides.y, t.y == least), strides.z, t.z == least);
        rgb = tki_entry_NTH(first) * (1.0 - most) + tki_entry_NTH(first + furthest) * (most - middle)
            + tki_entry_NTH(last - nearest) * (middle - least) + tki_entry_NTH(last) * least;
    }
    return vec4f(rgb, c.a);
}
