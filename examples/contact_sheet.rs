//! Edits the sample scene in place on the GPU in each of the 22 formats of 32 bits, and writes the results side by
//! side: `cargo run --release --example contact_sheet -- sheet.png`.
//!
//! The left half of each tile is as it was, and the right half is edited.

mod sheet;

use std::path::PathBuf;

use texelkit::{Edit, Format, Image, Kind, MipAlpha, Op, Region, Result, Shape, cpu::Cpu, gpu::Gpu, io};

const FLOATS: Format = Format::R32G32B32A32_FLOAT;

fn tile(gpu: &Gpu, scene: &Image, format: Format) -> Result<Image> {
    // An integer format holds the picture scaled to its codes.
    let scale: [f64; 4] = format.fields().map(|field| match field {
        Some(field) if field.kind.is_integer() => {
            2f64.powi((field.bits - u32::from(field.kind == Kind::Sint)) as i32) - 1.0
        }
        _ => 1.0,
    });
    let mut image = gpu.convert(scene, format, &Edit::new([Op::Multiply(scale)]))?;
    let ops = if format.kind().is_integer() {
        vec![Op::Multiply([3.0, 2.0, 1.0, 1.0])]
    } else {
        vec![Op::Exposure(-1.0), Op::Saturation(1.5)]
    };
    let Shape { width, height, .. } = image.shape();
    gpu.edit(&mut image, &Edit::new(ops).in_region(Region::ALL.rect(width / 2, 0, width / 2, height)))?;
    let shown = gpu.convert(&image, FLOATS, &Edit::new([Op::Multiply(scale.map(f64::recip))]))?;
    gpu.convert(&shown, Format::R8G8B8A8_UNORM_SRGB, &Edit::new(["swizzle=rgb1".parse()?]))
}

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).map_or("sheet.png".into(), PathBuf::from);
    let gpu = Gpu::open()?;
    let full = io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/images/scene.exr"), &Default::default())?.image;
    let scene = Cpu::new().convert(&full, FLOATS, &Edit::default())?.with_mips(MipAlpha::Weighted)?.surface(1, 0)?;

    let formats: Vec<Format> = Format::ALL.iter().copied().filter(|format| format.bytes() == 4).collect();
    let tiles = formats.iter().map(|&format| Ok((format.to_string(), tile(&gpu, &scene, format)?)));
    sheet::save(&tiles.collect::<Result<Vec<_>>>()?, &output)?;
    println!("{}: {} formats, edited on {}", output.display(), formats.len(), gpu.adapter().get_info().name);
    Ok(())
}
