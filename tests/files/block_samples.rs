//! Pictures to compress, and the measure of the result.

use texelkit::{
    Format,
    Format::R8G8B8A8_UNORM_SRGB,
    Image, Shape,
    io::{self, Container, Encoding},
    reference,
};

use crate::{
    common::{ops, random_bits},
    encode,
};

pub fn scene() -> String {
    format!("{}/examples/images/scene.png", crate::ROOT)
}

/// A corner of the scene with soft alpha, and negative values where the format has them.
pub fn sample(format: Format) -> Image {
    let scene = io::read(scene(), &Default::default()).unwrap().image;
    let signed = if format.kind() == texelkit::Kind::Snorm { "unbias" } else { "exposure=0" };
    reference::convert(
        &scene,
        format,
        &ops(&["crop=150,100,61,46", signed, "matrix=1,0,0,0;0,1,0,0;0,0,1,0;0,0.3,0,0.7"]),
    )
    .unwrap()
}

pub fn compressed(image: &Image, container: Container, encoding: Encoding) -> Vec<u8> {
    encode(image, container, |options| options.encoding = Some(encoding))
}

/// Over the codes of RGB, as it is usually given.
pub fn psnr(a: &Image, b: &Image) -> f64 {
    let squares = a
        .data()
        .iter()
        .zip(b.data())
        .enumerate()
        .filter(|(at, _)| at % 4 < 3)
        .map(|(_, (a, b))| f64::from(a.abs_diff(*b)).powi(2));
    10.0 * (255.0 * 255.0 * 3.0 * a.shape().texels() as f64 / squares.sum::<f64>()).log10()
}

/// Blocks that are clear, opaque, or both in several patterns, with a noisy colour where `is_noisy` says so for the alpha.
pub fn cut_out(is_noisy: fn(u8) -> bool) -> Image {
    let mut image = random_bits(R8G8B8A8_UNORM_SRGB, Shape::d2(64, 64), 3);
    for (index, texel) in image.data_mut().chunks_mut(4).enumerate() {
        let [x, y] = [index % 64, index / 64];
        let is_visible = [false, true, x % 4 < 2, x % 4 > y % 4, texel[3] > 127, index % 4 + y % 4 == 0][y / 4 % 6];
        texel[3] = if is_visible { 255 } else { 0 };
        if !is_noisy(texel[3]) {
            texel[..3].copy_from_slice(&[x as u8 * 3, y as u8 * 3 + 20, 200 - x as u8]);
        }
    }
    image
}
