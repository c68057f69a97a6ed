//! `assemble` and `split`, and the flags for better mips.

use texelkit::{Format::*, Shape};

use crate::{Folder, common::*};

#[test]
fn what_is_split_assembles_again() {
    let folder = Folder::new();
    for (kind, shape, count) in [
        ("array", Shape::d2(5, 3).with_layers(11).with_mips(2), 11),
        ("array", Shape::cube(2).with_layers(12), 2),
        ("array", Shape::d1(4).with_layers(2), 2),
        ("cube", Shape::cube(4).with_all_mips(), 6),
        ("volume", Shape::d3(5, 3, 4), 4),
        ("mips", Shape::d3(9, 3, 4).with_all_mips(), 4),
        ("channels", Shape::cube(3), 4),
    ] {
        folder.put("in.ktx2", &random_bits(R16G16B16A16_UNORM, shape, 1));
        let parts = if kind == "channels" { "parts/in-{r,g,b,a}.dds" } else { "parts/*" };
        let ran = folder.shell(&format!(
            "rm -rf parts && texelkit split {kind} in.ktx2 -o parts/ --to dds && texelkit assemble {kind} {parts} -y -o out.ktx2 && ls parts"
        ));
        assert_eq!((ran.code, ran.out.lines().count()), (Some(0), count), "{ran:?}");
        assert_eq!(folder.get("out.ktx2"), folder.get("in.ktx2"), "{kind}");
    }
}

#[test]
fn faces_keep_their_blocks() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::cube(8).with_mips(2), 1));
    folder.expect("convert in.dds -o cube.dds -f BC1_UNORM_SRGB", 0, "");
    folder.expect("split cube cube.dds -o face.dds --keep-compressed", 0, "face-5-nz.dds");
    folder.expect("split cube cube.dds -o face.dds", 1, "face-0-px.dds: the file exists");
    folder.expect("assemble cube face-* -o back.dds --keep-compressed", 0, "BC1_UNORM_SRGB");
    assert!(folder.read("back.dds") == folder.read("cube.dds"));

    folder.expect("convert face-0-px.dds -o other.dds -f BC7_UNORM_SRGB", 0, "");
    folder.expect("assemble array face-0-px.dds other.dds -o mixed.dds --keep-compressed", 1, "other.dds: it is BC7");
    folder.expect("assemble channels other.dds 0 -o packed.dds --keep-compressed", 0, "");
}

#[test]
fn channels_are_data() {
    let folder = Folder::new();
    folder.put("grey.png", &row(R8_UNORM, &[64]));
    folder.put("colour.dds", &row(R8G8B8A8_UNORM_SRGB, &[0x0403_0201]));
    folder.put("deep.png", &row(R16_UNORM, &[0x1234]));
    folder.put("float.exr", &row(R32_FLOAT, &[0.25f32.to_bits().into()]));
    folder.expect("assemble channels grey.png colour.dds:b 0 colour.dds -o out.png", 0, "its red is taken");
    assert_eq!(folder.get("out.png").data(), [64, 3, 0, 1]);
    folder.expect("assemble channels deep.png grey.png 1 -o out.dds", 0, "");
    assert_eq!(folder.get("out.dds"), row(R16G16B16A16_UNORM, &[0xffff_ffff_4040_1234]));
    folder.expect("assemble channels float.exr grey.png -y -o out.dds -f rg8unorm", 0, "no curve applied");
    assert_eq!(folder.get("out.dds").data(), [64, 64]);
    folder.expect("assemble channels grey.png -y -o out.dds -f rgba8unorm-srgb", 0, "codes kept");
    assert_eq!(folder.get("out.dds").data(), [64, 0, 0, 255]);
    folder.expect("assemble channels float.exr -y -o out.png", 0, "no curve applied");
    folder.expect("assemble channels grey.png:a -y -o out.png", 1, "grey.png: it has no channel a");
}

#[test]
fn a_mismatch_names_the_file() {
    let folder = Folder::new();
    folder.put("a.png", &random_bits(R8_UNORM, Shape::d2(4, 4), 1));
    folder.put("small.png", &random_bits(R8_UNORM, Shape::d2(2, 3), 1));
    folder.put("deep.png", &random_bits(R16_UNORM, Shape::d2(4, 4), 1));
    for (arguments, code, message) in [
        ("array a.png small.png", 1, "small.png: it is 2x3, but a.png is 4x4"),
        ("channels a.png small.png", 1, "small.png: it is 2x3"),
        ("volume a.png deep.png", 1, "deep.png: it is R16G16B16A16_UNORM"),
        ("mips a.png small.png", 1, "small.png: it is 2x3, but mip 1 of a.png is 2x2"),
        ("cube a.png a.png", 1, "six faces, and these files have 2"),
        ("cube small.png", 1, "small.png: it is 2x3, but a cube's faces are square"),
        ("channels a.png 0 0 0 1", 1, "fifth channel"),
        ("array a.png gone.png", 1, "gone.png"),
    ] {
        folder.expect(&format!("assemble {arguments} -o out.dds"), code, message);
    }
    folder.expect("assemble array a.png a.png -o out.png", 2, "write .dds or .ktx2");
    folder.expect("split cube a.png -o out.png", 1, "4x4 is no cube");
    assert_eq!(folder.names().len(), 3);
}

#[test]
fn mips_take_a_threshold_a_filter_and_either_name() {
    let folder = Folder::new();
    folder.put("leaves.png", &foliage::foliage(R8G8B8A8_UNORM_SRGB, Shape::d2(128, 128)));
    folder.expect("convert leaves.png -o kept.dds --mips=weighted --keep-coverage 0.5", 0, "");
    foliage::assert_coverage_is_kept(&folder.get("kept.dds"));
    folder.expect("convert leaves.png -o old.dds --mips=coverage", 0, "");
    folder.expect("convert leaves.png -o new.dds --mips", 0, "");
    assert_eq!(folder.read("old.dds"), folder.read("new.dds"));
    folder.expect("convert leaves.png -o x.dds --keep-coverage 0.5", 2, "--mips");

    folder.put("dot.dds", &row(R8_UNORM, &[240, 0, 0, 0]));
    folder.expect("convert dot.dds -o out.dds --mips --filter triangle --edge wrap", 0, "");
    assert_eq!(folder.get("out.dds").mip(1).unwrap(), [90, 30]);
}
