//! Formats, shapes and images.

use js_sys::{ArrayBuffer, Uint8Array};
use texelkit::{Dimension, Format, Image, Shape};
use wasm_bindgen::prelude::*;

use crate::{Fields, Result, Thrown, object};

const DIMENSIONS: [(&str, Dimension); 4] =
    [("1d", Dimension::D1), ("2d", Dimension::D2), ("cube", Dimension::Cube), ("3d", Dimension::D3)];

pub fn format(fields: Fields<'_>) -> Result<Format> {
    Ok(fields.required("format", Fields::text)?.parse()?)
}

pub fn shape(fields: Fields<'_>) -> Result<Shape> {
    let mut shape = Shape::d2(fields.required("width", Fields::whole)?, fields.whole("height")?.unwrap_or(1));
    shape.dimension = fields.choice("dimension", &DIMENSIONS)?.unwrap_or(Dimension::D2);
    shape.layers = fields.whole("layers")?.unwrap_or(if shape.dimension == Dimension::Cube { 6 } else { 1 });
    if fields.get("mips").is_some_and(|mips| mips == "all") {
        return Ok(shape.with_all_mips());
    }
    Ok(shape.with_mips(fields.whole("mips")?.unwrap_or(1)))
}

pub fn image(value: &JsValue) -> Result<Image> {
    let fields = Fields(value);
    let data =
        fields.get("data").filter(ArrayBuffer::is_view).ok_or_else(|| Thrown::new("`data` must be a typed array"))?;
    let view = Fields(&data);
    let buffer = Fields(&data).get("buffer").unwrap_or_default();
    let [start, length] = ["byteOffset", "byteLength"].map(|name| view.required(name, Fields::whole));
    // A view of a detached buffer would throw, past Rust's destructors.
    let bytes = match length? {
        0 => return Err(Thrown::new("`data` is empty, or its buffer has been transferred")),
        length => Uint8Array::new_with_byte_offset_and_length(&buffer, start?, length).to_vec(),
    };
    Ok(Image::new(format(fields)?, shape(fields)?, bytes)?.with_premultiplied(fields.flag("premultiplied")?))
}

pub fn describe(format: Format, shape: Shape) -> Vec<(&'static str, JsValue)> {
    let Shape { dimension, width, height, layers, mips, .. } = shape;
    let dimension = DIMENSIONS.iter().find(|known| known.1 == dimension).map(|known| known.0);
    let sizes = [("width", width), ("height", height), ("layers", layers), ("mips", mips)]
        .map(|(name, size)| (name, size.into()));
    [("format", format.name().into()), ("dimension", dimension.into())].into_iter().chain(sizes).collect()
}

pub fn of_image(image: &Image) -> JsValue {
    let texels = [("premultiplied", image.premultiplied().into()), ("data", Uint8Array::from(image.data()).into())];
    object(describe(image.format(), image.shape()).into_iter().chain(texels))
}
