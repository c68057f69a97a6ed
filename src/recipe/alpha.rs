//! Premultiplied colour on its way into a file that holds straight alpha.

use super::{colour::End, devices::host};
use crate::{
    Edit, Kind, Op, Region, Result,
    io::{Container, Decoded, Note},
};

/// The first operation that changes the kind of alpha.
pub(super) fn first_change(edit: &Edit) -> Option<&Op> {
    edit.ops.iter().find(|op| matches!(op, Op::Premultiply | Op::Unpremultiply))
}

/// Divides by alpha, in the image or at the start of the edit, unless the edit's own operations see to that.
pub(super) fn straighten(
    decoded: &mut Decoded,
    edit: &mut Edit,
    [source, target]: [End; 2],
    container: Container,
) -> Result<Option<Note>> {
    let stays_tiff = (decoded.container, container) == (Container::Tiff, Container::Tiff);
    if !decoded.image.premultiplied() || first_change(edit).is_some() || stays_tiff {
        return Ok(None);
    }
    if !target.picture || edit.region != Region::ALL {
        let kept = Note::other("TIFF premultiplies codes, not linear light; they are kept as they are");
        return Ok(source.picture.then_some(kept));
    }
    if source.picture {
        decoded.image.reinterpret(source.format.with_kind(Kind::Unorm).unwrap_or(source.format))?;
        host().edit(&mut decoded.image, &Edit::new([Op::Unpremultiply]))?;
        decoded.image.reinterpret(source.format)?;
    } else {
        edit.ops.insert(0, Op::Unpremultiply);
    }
    Ok(Some(Note::other(format!("{container} holds straight alpha, so the premultiplied colour is divided by it"))))
}
