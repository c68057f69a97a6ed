// The gathers that begin a stage. `tki_input` is the stage before's output, and `tki_own` what was there before a whole filter.
// `src/kernel/stage.rs` explains the structs.

struct TkiIntermediateLayout { first: vec2u, resumes: vec2u, gap: vec2u, word: u32, row_texels: u32 }

struct TkiStageInputs { input: TkiIntermediateLayout, own: TkiIntermediateLayout, layer_words: vec2u }

struct TkiMapParameters { by_x: vec2u, by_y: vec2u, offset: vec2u }

struct TkiStageParameters {
    inputs: TkiStageInputs,
    extent: vec2u,
    region_start: vec2u,
    region_end: vec2u,
    source: TkiMapParameters,
    origin: TkiMapParameters,
}

var<private> tki_stage: TkiStageParameters;

// Values between stages lie in the scratch buffer, without the gaps in their area.
fn tki_intermediate(pos: vec3u, area: TkiIntermediateLayout, layer_words: u32) -> vec4u {
    let at: vec2u = pos.xy - area.first - select(vec2u(0u), area.gap, pos.xy >= area.resumes);
    let word: u32 = area.word + pos.z * layer_words + (at.y * area.row_texels + at.x) * 4u;
    return vec4u(tki_words[word], tki_words[word + 1u], tki_words[word + 2u], tki_words[word + 3u]);
}

fn tki_moved(pos: vec3u, map: TkiMapParameters) -> vec3u {
    return vec3u(map.by_x * pos.x + map.by_y * pos.y + map.offset, pos.z);
}

fn tki_source(pos: vec3u) -> vec4u { return tki_lanes(tki_load(tki_moved(pos, tki_stage.source))); }

fn tki_origin(pos: vec3u) -> vec3u { return tki_moved(pos, tki_stage.origin); }

fn tki_is_inside(pos: vec3u) -> bool {
    return all((pos.xy >= tki_stage.region_start) & (pos.xy < tki_stage.region_end));
}

fn tki_fold_clamp(at: vec2i, extent: vec2u) -> vec2u {
    return vec2u(clamp(at, vec2i(0), vec2i(extent) - 1));
}

// A negative position is reflected first, since GLSL leaves its remainder undefined.
fn tki_fold_wrap(at: vec2i, extent: vec2u) -> vec2u {
    let rest: vec2u = vec2u(max(at, ~at)) % extent;
    return select(rest, extent - 1u - rest, at < vec2i(0));
}

fn tki_fold_mirror(at: vec2i, extent: vec2u) -> vec2u {
    let rest: vec2u = vec2u(max(at, ~at)) % (2u * extent);
    return min(rest, 2u * extent - 1u - rest);
}

// The bits of the input at this offset, or of what the edge puts there.
fn tki_near(pos: vec3u, offset: vec2i) -> vec4u {
    return tki_input(vec3u(tki_fold(vec2i(pos.xy) + offset, tki_stage.extent), pos.z));
}

fn tki_weighted(lanes: vec4u) -> vec4f {
    let c: vec4f = bitcast<vec4f>(lanes);
    if !TKI_WEIGHS { return c; }
    return select(vec4f(0.0), vec4f(c.rgb * c.a, c.a), c.a > 0.0);
}

// With next to no alpha there is no colour to find, and the texel keeps its own.
fn tki_unweighted(sums: vec4f, own: vec4f) -> vec4f {
    if !TKI_STRAIGHT { return sums; }
    return vec4f(select(own.rgb, sums.rgb / sums.a, sums.a > TKI_LEAST_ALPHA), sums.a);
}

fn tki_steady(after: vec4f, before: vec4f) -> vec4f {
    return select(after, before, (abs(after - before) <= abs(before) * TKI_STEADY) & tki_are_finite(before));
}

// Coverage does not overshoot.
fn tki_finished(after: vec4f, own: vec4f) -> vec4u {
    let alpha: f32 = select(tki_limit(after.aaa, 0.0, select(1.0, own.a, own.a > 1.0)).x, after.a, TKI_ALPHA_IS_DATA);
    return bitcast<vec4u>(tki_steady(vec4f(after.rgb, alpha), own));
}

