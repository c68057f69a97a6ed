//! Blends and strokes.

use crate::{
    Result,
    image::Rect,
    op::{
        Blend, BlendMode, BlendSampling, BlendStep, Compositing, Dab, Instruction, Lowering, Op, Scope, StepContext,
        Stroke, StrokeStep, Surface, TextureValue,
        dab_grid::DabGrid,
        lowering::RGBA,
        spelling::{Files, Spelling, file_name, numbers},
    },
};

/// Within this, a float holds every position to a texel, and the shaders' integers cannot overflow.
const FURTHEST: f32 = 16_777_216.0;

pub const BLEND: Spelling = Spelling::with_files(
    "blend=FILE[,MODE[,OPACITY[,X,Y]]]",
    "lays a picture over the image, with its corner at X,Y",
    &["blend=picture.png,overlay,0.7,-3,5"],
    read_blend,
);

/// The file's name may hold commas, so the mode is the last part that is no number.
fn read_blend(text: &str, files: &dyn Files) -> Result<Option<Op>> {
    let is_number = |part: &str| part.trim().replace('\u{2212}', "-").parse::<f64>().is_ok();
    let parts: Vec<&str> = text.split(',').collect();
    let whole = || files.picture(file_name(text)).map(|picture| Some(Op::Blend(picture)));
    let at = match parts.iter().rposition(|part| !is_number(part)) {
        Some(at @ 1..) => at,
        _ if parts.len() > 1 => return Ok(None),
        _ => return whole(),
    };
    // With a mode before it, that part was meant as a number.
    let is_cut_short = parts[1..at].iter().any(|part| part.parse::<BlendMode>().is_ok());
    let mode: BlendMode = match parts[at].parse() {
        Ok(mode) => mode,
        Err(_) if parts[at].contains('.') && !is_cut_short => return whole(),
        Err(unknown) => return whole().or(if is_cut_short { Ok(None) } else { Err(unknown) }),
    };
    let (opacity, position) = match numbers(&parts[at + 1..].join(",").replace('\u{2212}', "-")).as_deref() {
        Some([]) => (1.0, [0; 2]),
        Some(&[opacity]) => (opacity, [0; 2]),
        Some(&[opacity, x, y]) if x.fract() == 0.0 && y.fract() == 0.0 => (opacity, [x as i32, y as i32]),
        _ => return Ok(None),
    };
    let picture = files.picture(file_name(parts[..at].join(",").trim()))?;
    Ok(Some(Op::Blend(Blend { mode, opacity, position, ..picture })))
}

pub fn blend(blend: &Blend, context: StepContext) -> Lowering {
    let size @ [width, height] = blend.picture.size();
    let mask @ [mask_width, mask_height] = blend.mask.as_ref().map_or(size, TextureValue::size);
    let checked = Lowering::new(&[blend.opacity], [])
        .writing(RGBA)
        .require(
            (0.0..=1.0).contains(&blend.opacity),
            format_args!("the opacity must be within 0..1, not {}", blend.opacity),
        )
        .require(
            blend.position.iter().all(|&at| (at as f32).abs() <= FURTHEST),
            format_args!("X and Y must be within ±{FURTHEST}"),
        )
        .require(
            mask == size,
            format_args!("the mask is {mask_width}x{mask_height}, and the picture {width}x{height}"),
        );
    let checked = reading(reading(checked, blend.mask.as_ref()), Some(&blend.picture));
    checked.on_surface(Scope::Position, context, |lowering, surface| {
        let (stride, samples) = surface.footprint();
        let sampling = BlendSampling {
            position: blend.position.map(|at| at as u32),
            size,
            base: surface.base,
            stride,
            samples,
            floors: mask_floors(blend.mask.as_ref()),
            opacity: blend.opacity as f32 / (samples * samples) as f32,
            is_premultiplied: blend.premultiplied.into(),
        };
        let compositing = Compositing { mode: blend.mode, alpha: context.alpha };
        let instructions = vec![Instruction::Blend(BlendStep { compositing, blend: blend.clone(), sampling })];
        Lowering { instructions, touches: Some(covered(blend, &surface).into_iter().collect()), ..lowering }
    })
}

fn covered(blend: &Blend, surface: &Surface) -> Option<Rect> {
    let size = blend.picture.size();
    let stride = surface.footprint().0;
    let side = |axis: usize, beyond: u32| {
        (i64::from(blend.position[axis]) + i64::from(beyond)).clamp(0, u32::MAX.into()) as u32
    };
    let start = [0, 1].map(|axis| side(axis, 0) / stride);
    let end = [0, 1].map(|axis| side(axis, size[axis]).div_ceil(stride));
    Rect { start, end }.intersection(surface.region)
}

fn reading(mut lowering: Lowering, texture: Option<&TextureValue>) -> Lowering {
    let Some(texture) = texture else { return lowering };
    let format = texture.format();
    lowering.textures.push(texture.clone());
    lowering
        .require(!format.kind().is_integer(), format_args!("the integers of {format} are no colour and no coverage"))
}

/// What a mask's red is raised to, and its alpha: 1 for a channel that it lacks or that is in red already.
fn mask_floors(mask: Option<&TextureValue>) -> [f32; 2] {
    let lacks_red = mask.is_some_and(|mask| mask.format().fields()[0].is_none());
    let is_premultiplied = mask.and_then(TextureValue::image).is_some_and(|image| image.premultiplied());
    [lacks_red, is_premultiplied && !lacks_red].map(f32::from)
}

pub fn stroke(stroke: &Stroke, context: StepContext) -> Lowering {
    let problem =
        stroke.dabs.iter().enumerate().find_map(|(index, dab)| Some(format!("dab {index}: {}", dab_problem(dab)?)));
    let checked = reading(Lowering { problem, ..Lowering::new(&[], []).writing(RGBA) }, stroke.stamp.as_ref());
    checked.on_surface(Scope::Position, context, |lowering, surface| {
        let grid = DabGrid::new(stroke, &surface);
        let touches = grid.touched().filter_map(|cell| grid.texels(cell).intersection(surface.region)).collect();
        let step = StrokeStep {
            compositing: Compositing { mode: stroke.mode, alpha: context.alpha },
            grid: grid.into(),
            stamp: stroke.stamp.clone(),
            floors: mask_floors(stroke.stamp.as_ref()),
        };
        Lowering { instructions: vec![Instruction::Stroke(step)], touches: Some(touches), ..lowering }
    })
}

fn dab_problem(dab: &Dab) -> Option<String> {
    let [r, g, b, alpha] = dab.color;
    let ranges: [(&str, &[f32], f32, f32); 6] = [
        ("position", &dab.position, -FURTHEST, FURTHEST),
        ("radius", &[dab.radius], 0.0, FURTHEST),
        ("hardness", &[dab.hardness], 0.0, 1.0),
        ("colour", &[r, g, b], -FURTHEST, FURTHEST),
        ("alpha", &[alpha], 0.0, 1.0),
        ("flow", &[dab.flow], 0.0, 1.0),
    ];
    ranges.into_iter().find_map(|(name, values, low, high)| {
        let value = values.iter().find(|value| !(low..=high).contains(*value))?;
        Some(format!("its {name} must be within {low}..{high}, not {value}"))
    })
}
