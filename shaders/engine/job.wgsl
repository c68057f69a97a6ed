// What a dispatch is told, and how it reaches texels in a buffer. Positions count from the corner of the mip.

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

fn tki_load_buffer(pos: vec3u) -> vec4u {
    let address: u32 = tki_address(tki_job.src, pos, TKI_SOURCE_BYTES);
    let word: u32 = address >> 2u;
    var texel: vec4u = vec4u(tki_words[word], 0u, 0u, 0u);
    if TKI_SOURCE_BYTES < 4u { texel.x >>= (address & 3u) * 8u; }
    if TKI_SOURCE_BYTES > 4u { texel.y = tki_words[word + 1u]; }
    if TKI_SOURCE_BYTES > 8u { texel.z = tki_words[word + 2u]; }
    if TKI_SOURCE_BYTES > 12u { texel.w = tki_words[word + 3u]; }
    return texel;
}

fn tki_write_buffer(pos: vec3u) {
    let word: u32 = tki_address(tki_job.dst, pos, TKI_TARGET_BYTES) >> 2u;
    let texel: vec4u = tki_texel(pos);
    tki_words[word] = texel.x;
    if TKI_TARGET_BYTES > 4u { tki_words[word + 1u] = texel.y; }
    if TKI_TARGET_BYTES > 8u { tki_words[word + 2u] = texel.z; }
    if TKI_TARGET_BYTES > 12u { tki_words[word + 3u] = texel.w; }
}

// One thread fills a whole word with narrow texels. Any past the row's end land in its padding.
fn tki_write_buffer_narrow(pos: vec3u) {
    let last: u32 = tki_job.origin.x + tki_job.size.x - 1u;
    var word: u32 = 0u;
    for (var byte: u32 = 0u; byte < 4u; byte += TKI_TARGET_BYTES) {
        let texel: vec4u = tki_texel(vec3u(min(pos.x + byte / TKI_TARGET_BYTES, last), pos.yz));
        word |= (texel.x & (0xffffffffu >> (32u - 8u * TKI_TARGET_BYTES))) << (byte * 8u);
    }
    tki_words[tki_address(tki_job.dst, pos, TKI_TARGET_BYTES) >> 2u] = word;
}

// A per-channel edit on 8-bit channels, from a table that holds its result for each code in all four bytes.
fn tki_code_from_table(texel: u32, shift: u32) -> u32 {
    return tki_job_entry(TKI_PARAMETERS_AT + ((texel >> shift) & 255u)) & (255u << shift);
}

// A colour channel of 8 bits after the first steps of its edit, from a table that follows the parameters.
fn tki_value_from_table(texel: u32, shift: u32) -> u32 {
    return tki_job_entry(TKI_PARAMETERS_AT + 4u * TKI_PARAMETERS + ((texel >> shift) & 255u));
}

// Gives infinities and NaNs the exponent 16.
fn tki_without_infinity(bits: vec4u) -> vec4u {
    let exponent: vec4u = vec4u(0x7f800000u);
    return select(bits, (bits & ~exponent) | vec4u(0x47800000u), (bits & exponent) == exponent);
}
