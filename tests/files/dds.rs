use texelkit::{
    Format, Shape,
    io::{self, Container, Masks, ReadOptions},
};

use crate::{all_shapes, assert_noted, building::legacy_dds, common::*, decode, encode, set_word};

const SIZE: usize = 4;
const FLAGS: usize = 8;
const PITCH: usize = 20;
const MIPS: usize = 28;
const CAPS2: usize = 112;
const DXGI: usize = 128;
const ARRAY_SIZE: usize = 140;

#[test]
fn every_format_and_shape_is_read_as_it_was_written() {
    for &format in Format::ALL {
        for shape in all_shapes() {
            let image = random_bits(format, shape, 1);
            assert_eq!(decode(&encode(&image, Container::Dds, |_| ())).unwrap().image, image);
        }
    }
}

#[test]
fn any_mask_or_number_is_widened() {
    use Format::*;
    let palette = [&[0; 8][..], &[1, 2, 3, 4], &[0; 1012], &[2, 9]].concat();
    type Case<'a> = ([u32; 7], u32, &'a [u8], Format, &'a [u8]);
    let cases: [Case; 16] = [
        ([0x40, 0, 24, 0xff0000, 0xff00, 0xff, 0], 20, &[1, 2, 3], R8G8B8A8_UNORM, &[3, 2, 1, 255]),
        ([0x40, 0, 32, 0xff, 0xff00, 0xff0000, 0], 33, &[1, 2, 3, 4], R8G8B8A8_UNORM, &[1, 2, 3, 255]),
        ([0, 0, 32, 0xff000000, 0xff0000, 0xff00, 0xff], 0, &[1, 2, 3, 4], R8G8B8A8_UNORM, &[4, 3, 2, 1]),
        ([0x40, 0, 16, 0x7c00, 0x3e0, 0x1f, 0], 24, &[0x34, 0x12], B5G5R5A1_UNORM, &[0x34, 0x92]),
        ([0x40, 0, 16, 0x1f, 0x7e0, 0xf800, 0], 0, &[0x1f, 0], B5G6R5_UNORM, &[0, 0xf8]),
        ([0x40, 0, 8, 0xe0, 0x1c, 3, 0], 27, &[0b1110_0110], R8G8B8A8_UNORM, &[255, 36, 170, 255]),
        ([0x41, 0, 16, 0xe0, 0x1c, 3, 0xff00], 29, &[3, 7], R8G8B8A8_UNORM, &[0, 0, 255, 7]),
        ([0x20000, 0, 8, 0xff, 0, 0, 0], 50, &[9], R8G8B8A8_UNORM, &[9, 9, 9, 255]),
        ([0x20000, 0, 16, 0, 0, 0, 0], 81, &[1, 2], R16G16B16A16_UNORM, &[1, 2, 1, 2, 1, 2, 255, 255]),
        ([0x20001, 0, 8, 0xf, 0, 0, 0xf0], 52, &[0x21], B4G4R4A4_UNORM, &[0x11, 0x21]),
        ([2, 0, 8, 0xff, 0, 0, 0xff], 28, &[9], A8_UNORM, &[9]),
        ([0x80000, 0, 16, 0xff, 0xff00, 0, 0], 60, &[0x80, 5], R8G8_SNORM, &[0x80, 5]),
        ([0x40000, 0, 16, 0x1f, 0x3e0, 0xfc00, 0], 61, &[0xf1, 0xfd], R8G8B8A8_SNORM, &[0x81, 127, 127, 127]),
        (
            [0x80001, 0, 32, 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000],
            67,
            &[0xff, 1, 0, 0xc0],
            R16G16B16A16_SNORM,
            &[255, 127, 0, 0, 0, 0, 255, 127],
        ),
        ([0x20, 0, 8, 0, 0, 0, 0], 41, &palette[..1025], R8G8B8A8_UNORM, &[1, 2, 3, 4]),
        ([0x21, 0, 16, 0, 0, 0, 0xff00], 40, &palette, R8G8B8A8_UNORM, &[1, 2, 3, 9]),
    ];
    for (masks, number, payload, format, expected) in cases {
        for pixel_format in [masks, [4, number, 0, 0, 0, 0, 0], [0, number, 0, 0, 0, 0, 0]]
            .into_iter()
            .take(if number == 0 { 1 } else { 3 })
        {
            let image = decode(&legacy_dds(Shape::d2(1, 1), pixel_format, payload)).unwrap().image;
            assert_eq!((image.format(), image.data()), (format, expected), "{pixel_format:x?}");
        }
    }
    assert_error(decode(&legacy_dds(Shape::d2(1, 1), [0x40, 0, 16, 0xf0f, 0xf0, 0, 0], &[0; 2])), "do not describe");
    assert_error(
        decode(&legacy_dds(Shape::d2(1, 1), [4, 0x1b5b_1b00, 0, 0, 0, 0, 0], &[])),
        "FourCC \"\\x00\\x1b[\\x1b\"",
    );
}

