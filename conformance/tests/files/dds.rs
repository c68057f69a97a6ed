//! DDS files, blocks and conversions against DirectXTex.

use directxtex::{
    CP_FLAGS_NONE, DDS_FLAGS_FORCE_DX10_EXT, DDS_FLAGS_NONE, DXGI_FORMAT, ScratchImage, TEX_COMPRESS_DEFAULT,
    TEX_FILTER_FORCE_NON_WIC,
};
use texelkit::{
    Dimension, Edit, Format,
    Format::*,
    Image, Shape,
    io::{Container, Effort, Encoding, WriteOptions},
    reference,
};

use crate::{all_shapes, block_samples::*, common::*, decode, encode};

fn assert_directxtex_agrees(file: &[u8], image: &Image, format: Format) {
    let (theirs, shape) = (ScratchImage::load_dds(file, DDS_FLAGS_NONE, None, None).unwrap(), image.shape());
    let meta = theirs.metadata();
    assert_eq!(
        (meta.format.bits(), meta.mip_levels, meta.is_cubemap()),
        (format.dxgi(), shape.mips as usize, shape.dimension == Dimension::Cube)
    );
    assert_eq!(meta.is_pm_alpha(), image.premultiplied());
    for (mip, layer) in (0..shape.mips).flat_map(|mip| (0..shape.extent(mip)[2]).map(move |layer| (mip, layer))) {
        let (item, slice) = if shape.dimension == Dimension::D3 { (0, layer) } else { (layer, 0) };
        let surface = theirs.image(mip as usize, item as usize, slice as usize).unwrap();
        let start = surface.pixels as usize - theirs.pixels().as_ptr() as usize;
        assert_eq!(
            &theirs.pixels()[start..][..surface.slice_pitch],
            image.surface(mip, layer).unwrap().data(),
            "{image:?}"
        );
    }
}

#[test]
fn every_format_and_shape_opens_here_and_in_directxtex() {
    for (&format, (shape, index)) in
        Format::ALL.iter().flat_map(|format| all_shapes().into_iter().zip(0..).map(move |shape| (format, shape)))
    {
        let image = random_bits(format, shape, 1).with_premultiplied(index == 1);
        let file = encode(&image, Container::Dds, |_| ());
        let decoded = decode(&file).unwrap();
        assert_eq!((&decoded.image, decoded.notes.len()), (&image, 0));
        assert_directxtex_agrees(&file, &image, format);
    }
}

#[test]
fn legacy_headers_open_here_and_in_directxtex() {
    let mut options = WriteOptions::default();
    options.dx9 = true;
    let legacy: Vec<_> =
        Format::ALL.iter().filter(|&&format| Container::Dds.closest(format, &options) == format).collect();
    assert_eq!(legacy.len(), 26);
    for (&format, shape) in legacy.into_iter().flat_map(|format| {
        [Shape::d2(5, 3), Shape::cube(2), Shape::d3(2, 3, 4)].map(|shape| (format, shape.with_all_mips()))
    }) {
        let image = random_bits(format, shape, 2);
        let file = encode(&image, Container::Dds, |options| options.dx9 = true);
        assert_directxtex_agrees(
            &file,
            &image,
            format.with_kind(texelkit::Kind::Unorm).filter(|_| format.name().ends_with("SRGB")).unwrap_or(format),
        );
        let mut back = decode(&file).unwrap().image;
        if matches!(format, Format::R8_UNORM | Format::R16_UNORM) {
            back = texelkit::reference::convert(&back, format, &ops(&[])).unwrap();
        }
        assert_eq!((back.data(), back.shape()), (image.data(), shape), "{format}");
    }
    assert_eq!(Container::Dds.closest(Format::R11G11B10_FLOAT, &options), Format::R16G16B16A16_FLOAT);
}

