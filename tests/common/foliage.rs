//! Images whose plain mips go wrong, and measures of that.

use texelkit::{Format, Image, Shape};

use super::*;

/// Each layer has fewer opaque texels than the one before, and alpha is uneven everywhere.
pub fn foliage(format: Format, shape: Shape) -> Image {
    let (mut random, area) = (fastrand::Rng::with_seed(1), (shape.width * shape.height) as u64);
    let texel = |index: u64| {
        let passes = random.f32() < 0.3 / (1 + index / area % 2) as f32;
        bytemuck::cast([0.2, 0.6, 0.1, if passes { 0.7 } else { 0.0 } + 0.3 * random.f32()])
    };
    let floats = cases::image(Format::R32G32B32A32_FLOAT, shape, (0..shape.texels()).map(texel));
    reference::convert(&floats, format, &Edit::default()).unwrap()
}

pub fn coverage(image: &Image, mip: u32, layer: u32) -> f64 {
    let texels = values(&image.surface(mip, layer).unwrap());
    texels.iter().filter(|texel| texel[3] >= 0.5).count() as f64 / texels.len() as f64
}

/// In the mips that have enough texels to tell. Those with one code of alpha pass or fail together.
#[track_caller]
pub fn assert_coverage_is_kept(image: &Image) {
    for (mip, layer) in (1..4).flat_map(|mip| (0..image.shape().layers).map(move |layer| (mip, layer))) {
        let (top, own) = (coverage(image, 0, layer), coverage(image, mip, layer));
        assert!((own - top).abs() < 0.025, "{image:?}: mip {mip} of layer {layer} has {own}, not {top}");
    }
}

#[track_caller]
pub fn assert_unit_normals(image: &Image, is_biased: bool) {
    for [x, y, z, _] in values(image) {
        let length = [x, y, z].map(|x| if is_biased { 2.0 * x - 1.0 } else { x }.powi(2)).iter().sum::<f64>().sqrt();
        assert!((length - 1.0).abs() < 0.008, "{image:?}: {length}");
    }
}
