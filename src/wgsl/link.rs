//! Picks from our own WGSL just the declarations that something uses.
//!
//! It relies on how that text is written: blank lines lie between declarations, and never inside one.

use std::collections::{BTreeSet, HashMap};

pub(super) struct Linker<'a> {
    paragraphs: Vec<&'a str>,
    declared_in: HashMap<&'a str, usize>,
}

impl<'a> Linker<'a> {
    /// Where two sources declare one name, the later wins.
    pub fn new(sources: &[&'a str]) -> Self {
        let paragraphs: Vec<&str> = sources.iter().flat_map(|source| source.split("\n\n")).collect();
        let declared_in: HashMap<&str, usize> = (paragraphs.iter().enumerate())
            .flat_map(|(index, paragraph)| paragraph.lines().filter_map(declared_name).map(move |name| (name, index)))
            .collect();
        Self { paragraphs, declared_in }
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.declared_in.keys().copied()
    }

    /// The declarations of `roots` and of all that they use, in source order. Unknown roots are passed over.
    pub fn link(&self, roots: impl Iterator<Item = &'a str>) -> String {
        let mut pending: Vec<&str> = roots.collect();
        let mut used: BTreeSet<usize> = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if let Some(&index) = self.declared_in.get(name)
                && used.insert(index)
            {
                let code = self.paragraphs[index].lines().filter(|line| !line.trim_start().starts_with("//"));
                pending.extend(code.flat_map(identifiers));
            }
        }
        used.into_iter().flat_map(|index| [self.paragraphs[index].trim(), "\n\n"]).collect()
    }
}

pub(super) fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn declared_name(line: &str) -> Option<&str> {
    if line.starts_with("@group") || line.starts_with("var") {
        return identifiers(line.split(':').next()?).last();
    }
    identifiers(["fn ", "const ", "struct "].iter().find_map(|keyword| line.strip_prefix(keyword))?).next()
}
