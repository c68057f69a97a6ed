//! Converting an image and making its mips in one go.

use crate::{Edit, Error, Format, Image, Kind, MipAlpha, Op, Result};

const FLOATS: Format = Format::R32G32B32A32_FLOAT;

/// How [`Device::convert_with_mips`](crate::Device::convert_with_mips) averages.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mips {
    /// What alpha means. Premultiplied colour is not weighted again.
    pub alpha: MipAlpha,
    /// A curve for after the averaging, where the target has no sRGB format to stand for it.
    pub(crate) curve: Option<Op>,
}

impl From<MipAlpha> for Mips {
    fn from(alpha: MipAlpha) -> Self {
        Self { alpha, curve: None }
    }
}

/// The three ways from the source to the chain. The top mip takes the direct one, which keeps bits.
pub(crate) struct Edits {
    pub top: Edit,
    pub to_floats: Edit,
    pub from_floats: Edit,
}

impl Edits {
    pub fn new(image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Self> {
        if image.format().kind().is_integer() || format.kind().is_integer() {
            return Err(Error::Format("integers have no average to make mips from".into()));
        }
        let ends_in_curve = edit.ops.last() == Some(&Op::LinearToSrgb) && format.kind() == Kind::Unorm;
        let destined_for = Some(if mips.curve.is_some() || ends_in_curve { Kind::Srgb } else { format.kind() });
        let with_ops = |parts: &[&[Op]]| Edit { ops: parts.concat(), destined_for, ..edit.clone() };
        let curve = mips.curve.as_slice();
        Ok(Self {
            top: with_ops(&[&edit.ops, curve]),
            to_floats: with_ops(&[&edit.ops]),
            from_floats: with_ops(&[curve]),
        })
    }

    /// The plain way, with whole images of floats.
    pub fn run(
        &self,
        image: &Image,
        format: Format,
        alpha: MipAlpha,
        convert: impl Fn(&Image, Format, &Edit) -> Result<Image>,
    ) -> Result<Image> {
        let top = Image::new(image.format(), image.shape().with_mips(1), image.mip(0).unwrap_or_default().to_vec())?
            .with_premultiplied(image.premultiplied());
        let mut chain = convert(&convert(&top, FLOATS, &self.to_floats)?.with_mips(alpha)?, format, &self.from_floats)?;
        let top = convert(&top, format, &self.top)?;
        chain.data_mut()[..top.data().len()].copy_from_slice(top.data());
        Ok(chain)
    }
}

#[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
pub(crate) use stages::{Maker, Stage, in_stages};

/// The fast devices make three mips at a time, tile by tile, and keep only the third in floats.
#[cfg(any(feature = "cpu", all(feature = "_kernels", not(target_family = "wasm"))))]
mod stages;
