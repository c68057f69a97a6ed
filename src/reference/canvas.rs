//! An edit on whole surfaces, one step after another, for steps that need more than a texel.

use super::{
    filter::Floats,
    ops::{self, Subject},
    texel::{self, Value},
};
use crate::{
    Image, Op, Result,
    format::{load_texel, store_texel},
    image::Rect,
    op::{Scope, StepContext, Surface},
    plan::{Plan, Step},
};

/// A value, with the source texel that it began as.
pub(super) type Texel = (Value, Option<u128>);

/// One layer of one mip.
pub(super) struct Canvas {
    /// As the next step sees it.
    pub surface: Surface,
    /// What the next step has measured, if it is `auto-levels`.
    pub extremes: [f64; 2],
    texels: Vec<Texel>,
}

/// Without a source, the target is edited in place.
pub(super) fn run(plan: &Plan<'_>, source: Option<&Image>, target: &mut Image) -> Result<()> {
    let conversion = &plan.conversion;
    // What each `auto-levels` found in the first mip.
    let mut measured: Vec<[f64; 2]> = Vec::new();
    for region in plan.regions(&source.unwrap_or(target).shape(), &target.shape())? {
        let mip = region.result.mip;
        let image = source.unwrap_or(target);
        let load = |layer: u32| {
            let bytes = image.data()[image.layers_range(mip, layer..layer + 1)].chunks_exact(conversion.source.bytes);
            let texels = bytes.map(load_texel).map(|texel| (Value::of(conversion, texel), Some(texel))).collect();
            Canvas::new(region.surface.extent, texels)
        };
        let mut layers: Vec<Canvas> = region.result.layers().map(load).collect();
        for (index, (step, (mut surface, _))) in plan.steps.iter().zip(plan.lowered_on(region.surface)?).enumerate() {
            if *step.op == Op::AutoLevels && measured.len() == step.context.measurement {
                measured.push(extremes(&layers, surface.region, plan.counted(index)));
            }
            if step.decodes {
                surface.region = Rect::whole(surface.extent);
            }
            for canvas in &mut layers {
                canvas.surface = surface;
                canvas.extremes = measured.get(step.context.measurement).copied().unwrap_or_default();
                canvas.apply(step);
            }
        }
        for start @ [left, y, z] in region.result.rows() {
            let canvas = &layers[(z - region.result.origin[2]) as usize];
            let row = target.row_range(mip, start, region.result.size[0]);
            for (bytes, x) in target.data_mut()[row].chunks_exact_mut(conversion.target.bytes).zip(left..) {
                let (value, origin) = canvas.at([x, y]);
                store_texel(texel::finish(conversion, origin, value, x, y), bytes);
            }
        }
    }
    Ok(())
}

fn positions(rect: Rect) -> impl Iterator<Item = [u32; 2]> {
    rect.tiles([1; 2]).map(|texel| texel.start)
}

fn extremes(layers: &[Canvas], region: Rect, counted: [bool; 4]) -> [f64; 2] {
    let texels = layers.iter().flat_map(|canvas| positions(region).map(|position| canvas.at(position).0.floats()));
    let seen = texels.filter(|rgba| !counted[3] || rgba[3] > 0.0);
    let values =
        seen.flat_map(|rgba| (0..3).filter(|&channel| counted[channel]).map(move |channel| f64::from(rgba[channel])));
    values
        .filter(|x| x.is_finite())
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

impl Canvas {
    fn new(extent: [u32; 2], texels: Vec<Texel>) -> Self {
        Self { surface: Surface::whole(extent), extremes: [0.0; 2], texels }
    }

    pub fn drawn(extent: [u32; 2], texel: &dyn Fn([u32; 2]) -> Texel) -> Self {
        Self::new(extent, positions(Rect::whole(extent)).map(texel).collect())
    }

    /// From new values, row by row, which keep no bits of the source.
    pub fn of_floats(extent: [u32; 2], values: Vec<[f32; 4]>) -> Self {
        Self::new(extent, values.into_iter().map(|rgba| (Value::Floats(rgba), None)).collect())
    }

    fn index(&self, [x, y]: [u32; 2]) -> usize {
        y as usize * self.surface.extent[0] as usize + x as usize
    }

    pub fn at(&self, position: [u32; 2]) -> Texel {
        self.texels[self.index(position)]
    }

    /// Its values, for a filter to read.
    pub fn floats(&self, StepContext { edge, alpha, .. }: StepContext) -> Floats {
        let values = self.texels.iter().map(|texel| texel.0.floats()).collect();
        Floats { extent: self.surface.extent, values, edge, alpha }
    }

    /// A copy with other texels in the region.
    pub fn within_region(&self, texel: &dyn Fn([u32; 2]) -> Texel) -> Self {
        let Surface { extent, region, .. } = self.surface;
        Self::drawn(extent, &|position| if region.contains(position) { texel(position) } else { self.at(position) })
    }

    /// A copy with other colours in the region, which `color` makes from a position and the colour there.
    pub fn recoloured(&self, color: &dyn Fn([u32; 2], [f32; 4]) -> [f32; 4]) -> Self {
        self.within_region(&|position| {
            let (value, origin) = self.at(position);
            (Value::Floats(color(position, value.floats())), origin)
        })
    }

    /// The same with the colours from a whole surface of them.
    pub fn filtered(&self, values: Vec<[f32; 4]>) -> Self {
        self.recoloured(&|position, _| values[self.index(position)])
    }

    fn apply(&mut self, step: &Step<'_>) {
        if step.lowering.scope > Scope::Texel {
            return ops::apply(step, self);
        }
        *self = self.within_region(&|position| (self.at(position).0.after(step), self.at(position).1));
    }
}

impl Subject for Canvas {
    fn map_floats(&mut self, map: &dyn Fn([f32; 4]) -> [f32; 4]) {
        *self = self.recoloured(&|_, rgba| map(rgba));
    }

    fn redraw(&mut self, draw: impl FnOnce(&Canvas) -> Canvas) {
        *self = draw(self);
    }
}
