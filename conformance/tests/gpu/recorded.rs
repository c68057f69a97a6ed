//! What other back ends would make of our commands. wgpu asks the same command buffers and barriers of every back end, so
//! they are counted on Vulkan, by `faulty_driver.c`, while `TEXELKIT_AS_BACKEND` turns another back end's workarounds on.

use texelkit::{Blend, Edit, Format, MipAlpha, Op, Region, Shape};

use crate::{
    api::{
        Gpu, History, Texture, to_wgpu,
        wgpu::{self, TextureUsages as Usage},
    },
    calls::Calls,
    common::*,
    compute_pipeline, describe,
    faults::under_with,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;
const RGBA: Format = Format::R8G8B8A8_UNORM;
const COPIES: Usage = Usage::COPY_SRC.union(Usage::COPY_DST);

fn as_backend(backend: &str, check: impl FnOnce(Gpu)) {
    let trace = tempfile::NamedTempFile::new().unwrap();
    let variables = [("TEXELKIT_AS_BACKEND", backend), ("TEXELKIT_TRACE", trace.path().to_str().unwrap())];
    under_with(&["trace:0"], &variables, check);
}

/// The lines of the driver's trace while `work` runs.
fn traced(work: impl FnOnce()) -> Vec<String> {
    let path = std::env::var("TEXELKIT_TRACE").unwrap();
    std::fs::write(&path, "").unwrap();
    work();
    std::fs::read_to_string(path).unwrap().lines().map(String::from).collect()
}

fn finished(gpu: &Gpu, record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>) -> wgpu::CommandBuffer {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    record(&mut encoder).unwrap();
    encoder.finish()
}

fn submit(gpu: &Gpu, commands: wgpu::CommandBuffer) {
    gpu.queue().submit([commands]);
}

fn wrapped(gpu: &Gpu, format: Format, shape: Shape, usage: Usage) -> Texture {
    gpu.editor().wrap(&gpu.device().create_texture(&describe(to_wgpu(format).unwrap(), shape, usage))).unwrap()
}

fn count(trace: &[String], line: &str) -> usize {
    trace.iter().filter(|traced| *traced == line).count()
}

/// Metal loses the device at 4,096, and the caller needs some too.
#[test]
fn edits_of_a_large_array_take_few_of_metals_command_buffers() {
    as_backend("metal", |gpu| {
        let editor = gpu.editor();
        let shape = Shape::d2(256, 256).with_layers(256).with_all_mips();
        for (format, usage) in [
            (SRGB, COPIES | Usage::TEXTURE_BINDING),
            (Format::R16G16B16A16_FLOAT, COPIES),
            (RGBA, Usage::STORAGE_BINDING | Usage::TEXTURE_BINDING),
            (Format::R32_FLOAT, Usage::STORAGE_BINDING),
        ] {
            let texture = wrapped(&gpu, format, shape, usage);
            for texts in [&["blur=2"][..], &["auto-levels", "sharpen=1", "flip=y"], &["invert"]] {
                let trace = traced(|| drop(finished(&gpu, |encoder| editor.edit(encoder, &texture, &ops(texts)))));
                let buffers = count(&trace, "command buffer");
                assert!((2..=1024).contains(&buffers), "{format} {texts:?}: {buffers}");
            }
            let mut mips = texelkit::Mips::default();
            mips.filter = texelkit::Filter::Lanczos3;
            mips.keep_coverage = Some(0.5);
            let trace = traced(|| drop(finished(&gpu, |encoder| editor.generate_mips_with(encoder, &texture, &mips))));
            let buffers = count(&trace, "command buffer");
            assert!((2..=1024).contains(&buffers), "{format} mips: {buffers}");
        }
    });
}

/// A render pass writes one layer, so nothing can be shared.
#[test]
fn a_call_that_would_lose_a_metal_device_is_an_error_and_records_nothing() {
    as_backend("metal", |gpu| {
        let editor = gpu.editor();
        let shape = Shape::d2(256, 256).with_layers(256).with_all_mips();
        let texture = wrapped(&gpu, SRGB, shape, Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC);
        let mut history = History::new(&texture, 1 << 30);
        let invert = ops(&["invert"]);
        let calls = Calls::during(|| {
            finished(&gpu, |encoder| {
                let refusals = [
                    editor.generate_mips(encoder, &texture, MipAlpha::Weighted),
                    editor.generate_mips_in(encoder, &texture, MipAlpha::Weighted, &Region::ALL),
                    editor.generate_mips_with(encoder, &texture, &Default::default()),
                    editor.prepare_mips(&texture, MipAlpha::Weighted),
                    editor.edit(encoder, &texture, &invert),
                    editor.prepare(&texture, &texture, &invert),
                    editor.with_raw(encoder, &texture, &Region::ALL, |_| ()),
                    history.edit(editor, encoder, &invert),
                ];
                refusals.into_iter().for_each(|refusal| assert_error(refusal, "Metal"));
                Ok(())
            });
        });
        assert_eq!(
            calls.count("ComputePass::") + calls.count("RenderPass::") + calls.count("CommandEncoder::copy_"),
            0
        );
        assert_eq!(history.undoable(), 0);

        // The most layers that are accepted are within the limit, and not far below it.
        let mips_of = |layers: u32| {
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            let region = Region::ALL.layers(0..layers);
            editor.generate_mips_in(&mut encoder, &texture, MipAlpha::Weighted, &region).map(|()| encoder)
        };
        let encoder = (1..256).rev().find_map(|layers| mips_of(layers).ok()).unwrap();
        let buffers = count(&traced(|| drop(encoder.finish())), "command buffer");
        assert!((3900..4096).contains(&buffers), "{buffers}");
    });
}

#[test]
fn a_history_on_metal_takes_only_steps_that_it_can_undo() {
    as_backend("metal", |gpu| {
        let editor = gpu.editor();
        let invert = ops(&["invert"]);
        let shape = Shape::d2(256, 256).with_all_mips();
        for (layers, usage) in [(256, Usage::COPY_DST), (180, Usage::RENDER_ATTACHMENT | Usage::COPY_SRC)] {
            let texture = wrapped(&gpu, SRGB, shape.with_layers(layers), usage | Usage::TEXTURE_BINDING);
            let mut history = History::new(&texture, 1 << 30);
            finished(&gpu, |encoder| history.edit(editor, encoder, &invert));
            finished(&gpu, |encoder| history.undo(editor, encoder).map(drop));
        }

        // Each amendment is short, and together they outgrow one submission.
        let texture = wrapped(&gpu, SRGB, shape.with_layers(256), Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING);
        let mut history = History::new(&texture, 1 << 30);
        let refusal = (0..256).step_by(8).try_for_each(|layer| {
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            history.amend(editor, &mut encoder, &invert.clone().in_region(Region::ALL.layers(layer..layer + 8)))
        });
        assert_error(refusal, "undoing this step takes");
        let trace = traced(|| drop(finished(&gpu, |encoder| history.undo(editor, encoder).map(drop))));
        assert!((3000..4096).contains(&count(&trace, "command buffer")));
    });
}

/// Between two storage uses, wgpu gives DX12 a barrier only if the first is read-write.
#[test]
fn no_barrier_between_storage_uses_is_lost_on_dx12() {
    as_backend("dx12", |gpu| {
        let editor = gpu.editor();
        let nothing = Edit::default();
        for usage in [Usage::STORAGE_BINDING, Usage::STORAGE_BINDING | Usage::TEXTURE_BINDING] {
            let [a, b, c] = [(); 3].map(|()| wrapped(&gpu, RGBA, Shape::d2(64, 64).with_all_mips(), usage));
            let commands = || {
                finished(&gpu, |encoder| {
                    editor.generate_mips(encoder, &a, MipAlpha::Weighted)?;
                    editor.convert(encoder, &a, &b, &nothing)?;
                    editor.convert(encoder, &b, &c, &nothing)?;
                    editor.convert(encoder, &a, &c, &nothing)?;
                    editor.edit(encoder, &a, &ops(&["blur=1"]))?;
                    editor.edit(encoder, &b, &Edit::new([Op::Blend(Blend::new(&c))]))?;
                    editor.convert(encoder, &a, &c, &nothing)
                })
            };
            // The second submission meets what the first has left.
            let trace = traced(|| (0..2).for_each(|_| submit(&gpu, commands())));
            let lost = trace.iter().filter(|line| line.contains("-only to ") && line.ends_with("-only"));
            assert_eq!(lost.count(), 0, "{usage:?}");
            assert!(count(&trace, "read-write to write-only") > 0, "{usage:?}");
            let reads_storage = count(&trace, "read-write to read-only") > 0;
            assert_eq!(reads_storage, !usage.contains(Usage::TEXTURE_BINDING));
        }
    });
}

#[test]
fn our_dispatches_and_the_callers_wait_for_each_other_on_dx12() {
    as_backend("dx12", |gpu| {
        // A device without features has read-write storage for the first, and not for the second.
        for (format, name) in [(Format::R32_FLOAT, "r32float"), (RGBA, "rgba8unorm")] {
            let texture = wrapped(&gpu, format, Shape::d2(1, 1), Usage::STORAGE_BINDING);
            let text = format!(
                "@group(0) @binding(0) var image: texture_storage_2d<{name}, write>;
                 @compute @workgroup_size(1) fn main() {{ textureStore(image, vec2u(), vec4f(1.0)); }}"
            );
            let pipeline = compute_pipeline(gpu.device(), &text);
            let resource = wgpu::BindingResource::TextureView(&texture.view().unwrap());
            let group = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.get_bind_group_layout(0),
                entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
            });
            let write = |encoder: &mut wgpu::CommandEncoder| {
                let mut pass = encoder.begin_compute_pass(&Default::default());
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.dispatch_workgroups(1, 1, 1);
            };
            let mut encoder = gpu.device().create_command_encoder(&Default::default());
            write(&mut encoder);
            gpu.editor().edit(&mut encoder, &texture, &ops(&["invert"])).unwrap();
            write(&mut encoder);
            let mut trace = Vec::new();
            let calls = Calls::during(|| trace = traced(|| drop(encoder.finish())));
            let kept = trace.iter().filter(|line| line.starts_with("read-write to ")).count();
            assert_eq!(kept, calls.count("ComputePass::dispatch") - 1, "{format}: {trace:?}");
        }
    });
}

/// wgpu zeroes what has not been written of a buffer in the first submission that binds it. That could run after another
/// thread's queued write of its numbers, a stroke's dabs or an sRGB curve, and wipe them.
#[test]
fn wgpu_is_left_nothing_to_zero_in_the_buffers_that_threads_share() {
    as_backend("vulkan", |gpu| {
        let editor = gpu.editor();
        let texture = editor.create_texture("t", Format::R10G10B10A2_UNORM, Shape::d2(8, 8), Usage::empty()).unwrap();
        let edit = ops(&["srgb-to-linear", "curves=0,0;0.5,0.6;1,1"]);
        let trace = traced(|| submit(&gpu, finished(&gpu, |encoder| editor.edit(encoder, &texture, &edit))));
        assert!(count(&trace, "command buffer") > 0);
        assert_eq!(count(&trace, "fill"), 0);
    });
}
