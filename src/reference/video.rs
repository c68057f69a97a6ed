//! What a frame's samples mean, a pixel at a time.

use crate::{
    Edit, Format, Image, Result,
    format::{load_texel, store_texel},
    image::zeroed_bytes,
    video::{Axis, Frame, Mixer, Place, Video, carrier, carrier_bits, rescale},
};

fn mix(mixer: &Mixer, sixteenths: [u32; 3]) -> [u32; 3] {
    let fraction_bits = 38 - mixer.bits;
    [0, 1, 2].map(|row| {
        let term = |at: usize| i64::from(mixer.rows[row][at]) * (i64::from(sixteenths[at]) - i64::from(mixer.from[at]));
        let nearest = ((0..3).map(term).sum::<i64>() + (1 << (fraction_bits - 1))) >> fraction_bits;
        (nearest + i64::from(mixer.to[row])).clamp(0, (1 << mixer.bits) - 1) as u32
    })
}

/// Every pair of a column and a row, with the product of their weights.
fn crossed(columns: &[(u32, u32)], rows: &[(u32, u32)], value: impl Fn([u32; 2]) -> u32) -> u32 {
    let along = |&(y, down): &(u32, u32)| columns.iter().map(|&(x, across)| across * down * value([x, y])).sum::<u32>();
    rows.iter().map(along).sum()
}

pub(super) fn decode(frame: &Frame<'_>, format: Format) -> Result<Image> {
    let video = frame.video();
    let bits = carrier_bits(format);
    let layout = video.format.layout();
    let [across, down] = Axis::of(video.format, video.coding.siting);
    let mixer = Mixer::decoding(video.format, video.coding, bits);
    let sample = |Place { plane, offset }: Place, bits: u32, [x, y]: [u32; 2]| {
        let size = layout.planes[plane].bytes;
        (load_texel(&frame.row(plane, y)[x as usize * size..][..size]) >> offset) as u32 & ((1 << bits) - 1)
    };
    let [columns, rows] = video.extent(&layout.planes[layout.chroma[0].plane]);

    let mut image = Image::zeroed(carrier(format), video.shape())?;
    let pixels = (0..video.height).flat_map(|y| (0..video.width).map(move |x| [x, y]));
    for ([x, y], texel) in pixels.zip(image.data_mut().chunks_exact_mut(bits as usize / 2)) {
        let own =
            |offset: u32, bits: u32| sample(Place { plane: 0, offset }, bits, [x / layout.planes[0].pixels[0], y]);
        let [u, v] = layout.chroma.map(|place| {
            crossed(&across.samples(x, columns), &down.samples(y, rows), |at| sample(place, layout.bits, at))
        });
        let [r, g, b] = mix(&mixer, [16 * own(layout.luma[x as usize % 2], layout.bits), u, v]);
        let a = layout.alpha.map_or((1 << bits) - 1, |(offset, width)| rescale(own(offset, width), width, bits));
        store_texel([a, b, g, r].into_iter().fold(0, |all, code| all << bits | u128::from(code)), texel);
    }
    if image.format() == format { Ok(image) } else { super::convert(&image, format, &Edit::default()) }
}

pub(super) fn encode(image: &Image, video: Video) -> Result<Vec<u8>> {
    video.check_source(&image.shape())?;
    let bits = carrier_bits(image.format());
    let rgba = super::convert(image, carrier(image.format()), &Edit::default())?;
    let layout = video.format.layout();
    let [across, down] = Axis::of(video.format, video.coding.siting);
    let mixer = Mixer::encoding(video.format, video.coding, bits);
    let code = |channel: u32, [x, y]: [u32; 2]| {
        let texel = load_texel(&rgba.data()[rgba.row_range(0, [x.min(video.width - 1), y, 0], 1)]);
        (texel >> (channel * bits)) as u32 & ((1 << bits) - 1)
    };

    let mut bytes = zeroed_bytes(video.bytes())?;
    let mut rest = &mut bytes[..];
    for (index, plane) in layout.planes.iter().enumerate() {
        let [columns, rows] = video.extent(plane);
        for [x, y] in (0..rows).flat_map(|y| (0..columns).map(move |x| [x, y])) {
            let mut element: u128 = 0;
            for nth in (0..plane.pixels[0]).filter(|_| index == 0) {
                let [luma, ..] =
                    mix(&mixer, [0, 1, 2].map(|channel| 16 * code(channel, [x * plane.pixels[0] + nth, y])));
                element |= u128::from(luma) << layout.luma[nth as usize];
            }
            for (row, place) in (1..).zip(layout.chroma).filter(|(_, place)| place.plane == index) {
                let columns = across.pixels(x, video.width);
                let rows = down.pixels(y, video.height);
                let sums = [0, 1, 2].map(|channel| crossed(&columns, &rows, |at| code(channel, at)));
                element |= u128::from(mix(&mixer, sums)[row]) << place.offset;
            }
            if let Some((offset, width)) = layout.alpha {
                element |= u128::from(rescale(code(3, [x, y]), bits, width)) << offset;
            }
            store_texel(element, rest.split_off_mut(..plane.bytes).unwrap_or_default());
        }
    }
    Ok(bytes)
}
