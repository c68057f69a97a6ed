// The curves of BT.2100, and primaries. `scale` takes light to or from the curve's range of 0..1.
//
// PQ's formula takes the difference of numbers near 1, and magnifies its error some 700 times. So these work with the distance
// from 1, and with series where `exp` and `log` would lose it.

const TKI_PQ_M1: f32 = 0.1593017578125;
const TKI_PQ_M2: f32 = 78.84375;
const TKI_PQ_C3: f32 = 18.6875;
// 1 - c1, which is also c2 - c3.
const TKI_PQ_GAP: f32 = 0.1640625;

const TKI_HLG_A: f32 = 0.17883277;
const TKI_HLG_B: f32 = 0.28466892;
const TKI_HLG_C: f32 = 0.55991073;
const TKI_LUMINANCE_2020: vec3f = vec3f(0.2627, 0.678, 0.0593);

// For x of 0 or more.
fn tki_raise(x: vec3f, exponent: f32) -> vec3f {
    return select(vec3f(0.0), pow(max(x, vec3f(TKI_SMALLEST_NORMAL)), vec3f(exponent)), x > vec3f(0.0));
}

fn tki_nans(x: vec3f) -> vec3<bool> {
    return (bitcast<vec3u>(x) & vec3u(~TKI_SIGN)) > vec3u(TKI_INFINITY);
}

struct TkiPqToLinear { scale: f32 }

fn tki_pq_to_linear(c: vec4f, curve: TkiPqToLinear) -> vec4f {
    let t: vec3f = -log(tki_limit(c.rgb, 1e-7, 1.0)) / TKI_PQ_M2;
    let q: vec3f = t * (1.0 - t * (0.5 - t * (1.0 / 6.0 - t * (1.0 / 24.0 - t * (1.0 / 120.0 - t / 720.0)))));
    let light: vec3f = tki_raise((TKI_PQ_GAP - q) / (TKI_PQ_GAP + TKI_PQ_C3 * q), 1.0 / TKI_PQ_M1);
    return vec4f(select(light * curve.scale, c.rgb, tki_nans(c.rgb)), c.a);
}

struct TkiLinearToPq { scale: f32 }

fn tki_linear_to_pq(c: vec4f, curve: TkiLinearToPq) -> vec4f {
    let y: vec3f = tki_raise(tki_limit(c.rgb * curve.scale, 0.0, 1.0), TKI_PQ_M1);
    let gap: vec3f = TKI_PQ_GAP * (1.0 - y) / (1.0 + TKI_PQ_C3 * y);
    let z: vec3f = gap / (2.0 - gap);
    let logarithm: vec3f = -2.0 * z * (1.0 + z * z * (1.0 / 3.0 + z * z * (0.2 + z * z / 7.0)));
    return vec4f(select(exp(TKI_PQ_M2 * logarithm), c.rgb, tki_nans(c.rgb)), c.a);
}

struct TkiHlgToLinear { scale: f32 }

// The display's gamma works on luminance, so a NaN spoils all three.
fn tki_hlg_to_linear(c: vec4f, curve: TkiHlgToLinear) -> vec4f {
    let e: vec3f = tki_limit(c.rgb, 0.0, 1.0);
    let scene: vec3f = select((exp((e - TKI_HLG_C) / TKI_HLG_A) + TKI_HLG_B) / 12.0, e * e / 3.0, e <= vec3f(0.5));
    let light: vec3f = scene * tki_raise(vec3f(dot(scene, TKI_LUMINANCE_2020)), 0.2) * curve.scale;
    return vec4f(select(light, vec3f(c.r + c.g + c.b), any(tki_nans(c.rgb))), c.a);
}

struct TkiLinearToHlg { scale: f32 }

fn tki_linear_to_hlg(c: vec4f, curve: TkiLinearToHlg) -> vec4f {
    let light: vec3f = tki_limit(c.rgb * curve.scale, 0.0, 1.0);
    let scene: vec3f = min(light * tki_raise(vec3f(dot(light, TKI_LUMINANCE_2020)), -1.0 / 6.0), vec3f(1.0));
    let upper: vec3f = TKI_HLG_A * log(max(12.0 * scene, vec3f(1.0)) - TKI_HLG_B) + TKI_HLG_C;
    let e: vec3f = select(upper, tki_raise(3.0 * scene, 0.5), scene <= vec3f(1.0 / 12.0));
    return vec4f(select(e, vec3f(c.r + c.g + c.b), any(tki_nans(c.rgb))), c.a);
}

struct TkiRgbMatrix { red: vec4f, green: vec4f, blue: vec4f }

fn tki_rgb_matrix(c: vec4f, rows: TkiRgbMatrix) -> vec4f {
    return vec4f(dot(rows.red.rgb, c.rgb), dot(rows.green.rgb, c.rgb), dot(rows.blue.rgb, c.rgb), c.a);
}
