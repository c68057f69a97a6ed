//! To and from the `image` crate's buffers. Codes are kept, and no curve is applied.

use ::image::{DynamicImage, ImageBuffer, Pixel};
use bytemuck::pod_collect_to_vec;

use crate::{Error, Format, Image, Result, Shape};

/// As a picture file is read: 8-bit pixels become `R8G8B8A8_UNORM_SRGB`, 16-bit ones `R16G16B16A16_UNORM`, and floats
/// stay floats.
impl TryFrom<DynamicImage> for Image {
    type Error = Error;

    fn try_from(picture: DynamicImage) -> Result<Self> {
        let shape = Shape::d2(picture.width(), picture.height());
        let (format, mut bytes) = match picture.color().bytes_per_pixel() / picture.color().channel_count() {
            1 => (Format::R8G8B8A8_UNORM_SRGB, picture.into_rgba8().into_raw()),
            2 => (Format::R16G16B16A16_UNORM, DynamicImage::from(picture.into_rgba16()).into_bytes()),
            _ if picture.color().has_alpha() => {
                (Format::R32G32B32A32_FLOAT, DynamicImage::from(picture.into_rgba32f()).into_bytes())
            }
            _ => (Format::R32G32B32_FLOAT, DynamicImage::from(picture.into_rgb32f()).into_bytes()),
        };
        // A buffer may be longer than its pixels.
        bytes.truncate(shape.texels() as usize * format.bytes());
        Self::new(format, shape, bytes)
    }
}

/// The same as from a [`DynamicImage`].
impl<P: Pixel> TryFrom<ImageBuffer<P, Vec<P::Subpixel>>> for Image
where
    DynamicImage: From<ImageBuffer<P, Vec<P::Subpixel>>>,
{
    type Error = Error;

    fn try_from(picture: ImageBuffer<P, Vec<P::Subpixel>>) -> Result<Self> {
        DynamicImage::from(picture).try_into()
    }
}

/// For a flat image in a layout that the crate has: grey or RGBA in 8 or 16 bits, and RGB or RGBA in 32-bit floats.
impl TryFrom<Image> for DynamicImage {
    type Error = Error;

    fn try_from(image: Image) -> Result<Self> {
        let format = image.format();
        let shape @ Shape { width, height, .. } = image.shape();
        if (shape.layers, shape.mips) != (1, 1) {
            return Err(Error::Shape(format!("a picture cannot hold {shape}; take one `surface`")));
        }
        let bytes = image.into_data();
        match format {
            Format::R8_UNORM => ImageBuffer::from_raw(width, height, bytes).map(Self::ImageLuma8),
            Format::R8G8B8A8_UNORM | Format::R8G8B8A8_UNORM_SRGB => {
                ImageBuffer::from_raw(width, height, bytes).map(Self::ImageRgba8)
            }
            Format::R16_UNORM => {
                ImageBuffer::from_raw(width, height, pod_collect_to_vec(&bytes)).map(Self::ImageLuma16)
            }
            Format::R16G16B16A16_UNORM => {
                ImageBuffer::from_raw(width, height, pod_collect_to_vec(&bytes)).map(Self::ImageRgba16)
            }
            Format::R32G32B32_FLOAT => {
                ImageBuffer::from_raw(width, height, pod_collect_to_vec(&bytes)).map(Self::ImageRgb32F)
            }
            Format::R32G32B32A32_FLOAT => {
                ImageBuffer::from_raw(width, height, pod_collect_to_vec(&bytes)).map(Self::ImageRgba32F)
            }
            _ => None,
        }
        .ok_or_else(|| {
            Error::Format(format!("the `image` crate has no {format}; convert to RGBA of 8, 16 or 32 bits first"))
        })
    }
}
