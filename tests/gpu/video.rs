//! Video and compressed textures as sources, and video as a target. `verify` has every format.

use texelkit::{
    Device, Edit, Format,
    Format::*,
    Image, Region, Shape,
    reference::{self, Reference},
    video::{Coding, Frame, Matrix, Range, Siting, Video, VideoFormat},
};

use crate::{
    after, after_on,
    api::wgpu::{self, Features, TextureFormat, TextureUsages as Usage, util::DeviceExt},
    common::*,
    describe, editors, gpu, plain_texture, upload, with_features,
};

fn noise(video: Video) -> Vec<u8> {
    random_bits(R8_UINT, Shape::d2(video.bytes() as u32, 1), 1).into_data()
}

#[test]
fn a_frame_is_converted_with_any_edit_on_each_route() {
    let cases: [(VideoFormat, Siting, Format, Format, &[&str]); 5] = [
        (VideoFormat::NV12, Siting::Left, R8G8B8A8_UNORM_SRGB, B8G8R8A8_UNORM_SRGB, &[]),
        (
            VideoFormat::I420,
            Siting::TopLeft,
            R8G8B8A8_UNORM_SRGB,
            R8G8B8A8_UNORM_SRGB,
            &["exposure=-1", "saturation=0.5"],
        ),
        (
            VideoFormat::P010,
            Siting::Center,
            R16G16B16A16_UNORM,
            R8G8B8A8_UNORM_SRGB,
            &["crop=0,0,130,200", "pq-to-linear", "tonemap=aces"],
        ),
        (VideoFormat::P010, Siting::Left, R8G8B8A8_UNORM_SRGB, R8G8B8A8_UNORM_SRGB, &["crop=1,0,130,200"]),
        (
            VideoFormat::YUY2,
            Siting::Left,
            R8G8B8A8_UNORM,
            R8G8B8A8_UNORM,
            &["crop=1,2,100,130", "resize=40x50,triangle"],
        ),
    ];
    for (editor, (format, siting, codes, to, chain)) in
        editors().into_iter().flat_map(|editor| cases.map(|case| (editor, case)))
    {
        let video = Video::new(format, 131, 201).with_coding(Coding::new(Matrix::Bt2020, Range::Limited, siting));
        let (bytes, source) = (noise(video), editor.create_video("frame", video).unwrap());
        let frame = Frame::packed(video, &bytes, None).unwrap();
        editor.write_video(&source, &frame).unwrap();
        let expected = reference::convert(&Reference.decode_video(&frame, codes).unwrap(), to, &ops(chain)).unwrap();
        let target = upload(editor, &random_bits(to, expected.shape(), 2));
        let got = after(editor, &target, |encoder| editor.decode_video(encoder, &source, &target, &ops(chain)));
        if chain.len() < 2 { assert_same(&got, &expected, format) } else { assert_close(&got, &expected, format) }
    }
}

#[test]
fn operations_between_ten_bits_and_srgb_see_linear_light() {
    let (editor, video) = (gpu().editor(), Video::new(VideoFormat::P010, 66, 34));
    let (bytes, planes, darker) = (noise(video), editor.create_video("frame", video).unwrap(), ops(&["exposure=-1"]));
    let frame = Frame::packed(video, &bytes, None).unwrap();
    editor.write_video(&planes, &frame).unwrap();
    let codes = Reference.decode_video(&frame, R16G16B16A16_UNORM).unwrap();
    let expected = reference::convert(&codes, R8G8B8A8_UNORM_SRGB, &ops(&["srgb-to-linear", "exposure=-1"])).unwrap();
    let texture = upload(editor, &random_bits(R8G8B8A8_UNORM_SRGB, expected.shape(), 2));
    let got = after(editor, &texture, |encoder| editor.decode_video(encoder, &planes, &texture, &darker));
    assert_close(&got, &expected, "decoded");

    let luma = after(editor, &planes.planes()[0], |encoder| editor.encode_video(encoder, &texture, &planes, &darker));
    let codes = reference::convert(&got, R16G16B16A16_UNORM, &ops(&["exposure=-1", "linear-to-srgb"])).unwrap();
    let expected = Reference.encode_video(&codes, video).unwrap();
    for (got, expected) in luma.texels().zip(expected.as_chunks().0) {
        assert!((got as u16 >> 6).abs_diff(u16::from_le_bytes(*expected) >> 6) <= 1);
    }
}

