//! Each type and layout that we write, opened by a reader that shares no code with the writer.

use std::io::Cursor;

use texelkit::{Format, Format::*, Image, Shape, io::Container};

use crate::{Folder, building::*, common::*, decode, encode};

/// Noise between runs, some of which cross rows.
fn picture(format: Format, shape: Shape, grey: bool, opaque: bool) -> Image {
    let noise: Vec<u128> = cases::noise(format, shape, 3).texels().collect();
    let mut image =
        cases::image(format, shape, (0..noise.len()).map(|at| noise[if at / 150 % 2 == 0 { at / 150 } else { at }]));
    texelkit::reference::edit(
        &mut image,
        &ops(&[&format!("swizzle={}{}", if grey { "rrr" } else { "rgb" }, if opaque { '1' } else { 'a' })]),
    )
    .unwrap();
    image
}

/// Grey, grey and alpha, RGB and RGBA.
fn layouts(container: Container, format: Format) -> impl Iterator<Item = (Image, Vec<u8>)> {
    [(true, true), (true, false), (false, true), (false, false)].into_iter().map(move |(grey, opaque)| {
        let image = picture(format, Shape::d2(67, 19), grey, opaque);
        let file = encode(&image, container, |options| (options.grey, options.omit_alpha) = (grey, opaque));
        (image, file)
    })
}

fn python(folder: &Folder, reader: &str, file: &[u8]) -> Vec<u8> {
    folder.write("file", file);
    folder.python(&format!("{}\nopen('texels', 'wb').write({reader}('file'))", include_str!("readers.py")));
    folder.read("texels")
}

fn edited_in_place(folder: &Folder, file: &[u8], op: &str) -> (Image, Vec<u8>) {
    folder.write("edited", file);
    folder.expect(&format!("edit edited --in-place --op {op}"), 0, "");
    (folder.get("edited"), folder.read("edited"))
}

#[test]
fn pillow_and_pypng_open_pictures() {
    let folder = Folder::new();
    let eight = [Container::Png, Container::Tga, Container::Tiff]
        .into_iter()
        .flat_map(|container| layouts(container, R8G8B8A8_UNORM_SRGB));
    folder.python(
        "picture = Image.merge('RGB', [Image.effect_noise((37, 21), 90) for _ in range(3)])
for mode, kind in [('1', 'png'), ('P', 'png'), ('P', 'tga'), ('1', 'tif'), ('P', 'tif'), ('LA', 'tif')]: picture.convert(mode).save(f'made-{mode}.{kind}')
for codec in ['tiff_lzw', 'tiff_adobe_deflate', 'packbits']: picture.save(f'made-{codec}.tif', compression=codec)
picture.save('made-predicted.tif', compression='tiff_lzw', tiffinfo={317: 2})",
    );
    let made: Vec<_> =
        folder.names().iter().map(|name| edited_in_place(&folder, &folder.read(name), "invert")).collect();
    assert_eq!(made.len(), 10);
    for (image, file) in eight.chain(made) {
        assert_eq!(python(&folder, "pillow", &file), image.data(), "{:?}", metadata(&file));
    }
    for (image, file) in layouts(Container::Png, R16G16B16A16_UNORM) {
        assert_eq!(python(&folder, "wide_png", &file), image.data());
    }
    for (_, file) in layouts(Container::Jpeg, R8G8B8A8_UNORM_SRGB) {
        // JPEG leaves the rounding of the inverse transform and of the colours to the decoder.
        let (theirs, ours) = (python(&folder, "pillow", &file), decode(&file).unwrap().image);
        assert!(theirs.len() == ours.data().len() && theirs.iter().zip(ours.data()).all(|(a, b)| a.abs_diff(*b) <= 4));
    }
}

#[test]
fn the_tiff_crate_opens_wide_samples() {
    let samples = |file: &[u8]| {
        let mut decoder = tiff::decoder::Decoder::new(Cursor::new(file)).unwrap();
        let mut bytes = vec![0; decoder.image_buffer_layout().unwrap().complete_len];
        decoder.read_image_bytes(&mut bytes).map(|()| bytes).unwrap()
    };
    for format in [R16_UNORM, R16G16B16A16_UNORM, R32_FLOAT, R32G32B32_FLOAT, R32G32B32A32_FLOAT] {
        let image = random_bits(format, Shape::d2(700, 400), 1);
        assert!(samples(&encode(&image, Container::Tiff, |_| ())) == image.data(), "{format}");
    }
    let folder = Folder::new();
    let pixels: Vec<u8> = (0..240).map(|n| n % 61).collect();
    for (bits, sample_format, predictor) in [(16, 3, 3), (32, 3, 3), (64, 3, 1), (16, 2, 2), (32, 1, 2)] {
        let file = tiff_row(
            640 / bits,
            3,
            bits,
            &[(259, &[5]), (317, &[predictor]), (339, &[sample_format; 3])],
            &lzw(&pixels),
        );
        assert_eq!(samples(&edited_in_place(&folder, &file, "swizzle=rgba").1), samples(&file));
    }
}

#[test]
fn directxtex_opens_hdr_of_any_width() {
    for width in [7, 300, 32767, 32768] {
        let mut image = picture(R32G32B32_FLOAT, Shape::d2(width, 2), false, true);
        texelkit::reference::edit(&mut image, &ops(&["clamp=0.01,100"])).unwrap();
        let file = encode(&image, Container::Hdr, |_| ());
        let theirs = directxtex::ScratchImage::load_hdr(&file, None).unwrap();
        let theirs = theirs.pixels().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        let pairs =
            values(&image).into_iter().flat_map(|rgba| rgba.map(|value| (value, rgba[0].max(rgba[1]).max(rgba[2]))));
        // The three share eight bits of mantissa.
        assert_eq!(
            pairs
                .zip(theirs)
                .filter(|&((ours, largest), theirs)| (ours - f64::from(theirs)).abs() <= largest / 128.0)
                .count(),
            width as usize * 8
        );
    }
}

#[test]
fn openexr_opens_exr() {
    let folder = Folder::new();
    folder.write("dump.cpp", include_bytes!("exr_dump.cpp"));
    let built = folder.shell("g++ dump.cpp -o dump $(pkg-config --cflags --libs OpenEXR)");
    assert_eq!(built.code, Some(0), "{built:?}");
    let dump = |file: &[u8]| {
        folder.write("file", file);
        let ran = folder.shell("./dump file >samples");
        assert_eq!(ran.code, Some(0), "{ran:?}");
        folder.read("samples")
    };
    for &format in Format::ALL.iter().filter(|&&format| Container::Exr.closest(format, &Default::default()) == format) {
        for shape in [Shape::d2(70, 33), Shape::d2(70, 33).with_all_mips()] {
            let (image, count) = (random_bits(format, shape, 1), format.fields().iter().flatten().count());
            let size = format.bytes() / count;
            let plane =
                |mip: u32, channel: usize| image.mip(mip).unwrap().chunks(size).skip(channel).step_by(count).flatten();
            let planes: Vec<u8> = (0..shape.mips)
                .flat_map(|mip| (0..count).rev().flat_map(move |channel| plane(mip, channel)))
                .copied()
                .collect();
            assert!(dump(&encode(&image, Container::Exr, |_| ())) == planes, "{format} {shape}");
        }
    }
    let parts = |red| exr(&[("a", &[("R", red), ("id", 3.0)]), ("b", &[("Z", 4.0)])]);
    assert_eq!(dump(&edited_in_place(&folder, &parts(1.0), "exposure=1").1), dump(&parts(2.0)));
}
