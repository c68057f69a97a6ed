//! Ordinary files from other programs that are easy to misread, or to refuse.

use texelkit::{Format::*, Image, Primaries, Shape, Transfer};

use crate::{Folder, assert_noted, building::*, common::*, decode};

#[track_caller]
fn bytes(file: &[u8]) -> Vec<u8> {
    decode(file).unwrap().image.into_data()
}

#[track_caller]
fn first(file: &[u8]) -> [f32; 4] {
    values(&decode(file).unwrap().image)[0].map(|value| value as f32)
}

fn four_cc(name: &[u8; 4], blocks: &[u8]) -> Vec<u8> {
    legacy_dds(Shape::d2(4, 4), [4, u32::from_le_bytes(*name), 0, 0, 0, 0, 0], blocks)
}

#[test]
fn bc2_and_bc3_have_four_colours_in_either_order() {
    for (ends, greys) in
        [([0, 0, 255, 255], [0, 255, 85, 170]), ([255, 255, 0, 0], [255, 0, 170, 85]), ([255; 4], [255; 4])]
    {
        let block = [&[255; 8][..], &ends, &[0b1110_0100; 4]].concat();
        for file in [
            four_cc(b"DXT3", &block),
            four_cc(b"DXT4", &block),
            four_cc(b"DXT5", &block),
            handmade_ktx2(137, [4, 4], &[], &block),
        ] {
            assert_eq!([0, 4, 8, 12].map(|at| bytes(&file)[at]), greys);
        }
    }
}

#[test]
fn dds_as_pillow_gli_amd_and_nvidia_write_it() {
    let masks = |format, data: &[u8]| decode(&legacy_dds(Shape::d2(1, 1), format, data)).unwrap().image;
    let top = 0xff00_0000;
    assert_eq!(masks([0x2_0000, 0, 8, top, top, top, 0], &[7]).data(), [7, 7, 7, 255]);
    assert_eq!(masks([0x2_0001, 0, 16, 0xff, 0xff, 0xff, top], &[7, 9]).data(), [7, 7, 7, 9]);
    assert_eq!(masks([0x41, 0, 16, 0xff, 0, 0, 0xff00], &[7, 9]), row(R8G8_UNORM, &[0x0907]));
    let stale = u32::from_le_bytes(*b"DX10");
    assert_eq!(
        masks([0x41, stale, 32, 0xff, 0xff00, 0xff_0000, top], &[1, 2, 3, 4]),
        row(R8G8B8A8_UNORM, &[0x0403_0201])
    );
    assert_eq!(
        bytes(&four_cc(b"A2XY", &[[200, 0, 0, 0, 0, 0, 0, 0], [50, 0, 0, 0, 0, 0, 0, 0]].concat()))[..2],
        [200, 50]
    );
}

#[test]
fn mobile_blocks_in_every_container() {
    let astc = [0xfc, 0xfd, 255, 255, 255, 255, 255, 255, 10, 10, 20, 20, 30, 30, 255, 255];
    // Colours of 4 bits, each with the first table's smallest step.
    let etc = [0x11, 0x22, 0x33, 0, 0, 0, 0, 0];
    let pvrtc = [0, 0, 0, 0, 0x00, 0xfc, 0x00, 0xfc].repeat(4);
    type Case<'a> = (&'a [u8; 4], u32, u32, &'a [u8], [u8; 4]);
    let cases: [Case; 5] = [
        (b"AS44", 157, 0x93b0, &astc, [10, 20, 30, 255]),
        (b"AS<:", 181, 0x93bc, &astc, [10, 20, 30, 255]),
        (b"ETC1", 147, 0x8d64, &etc, [19, 36, 53, 255]),
        (b"PTC4", 1_000_054_001, 0x8c02, &pvrtc, [255, 0, 0, 255]),
        (b"PTC2", 1_000_054_000, 0x8c01, &pvrtc, [255, 0, 0, 255]),
    ];
    for (name, vulkan, gl, blocks, texel) in cases {
        let first_version = ktx([0, 1, 0, gl], [4, 4, 1], u32::to_le_bytes, &[(blocks.len() as u32, blocks)]);
        for file in [four_cc(name, blocks), handmade_ktx2(vulkan, [4, 4], &[], blocks), first_version] {
            assert_eq!(bytes(&file), texel.repeat(16), "{vulkan}");
        }
    }
    assert_eq!(decode(&handmade_ktx2(158, [3, 2], &[], &astc)).unwrap().image.format(), R8G8B8A8_UNORM_SRGB);
    assert_noted(&decode(&handmade_ktx2(1_000_066_000, [4, 4], &[], &astc)).unwrap(), "high range is clamped");
    assert_error(decode(&handmade_ktx2(1_000_054_002, [4, 4], &[], &pvrtc)), "is not read");
}