#[test]
fn a_region_of_a_frame_may_begin_and_end_between_chroma_samples() {
    let editor = gpu().editor();
    for siting in [Siting::Left, Siting::Center, Siting::TopLeft, Siting::Nearest] {
        let video = Video::new(VideoFormat::NV12, 71, 75).with_coding(Coding::new(Matrix::Bt709, Range::Full, siting));
        let (bytes, source) = (noise(video), editor.create_video("frame", video).unwrap());
        let frame = Frame::packed(video, &bytes, None).unwrap();
        editor.write_video(&source, &frame).unwrap();
        let (whole, before) = (
            Reference.decode_video(&frame, R8G8B8A8_UNORM).unwrap(),
            random_bits(R8G8B8A8_UNORM, Shape::d2(71, 75), 2),
        );
        for [x, y, width, height] in [[0, 0, 71, 75], [1, 1, 67, 70], [3, 2, 2, 1], [2, 3, 1, 2]] {
            let (target, edit) =
                (upload(editor, &before), Edit::default().in_region(Region::ALL.rect(x, y, width, height)));
            let mut expected = before.clone();
            for row in y..y + height {
                let span = 4 * (71 * row + x) as usize..4 * (71 * row + x + width) as usize;
                expected.data_mut()[span.clone()].copy_from_slice(&whole.data()[span]);
            }
            let got = after(editor, &target, |encoder| editor.decode_video(encoder, &source, &target, &edit));
            assert_same(&got, &expected, (siting, x, y));
        }
    }
}

#[test]
fn a_texture_is_encoded_into_the_callers_planes() {
    let (editor, video) = (gpu().editor(), Video::new(VideoFormat::NV12, 65, 63));
    let image = cases::noise(R16G16B16A16_FLOAT, Shape::d2(65, 63), 1);
    let planes = [(TextureFormat::R8Unorm, [65, 63]), (TextureFormat::Rg8Unorm, [33, 32])]
        .map(|(format, size)| plain_texture(format, size, 1, Usage::RENDER_ATTACHMENT | Usage::COPY_SRC));
    let (source, target) = (upload(editor, &image), editor.wrap_video(video, &planes.each_ref()).unwrap());
    let edit = ops(&["linear-to-srgb"]);
    let got = target.planes().iter().flat_map(|plane| {
        after(editor, plane, |encoder| editor.encode_video(encoder, &source, &target, &edit)).into_data()
    });
    let codes = reference::convert(&image, R16G16B16A16_UNORM, &edit).unwrap();
    assert!(got.eq(Reference.encode_video(&codes, video).unwrap()));

    let text = "fn edit(c: vec4f, pos: vec3u) -> vec4f { return vec4f(f32(image_extent.x == 65u), 0.0, 0.0, 1.0); }";
    let red = Edit::new([texelkit::effect::Effect::new("red.wgsl", text).unwrap().op().unwrap()]);
    let chroma = after(editor, &target.planes()[1], |encoder| editor.encode_video(encoder, &source, &target, &red));
    assert_eq!(chroma.data()[..2], [102, 240]);

    let encoder = &mut gpu().device().create_command_encoder(&Default::default());
    assert_error(editor.decode_video(encoder, &target, &source, &edit), "TEXTURE_BINDING");
    assert_error(editor.encode_video(encoder, &source, &target, &ops(&["blur=1"])), "single texels");
    assert_error(editor.encode_video(encoder, &target.planes()[0], &target, &edit), "its own planes");
    assert_error(editor.wrap_video(video, &[&planes[0]]), "2 planes, but 1");
    assert_error(
        editor.wrap_video(video, &[&planes[0], &planes[0]]),
        "plane 1 of 65x63 in NV12 is 33x32 in R8G8_UNORM",
    );
}

