//! The choice of how to read a texture and how to write one, from its usages and what its device allows.

use super::{
    builder::Builder,
    staging::{End, Fetch, Reader, WriteBack, Writer},
    task::Task,
    texture::{TextureInfo, TextureRef, Usages, check_sampled_shape, lacks},
};
use crate::{
    Dimension, Error, Format, Kind, Result, Shape,
    format::Layout,
    kernel::{
        Body,
        access::{Access, Mode, values_keep_bits},
    },
};

/// The public `Route`, which each version of wgpu has its own type for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Alias,
    Portable,
    Storage,
    Render,
}

/// The source or the target of an edit.
pub enum Endpoint {
    /// With the format that its texels are taken for.
    Texture(TextureRef, Format),
    /// In memory.
    #[cfg(not(target_family = "wasm"))]
    Image(Shape),
}

impl Endpoint {
    pub(super) fn texture(&self) -> Option<(&TextureRef, Format)> {
        match self {
            Self::Texture(texture, format) => Some((texture, *format)),
            #[cfg(not(target_family = "wasm"))]
            Self::Image(_) => None,
        }
    }

    pub(super) fn shape(&self) -> Shape {
        match self {
            Self::Texture(texture, _) => texture.shape,
            #[cfg(not(target_family = "wasm"))]
            Self::Image(shape) => *shape,
        }
    }

