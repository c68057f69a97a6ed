//! `assemble` and `split`, and the flags for better mips.

use texelkit::{Alpha, Format::*, Shape, Transfer};

use crate::{Folder, building::png, common::*, decode, set_word};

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
        folder.expect(&format!("split {kind} in.ktx2 -o parts/ --to dds"), 0, "");
        let mut parts: Vec<String> = folder.names_in("parts").iter().map(|name| format!("parts/{name}")).collect();
        assert_eq!(parts.len(), count, "{parts:?}");
        if kind == "channels" {
            parts = ["r", "g", "b", "a"].map(|channel| format!("parts/in-{channel}.dds")).into();
        }
        folder.expect(&format!("assemble {kind} {} -y -o out.ktx2", parts.join(" ")), 0, "");
        std::fs::remove_dir_all(folder.path("parts")).unwrap();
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
    let faces: Vec<String> = folder.names().into_iter().filter(|name| name.starts_with("face-")).collect();
    folder.expect(&format!("assemble cube {} -o back.dds --keep-compressed", faces.join(" ")), 0, "BC1_UNORM_SRGB");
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

/// Where a DDS file has its alpha mode, and the mode for alpha that is data.
const ALPHA_MODE: usize = 144;
const CUSTOM: u8 = 4;

#[test]
fn a_packed_alpha_does_not_weight_the_mips() {
    let folder = Folder::new();
    folder.put("checker.png", &row(R8_UNORM, &[0, 255]));
    for flags in ["--device cpu", "--device reference", "--device gpu", "--filter triangle"] {
        folder.expect(&format!("assemble channels checker.png 0 0 checker.png --mips -y -o out.dds {flags}"), 0, "");
        assert_eq!(folder.get("out.dds").mip(1).unwrap(), [128, 0, 0, 128], "{flags}");
    }
    assert_eq!(folder.read("out.dds")[ALPHA_MODE], CUSTOM);
    folder.expect("convert out.dds -o again.ktx2 --mips", 0, "KTX2 has no mark for alpha that is data");
    assert_eq!(folder.get("again.ktx2").mip(1).unwrap(), [128, 0, 0, 128]);
    for flags in ["--mips --alpha straight", "--mips=weighted"] {
        folder.expect(&format!("convert out.dds -y -o straight.dds {flags}"), 0, "");
        assert_eq!(folder.get("straight.dds").mip(1).unwrap(), [255, 0, 0, 128], "{flags}");
    }
    for arguments in
        ["convert out.dds -o a.raw", "convert out.dds -o a.jpg", "assemble channels checker.png 0 0 1 -o a.png"]
    {
        folder.expect_unsaid(arguments, "alpha that is data");
    }
}

#[test]
fn the_custom_alpha_mode_goes_from_dds_to_dds() {
    let folder = Folder::new();
    folder.put("in.dds", &random_bits(R8G8B8A8_UNORM, Shape::d2(4, 4), 1));
    let mut file = folder.read("in.dds");
    set_word(&mut file, ALPHA_MODE, CUSTOM.into());
    folder.write("in.dds", &file);
    for (command, mode) in [
        ("convert in.dds", CUSTOM),
        ("convert in.dds -f BC7_UNORM --mips", CUSTOM),
        ("assemble array in.dds in.dds", CUSTOM),
        ("edit in.dds --op invert", CUSTOM),
        ("convert in.dds --alpha straight", 0),
        ("convert in.dds -f rg8unorm", 0),
        ("assemble channels in.dds 0 1", 0),
        ("convert in.dds --op premultiply", 2),
    ] {
        folder.expect(&format!("{command} -y -o out.dds"), 0, "");
        assert_eq!(folder.read("out.dds")[ALPHA_MODE], mode, "{command}");
    }
    let report = texelkit::recipe::Recipe::convert(texelkit::io::Container::Dds)
        .encode(decode(&file).unwrap(), &mut std::io::Cursor::new(Vec::new()));
    assert_eq!(report.unwrap().meaning.alpha, Alpha::Data);
    folder.expect("convert in.dds -y -o out.dds --dx9", 0, "without a DX10 header has no mark for alpha that is data");
}

#[test]
fn data_that_is_called_linear_is_tagged_so() {
    let folder = Folder::new();
    folder.put("grey.png", &row(R8_UNORM, &[64]));
    folder.put("data.dds", &row(R8G8B8A8_UNORM, &[0xff40_4040]));
    folder.write("linear.png", &png(0, 8, 1, &[(b"gAMA", &100_000u32.to_be_bytes())], &[64]));
    for command in ["assemble channels grey.png 0 grey.png", "convert data.dds", "convert linear.png"] {
        folder.expect(&format!("{command} --assign-tf linear -y -o out.png"), 0, "");
        let decoded = decode(&folder.read("out.png")).unwrap();
        assert_eq!((decoded.meaning.transfer, decoded.image.data()[0]), (Transfer::Linear, 64), "{command}");
    }
    folder.expect("assemble channels grey.png --assign-tf linear -o out.tga", 0, "cannot mark its codes as linear");
}

