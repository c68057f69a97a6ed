//! An edit checked against its source and target formats: what every device then runs.

use super::{
    domain::Domain,
    edit::{Edit, Rounding},
    frame::Frame,
    gather::{Gather, Map, Stage},
    primitive::{Instruction, Lanes, Payload},
    rule::{Rule, Scope, StepContext},
    variants::Op,
};
use crate::{Alpha, Error, Format, Image, Kind, Region, Result, format::Layout, image::Rect};

/// Each may lie in four cells of any size, and the cells' lists are bounded.
const MOST_DABS: usize = 250_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub op: &'a Op,
    pub place: StepContext,
    /// Whether it only decodes the source, and so also applies to what filters read outside the region.
    pub decodes: bool,
    /// Whether it does one thing to each of red, green and blue by itself, and leaves alpha.
    pub is_alike: bool,
}

#[derive(Clone, Debug)]
#[cfg_attr(
    not(any(feature = "cpu", feature = "_kernels")),
    allow(dead_code, reason = "the reference needs no lowering")
)]
pub(crate) struct Plan<'a> {
    pub source: Layout,
    pub target: Layout,
    /// Whether source and target are one format, so that the X field stays.
    pub same_format: bool,
    pub domain: Domain,
    /// What the reference interprets.
    pub steps: Vec<Step<'a>>,
    /// Beyond [`Scope::Texel`], the next four are known only [`on`](Self::on) a surface.
    pub scope: Scope,
    /// What the other devices run.
    pub program: Vec<Instruction>,
    /// The program, cut before each gather. The first is a move that reads the source.
    pub stages: Vec<Stage>,
    /// The surface after the last step.
    pub frame: Option<Frame>,
    /// The only texels that can change, if every step has such a bound.
    pub touches: Option<Vec<Rect>>,
    /// What the host has measured for each `auto-levels` so far.
    pub measured: Vec<Lanes>,
    /// The channels that some step may change.
    pub written: [bool; 4],
    pub rounding: Rounding,
    pub dither: bool,
    pub edit: &'a Edit,
    /// For messages.
    pub format: Format,
}

impl<'a> Plan<'a> {
    pub fn new(from: Format, to: Format, edit: &'a Edit) -> Result<Self> {
        Self::marked(from, to, edit, Alpha::Straight)
    }

    /// The same from an image, which may be marked as premultiplied.
    pub fn of(image: &Image, to: Format, edit: &'a Edit) -> Result<Self> {
        Self::marked(
            image.format(),
            to,
            edit,
            if image.premultiplied() { Alpha::Premultiplied } else { Alpha::Straight },
        )
    }

    fn marked(from: Format, to: Format, edit: &'a Edit, mark: Alpha) -> Result<Self> {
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

        let mut plan = Self {
            source,
            target,
            same_format: from == to,
            domain,
            steps: Vec::new(),
            scope: Scope::Texel,
            program: Vec::new(),
            stages: Vec::new(),
            frame: None,
            touches: None,
            measured: Vec::new(),
            written: [false; 4],
            rounding: edit.rounding,
            dither: edit.dither && !target.kind.is_integer() && !target.is_wide(),
            edit,
            format: from,
        };
        plan.steps = plan.steps_of(ops, edit.alpha.unwrap_or(mark));
        plan.steps.iter_mut().for_each(|step| step.place.is_light &= !on_codes);
        plan.lowered(None)
    }

