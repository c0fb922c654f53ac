//! The game that the page is looking at, with what has been worked out about it.

use std::sync::Arc;

use serde::Deserialize;

use super::maps::MapRequest;
use super::pipeline::SolvedStage;
use super::strategy::AuditRequest;
use crate::api::model::Solved;
use crate::api::model::adopt;
use crate::api::unfolding::Unfolding;
use crate::api::{Model, Options, Refusal, StrategyAnswer, StrategyRequest, VerifyAnswer};
use crate::budget::{Budget, Meter};
use crate::formats::check_length;
use crate::formats::uppaal::{Shell, is_xta};
use crate::function::Function;
use crate::game::{Game, LocationId};
use crate::number::Rational;
use crate::plot::Section;
use crate::solve::polyhedral::Bounds;
use crate::solve::{solve, solve_plainly};
use crate::strategy::Advisor;
use crate::syntax::{self, Diagnostic, Overrides};
use crate::transform::Stage;

/// What a call says besides the text, which holds all the settings.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, rename_all = "camelCase")]
pub struct Setting {
    #[cfg_attr(feature = "shapes", ts(as = "Option<f64>"))]
    max_work: Option<u64>,
    #[cfg_attr(feature = "shapes", ts(as = "Option<f64>"))]
    max_pieces: Option<u64>,
    /// In place of a network's initial state.
    pub(super) start: Option<Start>,
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Start {
    /// The cells that differ from those of the initial state, with their values.
    pub(super) changes: Vec<(usize, i32)>,
    /// Missing ones are 0. Without a list they can have any values.
    pub(super) clocks: Option<Vec<Rational>>,
}

impl Setting {
    pub(super) fn options(&self) -> Options {
        Options {
            max_work: self.max_work,
            max_pieces: self.max_pieces,
            shell: Shell::Page,
            ..Options::default()
        }
    }
}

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

/// The model of `.ptg` text, unless the text is a network. The page's first screen has no code for those.
pub fn load_game(text: &str, setting: &Setting) -> Result<Option<Model>, Refusal> {
    check_length(text.len())?;
    if is_xta(text) {
        return Ok(None);
    }
    let script = syntax::read(text, &Overrides::new()).map_err(|errors| Refusal::of(text, errors))?;
    Ok((!script.has_variables()).then(|| adopt(text, script.parsed, &setting.options())))
}

/// The costs of a one-clock game that the headline and the plots show.
#[derive(Clone)]
pub struct Plotted {
    pub(super) solved: Solved,
    /// Those at δ = 0, if δ is not 0 already and a tenth of the budget finds them.
    unperturbed: Option<Arc<[Function]>>,
}

impl Plotted {
    pub(super) fn unperturbed(&self, location: LocationId) -> Option<&Function> {
        self.unperturbed.as_ref().map(|values| &values[location.0])
    }
}

pub struct Session {
    pub model: Model,
    setting: Setting,
    plotted: Option<Plotted>,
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
    /// The session in `slot`, made anew with `load` unless it is for this text and this setting.
    pub fn resume<'a>(
        slot: &'a mut Option<Self>,
        (text, setting): (&str, Setting),
        load: impl FnOnce(&str, &Setting) -> Result<Option<Model>, Refusal>,
        progress: fn(u64),
    ) -> Result<Option<&'a mut Self>, Refusal> {
        let session = match slot.take() {
            Some(session) if session.model.text == text && session.setting == setting => session,
            earlier => {
                let ideal = earlier.map_or(Memo(None), |earlier| earlier.ideal);
                let Some(model) = load(text, &setting)? else { return Ok(None) };
                Self {
                    ideal,
                    model: model.reporting(progress),
                    setting,
                    plotted: None,
                    section: Memo(None),
                    stage: Memo(None),
                    strategy: Memo(None),
                    audit: Memo(None),
                    advisor: Memo(None),
                }
            }
        };
        Ok(Some(slot.insert(session)))
    }

    pub fn is_network(&self) -> bool {
        self.model.unfolding.is_some()
    }

    pub fn plotted(&mut self) -> Result<Plotted, Refusal> {
        if let Some(plotted) = &self.plotted {
            return Ok(plotted.clone());
        }
        let game = self.model.one_clock_game()?;
        let ideal = self.meter_for_unperturbed().map(|mut meter| solve(game, &Rational::ZERO, &mut meter));
        let unperturbed = ideal.filter(|ideal| ideal.stop.is_none()).map(|ideal| ideal.values.into());
        Ok(self.plotted.insert(Plotted { solved: self.model.solved()?.clone(), unperturbed }).clone())
    }

    /// The same, if plain sweeps are enough.
    pub fn plotted_plainly(&mut self) -> Result<Option<Plotted>, Refusal> {
        if self.plotted.is_none()
            && let Some(solved) = self.model.solved_plainly()?.cloned()
        {
            let game = self.model.one_clock_game()?;
            self.plotted = match self.meter_for_unperturbed() {
                Some(mut meter) => solve_plainly(game, &Rational::ZERO, &mut meter)
                    .map(|ideal| Plotted { solved, unperturbed: Some(ideal.values.into()) }),
                None => Some(Plotted { solved, unperturbed: None }),
            };
        }
        Ok(self.plotted.clone())
    }

    /// `None` if there is nothing to compare with.
    fn meter_for_unperturbed(&self) -> Option<Meter<'static>> {
        let (budget, is_compared) =
            (self.model.budget, self.model.game.delta.is_positive() && !self.model.has_faults());
        is_compared.then(|| Meter::new(Budget { work: budget.work / 10, ..budget }))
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

    /// `location`, if the game has it and is right there whatever the clocks are.
    pub(super) fn existing(&self, location: LocationId) -> Result<LocationId, Refusal> {
        let is_open = |unfolding: &Unfolding| {
            unfolding.reach.clocks.is_none() && self.model.game.first_initial() == location
        };
        if !self.model.partial().is_none_or(is_open) {
            return Err(Diagnostic::general(
                "a network's values are known only where a play from its start can get",
            )
            .into());
        }
        let exists = location.0 < self.model.game.locations.len();
        if exists { Ok(location) } else { Err(Diagnostic::general("the game has no such location").into()) }
    }
}
