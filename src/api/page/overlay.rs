//! What the views draw over a location's plot.

use serde::Deserialize;

use super::plots::{Plot, PlotRequest, Probe, ProbeRequest, plot, row};
use super::strategy::{AuditRequest, audited, synthesized};
use super::{MOST_ROWS, Session, pipeline};
use crate::api::{Refusal, StrategyRequest};
use crate::game::{Action, Game, LocationId};
use crate::plot::{Emphasis, Window};
use crate::transform::Stage;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(optional_fields))]
pub struct Overlay {
    location: LocationId,
    /// This stage's values, mapped back.
    stage: Option<Stage>,
    /// The rules of the strategy for this goal.
    goal: Option<StrategyRequest>,
    /// What another strategy guarantees.
    audit: Option<AuditRequest>,
}

pub fn overlaid(session: &mut Session, overlay: &Overlay, window: Window) -> Result<Plot, Refusal> {
    let (id, game, solved) = (overlay.location, session.model.game.clone(), session.model.solved()?.clone());
    let plotted = session.plotted()?;
    let mut plot = plot(session, &plotted, &PlotRequest { location: id }, window)?;
    let figure = &mut plot.figure;
    if let Some(stage) = overlay.stage
        && let Some(values) = &pipeline::solved_stage(session, stage)?.mapped_back
    {
        figure.add("transformed game, mapped back", 1, Emphasis::Dashed, &values[id.0]);
        plot.agrees = Some(values[id.0] == solved.values.functions()[id.0]).filter(|_| solved.stop.is_none());
    }
    if let Some(request) = &overlay.audit
        && let Some(guarantees) = &audited(session, request)?.values
    {
        let guarantee = &guarantees.functions()[id.0];
        figure.add("guarantee", 1, Emphasis::Dashed, guarantee);
        plot.at_start = guarantee.at_zero().into();
        plot.rows = guarantee.stretches().take(MOST_ROWS).map(|it| row(&it, &game.clocks[0])).collect();
        plot.row_count = guarantee.stretches().count();
        plot.is_guarantee = true;
    } else if let Some(goal) = &overlay.goal
        && let Some(checked) = &synthesized(session, goal)?.checked
    {
        let rules = checked.strategy.tables().take(1).flat_map(|table| &table[id.0]);
        for (colour, rule) in rules.enumerate() {
            let label = move_label(&game, &rule.action.map(|wait| wait.in_words(None)));
            figure.add_band(&rule.interval, 0, colour, label);
        }
    }
    Ok(plot)
}

/// The optimal cost under the pointer, and what the audited strategy guarantees there.
pub fn probe_guarantee(
    session: &mut Session,
    (audit, request): &(AuditRequest, ProbeRequest),
) -> Result<Probe, Refusal> {
    let id = session.existing(request.location)?;
    let plotted = session.plotted()?;
    let optimal = &plotted.solved.values.functions()[id.0];
    let audited = audited(session, audit)?;
    let guarantee = audited.values.as_ref().map(|values| &values.functions()[id.0]);
    let x = request.snapped(guarantee.unwrap_or(optimal));
    let mut probe = Probe::at(x, optimal, plotted.unperturbed(id));
    probe.guarantee = guarantee.map(|it| (&it.at(x)).into());
    Ok(probe)
}

/// An action in few words. Its delay is in words already, and there are none for no delay.
pub(super) fn move_label(game: &Game, action: &Action<Option<String>>) -> String {
    let Action::Take(edge, wait) = action else { return "sit still".to_owned() };
    let wait = match wait {
        None => "at once".to_owned(),
        Some(wait) if wait.starts_with("until") => wait.clone(),
        Some(wait) => format!("wait {wait}"),
    };
    format!("{wait}, → {}", game[game[*edge].destination].name)
}