    /// Follows what the values mean along the chain.
    fn steps_of(&self, ops: &'a [Op], alpha: Alpha) -> Vec<Step<'a>> {
        let destination = self.edit.destined_for.unwrap_or(self.target.kind);
        let is_unsigned = |kind: Kind| matches!(kind, Kind::Unorm | Kind::Srgb);
        let has_alpha = self.source.fields[3].or(self.target.fields[3]).is_some();
        let mut place = StepContext {
            domain: self.domain,
            biased: is_unsigned(self.source.kind),
            largest: [0, 1, 2, 3].map(|channel| self.largest_integer(channel)),
            is_light: self.source.kind == Kind::Srgb || destination == Kind::Srgb,
            // Where all is opaque this spares filters the weighting, and lets erasing fade the colour.
            alpha: if has_alpha { alpha } else { Alpha::Premultiplied },
            edge: self.edit.edge,
            ..StepContext::ANY
        };
        let folded = usize::from(self.source.kind == Kind::Srgb && self.format.kind() == Kind::Unorm);
        let step = |(index, op): (usize, &'a Op)| {
            if let Op::HeightToNormal(_) = op {
                let recoded = ops[index..].iter().find(|op| matches!(op, Op::Bias | Op::Unbias));
                place.biased = recoded.map_or(is_unsigned(destination), |op| *op == Op::Unbias);
            }
            let step = Step {
                op,
                place,
                is_alike: false,
                decodes: index == 0 && op.decodes() || index + folded < self.edit.decoding,
            };
            match op {
                Op::Bias | Op::Unbias => place.biased = *op == Op::Bias,
                Op::SrgbToLinear => place.is_light = true,
                _ if op.decodes() => place.is_light = destination == Kind::Srgb,
                _ if op.encodes() => place.is_light = false,
                Op::Premultiply => place.alpha = Alpha::Premultiplied,
                Op::Unpremultiply => place.alpha = Alpha::Straight,
                Op::AutoLevels => place.measurement += 1,
                _ => {}
            }
            step
        };
        ops.iter().enumerate().map(step).collect()
    }

    /// The plan for one surface.
    pub fn on(&self, frame: Frame) -> Result<Self> {
        self.clone().lowered(Some(frame))
    }

    /// It runs first without a surface, which finds the scope that a later run goes by.
    fn lowered(mut self, mut frame: Option<Frame>) -> Result<Self> {
        let stage = |gather: Gather, alpha: Alpha, at: usize, from: [u32; 2], Frame { extent: to, region, .. }| Stage {
            gather,
            alpha,
            program: at..at,
            from,
            to,
            region,
        };
        let passing =
            |at: usize, frame: Frame| stage(Gather::Move(Map::IDENTITY), Alpha::Data, at, frame.extent, frame);
        let mut program = Vec::new();
        let mut stages = Vec::from_iter(frame.map(|frame| passing(0, frame)));
        self.touches = Some(Vec::new());
        self.written = [false; 4];
        for step in &mut self.steps {
            step.place.frame = frame;
            let Rule { scope, gathers, frame: after, touches, writes, floats, .. } =
                step.op.lower(step.place, self.format)?;
            frame = after.or(frame);
            for (gather, frame) in gathers.into_iter().zip(frame.into_iter().cycle()) {
                let from = stages[stages.len() - 1].to;
                // The first half of a filter is needed wherever the second reads it.
                let frame = match gather {
                    Gather::BlurDown(_) => Frame::whole(from),
                    Gather::ScaleDown(down) => Frame::whole([from[0], down.to * down.halfway_rows()]),
                    _ => frame,
                };
                stages.push(stage(gather, step.place.alpha, program.len(), from, frame));
            }
            let is_per_channel = floats.iter().all(|instruction| instruction.primitive.is_per_channel());
            step.is_alike = scope == Scope::Texel && is_per_channel && writes == [true, true, true, false];
            program.extend(floats);
            if let Some((last, frame)) = stages.last_mut().zip(frame) {
                last.program.end = program.len();
                if step.decodes && self.scope >= Scope::Around {
                    last.region = Rect::whole(frame.extent);
                    stages.push(passing(program.len(), frame));
                }
            }
            self.scope = self.scope.max(scope);
            self.touches = self.touches.take().zip(touches).map(|(earlier, own)| [earlier, own].concat());
            self.written = [0, 1, 2, 3].map(|channel| self.written[channel] || writes[channel]);
        }
        for instruction in &mut program {
            if let Payload::Measurement(index) = instruction.payload
                && let Some(&range) = self.measured.get(index)
            {
                instruction.numbers[0] = range;
                instruction.payload = Payload::None;
            }
        }
        let touches = self.touches.take().filter(|_| !self.steps.is_empty());
        Ok(Self { stages: with_first_moves_joined(stages, self.scope), program, frame, touches, ..self })
    }

    /// The places of the chain's `auto-levels`.
    pub fn measuring_steps(&self) -> Vec<usize> {
        (0..self.steps.len()).filter(|&index| matches!(self.steps[index].op, Op::AutoLevels)).collect()
    }

    /// Which of RGB the `auto-levels` at this step counts, and whether it passes over texels without alpha.
    pub fn counted(&self, step: usize) -> [bool; 4] {
        let [r, g, b, _] = self.source.fields.map(|field| field.is_some());
        [r, g, b, self.steps[step].place.alpha != Alpha::Data]
    }

    /// The steps before this one, with floats for a target.
    pub fn up_to(&self, step: usize) -> Result<Self> {
        Self { steps: self.steps[..step].to_vec(), scope: Scope::Texel, ..self.clone() }.into_lanes().lowered(None)
    }

    /// The same with the values between steps for a target.
    pub fn into_lanes(self) -> Self {
        Self { target: self.domain.format().layout(), same_format: false, dither: false, ..self }
    }

    /// A stretch of the program as a plan of its own, which gathers nothing.
    pub fn stretch(&self, program: std::ops::Range<usize>) -> Self {
        let program = self.program[program].to_vec();
        let is_placed = program
            .iter()
            .any(|step| matches!(step.payload, Payload::Blend(_) | Payload::Cells(..) | Payload::Measurement(_)));
        let scope = if is_placed { Scope::Placed } else { Scope::Texel };
        Self { program, scope, steps: Vec::new(), stages: Vec::new(), touches: None, measured: Vec::new(), ..*self }
    }

    /// The rectangles of a surface that an edit in place has to visit.
    pub fn visits(&self, region: Rect) -> Vec<Rect> {
        self.touches.as_deref().filter(|_| self.keeps_bits()).map_or(vec![region], Rect::cover)
    }

    /// Whether each output channel depends on the same input channel alone.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub fn is_per_channel(&self) -> bool {
        self.scope == Scope::Texel && self.program.iter().all(|instruction| instruction.primitive.is_per_channel())
    }

