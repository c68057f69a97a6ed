//! Each peer's ways to convert an image.

use std::{hint::black_box, path::Path};

use ctt::bench_internals::{self as kernels, A2B_R_SHIFT, Buffer, Level};
use directxtex::{CP_FLAGS_NONE, DDS_FLAGS_NONE, ScratchImage, TEX_FILTER_FORCE_NON_WIC};
use texelkit::{Format, Format::*, Image, Kind};

use crate::measure::{Contender, FLOATS};

/// Only ctt uses AVX-512. Its kernels can be held to AVX2, and its `convert` then counts only where there is no kernel.
pub fn all(image: &Image, to: Format, held_to_avx2: bool) -> Vec<(&'static str, Contender<'_>)> {
    let held = Level::new().as_avx2().filter(|_| held_to_avx2).map(Level::Avx2);
    let kernels = ctt_kernels(held.unwrap_or(Level::new()), image, to);
    let whole = ctt_convert(image, to).filter(|_| held.is_none() || kernels.is_none());
    let ways = [("DirectXTex", directxtex(image, to)), ("ctt", kernels), ("ctt", whole), ("dds", dds(image, to))];
    ways.into_iter().filter_map(|(name, way)| Some((name, way?))).collect()
}

fn directxtex(image: &Image, to: Format) -> Option<Contender<'_>> {
    let mut source = ScratchImage::default();
    source
        .initialize_2d(
            image.format().dxgi().into(),
            image.shape().width as usize,
            image.shape().height as usize,
            1,
            1,
            CP_FLAGS_NONE,
        )
        .ok()?;
    source.pixels_mut().copy_from_slice(image.data());
    Some(Box::new(move || {
        drop(black_box(source.convert(to.dxgi().into(), TEX_FILTER_FORCE_NON_WIC, 0.5).expect("DirectXTex converts")))
    }))
}

/// Load, convert and save. The crate has DirectXTex's functions for memory, not those for files.
pub fn directxtex_file(input: &Path, output: &Path, to: Format) -> anyhow::Result<()> {
    let source = ScratchImage::load_dds(&std::fs::read(input)?, DDS_FLAGS_NONE, None, None)?;
    let converted = source.convert(to.dxgi().into(), TEX_FILTER_FORCE_NON_WIC, 0.5)?;
    Ok(std::fs::write(output, converted.save_dds(DDS_FLAGS_NONE)?.buffer())?)
}

fn surface(image: &Image) -> ctt::SurfaceRef<'_> {
    let texelkit::Shape { width, height, .. } = image.shape();
    ctt::SurfaceRef {
        data: image.data(),
        width,
        height,
        depth: 1,
        stride: width * image.format().bytes() as u32,
        slice_stride: 0,
    }
}

type Load = fn(Level, ctt::SurfaceRef<'_>) -> ctt::Result<Buffer<f32>>;
type Store = fn(Level, &Buffer<f32>) -> Vec<u8>;

fn ctt_kernel(format: Format) -> Option<(Load, Store)> {
    Some(match format {
        R8G8B8A8_UNORM_SRGB => (kernels::load_srgb8_f32_at::<false>, kernels::store_srgb8_f32_at::<false>),
        R16G16_FLOAT => (|_, surface| kernels::load_f16_f32(surface, 2), |_, buffer| kernels::store_f16_f32(buffer, 2)),
        R16G16B16A16_FLOAT => {
            (|_, surface| kernels::load_f16_f32(surface, 4), |_, buffer| kernels::store_f16_f32(buffer, 4))
        }
        R10G10B10A2_UNORM => {
            (kernels::load_a2_f32_at::<A2B_R_SHIFT, false>, kernels::store_a2_f32_at::<A2B_R_SHIFT, false>)
        }
        R11G11B10_FLOAT => (kernels::load_b10g11r11_f32_at, kernels::store_b10g11r11_f32_at),
        R9G9B9E5_SHAREDEXP => (kernels::load_e5b9g9r9_f32_at, kernels::store_e5b9g9r9_f32_at),
        _ => return None,
    })
}

fn ctt_kernels(level: Level, image: &Image, to: Format) -> Option<Contender<'_>> {
    let texelkit::Shape { width, height, .. } = image.shape();
    Some(match (ctt_kernel(image.format()), ctt_kernel(to)) {
        (Some((load, _)), None) if to == FLOATS => {
            Box::new(move || drop(black_box(load(level, surface(image)).expect("ctt loads"))))
        }
        (None, Some((_, store))) if image.format() == FLOATS => {
            let buffer: Buffer<f32> = Buffer { pixels: bytemuck::pod_collect_to_vec(image.data()), width, height };
            Box::new(move || drop(black_box(store(level, &buffer))))
        }
        (Some((load, _)), Some((_, store))) => {
            Box::new(move || drop(black_box(store(level, &load(level, surface(image)).expect("ctt loads")))))
        }
        _ => return None,
    })
}

