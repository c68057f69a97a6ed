//! What the command writes: values, and the tags that say what they mean.

use texelkit::{Format::*, Primaries, Transfer};

use crate::{Folder, building::*, common::*, decode};

fn tags(file: &[u8]) -> Vec<String> {
    metadata(file).into_iter().filter(|chunk| !chunk.starts_with('I')).collect()
}

#[test]
fn integers_without_alpha_are_opaque_in_a_picture() {
    let folder = Folder::new();
    folder.write("dem.tif", &tiff_row(1, 1, 16, &[(339, &[2])], &[44, 1]));
    folder.put("rg.dds", &row(R8G8_UINT, &[0x0201]));
    folder.put("rgba.dds", &row(R8G8B8A8_UINT, &[0x0103_0201]));
    for (arguments, expected) in [
        ("dem.tif -o o.png", &[44, 1, 44, 1, 44, 1, 255, 255][..]),
        ("rg.dds -o o.tga", &[1, 2, 0, 255]),
        ("rg.dds -o o.tif -f rgba8unorm", &[1, 2, 0, 255]),
        ("rgba.dds -o o.png", &[1, 2, 3, 1]),
    ] {
        assert!(!folder.expect(&format!("convert {arguments} -y"), 0, "").err.contains("clamped"));
        assert_eq!(folder.get(arguments.split(' ').nth(2).unwrap()).data(), expected, "{arguments}");
    }
}

#[test]
fn tiff_multiplies_codes() {
    let folder = Folder::new();
    folder.put("straight.png", &row(R8G8B8A8_UNORM_SRGB, &[0x8032_64c8]));
    folder.expect("convert straight.png -o multiplied.tif --op premultiply", 0, "");
    assert_eq!(folder.get("multiplied.tif"), row(R8G8B8A8_UNORM_SRGB, &[0x8019_3264]).with_premultiplied(true));
    for output in ["back.tif", "back.png", "back.dds"] {
        folder.expect(&format!("edit multiplied.tif -o {output} --op unpremultiply"), 0, "");
        assert_eq!(folder.get(output), row(R8G8B8A8_UNORM_SRGB, &[0x8032_64c7]));
    }
}

#[test]
fn the_smallest_values_are_zero_in_hdr() {
    let folder = Folder::new();
    folder.put(
        "tiny.exr",
        &floats(&[[1e-40, 0.0, 0.0, 1.0], [2f32.powi(-128), 0.0, 0.0, 1.0], [255.999, 1.0, 0.0, 1.0]]),
    );
    folder.expect("convert tiny.exr -o o.hdr", 0, "");
    assert_eq!(
        values(&folder.get("o.hdr")).iter().map(|rgba| rgba[0]).collect::<Vec<_>>(),
        [0.0, 2f64.powi(-128), 255.0]
    );
}

