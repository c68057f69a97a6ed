//! The work on the texels: curves, operations and mips.

use super::colour::Curves;
use crate::{Device, Edit, Error, Format, Image, Kind, MipAlpha, Op, Result};

/// From an image in `curves.from` to one in `curves.to`.
pub(super) fn transform(
    device: &dyn Device,
    mut image: Image,
    edit: &Edit,
    curves: &Curves,
    mips: Option<MipAlpha>,
) -> Result<Image> {
    let with_ops = |parts: &[&[Op]]| -> Edit {
        let mut part = edit.clone();
        part.ops = parts.concat();
        part.destined_for = Some(if curves.last.is_some() { Kind::Srgb } else { curves.to.kind() });
        part.decoding += usize::from(part.decoding > 0 && curves.first.is_some());
        part
    };
    let whole = with_ops(&[curves.first.as_slice(), &edit.ops, curves.last.as_slice()]);
    let Some(alpha) = mips else {
        if curves.from != curves.to || edit.ops.iter().any(Op::reshapes) {
            return device.convert(&image, curves.to, &whole);
        }
        device.edit(&mut image, &whole)?;
        return Ok(image);
    };
    if curves.from.kind().is_integer() || curves.to.kind().is_integer() {
        return Err(Error::Format("integers have no average to make mips from".into()));
    }
    // The chain is made in floats, so that each mip is quantised once. The top takes the direct way, which keeps bits.
    let top = Image::new(image.format(), image.shape().with_mips(1), image.mip(0).unwrap_or_default().to_vec())?
        .with_premultiplied(image.premultiplied());
    let floats = device.convert(&top, Format::R32G32B32A32_FLOAT, &with_ops(&[curves.first.as_slice(), &edit.ops]))?;
    let mut chain = device.convert(&floats.with_mips(alpha)?, curves.to, &with_ops(&[curves.last.as_slice()]))?;
    let top = device.convert(&top, curves.to, &whole)?;
    chain.data_mut()[..top.data().len()].copy_from_slice(top.data());
    Ok(chain)
}
