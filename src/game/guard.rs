//! Conjunctions of bounds on clocks, as guards and invariants use them.

use super::ClockId;
use crate::function::{Cut, Interval, Region};
use crate::number::{Rational, Scalar};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    Unequal,
}

impl Relation {
    /// The relation with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
            symmetric => symmetric,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
            Self::Unequal => "!=",
        }
    }

    pub fn bounds_above(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Equal)
    }

    pub fn bounds_below(self) -> bool {
        self.mirrored().bounds_above()
    }
}

/// `clock ⋈ bound`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    pub clock: ClockId,
    pub relation: Relation,
    pub bound: Rational,
}

/// A conjunction of constraints. With none it always holds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Guard(pub Vec<Constraint>);

impl Guard {
    /// The guard that keeps `clock` within `interval`.
    pub fn within(clock: ClockId, interval: &Interval) -> Self {
        let constraint = |relation, bound: &Rational| Constraint { clock, relation, bound: bound.clone() };
        if let Some(point) = interval.as_point() {
            return Self(vec![constraint(Relation::Equal, point)]);
        }
        let start = &interval.start;
        let lower = (*start != Cut::before(Rational::ZERO)).then(|| {
            constraint(if start.is_after { Relation::Greater } else { Relation::AtLeast }, &start.at)
        });
        let upper = (interval.end.as_ref())
            .map(|end| constraint(if end.is_after { Relation::AtMost } else { Relation::Less }, &end.at));
        Self(lower.into_iter().chain(upper).collect())
    }

    pub fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    pub fn on(&self, clock: ClockId) -> impl Iterator<Item = &Constraint> {
        self.0.iter().filter(move |constraint| constraint.clock == clock)
    }

    /// The values of `clock` that the guard allows, whatever the other clocks are.
    pub fn values_of(&self, clock: ClockId) -> Region {
        delays_satisfying(self.on(clock), |_| &Rational::ZERO)
    }

    /// Whether the guard holds for `valuation`, which has a value for each clock.
    pub fn holds(&self, valuation: &[Rational]) -> bool {
        delays_satisfying(&self.0, |clock| &valuation[clock.0]).contains(&Rational::ZERO)
    }
}

/// The delays `t` ≥ 0 for which every constraint holds of `value(clock) + t`.
pub(super) fn delays_satisfying<'a>(
    constraints: impl IntoIterator<Item = &'a Constraint>,
    value: impl Fn(ClockId) -> &'a Rational,
) -> Region {
    let (mut start, mut end, mut holes) = (Cut::before(Rational::ZERO), None, Vec::new());
    for Constraint { clock, relation, bound } in constraints {
        let at = bound.minus(value(*clock));
        if relation.bounds_below() {
            start = start.max(Cut { at: at.clone(), is_after: *relation == Relation::Greater });
        }
        if relation.bounds_above() {
            end = end.into_iter().chain([Cut { at, is_after: *relation != Relation::Less }]).min();
        } else if *relation == Relation::Unequal && !at.is_negative() {
            holes.push(Interval::point(at));
        }
    }
    let span = Interval::new(start, end).map_or_else(Region::empty, Region::from);
    if holes.is_empty() { span } else { span.without(&holes.into_iter().collect()) }
}
