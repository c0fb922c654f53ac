//! Values and strategies as CSV, and values as LaTeX `cases`.

use super::tex::{tex_extended, tex_number, tex_text, tex_variable};
use crate::function::{Function, Interval, Line, Stretch};
use crate::game::{EdgeId, Game, LocationId};
use crate::number::{Extended, Rational};

/// A field that holds a user's text. An apostrophe keeps a spreadsheet from running it as a formula.
fn text_field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn interval_fields(Interval { start, end }: &Interval) -> String {
    let (to, closed) = end
        .as_ref()
        .map_or((Extended::Infinity, false), |end| (Extended::Finite(end.at.clone()), end.is_after));
    format!("{},{},{to},{closed}", start.at, !start.is_after)
}

/// One row for each interval on which a location's value is one line.
pub fn values_csv(game: &Game, values: &[Function]) -> String {
    let mut csv = String::from("location,from,from_closed,to,to_closed,slope,intercept\r\n");
    for (location, value) in game.locations.iter().zip(values) {
        let name = text_field(&location.name);
        csv.extend(value.stretches().map(|Stretch { interval, line }| {
            format!("{name},{},{},{}\r\n", interval_fields(&interval), line.slope, line.intercept)
        }));
    }
    csv
}

/// The edge's number and its destination. Both are empty for sitting still.
fn edge_fields(game: &Game, edge: Option<EdgeId>) -> String {
    edge.map_or_else(
        || ",".to_owned(),
        |edge| format!("{},{}", edge.0, text_field(&game[game[edge].destination].name)),
    )
}

/// A rule of a strategy, as a table shows it.
pub struct RuleRow<'a> {
    pub phase: usize,
    /// How many moves the phase lasts, unless it is the last.
    pub moves: Option<u64>,
    pub location: LocationId,
    pub interval: &'a Interval,
    /// `None` for sitting still.
    pub edge: Option<EdgeId>,
    pub until: Option<&'a Rational>,
    pub delay: Option<&'a Rational>,
}

pub fn strategy_csv<'a>(game: &Game, rows: impl Iterator<Item = RuleRow<'a>>) -> String {
    let mut csv =
        String::from("phase,moves,location,from,from_closed,to,to_closed,edge,destination,until,for\r\n");
    csv.extend(rows.map(|RuleRow { phase, moves, location, interval, edge, until, delay }| {
        let source = text_field(&game[location].name);
        let [until, delay] = [until, delay].map(|time| time.map(Rational::to_string).unwrap_or_default());
        let moves = moves.map(|moves| moves.to_string()).unwrap_or_default();
        format!(
            "{phase},{moves},{source},{},{},{until},{delay}\r\n",
            interval_fields(interval),
            edge_fields(game, edge)
        )
    }));
    csv
}

fn tex_line(line: &Line, clock: &str) -> String {
    let Some(intercept) = line.intercept.finite().filter(|_| !line.slope.is_zero()) else {
        return tex_extended(&line.intercept);
    };
    let size = if line.slope.abs() == Rational::ONE { String::new() } else { tex_number(&line.slope.abs()) };
    match (intercept.is_zero(), line.slope.is_negative()) {
        (true, false) => format!("{size}{clock}"),
        (true, true) => format!("-{size}{clock}"),
        (false, negative) => {
            format!("{} {} {size}{clock}", tex_number(intercept), if negative { '-' } else { '+' })
        }
    }
}

fn tex_condition(interval: &Interval, clock: &str) -> String {
    let start = tex_number(&interval.start.at);
    match &interval.end {
        _ if interval.as_point().is_some() => format!("{clock} = {start}"),
        None => format!("{clock} {} {start}", if interval.start.is_after { ">" } else { "\\ge" }),
        Some(end) => {
            let relation = |strict: bool| if strict { "<" } else { "\\le" };
            format!(
                "{start} {} {clock} {} {}",
                relation(interval.start.is_after),
                relation(!end.is_after),
                tex_number(&end.at)
            )
        }
    }
}

/// A displayed `cases` block for each location.
pub fn cases(game: &Game, values: &[Function]) -> String {
    let clock = tex_variable(&game.clocks[0]);
    let blocks = game.locations.iter().zip(values).map(|(location, value)| {
        let row = |Stretch { interval, line }| format!("    {} & \\text{{if }} {}", tex_line(&line, &clock), tex_condition(&interval, &clock));
        let rows = value.stretches().map(row).collect::<Vec<_>>().join(" \\\\\n");
        let name = tex_text(&location.name);
        format!("\\[\n  \\mathrm{{OptCost}}(\\text{{{name}}}, {clock}) = \\begin{{cases}}\n{rows}\n  \\end{{cases}}\n\\]\n")
    });
    format!("% Needs \\usepackage{{amsmath}}.\n{}", blocks.collect::<String>())
}
