//! Reading an operation from text, and the checks that every operation gets.

use std::str::FromStr;

use super::{
    domain::Domain,
    list::Op,
    lowering::{Lowering, Scope, StepContext},
    paint::Blend,
    spelling::{Files, Reader, Spelling},
};
use crate::{Error, Format, Result, suggest::closest};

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

    /// Whether what it does to alpha would be different on a resized image.
    pub(crate) fn alpha_depends_on_size(&self) -> bool {
        let Lowering { scope, writes, .. } = self.lowering(StepContext::ANY);
        self.is_effect() || matches!(scope, Scope::Position | Scope::Neighbours) && writes[3]
    }

    pub(crate) fn is_effect(&self) -> bool {
        match self {
            #[cfg(feature = "effects")]
            Self::Effect(_) => true,
            _ => false,
        }
    }

    /// Checks what must hold whatever the format.
    fn checked(&self, context: StepContext) -> Result<Lowering> {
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
                let others = names(|spelling| spelling.on_integers.is_some());
                format!("has no meaning for {format}; integer formats take {others}")
            }
        };
        Err(Error::Op(format!("{} {problem}", self.name())))
    }

    /// Parses an operation as [`str::parse`] does, and also those that name a file, which that never opens.
    pub fn parse_with(text: &str, files: &dyn Files) -> Result<Self> {
        let (name, argument) = text.split_once('=').unwrap_or((text, ""));
        let name = name.trim().to_lowercase().replace(['_', '\u{2212}'], "-").replace("grey", "gray");
        let Some(spelling) = Self::SPELLINGS.iter().find(|spelling| spelling.name() == name) else {
            let names_and_synonyms = Self::SPELLINGS.iter().map(|known| (known.name(), known.name())).chain(SYNONYMS);
            let hint = match closest(&name, names_and_synonyms) {
                Some(near) => format!("did you mean {near}?"),
                None => format!("there are: {}", names(|_| true)),
            };
            return Err(Error::Op(format!("unknown operation {name:?}; {hint}")));
        };
        let op = match spelling.read {
            Reader::Plain(read) => read(argument.to_lowercase().replace('\u{2212}', "-").trim()),
            Reader::WithFiles(_) if argument.trim().is_empty() => None,
            Reader::WithFiles(read) => read(argument.trim(), files)?,
        };
        let op = op.ok_or_else(|| Error::Op(format!("cannot read {text:?}: write {}", spelling.usage)))?;
        op.checked(StepContext::ANY).map(|_| op)
    }
}

/// What other tools call some operations.
const SYNONYMS: [(&str, &str); 6] = [
    ("scale", "resize"),
    ("resample", "resize"),
    ("gaussian", "blur"),
    ("unsharp", "sharpen"),
    ("mirror", "flip"),
    ("composite", "blend"),
];

fn names(wanted: fn(&&Spelling) -> bool) -> String {
    Op::SPELLINGS.iter().filter(wanted).map(Spelling::name).collect::<Vec<_>>().join(", ")
}

impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &NoFiles)
    }
}

struct NoFiles;

impl NoFiles {
    fn refuse<T>(name: &str) -> Result<T> {
        Err(Error::Op(format!("parsing opens no file, and this names {name:?}; use `Op::parse_with`")))
    }
}

impl Files for NoFiles {
    fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        Self::refuse(name)
    }

    fn picture(&self, name: &str) -> Result<Blend> {
        Self::refuse(name)
    }
}
