//! Reading an operation from text.

use std::str::FromStr;

use super::{
    list::Op,
    lowering::StepContext,
    paint::Blend,
    spelling::{Files, Reader},
};
use crate::{Error, Result, suggest::closest};

impl Op {
    /// Parses an operation as [`str::parse`] does, and also those that name a file, which that never opens.
    pub fn parse_with(text: &str, files: &dyn Files) -> Result<Self> {
        let (name, argument) = text.split_once('=').unwrap_or((text, ""));
        let name = name.trim().to_lowercase().replace(['_', '\u{2212}'], "-").replace("grey", "gray");
        let Some(spelling) = Self::SPELLINGS.iter().find(|spelling| spelling.name() == name) else {
            let names_and_synonyms = Self::SPELLINGS.iter().map(|known| (known.name(), known.name())).chain(SYNONYMS);
            let hint = match closest(&name, names_and_synonyms) {
                Some(near) => format!("did you mean {near}?"),
                None => format!("there are: {}", Self::names(|_| true)),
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
