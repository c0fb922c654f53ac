//! Values, and refusals, on their way to and from JavaScript.

use js_sys::{Error, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::{Diagnostic, Refusal};

/// An `Error` that carries the diagnostics.
impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> Self {
        let error = Error::new(&refusal.to_string());
        let carried =
            to_js(&refusal.diagnostics).and_then(|list| Reflect::set(&error, &"diagnostics".into(), &list));
        carried.map_or_else(|failure| failure, |_| error.into())
    }
}

pub fn refusal(message: String) -> JsValue {
    Refusal::from(Diagnostic::general(message)).into()
}

pub fn from_js<T: DeserializeOwned>(value: &JsValue) -> Result<T, JsValue> {
    let value = if value.is_null_or_undefined() { Object::new().into() } else { value.clone() };
    serde_wasm_bindgen::from_value(value)
        .map_err(|error| refusal(error.to_string().trim_start_matches("Error: ").to_owned()))
}

pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&Serializer::new().serialize_missing_as_null(true))?)
}
