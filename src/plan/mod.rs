//! From an edit to its [`Schedule`](schedule::Schedule), with no device in it.
//!
//! A [`Plan`] is an edit that has been checked against its two formats. `geometry` finds its work in each mip. There it is
//! lowered to [`Stages`], or to one [`Program`] if each texel depends on itself alone. `schedule` puts those in order.

#![cfg_attr(
    not(all(feature = "cpu", feature = "_kernels")),
    allow(dead_code, unused_imports, reason = "each device needs only a part of the schedule")
)]

mod geometry;
mod program;
mod schedule;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use geometry::MipRegion;
pub(crate) use program::{Conversion, Program};
pub(crate) use schedule::{Band, MeasurePass, Pass, StagedPass, TexelPass};
pub(crate) use stages::{Stage, Stages};

use crate::{
    Alpha, Edit, Error, Format, Image, Kind, Op, Region, Result,
    format::Layout,
    op::{Domain, Lowering, Scope, StepContext, Surface},
};

/// Each may lie in four cells of any size, and the cells' lists are bounded.
const MOST_DABS: usize = 250_000;

/// An edit that has been checked against its source and target formats.
#[derive(Clone, Debug)]
pub(crate) struct Plan<'a> {
    pub edit: &'a Edit,
    pub conversion: Conversion,
    /// The operations, but for an sRGB curve that has become a part of the conversion.
    pub steps: Vec<Step<'a>>,
    /// The source's format, for messages.
    format: Format,
}

#[derive(Clone, Debug)]
pub(crate) struct Step<'a> {
    pub op: &'a Op,
    pub context: StepContext,
    /// Whether it only decodes the source, and so also applies to what filters read outside the region.
    pub decodes: bool,
    /// As far as that is known without a surface.
    pub lowering: Lowering,
}

impl<'a> Plan<'a> {
    pub fn new(from: Format, to: Format, edit: &'a Edit) -> Result<Self> {
        Self::with_alpha(from, to, edit, Alpha::Straight)
    }

    /// The same from an image, which may be marked as premultiplied.
    pub fn of(image: &Image, to: Format, edit: &'a Edit) -> Result<Self> {
        let alpha = if image.premultiplied() { Alpha::Premultiplied } else { Alpha::Straight };
        Self::with_alpha(image.format(), to, edit, alpha)
    }

    fn with_alpha(from: Format, to: Format, edit: &'a Edit, alpha: Alpha) -> Result<Self> {
        let mut source: Layout = from.layout();
        let mut target: Layout = to.layout();
        let normalized = |kind: Kind| !kind.is_integer() && !kind.is_float();
        if source.kind.is_integer() && normalized(target.kind) || normalized(source.kind) && target.kind.is_integer() {
            return Err(Error::IncompatibleFormats { from, to });
        }
        let dabs: usize =
            edit.ops.iter().map(|op| if let Op::Stroke(stroke) = op { stroke.dabs.len() } else { 0 }).sum();
        if dabs > MOST_DABS {
            return Err(Error::Op(format!("stroke: an edit may have {MOST_DABS} dabs, not {dabs}")));
        }
        let domain = if target.kind.is_integer() { Domain::of(source.kind) } else { Domain::Float };

        // Folded into the unpack or the pack, the curve has one right answer instead of a tolerance.
        let mut ops: &[Op] = &edit.ops;
        if let ([Op::SrgbToLinear, rest @ ..], Kind::Unorm) = (ops, source.kind) {
            ops = rest;
            source = source.with_color_kind(Kind::Srgb);
        }
        if let ([rest @ .., Op::LinearToSrgb], Kind::Unorm) = (ops, target.kind) {
            ops = rest;
            target = target.with_color_kind(Kind::Srgb);
        }
        // A table of codes needs no way through linear light.
        let on_codes = matches!((ops, source.kind, target.kind), ([Op::Lut(_)], Kind::Srgb, Kind::Srgb));
        if on_codes {
            source = source.with_color_kind(Kind::Unorm);
            target = target.with_color_kind(Kind::Unorm);
        }

        let dither = edit.dither && !target.kind.is_integer() && !target.is_wide();
        let conversion =
            Conversion { source, target, same_format: from == to, domain, rounding: edit.rounding, dither };
        let plan = Self { edit, conversion, steps: Vec::new(), format: from };
        Ok(Self { steps: plan.steps_of(ops, edit.alpha.unwrap_or(alpha), on_codes)?, ..plan })
    }

