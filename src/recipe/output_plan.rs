//! How a recipe's result is to be stored. It is settled before any work on texels, so that a refusal comes at once.

use std::sync::Arc;

use super::{colour, preserve, settings::Recipe};
use crate::{
    Error, Format, Op, Refusal, Result, Shape, Swizzle,
    io::{Decoded, Encoding, Encodings, LoneChannel, Note, NoteKind, Original, Packed, Surfaces, WriteOptions},
};

pub(super) struct OutputPlan {
    pub format: Format,
    pub options: WriteOptions,
    pub original: Option<Arc<Original>>,
    /// The source's blocks or depth, if they lie where the result's will.
    pub earlier: Option<Arc<Packed>>,
    /// Those of the reader that hold for this result.
    pub notes: Vec<Note>,
    /// A last operation, for a lone channel that is to be grey.
    pub grey: Option<Op>,
}

impl Recipe {
    /// How to write it, unless the output cannot be as asked.
    pub(super) fn plan(&self, decoded: &Decoded) -> Result<OutputPlan> {
        let container = self.container;
        let stored = decoded.image.format();
        let shape = decoded.image.shape();
        if self.mips.is_some() && container.capabilities().surfaces == Surfaces::One {
            return Err(Refusal::NoMips.because(format!("{container} has no mips")));
        }
        if let Some(op) = self.edit.ops.iter().find(|op| self.editing && op.reshapes()) {
            return Err(
                Refusal::NeedsConversion.because(format!("an edit keeps the extent, and {} changes it", op.name()))
            );
        }
        let meant = self.format.unwrap_or(if self.editing { stored } else { colour::twin_for_meaning(self, stored) });
        let original = preserve::original(self, decoded);
        let own_format = original.as_ref().filter(|_| preserve::is_assumed(self, decoded)).map(|file| file.format);
        let encoding = self.chosen_encoding(decoded, own_format.unwrap_or(meant))?;
        if self.refuse_loss && decoded.decompressed && encoding.is_none() {
            let reason = if decoded.encoding().is_some() { Refusal::Decompression } else { Refusal::Loss };
            return Err(reason.because(format!("this would decompress the file, which is {}", decoded.stored_as)));
        }
        let mut notes = preserve::reader_notes(self, decoded, original.is_some());
        let earlier = decoded.packed.as_ref().and_then(|packed| self.earlier(packed, original.is_some()));
        let keeps_both = encoding.is_some_and(Encoding::has_stencil) && earlier.is_some();
        if decoded.encoding().is_some_and(Encoding::has_stencil) && !keeps_both {
            let own = if stored.kind().is_integer() { "stencil" } else { "depth" };
            notes.push(NoteKind::OneAspect.says(format!("of {}, only the {own} is written", decoded.stored_as)));
        }
        preserve::refuse_loss(self, &notes)?;
        let fits = container.closest(stored, &Default::default()) == stored && container.holds_shape(&shape);
        if self.editing && original.is_none() && !fits {
            return Err(Refusal::NeedsConversion.because(format!("{container} cannot hold {stored}, {shape}")));
        }
        let dx9 = self.editing && decoded.options.dx9;
        let zstd = self.editing && decoded.options.zstd;
        let options = WriteOptions {
            dx9: self.dx9 || dx9,
            zstd: self.zstd || zstd,
            quality: self.quality,
            encoding,
            effort: self.effort,
            video: self.video,
            ..WriteOptions::default()
        };
        let grey = self.grey_from(stored);
        if let Some(encoding) = encoding {
            let format = if original.is_some() { stored } else { encoding.format_for(stored) };
            return Ok(OutputPlan { format, options, original, earlier, notes, grey });
        }
        let meant = if grey.is_some() && meant == Format::A8_UNORM { Format::R8_UNORM } else { meant };
        let closest = if original.is_some() && !options.dx9 { meant } else { container.closest(meant, &options) };
        if self.format.is_some() && closest != meant {
            return Err(Error::Unsupported(format!("this type of file cannot hold {meant}; the closest is {closest}")));
        }
        let original = original.filter(|_| closest == stored);
        Ok(OutputPlan { format: closest, options, original, earlier: None, notes, grey })
    }

    /// What makes a grey picture of a lone channel where the writer would not, unless the operations move channels.
    fn grey_from(&self, format: Format) -> Option<Op> {
        let is_video = matches!(self.encoding, Some(Encoding::Video(_)));
        let lone_channel = if is_video { LoneChannel::GreyAsRgb } else { self.container.capabilities().lone_channel };
        let moves = |op: &Op| {
            matches!(op, Op::Swizzle(_) | Op::Matrix { .. } | Op::Fill(_) | Op::Blend(_) | Op::HeightToNormal(_))
                || op.is_effect()
        };
        let lone = match format.fields() {
            _ if lone_channel == LoneChannel::Unchanged => return None,
            _ if self.format.is_some() || self.edit.ops.iter().any(moves) => return None,
            [None, None, None, Some(_)] => Swizzle::A,
            [Some(_), None, None, None] if lone_channel == LoneChannel::GreyAsRgb => Swizzle::R,
            _ => return None,
        };
        Some(Op::Swizzle([lone, lone, lone, Swizzle::One]))
    }

    /// Blocks are kept only where they still decode to the result, so any may be offered. A stencil has to be in its place.
    fn earlier(&self, packed: &Arc<Packed>, is_rewritten: bool) -> Option<Arc<Packed>> {
        let moves = self.edit.ops.iter().any(|op| op.reshapes() || op.moves() && !self.editing);
        if !packed.encoding.has_blocks() && (moves || self.mips.is_some() || !packed.is_as_stored && !is_rewritten) {
            return None;
        }
        let Some((mip, layer)) = self.surface else { return Some(packed.clone()) };
        let [width, height, layers] = packed.shape.extent(mip);
        let bytes = (mip < packed.shape.mips && layer < layers).then(|| packed.surface(mip, layer).to_vec())?;
        Some(Arc::new(Packed { shape: Shape::d2(width, height), bytes, ..**packed }))
    }

    /// The one that is asked for, or the source's where it is to stay. `meant` is the format that the texels would have.
    fn chosen_encoding(&self, decoded: &Decoded, meant: Format) -> Result<Option<Encoding>> {
        match (self.encoding, self.format) {
            (Some(encoding), Some(format)) => {
                return Err(Error::Format(format!("the result cannot be both {format} and {encoding}")));
            }
            (Some(encoding), None) => return self.container.check_holds(encoding).map(|()| Some(encoding)),
            (None, Some(_)) => return Ok(None),
            (None, None) => {}
        }
        match decoded.encoding() {
            _ if self.container.capabilities().encodings == Encodings::None => Ok(None),
            Some(own) if !own.has_blocks() => Ok(self.editing.then_some(own)),
            _ if !self.keep_compressed || !decoded.decompressed => Ok(None),
            Some(own) if self.editing && self.container == decoded.container => {
                Ok(Encoding::find(own.scheme(), meant).or(Some(own)))
            }
            // A swizzle or a reinterpretation may have left texels that the blocks cannot hold.
            own => own.and_then(|own| Encoding::find(own.scheme(), meant)).map(Some).ok_or_else(|| {
                Error::Unsupported(format!("{} cannot be kept: only plain BC1 to BC7 are written", decoded.stored_as))
            }),
        }
    }
}
