//! What an answer says beside its values: why one is infinite, and whether a bound is met only in the limit.

use super::{InitialValue, Model, StrategyRequest};
use crate::budget::{Budget, Meter};
use crate::game::LocationId;
use crate::number::{Extended, Rational};
use crate::play::{Play, State};
use crate::solve::leads_to_goal;
use crate::strategy::cells::synthesize_cells;
use crate::strategy::{
    Costs, Course, Goal, Rulebook, explanation, follow, is_only_approached, no_play_wins, play_out,
    synthesize,
};

impl Model {
    /// The budget for each step of a remark, which must not take much longer than the values did.
    fn budget_for_remarks(&self) -> Budget {
        /// Too little work for anyone to notice.
        const SHORT: u64 = 200_000;
        let solving = self.solved().map_or_else(|_| self.bounds.get().map_or(0, |it| it.work), |it| it.work);
        Budget { work: self.budget.work.min(SHORT + 2 * solving), ..self.budget }
    }

    /// The budget for following a strategy's plays, and again for looking at them.
    pub(super) fn budget_for_course(&self) -> Budget {
        Budget { work: self.budget.work / 10, ..self.budget }
    }

    /// The course of the plays from the initial states, unless they are too many to follow. The rules must be legal.
    pub(super) fn course(&self, rules: Rulebook<'_>) -> Option<Course> {
        let meter = &mut Meter::reporting(self.budget_for_course(), &self.progress);
        follow(&self.game, rules, &self.starts(), meter).ok()
    }
}

/// The explanation of an infinite value at the first initial state, which is `+∞` if it `is_lost`.
pub(super) fn explain_infinity(model: &Model, is_lost: bool) -> Option<String> {
    let start = model.game.first_initial();
    if model.partial().is_some() && !leads_to_goal(&model.game)[start.0] {
        return Some(no_play_wins(&model.game, start));
    }
    // A strategy that must earn this much cannot make do with a loop that ends.
    let goal = Goal { beat: (-1_000_000_000_000).into(), ..StrategyRequest::default().goal().ok()? };
    let budget = model.budget_for_remarks();
    let advisor = model.advisor((!is_lost).then_some(&goal), budget)?;
    let (mut play, meter) = (Play::from_start(model.game()), &mut Meter::new(budget));
    play_out(&mut play, &advisor, meter);
    // Looking at where the play has stopped takes work too.
    meter.allow(budget.work);
    advisor.charge(&play, meter).is_ok().then(|| explanation(&play, &advisor))
}

/// Says of each of the `initial` values that equals `bound` whether a strategy attains it, if that is soon found out.
pub(super) fn note_attainment(model: &Model, initial: &mut [InitialValue], bound: Option<&Rational>) {
    let Some(bound) = bound.cloned().map(Extended::Finite) else { return };
    let (mut meter, mut guarantees) = (None, None);
    for (location, state) in model.game.initial_locations().into_iter().zip(initial) {
        if state.value.as_ref() != Some(&bound) {
            continue;
        }
        let meter = meter.get_or_insert_with(|| Meter::new(model.budget_for_remarks()));
        state.attained = if is_approached(model, location, meter) {
            Some(false)
        } else {
            let start = State { location, clocks: model.start_clocks() };
            let guarantees = guarantees.get_or_insert_with(|| best_guarantees(model));
            guarantees.as_ref().is_some_and(|it| it.at(&start) == bound).then_some(true)
        };
    }
}

fn is_approached(model: &Model, location: LocationId, meter: &mut Meter<'_>) -> bool {
    let solved = model.game.one_clock().zip(model.solved().ok().filter(|solved| solved.stop.is_none()));
    solved.is_some_and(|(game, solved)| {
        is_only_approached(game, solved.values.functions(), (location, &model.start_clocks()[0]), meter)
            == Ok(true)
    })
}

/// What a checked strategy guarantees.
fn best_guarantees(model: &Model) -> Option<Costs> {
    let (goal, budget) = (StrategyRequest::default().goal().ok()?, model.budget_for_remarks());
    // A strategy takes several times the work of the values.
    let meter =
        &mut Meter::new(Budget { work: budget.work.saturating_mul(4).min(model.budget.work), ..budget });
    let Some(game) = model.game.one_clock() else {
        let bounds = model.bounds.get().filter(|bounds| bounds.stop.is_none())?;
        let checked = synthesize_cells(&model.game, (model.scope(), &bounds.upper), &goal, meter).ok()?;
        return Some(Costs::Surfaces(checked.guarantees.into()));
    };
    let solved = model.solved().ok().filter(|solved| solved.stop.is_none())?;
    Some(Costs::Functions(synthesize(game, solved.values.functions(), &goal, meter).ok()?.guarantees.into()))
}
