//! Warnings of what follows the rules and is seldom what was meant.

use super::{
    alpha,
    colour::{Curve, Side},
    settings::Recipe,
};
use crate::{
    Edit, Field, Format, Image, Kind, Op, Shape, Transfer,
    io::{Container, Decoded, Encoding, Note, NoteKind},
    op::{Lowering, Surface},
    plan::{Plan, Step},
    reference,
};

pub(super) struct HintContext<'a> {
    pub decoded: &'a Decoded,
    pub recipe: &'a Recipe,
    pub source: Side,
    pub target: Side,
    pub curve: Curve,
    pub edit: &'a Edit,
    pub computes: bool,
    pub encoding: Option<Encoding>,
}

pub(super) fn hints(
    &HintContext { decoded, recipe, source, target, curve, edit, computes, encoding }: &HintContext<'_>,
) -> Vec<Note> {
    let from = source.format;
    let to = target.format;
    let has = |wanted: fn(&Op) -> bool| edit.ops.iter().any(wanted);
    let plain = edit.ops.iter().all(Op::moves);
    let premultiplied = decoded.image.premultiplied();
    let alpha_op = alpha::first_change(edit);
    let largest = |format: Format| format.fields()[0].map_or(0, |red| red.bits - u32::from(red.kind == Kind::Sint));
    let as_integers = source.picture && to.kind().is_integer() || target.picture && from.kind().is_integer();
    let from_exr = decoded.container == Container::Exr;
    let to_exr = recipe.container == Container::Exr;
    let crosses_exr = from_exr != to_exr && alpha_op.is_none() && !premultiplied && !from.kind().is_integer();
    let exr_alpha = crosses_exr && to.fields()[3].is_some() && !decoded.image.is_opaque();

    let stays_jpeg = (decoded.container, recipe.container) == (Container::Jpeg, Container::Jpeg);
    let on_normals =
        has(|op| matches!(op, Op::InvertY | Op::Normalize | Op::ReconstructZ | Op::Unbias | Op::HeightToNormal(_)));
    let cuts = has(|op| matches!(op, Op::Crop(_) | Op::Resize { .. }));
    let is_told = recipe.assign_transfer.or(recipe.convert_transfer).is_some();
    let is_deep_picture = source.picture && decoded.meaning.is_taken_as_srgb() && largest(from) > 8;
    let wide_as_data = computes && is_deep_picture && !target.picture && curve == Curve::ValuesKept && !is_told;
    let is_untagged_grey = source.picture && decoded.meaning.grey && !decoded.is_tagged;
    let grey_decoded =
        is_untagged_grey && !is_told && (curve == Curve::Decoded || curve == Curve::BothWays && is_deep_picture);
    let from_picture = plain && source.picture;
    let to_picture = plain && target.picture;
    let codes = || {
        decoded
            .image
            .texels()
            .flat_map(|texel| from.layout().present().map(move |(_, field)| (field, field.code(texel))))
    };
    let is_negative =
        |(field, code): (Field, u32)| matches!(field.kind, Kind::Sint | Kind::Snorm) && code >> (field.bits - 1) == 1;
    let integers_clamped = as_integers
        && (largest(from) > largest(to) || from.kind() == Kind::Sint)
        && codes().any(|code| is_negative(code) || u64::from(code.1) >> largest(to) != 0);
    let is_within_one =
        |texel: u128| reference::unpack(from, texel).values().iter().all(|value| (0.0..=1.0).contains(value));
    let floats_clamped = to_picture
        && !matches!(curve, Curve::Hdr { .. })
        && from.kind().is_float()
        && !decoded.image.texels().all(is_within_one);
    let leaves_hdr =
        matches!(curve, Curve::Hdr { from: Transfer::Pq | Transfer::Hlg, to: Transfer::Srgb | Transfer::Linear });
    let hdr_clamped = leaves_hdr && !to.kind().is_float() && !has(|op| matches!(op, Op::Tonemap(_)));
    let is_opaque_video = matches!(encoding, Some(Encoding::Video(format)) if format.layout().alpha.is_none());
    let stored = encoding.map_or(to.to_string(), |encoding| encoding.to_string());
    let alpha_dropped = from != Format::A8_UNORM
        && from.fields()[3].is_some()
        && !decoded.meaning.opaque
        && (to.fields()[3].is_none() || is_opaque_video);

    let is_decompressed =
        decoded.decompressed && encoding.is_none() && (decoded.container != Container::Raw || recipe.editing);
    let could_keep =
        decoded.encoding().is_some_and(|own| recipe.container.capabilities().holds(own)) && recipe.format.is_none();

    use NoteKind::*;
    let hints: [(bool, NoteKind, &str); _] = [
        (
            is_decompressed,
            if could_keep { Decompressed } else { Other },
            &format!("{} is decoded, and the output is not compressed", decoded.stored_as),
        ),
        (stays_jpeg, Other, "JPEG is compressed again, which changes every pixel a little"),
        (
            curve.decodes() && curve != Curve::CodesKept && on_normals,
            NormalsDecoded,
            "normals are data, but these are decoded as sRGB",
        ),
        (
            wide_as_data && recipe.format.is_none(),
            PictureAsData,
            "a 16-bit picture becomes UNORM, so it is worked on as data",
        ),
        (grey_decoded, GreyDecoded, "untagged grey is decoded as sRGB"),
        (
            decoded.lacks_srgb_mark && curve == Curve::Encoded && !is_told,
            SrgbUnmarked,
            "this DDS cannot mark sRGB, so its codes are taken as linear and encoded, which washes out what was sRGB already",
        ),
        (from_picture && to.kind() == Kind::Snorm, UnsignedInSigned, "values stay within 0..1"),
        (
            to_picture && from.kind() == Kind::Snorm && codes().any(is_negative),
            NegativesClamped,
            "negative values become 0",
        ),
        (floats_clamped, HighlightsClamped, "values are clamped to 0..1"),
        (hdr_clamped, HighlightsClamped, "what is brighter than white is clamped"),
        (integers_clamped, Other, &format!("integers are clamped to the codes of {to}")),
        (
            cuts && decoded.image.shape().mips > 1 && recipe.mips.is_none(),
            MipsDropped,
            "only the top mip is cropped or resized",
        ),
        (
            has(|op| matches!(op, Op::HeightToNormal(_))) && to.fields()[1].is_none(),
            Other,
            &format!("{to} has one channel, so only the normals' x is kept"),
        ),
        (alpha_dropped, Other, &format!("{stored} has no alpha, so it is dropped")),
        (premultiplied && alpha_op == Some(&Op::Premultiply), Other, "the input is marked as premultiplied already"),
        (exr_alpha && from_exr, AlphaFromExr, "the values are kept, and an EXR is usually premultiplied"),
        (exr_alpha && to_exr, AlphaIntoExr, "the values are kept; EXR's readers expect them premultiplied"),
    ];
    let notes = hints.into_iter().filter(|(applies, ..)| *applies).map(|(_, kind, text)| kind.says(text));
    // An edit that has no plan fails when it is run, and says why then.
    notes.chain(missed_blends(&decoded.image, edit).unwrap_or_default()).collect()
}

