//! Operations as people type them.

use super::{list::Op, paint::Blend};
use crate::Result;

/// Where [`Op::parse_with`] gets the files that `blend` and `lut` name.
pub trait Files {
    /// A file's bytes.
    fn bytes(&self, name: &str) -> Result<Vec<u8>>;

    /// A picture whose values are its colour, ready to blend.
    fn picture(&self, name: &str) -> Result<Blend>;
}

/// Reads what follows the `=`. It gives `None` for text that does not fit the usage.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reader {
    /// It gets the text in lower case.
    Plain(fn(&str) -> Option<Op>),
    WithFiles(fn(&str, &dyn Files) -> Result<Option<Op>>),
}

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
    /// Typical uses, which `texelkit verify` runs. Those of `blend` and `lut` name a `picture.png` and a `look.cube`.
    pub examples: &'static [&'static str],
    /// The same for integer formats.
    pub integer_examples: &'static [&'static str],
    pub(super) read: Reader,
}

impl Spelling {
    pub(super) const fn new(
        usage: &'static str,
        help: &'static str,
        examples: &'static [&'static str],
        read: fn(&str) -> Option<Op>,
    ) -> Self {
        Self { usage, help, on_integers: None, examples, integer_examples: &[], read: Reader::Plain(read) }
    }

    pub(super) const fn with_files(
        usage: &'static str,
        help: &'static str,
        examples: &'static [&'static str],
        read: fn(&str, &dyn Files) -> Result<Option<Op>>,
    ) -> Self {
        Self { read: Reader::WithFiles(read), ..Self::new(usage, help, examples, |_| None) }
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

/// Lists of numbers with semicolons between.
pub(super) fn rows(text: &str) -> Option<Vec<Vec<f64>>> {
    text.split(';').map(|row| numbers(row.trim())).collect()
}

/// A file's name without the quotes that a shell may have left round it.
pub(super) fn file_name(text: &str) -> &str {
    ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok()
}

/// For an operation without arguments.
pub(super) fn bare(text: &str, op: Op) -> Option<Op> {
    text.is_empty().then_some(op)
}
