//! The curves of BT.2100, between a signal and light that are both within 0..1.

const M1: f64 = 2610.0 / 16384.0;
const M2: f64 = 2523.0 / 32.0;
const C1: f64 = 3424.0 / 4096.0;
const C2: f64 = 2413.0 / 128.0;
const C3: f64 = 2392.0 / 128.0;

const A: f64 = 0.178_832_77;
const B: f64 = 0.284_668_92;
const C: f64 = 0.559_910_73;
/// Of a display of 1,000 cd/m².
const GAMMA: f64 = 1.2;

pub fn pq_to_light(signal: f64) -> f64 {
    let root = signal.clamp(0.0, 1.0).powf(1.0 / M2);
    ((root - C1).clamp(0.0, 1.0) / (C2 - C3 * root)).powf(1.0 / M1)
}

pub fn light_to_pq(light: f64) -> f64 {
    let root = light.clamp(0.0, 1.0).powf(M1);
    ((C1 + C2 * root) / (1.0 + C3 * root)).powf(M2)
}

/// Raises the luminance to a power, and keeps the hue.
fn with_gamma(rgb @ [r, g, b]: [f64; 3], gamma: f64) -> [f64; 3] {
    let luminance = 0.2627 * r + 0.678 * g + 0.0593 * b;
    rgb.map(|x| if luminance == 0.0 { 0.0 } else { x * luminance.powf(gamma - 1.0) })
}

pub fn hlg_to_light(signal: [f64; 3]) -> [f64; 3] {
    let scene = |e: f64| if e <= 0.5 { e * e / 3.0 } else { (((e - C) / A).exp() + B) / 12.0 };
    with_gamma(signal.map(|e| scene(e.clamp(0.0, 1.0))), GAMMA)
}

pub fn light_to_hlg(light: [f64; 3]) -> [f64; 3] {
    let signal = |e: f64| if e <= 1.0 / 12.0 { (3.0 * e).sqrt() } else { A * (12.0 * e - B).ln() + C };
    with_gamma(light.map(|x| x.clamp(0.0, 1.0)), 1.0 / GAMMA).map(|e| signal(e.clamp(0.0, 1.0)))
}
