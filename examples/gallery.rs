//! The editing operations on the sample images, on the GPU: `cargo run --release --example gallery -- gallery.png`.

mod sheet;

use std::path::PathBuf;

use texelkit::{Blend, BlendMode, Dab, Edit, Format, Image, Lut, Op, Region, Result, Shape, Stroke, gpu::Gpu, io};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;
const SIZE: &str = "resize=256x170";

fn sample(name: &str) -> Result<Image> {
    Ok(io::read(format!("{}/examples/images/{name}", env!("CARGO_MANIFEST_DIR")), &Default::default())?.image)
}

fn chain(text: &str) -> Result<Edit> {
    Ok(Edit::new(text.split_whitespace().map(str::parse).collect::<Result<Vec<Op>>>()?))
}

/// A wave that swells, through the hues.
fn wave(dabs: u16, flow: f32) -> Stroke {
    let dab = |step: u16| {
        let t = f32::from(step) / f32::from(dabs - 1);
        let [r, g, b] = [0.0, 2.1, 4.2].map(|phase: f32| (0.5 + 0.5 * (t * 6.0 - phase).cos()).powi(2));
        let position = [24.0 + t * 208.0, 85.0 + 50.0 * (t * 9.0).sin()];
        Dab::new(position, 5.0 + 14.0 * (t * 3.1).sin(), [r, g, b, 1.0]).with_hardness(0.5).with_flow(flow)
    };
    Stroke::new((0..dabs).map(dab))
}

/// A star with four points.
fn star() -> Result<Image> {
    let away = |at: u32| ((at as f32 - 15.5).abs() / 16.0).sqrt();
    let texels = (0..1024).map(|index| ((1.08 - away(index % 32) - away(index / 32)) * 2000.0) as u8);
    Image::new(Format::R8_UNORM, Shape::d2(32, 32), texels.collect())
}

/// The sample table as the text of a `.cube` file.
fn warm_look(gpu: &Gpu) -> Result<Lut> {
    let table = gpu.convert(&sample("warm-lut.ktx2")?, Format::R32G32B32_FLOAT, &Edit::default())?;
    let entries: Vec<[f32; 3]> = bytemuck::pod_collect_to_vec(table.data());
    let lines: String = entries.iter().map(|[r, g, b]| format!("{r} {g} {b}\n")).collect();
    Lut::from_cube(format!("LUT_3D_SIZE {}\n{lines}", table.shape().width))
}

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).map_or("gallery.png".into(), PathBuf::from);
    let gpu = Gpu::open()?;
    let full = sample("scene.png")?;
    let scene = gpu.convert(&full, SRGB, &chain(SIZE)?)?;
    let chart = gpu.convert(&sample("chart.png")?, SRGB, &chain("resize=192x128")?)?;

    let spelt = |text: &'static str| chain(text).map(|edit| (text, edit));
    let blend = |mode: BlendMode| Edit::new([Op::Blend(Blend::new(chart.clone()).with_mode(mode).at(32, 21))]);
    let edits = [
        ("the sample", Edit::default()),
        spelt("blur=4")?,
        ("blur=8, in a region", chain("blur=8")?.in_region(Region::ALL.rect(128, 0, 128, 170))),
        spelt("sharpen=1.5")?,
        ("convolve: edges", chain("convolve=-1,-1,-1;-1,8,-1;-1,-1,-1")?),
        ("height-to-normal=12", chain("grayscale blur=0.7 height-to-normal=12 srgb-to-linear")?),
        spelt("hue=150")?,
        spelt("curves=0,0;0.2,0.1;0.5,0.8;1,1")?,
        ("lut", Edit::new([Op::Lut(warm_look(&gpu)?)])),
        ("contrast=0.3, left auto-levels", chain("auto-levels")?.in_region(Region::ALL.rect(0, 0, 128, 170))),
        spelt("flip=x")?,
        ("blend: multiply", blend(BlendMode::Multiply)),
        ("blend: screen", blend(BlendMode::Screen)),
        ("a stroke of 400 dabs", Edit::new([Op::Stroke(wave(400, 0.15))])),
        ("a stroke with a stamp", Edit::new([Op::Stroke(wave(16, 1.0).with_stamp(star()?))])),
    ];
    let mut tiles = Vec::new();
    for (label, edit) in edits {
        let mut tile = if edit.ops == [Op::AutoLevels] {
            gpu.convert(&scene, SRGB, &chain("contrast=0.3")?)?
        } else {
            scene.clone()
        };
        gpu.edit(&mut tile, &edit)?;
        tiles.push((label.to_owned(), tile));
    }
    let geometry = chain("crop=200,130,120,120 rotate=90 resize=170x170,lanczos3")?;
    tiles.push(("crop, rotate and resize".into(), gpu.convert(&full, SRGB, &geometry)?));
    sheet::save(&tiles, &output)?;
    println!("{}: {} tiles, edited on {}", output.display(), tiles.len(), gpu.adapter().get_info().name);
    Ok(())
}
