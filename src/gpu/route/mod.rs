//! The ways to reach a texture's texels, a file for each, and the choice between them.

mod copy;
mod render;
mod repack;
mod sampled;
mod storage;
pub mod way;

use self::{
    copy::Copies,
    render::Render,
    sampled::Sampled,
    storage::Storage,
    way::{Deliver, End, Fetch, Fit, Reader, Reading, Writer, Writing},
};
use super::{
    kernel::task::Task,
    runtime::engine::Engine,
    texture::stored::{Stored, lacks},
    wgpu::TextureUsages,
};
use crate::{
    Error, Format, Kind, Result,
    format::Layout,
    wgsl::{
        access::{Access, Mode, values_keep_bits},
        kernel::Work,
    },
};

/// How edits reach a texture's texels. Every route gives the same values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Through an R32Uint storage view of the texture's own memory. Nothing is copied.
    ///
    /// [`Editor::raw_view`](super::Editor::raw_view) still belongs inside `with_raw`, which on DX12 may have to copy.
    Alias,
    /// Through a scratch buffer: into it by sampling or a copy, and out of it by a copy or write-only storage. This
    /// works on every back end.
    Portable,
    /// Through a read-write storage view in the texture's own format. Nothing is copied.
    Storage,
    /// Into the scratch buffer as on [`Portable`](Self::Portable), and out of it by a render pass.
    Render,
}

/// Cheapest first.
const READERS: [&dyn Reading; 3] = [&Storage, &Sampled, &Copies];
const WRITERS: [&dyn Writing; 3] = [&Storage, &Copies, &Render];
/// The same where the texels must pass through a buffer anyway.
const BUFFER_READERS: [&dyn Reading; 3] = [&Copies, &Storage, &Sampled];
const BUFFER_WRITERS: [&dyn Writing; 3] = [&Copies, &Storage, &Render];

/// The route of an edit that takes the texels for this format.
pub fn in_place(texture: &Stored, taken_as: Format) -> Route {
    match writing(texture, &BUFFER_WRITERS, true) {
        _ if texture.origin.is_raw => Route::Alias,
        _ if edits_in_own_memory(texture, taken_as != texture.format) => Route::Storage,
        Ok(way) if way.renders() => Route::Render,
        _ => Route::Portable,
    }
}

pub fn check_editable(texture: &Stored) -> Result<()> {
    reading(texture, &READERS, false).and(writing(texture, &WRITERS, false)).map(drop)
}

/// How a task's kernel meets its source and its target.
pub fn ends<'a>(
    engine: &'a Engine,
    task: &Task,
    source: &'a Stored,
    target: &'a Stored,
) -> Result<(Reader<'a>, Writer<'a>)> {
    source.check_device(&engine.context).and(target.check_device(&engine.context))?;
    let reinterprets = [task.source != source.format.layout(), task.target != target.format.layout()];
    let is_one = source.texture == target.texture;
    let downsamples = matches!(task.work, Work::Downsample(..));
    if is_one && edits_in_own_memory(target, reinterprets != [false; 2]) {
        return Ok((Storage.reader(engine, source)?, Storage.writer(engine, target)?));
    }
    check_bits_survive(source, reinterprets[0], Reading::fit(&Copies, source), "read as another format")?;
    check_bits_survive(target, reinterprets[1], Writing::fit(&Copies, target), "written as another format")?;
    // Otherwise the pack makes no code that values cannot tell.
    let passes_bits = !downsamples && (task.source == task.target || task.target.is_wide());
    let [exact_in, exact_out] = reinterprets.map(|reinterprets| reinterprets || passes_bits);
    let through_buffer = is_one && (!downsamples || source.workarounds.sampling_narrows_mips);
    let way_out = writing(target, if through_buffer { &BUFFER_WRITERS } else { &WRITERS }, exact_out);
    // A copy is wasted on bits that the way out will lose.
    let lost_anyway = !reinterprets[0] && way_out.as_ref().is_ok_and(|way| matches!(way.fit(target), Fit::Lossy));
    let ways = if is_one && !downsamples && source.workarounds.costly_sampling { &BUFFER_READERS } else { &READERS };
    let reader = reading(source, ways, exact_in && !lost_anyway)?.reader(engine, source)?;
    let writer = way_out?.writer(engine, target)?;
    match writer {
        End::Bound(_) if through_buffer => Ok((End::Staged(repack::fetcher(engine, source, reader)?), writer)),
        _ => Ok((reader, writer)),
    }
}

/// The bits that one format's values do not tell are values of another, so there a lossy way will not do.
fn check_bits_survive(texture: &Stored, reinterpreted: bool, copy: Fit, purpose: &str) -> Result<()> {
    match copy {
        Fit::Needs(usage)
            if reinterpreted && !texture.origin.is_raw && !texture.is_depth() && !values_keep_bits(texture.format) =>
        {
            Err(lacks(usage, purpose))
        }
        _ => Ok(()),
    }
}

/// What gets the texture's bits into a buffer.
pub fn fetcher<'a>(engine: &'a Engine, texture: &'a Stored) -> Result<Box<dyn Fetch + 'a>> {
    texture.check_device(&engine.context)?;
    repack::fetcher(engine, texture, reading(texture, &BUFFER_READERS, true)?.reader(engine, texture)?)
}

