//! Blur and resize on one thread, from sRGB8 to sRGB8 through linear light, beside the peers.

use std::cell::RefCell;

use anyhow::{Result, ensure};
use fast_image_resize as fir;
use libblur::{
    BlurImage, BlurImageMut, ConvolutionMode, EdgeMode, FastBlurChannels, GaussianBlurParams, ThreadingPolicy,
    TransferFunction,
};
use texelkit::{
    Edit, Format, Image, Op,
    cpu::{Cpu, Rows},
};

use crate::measure::{Contender, Race, SIDE, photo};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

pub fn run() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let image = photo(SRGB, SIDE)?;
    // On stable Rust the peers go no further than AVX2.
    let mut sets = Cpu::all().into_iter().filter(|cpu| [Cpu::new().name(), "AVX2"].contains(&cpu.name()));
    sets.try_for_each(|cpu| races(cpu, &image))
}

fn races(cpu: Cpu, image: &Image) -> Result<()> {
    println!("\n### Filters, one thread, {}\n", cpu.name());
    println!("| work | against | texelkit, ms | theirs | ratio |\n|---|---|---|---|---|");
    for sigma in [1u32, 4, 16] {
        let theirs = |mode: ConvolutionMode| -> Peer<'_> {
            let mut blurred = BlurImageMut::default();
            Box::new(move |result| *result = blur(image, sigma, mode, &mut blurred).expect("libblur blurs"))
        };
        race(
            cpu,
            image,
            &format!("blur={sigma}"),
            "libblur",
            [ConvolutionMode::Exact, ConvolutionMode::FixedPoint].map(theirs).into(),
        )?;
    }
    let (mitchell, lanczos) = (("mitchell", fir::FilterType::Mitchell), ("lanczos3", fir::FilterType::Lanczos3));
    for (side, (name, filter)) in [(1024, lanczos), (1400, mitchell), (256, lanczos), (3000, mitchell)] {
        race(
            cpu,
            image,
            &format!("resize={side}x{side},{name}"),
            "fast_image_resize",
            vec![resizer(image, side, filter)],
        )?;
    }
    Ok(())
}

/// It leaves its result in the vector.
type Peer<'a> = Box<dyn FnMut(&mut Vec<u8>) + 'a>;

/// The results are compared, to be sure that the work is the same.
fn race(cpu: Cpu, image: &Image, op: &str, peer: &str, peers: Vec<Peer<'_>>) -> Result<()> {
    let (edit, result) = (Edit::new([op.parse::<Op>()?]), &RefCell::new(Vec::new()));
    // Each side keeps what memory its interface lets it.
    let mut ours = Image::zeroed(SRGB, cpu.convert(image, SRGB, &edit)?.shape())?;
    let side = ours.shape().width;
    let filter = || {
        let source = Rows::new(image.data(), SRGB, SIDE, SIDE, SIDE as usize * 4).expect("the rows are tight");
        let target = Rows::new(ours.data_mut(), SRGB, side, side, side as usize * 4).expect("the rows are tight");
        cpu.convert_rows(source, target, &edit).expect("texelkit filters")
    };
    let theirs = peers.into_iter().map(|mut peer| Box::new(move || peer(&mut result.borrow_mut())) as Contender<'_>);
    let race = Race::run(9, [Box::new(filter) as Contender<'_>].into_iter().chain(theirs).collect());
    let theirs = result.borrow();
    let apart: u64 = ours.data().iter().zip(&*theirs).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
    ensure!(ours.data().len() == theirs.len() && apart < theirs.len() as u64 / 2, "{op}: {peer} is {apart} codes away");
    println!(
        "| {op} | {peer} | {:.0} | {:.0} | {:.2} |",
        race.seconds[0] * 1e3,
        race.seconds[race.best] * 1e3,
        race.ratio
    );
    Ok(())
}

fn blur(image: &Image, sigma: u32, mode: ConvolutionMode, blurred: &mut BlurImageMut<'_, u16>) -> Result<Vec<u8>> {
    let light = BlurImage::borrow(image.data(), SIDE, SIDE, FastBlurChannels::Channels4)
        .linearize(TransferFunction::Srgb, true)?;
    let kernel = GaussianBlurParams::new(6 * sigma + 1, sigma.into());
    libblur::gaussian_blur_u16(&light, blurred, kernel, EdgeMode::Clamp.as_2d(), ThreadingPolicy::Single, mode)?;
    Ok(blurred.to_immutable_ref().gamma8(TransferFunction::Srgb, true)?.data.into_owned())
}

fn resizer(image: &Image, side: u32, filter: fir::FilterType) -> Peer<'_> {
    let (mapper, mut resizer) = (fir::create_srgb_mapper(), fir::Resizer::new());
    let [mut light, mut resized] = [SIDE, side].map(|side| fir::images::Image::new(side, side, fir::PixelType::U16x4));
    let options = fir::ResizeOptions::new().resize_alg(fir::ResizeAlg::Convolution(filter));
    let mut resize = move |result: &mut Vec<u8>| -> Result<()> {
        result.resize((side * side * 4) as usize, 0);
        mapper.forward_map(&fir::images::ImageRef::new(SIDE, SIDE, image.data(), fir::PixelType::U8x4)?, &mut light)?;
        resizer.resize(&light, &mut resized, &options)?;
        Ok(mapper.backward_map(
            &resized,
            &mut fir::images::Image::from_slice_u8(side, side, result, fir::PixelType::U8x4)?,
        )?)
    };
    Box::new(move |result| resize(result).expect("fast_image_resize resizes"))
}