fn tki_gather_move(pos: vec3u, map: TkiMapParameters) -> vec4u {
    return tki_input(select(pos, tki_moved(pos, map), tki_is_inside(pos)));
}

// `main_blur.wgsl` has made the sums.
struct TkiBlur { radius: i32, peak: f32, decay: f32, amount: f32 }

fn tki_gather_blur_columns(pos: vec3u, blur: TkiBlur) -> vec4u { return tki_gather_next(pos); }

fn tki_gather_blur_rows(pos: vec3u, blur: TkiBlur) -> vec4u {
    let own: vec4f = bitcast<vec4f>(tki_own(pos));
    return bitcast<vec4u>(tki_steady(tki_unweighted(bitcast<vec4f>(tki_gather_next(pos)), own), own));
}

fn tki_gather_sharpen_rows(pos: vec3u, blur: TkiBlur) -> vec4u {
    let own: vec4f = bitcast<vec4f>(tki_own(pos));
    return tki_finished(own + (own - bitcast<vec4f>(tki_gather_blur_rows(pos, blur))) * blur.amount, own);
}

// The table has an entry for each result: where its taps start and end, and its nearest texel. A tap is a texel and a weight.
fn tki_scaled(pos: vec3u, axis: vec3u) -> vec4f {
    let taps: vec4u = tki_table[dot(pos, axis)];
    var sums: vec4f = vec4f(0.0);
    for (var word: u32 = taps.x; word < taps.y; word += 2u) {
        let at: vec3u = select(pos, vec3u(tki_table_word(word)), axis != vec3u(0u));
        sums += tki_weighted(tki_input(at)) * bitcast<f32>(tki_table_word(word + 1u));
    }
    return sums;
}

fn tki_gather_resize_columns(pos: vec3u) -> vec4u { return bitcast<vec4u>(tki_scaled(pos, vec3u(0u, 1u, 0u))); }

// The rows' nearest texels follow the columns' entries.
fn tki_nearest(pos: vec3u) -> vec4f {
    return bitcast<vec4f>(tki_own(vec3u(tki_table[pos.x].z, tki_table_word(tki_job.dst.extent.x * 4u + pos.y), pos.z)));
}

fn tki_gather_resize_rows(pos: vec3u) -> vec4u {
    let own: vec4f = tki_nearest(pos);
    return tki_finished(tki_unweighted(tki_scaled(pos, vec3u(1u, 0u, 0u)), own), own);
}

var<private> tki_ringing_sums: mat3x4f;

// A filter that rings leaves three rows for each of the result's: its own sums, the triangle filter's, and the largest
// magnitudes. Its taps have both weights. One thread writes all three, and works them out when it comes to the first.
fn tki_gather_ringing_columns(pos: vec3u) -> vec4u {
    let row: u32 = pos.y % 3u;
    if row == 0u {
        let taps: vec4u = tki_table[pos.y / 3u];
        var sums: vec4f = vec4f(0.0);
        var soft: vec4f = vec4f(0.0);
        var peak: vec4f = vec4f(0.0);
        for (var word: u32 = taps.x; word < taps.y; word += 3u) {
            let value: vec4f = tki_weighted(tki_input(vec3u(pos.x, tki_table_word(word), pos.z)));
            sums += value * bitcast<f32>(tki_table_word(word + 1u));
            soft += value * bitcast<f32>(tki_table_word(word + 2u));
            peak = max(peak, select(abs(value), vec4f(TKI_SIGNED_MAGNITUDE), value < vec4f(-TKI_BRIGHT)));
        }
        tki_ringing_sums = mat3x4f(sums, soft, peak);
    }
    return bitcast<vec4u>(select(select(tki_ringing_sums[2], tki_ringing_sums[1], row == 1u), tki_ringing_sums[0], row == 0u));
}

