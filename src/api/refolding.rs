//! A network unfolded again, so that it has the states that a strategy's file names.

use super::{MadeFor, Model, Options, load};
use crate::network::Reach;
use crate::number::Rational;

/// The model with the same values as `model` and the states of the strategy in `json`, unless that is `model` itself.
pub(super) fn unfolding_for(model: &Model, json: &str) -> Option<Model> {
    with_meta_variables(model, json).or_else(|| with_shifted_broadcasts(model, json))
}

/// An earlier release kept every `meta` variable in the names of its states.
fn with_meta_variables(model: &Model, json: &str) -> Option<Model> {
    let dropped = model.reading()?.dropped.first()?;
    if !json.contains(&format!("{}=", dropped.rsplit('.').next()?)) {
        return None;
    }
    let whole = load(&model.text, &Options { keeps_meta: true, ..model.options.clone() }).ok()?;
    let start = &whole.game[whole.game.first_initial()].name;
    json.contains(&format!("\"{start}\"")).then(|| whole.reporting(model.progress))
}

/// A broadcast has a location of its own only where δ is above 0.
fn with_shifted_broadcasts(model: &Model, json: &str) -> Option<Model> {
    let unfolding = model.partial()?;
    if unfolding.reach.delta.is_positive() || !json.contains(", broadcast ") {
        return None;
    }
    let delta = MadeFor::read(json, model)?.delta.filter(Rational::is_positive)?;
    let wider = model.refolded(unfolding, Reach { delta, ..unfolding.reach.clone() }).ok()?;
    Some(wider.variant(|game| game.delta = Rational::ZERO))
}
