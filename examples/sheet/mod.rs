//! Labelled tiles side by side, for the examples that compare pictures.

use std::path::Path;

use font8x8::legacy::BASIC_LEGACY;
use texelkit::{
    Blend, Edit, Format, Image, Op, Result, Shape,
    cpu::Cpu,
    io::{self, Container, WriteOptions},
};

const COLUMNS: u32 = 4;
const GAP: u32 = 8;
const LABEL: u32 = 16;

/// Each tile has the first one's room. The sheet shows through where one is transparent.
pub fn save(tiles: &[(String, Image)], output: &Path) -> Result<()> {
    let Shape { width, height, .. } = tiles[0].1.shape();
    let across = width + GAP;
    let down = height + LABEL + GAP;
    let shape = Shape::d2(COLUMNS * across + GAP, (tiles.len() as u32).div_ceil(COLUMNS) * down + GAP);
    let mut ops = vec![Op::Fill([0.01, 0.01, 0.012, 1.0])];
    for ((label, tile), index) in tiles.iter().zip(0..) {
        let [x, y] = [GAP + index % COLUMNS * across, GAP + index / COLUMNS * down].map(|at| at as i32);
        let centred = x + (width as i32 - tile.shape().width as i32) / 2;
        ops.push(Op::Blend(Blend::new(tile.clone()).at(centred, y)));
        ops.push(Op::Blend(Blend::new(lettering(label)?).at(x, y + height as i32 + 5)));
    }
    let mut sheet = Image::zeroed(Format::R8G8B8A8_UNORM_SRGB, shape)?;
    ops.into_iter().try_for_each(|op| Cpu::new().edit(&mut sheet, &Edit::new([op])))?;
    let mut options = WriteOptions::default();
    options.replace = true;
    io::write(output, Container::from_path(output)?, &sheet, &options).map(drop)
}

fn lettering(text: &str) -> Result<Image> {
    let row = |y: usize| {
        text.bytes().flat_map(move |letter| (0..8).map(move |x| BASIC_LEGACY[usize::from(letter)][y] >> x & 1))
    };
    let texels = (0..8).flat_map(row).flat_map(|bit| [230, 230, 230, 255 * bit]).collect();
    Image::new(Format::R8G8B8A8_UNORM_SRGB, Shape::d2(8 * text.len() as u32, 8), texels)
}
