//! The one rule for transfer curves. docs/command-line.md has it as a table.

use std::fmt;

use super::settings::Recipe;
use crate::{Content, Format, Kind, Meaning, Op, Refusal, Result, Swizzle, Transfer};

/// What was done about the sRGB curve, or PQ or HLG.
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
    /// One side or both hold PQ or HLG, and the work between was in linear light.
    Hdr {
        /// The input's.
        from: Transfer,
        /// The output's.
        to: Transfer,
    },
}

impl Curve {
    pub(super) fn decodes(self) -> bool {
        matches!(self, Self::CodesKept | Self::BothWays | Self::Decoded | Self::Hdr { from: Transfer::Srgb, .. })
    }

    /// The result's transfer.
    pub(super) fn transfer(self) -> Transfer {
        match self {
            Self::Hdr { to, .. } => to,
            Self::ValuesKept | Self::Decoded => Transfer::Linear,
            _ => Transfer::Srgb,
        }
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
            Self::Hdr { from, to } if from == to => {
                return write!(f, "{from} applied both ways, to work in linear light");
            }
            Self::Hdr { from, to } => return write!(f, "converted from {from} to {to}"),
        })
    }
}

/// The source or the target of a conversion.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub format: Format,
    pub picture: bool,
    /// Whether its values are no light, whatever the format.
    pub data: bool,
}