fn ctt_convert(image: &Image, to: Format) -> Option<Contender<'_>> {
    let vulkan = |format: Format| ctt::Format::new(format.vulkan()?.1);
    let space =
        |format: Format| if format.kind() == Kind::Srgb { ctt::ColorSpace::Srgb } else { ctt::ColorSpace::Linear };
    // Marked as premultiplied, it spends nothing on alpha.
    let desc = ctt::FormatDesc {
        format: vulkan(image.format())?,
        color_space: space(image.format()),
        alpha: ctt::AlphaMode::Premultiplied,
    };
    let format = vulkan(to)?;
    Some(Box::new(move || {
        let source = ctt::ImageRef { surfaces: vec![vec![surface(image)]], kind: ctt::TextureKind::Texture2D, desc };
        let settings: ctt::ConvertSettings = ctt::ConvertSettings {
            format: Some(ctt::TargetFormat::Uncompressed(format)),
            container: ctt::Container::Raw,
            output_color_space: Some(space(to)),
            allow_discarding_alpha: true,
            ..Default::default()
        };
        drop(black_box(ctt::convert(source, settings).expect("ctt converts")));
    }))
}

/// It has no sRGB curve. Where one side is RGBA8 or floats it needs only one of its two steps.
fn dds(image: &Image, to: Format) -> Option<Contender<'_>> {
    let codec =
        |format: Format| dds::Format::from_dxgi(format.dxgi().try_into().ok()?).filter(|_| format.kind() != Kind::Srgb);
    let (from_codec, to_codec) = (codec(image.format())?, codec(to)?);
    let (plain, color) = if [image.format(), to].contains(&R8G8B8A8_UNORM) && ![image.format(), to].contains(&FLOATS) {
        (R8G8B8A8_UNORM, dds::ColorFormat::RGBA_U8)
    } else {
        (FLOATS, dds::ColorFormat::RGBA_F32)
    };
    let size = dds::Size::new(image.shape().width, image.shape().height);
    let mut decoded: Vec<u8> =
        vec![0; if image.format() == plain { 0 } else { size.pixels() as usize * plain.bytes() }];
    let mut encoded: Vec<u8> = Vec::with_capacity(size.pixels() as usize * to.bytes());
    Some(Box::new(move || {
        if image.format() != plain {
            let view = dds::ImageViewMut::new(&mut decoded, size, color).expect("the size fits");
            dds::decode(&mut image.data(), view, from_codec, &Default::default()).expect("dds decodes");
        }
        if to != plain {
            let view = dds::ImageView::new(if decoded.is_empty() { image.data() } else { &decoded }, size, color)
                .expect("the size fits");
            encoded.clear();
            dds::encode(&mut encoded, view, to_codec, None, &Default::default()).expect("dds encodes");
        }
        black_box((&decoded, &encoded));
    }))
}
