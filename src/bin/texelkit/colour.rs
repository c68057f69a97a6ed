//! The one rule for the sRGB curve. docs/command-line.md has it as a table.

use anyhow::Result;
use texelkit::{Format, Kind, Op};

use crate::Usage;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Transfer {
    Srgb,
    Linear,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Colour")]
pub struct Colour {
    /// What the input's values mean, whatever its format says.
    #[arg(long, value_name = "TF")]
    assign_tf: Option<Transfer>,
    /// What the output's values shall mean.
    #[arg(long, value_name = "TF")]
    convert_tf: Option<Transfer>,
}

/// One end of a conversion.
#[derive(Clone, Copy)]
pub struct End {
    pub format: Format,
    pub picture: bool,
}

/// How the stored formats are to be read and written.
pub struct Curves {
    /// Whether the input's values are decoded, and the output's encoded.
    decode: bool,
    pub encode: bool,
    /// The formats to convert between. They have the stored formats' bits.
    pub from: Format,
    pub to: Format,
    /// The curve as an operation, where there is no sRGB format for it.
    pub first: Option<Op>,
    pub last: Option<Op>,
}

fn is_light(format: Format) -> bool {
    format.kind().is_float() || format.kind() == Kind::XrBias
}

impl Colour {
    /// The sRGB or UNORM twin that says what the flags say, so that a format that nobody chose applies no curve.
    pub fn twin_for_meaning(&self, format: Format) -> Format {
        let kind: Option<Kind> = match (format.kind(), self.convert_tf.or(self.assign_tf)) {
            (Kind::Srgb, Some(Transfer::Linear)) => Some(Kind::Unorm),
            (Kind::Unorm, Some(Transfer::Srgb)) => Some(Kind::Srgb),
            _ => None,
        };
        kind.and_then(|kind| format.with_kind(kind)).unwrap_or(format)
    }

    /// `marked` says that the file calls a format with no sRGB twin sRGB; `editing`, that the meaning is to stay;
    /// `computes`, that something works on the values in between.
    pub fn curves(&self, source: End, target: End, marked: bool, editing: bool, computes: bool) -> Result<Curves> {
        let is_srgb = |transfer: Transfer| transfer == Transfer::Srgb;
        let srgb_target: bool = !target.picture && target.format.kind() == Kind::Srgb;
        if srgb_target && self.convert_tf == Some(Transfer::Linear) {
            return Err(Usage(format!(
                "--convert-tf linear contradicts {}; choose its UNORM twin with -f",
                target.format
            ))
            .into());
        }
        let decode: bool = self.assign_tf.map(is_srgb).unwrap_or(match source.picture {
            true => target.picture || srgb_target || is_light(target.format) || self.convert_tf.is_some(),
            false => marked || source.format.kind() == Kind::Srgb,
        });
        let encode: bool = self.convert_tf.map(is_srgb).unwrap_or(match target.picture {
            _ if editing => decode,
            true => decode || is_light(source.format),
            false => srgb_target,
        });

        // There and back again changes no code.
        let skip: bool = decode && encode && !computes;
        let side = |end: End, other: End, curve: bool, op: Op| -> (Format, Option<Op>) {
            let twin = |kind: Kind| end.format.with_kind(kind).unwrap_or(end.format);
            match end.format.kind() {
                _ if end.picture && other.format.kind().is_integer() && !curve => (twin(Kind::Uint), None),
                Kind::Srgb if skip || !curve => (twin(Kind::Unorm), None),
                _ if skip || !curve => (end.format, None),
                Kind::Srgb | Kind::Unorm if twin(Kind::Srgb).kind() == Kind::Srgb => (twin(Kind::Srgb), None),
                _ => (end.format, Some(op)),
            }
        };
        let (from, first): (Format, Option<Op>) = side(source, target, decode, Op::SrgbToLinear);
        let (to, last): (Format, Option<Op>) = side(target, source, encode, Op::LinearToSrgb);
        Ok(Curves { decode, encode, from, to, first, last })
    }
}

impl Curves {
    pub fn describe(&self, computes: bool) -> &'static str {
        match (self.decode, self.encode) {
            (true, true) if computes => "sRGB curve applied both ways, to work in linear light",
            (true, true) => "no curve applied: sRGB codes kept",
            (true, false) => "sRGB curve applied: decoded to linear",
            (false, true) => "sRGB curve applied: encoded from linear",
            (false, false) => "no curve applied: values kept",
        }
    }

    pub fn decodes(&self) -> bool {
        self.decode
    }
}
