//! Alpha on its way into and out of pictures.

use super::{colour::Side, settings::Recipe};
use crate::{
    Alpha, Edit, Image, Kind, Meaning, MipAlpha, Mips, Op, Region, Result,
    host::host,
    io::{Container, Decoded, Encoding, Note},
};

/// The first operation that changes the kind of alpha.
pub(super) fn first_change(edit: &Edit) -> Option<&Op> {
    edit.ops.iter().find(|op| matches!(op, Op::Premultiply | Op::Unpremultiply))
}

/// Divides by alpha, in the image or at the start of the edit, unless the edit's own operations see to that.
pub(super) fn straighten(
    decoded: &mut Decoded,
    edit: &mut Edit,
    [source, target]: [Side; 2],
    &Recipe { container, editing, .. }: &Recipe,
) -> Result<Option<Note>> {
    let stays = decoded.container == container && (editing || container.capabilities().marks_premultiplied_codes());
    if !decoded.image.premultiplied() || first_change(edit).is_some() || stays {
        return Ok(None);
    }
    if !target.picture || edit.region != Region::ALL {
        let note = Note::other("TIFF premultiplies codes, not linear light; they are kept as they are");
        return Ok(source.picture.then_some(note));
    }
    if source.picture {
        decoded.image.reinterpret(source.format.with_kind(Kind::Unorm).unwrap_or(source.format))?;
        host().edit(&mut decoded.image, &Edit::new([Op::Unpremultiply]))?;
        decoded.image.reinterpret(source.format)?;
        edit.alpha = edit.alpha.filter(|&alpha| alpha == Alpha::Data);
    } else {
        edit.ops.insert(0, Op::Unpremultiply);
    }
    Ok(Some(Note::other(format!("{container} holds straight alpha, so the premultiplied colour is divided by it"))))
}

/// What the source's alpha means to filters, where that is more than its mark says.
pub(super) fn meaning(recipe: &Recipe, decoded: &Decoded) -> Option<Alpha> {
    let blends = recipe.edit.ops.iter().any(|op| matches!(op, Op::Blend(_) | Op::Stroke(_)));
    let is_data = decoded.meaning.alpha == Alpha::Data
        || recipe.mips.as_ref().is_some_and(|mips| mips.alpha == MipAlpha::Independent) && !blends;
    let is_premultiplied = decoded.container.capabilities().implies_premultiplied()
        && first_change(&recipe.edit) != Some(&Op::Premultiply);
    match recipe.edit.alpha {
        None if is_data && !decoded.image.premultiplied() => Some(Alpha::Data),
        None if is_premultiplied => Some(Alpha::Premultiplied),
        told => told,
    }
}

/// The recipe's mips. Alpha does not weight them where it is data, and they are told of blocks that keep few bits of it.
pub(super) fn mips(recipe: &Recipe, edit: &Edit, encoding: Option<Encoding>) -> Option<Mips> {
    let mips = recipe.mips.clone()?;
    let alpha = if edit.alpha == Some(Alpha::Data) { MipAlpha::Independent } else { mips.alpha };
    let alpha_bits = match encoding {
        Some(Encoding::BC1_UNORM | Encoding::BC1_UNORM_SRGB) => Some(1),
        Some(Encoding::BC2_UNORM | Encoding::BC2_UNORM_SRGB) => Some(4),
        _ => None,
    };
    Some(Mips { alpha, alpha_bits, ..mips })
}

/// Whether the result has a fourth channel of data because the source had one.
pub(super) fn stays_data(recipe: &Recipe, source: &Meaning, result: &Image) -> bool {
    source.alpha == Alpha::Data
        && recipe.edit.alpha.is_none_or(|told| told == Alpha::Data)
        && result.format().fields()[3].is_some()
        && !result.premultiplied()
}

/// Whether the result's alpha is straight, and nothing in the recipe says otherwise.
pub(super) fn hides(recipe: &Recipe, result: &Meaning) -> bool {
    result.alpha == Alpha::Straight
        && recipe.edit.alpha.is_none_or(|told| told == Alpha::Straight)
        && recipe.mips.as_ref().is_none_or(|mips| mips.alpha != MipAlpha::Independent)
}

/// TIFF and TGA multiply codes and not light, so there the curve is put back around those operations.
pub(super) fn multiply_codes(edit: &mut Edit, decoded: &Decoded, target: Side, container: Container) {
    let of_codes = |container: Container| container.capabilities().premultiplies_codes;
    let holds_multiplied_codes =
        decoded.image.premultiplied() && of_codes(decoded.container) && edit.alpha != Some(Alpha::Data);
    if holds_multiplied_codes && first_change(edit).is_none() && edit.ops.iter().any(Op::mixes_texels) {
        edit.ops = [&[Op::Unpremultiply], &edit.ops[..], &[Op::Premultiply]].concat();
        edit.decoding = 3;
    }
    let is_on_codes = |op: &Op| match op {
        Op::Premultiply => {
            target.picture && container.capabilities().marks_premultiplied_codes()
                || decoded.image.premultiplied() && of_codes(container)
        }
        Op::Unpremultiply => decoded.image.premultiplied() && of_codes(decoded.container),
        _ => false,
    };
    let steps = |op: Op| if is_on_codes(&op) { vec![Op::LinearToSrgb, op, Op::SrgbToLinear] } else { vec![op] };
    edit.ops = std::mem::take(&mut edit.ops).into_iter().flat_map(steps).collect();
}

/// An integer format that lacks alpha reads it as 1, which as a picture's code would hide everything.
pub(super) fn show_integers(image: &mut Image) {
    let Some(alpha) = image.format().fields()[3] else { return };
    let size = image.format().bytes();
    if image.texels().all(|texel| alpha.code(texel) == 1) {
        image.data_mut().chunks_exact_mut(size).for_each(|texel| texel[alpha.offset as usize / 8..].fill(u8::MAX));
    }
}
