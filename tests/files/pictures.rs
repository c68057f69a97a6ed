use std::io::Cursor;

use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, WritableImage, f16};
use texelkit::{Format, Format::*, Image, Shape, io::Container, reference};
use tiff::{
    encoder::{TiffEncoder, colortype},
    tags::Tag,
};

use crate::{assert_noted, building::handmade_tiff, common::*, decode, encode};

#[test]
fn lossless_containers_keep_every_bit() {
    let cases: [(Container, &[Format]); 4] = [
        (Container::Png, &[R8G8B8A8_UNORM_SRGB, R16G16B16A16_UNORM]),
        (Container::Tga, &[R8G8B8A8_UNORM_SRGB]),
        (Container::Tiff, &[R8G8B8A8_UNORM_SRGB, R16G16B16A16_UNORM, R32G32B32_FLOAT, R32G32B32A32_FLOAT]),
        (
            Container::Exr,
            &[
                R16_FLOAT,
                R32_UINT,
                R16G16_FLOAT,
                R16G16B16A16_FLOAT,
                R32G32B32_FLOAT,
                R32G32B32A32_FLOAT,
                R32G32B32A32_UINT,
            ],
        ),
    ];
    for (container, format) in
        cases.into_iter().flat_map(|(container, formats)| formats.iter().map(move |format| (container, *format)))
    {
        let image = random_bits(format, Shape::d2(37, 19), 1);
        let decoded = decode(&encode(&image, container, |_| ())).unwrap();
        assert_eq!((decoded.container, decoded.image, decoded.notes), (container, image, vec![]));
    }
    let mipped = random_bits(R16G16B16A16_FLOAT, Shape::d2(150, 67).with_all_mips(), 2);
    assert_eq!(decode(&encode(&mipped, Container::Exr, |_| ())).unwrap().image, mipped);
}

#[test]
fn grey_expands_to_rgb_and_can_be_stored_as_grey_again() {
    for container in [Container::Png, Container::Tga, Container::Tiff] {
        let file = encode(&row(R8_UNORM, &[7, 200]), container, |_| ());
        let decoded = decode(&file).unwrap();
        assert_eq!(decoded.image, row(R8G8B8A8_UNORM_SRGB, &[0xff07_0707, 0xffc8_c8c8]));
        assert_eq!(encode(&decoded.image, container, |options| *options = decoded.options.clone()), file);
    }
}

#[test]
fn the_closest_format_loses_least() {
    for (container, from, to) in [
        (Container::Png, B5G6R5_UNORM, R8G8B8A8_UNORM),
        (Container::Png, B8G8R8X8_UNORM_SRGB, R8G8B8A8_UNORM_SRGB),
        (Container::Png, R10G10B10A2_UNORM, R16G16B16A16_UNORM),
        (Container::Png, R32_FLOAT, R16_UNORM),
        (Container::Png, R8G8_UINT, R8G8B8A8_UNORM),
        (Container::Tga, R16G16B16A16_FLOAT, R8G8B8A8_UNORM),
        (Container::Tiff, R9G9B9E5_SHAREDEXP, R32G32B32_FLOAT),
        (Container::Exr, R11G11B10_FLOAT, R16G16B16A16_FLOAT),
        (Container::Exr, R16G16_UINT, R32G32_UINT),
        (Container::Exr, R8G8B8A8_UNORM_SRGB, R32G32B32A32_FLOAT),
        (Container::Ktx2, R10G10B10_XR_BIAS_A2_UNORM, R32G32B32A32_FLOAT),
    ] {
        assert_eq!(container.closest(from, &Default::default()), to, "{from} in {container}");
    }
}

fn tiff<C: colortype::ColorType<Inner = u8>>(
    [width, height]: [u32; 2],
    tags: &[(Tag, u16)],
    samples: &[u8],
) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let mut page = encoder.new_image::<C>(width, height).unwrap();
    tags.iter().for_each(|&(tag, value)| page.encoder().write_tag(tag, value).unwrap());
    page.write_data(samples).unwrap();
    file.into_inner()
}

