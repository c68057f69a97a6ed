//! All the families as one list: names, parsing, and the checks that every operation gets.

use std::str::FromStr;

use super::{
    domain::Domain,
    family::FAMILIES,
    primitive::Instruction,
    rule::{Place, Rule},
    spelling::Spelling,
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
        (index, families) = (index - family.spellings.len(), rest);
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
    let (mut spellings, mut usages, mut index) = ([nth(0).unwrap(); COUNT], [""; COUNT], 0);
    while let Some(spelling) = nth(index) {
        (spellings[index], usages[index], index) = (spelling, spelling.usage, index + 1);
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
        self.rule(Place::ANY).name
    }

    fn rule(&self, place: Place) -> Rule {
        FAMILIES.iter().find_map(|family| (family.rule)(self, place)).expect("each operation has a family")
    }

    /// Checks what must hold whatever the format.
    fn checked(&self, place: Place) -> Result<Rule> {
        let rule = self.rule(place);
        let finite = rule.numbers.iter().all(|&x| (x as f32).is_finite());
        match if finite { rule.fault } else { Some("its numbers must be finite 32-bit floats") } {
            Some(fault) => Err(Error::Op(format!("{}: {fault}", rule.name))),
            None => Ok(rule),
        }
    }

    /// Its instructions in a chain on `format`, and the channels that they may change.
    pub(super) fn lower(&self, place: Place, format: Format) -> Result<(Vec<Instruction>, [bool; 4])> {
        let Rule { name, numbers, writes, floats, integers, .. } = self.checked(place)?;
        #[cfg(feature = "effects")]
        if let Self::Effect(effect) = self {
            effect.check_domain(place.domain, format)?;
        }
        if place.domain == Domain::Float {
            return Ok((floats, writes));
        }
        let unfit = numbers.into_iter().find(|x| x.fract() != 0.0 || x.abs() > u32::MAX.into());
        let fault = match (integers, unfit) {
            (Some(Ok(instruction)), None) => return Ok((vec![instruction], writes)),
            (Some(Ok(_)), Some(number)) => format!("on {format} needs whole numbers of at most 32 bits, not {number}"),
            (Some(Err(need)), _) => format!("on {format} needs {need}"),
            (None, _) => {
                let others = names(|spelling| spelling.on_integers.is_some());
                format!("has no meaning for {format}; integer formats take {others}")
            }
        };
        Err(Error::Op(format!("{name} {fault}")))
    }
}

fn names(wanted: fn(&&Spelling) -> bool) -> String {
    Op::SPELLINGS.iter().filter(wanted).map(Spelling::name).collect::<Vec<_>>().join(", ")
}

impl FromStr for Op {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let folded = text.to_lowercase().replace('\u{2212}', "-");
        let (name, argument) = folded.split_once('=').unwrap_or((&folded, ""));
        let name = name.trim().replace('_', "-").replace("grey", "gray");
        let Some(spelling) = Self::SPELLINGS.iter().find(|spelling| spelling.name() == name) else {
            let hint = match closest(&name, Self::SPELLINGS.iter().map(|known| (known.name(), known.name()))) {
                _ if ["resize", "scale", "resample"].contains(&name.as_str()) => {
                    "texelkit does not resize: use `texconv -w -h` or ImageMagick's `-resize`".into()
                }
                Some(near) => format!("did you mean {near}?"),
                None => format!("there are: {}", names(|_| true)),
            };
            return Err(Error::Op(format!("unknown operation {name:?}; {hint}")));
        };
        let op = (spelling.read)(argument.trim())
            .ok_or_else(|| Error::Op(format!("cannot read {text:?}: write {}", spelling.usage)))?;
        op.checked(Place::ANY).map(|_| op)
    }
}
