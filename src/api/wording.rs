//! The sentences that open the answers of `strategy` and `verify`. The first must be true on its own.

use super::{InitialValue, MadeFor, Model, StrategyAnswer, VerifyAnswer};
use crate::number::Extended;
use crate::strategy::Memory;

/// "1 rule", "2 rules".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "1st", "2nd", "11th".
pub(super) fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// The initial states at which the cost is `inf`.
pub(super) fn lost_states(initial: &[InitialValue]) -> Vec<&InitialValue> {
    initial.iter().filter(|state| state.value == Some(Extended::Infinity)).collect()
}

/// "the initial state", or "A or B": those from which the strategy loses, if there are any.
fn where_lost(initial: &[InitialValue]) -> Option<String> {
    const NAMED: usize = 3;
    let lost = lost_states(initial);
    if lost.is_empty() {
        None
    } else if initial.len() == 1 {
        Some("the initial state".to_owned())
    } else if lost.len() == initial.len() {
        Some("any initial state".to_owned())
    } else if lost.len() > NAMED {
        Some(format!("{} of the {} initial states", lost.len(), initial.len()))
    } else {
        Some(lost.iter().map(|state| state.location.as_str()).collect::<Vec<_>>().join(" or "))
    }
}

/// What a winning controller forces.
fn aim(model: &Model) -> &'static str {
    match model.asked() {
        Some(asked) if asked.cost.is_none() => "the goal",
        Some(_) => "the goal at any bounded cost",
        None => "a target at any bounded cost",
    }
}

/// "memoryless, exactly optimal; 9 rules".
fn description(model: &Model, answer: &StrategyAnswer) -> String {
    let memory = if answer.memory == Memory::None { "memoryless" } else { "with a counter of moves" };
    let epsilon = &answer.epsilon;
    let quality = if answer.reason.is_some() {
        format!("for some states only, within ε = {epsilon}")
    } else if model.asked().is_some_and(|asked| asked.cost.is_none()) {
        "and forces the goal, but minimises no cost".to_owned()
    } else if answer.optimal {
        "exactly optimal".to_owned()
    } else if let Some(beat) = &answer.beat {
        format!("within ε = {epsilon} of optimal, and below {beat} where the value is -inf")
    } else {
        format!("within ε = {epsilon} of optimal")
    };
    let size = match answer.cell_rules {
        Some(_) => counted(answer.intervals, "rule"),
        None => format!("N = {}", answer.intervals),
    };
    format!("{memory}, {quality}; {size}")
}

const OWN_PLAYS_ONLY: &str = "It has rules only for the states that its own plays come to. Rules for all states would need a larger budget.";

/// For an answer that has a checked strategy.
pub(super) fn of_strategy(model: &Model, answer: &StrategyAnswer) -> Vec<String> {
    let mut description = description(model, answer);
    let caveat = match answer.breaks_guards {
        Some(true) => {
            ", but a shift can make it break a guard or an invariant, which excess semantics allows"
        }
        _ => "",
    };
    let extent = answer.own_plays_only.then(|| OWN_PLAYS_ONLY.to_owned());
    let Some(lost) = where_lost(&answer.initial) else {
        description[..1].make_ascii_uppercase();
        let first = format!("{description}. It has passed the independent checker{caveat}.");
        return [first].into_iter().chain(extent).collect();
    };
    let loss = match answer.reason {
        None => format!("No strategy wins from {lost}: the controller cannot force {}.", aim(model)),
        Some(_) => format!("These rules do not win from {lost}: they do not force {}.", aim(model)),
    };
    if answer.listing.total == 0 {
        return vec![loss];
    }
    let rest = format!(
        "The strategy is only for other states: {description}. It has passed the independent checker there{caveat}."
    );
    [loss, rest].into_iter().chain(extent).collect()
}

/// "was made for δ = 1/2, but is checked here for δ = 0".
pub(super) fn mismatch(model: &Model, made_for: &MadeFor) -> String {
    let here = MadeFor::of(model);
    let mut then = Vec::new();
    let mut now = Vec::new();
    if let (Some(old), Some(new)) = (&made_for.delta, &here.delta) {
        then.push(format!("δ = {old}"));
        now.push(format!("δ = {new}"));
    }
    if let (Some(old), Some(new)) = (made_for.semantics, here.semantics) {
        then.push(format!("{old} semantics"));
        now.push(format!("{new} semantics"));
    }
    if let (Some(old), Some(new)) = (&made_for.query, &here.query) {
        then.push(format!("the query `{old}`"));
        now.push(format!("the query `{new}`"));
    }
    if let Some(old) = &made_for.cost {
        then.push(format!("the cost `{old}`"));
        now.push(here.cost.map_or_else(|| "no cost".to_owned(), |new| format!("the cost `{new}`")));
    }
    format!("was made for {}, but is checked here for {}", then.join(" and "), now.join(" and "))
}

/// All that a reader must know beside the guarantees.
pub(super) fn of_verdict(model: &Model, answer: &VerifyAnswer) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(made_for) = &answer.made_for {
        sentences.push(format!("The strategy {}.", mismatch(model, made_for)));
    }
    if let Some(lost) = where_lost(&answer.initial) {
        sentences.push(match &answer.unmatched {
            None => format!("The strategy does not win from {lost}: it does not force {}.", aim(model)),
            Some(state) => format!(
                "Only a part of the strategy fits this model, and that part does not win from {lost}. \
                The rules that are left out name moves that the model lacks here, as in {state}."
            ),
        });
    }
    let illegal = answer.objections().count();
    if illegal > 0 {
        sentences.push(format!(
            "The strategy has {}. A state at which it proposes an illegal move counts as inf.",
            counted(illegal, "illegal rule")
        ));
    }
    if answer.breaks_guards == Some(true) {
        sentences.push(
            "A shift can make the strategy break a guard or an invariant, which excess semantics allows."
                .to_owned(),
        );
    }
    sentences
}
