//! The WGSL library by itself.

#[path = "../common/d3dx.rs"]
mod d3dx;

use texelkit::{
    Edit, Format, Kind, Rounding,
    reference::{Channel, Fixed},
};

use crate::{common::*, gpu, probe::Probe};

fn run(expression: &str, inputs: &[[u32; 4]]) -> Vec<[u32; 4]> {
    let source = format!("{}fn probe(v: vec4u) -> vec4u {{ return {expression}; }}", gpu().editor().tables().library());
    Probe::new(gpu(), &source).unwrap().run(inputs).unwrap()
}

#[test]
fn the_d3dx_functions() {
    for function in d3dx::functions() {
        function.check(
            &Probe::new(gpu(), &format!("{}{}", gpu().editor().tables().library(), function.source))
                .unwrap()
                .run(&function.inputs)
                .unwrap(),
        );
    }
}

#[test]
fn known_answers() {
    let convert = |image: &texelkit::Image, to: Format, edit: &Edit| {
        let (from, suffix) = (image.format(), if edit.rounding == Rounding::Nearest { "_nearest" } else { "" });
        let (name, words) =
            (|format: Format| format.name().to_lowercase(), |format: Format| format.bytes().div_ceil(4));
        let unpacked = format!("tk_unpack_{}_bits(v.{})", name(from), &"xyzw"[..words(from)]);
        let packed = format!("vec4u(tk_pack_{}{suffix}_bits({unpacked}){})", name(to), ", 0u".repeat(4 - words(to)));
        let results = run(&packed, &image.texels().map(bytemuck::cast).collect::<Vec<_>>());
        Ok(cases::image(to, image.shape(), results.into_iter().map(bytemuck::cast)))
    };
    assert_eq!(check_known_answers(convert), KNOWN_ANSWERS);
}

/// Floats around each power of two and each half, and random ones.
fn sample_floats(random: &mut fastrand::Rng) -> Vec<u32> {
    let halves = (-40..40).flat_map(|power| [1.0, 1.5, 2.5, 3.5].map(|x: f32| (x * 2f32.powi(power)).to_bits()));
    let near = halves.flat_map(|bits| [bits - 1, bits, bits + 1]).flat_map(|bits| [bits, bits | 1 << 31]);
    near.chain(cases::floats(Kind::Float, 32))
        .chain((0..2000).map(|_| random.u32(0x2c00_0000..0x5100_0000) | random.u32(..2) << 31))
        .collect()
}

#[test]
fn normalized_channels_of_every_width() {
    let mut random = fastrand::Rng::with_seed(1);
    for (kind, name, narrowest) in [(Kind::Unorm, "unorm", 1), (Kind::Snorm, "snorm", 2)] {
        let mut inputs = Vec::new();
        for bits in narrowest..=32 {
            for (x, index) in sample_floats(&mut random).into_iter().zip(0..) {
                let code = if index < 600 {
                    index
                } else if index < 610 {
                    !(index - 600)
                } else {
                    random.u32(..) >> random.u32(..32)
                };
                inputs.push([x, code & u32::MAX >> (32 - bits), bits, 0]);
            }
        }
        let results =
            run(&format!("vec4u(tk_{name}_pack_bits(v.x, v.z), tk_{name}_unpack_bits(v.y, v.z), 0u, 0u)"), &inputs);
        for (&[x, code, bits, _], got) in inputs.iter().zip(results) {
            let channel = Channel::new(kind, bits).unwrap();
            assert_eq!(
                got[..2],
                [channel.pack(f32::from_bits(x), Rounding::Zero), channel.unpack(code).to_bits()],
                "{name} {bits}: {x:#x} {code}"
            );
        }
    }
}

#[test]
fn fixed_point() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut inputs = Vec::new();
    for (integer, fraction) in [(1, 0), (1, 31), (32, 0), (16, 8), (16, 16), (4, 12), (2, 22), (25, 1)] {
        let codes = (0..32)
            .flat_map(|bit| [1u32 << bit, 1 << bit | 1 << bit >> 24, 1 << bit | 3 << bit >> 24])
            .flat_map(|code| [code, code.wrapping_neg()]);
        let codes: Vec<u32> = codes.chain([0]).chain((0..500).map(|_| random.u32(..))).collect();
        inputs.extend(
            sample_floats(&mut random)
                .into_iter()
                .zip(codes.into_iter().cycle())
                .map(|(x, code)| [x, code, integer, fraction]),
        );
    }
    let both =
        "vec4u(bitcast<u32>(tk_fixed_pack_bits(v.x, v.z, v.w)), tk_fixed_unpack_bits(bitcast<i32>(v.y), v.w), 0u, 0u)";
    for (&[x, code, integer, fraction], got) in inputs.iter().zip(run(both, &inputs)) {
        let fixed = Fixed::new(integer, fraction).unwrap();
        assert_eq!(
            got[..2],
            [fixed.pack(f32::from_bits(x)) as u32, fixed.unpack(code as i32).to_bits()],
            "{fixed:?}: {x:#x} {code:#x}"
        );
    }
}
