//! Seeded chains against the reference. Each compiles kernels of its own, so they run on one version of wgpu.

use texelkit::{Device, Edge, Format, Image, Shape, gpu::Gpu, reference::Reference};

use crate::{
    api,
    common::{chains, *},
    support::*,
};

#[test]
fn random_chains_on_textures_and_images_with_small_tiles() {
    let cramped = [new_editor(), new_editor().with_route(api::Route::Portable)]
        .map(|editor| Gpu::from(editor.with_scratch_limit(0)));
    let count = std::env::var("TEXELKIT_CHAINS").map_or(45, |count| count.parse().unwrap());
    for seed in 0..count {
        let ((image, edit), gpu) = (chains::case(seed, 150), &cramped[seed as usize % 2]);
        let (editor, expected) = (gpu.editor(), edited(&image, &edit));
        let got = if seed % 5 == 0 {
            cases::run(gpu, &image, &edit).unwrap()
        } else {
            let source = upload(editor, &image);
            let target = if edit.ops.iter().any(texelkit::Op::reshapes) {
                upload(editor, &random_bits(expected.format(), expected.shape(), 1))
            } else {
                source.clone()
            };
            after(editor, &target, |encoder| editor.convert(encoder, &source, &target, &edit))
        };
        assert_close(&got, &expected, (seed, &edit));
    }
}

/// A pattern that repeats is blurred as one repeat is. Only lavapipe is quick enough for so many texels.
#[test]
fn a_blur_of_the_largest_texture_is_right_in_every_band() {
    let side = if is_vulkan(gpu()) && gpu().adapter().get_info().name.starts_with("llvmpipe") { 8192 } else { 512 };
    let repeated = |image: &Image| {
        let rows: Vec<u8> = image.data().chunks(64 * 4).flat_map(|row| row.repeat(side / 64)).collect();
        Image::new(image.format(), Shape::d2(side as u32, side as u32), rows.repeat(side / 64)).unwrap()
    };
    let (pattern, edit) =
        (cases::noise(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(64, 64), 1), ops(&["blur=1"]).with_edge(Edge::Wrap));
    let (editor, texture) = (gpu().editor(), upload(gpu().editor(), &repeated(&pattern)));
    let got = after(editor, &texture, |encoder| editor.edit(encoder, &texture, &edit));
    let first = got.data().chunks(side * 4).take(64).flat_map(|row| row[..256].to_vec()).collect();
    let first = Image::new(pattern.format(), pattern.shape(), first).unwrap();
    assert_close(&first, &edited(&pattern, &edit), "the first repeat");
    assert!(got == repeated(&first));
}

#[test]
fn an_images_mips_are_made_tile_by_tile() {
    for (shape, from, to, edit, alpha) in chains::mip_cases() {
        let made = |device: &dyn Device| {
            device.convert_with_mips(&cases::noise(from, shape, 1), to, &edit, &alpha.into()).unwrap()
        };
        assert_close(&made(gpu()), &made(&Reference), shape);
    }
}

#[test]
fn first_steps_come_from_a_table() {
    let texts = [
        &["gamma=2", "invert", "saturation=0.8"][..],
        &["exposure=-1", "levels=0.1,0.8,1.5"],
        &["curves=0,1;1,0", "blend=picture.png"],
    ];
    for (format, texts) in
        [Format::B8G8R8X8_UNORM, Format::B8G8R8A8_UNORM_SRGB, Format::R8G8B8A8_UNORM_SRGB].into_iter().zip(texts)
    {
        let (image, edit) = (cases::texels(format), ops(texts));
        for to in [format, Format::R32G32B32A32_FLOAT] {
            assert_close(
                &gpu().convert(&image, to, &edit).unwrap(),
                &Reference.convert(&image, to, &edit).unwrap(),
                texts,
            );
        }
    }
}
