//! A game that has been read and checked, ready for any operation.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::source::{self, Source};
use super::unfolding::{Unfolding, unfolded_model};
use super::{FORMAT, InitialValue, Options, Refusal, Values};
use crate::budget::{Budget, Meter};
use crate::formats::Dialect;
use crate::function::Function;
use crate::game::{Finding, Game, LocationId, OneClock, Space, Subject};
use crate::number::{Extended, Rational};
use crate::solve::polyhedral::{self, Bounds, Question};
use crate::solve::{self, Solution, Stop};
use crate::strategy::{Advisor, Goal};
use crate::syntax::{Diagnostic, Parsed, Report, Severity, SourceMap, lint};

/// A game that [`load`] has accepted. It remembers its values once an operation has needed them.
#[derive(Debug, Clone)]
pub struct Model {
    pub(super) text: String,
    pub(super) game: Arc<Game>,
    pub(super) map: SourceMap,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) options: Options,
    pub(super) budget: Budget,
    /// If the text is a network.
    pub(super) unfolding: Option<Arc<Unfolding>>,
    /// Told now and then how much work has been done.
    pub(super) progress: fn(u64),
    solved: OnceLock<Solved>,
    pub(super) bounds: OnceLock<Bounds>,
}

#[derive(Debug, Clone)]
pub(super) struct Solved {
    /// Only upper bounds, if there is a `stop`.
    pub values: Values,
    pub stop: Option<Stop>,
    /// The work that it took.
    pub work: u64,
    /// Lower bounds, if there is a `stop` and they are known.
    lower: Option<Arc<[Function]>>,
}

impl Solved {
    /// What is known of the cost at each initial location, with the clock at `clock`.
    pub fn initial(&self, game: &Game, clock: &Rational, bound: Option<&Rational>) -> Vec<InitialValue> {
        InitialValue::all(game, self.stop.is_none(), bound, |id| {
            let upper = self.values.functions()[id.0].at(clock);
            let is_exact = self.stop.is_none() || upper == Extended::MinusInfinity;
            (is_exact.then(|| upper.clone()).or_else(|| Some(self.lower.as_ref()?[id.0].at(clock))), upper)
        })
    }
}

/// Reads a game: `.ptg` text, an UPPAAL model in XML or XTA, or a file of Parreaux's or Dehouck's solver.
///
/// ```
/// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let mut options = rptg::Options::default();
/// options.delta = Some("1/10".parse()?);
/// let model = rptg::load(text, &options)?;
/// assert_eq!(rptg::solve(&model, &Default::default())?.delta.to_string(), "1/10");
///
/// let refusal = rptg::load("min Heat\nHeat -> Nowhere", &options).unwrap_err();
/// assert_eq!((refusal.diagnostics[0].line, refusal.diagnostics[0].column), (2, 9));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Every error in the text, each with its place.
pub fn load(text: &str, options: &Options) -> Result<Model, Refusal> {
    match source::read(text, Dialect::of(text), options)? {
        Source::Game(parsed) => Ok(adopt(text, parsed, options)),
        Source::Network(written) => {
            let reach = options.own_reach(written.network());
            unfolded_model(text, written.into(), reach, options)
        }
    }
}

/// The model of a game that was read from `text`.
pub(super) fn adopt(text: &str, mut parsed: Parsed, options: &Options) -> Model {
    let Parsed { game, map, warnings } = &mut parsed;
    game.delta = options.delta.as_ref().unwrap_or(&game.delta).clone();
    game.semantics = options.semantics.unwrap_or(game.semantics);
    warnings.extend(lint(game).into_iter().map(|finding| map.diagnose(Severity::Warning, finding)));
    warnings.extend(crate::formats::Provenance::warning(text, game));
    Model::new(text, parsed, options)
}

impl Model {
    pub(super) fn new(text: &str, Parsed { game, map, warnings }: Parsed, options: &Options) -> Self {
        let mut report = Report::default();
        warnings.into_iter().for_each(|warning| report.add(warning));
        Self {
            text: text.to_owned(),
            game: Arc::new(game),
            map,
            warnings: Diagnostic::locate(text, report.into_diagnostics()),
            options: options.clone(),
            budget: options.budget(),
            unfolding: None,
            progress: |_| {},
            solved: OnceLock::new(),
            bounds: OnceLock::new(),
        }
    }

    /// The same after a `change` of δ or of the semantics. A network is not unfolded again.
    pub(super) fn variant(&self, change: impl FnOnce(&mut Game)) -> Self {
        let mut variant = Self { solved: OnceLock::new(), bounds: OnceLock::new(), ..self.clone() };
        change(Arc::make_mut(&mut variant.game));
        variant
    }

    #[doc(hidden)]
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The same, telling `progress` now and then how much work a step of an operation has done.
    #[doc(hidden)]
    pub fn reporting(self, progress: fn(u64)) -> Self {
        Self { progress, ..self }
    }

