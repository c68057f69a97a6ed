//! The one rule for the sRGB curve. docs/command-line.md has it as a table.

use std::fmt;

use super::settings::Recipe;
use crate::{Content, Format, Kind, Meaning, Op, Refusal, Result, Swizzle, Transfer};

/// What was done about the sRGB curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Curve {
    /// Neither side holds sRGB codes.
    ValuesKept,
    /// Both do, and nothing worked on them, or only operations on data did.
    CodesKept,
    /// Both do, and the work between was in linear light.
    BothWays,
    /// Only the input does.
    Decoded,
    /// Only the output does.
    Encoded,
}

impl Curve {
    pub(super) fn decodes(self) -> bool {
        matches!(self, Self::CodesKept | Self::BothWays | Self::Decoded)
    }

    /// The result's transfer.
    pub(super) fn transfer(self) -> Transfer {
        if matches!(self, Self::ValuesKept | Self::Decoded) { Transfer::Linear } else { Transfer::Srgb }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ValuesKept => "no curve applied: values kept",
            Self::CodesKept => "no curve applied: sRGB codes kept",
            Self::BothWays => "sRGB curve applied both ways, to work in linear light",
            Self::Decoded => "sRGB curve applied: decoded to linear",
            Self::Encoded => "sRGB curve applied: encoded from linear",
        })
    }
}

/// One end of a conversion.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub format: Format,
    pub picture: bool,
}

impl End {
    pub fn holds_light(self) -> bool {
        Content::of(self.format) == Content::Color && self.format.kind() != Kind::Srgb
    }
}

/// How the stored formats are to be read and written.
pub(super) struct Curves {
    pub curve: Curve,
    /// The formats to convert between. They have the stored formats' bits.
    pub from: Format,
    pub to: Format,
    /// The curve as an operation, where there is no sRGB format for it.
    pub first: Option<Op>,
    pub last: Option<Op>,
    /// Whether sRGB codes are worked on as they are.
    pub on_codes: bool,
}

/// Whether the operations apply a curve of their own, after which nobody knows what the codes mean.
pub(super) fn moves_curve(recipe: &Recipe) -> bool {
    recipe.edit.ops.iter().any(|op| matches!(op, Op::SrgbToLinear | Op::LinearToSrgb))
}

/// Whether the operations only move channels or work on normals, which has no meaning in linear light.
fn is_for_data(recipe: &Recipe) -> bool {
    let ops = || recipe.edit.ops.iter().filter(|op| !op.moves());
    let is_data =
        |op: &Op| matches!(op, Op::Swizzle(_) | Op::InvertY | Op::Normalize | Op::ReconstructZ | Op::Bias | Op::Unbias);
    // These give the same codes either way, and their mips are still to be made in linear light.
    let keeps_colour = |op: &Op| matches!(op, Op::Swizzle([colour @ .., Swizzle::A | Swizzle::Zero | Swizzle::One]) if !colour.contains(&Swizzle::A));
    recipe.assign_transfer.is_none() && ops().all(is_data) && !ops().all(keeps_colour)
}

/// The sRGB or UNORM twin that says what the recipe says, so that a format that nobody chose applies no curve.
pub(super) fn twin_for_meaning(recipe: &Recipe, format: Format) -> Format {
    let kind = match (format.kind(), recipe.convert_transfer.or(recipe.assign_transfer)) {
        (Kind::Srgb, Some(Transfer::Linear)) => Kind::Unorm,
        (Kind::Unorm, Some(Transfer::Srgb)) => Kind::Srgb,
        _ => return format,
    };
    format.with_kind(kind).unwrap_or(format)
}

