//! The work on the texels: curves, operations and mips.

use super::colour::Curves;
use crate::{Device, Edit, Image, Kind, Mips, Op, Result};

/// From an image in `curves.from` to one in `curves.to`.
pub(super) fn transform(
    device: &dyn Device,
    mut image: Image,
    edit: &Edit,
    curves: &Curves,
    mips: Option<&Mips>,
) -> Result<Image> {
    let decoding = edit.decoding + usize::from(edit.decoding > 0 && curves.first.is_some());
    let mut edit = Edit { ops: [curves.first.as_slice(), &edit.ops].concat(), decoding, ..edit.clone() };
    if let Some(mips) = mips {
        return device.convert_with_mips(
            &image,
            curves.to,
            &edit,
            &Mips { curve: curves.last.clone(), ..mips.clone() },
        );
    }
    edit.destined_for = (curves.last == Some(Op::LinearToSrgb)).then_some(Kind::Srgb);
    edit.ops.extend(curves.last.clone());
    if curves.from != curves.to || edit.ops.iter().any(Op::reshapes) {
        return device.convert(&image, curves.to, &edit);
    }
    device.edit(&mut image, &edit).map(|()| image)
}
