//! Sorts the clocks into those that conditions read, those that make up the cost, and those that do not matter.

use std::collections::HashSet;

use super::super::liberties::Liberty;
use super::super::tree::Term;
use super::types::{Shape, Type};
use super::value::{Access, Linear, Place};
use super::{Entity, Outcome, Typing, unsupported};
use crate::game::{ClockId, MAX_CLOCKS};
use crate::network::{Address, Amount, Condition, Network, Region};
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, Span, shortened};

/// What a play costs.
pub struct Cost {
    /// As people would name it.
    pub name: String,
    /// The clocks that count, each with its weight.
    weights: Vec<(usize, Rational)>,
    /// What a unit of time costs besides, and what the last state adds.
    price: Rational,
    toll: Amount,
}

impl Cost {
    /// The time that has passed.
    pub fn time() -> Self {
        Self { name: "time".into(), weights: Vec::new(), price: Rational::ONE, toll: Amount::ZERO }
    }
}

impl<'a> Typing<'a> {
    /// Declares a cost that the model uses without declaring it, as UPPAAL CORA allows. It runs only where it has a rate.
    pub(super) fn implicit_cost(&mut self, word: &'a str, span: Span) -> Outcome<Entity<'a>> {
        let kind = Type::leaf(Shape::Clock { is_hybrid: true });
        let place = self.allocate(word, &kind, Region::Clock, Access::Writable, span)?;
        self.network.clocks[place.extent.start].default_rate = Rational::ZERO;
        self.scopes[0].insert(word, Entity::Place(place.clone()));
        self.liberties.note(Liberty::UndeclaredCost, span);
        Ok(Entity::Place(place))
    }

    pub(super) fn is_undeclared_cost(&self, place: &Place) -> bool {
        let index = place.address.as_number().map(|address| Address::of(address).index);
        index.is_some_and(|index| self.network.clocks[index].default_rate.is_zero())
    }

    /// A clock of our own, which is never reset.
    pub(super) fn elapsed(&mut self, span: Span) -> Outcome<Place> {
        if let Some(place) = &self.elapsed {
            return Ok(place.clone());
        }
        let taken: HashSet<_> =
            self.network.clocks.iter().filter_map(|it| it.name.rsplit('.').next()).collect();
        let mut name = String::from("elapsed");
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        let kind = Type::leaf(Shape::Clock { is_hybrid: false });
        let place = self.allocate(&name, &kind, Region::Clock, Access::ReadOnly, span)?;
        self.elapsed = Some(place.clone());
        Ok(place)
    }

    /// Reads a part of a query, in which nothing may be unknown.
    fn in_query<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.is_in_query = true;
        let earlier = self.last_unknown.take();
        let outcome = read(self);
        let own = std::mem::replace(&mut self.last_unknown, earlier);
        own.map_or(outcome, Err)
    }

    /// A condition of a query.
    pub fn goal(&mut self, term: &'a Term<'a>) -> Outcome<Condition> {
        let goal = self.in_query(|this| this.condition(std::slice::from_ref(term)))?;
        if goal.rates().is_empty() {
            Ok(goal)
        } else {
            Err(Diagnostic::error(term.span, "a rate belongs in an invariant"))
        }
    }

    /// Whether the model declares `word`, or uses it as a cost.
    pub fn knows(&mut self, word: &str) -> bool {
        self.is_in_query = true;
        self.find(word).is_some()
    }

    /// The value that `term` has at the end of a play: a sum of multiples of clocks, and a number.
    pub fn cost(&mut self, term: &'a Term<'a>, name: String) -> Outcome<Cost> {
        let Linear { clocks, offset } =
            self.in_query(|this| this.value(term).and_then(|value| this.as_linear(value, term.span)))?;
        let weight = |(factor, place): (Rational, Place)| {
            let varies =
                || Diagnostic::error(term.span, "which clock is the cost cannot depend on a variable");
            Ok((Address::of(place.address.as_number().ok_or_else(varies)?).index, factor))
        };
        Ok(Cost {
            name,
            weights: clocks.into_iter().map(weight).collect::<Outcome<_>>()?,
            price: Rational::ZERO,
            toll: offset,
        })
    }

    /// The clocks that can be the cost: the hybrid ones, those that are given rates, and one called `cost`.
    pub fn candidates(&self) -> Vec<usize> {
        let is_rated = self.rated().into_iter().map(|span| span.is_some());
        let each = self.network.clocks.iter().zip(&self.clocks).zip(is_rated).enumerate();
        each.filter(|(_, ((clock, (_, is_hybrid)), is_rated))| {
            *is_hybrid || *is_rated || clock.name == "cost"
        })
        .map(|it| it.0)
        .collect()
    }

    /// The cost that is this clock, and where it is declared; unless it is not hybrid.
    pub fn hybrid(&self, clock: usize) -> Option<(Cost, Span)> {
        let (name, (span, is_hybrid)) = (self.network.clocks[clock].name.clone(), self.clocks[clock]);
        is_hybrid.then(|| {
            (
                Cost {
                    name,
                    weights: vec![(clock, Rational::ONE)],
                    price: Rational::ZERO,
                    toll: Amount::ZERO,
                },
                span,
            )
        })
    }

    /// For each clock, the first place that gives it a rate other than 1.
    fn rated(&self) -> Vec<Option<Span>> {
        let rates = self.network.conditions().flat_map(Condition::rates);
        let unusual =
            rates.filter(|it| it.rate.as_ref().ok().and_then(Amount::as_constant) != Some(&Rational::ONE));
        marked(self.clocks.len(), unusual.map(|rate| (rate.clock.1.clone(), rate.span)))
    }

