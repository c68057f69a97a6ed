//! Video, against the standards' formulas.

use texelkit::{
    Device, Format, Image, Shape,
    cpu::{Cpu, Rows},
    reference::Reference,
    video::{Coding, Frame, Matrix, Range, Siting, Video, VideoFormat, VideoFormat::*},
};

use crate::common::*;

const RGBA8: Format = Format::R8G8B8A8_UNORM;
const RGBA16: Format = Format::R16G16B16A16_UNORM;
const SITINGS: [Siting; 4] = [Siting::Left, Siting::Center, Siting::TopLeft, Siting::Nearest];

fn codings(siting: Siting) -> impl Iterator<Item = Coding> {
    let ranges = move |matrix| [Range::Limited, Range::Full].map(|range| Coding::new(matrix, range, siting));
    [Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020].into_iter().flat_map(ranges)
}

fn noise(video: Video) -> Vec<u8> {
    random_bits(Format::R8_UINT, Shape::d2(video.bytes() as u32, 1), 1).into_data()
}

fn decoded(video: Video, bytes: &[u8], format: Format) -> Image {
    Reference.decode_video(&Frame::packed(video, bytes, None).unwrap(), format).unwrap()
}

#[test]
fn the_cpu_has_the_references_bits() {
    for (&format, siting) in VideoFormat::ALL.iter().flat_map(|format| SITINGS.map(|siting| (format, siting))) {
        let others = [
            RGBA8,
            RGBA16,
            Format::B8G8R8A8_UNORM_SRGB,
            Format::R11G11B10_FLOAT,
            Format::R16G16_UINT,
            Format::R8_SNORM,
        ];
        let sizes = [[1, 1], [2, 2], [67, 5], [130, 6], [3, 9], [64, 1]];
        for ((coding, other), [width, height]) in
            codings(siting).zip(others.into_iter().cycle().skip(siting as usize)).zip(sizes)
        {
            let video = Video::new(format, width, height).with_coding(coding);
            let (bytes, image) = (noise(video), cases::noise(other, Shape::d2(width, height), 2));
            for cpu in Cpu::all() {
                let got = cpu.decode_video(&Frame::packed(video, &bytes, None).unwrap(), other).unwrap();
                assert_same(&got, &decoded(video, &bytes, other), (video, cpu.name()));
                assert!(
                    cpu.encode_video(&image, video).unwrap() == Reference.encode_video(&image, video).unwrap(),
                    "{video:?}"
                );
            }
        }
    }
}

#[test]
fn rows_of_420_may_end_anywhere_in_a_vector() {
    for (format, siting) in
        SITINGS.into_iter().flat_map(|siting| [(VideoFormat::NV12, siting), (VideoFormat::I420, siting)])
    {
        for (coding, width) in codings(siting).flat_map(|coding| (1..=49).map(move |width| (coding, width))) {
            let video = Video::new(format, width, 5).with_coding(coding);
            let bytes = noise(video);
            let got = Cpu::new().decode_video(&Frame::packed(video, &bytes, None).unwrap(), RGBA8).unwrap();
            assert_same(&got, &decoded(video, &bytes, RGBA8), video);
        }
    }
}

#[test]
fn bands_and_pitches_change_nothing() {
    let video = Video::new(NV12, 701, 403);
    let bytes = noise(video);
    let (luma, chroma) = bytes.split_at(701 * 403);
    let padded = |plane: &[u8], row: usize| plane.chunks(row).collect::<Vec<_>>().join(&[0xaa; 11][..]);
    let planes = [padded(luma, 701), padded(chroma, 702)];
    let (frame, mut rows) =
        (Frame::new(video, &[(&planes[0], 712), (&planes[1], 713)]).unwrap(), vec![0xaa; 403 * 2815 - 11]);
    Cpu::new().decode_video_rows(&frame, Rows::new(&mut rows[..], RGBA8, 701, 403, 2815).unwrap()).unwrap();
    let expected = decoded(video, &bytes, RGBA8);
    assert!(rows == padded(expected.data(), 2804));
    assert!(Cpu::new().encode_video(&expected, video).unwrap() == Reference.encode_video(&expected, video).unwrap());

    assert_error(Frame::new(video, &[(luma, 701)]), "2 planes, but 1");
    assert_error(Frame::new(video, &[(luma, 701), (chroma, 701)]), "plane 1 is 702 bytes");
    assert_error(Frame::packed(video, &bytes[1..], None), "plane 1 needs");
    assert_error(Frame::packed(Video::new(Y416, u32::MAX, u32::MAX), &bytes, None), "plane 0 needs");
    assert_error(Cpu::new().encode_video(&expected, Video::new(NV12, 700, 403)), "into a frame of 700x403");
    assert_error(Cpu::new().encode_video(&row(RGBA8, &[0]), Video::new(NV12, 0, 1)), "no size may be 0");
    assert_error(Cpu::new().decode_video(&frame, Format::R10G10B10A2_UINT), "has no meaning");
}