/// Of the three drivers, only SwiftShader has them.
#[test]
fn wgpus_own_video_textures_are_sources() {
    let both = [
        (VideoFormat::NV12, TextureFormat::NV12, Features::TEXTURE_FORMAT_NV12),
        (VideoFormat::P010, TextureFormat::P010, Features::TEXTURE_FORMAT_P010 | Features::TEXTURE_FORMAT_16BIT_NORM),
    ];
    // Wine's Direct3D lacks both, and wgpu panics when asked to make one there.
    for (format, own, features) in both.into_iter().filter(|_| !crate::is_wine()) {
        let Some(gpu) = with_features(features) else {
            assert!(!gpu().describe().contains("SwiftShader"));
            continue;
        };
        let (editor, video, shape) = (gpu.editor(), Video::new(format, 66, 34), Shape::d2(66, 34));
        let (bytes, texture) = (
            noise(video),
            gpu.device().create_texture(&describe(own, shape, Usage::TEXTURE_BINDING | Usage::COPY_DST)),
        );
        let (luma, chroma) = bytes.split_at(bytes.len() / 3 * 2);
        for (aspect, plane, divisor) in
            [(wgpu::TextureAspect::Plane0, luma, 1), (wgpu::TextureAspect::Plane1, chroma, 2)]
        {
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(luma.len() as u32 / 34),
                rows_per_image: None,
            };
            let size = wgpu::Extent3d { width: 66 / divisor, height: 34 / divisor, depth_or_array_layers: 1 };
            gpu.queue().write_texture(
                wgpu::TexelCopyTextureInfo { aspect, ..texture.as_image_copy() },
                plane,
                layout,
                size,
            );
        }
        assert_error(editor.wrap(&texture), "`wrap_video` takes it");
        let source = editor.wrap_video(video, &[&texture]).unwrap();
        let target = editor.create_texture("rgb", R10G10B10A2_UNORM, shape, Usage::empty()).unwrap();
        let got =
            after_on(&gpu, editor, &target, |encoder| editor.decode_video(encoder, &source, &target, &Edit::default()));
        assert_same(
            &got,
            &Reference.decode_video(&Frame::packed(video, &bytes, None).unwrap(), got.format()).unwrap(),
            format,
        );
        println!("{own:?} was read on {}", gpu.describe());
    }
}

#[test]
fn a_compressed_texture_is_a_source() {
    let gpu = with_features(Features::TEXTURE_COMPRESSION_BC).expect("the three drivers have BC");
    let (editor, shape) = (gpu.editor(), Shape::d2(16, 8).with_all_mips());
    for (name, format) in
        [("bc7-rgba-unorm-srgb", TextureFormat::Bc7RgbaUnormSrgb), ("bc5-rg-unorm", TextureFormat::Bc5RgUnorm)]
    {
        let mut blocks = random_bits(R32G32B32A32_UINT, Shape::d2(13, 1), 1).into_data();
        // A block of BC7 needs a mode.
        blocks.iter_mut().step_by(16).for_each(|first| *first |= 0x80);
        let mut options = texelkit::io::ReadOptions::default();
        options.encoded = Some((name.parse().unwrap(), shape));
        let expected: Image = texelkit::io::decode(&mut std::io::Cursor::new(&blocks), &options).unwrap().image;

        let descriptor = describe(format, shape, Usage::TEXTURE_BINDING | Usage::COPY_SRC);
        let source =
            editor.wrap(&gpu.device().create_texture_with_data(gpu.queue(), &descriptor, Default::default(), &blocks));
        if gpu.describe().contains("SwiftShader") {
            return assert_error(source, "only for a draw");
        }
        let source = source.unwrap();
        assert_eq!(source.view().unwrap().texture(), source.as_wgpu());
        assert_eq!(source.surface_view(1, 0).unwrap().texture(), source.as_wgpu());
        assert_close(&after_on(&gpu, editor, &source, |_| Ok(())), &expected, name);
        let target = editor.create_texture("plain", expected.format(), shape, Usage::empty()).unwrap();
        let got =
            after_on(&gpu, editor, &target, |encoder| editor.convert(encoder, &source, &target, &ops(&["flip=x"])));
        assert_close(&got, &edited(&expected, &ops(&["flip=x"])), name);
        assert_error(editor.prepare(&source, &source, &ops(&["invert"])), "but not written");
    }
}
