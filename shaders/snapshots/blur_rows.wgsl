// "texelkit blur, rows" on an sRGB8 alias. A test writes this file.

const TKI_ONE: u32 = 0x3f800000u;

const TKI_INFINITY: u32 = 0x7f800000u;

const TKI_SIGN: u32 = 0x80000000u;

// Quantising adds a bias, in 128ths of a code, and takes the floor. This one rounds to nearest; others dither.
const TKI_HALF: u32 = 64u;

fn tki_low_bits(count: u32) -> u32 {
    return 0xffffffffu >> (32u - count);
}

// Clamps to low..high, which are not negative, and takes NaN to `low`. Adding as much as there are NaNs carries them all
// round to below where 0 lands, as signed integers.
fn tki_clamp_between(x: u32, low: u32, high: u32) -> u32 {
    let nans: u32 = 0x7fffffu;
    return bitcast<u32>(clamp(bitcast<i32>(x + nans), i32(low + nans), i32(high + nans))) - nans;
}

fn tki_clamp_positive(x: u32, limit: u32) -> u32 {
    return tki_clamp_between(x, 0u, limit);
}

// A float times 2^power, exactly. Zero and denormals become some number below 2^(power - 126).
fn tki_times_power(x: u32, power: u32) -> f32 {
    return bitcast<f32>(x + (power << 23u));
}

// With its leading one. Zero and denormals get one too, and their exponent shifts it out.
fn tki_significand(x: u32) -> u32 {
    return (x & 0x7fffffu) | 0x800000u;
}

// WGSL takes a shift count modulo 32.
fn tki_shift_right(value: u32, count: u32) -> u32 {
    return select(0u, value >> (count & 31u), count < 32u);
}

// Exact below 2^24.
fn tki_small_to_float(value: u32) -> u32 {
    return bitcast<u32>(f32(i32(value)));
}

// The nearest f32 to numerator / (2^bits - 1) / 2^halvings, for up to 10 bits and a quotient below 4.
//
// The estimate is off by at most 2 units in the last place. Times 2^period - 1, which the divisor divides, the right
// significand is within half of 2^period of a multiple of 2^(period + 3). So the three bits between them tell the error.
fn tki_divide(numerator: i32, bits: u32, halvings: u32) -> u32 {
    let divisor: u32 = tki_low_bits(bits);
    let reciprocal: u32 = ((127u - bits - halvings) << 23u) + (0x800000u + divisor / 2u) / divisor;
    let estimate: u32 = bitcast<u32>(f32(numerator) * bitcast<f32>(reciprocal));
    let period: u32 = 20u / bits * bits;
    let residue: u32 = ((estimate << period) + (1u << (period - 1u))) - estimate;
    return estimate - bitcast<u32>(bitcast<i32>(residue << (29u - period)) >> 29u);
}

// code / (2^bits - 1) is the code repeated forever after the binary point, so the quotient needs no division and is
// never a tie.
fn tk_unorm_unpack_bits(code: u32, bits: u32) -> u32 {
    if 24u % bits == 0u {
        // Whole repeats fill the significand, so the product is exact. The next bit is a leading one, and rounds up.
        let repeats: f32 = bitcast<f32>(tki_small_to_float(0xffffffu / tki_low_bits(bits)) - (24u << 23u));
        return bitcast<u32>(f32(i32(code)) * repeats) + min(code, 1u);
    }
    if bits <= 10u { return tki_divide(i32(code), bits, 0u); }
    var truncated: u32;
    var significand: u32;
    if bits <= 24u {
        truncated = tki_small_to_float(code);
        significand = tki_significand(truncated) << 1u;
    } else {
        let zeros: u32 = countLeadingZeros(code | 1u);
        significand = (code << zeros) >> 7u;
        truncated = ((157u - zeros) << 23u) + (significand >> 1u);
    }
    var repeats: u32 = select(significand & 1u, significand >> (bits & 31u), bits <= 24u);
    if bits <= 12u { repeats |= repeats >> bits; }
    return select(truncated - (bits << 23u) + ((repeats + 1u) >> 1u), 0u, code == 0u);
}