    /// Whether a channel whose value does not change keeps its bits.
    pub fn keeps_bits(&self) -> bool {
        self.source == self.target
    }

    /// The premultiplied mark of `image` after the edit. An edit of a part does not change what the whole is.
    pub fn premultiplied(&self, image: &Image) -> bool {
        let last = self.edit.ops.iter().rfind(|op| matches!(op, Op::Premultiply | Op::Unpremultiply));
        last.filter(|_| self.edit.region == Region::ALL).map_or(image.premultiplied(), |op| *op == Op::Premultiply)
    }

    /// The largest value of an integer channel. An absent one counts as wide as red.
    pub fn largest_integer(&self, channel: usize) -> u32 {
        let widest = self.source.fields[channel].or(self.source.fields[0]).map_or(0, |field| field.max_code());
        widest >> u32::from(self.domain == Domain::Sint)
    }

    /// Fails if a step is user WGSL or reads a texture, which only a GPU can do.
    pub fn check_runs_on_cpu(&self) -> Result<()> {
        for op in self.steps.iter().map(|step| step.op) {
            if op.is_effect() {
                return Err(Error::Unsupported(
                    "an effect is WGSL and needs a GPU adapter; it cannot run on the CPU".into(),
                ));
            }
            if op.textures().iter().any(|texture| texture.image().is_none()) {
                return Err(Error::Unsupported(format!(
                    "{}: the CPU cannot read a GPU's texture; give it an image",
                    op.name()
                )));
            }
        }
        Ok(())
    }
}

/// Moves at the start are one look-up into the source, unless a later filter could read past a region's border, where
/// nothing moves.
fn with_first_moves_joined(mut stages: Vec<Stage>, scope: Scope) -> Vec<Stage> {
    let only_moves = stages.iter().all(|stage| matches!(stage.gather, Gather::Move(_)));
    while let [Stage { gather: Gather::Move(first), program, from, .. }, Stage { gather: Gather::Move(later), .. }, ..] =
        &stages[..]
        && program.is_empty()
        && (only_moves || scope == Scope::Reshaped)
    {
        stages[1] = Stage { gather: Gather::Move(first.then(*later)), from: *from, ..stages[1].clone() };
        stages.remove(0);
    }
    stages
}
