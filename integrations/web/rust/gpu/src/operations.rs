//! What operations hold on the GPU: textures, and effects that the other module has checked.

use js_sys::Uint32Array;
use texelkit::{Op, TextureValue, effect::Parcel};
use values::{Fields, Host, Result};
use wasm_bindgen::{convert::TryFromJsValue, prelude::*};

use crate::texture::Texture;

pub struct OnGpu;

impl Host for OnGpu {
    fn picture(&self, value: &JsValue) -> Result<TextureValue> {
        Ok(match Texture::try_from_js_value(value.clone()) {
            Ok(texture) => (&texture.0).into(),
            Err(_) => values::image(value)?.into(),
        })
    }

    fn effect(&self, bound: Fields<'_>) -> Result<Op> {
        let named = |entry: &JsValue| {
            let texture = self.picture(&Fields(entry).get("texture").unwrap_or_default())?;
            Ok((Fields(entry).required("name", Fields::text)?, texture))
        };
        let textures = bound.required("textures", Fields::items)?.iter().map(named).collect::<Result<_>>()?;
        Ok(parcel(Fields(&bound.get("parcel").unwrap_or_default()))?.op(textures)?)
    }
}

pub fn parcel(fields: Fields<'_>) -> Result<Parcel> {
    let words = fields.read("words", "a Uint32Array", |words| words.dyn_ref().map(Uint32Array::to_vec))?;
    let [file, text] = ["file", "text"].map(|name| fields.required(name, Fields::text));
    Ok(Parcel { file: file?, text: text?, words: words.unwrap_or_default() })
}
