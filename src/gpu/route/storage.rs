//! The kernel binds the texture's own memory as storage: as R32Uint if it has a raw view, else in its own format.

use super::{
    super::{runtime::engine::Engine, texture::stored::Stored, wgpu::TextureUsages},
    sampled::Sampled,
    way::{End, Fit, Reader, Reading, Writer, Writing},
};
use crate::{
    Format, Result,
    wgsl::access::{Access, Mode},
};

pub struct Storage;

/// How well it serves to bind the texture in this mode.
pub fn fit(texture: &Stored, mode: Mode) -> Fit {
    match texture.origin.is_raw {
        true => Fit::Exact,
        false if texture.is_only_a_cube() => Fit::Never(None),
        false if [mode, Mode::ReadWrite].into_iter().any(|mode| texture.capabilities.binds(mode)) => {
            Fit::typed(texture, TextureUsages::STORAGE_BINDING)
        }
        false => Fit::Never(None),
    }
}

/// Read-write where the device allows it, so that one binding serves both ends of an edit.
fn access(texture: &Stored, mode: Mode) -> Access {
    let (format, mode) = match texture.origin.is_raw {
        true => (Format::R32_UINT, Mode::ReadWrite),
        false => (texture.format, if texture.capabilities.binds(Mode::ReadWrite) { Mode::ReadWrite } else { mode }),
    };
    Access::Storage(texture.binding_view(), format, mode)
}

impl Reading for Storage {
    fn fit(&self, texture: &Stored) -> Fit {
        // Sampling goes through the texture cache, and every back end orders it after a write.
        let is_read_only = matches!(access(texture, Mode::Read), Access::Storage(.., Mode::Read));
        if is_read_only && matches!(Sampled.fit(texture), Fit::Exact | Fit::Lossy) {
            return Fit::Never(None);
        }
        fit(texture, Mode::Read)
    }

    fn reader<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
        Ok(End::Bound(access(texture, Mode::Read)))
    }
}

impl Writing for Storage {
    fn fit(&self, texture: &Stored) -> Fit {
        fit(texture, Mode::Write)
    }

    fn writer<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
        Ok(End::Bound(access(texture, Mode::Write)))
    }
}