#[test]
fn block_compression_is_decoded_as_directxtex_does() {
    let source = encode(&cases::noise(Format::R32G32B32A32_FLOAT, Shape::d2(6, 5), 4), Container::Dds, |_| ());
    let source = ScratchImage::load_dds(&source, DDS_FLAGS_NONE, None, None).unwrap();
    for (dxgi, vulkan) in [
        (71, 133),
        (72, 134),
        (74, 135),
        (77, 137),
        (80, 139),
        (81, 140),
        (83, 141),
        (84, 142),
        (95, 143),
        (96, 144),
        (98, 145),
    ] {
        let compressed = source.compress(DXGI_FORMAT::from(dxgi), TEX_COMPRESS_DEFAULT, 0.5).unwrap();
        let ours = decode(compressed.save_dds(DDS_FLAGS_NONE).unwrap().buffer()).unwrap().image;
        let theirs = compressed.decompress(DXGI_FORMAT::from(ours.format().dxgi())).unwrap();
        assert_close(&ours, &Image::new(ours.format(), ours.shape(), theirs.pixels().to_vec()).unwrap(), dxgi);
        assert_eq!(
            decode(&crate::building::handmade_ktx2(vulkan, [6, 5], &[], compressed.pixels())).unwrap().image,
            ours
        );
    }
}

#[test]
fn directxtex_decodes_each_format_as_we_do_and_it_is_the_picture() {
    for encoding in Encoding::all().filter(|encoding| encoding.has_blocks()) {
        let mut image = sample(encoding.format_for(R8G8B8A8_UNORM));
        match encoding {
            Encoding::BC6H_SF16 => image = edited(&image, &ops(&["multiply=4,-1,1", "swizzle=rgb1"])),
            Encoding::BC6H_UF16 | Encoding::BC1_UNORM | Encoding::BC1_UNORM_SRGB => {
                image = edited(&image, &ops(&["swizzle=rgb1"]))
            }
            _ => {}
        }
        let file = compressed(&image, Container::Dds, encoding);
        let (ours, theirs) =
            (decode(&file).unwrap(), ScratchImage::load_dds(&file, DDS_FLAGS_NONE, None, None).unwrap());
        assert_eq!((ours.encoding(), Some(theirs.metadata().format.bits())), (Some(encoding), encoding.dxgi()));
        let theirs = theirs.decompress(DXGI_FORMAT::from(image.format().dxgi())).unwrap();
        assert_close(
            &ours.image,
            &Image::new(image.format(), image.shape(), theirs.pixels().to_vec()).unwrap(),
            encoding,
        );
        let error = reference::compare(&ours.image, &image).unwrap().mean_squared.sqrt();
        assert!(error < if encoding == Encoding::BC6H_SF16 { 0.06 } else { 0.025 }, "{encoding}: {error}");

        let ktx2 = compressed(&image, Container::Ktx2, encoding);
        assert_eq!(::ktx2::Reader::new(&ktx2).unwrap().header().format.unwrap().value(), encoding.vulkan().unwrap().1);
        assert_eq!(decode(&ktx2).unwrap().image, ours.image);
    }
}

#[test]
fn every_shape_has_its_blocks_in_order() {
    for shape in all_shapes() {
        // Each surface has one grey, which BC4 holds exactly.
        let greys = (0..shape.mips).flat_map(|mip| {
            let [width, height, layers] = shape.extent(mip);
            (0..width * height * layers).map(move |index| u128::from(mip * 50 + index / (width * height)))
        });
        let image = cases::image(R8_UNORM, shape, greys);
        // Neither Direct3D nor KTX2 has blocks in 1D.
        let mut stored = shape;
        if shape.dimension == Dimension::D1 {
            stored.dimension = Dimension::D2;
        }
        let expected = Image::new(R8_UNORM, stored, image.data().to_vec()).unwrap();
        for container in [Container::Dds, Container::Ktx2] {
            assert_eq!(decode(&compressed(&image, container, Encoding::BC4_UNORM)).unwrap().image, expected);
        }
        let theirs = ScratchImage::load_dds(
            &compressed(&image, Container::Dds, Encoding::BC4_UNORM),
            DDS_FLAGS_NONE,
            None,
            None,
        );
        let theirs = theirs.unwrap().decompress(DXGI_FORMAT::from(R8_UNORM.dxgi())).unwrap();
        assert_eq!(decode(theirs.save_dds(DDS_FLAGS_FORCE_DX10_EXT).unwrap().buffer()).unwrap().image, expected);
    }
}