// floor(x * (2^bits - 1) + bias / 128), with x clamped to 0..1, for at most 16 bits.
fn tki_unorm_scale(unclamped: u32, bits: u32, bias: u32) -> u32 {
    // Less than 2^-23 counts for nothing, and would be shifted by more than a word.
    let x: u32 = tki_clamp_between(unclamped, 104u << 23u, TKI_ONE);
    let m: u32 = tki_significand(x);
    // m * (2^bits - 1) / 256, rounded down: it fits 32 bits where the whole product would not.
    var product: u32;
    if bits <= 8u {
        product = ((m << bits) - m) >> 8u;
    } else {
        product = (m << (bits - 8u)) - ((m + 255u) >> 8u);
    }
    return ((product >> (135u - (x >> 23u))) + bias) >> 7u;
}

// The same for 17 to 32 bits and a bias of one half, with the product in two words.
fn tki_unorm_scale_wide(x: u32, bits: u32) -> u32 {
    let m: u32 = tki_significand(x);
    let shifted: u32 = (m << (bits - 1u)) << 1u;
    let product: vec2u = vec2u(shifted - m, (m >> (32u - bits)) - u32(shifted < m));
    let count: u32 = 150u - (x >> 23u);
    return tki_shift_right_wide(product, count) + (tki_shift_right_wide(product, count - 1u) & 1u);
}

fn tki_shift_right_wide(value: vec2u, count: u32) -> u32 {
    let narrow: u32 = (value.x >> (count & 31u)) | (value.y << ((32u - count) & 31u));
    return select(tki_shift_right(value.y, count - 32u), narrow, count < 32u);
}

// The same for up to 10 bits, from -x * 2^31 as an integer. Only the smallest x have a fraction left there. It is rounded
// away from zero, because no float lies between one of their thresholds and the whole number below that.
fn tki_unorm_scale_narrow(x: u32, bits: u32) -> u32 {
    let scaled: f32 = tki_times_power(tki_clamp_positive(x, TKI_ONE - 1u) + TKI_SIGN, 31u);
    let negated: i32 = i32(select(scaled, floor(scaled), bits >= 8u));
    return (bitcast<u32>((negated >> bits) - negated) + (1u << (30u - bits))) >> (31u - bits);
}

fn tk_unorm_pack_bits(x: u32, bits: u32) -> u32 {
    if bits <= 10u { return tki_unorm_scale_narrow(x, bits); }
    if bits <= 16u { return tki_unorm_scale(x, bits, TKI_HALF); }
    return tki_unorm_scale_wide(tki_clamp_positive(x, TKI_ONE), bits);
}

// One side of a dispatch. The last three count bytes, and matter only in a buffer.
struct TkiSide {
    origin: vec3u,
    start: u32,
    extent: vec3u,
    row_pitch: u32,
    slice_pitch: u32,
}

struct TkiJob {
    origin: vec3u,
    mip: u32,
    size: vec3u,
    src: TkiSide,
    dst: TkiSide,
    parameters: array<vec4u, TKI_PARAMETERS>,
}

@group(0) @binding(0) var<uniform> tki_bound_job: TkiJob;

// A copy, which `tki_open_job` makes.
var<private> tki_job: TkiJob;

fn tki_address(side: TkiSide, pos: vec3u, bytes: u32) -> u32 {
    let at: vec3u = pos - side.origin;
    return side.start + at.z * side.slice_pitch + at.y * side.row_pitch + at.x * bytes;
}

fn tki_write_buffer(pos: vec3u) {
    let word: u32 = tki_address(tki_job.dst, pos, TKI_TARGET_BYTES) >> 2u;
    let texel: vec4u = tki_texel(pos);
    tki_words[word] = texel.x;
    if TKI_TARGET_BYTES > 4u { tki_words[word + 1u] = texel.y; }
    if TKI_TARGET_BYTES > 8u { tki_words[word + 2u] = texel.z; }
    if TKI_TARGET_BYTES > 12u { tki_words[word + 3u] = texel.w; }
}

// For 8 bits, a table has the 256 values and then the buckets.
fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return tki_srgb_entry(code & 255u);
}

