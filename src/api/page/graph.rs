//! A game as the page draws and edits it.

use serde::Serialize;

use super::Session;
use crate::formats::{Stroke, edge_label, location_caption, location_figure, pin};
use crate::game::{EdgeId, Game, LocationId, Role, Semantics};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Positions, Span, Statement, quoted_name, target_cost_text};

/// Past these, the rest of a game is left out, so that receiving it cannot stall the page.
const MOST_LOCATIONS: usize = 5000;
const MOST_EDGES: usize = 20_000;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct GraphNode {
    name: String,
    #[cfg_attr(feature = "shapes", ts(type = r#""min" | "max" | "target""#))]
    role: &'static str,
    figure: String,
    caption: Vec<String>,
    /// The whole of what `figure` abbreviates.
    detail: Option<String>,
    initial: bool,
    at: Option<[f64; 2]>,
    /// The foldable groups around it, from the outside in.
    pub(super) groups: Vec<String>,
    /// The location of the game in the editor that it stands for.
    pub(super) origin: Option<LocationId>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct GraphLink {
    /// Its place among the edge statements.
    edge: EdgeId,
    source: LocationId,
    destination: LocationId,
    label: Vec<String>,
    stroke: Stroke,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Graph {
    pub(super) nodes: Vec<GraphNode>,
    links: Vec<GraphLink>,
    location_count: usize,
    edge_count: usize,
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
                at: pin(location),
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
            stroke: Stroke::of(game, id),
        });
        Self {
            nodes: nodes.collect(),
            links: links.collect(),
            location_count: game.locations.len(),
            edge_count: game.edges.len(),
        }
    }
}

/// `[from, to]` in UTF-16 units.
type Range = [usize; 2];

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Place {
    range: Range,
    head: [Range; 2],
    clauses: Vec<(&'static str, Range)>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    title: Option<String>,
    delta: Rational,
    semantics: Semantics,
    /// As the language spells them.
    clocks: Vec<String>,
    graph: Graph,
    /// One for each of the graph's nodes, and one for each of its links.
    location_places: Vec<Place>,
    edge_places: Vec<Place>,
    diagnostics: Vec<Diagnostic>,
}

pub fn outline(session: &Session) -> Outline {
    let (model, game) = (&session.model, session.model.game());
    let graph = Graph::of(game);
    let locations: Vec<&Statement> = model.map.locations.iter().take(graph.nodes.len()).collect();
    let edges: Vec<&Statement> = graph.links.iter().map(|link| &model.map.edges[link.edge.0]).collect();
    let spans = locations.iter().chain(&edges).flat_map(|it| {
        [it.span, it.head[0], it.head[1]].into_iter().chain(it.clauses.iter().map(|(_, span)| *span))
    });
    let positions = Positions::new(&model.text, spans);
    let range = |span: Span| positions.of(span).map(|position| position.utf16);
    let ranges = |parts: &[(&'static str, Span)]| {
        parts.iter().map(|(keyword, span)| (*keyword, range(*span))).collect()
    };
    let place = |statement: &Statement| Place {
        range: range(statement.span),
        head: statement.head.map(range),
        clauses: ranges(&statement.clauses),
    };
    Outline {
        title: game.title.clone(),
        delta: game.delta.clone(),
        semantics: game.semantics,
        clocks: game.clocks.iter().map(|clock| quoted_name(clock).into_owned()).collect(),
        location_places: locations.into_iter().map(place).collect(),
        edge_places: edges.into_iter().map(place).collect(),
        diagnostics: model.warnings.clone(),
        graph,
    }
}
