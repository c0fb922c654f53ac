//! Writes a game as an UPPAAL model, with a warning for each thing that UPPAAL cannot say.

use std::collections::HashSet;
use std::fmt::{self, Write};

use super::comments;
use super::keywords::is_reserved;
use super::settings::PREFIX;
use super::to_xml::{escaped, write_nails, write_queries};
use crate::drawing::Point;
use crate::formats::{Export, pixels};
use crate::game::{
    Cases, ClockId, Constraint, EdgeId, Finding, Game, Guard, LocationId, Player, Relation, Role, Semantics,
    Subject, TargetCost,
};
use crate::number::{Extended, Rational, Scalar};
use crate::syntax::{Notation, guard_text};

/// The names that we give.
const OURS: [&str; 3] = ["Game", "Process", "cost"];

/// UPPAAL keeps a bound on a clock in 32 bits, with a sign and a bit for strictness, and sets the largest aside.
const LARGEST_BOUND: i64 = (1 << 30) - 2;

/// UPPAAL's `/` on integers rounds, and its integers have 32 bits. So a fraction, or a larger number, is written with a point.
pub(super) fn number(number: &Rational) -> String {
    let text = number.to_string();
    let part = |digits: &str| if is_int(digits) { digits.to_owned() } else { format!("{digits}.0") };
    text.split_once('/').map_or_else(|| part(&text), |(above, below)| format!("{above}.0/{}", part(below)))
}

fn is_int(digits: &str) -> bool {
    digits.trim_start_matches('-').parse::<i32>().is_ok()
}

const NOTATION: Notation = Notation {
    relation: |relation| match relation {
        Relation::Less => "&lt;",
        Relation::AtMost => "&lt;=",
        Relation::Equal => "==",
        Relation::AtLeast => "&gt;=",
        Relation::Greater => "&gt;",
        Relation::Unequal => "!=",
    },
    number,
    and: " &amp;&amp; ",
    minus: " - ",
    chains: false,
};

/// Names that UPPAAL accepts, all different. Those that are already fine stay as they are.
fn identifiers(names: &[&str]) -> Vec<String> {
    let is_fine = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
            && !is_reserved(name)
            && !OURS.contains(&name)
    };
    let mut taken = HashSet::new();
    let kept: Vec<bool> = names.iter().map(|&name| is_fine(name) && taken.insert(name.to_owned())).collect();
    let rename = |(index, name): (usize, &&str)| {
        if kept[index] {
            return (*name).to_owned();
        }
        let plain: String = name
            .chars()
            .map(|character| if character.is_ascii_alphanumeric() { character } else { '_' })
            .collect();
        let mut fresh = if is_fine(&plain) { plain } else { format!("_{plain}") };
        while !taken.insert(fresh.clone()) {
            fresh = format!("{fresh}_{index}");
        }
        fresh
    };
    names.iter().enumerate().map(rename).collect()
}

/// The model, with its locations at `positions`.
pub fn export(game: &Game, positions: &[Point]) -> Export {
    let all: Vec<&str> = game
        .locations
        .iter()
        .map(|location| location.name.as_str())
        .chain(game.clocks.iter().map(String::as_str))
        .collect();
    let mut names = identifiers(&all);
    let clocks = names.split_off(game.locations.len());
    let model = Model { game, names, clocks, positions };
    Export { text: model.to_string(), warnings: model.losses() }
}

/// The upper bounds on clocks, which are all that UPPAAL takes in an invariant, and the rest.
fn split_invariant(invariant: &Guard) -> (Guard, Guard) {
    let (mut upper, mut rest) = (Vec::new(), Vec::new());
    for constraint in invariant.0.iter().cloned() {
        match (constraint.relation, constraint.minus) {
            (Relation::Less | Relation::AtMost, None)
                if constraint.relation.admits(Rational::ZERO.cmp(&constraint.bound)) =>
            {
                upper.push(constraint)
            }
            (Relation::Equal, None) if !constraint.bound.is_negative() => {
                upper.push(Constraint { relation: Relation::AtMost, ..constraint.clone() });
                rest.push(Constraint { relation: Relation::AtLeast, ..constraint });
            }
            _ => rest.push(constraint),
        }
    }
    (Guard(upper), Guard(rest))
}

struct Model<'a> {
    game: &'a Game,
    names: Vec<String>,
    clocks: Vec<String>,
    positions: &'a [Point],
}