/// Each as Microsoft's and FFmpeg's descriptions lay out two pixels of Y 81 and 145, U 90, V 240 and full alpha.
#[test]
fn samples_lie_where_they_should() {
    let words = |codes: &[u16]| codes.iter().flat_map(|code| (code << 8).to_le_bytes()).collect::<Vec<u8>>();
    let y410 = |y: u32| (90 << 2 | y << 12 | 240 << 22 | 3 << 30).to_le_bytes();
    let y416 = |y: u16| [words(&[90, y, 240]), vec![255; 2]].concat();
    let expected = decoded(Video::new(NV12, 2, 1), &[81, 145, 90, 240], RGBA8);
    assert_eq!(expected.data(), [255, 24, 0, 255, 255, 99, 70, 255]);
    for (format, bytes) in [
        (I420, vec![81, 145, 90, 240]),
        (P010, words(&[81, 145, 90, 240])),
        (P016, words(&[81, 145, 90, 240])),
        (YUY2, vec![81, 90, 145, 240]),
        (UYVY, vec![90, 81, 240, 145]),
        (Y210, words(&[81, 90, 145, 240])),
        (Y216, words(&[81, 90, 145, 240])),
        (AYUV, vec![240, 90, 81, 255, 240, 90, 145, 255]),
        (Y410, [y410(81), y410(145)].concat()),
        (Y416, [y416(81), y416(145)].concat()),
    ] {
        assert_eq!(decoded(Video::new(format, 2, 1), &bytes, RGBA8).data(), expected.data(), "{format}");
    }
}

#[test]
fn chroma_is_interpolated_from_where_it_is_sited() {
    // With full range, BT.601 and this luma, blue is 1.772 U less 126.8.
    for (siting, across, down) in [
        (Siting::Left, [100, 120, 140, 140], [100, 110, 130, 140]),
        (Siting::Center, [100, 110, 130, 140], [100, 110, 130, 140]),
        (Siting::TopLeft, [100, 120, 140, 140], [100, 120, 140, 140]),
        (Siting::Nearest, [100, 100, 140, 140], [100, 100, 140, 140]),
    ] {
        for ([width, height], expected) in [([4, 1], across), ([1, 4], down)] {
            let video = Video::new(NV12, width, height).with_coding(Coding::new(Matrix::Bt601, Range::Full, siting));
            let blues: Vec<u8> = decoded(video, &[100, 100, 100, 100, 100, 128, 140, 128], RGBA8)
                .texels()
                .map(|texel| (texel >> 16) as u8)
                .collect();
            assert_eq!(blues, expected.map(|u| (100.0 + 1.772 * (f64::from(u) - 128.0)).round() as u8), "{video:?}");
        }
    }
    // U is 128 and half of the blue, which only the second pixel has.
    for (siting, expected) in [(Siting::Left, [153, 153]), (Siting::Center, [178, 128])] {
        let video = Video::new(YUY2, 4, 1).with_coding(Coding::new(Matrix::Bt601, Range::Full, siting));
        let bytes = Reference.encode_video(&row(RGBA8, &[0, 200 << 16, 0, 0]), video).unwrap();
        assert_eq!([bytes[1], bytes[5]], expected);
    }
}

#[test]
fn every_depth_is_within_a_code_of_the_standards_formulas() {
    for (format, coding) in
        [AYUV, Y410, Y416].into_iter().flat_map(|format| codings(Siting::Left).map(move |coding| (format, coding)))
    {
        let (video, bits) = (Video::new(format, 500, 1).with_coding(coding), format.bits());
        let [kr, kb] = [[0.299, 0.114], [0.2126, 0.0722], [0.2627, 0.0593]][coding.matrix as usize];
        let (unit, largest) = (f64::from(1 << (bits - 8)), f64::from((1 << bits) - 1));
        let (black, luma, chroma) = if coding.range == Range::Full {
            (0.0, largest, largest)
        } else {
            (16.0 * unit, 219.0 * unit, 224.0 * unit)
        };
        let samples = |bytes: Vec<u8>| -> Vec<[f64; 3]> {
            let (carrier, order) = [
                (Format::R8G8B8A8_UINT, [2, 1, 0]),
                (Format::R10G10B10A2_UINT, [1, 0, 2]),
                (Format::R16G16B16A16_UINT, [1, 0, 2]),
            ][[8, 10, 16].binary_search(&bits).unwrap()];
            values(&Image::new(carrier, Shape::d2(500, 1), bytes).unwrap())
                .into_iter()
                .map(|codes| order.map(|at| codes[at]))
                .collect()
        };
        for (rgba, white) in [(RGBA8, 255.0), (RGBA16, 65535.0)] {
            for ([y, u, v], got) in samples(noise(video)).into_iter().zip(values(&decoded(video, &noise(video), rgba)))
            {
                let (y, u, v) = ((y - black) / luma, (u - 128.0 * unit) / chroma, (v - 128.0 * unit) / chroma);
                let (r, b) = (y + 2.0 * (1.0 - kr) * v, y + 2.0 * (1.0 - kb) * u);
                let exact = [r, (y - kr * r - kb * b) / (1.0 - kr - kb), b];
                assert!(
                    (0..3).all(|at| (got[at] - exact[at].clamp(0.0, 1.0)).abs() * white < 0.8),
                    "{video:?}: {got:?} {exact:?}"
                );
            }
            let image = random_bits(rgba, Shape::d2(500, 1), 3);
            for ([r, g, b, _], got) in
                values(&image).into_iter().zip(samples(Reference.encode_video(&image, video).unwrap()))
            {
                let y = kr * r + (1.0 - kr - kb) * g + kb * b;
                let [u, v] =
                    [(b, kb), (r, kr)].map(|(own, weight)| 128.0 * unit + chroma * (own - y) / (2.0 - 2.0 * weight));
                assert!(
                    [black + luma * y, u, v].iter().zip(got).all(|(exact, got)| (got - exact).abs() < 0.9),
                    "{video:?}: {got:?}"
                );
            }
        }
    }
}
