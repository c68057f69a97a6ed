//! PQ, HLG and primaries against published values, on any device.

use texelkit::{Device, Format, Shape};

use super::*;

const FLOATS: Format = Format::R32G32B32A32_FLOAT;

fn through(device: &dyn Device, op: &str, [r, g, b]: [f32; 3]) -> [f64; 4] {
    values(&device.convert(&floats(&[[r, g, b, 0.25]]), FLOATS, &ops(&[op])).unwrap())[0]
}

pub fn check_published_values(device: &dyn Device) {
    let check = |op: &str, input: [f32; 3], expected: [f64; 3], tolerance: f64| {
        let got = through(device, op, input);
        assert!(
            (0..3).all(|at| (got[at] - expected[at]).abs() <= tolerance) && got[3] == 0.25,
            "{op} of {input:?}: {got:?}"
        );
    };
    // ST 2084's signals for so many cd/m².
    check("linear-to-pq=1", [0.1, 100.0, 1000.0], [0.062_337, 0.508_078, 0.751_827], 3e-6);
    check("linear-to-pq", [0.0, 1.0, 1e9], [0.0, 0.580_689, 1.0], 3e-6);
    check("pq-to-linear=10000", [-1.0, 0.5, 1.0], [0.0, 0.009_224_57, 1.0], 1e-6);
    // BT.2408 has 26, 203 and 1,000 cd/m² at 38%, 75% and 100% of HLG.
    for (signal, nits) in [(0.38, 26.2), (0.75, 203.15), (1.0, 1000.0)] {
        check("hlg-to-linear=1", [signal; 3], [nits; 3], 0.05);
        check("linear-to-hlg=1", [nits as f32; 3], [signal.into(); 3], 3e-4);
    }
    // Pure red has 26.27% of the luminance, which the display raises to 1.2.
    check("hlg-to-linear=1", [1.0, 0.0, 0.0], [765.4, 0.0, 0.0], 0.05);
    // The first columns of BT.2087's matrix, of SMPTE's and of the Academy's.
    check("primaries=bt709,bt2020", [1.0, 0.0, 0.0], [0.6274, 0.0691, 0.0164], 5e-5);
    check("primaries=p3,bt709", [1.0, 0.0, 0.0], [1.2249, -0.0421, -0.0196], 5e-5);
    check("primaries=aces,acescg", [1.0, 0.0, 0.0], [1.451_439, -0.076_554, 0.008_316], 2e-6);
    check("primaries=bt709,acescg", [1.0, 0.0, 0.0], [0.6131, 0.0702, 0.0206], 5e-5);
    check("primaries=aces,bt2020", [1.0; 3], [1.0; 3], 1e-6);
}

pub fn check_round_trips(device: &dyn Device) {
    let format = Format::R10G10B10A2_UNORM;
    let codes = (0..1024).flat_map(|code| [code * 0x10_0401, code, code << 10 | 1023, code << 20 | 1]);
    let images = [cases::image(format, Shape::d2(64, 64), codes), random_bits(format, Shape::d2(64, 64), 1)];
    for (image, curve) in images.iter().flat_map(|image| [(image, "pq"), (image, "hlg")]) {
        let light = device.convert(image, FLOATS, &ops(&[&format!("{curve}-to-linear")])).unwrap();
        assert_same(&device.convert(&light, format, &ops(&[&format!("linear-to-{curve}")])).unwrap(), image, curve);
    }
}
