// The primitives of the colour operations, and the table that holds what is too long for a job's parameters.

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

struct TkiHue { sixths: f32 }

fn tki_hue(c: vec4f, hue: TkiHue) -> vec4f {
    let high: f32 = max(c.r, max(c.g, c.b));
    let low: f32 = min(c.r, min(c.g, c.b));
    let side: vec2f = select(select(vec2f(4.0, c.r - c.g), vec2f(2.0, c.b - c.r), high == c.g), vec2f(0.0, c.g - c.b), high == c.r);
    let apart: vec3f = side.x + side.y / max(high - low, TKI_SMALLEST_NORMAL) + hue.sixths - vec3f(0.0, 2.0, 4.0);
    let share: vec3f = saturate(abs(apart - 6.0 * floor(apart * (1.0 / 6.0)) - 3.0) - 1.0);
    let has_hue: bool = all(tki_are_finite(c).rgb) & (high - low >= TKI_SMALLEST_NORMAL) & (hue.sixths != 0.0);
    return vec4f(select(c.rgb, high * share + low * (1.0 - share), has_hue), c.a);
}

struct TkiSpline { first: u32, pieces: u32 }

// A piece is two entries: its first x and one over its width, and its cubic's coefficients from the constant up.
fn tki_spline(x: f32, spline: TkiSpline) -> f32 {
    var piece: u32 = 0u;
    for (var stride: u32 = 1u << firstLeadingBit(spline.pieces - 1u); stride > 0u; stride >>= 1u) {
        let next: u32 = min(piece + stride, spline.pieces - 1u);
        piece = select(piece, next, tki_table_floats(spline.first + 2u * next).x <= x);
    }
    let place: vec4f = tki_table_floats(spline.first + 2u * piece);
    let cubic: vec4f = tki_table_floats(spline.first + 2u * piece + 1u);
    let t: f32 = select(0.0, (x - place.x) * place.y, (x > place.x) & (place.y > 0.0));
    return select(cubic.x + t * (cubic.y + t * (cubic.z + t * cubic.w)), x, tki_is_nan(bitcast<u32>(x)));
}

fn tki_splines(c: vec4f, spline: TkiSpline) -> vec4f {
    return vec4f(tki_spline(c.r, spline), tki_spline(c.g, spline), tki_spline(c.b, spline), c.a);
}

struct TkiReplaceNan { bits: u32 }

fn tki_replace_nan(c: vec4f, value: TkiReplaceNan) -> vec4f {
    let bits: vec4u = bitcast<vec4u>(c);
    return bitcast<vec4f>(select(bits, vec4u(value.bits), (bits & vec4u(~TKI_SIGN)) > vec4u(TKI_INFINITY)));
}

struct TkiStretch { keys: vec2u }

// The halves cannot overflow.
fn tki_stretch(c: vec4f, stretch: TkiStretch) -> vec4f {
    let ordered: vec2u = vec2u(~stretch.keys.x, stretch.keys.y);
    let ends: vec2f = bitcast<vec2f>(select(~ordered, ordered ^ vec2u(TKI_SIGN), ordered >= vec2u(TKI_SIGN))) * 0.5;
    let width: f32 = ends.y - ends.x;
    let above: vec3f = c.rgb * 0.5 - ends.x;
    let stretched: vec3f = select(above / width, vec3f(1.0), above == vec3f(width));
    return vec4f(select(c.rgb, stretched, (stretch.keys.y != 0u) & (width >= TKI_SMALLEST_NORMAL)), c.a);
}

struct TkiLutPart {
    domain_start: vec3f,
    size: u32,
    entries_to_a_unit: vec3f,
    first_entry: u32,
}

struct TkiLutParts { curves: TkiLutPart, cube: TkiLutPart }

struct TkiPlaces {
    entries: vec3u,
    beyond: vec3f,
}

// Where a colour lies in a look-up table.
fn tki_places(rgb: vec3f, part: TkiLutPart) -> TkiPlaces {
    let unbounded: vec3f = (rgb - part.domain_start) * part.entries_to_a_unit;
    let place: vec3f = select(vec3f(0.0), min(unbounded, vec3f(f32(part.size - 1u))), unbounded > vec3f(0.0));
    let entries: vec3u = min(vec3u(place), vec3u(part.size - 2u));
    return TkiPlaces(entries, place - vec3f(entries));
}