// A float's top 16 bits pick a bucket with at most one threshold in it; the low 16 carry past that or do not.
fn tk_srgb_pack_bits(x: u32) -> u32 {
    let clamped: u32 = tki_clamp_between(x, TKI_FIRST_BUCKET << 16u, TKI_ONE);
    return (tki_srgb_entry((clamped >> 16u) - (TKI_FIRST_BUCKET - 256u)) + (clamped & 0xffffu)) >> 16u;
}

// The 8x8 Bayer matrix, as the odd numbers from 1 to 127.
fn tki_dither_bias(pos: vec2u) -> u32 {
    let d: u32 = pos.x ^ pos.y;
    return ((d & 1u) << 6u) | ((pos.y & 1u) << 5u) | ((d & 2u) << 3u) | ((pos.y & 2u) << 2u) | (d & 4u)
        | ((pos.y & 4u) >> 1u) | 1u;
}

fn tki_are_finite(x: vec4f) -> vec4<bool> {
    return (bitcast<vec4u>(x) & vec4u(~TKI_SIGN)) < vec4u(TKI_INFINITY);
}

struct TkiLine {
    first: mat4x4f,
    second: mat4x4f,
}

fn tki_four_moved_up(four: mat4x4f, next: vec4f) -> mat4x4f {
    return mat4x4f(four[1], four[2], four[3], next);
}

fn tki_moved_up(line: TkiLine, next: vec4f) -> TkiLine {
    return TkiLine(tki_four_moved_up(line.first, line.second[0]), tki_four_moved_up(line.second, next));
}

// Results that a thread has worked out ahead.
var<private> tki_ready: TkiLine;

fn tki_gather_ready(pos: vec3u) -> vec4u { return bitcast<vec4u>(tki_ready.first[0]); }

fn tki_gather_next(pos: vec3u) -> vec4u {
    let next: vec4u = tki_gather_ready(pos);
    tki_ready = tki_moved_up(tki_ready, tki_ready.first[0]);
    return next;
}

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