#[test]
fn a_png_is_tagged_as_what_it_is_and_data_not_at_all() {
    let folder = Folder::new();
    folder.put("plain.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff80_8080]));
    folder.put("data.dds", &row(R8G8B8A8_UNORM, &[0xff80_8080]));
    folder.write("linear.png", &png(2, 8, 1, &[(b"gAMA", &100_000u32.to_be_bytes())], &[128; 3]));
    folder.write("dark.png", &png(2, 8, 1, &[(b"gAMA", &55_555u32.to_be_bytes())], &[128; 3]));
    folder.put("colour.dds", &folder.get("plain.png"));
    folder.write("narrow.png", &png(2, 8, 1, &[(b"cICP", &[9, 16, 0, 0])], &[128; 3]));
    let (linear, srgb) = (Some(r"gAMA\x00\x01\x86\xa0"), Some(r"sRGB\x00"));
    for (arguments, tag, code) in [
        ("convert plain.png --convert-tf linear", linear, 55),
        ("edit plain.png --convert-tf linear --op exposure=0", linear, 55),
        ("convert linear.png", linear, 128),
        ("edit linear.png --convert-tf srgb --op exposure=0", srgb, 188),
        ("convert plain.png", None, 128),
        ("convert plain.png --assign-tf srgb", srgb, 128),
        ("convert colour.dds", srgb, 128),
        ("edit linear.png --op linear-to-srgb", None, 188),
        ("convert colour.dds --op srgb-to-linear", None, 55),
        ("convert narrow.png", None, 128),
        ("convert plain.png --assign-tf linear", None, 128),
        ("convert plain.png --op invert-y", None, 128),
        ("convert data.dds", None, 128),
        ("convert dark.png", None, 128),
    ] {
        folder.expect(&format!("{arguments} -o o.png -y"), 0, "");
        assert_eq!(
            (tags(&folder.read("o.png")), folder.get("o.png").data()[0]),
            (Vec::from_iter(tag.map(String::from)), code),
            "{arguments}"
        );
    }
    folder.expect("convert linear.png -o o.jpg", 0, "cannot mark its codes as linear");
}

#[test]
fn curves_and_primaries_travel_or_get_a_note() {
    let folder = Folder::new();
    folder.write("pq.png", &png(2, 16, 1, &[(b"cICP", &[9, 16, 0, 1])], &[0x80; 6]));
    for (input, output) in [("pq.png", "pq.ktx2"), ("pq.ktx2", "back.png")] {
        folder.expect(&format!("convert {input} -o {output}"), 0, "no curve applied");
        let decoded = decode(&folder.read(output)).unwrap();
        assert_eq!(
            (decoded.meaning.transfer, decoded.meaning.primaries, decoded.image),
            (Transfer::Pq, Primaries::Bt2020, folder.get("pq.png"))
        );
    }
    folder.expect("convert pq.png -o o.dds", 0, "DDS cannot mark its codes as PQ");
    folder.write("p3.png", &png(2, 8, 1, &[(b"cICP", &[12, 13, 0, 1])], &[0x80; 3]));
    folder.expect("convert p3.png -o p3.exr", 0, "decoded");
    assert_eq!(decode(&folder.read("p3.exr")).unwrap().meaning.primaries, Primaries::DisplayP3);
    folder.expect("convert p3.png -o p3.tga", 0, "TGA cannot mark its primaries as Display P3");
}

#[test]
fn clamping_is_noted_only_where_it_happens() {
    let folder = Folder::new();
    for (format, inside, outside, note) in [
        (R16_FLOAT, 0x3c00, 0x3c01, "clamped to 0..1"),
        (R16_FLOAT, 0x8000, 0x8001, "clamped to 0..1"),
        (R8_SNORM, 0x7f, 0xff, "negative values"),
        (R32_UINT, 0xffff, 0x1_0000, "integers are clamped"),
    ] {
        for code in [inside, outside] {
            folder.put("in.dds", &row(format, &[0, code]));
            assert_eq!(
                folder.expect("convert in.dds -o o.png -y", 0, "").err.contains(note),
                code == outside,
                "{format} {code:#x}"
            );
        }
    }
}

#[test]
fn swizzles_and_normals_work_on_codes() {
    let folder = Folder::new();
    folder.put("in.dds", &row(R8G8B8A8_UNORM_SRGB, &[0x40ff_8080, 0x00ff_8000]));
    folder.put("in.png", &folder.get("in.dds"));
    for (arguments, expected) in [
        ("convert in.dds -o o.png --op swizzle=aaa1", [64, 64, 64, 255]),
        ("convert in.png -o o.dds --op swizzle=111r", [255, 255, 255, 128]),
        ("edit in.png -o o.png --op invert-y", [128, 127, 255, 64]),
        ("edit in.dds -o o.dds --op invert-y --device gpu", [128, 127, 255, 64]),
        ("convert in.dds -o o.png --op swizzle=aaa1 --assign-tf srgb", [137, 137, 137, 255]),
        ("convert in.dds -o o.png --op swizzle=aaa1 --op exposure=0", [137, 137, 137, 255]),
    ] {
        assert!(!folder.expect(&format!("{arguments} -y"), 0, "").err.contains("note"), "{arguments}");
        assert_eq!(folder.get(arguments.split(' ').nth(3).unwrap()).data()[..4], expected, "{arguments}");
    }
    for (swizzle, red) in [("aaa1", 32), ("rgb1", 92)] {
        folder.expect(&format!("convert in.png -o o.dds -y --mips --op swizzle={swizzle}"), 0, "");
        assert_eq!(folder.get("o.dds").mip(1).unwrap()[0], red);
    }
}

#[test]
fn a_lone_channel_is_grey() {
    let folder = Folder::new();
    folder.put("alpha.dds", &row(A8_UNORM, &[64]));
    folder.put("red.dds", &row(R16_FLOAT, &[0x4000]));
    for flags in ["", "--op swizzle=aaa1"] {
        folder.expect(&format!("convert alpha.dds -o o.png -y {flags}"), 0, "");
        assert_eq!(folder.get("o.png").data(), [64, 64, 64, 255]);
    }
    folder.expect("convert red.dds -o o.hdr", 0, "");
    assert_eq!(values(&folder.get("o.hdr")), [[2.0, 2.0, 2.0, 1.0]]);
}
