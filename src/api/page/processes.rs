//! The drawing of each process of a network, in the words of its text.

use serde::Serialize;

use super::graph::{Graph, GraphLink, GraphNode, MOST_EDGES, MOST_LOCATIONS};
use super::network::MOST_PROCESSES;
use super::outline::{Range, ranges};
use crate::drawing::{Point, Stroke};
use crate::formats::pixels;
use crate::formats::uppaal::{Reading, Sketch};
use crate::game::{EdgeId, LocationId, Role};
use crate::network::{Network, Process, SiteKind};
use crate::syntax::{SourceMap, Span, Statement};

/// Our locations are larger than UPPAAL's, so they need more room.
const SPREAD: f64 = 1.35;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Drawn {
    graph: Graph,
    /// Where each of its nodes stands in the text, and each of its links.
    ranges: [Vec<Range>; 2],
    /// For each of those, its whole statement and the gap after that, which hold the comments that place it.
    marks: [Vec<[Range; 2]>; 2],
    /// The pixels of the drawing for each one of the text.
    spread: f64,
}

/// The drawing of each process that the page shows.
pub(super) fn drawings(text: &str, Reading { network, sketches, .. }: &Reading) -> Vec<Drawn> {
    let shown = &network.processes[..network.processes.len().min(MOST_PROCESSES)];
    let each = shown.iter().zip(sketches).map(|(process, sketch)| {
        let graph = graph(process, sketch, network.memory.state[process.cell] as usize, shown.len());
        let sites = process.sites.iter().take(graph.nodes.len()).map(|site| site.span).collect();
        let spans: [Vec<Span>; 2] =
            [sites, graph.links.iter().map(|link| process.transitions[link.edge.0].span).collect()];
        let marks: [Vec<[Span; 2]>; 2] = [
            sketch.marks[0].iter().copied().take(graph.nodes.len()).collect(),
            graph.links.iter().map(|link| sketch.marks[1][link.edge.0]).collect(),
        ];
        (graph, spans, marks)
    });
    let all: Vec<_> = each.collect();
    let spans = all.iter().flat_map(|(_, spans, marks)| [spans.concat(), marks.concat().concat()].concat());
    let range = &ranges(text, spans.collect());
    let drawn = all.into_iter().map(|(graph, spans, marks)| Drawn {
        graph,
        ranges: spans.map(|own| own.into_iter().map(range).collect()),
        marks: marks.map(|own| own.into_iter().map(|pair| pair.map(range)).collect()),
        spread: SPREAD,
    });
    drawn.collect()
}

/// The graph of one of `count` processes, which share the room.
fn graph(
    Process { sites, transitions, .. }: &Process,
    sketch: &Sketch,
    initial: usize,
    count: usize,
) -> Graph {
    let (spread, most) = (|point: Point| point.map(|it| it * SPREAD), MOST_LOCATIONS / count);
    let nodes =
        sites.iter().zip(&sketch.invariants).enumerate().take(most).map(|(index, (site, invariant))| {
            GraphNode {
                name: site.name.clone(),
                role: if site.kind == SiteKind::BranchPoint {
                    Role::Environment.keyword()
                } else {
                    site.role.keyword()
                },
                figure: match site.kind {
                    SiteKind::Ordinary => "",
                    SiteKind::Urgent => "U",
                    SiteKind::Committed => "C",
                    SiteKind::BranchPoint => "?",
                }
                .to_owned(),
                caption: lines([invariant]),
                detail: None,
                initial: index == initial,
                at: site.position.as_ref().map(pixels).map(spread),
                corner: None,
                groups: Vec::new(),
                origin: None,
            }
        });
    let shown = transitions
        .iter()
        .zip(&sketch.edges)
        .enumerate()
        .filter(|(_, (it, _))| it.source.max(it.destination) < most);
    let links = shown.take(MOST_EDGES / count).map(|(index, (transition, sketched))| GraphLink {
        edge: EdgeId(index),
        source: LocationId(transition.source),
        destination: LocationId(transition.destination),
        label: lines(&sketched.labels),
        stroke: match (transition.uncontrollable, transition.exact) {
            (true, _) => Stroke::Interruption,
            (_, true) => Stroke::Exact,
            _ => Stroke::Plain,
        },
        bends: sketched.bends.iter().copied().map(spread).take(32).collect(),
        corner: sketched.corner.map(spread),
    });
    Graph {
        nodes: nodes.collect(),
        links: links.collect(),
        location_count: sites.len(),
        edge_count: transitions.len(),
    }
}

/// The labels, each broken after its commas and conjunctions if it is long. An edge is seldom wide enough for it.
fn lines<'a>(labels: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    const WIDTH: usize = 16;
    const MOST_LINES: usize = 8;
    let mut lines = Vec::new();
    for label in labels.into_iter().map(|label| brief(label)).filter(|label| !label.is_empty()) {
        let mut line = String::new();
        for part in label.split_inclusive(", ").flat_map(|part| part.split_inclusive("&& ")) {
            let is_closed = line.matches(['(', '[']).count() <= line.matches([')', ']']).count();
            if !line.is_empty() && is_closed && line.len() + part.len() > WIDTH {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
            }
            line.push_str(part);
        }
        lines.push(line);
    }
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
    }
    lines
}

/// As much of a label as a drawing can show.
fn brief(label: &str) -> String {
    label[..label.floor_char_boundary(200)].to_owned()
}

/// Gives each statement of `.ptg` text that reads a variable the labels that it has in the text.
pub(super) fn quote_variables(graph: &mut Graph, text: &str, map: &SourceMap, network: &Network) {
    let names: std::collections::HashSet<_> =
        network.variables.iter().map(|(name, _)| name.as_str()).collect();
    // A drawing says what the `bare` clauses are by where it puts them.
    let clauses = |statement: &Statement, bare: &[&str], named: &[&str]| -> Option<Vec<String>> {
        let own =
            statement.clauses.iter().filter(|(keyword, _)| bare.contains(keyword) || named.contains(keyword));
        let texts: Vec<_> = own.map(|(keyword, span)| (*keyword, &text[span.start..span.end])).collect();
        let mut words =
            texts.iter().flat_map(|(_, text)| text.split(|it: char| !it.is_alphanumeric() && it != '_'));
        let label = |&(keyword, text): &(&str, &str)| {
            brief(text.strip_prefix(keyword).filter(|_| bare.contains(&keyword)).unwrap_or(text).trim())
        };
        words.any(|word| names.contains(word)).then(|| texts.iter().map(label).collect())
    };
    for (node, statement) in graph.nodes.iter_mut().zip(&map.locations) {
        clauses(statement, &["price", "cost"], &[]).into_iter().for_each(|own| node.figure = own.concat());
        clauses(statement, &["dwell", "invariant"], &[]).into_iter().for_each(|own| node.caption = own);
    }
    for link in &mut graph.links {
        let own = clauses(&map.edges[link.edge.0], &["when", "set"], &["reset", "wrap", "cost"]);
        own.into_iter().for_each(|own| link.label = own);
    }
}
