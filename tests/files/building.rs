//! Small files made by hand or by other libraries, and their metadata as those see it.

#![allow(dead_code, reason = "two test programs share it")]

use std::io::Cursor;

use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Layer, LayerAttributes, WritableImage};
use texelkit::{Format, Image, Shape, io::Container};

use crate::encode;

/// One row, with these chunks before it.
pub fn png(colour: u8, bits: u8, width: u32, chunks: &[(&[u8; 4], &[u8])], row: &[u8]) -> Vec<u8> {
    let mut deflater = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut deflater, &[&[0], row].concat()).unwrap();
    let (header, pixels) =
        ([&width.to_be_bytes()[..], &[0, 0, 0, 1, bits, colour, 0, 0, 0]].concat(), deflater.finish().unwrap());
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [&[(b"IHDR", &header[..])], chunks, &[(b"IDAT", &pixels), (b"IEND", &[])]].concat() {
        let (body, mut crc) = ([name, data].concat(), flate2::Crc::new());
        crc.update(&body);
        file.extend([&(data.len() as u32).to_be_bytes()[..], &body, &crc.sum().to_be_bytes()].concat());
    }
    file
}

/// One row of true colour, with an extension area if it has an attributes type.
pub fn tga(depth: u8, alpha_bits: u8, attributes_type: Option<u8>, row: &[u8]) -> Vec<u8> {
    let width = (row.len() * 8 / usize::from(depth)) as u8;
    let mut file =
        [&[2, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, 1, 0, depth, 0x20 | alpha_bits][..], b"id", row].concat();
    if let Some(attributes_type) = attributes_type {
        let area = (file.len() as u32).to_le_bytes();
        file.extend(
            [&[0xef, 1][..], b"author", &[0; 486], &[attributes_type], &area, &[0; 4], b"TRUEVISION-XFILE.\0"].concat(),
        );
    }
    file
}

/// A little-endian TIFF with `data` at offset 8. Each tag has short values.
pub fn handmade_tiff(tags: &[(u16, &[u16])], data: &[u8]) -> Vec<u8> {
    let mut file = [b"II*\0\0\0\0\0", data].concat();
    let mut entries = (tags.len() as u16).to_le_bytes().to_vec();
    for (tag, values) in tags {
        let mut place = (file.len() as u32).to_le_bytes().to_vec();
        if values.len() <= 2 {
            place = [bytemuck::cast_slice(values), &[0; 4]].concat();
        }
        file.extend(bytemuck::cast_slice(values));
        entries.extend([&tag.to_le_bytes()[..], &[3, 0], &(values.len() as u32).to_le_bytes(), &place[..4]].concat());
    }
    let directory = file.len() as u32;
    crate::set_word(&mut file, 4, directory);
    [file, entries, vec![0; 4]].concat()
}

/// One row in one strip: grey, or RGB from three samples on. `more` adds tags or replaces them.
pub fn tiff_row(width: u16, samples: u16, bits: u16, more: &[(u16, &[u16])], data: &[u8]) -> Vec<u8> {
    let mut tags: std::collections::BTreeMap<u16, Vec<u16>> = [
        (256, vec![width]),
        (257, vec![1]),
        (258, vec![bits; samples.into()]),
        (259, vec![1]),
        (262, vec![if samples < 3 { 1 } else { 2 }]),
        (273, vec![8]),
        (277, vec![samples]),
        (278, vec![1]),
        (279, vec![data.len() as u16]),
        (284, vec![1]),
    ]
    .into();
    tags.extend(more.iter().map(|(tag, values)| (*tag, values.to_vec())));
    handmade_tiff(&tags.iter().map(|(tag, values)| (*tag, &values[..])).collect::<Vec<_>>(), data)
}

pub fn lzw(bytes: &[u8]) -> Vec<u8> {
    weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(bytes).unwrap()
}

/// Parts of 2×1 pixels, each with its name and its channels' values.
pub fn exr(parts: &[(&str, &[(&str, f32)])]) -> Vec<u8> {
    let part = |&(name, channels): &(&str, &[(&str, f32)])| {
        let channels = channels.iter().map(|&(name, value)| AnyChannel::new(name, FlatSamples::F32(vec![value; 2])));
        let attributes = LayerAttributes { owner: Some("me".into()), ..LayerAttributes::named(name) };
        Layer::new((2, 1), attributes, Default::default(), AnyChannels::sort(channels.collect()))
    };
    let attributes = exr::prelude::ImageAttributes::with_size((4, 4));
    let mut file = Cursor::new(Vec::new());
    let image = exr::image::Image::from_layers(attributes, parts.iter().map(part).collect::<Vec<_>>());
    image.write().non_parallel().to_buffered(&mut file).unwrap();
    file.into_inner()
}

/// An EXR's headers, then each chunk of one part of scan lines.
pub fn handmade_exr(channels: &[(&str, u32)], side: u32, compression: u8, chunk: &[u8]) -> Vec<u8> {
    let words = |words: &[u32]| bytemuck::cast_slice::<u32, u8>(words).to_vec();
    let list = channels
        .iter()
        .flat_map(|&(name, sampling)| [name.as_bytes(), &[0], &words(&[1, 0, sampling, sampling])].concat());
    let window = words(&[0, 0, side - 1, side - 1]);
    let mut file = words(&[20_000_630, 2]);
    for (name, value) in [
        ("channels\0chlist", list.chain([0]).collect()),
        ("compression\0compression", vec![compression]),
        ("dataWindow\0box2i", window.clone()),
        ("displayWindow\0box2i", window),
        ("lineOrder\0lineOrder", vec![0]),
    ] {
        file.extend([name.as_bytes(), &[0], &words(&[value.len() as u32]), &value].concat());
    }
    let first = file.len() as u32 + 9;
    [&file[..], &[0], &words(&[first, 0, 0, chunk.len() as u32]), chunk].concat()
}

