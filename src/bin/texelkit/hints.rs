//! Warnings of what follows the rules and is seldom what was meant.

use texelkit::{
    Edit, Field, Format, Kind, Op, Rounding,
    io::{Container, Decoded},
    reference::Channel,
};

use crate::{
    colour::{Curves, End},
    job::Job,
};

pub struct Situation<'a> {
    pub decoded: &'a Decoded,
    pub job: &'a Job<'a>,
    pub source: End,
    pub target: End,
    pub curves: &'a Curves,
    pub edit: &'a Edit,
    pub computes: bool,
}

pub fn hints(&Situation { decoded, job, source, target, curves, edit, computes }: &Situation<'_>) -> Vec<String> {
    let (from, to): (Format, Format) = (source.format, target.format);
    let has = |wanted: fn(&Op) -> bool| edit.ops.iter().any(wanted);
    let (plain, premultiplied): (bool, bool) = (edit.ops.is_empty(), decoded.image.premultiplied());
    let alpha_op: Option<&Op> = edit.ops.iter().find(|op| matches!(op, Op::Premultiply | Op::Unpremultiply));
    let largest = |format: Format| format.fields()[0].map_or(0, |red| red.bits - u32::from(red.kind == Kind::Sint));
    let as_integers: bool = source.picture && to.kind().is_integer() || target.picture && from.kind().is_integer();
    let (from_exr, to_exr): (bool, bool) = (decoded.container == Container::Exr, job.container == Container::Exr);
    let crosses_exr: bool = from_exr != to_exr && alpha_op.is_none() && !premultiplied && !from.kind().is_integer();
    let translucent = |alpha: Field| {
        let one: u32 = Channel::new(alpha.kind, alpha.bits).map_or(0, |channel| channel.pack(1.0, Rounding::Zero));
        decoded.image.texels().any(|texel| alpha.code(texel) != one)
    };
    let exr_alpha: bool = crosses_exr && to.fields()[3].is_some() && from.fields()[3].is_some_and(translucent);

    let hints: [(bool, &str); 12] = [
        (decoded.decompressed, &format!("{} is decoded, and the output is not compressed", decoded.stored_as)),
        (
            decoded.container == Container::Jpeg && job.container == Container::Jpeg,
            "JPEG is compressed again, which changes every pixel a little",
        ),
        (
            curves.decodes() && has(|op| matches!(op, Op::InvertY | Op::Normalize | Op::ReconstructZ | Op::Unbias)),
            "normals are data: give --assign-tf linear, or they are decoded as sRGB",
        ),
        (
            computes
                && source.picture
                && !curves.decodes()
                && job.format.is_none()
                && !target.picture
                && from.kind() == Kind::Unorm,
            "a 16-bit picture becomes UNORM, so it is worked on as data; for colour give --convert-tf srgb",
        ),
        (
            plain && source.picture && to.kind() == Kind::Snorm,
            "values stay within 0..1; --op unbias spreads a normal map over -1..1",
        ),
        (
            plain && target.picture && from.kind() == Kind::Snorm,
            "negative values become 0; --op bias maps -1..1 into 0..1",
        ),
        (
            plain && target.picture && from.kind().is_float(),
            "values are clamped to 0..1; --op tonemap=aces keeps highlights",
        ),
        (
            as_integers && (largest(from) > largest(to) || from.kind() == Kind::Sint),
            &format!("integers are clamped to the codes of {to}"),
        ),
        (
            from.fields()[3].is_some() && !decoded.options.omit_alpha && to.fields()[3].is_none(),
            &format!("{to} has no alpha, so it is dropped"),
        ),
        (premultiplied && alpha_op == Some(&Op::Premultiply), "the input is marked as premultiplied already"),
        (
            exr_alpha && from_exr,
            "the values are kept; if the EXR is premultiplied, as is usual, --op unpremultiply makes alpha straight",
        ),
        (
            exr_alpha && to_exr,
            "the values are kept; EXR's readers expect them premultiplied, which --op premultiply does",
        ),
    ];
    hints.into_iter().filter(|(applies, _)| *applies).map(|(_, hint)| hint.to_owned()).collect()
}
