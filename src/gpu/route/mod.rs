//! The ways to reach a texture's texels, a file for each, and the choice between them.

mod copy;
mod repack;
mod sampled;
mod storage;
pub mod way;

use way::{Fetch, Fit, Reader, Reading, Writer, Writing};

use super::{
    engine::Engine,
    stored::{Stored, lacks},
    wgpu::TextureUsages,
};
use crate::{Dimension, Error, Result};

/// How edits reach a texture's texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Through an R32Uint storage view of the texture's own memory. Nothing is copied.
    Alias,
    /// Through copies to and from a scratch buffer. This works on every back end.
    Portable,
}

/// Cheapest first.
const READERS: [&dyn Reading; 3] = [&storage::Storage, &sampled::Sampled, &copy::Copies];
const WRITERS: [&dyn Writing; 2] = [&storage::Storage, &copy::Copies];
/// For a readback, a copy is the cheapest.
const FETCHERS: [&dyn Reading; 2] = [&copy::Copies, &sampled::Sampled];

pub fn in_place(texture: &Stored) -> Route {
    if texture.is_raw { Route::Alias } else { Route::Portable }
}

pub fn reader<'a>(engine: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
    read_by(&READERS, engine, texture)
}

pub fn fetcher<'a>(engine: &'a Engine, texture: &'a Stored) -> Result<Box<dyn Fetch<'a> + 'a>> {
    repack::fetcher(engine, texture, read_by(&FETCHERS, engine, texture)?)
}

pub fn writer<'a>(engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
    texture.check_device(&engine.context)?;
    choose(&WRITERS, |way| way.fit(texture), "written")?.writer(engine, texture)
}

fn read_by<'a>(ways: &[&dyn Reading], engine: &'a Engine, texture: &'a Stored) -> Result<Reader<'a>> {
    texture.check_device(&engine.context)?;
    if texture.on_gl && texture.shape.dimension == Dimension::Cube {
        return Err(Error::Unsupported(
            "wgpu's GL back end cannot read a cube texture back; edit a six-layer array and convert that into the cube"
                .into(),
        ));
    }
    choose(ways, |way| way.fit(texture), "read")?.reader(engine, texture)
}

/// The first way that fits. The error names each usage that would open one.
fn choose<W: Copy>(ways: &[W], fit: impl Fn(W) -> Fit, purpose: &str) -> Result<W> {
    let (mut wanted, mut reason) = (TextureUsages::empty(), None);
    for &way in ways {
        match fit(way) {
            Fit::Exact => return Ok(way),
            Fit::Needs(usage) => wanted |= usage,
            Fit::Never(why) => reason = reason.or(why),
        }
    }
    Err(reason.filter(|_| wanted.is_empty()).unwrap_or_else(|| lacks(wanted, purpose)))
}
