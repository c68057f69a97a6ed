//! Channels as images of their own, and packed together. They are data, so sRGB codes stay codes.

use crate::{
    Alpha, Content, Edit, Field, Image, Kind, Op, Result, Swizzle,
    host::host,
    io::{Decoded, best_holder},
};

fn as_data(image: Image) -> Decoded {
    let mut decoded = Decoded::from(image);
    decoded.meaning.content = Content::Data;
    decoded.meaning.alpha = Alpha::Data;
    decoded
}

fn codes(file: &Decoded) -> Result<Image> {
    let mut image = file.image.clone().with_premultiplied(false);
    let format = file.image.format();
    image.reinterpret(format.with_kind(Kind::Unorm).filter(|_| format.kind() == Kind::Srgb).unwrap_or(format))?;
    Ok(image)
}

/// In the smallest format of one channel that holds it.
fn lone(image: &Image, (channel, field): (usize, Field)) -> Result<Image> {
    let format = best_holder([Some(field), None, None, None], |format| format.fields()[1].is_none());
    host().convert(
        image,
        format,
        &Edit::new([Op::Swizzle([[Swizzle::R, Swizzle::G, Swizzle::B, Swizzle::A][channel]; 4])]),
    )
}

pub(super) fn split(whole: &Decoded) -> Result<Vec<(String, Decoded)>> {
    let image = codes(whole)?;
    let stored = image.format().layout().present().filter(|&(channel, _)| channel < 3 || !whole.meaning.opaque);
    stored.map(|own| Ok((["r", "g", "b", "a"][own.0].into(), as_data(lone(&image, own)?)))).collect()
}

/// One to four parts of one shape.
pub(super) fn join(parts: &[&Decoded]) -> Result<Decoded> {
    let first_channel = |part: &&Decoded| {
        let image = codes(part)?;
        lone(&image, image.format().layout().present().next().expect("a format has a channel"))
    };
    let channels = parts.iter().map(first_channel).collect::<Result<Vec<Image>>>()?;
    let fields = [0, 1, 2, 3].map(|index| channels.get(index)?.format().fields()[0]);
    let format = best_holder(fields, |format| {
        format.fields()[0].is_some_and(|red| red.offset == 0 && red.bits.is_multiple_of(8))
    });
    let mut packed = host().convert(&channels[0], format, &Edit::default())?;
    for ((_, field), channel) in format.layout().present().zip(&channels).skip(1) {
        let own = host().convert(channel, best_holder([Some(field), None, None, None], |_| true), &Edit::default())?;
        let at = field.offset as usize / 8;
        let size = field.bits as usize / 8;
        for (texel, code) in packed.data_mut().chunks_exact_mut(format.bytes()).zip(own.data().chunks_exact(size)) {
            texel[at..at + size].copy_from_slice(code);
        }
    }
    let mut decoded = as_data(packed);
    decoded.meaning.opaque = channels.len() < 4;
    Ok(decoded)
}
