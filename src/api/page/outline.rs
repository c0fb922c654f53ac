//! What the page knows of its text: the drawing, and where each part stands.

use serde::Serialize;

use super::Session;
use super::delta::time_scale;
use super::graph::Graph;
use super::network::NetworkView;
use crate::game::{Game, Semantics};
use crate::number::Rational;
use crate::syntax::{Constant, Diagnostic, Positions, SourceMap, Span, Statement, quoted_name};

/// The most constants that get a control.
const MOST_CONSTANTS: usize = 40;

/// `[from, to]` in UTF-16 units.
pub(super) type Range = [usize; 2];

/// The range of each of `spans` in `text`.
pub(super) fn ranges(text: &str, spans: Vec<Span>) -> impl Fn(Span) -> Range + use<> {
    let positions = Positions::new(text, spans);
    move |span| positions.of(span).map(|position| position.utf16)
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Place {
    range: Range,
    head: [Range; 2],
    clauses: Vec<(&'static str, Range)>,
}

/// A constant that names no other.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct ConstantView {
    name: String,
    value: Rational,
    /// That of its definition.
    range: Range,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    title: Option<String>,
    delta: Rational,
    /// A network has it only once it is checked.
    pub(super) time_scale: Option<Rational>,
    semantics: Semantics,
    /// As the language spells them.
    pub(super) clocks: Vec<String>,
    constants: Vec<ConstantView>,
    /// The statements of `.ptg` text. XTA has none.
    pub(super) graph: Graph,
    /// One for each of the graph's nodes, and one for each of its links.
    location_places: Vec<Place>,
    edge_places: Vec<Place>,
    pub(super) network: Option<NetworkView>,
    /// If the text is a game that was unfolded from a network.
    unfolded: Option<super::pipeline::UnfoldedView>,
    diagnostics: Vec<Diagnostic>,
}

impl Outline {
    pub(super) fn new(text: &str, game: &Game, map: &SourceMap, diagnostics: Vec<Diagnostic>) -> Self {
        let graph = Graph::of(game);
        let locations: Vec<&Statement> = map.locations.iter().take(graph.nodes.len()).collect();
        let edges: Vec<&Statement> = graph.links.iter().map(|link| &map.edges[link.edge.0]).collect();
        let constants = || map.constants.iter().filter(|constant| !constant.is_derived).take(MOST_CONSTANTS);
        let spans = locations.iter().chain(&edges).flat_map(|it| {
            [it.span, it.head[0], it.head[1]].into_iter().chain(it.clauses.iter().map(|(_, span)| *span))
        });
        let range = &ranges(text, spans.chain(constants().map(|constant| constant.span)).collect());
        let place = |statement: &Statement| Place {
            range: range(statement.span),
            head: statement.head.map(range),
            clauses: statement.clauses.iter().map(|(keyword, span)| (*keyword, range(*span))).collect(),
        };
        let constant = |Constant { name, value, span, .. }: &Constant| ConstantView {
            name: name.clone(),
            value: value.clone(),
            range: range(*span),
        };
        Self {
            title: game.title.clone(),
            delta: game.delta.clone(),
            time_scale: None,
            semantics: game.semantics,
            clocks: game.clocks.iter().map(|clock| quoted_name(clock).into_owned()).collect(),
            constants: constants().map(constant).collect(),
            location_places: locations.into_iter().map(place).collect(),
            edge_places: edges.into_iter().map(place).collect(),
            network: None,
            unfolded: super::pipeline::UnfoldedView::of(text, game),
            diagnostics,
            graph,
        }
    }
}

pub fn outline(Session { model, .. }: &Session) -> Outline {
    let outline = Outline::new(&model.text, model.game(), &model.map, model.warnings.clone());
    Outline { time_scale: Some(time_scale(model.game())), ..outline }
}
