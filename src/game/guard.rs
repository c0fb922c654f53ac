//! Conjunctions of bounds on clocks, as guards and invariants use them.

use std::cmp::Ordering;

use super::ClockId;
use crate::function::{Cut, Interval, Region};
use crate::number::{Rational, Scalar};
use crate::polyhedron::{Affine, HalfSpace};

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

    /// The relation that holds just where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
            Self::Unequal => Self::Equal,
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

    /// Whether it holds between two sides that compare like this.
    pub fn admits(self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => matches!(self, Self::Less | Self::AtMost | Self::Unequal),
            Ordering::Equal => matches!(self, Self::AtMost | Self::Equal | Self::AtLeast),
            Ordering::Greater => matches!(self, Self::AtLeast | Self::Greater | Self::Unequal),
        }
    }

    /// The half-spaces in all of which `form ⋈ 0`. It must not be `!=`, which is not convex.
    pub fn half_spaces(self, form: &Affine) -> Vec<HalfSpace> {
        assert!(self != Self::Unequal, "the relation is not convex");
        let strict = !self.admits(Ordering::Equal);
        let above = self.bounds_below().then(|| HalfSpace::new(form, strict));
        above
            .into_iter()
            .chain(self.bounds_above().then(|| HalfSpace::new(&form.negated(), strict)))
            .collect()
    }

    pub fn bounds_above(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Equal)
    }

    pub fn bounds_below(self) -> bool {
        self.mirrored().bounds_above()
    }
}

/// `clock ⋈ bound`, or `clock − minus ⋈ bound`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constraint {
    pub clock: ClockId,
    /// Another clock than `clock`.
    pub minus: Option<ClockId>,
    pub relation: Relation,
    pub bound: Rational,
}

impl Constraint {
    /// `clock ⋈ bound`.
    pub fn new(clock: ClockId, relation: Relation, bound: Rational) -> Self {
        Self { clock, minus: None, relation, bound }
    }

    /// The clocks that it reads.
    pub fn clocks(&self) -> impl Iterator<Item = ClockId> + use<> {
        std::iter::once(self.clock).chain(self.minus)
    }
}

/// A conjunction of constraints. With none it always holds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Guard(pub Vec<Constraint>);

impl Guard {
    /// The guard that keeps `clock` within `interval`.
    pub fn within(clock: ClockId, interval: &Interval) -> Self {
        let constraint = |relation, bound: &Rational| Constraint::new(clock, relation, bound.clone());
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

    /// The constraints that read `clock` alone.
    pub fn on(&self, clock: ClockId) -> impl Iterator<Item = &Constraint> {
        self.0.iter().filter(move |constraint| constraint.clock == clock && constraint.minus.is_none())
    }

    /// Its bounds `x <= k` and `x = k`.
    pub fn deadlines(&self) -> impl Iterator<Item = (ClockId, &Rational)> {
        let is_deadline = |it: &&Constraint| {
            it.minus.is_none() && matches!(it.relation, Relation::AtMost | Relation::Equal)
        };
        self.0.iter().filter(is_deadline).map(|it| (it.clock, &it.bound))
    }

    /// The values of `clock` that its own constraints allow, whatever the other clocks are.
    pub fn values_of(&self, clock: ClockId) -> Region {
        delays_satisfying(self.on(clock), |_| Reading::Running(&Rational::ZERO))
    }

    /// Whether the guard holds for `valuation`, which has a value for each clock.
    pub fn holds(&self, valuation: &[Rational]) -> bool {
        self.delays_from(valuation).contains(&Rational::ZERO)
    }

    /// The delays from `valuation` after which the guard holds.
    pub fn delays_from(&self, valuation: &[Rational]) -> Region {
        delays_satisfying(&self.0, |clock| Reading::Running(&valuation[clock.0]))
    }
}

/// What a clock reads after a delay `t`.
#[derive(Clone, Copy)]
pub(super) enum Reading<'a> {
    /// This plus `t`.
    Running(&'a Rational),
    /// This, since it has just been set.
    Set(&'a Rational),
}

/// The delays `t` ≥ 0 after which every constraint holds of the clocks' readings.
pub(super) fn delays_satisfying<'a>(
    constraints: impl IntoIterator<Item = &'a Constraint>,
    reading: impl Fn(ClockId) -> Reading<'a>,
) -> Region {
    use Reading::{Running, Set};
    let (mut start, mut end, mut holes) = (Cut::before(Rational::ZERO), None, Vec::new());
    for Constraint { clock, minus, relation, bound } in constraints {
        // The constraint as `t ⋈ at`.
        let (relation, at) = match (reading(*clock), minus.map(&reading)) {
            (Running(left), None) => (*relation, bound.minus(left)),
            (Running(left), Some(Set(right))) => (*relation, bound.minus(left).plus(right)),
            (Set(left), Some(Running(right))) => (relation.mirrored(), left.minus(right).minus(bound)),
            (Set(left), None) if relation.admits(left.cmp(bound)) => continue,
            (Running(left), Some(Running(right))) | (Set(left), Some(Set(right)))
                if relation.admits(left.minus(right).cmp(bound)) =>
            {
                continue;
            }
            _ => return Region::empty(),
        };
        if relation.bounds_below() {
            start = start.max(Cut { at: at.clone(), is_after: relation == Relation::Greater });
        }
        if relation.bounds_above() {
            end = end.into_iter().chain([Cut { at, is_after: relation != Relation::Less }]).min();
        } else if relation == Relation::Unequal && !at.is_negative() {
            holes.push(Interval::point(at));
        }
    }
    let span = Interval::new(start, end).map_or_else(Region::empty, Region::from);
    if holes.is_empty() { span } else { span.without(&holes.into_iter().collect()) }
}
