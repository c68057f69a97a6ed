// The primitives that operations are lowered to. Each takes the colour, and its struct of parameters from `src/op/family`.
// What they do for NaN, infinity and denormals holds on devices that keep those; WGSL does not require it.

// By comparison, so that NaN passes through as it does on the CPU; `clamp` may return anything for it.
fn tki_limit(x: vec3f, low: f32, high: f32) -> vec3f {
    return select(select(x, vec3f(high), x > vec3f(high)), vec3f(low), x < vec3f(low));
}

const TKI_SMALLEST_NORMAL: f32 = 0x1p-126f;

struct TkiAffine { scale: vec4f, offset: vec4f }

// A channel with neutral parameters does no arithmetic, which could flush a denormal.
fn tki_affine(c: vec4f, affine: TkiAffine) -> vec4f {
    return select(c * affine.scale + affine.offset, c, (affine.scale == vec4f(1.0)) & (affine.offset == vec4f(0.0)));
}

struct TkiMatrix { by_r: vec4f, by_g: vec4f, by_b: vec4f, by_a: vec4f, offset: vec4f }

fn tki_matrix(c: vec4f, matrix: TkiMatrix) -> vec4f {
    return matrix.by_r * c.r + matrix.by_g * c.g + matrix.by_b * c.b + matrix.by_a * c.a + matrix.offset;
}

struct TkiSaturation { factor: f32 }

fn tki_saturation(c: vec4f, saturation: TkiSaturation) -> vec4f {
    let luminance: f32 = 0.2126 * c.r + 0.7152 * c.g + 0.0722 * c.b;
    return vec4f(luminance * (1.0 - saturation.factor) + c.rgb * saturation.factor, c.a);
}

struct TkiPower { exponent: f32 }

// `pow` is undefined at 0 and below, and for infinity and NaN, which all stay as they are.
fn tki_power(c: vec4f, power: TkiPower) -> vec4f {
    let magnitude: vec3u = bitcast<vec3u>(c.rgb) & vec3u(~TKI_SIGN);
    let raised: vec3f = pow(max(abs(c.rgb), vec3f(TKI_SMALLEST_NORMAL)), vec3f(power.exponent));
    let stays: vec3<bool> = (magnitude - 1u >= vec3u(TKI_INFINITY - 1u)) | vec3(power.exponent == 1.0);
    return vec4f(select(select(raised, -raised, c.rgb < vec3f(0.0)), c.rgb, stays), c.a);
}

struct TkiFill { value: vec4f }

fn tki_fill(c: vec4f, fill: TkiFill) -> vec4f { return fill.value; }

struct TkiClamp { low: f32, high: f32 }

fn tki_clamp(c: vec4f, limits: TkiClamp) -> vec4f {
    return vec4f(tki_limit(c.rgb, limits.low, limits.high), c.a);
}

struct TkiThreshold { edge: f32 }

fn tki_threshold(c: vec4f, threshold: TkiThreshold) -> vec4f {
    return vec4f(select(vec3f(0.0), vec3f(1.0), c.rgb >= vec3f(threshold.edge)), c.a);
}

fn tki_premultiply(c: vec4f) -> vec4f {
    return vec4f(c.rgb * c.a, c.a);
}

fn tki_unpremultiply(c: vec4f) -> vec4f {
    return vec4f(c.rgb / select(c.a, 1.0, abs(c.a) < TKI_SMALLEST_NORMAL), c.a);
}

struct TkiScaleAlpha { first_layer: u32, last_factor: u32 }