#[test]
fn ktx_1_with_padding_faces_and_either_byte_order() {
    let (little, big) = (u32::to_le_bytes, u32::to_be_bytes);
    assert_eq!(
        bytes(&ktx([0x1401, 1, 0x1908, 0x8058], [1, 1, 1], little, &[(4, &[10, 20, 30, 255])])),
        [10, 20, 30, 255]
    );
    let rgb = |levels| decode(&ktx([0x1401, 1, 0x1907, 0x8c41], [1, 2, 1], little, levels)).unwrap().image;
    let expected =
        Image::new(R8G8B8A8_UNORM_SRGB, Shape::d2(1, 2).with_mips(2), vec![1, 2, 3, 255, 4, 5, 6, 255, 7, 8, 9, 255])
            .unwrap();
    assert_eq!(rgb(&[(8, &[1, 2, 3, 0, 4, 5, 6, 0]), (4, &[7, 8, 9, 0])]), expected);
    assert_eq!(rgb(&[(6, &[1, 2, 3, 4, 5, 6, 0, 0]), (3, &[7, 8, 9])]), expected);
    let faces: Vec<u8> = (1..=6).flat_map(|face| [0xf8, face, 0, 0]).collect();
    let cube = decode(&ktx([0x8363, 2, 0x1907, 0x8d62], [1, 1, 6], big, &[(4, &faces)])).unwrap().image;
    assert_eq!(cube, cases::image(B5G6R5_UNORM, Shape::cube(1), (1..=6).map(|face| 0xf800 + face)));
}

#[test]
fn ktx_1_as_bgfx_writes_it() {
    // No type, no format and no faces. The base format is the header's ninth word.
    let read = |internal: u32, base: u32, side: u32, level: &[u8]| {
        let mut file = ktx([0, 1, 0, internal], [side, side, 0], u32::to_le_bytes, &[(level.len() as u32, level)]);
        crate::set_word(&mut file, 32, base);
        decode(&file)
    };
    let texels: Vec<u8> = (90..106).collect();
    for (internal, base, format) in [
        (0x8229, 0x1903, R8_UNORM),
        (0x8233, 0x1903, R16_SINT),
        (0x8238, 0x8227, R8G8_UINT),
        (0x822f, 0x8227, R16G16_FLOAT),
        (0x8f99, 0x8227, R16G16_SNORM),
        (0x8815, 0x1907, R32G32B32_FLOAT),
        (0x8d83, 0x1907, R32G32B32_SINT),
        (0x8058, 0x1908, R8G8B8A8_UNORM),
        (0x8c43, 0x1908, R8G8B8A8_UNORM_SRGB),
        (0x8d76, 0x1908, R16G16B16A16_UINT),
        (0x881a, 0x1908, R16G16B16A16_FLOAT),
        (0x80e1, 0x80e1, B8G8R8A8_UNORM),
        (0x8c43, 0x80e1, B8G8R8A8_UNORM_SRGB),
        (0x1906, 0x1906, A8_UNORM),
        (0x8d62, 0x1907, B5G6R5_UNORM),
        (0x8059, 0x1908, R10G10B10A2_UNORM),
        (0x8c3a, 0x1907, R11G11B10_FLOAT),
        (0x8c3d, 0x1907, R9G9B9E5_SHAREDEXP),
    ] {
        let texel = &texels[..format.bytes()];
        let image = read(internal, base, 1, texel).unwrap().image;
        assert_eq!((image.format(), image.data()), (format, texel), "{internal:#x}");
    }
    let blocks = [[90, 90, 0, 0, 0, 0, 0, 0], [40, 40, 0, 0, 0, 0, 0, 0]].concat();
    assert_eq!(read(0x8c70, 0x8c70, 4, &blocks[..8]).unwrap().image.data(), [90; 16]);
    for (internal, format) in [(0x8c72, R8G8_UNORM), (0x8c73, R8G8_SNORM)] {
        let decoded = read(internal, internal, 4, &blocks).unwrap();
        assert_eq!((decoded.image.format(), decoded.image.data()), (format, &[90, 40].repeat(16)[..]));
        assert_noted(&decoded, "LATC2 is read as BC5");
    }
    assert_error(read(0x1234, 0, 1, &[0; 4]), "OpenGL's format 0x1234");
}

