//! Turning an image so that its rows run from the top and left to right.

use crate::Image;
#[cfg(feature = "pictures")]
use crate::{Result, Shape};

/// Reverses each mip along the chosen axes: x, y and a volume's z.
pub fn flip(image: &mut Image, axes: [bool; 3]) {
    for mip in 0..image.shape().mips {
        let mut unit = image.format().bytes();
        let extent = image.shape().extent(mip);
        let range = image.mip_range(mip);
        for (length, flipped) in extent.into_iter().zip(axes) {
            let span = unit * length as usize;
            if flipped {
                for run in image.data_mut()[range.clone()].chunks_exact_mut(span) {
                    run.reverse();
                    run.chunks_exact_mut(unit).for_each(<[u8]>::reverse);
                }
            }
            unit = span;
        }
    }
}

/// Applies an EXIF or TIFF orientation to a flat picture. Values outside 2 to 8 change nothing.
#[cfg(feature = "pictures")]
pub fn upright(mut image: Image, orientation: u8) -> Result<Image> {
    if (5..=8).contains(&orientation) {
        let Shape { width, height, .. } = image.shape();
        let size = image.format().bytes();
        let mut turned =
            Image::zeroed(image.format(), Shape::d2(height, width))?.with_premultiplied(image.premultiplied());
        for (index, texel) in turned.data_mut().chunks_exact_mut(size).enumerate() {
            let x = index / height as usize;
            let y = index % height as usize;
            texel.copy_from_slice(&image.data()[(y * width as usize + x) * size..][..size]);
        }
        image = turned;
    }
    flip(&mut image, [matches!(orientation, 2 | 3 | 6 | 7), matches!(orientation, 3 | 4 | 7 | 8), false]);
    Ok(image)
}

/// An upright picture as a file of this orientation stores it.
#[cfg(feature = "pictures")]
pub fn as_stored(image: &Image, orientation: u8) -> Result<std::borrow::Cow<'_, Image>> {
    Ok(std::borrow::Cow::Owned(match orientation {
        6 => upright(image.clone(), 8)?,
        8 => upright(image.clone(), 6)?,
        2..=7 => upright(image.clone(), orientation)?,
        _ => return Ok(std::borrow::Cow::Borrowed(image)),
    }))
}
