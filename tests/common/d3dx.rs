//! The 35 D3DX functions as one `probe`, with inputs and what each must give.

use texelkit::{Edit, Format, Kind, Rounding, reference};

use crate::common::cases;

pub struct Function {
    pub name: String,
    /// Declares `fn probe(v: vec4u) -> vec4u`.
    pub source: String,
    pub inputs: Vec<[u32; 4]>,
    expected: Vec<[u32; 4]>,
    lanes: usize,
    floats: bool,
}

pub fn functions() -> Vec<Function> {
    let library = texelkit::wgsl::library();
    let names: Vec<&str> =
        library.lines().filter_map(|line| line.strip_prefix("fn D3DX_")?.split('(').next()).collect();
    assert_eq!(names.len(), 35);
    let function = |name: &str| {
        let (from, to) = name.trim_end_matches("_inexact").split_once("_to_").unwrap();
        let packs = from.parse::<Format>().is_err();
        let (format, vector): (Format, &str) =
            if packs { (to.parse().unwrap(), from) } else { (from.parse().unwrap(), to) };
        let (lanes, letter) = (usize::from(vector.as_bytes()[vector.len() - 1] - b'0'), vector[..1].to_lowercase());
        let (input, output, call) = match packs {
            true => (
                cases::colors(format),
                format,
                format!("vec4u(D3DX_{name}(bitcast<vec{lanes}{letter}>(v.{})))", &"xyzw"[..lanes]),
            ),
            false => (
                cases::texels(format),
                cases::wide(format),
                format!("vec4u(bitcast<vec{lanes}u>(D3DX_{name}(v.x)){})", ", 0u".repeat(4 - lanes)),
            ),
        };
        Function {
            name: name.to_owned(),
            source: format!("fn probe(v: vec4u) -> vec4u {{ return {call}; }}"),
            inputs: input.texels().map(bytemuck::cast).collect(),
            expected: reference::convert(&input, output, &Edit::default())
                .unwrap()
                .texels()
                .map(bytemuck::cast)
                .collect(),
            lanes: if packs { 1 } else { lanes },
            floats: !packs && format.kind() == Kind::Float,
        }
    };
    names.into_iter().map(function).collect()
}

impl Function {
    #[track_caller]
    pub fn check(&self, results: &[[u32; 4]]) {
        assert_eq!(results.len(), self.expected.len(), "{}", self.name);
        // Sixteen bits measure 257ths of an 8-bit code.
        let fine =
            |bits: u32| reference::Channel::new(Kind::Srgb, 16).unwrap().pack(f32::from_bits(bits), Rounding::Zero);
        for ((input, got), expected) in self.inputs.iter().zip(results).zip(&self.expected) {
            for (got, expected) in got.iter().copied().zip(expected.iter().copied()).take(self.lanes) {
                let agrees = got == expected
                    || self.name.ends_with("_inexact") && fine(got).abs_diff(fine(expected)) <= 128
                    // An f32 that is returned as a float may have its NaN made quiet.
                    || self.floats && f32::from_bits(got).is_nan() && f32::from_bits(expected).is_nan();
                assert!(agrees, "{}: {input:x?} gave {got:#x}, not {expected:#x}", self.name);
            }
        }
    }
}
