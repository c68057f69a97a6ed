//! Links our own WGSL by name: it picks out the declarations that something uses.
//!
//! A name that is declared twice, or one of ours that is used and not declared, is an error.

use std::collections::{BTreeSet, HashMap};

use crate::{Error, Result};

/// What the names of our declarations start with.
const PREFIXES: [&str; 5] = ["tk_", "tki_", "TKI_", "Tki", "D3DX_"];

#[derive(Clone, Default)]
pub(crate) struct Linker<'a> {
    /// Each with the comment above it.
    declarations: Vec<&'a str>,
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Linker<'a> {
    pub fn add(&mut self, source: &'a str) -> Result<()> {
        for declaration in declarations(source) {
            let name = declared_name(declaration).ok_or_else(|| unlinkable(declaration, "declares nothing"))?;
            if self.by_name.insert(name, self.declarations.len()).is_some() {
                return Err(unlinkable(name, "is declared twice"));
            }
            self.declarations.push(declaration);
        }
        Ok(())
    }

    /// Forgets a declaration, so that a later source can have its own.
    #[cfg(feature = "_kernels")]
    pub fn remove(&mut self, name: &str) -> Result<()> {
        self.by_name.remove(name).map(drop).ok_or_else(|| unlinkable(name, "is not declared"))
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.by_name.keys().copied()
    }

    /// The declared names that a user's text has.
    #[cfg(any(feature = "_kernels", feature = "effects"))]
    pub fn used_by(&self, text: &'a str) -> Vec<&'a str> {
        identifiers(text).filter(|name| self.by_name.contains_key(name)).collect()
    }

    /// The declarations of these names and of all that they use, in the order in which they were added.
    pub fn link(&self, mut pending: Vec<&'a str>) -> Result<String> {
        let mut used: BTreeSet<usize> = BTreeSet::new();
        while let Some(name) = pending.pop() {
            let index = *self.by_name.get(name).ok_or_else(|| unlinkable(name, "is not declared"))?;
            if used.insert(index) {
                let names = code(self.declarations[index]).flat_map(identifiers);
                pending.extend(names.filter(|name| PREFIXES.iter().any(|prefix| name.starts_with(prefix))));
            }
        }
        Ok(used.into_iter().flat_map(|index| [self.declarations[index].trim(), "\n\n"]).collect())
    }
}

fn unlinkable(name: &str, problem: &str) -> Error {
    Error::Unsupported(format!("texelkit's own WGSL does not link: `{name}` {problem}"))
}

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// Each line without its comment.
fn code(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code).trim())
}

/// A declaration ends with the line that closes its braces. A comment with a blank line after it belongs to none.
fn declarations(source: &str) -> Vec<&str> {
    let mut found: Vec<&str> = Vec::new();
    let mut start: usize = 0;
    let mut end: usize = 0;
    let mut depth: isize = 0;
    let mut has_begun = false;
    for line in source.split_inclusive('\n') {
        end += line.len();
        let text = code(line).next().unwrap_or_default();
        has_begun |= !text.is_empty();
        depth += text.matches('{').count() as isize - text.matches('}').count() as isize;
        if depth == 0 && text.ends_with([';', '}']) {
            found.push(&source[start..end]);
            has_begun = false;
            start = end;
        } else if !has_begun && line.trim().is_empty() {
            start = end;
        }
    }
    found
}

fn declared_name(declaration: &str) -> Option<&str> {
    let mut words = code(declaration).flat_map(identifiers);
    match words.find(|word| ["fn", "const", "struct", "var"].contains(word))? {
        // Its address space and access mode come first.
        "var" => words.find(|word| PREFIXES.iter().any(|prefix| word.starts_with(prefix))),
        _ => words.next(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "// A header.

// Why.
fn tk_outer() -> u32 {
    let x = tki_inner(); // not tki_unused

    return x;
}
const TKI_TWO: u32 = 2u;
const TKI_UNUSED: u32 = 3u;
@group(0) @binding(0) var<storage, read> tki_words: array<u32>;
@compute @workgroup_size(1)
fn main() { tki_absent(); }
fn tki_inner() -> u32 { return tki_words[TKI_TWO]; }";

    fn linker() -> Linker<'static> {
        let mut linker = Linker::default();
        linker.add(SOURCE).unwrap();
        linker
    }

    #[test]
    fn just_what_is_used_is_linked_wherever_the_blank_lines_are() {
        let expected = "// Why.\nfn tk_outer() -> u32 {\n    let x = tki_inner(); // not tki_unused\n\n    return x;\n}\n\n\
            const TKI_TWO: u32 = 2u;\n\n@group(0) @binding(0) var<storage, read> tki_words: array<u32>;\n\n\
            fn tki_inner() -> u32 { return tki_words[TKI_TWO]; }\n\n";
        assert_eq!(linker().link(vec!["tk_outer"]).unwrap(), expected);
    }

    #[test]
    fn a_missing_or_second_declaration_is_an_error() {
        assert!(linker().link(vec!["main"]).unwrap_err().to_string().contains("`tki_absent` is not declared"));
        assert!(linker().add("const TKI_TWO = 1;").unwrap_err().to_string().contains("`TKI_TWO` is declared twice"));
    }
}
