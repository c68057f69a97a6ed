//! An edit changes texels and nothing else.

use texelkit::{Format::*, Shape, io::Container};

use crate::{Folder, building::*, common::*, decode, encode, set_word};

/// The file after an edit in place, which must have nothing to refuse.
#[track_caller]
fn after(file: &[u8], flags: &str) -> Vec<u8> {
    let folder = Folder::new();
    folder.write("file", file);
    folder.expect(&format!("edit file --in-place {flags}"), 0, "");
    folder.read("file")
}

/// Its metadata stays, and its texels are the reference's.
#[track_caller]
fn assert_kept(file: &[u8], op: &str) {
    let result = after(file, &format!("--op {op}"));
    assert_eq!(metadata(&result), metadata(file));
    assert_close(&decode(&result).unwrap().image, &edited(&decode(file).unwrap().image, &ops(&[op])), op);
}

#[track_caller]
fn assert_refused(file: &[u8], op: &str, loss: &str) {
    let folder = Folder::new();
    folder.write("file", file);
    folder.expect(&format!("edit file --in-place --op {op}"), 1, loss);
    assert_eq!((folder.read("file"), folder.names().len()), (file.to_vec(), 1));
    folder.expect(&format!("edit file -o - --op {op} >out"), 0, loss);
    folder.expect(&format!("edit file --in-place --op {op} --force"), 0, loss);
    assert_eq!(folder.get("file"), folder.get("out"));
}

const TURNED: &[u8] = b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";

#[test]
fn png() {
    use crate::building::png;
    let chunks: [(&[u8; 4], &[u8]); 5] = [
        (b"sRGB", &[1]),
        (b"tEXt", b"Title\0mine"),
        (b"pHYs", &[0, 0, 9, 9, 0, 0, 9, 9, 1]),
        (b"eXIf", TURNED),
        (b"prVt", b"?"),
    ];
    assert_kept(&png(2, 8, 2, &chunks, &[1, 2, 3, 4, 5, 6]), "exposure=1");
    assert_kept(&png(4, 16, 1, &chunks, &[1, 2, 3, 4]), "exposure=1");
    assert_kept(&png(0, 1, 3, &[], &[0b1010_0000]), "invert");
    assert_kept(&png(2, 8, 2, &[(b"tRNS", &[0, 0, 0, 0, 0, 0])], &[0, 0, 0, 4, 5, 6]), "exposure=1");

    let indexed =
        |table: &[u8], indices| png(3, 2, 3, &[(b"PLTE", table), (b"tRNS", &[9]), (b"bKGD", &[1])], &[indices]);
    let file = indexed(&[1, 2, 3, 4, 5, 6], 0b0100_0100);
    assert_eq!(metadata(&after(&file, "--op swizzle=bgra")), metadata(&indexed(&[3, 2, 1, 6, 5, 4], 0)));
    let spotted = after(&file, "--op fill=1 --region 0,0,1,1");
    assert_eq!(metadata(&spotted), metadata(&indexed(&[1, 2, 3, 4, 5, 6, 255, 255, 255], 0)));
    assert_eq!(decode(&spotted).unwrap().image.data(), [255, 255, 255, 255, 1, 2, 3, 9, 4, 5, 6, 255]);
    let grown = after(&png(0, 2, 1, &[(b"bKGD", &[0, 1])], &[0xc0]), "--op multiply=1,0,0");
    assert_eq!(metadata(&grown), metadata(&png(2, 8, 1, &[(b"bKGD", &[0, 85, 0, 85, 0, 85])], &[0; 3])));
    assert_refused(&png(0, 8, 1, &[(b"caBX", b"signed")], &[0]), "invert", "caBX");
}

