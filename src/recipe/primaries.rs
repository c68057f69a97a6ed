//! Converting primaries, where a recipe asks for it.

use super::settings::Recipe;
use crate::{
    Edit, Meaning, Op, Primaries, Refusal, Result,
    io::{Note, NoteKind},
};

/// Adds the conversion to the edit, and gives the result's primaries.
pub(super) fn convert(recipe: &Recipe, source: &Meaning, edit: &mut Edit, notes: &mut Vec<Note>) -> Result<Primaries> {
    let from = recipe.assign_primaries.unwrap_or(source.primaries);
    let Some(to) = recipe.convert_primaries else { return Ok(from) };
    match from {
        Primaries::Other => {
            return Err(Refusal::UnknownPrimaries.because("its primaries are none of those that can be converted"));
        }
        _ if from == to && recipe.assign_primaries.is_none() => {
            notes.push(NoteKind::SamePrimaries.says(format!("the primaries are taken to be {to} already")));
        }
        _ if from == to => {}
        // Luminance and the tone curves are for Rec. 709.
        Primaries::Bt709 => edit.ops.push(Op::Primaries { from, to }),
        _ => edit.ops.insert(0, Op::Primaries { from, to }),
    }
    Ok(to)
}
