//! The CPU path on one thread, beside the peers.
//!
//! Neither side pays for memory: texelkit and dds write into buffers that exist, and `benches/run` makes the allocator
//! hand the other peers pages that it already has.

use std::hint::black_box;

use anyhow::Result;
use texelkit::{
    Edit, Format,
    Format::*,
    Image,
    cpu::{Cpu, Rows},
};

use crate::{
    measure::{Contender, FLOATS, Race, SIDE, geometric_mean, noise, photo},
    peers,
};

const SRGB: Format = R8G8B8A8_UNORM_SRGB;
const XR: Format = R10G10B10_XR_BIAS_A2_UNORM;
const PACKED: [Format; 8] = [
    R8G8B8A8_UNORM,
    SRGB,
    R10G10B10A2_UNORM,
    R16G16_FLOAT,
    R16G16B16A16_FLOAT,
    R11G11B10_FLOAT,
    R9G9B9E5_SHAREDEXP,
    XR,
];
const PAIRS: [(Format, Format); 14] = [
    (R8G8B8A8_UNORM, R10G10B10A2_UNORM),
    (R8G8B8A8_UNORM, R16G16B16A16_FLOAT),
    (SRGB, R8G8B8A8_UNORM),
    (SRGB, R16G16B16A16_FLOAT),
    (SRGB, R11G11B10_FLOAT),
    (R10G10B10A2_UNORM, R8G8B8A8_UNORM),
    (R10G10B10A2_UNORM, SRGB),
    (R16G16B16A16_FLOAT, SRGB),
    (R16G16B16A16_FLOAT, R11G11B10_FLOAT),
    (R16G16B16A16_FLOAT, XR),
    (R11G11B10_FLOAT, R9G9B9E5_SHAREDEXP),
    (R9G9B9E5_SHAREDEXP, R16G16B16A16_FLOAT),
    (R9G9B9E5_SHAREDEXP, SRGB),
    (XR, R10G10B10A2_UNORM),
];

pub fn run(held_to_avx2: bool) -> Result<()> {
    let Some(cpu) = Cpu::all().into_iter().find(|cpu| !held_to_avx2 || cpu.name() == "AVX2") else {
        println!("\nThis processor has no AVX2.");
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("\n### CPU, one thread, {}\n", cpu.name());
    println!("| from | to | texelkit, Mtexel/s | best peer | ratio, photo | ratio, noise |\n|---|---|---|---|---|---|");
    let groups = [
        ("packed to packed", PAIRS.to_vec()),
        ("floats to packed", PACKED.map(|format| (FLOATS, format)).to_vec()),
        ("packed to floats", PACKED.map(|format| (format, FLOATS)).to_vec()),
    ];
    let mut summary = String::new();
    for (name, pairs) in groups {
        let ratios =
            pairs.into_iter().map(|(from, to)| pair(cpu, from, to)).collect::<Result<Vec<[f64; 2]>>>()?.concat();
        summary += &format!(
            "- {name}: geometric mean {:.2}×, lowest {:.2}×\n",
            geometric_mean(&ratios),
            ratios.iter().copied().fold(f64::MAX, f64::min)
        );
    }
    println!("\n{summary}- RGBA8 to BGRA8, into a buffer that exists: {:.2}× memcpy", shuffle(cpu)?);
    Ok(())
}

fn pair(cpu: Cpu, from: Format, to: Format) -> Result<[f64; 2]> {
    let race = |image: Image| -> (Race, Vec<&str>) {
        let mut result: Vec<u8> = vec![0; image.shape().texels() as usize * to.bytes()];
        let ours: Contender<'_> = Box::new(|| convert(cpu, &image, to, &mut result));
        let (names, contenders): (Vec<&str>, Vec<Contender<'_>>) =
            [("texelkit", ours)].into_iter().chain(peers::all(&image, to, cpu.name() == "AVX2")).unzip();
        (Race::run(7, contenders), names)
    };
    let ((photo, names), (noise, _)) = (race(photo(from, SIDE)?), race(noise(from, SIDE)?));
    println!(
        "| {from} | {to} | {:.0} | {} {:.0} | {:.2} | {:.2} |",
        photo.speed(0),
        names[photo.best],
        photo.speed(photo.best),
        photo.ratio,
        noise.ratio
    );
    Ok([photo.ratio, noise.ratio])
}

fn convert(cpu: Cpu, image: &Image, to: Format, result: &mut [u8]) {
    let pitch = |format: Format| SIDE as usize * format.bytes();
    let source = Rows::new(image.data(), image.format(), SIDE, SIDE, pitch(image.format())).expect("the size fits");
    let target = Rows::new(black_box(result), to, SIDE, SIDE, pitch(to)).expect("the size fits");
    cpu.convert_rows(source, target, &Edit::default()).expect("texelkit converts");
}

fn shuffle(cpu: Cpu) -> Result<f64> {
    let image = photo(R8G8B8A8_UNORM, SIDE)?;
    let result: std::cell::RefCell<Vec<u8>> = image.data().to_vec().into();
    let ours = || convert(cpu, &image, B8G8R8A8_UNORM, &mut result.borrow_mut());
    Ok(Race::run(
        101,
        vec![Box::new(ours), Box::new(|| black_box(&mut result.borrow_mut()[..]).copy_from_slice(image.data()))],
    )
    .ratio)
}
