//! The paths by which a user names items.

use std::collections::HashMap;

use rustdoc_types::{Crate, Id, Item, ItemEnum, Visibility};

/// One of the crate's items, under one of its public paths.
pub struct Export<'a> {
    pub path: String,
    pub item: &'a Item,
}

pub struct Names<'a> {
    pub docs: &'a Crate,
    /// In the order of their paths.
    pub exports: Vec<Export<'a>>,
    /// The public paths of other crates and their items.
    pub foreign: Vec<String>,
    shortest: HashMap<Id, String>,
}

impl<'a> Names<'a> {
    pub fn new(docs: &'a Crate) -> Self {
        let mut names = Self { docs, exports: Vec::new(), foreign: Vec::new(), shortest: HashMap::new() };
        let root = names.item(&docs.root);
        names.add_members(root, name_of(root));
        names.exports.sort_by(|one, other| one.path.cmp(&other.path));
        names.foreign.sort();
        for Export { path, item } in &names.exports {
            let shortest = names.shortest.entry(item.id).or_insert_with(|| path.clone());
            if path.len() < shortest.len() {
                shortest.clone_from(path);
            }
        }
        names
    }

    pub fn item(&self, id: &Id) -> &'a Item {
        &self.docs.index[id]
    }

    fn add_members(&mut self, module: &'a Item, prefix: &str) {
        let ItemEnum::Module(module) = &module.inner else { unimplemented!("a glob of {}", name_of(module)) };
        for member in module.items.iter().map(|id| &self.docs.index[id]) {
            match &member.inner {
                ItemEnum::Use(import) => {
                    let path = format!("{prefix}::{}", import.name);
                    match import.id.and_then(|id| self.docs.index.get(&id)).filter(|target| target.crate_id == 0) {
                        Some(target) if import.is_glob => self.add_members(target, prefix),
                        Some(target) => self.add(target, path),
                        None => self.foreign.push(path),
                    }
                }
                ItemEnum::Module(inner) if inner.is_stripped => {}
                _ if member.visibility != Visibility::Public => {}
                _ => self.add(member, format!("{prefix}::{}", name_of(member))),
            }
        }
    }

    fn add(&mut self, item: &'a Item, path: String) {
        if matches!(item.inner, ItemEnum::Module(_)) {
            self.add_members(item, &path);
        }
        self.exports.push(Export { path, item });
    }

    /// How a user of the item at `place` names another, if there is a way.
    pub fn path(&self, id: &Id, place: &str) -> Option<String> {
        if let Some(path) = self.shortest.get(id) {
            return Some(path.clone());
        }
        let summary = self.docs.paths.get(id).filter(|summary| summary.crate_id != 0)?;
        // rustdoc gives the private module that defines an item. These are the places where crates export theirs.
        match summary.path.as_slice() {
            [library, module, .., name] if ["core", "alloc", "std"].contains(&library.as_str()) => {
                Some(format!("std::{module}::{name}"))
            }
            [library, .., name] => Some(format!("{}::{name}", self.library(library, place))),
            _ => None,
        }
    }

    /// The nearest re-export of a crate, which tells the versions of wgpu apart, or else the crate's own name.
    fn library(&self, name: &str, place: &str) -> String {
        let name = name.trim_end_matches("_types");
        let is_around = |path: &&String| path.strip_suffix(name).is_some_and(|module| place.starts_with(module));
        let nearest = self.foreign.iter().filter(is_around).max_by_key(|path| path.len());
        nearest.map_or(name, String::as_str).to_owned()
    }
}

pub fn name_of(item: &Item) -> &str {
    item.name.as_deref().expect("only imports and impls have no name")
}
