// "texelkit mip" on an sRGB8 alias. A test writes this file.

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

// For 8 bits, a table has the 256 values and then the buckets.
fn tk_srgb_unpack_bits(code: u32) -> u32 {
    return tki_srgb_entry(code & 255u);
}

// A float's top 16 bits pick a bucket with at most one threshold in it; the low 16 carry past that or do not.
fn tk_srgb_pack_bits(x: u32) -> u32 {
    let clamped: u32 = tki_clamp_between(x, TKI_FIRST_BUCKET << 16u, TKI_ONE);
    return (tki_srgb_entry((clamped >> 16u) - (TKI_FIRST_BUCKET - 256u)) + (clamped & 0xffffu)) >> 16u;
}

// The shares of the texels so far, and of their colour times their alpha.
struct TkiSums {
    plain: vec4f,
    covered: vec3f,
}

fn tki_sum(sums: TkiSums, tap: vec3u, share: f32) -> TkiSums {
    let bits: vec4u = tki_decode(tki_load(tap));
    let color: vec4f = bitcast<vec4f>(bits);
    // Without alpha, even a NaN counts for nothing. No format of under 8 bytes has both floats and alpha.
    let is_hidden: bool = (TKI_SOURCE_BYTES >= 8u) & ((bits.a & TKI_INFINITY) == 0u);
    let visible: vec3f = bitcast<vec3f>(select(bits.rgb, vec3u(0u), is_hidden));
    return TkiSums(sums.plain + color * share, sums.covered + visible * share * color.a);
}

fn tki_mip_texel(sums: TkiSums) -> vec4u {
    let rgb: vec3f = select(sums.plain.rgb, sums.covered / sums.plain.a, TKI_COVERAGE & (sums.plain.a > 0.0));
    return tki_encode(bitcast<vec4u>(vec4f(rgb, sums.plain.a)), TKI_HALF);
}

fn tki_sum_four(sums: TkiSums, corner: vec3u, share: f32) -> TkiSums {
    let top: TkiSums = tki_sum(tki_sum(sums, corner, share), corner + vec3u(1u, 0u, 0u), share);
    return tki_sum(tki_sum(top, corner + vec3u(0u, 1u, 0u), share), corner + vec3u(1u, 1u, 0u), share);
}

// Where the width and height are even.
fn tki_sum_square(pos: vec3u) -> TkiSums {
    return tki_sum_four(TkiSums(), vec3u(pos.xy * 2u, pos.z), 0.25);
}

const TKI_SOURCE_BYTES: u32 = 4u;

const TKI_GROUP_WIDTH: u32 = 8u;

const TKI_GROUP_HEIGHT: u32 = 8u;

const TKI_COLUMNS: u32 = 1u;

const TKI_PARAMETERS: u32 = 1u;

const TKI_FIRST_BUCKET: u32 = 14592u;

@group(0) @binding(3) var<storage> tki_srgb_table: array<u32, 2304>;

fn tki_srgb_entry(index: u32) -> u32 { return tki_srgb_table[index]; }

fn tki_open_job(id: vec3u) {
    tki_job = tki_bound_job;
}

@group(1) @binding(0) var tki_image1: texture_storage_2d<r32uint, read_write>;

@group(2) @binding(0) var tki_image2: texture_storage_2d<r32uint, read_write>;

fn tki_expose(texel: vec4u) -> vec4u {
    return bitcast<vec4u>(texel);
}

fn tki_load(pos: vec3u) -> vec4u {
    let at: vec3u = pos - tki_job.src.origin;
    let value: vec4u = bitcast<vec4u>(textureLoad(tki_image2, at.xy));
    let texel: vec4u = value;
    return texel;
}

fn tki_write(pos: vec3u) {
    let at: vec3u = pos - tki_job.dst.origin;
    let texel: vec4u = tki_texel(pos);
    textureStore(tki_image1, at.xy, tki_expose(texel));
}

const TKI_COVERAGE: bool = true;

fn tki_decode(texel: vec4u) -> vec4u {
    return vec4u(
        tk_srgb_unpack_bits(texel.x & 0xffu),
        tk_srgb_unpack_bits((texel.x >> 8u) & 0xffu),
        tk_srgb_unpack_bits((texel.x >> 16u) & 0xffu),
        tk_unorm_unpack_bits((texel.x >> 24u) & 0xffu, 8u),
    );
}

fn tki_encode(value: vec4u, bias: u32) -> vec4u {
    return vec4u(tk_srgb_pack_bits(value.x)
        | (tk_srgb_pack_bits(value.y) << 8u)
        | (tk_srgb_pack_bits(value.z) << 16u)
        | (tk_unorm_pack_bits(value.w, 8u) << 24u), 0u, 0u, 0u);
}

fn tki_texel(pos: vec3u) -> vec4u {
    return tki_mip_texel(tki_sum_square(pos));
}

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let first: vec3u = id * vec3u(TKI_COLUMNS, 1u, 1u);
    if (first.x >= tki_job.size.x) | (first.y >= tki_job.size.y) { return; }
    tki_write(tki_job.origin + first);
}