#[test]
fn ten_bit_masks_go_by_the_writer_or_the_flag() {
    let mut file = legacy_dds(Shape::d2(1, 1), [0x41, 0, 32, 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000], &[0xff, 3, 0, 0]);
    let color = |file: &[u8], masks| {
        let mut options = ReadOptions::default();
        options.masks = masks;
        values(&io::decode(&mut std::io::Cursor::new(file), &options).unwrap().image)[0]
    };
    let (red, blue) = ([1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]);
    assert_eq!([color(&file, None), color(&file, Some(Masks::Literal))], [blue, red]);
    assert_noted(&decode(&file).unwrap(), "as D3DX reverses them");
    file[32..40].copy_from_slice(b"GIMP-DDS");
    assert_eq!([color(&file, None), color(&file, Some(Masks::D3dx))], [red, blue]);
}

#[test]
fn wrong_headers_are_read_by_the_length_of_the_file() {
    let image = random_bits(Format::R8G8_UINT, Shape::cube(4).with_all_mips(), 3);
    let changed = |offset, word| {
        let mut file = encode(&image, Container::Dds, |_| ());
        set_word(&mut file, offset, word);
        decode(&file).unwrap()
    };
    for (offset, word) in [
        (SIZE, 24),
        (FLAGS, 0),
        (PITCH, 999),
        (MIPS, 9),
        (MIPS, u32::MAX),
        (ARRAY_SIZE, 0),
        (ARRAY_SIZE, 6),
        (CAPS2, 0),
    ] {
        assert_eq!(changed(offset, word).image, image, "{word} at {offset}");
    }
    let typeless = changed(DXGI, 48);
    assert_eq!((typeless.image.format(), typeless.image.data()), (Format::R8G8_UNORM, image.data()));
    assert_noted(&typeless, "typeless");

    let alpha = [2, 0, 8, 0, 0, 0, 0xff];
    let read = |shape, mips, pitch, payload: &[u8]| {
        let mut file = legacy_dds(shape, alpha, payload);
        set_word(&mut file, MIPS, mips);
        set_word(&mut file, PITCH, pitch);
        decode(&file).map(|decoded| (decoded.image.shape().mips, decoded.image.into_data(), decoded.notes.concat()))
    };
    let tall = Shape::d2(1, 2);
    assert_eq!(read(tall, 0, 0, &[1, 2]).unwrap(), (1, vec![1, 2], String::new()));
    assert_eq!(read(tall, 1, 0, &[1, 2, 7]).unwrap(), (1, vec![1, 2], "1 bytes after the texels are ignored".into()));
    assert_eq!(
        read(tall, 2, 0, &[1, 2]).unwrap(),
        (1, vec![1, 2], "the header counts 2 mips, but the file holds 1".into())
    );
    assert_eq!(
        read(tall, 2, 1, &[1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0]).unwrap(),
        (2, vec![1, 2, 3], "rows are padded to 4 bytes".into())
    );
    assert_eq!(read(tall, 1, 4, &[1, 0, 0, 0, 2, 0, 0, 0, 7]).unwrap().1, [1, 2]);
    assert_eq!(read(tall, 1, 3, &[1, 0, 0, 2, 0, 0]).unwrap().1, [1, 2]);
    assert_eq!(read(Shape::cube(1), 2, 0, &[1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0]).unwrap().1, [1, 2, 3, 4, 5, 6]);
    assert_error(read(tall, 1, 0, &[1]), "cut short");
}
