//! Answers for people: aligned tables, and exact fractions with decimals beside them.

use std::io::{Result, Write};

use rptg::budget::{Budget, Meter};
use rptg::formats::Clocks;
use rptg::function::Stretch;
use rptg::game::Game;
use rptg::surface::Surface;
use rptg::{
    Extended, InitialValue, Limit, Rational, RobustnessAnswer, SolveAnswer, StrategyAnswer, Surfaces, Values,
    VerifyAnswer,
};

use crate::diagnostics::harmless;

fn with_decimal(value: &Extended) -> String {
    match value.finite().and_then(Rational::decimal_label) {
        Some(decimal) => format!("{value} {decimal}"),
        None => value.to_string(),
    }
}

fn say(out: &mut dyn Write, line: &str) -> Result<()> {
    writeln!(out, "{}", harmless(line))
}

fn table<const COLUMNS: usize>(
    out: &mut dyn Write,
    heading: [&str; COLUMNS],
    rows: impl IntoIterator<Item = [String; COLUMNS]>,
) -> Result<()> {
    /// The rows that settle the widths. The others are written as they come, so that no table is held whole.
    const MEASURED: usize = 10_000;
    let mut rest = std::iter::once(heading.map(str::to_owned)).chain(rows);
    let first: Vec<_> = rest.by_ref().take(MEASURED).collect();
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        first.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60)
    });
    writeln!(out)?;
    first.into_iter().chain(rest).try_for_each(|row| {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        say(out, cells.join("   ").trim_end())
    })
}

/// A column that has `name` in its first row alone.
fn first_only(name: &str) -> impl Iterator<Item = String> + use<> {
    std::iter::once(name.to_owned()).chain(std::iter::repeat(String::new()))
}

/// The interval, the formula, and the value at each end, or its limit there.
fn cells(Stretch { interval, line }: &Stretch, variable: &str) -> [String; 4] {
    let ends = [Some(&interval.start), interval.end.as_ref().filter(|_| !line.slope.is_zero())];
    let [from, to] = ends.map(|end| {
        end.filter(|_| line.intercept.finite().is_some()).map(|end| with_decimal(&line.at(&end.at)))
    });
    let span = interval.as_point().map_or_else(|| interval.to_string(), Rational::to_string);
    [span, line.formula(variable), from.unwrap_or_default(), to.unwrap_or_default()]
}

fn functions(out: &mut dyn Write, game: &Game, heading: &str, values: &Values) -> Result<()> {
    let clock = &game.clocks[0];
    let rows = values.iter().flat_map(|(name, function)| {
        first_only(name).zip(function.stretches()).map(move |(name, stretch)| {
            let [interval, formula, from, to] = cells(&stretch, clock);
            [name, interval, formula, from, to]
        })
    });
    table(out, ["location", clock, heading, "from", "to"], rows)
}

fn surfaces(out: &mut dyn Write, game: &Game, heading: &str, surfaces: &Surfaces) -> Result<()> {
    // Cutting the pieces apart only makes them easier to read, so it must not take long.
    let meter = &mut Meter::new(Budget { work: 2_000_000, ..Budget::default() });
    let (mut rows, mut overlaps) = (Vec::new(), false);
    for (name, epigraph) in surfaces.locations().zip(surfaces.epigraphs().iter()) {
        let (tiles, are_disjoint) = Surface::of(epigraph).tiles(meter);
        overlaps |= !are_disjoint && tiles.len() > 1;
        let mut own: Vec<_> =
            tiles.iter().map(|(cell, value)| Clocks(&game.clocks).row(cell, value.as_ref())).collect();
        own.extend(tiles.is_empty().then(|| ["everywhere", "inf"].map(str::to_owned)));
        rows.extend(first_only(name).zip(own).map(|(name, [place, value])| [name, value, place]));
    }
    table(out, ["location", heading, "where"], rows)?;
    let overlap = if overlaps { " Where several hold, the least counts." } else { "" };
    writeln!(out, "\nWhere no row holds, it is inf.{overlap}")
}

fn heading(out: &mut dyn Write, game: &Game) -> Result<()> {
    let title = game.title.as_ref().map_or_else(String::new, |title| format!("{title}: "));
    say(out, &format!("{title}δ = {}, {} semantics", game.delta, game.semantics))
}

fn initial_values(
    out: &mut dyn Write,
    (what, game): (&str, &Game),
    initial: &[InitialValue],
    bound: Option<&Rational>,
) -> Result<()> {
    initial.iter().try_for_each(|state| {
        let name = format!("{what}({}{})", state.location, ", 0".repeat(game.clocks.len()));
        let [value, lower, upper] = [&state.value, &state.lower_bound, &state.upper_bound]
            .map(|cost| cost.as_ref().map(with_decimal));
        let claim = match (value, lower) {
            (Some(value), _) => format!("{name} = {value}"),
            (None, Some(lower)) => format!("{lower} <= {name} <= {}", upper.unwrap_or_default()),
            (None, None) => format!("{name} <= {}", upper.unwrap_or_default()),
        };
        let is_at_bound = bound.is_some() && state.value.as_ref().and_then(Extended::finite) == bound;
        let verdict = match (state.within_bound, state.attained) {
            (None, _) => "unresolved",
            (Some(false), _) => "no",
            (_, Some(false)) => {
                "yes, but only in the limit: against the best environment, every play costs more"
            }
            (_, None) if is_at_bound => "yes, but perhaps only in the limit",
            _ => "yes",
        };
        let verdict = bound.map_or_else(String::new, |bound| format!("   within {bound}: {verdict}"));
        say(out, &(claim + &verdict))
    })
}

