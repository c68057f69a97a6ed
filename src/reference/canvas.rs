//! A chain on whole surfaces, one step after another, for steps that need more than a texel.

use super::{
    filter::Surface,
    paint,
    texel::{self, Value},
};
use crate::{
    Axis, Image, Op, Result, Rotation,
    format::{load_texel, store_texel},
    image::Rect,
    op::{Frame, Plan, Step},
};

/// One layer of one mip.
struct Canvas {
    extent: [u32; 2],
    /// Each value, with the source texel that it began as.
    texels: Vec<(Value, Option<u128>)>,
}

/// Without a source, the target is edited in place.
pub(super) fn run(plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
    // What each `auto-levels` found in the first mip.
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    for part in plan.parts(&source.unwrap_or(target).shape(), &target.shape())? {
        let plan = plan.on(part.frame)?;
        let mip = part.result.mip;
        let image = source.unwrap_or(target);
        let load = |layer: u32| {
            let bytes = image.data()[image.layers_range(mip, layer..layer + 1)].chunks_exact(plan.source.bytes);
            let texels = bytes.map(load_texel).map(|texel| (Value::of(&plan, texel), Some(texel))).collect();
            Canvas { extent: part.frame.extent, texels }
        };
        let mut layers: Vec<Canvas> = part.result.layers().map(load).collect();
        for (index, step) in plan.steps.iter().enumerate() {
            let frame = step.place.frame.unwrap_or(part.frame);
            if *step.op == Op::AutoLevels && ranges.len() == step.place.measurement {
                ranges.push(range(&layers, frame.region, plan.counted(index)));
            }
            layers = layers.iter().map(|canvas| canvas.after(&plan, step, &frame, &ranges)).collect();
        }
        for start @ [left, y, z] in part.result.rows() {
            let canvas = &layers[(z - part.result.origin[2]) as usize];
            let row = target.row_range(mip, start, part.result.size[0]);
            for (bytes, x) in target.data_mut()[row].chunks_exact_mut(plan.target.bytes).zip(left..) {
                let (value, origin) = canvas.at([x, y]);
                store_texel(texel::finish(&plan, origin, value, x, y), bytes);
            }
        }
    }
    Ok(())
}

fn positions(rect: Rect) -> impl Iterator<Item = [u32; 2]> {
    rect.tiles([1; 2]).map(|texel| texel.start)
}

fn range(layers: &[Canvas], region: Rect, counted: [bool; 4]) -> [f64; 2] {
    let texels = layers.iter().flat_map(|canvas| positions(region).map(|position| canvas.at(position).0.floats()));
    let seen = texels.filter(|rgba| !counted[3] || rgba[3] > 0.0);
    let values =
        seen.flat_map(|rgba| (0..3).filter(|&channel| counted[channel]).map(move |channel| f64::from(rgba[channel])));
    values
        .filter(|x| x.is_finite())
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

impl Canvas {
    fn index(&self, [x, y]: [u32; 2]) -> usize {
        y as usize * self.extent[0] as usize + x as usize
    }

    fn at(&self, position: [u32; 2]) -> (Value, Option<u128>) {
        self.texels[self.index(position)]
    }

    fn after(&self, plan: &Plan<'_>, step: &Step<'_>, frame: &Frame, ranges: &[[f64; 2]]) -> Self {
        let place = step.place;
        let [width, height] = self.extent;
        let region = if step.decodes { Rect::whole(self.extent) } else { frame.region };
        let drawn = |extent: [u32; 2], texel: &dyn Fn([u32; 2]) -> (Value, Option<u128>)| Self {
            extent,
            texels: positions(Rect::whole(extent)).map(texel).collect(),
        };
        let inside = |texel: &dyn Fn([u32; 2]) -> (Value, Option<u128>)| {
            drawn(self.extent, &|position| if region.contains(position) { texel(position) } else { self.at(position) })
        };
        let recoloured = |color: &dyn Fn([u32; 2], [f32; 4]) -> [f32; 4]| {
            inside(&|position| (Value::Floats(color(position, self.at(position).0.floats())), self.at(position).1))
        };
        let surface = || {
            let values = self.texels.iter().map(|texel| texel.0.floats()).collect();
            Surface { extent: self.extent, values, edge: place.edge, alpha: place.alpha }
        };
        let filtered = |values: Vec<[f32; 4]>| recoloured(&|position, _| values[self.index(position)]);
        let mirrored = |at: u32, axis: usize| region.end[axis] - 1 - (at - region.start[axis]);
        match *step.op {
            Op::Blur(sigma) => filtered(surface().blur(frame.length(sigma), None)),
            Op::Sharpen { amount, sigma } => filtered(surface().blur(frame.length(sigma), Some(amount))),
            Op::Convolve(ref rows) => filtered(surface().convolve(rows)),
            Op::HeightToNormal(strength) => filtered(surface().normals(frame.length(strength), place.biased)),
            Op::Flip(Axis::X) => inside(&|[x, y]| self.at([mirrored(x, 0), y])),
            Op::Flip(Axis::Y) => inside(&|[x, y]| self.at([x, mirrored(y, 1)])),
            Op::Crop([left, top, width, height]) => drawn([width, height], &|[x, y]| self.at([left + x, top + y])),
            Op::Rotate(Rotation::Quarter) => drawn([height, width], &|[x, y]| self.at([y, height - 1 - x])),
            Op::Rotate(Rotation::Half) => drawn(self.extent, &|[x, y]| self.at([width - 1 - x, height - 1 - y])),
            Op::Rotate(Rotation::ThreeQuarters) => drawn([height, width], &|[x, y]| self.at([width - 1 - y, x])),
            Op::Resize { width, height, filter } => {
                let values = surface().resize([width, height], filter).into_iter();
                Self { extent: [width, height], texels: values.map(|rgba| (Value::Floats(rgba), None)).collect() }
            }
            Op::Blend(ref blend) => {
                recoloured(&|position, below| paint::blend(blend, frame, place.alpha, position, below))
            }
            Op::Stroke(ref stroke) => {
                recoloured(&|position, below| paint::stroke(stroke, frame, place.alpha, position, below))
            }
            Op::AutoLevels => recoloured(&|_, rgba @ [r, g, b, a]| {
                let [low, high] = ranges[place.measurement];
                let [r, g, b] = [r, g, b].map(|x| ((f64::from(x) - low) / (high - low)) as f32);
                if high - low >= 2.0 * f64::from(f32::MIN_POSITIVE) { [r, g, b, a] } else { rgba }
            }),
            _ => inside(&|position| (self.at(position).0.after(plan, step), self.at(position).1)),
        }
    }
}