    /// For kernels that only need its values.
    pub(super) fn reader(&self, taken_as: Layout) -> Result<Reader> {
        match self {
            Self::Texture(texture, _) => reader(texture, taken_as, false),
            #[cfg(not(target_family = "wasm"))]
            Self::Image(_) => Ok(End::Staged(Fetch::Upload(taken_as.bytes))),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Read {
    /// The kernel binds the texture's own memory as storage: as R32Uint if it has a raw view, else in its own format.
    Storage,
    /// The kernel loads the driver's values of the texels, and packs them again.
    Sampled,
    Copy,
}

#[derive(Clone, Copy, PartialEq)]
enum Write {
    Storage,
    Copy,
    Render,
}

/// Cheapest first.
const READS: [Read; 3] = [Read::Storage, Read::Sampled, Read::Copy];
const WRITES: [Write; 3] = [Write::Storage, Write::Copy, Write::Render];
/// The same where the texels must pass through a buffer anyway.
const BUFFER_READS: [Read; 3] = [Read::Copy, Read::Storage, Read::Sampled];
const BUFFER_WRITES: [Write; 3] = [Write::Copy, Write::Storage, Write::Render];

/// How well one of those serves a texture.
enum Fit {
    Exact,
    /// It keeps every value, but not [every bit](values_keep_bits).
    Lossy,
    /// The texture lacks this usage.
    Needs(Usages),
    /// No usage would help, for this reason if it is one that a caller should hear.
    Never(Option<Error>),
}

impl Fit {
    /// For what moves bits, and needs this usage.
    fn of_bits(texture: &TextureInfo, usage: Usages) -> Self {
        match texture.has(usage) {
            true => Self::Exact,
            false if texture.capabilities.usages.contains(usage) => Self::Needs(usage),
            false => Self::Never(None),
        }
    }

    /// The same for what moves the driver's values.
    fn of_values(texture: &TextureInfo, usage: Usages) -> Self {
        match Self::of_bits(texture, usage) {
            Self::Exact if !values_keep_bits(texture.format) && texture.read_only_format.is_none() => Self::Lossy,
            other => other,
        }
    }

    fn of_storage(texture: &TextureInfo, mode: Mode) -> Self {
        let binds = texture.capabilities.binds(mode) || texture.capabilities.binds(Mode::ReadWrite);
        match texture.has_raw_storage {
            true => Self::Exact,
            false if binds && !texture.is_only_a_cube => Self::of_values(texture, Usages::STORAGE_BINDING),
            false => Self::Never(None),
        }
    }
}

impl Read {
    fn fit(self, texture: &TextureInfo) -> Fit {
        match self {
            Self::Storage => {
                // Sampling goes through the texture cache, and every back end orders it after a write.
                let is_read_only = matches!(storage_access(texture, Mode::Read), Access::Storage(.., Mode::Read));
                let can_sample = matches!(Self::Sampled.fit(texture), Fit::Exact | Fit::Lossy);
                if is_read_only && can_sample { Fit::Never(None) } else { Fit::of_storage(texture, Mode::Read) }
            }
            Self::Sampled => match check_sampled_shape(&texture.workarounds, &texture.shape) {
                Ok(()) if texture.is_only_a_cube => Fit::Never(None),
                Ok(()) => Fit::of_values(texture, Usages::TEXTURE_BINDING),
                Err(reason) => Fit::Never(Some(reason)),
            },
            Self::Copy if texture.capabilities.copies_texels => Fit::of_bits(texture, Usages::COPY_SRC),
            Self::Copy => Fit::Never(None),
        }
    }

    fn reader(self, texture: &TextureRef) -> Reader {
        let sampled = texture.planes.map_or(Access::Sampled(texture.view, texture.format), Access::Planes);
        match self {
            Self::Storage => End::Bound(texture.clone(), storage_access(texture, Mode::Read)),
            Self::Sampled => End::Bound(texture.clone(), sampled),
            Self::Copy => End::Staged(Fetch::Copy(texture.clone())),
        }
    }
}

impl Write {
    fn fit(self, texture: &TextureInfo) -> Fit {
        let can_draw = texture.shape.dimension != Dimension::D1 && texture.capabilities.draws_from_buffers;
        match self {
            Self::Storage => Fit::of_storage(texture, Mode::Write),
            Self::Copy => Fit::of_bits(texture, Usages::COPY_DST),
            Self::Render if can_draw => Fit::of_values(texture, Usages::RENDER_ATTACHMENT),
            Self::Render => Fit::Never(None),
        }
    }

    fn writer(self, texture: &TextureRef, builder: &mut Builder<'_>) -> Writer {
        match self {
            Self::Storage => End::Bound(texture.clone(), storage_access(texture, Mode::Write)),
            Self::Copy => End::Staged(WriteBack::Copy(texture.clone())),
            Self::Render => {
                builder.list.drawn_formats.push(texture.format);
                End::Staged(WriteBack::Draw(texture.clone()))
            }
        }
    }
}

/// Read-write where the device allows it, so that one binding serves both ends of an edit.
fn storage_access(texture: &TextureInfo, mode: Mode) -> Access {
    let (format, mode) = match texture.has_raw_storage {
        true => (Format::R32_UINT, Mode::ReadWrite),
        false => (texture.format, if texture.capabilities.binds(Mode::ReadWrite) { Mode::ReadWrite } else { mode }),
    };
    Access::Storage(texture.view, format, mode)
}

/// The route of an edit that takes the texels for this format.
pub fn in_place(texture: &TextureInfo, taken_as: Format) -> Route {
    match choose_write(texture, &BUFFER_WRITES, true) {
        _ if texture.has_raw_storage => Route::Alias,
        _ if edits_in_own_memory(texture, taken_as != texture.format) => Route::Storage,
        Ok(Write::Render) => Route::Render,
        _ => Route::Portable,
    }
}

pub fn check_editable(texture: &TextureInfo) -> Result<()> {
    choose_read(texture, &READS, false).and(choose_write(texture, &WRITES, false)).map(drop)
}

/// How kernels read a texture that they do not write, as this layout. With `exact`, a copy is worth the last bits.
pub fn reader(texture: &TextureRef, taken_as: Layout, exact: bool) -> Result<Reader> {
    let reinterprets = checked_reinterpretation(texture, taken_as, Read::Copy.fit(texture), "read")?;
    Ok(choose_read(texture, &READS, exact || reinterprets)?.reader(texture))
}

/// How a kernel binds a texture that it may read anywhere.
pub fn binding(texture: &TextureRef, taken_as: Format, purpose: &str) -> Result<Access> {
    let reinterprets = taken_as.layout() != texture.format.layout();
    let read = choose(&[Read::Sampled, Read::Storage], |read| read.fit(texture), reinterprets, purpose)?;
    if reinterprets && matches!(read.fit(texture), Fit::Lossy) {
        return Err(Error::Unsupported(format!(
            "a shader cannot get at all the bits of {}; convert it into a {taken_as} texture",
            texture.format
        )));
    }
    Ok(read.reader(texture).access())
}

impl Builder<'_> {
    /// How the kernel of a task that reads single texels meets its source and its target.
    pub(super) fn ends(&mut self, task: &Task, source: &TextureRef, target: &TextureRef) -> Result<(Reader, Writer)> {
        let is_one = source.memory == target.memory;
        let downsamples = matches!(task.body, Body::Downsample(..));
        let reinterprets = task.source != source.format.layout() || task.target != target.format.layout();
        if is_one && edits_in_own_memory(target, reinterprets) {
            return Ok((Read::Storage.reader(source), Write::Storage.writer(target, self)));
        }
        let reinterprets_source = checked_reinterpretation(source, task.source, Read::Copy.fit(source), "read")?;
        let reinterprets_target = checked_reinterpretation(target, task.target, Write::Copy.fit(target), "written")?;
        // Otherwise the pack makes no code that values cannot tell.
        let passes_bits = !downsamples && (task.source == task.target || task.target.is_wide());
        let through_buffer = is_one && (!downsamples || source.workarounds.sampling_narrows_mips);
        let writes = if through_buffer { &BUFFER_WRITES } else { &WRITES };
        let write = choose_write(target, writes, reinterprets_target || passes_bits);
        // A copy is wasted on bits that the write will lose.
        let lost_anyway = write.as_ref().is_ok_and(|write| matches!(write.fit(target), Fit::Lossy));
        let reader = choose_read(source, &READS, reinterprets_source || passes_bits && !lost_anyway)?.reader(source);
        match write?.writer(target, self) {
            writer @ End::Bound(..) if through_buffer => Ok((End::Staged(self.fetch_by(reader)?), writer)),
            writer => Ok((reader, writer)),
        }
    }

    /// What gets the texture's bits into a buffer.
    pub fn fetcher(&mut self, texture: &TextureRef) -> Result<Fetch> {
        self.fetch_by(choose_read(texture, &BUFFER_READS, true)?.reader(texture))
    }

    /// What gets bits of this layout from the scratch buffer into a texture.
    pub fn write_back_to(&mut self, texture: &TextureRef, taken_as: Layout) -> Result<WriteBack> {
        checked_reinterpretation(texture, taken_as, Write::Copy.fit(texture), "written")?;
        let writer = choose_write(texture, &BUFFER_WRITES, true)?.writer(texture, self);
        self.write_back_by(writer)
    }

    /// How a kernel writes a texture's own bits.
    pub(super) fn writer(&mut self, texture: &TextureRef) -> Result<Writer> {
        Ok(choose_write(texture, &WRITES, true)?.writer(texture, self))
    }
}

/// Whether the layout is another than the texture's own. `copy` says how well copies serve the purpose.
///
/// The bits that one format's values do not tell are values of another, so there a lossy route will not do.
fn checked_reinterpretation(texture: &TextureInfo, taken_as: Layout, copy: Fit, purpose: &str) -> Result<bool> {
    let reinterprets = taken_as != texture.format.layout();
    match copy {
        Fit::Needs(usage)
            if reinterprets && !texture.has_raw_storage && !texture.is_depth && !values_keep_bits(texture.format) =>
        {
            Err(lacks(usage, &format!("{purpose} as another format")))
        }
        _ => Ok(reinterprets),
    }
}

/// Whether one read-write binding is the way to edit it. A float's only loss there is to a NaN's payload in a changed
/// texel, which is not worth two copies.
fn edits_in_own_memory(texture: &TextureInfo, reinterpreted: bool) -> bool {
    let can_copy = matches!((Read::Copy.fit(texture), Write::Copy.fit(texture)), (Fit::Exact, Fit::Exact));
    match Fit::of_storage(texture, Mode::ReadWrite) {
        _ if texture.has_raw_storage => true,
        _ if texture.prefers_copies && can_copy => false,
        Fit::Exact => true,
        Fit::Lossy => !reinterpreted && (!can_copy || texture.format.kind() == Kind::Float),
        Fit::Needs(_) | Fit::Never(_) => false,
    }
}

fn choose_read(texture: &TextureInfo, reads: &[Read], exact: bool) -> Result<Read> {
    if texture.planes.is_some() {
        return Ok(Read::Sampled);
    }
    if texture.workarounds.cannot_read_cubes && texture.is_only_a_cube {
        return Err(Error::Unsupported(
            "wgpu's GL back end cannot read a cube texture, which before wgpu 31 any square one with layers in sixes \
             is; edit an array from `create_texture` and convert that into the cube"
                .into(),
        ));
    }
    choose(if wants_copies(texture) { &BUFFER_READS } else { reads }, |read| read.fit(texture), exact, "read")
}

fn choose_write(texture: &TextureInfo, writes: &[Write], exact: bool) -> Result<Write> {
    texture.check_writable()?;
    choose(if wants_copies(texture) { &BUFFER_WRITES } else { writes }, |write| write.fit(texture), exact, "written")
}

fn wants_copies(texture: &TextureInfo) -> bool {
    texture.prefers_copies && !texture.has_raw_storage
}

/// The first that fits, or with `exact` the first that keeps every bit if any does. The error names each usage that would help.
fn choose<T: Copy>(candidates: &[T], fit: impl Fn(T) -> Fit, exact: bool, purpose: &str) -> Result<T> {
    let mut lossy = None;
    let mut wanted = Usages::empty();
    let mut reason = None;
    for &candidate in candidates {
        match fit(candidate) {
            Fit::Lossy if exact => lossy = lossy.or(Some(candidate)),
            Fit::Exact | Fit::Lossy => return Ok(candidate),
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
