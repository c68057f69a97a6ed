use std::io::Write;

use texelkit::{Dimension, Format, Image, Shape, io::Container};

use crate::{all_shapes, assert_noted, building::handmade_ktx2, common::*, decode, encode, set_word};

const LEVEL_COUNT: usize = 40;
const SCHEME: usize = 44;

/// Reads a file by the specification's rules alone, with no code of the library's or of its crates.
fn check_by_the_specification(file: &[u8], image: &Image, compressed: bool) {
    let word = |at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
    let (format, shape) = (image.format(), image.shape());
    let bits = format.fields().into_iter().flatten().next().unwrap().bits as usize;
    let type_size = if format.vulkan().unwrap().0.contains("PACK") { format.bytes() } else { bits / 8 };
    assert_eq!(&file[..12], b"\xabKTX 20\xbb\r\n\x1a\n");
    assert_eq!([word(12), word(16), word(20)], [format.vulkan().unwrap().1 as usize, type_size, shape.width as usize]);
    assert_eq!(
        [word(24) == 0, word(28) != 0, word(36) == 6],
        [Dimension::D1, Dimension::D3, Dimension::Cube].map(|kind| shape.dimension == kind)
    );
    assert_eq!(
        [word(28).max(1) * word(32).max(1) * word(36), word(LEVEL_COUNT)],
        [shape.layers as usize, shape.mips as usize]
    );

    let (descriptor, metadata) = (word(48), word(56));
    assert_eq!(
        [descriptor, word(descriptor), metadata],
        [80 + 24 * shape.mips as usize, word(52), descriptor + word(52)]
    );
    let has_color_space = u8::from(!format.kind().is_integer());
    let transfer = if format.name().ends_with("SRGB") { 2 } else { has_color_space };
    assert_eq!(file[descriptor + 13], has_color_space);
    assert_eq!(
        [file[descriptor + 12], file[descriptor + 14], file[descriptor + 15]],
        [1, transfer, image.premultiplied().into()]
    );
    assert_eq!(usize::from(file[descriptor + 20]), format.bytes());
    for (field, id) in format.fields().into_iter().zip([0, 1, 2, 15]).filter_map(|(field, id)| Some((field?, id))) {
        let sample = [field.offset as u8, 0, field.bits as u8 - 1, id];
        assert!(
            file[descriptor + 28..metadata].chunks(16).any(|s| [s[0], s[1], s[2], s[3] & 15] == sample),
            "{format}"
        );
    }
    assert!(file[metadata + 4..].starts_with(b"KTXwriter\0") && word(60) == (4 + word(metadata)).next_multiple_of(4));

    let mut end = metadata + word(60);
    for mip in (0..shape.mips).rev() {
        let [offset, length, inflated] = [0, 8, 16].map(|at| word(80 + 24 * mip as usize + at));
        let alignment = (1..).find(|n| compressed || n % 4 == 0 && n % format.bytes() == 0).unwrap();
        assert!(offset == end.next_multiple_of(alignment) && file[end..offset].iter().all(|&byte| byte == 0));
        let level = if compressed {
            zstd::decode_all(&file[offset..][..length]).unwrap()
        } else {
            file[offset..][..length].to_vec()
        };
        assert_eq!((&level[..], inflated), (image.mip(mip).unwrap(), level.len()));
        end = offset + length;
    }
    assert_eq!(end, file.len());
}

#[test]
fn every_format_and_shape_follows_the_specification() {
    for &format in Format::ALL.iter().filter(|format| format.vulkan().is_some()) {
        for ((shape, index), zstd) in
            all_shapes().into_iter().zip(0..).flat_map(|shape| [(shape, false), (shape, true)])
        {
            let image = random_bits(format, shape, 1).with_premultiplied(index == 1);
            let file = encode(&image, Container::Ktx2, |options| options.zstd = zstd);
            check_by_the_specification(&file, &image, zstd);
            assert_eq!(ktx2::Reader::new(&file).unwrap().levels().len(), shape.mips as usize);
            let decoded = decode(&file).unwrap();
            assert_eq!((decoded.image, decoded.notes.len(), decoded.options.zstd), (image, 0, zstd));
        }
    }
    assert_eq!(Container::Ktx2.closest(Format::B8G8R8X8_UNORM_SRGB, &Default::default()), Format::R8G8B8A8_UNORM_SRGB);
}