    /// Checks and lowers each operation, and follows what the values mean from one to the next.
    fn steps_of(&self, ops: &'a [Op], alpha: Alpha, on_codes: bool) -> Result<Vec<Step<'a>>> {
        let Conversion { source, target, domain, .. } = self.conversion;
        let destination = self.edit.destined_for.unwrap_or(target.kind);
        let is_unsigned = |kind: Kind| matches!(kind, Kind::Unorm | Kind::Srgb);
        let has_alpha = source.fields[3].or(target.fields[3]).is_some();
        let mut context = StepContext {
            domain,
            biased: is_unsigned(source.kind),
            largest: self.conversion.largest_integers(),
            is_light: !on_codes && (source.kind == Kind::Srgb || destination == Kind::Srgb),
            // Where all is opaque this spares filters the weighting, and lets erasing fade the colour.
            alpha: if has_alpha { alpha } else { Alpha::Premultiplied },
            edge: self.edit.edge,
            ..StepContext::ANY
        };
        let folded = usize::from(source.kind == Kind::Srgb && self.format.kind() == Kind::Unorm);
        let mut steps: Vec<Step<'a>> = Vec::with_capacity(ops.len());
        for (index, op) in ops.iter().enumerate() {
            if let Op::HeightToNormal(_) = op {
                let recoded = ops[index..].iter().find(|op| matches!(op, Op::Bias | Op::Unbias));
                context.biased = recoded.map_or(is_unsigned(destination), |op| *op == Op::Unbias);
            }
            let decodes = index == 0 && op.decodes() || index + folded < self.edit.decoding;
            steps.push(Step { op, context, decodes, lowering: op.lower(context, self.format)? });
            match op {
                Op::Bias | Op::Unbias => context.biased = *op == Op::Bias,
                Op::SrgbToLinear => context.is_light = true,
                _ if op.decodes() => context.is_light = destination == Kind::Srgb,
                _ if op.encodes() => context.is_light = false,
                Op::Premultiply => context.alpha = Alpha::Premultiplied,
                Op::Unpremultiply => context.alpha = Alpha::Straight,
                Op::AutoLevels => context.measurement += 1,
                _ => {}
            }
        }
        Ok(steps)
    }

    /// The widest of its steps' scopes.
    pub fn scope(&self) -> Scope {
        self.steps.iter().map(|step| step.lowering.scope).max().unwrap_or(Scope::Texel)
    }

    /// Each step's whole lowering, with the surface that it starts from. The first starts from this one.
    pub fn lowered_on(&self, mut surface: Surface) -> Result<Vec<(Surface, Lowering)>> {
        let lower = |step: &Step<'_>| {
            let before = surface;
            let lowering = match step.lowering.scope {
                Scope::Texel => step.lowering.clone(),
                _ => step.op.lower(StepContext { surface: Some(before), ..step.context }, self.format)?,
            };
            surface = lowering.surface.unwrap_or(before);
            Ok((before, lowering))
        };
        self.steps.iter().map(lower).collect()
    }

    /// The steps before this one, with the values between steps for a target.
    pub fn up_to(&self, step: usize) -> Self {
        Self { conversion: self.conversion.to_values(), steps: self.steps[..step].to_vec(), ..*self }
    }

    /// Which of RGB the `auto-levels` at this step counts, and whether it passes over texels without alpha.
    pub fn counted(&self, step: usize) -> [bool; 4] {
        let [r, g, b, _] = self.conversion.source.fields.map(|field| field.is_some());
        [r, g, b, self.steps[step].context.alpha != Alpha::Data]
    }

    /// The premultiplied mark of `image` after the edit. An edit of a part does not change what the whole is.
    pub fn premultiplied(&self, image: &Image) -> bool {
        let last = self.edit.ops.iter().rfind(|op| matches!(op, Op::Premultiply | Op::Unpremultiply));
        last.filter(|_| self.edit.region == Region::ALL).map_or(image.premultiplied(), |op| *op == Op::Premultiply)
    }

    /// Fails if a step is user WGSL or reads a texture, which only a GPU can do.
    pub fn check_runs_on_cpu(&self) -> Result<()> {
        for Step { op, lowering, .. } in &self.steps {
            if op.is_effect() {
                return Err(Error::Unsupported(
                    "an effect is WGSL and needs a GPU adapter; it cannot run on the CPU".into(),
                ));
            }
            if lowering.textures.iter().any(|texture| texture.image().is_none()) {
                return Err(Error::Unsupported(format!(
                    "{}: the CPU cannot read a GPU's texture; give it an image",
                    op.name()
                )));
            }
        }
        Ok(())
    }
}