fn tki_fold_clamp(at: vec2i, extent: vec2u) -> vec2u {
    return vec2u(clamp(at, vec2i(0), vec2i(extent) - 1));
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

// `main_blur.wgsl` has made the sums.
struct TkiBlur { radius: i32, peak: f32, decay: f32, amount: f32 }

fn tki_gather_blur_rows(pos: vec3u, blur: TkiBlur) -> vec4u {
    let own: vec4f = bitcast<vec4f>(tki_own(pos));
    return bitcast<vec4u>(tki_steady(tki_unweighted(bitcast<vec4f>(tki_gather_next(pos)), own), own));
}

const TKI_TARGET_BYTES: u32 = 4u;

const TKI_GROUP_WIDTH: u32 = 8u;

const TKI_GROUP_HEIGHT: u32 = 8u;

const TKI_COLUMNS: u32 = 1u;

const TKI_PARAMETERS: u32 = 10u;

const TKI_FIRST_BUCKET: u32 = 14592u;

@group(0) @binding(3) var<storage> tki_srgb_table: array<u32, 2304>;

fn tki_srgb_entry(index: u32) -> u32 { return tki_srgb_table[index]; }

fn tki_open_job(id: vec3u) {
    tki_job = tki_bound_job;
    tki_stage = TkiStageParameters(TkiStageInputs(TkiIntermediateLayout(tki_job.parameters[0].xy, tki_job.parameters[0].zw, tki_job.parameters[1].xy, tki_job.parameters[1].z, tki_job.parameters[1].w), TkiIntermediateLayout(tki_job.parameters[2].xy, tki_job.parameters[2].zw, tki_job.parameters[3].xy, tki_job.parameters[3].z, tki_job.parameters[3].w), tki_job.parameters[4].xy), tki_job.parameters[4].zw, tki_job.parameters[5].xy, tki_job.parameters[5].zw, TkiMapParameters(tki_job.parameters[6].xy, tki_job.parameters[6].zw, tki_job.parameters[7].xy), TkiMapParameters(tki_job.parameters[7].zw, tki_job.parameters[8].xy, tki_job.parameters[8].zw));
}

@group(1) @binding(0) var<storage, read_write> tki_words: array<u32>;

@group(2) @binding(0) var tki_image2: texture_storage_2d<r32uint, read_write>;

fn tki_load(pos: vec3u) -> vec4u {
    let at: vec3u = pos - tki_job.src.origin;
    let value: vec4u = bitcast<vec4u>(textureLoad(tki_image2, at.xy));
    let texel: vec4u = value;
    return texel;
}

fn tki_write(pos: vec3u) {
    let at: vec3u = pos - tki_job.dst.origin;
    tki_write_buffer(pos);
}

fn tki_decode(texel: vec4u) -> vec4u {
    return vec4u(
        tk_srgb_unpack_bits(texel.x & 0xffu),
        tk_srgb_unpack_bits((texel.x >> 8u) & 0xffu),
        tk_srgb_unpack_bits((texel.x >> 16u) & 0xffu),
        tk_unorm_unpack_bits((texel.x >> 24u) & 0xffu, 8u),
    );
}

fn tki_lanes(texel: vec4u) -> vec4u {
    let decoded: vec4u = tki_decode(texel);
    return vec4u(decoded.x, decoded.y, decoded.z, decoded.w);
}

fn tki_encode(value: vec4u, bias: u32) -> vec4u {
    return vec4u(tk_srgb_pack_bits(value.x)
        | (tk_srgb_pack_bits(value.y) << 8u)
        | (tk_srgb_pack_bits(value.z) << 16u)
        | (tk_unorm_pack_bits(value.w, 8u) << 24u), 0u, 0u, 0u);
}

const TKI_STRAIGHT: bool = true;

const TKI_WEIGHS: bool = false;

const TKI_STEADY: f32 = 3.8146973e-6;

const TKI_LEAST_ALPHA: f32 = 5.421011e-20;

const TKI_LINE: u32 = 8u;

const TKI_ALONG_ROWS: u32 = 1u;

fn tki_gather_parameters() -> TkiBlur { return TkiBlur(bitcast<i32>(tki_job.parameters[9].x), bitcast<f32>(tki_job.parameters[9].y), bitcast<f32>(tki_job.parameters[9].z), bitcast<f32>(tki_job.parameters[9].w)); }

fn tki_fold(at: vec2i, extent: vec2u) -> vec2u { return tki_fold_clamp(at, extent); }

fn tki_input(pos: vec3u) -> vec4u { return tki_intermediate(pos, tki_stage.inputs.input, tki_stage.inputs.layer_words[0]); }

fn tki_own(pos: vec3u) -> vec4u { return tki_source(pos); }

fn tki_texel(pos: vec3u) -> vec4u {
    let after: vec4u = tki_gather_blur_rows(pos, tki_gather_parameters());
    return tki_encode(vec4u(after.x, after.y, after.z, after.w), tki_dither_bias(pos.xy));
}

// A window slides along the line, so that each value is fetched once for all its sums. Only `count` of them are wanted, and
// nothing is read past what those need.
fn tki_gaussian_sums(first: vec3u, step: vec2i, count: i32) -> TkiLine {
    let blur: TkiBlur = tki_gather_parameters();
    let lead: i32 = i32(TKI_LINE) - 1;
    var window: TkiLine;
    for (var ahead: i32 = 0; ahead < lead; ahead++) {
        window = tki_moved_up(window, tki_weighted(tki_near(first, step * min(ahead - blur.radius, count - 1 + blur.radius))));
    }
    var sums: TkiLine;
    for (var tap: i32 = -blur.radius; tap <= blur.radius; tap++) {
        window = tki_moved_up(window, tki_weighted(tki_near(first, step * min(tap + lead, count - 1 + blur.radius))));
        let weight: f32 = blur.peak * exp2(blur.decay * f32(tap * tap));
        sums.first += window.first * weight;
        sums.second += window.second * weight;
    }
    return sums;
}

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let step: vec3u = vec3u(TKI_ALONG_ROWS, 1u - TKI_ALONG_ROWS, 0u);
    let first: vec3u = id * ((TKI_LINE - 1u) * step + 1u);
    if any(first.xy >= tki_job.size.xy) { return; }
    let count: u32 = min(dot(tki_job.size - first, step), TKI_LINE);
    tki_ready = tki_gaussian_sums(tki_job.origin + first, vec2i(step.xy), i32(count));
    for (var index: u32 = 0u; index < count; index += TKI_COLUMNS) {
        tki_write(tki_job.origin + first + index * step);
    }
}
