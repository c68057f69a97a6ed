//! Plain objects.

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::{Result, Thrown};

pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, JsValue)>) -> JsValue {
    let object: JsValue = Object::new().into();
    for (name, value) in fields {
        // Nothing refuses a property on a new object.
        let _ = Reflect::set(&object, &name.into(), &value);
    }
    object
}

pub fn list<T: Into<JsValue>>(items: impl IntoIterator<Item = T>) -> JsValue {
    items.into_iter().map(Into::into).collect::<Array>().into()
}

/// An object to read. A field that is undefined or null is absent, and one of the wrong type is an error.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a JsValue);

fn whole(value: &JsValue) -> Option<u32> {
    value.as_f64().filter(|&number| f64::from(number as u32) == number).map(|number| number as u32)
}

fn several<T, const N: usize>(value: &JsValue, read: fn(&JsValue) -> Option<T>) -> Option<[T; N]> {
    let items = value.is_object().then(|| Array::from(value))?;
    items.iter().map(|item| read(&item)).collect::<Option<Vec<T>>>()?.try_into().ok()
}

impl Fields<'_> {
    pub fn get(self, name: &str) -> Option<JsValue> {
        self.0
            .is_object()
            .then(|| Reflect::get(self.0, &name.into()).ok())?
            .filter(|value| !value.is_null_or_undefined())
    }

    /// `expected` says what `read` takes.
    pub fn read<T>(self, name: &str, expected: &str, read: impl FnOnce(&JsValue) -> Option<T>) -> Result<Option<T>> {
        self.get(name)
            .map(|value| read(&value).ok_or_else(|| Thrown::new(format!("`{name}` must be {expected}"))))
            .transpose()
    }

    pub fn required<T>(self, name: &str, read: fn(Self, &str) -> Result<Option<T>>) -> Result<T> {
        read(self, name)?.ok_or_else(|| Thrown::new(format!("`{name}` is missing")))
    }

    pub(crate) fn names(self) -> impl Iterator<Item = String> {
        self.0.dyn_ref::<Object>().map(Object::keys).unwrap_or_default().into_iter().filter_map(|name| name.as_string())
    }

    /// Refuses a misspelt option, which would otherwise do nothing.
    pub fn only(self, known: &[&str]) -> Result<Self> {
        if !self.0.is_object() && !self.0.is_null_or_undefined() {
            return Err(Thrown::new(format!("expected an object, which may have: {}", known.join(", "))));
        }
        match self.names().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(Thrown::new(format!("unknown option {name:?}; there are: {}", known.join(", ")))),
            None => Ok(self),
        }
    }

    pub fn text(self, name: &str) -> Result<Option<String>> {
        self.read(name, "a string", JsValue::as_string)
    }

    pub fn flag(self, name: &str) -> Result<bool> {
        Ok(self.read(name, "true or false", JsValue::as_bool)?.unwrap_or_default())
    }

    pub fn whole(self, name: &str) -> Result<Option<u32>> {
        self.read(name, "a whole number, 0 or more", whole)
    }

    pub(crate) fn wholes<const N: usize>(self, name: &str) -> Result<Option<[u32; N]>> {
        self.read(name, &format!("{N} whole numbers, 0 or more"), |value| several(value, whole))
    }

    pub(crate) fn number(self, name: &str) -> Result<Option<f32>> {
        Ok(self.read(name, "a number", JsValue::as_f64)?.map(|number| number as f32))
    }

    pub(crate) fn numbers<const N: usize>(self, name: &str) -> Result<Option<[f32; N]>> {
        let numbers = self.read(name, &format!("{N} numbers"), |value| several(value, JsValue::as_f64))?;
        Ok(numbers.map(|numbers| numbers.map(|number| number as f32)))
    }

    pub fn items(self, name: &str) -> Result<Option<Vec<JsValue>>> {
        self.read(name, "an array", |value| value.dyn_ref::<Array>().map(Array::to_vec))
    }

    pub fn choice<T: Copy>(self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        let find = |value: &JsValue| choices.iter().find(|choice| *value == choice.0).map(|choice| choice.1);
        self.read(name, &format!("one of: {}", names.join(", ")), find)
    }
}