fn reds(image: &Image) -> Vec<u8> {
    image.data().iter().copied().step_by(4).collect()
}

/// What 1 2 3 over 4 5 6 looks like under each EXIF orientation.
const ORIENTED: [[u8; 6]; 8] = [
    [1, 2, 3, 4, 5, 6],
    [3, 2, 1, 6, 5, 4],
    [6, 5, 4, 3, 2, 1],
    [4, 5, 6, 1, 2, 3],
    [1, 4, 2, 5, 3, 6],
    [4, 1, 5, 2, 6, 3],
    [6, 3, 5, 2, 4, 1],
    [3, 6, 2, 5, 1, 4],
];

#[test]
fn every_orientation_is_turned_upright() {
    let scans =
        ["-Y 2 +X 3", "-Y 2 -X 3", "+Y 2 -X 3", "+Y 2 +X 3", "+X 2 -Y 3", "-X 2 -Y 3", "-X 2 +Y 3", "+X 2 +Y 3"];
    for ((orientation, expected), scan) in (1..).zip(ORIENTED).zip(scans) {
        let image =
            decode(&tiff::<colortype::Gray8>([3, 2], &[(Tag::Orientation, orientation)], &ORIENTED[0])).unwrap().image;
        assert_eq!((reds(&image), image.shape().width), (expected.to_vec(), if orientation > 4 { 2 } else { 3 }));
        let radiance =
            [format!("#?RGBE\n\n{scan}\n").into_bytes(), ORIENTED[0].map(|red| [red, 9, 9, 136]).concat()].concat();
        assert_eq!(
            values(&decode(&radiance).unwrap().image).iter().map(|rgba| rgba[0] as u8).collect::<Vec<_>>(),
            expected,
            "{scan}"
        );
    }
    for (origin, expected) in [(0x20, 0), (0x30, 1), (0x10, 2), (0x00, 3)] {
        let tga = [&[0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 2, 0, 8, origin][..], &ORIENTED[0]].concat();
        assert_eq!(reds(&decode(&tga).unwrap().image), ORIENTED[expected]);
    }
    let jpeg =
        encode(&cases::image(R8_UNORM, Shape::d2(16, 8), (0..128).map(|n| n / 8 % 2 * 255)), Container::Jpeg, |_| ());
    let exif = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x08\0\0\0\0\0\0";
    let turned = decode(&[&jpeg[..2], exif, &jpeg[2..]].concat()).unwrap().image;
    assert_eq!((turned.shape(), reds(&turned)[0], reds(&turned)[127]), (Shape::d2(8, 16), 255, 0));
    assert_error(decode(&jpeg[..jpeg.len() - 4]), "cut short");
}

#[test]
fn tiff_in_cmyk_and_premultiplied() {
    let cmyk = decode(&tiff::<colortype::CMYK8>([1, 1], &[], &[255, 0, 51, 51])).unwrap();
    assert_eq!(cmyk.image.data(), [0, 204, 163, 255]);
    assert_noted(&cmyk, "CMYK");
    let associated = decode(&tiff::<colortype::RGBA8>([1, 1], &[(Tag::ExtraSamples, 1)], &[51, 10, 0, 51])).unwrap();
    assert_eq!(associated.image, row(R8G8B8A8_UNORM_SRGB, &[0x3300_0a33]).with_premultiplied(true));
    assert_eq!(decode(&encode(&associated.image, Container::Tiff, |_| ())).unwrap().image, associated.image);
}

