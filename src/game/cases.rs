//! Conditions on clocks that need "or": unions of guards.

use super::{Constraint, Guard, Relation};
use crate::number::{Rational, Scalar};

/// The most guards that a union may have, and the most constraints of each that are compared pair by pair.
const MOST_CASES: usize = 256;

/// A union has grown past 256 guards.
#[derive(Debug, Clone, Copy)]
pub struct TooManyCases;

/// It holds where one of its guards does. With none it never holds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cases(pub Vec<Guard>);

impl From<Guard> for Cases {
    fn from(guard: Guard) -> Self {
        Self(vec![guard])
    }
}

impl Constraint {
    fn negated(&self) -> Self {
        Self { relation: self.relation.negated(), ..self.clone() }
    }

    /// Itself, but an equation as its two bounds.
    fn sides(&self) -> Vec<Self> {
        let relations = match self.relation {
            Relation::Equal => vec![Relation::AtLeast, Relation::AtMost],
            relation => vec![relation],
        };
        relations.into_iter().map(|relation| Self { relation, ..self.clone() }).collect()
    }

    /// Whether no value of what both read satisfies both. If they read different things, that is not known.
    fn excludes(&self, other: &Self) -> bool {
        let [low, high] = if self.bound <= other.bound { [self, other] } else { [other, self] };
        let [less, equal, greater] = [-1, 0, 1].map(|number: i8| number.cmp(&0));
        // How a value compares with the two bounds, in each of the places where it can lie.
        let places: &[_] = if low.bound == high.bound {
            &[[less, less], [equal, equal], [greater, greater]]
        } else {
            &[[less, less], [equal, less], [greater, less], [greater, equal], [greater, greater]]
        };
        (self.clock, self.minus) == (other.clock, other.minus)
            && !places
                .iter()
                .any(|&[first, second]| low.relation.admits(first) && high.relation.admits(second))
    }
}

impl Guard {
    /// Whether one of its constraints excludes `constraint`, or no clock, which is never negative, can satisfy that.
    fn excludes(&self, constraint: &Constraint) -> bool {
        Constraint::new(constraint.clock, Relation::AtLeast, Rational::ZERO).excludes(constraint)
            || self.0.iter().take(MOST_CASES).any(|own| own.excludes(constraint))
    }

    /// Whether one of its constraints implies `constraint`.
    pub fn implies(&self, constraint: &Constraint) -> bool {
        self.excludes(&constraint.negated())
    }

    /// Whether it plainly holds wherever `other` does.
    fn covers(&self, other: &Self) -> bool {
        self.0.iter().all(|constraint| other.implies(constraint))
    }

    /// The same without repetitions, unless it plainly never holds.
    pub fn simplified(&self) -> Option<Self> {
        Self::default().and(self)
    }

    /// The conjunction, unless it plainly never holds.
    pub fn and(mut self, other: &Self) -> Option<Self> {
        for constraint in &other.0 {
            if self.excludes(constraint) {
                return None;
            }
            if !self.implies(constraint) {
                self.0.push(constraint.clone());
            }
        }
        Some(self)
    }

    /// The guard that holds where this one, which must be convex, does now or after a wait; unless that is nowhere.
    pub fn ahead(&self) -> Option<Self> {
        let mut ahead = self.bridge_to(self)?;
        ahead.0.retain(|it| it.minus.is_some() || it.relation.bounds_above());
        Some(ahead)
    }

    /// The guard that holds, on each line of waiting on which `self` ends no earlier than `later` starts, from the
    /// start of `self` to the end of `later`. Both must be convex.
    fn bridge_to(&self, later: &Self) -> Option<Self> {
        let sides = |guard: &Self, is_lower: bool| -> Vec<Constraint> {
            let side = |it: &Constraint| match it.relation {
                _ if it.minus.is_some() => None,
                Relation::Equal if is_lower => Some(Constraint { relation: Relation::AtLeast, ..it.clone() }),
                Relation::Equal => Some(Constraint { relation: Relation::AtMost, ..it.clone() }),
                relation => (relation.bounds_below() == is_lower).then(|| it.clone()),
            };
            guard.0.iter().filter_map(side).collect()
        };
        let mut bridge = [sides(self, true), sides(later, false)].concat();
        bridge.extend(self.0.iter().chain(&later.0).filter(|it| it.minus.is_some()).cloned());
        for end in sides(self, false).iter().take(MOST_CASES) {
            for start in sides(later, true).iter().take(MOST_CASES) {
                let leaves_gap = end.relation == Relation::Less && start.relation == Relation::Greater;
                let relation = if leaves_gap { Relation::Less } else { Relation::AtMost };
                let bound = end.bound.minus(&start.bound);
                if end.clock != start.clock {
                    bridge.push(Constraint { clock: end.clock, minus: Some(start.clock), relation, bound });
                } else if !relation.admits(Rational::ZERO.cmp(&bound)) {
                    return None;
                }
            }
        }
        Self::default().and(&Self(bridge))
    }
}

impl Cases {
    pub fn always() -> Self {
        Guard::default().into()
    }

