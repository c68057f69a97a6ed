//! Video in raw files and DDS.

use texelkit::{Format::*, Shape};

use crate::{Folder, common::*};

#[test]
fn a_raw_frame_holds_a_pictures_codes() {
    let folder = Folder::new();
    folder.write("f.yuv", &[81, 145, 126, 90, 240, 128, 128]);
    let flags = "f.yuv --raw 3x1 --assume NV12 -y --siting nearest";
    folder.expect(&format!("convert {flags} -o f.png"), 0, "NV12 is read with the BT.601 matrix, limited range");
    assert_eq!(folder.get("f.png").data(), [254, 0, 0, 255, 255, 74, 74, 255, 128, 128, 128, 255]);
    folder.expect(&format!("convert {flags} -o f.png --matrix bt709 --range full"), 0, "BT.709 matrix, full range");
    assert_eq!(folder.get("f.png").data()[8], 126);
    folder.expect(&format!("convert {flags} -o f.exr"), 0, "decoded to linear");
    assert!((values(&folder.get("f.exr"))[2][0] - 0.216).abs() < 1e-3);
    folder.expect(&format!("convert {flags} -o f.dds -f rgba8unorm"), 0, "no curve applied");
    assert_eq!(folder.get("f.dds").data()[8], 128);
    folder.expect(&format!("convert {flags} -o f.exr --assign-tf pq"), 0, "BT.2020 matrix");
    folder.expect("edit f.yuv --raw 3x1 --assume NV12 --in-place --op invert", 2, "such as -f NV12");
    folder.expect("convert f.png -o blocks.yuv -f BC7_UNORM", 2, "such as -f NV12");

    folder.write("padded.yuv", &[126, 126, 0, 0, 126, 126, 0, 0, 128, 0, 128]);
    folder.expect("convert padded.yuv --raw 2x2 --pitch 4 --assume yuv420p -y -o f.png", 0, "I420");
    assert_eq!(folder.get("f.png").data(), [128, 128, 128, 255].repeat(4));
    folder.write("film.yuv", &[128; 18]);
    folder.expect("convert film.yuv --raw 2x2 --assume NV12 -y -o f.png", 0, "only the first of 3 frames");
    folder.expect("convert film.yuv --raw 4x2 --assume NV12 -y -o f.png", 1, "is 12 bytes, but the file has 18");
    folder.expect("convert f.png --assume NV12 -o g.png", 2, "give --raw");
}

#[test]
fn hdr_video_is_read_with_the_matrix_that_wrote_it() {
    let (folder, texels) = (Folder::new(), [200, 60, 40, 255].repeat(16));
    folder.write("in.raw", &texels);
    let flags = "--raw 4x4 --assign-tf pq --assign-primaries p3";
    folder.expect(&format!("convert in.raw {flags} --assume rgba8unorm -f p010 -o v.yuv"), 0, "BT.2020 matrix");
    folder.expect(&format!("convert v.yuv {flags} --assume p010 -f rgba8unorm -o out.raw"), 0, "BT.2020 matrix");
    assert_eq!(folder.read("out.raw"), texels);
}

#[test]
fn a_picture_is_written_as_video() {
    let folder = Folder::new();
    folder.put("wide.png", &row(R8G8B8A8_UNORM_SRGB, &[0xff00_00ff; 1025]));
    folder.expect("convert wide.png -o out.raw -f P010", 0, "written with the BT.709 matrix");
    let words: Vec<u16> = bytemuck::pod_collect_to_vec(&folder.read("out.raw"));
    assert_eq!([words.len() as u16, words[0] >> 6, words[1025] >> 6, words[1026] >> 6], [2051, 250, 409, 960]);
    folder.put("grey.png", &cases::image(R8G8B8A8_UNORM_SRGB, Shape::d2(2, 2), [0x8080_8080; 4].into_iter()));
    folder.expect("convert grey.png -o grey.dds -f NV12", 0, "NV12 has no alpha");
    folder.expect("convert grey.dds -o srgb.dds -f rgba8unorm-srgb", 0, "codes kept");
    assert_eq!(folder.get("srgb.dds").data(), [128, 128, 128, 255].repeat(4));
    folder.expect("convert wide.png -o out.dds -f NV12", 1, "whole chroma samples");
    folder.expect("convert wide.png -o out.ktx2 -f NV12", 1, "KTX2 cannot hold NV12");
}

#[test]
fn a_frame_is_the_same_picture_in_dds_as_in_a_raw_file() {
    let folder = Folder::new();
    folder.put("in.png", &edited(&random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(4, 4), 1), &ops(&["swizzle=rgb1"])));
    for (format, header) in [("NV12", ""), ("YUY2", "--dx9"), ("AYUV", ""), ("P010", "")] {
        folder.expect(&format!("convert in.png -y -o frame.dds -f {format} {header}"), 0, "");
        folder.expect(&format!("convert in.png -y -o frame.yuv -f {format} --siting nearest"), 0, "");
        for command in ["convert --mips", "convert --op exposure=-1", "edit --op exposure=-1"] {
            let raw = format!("frame.yuv --raw 4x4 --assume {format} --siting nearest");
            folder.expect(&format!("{command} frame.dds -y -o a.ktx2"), 0, "");
            folder.expect(&format!("{command} {raw} -y -o b.ktx2"), 0, "");
            assert_eq!(folder.get("a.ktx2"), folder.get("b.ktx2"), "{format}: {command}");
        }
    }
    folder.put("grey.png", &cases::image(R8G8B8A8_UNORM_SRGB, Shape::d2(2, 2), [0xff80_8080; 4].into_iter()));
    folder.expect("convert grey.png -o grey.dds -f NV12", 0, "");
    folder.expect("convert grey.dds -o darker.dds --op exposure=-1", 0, "linear light");
    assert_eq!(folder.get("darker.dds").data()[0], 92);
}

#[test]
fn no_other_layout_is_suggested() {
    let folder = Folder::new();
    let unknown = |name: &str| folder.expect(&format!("info f.yuv --raw 2x2 --assume {name}"), 2, "unknown format").err;
    let video = ["nv21", "nv16", "yv12", "yuv444p", "yuv422p", "yuv420sp", "yuv420p10le", "p010be", "p012", "yvyu422"];
    for name in video.into_iter().chain(["bc8_unorm", "R8G8B8_UNORM", "argb8unorm", "rgba12unorm", "d24_unorm"]) {
        assert!(!unknown(name).contains("did you mean"), "{}", unknown(name));
    }
    for (name, meant) in [
        ("yuv420", "I420"),
        ("bc7_unrom", "BC7_UNORM"),
        ("bgra8", "B8G8R8A8_UNORM"),
        ("rgba8-srgb", "R8G8B8A8_UNORM_SRGB"),
        ("bgra8srgb", "B8G8R8A8_UNORM_SRGB"),
    ] {
        assert!(unknown(name).contains(&format!("did you mean {meant}?")), "{}", unknown(name));
    }
}
