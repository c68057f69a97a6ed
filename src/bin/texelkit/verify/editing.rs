//! Filters, geometry, painting and measuring, at awkward sizes, on each route, with the least scratch memory.

use anyhow::Result;
use texelkit::{
    BlendMode, Dab, Device, Edge, Edit, Format, Image, Op, Region, Shape, Stroke,
    gpu::{Editor, Gpu, Route, Texture},
    reference,
    wgpu::TextureUsages as Usage,
};

use super::{
    cases,
    checks::{Outcome, judge_edit},
    routes::{self, Typed},
};

pub const COLUMNS: &[&str] =
    &["image", "alias route", "portable route", "storage route", "write-only storage", "sampling", "render route"];

const SHAPES: [Shape; 3] = [Shape::d2(1, 1), Shape::d2(63, 65), Shape::d2(65, 63)];

/// A format for each column.
pub const FORMATS: [Format; 7] = [
    Format::R11G11B10_FLOAT,
    Format::R8G8B8A8_UNORM_SRGB,
    Format::R8G8_SNORM,
    Format::R32_FLOAT,
    Format::R8G8B8A8_UNORM,
    Format::R16G16B16A16_FLOAT,
    Format::R10G10B10A2_UNORM,
];

/// Overlapping dabs of every kind, some over the border.
fn stroke(mode: BlendMode) -> Stroke {
    let mut random = fastrand::Rng::with_seed(5);
    let dab = |_| {
        let [x, y, size, hardness, flow, r, g, b] = [(); 8].map(|()| random.f32());
        Dab::new([x * 75.0 - 5.0, y * 75.0 - 5.0], size * size * 14.0, [r, g, b, 0.9])
            .with_hardness(hardness)
            .with_flow(flow)
    };
    Stroke::new((0..40).map(dab)).with_mode(mode)
}

fn stamp() -> Image {
    cases::noise(Format::R8_UNORM, Shape::d2(7, 5), 6)
}

/// What has no spelling, or more cases than its example.
pub fn painting() -> Vec<(String, Op)> {
    let blend =
        |mode: &BlendMode| (format!("blend ({mode})"), cases::op(&format!("blend=picture.png,{mode},0.8,60,-2")));
    let strokes =
        [("stroke", stroke(BlendMode::Normal)), ("stroke (stamped)", stroke(BlendMode::Multiply).with_stamp(stamp()))];
    BlendMode::ALL.iter().map(blend).chain(strokes.map(|(name, stroke)| (name.into(), Op::Stroke(stroke)))).collect()
}

/// Each operation's last example, with the three edges between them.
pub fn edits() -> Vec<Edit> {
    let names =
        "hue curves lut replace-nan auto-levels blur sharpen convolve height-to-normal flip crop rotate resize blend";
    let example = |name: &str| cases::FLOAT_OPS.iter().rfind(|text| text.starts_with(name)).map(|text| cases::op(text));
    let ops = names.split(' ').filter_map(example).chain([Op::Stroke(stroke(BlendMode::Normal))]);
    ops.zip([Edge::Clamp, Edge::Mirror, Edge::Wrap].into_iter().cycle())
        .map(|(op, edge)| Edit::new([op]).with_edge(edge))
        .collect()
}

/// Where a column's texels are.
pub enum Target<'a> {
    Image(&'a dyn Device),
    /// A texture that the editor makes, or with usages one that it wraps.
    Texture(&'a Gpu, Option<Usage>),
}

/// The same device with the smallest tiles.
pub fn cramped(gpu: &Gpu, route: Route) -> Result<Gpu> {
    Ok(Editor::new(gpu.adapter(), gpu.device(), gpu.queue())?.with_route(route).with_scratch_limit(0).into())
}

/// A place for each column that this device has for that column's format.
pub fn places<'a>(typed: &'a Typed<'a>, portable: &'a Gpu, formats: [Format; 7]) -> Result<Vec<Option<Target<'a>>>> {
    let has_alias =
        typed.plain.editor().create_texture("verify", formats[1], SHAPES[0], Usage::empty())?.route() == Route::Alias;
    let mut places = vec![
        Some(Target::Image(typed.plain)),
        has_alias.then_some(Target::Texture(typed.plain, None)),
        Some(Target::Texture(portable, None)),
    ];
    for ((gpu, usage, route), &format) in typed.routes().into_iter().zip(&formats[3..]) {
        places.push(routes::has_route(gpu, format, usage, route)?.then_some(Target::Texture(gpu, Some(usage))));
    }
    Ok(places)
}

/// A row of the table: an edit, or else measuring.
pub fn row(places: &[Option<Target<'_>>], edit: Option<&Edit>) -> Result<Vec<Option<Outcome>>> {
    let cell = |place: &Target<'_>, format: Format| {
        SHAPES.into_iter().try_fold(Outcome::default(), |outcome, shape| {
            Ok(outcome.and(match edit {
                Some(edit) => judge_edit(format, shape, edit, |input| place.run(input, edit))?,
                None => place.judge_measuring(&cases::noise(format, shape, 2))?,
            }))
        })
    };
    let place = |column: usize| places.get(column).and_then(Option::as_ref);
    (0..COLUMNS.len()).map(|column| place(column).map(|place| cell(place, FORMATS[column])).transpose()).collect()
}

pub fn texture(gpu: &Gpu, usage: Option<Usage>, format: Format, shape: Shape) -> texelkit::Result<Texture> {
    match usage {
        Some(usage) => routes::wrap_new(gpu, format, shape, usage),
        None => gpu.editor().create_texture("verify", format, shape, Usage::empty()),
    }
}

impl Target<'_> {
    fn run(&self, input: &Image, edit: &Edit) -> texelkit::Result<Image> {
        let (gpu, usage) = match *self {
            Self::Image(device) => return cases::run(device, input, edit),
            Self::Texture(gpu, usage) => (gpu, usage),
        };
        let source = texture(gpu, usage, input.format(), input.shape())?;
        let target = match edit.ops.iter().any(Op::reshapes) {
            true => texture(gpu, usage, input.format(), reference::convert(input, input.format(), edit)?.shape())?,
            false => source.clone(),
        };
        routes::after(gpu, &target, |encoder| {
            routes::fill(gpu.editor(), encoder, &source, input)?;
            gpu.editor().convert(encoder, &source, &target, edit)
        })
    }

    fn judge_measuring(&self, input: &Image) -> Result<Outcome> {
        let got = match *self {
            Self::Image(device) => device.measure(input, &Region::ALL)?,
            Self::Texture(gpu, usage) => {
                let texture = texture(gpu, usage, input.format(), input.shape())?;
                let mut encoder = gpu.device().create_command_encoder(&Default::default());
                routes::fill(gpu.editor(), &mut encoder, &texture, input)?;
                let measurement = gpu.editor().measure(&mut encoder, &texture, &Region::ALL)?;
                gpu.queue().submit([encoder.finish()]);
                measurement.wait()?
            }
        };
        Ok(Outcome::single(cases::disagreement(&got, &reference::measure(input, &Region::ALL)?)))
    }
}