impl Model<'_> {
    /// A target's constant cost is charged on the edges into it.
    fn edge_cost(&self, edge: EdgeId) -> Rational {
        match &self.game[self.game[edge].destination].role {
            Role::Target(TargetCost::Constant(Extended::Finite(cost))) => self.game[edge].cost.plus(cost),
            _ => self.game[edge].cost.clone(),
        }
    }

    /// The edge's guard, with what its two invariants cannot say; as several guards if it has a `!=`.
    fn guards(&self, id: EdgeId) -> Vec<Guard> {
        let (edge, [source, destination]) =
            (&self.game[id], [self.game[id].source, self.game[id].destination]);
        let [departure, arrival] =
            [source, destination].map(|end| split_invariant(&self.game[end].invariant).1);
        // An edge that never fires is kept, so that the others keep their numbers.
        let never = || Guard(vec![Constraint::new(ClockId(0), Relation::Less, Rational::ZERO)]);
        let whole = Guard(
            [edge.guard.0.clone(), departure.0, edge.leading_into(&arrival).unwrap_or_else(never).0].concat(),
        );
        let pieces = Cases::from(whole.clone()).convex().ok().filter(|pieces| !pieces.is_never());
        pieces.map_or_else(|| vec![whole], |pieces| pieces.0)
    }

    fn losses(&self) -> Vec<Finding> {
        let game = self.game;
        let is_fraction = |number: &Rational| *number != number.floor();
        let has_fraction = |guard: &Guard| guard.0.iter().any(|constraint| is_fraction(&constraint.bound));
        let location = |test: &dyn Fn(LocationId) -> bool| {
            game.location_ids().find(|&id| test(id)).map(Subject::Location)
        };
        let edge = |test: &dyn Fn(EdgeId) -> bool| game.edge_ids().find(|&id| test(id)).map(Subject::Edge);
        let target = |test: fn(&TargetCost) -> bool| {
            location(&|id| matches!(&game[id].role, Role::Target(cost) if test(cost)))
        };
        let is_large = |bound: &Rational| bound.abs() > LARGEST_BOUND.into();
        let has_large = |guard: &Guard| guard.0.iter().any(|constraint| is_large(&constraint.bound));
        let is_long = |number: &Rational| !number.to_string().split('/').all(is_int);
        let losses = [
            (
                location(&|id| is_long(&game[id].price) || has_large(&game[id].invariant)).or(edge(&|id| {
                    is_long(&self.edge_cost(id))
                        || has_large(&game[id].guard)
                        || game[id].resets.iter().any(|it| is_large(&it.value))
                })),
                "this number is too large for UPPAAL, whose integers have 32 bits and whose clocks stop near 2^30",
                "past 32 bits it is written with a point, which only its simulations accept; choose a larger unit",
            ),
            (
                location(&|id| {
                    split_invariant(&game[id].invariant).0.0.iter().any(|it| it.relation == Relation::Less)
                }),
                "UPPAAL Tiga refuses a `control` query on a model with a strict invariant",
                "it is written as it is; for Tiga, use `<=` there and `<` in the guards",
            ),
            (
                game.delta.is_positive().then_some(Subject::Game),
                "UPPAAL has no perturbations",
                "δ is kept in a comment, which only rptg reads",
            ),
            (
                location(&|id| !game[id].dwell.is_free() && !game[id].dwell.is_urgent()),
                "UPPAAL has no dwell times",
                "they are left out; a second clock can measure them",
            ),
            (edge(&|id| !game[id].wraps.is_empty()), "UPPAAL has no `wrap`", "it is left out"),
            (
                target(|cost| !matches!(cost, TargetCost::Constant(Extended::Finite(_)))),
                "UPPAAL has no infinite or varying cost on a target",
                "such a cost is left out",
            ),
            (
                target(
                    |cost| matches!(cost, TargetCost::Constant(Extended::Finite(cost)) if !cost.is_zero()),
                ),
                "UPPAAL has no cost on a target",
                "a constant one is added to the edges that enter it",
            ),
            (
                edge(&|id| {
                    has_fraction(&game[id].guard) || game[id].resets.iter().any(|it| is_fraction(&it.value))
                })
                .or(location(&|id| has_fraction(&game[id].invariant))),
                "UPPAAL's symbolic engines need whole numbers in guards and resets",
                "fractions are written as 1.0/2, which only its simulations accept",
            ),
            (
                location(&|id| !split_invariant(&game[id].invariant).1.is_trivial()),
                "UPPAAL's invariants are upper bounds",
                "the rest of this one is moved to the guards of its edges",
            ),
            (location(&|id| !game[id].forced.is_empty()), "UPPAAL has no `forced`", "it is left out"),
            (
                edge(&|id| {
                    self.guards(id)
                        .iter()
                        .flat_map(|guard| &guard.0)
                        .any(|constraint| constraint.relation == Relation::Unequal)
                }),
                "UPPAAL has no `!=` on clocks",
                "it is written as it is; split the edge in two",
            ),
            (
                game.initial_locations().get(1).map(|&id| Subject::Location(id)),
                "UPPAAL has one initial location",
                "the first is kept",
            ),
            (
                location(&|id| self.names[id.0] != game[id].name)
                    .or((self.clocks != game.clocks).then_some(Subject::Clocks)),
                "UPPAAL allows only plain identifiers as names, and none of its keywords",
                "the others are changed",
            ),
            (
                location(&|id| game[id].role == Role::Environment),
                "UPPAAL's environment need not move",
                "a comment keeps `max` for rptg; for UPPAAL, give such locations invariants",
            ),
        ];
        losses
            .into_iter()
            .filter_map(|(subject, message, hint)| Some(Finding::new(subject?, message, hint)))
            .collect()
    }

    fn location(&self, id: LocationId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (location, [x, y]) = (&self.game[id], self.positions[id.0].map(|pixels| pixels.round() as i32));
        let mut invariant = guard_text(&split_invariant(&location.invariant).0, &self.clocks, &NOTATION);
        write!(
            invariant,
            "{}cost' == {}",
            if invariant.is_empty() { "" } else { NOTATION.and },
            number(&location.price)
        )?;
        writeln!(f, "\t\t<location id=\"id{}\" x=\"{x}\" y=\"{y}\">", id.0)?;
        writeln!(f, "\t\t\t<name x=\"{}\" y=\"{}\">{}</name>", x - 10, y - 34, self.names[id.0])?;
        writeln!(f, "\t\t\t<label kind=\"invariant\" x=\"{}\" y=\"{}\">{invariant}</label>", x - 30, y + 17)?;
        mark(location.role == Role::Environment, "max", f)?;
        writeln!(f, "{}\t\t</location>", if location.dwell.is_urgent() { "\t\t\t<urgent/>\n" } else { "" })
    }

    fn transition(&self, id: EdgeId, guard: &Guard, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (edge, cost) = (&self.game[id], self.edge_cost(id));
        let owner = if self.game.owner(id) == Player::Environment { " controllable=\"false\"" } else { "" };
        writeln!(
            f,
            "\t\t<transition{owner}>\n\t\t\t<source ref=\"id{}\"/>\n\t\t\t<target ref=\"id{}\"/>",
            edge.source.0, edge.destination.0
        )?;
        let charge = (!cost.is_zero()).then(|| format!("cost = cost + {}", number(&cost)));
        let updates: Vec<_> = edge
            .resets
            .iter()
            .map(|it| format!("{} = {}", self.clocks[it.clock.0], number(&it.value)))
            .chain(charge)
            .collect();
        let marks = self.game.edge_marks.get(&id).cloned().unwrap_or_default();
        let [from, to] = [edge.source, edge.destination].map(|end| self.positions[end.0]);
        let middle = [from[0].midpoint(to[0]) - 30.0, from[1].midpoint(to[1]) - 17.0];
        let [x, y] = marks.label.as_ref().map_or(middle, pixels).map(|pixels| pixels as i32);
        for (kind, text, y) in [
            ("guard", guard_text(guard, &self.clocks, &NOTATION), y),
            ("assignment", updates.join(", "), y + 17),
        ] {
            if !text.is_empty() {
                writeln!(f, "\t\t\t<label kind=\"{kind}\" x=\"{x}\" y=\"{y}\">{text}</label>")?;
            }
        }
        mark(edge.exact, "exact", f)?;
        write_nails(marks.bends.iter().map(pixels), f)?;
        writeln!(f, "\t\t</transition>")
    }
}