    pub fn is_never(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether one of its guards says nothing.
    pub fn is_always(&self) -> bool {
        self.0.iter().any(Guard::is_trivial)
    }

    /// Roughly how many steps an operation on this and `other` takes.
    pub fn work_with(&self, other: &Self) -> usize {
        let size = |cases: &Self| cases.0.iter().map(|guard| 1 + guard.0.len()).sum::<usize>();
        let pairs = (self.0.len() * other.0.len()).min(MOST_CASES);
        if pairs <= 1 {
            size(self) + size(other)
        } else {
            size(self).saturating_mul(size(other)).saturating_mul(pairs)
        }
    }

    /// Adds `guard`, unless one that is there plainly holds wherever it does.
    pub fn add(&mut self, guard: Guard) -> Result<(), TooManyCases> {
        if !self.0.iter().any(|known| known.covers(&guard)) {
            self.0.push(guard);
        }
        if self.0.len() > MOST_CASES { Err(TooManyCases) } else { Ok(()) }
    }

    /// Adds `guard`, as one with each guard that it plainly makes a convex set with.
    pub fn merge(&mut self, mut guard: Guard) -> Result<(), TooManyCases> {
        let hull = |known: &Guard, guard: &Guard| Self(vec![known.clone(), guard.clone()]).as_guard();
        while let Some((index, both)) =
            self.0.iter().enumerate().rev().find_map(|(index, known)| Some((index, hull(known, &guard)?)))
        {
            self.0.remove(index);
            guard = both;
        }
        self.add(guard)
    }

    /// The intersection.
    pub fn and(mut self, other: &Self) -> Result<Self, TooManyCases> {
        if let ([own], [theirs]) = (&mut self.0[..], &other.0[..]) {
            own.0.extend_from_slice(&theirs.0);
            return Ok(self);
        }
        let mut both = Self::default();
        for own in &self.0 {
            other
                .0
                .iter()
                .filter_map(|theirs| own.clone().and(theirs))
                .try_for_each(|guard| both.add(guard))?;
        }
        Ok(both)
    }

    /// The part in which `guard` does not hold.
    pub fn without(self, guard: &Guard) -> Result<Self, TooManyCases> {
        let mut rest = Self::default();
        for own in self.0 {
            if guard.0.iter().any(|constraint| own.excludes(constraint)) {
                rest.add(own)?;
                continue;
            }
            let ways_out = guard.0.iter().map(|constraint| Guard(vec![constraint.negated()]));
            ways_out.filter_map(|way| own.clone().and(&way)).try_for_each(|guard| rest.add(guard))?;
        }
        Ok(rest)
    }

    /// The part in which none of `guards` holds.
    pub fn outside<'a>(self, guards: impl IntoIterator<Item = &'a Guard>) -> Result<Self, TooManyCases> {
        guards.into_iter().try_fold(self, Self::without)
    }

    /// The one guard that holds on just this set, if that is plain to see.
    pub fn as_guard(&self) -> Option<Guard> {
        let guards: Vec<_> =
            self.0.iter().map(|it| Guard(it.0.iter().flat_map(Constraint::sides).collect())).collect();
        let sides =
            guards.iter().flat_map(|guard| &guard.0).filter(|side| side.relation != Relation::Unequal);
        let shared = sides.filter(|side| guards.iter().all(|guard| guard.implies(side)));
        let hull = Guard(shared.cloned().collect()).simplified()?;
        let gaps = Self::from(hull.clone()).outside(&guards).ok()?;
        gaps.is_never().then_some(hull)
    }

    /// The same set, with no `!=` in its guards.
    pub fn convex(&self) -> Result<Self, TooManyCases> {
        let mut all = Self::default();
        for guard in &self.0 {
            let (holes, rest): (Vec<_>, _) =
                guard.0.iter().cloned().partition(|it| it.relation == Relation::Unequal);
            let pieces = holes.iter().try_fold(Self::from(Guard(rest)), |pieces, hole| {
                let side = |relation| Guard(vec![Constraint { relation, ..hole.clone() }]);
                pieces.and(&Self(vec![side(Relation::Less), side(Relation::Greater)]))
            })?;
            pieces.0.into_iter().try_for_each(|piece| all.add(piece))?;
        }
        Ok(all)
    }

    /// The same set, in which each stretch of waiting that the union holds lies within one guard.
    ///
    /// A conservative move needs its guard to hold for a while. An edge for each of these guards then allows just
    /// what one edge with the whole union would.
    pub fn seamless(self) -> Result<Self, TooManyCases> {
        if self.0.len() < 2 {
            return Ok(self);
        }
        let pieces = self.convex()?;
        // Stored strategies name edges by their guards, so the shorter ones stay wherever there is room for them.
        pieces.with_bridges().or_else(|_| pieces.longest_bridges())
    }

    /// These convex guards, and one for each run of them that a wait can pass through.
    fn with_bridges(&self) -> Result<Self, TooManyCases> {
        let mut all = self.clone();
        let mut done = 0;
        while let Some(earlier) = all.0.get(done).cloned() {
            self.0.iter().filter_map(|later| earlier.bridge_to(later)).try_for_each(|it| all.add(it))?;
            done += 1;
        }
        Ok(all)
    }

    /// Those of [`Self::with_bridges`] that no other covers.
    fn longest_bridges(&self) -> Result<Self, TooManyCases> {
        let mut all = self.clone();
        let mut pending: Vec<_> = self.0.iter().rev().cloned().collect();
        let mut rounds = 0;
        while let Some(earlier) = pending.pop() {
            rounds += 1;
            if rounds > 4 * MOST_CASES {
                return Err(TooManyCases);
            }
            let bridges: Vec<_> = all.0.iter().filter_map(|later| earlier.bridge_to(later)).collect();
            for bridge in bridges {
                if all.0.iter().any(|known| known.covers(&bridge)) {
                    continue;
                }
                all.0.retain(|known| !bridge.covers(known));
                pending.retain(|known| !bridge.covers(known));
                pending.push(bridge.clone());
                all.add(bridge)?;
            }
        }
        Ok(all)
    }
}
