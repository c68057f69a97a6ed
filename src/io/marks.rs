//! Notes on what the values mean that the file will not say.

use super::{
    capabilities::{ColourTags, PremultipliedMark},
    codec::Encoding,
    container::common::{Output, colour_space},
    file_type::Container,
    note::NoteKind,
};
use crate::{Alpha, Content, Kind, Primaries, Transfer, reference};

pub(super) fn note_missing(output: &mut Output<'_>) {
    note_alpha(output);
    note_colour_space(output);
}

fn note_alpha(output: &mut Output<'_>) {
    let Output { container, image, meaning, options, .. } = *output;
    let capabilities = container.capabilities_with(options);
    let title = container.title(options);
    let loses_premultiplied = match capabilities.premultiplied_mark {
        PremultipliedMark::None => true,
        PremultipliedMark::FourCc => !output.has_original_alpha(),
        PremultipliedMark::Flag | PremultipliedMark::OptionalFlag | PremultipliedMark::Implied => false,
    };
    if meaning.alpha == Alpha::Premultiplied && loses_premultiplied {
        output.note(format!("{title} has no mark for premultiplied alpha"));
    }
    // Whoever reads bare texels has to be told what they are anyway.
    let loses_data = capabilities.has_alpha && !capabilities.marks_data_alpha && container != Container::Raw;
    let is_opaque = || image.texels().all(|texel| reference::unpack(image.format(), texel).values()[3] == 1.0);
    if meaning.alpha == Alpha::Data && loses_data && !is_opaque() {
        output.note_as(NoteKind::DataAlphaUnmarked, format!("{title} has no mark for alpha that is data"));
    }
}

fn note_colour_space(output: &mut Output<'_>) {
    let Output { container, image, meaning, options, .. } = *output;
    let format = image.format();
    let tags = container.capabilities().colour_tags;
    let has_descriptor = tags == ColourTags::Descriptor && !options.encoding.is_some_and(Encoding::is_depth);
    let keeps_tags = output.original.is_some() && container.is_picture(format) && !output.retagged;
    if has_descriptor || keeps_tags {
        return;
    }
    let has_cicp = tags == ColourTags::Cicp && colour_space::to_cicp(meaning.transfer, meaning.primaries).is_some();
    match meaning.transfer {
        Transfer::Srgb if format.kind() != Kind::Srgb && !container.is_picture(format) => {
            let stored = options.encoding.map_or(format.to_string(), |encoding| encoding.to_string());
            output.note_as(NoteKind::SrgbUnmarked, format!("{container} cannot mark {stored} as sRGB"));
        }
        Transfer::Linear if meaning.content == Content::Picture && tags != ColourTags::Cicp => {
            output
                .note(format!("{container} cannot mark its codes as linear, so other programs will take them as sRGB"));
        }
        Transfer::Pq | Transfer::Hlg if !has_cicp => {
            output.note_as(NoteKind::HdrUnmarked, format!("{container} cannot mark its codes as {}", meaning.transfer))
        }
        _ => {}
    }
    let is_new = output.new_primaries().is_some_and(|primaries| primaries != Primaries::Bt709);
    if is_new && !has_cicp && tags != ColourTags::Chromaticities {
        output.note(format!("{container} cannot mark its primaries as {}", meaning.primaries));
    }
}