/// A note for each blend that lies wholly outside what is edited at its place in the chain.
fn missed_blends(image: &Image, edit: &Edit) -> Option<Vec<Note>> {
    edit.ops.iter().find(|op| matches!(op, Op::Blend(_)))?;
    let first = *edit.region.blocks(&image.shape()).ok()?.first()?;
    let plan = Plan::of(image, Format::R32G32B32A32_FLOAT, edit).ok()?;
    let lowered = plan.lowered_on(Surface::new(&image.shape(), first.mip, first)).ok()?;
    let note = |(step, (surface, _)): (&Step<'_>, &(Surface, Lowering))| {
        let Op::Blend(blend) = step.op else { return None };
        let area = surface.region;
        let Shape { width, height, .. } = blend.picture.shape();
        let misses = |axis: usize, length: u32| {
            let start = i64::from(blend.position[axis]);
            start >= area.end[axis].into() || start + i64::from(length) <= area.start[axis].into()
        };
        let [x, y] = blend.position;
        let [left, top] = area.start;
        let [across, down] = area.size();
        (misses(0, width) || misses(1, height)).then(|| {
            Note::other(format!(
                "the blend of {width}x{height} at {x},{y} changes nothing: it lies outside the {across}x{down} at \
                 {left},{top} that are edited; its X,Y place its top left corner, counted from the image's"
            ))
        })
    };
    Some(plan.steps.iter().zip(&lowered).filter_map(note).collect())
}
