//! The points from which moving along a direction leads into a polyhedron.

use std::cmp::Ordering;

use super::row::Row;
use super::{Affine, HalfSpace, Polyhedron};
use crate::budget::{Limit, Meter};
use crate::number::{Rational, Scalar};

/// The moves from `p` to `p + t·direction`, for `t` ≥ 0 within bounds that may depend on `p`.
#[derive(Debug, Clone)]
pub struct Sweep {
    direction: Row,
    /// How many times `direction` one unit of `t` moves.
    speed: Rational,
    bounds: Vec<Bound>,
}

/// `half(p) + rate·u ≥ 0`, or `> 0`, for a move by `u` times the direction.
#[derive(Debug, Clone)]
struct Bound {
    half: HalfSpace,
    rate: Rational,
}

/// `t ≥ form(p)` if it is a lower one, or else `t ≤ form(p)`; without equality if it is strict.
#[derive(Debug, Clone)]
pub struct TimeLimit {
    pub form: Affine,
    pub is_lower: bool,
    pub strict: bool,
}

impl Sweep {
    /// For every `t` ≥ 0. `direction` must not be 0, and can fall only in its height; its coordinate 0 is 0.
    pub fn new(direction: &[Rational]) -> Self {
        let stays_inside =
            !direction[..direction.len() - 1].iter().any(Rational::is_negative) && direction[0].is_zero();
        let moving = direction.iter().position(|rate| !rate.is_zero());
        assert!(stays_inside && moving.is_some(), "the direction leaves the space, or goes nowhere");
        let (row, moving) = (Row::new(direction), moving.unwrap_or_default());
        let forwards = Bound {
            half: HalfSpace { row: Row::unit(direction.len(), 0, 0), strict: false },
            rate: Rational::ONE,
        };
        Self { speed: direction[moving].over(&row.entry(moving)), direction: row, bounds: vec![forwards] }
    }

    /// Only for `t ≥ least(p)`.
    pub fn at_least(self, least: &Affine) -> Self {
        if least.as_constant().is_some_and(|least| !least.is_positive()) {
            self
        } else {
            self.bounded(&least.negated(), &Rational::ONE)
        }
    }

    /// Only for `t ≤ most(p)`.
    pub fn at_most(self, most: &Affine) -> Self {
        self.bounded(most, &Rational::ONE.negated())
    }

    /// Only for `form(p) + rate·t ≥ 0`.
    fn bounded(mut self, form: &Affine, rate: &Rational) -> Self {
        let half = HalfSpace::new(form, false);
        let scaled = form.0.iter().position(|entry| !entry.is_zero());
        let scale = scaled.map_or(Rational::ONE, |index| half.row.entry(index).over(&form.0[index]));
        self.bounds.push(Bound { half, rate: rate.times(&scale).over(&self.speed) });
        self
    }

    /// Whether `half` is entered (`Greater`) or left (`Less`) along the direction.
    pub fn trend(&self, half: &HalfSpace) -> Ordering {
        half.row.side(&self.direction)
    }

    /// `{p in within : one of the moves leads from p into target}`, unless that is empty. This is Fourier and
    /// Motzkin's elimination of `t`.
    pub fn before(
        &self,
        target: &Polyhedron,
        within: &Polyhedron,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Polyhedron>, Limit> {
        let rates: Vec<_> = target.faces().iter().map(|face| face.row.dot(&self.direction)).collect();
        let of_target = target.faces().iter().zip(&rates).zip((0..).map(Some));
        let all = of_target.chain(self.bounds.iter().map(|Bound { half, rate }| ((half, rate), None)));
        let having = |sign| all.clone().filter(move |((_, rate), _)| rate.sign() == sign);
        let incidence = std::cell::LazyCell::new(|| target.incidence());
        let mut faces: Vec<HalfSpace> = having(Ordering::Equal).map(|((half, _), _)| half.clone()).collect();
        for ((upper, falling), upper_index) in having(Ordering::Less) {
            meter.spend(1 + rates.len() as u64 * upper.row.weight() / 4)?;
            meter.hold(faces.len() as u64)?;
            for ((lower, rising), lower_index) in having(Ordering::Greater) {
                // Faces that share no point of the target never bound `t` together.
                if upper_index.zip(lower_index).is_none_or(|(upper, lower)| incidence.meet(upper, lower)) {
                    let row = upper.row.combined(rising, &lower.row, &falling.negated());
                    faces.push(HalfSpace { row, strict: upper.strict || lower.strict });
                }
            }
        }
        within.cut(faces, meter)
    }

    /// For a point `p`, the `t` that lead into `target` are those within all of these. Faces that `t` leaves alone
    /// are left out.
    pub fn limits<'a>(&'a self, target: &'a Polyhedron) -> impl Iterator<Item = TimeLimit> {
        let own = self.bounds.iter().map(|Bound { half, rate }| (half, rate.clone()));
        let all = own.chain(target.faces().iter().map(|face| (face, face.row.dot(&self.direction))));
        all.filter(|(_, rate)| !rate.is_zero()).map(|(half, rate)| {
            let form = half.form().times(&Rational::ONE.over(&rate.times(&self.speed)).negated());
            TimeLimit { form, is_lower: rate.is_positive(), strict: half.strict }
        })
    }
}