// It is its kernel's only step, and the factors follow its parameters.
fn tki_scale_alpha(c: vec4f, layer: u32, scale: TkiScaleAlpha) -> vec4f {
    let factor: vec4f = bitcast<vec4f>(tki_bound_job.parameters[1u + min(layer - scale.first_layer, scale.last_factor)]);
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

// Each is a scale and an offset.
struct TkiNormalEncoding { to_signed: vec2f, to_stored: vec2f }

struct TkiNormalize { encoding: TkiNormalEncoding }

fn tki_normalize(c: vec4f, normals: TkiNormalize) -> vec4f {
    let n: vec3f = c.rgb * normals.encoding.to_signed.x + normals.encoding.to_signed.y;
    let squared: f32 = n.x * n.x + n.y * n.y + n.z * n.z;
    let unit: vec3f = n / sqrt(max(squared, TKI_SMALLEST_NORMAL));
    return vec4f(select(c.rgb, unit * normals.encoding.to_stored.x + normals.encoding.to_stored.y, squared >= TKI_SMALLEST_NORMAL), c.a);
}

struct TkiReconstructZ { encoding: TkiNormalEncoding }

fn tki_reconstruct_z(c: vec4f, normals: TkiReconstructZ) -> vec4f {
    let n: vec2f = c.rg * normals.encoding.to_signed.x + normals.encoding.to_signed.y;
    let squared: f32 = 1.0 - (n.x * n.x + n.y * n.y);
    return vec4f(c.rg, sqrt(select(0.0, squared, squared > 0.0)) * normals.encoding.to_stored.x + normals.encoding.to_stored.y, c.a);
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

// Integer lanes. `sign_bit` is the top bit for signed ones: with it flipped, they order like unsigned ones.

fn tki_saturating_add(x: vec4u, up: vec4u, down: vec4u) -> vec4u {
    return max(min(x, ~up) + up, down) - down;
}

struct TkiIntAdd { up: vec4u, down: vec4u, sign_bit: u32 }

fn tki_int_add(c: vec4u, add: TkiIntAdd) -> vec4u {
    return tki_saturating_add(c ^ vec4u(add.sign_bit), add.up, add.down) ^ vec4u(add.sign_bit);
}

struct TkiIntMultiply { factor: vec4u, limit: vec4u, negates: vec4u, sign_bit: u32 }

fn tki_int_multiply(c: vec4u, multiply: TkiIntMultiply) -> vec4u {
    let sign_bit: vec4u = vec4u(multiply.sign_bit);
    let negative: vec4<bool> = (c & sign_bit) != vec4u(0u);
    let magnitude: vec4u = select(c, vec4u(0u) - c, negative);
    let product: vec4u = select(magnitude * multiply.factor, vec4u(0xffffffffu), magnitude > multiply.limit);
    let down: vec4u = select(vec4u(0u), product, vec4u(negative) != multiply.negates);
    return tki_saturating_add(sign_bit, product - down, down) ^ sign_bit;
}

struct TkiIntFill { value: vec4u }

fn tki_int_fill(c: vec4u, fill: TkiIntFill) -> vec4u { return fill.value; }

struct TkiIntInvert { largest: vec4u, sign_bit: u32 }

fn tki_int_invert(c: vec4u, invert: TkiIntInvert) -> vec4u {
    let sign_bit: vec4u = vec4u(invert.sign_bit);
    return vec4u(((invert.largest - min(c ^ sign_bit, invert.largest)) ^ sign_bit).rgb, c.a);
}

struct TkiIntClamp { low: u32, high: u32, sign_bit: u32 }

fn tki_int_clamp(c: vec4u, limits: TkiIntClamp) -> vec4u {
    let sign_bit: vec3u = vec3u(limits.sign_bit);
    return vec4u(clamp(c.rgb ^ sign_bit, vec3u(limits.low), vec3u(limits.high)) ^ sign_bit, c.a);
}

struct TkiIntThreshold { largest: vec4u, edge: u32, sign_bit: u32 }

fn tki_int_threshold(c: vec4u, threshold: TkiIntThreshold) -> vec4u {
    let passes: vec3<bool> = (c.rgb ^ vec3u(threshold.sign_bit)) >= vec3u(threshold.edge);
    return vec4u(select(vec3u(0u), threshold.largest.rgb, passes), c.a);
}

// Whether two floats have one value, counting both zeros as one.
fn tki_equal(before: u32, after: u32) -> bool {
    return (before == after) | tki_both_zero(before, after);
}

fn tki_both_zero(before: u32, after: u32) -> bool { return ((before | after) << 1u) == 0u; }

fn tki_both_nan(before: u32, after: u32) -> bool { return tki_is_nan(before) & tki_is_nan(after); }