/// `format` is the type, its size, the format and the internal one.
pub fn ktx(
    format: [u32; 4],
    [width, height, faces]: [u32; 3],
    word: fn(u32) -> [u8; 4],
    levels: &[(u32, &[u8])],
) -> Vec<u8> {
    let header =
        [&[0x0403_0201][..], &format, &[format[2], width, height, 0, 0, faces, levels.len() as u32, 0]].concat();
    let levels = levels.iter().flat_map(|&(size, bytes)| [&word(size), bytes].concat());
    b"\xabKTX 11\xbb\r\n\x1a\n".iter().copied().chain(header.into_iter().flat_map(word)).chain(levels).collect()
}

/// A line for each thing in a file but its texels.
pub fn metadata(file: &[u8]) -> Vec<String> {
    let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
    let show = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let mut lines = Vec::new();
    match file {
        [b'D', b'D', b'S', ..] => lines.push(show(&file[..if file[84..88] == *b"DX10" { 148 } else { 128 }])),
        [0xab, ..] => {
            lines.extend([show(&file[..48]), format!("descriptor {}", show(&file[word(48)..][..word(52)]))]);
            let keys = ktx2::KeyValueDataIterator::new(&file[word(56)..][..word(60)]);
            lines.extend(
                keys.filter(|(key, _)| !key.starts_with("KTXwriter"))
                    .map(|(key, value)| format!("{key} {}", show(value))),
            );
        }
        [0x89, ..] => {
            let mut at = 8;
            while at < file.len() {
                let end = at + 12 + (word(at) as u32).swap_bytes() as usize;
                lines.extend((file[at + 4..at + 8] != *b"IDAT").then(|| show(&file[at + 4..end - 4])));
                at = end;
            }
        }
        [0xff, ..] => {
            let mut at = 2;
            while file[at + 1] != 0xda {
                let end = at + 2 + usize::from(u16::from_be_bytes([file[at + 2], file[at + 3]]));
                lines.extend((file[at + 1] >= 0xe0).then(|| show(&file[at..end])));
                at = end;
            }
        }
        [b'I', b'I', ..] | [b'M', b'M', ..] => {
            let mut decoder = tiff::decoder::Decoder::new(Cursor::new(file)).unwrap();
            // Offsets move, and a tag may be spelt out that has its default.
            let tags = decoder
                .tag_iter()
                .map(Result::unwrap)
                .filter(|(tag, _)| ![273, 278, 279, 284, 324, 325, 34665].contains(&tag.to_u16()));
            lines.extend(tags.map(|(tag, value)| match value.clone().into_u64_vec() {
                Ok(numbers) => format!("{tag:?} {numbers:?}"),
                Err(_) => format!("{tag:?} {value:?}"),
            }));
        }
        [0x76, 0x2f, ..] => {
            for header in exr::meta::MetaData::read_from_buffered(file, false).unwrap().headers {
                lines.extend(header.all_named_attributes().map(|(name, value)| format!("{} {value:?}", show(name))));
            }
            lines.sort();
        }
        [b'#', ..] => lines.extend(file.split(|&byte| byte == b'\n').take_while(|line| !line.is_empty()).map(show)),
        _ => {
            lines.push(show(&file[..18 + usize::from(file[0])]));
            lines.extend(
                file.ends_with(b"XFILE.\0")
                    .then(|| word(file.len() - 26))
                    .filter(|&area| area > 0)
                    .map(|area| show(&file[area..][..482]) + &show(&file[area + 494..][..1])),
            );
        }
    }
    lines
}

/// A legacy DDS file with this pixel format: flags, FourCC, bit count and masks.
pub fn legacy_dds(shape: Shape, pixel_format: [u32; 7], payload: &[u8]) -> Vec<u8> {
    let mut file =
        encode(&Image::zeroed(Format::A8_UNORM, shape).unwrap(), Container::Dds, |options| options.dx9 = true);
    file[80..108].copy_from_slice(bytemuck::cast_slice(&pixel_format));
    [&file[..128], payload].concat()
}

/// A KTX2 file of one level, with no descriptor.
pub fn handmade_ktx2(vulkan: u32, [width, height]: [u32; 2], metadata: &[&str], level: &[u8]) -> Vec<u8> {
    let mut entries = Vec::new();
    for entry in metadata {
        entries.extend((entry.len() as u32).to_le_bytes().into_iter().chain(entry.bytes()));
        entries.resize(entries.len().next_multiple_of(4), 0);
    }
    let (size, length) = (entries.len() as u32, level.len() as u32);
    let header =
        [vulkan, 1, width, height, 0, 0, 1, 1, 0, 0, 0, 104, size, 0, 0, 0, 0, 104 + size, 0, length, 0, length, 0];
    [&ktx2::MAGIC[..], bytemuck::cast_slice(&header), &entries, level].concat()
}