#[test]
fn tiff_with_a_palette_planar_tiles_or_a_spare_sample() {
    let palette = [0, 0x1111, 0, 0x7777, 0, 0x2222, 0, 0x8888, 0, 0x3333, 0, 0x9999];
    let tags: [(u16, &[u16]); 7] =
        [(256, &[2]), (257, &[1]), (258, &[2]), (262, &[3]), (273, &[8]), (279, &[1]), (320, &palette)];
    assert_eq!(
        decode(&handmade_tiff(&tags, &[0b0111_0000, 0])).unwrap().image.data(),
        [0x11, 0x22, 0x33, 255, 0x77, 0x88, 0x99, 255]
    );

    // Two tiles across each of three planes, all hanging over the picture's lower edge.
    let offsets = [0, 1, 2, 3, 4, 5].map(|tile| 8 + tile * 256);
    let tags: [(u16, &[u16]); 10] = [
        (256, &[17]),
        (257, &[2]),
        (258, &[8; 3]),
        (262, &[2]),
        (277, &[3]),
        (284, &[2]),
        (322, &[16]),
        (323, &[16]),
        (324, &offsets),
        (325, &[256; 6]),
    ];
    let tiled = decode(&handmade_tiff(&tags, &[1, 2, 3, 4, 5, 6].map(|value| [value; 256]).concat())).unwrap().image;
    assert_eq!(tiled.data(), [[1, 3, 5, 255].repeat(16), vec![2, 4, 6, 255]].concat().repeat(2));

    let spare = decode(&tiff::<colortype::RGBA8>([1, 1], &[(Tag::ExtraSamples, 0)], &[1, 2, 3, 4])).unwrap();
    assert!(spare.partial && spare.image.data() == [1, 2, 3, 255]);
}

#[test]
fn radiance_keeps_eight_bits_of_mantissa() {
    let image = reference::convert(
        &floats(&[[1.0, 0.5, 0.25, 1.0], [1024.0, -1.0, f32::NAN, 1.0]]),
        R32G32B32_FLOAT,
        &ops(&[]),
    )
    .unwrap();
    assert_eq!(
        values(&decode(&encode(&image, Container::Hdr, |_| ())).unwrap().image),
        [[1.0, 0.5, 0.25, 1.0], [1024.0, 0.0, 0.0, 1.0]]
    );
}

#[test]
fn exr_channels_and_windows() {
    let read = |channels: &[(&str, f32)], position: (i32, i32)| {
        let channels = channels
            .iter()
            .map(|&(name, value)| AnyChannel::new(name, FlatSamples::F16(vec![f16::from_f32(value)])))
            .collect();
        let mut image = exr::image::Image::from_channels((1, 1), AnyChannels::sort(channels));
        image.layer_data.attributes.layer_position = position.into();
        let mut file = Cursor::new(Vec::new());
        image.write().non_parallel().to_buffered(&mut file).unwrap();
        decode(file.get_ref()).unwrap()
    };
    assert_eq!(values(&read(&[("Z", 2.0)], (0, 0)).image), [[2.0, 2.0, 2.0, 1.0]]);
    assert_eq!(values(&read(&[("Y", 2.0), ("A", 0.5)], (0, 0)).image), [[2.0, 2.0, 2.0, 0.5]]);
    let [r, g, b, _] = values(&read(&[("Y", 1.0), ("RY", 1.0), ("BY", -0.5)], (0, 0)).image)[0];
    assert!([r, b] == [2.0, 0.5] && (0.2126 * r + 0.7152 * g + 0.0722 * b - 1.0).abs() < 1e-3);
    let layered = read(&[("lit.R", 1.0), ("lit.G", 2.0), ("lit.B", 3.0), ("Z", 9.0)], (-4, 7));
    assert_eq!(values(&layered.image), [[1.0, 2.0, 3.0, 1.0]]);
    assert_noted(&layered, "channels are dropped: Z");
    assert_noted(&layered, "at -4,7");
}

#[test]
fn radiance_takes_every_nan_to_zero() {
    let nans = row(Format::R32G32B32_FLOAT, &[0x7f80_4d57_ff80_0001_7fc0_0000]);
    assert_eq!(decode(&encode(&nans, Container::Hdr, |_| ())).unwrap().image.data(), [0; 12]);
}
