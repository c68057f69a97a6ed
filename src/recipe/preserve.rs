//! What of the original an edit puts back, and what is lost.

use std::sync::Arc;

use super::{colour::moves_curve, settings::Recipe};
use crate::{
    Image, Meaning, Refusal, Result, Transfer,
    io::{Container, Decoded, Note, NoteKind, Original},
};

/// The file that the result can be written into, if it is an edit into the same type.
pub(super) fn original(recipe: &Recipe, decoded: &Decoded) -> Option<Arc<Original>> {
    let container = decoded.container;
    let format = decoded.image.format();
    let fits = |original: &Arc<Original>| {
        // A picture's codes may go by the name of their twin.
        let is_twin = container.is_picture(format) && format.with_kind(original.format.kind()) == Some(original.format);
        original.shape == decoded.image.shape() && (original.format == format || is_twin || is_assumed(recipe, decoded))
    };
    let is_same_format = recipe.format.is_none_or(|asked| asked == format)
        && (recipe.encoding.is_none() || recipe.encoding == decoded.encoding());
    let is_whole = recipe.mips.is_none() && recipe.surface.is_none() && is_same_format;
    decoded
        .original
        .clone()
        .filter(|original| recipe.editing && recipe.container == container && is_whole && fits(original))
}

/// A file that is replaced keeps its format and its pitch. A new one gets the format that was assumed, and tight rows.
pub(super) fn start_new_file(decoded: &mut Decoded) {
    decoded.assumed = None;
    if decoded.container == Container::Raw {
        decoded.original = None;
    }
}

/// Whether the image's format is only a way of seeing the file's bits, which nobody has asked to write. Codes that are converted
/// to another curve may not suit the file's own format.
pub(super) fn is_assumed(recipe: &Recipe, decoded: &Decoded) -> bool {
    decoded.assumed == Some(decoded.image.format()) && recipe.format.is_none() && recipe.convert_transfer.is_none()
}

/// Takes a result that was made in an assumed format back to the file's own, and to what the file said of it.
pub(super) fn restore(recipe: &Recipe, original: &Original, image: &mut Image, meaning: &mut Meaning) -> Result<()> {
    image.reinterpret(original.format)?;
    if recipe.assign_transfer.is_none() {
        meaning.transfer = original.meaning.transfer;
        meaning.content = original.meaning.content;
    }
    meaning.opaque = original.meaning.opaque;
    Ok(())
}

/// Whether the original's colour tags would be wrong on the result. Taking a picture as data changes no tag.
pub(super) fn is_retagged(recipe: &Recipe, original: &Original, result: &Meaning) -> bool {
    let only_assigned =
        recipe.convert_transfer.is_none() && matches!(recipe.assign_transfer, Some(Transfer::Linear | Transfer::Srgb));
    let is_same =
        result.transfer == original.meaning.transfer || only_assigned && recipe.container.is_picture(original.format);
    !is_same
        || recipe.container.is_picture(original.format) && moves_curve(recipe)
        || result.primaries != original.meaning.primaries
}

/// The reader's notes, as far as they hold for this result.
pub(super) fn reader_notes(recipe: &Recipe, decoded: &Decoded, is_rewritten: bool) -> Vec<Note> {
    let mut notes = decoded.typed_notes().to_vec();
    let names_primaries = recipe.assign_primaries.or(recipe.convert_primaries).is_some();
    notes.retain(|note| match note.kind {
        NoteKind::SetAside => !is_rewritten,
        NoteKind::OtherPrimaries => !is_rewritten && !names_primaries,
        _ => true,
    });
    let metadata = decoded.original.as_ref().map_or(&[][..], |original| &original.metadata_names);
    if recipe.editing && !is_rewritten && !metadata.is_empty() {
        notes.push(NoteKind::SetAside.says(format!("metadata is dropped: {}", metadata.join(", "))));
    }
    notes
}

pub(super) fn refuse_loss(recipe: &Recipe, notes: &[Note]) -> Result<()> {
    let is_loss = |note: &&Note| matches!(note.kind, NoteKind::Lost | NoteKind::SetAside | NoteKind::OneAspect);
    let losses: Vec<&str> = notes.iter().filter(is_loss).map(|note| note.text.as_str()).collect();
    if recipe.refuse_loss && !losses.is_empty() {
        return Err(Refusal::Loss.because(format!("this would lose part of the file ({})", losses.join("; "))));
    }
    Ok(())
}