    pub(super) fn meter(&self) -> Meter<'_> {
        Meter::reporting(self.budget, &self.progress)
    }

    fn diagnose(&self, severity: Severity, findings: Vec<Finding>) -> impl Iterator<Item = Diagnostic> {
        findings.into_iter().take(Report::CAPACITY).map(move |finding| self.map.diagnose(severity, finding))
    }

    pub(super) fn refusal(&self, findings: Vec<Finding>) -> Refusal {
        Refusal::of(&self.text, self.diagnose(Severity::Error, findings).collect())
    }

    /// The game's own warnings, and those of an operation.
    pub(super) fn warnings_with(&self, findings: Vec<Finding>) -> Vec<Diagnostic> {
        Diagnostic::locate(
            &self.text,
            self.warnings.iter().cloned().chain(self.diagnose(Severity::Warning, findings)).collect(),
        )
    }

    /// The game, for an operation that can handle only one clock.
    pub(super) fn one_clock_game(&self) -> Result<OneClock<'_>, Refusal> {
        self.game.one_clock().ok_or_else(|| {
            let message = format!(
                "this game has {} clocks, and the paper's constructions are for games with one",
                self.game.clocks.len()
            );
            self.refusal(vec![Finding::new(
                Subject::Clocks,
                message,
                "solving it, its strategies and its robustness do not need them",
            )])
        })
    }

    /// The names of the clocks, if there are several.
    pub(super) fn several_clocks(&self) -> Option<Vec<String>> {
        self.game.one_clock().is_none().then(|| self.game.clocks.clone())
    }

    /// What the solver for any number of clocks finds for every state in scope.
    pub(super) fn bounds(&self) -> &Bounds {
        self.bounds.get_or_init(|| self.bounds_for(self.scope()))
    }

    pub(super) fn bounds_for(&self, question: Question<'_>) -> Bounds {
        polyhedral::solve(Space::at(&self.game, &self.game.delta), question, &mut self.meter())
    }

    pub(super) fn solved(&self) -> Result<&Solved, Refusal> {
        let (game, meter) = (self.one_clock_game()?, &mut self.meter());
        Ok(self.solved.get_or_init(|| self.recorded(solve::solve(game, &game.delta, meter), meter)))
    }

    /// The same, if that is known already or plain sweeps are enough.
    #[cfg(feature = "page")]
    pub(super) fn solved_plainly(&self) -> Result<Option<&Solved>, Refusal> {
        let (game, meter) = (self.one_clock_game()?, &mut self.meter());
        Ok(self.solved.get().or_else(|| {
            let solution = solve::solve_plainly(game, &game.delta, meter)?;
            Some(self.solved.get_or_init(|| self.recorded(solution, meter)))
        }))
    }

    fn recorded(&self, Solution { values, stop, lower }: Solution, meter: &Meter<'_>) -> Solved {
        Solved {
            values: Values::new(&self.game, values),
            stop,
            work: meter.work(),
            lower: lower.map(Arc::from),
        }
    }

    /// The optimal costs, for a view that has no use for mere bounds.
    #[cfg(feature = "page")]
    pub(super) fn exact_values(&self) -> Result<&[Function], Refusal> {
        let solved = self.solved()?;
        let unresolved =
            |stop| Diagnostic::general(format!("the game is unresolved: {}", self.reason(stop))).into();
        solved.stop.as_ref().map_or(Ok(solved.values.functions()), |stop| Err(unresolved(stop)))
    }

    /// Both sides' best play, unless the game is unresolved.
    pub(super) fn advisor(&self, goal: Option<&Goal>, budget: Budget) -> Option<Advisor> {
        let Some(game) = self.game.one_clock() else {
            let bounds = Some(self.bounds()).filter(|bounds| bounds.stop.is_none())?;
            return Some(Advisor::for_several_clocks(
                &self.game,
                (self.scope(), &bounds.upper),
                goal,
                budget,
            ));
        };
        let solved = self.solved().ok().filter(|solved| solved.stop.is_none())?;
        Some(Advisor::for_one_clock(game, solved.values.shared(), goal, budget))
    }

    /// The limit that was met and the locations that were still changing, in words.
    pub(super) fn reason(&self, stop: &Stop) -> String {
        let size = stop
            .foreseen
            .map_or_else(String::new, |pieces| format!(": the answer has about {pieces} pieces"));
        format!(
            "{}{size}; still changing: {}",
            self.budget.exhausted(stop.limit),
            listed(&self.game, &stop.changing)
        )
    }
}

/// The names of the first few `locations`, and how many more there are.
pub(super) fn listed(game: &Game, locations: &[LocationId]) -> String {
    const SHOWN: usize = 8;
    let names = locations.iter().take(SHOWN).map(|&id| game[id].name.clone());
    let more = (locations.len() > SHOWN).then(|| format!("and {} more", locations.len() - SHOWN));
    names.chain(more).collect::<Vec<_>>().join(", ")
}

/// The answer of [`check`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CheckAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// What is legal in the game but probably unmeant. Errors have already kept it from loading.
///
/// ```
/// // A perturbed move takes at least δ, so it cannot fire at x = 0.
/// let text = "delta 1/10\nmin A\ntarget T\nA -> T when x = 0\nA -> T when x = 1";
/// let warnings = rptg::check(&rptg::load(text, &Default::default())?).diagnostics;
///
/// assert_eq!((warnings.len(), warnings[0].line), (1, 4));
/// assert!(warnings[0].message.contains("can never fire"));
/// # Ok::<(), rptg::Refusal>(())
/// ```
pub fn check(model: &Model) -> CheckAnswer {
    CheckAnswer { format: FORMAT, diagnostics: model.warnings.clone() }
}
