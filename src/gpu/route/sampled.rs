//! The kernel loads the driver's values of the texels, and packs them again.

use super::{
    super::{
        runtime::engine::Engine,
        texture::{capabilities::check_sampled_shape, stored::Stored},
        wgpu::TextureUsages,
    },
    way::{End, Fit, Reader, Reading},
};
use crate::{Result, wgsl::access::Access};

pub struct Sampled;

impl Reading for Sampled {
    fn fit(&self, texture: &Stored) -> Fit {
        match check_sampled_shape(&texture.workarounds, &texture.shape) {
            Ok(()) if texture.is_only_a_cube() => Fit::Never(None),
            Ok(()) => Fit::typed(texture, TextureUsages::TEXTURE_BINDING),
            Err(reason) => Fit::Never(Some(reason)),
        }
    }

    fn reader<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
        Ok(End::Bound(match texture.planes {
            Some((planes, _)) => Access::Planes(planes),
            None => Access::Sampled(texture.binding_view(), texture.format),
        }))
    }
}