fn unresolved(out: &mut dyn Write, reason: Option<&String>, limit: Option<Limit>) -> Result<()> {
    let flag = match limit {
        Some(Limit::Work) => "--max-work",
        Some(Limit::Pieces) => "--max-pieces",
        _ => "--max-work or --max-pieces",
    };
    let advice = |reason: &str| {
        if reason.contains("budget") { format!(" Raising {flag} may help.") } else { String::new() }
    };
    reason.map_or(Ok(()), |reason| say(out, &format!("Unresolved: {reason}.{}", advice(reason))))
}

pub fn solution(out: &mut dyn Write, game: &Game, answer: &SolveAnswer, full_bounds: bool) -> Result<()> {
    heading(out, game)?;
    let cost = answer.cost.as_ref().map_or_else(String::new, |cost| format!("; the cost is {cost}"));
    answer.query.iter().try_for_each(|query| say(out, &format!("Query: {query}{cost}")))?;
    unresolved(out, answer.reason.as_ref(), answer.limit_met)?;
    initial_values(out, ("OptCost", game), &answer.initial, answer.bound.as_ref())?;
    answer.explanation.iter().try_for_each(|explanation| say(out, explanation))?;
    answer.values.iter().try_for_each(|values| functions(out, game, "optimal cost", values))?;
    answer.surfaces.iter().try_for_each(|values| surfaces(out, game, "optimal cost", values))?;
    if !full_bounds {
        let has_bounds = answer.upper_bounds.is_some() || answer.upper_surfaces.is_some();
        return if has_bounds {
            say(out, "--full-bounds shows an upper bound for every state.")
        } else {
            Ok(())
        };
    }
    answer.upper_bounds.iter().try_for_each(|bounds| functions(out, game, "upper bound", bounds))?;
    answer.upper_surfaces.iter().try_for_each(|bounds| surfaces(out, game, "upper bound", bounds))
}

pub fn strategy(out: &mut dyn Write, game: &Game, answer: &StrategyAnswer) -> Result<()> {
    heading(out, game)?;
    unresolved(out, answer.reason.as_ref(), None)?;
    if answer.checked.is_none() && answer.checked_cells.is_none() {
        return Ok(());
    }
    say(out, &answer.summary())?;
    initial_values(out, ("Guarantee", game), &answer.initial, None)?;
    let (outgoing, shown) = (&game.outgoing(), answer.shown_locations(game));
    if let Some(checked) = &answer.checked_cells {
        let rows = shown.iter().flat_map(|&id| {
            let rules = first_only(&game[id].name).zip(&checked.table.0[id.0]);
            rules.map(move |(name, rule)| {
                [name, rule.action_in_words(game, &outgoing[id.0]), rule.place(game)]
            })
        });
        table(out, ["location", "action", "where"], rows)?;
    }
    let Some(checked) = &answer.checked else { return Ok(()) };
    for (phase, rules) in checked.strategy.tables().enumerate() {
        if let Some(heading) = checked.strategy.phase_heading(phase) {
            writeln!(out, "\n{heading}:")?;
        }
        let rows = shown.iter().flat_map(|&id| {
            first_only(&game[id].name)
                .zip(&rules[id.0])
                .map(move |(name, rule)| [name, rule.in_words(game, &outgoing[id.0])])
        });
        table(out, ["location", "rule"], rows)?;
    }
    Ok(())
}

pub fn verdict(out: &mut dyn Write, game: &Game, answer: &VerifyAnswer) -> Result<()> {
    heading(out, game)?;
    unresolved(out, answer.reason.as_ref(), None)?;
    initial_values(out, ("Guarantee", game), &answer.initial, None)?;
    answer.objections().try_for_each(|message| say(out, &format!("Illegal: {message}.")))?;
    answer.values.iter().try_for_each(|values| functions(out, game, "guarantee", values))?;
    answer.surfaces.iter().try_for_each(|values| surfaces(out, game, "guarantee", values))
}

pub fn robustness(out: &mut dyn Write, game: &Game, answer: &RobustnessAnswer) -> Result<()> {
    let RobustnessAnswer { location, clock, clock_values, up_to, semantics, .. } = answer;
    let clocks: Vec<_> =
        game.clocks.iter().map(|name| clock_values.get(name).unwrap_or(clock).to_string()).collect();
    say(
        out,
        &format!("OptCost({location}, {}) for δ in [0, {up_to}], {semantics} semantics", clocks.join(", ")),
    )?;
    unresolved(out, answer.reason.as_ref(), None)?;
    answer.summary.iter().try_for_each(|sentence| say(out, sentence))?;
    let rows = answer.stretches().into_iter().map(|stretch| cells(&stretch, "δ"));
    table(out, ["δ", "optimal cost", "from", "to"], rows)
}
