//! Video in raw files and DDS, and against other implementations.

use directxtex::{DDS_FLAGS_NONE, DXGI_FORMAT, ScratchImage, TEX_FILTER_FLAGS};
use texelkit::{
    Device,
    Format::*,
    Image, Shape,
    reference::Reference,
    video::{Coding, Frame, Matrix, Range, Siting, Video, VideoFormat},
};
use yuv::{YuvBiPlanarImage, YuvRange, YuvStandardMatrix};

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
fn directxtex_reads_our_dds_as_we_do() {
    let folder = Folder::new();
    folder.put("in.png", &edited(&random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(16, 8), 1), &ops(&["swizzle=rgb1"])));
    for format in ["NV12", "P010", "P016", "YUY2", "Y210", "Y216", "AYUV", "Y410", "Y416"] {
        folder.expect(&format!("convert in.png -y -o out.dds -f {format}"), 0, "BT.601");
        let theirs = ScratchImage::load_dds(&folder.read("out.dds"), DDS_FLAGS_NONE, None, None).unwrap();
        let theirs = if format.starts_with(['N', 'P']) { theirs.convert_to_single_plane().unwrap() } else { theirs };
        let theirs =
            theirs.convert(DXGI_FORMAT::from(R8G8B8A8_UNORM.dxgi()), TEX_FILTER_FLAGS::default(), 0.5).unwrap();
        folder.expect("convert out.dds -y -o ours.dds -f rgba8unorm", 0, "nearest siting");
        assert_close(
            &folder.get("ours.dds"),
            &Image::new(R8G8B8A8_UNORM, Shape::d2(16, 8), theirs.pixels().to_vec()).unwrap(),
            format,
        );
    }
}

#[test]
fn nv12_is_within_a_code_of_the_yuv_crate() {
    let bytes = random_bits(R8_UINT, Shape::d2(256, 96), 1).into_data();
    let (y_plane, uv_plane) = bytes.split_at(256 * 64);
    let planes = YuvBiPlanarImage { y_plane, y_stride: 256, uv_plane, uv_stride: 256, width: 256, height: 64 };
    for (matrix, their_matrix) in [
        (Matrix::Bt601, YuvStandardMatrix::Bt601),
        (Matrix::Bt709, YuvStandardMatrix::Bt709),
        (Matrix::Bt2020, YuvStandardMatrix::Bt2020),
    ] {
        for (range, their_range) in [(Range::Limited, YuvRange::Limited), (Range::Full, YuvRange::Full)] {
            let video = Video::new(VideoFormat::NV12, 256, 64).with_coding(Coding::new(matrix, range, Siting::Nearest));
            let mut theirs = Image::zeroed(R8G8B8A8_UNORM, Shape::d2(256, 64)).unwrap();
            yuv::yuv_nv12_to_rgba(&planes, theirs.data_mut(), 1024, their_range, their_matrix, Default::default())
                .unwrap();
            let ours = Reference.decode_video(&Frame::packed(video, &bytes, None).unwrap(), R8G8B8A8_UNORM).unwrap();
            assert_close(&ours, &theirs, video);
        }
    }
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
