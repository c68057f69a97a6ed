//! The operations by family: each one's spelling, help, checks and lowering. The reference has their meaning.

mod alpha;
mod channel;
mod colour;
pub(super) mod curve;
#[cfg(feature = "effects")]
mod effect;
mod filter;
mod geometry;
mod normal;
mod paint;
mod tone;
mod tonemap;

use super::{
    rule::{Rule, StepContext},
    spelling::Spelling,
    variants::Op,
};

pub(super) struct Family {
    pub spellings: &'static [Spelling],
    /// `None` for another family's operation.
    pub rule: fn(&Op, StepContext) -> Option<Rule>,
}

pub(super) const FAMILIES: &[Family] = &[
    Family { spellings: tone::SPELLINGS, rule: tone::rule },
    Family { spellings: channel::SPELLINGS, rule: channel::rule },
    Family { spellings: alpha::SPELLINGS, rule: alpha::rule },
    Family { spellings: tonemap::SPELLINGS, rule: tonemap::rule },
    Family { spellings: normal::SPELLINGS, rule: normal::rule },
    Family { spellings: curve::SPELLINGS, rule: curve::rule },
    Family { spellings: colour::SPELLINGS, rule: colour::rule },
    Family { spellings: filter::SPELLINGS, rule: filter::rule },
    Family { spellings: geometry::SPELLINGS, rule: geometry::rule },
    Family { spellings: paint::SPELLINGS, rule: paint::rule },
    #[cfg(feature = "effects")]
    Family { spellings: &[], rule: effect::rule },
];