impl Side {
    pub fn holds_light(self) -> bool {
        !self.data && Content::of(self.format) == Content::Color && self.format.kind() != Kind::Srgb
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
    /// The result's transfer, if that is PQ or HLG.
    hdr: Option<Transfer>,
}

/// Whether the operations apply a curve of their own, after which nobody knows what the codes mean.
pub(super) fn moves_curve(recipe: &Recipe) -> bool {
    recipe.edit.ops.iter().any(Op::is_curve)
}

/// Whether the operations only move channels or work on normals, which has no meaning in linear light. A resize does not
/// change that, and beside normals no filter does.
fn is_for_data(recipe: &Recipe) -> bool {
    let has_normals = recipe.edit.ops.iter().any(|op| matches!(op, Op::InvertY | Op::Normalize | Op::ReconstructZ));
    let suits_data = |op: &Op| op.moves() || op.reshapes() || has_normals && op.is_filter();
    let ops = || recipe.edit.ops.iter().filter(|op| !suits_data(op));
    let is_data =
        |op: &Op| matches!(op, Op::Swizzle(_) | Op::InvertY | Op::Normalize | Op::ReconstructZ | Op::Bias | Op::Unbias);
    // These give the same codes either way, and their mips are still to be made in linear light.
    let keeps_colour = |op: &Op| matches!(op, Op::Swizzle([colour @ .., Swizzle::A | Swizzle::Zero | Swizzle::One]) if !colour.contains(&Swizzle::A));
    recipe.assign_transfer.is_none()
        && recipe.convert_primaries.is_none()
        && ops().all(is_data)
        && !ops().all(keeps_colour)
}

/// The sRGB or UNORM twin that says what the recipe says, so that a format that nobody chose applies no curve.
pub(super) fn twin_for_meaning(recipe: &Recipe, format: Format) -> Format {
    let kind = match (format.kind(), recipe.convert_transfer.or(recipe.assign_transfer)) {
        (Kind::Srgb, Some(Transfer::Linear | Transfer::Pq | Transfer::Hlg)) => Kind::Unorm,
        (Kind::Unorm, Some(Transfer::Srgb)) => Kind::Srgb,
        _ => return format,
    };
    format.with_kind(kind).unwrap_or(format)
}

impl Curves {
    /// `meaning` is the source's, and `computes` says that something works on the values in between.
    pub fn new(recipe: &Recipe, meaning: &Meaning, source: Side, target: Side, computes: bool) -> Result<Self> {
        let is_srgb = |transfer: Transfer| transfer == Transfer::Srgb;
        let srgb_target = !target.picture && target.format.kind() == Kind::Srgb;
        if let Some(asked) = recipe.convert_transfer.filter(|&asked| srgb_target && !is_srgb(asked)) {
            return Err(Refusal::LinearInSrgb.because(format!("a {asked} result contradicts {}", target.format)));
        }
        // PQ and HLG stay, unless the target holds sRGB or light and cannot be marked as the source was.
        let is_hdr = |transfer: &Transfer| matches!(transfer, Transfer::Pq | Transfer::Hlg);
        let hdr_in = Some(recipe.assign_transfer.unwrap_or(meaning.transfer)).filter(is_hdr);
        let is_marked = recipe.container.capabilities().marks_any_transfer()
            && recipe.assign_transfer.is_none()
            && target.format == source.format;
        let stays = recipe.editing || is_marked || !(srgb_target || target.holds_light());
        let hdr_out = recipe.convert_transfer.or(hdr_in.filter(|_| stays)).filter(is_hdr);
        let converts_primaries = recipe.convert_primaries.is_some();
        let into_color = target.picture || srgb_target || target.holds_light() || recipe.convert_transfer.is_some();
        let decode = recipe
            .assign_transfer
            .map_or(meaning.is_taken_as_srgb() && (into_color || converts_primaries || !source.picture), is_srgb);
        // A mark on the file stays with the format that it describes.
        let keeps_meaning = recipe.editing || meaning.overrides(source.format) && target.format == source.format;
        let encode = recipe.convert_transfer.map(is_srgb).unwrap_or(match target.picture {
            _ if hdr_out.is_some() => false,
            _ if keeps_meaning || source.picture && !into_color && converts_primaries => decode,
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
        let view = |side: Side, other: Side, curved: bool, op: Op| {
            let twin = |kind: Kind| side.format.with_kind(kind).unwrap_or(side.format);
            match side.format.kind() {
                _ if side.picture && other.format.kind().is_integer() && !curved => (twin(Kind::Uint), None),
                Kind::Srgb if skip || !curved => (twin(Kind::Unorm), None),
                _ if skip || !curved => (side.format, None),
                Kind::Srgb | Kind::Unorm if twin(Kind::Srgb).kind() == Kind::Srgb => (twin(Kind::Srgb), None),
                _ => (side.format, Some(op)),
            }
        };
        let (from, first) = view(source, target, decode, Op::SrgbToLinear);
        let (to, last) = view(target, source, encode, Op::LinearToSrgb);
        let mut curves = Self { curve, from, to, first, last, on_codes, hdr: hdr_out };
        // Without operations the codes stay, and a look-up table is for them.
        let is_on_codes =
            recipe.mips.is_none() && recipe.convert_primaries.is_none() && matches!(recipe.edit.ops[..], [Op::Lut(_)]);
        if hdr_in != hdr_out || hdr_in.is_some() && computes && !is_on_codes && !is_for_data(recipe) {
            let other = |is_srgb: bool| if is_srgb { Transfer::Srgb } else { Transfer::Linear };
            curves.curve = Curve::Hdr { from: hdr_in.unwrap_or(other(decode)), to: hdr_out.unwrap_or(other(encode)) };
            let ops = |transfer: Option<Transfer>| transfer.and_then(|transfer| transfer.hdr_ops(recipe.white));
            curves.first = ops(hdr_in).map(|[decode, _]| decode).or(curves.first);
            curves.last = ops(hdr_out).map(|[_, encode]| encode).or(curves.last);
        }
        Ok(curves)
    }

    /// The result's transfer and content, and whether they are known well enough to tag a picture with.
    pub fn meaning(
        &self,
        recipe: &Recipe,
        before: &Meaning,
        is_tagged: bool,
        target: Side,
    ) -> (Transfer, Content, bool) {
        let is_told = recipe.assign_transfer.or(recipe.convert_transfer).is_some();
        let keeps_codes = match self.curve {
            Curve::ValuesKept => !before.is_taken_as_srgb(),
            Curve::CodesKept | Curve::BothWays => target.picture,
            Curve::Decoded | Curve::Encoded | Curve::Hdr { .. } => false,
        };
        let transfer =
            self.hdr.unwrap_or(if keeps_codes && !is_told { before.transfer } else { self.curve.transfer() });
        let has_primaries = recipe.assign_primaries.or(recipe.convert_primaries).is_some();
        // A picture's codes may be a mask or normals, which a tag would have viewers change, unless somebody says.
        let is_stated = match recipe.assign_transfer {
            _ if self.on_codes || moves_curve(recipe) => false,
            _ if recipe.convert_transfer.is_some() || has_primaries || self.curve == Curve::Encoded => true,
            // Calling sRGB codes linear only says that they are data.
            Some(assigned) => assigned != Transfer::Linear || before.transfer == Transfer::Linear,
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