#[test]
fn tiff_under_lzw_with_a_spare_sample_or_in_tiles() {
    let spare = tiff_row(40, 4, 8, &[(259, &[5]), (338, &[0])], &lzw(&[200, 100, 50, 7].repeat(40)));
    assert_eq!(bytes(&spare), [200, 100, 50, 255].repeat(40));
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        // Four tiles of 16×16, which hang over the right and the bottom.
        let ([width, height], spread) = ([(); 2].map(|()| random.u16(17..=32)), random.u8(1..));
        let tiles: Vec<Vec<u8>> = (0..4).map(|_| (0..1024).map(|_| random.u8(..=spread) / 8).collect()).collect();
        let coded: Vec<Vec<u8>> = tiles.iter().map(|tile| lzw(tile)).collect();
        let sizes: Vec<u16> = coded.iter().map(|tile| tile.len() as u16).collect();
        let offsets = [0, 1, 2, 3].map(|tile| 8 + sizes[..tile].iter().sum::<u16>());
        let tags: [(u16, &[u16]); 7] =
            [(257, &[height]), (259, &[5]), (322, &[16]), (323, &[16]), (324, &offsets), (325, &sizes), (338, &[0])];
        let pixel =
            |x: usize, y: usize| [&tiles[y / 16 * 2 + x / 16][(y % 16 * 16 + x % 16) * 4..][..3], &[255]].concat();
        let expected: Vec<u8> =
            (0..height.into()).flat_map(|y| (0..width.into()).flat_map(move |x| pixel(x, y))).collect();
        assert_eq!(bytes(&tiff_row(width, 4, 8, &tags, &coded.concat())), expected);
    }
}

#[test]
fn tiff_of_other_depths_and_compressions() {
    let reds = |file: &[u8]| values(&decode(file).unwrap().image).iter().map(|rgba| rgba[0] as f32).collect::<Vec<_>>();
    let doubles = [-400.5f64, 8848.0].map(f64::to_le_bytes).concat();
    assert_eq!(reds(&tiff_row(2, 1, 64, &[(339, &[3])], &doubles)), [-400.5, 8848.0]);
    assert_eq!(
        reds(&tiff_row(2, 1, 64, &[(259, &[50000]), (339, &[3])], &zstd::encode_all(&doubles[..], 1).unwrap())),
        [-400.5, 8848.0]
    );
    assert_eq!(reds(&tiff_row(2, 1, 24, &[(339, &[3])], &[0, 0x80, 0x3f, 0, 0, 0xc1])), [1.5, -4.0]);
    assert_eq!(reds(&tiff_row(2, 1, 24, &[(339, &[2])], &[0xfe, 0xff, 0xff, 0, 0, 1])), [-2.0, 65536.0]);
    assert_eq!(bytes(&tiff_row(2, 1, 12, &[], &[0xff, 0xf8, 0x00]))[6..10], [0xff, 0xff, 0x08, 0x80]);
    assert_eq!(bytes(&tiff_row(1, 3, 4, &[], &[0x12, 0x30])), [0x11, 0x22, 0x33, 255]);
    assert_error(decode(&tiff_row(1, 1, 8, &[(259, &[34925])], &[0])), "LZMA is not read");
}

