//! An effect as an operation: checked WGSL and its parameters' values, with nothing left of how they were worked out.

use std::{
    hash::{Hash, Hasher},
    ops::Deref,
    sync::Arc,
};

use super::{domain::Domain, texture_value::TextureValue};
use crate::{Dimension, Error, Format, Result};

/// What every name of an effect starts with. Each effect in a chain gets its own number in place of the 0.
pub(crate) const PREFIX: &str = "tkfx0";

/// An effect with a value for each parameter. [`Effect::op`](crate::effect::Effect::op) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct BoundEffect {
    pub(crate) code: SharedCode,
    pub(crate) parameters: Vec<[u32; 4]>,
    /// One for each texture in the code's bindings.
    pub(crate) textures: Vec<TextureValue>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Code {
    pub file: String,
    pub text: String,
    pub domain: Domain,
    pub bindings: Vec<Binding>,
    /// How far it reads around a texel, if it does.
    pub radius: Option<u32>,
    /// Where each of the user's tokens starts in `text`, with its line and column in the file.
    pub places: Vec<[u32; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Texture { dimension: Dimension, domain: Domain },
    Sampler,
}

/// Cheap to clone and to hash, for the pipeline cache's key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SharedCode(pub Arc<Code>);

impl Hash for SharedCode {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.text.len().hash(state);
    }
}

impl Deref for SharedCode {
    type Target = Code;

    fn deref(&self) -> &Code {
        &self.0
    }
}

#[cfg(feature = "_kernels")]
impl Code {
    /// The text of the `index`th step of an edit, whose function is `tkfx<index>run`.
    pub fn instantiate(&self, index: usize, first_vector: usize, first_binding: usize) -> String {
        let prefix = format!("tkfx{index}");
        format!(
            "{}\nconst {prefix}vector: u32 = {first_vector}u;\nconst {prefix}binding: u32 = {first_binding}u;\n",
            self.text.replace(PREFIX, &prefix)
        )
    }

    /// The line and column in the file for an offset of a kernel's text, if that is in this effect, as its `index`th.
    #[cfg(target_family = "wasm")]
    pub fn place_in(&self, kernel: &str, index: usize, offset: usize) -> Option<[u32; 2]> {
        let prefix = format!("tkfx{index}");
        let own = self.text.replace(PREFIX, &prefix);
        let before = own.get(..offset.checked_sub(kernel.find(&own)?)?)?.replace(&prefix, PREFIX);
        let after = self.places.partition_point(|place| place[0] as usize <= before.len());
        self.places.get(after.saturating_sub(1)).map(|&[_, line, column]| [line, column])
    }
}

impl BoundEffect {
    pub(super) fn check_domain(&self, domain: Domain, format: Format) -> Result<()> {
        if self.code.domain == domain {
            return Ok(());
        }
        let file = &self.code.file;
        let takes = self.code.domain.vector_type();
        Err(Error::Op(format!("{file}: `edit` takes a {takes}, but {format} is edited as a {}", domain.vector_type())))
    }
}
