// "texelkit edit" on an sRGB8 alias. A test writes this file.

const TKI_ONE: u32 = 0x3f800000u;

fn tki_low_bits(count: u32) -> u32 {
    return 0xffffffffu >> (32u - count);
}

// Clamps to low..high, which are not negative, and takes NaN to `low`. Adding as much as there are NaNs carries them all
// round to below where 0 lands, as signed integers.
fn tki_clamp_between(x: u32, low: u32, high: u32) -> u32 {
    let nans: u32 = 0x7fffffu;
    return bitcast<u32>(clamp(bitcast<i32>(x + nans), i32(low + nans), i32(high + nans))) - nans;
}

// With its leading one. Zero and denormals get one too, and their exponent shifts it out.
fn tki_significand(x: u32) -> u32 {
    return (x & 0x7fffffu) | 0x800000u;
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

// The 8x8 Bayer matrix, as the odd numbers from 1 to 127.
fn tki_dither_bias(pos: vec2u) -> u32 {
    let d: u32 = pos.x ^ pos.y;
    return ((d & 1u) << 6u) | ((pos.y & 1u) << 5u) | ((d & 2u) << 3u) | ((pos.y & 2u) << 2u) | (d & 4u)
        | ((pos.y & 4u) >> 1u) | 1u;
}

struct TkiSaturation { factor: f32 }

fn tki_saturation(c: vec4f, saturation: TkiSaturation) -> vec4f {
    let luminance: f32 = 0.2126 * c.r + 0.7152 * c.g + 0.0722 * c.b;
    return vec4f(luminance * (1.0 - saturation.factor) + c.rgb * saturation.factor, c.a);
}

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

fn tki_expose(texel: vec4u) -> vec4u {
    return bitcast<vec4u>(texel);
}

fn tki_load(pos: vec3u) -> vec4u {
    let at: vec3u = pos - tki_job.src.origin;
    let value: vec4u = bitcast<vec4u>(textureLoad(tki_image1, at.xy));
    let texel: vec4u = value;
    return texel;
}

fn tki_write(pos: vec3u) {
    let at: vec3u = pos - tki_job.src.origin;
    let texel: vec4u = tki_texel(pos);
    textureStore(tki_image1, at.xy, tki_expose(texel));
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
        | (tk_srgb_pack_bits(value.z) << 16u), 0u, 0u, 0u);
}

fn tki_texel(pos: vec3u) -> vec4u {
    let texel: vec4u = tki_load(pos);
    let before: vec4u = tki_lanes(texel);
    var c: vec4f = bitcast<vec4f>(before);
    c = tki_saturation(c, TkiSaturation(bitcast<f32>(tki_job.parameters[0].x)));
    let after: vec4u = bitcast<vec4u>(c);
    let unchanged: vec4u = vec4u(0x0u | 0xff000000u, 0u, 0u, 0u);
    return (tki_encode(vec4u(after.x, after.y, after.z, after.w), tki_dither_bias(pos.xy)) & ~unchanged) | (texel & unchanged);
}

@compute @workgroup_size(TKI_GROUP_WIDTH, TKI_GROUP_HEIGHT)
fn main(@builtin(global_invocation_id) id: vec3u) {
    tki_open_job(id);
    let first: vec3u = id * vec3u(TKI_COLUMNS, 1u, 1u);
    if (first.x >= tki_job.size.x) | (first.y >= tki_job.size.y) { return; }
    tki_write(tki_job.origin + first);
}
