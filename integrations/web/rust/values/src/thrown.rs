//! Errors as exceptions.

use wasm_bindgen::prelude::*;

use crate::object;

#[wasm_bindgen(raw_module = "../error.js")]
extern "C" {
    type TexelkitError;

    #[wasm_bindgen(constructor)]
    fn new(message: &str, place: JsValue) -> TexelkitError;
}

pub type Result<T> = std::result::Result<T, Thrown>;

pub struct Thrown(TexelkitError);

impl Thrown {
    pub fn new(message: impl ToString) -> Self {
        Self(TexelkitError::new(&message.to_string(), JsValue::UNDEFINED))
    }
}

impl From<texelkit::Error> for Thrown {
    fn from(error: texelkit::Error) -> Self {
        let texelkit::Error::Effect { file, line, column, message } = &error else { return Self::new(error) };
        let line = *line as u32;
        let column = *column as u32;
        let place = object([
            ("file", file.into()),
            ("line", line.into()),
            ("column", column.into()),
            ("reason", message.into()),
        ]);
        Self(TexelkitError::new(&error.to_string(), place))
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0.into()
    }
}
