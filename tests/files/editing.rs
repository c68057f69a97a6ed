//! Filters, geometry, blending and `stats` on the command line.

use texelkit::{Format, Shape};

use crate::{Folder, common::*, set_word};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

#[test]
fn geometry_flags_run_in_the_order_given() {
    let (folder, image) = (Folder::new(), cases::noise(SRGB, Shape::d2(30, 20).with_mips(3), 1));
    folder.put("in.dds", &image);
    folder.expect(
        "convert in.dds -o a.dds --crop 2,3,20,10 --rotate -90 --op flip=x --resize 5x9 --filter box --verify",
        0,
        "--mips makes",
    );
    assert_close(
        &folder.get("a.dds"),
        &edited(&image, &ops(&["crop=2,3,20,10", "rotate=270", "flip=x", "resize=5x9,box"])),
        "a",
    );
    folder.expect("convert in.dds -o b.dds --resize 64x64 --crop 0,0,32,64 --mips", 0, "32x64, 7 mips");
    folder.expect("convert in.dds -o c.dds --rotate 90", 0, "20x30, 3 mips");
    for (arguments, code, part) in [
        ("convert in.dds -o o.dds --crop 0,0,32,64", 1, "leaves the image, which is 30x20"),
        ("convert in.dds -o o.dds --resize 900000x900000", 1, "--max-size"),
        ("convert in.dds -o o.dds --resize 50%", 2, "write resize=WxH"),
        ("convert in.dds -o o.dds --filter box", 2, "--resize"),
        ("edit in.dds -o o.dds --resize 4x4", 2, "`texelkit convert` has"),
        ("edit in.dds -o o.dds --op rotate=90", 1, "use `texelkit convert`"),
        ("edit in.dds -o o.dds --op lut=none.cube", 1, "none.cube"),
        ("edit in.dds -o o.dds --op lut=in.dds", 1, "in.dds: line 1"),
        ("edit in.dds -o o.dds --op blend=in.dds,screen,7", 2, "within 0..1"),
    ] {
        folder.expect(arguments, code, part);
    }
}

#[test]
fn a_picture_is_blended_as_light_into_colour_and_as_codes_into_data() {
    let folder = Folder::new();
    folder.put("black.png", &row(SRGB, &[0xff00_0000; 2]));
    folder.put("Grey, 16.png", &row(Format::R16G16B16A16_UNORM, &[0xffff_8080_8080_8080]));
    folder.put("data.dds", &row(Format::R8G8B8A8_UNORM, &[0xff00_0000; 2]));
    folder.expect("edit black.png -o light.png --op 'blend=Grey, 16.png,Normal,0.5,1,0'", 0, "linear light");
    assert_eq!(folder.get("light.png").data(), [0, 0, 0, 255, 92, 92, 92, 255]);
    folder.expect("edit data.dds --in-place --op 'blend=Grey, 16.png'", 0, "values kept");
    assert_eq!(folder.get("data.dds").data(), [128, 128, 128, 255, 0, 0, 0, 255]);
}

#[test]
fn alpha_is_what_the_file_or_the_flag_says() {
    let (folder, image) = (Folder::new(), floats(&[[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]]));
    folder.put("straight.dds", &image);
    folder.put("light.exr", &image);
    let mut custom = folder.read("straight.dds");
    set_word(&mut custom, 144, 4);
    folder.write("custom.dds", &custom);
    for (input, green) in [
        ("straight.dds", 0.0),
        ("straight.dds --alpha data", 0.5),
        ("custom.dds", 0.5),
        ("light.exr", 0.5),
        ("light.exr --alpha straight", 0.0),
    ] {
        folder.expect(&format!("convert {input} -y -o out.dds --resize 1x1 --filter box"), 0, "");
        assert_eq!(values(&folder.get("out.dds")), [[1.0 - green, green, 0.0, 0.5]], "{input}");
    }
}

