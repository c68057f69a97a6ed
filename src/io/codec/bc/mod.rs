//! Block compression. The `dds` crate encodes all but BC6H, and `block_compression` its unsigned form.

mod cut_out;
mod signed;

use ::dds::{Channels, ColorFormat, CompressionQuality, EncodeOptions, Format as Dxgi, ImageView, Precision, Size};
use block_compression::{BC6HSettings, CompressionVariant};
use half::f16;

use super::{Effort, Encoding, Packed, Progress, Scheme, SurfaceDecoder, surfaces};
use crate::{Format, Image, Kind, Result, format::load_texel, io::malformed, reference, threads};

/// The blocks that a thread takes at a time.
const RUN: usize = 128;

/// A block to encode.
struct BlockPosition {
    mip: u32,
    /// Its first texel.
    corner: [u32; 3],
    /// Where its bytes go.
    at: usize,
}

pub struct Settings<'a> {
    pub effort: Effort,
    /// Whether the file's readers will ignore alpha.
    pub opaque: bool,
    /// Whether the colour under an alpha of 0 goes unseen, so that less may be spent on it.
    pub alpha_hides: bool,
    /// The source's blocks. One that still decodes to the image's texels is copied.
    pub earlier: Option<&'a Packed>,
    pub progress: Option<&'a dyn Progress>,
}

/// Fills `bytes` with the image's blocks, and returns a line for each thing that the user should know.
pub fn compress(
    image: &Image,
    (encoding, codec): (Encoding, Dxgi),
    &Settings { effort, opaque, alpha_hides, earlier, progress }: &Settings<'_>,
    bytes: &mut [u8],
) -> Result<Vec<String>> {
    let shape = image.shape();
    let format = image.format();
    let size = encoding.surface_bytes(4, 4) as usize;
    let opaque = opaque || format == Format::R16G16B16A16_FLOAT;
    // Alpha is the last quarter of a texel.
    let counted = if opaque { format.bytes() / 4 * 3 } else { format.bytes() };
    let earlier = earlier.filter(|packed| packed.encoding.scheme() == Scheme::Blocks(codec));

    let mut positions: Vec<BlockPosition> = Vec::new();
    for (mip, layer) in surfaces(shape) {
        let [width, height, _] = shape.extent(mip);
        let range = encoding.range(&shape, mip, layer..layer + 1);
        let texels = &image.data()[image.layers_range(mip, layer..layer + 1)];
        let mut before = Vec::new();
        if let Some(blocks) = earlier.and_then(|packed| packed.surface_under(&shape, mip, layer)) {
            before.resize(texels.len(), 0);
            SurfaceDecoder::new(codec, false).decode(blocks, width, height, &mut before)?;
            bytes[range.clone()].copy_from_slice(blocks);
        }
        let corners = (0..height).step_by(4).flat_map(|y| (0..width).step_by(4).map(move |x| [x, y, layer]));
        for (corner, at) in corners.zip(range.step_by(size)) {
            let is_same = |index: usize| {
                texels[index * format.bytes()..][..counted] == before[index * format.bytes()..][..counted]
            };
            if before.is_empty() || !texels_of(corner, [width, height]).all(is_same) {
                positions.push(BlockPosition { mip, corner, at });
            }
        }
    }

    let runs: Vec<&[BlockPosition]> = positions.chunks(RUN).collect();
    let mut done: u64 = 0;
    let encode_run = |run: &&[BlockPosition]| -> Result<Vec<u8>> {
        let values = gathered(image, run, opaque);
        let mut blocks = encode(&values, format, codec, effort)?;
        if codec == Dxgi::BC7_UNORM {
            cut_out::keep_alpha(&mut blocks, &values, alpha_hides)?;
        }
        Ok(blocks)
    };
    for batch in runs.chunks(threads::batch()) {
        for (run, blocks) in batch.iter().zip(threads::map(batch, encode_run)) {
            run.iter()
                .zip(blocks?.chunks(size))
                .for_each(|(position, block)| bytes[position.at..][..size].copy_from_slice(block));
            done += run.len() as u64;
        }
        progress.inspect(|progress| progress.advance(done, positions.len() as u64));
    }
    let mut notes: Vec<String> = Vec::new();
    if earlier.is_some() && !positions.is_empty() {
        notes.push(format!(
            "{} of {} blocks have changed, and are compressed again",
            positions.len(),
            bytes.len() / size
        ));
    }
    notes.extend(losses(image, encoding, opaque));
    Ok(notes)
}

