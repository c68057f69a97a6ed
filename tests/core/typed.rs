//! Texels as Rust types, and as the `image` crate's buffers.

use image::{DynamicImage, GrayImage, ImageBuffer, Rgb32FImage};
use texelkit::{Error, Format, Format::*, Image, Shape, Texel, half::f16};

use crate::common::*;

fn formats_of<T: Texel>() -> Vec<Format> {
    let fits = |format: &Format| match Image::zeroed(*format, Shape::d2(3, 1)).unwrap().as_texels::<T>() {
        Ok(texels) => texels.len() == 3,
        Err(Error::Format(_)) => false,
        Err(other) => panic!("{other}"),
    };
    Format::ALL.iter().copied().filter(fits).collect()
}

#[test]
fn a_type_fits_only_the_formats_with_its_layout() {
    let bgra = [B8G8R8A8_UNORM, B8G8R8X8_UNORM, B8G8R8A8_UNORM_SRGB, B8G8R8X8_UNORM_SRGB];
    assert_eq!(formats_of::<[u8; 4]>(), [&[R8G8B8A8_UNORM, R8G8B8A8_UNORM_SRGB, R8G8B8A8_UINT][..], &bgra].concat());
    assert_eq!(formats_of::<[f16; 4]>(), [R16G16B16A16_FLOAT]);
    assert_eq!(formats_of::<[f32; 3]>(), [R32G32B32_FLOAT]);
    assert_eq!(formats_of::<[i16; 2]>(), [R16G16_SNORM, R16G16_SINT]);
    assert_eq!(formats_of::<f32>(), [R32_FLOAT]);
    assert_eq!(formats_of::<u8>(), [R8_UNORM, R8_UINT, A8_UNORM]);
    let packed = [R10G10B10A2_UNORM, R10G10B10A2_UINT, R11G11B10_FLOAT, R32_UINT, R9G9B9E5_SHAREDEXP];
    assert_eq!(formats_of::<u32>(), [&packed[..], &[R10G10B10_XR_BIAS_A2_UNORM]].concat());
    assert_eq!(formats_of::<[u8; 0]>(), []);
}

#[test]
fn texels_are_made_viewed_and_changed() {
    let mut image = Image::from_texels(R16G16_FLOAT, Shape::d2(1, 1), &[[f16::ONE, f16::NEG_ONE]]).unwrap();
    image.as_texels_mut::<[f16; 2]>().unwrap()[0][0] = f16::from_f32(0.25);
    assert_eq!(values(&image), [[0.25, -1.0, 0.0, 1.0]]);
    assert_error(image.as_texels::<[f16; 4]>(), "a texel of R16G16_FLOAT is not a [f16; 4]");
    assert_error(Image::from_texels(R8G8B8A8_UNORM, Shape::d2(1, 1), &[1f32]), "is not a f32");
    assert_error(Image::from_texels(R8_UNORM, Shape::d2(3, 1), &[1u8]), "3 bytes, but 1 were given");
}

#[test]
fn buffers_come_and_go_with_their_codes() {
    let grey = Image::try_from(GrayImage::from_raw(2, 1, vec![7, 9]).unwrap()).unwrap();
    assert_eq!(grey, row(R8G8B8A8_UNORM_SRGB, &[0xff07_0707, 0xff09_0909]));
    let deep = Image::try_from(ImageBuffer::from_pixel(1, 1, image::Rgb([1u16, 2, 0x300]))).unwrap();
    assert_eq!(deep.as_texels::<[u16; 4]>().unwrap(), [[1, 2, 0x300, 0xffff]]);
    let longer = Image::try_from(Rgb32FImage::from_raw(1, 1, vec![0.5, 2.0, -1.0, 9.0]).unwrap()).unwrap();
    assert_eq!((longer.format(), values(&longer)), (R32G32B32_FLOAT, vec![[0.5, 2.0, -1.0, 1.0]]));
    for format in [R8G8B8A8_UNORM_SRGB, R16G16B16A16_UNORM, R32G32B32_FLOAT, R32G32B32A32_FLOAT] {
        let image = random_bits(format, Shape::d2(5, 3), 1);
        assert_eq!(Image::try_from(DynamicImage::try_from(image.clone()).unwrap()).unwrap(), image);
    }
    assert_eq!(DynamicImage::try_from(row(R16_UNORM, &[0x102])).unwrap().as_luma16().unwrap().as_raw(), &[0x102]);
    assert_error(DynamicImage::try_from(row(B8G8R8A8_UNORM, &[0])), "has no B8G8R8A8_UNORM");
    assert_error(DynamicImage::try_from(Image::zeroed(R8_UNORM, Shape::cube(1)).unwrap()), "take one `surface`");
    assert_error(Image::try_from(GrayImage::new(0, 0)), "no size may be 0");
}