/// The known differences are in docs/numerics.md.
#[test]
fn directxtex_is_within_one_code() {
    let mut random = fastrand::Rng::with_seed(9);
    let unit = floats(&(0..4096).map(|_| [0; 4].map(|_| random.f32())).collect::<Vec<_>>());
    let mut theirs = ScratchImage::default();
    theirs.initialize_2d(DXGI_FORMAT::from(2), 4096, 1, 1, 1, CP_FLAGS_NONE).unwrap();
    theirs.pixels_mut().copy_from_slice(unit.data());

    // It spreads floats over SNORM as it stands, but takes luminance for one channel, and lacks A4B4G4R4.
    let comparable = |format: &&Format| {
        !format.kind().is_integer() && format.fields()[1].is_some() && !matches!(format.dxgi(), 2 | 191)
    };
    for &format in Format::ALL.iter().filter(comparable) {
        let converted = theirs.convert(DXGI_FORMAT::from(format.dxgi()), TEX_FILTER_FORCE_NON_WIC, 0.5).unwrap();
        let converted = texelkit::Image::new(format, unit.shape(), converted.pixels().to_vec()).unwrap();
        let found =
            reference::compare(&converted, &reference::convert(&unit, format, &Edit::default()).unwrap()).unwrap();
        println!("{format}: {} differ", found.texels);
        assert!(found.largest_codes <= Some(1), "{format}: {found:?}");
    }
}

#[test]
fn a_cut_out_stays_wholly_clear_and_wholly_opaque() {
    let alphas = |image: &Image| image.data().iter().skip(3).step_by(4).copied().collect::<Vec<u8>>();
    let visible = |image: &Image| edited(image, &ops(&["premultiply"]));
    // With each effort, exact alpha must cost the visible colour nothing against the `dds` crate's own blocks.
    for (image, least_psnrs) in [
        (cut_out(|_| false), [45.0, 48.0, 48.0]),
        (cut_out(|alpha| alpha == 0), [28.0, 38.0, 38.0]),
        (cut_out(|_| true), [18.0, 19.0, 19.0]),
    ] {
        for encoding in [Encoding::BC7_UNORM_SRGB, Encoding::BC3_UNORM_SRGB, Encoding::BC2_UNORM_SRGB] {
            for (effort, least_psnr) in [Effort::Fast, Effort::Normal, Effort::Best].into_iter().zip(least_psnrs) {
                let file = encode(&image, Container::Dds, |options| {
                    options.encoding = Some(encoding);
                    options.effort = effort;
                });
                let ours = decode(&file).unwrap().image;
                assert!(alphas(&ours) == alphas(&image), "{encoding} {effort:?}");
                let theirs = ScratchImage::load_dds(&file, DDS_FLAGS_NONE, None, None).unwrap();
                let theirs = theirs.decompress(DXGI_FORMAT::from(image.format().dxgi())).unwrap();
                let theirs = Image::new(image.format(), image.shape(), theirs.pixels().to_vec()).unwrap();
                assert!(alphas(&theirs) == alphas(&image), "{encoding} {effort:?}");
                if encoding == Encoding::BC7_UNORM_SRGB {
                    let psnr = psnr(&visible(&ours), &visible(&image));
                    assert!(psnr > least_psnr, "{effort:?}: {psnr}");
                }
            }
        }
    }
}
