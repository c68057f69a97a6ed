//! What resizing and mips must make of bright lights, cut-outs and hidden colour, on any device.

use texelkit::{Filter, Format::*, Image, Mips, Shape};

use super::*;

pub const RINGING: [Filter; 2] = [Filter::Mitchell, Filter::Lanczos3];

/// Converts an image to its own format.
pub type Convert<'a> = &'a dyn Fn(&Image, &Edit) -> Image;

/// Makes an image's mips in its own format.
pub type MakeMips<'a> = &'a dyn Fn(&Image, &Mips) -> Image;

pub fn drawn(format: Format, side: u32, color: impl Fn(u32, u32) -> [f32; 4]) -> Image {
    let texels = (0..side * side).map(|index| bytemuck::cast(color(index % side, index / side)));
    let floats = cases::image(R32G32B32A32_FLOAT, Shape::d2(side, side), texels);
    reference::convert(&floats, format, &Edit::default()).unwrap()
}

fn resizing(side: u32, filter: Filter) -> Edit {
    Edit::new([texelkit::Op::Resize { width: side, height: side, filter }])
}

fn filtered_by(filter: Filter) -> Mips {
    let mut mips = Mips::default();
    mips.filter = filter;
    mips
}

/// Four texels of 1000 in a flat sky.
pub fn sun(format: Format, sky: f32) -> Image {
    let is_sun = |at: u32| (15..17).contains(&at);
    drawn(format, 32, |x, y| if is_sun(x) && is_sun(y) { [1000.0, 1000.0, 1000.0, 1.0] } else { [sky, sky, sky, 1.0] })
}

fn mean_red(image: &Image) -> f64 {
    values(image).iter().map(|texel| texel[0]).sum::<f64>() / image.shape().texels() as f64
}

pub fn check_a_sun_has_no_ring(convert: Convert<'_>, make_mips: MakeMips<'_>) {
    for (format, sky) in [(R32G32B32A32_FLOAT, 0.3), (R16G16B16A16_FLOAT, 0.01), (R11G11B10_FLOAT, 5.0)] {
        let image = sun(format, sky);
        let sky = values(&image)[0][0];
        for filter in RINGING {
            for side in [7, 16, 23, 75] {
                let reds: Vec<f64> = values(&convert(&image, &resizing(side, filter))).iter().map(|t| t[0]).collect();
                assert!(reds.iter().any(|&red| red > 20.0), "{format}, {filter:?} to {side}: the sun is gone");
                // The sun's own light reaches its radius, and one texel of the coarser image.
                let reach = 1.0 + f64::max(32.0 / f64::from(side), 1.0);
                let is_far = |at: u32| ((f64::from(at) + 0.5) * 32.0 / f64::from(side) - 16.0).abs() > reach;
                for (index, &red) in (0..).zip(&reds) {
                    let most = if is_far(index % side) || is_far(index / side) { 1.2 * sky } else { 1200.0 };
                    assert!(red > 0.8 * sky && red < most, "{format}, {filter:?} to {side}: {red} at {index}");
                }
            }
            let chain = make_mips(&image, &filtered_by(filter));
            let darkest = values(&chain).iter().fold(sky, |low, texel| texel[0].min(low));
            assert!(darkest > 0.6 * sky, "{format}, {filter:?}: the mips fall to {darkest}");
            let gain = mean_red(&chain.surface(2, 0).unwrap()) / mean_red(&image);
            assert!((0.9..1.2).contains(&gain), "{format}, {filter:?}: mip 2 has {gain} times the light");
            let gain = mean_red(&chain.surface(5, 0).unwrap()) / mean_red(&image);
            assert!((0.9..1.5).contains(&gain), "{format}, {filter:?}: the last mip has {gain} times the light");
        }
    }
    // Heights that pass through zero are no light. Scaled down by a power of two, they are too small to be limited.
    for filter in RINGING {
        let resized = |scale: f32| {
            let height = |x: u32, y: u32| ((x * 7 + y * 13) % 5) as f32 * 0.5 - 1.0;
            let image = drawn(R32_FLOAT, 32, |x, y| [scale * height(x, y); 4]);
            values(&convert(&image, &resizing(23, filter))).into_iter().map(move |texel| texel[0] / f64::from(scale))
        };
        assert!(resized(1.0).zip(resized(128.0)).all(|(small, large)| (small - large).abs() < 1e-6), "{filter:?}");
    }
}

/// Blades of two greens, over a magenta that nobody should see.
fn blades(format: Format) -> Image {
    drawn(format, 48, |x, y| match (x + y / 3) % 11 {
        0 if y % 16 < 11 => [0.2, 0.7, 0.1, 1.0],
        1 | 3 if y % 16 < 11 => [0.3, 0.4, 0.2, 1.0],
        _ => [1.0, 0.0, 1.0, 0.0],
    })
}

#[track_caller]
fn assert_faint_texels_are_green(image: &Image, what: impl std::fmt::Debug) {
    let faint: Vec<[f64; 4]> = values(image).into_iter().filter(|texel| texel[3] > 0.0 && texel[3] < 0.15).collect();
    assert!(!faint.is_empty(), "{what:?}");
    for texel in faint {
        let is_between = |(value, [low, high]): (&f64, [f64; 2])| (low - 0.005..high + 0.005).contains(value);
        assert!(texel.iter().zip([[0.2, 0.3], [0.4, 0.7], [0.1, 0.2]]).all(is_between), "{what:?}: {texel:?}");
    }
}

pub fn check_a_cut_out_keeps_its_colours(convert: Convert<'_>, make_mips: MakeMips<'_>) {
    for format in [R32G32B32A32_FLOAT, R8G8B8A8_UNORM_SRGB] {
        let image = blades(format);
        for filter in RINGING {
            for side in [29, 41, 110] {
                assert_faint_texels_are_green(&convert(&image, &resizing(side, filter)), (format, filter, side));
            }
            let chain = make_mips(&image, &filtered_by(filter));
            assert_faint_texels_are_green(&chain.surface(1, 0).unwrap(), (format, filter));
        }
    }
}

pub fn check_mips_hide_what_has_no_alpha(make_mips: MakeMips<'_>) {
    for format in [R32G32B32A32_FLOAT, R16G16B16A16_FLOAT] {
        for side in [8, 7] {
            // A lone texel, and a square that is still hidden in the next mip.
            let is_hidden = |x: u32, y: u32| [x, y] == [3, 3] || x >= 4 && y >= 4;
            let hidden = [f32::INFINITY, f32::NAN, 0.5, 0.0];
            let image = drawn(format, side, |x, y| if is_hidden(x, y) { hidden } else { [0.5, 0.5, 0.5, 1.0] });
            let chain = values(&make_mips(&image, &Mips::default()));
            assert!(chain[chain.len() - 1][3] > 0.7);
            for texel in chain.iter().filter(|texel| texel[3] != 0.0) {
                assert!(texel[..3].iter().all(|value| (value - 0.5).abs() < 1e-3), "{format}, {side}: {texel:?}");
            }
        }
    }
}
