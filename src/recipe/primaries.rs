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
        // Luminance and the tone curves are for Rec. 709. The matrix is for light, so it goes inside the chain's own curves.
        Primaries::Bt709 => {
            let encoding = edit.ops.iter().rposition(Op::is_curve).filter(|&at| edit.ops[at].encodes());
            edit.ops.insert(encoding.unwrap_or(edit.ops.len()), Op::Primaries { from, to });
        }
        _ => {
            let decoding = edit.ops.iter().position(Op::is_curve).filter(|&at| edit.ops[at].decodes());
            edit.ops.insert(decoding.map_or(0, |at| at + 1), Op::Primaries { from, to });
        }
    }
    Ok(to)
}
