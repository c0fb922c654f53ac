//! Writes an XTA model as XML. Its code is copied as it is, comments and all.

use std::fmt::{self, Write};

use super::lexer::one_line;
use super::parser::parse;
use super::settings::{PREFIX, Settings, content};
use super::tree::{Edge, Item, Marks, Model, State, Template, extent};
use crate::drawing::{self, Point};
use crate::formats::{blueprint, pixels};
use crate::game::{self, Game, Location, LocationId, Role};
use crate::network::SiteKind;
use crate::syntax::{Diagnostic, Span, edited, is_blank};

/// Text as XML has it. It cannot hold most control characters at all.
pub fn escaped(text: &str) -> String {
    let plain = text.replace(
        |it: char| {
            (it.is_control() && !it.is_ascii_whitespace()) || matches!(it, '\u{c}' | '\u{fffe}' | '\u{ffff}')
        },
        " ",
    );
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `span`, with the end of its line if it has that line to itself.
pub fn whole_line(text: &str, span: Span) -> Span {
    let is_alone =
        (span.start == 0 || text[..span.start].ends_with('\n')) && text[span.end..].starts_with('\n');
    (span.start..span.end + usize::from(is_alone)).into()
}

pub fn to_xml(text: &str) -> Result<String, Diagnostic> {
    // The queries have elements of their own.
    let (_, Settings { queries, comments, .. }) = parse(text)?;
    let listed = comments
        .iter()
        .filter(|(key, _)| *key == "query")
        .map(|&(_, span)| (whole_line(text, span), String::new()));
    let rest = edited(text, listed.collect());
    let (model, settings) = parse(&rest)?;
    let queries = queries.iter().map(|span| one_line(&text[span.start..span.end])).collect();
    let end =
        settings.queries.first().and_then(|first| rest[..first.start].rfind("query")).unwrap_or(rest.len());
    let late = settings
        .comments
        .iter()
        .filter(|(_, span)| span.start >= end)
        .map(|(_, span)| format!("\n{}", &rest[span.start..span.end]));
    Ok(Document { text: &rest[..end], late: late.collect(), model, queries }.to_string())
}

struct Document<'a> {
    text: &'a str,
    /// The settings that stand after its end.
    late: String,
    model: Model<'a>,
    queries: Vec<String>,
}

/// Where the locations are pinned, or else a simple layout.
fn positions(template: &Template<'_>) -> Vec<Point> {
    let locations = template.states.iter().enumerate().map(|(index, state)| Location {
        initial: index == template.initial,
        position: state.marks.points.first().cloned(),
        ..Location::new("", Role::Controller)
    });
    let edges =
        template.edges.iter().map(|edge| game::Edge::new(LocationId(edge.ends[0]), LocationId(edge.ends[1])));
    drawing::positions(&blueprint(&Game {
        locations: locations.collect(),
        edges: edges.collect(),
        ..Game::default()
    }))
}

