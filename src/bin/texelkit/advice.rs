//! The flags that help with what the library reports.

use texelkit::{
    Error, Refusal,
    io::{Note, NoteKind},
};

/// A mistake that the command line shows by itself. It exits with 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// The library's error behind this one, without its file.
fn cause(error: &anyhow::Error) -> Option<&Error> {
    let mut error = error.downcast_ref()?;
    while let Error::File { cause, .. } = error {
        error = cause;
    }
    Some(error)
}

pub fn is_wrong_usage(error: &anyhow::Error) -> bool {
    error.is::<Usage>()
        || matches!(cause(error), Some(Error::Refused { reason: Refusal::LinearInSrgb | Refusal::NoMips, .. }))
}

pub fn for_error(error: &anyhow::Error) -> String {
    let advice = match cause(error) {
        Some(Error::IncompatibleFormats { .. }) => ", with --assume",
        Some(Error::TooLarge { .. }) => "; raise it with --max-size",
        Some(Error::Exists) => "; --force replaces it",
        Some(error) if error.is_unknown_container() => ": give --raw and --assume",
        Some(Error::Refused { reason, .. }) => match reason {
            Refusal::LinearInSrgb => "; choose its UNORM twin with `convert -f`, or leave out --convert-tf",
            Refusal::UnknownPrimaries => "; --assign-primaries says which they are",
            Refusal::Decompression => "; give --keep-compressed, -o or --force",
            Refusal::NeedsConversion => "; use `texelkit convert`",
            Refusal::Loss => "; give -o or --force",
            Refusal::NeedsGpu => "; leave out --device, or give --device gpu",
            _ => "",
        },
        _ => "",
    };
    format!("{error:#}{advice}")
}

pub fn for_note(note: &Note) -> String {
    let advice = match note.kind {
        NoteKind::Typeless => "; --assume picks another",
        NoteKind::MasksReversed => "; if red and blue are exchanged, use --masks literal",
        NoteKind::MasksLiteral => "; if red and blue are exchanged, use --masks d3dx",
        NoteKind::GreyAlphaAsRg => "; for grey with alpha add -f rgba8unorm --op swizzle=rrrg",
        NoteKind::NormalsWithoutZ => "; -f rgba8snorm --op reconstruct-z computes the third",
        NoteKind::GammaIgnored => ", unless you give --assign-tf linear",
        NoteKind::SrgbUnmarked => "; read it with --assign-tf srgb",
        NoteKind::FirstSurface => "; --mip and --layer pick another",
        NoteKind::NormalsDecoded => "; give --assign-tf linear",
        NoteKind::PictureAsData => "; for colour give --convert-tf srgb",
        NoteKind::UnsignedInSigned => "; --op unbias spreads a normal map over -1..1",
        NoteKind::NegativesClamped => "; --op bias maps -1..1 into 0..1",
        NoteKind::HighlightsClamped => "; --op tonemap=aces keeps highlights",
        NoteKind::AlphaFromExr => "; --op unpremultiply makes alpha straight",
        NoteKind::MipsDropped => "; --mips makes a new chain",
        NoteKind::OtherPrimaries => "; --convert-primaries bt709 converts them",
        NoteKind::SamePrimaries => "; --assign-primaries says otherwise",
        NoteKind::HdrUnmarked => "; read it with --assign-tf, or write sRGB with --convert-tf srgb",
        NoteKind::VideoCoding => "; --matrix, --range and --siting choose others",
        NoteKind::Decompressed => "; --keep-compressed keeps its blocks",
        NoteKind::OneAspect => "; --part picks the other, and -f with its format keeps both while no texel moves",
        NoteKind::GreyDecoded => "; for heights or other data give --assign-tf linear",
        NoteKind::FloatsClamped => "; --op exposure=-1 halves all values, and -f rgba32float holds any",
        NoteKind::DataAlphaUnmarked => "; read it with --alpha data",
        NoteKind::AlphaIntoExr => ", which --op premultiply does",
        _ => "",
    };
    format!("{note}{advice}")
}