/// A block's 16 texels as indices into its surface. Beyond the border the last are repeated.
fn texels_of([left, top, _]: [u32; 3], [width, height]: [u32; 2]) -> impl Iterator<Item = usize> {
    (0..16).map(move |nth| {
        (top + nth / 4).min(height - 1) as usize * width as usize + (left + nth % 4).min(width - 1) as usize
    })
}

/// The blocks' values, one block under another. sRGB is compressed as its codes.
fn gathered(image: &Image, run: &[BlockPosition], opaque: bool) -> Vec<[f32; 4]> {
    let format = if image.format().kind() == Kind::Srgb { Format::R8G8B8A8_UNORM } else { image.format() };
    let values = |&BlockPosition { mip, corner, .. }: &BlockPosition| {
        let [width, height, _] = image.shape().extent(mip);
        let texels = &image.data()[image.offset(mip, [0, 0, corner[2]])..];
        texels_of(corner, [width, height]).map(move |index| {
            let [r, g, b, a] =
                reference::unpack(format, load_texel(&texels[index * format.bytes()..][..format.bytes()])).values();
            [r, g, b, if opaque { 1.0 } else { a }].map(|value| value as f32)
        })
    };
    run.iter().flat_map(values).collect()
}

fn encode(values: &[[f32; 4]], format: Format, codec: Dxgi, effort: Effort) -> Result<Vec<u8>> {
    let height = values.len() as u32 / 4;
    let mut blocks = Vec::new();
    let finite = |lowest: f16| {
        let half = |value: f32| {
            f16::from_f32(if value.is_nan() { 0.0 } else { value.clamp(lowest.into(), f16::MAX.into()) + 0.0 })
        };
        values.iter().map(|rgba| rgba.map(half)).collect::<Vec<[f16; 4]>>()
    };
    match codec {
        Dxgi::BC6H_UF16 => {
            let settings = [BC6HSettings::very_fast(), BC6HSettings::basic(), BC6HSettings::slow()][effort as usize];
            blocks.resize(values.len(), 0);
            let variant = CompressionVariant::BC6H(settings);
            block_compression::encode::compress_rgba16(
                variant,
                finite(f16::ZERO).as_flattened(),
                &mut blocks,
                4,
                height,
                16,
            );
        }
        Dxgi::BC6H_SF16 => blocks.extend(finite(f16::MIN).as_chunks().0.iter().flat_map(signed::encode)),
        _ => {
            // The crate takes signed channels as 0..1, and one channel as grey.
            let unsigned = |value: f32| if format.kind() == Kind::Snorm { value * 0.5 + 0.5 } else { value };
            let (channels, count) = if format.bytes() == 1 { (Channels::Grayscale, 1) } else { (Channels::Rgba, 4) };
            let samples: Vec<f32> =
                values.iter().flat_map(|rgba| rgba[..count].iter().map(|&value| unsigned(value))).collect();
            let view = ImageView::new(
                bytemuck::cast_slice(&samples),
                Size::new(4, height),
                ColorFormat::new(channels, Precision::F32),
            );
            let mut options = EncodeOptions::default();
            options.quality =
                [CompressionQuality::Fast, CompressionQuality::Normal, CompressionQuality::High][effort as usize];
            options.parallel = false;
            ::dds::encode(&mut blocks, view.expect("as many samples as the size has"), codec, None, &options)
                .map_err(malformed)?;
        }
    }
    Ok(blocks)
}

/// A line for each kind of value that the blocks cannot hold.
fn losses(image: &Image, encoding: Encoding, opaque: bool) -> Vec<String> {
    let halves = || {
        image
            .data()
            .as_chunks::<8>()
            .0
            .iter()
            .flat_map(|texel| bytemuck::cast::<_, [f16; 4]>(*texel).into_iter().take(3))
    };
    let loss = match encoding {
        _ if opaque && !image.is_opaque() => Some("has no alpha here, so it is dropped"),
        Encoding::BC1_UNORM | Encoding::BC1_UNORM_SRGB if image.texels().any(|texel| matches!(texel >> 24, 1..255)) => {
            Some("has one bit of alpha, and below a half a texel becomes transparent black")
        }
        Encoding::BC6H_UF16 if halves().any(|half| half < f16::ZERO) => {
            Some("has no sign, so negative values become 0")
        }
        _ => None,
    };
    let is_clamped = image.format().kind() == Kind::Float && !halves().all(f16::is_finite);
    let clamping = is_clamped.then_some("holds only finite values, so infinity becomes the largest and NaN 0");
    loss.into_iter().chain(clamping).map(|loss| format!("{encoding} {loss}")).collect()
}