#[test]
fn tga_alpha_goes_by_the_attributes_type() {
    for (attributes_type, alpha) in
        [(None, 0), (Some(0), 255), (Some(1), 255), (Some(2), 255), (Some(3), 0), (Some(4), 0)]
    {
        let image = decode(&tga(32, 8, attributes_type, &[50, 100, 200, 0])).unwrap().image;
        assert_eq!((image.data(), image.premultiplied()), (&[200, 100, 50, alpha][..], attributes_type == Some(4)));
    }
    assert_eq!(bytes(&tga(32, 0, None, &[3, 2, 1, 0])), [1, 2, 3, 255]);
    assert_eq!(bytes(&tga(24, 8, None, &[30, 20, 10])), [10, 20, 30, 255]);
    assert_eq!(bytes(&tga(16, 1, Some(3), &[0, 0xfc, 0xe0, 0x03])), [255, 0, 0, 255, 0, 255, 0, 0]);
    assert_eq!(bytes(&tga(16, 1, None, &[0, 0x7c])), [255, 0, 0, 255]);
}

#[test]
fn exr_layers_go_by_their_names() {
    let combined =
        [("View.Combined.R", 0.8), ("View.Combined.G", 0.4), ("View.Combined.B", 0.2), ("View.Combined.A", 1.0)];
    let passes = [
        ("View.AO.R", 9.0),
        ("View.Depth.Z", 7.0),
        ("View.Normal.X", 1.0),
        ("View.Normal.Y", 2.0),
        ("View.Normal.Z", 3.0),
    ];
    let folder = Folder::new();
    for file in
        [exr(&[("", &[&combined[..], &passes].concat())]), exr(&[("passes", &passes), ("View.Combined", &combined)])]
    {
        assert_eq!(first(&file), [0.8, 0.4, 0.2, 1.0]);
        folder.write("in.exr", &file);
        folder.expect("convert in.exr --part normal -o normal.dds -y", 0, "");
        assert_eq!(values(&folder.get("normal.dds"))[0], [1.0, 2.0, 3.0, 1.0]);
        assert!(
            folder
                .expect("info in.exr", 0, "")
                .out
                .lines()
                .any(|line| line.starts_with("parts") && line.contains("View.Depth.Z"))
        );
        folder.expect("info in.exr --part nothing", 1, "View.Normal");
    }
    assert_eq!(
        first(&exr(&[("", &[("rgba.red", 0.1), ("rgba.green", 0.2), ("rgba.blue", 0.3)])])),
        [0.1, 0.2, 0.3, 1.0]
    );
    assert_eq!(first(&exr(&[("", &[("X", 0.1), ("Y", 0.2), ("Z", 0.3)])])), [0.1, 0.2, 0.3, 1.0]);
}

#[test]
fn exr_codecs() {
    // Flat squares: one of 0 for each chroma channel, and four of 0.5 for the luminance.
    let squares = [[0x80, 0, 0xfc].repeat(2), [0xb8, 0, 0xfc].repeat(4)].concat();
    let chroma = handmade_exr(&[("BY", 2), ("RY", 2), ("Y", 1)], 8, 7, &squares);
    assert_eq!(values(&decode(&chroma).unwrap().image), [[0.5, 0.5, 0.5, 1.0]; 64]);
    assert_error(
        decode(&handmade_exr(&[("Y", 1)], 1, 3, &[]).into_iter().chain([0; 8]).collect::<Vec<_>>()),
        "holds no pixels",
    );
    for (number, name) in [(10, "HTJ2K256"), (11, "HTJ2K32"), (13, "ZSTD"), (40, "number 40")] {
        assert_error(decode(&handmade_exr(&[("Y", 1)], 1, number, &[0; 2])), &format!("{name} is not read"));
    }
}

