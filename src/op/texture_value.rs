//! A second texture inside an operation.

use std::{
    panic::{RefUnwindSafe, UnwindSafe},
    sync::Arc,
};

use crate::{Format, Image, Shape};

/// A texture for an effect, a blend or a brush to read: an [`Image`], or a [`gpu::Texture`](crate::gpu::Texture). Clones share it.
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

// An operation only reads its texture, and programs may carry an `Edit` into `catch_unwind`.
impl UnwindSafe for TextureSource {}
impl RefUnwindSafe for TextureSource {}

/// A texture that only the GPU's code looks into.
#[cfg(feature = "_kernels")]
pub(crate) trait GpuTexture: std::any::Any + std::fmt::Debug + Send + Sync {
    fn is_same(&self, other: &dyn GpuTexture) -> bool;
}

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

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.shape().width, self.shape().height]
    }

    /// Its texels, unless they are on a GPU.
    pub(crate) fn image(&self) -> Option<&Image> {
        match &self.0 {
            TextureSource::Image(image) => Some(image),
            #[cfg(feature = "_kernels")]
            TextureSource::Gpu { .. } => None,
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
