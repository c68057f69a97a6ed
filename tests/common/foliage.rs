//! Images whose plain mips go wrong, and measures of that.

use texelkit::{Device, Format, Image, Mips, Shape};

use super::{
    resampling::{MakeMips, drawn},
    *,
};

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

/// Clumps with soft rims, which cover about half.
pub fn leaves(format: Format) -> Image {
    drawn(format, 128, |x, y| {
        let [x, y] = [x, y].map(|at| at as f32);
        let height = (0.5 * x + (0.13 * y).sin() * 3.0).sin() + (0.43 * y + (0.09 * x).sin() * 4.0).sin();
        [0.2, 0.6, 0.1, (0.5 + height).clamp(0.0, 1.0)]
    })
}

pub fn keeping_coverage(threshold: f32) -> Mips {
    let mut mips = Mips::default();
    mips.keep_coverage = Some(threshold);
    mips
}

/// In the first layer.
pub fn share_passing(image: &Image, mip: u32, threshold: f64) -> f64 {
    let texels = values(&image.surface(mip, 0).unwrap());
    texels.iter().filter(|texel| texel[3] >= threshold).count() as f64 / texels.len() as f64
}

pub fn coverage(image: &Image, mip: u32, layer: u32) -> f64 {
    share_passing(&image.surface(mip, layer).unwrap(), 0, 0.5)
}

/// All of a fence's wires have one alpha in a mip, so they pass or fail together.
pub fn check_wires_stay(make_mips: MakeMips<'_>) {
    let is_wire = |at: u32| at.is_multiple_of(16);
    let fence = drawn(Format::R8G8B8A8_UNORM_SRGB, 64, |x, y| [0.5, 0.5, 0.5, f32::from(is_wire(x) || is_wire(y))]);
    let chain = make_mips(&fence, &keeping_coverage(0.5));
    let shares: Vec<f64> = (0..7).map(|mip| coverage(&chain, mip, 0)).collect();
    assert_eq!(shares, [31.0 / 256.0, 15.0 / 64.0, 7.0 / 16.0, 0.25, 1.0, 0.0, 0.0]);

    // Where less than a texel should pass, none does, or a distant sprite would be a full quad.
    let dot = drawn(Format::R8G8B8A8_UNORM_SRGB, 64, |x, y| [0.5, 0.5, 0.5, f32::from(x < 4 && y < 4)]);
    let chain = make_mips(&dot, &keeping_coverage(0.5));
    let shares: Vec<f64> = (0..7).map(|mip| coverage(&chain, mip, 0)).collect();
    assert_eq!(shares, [1.0 / 256.0, 1.0 / 256.0, 1.0 / 256.0, 0.0, 0.0, 0.0, 0.0]);
}

pub fn check_coverage_is_the_sources(device: &dyn Device) {
    let format = Format::R8G8B8A8_UNORM_SRGB;
    let grass = foliage(format, Shape::d2(128, 128));
    // Only the left half has any.
    let grass = edited(&grass, &ops(&["multiply=1,1,1,0"]).in_region(texelkit::Region::ALL.rect(64, 0, 64, 128)));
    let whole = coverage(&grass, 0, 0);
    let chains: [(&[&str], f64); 4] = [
        (&["resize=32x32"], whole),
        (&["resize=64x64,box", "exposure=1", "resize=32x32"], whole),
        (&["crop=0,0,64,128", "resize=32x32"], 2.0 * whole),
        (&["resize=64x32", "rotate=90", "crop=0,0,32,32"], 2.0 * whole),
    ];
    for (chain, wanted) in chains {
        let made = device.convert_with_mips(&grass, format, &ops(chain), &keeping_coverage(0.5)).unwrap();
        for mip in 0..3 {
            let share = coverage(&made, mip, 0);
            assert!((share - wanted).abs() < 0.025, "{chain:?}: mip {mip} has {share}, not {wanted}");
        }
    }
    // An enlargement loses nothing, and a blur after a resize has no counterpart in the source.
    for chain in [&["resize=200x200"][..], &["resize=100x100", "blur=0.4"]] {
        let made = device.convert_with_mips(&grass, format, &ops(chain), &keeping_coverage(0.5)).unwrap();
        assert_same(&made.surface(0, 0).unwrap(), &device.convert(&grass, format, &ops(chain)).unwrap(), chain);
    }

    // Each of these means lies halfway between two of the steps in which alpha is counted.
    let bars = drawn(format, 128, |x, _| [0.5, 0.5, 0.5, f32::from(x % 8 == 0)]);
    let shrink = ops(&["resize=16x16"]).with_edge(texelkit::Edge::Wrap);
    assert_eq!(coverage(&device.convert_with_mips(&bars, format, &shrink, &keeping_coverage(0.5)).unwrap(), 0, 0), 1.0);
}

pub fn check_one_bit_of_alpha_is_cut_at_the_threshold(device: &dyn Device) {
    let image = leaves(Format::R8G8B8A8_UNORM);
    for threshold in [0.25, 0.8] {
        let mips = keeping_coverage(threshold);
        let chain = device.convert_with_mips(&image, Format::B5G5R5A1_UNORM, &Edit::default(), &mips).unwrap();
        let wanted = share_passing(&image, 0, threshold.into());
        assert_eq!(coverage(&chain, 0, 0), wanted);
        assert!((1..5).all(|mip| (coverage(&chain, mip, 0) - wanted).abs() < 0.02), "{threshold}");
    }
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