#[test]
fn jpeg() {
    let plain =
        encode(&cases::image(R8_UNORM, Shape::d2(16, 8), (0..128).map(|n| n / 8 % 2 * 255)), Container::Jpeg, |_| ());
    let with = |segments: &[(u8, &[u8])], trailer: &[u8]| {
        let segments =
            segments.iter().flat_map(|(marker, body)| [&[0xff, *marker, 0, body.len() as u8 + 2], *body].concat());
        [&plain[..2], &segments.collect::<Vec<_>>(), &plain[2..], trailer].concat()
    };
    let file = with(
        &[(0xe1, &[b"Exif\0\0", TURNED].concat()), (0xe2, b"ICC_PROFILE\0\x01\x01grey"), (0xfe, b"mine")],
        b"a film",
    );
    assert_kept(&file, "invert");
    assert!(after(&file, "--op invert").ends_with(b"a film"));
    assert_refused(&file, "multiply=1,0,0", "ICC profile is dropped");
    assert_refused(&with(&[(0xe2, b"MPF\0")], &plain), "invert", "only the first frame");
}

#[test]
fn tga() {
    use crate::building::tga;
    assert_eq!(after(&tga(32, 8, Some(2), &[1, 2, 3, 4]), "--op swizzle=bgra"), tga(32, 8, Some(2), &[3, 2, 1, 4]));
    assert_eq!(after(&tga(16, 1, Some(3), &[0, 0xfc]), "--op swizzle=bgra"), tga(16, 1, Some(3), &[0x1f, 0x80]));
    assert_eq!(after(&tga(24, 0, Some(0), &[1, 2, 3]), "--op swizzle=rgb0"), tga(32, 8, Some(3), &[1, 2, 3, 0]));
    assert_kept(&tga(32, 8, Some(4), &[1, 2, 3, 4]), "exposure=-1");
}

#[test]
fn tiff() {
    let map_tags: [(u16, &[u16]); 3] = [(274, &[6]), (339, &[3]), (34735, &[1, 1, 0, 0])];
    assert_kept(&tiff_row(2, 1, 32, &map_tags, bytemuck::cast_slice(&[1.5f32, 2.5])), "exposure=1");
    assert_kept(&tiff_row(1, 3, 16, &[(339, &[3; 3])], &[0, 0x3c, 0, 0x38, 0, 0x34]), "exposure=1");
    assert_kept(&tiff_row(1, 1, 16, &[(339, &[2])], &[0xfe, 0xff]), "add=-5");
    assert_kept(&tiff_row(3, 1, 1, &[(262, &[0])], &[0b1010_0000]), "invert");
    assert_kept(&tiff_row(2, 2, 8, &[(259, &[5]), (317, &[2]), (338, &[1])], &lzw(&[1, 2, 3, 4])), "exposure=1");

    let spare = after(&tiff_row(1, 5, 8, &[(338, &[0, 2])], &[1, 2, 3, 4, 5]), "--op swizzle=bgr0");
    assert_eq!(spare[8..13], [3, 2, 1, 4, 0]);
    let doubles = after(
        &tiff_row(2, 1, 64, &[(339, &[3])], bytemuck::cast_slice(&[0.1f64, 0.5])),
        "--op exposure=1 --region 1,0,1,1",
    );
    assert_eq!(doubles[8..24], *bytemuck::cast_slice::<f64, u8>(&[0.1, 1.0]));
    assert_refused(&tiff_row(1, 1, 8, &[(330, &[8])], &[0]), "invert", "sub-images");
    assert_refused(&tiff_row(1, 1, 8, &[(32997, &[2])], &[0, 0]), "invert", "only the first slice");
    let stack = [*b"im", *b"ag", *b"es", *b"=2"].map(u16::from_le_bytes);
    assert_refused(&tiff_row(1, 1, 8, &[(270, &stack)], &[0, 0]), "invert", "only the first slice");
    let tall_tile = tiff_row(1, 1, 8, &[(322, &[16]), (323, &[0xfff0]), (324, &[8]), (325, &[16])], &[7; 16]);
    assert!(after(&tall_tile, "--op invert").len() < 20_000);
    assert_refused(&tiff_row(1, 4, 8, &[(262, &[5])], &[0; 4]), "invert", "CMYK");
}

