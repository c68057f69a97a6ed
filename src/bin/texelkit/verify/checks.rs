//! The comparisons with the reference.

use anyhow::Result;
use texelkit::{
    Device, Edit, Format, Image, Rounding, Shape,
    gpu::Gpu,
    reference::{self, Difference},
};

use super::{cases, probe::Probe};

pub const SHAPE: Shape = Shape::d2(131, 65);

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub checked: u64,
    pub wrong: u64,
    /// The first mismatch, in hex.
    pub first: Option<String>,
    /// Which texel of what image that is.
    pub place: Option<String>,
}

impl Outcome {
    /// `exact` allows no differing bit; otherwise the operations' tolerance applies.
    pub fn of(input: &Image, got: &Image, expected: &Image, exact: bool) -> Result<Self> {
        let wrong = |found: Difference| if exact { found.texels } else { found.beyond_tolerance };
        let mut outcome = Self {
            checked: input.shape().texels(),
            wrong: wrong(reference::compare(got, expected)?),
            ..Self::default()
        };
        if outcome.wrong > 0 {
            let one = |texel: u128| cases::image(got.format(), Shape::d2(1, 1), [texel].into_iter());
            let mut triples = input.texels().zip(got.texels().zip(expected.texels())).enumerate();
            let first = triples.find(|(_, (_, (got, expected)))| {
                reference::compare(&one(*got), &one(*expected)).is_ok_and(|found| wrong(found) > 0)
            });
            let from = input.format().bytes() * 2;
            let to = got.format().bytes() * 2;
            outcome.place = first.map(|(index, _)| format!("texel {index} of {} in {}", got.shape(), got.format()));
            outcome.first = first.map(|(_, (input, (got, expected)))| {
                format!("0x{input:0from$x} gave 0x{got:0to$x}, not 0x{expected:0to$x}")
            });
        }
        Ok(outcome)
    }

    /// For a check of one thing, with what is wrong with it.
    pub fn single(mistake: Option<String>) -> Self {
        Self { checked: 1, wrong: mistake.is_some().into(), first: mistake, place: None }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            checked: self.checked + other.checked,
            wrong: self.wrong + other.wrong,
            place: if self.first.is_some() { self.place } else { other.place },
            first: self.first.or(other.first),
        }
    }
}

/// A conversion, by the engine.
pub fn conversion(device: &dyn Device, input: &Image, to: Format, rounding: Rounding) -> Result<Outcome> {
    let edit = Edit::default().with_rounding(rounding);
    Outcome::of(input, &device.convert(input, to, &edit)?, &reference::convert(input, to, &edit)?, true)
}

/// The same, by a WGSL expression of `v`, a `vec4u` that holds the input texel, after `library`.
pub fn expression(
    gpu: &Gpu,
    library: &str,
    expression: &str,
    input: &Image,
    to: Format,
    rounding: Rounding,
) -> Result<Outcome> {
    let probe = Probe::new(gpu, &format!("{library}\nfn probe(v: vec4u) -> vec4u {{ return {expression}; }}"))?;
    let results = probe.run(&input.texels().map(bytemuck::cast).collect::<Vec<[u32; 4]>>())?;
    let got = cases::image(to, input.shape(), results.into_iter().map(bytemuck::cast));
    Outcome::of(input, &got, &reference::convert(input, to, &Edit::default().with_rounding(rounding))?, true)
}

/// A format's pack in the WGSL library, or with `None` its unpack.
pub fn library(gpu: &Gpu, library: &str, format: Format, pack: Option<Rounding>) -> Result<Outcome> {
    let name = format.name().to_lowercase();
    let words = format.bytes().div_ceil(4);
    let Some(rounding) = pack else {
        let call = format!("tk_unpack_{name}_bits(v.{})", &"xyzw"[..words]);
        return expression(gpu, library, &call, &cases::texels(format), cases::wide(format), Rounding::Zero);
    };
    let suffix = if rounding == Rounding::Nearest { "_nearest" } else { "" };
    let call = format!("vec4u(tk_pack_{name}{suffix}_bits(v){})", ", 0u".repeat(4 - words));
    expression(gpu, library, &call, &cases::colors(format), format, rounding)
}

pub fn judge_edit(
    format: Format,
    shape: Shape,
    edit: &Edit,
    run: impl FnOnce(&Image) -> texelkit::Result<Image>,
) -> Result<Outcome> {
    let input = cases::input_for(edit, format, shape);
    let got = run(&input)?;
    let expected = cases::run(&reference::Reference, &input, edit)?;
    // After a change of extent, no texel of the input belongs to one of the result.
    let shown = if input.shape() == expected.shape() { &input } else { &expected };
    Outcome::of(shown, &got, &expected, false)
}

/// An edit of an image.
pub fn edit(device: &dyn Device, format: Format, edit: &Edit) -> Result<Outcome> {
    judge_edit(format, SHAPE, edit, |input| cases::run(device, input, edit))
}

/// WGSL's own pack functions against Direct3D's rules. These are reported, and fail nothing.
pub fn built_ins(gpu: &Gpu) -> Result<Vec<(String, Outcome)>> {
    let functions = [
        ("4x8unorm", Format::R8G8B8A8_UNORM, "", ""),
        ("4x8snorm", Format::R8G8B8A8_SNORM, "", ""),
        ("2x16unorm", Format::R16G16_UNORM, ".xy", ", 0.0, 1.0"),
        ("2x16snorm", Format::R16G16_SNORM, ".xy", ", 0.0, 1.0"),
        ("2x16float", Format::R16G16_FLOAT, ".xy", ", 0.0, 1.0"),
    ];
    let mut outcomes: Vec<(String, Outcome)> = Vec::new();
    for (name, format, lanes, rest) in functions {
        let pack = format!("vec4u(pack{name}(bitcast<vec4f>(v){lanes}))");
        outcomes
            .push((format!("pack{name}"), expression(gpu, "", &pack, &cases::colors(format), format, Rounding::Zero)?));
        let unpack = format!("bitcast<vec4u>(vec4f(unpack{name}(v.x){rest}))");
        outcomes.push((
            format!("unpack{name}"),
            expression(gpu, "", &unpack, &cases::texels(format), cases::wide(format), Rounding::Zero)?,
        ));
    }
    Ok(outcomes)
}
