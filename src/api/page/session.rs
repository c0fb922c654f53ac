//! The game that the page is looking at, with what has been worked out about it.

use super::maps::MapRequest;
use super::pipeline::SolvedStage;
use super::strategy::AuditRequest;
use crate::api::model::adopt;
use crate::api::{Model, Options, Refusal, StrategyAnswer, StrategyRequest, VerifyAnswer};
use crate::budget::{Budget, Meter};
use crate::formats::check_length;
use crate::function::Function;
use crate::game::{Game, LocationId};
use crate::number::Rational;
use crate::plot::Section;
use crate::solve::polyhedral::Bounds;
use crate::solve::solve;
use crate::strategy::Advisor;
use crate::syntax::{Diagnostic, parse};
use crate::transform::Stage;

/// The latest result of a computation, with what it was for.
pub(super) struct Memo<Key, Value>(Option<(Key, Value)>);

impl<Key: PartialEq, Value> Memo<Key, Value> {
    pub fn get(
        &mut self,
        key: Key,
        compute: impl FnOnce() -> Result<Value, Refusal>,
    ) -> Result<&Value, Refusal> {
        let entry = match self.0.take().filter(|(known, _)| *known == key) {
            Some(entry) => entry,
            None => (key, compute()?),
        };
        Ok(&self.0.insert(entry).1)
    }
}

/// The editor holds only our own language: other formats are imported first.
fn load_ptg(text: &str, options: &Options) -> Result<Model, Refusal> {
    check_length(text.len())?;
    adopt(text, parse(text), options)
}

pub struct Session {
    pub model: Model,
    options: Options,
    unperturbed: Memo<(), Option<Vec<Function>>>,
    /// For several clocks. It outlives the session, so that moving δ does not solve this again.
    pub(super) ideal: Memo<(Game, Budget), Bounds>,
    /// The plane that was last looked at.
    pub(super) section: Memo<MapRequest, Section>,
    pub(super) stage: Memo<Stage, SolvedStage>,
    pub(super) strategy: Memo<StrategyRequest, StrategyAnswer>,
    pub(super) audit: Memo<AuditRequest, VerifyAnswer>,
    pub(super) advisor: Memo<StrategyRequest, Option<Advisor>>,
}

impl Session {
    /// The session in `slot`, made anew unless it is for this text and these options.
    pub fn resume<'a>(
        slot: &'a mut Option<Self>,
        text: &str,
        options: Options,
        progress: fn(u64),
    ) -> Result<&'a mut Self, Refusal> {
        let session = match slot.take() {
            Some(session) if session.model.text == text && session.options == options => session,
            earlier => Self {
                ideal: earlier.map_or(Memo(None), |earlier| earlier.ideal),
                model: load_ptg(text, &options)?.reporting(progress),
                options,
                unperturbed: Memo(None),
                section: Memo(None),
                stage: Memo(None),
                strategy: Memo(None),
                audit: Memo(None),
                advisor: Memo(None),
            },
        };
        Ok(slot.insert(session))
    }

    /// The same text under other options.
    pub(super) fn variant(model: &Model, change: impl FnOnce(&mut Options)) -> Result<Model, Refusal> {
        let Budget { work, pieces } = model.budget;
        let mut options = Options { max_work: Some(work), max_pieces: Some(pieces), ..Options::default() };
        change(&mut options);
        load_ptg(&model.text, &options)
    }

    /// The optimal cost of `location` at δ = 0, if δ is not 0 already and a tenth of the budget finds it.
    pub(super) fn unperturbed(&mut self, location: LocationId) -> Result<Option<Function>, Refusal> {
        let (game, budget) = (self.model.one_clock_game()?, self.model.budget);
        let values = self.unperturbed.get((), || {
            let meter = &mut Meter::new(Budget { work: budget.work / 10, ..budget });
            let solution = game.delta.is_positive().then(|| solve(game, &Rational::ZERO, meter));
            Ok(solution.filter(|solution| solution.stop.is_none()).map(|solution| solution.values))
        })?;
        Ok(values.as_ref().map(|values| values[location.0].clone()))
    }

    /// What is known of every state, if the game has several clocks.
    pub(super) fn bounds(&self) -> Result<&Bounds, Refusal> {
        let has_several = self.model.game.one_clock().is_none();
        if has_several {
            Ok(self.model.bounds())
        } else {
            Err(Diagnostic::general("a map needs several clocks").into())
        }
    }

    /// `location`, if the game has it.
    pub(super) fn existing(&self, location: LocationId) -> Result<LocationId, Refusal> {
        let exists = location.0 < self.model.game.locations.len();
        if exists { Ok(location) } else { Err(Diagnostic::general("the game has no such location").into()) }
    }
}
