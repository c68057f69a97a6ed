//! Operations as people type them.

use super::variants::Op;

/// How one operation is written, and what it does. [`Op::SPELLINGS`] lists them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spelling {
    /// Its name and arguments, as in `contrast=FACTOR[,PIVOT]`.
    pub usage: &'static str,
    /// One line on what it does to a channel's value x.
    pub help: &'static str,
    /// What it does between integer formats, if it has a meaning there.
    pub on_integers: Option<&'static str>,
    /// Typical uses, which `texelkit verify` runs.
    pub examples: &'static [&'static str],
    /// The same for integer formats.
    pub integer_examples: &'static [&'static str],
    /// Reads what follows the `=`.
    pub(super) read: fn(&str) -> Option<Op>,
}

impl Spelling {
    pub(super) const fn new(
        usage: &'static str,
        help: &'static str,
        examples: &'static [&'static str],
        read: fn(&str) -> Option<Op>,
    ) -> Self {
        Self { usage, help, on_integers: None, examples, integer_examples: &[], read }
    }

    pub(super) const fn and_on_integers(self, help: &'static str, integer_examples: &'static [&'static str]) -> Self {
        Self { on_integers: Some(help), integer_examples, ..self }
    }

    /// The usage up to its arguments.
    pub fn name(&self) -> &'static str {
        self.usage.split(['=', '[']).next().unwrap_or(self.usage)
    }
}

pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    if text.is_empty() { Some(Vec::new()) } else { text.split(',').map(|number| number.trim().parse().ok()).collect() }
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok()
}

/// For an operation without arguments.
pub(super) fn bare(text: &str, op: Op) -> Option<Op> {
    text.is_empty().then_some(op)
}