#[test]
fn a_pictures_heights_and_normals_are_data_in_every_mip() {
    let folder = Folder::new();
    folder.put("flat.png", &row(SRGB, &[0xff40_4040; 2]));
    folder.expect("convert flat.png -o normals.dds -f rgba8unorm --op blur=1 --op height-to-normal=4 --mips", 0, "");
    assert_eq!(folder.get("normals.dds").data(), [128, 128, 255, 255].repeat(3));
    folder.put("flat.exr", &floats(&[[0.5; 4]]));
    folder.expect("convert flat.exr -o normal.png --op height-to-normal=4", 0, "");
    assert_eq!(folder.get("normal.png").texels().next(), Some(0x8000_ffff_8000_8000));
    folder.put("ramp.png", &row(SRGB, &[0xff00_0000, 0xff33_3333]));
    folder.expect("convert ramp.png -o normal.exr --op height-to-normal=7.5", 0, "values kept");
    assert!((values(&folder.get("normal.exr"))[0][0] + 0.6).abs() < 1e-3);
    folder.expect("edit flat.png --in-place --op height-to-normal=4", 0, "codes kept");
    assert_eq!(folder.get("flat.png").data(), [128, 128, 255, 255].repeat(2));
}

#[test]
fn a_tiffs_premultiplied_codes_are_filtered_as_the_colours_that_they_stand_for() {
    let folder = Folder::new();
    folder.put("straight.png", &row(SRGB, &[0xff00_00ff, 0x80ff_0000, 0x8032_64c8, 0]));
    folder.expect("convert straight.png -o multiplied.tif --op premultiply", 0, "");
    let chain = "--region 1,0,3,1 --op blur=1 --op blend=straight.png,normal,0.5,1,0";
    folder.expect(&format!("edit straight.png -o expected.png {chain}"), 0, "");
    folder.expect(&format!("edit multiplied.tif -o edited.tif {chain}"), 0, "");
    folder.expect("convert edited.tif -o got.png --alpha premultiplied --op blur=0", 0, "");
    folder.expect("compare got.png expected.png --tolerance 2", 0, "");
}

#[test]
fn stats_prints_a_table_and_a_histogram_or_json() {
    let folder = Folder::new();
    folder.put("in.exr", &floats(&[[f32::NAN, 1.0, 0.0, 1.0], [2.0, f32::INFINITY, 0.0, 1.0], [4.0, 3.0, 0.0, 1.0]]));
    let text = folder.expect("stats in.exr", 0, "").out;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("red 2.0 4.0 3.0 1 0 green 1.0 3.0 2.0 0 1") && text.contains('█'), "{text}");
    let json: serde_json::Value =
        serde_json::from_str(&folder.expect("stats in.exr --json --region 0,0,1,1", 0, "").out).unwrap();
    let (red, green) = (&json["channels"]["red"], &json["channels"]["green"]);
    assert!(red["nans"] == 1 && red["mean"].is_null() && green["histogram"][128] == 1 && json["texels"] == 1, "{json}");
    folder.expect("stats in.exr --mip 1", 1, "there is no mip 1");
}

#[test]
fn a_table_works_on_a_pictures_codes_at_any_depth_and_in_every_mip() {
    let folder = Folder::new();
    folder.write("invert.cube", b"LUT_1D_SIZE 2\n1 1 1\n0 0 0\n");
    folder.put("eight.png", &row(SRGB, &[0xff40_4040; 2]));
    folder.put("sixteen.png", &row(Format::R16G16B16A16_UNORM, &[0xffff_4040_4040_4040; 2]));
    for (input, inverse) in [("eight", 0xffbf_bfbf), ("sixteen", 0xffff_bfbf_bfbf_bfbf)] {
        for (output, count) in [("out.png", 2), ("out.ktx2 --convert-tf srgb --mips", 3)] {
            folder.expect(&format!("convert {input}.png -y --op lut=invert.cube -o {output}"), 0, "");
            let texels: Vec<u128> = folder.get(output.split(' ').next().unwrap()).texels().collect();
            assert_eq!(texels, vec![inverse; count], "{input}: {output}");
        }
    }
}