#[test]
fn a_png_s_tags_say_what_its_codes_mean() {
    let profile = |profile: moxcms::ColorProfile| {
        let mut deflater = flate2::write::ZlibEncoder::new(b"name\0\0".to_vec(), Default::default());
        std::io::Write::write_all(&mut deflater, &profile.encode().unwrap()).unwrap();
        deflater.finish().unwrap()
    };
    let (linear, srgb, adobe) = (
        100_000u32.to_be_bytes(),
        profile(moxcms::ColorProfile::new_srgb()),
        profile(moxcms::ColorProfile::new_adobe_rgb()),
    );
    type Chunks<'a> = &'a [(&'a [u8; 4], &'a [u8])];
    let cases: [(Chunks, _, _, usize); 7] = [
        (&[(b"gAMA", &linear)], Transfer::Linear, Primaries::Bt709, 0),
        (&[(b"gAMA", &linear), (b"sRGB", &[0])], Transfer::Srgb, Primaries::Bt709, 0),
        (&[(b"cICP", &[1, 8, 0, 1]), (b"sRGB", &[0])], Transfer::Linear, Primaries::Bt709, 0),
        (&[(b"cICP", &[1, 13, 0, 1])], Transfer::Srgb, Primaries::Bt709, 0),
        (&[(b"cICP", &[9, 16, 0, 1])], Transfer::Pq, Primaries::Bt2020, 1),
        (&[(b"iCCP", &srgb)], Transfer::Srgb, Primaries::Bt709, 0),
        (&[(b"iCCP", &adobe)], Transfer::Srgb, Primaries::Other, 1),
    ];
    for (chunks, transfer, primaries, notes) in cases {
        let file = png(2, 8, 1, chunks, &[128; 3]);
        let decoded = decode(&file).unwrap();
        assert_eq!(
            (decoded.meaning.transfer, decoded.meaning.primaries, decoded.notes.len()),
            (transfer, primaries, notes)
        );
        assert!((first(&file)[0] - if transfer == Transfer::Srgb { 0.216 } else { 0.502 }).abs() < 1e-3);
    }
    let folder = Folder::new();
    folder.write("linear.png", &png(2, 8, 1, &[(b"gAMA", &linear)], &[128; 3]));
    folder.expect("convert linear.png -o out.exr", 0, "no curve applied");
    assert_eq!(values(&folder.get("out.exr"))[0][0] as f32, 128.0 / 255.0);
    folder.expect("compare linear.png out.exr --tolerance 0.5", 0, "");
}

#[test]
fn a_jpeg_that_the_decoder_would_garble_is_refused() {
    let frame = [0xff, 0xc0, 0, 17, 8, 0, 16, 0, 16, 3, 1, 0x22, 0, 2, 0x11, 0, 3, 0x11, 0];
    let scan = [0xff, 0xda, 0, 8, 1, 1, 0, 0, 63, 0, 0];
    assert_error(decode(&[&[0xff, 0xd8][..], &frame, &scan, &[0xff, 0xd9]].concat()), "a scan for each component");
}

#[test]
fn a_lone_exr_channel_is_grey_unless_it_is_red() {
    for (name, expected) in [("R", [2.0, 0.0, 0.0, 1.0]), ("G", [2.0, 2.0, 2.0, 1.0]), ("B", [2.0, 2.0, 2.0, 1.0])] {
        assert_eq!(first(&exr(&[("", &[(name, 2.0)])])), expected);
    }
}

#[test]
fn a_missing_tile_of_24_bit_floats_has_the_no_data_value() {
    let tiny = 2f32.powi(-70);
    for (text, value) in [("-99", -99.0), ("0", 0.0), ("-3.4e38", f32::NEG_INFINITY), (&tiny.to_string(), tiny)] {
        let no_data: Vec<u16> = bytemuck::pod_collect_to_vec(format!("{text}\0").as_bytes());
        let file = tiff_row(1, 1, 24, &[(273, &[0]), (279, &[0]), (339, &[3]), (42113, &no_data)], &[]);
        assert_eq!(first(&file)[0], value);
    }
}

#[test]
fn inverted_tiff_integers_must_fill_their_word() {
    assert_error(decode(&tiff_row(1, 1, 24, &[(262, &[0])], &[1, 0, 0])), "WhiteIsZero of 24 bits");
    assert_eq!(first(&tiff_row(1, 1, 32, &[(262, &[0])], &[1, 0, 0, 0]))[0], 4294967294.0);
}

#[test]
fn tiff_with_missing_tiles_or_video_s_range() {
    let no_data = &[*b"-9", *b"9\0"].map(u16::from_le_bytes);
    assert_eq!(first(&tiff_row(1, 1, 16, &[(273, &[0]), (279, &[0]), (339, &[2]), (42113, no_data)], &[]))[0], -99.0);
    let ranges = [16, 235, 128, 240, 128, 240].map(|code| [code, 0, 1, 0]).concat();
    let file = tiff_row(2, 3, 8, &[(262, &[6]), (530, &[1, 1]), (532, &ranges)], &[235, 128, 128, 81, 90, 240]);
    assert_eq!(bytes(&file), [255, 255, 255, 255, 254, 0, 0, 255]);
}
