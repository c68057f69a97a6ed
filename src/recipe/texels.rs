//! The work on the texels: curves, operations and mips.

use super::colour::Curves;
use crate::{Device, Edit, Image, Kind, MipAlpha, Mips, Op, Result};

/// From an image in `curves.from` to one in `curves.to`.
pub(super) fn transform(
    device: &dyn Device,
    mut image: Image,
    edit: &Edit,
    curves: &Curves,
    mips: Option<MipAlpha>,
) -> Result<Image> {
    let decoding = edit.decoding + usize::from(edit.decoding > 0 && curves.first.is_some());
    let mut edit = Edit { ops: [curves.first.as_slice(), &edit.ops].concat(), decoding, ..edit.clone() };
    if let Some(alpha) = mips {
        return device.convert_with_mips(&image, curves.to, &edit, &Mips { alpha, curve: curves.last.clone() });
    }
    edit.destined_for = curves.last.as_ref().map(|_| Kind::Srgb);
    edit.ops.extend(curves.last.clone());
    if curves.from != curves.to || edit.ops.iter().any(Op::reshapes) {
        return device.convert(&image, curves.to, &edit);
    }
    device.edit(&mut image, &edit).map(|()| image)
}