fn mark(is_there: bool, word: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if is_there { writeln!(f, "\t\t\t<label kind=\"comments\">{PREFIX} {word}</label>") } else { Ok(()) }
}

impl fmt::Display for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let game = self.game;
        writeln!(f, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<nta>")?;
        let delta = game.delta.is_positive().then(|| ("delta", game.delta.to_string()));
        let semantics =
            (game.semantics != Semantics::default()).then(|| ("semantics", game.semantics.to_string()));
        let settings = escaped(&comments(&Vec::from_iter(delta.into_iter().chain(semantics))));
        writeln!(
            f,
            "\t<declaration>{settings}clock {};\nhybrid clock cost;</declaration>",
            self.clocks.join(", ")
        )?;
        writeln!(f, "\t<template>\n\t\t<name>Game</name>")?;
        game.location_ids().try_for_each(|id| self.location(id, f))?;
        writeln!(f, "\t\t<init ref=\"id{}\"/>", game.first_initial().0)?;
        game.edge_ids()
            .try_for_each(|id| self.guards(id).iter().try_for_each(|guard| self.transition(id, guard, f)))?;
        writeln!(f, "\t</template>\n\t<system>Process = Game();\nsystem Process;</system>")?;
        let goals: Vec<_> = game
            .location_ids()
            .filter(|&id| game[id].is_target())
            .map(|id| format!("Process.{}", self.names[id.0]))
            .collect();
        write_queries(
            (!goals.is_empty()).then(|| format!("control: A<> {}", goals.join(" || "))).as_slice(),
            f,
        )
    }
}
