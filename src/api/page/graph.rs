//! A game as the page draws it.

use serde::Serialize;

use crate::drawing::{Point, Stroke};
use crate::formats::{edge_label, location_caption, location_figure, pixels, stroke};
use crate::game::{EdgeId, Game, LocationId, Role};
use crate::syntax::target_cost_text;

/// Past these, the rest of a game is left out, so that receiving it cannot stall the page.
pub(super) const MOST_LOCATIONS: usize = 5000;
pub(super) const MOST_EDGES: usize = 20_000;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct GraphNode {
    pub(super) name: String,
    #[cfg_attr(feature = "shapes", ts(type = r#""min" | "max" | "target""#))]
    pub(super) role: &'static str,
    pub(super) figure: String,
    pub(super) caption: Vec<String>,
    /// The whole of what `figure` abbreviates.
    pub(super) detail: Option<String>,
    pub(super) initial: bool,
    /// Where its author put it, and the upper left corner of its name.
    pub(super) at: Option<Point>,
    pub(super) corner: Option<Point>,
    /// The foldable groups around it, from the outside in.
    pub(super) groups: Vec<String>,
    /// The location of the game in the editor that it stands for.
    pub(super) origin: Option<LocationId>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct GraphLink {
    /// Its place among the edge statements.
    pub(super) edge: EdgeId,
    pub(super) source: LocationId,
    pub(super) destination: LocationId,
    pub(super) label: Vec<String>,
    pub(super) stroke: Stroke,
    /// Where its author bent it, and put the upper left corner of its label.
    pub(super) bends: Vec<Point>,
    pub(super) corner: Option<Point>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Graph {
    pub(super) nodes: Vec<GraphNode>,
    pub(super) links: Vec<GraphLink>,
    pub(super) location_count: usize,
    pub(super) edge_count: usize,
}

impl Graph {
    pub(super) fn of(game: &Game) -> Self {
        let first_initial = game.first_initial();
        let nodes =
            game.location_ids().zip(&game.locations).take(MOST_LOCATIONS).map(|(id, location)| GraphNode {
                name: location.name.clone(),
                role: location.role.keyword(),
                figure: location_figure(location),
                caption: location_caption(game, location),
                detail: if let Role::Target(cost) = &location.role {
                    Some(target_cost_text(cost))
                } else {
                    None
                },
                initial: location.initial || id == first_initial,
                at: location.position.as_ref().map(pixels),
                corner: game.location_marks.get(&id).and_then(|marks| marks.label.as_ref().map(pixels)),
                groups: Vec::new(),
                origin: Some(id),
            });
        let shown = game
            .edge_ids()
            .zip(&game.edges)
            .filter(|(_, edge)| edge.source.max(edge.destination).0 < MOST_LOCATIONS);
        let links = shown.take(MOST_EDGES).map(|(id, edge)| GraphLink {
            edge: id,
            source: edge.source,
            destination: edge.destination,
            label: edge_label(game, edge),
            stroke: stroke(game, id),
            bends: game.edge_marks.get(&id).iter().flat_map(|marks| &marks.bends).map(pixels).collect(),
            corner: game.edge_marks.get(&id).and_then(|marks| marks.label.as_ref().map(pixels)),
        });
        Self {
            nodes: nodes.collect(),
            links: links.collect(),
            location_count: game.locations.len(),
            edge_count: game.edges.len(),
        }
    }
}
