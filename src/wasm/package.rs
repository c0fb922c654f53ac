//! The exports of the npm package.

use js_sys::{JSON, Object};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::bridge::{from_js, refusal};
use crate::{Format, Model, Stage};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

const GAME_OPTIONS: [&str; 10] =
    ["delta", "semantics", "set", "query", "queries", "target", "cost", "turnBased", "maxWork", "maxPieces"];

/// Refuses an option that is not known: a misspelt `delta` must not give the answer for another δ.
fn check_names(options: &JsValue, own: &[&str]) -> Result<(), JsValue> {
    let mut names = options
        .dyn_ref::<Object>()
        .map(Object::keys)
        .into_iter()
        .flatten()
        .filter_map(|name| name.as_string());
    names.find(|name| !GAME_OPTIONS.iter().chain(own).any(|known| known == name)).map_or(Ok(()), |name| {
        Err(refusal(format!(
            "unknown option `{name}`; the options are {}",
            [own, &GAME_OPTIONS].concat().join(", ")
        )))
    })
}

fn string(text: &JsValue) -> Result<String, JsValue> {
    text.as_string().ok_or_else(|| refusal("the first argument must be a string".to_owned()))
}

fn load(text: &JsValue, options: &JsValue, own: &[&str]) -> Result<Model, JsValue> {
    check_names(options, own)?;
    Ok(crate::load(&string(text)?, &from_js(options)?)?)
}

/// It goes through JSON, since setting an object's fields one by one would lose a name such as `__proto__`.
fn answer(answer: &impl serde::Serialize) -> Result<JsValue, JsValue> {
    JSON::parse(&serde_json::to_string(answer).map_err(|error| refusal(error.to_string()))?)
}

/// The game's warnings. Errors are thrown.
#[wasm_bindgen(skip_typescript)]
pub fn check(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    answer(&crate::check(&load(text, options, &[])?))
}

/// The optimal cost of every location.
#[wasm_bindgen(skip_typescript)]
pub fn solve(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    answer(&crate::solve(
        &load(text, options, &["bound", "explain", "initialOnly", "fullBounds"])?,
        &from_js(options)?,
    )?)
}

/// The game after a stage of the paper's pipeline.
#[wasm_bindgen(skip_typescript)]
pub fn transform(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    #[derive(Deserialize)]
    struct Request {
        stage: Stage,
    }
    answer(&crate::transform(&load(text, options, &["stage"])?, from_js::<Request>(options)?.stage)?)
}

/// A checked ε-optimal strategy.
#[wasm_bindgen(skip_typescript)]
pub fn strategy(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    answer(&crate::strategy(&load(text, options, &["epsilon", "beat", "via"])?, &from_js(options)?)?)
}

/// What a strategy guarantees.
#[wasm_bindgen(skip_typescript)]
pub fn verify(text: &JsValue, strategy: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    let json =
        strategy.as_string().or_else(|| JSON::stringify(strategy).ok()?.as_string()).unwrap_or_default();
    answer(&crate::verify(&load(text, options, &["allowIllegal"])?, &json, &from_js(options)?)?)
}

/// The optimal cost of one state as a function of δ.
#[wasm_bindgen(skip_typescript)]
pub fn robustness(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    answer(&crate::robustness(
        &load(text, options, &["upTo", "budget", "location", "clock", "clockValues"])?,
        &from_js(options)?,
    )?)
}

/// The game in another format.
#[wasm_bindgen(skip_typescript)]
pub fn convert(text: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    #[derive(Deserialize)]
    struct Request {
        to: Format,
    }
    answer(&crate::convert(&load(text, options, &["to"])?, from_js::<Request>(options)?.to))
}

/// The five-clock automaton of a two-counter machine.
#[wasm_bindgen(skip_typescript)]
pub fn reduce(machine: &JsValue, options: &JsValue) -> Result<JsValue, JsValue> {
    check_names(options, &[])?;
    answer(&crate::reduce(&string(machine)?, &from_js(options)?)?)
}