/// How kernels read a texture that they do not write, as this layout. With `exact`, a copy is worth the last bits.
pub fn reader<'a>(engine: &'a Engine, texture: &'a Stored, taken_as: Layout, exact: bool) -> Result<Reader<'a>> {
    let reinterprets = checked_reinterpretation(engine, texture, taken_as, Reading::fit(&Copies, texture), "read")?;
    reading(texture, &READERS, exact || reinterprets)?.reader(engine, texture)
}

/// What gets bits of this layout from the scratch buffer into a texture.
pub fn deliverer<'a>(engine: &'a Engine, texture: &'a Stored, taken_as: Layout) -> Result<Box<dyn Deliver + 'a>> {
    checked_reinterpretation(engine, texture, taken_as, Writing::fit(&Copies, texture), "written")?;
    repack::deliverer(engine, texture, writing(texture, &BUFFER_WRITERS, true)?.writer(engine, texture)?)
}

/// How a kernel writes a texture's own bits.
pub fn writer<'a>(engine: &'a Engine, texture: &'a Stored) -> Result<Writer<'a>> {
    texture.check_device(&engine.context)?;
    writing(texture, &WRITERS, true)?.writer(engine, texture)
}

/// How a kernel binds a texture that it may read anywhere.
pub fn binding(engine: &Engine, texture: &Stored, taken_as: Format, purpose: &str) -> Result<Access> {
    let reinterprets = checked_reinterpretation(engine, texture, taken_as.layout(), Fit::Exact, "read")?;
    let way = choose(&[&Sampled as &dyn Reading, &Storage], |way| way.fit(texture), reinterprets, purpose)?;
    if reinterprets && matches!(way.fit(texture), Fit::Lossy) {
        return Err(Error::Unsupported(format!(
            "a shader cannot get at all the bits of {}; convert it into a {taken_as} texture",
            texture.format
        )));
    }
    Ok(way.reader(engine, texture)?.access())
}

/// Whether the layout is another than the texture's own. `copy` says how well copies serve the purpose.
fn checked_reinterpretation(
    engine: &Engine,
    texture: &Stored,
    taken_as: Layout,
    copy: Fit,
    purpose: &str,
) -> Result<bool> {
    texture.check_device(&engine.context)?;
    let reinterprets = taken_as != texture.format.layout();
    check_bits_survive(texture, reinterprets, copy, &format!("{purpose} as another format")).map(|()| reinterprets)
}

/// Whether one read-write binding is the way to edit it. A float's only loss there is to a NaN's payload in a changed
/// texel, which is not worth two copies.
fn edits_in_own_memory(texture: &Stored, reinterpreted: bool) -> bool {
    let can_copy = matches!((Reading::fit(&Copies, texture), Writing::fit(&Copies, texture)), (Fit::Exact, Fit::Exact));
    match storage::fit(texture, Mode::ReadWrite) {
        _ if texture.origin.is_raw => true,
        _ if texture.origin.prefers_copies && can_copy => false,
        Fit::Exact => true,
        Fit::Lossy => !reinterpreted && (!can_copy || texture.format.kind() == Kind::Float),
        Fit::Needs(_) | Fit::Never(_) => false,
    }
}

fn reading(texture: &Stored, ways: &[&'static dyn Reading], exact: bool) -> Result<&'static dyn Reading> {
    if texture.planes.is_some() {
        return Ok(&Sampled);
    }
    if texture.workarounds.cannot_read_cubes && texture.is_only_a_cube() {
        return Err(Error::Unsupported(
            "wgpu's GL back end cannot read a cube texture, which before wgpu 31 any square one with layers in sixes \
             is; edit an array from `create_texture` and convert that into the cube"
                .into(),
        ));
    }
    let ways = if wants_copies(texture) { &BUFFER_READERS } else { ways };
    choose(ways, |way| way.fit(texture), exact, "read")
}

fn writing(texture: &Stored, ways: &[&'static dyn Writing], exact: bool) -> Result<&'static dyn Writing> {
    texture.check_writable()?;
    let ways = if wants_copies(texture) { &BUFFER_WRITERS } else { ways };
    choose(ways, |way| way.fit(texture), exact, "written")
}

fn wants_copies(texture: &Stored) -> bool {
    texture.origin.prefers_copies && !texture.origin.is_raw
}

/// The first way that fits, or with `exact` the first that keeps every bit if any does. The error names each usage
/// that would open one.
fn choose<W: Copy>(ways: &[W], fit: impl Fn(W) -> Fit, exact: bool, purpose: &str) -> Result<W> {
    let mut lossy = None;
    let mut wanted = TextureUsages::empty();
    let mut reason = None;
    for &way in ways {
        match fit(way) {
            Fit::Lossy if exact => lossy = lossy.or(Some(way)),
            Fit::Exact | Fit::Lossy => return Ok(way),
            Fit::Needs(usage) => wanted |= usage,
            Fit::Never(why) => reason = reason.or(why),
        }
    }
    lossy.ok_or_else(|| match reason {
        _ if !wanted.is_empty() => lacks(wanted, purpose),
        Some(reason) => reason,
        None => Error::Unsupported(format!("no such texture can be {purpose} on this device")),
    })
}
