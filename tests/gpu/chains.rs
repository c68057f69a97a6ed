//! Seeded chains against the reference. Each compiles kernels of its own, so they run on one version of wgpu.

use texelkit::gpu::Gpu;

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
