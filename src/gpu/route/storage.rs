//! The kernel binds the texture's own memory as storage.

use super::{
    super::{engine::Engine, stored::Stored},
    way::{End, Fit, Reader, Reading, Writer, Writing},
};
use crate::{Result, wgsl::access::Access};

pub struct Storage;

fn fit(texture: &Stored) -> Fit {
    if texture.is_raw { Fit::Exact } else { Fit::Never(None) }
}

impl Reading for Storage {
    fn fit(&self, texture: &Stored) -> Fit {
        fit(texture)
    }

    fn reader<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
        Ok(End::Bound(Access::Storage(texture.binding_view())))
    }
}

impl Writing for Storage {
    fn fit(&self, texture: &Stored) -> Fit {
        fit(texture)
    }

    fn writer<'a>(&self, _: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
        Ok(End::Bound(Access::Storage(texture.binding_view())))
    }
}
