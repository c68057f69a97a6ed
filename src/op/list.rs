//! All the families as one list: names, parsing, and the checks that every operation gets.

use std::str::FromStr;

use super::{
    domain::Domain,
    family::FAMILIES,
    paint::Blend,
    rule::{Rule, StepContext},
    spelling::{Files, Reader, Spelling},
    texture_value::TextureValue,
    variants::Op,
};
use crate::{Error, Format, Result, suggest::closest};

/// The spelling at this index of the whole list.
const fn nth(mut index: usize) -> Option<Spelling> {
    let mut families = FAMILIES;
    while let [family, rest @ ..] = families {
        if index < family.spellings.len() {
            return Some(family.spellings[index]);
        }
        index -= family.spellings.len();
        families = rest;
    }
    None
}

const COUNT: usize = {
    let mut count = 0;
    while nth(count).is_some() {
        count += 1;
    }
    count
};

const LISTS: ([Spelling; COUNT], [&str; COUNT]) = {
    let mut spellings = [nth(0).unwrap(); COUNT];
    let mut usages = [""; COUNT];
    let mut index = 0;
    while let Some(spelling) = nth(index) {
        spellings[index] = spelling;
        usages[index] = spelling.usage;
        index += 1;
    }
    (spellings, usages)
};

impl Op {
    /// Each operation's spelling and help.
    pub const SPELLINGS: &'static [Spelling] = &LISTS.0;

    /// How each operation is written on the command line.
    pub const USAGE: &'static [&'static str] = &LISTS.1;

    /// The operation's name on the command line.
    pub fn name(&self) -> &'static str {
        self.rule(StepContext::ANY).name
    }

    /// Whether it can change the extent, and so takes a conversion.
    pub fn reshapes(&self) -> bool {
        matches!(self, Self::Crop(_) | Self::Rotate(_) | Self::Resize { .. })
    }

    pub(crate) fn is_effect(&self) -> bool {
        match self {
            #[cfg(feature = "effects")]
            Self::Effect(_) => true,
            _ => false,
        }
    }

    /// Whether it only moves texels.
    pub(crate) fn moves(&self) -> bool {
        matches!(self, Self::Flip(_) | Self::Crop(_) | Self::Rotate(_))
    }

    /// Whether it takes codes along a curve to light.
    pub(crate) fn decodes(&self) -> bool {
        matches!(self, Self::SrgbToLinear | Self::PqToLinear(_) | Self::HlgToLinear(_))
    }

    /// The way back.
    pub(crate) fn encodes(&self) -> bool {
        matches!(self, Self::LinearToSrgb | Self::LinearToPq(_) | Self::LinearToHlg(_))
    }

    pub(crate) fn is_curve(&self) -> bool {
        self.decodes() || self.encodes()
    }

    /// The textures that the caller has given it.
    pub(crate) fn textures(&self) -> Vec<&TextureValue> {
        match self {
            #[cfg(feature = "effects")]
            Self::Effect(effect) => effect.textures.iter().collect(),
            Self::Blend(blend) => [&blend.picture].into_iter().chain(&blend.mask).collect(),
            Self::Stroke(stroke) => stroke.stamp.iter().collect(),
            _ => Vec::new(),
        }
    }

    fn rule(&self, place: StepContext) -> Rule {
        FAMILIES.iter().find_map(|family| (family.rule)(self, place)).expect("each operation has a family")
    }

    /// Checks what must hold whatever the format.
    fn checked(&self, place: StepContext) -> Result<Rule> {
        // On a surface a rule computes with its numbers, so it has been checked without one first.
        let rule = self.rule(place);
        let finite = rule.numbers.iter().all(|&x| (x as f32).is_finite());
        match if finite { rule.fault.as_deref() } else { Some("its numbers must be finite 32-bit floats") } {
            Some(fault) => Err(Error::Op(format!("{}: {fault}", rule.name))),
            None => Ok(rule),
        }
    }

    /// Its rule in a chain on `format`. Between integer formats, `floats` holds the instructions for those.
    pub(super) fn lower(&self, place: StepContext, format: Format) -> Result<Rule> {
        let mut rule = self.checked(place)?;
        #[cfg(feature = "effects")]
        if let Self::Effect(effect) = self {
            effect.check_domain(place.domain, format)?;
        }
        if place.domain == Domain::Float {
            return Ok(rule);
        }
        let unfit = rule.numbers.iter().copied().find(|x| x.fract() != 0.0 || x.abs() > u32::MAX.into());
        let fault = match (rule.integers.take(), unfit) {
            (Some(Ok(floats)), None) => return Ok(Rule { floats, ..rule }),
            (Some(Ok(_)), Some(number)) => format!("on {format} needs whole numbers of at most 32 bits, not {number}"),
            (Some(Err(need)), _) => format!("on {format} needs {need}"),
            (None, _) => {
                let others = names(|spelling| spelling.on_integers.is_some());
                format!("has no meaning for {format}; integer formats take {others}")
            }
        };
        Err(Error::Op(format!("{} {fault}", rule.name)))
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
