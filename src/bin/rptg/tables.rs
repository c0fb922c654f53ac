//! Answers for people: aligned tables, and exact fractions with decimals beside them.

use std::io::{Result, Write};

use rptg::api::BoundVerdict;
use rptg::budget::{Budget, Meter};
use rptg::formats::Clocks;
use rptg::function::Stretch;
use rptg::game::{EdgeId, Game};
use rptg::strategy::{RuleId, Rulebook};
use rptg::surface::Surface;
use rptg::{
    Extended, InitialValue, Limit, Model, Rational, RobustnessAnswer, SolveAnswer, StrategyAnswer, Surfaces,
    Values, VerifyAnswer,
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
    writeln!(out, "\nWhere no row holds, the {heading} is inf.{overlap}")
}

fn heading(out: &mut dyn Write, model: &Model) -> Result<()> {
    let game = model.game();
    let title = game.title.as_ref().map_or_else(String::new, |title| format!("{title}: "));
    say(out, &format!("{title}δ = {}, {} semantics", game.delta, game.semantics))?;
    query(out, model)
}

/// What is asked of an UPPAAL model.
fn query(out: &mut dyn Write, model: &Model) -> Result<()> {
    match (model.query(), model.cost()) {
        (Some(query), Some(cost)) => say(out, &format!("Query: {query}; the cost is {cost}")),
        (Some(query), None) => {
            say(out, &format!("Query: {query}; there is no cost, so 0 means yes and inf means no"))
        }
        (None, _) => Ok(()),
    }
}

fn in_words(verdict: BoundVerdict) -> &'static str {
    match verdict {
        BoundVerdict::Yes => "yes",
        BoundVerdict::OnlyInTheLimit => {
            "yes, but only in the limit: against the best environment, every play costs more"
        }
        BoundVerdict::PerhapsOnlyInTheLimit => "yes, but perhaps only in the limit",
        BoundVerdict::No => "no",
        BoundVerdict::Unresolved => "unresolved",
    }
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
        let within = |bound| format!("   within {bound}: {}", in_words(BoundVerdict::of(state, bound)));
        let verdict = bound.map(within).unwrap_or_default();
        say(out, &(claim + &verdict))
    })
}

/// `limit` is the part of the budget that ran out, if that is the reason.
fn unresolved(out: &mut dyn Write, label: &str, reason: Option<&String>, limit: Option<Limit>) -> Result<()> {
    let Some(reason) = reason else { return Ok(()) };
    let advice = match limit {
        Some(Limit::Pieces) => " Raising --max-pieces may help.",
        Some(_) => " Raising --max-work may help.",
        None => "",
    };
    say(out, &format!("{label}: {reason}.{advice}"))
}

pub fn solution(out: &mut dyn Write, model: &Model, answer: &SolveAnswer, full_bounds: bool) -> Result<()> {
    let game = model.game();
    heading(out, model)?;
    let is_start_exact = answer.initial.iter().all(|state| state.value.is_some());
    let label = if is_start_exact { "Unresolved, though exact at the start" } else { "Unresolved" };
    unresolved(out, label, answer.reason.as_ref(), answer.limit_met)?;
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

pub fn strategy(out: &mut dyn Write, model: &Model, answer: &StrategyAnswer) -> Result<()> {
    let game = model.game();
    heading(out, model)?;
    unresolved(out, "Unresolved", answer.reason.as_ref(), answer.limit_met)?;
    let Some(rulebook) = answer.rulebook() else { return Ok(()) };
    answer.summary.iter().try_for_each(|sentence| say(out, sentence))?;
    initial_values(out, ("Guarantee", game), &answer.initial, None)?;
    if let Some(note) = answer.listing.note() {
        let elsewhere = if answer.listing.omitted() > 0 { " --json gives all the rules." } else { "" };
        say(out, &format!("{note}{elsewhere}"))?;
    }
    let outgoing = game.outgoing();
    for phase in answer.listing.rules.chunk_by(|left, right| left.phase == right.phase) {
        if let Some(heading) = rulebook.phase_heading(phase[0].phase) {
            writeln!(out, "\n{heading}:")?;
        }
        rules(out, game, &outgoing, rulebook, phase)?;
    }
    Ok(())
}

fn rules(
    out: &mut dyn Write,
    game: &Game,
    outgoing: &[Vec<EdgeId>],
    rulebook: Rulebook<'_>,
    ids: &[RuleId],
) -> Result<()> {
    let by_location = ids.chunk_by(|left, right| left.location == right.location);
    let named = by_location.flat_map(|ids| first_only(&game[ids[0].location].name).zip(ids));
    let Rulebook::OverCells(cells) = rulebook else {
        let rows = named.map(|(name, &id)| [name, rulebook.in_words(game, &outgoing[id.location.0], id)]);
        return table(out, ["location", "rule"], rows);
    };
    let rows = named.map(|(name, id)| {
        let rule = &cells.0[id.location.0][id.index];
        [name, rule.action_in_words(game, &outgoing[id.location.0]), rule.place(game)]
    });
    table(out, ["location", "action", "where"], rows)
}

pub fn verdict(out: &mut dyn Write, model: &Model, answer: &VerifyAnswer) -> Result<()> {
    let game = model.game();
    heading(out, model)?;
    unresolved(out, "Unresolved", answer.reason.as_ref(), answer.limit_met)?;
    answer.summary.iter().try_for_each(|sentence| say(out, sentence))?;
    initial_values(out, ("Guarantee", game), &answer.initial, None)?;
    answer.objections().try_for_each(|message| say(out, &format!("Illegal: {message}.")))?;
    answer.values.iter().try_for_each(|values| functions(out, game, "guarantee", values))?;
    answer.surfaces.iter().try_for_each(|values| surfaces(out, game, "guarantee", values))
}

pub fn robustness(out: &mut dyn Write, model: &Model, answer: &RobustnessAnswer) -> Result<()> {
    let game = model.game();
    let RobustnessAnswer { location, clock, clock_values, up_to, semantics, .. } = answer;
    let clocks: Vec<_> =
        game.clocks.iter().map(|name| clock_values.get(name).unwrap_or(clock).to_string()).collect();
    say(
        out,
        &format!("OptCost({location}, {}) for δ in [0, {up_to}], {semantics} semantics", clocks.join(", ")),
    )?;
    query(out, model)?;
    unresolved(out, "Unresolved", answer.reason.as_ref(), answer.limit_met)?;
    answer.summary.iter().try_for_each(|sentence| say(out, sentence))?;
    let rows = answer.stretches().into_iter().map(|stretch| cells(&stretch, "δ"));
    table(out, ["δ", "optimal cost", "from", "to"], rows)
}
