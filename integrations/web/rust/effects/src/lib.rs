//! Checks an effect and casts its values. The GPU's module runs the parcels that this one makes.

use js_sys::Uint32Array;
use texelkit::effect::{self, Parameter, Parcel, Scalar, Type, Value};
use values::{Result, list, object};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Effect(effect::Effect);

#[wasm_bindgen]
impl Effect {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, wgsl: &str) -> Result<Effect> {
        Ok(Self(effect::Effect::new(name, wgsl)?))
    }

    /// Without the structs, whose members are listed.
    pub fn parameters(&self) -> JsValue {
        let describe = |parameter: &Parameter| {
            let name = &parameter.name;
            let ty = parameter.ty.to_string();
            let value = self.0.value(name).map(|value| list(numbers(value)));
            object([
                ("name", name.into()),
                ("type", ty.into()),
                ("unit", parameter.unit.to_string().into()),
                ("default", value.into()),
            ])
        };
        list(self.0.parameters().iter().filter(|parameter| !matches!(parameter.ty, Type::Struct(_))).map(describe))
    }

    pub fn blank(&self) -> JsValue {
        to_js(self.0.blank_parcel())
    }

    /// With each name set to its text.
    pub fn bind(&self, names: Vec<String>, texts: Vec<String>) -> Result<JsValue> {
        let mut effect = self.0.clone();
        names.iter().zip(&texts).try_for_each(|(name, text)| effect.set_text(name, text))?;
        Ok(to_js(effect.parcel()?))
    }
}

fn numbers(value: &Value) -> Vec<f64> {
    let number = |scalar: &Scalar| match *scalar {
        Scalar::Bool(truth) => u8::from(truth).into(),
        Scalar::Int(number) => number as f64,
        Scalar::Float(number) => number,
    };
    match value {
        Value::Scalar(scalar) => vec![number(scalar)],
        Value::Vector(elements) => elements.iter().map(number).collect(),
        Value::Matrix(rows) => rows.iter().flatten().map(number).collect(),
        _ => Vec::new(),
    }
}

fn to_js(Parcel { file, text, words }: Parcel) -> JsValue {
    object([("file", file.into()), ("text", text.into()), ("words", Uint32Array::from(&words[..]).into())])
}
