//! Draws the sample images: `cargo run --release --example draw_samples -- examples/images`.

mod flat;
mod scene;

use std::path::PathBuf;

use glam::{Vec3, Vec4};
use texelkit::{
    Edit, Format, Image, Op, Result, Rounding, Shape, Tonemap,
    cpu::Cpu,
    io::{self, Container, WriteOptions},
};

/// A float image in which each texel is the mean of `grid`² samples, taken at positions in texels.
fn draw(shape: Shape, grid: u32, sample: impl Fn(Vec3) -> Vec4) -> Result<Image> {
    let texel = |index: u32| -> [f32; 4] {
        let corner =
            glam::uvec3(index % shape.width, index / shape.width % shape.height, index / shape.width / shape.height)
                .as_vec3();
        let within = |n: u32| Vec3::new((n % grid) as f32 + 0.5, (n / grid) as f32 + 0.5, 0.0) / grid as f32;
        ((0..grid * grid).map(|n| sample(corner + within(n))).sum::<Vec4>() / (grid * grid) as f32).to_array()
    };
    let texels: Vec<[f32; 4]> = (0..shape.texels() as u32).map(texel).collect();
    Image::new(Format::R32G32B32A32_FLOAT, shape, bytemuck::cast_slice(&texels).to_vec())
}

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map_or(".".into(), PathBuf::from);
    let mut options = WriteOptions::default();
    options.replace = true;
    options.omit_alpha = true;
    options.zstd = true;
    let save = |name: &str, image: &Image, format: Format, ops: &[Op]| -> Result<()> {
        let converted = Cpu::new().convert(image, format, &Edit::new(ops.to_vec()).with_rounding(Rounding::Nearest))?;
        io::write(folder.join(name), Container::from_path(name)?, &converted, &options).map(drop)
    };
    let scene = draw(scene::SHAPE, 10, scene::sample)?;
    // Through 11-bit floats, so that the file compresses well.
    let coarse =
        Cpu::new().convert(&scene, Format::R11G11B10_FLOAT, &Edit::default().with_rounding(Rounding::Nearest))?;
    save("scene.exr", &coarse, Format::R16G16B16A16_FLOAT, &[])?;
    save("scene.png", &scene, Format::R8G8B8A8_UNORM_SRGB, &[Op::Tonemap(Tonemap::Aces)])?;
    save("chart.png", &draw(Shape::d2(384, 256), 3, flat::chart)?, Format::R8G8B8A8_UNORM, &[])?;
    save(
        "normals.png",
        &draw(Shape::d2(256, 256), 3, flat::normal)?,
        Format::R8G8B8A8_UNORM,
        &[Op::Normalize, Op::Bias],
    )?;
    save(
        "warm-lut.ktx2",
        &draw(Shape::d3(flat::LUT_SIZE, flat::LUT_SIZE, flat::LUT_SIZE), 1, flat::warm)?,
        Format::R10G10B10A2_UNORM,
        &[],
    )
}
