//! The pictures of the page once more: through a window, or as TeX.

use serde::{Deserialize, Serialize};

use super::algorithm::{StepsRequest, algorithm};
use super::files::TextFile;
use super::maps::{MapRequest, map};
use super::overlay::{Overlay, overlaid};
use super::play::{PlayRequest, play};
use super::{Session, curve};
use crate::api::{Model, Refusal, RobustnessRequest};
use crate::drawing::Blueprint;
use crate::formats::{self, Provenance, setting_text};
use crate::plot::{CostMap, Figure, Window, pgfplots, pgfplots_map};
use crate::syntax::{Diagnostic, shortened};

/// What a figure or a map is of. A number picks one of the figures that the request gives.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Motif {
    Values(Overlay),
    Map(MapRequest),
    Waiting(MapRequest),
    Curve(RobustnessRequest),
    Step(StepsRequest, usize),
    Play(PlayRequest, usize),
}

/// The sentences under the title of a picture that leaves the page. Away from it, nothing else says what the picture is for.
fn caption(model: &Model, mut sentences: Vec<String>) -> String {
    if let Some((provenance, _)) = Provenance::read(&model.text) {
        sentences.push(format!("The game was unfolded from a model only for {}.", provenance.scope()));
    }
    sentences.join(" ")
}

fn setting(model: &Model) -> String {
    format!("At {}.", setting_text(model.game()))
}

/// The curve over δ, and what to say of it. Its legend names the semantics.
fn curve_figure(
    model: &Model,
    request: &RobustnessRequest,
    window: Window,
) -> Result<(Figure, String), Refusal> {
    let view = curve::curves(model, request, window, &|_| {})?;
    let mut words = format!("The game's own δ is {}.", shortened(&model.game().delta.to_string()));
    if view.is_unresolved() {
        words += " Where a semantics has no line and no shading, it is unresolved.";
    }
    Ok((view.figure, words))
}

/// The figure, with all the detail that `window` can show.
pub fn figure(session: &mut Session, (motif, window): &(Motif, Window)) -> Result<Figure, Refusal> {
    let mut lead = setting(&session.model);
    let figure = match motif {
        Motif::Values(overlay) => Some(overlaid(session, overlay, *window)?.figure),
        Motif::Map(_) => None,
        Motif::Waiting(request) => Some(map(session, request, *window)?.plot.figure),
        Motif::Curve(request) => {
            let figure;
            (figure, lead) = curve_figure(&session.model, request, *window)?;
            Some(figure)
        }
        Motif::Step(request, index) => {
            algorithm(session, request, *window)?.into_iter().nth(*index).map(|step| step.figure)
        }
        Motif::Play(request, index) => play(session, request, *window)?.figures.into_iter().nth(*index),
    };
    let mut figure = figure.ok_or_else(|| Diagnostic::general("there is no such figure"))?;
    let mut sentences = vec![lead];
    if !figure.caption.is_empty() {
        sentences.push(figure.caption.clone());
    }
    if figure.is_thinned {
        sentences.push("It has too many pieces to draw them all; a narrower range shows more.".to_owned());
    }
    figure.caption = caption(&session.model, sentences);
    Ok(figure)
}

/// The map, as it leaves the page.
fn cost_map(session: &mut Session, request: &MapRequest, window: Window) -> Result<CostMap, Refusal> {
    let mut shown = map(session, request, Window::WHOLE)?.map;
    let hatching = if shown.has_minus_infinity() {
        "Grey hatching is +∞, and orange is −∞."
    } else {
        "Grey hatching is +∞."
    };
    shown.caption = caption(&session.model, vec![setting(&session.model), hatching.to_owned()]);
    shown.window = window;
    Ok(shown)
}

/// A figure or a map, with its caption.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Exhibit {
    Figure(Figure),
    Map(CostMap),
}

pub fn exhibit(session: &mut Session, picture: &(Motif, Window)) -> Result<Exhibit, Refusal> {
    match picture {
        (Motif::Map(request), window) => cost_map(session, request, *window).map(Exhibit::Map),
        _ => figure(session, picture).map(Exhibit::Figure),
    }
}

/// The figure or the map for pgfplots.
pub fn tex(session: &mut Session, picture: &(Motif, Window)) -> Result<TextFile, Refusal> {
    Ok(TextFile::from(match exhibit(session, picture)? {
        Exhibit::Figure(figure) => pgfplots(&figure),
        Exhibit::Map(map) => pgfplots_map(&map),
    }))
}

pub fn checked(blueprint: Blueprint) -> Result<Blueprint, Refusal> {
    if blueprint.is_consistent() {
        Ok(blueprint)
    } else {
        Err(Diagnostic::general("an edge has no end").into())
    }
}

pub fn tikz(blueprint: Blueprint) -> Result<TextFile, Refusal> {
    Ok(formats::tikz(&checked(blueprint)?).into())
}

pub fn dot(blueprint: Blueprint) -> Result<TextFile, Refusal> {
    Ok(formats::Export { text: formats::dot(&checked(blueprint)?, None), warnings: Vec::new() }.into())
}