fn tki_gather_ringing_rows(pos: vec3u) -> vec4u {
    let taps: vec4u = tki_table[pos.x];
    var sums: vec4f = vec4f(0.0);
    var soft: vec4f = vec4f(0.0);
    var peak: vec4f = vec4f(0.0);
    for (var word: u32 = taps.x; word < taps.y; word += 3u) {
        let at: vec3u = vec3u(tki_table_word(word), pos.y * 3u, pos.z);
        sums += bitcast<vec4f>(tki_input(at)) * bitcast<f32>(tki_table_word(word + 1u));
        soft += bitcast<vec4f>(tki_input(at + vec3u(0u, 1u, 0u))) * bitcast<f32>(tki_table_word(word + 2u));
        peak = max(peak, bitcast<vec4f>(tki_input(at + vec3u(0u, 2u, 0u))));
    }
    let own: vec4f = tki_nearest(pos);
    return tki_finished(tki_without_ringing(tki_unweighted(sums, own), tki_unweighted(soft, own), tki_unweighted(peak, own)), own);
}

// Exact at each end and beyond it, whatever the other is.
fn tki_fade(first: vec4f, last: vec4f, share: vec4f) -> vec4f {
    return select(select(first * (1.0 - share) + last * share, last, share >= vec4f(1.0)), first, share <= vec4f(0.0));
}

// Where little of the neighbours' alpha is left, the colour is the triangle filter's. Beside a bright light it stays near that.
fn tki_without_ringing(sharp: vec4f, soft: vec4f, peak: vec4f) -> vec4f {
    var value: vec4f = sharp;
    if TKI_STRAIGHT {
        let solidity: f32 = 4.0 * sharp.a / max(peak.a, TKI_LEAST_ALPHA) - 2.0;
        value = vec4f(tki_fade(soft, sharp, vec4f(solidity)).rgb, sharp.a);
    }
    let room: vec4f = max(abs(soft) * TKI_MOST_RINGING - abs(value - soft), vec4f(0.0));
    let limited: vec4f = min(max(value, soft - room), soft + room);
    let brightness: vec4f = select(vec4f(0.0), peak * (1.0 / TKI_BRIGHT) - 1.0, peak < vec4f(TKI_SIGNED_PEAK));
    return select(soft, tki_fade(value, limited, brightness), tki_are_finite(value));
}

struct TkiConvolve { taps: u32, to_mean: f32 }

// The table has an entry for each weight that is not 0: its offset, and itself.
fn tki_gather_convolve(pos: vec3u, convolve: TkiConvolve) -> vec4u {
    let own: vec4f = bitcast<vec4f>(tki_own(pos));
    var sums: vec4f = vec4f(0.0);
    var by_magnitude: vec4f = vec4f(0.0);
    var uncovered: f32 = 0.0;
    for (var index: u32 = 0u; index < convolve.taps; index++) {
        let tap: vec4u = tki_table[index];
        let value: vec4f = tki_weighted(tki_near(pos, bitcast<vec2i>(tap.xy)));
        let weight: f32 = bitcast<f32>(tap.z);
        sums += value * weight;
        by_magnitude += value * abs(weight);
        uncovered += (1.0 - value.a) * weight;
    }
    let seen: vec3f = tki_unweighted(by_magnitude, own).rgb;
    let rgb: vec3f = select(sums.rgb, sums.rgb + seen * uncovered, TKI_STRAIGHT & (uncovered != 0.0));
    return tki_finished(vec4f(rgb, select(sums.a * convolve.to_mean, own.a, convolve.to_mean == 0.0)), own);
}

fn tki_height(pos: vec3u, x: i32, y: i32) -> f32 { return bitcast<f32>(tki_near(pos, vec2i(x, y)).r); }

struct TkiHeightToNormal { steepness: vec2f, scale: f32, offset: f32 }

fn tki_gather_height_to_normal(pos: vec3u, normals: TkiHeightToNormal) -> vec4u {
    let rise: vec2f = vec2f(tki_height(pos, 1, 0) - tki_height(pos, -1, 0), tki_height(pos, 0, 1) - tki_height(pos, 0, -1));
    let lean: vec3f = vec3f(rise * normals.steepness, 1.0);
    // Scaled first, so that the squares cannot overflow.
    let scaled: vec3f = lean / max(max(abs(lean.x), abs(lean.y)), 1.0);
    let normal: vec3f = scaled * (normals.scale / sqrt(scaled.x * scaled.x + scaled.y * scaled.y + scaled.z * scaled.z)) + normals.offset;
    return vec4u(bitcast<vec3u>(normal), tki_own(pos).a);
}
