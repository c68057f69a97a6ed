//! Block formats of files, against the decoder in Mesa's GL.

use texelkit::{Format, Image, Kind, Shape, io};

use crate::{
    api::wgpu::{self, AstcBlock, AstcChannel, TextureFormat, util::DeviceExt},
    common::*,
    compute_pipeline, describe, gpu, with_features,
};

const SIDE: u32 = 120;

/// The file's texels as the driver loads them.
fn loaded(gpu: &texelkit::gpu::Gpu, format: TextureFormat, blocks: &[u8]) -> Image {
    let (device, shape) = (gpu.device(), Shape::d2(SIDE, SIDE));
    let source = device.create_texture_with_data(
        gpu.queue(),
        &describe(format, shape, wgpu::TextureUsages::TEXTURE_BINDING),
        Default::default(),
        blocks,
    );
    let target = gpu
        .editor()
        .create_plain_texture("loaded", Format::R32G32B32A32_FLOAT, shape, wgpu::TextureUsages::STORAGE_BINDING)
        .unwrap();
    let text = "@group(0) @binding(0) var blocks: texture_2d<f32>;
        @group(0) @binding(1) var texels: texture_storage_2d<rgba32float, write>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
            textureStore(texels, id.xy, textureLoad(blocks, id.xy, 0));
        }";
    let pipeline = compute_pipeline(device, text);
    let views = [source.create_view(&Default::default()), target.view().unwrap()];
    let entries = [0, 1].map(|binding| wgpu::BindGroupEntry {
        binding,
        resource: wgpu::BindingResource::TextureView(&views[binding as usize]),
    });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });
    crate::after_on(gpu, gpu.editor(), &target, |encoder| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(SIDE, SIDE, 1);
        Ok(())
    })
}

#[test]
fn random_blocks_decode_as_the_driver_does() {
    use TextureFormat::*;
    // Lavapipe lacks these formats, and SwiftShader loads black from them here.
    if gpu().adapter().get_info().backend != wgpu::Backend::Gl {
        return;
    }
    let gpu =
        with_features(wgpu::Features::TEXTURE_COMPRESSION_ETC2 | wgpu::Features::TEXTURE_COMPRESSION_ASTC).unwrap();
    let astc = |block| Astc { block, channel: AstcChannel::Unorm };
    let formats = [
        (Etc2Rgb8Unorm, 0x9274),
        (Etc2Rgb8A1Unorm, 0x9276),
        (Etc2Rgba8Unorm, 0x9278),
        (EacR11Unorm, 0x9270),
        (EacR11Snorm, 0x9271),
        (EacRg11Unorm, 0x9272),
        (EacRg11Snorm, 0x9273),
        (astc(AstcBlock::B4x4), 0x93b0),
        (astc(AstcBlock::B10x6), 0x93b9),
    ];
    for (format, gl) in formats {
        let ((across, down), size) = (format.block_dimensions(), format.block_copy_size(None).unwrap());
        let mut blocks = vec![0; (SIDE / across * (SIDE / down) * size) as usize];
        fastrand::Rng::with_seed(1).fill(&mut blocks);
        if matches!(format, Astc { .. }) {
            // Few random blocks are valid, so each gets a grid of 4×4 weights and one pair of RGBA ends.
            blocks.chunks_mut(16).for_each(|block| (block[0], block[1], block[2]) = (0x42, 0x80, block[2] | 1));
        }
        let header = [0x0403_0201, 0, 1, 0, gl, 0, SIDE, SIDE, 0, 0, 1, 1, 0, blocks.len() as u32];
        let file = [b"\xabKTX 11\xbb\r\n\x1a\n", bytemuck::cast_slice::<u32, u8>(&header), &blocks].concat();
        let ours = io::decode(&mut std::io::Cursor::new(file), &Default::default()).unwrap().image;
        // ASTC's colours have 16 bits, which may be rounded or cut to 8. EAC's 11 may be widened in two ways.
        let step = match ours.format().fields()[0].unwrap() {
            _ if matches!(format, Astc { .. }) => 1.0 / 255.0,
            red if red.bits == 16 => 1.0 / if red.kind == Kind::Snorm { 32767.0 } else { 65535.0 },
            _ => 0.0,
        };
        for (at, (ours, theirs)) in values(&ours).into_iter().zip(values(&loaded(&gpu, format, &blocks))).enumerate() {
            assert!(
                (0..4).all(|lane| (ours[lane] - theirs[lane]).abs() <= step + 1e-6),
                "{format:?} {at}: {ours:?} {theirs:?}"
            );
        }
    }
}
