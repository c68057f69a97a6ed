//! Edits the sample scene in place on the GPU in each of the 22 formats of 32 bits, and writes the results side by
//! side: `cargo run --release --example contact_sheet -- sheet.png`.
//!
//! The left half of each tile is as it was, and the right half is edited.

use std::path::PathBuf;

use font8x8::legacy::BASIC_LEGACY;
use texelkit::{
    Edit, Format, Image, Kind, MipAlpha, Op, Region, Result, Shape,
    cpu::Cpu,
    gpu::Gpu,
    io::{self, Container, WriteOptions},
};

const COLUMNS: usize = 4;
const GAP: usize = 8;
const LABEL: usize = 16;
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
    gpu.convert(&shown, Format::R8G8B8A8_UNORM_SRGB, &Edit::default())
}

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).map_or("sheet.png".into(), PathBuf::from);
    let gpu = Gpu::open()?;
    let full = io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/images/scene.exr"), &Default::default())?.image;
    let scene = Cpu::new().convert(&full, FLOATS, &Edit::default())?.with_mips(MipAlpha::Coverage)?.surface(1, 0)?;

    let formats: Vec<Format> = Format::ALL.iter().copied().filter(|format| format.bytes() == 4).collect();
    let (width, height) = (scene.shape().width as usize, scene.shape().height as usize);
    let (pitch, rows) = (COLUMNS * (width + GAP) + GAP, formats.len().div_ceil(COLUMNS) * (height + LABEL + GAP) + GAP);
    let mut sheet: Vec<[u8; 4]> = vec![[24, 24, 28, 255]; pitch * rows];
    for (index, &format) in formats.iter().enumerate() {
        let corner = (GAP + index / COLUMNS * (height + LABEL + GAP)) * pitch + GAP + index % COLUMNS * (width + GAP);
        for (at, &[r, g, b, _]) in tile(&gpu, &scene, format)?.data().as_chunks().0.iter().enumerate() {
            sheet[corner + at / width * pitch + at % width] = [r, g, b, 255];
        }
        for (column, letter) in format.name().bytes().enumerate() {
            for bit in (0..64).filter(|bit| BASIC_LEGACY[usize::from(letter)][bit / 8] >> (bit % 8) & 1 == 1) {
                sheet[corner + (height + 5 + bit / 8) * pitch + column * 8 + bit % 8] = [230, 230, 230, 255];
            }
        }
    }
    let sheet = Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(pitch as u32, rows as u32), sheet.into_flattened())?;
    let mut options = WriteOptions::default();
    options.replace = true;
    io::write(&output, Container::from_path(&output)?, &sheet, &options)?;
    println!("{}: {} formats, edited on {}", output.display(), formats.len(), gpu.adapter().get_info().name);
    Ok(())
}