    /// If the clock is a cost, a place where a second process gives it a rate. The two add up.
    fn summed(&self, clock: usize) -> Option<Span> {
        if self.network.clocks[clock].weight.is_zero() {
            return None;
        }
        let each = self.network.processes.iter().enumerate().flat_map(|(index, process)| {
            process.sites.iter().flat_map(|site| site.invariant.rates()).map(move |rate| (rate, index))
        });
        let mut own = each.filter(|(rate, _)| rate.clock.1.contains(&clock));
        let (_, first) = own.next()?;
        own.find(|(_, process)| *process != first).map(|(rate, _)| rate.span)
    }

    /// Completes the network, whose objective must have its goal, with `cost`.
    pub fn settle(&mut self, cost: Option<Cost>) {
        if let Some(Cost { weights, price, toll, .. }) = cost {
            let Network { objective, clocks, .. } = &mut self.network;
            (objective.price, objective.toll) = (price, toll);
            for (clock, weight) in weights {
                objective.price = objective.price.plus(&weight.times(&clocks[clock].default_rate));
                clocks[clock].weight = clocks[clock].weight.plus(&weight);
            }
        }

        let bounds = self.network.conditions().flat_map(Condition::bounds);
        let read = marked(
            self.clocks.len(),
            bounds.flat_map(|it| [&it.clock].into_iter().chain(&it.minus)).map(|it| (it.1.clone(), ())),
        );
        let clocks = self.network.clocks.iter().zip(&read);
        let matters: Vec<_> = clocks.map(|(clock, read)| read.is_some() || !clock.weight.is_zero()).collect();
        self.prune_and_prepare((0..matters.len()).filter(|&index| matters[index]));
        self.shorten_names();
        let (rated, late) = (self.rated(), marked(self.clocks.len(), self.late_clocks.iter().cloned()));
        let mut dropped = Vec::new();
        for (index, matters) in matters.into_iter().enumerate() {
            if !matters && (self.clocks[index].1 || rated[index].is_some()) {
                dropped.push((self.network.clocks[index].name.clone(), self.clocks[index].0));
            }
            let outcome = match late[index].filter(|_| matters) {
                Some(span) => Err(unsupported(span, "clocks that start at another value than 0")),
                None => read[index].map_or(Ok(()), |()| {
                    self.enter_clock(index, rated[index].or_else(|| self.summed(index)))
                }),
            };
            self.keep(outcome);
        }
        if self.network.game_clocks.is_empty() {
            let mut plain = self
                .network
                .clocks
                .iter()
                .zip(&self.clocks)
                .filter(|(it, (_, is_hybrid))| !is_hybrid && it.weight.is_zero());
            self.network.game_clocks.push(plain.next().map_or("x", |(clock, _)| &clock.name).to_owned());
        }
        self.warn_of_dropped(
            &dropped,
            "such a clock or cost is not what is minimised, and cannot affect a play",
        );
    }

    /// Makes a clock that a condition reads one of the game's.
    fn enter_clock(&mut self, index: usize, rated: Option<Span>) -> Outcome<()> {
        let (Network { clocks, game_clocks, .. }, declared) = (&mut self.network, self.clocks[index].0);
        if let Some(span) = rated.or(clocks[index].default_rate.is_zero().then_some(declared)) {
            let hint = format!(
                "a guard, an invariant or the query reads `{}`, so its rate must stay 1",
                shortened(&clocks[index].name)
            );
            return Err(unsupported(span, "stopwatches and differential equations").with_hint(hint));
        }
        if game_clocks.len() == MAX_CLOCKS {
            return Err(Diagnostic::over_limit(Some(declared), "64", "clocks"));
        }
        clocks[index].in_game = Some(ClockId(game_clocks.len()));
        game_clocks.push(clocks[index].name.clone());
        Ok(())
    }

    /// A lone process is not named in its own names, unless a global one is spelt the same.
    fn shorten_names(&mut self) {
        let Network { processes, clocks, variables, program, .. } = &mut self.network;
        let [only] = &processes[..] else { return };
        let (prefix, globals) = (format!("{}.", only.name), &self.scopes[..2]);
        let names = clocks.iter_mut().map(|it| &mut it.name).chain(variables.iter_mut().map(|it| &mut it.0));
        for name in names.chain(program.state.iter_mut().map(|it| &mut it.name)) {
            let is_free = |own: &&str| {
                globals.iter().all(|it| !it.contains_key(own.split(['[', '.']).next().unwrap_or(own)))
            };
            *name = name.strip_prefix(&prefix).filter(is_free).unwrap_or(name).to_owned();
        }
    }
}

/// For each of `count` indices, the mark of a range that holds it, if one does.
fn marked<Mark: Copy>(
    count: usize,
    ranges: impl Iterator<Item = (std::ops::Range<usize>, Mark)>,
) -> Vec<Option<Mark>> {
    let (mut ranges, mut marks, mut done) = (ranges.collect::<Vec<_>>(), vec![None; count], 0);
    ranges.sort_by_key(|(range, _)| range.start);
    for (range, mark) in ranges {
        (range.start.max(done)..range.end).for_each(|index| marks[index] = Some(mark));
        done = done.max(range.end);
    }
    marks
}
