//! Guards, invariants and goals: conditions on variables and clocks together.

use std::ops::Range;

use super::{Amount, Clock, Evaluation, Expr, Fault, Machine, Region, Site};
use crate::game::{Cases, ClockId, Constraint, Guard, Relation, TooManyCases};
use crate::number::Rational;
use crate::syntax::Span;

#[derive(Debug, Clone)]
pub enum Condition {
    /// On variables alone.
    Test(Expr),
    Bound(Box<ClockBound>),
    /// It always holds.
    Rate(Box<Rate>),
    All(Vec<Condition>),
    Any(Vec<Condition>, Span),
}

/// `clock ⋈ bound`, or `clock − minus ⋈ bound`. Each clock is an address, with all the clocks that it can be.
#[derive(Debug, Clone)]
pub struct ClockBound {
    pub clock: (Expr, Range<usize>),
    pub minus: Option<(Expr, Range<usize>)>,
    pub relation: Relation,
    pub bound: Amount,
}

/// `clock' == rate`.
#[derive(Debug, Clone)]
pub struct Rate {
    pub clock: (Expr, Range<usize>),
    /// Or why it cannot be that of a cost: it reads clocks, as in a differential equation, or is not exact.
    pub rate: Evaluation<Amount>,
    pub span: Span,
}

pub(super) fn too_many_cases(span: Span) -> impl Fn(TooManyCases) -> Box<Fault> {
    move |_| Fault::new(span, "this is past the limit of 256 alternatives in a condition on clocks")
}

impl Condition {
    pub const TRUE: Self = Self::Test(Expr::TRUE);

    /// The conjunction with `other` if `is_all`, and else the disjunction, which stands at `span`.
    pub fn joined(self, is_all: bool, other: Self, span: Span) -> Self {
        let mut parts = match (self, is_all) {
            (Self::All(parts), true) | (Self::Any(parts, _), false) => parts,
            (first, _) => vec![first],
        };
        parts.push(other);
        if is_all { Self::All(parts) } else { Self::Any(parts, span) }
    }

    /// `clock' == rate`.
    pub fn rate(clock: usize, rate: Amount, span: Span) -> Self {
        Self::Rate(Box::new(Rate { clock: fixed(clock), rate: Ok(rate), span }))
    }

    /// Calls `visit` with each part that is no conjunction or disjunction.
    pub fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::All(parts) | Self::Any(parts, _) => parts.iter().for_each(|part| part.for_each_atom(visit)),
            atom => visit(atom),
        }
    }

    pub fn bounds(&self) -> Vec<&ClockBound> {
        let mut bounds = Vec::new();
        self.for_each_atom(&mut |atom| {
            bounds.extend(if let Self::Bound(bound) = atom { Some(&**bound) } else { None })
        });
        bounds
    }

    pub fn rates(&self) -> Vec<&Rate> {
        let mut rates = Vec::new();
        self.for_each_atom(&mut |atom| {
            rates.extend(if let Self::Rate(rate) = atom { Some(&**rate) } else { None })
        });
        rates
    }

    /// The condition that holds just where this one does not, unless it gives a rate. It stands at `span`.
    pub fn negated(self, span: Span) -> Option<Self> {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.negated(span)).collect::<Option<_>>();
        Some(match self {
            Self::Test(test) => Self::Test(test.negated()),
            Self::Bound(bound) => {
                Self::Bound(Box::new(ClockBound { relation: bound.relation.negated(), ..*bound }))
            }
            Self::Rate(_) => return None,
            Self::All(parts) => Self::Any(each(parts)?, span),
            Self::Any(parts, _) => Self::All(each(parts)?),
        })
    }
}

fn fixed(clock: usize) -> (Expr, Range<usize>) {
    (Region::Clock.at(clock), clock..clock + 1)
}

impl ClockBound {
    /// The bound on clocks that have the same numbers in the network as in its game.
    pub fn on(clock: ClockId, minus: Option<ClockId>, relation: Relation, bound: Amount) -> Condition {
        Condition::Bound(Box::new(Self {
            clock: fixed(clock.0),
            minus: minus.map(|it| fixed(it.0)),
            relation,
            bound,
        }))
    }
    /// Every clock that it can read.
    pub fn clocks(&self) -> impl Iterator<Item = usize> {
        self.clock.1.clone().chain(self.minus.iter().flat_map(|(_, clocks)| clocks.clone()))
    }
}

