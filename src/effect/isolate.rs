//! Gives an effect's names a prefix, so that they clash with nothing, and binds its textures.

use std::collections::{HashMap, HashSet};

use super::{
    portable::{Additions, BARRIERS},
    source::{Source, Token},
};
use crate::{Result, op::bound_effect::PREFIX};

/// What the engine declares for an effect, unless it has its own use for the name.
pub(super) const OFFERED: [&str; 4] = ["params", "image_extent", "mip_level", "neighbour"];

const MOST_DECLARATIONS: usize = 512;

pub(super) struct Isolated<'a> {
    pub text: String,
    /// Where each token starts in `text` and in the source.
    pub origins: Vec<(usize, usize)>,
    /// Where each module-scope name is declared.
    pub declared: HashMap<&'a str, usize>,
    /// By struct (empty for module scope) and name: where it stands, and the `///` lines before it.
    pub annotations: HashMap<(&'a str, &'a str), (usize, Vec<Token<'a>>)>,
    /// The names of the textures, which take the first bindings.
    pub textures: Vec<&'a str>,
    pub samplers: usize,
    /// Where it first calls our `neighbour`.
    pub reads_around: Option<usize>,
}

pub(super) fn prefixed(name: &str) -> String {
    format!("{PREFIX}_{name}")
}

impl<'a> Isolated<'a> {
    pub fn new(source: &Source<'a>) -> Result<Self> {
        let mut code: Vec<Token<'a>> = Vec::new();
        let mut comments: Vec<Vec<Token<'a>>> = vec![Vec::new()];
        for token in source.tokens()? {
            if !token.is_comment() {
                code.push(token);
                comments.push(Vec::new());
            } else if token.text.starts_with("///") {
                comments[code.len()].push(token);
            }
        }
        let text = |index: usize| code.get(index).map_or("", |token| token.text);

        let mut this: Self = Self {
            text: String::new(),
            origins: Vec::new(),
            declared: HashMap::new(),
            annotations: HashMap::new(),
            textures: Vec::new(),
            samplers: 0,
            reads_around: None,
        };
        // Tokens by index: members' names, the effect's own binding attributes, and the `var`s that need ours.
        let mut members: HashSet<usize> = Default::default();
        let mut dropped: HashSet<usize> = Default::default();
        let mut textures: Vec<usize> = Vec::new();
        let mut samplers: Vec<usize> = Vec::new();
        let mut within: &str = "";
        let mut item_start: usize = 0;
        for (index, token) in code.iter().enumerate() {
            let starts_item = index == item_start;
            let mut annotate = |owner: &'a str, name: &Token<'a>| {
                let lines = comments[std::mem::replace(&mut item_start, index + 1)..=index].concat();
                this.annotations.insert((owner, name.text), (name.at, lines));
            };
            match (token.depth, token.text) {
                (0, "enable" | "requires" | "diagnostic") if starts_item => {
                    return Err(source.error(token.at, "an effect cannot have directives"));
                }
                (0, "@") if matches!(text(index + 1), "group" | "binding") => {
                    let close: Option<usize> =
                        code[index..].iter().position(|token| (token.depth, token.text) == (0, ")"));
                    dropped.extend(index..=index + close.unwrap_or(0));
                }
                (0, "fn" | "const" | "struct" | "alias" | "override" | "var") => {
                    let template = match text(index + 1) {
                        "<" => code[index..].iter().take(8).position(|token| token.text == ">").unwrap_or(0),
                        _ => 0,
                    };
                    let Some(name) = code.get(index + template + 1).filter(|name| name.is_word()) else { continue };
                    annotate("", name);
                    this.declared.entry(name.text).or_insert(name.at);
                    if this.declared.len() > MOST_DECLARATIONS {
                        return Err(source
                            .error(name.at, format!("an effect may have at most {MOST_DECLARATIONS} declarations")));
                    }
                    match (token.text, text(index + 3)) {
                        ("struct", _) => within = name.text,
                        ("var", "sampler") => samplers.push(index),
                        ("var", ty) if ty.starts_with("texture_") => textures.push(index),
                        _ => {}
                    }
                }
                (0, ";" | "}") => (within, item_start) = ("", index + 1),
                (1, _) if !within.is_empty() && text(index + 1) == ":" => {
                    annotate(within, token);
                    members.insert(index);
                }
                _ => {}
            }
        }
        this.textures = textures.iter().map(|&index| text(index + 1)).collect();
        this.samplers = samplers.len();
        let call = code.array_windows().find(|[name, next]| (name.text, next.text) == ("neighbour", "("));
        this.reads_around = call.map(|[name, _]| name.at).filter(|_| !this.declared.contains_key("neighbour"));
        let bindings: HashMap<usize, usize> = textures.into_iter().chain(samplers).zip(0..).collect();

        let mut end = 0;
        let Additions(additions) = Additions::for_this_target(&code);
        for (index, token) in code.iter().enumerate().filter(|(index, _)| !dropped.contains(index)) {
            // Comments go, and so does their chance to differ between our reading and naga's.
            this.text += if token.at > end { " " } else { "" };
            this.origins.push((this.text.len(), token.at));
            if let Some(binding) = bindings.get(&index) {
                this.text += &format!("@group(3) @binding({PREFIX}binding + {binding}u) ");
            }
            let is_name = !members.contains(&index) && !matches!(text(index.wrapping_sub(1)), "." | "@");
            let is_offered = OFFERED.contains(&token.text) || BARRIERS.contains(&token.text);
            this.text += &additions[index][0];
            if is_name && (this.declared.contains_key(token.text) || is_offered) {
                this.text += &prefixed(token.text);
            } else {
                this.text += token.text;
            }
            this.text += &additions[index][1];
            end = token.at + token.text.len();
        }
        this.origins.push((this.text.len(), end));
        Ok(this)
    }

    /// Where the token at an offset of `text` stands in the source.
    pub fn origin(&self, offset: usize) -> usize {
        let after: usize = self.origins.partition_point(|&(start, _)| start <= offset);
        self.origins[after.saturating_sub(1)].1
    }
}
