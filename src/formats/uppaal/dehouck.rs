//! The games of Dehouck's solver, which are drawn in UPPAAL's editor with labels of their own.
//!
//! An invariant is a price, a guard is `[a,b]`, a synchronisation is a cost, and the update `r` is a reset. The initial
//! location is the target.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::from_xml::labels;
use super::xml::{Xml, children, is_controllable, position, text_of};
use crate::function::Interval;
use crate::game::{ClockId, Edge, Game, Guard, Location, LocationId, Reset, Role, TargetCost};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Parsed, Report, Severity, SourceMap, Statement, past_limit, shortened};

/// No guard of UPPAAL's own starts with a square bracket.
pub fn is_recognised(xml: &Xml<'_>) -> bool {
    let edges = xml.first_template().into_iter().flat_map(|template| children(template, "transition"));
    edges.flat_map(|edge| labels(edge, "guard")).any(|guard| text_of(guard).starts_with('['))
}

pub fn import(xml: &Xml<'_>) -> Result<Parsed, Vec<Diagnostic>> {
    let template = xml.first_template().map_err(|error| vec![error])?;
    let (mut game, mut map, mut report) = (Game::default(), SourceMap::default(), Report::default());
    let target = children(template, "init").next().and_then(|init| init.attribute("ref"));
    let (mut ids, mut names) = (HashMap::new(), HashSet::new());
    for node in children(template, "location") {
        let (id, span) = (node.attribute("id").unwrap_or_default(), xml.place(node));
        let name = children(node, "name")
            .next()
            .map(text_of)
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| id.to_owned());
        let price = report.keep(number(xml, node, "invariant")).unwrap_or_default();
        let location = match target == Some(id) {
            true => Location::new(name.clone(), Role::Target(TargetCost::FREE)),
            false => Location { price, ..Location::new(name.clone(), Role::Controller) },
        };
        if ids.insert(id, game.add_location(Location { position: position(node), ..location })).is_some()
            || !names.insert(name)
        {
            report.add(
                Diagnostic::error(span, "this location's name or id is used twice").with_hint("rename one"),
            );
        }
        map.locations.push(Statement::whole(span));
        past_limit(&game, span).map_or(Ok(()), |refusal| Err(vec![refusal]))?;
    }
    let mut owners = vec![None; game.locations.len()];
    for node in children(template, "transition") {
        let Some(edge) = report.keep(edge(xml, node, &ids)) else { continue };
        let (source, is_ours) = (&mut game.locations[edge.source.0], is_controllable(node));
        if *owners[edge.source.0].get_or_insert(is_ours) != is_ours {
            let error = Diagnostic::error(
                xml.place(node),
                format!("`{}` has edges of both players", shortened(&source.name)),
            );
            report.add(error.with_hint("in Dehouck's format each location has one owner"));
        } else if !is_ours && !source.is_target() {
            source.role = Role::Environment;
        }
        game.edges.push(edge);
        map.edges.push(Statement::whole(xml.place(node)));
    }
    if let Some(start) = game.locations.iter_mut().find(|location| !location.is_target()) {
        start.initial = true;
        let hint = format!(
            "its initial location is the target, and it names no start, so plays start in `{}`",
            shortened(&start.name)
        );
        report.add(
            Diagnostic::new(Severity::Warning, None, "this is read as a game of Dehouck's solver")
                .with_hint(hint),
        );
    }
    report.conclude(game, map)
}

/// The number in the label of this kind, or else 0.
fn number(xml: &Xml<'_>, node: Node<'_, '_>, kind: &'static str) -> Result<Rational, Diagnostic> {
    labels(node, kind).find(|label| !text_of(*label).is_empty()).map_or(Ok(Rational::ZERO), |label| {
        let hint = "in Dehouck's format an invariant is a price, and a synchronisation is a cost";
        text_of(label)
            .parse::<Rational>()
            .map_err(|error| Diagnostic::error(xml.place(label), error.to_string()).with_hint(hint))
    })
}

fn edge(xml: &Xml<'_>, node: Node<'_, '_>, ids: &HashMap<&str, LocationId>) -> Result<Edge, Diagnostic> {
    let error = |at, message| Diagnostic::error(xml.place(at), message);
    let end = |name| ids.get(children(node, name).next()?.attribute("ref")?).copied();
    let (source, destination) = end("source")
        .zip(end("target"))
        .ok_or_else(|| error(node, "this edge does not join two locations"))?;
    // That solver lets an edge without a guard fire only at 0.
    let interval = labels(node, "guard").next().map_or(Ok(Interval::point(Rational::ZERO)), |label| {
        let text = text_of(label);
        let ends = text.strip_prefix('[').and_then(|inside| inside.strip_suffix(']')?.split_once(','));
        let ends = ends
            .and_then(|(least, most)| least.parse::<Rational>().ok().zip(most.parse().ok()))
            .filter(|(least, _)| !least.is_negative());
        ends.and_then(|(least, most)| Interval::closed(least, Some(most)))
            .ok_or_else(|| error(label, "in Dehouck's format a guard is `[a,b]`, with 0 <= a <= b"))
    })?;
    let resets = match labels(node, "assignment").find(|label| !text_of(*label).is_empty()) {
        Some(label) if text_of(label) != "r" => {
            return Err(error(label, "in Dehouck's format the only update is `r`, for a reset"));
        }
        label => Vec::from_iter(label.map(|_| Reset::to_zero(ClockId(0)))),
    };
    let (guard, cost) = (Guard::within(ClockId(0), &interval), number(xml, node, "synchronisation")?);
    Ok(Edge { guard, resets, cost, ..Edge::new(source, destination) })
}
