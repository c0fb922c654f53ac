//! Values and strategies as CSV, and values as LaTeX `cases`.

use super::tex::{tex_extended, tex_name, tex_number, tex_variable};
use super::{Clocks, Spelling};
use crate::function::{Function, Interval, Line, Stretch};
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

/// One row for each interval on which a location's value is one line.
pub fn values_csv(game: &Game, values: &[Function]) -> String {
    let mut csv = String::from("location,from,from_closed,to,to_closed,slope,intercept\r\n");
    for (location, value) in game.locations.iter().zip(values) {
        let name = text_field(&location.name);
        csv.extend(value.stretches().map(|Stretch { interval, line }| {
            format!(
                "{name},{},{},{}\r\n",
                interval_fields(&interval),
                number_field(&line.slope),
                number_field(&line.intercept)
            )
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
        let [until, delay] = [until, delay].map(|time| time.map(number_field).unwrap_or_default());
        let moves = moves.map(|moves| moves.to_string()).unwrap_or_default();
        format!(
            "{phase},{moves},{source},{},{},{until},{delay}\r\n",
            interval_fields(interval),
            edge_fields(game, edge)
        )
    }));
    csv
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
            format!(
                "{},{}\r\n",
                cell_fields(game, location, cell),
                formula_fields(game, value.as_ref(), "-inf")
            )
        })
    });
    format!("location,where,{}\r\n{}", formula_headings(game), rows.collect::<String>())
}

/// One row for each rule: its location, its cell, its edge and its delay.
pub fn cell_rules_csv<'a>(
    game: &Game,
    rules: impl Iterator<Item = (usize, &'a Polyhedron, &'a Action<Affine>)>,
) -> String {
    let rows = rules.map(|(location, cell, action)| {
        let delay =
            formula_fields(game, if let Action::Take(_, delay) = action { Some(delay) } else { None }, "");
        format!("{},{},{delay}\r\n", cell_fields(game, location, cell), edge_fields(game, action.edge()))
    });
    format!("location,where,edge,destination,{}\r\n{}", formula_headings(game), rows.collect::<String>())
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

/// A displayed `cases` block for each location, from the formula and the condition of each of its rows.
fn case_blocks(game: &Game, rows: impl Iterator<Item = Vec<[String; 2]>>) -> String {
    let clocks = game.clocks.iter().map(|clock| tex_variable(clock)).collect::<Vec<_>>().join(", ");
    let blocks = game.locations.iter().zip(rows).map(|(location, rows)| {
        let rows: Vec<_> = rows.iter().map(|[formula, condition]| format!("    {formula} & {condition}")).collect();
        let (name, rows) = (tex_name(&location.name), rows.join(" \\\\\n"));
        format!("\\[\n  \\mathrm{{OptCost}}(\\text{{{name}}}, {clocks}) = \\begin{{cases}}\n{rows}\n  \\end{{cases}}\n\\]\n")
    });
    format!("% Needs \\usepackage{{amsmath}}.\n{}", blocks.collect::<String>())
}

/// The functions of one clock, as `cases`.
pub fn cases(game: &Game, values: &[Function]) -> String {
    let clock = &tex_variable(&game.clocks[0]);
    let row = |Stretch { interval, line }| {
        [tex_line(&line, clock), format!("\\text{{if }} {}", tex_condition(&interval, clock))]
    };
    case_blocks(game, values.iter().map(|value| value.stretches().map(row).collect()))
}

/// The disjoint `cells` of each location, as `cases`.
pub fn surface_cases(game: &Game, cells: &[Vec<Patch>]) -> String {
    let clocks = Clocks(&game.clocks);
    let row = |(cell, value): &Patch| {
        let value = value.as_ref().map_or_else(
            || tex_extended(&Extended::MinusInfinity),
            |value| clocks.formula_text(value, Spelling::Tex),
        );
        let place = clocks.cell_text(cell, Spelling::Tex);
        [
            value,
            if place.is_empty() {
                "\\text{everywhere}".to_owned()
            } else {
                format!("\\text{{if }} {}", place.replace(", ", ",\\ "))
            },
        ]
    };
    let otherwise = || [tex_extended(&Extended::Infinity), "\\text{anywhere else}".to_owned()];
    case_blocks(game, cells.iter().map(|cells| cells.iter().map(row).chain([otherwise()]).collect()))
}
