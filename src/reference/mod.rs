//! The plain scalar definition of every rule and operation: slow, and the judge of the other paths.
//!
//! ```
//! use texelkit::{Format, Rounding, reference::{self, Color}};
//! let format = Format::R8G8B8A8_UNORM_SRGB;
//! let texel = reference::pack(format, Color::Float([0.5, 0.0, 1.0, 0.5]), Rounding::Zero)?;
//! assert_eq!((texel as u32).to_le_bytes(), [188, 0, 255, 128]);
//! assert_eq!(reference::unpack(format, 0xffff_0000), Color::Float([0.0, 0.0, 1.0, 1.0]));
//! # Ok::<(), texelkit::Error>(())
//! ```

mod canvas;
mod channel;
mod colour;
mod compare;
mod filter;
mod float;
mod integer;
mod norm;
mod ops;
mod paint;
mod quantiser;
mod srgb;
mod texel;
mod video;

pub use channel::Channel;
pub use compare::{Difference, compare};
pub use integer::Fixed;
use quantiser::Quantiser;
pub(crate) use texel::transform;

use crate::{
    Device, Edit, Error, Format, Image, Kind, Mips, Region, Result, Rounding, Statistics,
    format::{load_texel, store_texel},
    mips::in_floats,
    op::Scope,
    plan::Plan,
    statistics::Tally,
    video::{Frame, Video},
};

/// [`edit`], [`convert`] and [`measure`] as a [`Device`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Reference;

impl Device for Reference {
    fn describe(&self) -> String {
        "the reference".into()
    }

    fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()> {
        self::edit(image, edit)
    }

    fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image> {
        self::convert(image, format, edit)
    }

    fn convert_with_mips(&self, image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Image> {
        in_floats(image, format, edit, mips, &self::convert)
    }

    fn decode_video(&self, frame: &Frame<'_>, format: Format) -> Result<Image> {
        video::decode(frame, format)
    }

    fn encode_video(&self, image: &Image, video: Video) -> Result<Vec<u8>> {
        video::encode(image, video)
    }

    fn measure(&self, image: &Image, region: &Region) -> Result<Statistics> {
        self::measure(image, region)
    }
}

/// An unpacked texel, in RGBA order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Color {
    /// From a normalized or float format.
    Float([f32; 4]),
    /// From a UINT format.
    Uint([u32; 4]),
    /// From a SINT format.
    Sint([i32; 4]),
}

impl Color {
    /// The four values, whatever their type.
    pub fn values(self) -> [f64; 4] {
        match self {
            Self::Float(rgba) => rgba.map(f64::from),
            Self::Uint(rgba) => rgba.map(f64::from),
            Self::Sint(rgba) => rgba.map(f64::from),
        }
    }
}

/// The values in a texel, given as a little-endian number.
pub fn unpack(format: Format, texel: u128) -> Color {
    let layout = format.layout();
    match layout.kind {
        Kind::Uint => Color::Uint(texel::unpack_integers(&layout, texel).map(|x| x as u32)),
        Kind::Sint => Color::Sint(texel::unpack_integers(&layout, texel).map(|x| x as i32)),
        _ => Color::Float(texel::unpack_floats(&layout, texel)),
    }
}

/// The texel for these values. Fails for integers into a normalized format.
pub fn pack(format: Format, color: Color, rounding: Rounding) -> Result<u128> {
    let layout = format.layout();
    let quantiser = Quantiser::Round(rounding);
    let floats = match color {
        Color::Float(rgba) => rgba,
        _ if layout.kind.is_integer() => return Ok(texel::pack_integers(&layout, color.values().map(|x| x as i64))),
        _ if layout.kind.is_float() => color.values().map(|x| x as f32),
        Color::Uint(_) => return Err(Error::IncompatibleFormats { from: Format::R32G32B32A32_UINT, to: format }),
        Color::Sint(_) => return Err(Error::IncompatibleFormats { from: Format::R32G32B32A32_SINT, to: format }),
    };
    Ok(texel::pack_floats(&layout, floats, quantiser, quantiser))
}

/// Edits an image in place.
pub fn edit(image: &mut Image, edit: &Edit) -> Result<()> {
    let plan = Plan::of(image, image.format(), edit)?.in_place()?;
    plan.check_runs_on_cpu()?;
    if plan.scope() > Scope::Texel {
        return canvas::run(&plan, None, image).map(|()| image.set_premultiplied(plan.premultiplied(image)));
    }
    for block in edit.region.blocks(&image.shape())? {
        for start @ [left, y, _] in block.rows() {
            let row = image.row_range(block.mip, start, block.size[0]);
            for (bytes, x) in image.data_mut()[row].chunks_exact_mut(plan.conversion.source.bytes).zip(left..) {
                store_texel(transform(&plan, load_texel(bytes), x, y), bytes);
            }
        }
    }
    image.set_premultiplied(plan.premultiplied(image));
    Ok(())
}

/// Converts an image to another format, with the edit's operations in between.
pub fn convert(image: &Image, format: Format, edit: &Edit) -> Result<Image> {
    let (plan, mut converted) = Plan::with_target(image, format, edit)?;
    plan.check_runs_on_cpu()?;
    if plan.scope() > Scope::Texel {
        return canvas::run(&plan, Some(image), &mut converted).map(|()| converted);
    }
    let positions = edit
        .region
        .blocks(&image.shape())?
        .into_iter()
        .flat_map(|block| block.rows().flat_map(move |[_, y, _]| (0..block.size[0]).map(move |x| (x, y))));
    let targets = converted.data_mut().chunks_exact_mut(format.bytes());
    for ((texel, (x, y)), bytes) in image.texels().zip(positions).zip(targets) {
        store_texel(transform(&plan, texel, x, y), bytes);
    }
    Ok(converted)
}

/// Measures a region's first mip.
pub fn measure(image: &Image, region: &Region) -> Result<Statistics> {
    let format = image.format();
    let mut tally = Tally::default();
    let mut texels = 0;
    if let Some(block) = region.blocks(&image.shape())?.first() {
        let rows = block.rows().map(|start| &image.data()[image.row_range(block.mip, start, block.size[0])]);
        for texel in rows.flat_map(|row| row.chunks_exact(format.bytes())).map(load_texel) {
            tally.count(format, texel, unpack(format, texel).values());
            texels += 1;
        }
    }
    Ok(tally.finish(format, texels))
}
