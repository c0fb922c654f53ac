//! Files that come into the page, and files that leave it.

use serde::{Deserialize, Serialize};

use super::Session;
use super::strategy::{synthesized, unresolved};
use crate::api::convert::convert_as_drawn;
use crate::api::{Format, Options, Refusal, SolveRequest, StrategyRequest, load, solve};
use crate::formats::{self, Dialect, Drawing, RuleRow};
use crate::game::{Action, LocationId};
use crate::plot::pgfplots;
use crate::strategy::Wait;
use crate::syntax::{Diagnostic, print};

/// A file's text, with what the user should know about it.
#[derive(Debug, Default, Serialize)]
pub struct File {
    text: String,
    notes: Vec<String>,
    /// If there are any, there is no text yet: the user must say which of these is the target, and the notes say why.
    candidates: Vec<String>,
}

/// The `.ptg` text of a file in any format and encoding. Our own language is kept as it is, errors and all.
pub fn import(bytes: &[u8], target: Option<String>) -> Result<File, Refusal> {
    let decoded = formats::decode(bytes)?;
    let mut notes: Vec<_> = decoded.warning.iter().map(Diagnostic::to_string).collect();
    if Dialect::of(&decoded.text) == Dialect::Ptg {
        return Ok(File { text: decoded.text, notes, ..File::default() });
    }
    if target.is_none()
        && let Some(choice) = formats::uppaal::target_choice(&decoded.text)
        && !choice.locations.is_empty()
    {
        return Ok(File { notes: vec![choice.reason], candidates: choice.locations, ..File::default() });
    }
    let model = load(&decoded.text, &Options { target, ..Options::default() })?;
    notes.extend(model.warnings.iter().map(Diagnostic::to_string));
    Ok(File { text: print(model.game()), notes, ..File::default() })
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Content {
    Game(Format, Option<Drawing>),
    Pgfplots(LocationId),
    ValuesJson,
    ValuesCsv,
    ValuesLatex,
    StrategyJson(StrategyRequest),
    StrategyCsv(StrategyRequest),
}

pub fn export(session: &mut Session, content: Content) -> Result<File, Refusal> {
    let game = session.model.game.clone();
    let mut notes = Vec::new();
    let text = match content {
        Content::Game(format, drawing) => {
            let answer = convert_as_drawn(&session.model, format, drawing);
            let own = answer.diagnostics.iter().filter(|warning| !session.model.warnings.contains(warning));
            notes.extend(own.map(Diagnostic::to_string));
            answer.text
        }
        Content::Pgfplots(location) => {
            let id = session.existing(location)?;
            pgfplots(&game[id].name, &game.clocks[0], &session.model.exact_values()?[id.0])
        }
        Content::ValuesJson => json(&solve(&session.model, &SolveRequest::default())?)?,
        Content::ValuesCsv => formats::values_csv(&game, session.model.exact_values()?),
        Content::ValuesLatex => formats::cases(&game, session.model.exact_values()?),
        Content::StrategyJson(goal) => json(synthesized(session, &goal)?)?,
        Content::StrategyCsv(goal) => {
            let answer = synthesized(session, &goal)?;
            let strategy =
                &answer.checked.as_ref().ok_or_else(|| unresolved(answer.reason.as_ref()))?.strategy;
            let rows = strategy.tables().enumerate().flat_map(|(phase, table)| {
                let moves = strategy.opening.get(phase).map(|phase| phase.moves);
                let rules = game
                    .location_ids()
                    .zip(table)
                    .flat_map(|(id, rules)| rules.iter().map(move |rule| (id, rule)));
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
            formats::strategy_csv(&game, rows)
        }
    };
    Ok(File { text, notes, ..File::default() })
}

fn json(answer: &impl Serialize) -> Result<String, Refusal> {
    Ok(serde_json::to_string(answer).map_err(|error| Diagnostic::general(error.to_string()))? + "\n")
}
