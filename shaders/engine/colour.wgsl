// The primitives of the colour operations, and the table that holds what is too long for a job's numbers.

@group(3) @binding(TKI_TABLE_BINDING) var<storage, read> tki_table: array<vec4u>;

fn tki_table_word(index: u32) -> u32 {
    return tki_table[index >> 2u][index & 3u];
}

fn tki_table_floats(index: u32) -> vec4f {
    return bitcast<vec4f>(tki_table[index]);
}

fn tki_are_finite(x: vec4f) -> vec4<bool> {
    return (bitcast<vec4u>(x) & vec4u(~TKI_SIGN)) < vec4u(TKI_INFINITY);
}

// `turn` counts sixths of the circle.
fn tki_hue(c: vec4f, turn: vec4f) -> vec4f {
    let high: f32 = max(c.r, max(c.g, c.b));
    let low: f32 = min(c.r, min(c.g, c.b));
    let side: vec2f = select(select(vec2f(4.0, c.r - c.g), vec2f(2.0, c.b - c.r), high == c.g), vec2f(0.0, c.g - c.b), high == c.r);
    let apart: vec3f = side.x + side.y / max(high - low, TKI_SMALLEST_NORMAL) + turn.x - vec3f(0.0, 2.0, 4.0);
    let share: vec3f = saturate(abs(apart - 6.0 * floor(apart * (1.0 / 6.0)) - 3.0) - 1.0);
    let has_hue: bool = all(tki_are_finite(c).rgb) & (high - low >= TKI_SMALLEST_NORMAL) & (turn.x != 0.0);
    return vec4f(select(c.rgb, high * share + low * (1.0 - share), has_hue), c.a);
}

// A piece is two entries: its first x and one over its width, and its cubic's coefficients from the constant up.
fn tki_spline(x: f32, count: u32, table: u32) -> f32 {
    var piece: u32 = 0u;
    for (var stride: u32 = 1u << firstLeadingBit(count - 1u); stride > 0u; stride >>= 1u) {
        let next: u32 = min(piece + stride, count - 1u);
        piece = select(piece, next, tki_table_floats(table + 2u * next).x <= x);
    }
    let place: vec4f = tki_table_floats(table + 2u * piece);
    let cubic: vec4f = tki_table_floats(table + 2u * piece + 1u);
    let t: f32 = select(0.0, (x - place.x) * place.y, (x > place.x) & (place.y > 0.0));
    return select(cubic.x + t * (cubic.y + t * (cubic.z + t * cubic.w)), x, tki_is_nan(bitcast<u32>(x)));
}

fn tki_splines(c: vec4f, count: vec4u, table: vec4u) -> vec4f {
    return vec4f(tki_spline(c.r, count.x, table.x), tki_spline(c.g, count.x, table.x), tki_spline(c.b, count.x, table.x), c.a);
}

fn tki_replace_nan(c: vec4f, value: vec4u) -> vec4f {
    let bits: vec4u = bitcast<vec4u>(c);
    return bitcast<vec4f>(select(bits, value, (bits & vec4u(~TKI_SIGN)) > vec4u(TKI_INFINITY)));
}

// `keys` are a measurement's. The halves cannot overflow.
fn tki_stretch(c: vec4f, keys: vec4u) -> vec4f {
    let ordered: vec2u = vec2u(~keys.x, keys.y);
    let ends: vec2f = bitcast<vec2f>(select(~ordered, ordered ^ vec2u(TKI_SIGN), ordered >= vec2u(TKI_SIGN))) * 0.5;
    let width: f32 = ends.y - ends.x;
    let above: vec3f = c.rgb * 0.5 - ends.x;
    let stretched: vec3f = select(above / width, vec3f(1.0), above == vec3f(width));
    return vec4f(select(c.rgb, stretched, (keys.y != 0u) & (width >= TKI_SMALLEST_NORMAL)), c.a);
}

struct TkiPlaces {
    entries: vec3u,
    beyond: vec3f,
}

// Where a colour lies in a look-up table. `start` has the domain's start and the size, and `steps` the entries to a unit.
fn tki_places(rgb: vec3f, start: vec4u, steps: vec4u) -> TkiPlaces {
    let unbounded: vec3f = (rgb - bitcast<vec3f>(start.xyz)) * bitcast<vec3f>(steps.xyz);
    let place: vec3f = select(vec3f(0.0), min(unbounded, vec3f(f32(start.w - 1u))), unbounded > vec3f(0.0));
    let entries: vec3u = min(vec3u(place), vec3u(start.w - 2u));
    return TkiPlaces(entries, place - vec3f(entries));
}

// This and the next are written out for each step that uses them, with its number for NTH and its picture for PICTURE.
fn tki_entry_NTH(index: u32) -> vec3f {
    return PICTURE(vec2u(index % TKI_LUT_ROW, index / TKI_LUT_ROW)).rgb;
}

fn tki_lut_NTH(c: vec4f, line_start: vec4u, line_steps: vec4u, start: vec4u, steps: vec4u) -> vec4f {
    var rgb: vec3f = c.rgb;
    if line_start.w != 0u {
        let places: TkiPlaces = tki_places(rgb, line_start, line_steps);
        let at: vec3u = places.entries;
        let before: vec3f = vec3f(tki_entry_NTH(at.r).r, tki_entry_NTH(at.g).g, tki_entry_NTH(at.b).b);
        let after: vec3f = vec3f(tki_entry_NTH(at.r + 1u).r, tki_entry_NTH(at.g + 1u).g, tki_entry_NTH(at.b + 1u).b);
        rgb = before * (1.0 - places.beyond) + after * places.beyond;
    }
    if start.w != 0u {
        let places: TkiPlaces = tki_places(rgb, start, steps);
        let strides: vec3u = vec3u(1u, start.w, start.w * start.w);
        let first: u32 = steps.w + dot(places.entries, strides);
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