#[test]
fn exr() {
    use crate::building::exr;
    let file = |red| {
        exr(&[
            ("lit", &[("diffuse.R", red), ("diffuse.G", 2.0), ("diffuse.B", 3.0), ("Z", 4.0)]),
            ("more", &[("Y", 5.0)]),
        ])
    };
    let result = after(&file(1.0), "--part lit.diffuse --op multiply=8,1,1");
    assert_eq!(metadata(&result), metadata(&file(8.0)));
    let folder = Folder::new();
    folder.write("result.exr", &result);
    for (part, expected) in
        [("diffuse", [8.0, 2.0, 3.0, 1.0]), ("Z", [4.0, 4.0, 4.0, 1.0]), ("more", [5.0, 5.0, 5.0, 1.0])]
    {
        folder.expect(&format!("convert result.exr --part {part} -o o.dds -y"), 0, "");
        assert_eq!(values(&folder.get("o.dds")), [expected; 2]);
    }
    for name in ["Y", "Z"] {
        assert_kept(&exr(&[("", &[(name, 1.0)])]), "exposure=1");
        assert_refused(&exr(&[("", &[(name, 1.0)])]), "multiply=1,0,0", &format!("the place of the channel {name}"));
    }
}

#[test]
fn hdr() {
    let file = |pixels: &[u8]| [b"#?RGBE\n# mine\nEXPOSURE=2\n\n+Y 2 +X 1\n", pixels].concat();
    assert_eq!(
        after(&file(&[128, 0, 0, 130, 0, 200, 0, 140]), "--op exposure=1"),
        file(&[128, 0, 0, 131, 0, 200, 0, 141])
    );
}

#[test]
fn ktx2() {
    let plain = |format, texels: &[u128]| {
        encode(&cases::image(format, Shape::d2(1, 2), texels.iter().copied()), Container::Ktx2, |_| ())
    };
    let mut tagged = plain(R10G10B10A2_UNORM, &[1, 2]);
    // PQ in Rec. 2020, as an array of one whose mips are the loader's to make.
    (tagged[104 + 13], tagged[104 + 14]) = (4, 10);
    set_word(&mut tagged, 32, 1);
    set_word(&mut tagged, 40, 0);
    assert_kept(&tagged, "flip=y");

    // The descriptor of one format, and the keys of our choice.
    let with = |vulkan: u32, keys: &[&str], level: &[u8]| {
        let block =
            ::ktx2::dfd::Block::Basic(::ktx2::dfd::Basic::from_format(::ktx2::Format::new(vulkan).unwrap()).unwrap().0)
                .to_vec();
        let mut file = handmade_ktx2(vulkan, [1, 2], keys, level);
        let end = file.len() as u32;
        file.extend([&(block.len() as u32 + 4).to_le_bytes()[..], &block].concat());
        set_word(&mut file, 48, end);
        set_word(&mut file, 52, block.len() as u32 + 4);
        file
    };
    let upwards = with(23, &["KTXorientation\0ru\0", "mine\0\x01\x02"], &[1, 2, 3, 4, 5, 6]);
    assert_kept(&upwards, "invert");
    assert!(after(&upwards, "--op fill=0 --region 0,0,1,1").ends_with(&[1, 2, 3, 0, 0, 0]));
    let swizzled = with(16, &["KTXswizzle\0rrrg\0"], &[1, 2, 3, 4]);
    assert_kept(&swizzled, "invert");
    assert_eq!(decode(&after(&swizzled, "--op multiply=1,0,0")).unwrap().image.data(), [1, 0, 0, 2, 3, 0, 0, 4]);
}

#[test]
fn dds() {
    let mut opaque = encode(&row(R8G8B8A8_UNORM, &[0xff03_0201]), Container::Dds, |_| ());
    opaque[32..36].copy_from_slice(b"mine");
    set_word(&mut opaque, 128, 27);
    for mode in [1, 3, 4] {
        set_word(&mut opaque, 144, mode);
        assert_kept(&opaque, "invert");
    }
    set_word(&mut opaque, 144, 3);
    assert_eq!(after(&opaque, "--op swizzle=rgb0")[144], 1);

    let bgr = |texel: &[u8]| legacy_dds(Shape::d2(1, 1), [0x40, 0, 24, 0xff_0000, 0xff00, 0xff, 0], texel);
    assert_eq!(after(&bgr(&[1, 2, 3]), "--op invert"), bgr(&[254, 253, 252]));
    assert_eq!(decode(&after(&bgr(&[1, 2, 3]), "--op swizzle=rgb0")).unwrap().image.data(), [3, 2, 1, 0]);
}