#[test]
fn parts_that_are_resized_to_fit_keep_their_coverage() {
    let folder = Folder::new();
    let large = foliage::foliage(R8G8B8A8_UNORM_SRGB, Shape::d2(128, 128));
    folder.put("large.png", &large);
    folder.put("small.png", &foliage::foliage(R8G8B8A8_UNORM_SRGB, Shape::d2(100, 90)));
    folder.expect("assemble array large.png small.png --resize 32x32 --mips --keep-coverage 0.5 -o out.dds", 0, "");
    let array = folder.get("out.dds");
    for (mip, layer) in [(0, 0), (0, 1), (1, 0)] {
        let share = foliage::coverage(&array, mip, layer);
        assert!((share - foliage::coverage(&large, 0, 0)).abs() < 0.025, "mip {mip} of layer {layer}: {share}");
    }
}

#[test]
fn sizes_are_checked_after_the_geometry() {
    let folder = Folder::new();
    folder.put("wide.png", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(12, 8), 1));
    folder.put("small.png", &random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(5, 6), 2));
    let faces = ["wide.png"; 6];
    // Each layer is what its file converts to by itself, as colour or as data.
    for (kind, inputs, flags, shape) in [
        ("cube", &faces[..], "--crop 2,0,8,8", Shape::cube(8)),
        ("cube", &faces, "--rotate 90 --op flip=x --resize 4x4 --op invert", Shape::cube(4)),
        ("array", &["wide.png", "small.png"], "--resize 4x4", Shape::d2(4, 4).with_layers(2)),
        ("array", &["wide.png", "small.png"], "--resize 4x4 -f rgba8unorm", Shape::d2(4, 4).with_layers(2)),
        ("array", &["wide.png", "small.png"], "--resize 4x4 --assign-tf pq", Shape::d2(4, 4).with_layers(2)),
        ("volume", &["wide.png", "small.png"], "--resize 4x4 --alpha data", Shape::d3(4, 4, 2)),
    ] {
        folder.expect(&format!("assemble {kind} {} {flags} -y -o out.dds", inputs.join(" ")), 0, "");
        let whole = folder.get("out.dds");
        assert_eq!(whole.shape(), shape, "{flags}");
        // Between the resize and a later operation, the texels are quantised.
        let (first, later) = flags.split_once("--op invert").map_or((flags, ""), |(first, _)| (first, "--op invert"));
        for (layer, input) in (0..).zip(inputs) {
            folder.expect(&format!("convert {input} {first} -y -o one.dds"), 0, "");
            folder.expect(&format!("convert one.dds {later} -y -o two.dds"), 0, "");
            assert_same(&whole.surface(0, layer).unwrap(), &folder.get("two.dds"), flags);
        }
    }
    // KTX2 lacks this format.
    folder.put("x8.dds", &random_bits(B8G8R8X8_UNORM, Shape::d2(6, 6), 3));
    folder.put("small-x8.dds", &random_bits(B8G8R8X8_UNORM, Shape::d2(5, 5), 4));
    folder.expect("assemble array x8.dds small-x8.dds --resize 4x4 -y -o out.dds", 0, "B8G8R8X8_UNORM");

    folder.put("big.png", &row(R8_UNORM, &[0, 200]));
    folder.put("dot.png", &row(R8_UNORM, &[7]));
    folder.expect("assemble channels big.png dot.png 1 --resize 1x1 --filter box -y -o out.dds", 0, "");
    assert_eq!(folder.get("out.dds").data(), [100, 7, 255, 255]);

    folder.expect("convert wide.png -o wide.dds -f BC1_UNORM_SRGB --mips", 0, "");
    folder.expect("convert small.png -o small.dds -f BC1_UNORM_SRGB", 0, "");
    let ran =
        folder.expect("assemble array wide.dds small.dds --resize 4x4 --keep-compressed -o b.dds", 0, "BC1_UNORM");
    assert!(ran.err.contains("only the top mip is cropped or resized"), "{ran:?}");
    for (arguments, message) in [
        ("array wide.png small.png --rotate 90", "small.png: it is 6x5, but wide.png is 8x12"),
        ("array wide.png small.png --crop 0,0,8,8", "small.png: crop"),
        ("array wide.png small.png --op invert --resize 4x4", "before every other operation"),
        ("array wide.png small.png --resize 900000x900000", "--max-size"),
    ] {
        folder.expect(&format!("assemble {arguments} -o never.dds"), 1, message);
    }
}
