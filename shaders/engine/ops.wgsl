// The primitives that operations are lowered to. Each takes the colour, then its numbers.
// What they do for NaN, infinity and denormals holds on devices that keep those; WGSL does not require it.

// By comparison, so that NaN passes through as it does on the CPU; `clamp` may return anything for it.
fn tki_limit(x: vec3f, low: f32, high: f32) -> vec3f {
    return select(select(x, vec3f(high), x > vec3f(high)), vec3f(low), x < vec3f(low));
}

const TKI_SMALLEST_NORMAL: f32 = 0x1p-126f;

// A channel with neutral numbers does no arithmetic, which could flush a denormal.
fn tki_affine(c: vec4f, scale: vec4f, offset: vec4f) -> vec4f {
    return select(c * scale + offset, c, (scale == vec4f(1.0)) & (offset == vec4f(0.0)));
}

fn tki_matrix(c: vec4f, by_r: vec4f, by_g: vec4f, by_b: vec4f, by_a: vec4f, offset: vec4f) -> vec4f {
    return by_r * c.r + by_g * c.g + by_b * c.b + by_a * c.a + offset;
}

fn tki_saturation(c: vec4f, factor: vec4f) -> vec4f {
    let luminance: f32 = 0.2126 * c.r + 0.7152 * c.g + 0.0722 * c.b;
    return vec4f(luminance * (1.0 - factor.x) + c.rgb * factor.x, c.a);
}

// `pow` is undefined at 0 and below, and for infinity and NaN, which all stay as they are.
fn tki_power(c: vec4f, exponent: vec4f) -> vec4f {
    let magnitude: vec3u = bitcast<vec3u>(c.rgb) & vec3u(~TKI_SIGN);
    let raised: vec3f = pow(max(abs(c.rgb), vec3f(TKI_SMALLEST_NORMAL)), exponent.xyz);
    let stays: vec3<bool> = (magnitude - 1u >= vec3u(TKI_INFINITY - 1u)) | (exponent.xyz == vec3f(1.0));
    return vec4f(select(select(raised, -raised, c.rgb < vec3f(0.0)), c.rgb, stays), c.a);
}

fn tki_clamp(c: vec4f, limits: vec4f) -> vec4f {
    return vec4f(tki_limit(c.rgb, limits.x, limits.y), c.a);
}

fn tki_threshold(c: vec4f, edge: vec4f) -> vec4f {
    return vec4f(select(vec3f(0.0), vec3f(1.0), c.rgb >= edge.rgb), c.a);
}

fn tki_premultiply(c: vec4f) -> vec4f {
    return vec4f(c.rgb * c.a, c.a);
}

fn tki_unpremultiply(c: vec4f) -> vec4f {
    return vec4f(c.rgb / select(c.a, 1.0, abs(c.a) < TKI_SMALLEST_NORMAL), c.a);
}

// The first number has the first layer, and the last factor's index. The factors follow it.
fn tki_scale_alpha(c: vec4f, layer: u32, first: u32) -> vec4f {
    let layers: vec4u = tki_bound_job.numbers[first];
    let factor: vec4f = bitcast<vec4f>(tki_bound_job.numbers[first + 1u + min(layer - layers.x, layers.y)]);
    return vec4f(c.rgb, select(min(c.a * factor.x, 1.0), c.a, factor.x == 1.0));
}

fn tki_reinhard(c: vec4f) -> vec4f {
    let x: vec3f = tki_limit(c.rgb, 0.0, 1e9);
    return vec4f(x / (1.0 + x), c.a);
}

fn tki_aces(c: vec4f) -> vec4f {
    let x: vec3f = tki_limit(c.rgb, 0.0, 1e9);
    return vec4f(tki_limit(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 0.0, 1.0), c.a);
}

// `coding` holds the scale and offset from stored to signed, then those for the way back.
fn tki_normalize(c: vec4f, coding: vec4f) -> vec4f {
    let n: vec3f = c.rgb * coding.x + coding.y;
    let squared: f32 = n.x * n.x + n.y * n.y + n.z * n.z;
    let unit: vec3f = n / sqrt(max(squared, TKI_SMALLEST_NORMAL));
    return vec4f(select(c.rgb, unit * coding.z + coding.w, squared >= TKI_SMALLEST_NORMAL), c.a);
}

fn tki_reconstruct_z(c: vec4f, coding: vec4f) -> vec4f {
    let n: vec2f = c.rg * coding.x + coding.y;
    let squared: f32 = 1.0 - (n.x * n.x + n.y * n.y);
    return vec4f(c.rg, sqrt(select(0.0, squared, squared > 0.0)) * coding.z + coding.w, c.a);
}

fn tki_srgb_to_linear(c: vec4f) -> vec4f {
    return tki_unless_special(c, tki_srgb_inexact(c).rgb);
}

fn tki_linear_to_srgb(c: vec4f) -> vec4f {
    return tki_unless_special(c, vec3f(tk_linear_to_srgb(c.r), tk_linear_to_srgb(c.g), tk_linear_to_srgb(c.b)));
}

fn tki_unless_special(c: vec4f, rgb: vec3f) -> vec4f {
    return vec4f(select(rgb, c.rgb, (bitcast<vec3u>(c.rgb) & vec3u(~TKI_SIGN)) >= vec3u(TKI_INFINITY)), c.a);
}

// Integer lanes. `flip` is the top bit for signed ones: with it flipped, they order like unsigned ones.

fn tki_saturating_add(x: vec4u, up: vec4u, down: vec4u) -> vec4u {
    return max(min(x, ~up) + up, down) - down;
}

fn tki_int_add(c: vec4u, flip: vec4u, up: vec4u, down: vec4u) -> vec4u {
    return tki_saturating_add(c ^ flip, up, down) ^ flip;
}

// `limit` is the largest magnitude whose product with `factor` fits.
fn tki_int_multiply(c: vec4u, flip: vec4u, factor: vec4u, limit: vec4u, negate: vec4u) -> vec4u {
    let negative: vec4<bool> = (c & flip) != vec4u(0u);
    let magnitude: vec4u = select(c, vec4u(0u) - c, negative);
    let product: vec4u = select(magnitude * factor, vec4u(0xffffffffu), magnitude > limit);
    let down: vec4u = select(vec4u(0u), product, vec4u(negative) != negate);
    return tki_saturating_add(flip, product - down, down) ^ flip;
}

fn tki_int_invert(c: vec4u, flip: vec4u, largest: vec4u) -> vec4u {
    return vec4u(((largest - min(c ^ flip, largest)) ^ flip).rgb, c.a);
}

fn tki_int_clamp(c: vec4u, flip: vec4u, low: vec4u, high: vec4u) -> vec4u {
    return vec4u((clamp(c ^ flip, low, high) ^ flip).rgb, c.a);
}

fn tki_int_threshold(c: vec4u, flip: vec4u, edge: vec4u, largest: vec4u) -> vec4u {
    return vec4u(select(vec4u(0u), largest, (c ^ flip) >= edge).rgb, c.a);
}

// Whether two floats have one value, counting both zeros as one.
fn tki_equal(before: u32, after: u32) -> bool {
    return (before == after) | tki_both_zero(before, after);
}

fn tki_both_zero(before: u32, after: u32) -> bool { return ((before | after) << 1u) == 0u; }

fn tki_both_nan(before: u32, after: u32) -> bool { return tki_is_nan(before) & tki_is_nan(after); }
