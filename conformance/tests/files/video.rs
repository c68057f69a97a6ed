//! Video against DirectXTex and the `yuv` crate.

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
