//! What needs no GPU: reading and writing files, and the reference that converts for them.

use std::io::Cursor;

use js_sys::Uint8Array;
use texelkit::{
    Content, Mips, Op, TextureValue, Transfer,
    io::{self, Container, Decoded, ReadOptions},
    recipe::Recipe,
    reference,
};
use values::{Fields, Host, Result, Thrown, list, object};
use wasm_bindgen::prelude::*;

/// wasm has 4 GiB in all, and an image is held more than once.
const MOST_BYTES: u32 = 1 << 30;

const TRANSFERS: [(&str, Transfer); 4] =
    [("linear", Transfer::Linear), ("srgb", Transfer::Srgb), ("pq", Transfer::Pq), ("hlg", Transfer::Hlg)];

#[wasm_bindgen]
pub fn decode(bytes: &[u8], options: &JsValue) -> Result<JsValue> {
    let fields = Fields(options).only(&["maxSize", "part"])?;
    let mut options = ReadOptions::default();
    options.max_size = fields.whole("maxSize")?.unwrap_or(MOST_BYTES).into();
    options.part = fields.text("part")?;
    let Decoded { image, meaning, container, stored_as, notes, .. } = io::decode(&mut Cursor::new(bytes), &options)?;
    let transfer = TRANSFERS.iter().find(|known| known.1 == meaning.transfer).map_or("other", |known| known.0);
    Ok(object([
        ("image", values::of_image(&image)),
        ("transfer", transfer.into()),
        ("type", container.extension().into()),
        ("storedAs", stored_as.into()),
        ("notes", list(notes)),
    ]))
}

#[wasm_bindgen]
pub fn encode(image: &JsValue, extension: &str, options: &JsValue) -> Result<JsValue> {
    let options = Fields(options).only(&["transfer", "format", "mips", "quality", "zstd"])?;
    let mut decoded = Decoded::from(values::image(image)?);
    let mut recipe = Recipe::convert(Container::from_extension(extension)?);
    if let Some(transfer) =
        options.choice("transfer", &TRANSFERS)?.filter(|&transfer| transfer != decoded.meaning.transfer)
    {
        decoded.meaning.transfer = transfer;
        decoded.meaning.content = Content::Color;
    }
    recipe.format = options.get("format").map(|_| values::format(options)).transpose()?;
    recipe.quality = options
        .read("quality", "from 1 to 100", |value| value.as_f64().filter(|q| (1.0..=100.0).contains(q)))?
        .map(|q| q as u8);
    recipe.mips = options.flag("mips")?.then(Mips::default);
    recipe.zstd = options.flag("zstd")?;
    let mut file = Cursor::new(Vec::new());
    let report = recipe.encode(decoded, &mut file)?;
    Ok(object([
        ("bytes", Uint8Array::from(&file.get_ref()[..]).into()),
        ("notes", list(report.notes.iter().map(|note| &note.text))),
    ]))
}

struct InMemory;

impl Host for InMemory {
    fn picture(&self, value: &JsValue) -> Result<TextureValue> {
        Ok(values::image(value)?.into())
    }

    fn effect(&self, _: Fields<'_>) -> Result<Op> {
        Err(Thrown::new("effects need an adapter; the reference cannot run them"))
    }
}

#[wasm_bindgen]
pub fn convert(image: &JsValue, format: &str, ops: &JsValue, options: &JsValue) -> Result<JsValue> {
    let edit = values::edit(&InMemory, ops, options)?;
    Ok(values::of_image(&reference::convert(&values::image(image)?, format.parse()?, &edit)?))
}

#[wasm_bindgen]
pub fn compare(one: &JsValue, other: &JsValue) -> Result<JsValue> {
    let found = reference::compare(&values::image(one)?, &values::image(other)?)?;
    let [differing, beyond] = [found.texels, found.beyond_tolerance].map(|count| JsValue::from(count as f64));
    Ok(object([("differing", differing), ("beyondTolerance", beyond), ("summary", found.to_string().into())]))
}
