//! Cropping, turning and resizing the parts of an assembly, where they fit together only after that.

use std::path::Path;

use super::{
    alpha,
    assembly::{Assembly, Part, by_path},
    colour::{Curve, Curves},
    settings::Recipe,
};
use crate::{
    Alpha, Edit, Error, Kind, Op, Result, Transfer,
    io::{Container, Decoded, Encoding, Note, NoteKind},
};

impl Assembly {
    /// The same as [`join`](Self::join), for the recipe that the result will go through.
    ///
    /// If the parts do not fit together, each first gets the crops, rotations and resizes that the recipe's operations begin
    /// with, in its own format. Those are then taken out of the recipe.
    #[doc(hidden)]
    pub fn join_for(self, parts: &[(impl AsRef<Path>, Decoded)], recipe: &mut Recipe) -> Result<Decoded> {
        self.join_parts_for(&by_path(parts), recipe)
    }

    fn join_parts_for(self, parts: &[Part<'_>], recipe: &mut Recipe) -> Result<Decoded> {
        let ops = &recipe.edit.ops;
        let leading = ops.iter().take_while(|op| op.moves() || op.reshapes()).count();
        let count = ops[..leading].iter().rposition(Op::reshapes).map_or(0, |last| last + 1);
        let has_later_geometry = ops[count..].iter().any(Op::reshapes);
        // One resize gives no chain of mips, and a stencil cannot follow its depth.
        let has_stencil = parts.iter().any(|(_, part)| part.encoding().is_some_and(Encoding::has_stencil));
        let joined = self.join_parts(parts);
        if joined.is_ok() || parts.is_empty() || self == Self::Mips || has_stencil {
            return joined;
        }
        let joined = if count > 0 { self.join_reshaped(parts, recipe, count) } else { joined };
        joined.map_err(|error| match error {
            Error::File { path, cause } if has_later_geometry && matches!(*cause, Error::Shape(_)) => {
                let advice = "a crop or resize that makes them fit must come before every other operation";
                Error::Shape(format!("{cause}; {advice}")).in_file(&path)
            }
            other => other,
        })
    }

    fn join_reshaped(self, parts: &[Part<'_>], recipe: &mut Recipe, count: usize) -> Result<Decoded> {
        let reshape = |&(name, part): &Part<'_>| {
            Ok((name.to_owned(), self.reshaped(part, recipe, count).map_err(|error| error.in_file(name))?))
        };
        let mut whole = self.join(&parts.iter().map(reshape).collect::<Result<Vec<_>>>()?)?;
        whole.add_note(Note::other(
            "the sizes do not fit together, so each file is cropped or resized first, and rounded to its own format",
        ));
        let cuts = recipe.edit.ops[..count].iter().any(|op| matches!(op, Op::Crop(_) | Op::Resize { .. }));
        if cuts && recipe.mips.is_none() && parts.iter().any(|(_, part)| part.image.shape().mips > 1) {
            whole.add_note(NoteKind::MipsDropped.says("only the top mip is cropped or resized"));
        }
        if self != Self::Channels {
            // The parts' blocks are gone, so the result has to be told a format that was to be kept.
            recipe.encoding = recipe.plan(parts[0].1)?.options.encoding;
        }
        recipe.edit.ops.drain(..count);
        Ok(whole)
    }

    /// The part after the recipe's first `count` operations, which work on light or on codes as the whole recipe would.
    fn reshaped(self, part: &Decoded, recipe: &Recipe, count: usize) -> Result<Decoded> {
        let (transfer, alpha) = match self {
            Self::Channels => (Transfer::Linear, Some(Alpha::Data)),
            _ => (recipe.working_curve(part)?, alpha::meaning(recipe, part)),
        };
        let format = part.image.format();
        let mut codes = part.with_image(part.image.clone(), None);
        if format.kind() == Kind::Srgb {
            codes.image.reinterpret(format.with_kind(Kind::Unorm).unwrap_or(format))?;
        }
        let geometry = Recipe {
            edit: Edit { ops: recipe.edit.ops[..count].to_vec(), alpha, dither: false, ..recipe.edit.clone() },
            format: Some(codes.image.format()),
            assign_transfer: Some(transfer),
            convert_transfer: Some(transfer),
            // A resize loses coverage as mips do, and only this recipe sees the source's.
            mips: recipe.mips.clone().filter(|mips| mips.keep_coverage.is_some() && self != Self::Channels),
            white: recipe.white,
            verify: recipe.verify,
            devices: recipe.devices.clone(),
            ..Recipe::convert(Container::Dds)
        };
        let plan = geometry.plan(&codes)?;
        let (mut image, _) = geometry.process(codes, &plan)?;
        if geometry.mips.is_some() {
            image = crate::mips::top_mip(&image)?;
        }
        image.reinterpret(format)?;
        Ok(part.with_image(image, None))
    }
}

impl Recipe {
    /// The curve that is taken off the source's codes before the operations.
    fn working_curve(&self, decoded: &Decoded) -> Result<Transfer> {
        let [source, target] = self.sides(decoded, &self.plan(decoded)?);
        Ok(match Curves::new(self, &decoded.meaning, source, target, true)?.curve {
            Curve::Hdr { from, .. } => from,
            Curve::BothWays | Curve::Decoded => Transfer::Srgb,
            _ => Transfer::Linear,
        })
    }
}
