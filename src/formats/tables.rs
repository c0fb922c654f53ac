//! Values and strategies as CSV.

use super::{Clocks, Spelling};
use crate::function::{Function, Interval, Stretch};
use crate::game::{Action, EdgeId, Game, LocationId};
use crate::number::{Extended, Rational};
use crate::polyhedron::{Affine, Polyhedron};
use crate::surface::Patch;

/// A field that holds a user's text. An apostrophe keeps a spreadsheet from running it as a formula.
fn text_field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// A fraction always has its sign, since a spreadsheet would take `9/5` for a date.
fn number_field(number: &impl ToString) -> String {
    let text = number.to_string();
    if text.contains('/') && !text.starts_with('-') { format!("+{text}") } else { text }
}

fn interval_fields(Interval { start, end }: &Interval) -> String {
    let (to, closed) = end
        .as_ref()
        .map_or((Extended::Infinity, false), |end| (Extended::Finite(end.at.clone()), end.is_after));
    format!("{},{},{},{closed}", number_field(&start.at), !start.is_after, number_field(&to))
}

/// The file with these `headings` and `rows`. Each row ends with the δ and the semantics that it is for.
fn csv(game: &Game, headings: &str, rows: impl Iterator<Item = String>) -> String {
    let setting = format!("{},{}", number_field(&game.delta), game.semantics);
    let mut text = format!("{headings},delta,semantics\r\n");
    text.extend(rows.map(|row| format!("{row},{setting}\r\n")));
    text
}

/// One row for each interval on which a location's value is one line.
pub fn values_csv(game: &Game, values: &[Function]) -> String {
    let rows = game.locations.iter().zip(values).flat_map(|(location, value)| {
        let name = text_field(&location.name);
        value.stretches().map(move |Stretch { interval, line }| {
            let slope = number_field(&line.slope);
            let intercept = number_field(&line.intercept);
            format!("{name},{},{slope},{intercept}", interval_fields(&interval))
        })
    });
    csv(game, "location,from,from_closed,to,to_closed,slope,intercept", rows)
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
    let rows = rows.map(|RuleRow { phase, moves, location, interval, edge, until, delay }| {
        let source = text_field(&game[location].name);
        let [until, delay] = [until, delay].map(|time| time.map(number_field).unwrap_or_default());
        let moves = moves.map(|moves| moves.to_string()).unwrap_or_default();
        format!(
            "{phase},{moves},{source},{},{},{until},{delay}",
            interval_fields(interval),
            edge_fields(game, edge)
        )
    });
    csv(game, "phase,moves,location,from,from_closed,to,to_closed,edge,destination,until,for", rows)
}

/// The headings of a formula's columns: its constant, and its coefficient of each clock.
fn formula_headings(game: &Game) -> String {
    game.clocks.iter().fold("constant".to_owned(), |headings, clock| {
        format!("{headings},{}", text_field(&format!("per {clock}")))
    })
}

/// With no formula, the constant is `absent` and the coefficients are empty.
fn formula_fields(game: &Game, form: Option<&Affine>, absent: &str) -> String {
    let written =
        |form: &Affine| form.0[..=game.clocks.len()].iter().map(number_field).collect::<Vec<_>>().join(",");
    form.map_or_else(|| absent.to_owned() + &",".repeat(game.clocks.len()), written)
}

fn cell_fields(game: &Game, location: usize, cell: &Polyhedron) -> String {
    let place = Clocks(&game.clocks).cell_text(cell, Spelling::Plain);
    // Brackets keep a spreadsheet from reading a leading minus sign as a formula.
    format!("{},{}", text_field(&game.locations[location].name), text_field(&format!("({place})")))
}

/// One row for each of the disjoint `cells` of each location.
pub fn surfaces_csv(game: &Game, cells: &[Vec<Patch>]) -> String {
    let rows = cells.iter().enumerate().flat_map(|(location, cells)| {
        cells.iter().map(move |(cell, value)| {
            format!("{},{}", cell_fields(game, location, cell), formula_fields(game, value.as_ref(), "-inf"))
        })
    });
    csv(game, &format!("location,where,{}", formula_headings(game)), rows)
}

/// One row for each rule: its location, its cell, its edge and its delay.
pub fn cell_rules_csv<'a>(
    game: &Game,
    rules: impl Iterator<Item = (usize, &'a Polyhedron, &'a Action<Affine>)>,
) -> String {
    let rows = rules.map(|(location, cell, action)| {
        let delay =
            formula_fields(game, if let Action::Take(_, delay) = action { Some(delay) } else { None }, "");
        format!("{},{},{delay}", cell_fields(game, location, cell), edge_fields(game, action.edge()))
    });
    csv(game, &format!("location,where,edge,destination,{}", formula_headings(game)), rows)
}