#[test]
fn any_format_can_be_marked_as_srgb_and_its_alpha_stays_linear() {
    for format in [Format::R8_UNORM, Format::R16G16B16A16_UNORM] {
        let file = encode(&row(format, &[1]), Container::Ktx2, |options| options.srgb = true);
        assert!(decode(&file).unwrap().options.srgb);
        let reader = ktx2::Reader::new(&file).unwrap();
        for sample in &reader.basic_dfd().unwrap().sample_information {
            assert_eq!(
                sample.channel_type_qualifiers.contains(ktx2::dfd::ChannelTypeQualifiers::LINEAR),
                sample.channel_type == 15
            );
        }
    }
}

#[test]
fn layouts_that_dxgi_lacks_are_widened() {
    use Format::*;
    let cases: [(u32, &[u8], Format, &[u8]); 9] = [
        (1, &[0x12], R8G8_UNORM, &[0x11, 0x22]),
        (3, &[0x34, 0x12], B4G4R4A4_UNORM, &[0x21, 0x43]),
        (5, &[0x1f, 0], B5G6R5_UNORM, &[0, 0xf8]),
        (15, &[188], R8G8B8A8_UNORM_SRGB, &[188, 0, 0, 255]),
        (28, &[1, 2, 0xfe], R8G8B8A8_SINT, &[1, 2, 0xfe, 1]),
        (36, &[1, 2, 3], R8G8B8A8_UNORM_SRGB, &[3, 2, 1, 255]),
        (51, &[1, 2, 3, 4], R8G8B8A8_UNORM, &[1, 2, 3, 4]),
        (62, &[5, 0, 0, 0x80], R10G10B10A2_UINT, &[0, 0, 0x50, 0x80]),
        (90, &[1, 2, 3, 4, 5, 6], R16G16B16A16_FLOAT, &[1, 2, 3, 4, 5, 6, 0, 0x3c]),
    ];
    for (vulkan, level, format, expected) in cases {
        let decoded = decode(&handmade_ktx2(vulkan, [1, 1], &[], level)).unwrap();
        let expected = Image::new(format, Shape::d2(1, 1), expected.to_vec()).unwrap();
        assert_eq!(values(&decoded.image), values(&expected), "{vulkan}");
        assert!(decoded.image.format() == format || vulkan == 1, "{vulkan}: {:?}", decoded.image);
    }
    assert_error(decode(&handmade_ktx2(1_000_054_003, [4, 4], &[], &[0; 8])), "is not read");
}

#[test]
fn orientation_and_swizzle_are_applied() {
    let read = |metadata| decode(&handmade_ktx2(16, [2, 2], &[metadata], &[1, 2, 3, 4, 5, 6, 7, 8])).unwrap();
    assert_eq!(read("KTXorientation\0ru\0").image.data(), [5, 6, 7, 8, 1, 2, 3, 4]);
    assert_eq!(read("KTXorientation\0ld\0").image.data(), [3, 4, 1, 2, 7, 8, 5, 6]);
    assert_eq!(read("KTXswizzle\0rrrg\0").image.data()[..8], [1, 1, 1, 2, 3, 3, 3, 4]);
    assert_noted(&read("mine\u{1b}[2J\u{202e}\0value"), "metadata is dropped: mine?[2J?");
}

#[test]
fn zlib_and_a_level_count_of_zero() {
    let deflated = |bytes: &[u8]| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
        encoder.write_all(bytes).unwrap();
        let mut file = handmade_ktx2(9, [2, 1], &[], &encoder.finish().unwrap());
        set_word(&mut file, SCHEME, 3);
        set_word(&mut file, LEVEL_COUNT, 0);
        decode(&file)
    };
    assert_eq!(deflated(&[7, 8]).unwrap().image, row(Format::R8_UNORM, &[7, 8]));
    assert_error(deflated(&[0; 1 << 20]), "inflates to more");
    assert_error(deflated(&[7]), "cut short");
}
