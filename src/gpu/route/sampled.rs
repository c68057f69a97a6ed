//! The kernel loads the driver's values of the texels, and packs them again.

use super::{
    super::{
        engine::Engine,
        stored::{Stored, check_sampled_shape},
        wgpu::TextureUsages,
    },
    way::{End, Fit, Reader, Reading},
};
use crate::{Kind, Result, wgsl::access::Access};

pub struct Sampled;

impl Reading for Sampled {
    fn fit(&self, texture: &Stored) -> Fit {
        match check_sampled_shape(texture.on_gl, &texture.shape) {
            _ if !texture.on_gl || !matches!(texture.format.kind(), Kind::SharedExp | Kind::Snorm) => Fit::Never(None),
            Ok(()) => Fit::given(texture, TextureUsages::TEXTURE_BINDING),
            Err(reason) => Fit::Never(Some(reason)),
        }
    }

    fn reader<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
        Ok(End::Bound(Access::Sampled(texture.binding_view(), texture.format)))
    }
}