impl Document<'_> {
    fn code(&self, span: Span) -> String {
        escaped(self.text[span.start..span.end].trim_matches(is_blank))
    }

    /// The labels, one below the other from `[x, y]` on, and then the comments.
    fn labels(
        &self,
        labels: &[(&str, Span)],
        (marks, flag): (&Marks, &str),
        [x, y]: Point,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        for (row, (kind, span)) in (0..).zip(labels) {
            writeln!(
                f,
                "\t\t\t<label kind=\"{kind}\" x=\"{}\" y=\"{}\">{}</label>",
                x as i32,
                y as i32 + 17 * row,
                self.code(*span)
            )?;
        }
        let own = marks
            .comments
            .iter()
            .filter(|it| labels.iter().all(|(_, label)| it.start < label.start || label.end < it.end));
        let plain =
            own.map(|span| content(&self.text[span.start..span.end])).filter(|it| !it.starts_with(PREFIX));
        let comments: Vec<_> =
            plain.map(escaped).chain(marks.is_flagged.then(|| format!("{PREFIX} {flag}"))).collect();
        if comments.is_empty() {
            Ok(())
        } else {
            writeln!(f, "\t\t\t<label kind=\"comments\">{}</label>", comments.join("\n"))
        }
    }

    fn state(&self, id: usize, state: &State<'_>, at: Point, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = at.map(|pixels| pixels.round() as i32);
        if state.kind == SiteKind::BranchPoint {
            return writeln!(f, "\t\t<branchpoint id=\"id{id}\" x=\"{x}\" y=\"{y}\"/>");
        }
        writeln!(f, "\t\t<location id=\"id{id}\" x=\"{x}\" y=\"{y}\">")?;
        writeln!(f, "\t\t\t<name x=\"{}\" y=\"{}\">{}</name>", x - 10, y - 34, state.name.text)?;
        let labels = [("invariant", extent(&state.invariant)), ("exponentialrate", state.rate)];
        let labels: Vec<_> = labels.into_iter().filter_map(|(kind, span)| Some((kind, span?))).collect();
        self.labels(&labels, (&state.marks, "max"), [at[0] - 30.0, at[1] + 17.0], f)?;
        let flag = match state.kind {
            SiteKind::Urgent => "\t\t\t<urgent/>\n",
            SiteKind::Committed => "\t\t\t<committed/>\n",
            _ => "",
        };
        writeln!(f, "{flag}\t\t</location>")
    }

    fn edge(
        &self,
        edge: &Edge<'_>,
        first_id: usize,
        positions: &[Point],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let [source, destination] = edge.ends.map(|end| first_id + end);
        let owner = if edge.is_controllable { "" } else { " controllable=\"false\"" };
        writeln!(
            f,
            "\t\t<transition{owner}>\n\t\t\t<source ref=\"id{source}\"/>\n\t\t\t<target ref=\"id{destination}\"/>"
        )?;
        let nails: Vec<Point> = edge.marks.points.iter().map(pixels).collect();
        let middle = [0, 1].map(|axis| positions[edge.ends[0]][axis].midpoint(positions[edge.ends[1]][axis]));
        let [x, y] = nails.get(nails.len() / 2).copied().unwrap_or(middle);
        self.labels(
            &edge.labels,
            (&edge.marks, "exact"),
            edge.marks.label.as_ref().map_or([x - 30.0, y], pixels),
            f,
        )?;
        write_nails(nails.into_iter(), f)?;
        writeln!(f, "\t\t</transition>")
    }

    fn template(&self, template: &Template<'_>, first_id: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (positions, [parameters, declarations]) =
            (positions(template), template.head.map(|span| self.code(span)));
        writeln!(
            f,
            "\t<template>\n\t\t<name>{}</name>\n\t\t<parameter>{parameters}</parameter>",
            template.name.text
        )?;
        writeln!(f, "\t\t<declaration>{declarations}</declaration>")?;
        template
            .states
            .iter()
            .enumerate()
            .try_for_each(|(index, state)| self.state(first_id + index, state, positions[index], f))?;
        writeln!(f, "\t\t<init ref=\"id{}\"/>", first_id + template.initial)?;
        template.edges.iter().try_for_each(|edge| self.edge(edge, first_id, &positions, f))?;
        writeln!(f, "\t</template>")
    }
}

impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last =
            self.model.items.iter().rposition(|(item, _)| matches!(item, Item::Template(_))).unwrap_or(0);
        let (mut global, mut system, mut templates, mut done) = (String::new(), String::new(), Vec::new(), 0);
        // XML has all templates after the declarations, and all instances after the templates.
        for (item, span) in self.model.items.iter().take(last + 1) {
            global.push_str(&self.text[done..span.start]);
            match item {
                Item::Template(template) => templates.push(template),
                Item::Instance(_) => writeln!(system, "{}", &self.text[span.start..span.end])?,
                _ => global.push_str(&self.text[span.start..span.end]),
            }
            done = span.end;
        }
        system.extend([self.text[done..].trim_matches(is_blank), &self.late]);
        writeln!(f, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<nta>")?;
        writeln!(f, "\t<declaration>{}</declaration>", escaped(global.trim_matches(is_blank)))?;
        templates.into_iter().try_fold(0, |id, template| {
            self.template(template, id, f).map(|()| id + template.states.len())
        })?;
        writeln!(f, "\t<system>{}</system>", escaped(&system))?;
        write_queries(&self.queries, f)
    }
}

pub fn write_nails(mut nails: impl Iterator<Item = Point>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    nails.try_for_each(|[x, y]| {
        writeln!(f, "\t\t\t<nail x=\"{}\" y=\"{}\"/>", x.round() as i32, y.round() as i32)
    })
}

/// The end of a document.
pub fn write_queries(queries: &[String], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let each = queries.iter().map(|it| {
        format!(
            "\t\t<query>\n\t\t\t<formula>{}</formula>\n\t\t\t<comment></comment>\n\t\t</query>\n",
            escaped(it)
        )
    });
    if queries.is_empty() {
        writeln!(f, "</nta>")
    } else {
        writeln!(f, "\t<queries>\n{}\t</queries>\n</nta>", each.collect::<String>())
    }
}
