//! An edit checked against its source and target formats: what every device then runs.

use super::{
    domain::Domain,
    edit::{Edit, Rounding},
    primitive::Instruction,
    rule::Place,
    variants::Op,
};
use crate::{Error, Format, Image, Kind, Region, Result, format::Layout};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub op: &'a Op,
    /// Whether normals are stored as 0..1 at this point of the chain.
    pub biased: bool,
}

#[derive(Debug)]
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
    /// What the other devices run.
    pub program: Vec<Instruction>,
    /// The channels that some step may change.
    pub written: [bool; 4],
    pub rounding: Rounding,
    pub dither: bool,
    pub edit: &'a Edit,
}

impl<'a> Plan<'a> {
    pub fn new(from: Format, to: Format, edit: &'a Edit) -> Result<Self> {
        let (mut source, mut target): (Layout, Layout) = (from.layout(), to.layout());
        let normalized = |kind: Kind| !kind.is_integer() && !kind.is_float();
        if source.kind.is_integer() && normalized(target.kind) || normalized(source.kind) && target.kind.is_integer() {
            return Err(Error::IncompatibleFormats { from, to });
        }
        let domain = if target.kind.is_integer() { Domain::of(source.kind) } else { Domain::Float };

        // Folded into the unpack or the pack, the curve has one right answer instead of a tolerance.
        let mut ops: &[Op] = &edit.ops;
        if let ([Op::SrgbToLinear, rest @ ..], Kind::Unorm) = (ops, source.kind) {
            (ops, source) = (rest, source.with_color_kind(Kind::Srgb));
        }
        if let ([rest @ .., Op::LinearToSrgb], Kind::Unorm) = (ops, target.kind) {
            (ops, target) = (rest, target.with_color_kind(Kind::Srgb));
        }

        let dither = edit.dither && !target.kind.is_integer() && !target.is_wide();
        let (same_format, rounding) = (from == to, edit.rounding);
        let (steps, program, written) = (Vec::new(), Vec::new(), [false; 4]);
        let mut plan = Self { source, target, same_format, domain, steps, program, written, rounding, dither, edit };
        let largest = [0, 1, 2, 3].map(|channel| plan.largest_integer(channel));
        let mut biased = matches!(source.kind, Kind::Unorm | Kind::Srgb);
        for op in ops {
            let (instructions, writes) = op.lower(Place { domain, biased, largest }, from)?;
            plan.steps.push(Step { op, biased });
            plan.program.extend(instructions);
            plan.written = [0, 1, 2, 3].map(|channel| plan.written[channel] || writes[channel]);
            biased = *op == Op::Bias || biased && *op != Op::Unbias;
        }
        Ok(plan)
    }

    /// Whether each output channel depends on the same input channel alone.
    #[cfg(any(feature = "cpu", feature = "_kernels"))]
    pub fn is_per_channel(&self) -> bool {
        self.program.iter().all(|instruction| instruction.primitive.is_per_channel())
    }

    /// The plan and the empty target for converting a whole image.
    pub fn conversion(image: &Image, to: Format, edit: &'a Edit) -> Result<(Self, Image)> {
        if edit.region != Region::ALL {
            return Err(Error::Region("a conversion writes a whole new image, so it takes no region".into()));
        }
        let plan = Self::new(image.format(), to, edit)?;
        let target = Image::zeroed(to, image.shape())?.with_premultiplied(plan.premultiplied(image));
        Ok((plan, target))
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

    /// Fails if a step is user WGSL, which only a GPU can run.
    pub fn check_runs_on_cpu(&self) -> Result<()> {
        #[cfg(feature = "effects")]
        if self.steps.iter().any(|step| matches!(step.op, Op::Effect(_))) {
            return Err(Error::Unsupported(
                "an effect is WGSL and needs a GPU adapter; it cannot run on the CPU".into(),
            ));
        }
        Ok(())
    }
}
