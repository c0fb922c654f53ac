//! The model of a network: its game, and which plays that game is good for.

use std::sync::Arc;

use super::source::Written;
use super::{Model, Options, Refusal};
use crate::budget::Meter;
use crate::formats::uppaal::{Asked, Reading};
use crate::game::{Finding, LocationId, Subject};
use crate::network::{self, Reach, Unfolded, broken_start, first_idle_environment, unfold};
use crate::number::Rational;
use crate::play::State;
use crate::solve::polyhedral::{Bounds, Question};
use crate::strategy::Passages;
use crate::syntax::{Diagnostic, Parsed, Severity, Statement, broken_starts, check_wrapped_invariants};

#[derive(Debug)]
pub(super) struct Unfolding {
    pub written: Arc<Written>,
    pub reach: Reach,
    pub unfolded: Unfolded,
    starts: Vec<LocationId>,
    /// The value of each clock at the start, unless it can be any.
    clocks: Option<Vec<Rational>>,
}

impl Unfolding {
    pub fn passages(&self) -> Passages {
        let Unfolded { states, is_passage, .. } = &self.unfolded;
        let indices = (0..states.len()).filter(|&index| is_passage[index]);
        indices.map(|index| (LocationId(index), self.written.network().state_name(&states[index]))).collect()
    }
}

/// The model that has the plays in `reach`.
pub(super) fn unfolded_model(
    text: &str,
    written: Arc<Written>,
    reach: Reach,
    options: &Options,
) -> Result<Model, Refusal> {
    let (network, mut warnings) = (written.network(), written.diagnostics());
    if warnings.iter().any(Diagnostic::is_error) {
        return Err(Refusal::of(text, warnings));
    }
    let budget = options.budget_for_unfolding(text);
    let refusal = |mut error: Diagnostic| {
        let advice = options.shell.pick(["; `--max-work` and `--max-pieces` raise it", "", ""]);
        error.message.push_str(if error.message.starts_with("the budget") { advice } else { "" });
        Refusal::of(text, vec![written.relocated(error)])
    };
    let (mut parsed, unfolded) = unfold(network, &reach, &mut Meter::new(budget)).map_err(refusal)?;
    check_wrapped_invariants(&parsed.game, &parsed.map).map_err(refusal)?;
    let mut findings = network::lint(network, &parsed, &unfolded);
    if let Written::Uppaal(reading) = &*written {
        // UPPAAL refuses what `.ptg` only warns of.
        if reach.start.is_none() && broken_starts(&parsed.game).next().is_some() {
            return Err(refusal(broken_start(network, network.memory.state.clone())));
        }
        findings.extend(turn_based_warning(reading, &parsed, options));
        for statement in parsed.map.locations.iter_mut().chain(&mut parsed.map.edges) {
            *statement = Statement::whole(reading.xta.place(statement.span).unwrap_or_default());
        }
    }
    warnings.extend(findings.into_iter().map(|finding| written.relocated(finding)));
    let (starts, zeros) = (parsed.game.initial_locations(), parsed.game.zeros());
    let clocks =
        reach.clocks.as_ref().map(|given| given.iter().chain(&zeros).take(zeros.len()).cloned().collect());
    let mut model = Model::new(text, Parsed { warnings, ..parsed }, options);
    model.unfolding = Some(Arc::new(Unfolding { written, reach, unfolded, starts, clocks }));
    Ok(model)
}

fn turn_based_warning(
    reading: &Reading,
    Parsed { game, map, .. }: &Parsed,
    options: &Options,
) -> Option<Diagnostic> {
    let network = &reading.network;
    if network.processes.len() > 1 || !network.has_interruptions() {
        return None;
    }
    let subject = first_idle_environment(game)?;
    let switch =
        options.shell.pick(["`--turn-based`", "the option `turnBased`", "the comment `// rptg: turn-based`"]);
    let message = "all edges from here are the environment's, but nothing makes it take one, as in Tiga";
    let finding = Finding::new(subject, message, format!("{switch} makes it move wherever only it can"));
    Some(map.diagnose(Severity::Warning, finding))
}

impl Model {
    /// The unfolding, if the game is right only at the states that a play from its start can reach.
    pub(super) fn partial(&self) -> Option<&Unfolding> {
        self.unfolding.as_deref().filter(|unfolding| !unfolding.unfolded.is_whole)
    }

    /// Whether a play at another δ than the game's may run into an error of the model.
    #[cfg(feature = "page")]
    pub(super) fn has_faults(&self) -> bool {
        self.partial().is_some_and(|unfolding| unfolding.unfolded.has_faults)
    }

    /// What UPPAAL's language says, if the model is in it.
    pub(super) fn reading(&self) -> Option<&Reading> {
        if let Written::Uppaal(reading) = &*self.unfolding.as_ref()?.written { Some(reading) } else { None }
    }

    pub(super) fn asked(&self) -> Option<&Asked> {
        self.reading()?.asked.as_ref().ok()
    }

    /// For an UPPAAL model, the query that is answered.
    #[doc(hidden)]
    pub fn query(&self) -> Option<String> {
        self.asked().map(|asked| asked.query.clone())
    }

    /// For an UPPAAL model, what is minimised, if anything.
    #[doc(hidden)]
    pub fn cost(&self) -> Option<String> {
        self.asked()?.cost.clone()
    }

    /// The question about all the states at which the game is right.
    pub(super) fn scope(&self) -> Question<'_> {
        match self.partial() {
            Some(Unfolding { starts, clocks: Some(clocks), reach, .. }) => {
                Question::From(starts, clocks, &reach.delta)
            }
            _ => Question::Everywhere,
        }
    }

    /// Keeps `bounds`, which are settled wherever a play from the initial states can get, if that is the whole scope.
    pub(super) fn remember(&self, bounds: &Bounds) {
        if matches!(self.scope(), Question::From(.., delta) if *delta == self.game.delta) {
            self.bounds.get_or_init(|| bounds.clone());
        }
    }

    /// The values of the clocks at the start.
    pub(super) fn start_clocks(&self) -> Vec<Rational> {
        self.unfolding
            .as_ref()
            .and_then(|unfolding| unfolding.clocks.clone())
            .unwrap_or_else(|| self.game.zeros())
    }

    /// The states in which a play starts.
    pub(super) fn starts(&self) -> Vec<State> {
        let state = |location| State { location, clocks: self.start_clocks() };
        self.game.initial_locations().into_iter().map(state).collect()
    }

    /// The same network, unfolded for other plays.
    pub(super) fn refolded(&self, unfolding: &Unfolding, reach: Reach) -> Result<Self, Refusal> {
        Ok(unfolded_model(&self.text, unfolding.written.clone(), reach, &self.options)?
            .reporting(self.progress))
    }

    /// The warning for an operation that writes out the game.
    pub(super) fn reach_caveat(&self) -> Option<Finding> {
        let message = format!(
            "this has only what a play from the start can reach with δ up to {}",
            self.partial()?.reach.delta
        );
        Some(Finding::new(Subject::Game, message, "for a larger δ or another start, unfold the model again"))
    }
}