impl Curves {
    /// `meaning` is the source's, and `computes` says that something works on the values in between.
    pub fn new(recipe: &Recipe, meaning: &Meaning, source: End, target: End, computes: bool) -> Result<Self> {
        let is_srgb = |transfer: Transfer| transfer == Transfer::Srgb;
        let srgb_target = !target.picture && target.format.kind() == Kind::Srgb;
        if srgb_target && recipe.convert_transfer == Some(Transfer::Linear) {
            return Err(Refusal::LinearInSrgb.because(format!("a linear result contradicts {}", target.format)));
        }
        let is_undecoded = matches!(meaning.transfer, Transfer::Pq | Transfer::Hlg) && recipe.assign_transfer.is_none();
        if is_undecoded && (srgb_target || recipe.convert_transfer.is_some()) {
            return Err(Refusal::UnknownCurve
                .because(format!("{} is not decoded, so it cannot be converted", meaning.transfer)));
        }
        let into_color = target.picture || srgb_target || target.holds_light() || recipe.convert_transfer.is_some();
        let decode =
            recipe.assign_transfer.map_or(meaning.is_taken_as_srgb() && (into_color || !source.picture), is_srgb);
        // A mark on the file stays with the format that it describes.
        let keeps_meaning = recipe.editing || meaning.overrides(source.format) && target.format == source.format;
        let encode = recipe.convert_transfer.map(is_srgb).unwrap_or(match target.picture {
            _ if keeps_meaning => decode,
            true => decode || source.holds_light() && meaning.transfer == Transfer::Linear,
            false => srgb_target,
        });
        // Heights and normals are data on both sides.
        let has_heights =
            recipe.assign_transfer.is_none() && recipe.edit.ops.iter().any(|op| matches!(op, Op::HeightToNormal(_)));
        let decode = if has_heights { encode } else { decode };
        let on_codes = decode && encode && (has_heights || is_for_data(recipe));
        let curve = match (decode, encode) {
            (true, true) if computes && !on_codes => Curve::BothWays,
            (true, true) => Curve::CodesKept,
            (true, false) => Curve::Decoded,
            (false, true) => Curve::Encoded,
            (false, false) => Curve::ValuesKept,
        };

        // There and back again changes no code.
        let skip = curve == Curve::CodesKept;
        let side = |end: End, other: End, curved: bool, op: Op| {
            let twin = |kind: Kind| end.format.with_kind(kind).unwrap_or(end.format);
            match end.format.kind() {
                _ if end.picture && other.format.kind().is_integer() && !curved => (twin(Kind::Uint), None),
                Kind::Srgb if skip || !curved => (twin(Kind::Unorm), None),
                _ if skip || !curved => (end.format, None),
                Kind::Srgb | Kind::Unorm if twin(Kind::Srgb).kind() == Kind::Srgb => (twin(Kind::Srgb), None),
                _ => (end.format, Some(op)),
            }
        };
        let (from, first) = side(source, target, decode, Op::SrgbToLinear);
        let (to, last) = side(target, source, encode, Op::LinearToSrgb);
        Ok(Self { curve, from, to, first, last, on_codes })
    }

    /// The result's transfer and content, and whether they are known well enough to tag a picture with.
    pub fn meaning(
        &self,
        recipe: &Recipe,
        before: &Meaning,
        is_tagged: bool,
        target: End,
    ) -> (Transfer, Content, bool) {
        let is_told = recipe.assign_transfer.or(recipe.convert_transfer).is_some();
        let keeps_codes = match self.curve {
            Curve::ValuesKept => !before.is_taken_as_srgb(),
            Curve::CodesKept | Curve::BothWays => target.picture,
            Curve::Decoded | Curve::Encoded => false,
        };
        let transfer = if keeps_codes && !is_told { before.transfer } else { self.curve.transfer() };
        // A picture's codes may be a mask or normals, which a tag would have viewers change, unless somebody says.
        let is_stated = match recipe.assign_transfer {
            _ if self.on_codes || moves_curve(recipe) => false,
            _ if recipe.convert_transfer.is_some() || self.curve == Curve::Encoded => true,
            Some(assigned) => assigned != Transfer::Linear,
            None if before.content == Content::Picture => is_tagged,
            None => transfer != Transfer::Linear,
        };
        let content = match transfer {
            _ if target.picture && !is_stated && (self.on_codes || transfer == Transfer::Linear) => Content::Data,
            _ if target.picture => Content::Picture,
            Transfer::Linear => Content::of(target.format),
            _ => Content::Color,
        };
        (transfer, content, is_stated)
    }
}
