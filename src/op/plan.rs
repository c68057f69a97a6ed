//! An edit checked against its source and target formats: what every device then runs.

use super::{Edit, Op, Rounding};
use crate::{Error, Format, Image, Kind, Region, Result, format::Layout};

/// The type of the four lanes that the operations work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Domain {
    Float,
    Uint,
    Sint,
}

impl Domain {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Uint => Self::Uint,
            Kind::Sint => Self::Sint,
            _ => Self::Float,
        }
    }

    /// The range that integer operations saturate in.
    pub fn range(self) -> (i64, i64) {
        if self == Self::Sint { (i32::MIN.into(), i32::MAX.into()) } else { (0, u32::MAX.into()) }
    }

    pub fn vector_type(self) -> &'static str {
        match self {
            Self::Float => "vec4f",
            Self::Uint => "vec4u",
            Self::Sint => "vec4i",
        }
    }

    /// The bits of the number 1.
    pub fn one(self) -> u32 {
        if self == Self::Float { 1f32.to_bits() } else { 1 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub op: &'a Op,
    /// Whether normals are stored as 0..1 at this point of the chain.
    pub biased: bool,
}

#[derive(Debug)]
pub(crate) struct Plan<'a> {
    pub source: Layout,
    pub target: Layout,
    /// Whether source and target are one format, so that the X field stays.
    pub same_format: bool,
    pub domain: Domain,
    pub steps: Vec<Step<'a>>,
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
        let domain: Domain = if target.kind.is_integer() { Domain::of(source.kind) } else { Domain::Float };

        // Folded into the unpack or the pack, the curve has one right answer instead of a tolerance.
        let mut ops: &[Op] = &edit.ops;
        if let ([Op::SrgbToLinear, rest @ ..], Kind::Unorm) = (ops, source.kind) {
            (ops, source) = (rest, source.with_color_kind(Kind::Srgb));
        }
        if let ([rest @ .., Op::LinearToSrgb], Kind::Unorm) = (ops, target.kind) {
            (ops, target) = (rest, target.with_color_kind(Kind::Srgb));
        }

        let mut biased: bool = matches!(source.kind, Kind::Unorm | Kind::Srgb);
        let mut steps: Vec<Step<'a>> = Vec::with_capacity(ops.len());
        for op in ops {
            op.check()?;
            check_domain(op, domain, from)?;
            steps.push(Step { op, biased });
            biased = *op == Op::Bias || biased && *op != Op::Unbias;
        }
        let dither: bool = edit.dither && !target.kind.is_integer() && !target.is_wide();
        Ok(Self { source, target, same_format: from == to, domain, steps, rounding: edit.rounding, dither, edit })
    }

    /// The plan and the empty target for converting a whole image.
    pub fn conversion(image: &Image, to: Format, edit: &'a Edit) -> Result<(Self, Image)> {
        if edit.region != Region::ALL {
            return Err(Error::Region("a conversion writes a whole new image, so it takes no region".into()));
        }
        let plan: Self = Self::new(image.format(), to, edit)?;
        let target: Image = Image::zeroed(to, image.shape())?.with_premultiplied(plan.premultiplied(image));
        Ok((plan, target))
    }

    /// Whether a channel whose value does not change keeps its bits.
    pub fn keeps_bits(&self) -> bool {
        self.source == self.target
    }

    /// The premultiplied mark of `image` after the edit. An edit of a part does not change what the whole is.
    pub fn premultiplied(&self, image: &Image) -> bool {
        let last: Option<&Op> = self.edit.ops.iter().rfind(|op| matches!(op, Op::Premultiply | Op::Unpremultiply));
        last.filter(|_| self.edit.region == Region::ALL).map_or(image.premultiplied(), |op| *op == Op::Premultiply)
    }

    /// The largest value of an integer channel. An absent one counts as wide as red.
    pub fn largest_integer(&self, channel: usize) -> u32 {
        let widest: u32 = self.source.fields[channel].or(self.source.fields[0]).map_or(0, |field| field.max_code());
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

fn check_domain(op: &Op, domain: Domain, format: Format) -> Result<()> {
    let (min, max): (i64, i64) = domain.range();
    let fault: String = match *op {
        #[cfg(feature = "effects")]
        Op::Effect(ref effect) => return effect.check_domain(domain, format),
        _ if domain == Domain::Float => return Ok(()),
        Op::Threshold(value) if !(min as f64..=max as f64).contains(&value) => {
            format!("on {format} needs a value within {min}..{max}")
        }
        Op::Brightness(_) | Op::Multiply(_) | Op::Add(_) | Op::Fill(_) | Op::Clamp(..) | Op::Threshold(_) => {
            match op.numbers().into_iter().find(|x| x.fract() != 0.0 || x.abs() > u32::MAX.into()) {
                Some(number) => format!("on {format} needs whole numbers of at most 32 bits, not {number}"),
                None => return Ok(()),
            }
        }
        Op::Invert | Op::Swizzle(_) => return Ok(()),
        _ => format!(
            "has no meaning for {format}; integer formats take add, brightness, multiply, invert, swizzle, fill, \
             clamp and threshold"
        ),
    };
    Err(Error::Op(format!("{} {fault}", op.name())))
}
