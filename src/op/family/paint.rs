//! Blends and strokes.

use crate::{
    Result,
    image::Rect,
    op::{
        cells::Cells,
        frame::Frame,
        paint::{Blend, BlendMode, Dab, Stroke},
        primitive::{Compositing, Lanes, Payload, Primitive},
        rule::{ALL_CHANNELS, Rule, Scope, StepContext},
        spelling::{Files, Spelling, file_name, numbers},
        texture_value::TextureValue,
        variants::Op,
    },
};

/// Within this, a float holds every position to a texel, and the shaders' integers cannot overflow.
const FURTHEST: f32 = 16_777_216.0;

pub(super) const SPELLINGS: &[Spelling] = &[Spelling::with_files(
    "blend=FILE[,MODE[,OPACITY[,X,Y]]]",
    "lays a picture over the image, with its corner at X,Y",
    &["blend=picture.png,overlay,0.7,-3,5"],
    read_blend,
)];

pub(super) fn rule(op: &Op, place: StepContext) -> Option<Rule> {
    match op {
        Op::Blend(blend) => Some(blending(blend, place)),
        Op::Stroke(stroke) => Some(painting(stroke, place)),
        _ => None,
    }
}

fn size_of(texture: &TextureValue) -> [u32; 2] {
    [texture.shape().width, texture.shape().height]
}

fn without_integers<'a>(rule: Rule, textures: impl Iterator<Item = &'a TextureValue>) -> Rule {
    textures.map(TextureValue::format).fold(rule, |rule, format| {
        rule.require(
            !format.kind().is_integer(),
            format_args!("the integers of {format} are no colour and no coverage"),
        )
    })
}

/// What a mask's red is raised to, and its alpha: 1 for a channel that it lacks or that is in red already.
fn mask_floors(mask: Option<&TextureValue>) -> [u32; 2] {
    let lacks_red = mask.is_some_and(|mask| mask.format().fields()[0].is_none());
    let is_premultiplied = mask.and_then(TextureValue::image).is_some_and(|image| image.premultiplied());
    [lacks_red, is_premultiplied && !lacks_red].map(|is_ignored| f32::from(is_ignored).to_bits())
}

fn blending(blend: &Blend, place: StepContext) -> Rule {
    let size @ [width, height] = size_of(&blend.picture);
    let mask @ [mask_width, mask_height] = blend.mask.as_ref().map_or(size, size_of);
    let rule = Rule::new("blend", &[blend.opacity], [])
        .writing(ALL_CHANNELS)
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
    without_integers(rule, blend.mask.iter().chain([&blend.picture])).placed(Scope::Placed, place, |rule, frame| {
        let [x, y] = blend.position;
        let (stride, samples) = frame.footprint();
        let [red, alpha] = mask_floors(blend.mask.as_ref());
        let opacity = blend.opacity as f32 / (samples * samples) as f32;
        let numbers: [Lanes; 3] = [
            [x as u32, y as u32, width, height],
            [frame.base[0], frame.base[1], stride, samples],
            [red, alpha, opacity.to_bits(), blend.premultiplied.into()],
        ];
        let compositing = Compositing { mode: blend.mode, alpha: place.alpha };
        let instruction =
            Primitive::Blend(compositing).with_lanes(&numbers).with_payload(Payload::Blend(blend.clone()));
        Rule { floats: vec![instruction], touches: Some(covered(blend, &frame).into_iter().collect()), ..rule }
    })
}

fn covered(blend: &Blend, frame: &Frame) -> Option<Rect> {
    let size = size_of(&blend.picture);
    let stride = frame.footprint().0;
    let side = |axis: usize, beyond: u32| {
        (i64::from(blend.position[axis]) + i64::from(beyond)).clamp(0, u32::MAX.into()) as u32
    };
    let start = [0, 1].map(|axis| side(axis, 0) / stride);
    let end = [0, 1].map(|axis| side(axis, size[axis]).div_ceil(stride));
    Rect { start, end }.meet(frame.region)
}

fn painting(stroke: &Stroke, place: StepContext) -> Rule {
    let faults =
        stroke.dabs.iter().enumerate().filter_map(|(index, dab)| Some(format!("dab {index}: {}", dab_fault(dab)?)));
    let rule = Rule { fault: faults.into_iter().next(), ..Rule::new("stroke", &[], []).writing(ALL_CHANNELS) };
    without_integers(rule, stroke.stamp.iter()).placed(Scope::Placed, place, |rule, frame| {
        let cells = Cells::new(stroke, &frame);
        let touches = cells.touched().filter_map(|cell| cells.texels(cell).meet(frame.region)).collect();
        let [left, top] = cells.grid.start;
        let [columns, rows] = cells.grid.size();
        let [red, alpha] = mask_floors(stroke.stamp.as_ref());
        let [width, height] = stroke.stamp.as_ref().map_or([0; 2], size_of);
        // The table holds the dabs, the cells' starts, their lists, and the cells that are touched.
        let starts = cells.spots.len() as u32 * 8;
        let lists = starts + cells.starts.len() as u32;
        let numbers: [Lanes; 3] = [
            [left, top, columns, rows],
            [cells.shift, starts, lists, lists + cells.lists.len() as u32],
            [red, alpha, width, height],
        ];
        let compositing = Compositing { mode: stroke.mode, alpha: place.alpha };
        let payload = Payload::Cells(cells.into(), stroke.stamp.clone());
        Rule {
            floats: vec![Primitive::Stroke(compositing).with_lanes(&numbers).with_payload(payload)],
            touches: Some(touches),
            ..rule
        }
    })
}

fn dab_fault(dab: &Dab) -> Option<String> {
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
