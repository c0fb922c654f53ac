//! Optimal costs as LaTeX that keeps within the page, however many rows they have and however long those are.

use super::labels::setting_text;
use super::tex::{tex_extended, tex_name, tex_number, tex_variable, tex_width};
use super::{Clocks, Spelling};
use crate::function::{Function, Interval, Line, Stretch};
use crate::game::Game;
use crate::number::{Extended, Rational};
use crate::surface::Patch;

/// A `cases` block cannot be broken across pages, or across lines. These are its limits, in rows and in ems.
const MOST_CASES: usize = 16;
const WIDEST_CASES: f64 = 33.0;
/// The widest column of formulas in a list, in ems.
const WIDEST_COLUMN: f64 = 14.0;

/// A setting of a list, by which no page ends between it and the line before it.
const KEEP_HEADING: &str = r"\csname @beginparpenalty\endcsname=10000";

/// A formula and where it holds, both for mathematics.
struct Row {
    formula: String,
    condition: Condition,
}

enum Condition {
    /// All of these hold.
    If(Vec<String>),
    Everywhere,
    Otherwise,
}

impl Condition {
    fn for_mathematics(&self) -> String {
        match self {
            Self::If(parts) => format!("\\text{{if }} {}", parts.join(",\\ ")),
            Self::Everywhere | Self::Otherwise => format!("\\text{{{}}}", self.for_text()),
        }
    }

    /// A line can end after each of its parts.
    fn for_text(&self) -> String {
        match self {
            Self::If(parts) => format!("if ${}$", parts.join("$, $")),
            Self::Everywhere => "everywhere".to_owned(),
            Self::Otherwise => "anywhere else".to_owned(),
        }
    }
}

fn tex_line(line: &Line, clock: &str) -> String {
    let Some(intercept) = line.intercept.finite() else { return tex_extended(&line.intercept) };
    if line.slope.is_zero() {
        return tex_number(intercept);
    }
    let size = if line.slope.abs() == Rational::ONE { String::new() } else { tex_number(&line.slope.abs()) };
    match (intercept.is_zero(), line.slope.is_negative()) {
        (true, false) => format!("{size}{clock}"),
        (true, true) => format!("-{size}{clock}"),
        (false, false) => format!("{} + {size}{clock}", tex_number(intercept)),
        (false, true) => format!("{} - {size}{clock}", tex_number(intercept)),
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

fn widest(texts: impl Iterator<Item = String>) -> f64 {
    texts.map(|text| tex_width(&text)).fold(0.0, f64::max)
}

/// The function of one location: as `cases` if that fits on a page, and otherwise as a list.
fn block(name: &str, clocks: &[String], rows: &[Row]) -> String {
    let head = format!("\\mathrm{{OptCost}}(\\text{{{name}}}, {})", clocks.join(", "));
    let formulas = widest(rows.iter().map(|row| row.formula.clone()));
    let conditions = widest(rows.iter().map(|row| row.condition.for_mathematics()));
    // The equals sign, the brace and the gap between the columns.
    let width = tex_width(&head) + 3.5 + formulas + conditions;
    if rows.len() <= MOST_CASES && width <= WIDEST_CASES {
        let each =
            rows.iter().map(|row| format!("    {} & {}", row.formula, row.condition.for_mathematics()));
        let body = each.collect::<Vec<_>>().join(" \\\\\n");
        return format!("\\[\n  {head} = \\begin{{cases}}\n{body}\n  \\end{{cases}}\n\\]\n");
    }
    let column = formulas.min(WIDEST_COLUMN);
    let item = |Row { formula, condition }: &Row| {
        if tex_width(formula) <= column {
            format!("  \\item[${formula}$\\hfill] {}\n", condition.for_text())
        } else {
            format!("  \\item ${formula}$ \\quad {}\n", condition.for_text())
        }
    };
    format!(
        "\n\\smallskip{{\\raggedright\\noindent $\\mathrm{{OptCost}}(${name}, ${})$ is\\par}}\\nopagebreak\n\
         \\begin{{list}}{{}}{{\\labelwidth={column:.1}em \\labelsep=1em \\leftmargin={:.1}em \\itemsep=2pt \\parsep=0pt{KEEP_HEADING}}}\\raggedright\n\
         {}\\end{{list}}\n",
        clocks.join("$, $"),
        column + 3.0,
        rows.iter().map(item).collect::<String>(),
    )
}

/// A line that says what the values are for, and a block for each location.
fn blocks(game: &Game, rows: impl Iterator<Item = Vec<Row>>) -> String {
    let clocks: Vec<_> = game.clocks.iter().map(|clock| tex_variable(clock)).collect();
    let each = game
        .locations
        .iter()
        .zip(rows)
        .map(|(location, rows)| block(&tex_name(&location.name), &clocks, &rows));
    format!(
        "% Needs \\usepackage{{amsmath}}.\n{{\\raggedright\\noindent The optimal costs at {}:\\par}}\\nopagebreak\n{}",
        tex_name(&setting_text(game)),
        each.collect::<String>()
    )
}

/// The functions of one clock.
pub fn cases(game: &Game, values: &[Function]) -> String {
    let clock = &tex_variable(&game.clocks[0]);
    let row = |Stretch { interval, line }| Row {
        formula: tex_line(&line, clock),
        condition: Condition::If(vec![tex_condition(&interval, clock)]),
    };
    blocks(game, values.iter().map(|value| value.stretches().map(row).collect()))
}

/// The disjoint `cells` of each location.
pub fn surface_cases(game: &Game, cells: &[Vec<Patch>]) -> String {
    let clocks = Clocks(&game.clocks);
    let row = |(cell, value): &Patch| {
        let formula = match value {
            Some(value) => clocks.formula_text(value, Spelling::Tex),
            None => tex_extended(&Extended::MinusInfinity),
        };
        let parts = clocks.cell_parts(cell, Spelling::Tex);
        Row {
            formula,
            condition: if parts.is_empty() { Condition::Everywhere } else { Condition::If(parts) },
        }
    };
    let otherwise = || Row { formula: tex_extended(&Extended::Infinity), condition: Condition::Otherwise };
    blocks(game, cells.iter().map(|cells| cells.iter().map(row).chain([otherwise()]).collect()))
}
