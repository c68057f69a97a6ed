//! NV12 to RGBA8, beside the `yuv` crate and a hand-written render pass.

use anyhow::Result;
use texelkit::{
    Device, Edit, Format, Shape,
    cpu::Cpu,
    gpu::Gpu,
    video::{Coding, Frame, Matrix, Range, Siting, Video, VideoFormat},
    wgpu::TextureUsages,
};

use crate::{
    measure::{Race, SIDE, photo},
    rig::Bench,
};

const RGBA: Format = Format::R8G8B8A8_UNORM;

/// Chroma by one filtered sample, as players do.
const PASS: &str = "@group(0) @binding(2) var chroma: texture_2d<f32>;
    fn shade(at: vec2f) -> vec4f {
        let y = (textureLoad(image, vec2u(at), 0).r - 16.0 / 255.0) * 1.164384;
        let c = textureSampleLevel(chroma, smoothly, (at + vec2f(0.5, 0.0)) / vec2f(textureDimensions(image)), 0.0).rg - 128.0 / 255.0;
        return vec4f(y + 1.792741 * c.y, y - 0.213249 * c.x - 0.532909 * c.y, y + 2.112402 * c.x, 1.0);
    }";

fn encoded(format: VideoFormat, siting: Siting) -> Result<(Video, Vec<u8>)> {
    let video = Video::new(format, SIDE, SIDE).with_coding(Coding::new(Matrix::Bt709, Range::Limited, siting));
    Ok((video, Cpu::new().encode_video(&photo(RGBA, SIDE)?, video)?))
}

#[cfg(feature = "peers")]
pub fn on_cpu() -> Result<()> {
    use texelkit::cpu::Rows;
    use yuv::{YuvBiPlanarImage, YuvConversionMode, YuvPlanarImage, YuvRange::Limited, YuvStandardMatrix::Bt709};

    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("\n### Video to RGBA8: one thread, {}\n", Cpu::new().name());
    println!("| texelkit | the `yuv` crate | texelkit, Mtexel/s | theirs | ratio |\n|---|---|---|---|---|");
    for (format, siting, theirs) in [
        (VideoFormat::NV12, Siting::Nearest, "nearest, balanced"),
        (VideoFormat::NV12, Siting::Left, "nearest, balanced"),
        (VideoFormat::I420, Siting::Left, "bilinear"),
    ] {
        let (video, bytes) = encoded(format, siting)?;
        let (frame, [mut our_rgba, mut rgba]) =
            (Frame::packed(video, &bytes, None)?, [(); 2].map(|()| vec![0; (4 * SIDE * SIDE) as usize]));
        let ours = || {
            let rows = Rows::new(&mut our_rgba[..], RGBA, SIDE, SIDE, 4 * SIDE as usize).expect("they fit");
            Cpu::new().decode_video_rows(&frame, rows).expect("texelkit decodes")
        };
        let ((y_plane, chroma), (width, height)) = (bytes.split_at((SIDE * SIDE) as usize), (SIDE, SIDE));
        let (u_plane, v_plane) = chroma.split_at(chroma.len() / 2);
        let two = YuvBiPlanarImage { y_plane, y_stride: SIDE, uv_plane: chroma, uv_stride: SIDE, width, height };
        let three = YuvPlanarImage {
            y_plane,
            y_stride: SIDE,
            u_plane,
            u_stride: SIDE / 2,
            v_plane,
            v_stride: SIDE / 2,
            width,
            height,
        };
        let peer = || {
            match format {
                VideoFormat::NV12 => {
                    yuv::yuv_nv12_to_rgba(&two, &mut rgba, 4 * SIDE, Limited, Bt709, YuvConversionMode::Balanced)
                }
                _ => yuv::yuv420_to_rgba_bilinear(&three, &mut rgba, 4 * SIDE, Limited, Bt709),
            }
            .expect("the crate decodes")
        };
        let race = Race::run(41, vec![Box::new(ours), Box::new(peer)]);
        println!(
            "| {format}, {siting:?} | {theirs} | {:.0} | {:.0} | {:.2} |",
            race.speed(0),
            race.speed(1),
            race.ratio
        );
    }
    Ok(())
}

pub fn on_gpu() -> Result<()> {
    let bench = Bench(Gpu::open()?);
    let (editor, (video, bytes)) = (bench.0.editor(), encoded(VideoFormat::NV12, Siting::Left)?);
    let (source, shape) = (editor.create_video("frame", video)?, Shape::d2(SIDE, SIDE));
    editor.write_video(&source, &Frame::packed(video, &bytes, None)?)?;
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    let plain = editor.create_plain_texture("plain", RGBA, shape, usage)?;
    let pass = bench.draw_with(PASS, &source.planes()[0], Some(&source.planes()[1]), &plain)?;

    println!("\n### NV12 to RGBA8 beside a render pass: {}\n", bench.0.adapter().get_info().name);
    println!("| target's route | texelkit, Mtexel/s | theirs | ratio |\n|---|---|---|---|");
    for target in [editor.create_texture("ours", RGBA, shape, usage)?, plain] {
        let ours = bench.timed(|encoder| {
            editor.decode_video(encoder, &source, &target, &Edit::default()).expect("texelkit decodes")
        });
        let race = Race::run(11, vec![ours, bench.timed(|encoder| pass.record(encoder))]);
        println!("| {:?} | {:.0} | {:.0} | {:.2} |", target.route(), race.speed(0), race.speed(1), race.ratio);
    }
    Ok(())
}
