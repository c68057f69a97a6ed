//! The checks that every operation gets, and what its lowering says about it.

use super::{
    domain::Domain,
    list::Op,
    lowering::{Lowering, RGBA, Scope, StepContext},
    spelling::Spelling,
};
use crate::{Error, Format, Result};

impl Op {
    /// Whether it can change the extent, and so takes a conversion.
    pub fn reshapes(&self) -> bool {
        self.lowering(StepContext::ANY).scope == Scope::Extent
    }

    /// Whether it only moves texels.
    pub(crate) fn moves(&self) -> bool {
        let Lowering { scope, writes, .. } = self.lowering(StepContext::ANY);
        scope >= Scope::Neighbours && writes == [false; 4]
    }

    /// Whether it mixes a texel's RGBA with other texels' or with paint, as filters, resizes, blends and strokes do.
    pub(crate) fn mixes_texels(&self) -> bool {
        let Lowering { scope, writes, .. } = self.lowering(StepContext::ANY);
        scope > Scope::Texel && writes == RGBA && !self.is_effect()
    }

    /// Whether it does that with its neighbours, as a blur does.
    #[cfg(feature = "io")]
    pub(crate) fn is_filter(&self) -> bool {
        self.mixes_texels() && self.lowering(StepContext::ANY).scope == Scope::Neighbours
    }

    pub(crate) fn is_effect(&self) -> bool {
        match self {
            #[cfg(feature = "effects")]
            Self::Effect(_) => true,
            _ => false,
        }
    }

    /// Checks what must hold whatever the format.
    pub(super) fn checked(&self, context: StepContext) -> Result<Lowering> {
        // On a surface it computes with its arguments, so it has been checked without one first.
        let lowering = self.lowering(context);
        let finite = lowering.arguments.iter().all(|&x| (x as f32).is_finite());
        match if finite { lowering.problem.as_deref() } else { Some("its numbers must be finite 32-bit floats") } {
            Some(problem) => Err(Error::Op(format!("{}: {problem}", self.name()))),
            None => Ok(lowering),
        }
    }

    /// Its checked lowering in an edit of `format`. Between integer formats, the instructions are those for integers.
    pub(crate) fn lower(&self, context: StepContext, format: Format) -> Result<Lowering> {
        let mut lowering = self.checked(context)?;
        #[cfg(feature = "effects")]
        if let Self::Effect(effect) = self {
            effect.check_domain(context.domain, format)?;
        }
        if context.domain == Domain::Float {
            return Ok(lowering);
        }
        let unfit = lowering.arguments.iter().copied().find(|x| x.fract() != 0.0 || x.abs() > u32::MAX.into());
        let problem = match (lowering.integers.take(), unfit) {
            (Some(Ok(instructions)), None) => return Ok(Lowering { instructions, ..lowering }),
            (Some(Ok(_)), Some(number)) => format!("on {format} needs whole numbers of at most 32 bits, not {number}"),
            (Some(Err(need)), _) => format!("on {format} needs {need}"),
            (None, _) => {
                let others = Self::names(|spelling| spelling.on_integers.is_some());
                format!("has no meaning for {format}; integer formats take {others}")
            }
        };
        Err(Error::Op(format!("{} {problem}", self.name())))
    }

    pub(super) fn names(wanted: fn(&&Spelling) -> bool) -> String {
        Op::SPELLINGS.iter().filter(wanted).map(Spelling::name).collect::<Vec<_>>().join(", ")
    }
}
