//! An effect as an operation: checked WGSL and its parameters' values, with nothing left of how they were worked out.

use std::{
    hash::{Hash, Hasher},
    ops::Deref,
    sync::Arc,
};

use super::domain::Domain;
use crate::{Dimension, Error, Format, Image, Result, Shape};

/// What every name of an effect starts with. Each effect in a chain gets its own number in place of the 0.
pub(crate) const PREFIX: &str = "tkfx0";

/// An effect with a value for each parameter. [`Effect::op`](crate::effect::Effect::op) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct BoundEffect {
    pub(crate) code: SharedCode,
    pub(crate) numbers: Vec<[u32; 4]>,
    /// One for each texture in the code's bindings.
    pub(crate) textures: Vec<TextureValue>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Code {
    pub file: String,
    pub text: String,
    pub domain: Domain,
    pub bindings: Vec<Binding>,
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
    /// The text of the `index`th effect of a chain, and the name of its function.
    pub fn instantiate(&self, index: usize, first_number: usize, first_binding: usize) -> (String, String) {
        let prefix = format!("tkfx{index}");
        let text = format!(
            "{}\nconst {prefix}number: u32 = {first_number}u;\nconst {prefix}binding: u32 = {first_binding}u;\n",
            self.text.replace(PREFIX, &prefix)
        );
        (text, prefix + "run")
    }
}

impl BoundEffect {
    pub(super) fn check_domain(&self, domain: Domain, format: Format) -> Result<()> {
        if self.code.domain == domain {
            return Ok(());
        }
        let (file, takes) = (&self.code.file, self.code.domain.vector_type());
        Err(Error::Op(format!("{file}: `edit` takes a {takes}, but {format} is edited as a {}", domain.vector_type())))
    }
}

/// A texture for an effect to read: an [`Image`], or a [`gpu::Texture`](crate::gpu::Texture). Clones share it.
///
/// An image is uploaded when first used, and stays on the GPU while a clone of this value lives.
#[derive(Clone, Debug)]
pub struct TextureValue(pub(crate) TextureSource);

#[derive(Clone, Debug)]
pub(crate) enum TextureSource {
    Image(Arc<Image>),
    #[cfg(feature = "_kernels")]
    Gpu {
        format: Format,
        shape: Shape,
        texture: Arc<dyn GpuTexture>,
    },
}

/// A texture that only the GPU's code looks into.
#[cfg(feature = "_kernels")]
pub(crate) trait GpuTexture: std::any::Any + std::fmt::Debug + Shareable {
    fn is_same(&self, other: &dyn GpuTexture) -> bool;
}

/// `Send + Sync`, except on the web with threads, which wgpu's types cannot cross.
#[cfg(all(feature = "_kernels", not(all(target_family = "wasm", target_feature = "atomics"))))]
pub(crate) trait Shareable: Send + Sync {}
#[cfg(all(feature = "_kernels", not(all(target_family = "wasm", target_feature = "atomics"))))]
impl<T: Send + Sync> Shareable for T {}
#[cfg(all(feature = "_kernels", target_family = "wasm", target_feature = "atomics"))]
pub(crate) trait Shareable {}
#[cfg(all(feature = "_kernels", target_family = "wasm", target_feature = "atomics"))]
impl<T> Shareable for T {}

impl TextureValue {
    #[cfg(feature = "_kernels")]
    pub(crate) fn on_gpu(format: Format, shape: Shape, texture: Arc<dyn GpuTexture>) -> Self {
        Self(TextureSource::Gpu { format, shape, texture })
    }

    /// The texture's shape.
    pub fn shape(&self) -> Shape {
        match &self.0 {
            TextureSource::Image(image) => image.shape(),
            #[cfg(feature = "_kernels")]
            TextureSource::Gpu { shape, .. } => *shape,
        }
    }

    /// The texture's format.
    pub fn format(&self) -> Format {
        match &self.0 {
            TextureSource::Image(image) => image.format(),
            #[cfg(feature = "_kernels")]
            TextureSource::Gpu { format, .. } => *format,
        }
    }
}

impl PartialEq for TextureValue {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (TextureSource::Image(ours), TextureSource::Image(theirs)) => ours == theirs,
            #[cfg(feature = "_kernels")]
            (TextureSource::Gpu { texture: ours, .. }, TextureSource::Gpu { texture: theirs, .. }) => {
                ours.is_same(&**theirs) && self.format() == other.format()
            }
            #[cfg(feature = "_kernels")]
            _ => false,
        }
    }
}

impl From<Image> for TextureValue {
    fn from(image: Image) -> Self {
        Self(TextureSource::Image(Arc::new(image)))
    }
}