impl Machine<'_> {
    /// The clock values at which `condition` holds in the present state. It adds the rates that it gives to `rates`.
    pub(super) fn cases<'a>(
        &mut self,
        condition: &'a Condition,
        clocks: &[Clock],
        rates: &mut Vec<&'a Rate>,
    ) -> Evaluation<Cases> {
        let mut guard = Guard::default();
        let mut choices = Vec::new();
        if !self.conjoin(condition, clocks, (&mut guard, &mut choices), rates)? {
            return Ok(Cases::default());
        }
        choices.into_iter().try_fold(guard.into(), |all: Cases, (any, span)| {
            self.spend(all.work_with(&any))?;
            all.and(&any).map_err(too_many_cases(span))
        })
    }

    /// The invariant of `site` in the present state, unless it never holds. It adds the rates that it gives to `rates`.
    pub(super) fn invariant<'a>(
        &mut self,
        site: &'a Site,
        clocks: &[Clock],
        rates: &mut Vec<&'a Rate>,
    ) -> Evaluation<Option<Guard>> {
        let mut cases = self.cases(&site.invariant, clocks, rates)?;
        if cases.0.len() > 1 {
            cases.0.retain(|guard| guard.simplified().is_some());
        }
        if cases.0.len() <= 1 {
            return Ok(cases.0.pop());
        }
        self.spend(cases.work_with(&cases))?;
        let choice = || Fault::new(site.span, "an invariant cannot give the clocks a choice with \"or\"");
        cases.as_guard().map(Some).ok_or_else(choice)
    }

    /// Adds the conjuncts of `condition` to `guard`, or to `choices` if they have alternatives. Tells whether it can hold.
    fn conjoin<'a>(
        &mut self,
        condition: &'a Condition,
        clocks: &[Clock],
        (guard, choices): (&mut Guard, &mut Vec<(Cases, Span)>),
        rates: &mut Vec<&'a Rate>,
    ) -> Evaluation<bool> {
        match condition {
            Condition::Test(test) => return self.holds(test),
            Condition::Rate(rate) => rates.push(rate),
            Condition::Bound(bound) => {
                let ClockBound { clock, minus, relation, bound } = &**bound;
                let mut read =
                    |(address, _): &(Expr, _)| self.index(address).map(|index| clocks[index].in_game);
                let (clock, minus) = (read(clock)?, minus.as_ref().map(read).transpose()?.flatten());
                let bound = self.amount(bound)?;
                debug_assert!(clock.is_some(), "a clock that is read is not in the game");
                match clock.filter(|&clock| Some(clock) != minus) {
                    Some(clock) => guard.0.push(Constraint { clock, minus, relation: *relation, bound }),
                    None => return Ok(relation.admits(Rational::ZERO.cmp(&bound))),
                }
            }
            Condition::All(parts) => {
                for part in parts {
                    if !self.conjoin(part, clocks, (guard, choices), rates)? {
                        return Ok(false);
                    }
                }
            }
            Condition::Any(parts, span) => {
                let (mut any, first, mut live) = (Cases::default(), rates.len(), 0);
                for part in parts {
                    let known = rates.len();
                    let cases = self.cases(part, clocks, rates)?;
                    // A part that holds anyway settles it, and then no rate beside it counts.
                    if cases.is_always() && rates.len() == known {
                        rates.truncate(first);
                        return Ok(true);
                    }
                    rates.truncate(if cases.is_never() { known } else { rates.len() });
                    live += usize::from(!cases.is_never());
                    self.spend(cases.work_with(&any))?;
                    cases.0.into_iter().try_for_each(|case| any.add(case)).map_err(too_many_cases(*span))?;
                }
                if live > 1 && rates.len() > first {
                    return Err(Fault::new(*span, "only variables can decide whether a rate applies"));
                }
                if any.is_never() {
                    return Ok(false);
                }
                choices.push((any, *span));
            }
        }
        Ok(true)
    }
}
