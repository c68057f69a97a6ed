//! Resizing, mips and blurs through the command: cut-outs, data maps, and too little memory.

use texelkit::{Format::*, Image, Shape};

use crate::{
    Folder,
    common::{
        foliage::{leaves, share_passing},
        resampling::drawn,
        values,
    },
};

#[test]
fn blocks_with_coarse_alpha_keep_the_coverage_at_any_threshold() {
    let folder = Folder::new();
    let image = leaves(R8G8B8A8_UNORM_SRGB);
    folder.put("leaves.png", &image);
    for (format, threshold) in [("BC1_UNORM_SRGB", 0.25), ("BC1_UNORM", 0.8), ("BC2_UNORM_SRGB", 0.27)] {
        folder.expect(
            &format!("convert leaves.png -y -o out.dds -f {format} --mips --keep-coverage {threshold}"),
            0,
            "",
        );
        let chain = folder.get("out.dds");
        // BC2's top mip is rounded to four bits, like any other.
        let top = if format.starts_with("BC1") { &image } else { &chain };
        let wanted = share_passing(top, 0, threshold);
        for mip in 0..5 {
            let share = share_passing(&chain, mip, threshold);
            assert!((share - wanted).abs() < 0.02, "{format}: mip {mip} has {share}, not {wanted}");
        }
    }
}

#[test]
fn data_in_a_picture_is_still_data_when_it_is_filtered() {
    let folder = Folder::new();
    folder.put("flat.png", &Image::new(R8G8B8A8_UNORM_SRGB, Shape::d2(8, 8), [128, 128, 255, 64].repeat(64)).unwrap());
    for (chain, expected) in [
        ("--resize 4x4 --op normalize", [128, 128, 255, 64]),
        ("--op invert-y --resize 4x4", [128, 127, 255, 64]),
        ("--op blur=1 --op sharpen=1 --op reconstruct-z", [128, 128, 255, 64]),
        ("--resize 4x4 --op swizzle=aaa1", [64, 64, 64, 255]),
    ] {
        folder.expect(&format!("convert flat.png -y -o out.png {chain}"), 0, "");
        assert_eq!(folder.get("out.png").data()[..4], expected, "{chain}");
    }
    folder.put("stripes.png", &drawn(R8G8B8A8_UNORM_SRGB, 2, |x, _| [x as f32, 0.0, 0.0, 1.0]));
    folder.expect("convert stripes.png -y -o out.png --resize 1x1 --op swizzle=bgra", 0, "linear light");
    assert!((values(&folder.get("out.png"))[0][2] - 0.5).abs() < 0.01);
}
