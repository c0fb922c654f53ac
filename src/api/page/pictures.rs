//! The pictures of the page once more: through a window, or as TeX.

use serde::Deserialize;

use super::algorithm::{StepsRequest, algorithm};
use super::files::TextFile;
use super::maps::{MapRequest, map};
use super::overlay::{Overlay, overlaid};
use super::play::{PlayRequest, play};
use super::{Session, curve};
use crate::api::{Refusal, RobustnessRequest};
use crate::drawing::Blueprint;
use crate::formats;
use crate::plot::{CostMap, Figure, Window, pgfplots, pgfplots_map};
use crate::syntax::Diagnostic;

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

/// The figure, with all the detail that `window` can show.
pub fn figure(session: &mut Session, (motif, window): &(Motif, Window)) -> Result<Figure, Refusal> {
    let figure = match motif {
        Motif::Values(overlay) => Some(overlaid(session, overlay, *window)?.figure),
        Motif::Map(_) => None,
        Motif::Waiting(request) => Some(map(session, request, *window)?.plot.figure),
        Motif::Curve(request) => Some(curve::curves(&session.model, request, *window, &|_| {})?.figure),
        Motif::Step(request, index) => {
            algorithm(session, request, *window)?.into_iter().nth(*index).map(|step| step.figure)
        }
        Motif::Play(request, index) => play(session, request, *window)?.figures.into_iter().nth(*index),
    };
    figure.ok_or_else(|| Diagnostic::general("there is no such figure").into())
}

/// The figure or the map for pgfplots.
pub fn tex(session: &mut Session, picture: &(Motif, Window)) -> Result<TextFile, Refusal> {
    Ok(TextFile::from(match picture {
        (Motif::Map(request), window) => {
            let mut shown: CostMap = map(session, request, Window::WHOLE)?.map;
            shown.window = *window;
            pgfplots_map(&shown)
        }
        _ => pgfplots(&figure(session, picture)?),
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
