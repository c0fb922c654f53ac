//! Files that come into the page, and files that leave it.

use serde::{Deserialize, Serialize};

use super::Session;
use super::maps::too_intricate;
use super::network::picked_answer;
use super::strategy::{synthesized, unresolved};
use crate::api::convert::convert_as_placed;
use crate::api::source::{self, Source, Written};
use crate::api::{Format, Options, Refusal, StrategyAnswer, StrategyRequest, load};
use crate::drawing::Point;
use crate::formats::uppaal::{self, Opened};
use crate::formats::{self, Decoded, Dialect, Export, RuleRow};
use crate::function::Function;
use crate::game::{Action, Finding, Game, LocationId};
use crate::strategy::Wait;
use crate::surface::{Patch, Surface};
use crate::syntax::{Diagnostic, print};

/// A file's text, with what the user should know about it.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct TextFile {
    text: String,
    notes: Vec<String>,
}

fn note(Finding { message, hint, .. }: Finding) -> String {
    format!("{message} ({hint})")
}

impl From<Export> for TextFile {
    fn from(Export { text, warnings }: Export) -> Self {
        Self { text, notes: warnings.into_iter().map(note).collect() }
    }
}

/// A file in any format and encoding, as text for the editor. `.ptg` and UPPAAL models are kept whole, errors and all.
/// `queries` is the text of the `.q` file that came with it.
pub fn import(bytes: &[u8], queries: &str) -> Result<TextFile, Refusal> {
    let Decoded { text, warning } = formats::decode(bytes)?;
    let (mut notes, dialect): (Vec<_>, _) =
        (warning.iter().map(Diagnostic::to_string).collect(), Dialect::of(&text));
    if dialect == Dialect::Ptg {
        return Ok(TextFile { text, notes });
    }
    if dialect != Dialect::Parreaux
        && let Opened::Model(xta) =
            uppaal::open(&text, dialect == Dialect::Xml).map_err(|errors| Refusal::of(&text, errors))?
    {
        let oddities = xta.warnings.iter().map(|warning| xta.relocated(warning.clone()));
        notes.extend(Diagnostic::locate(&text, oddities.collect()).iter().map(Diagnostic::to_string));
        let queries = uppaal::query_comments(queries)?;
        let gap = if queries.is_empty() || xta.text.ends_with('\n') { "" } else { "\n" };
        return Ok(TextFile { text: [&xta.text, gap, &queries].concat(), notes });
    }
    let model = load(&text, &Options::default())?;
    notes.extend(model.warnings.iter().map(Diagnostic::to_string));
    Ok(TextFile { text: print(model.game()), notes })
}

/// XTA text as XML. It need not ask anything.
pub fn xml(xta: &str) -> Result<TextFile, Refusal> {
    let text = uppaal::to_xml(xta).map_err(|error| Refusal::of(xta, vec![error]))?;
    let notes = match source::read(xta, Dialect::Xta, &Options::default()) {
        Ok(Source::Network(Written::Uppaal(reading))) => {
            Diagnostic::locate(xta, reading.objections(true)).iter().map(Diagnostic::to_string).collect()
        }
        _ => vec!["rptg cannot read this model, so it has not checked that UPPAAL can".to_owned()],
    };
    Ok(TextFile { text, notes })
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Content {
    /// With the centre of each location as it is drawn, or of none.
    Game(Format, Vec<Point>),
    ValuesJson,
    ValuesCsv,
    ValuesLatex,
    StrategyJson(StrategyRequest),
    StrategyCsv(StrategyRequest),
}

pub fn export(session: &mut Session, content: Content) -> Result<TextFile, Refusal> {
    let game = session.model.game.clone();
    let (mut notes, is_tex) = (Vec::new(), matches!(content, Content::ValuesLatex));
    let text = match content {
        Content::Game(format, centres) => {
            let answer = convert_as_placed(&session.model, format, &centres);
            let own = answer.diagnostics.iter().filter(|warning| !session.model.warnings.contains(warning));
            notes.extend(own.map(Diagnostic::to_string));
            answer.text
        }
        Content::ValuesJson => json(&picked_answer(&session.model)?)?,
        Content::ValuesCsv if game.one_clock().is_none() => formats::surfaces_csv(&game, &cells(session)?),
        Content::ValuesLatex if game.one_clock().is_none() => formats::surface_cases(&game, &cells(session)?),
        Content::ValuesCsv => formats::values_csv(&game, functions(session)?),
        Content::ValuesLatex => formats::cases(&game, functions(session)?),
        Content::StrategyJson(goal) => json(synthesized(session, &goal)?)?,
        Content::StrategyCsv(goal) => strategy_csv(&game, synthesized(session, &goal)?)?,
    };
    notes.extend(formats::Provenance::warning(&session.model.text, &game).map(|it| it.message));
    notes.extend(formats::foreign_letters(&text).filter(|_| is_tex).map(note));
    Ok(TextFile { text, notes })
}

fn json(answer: &impl Serialize) -> Result<String, Refusal> {
    Ok(serde_json::to_string(answer).map_err(|error| Diagnostic::general(error.to_string()))? + "\n")
}

fn strategy_csv(game: &Game, answer: &StrategyAnswer) -> Result<String, Refusal> {
    if let Some(checked) = &answer.checked_cells {
        let rules = checked.table.0.iter().enumerate();
        let rows = rules
            .flat_map(|(location, rules)| rules.iter().map(move |rule| (location, &rule.cell, &rule.action)));
        return Ok(formats::cell_rules_csv(game, rows));
    }
    let strategy = &answer.checked.as_ref().ok_or_else(|| unresolved(answer.reason.as_ref()))?.strategy;
    let rows = strategy.tables().enumerate().flat_map(|(phase, table)| {
        let moves = strategy.opening.get(phase).map(|phase| phase.moves);
        let rules =
            game.location_ids().zip(table).flat_map(|(id, rules)| rules.iter().map(move |rule| (id, rule)));
        rules.map(move |(location, rule)| {
            let (until, delay) = match &rule.action {
                Action::Take(_, Wait::Until(time)) => (Some(time), None),
                Action::Take(_, Wait::For(delay)) => (None, Some(delay)),
                Action::SitStill => (None, None),
            };
            RuleRow {
                phase,
                moves,
                location,
                interval: &rule.interval,
                edge: rule.action.edge(),
                until,
                delay,
            }
        })
    });
    Ok(formats::strategy_csv(game, rows))
}

/// `location`, if the game has it and its optimal cost over several clocks is known.
fn exactly_known(session: &Session, location: LocationId) -> Result<LocationId, Refusal> {
    let (id, bounds) = (session.existing(location)?, session.bounds()?);
    let reason = bounds.stop.as_ref().filter(|_| !bounds.is_exact(id)).map(|stop| session.model.reason(stop));
    reason.map_or(Ok(id), |reason| Err(unresolved(Some(&reason))))
}

/// The optimal cost of every location, over one clock.
fn functions(session: &Session) -> Result<&[Function], Refusal> {
    session.model.game.location_ids().try_for_each(|id| session.existing(id).map(drop))?;
    session.model.exact_values()
}

/// The disjoint cells of every location.
fn cells(session: &Session) -> Result<Vec<Vec<Patch>>, Refusal> {
    let (model, meter) = (&session.model, &mut session.model.meter());
    let each = model.game.location_ids().map(|id| {
        Surface::of(&model.bounds().upper[exactly_known(session, id)?.0])
            .cells(meter)
            .map_err(too_intricate(model))
    });
    each.collect()
}
