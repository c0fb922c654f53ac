//! Piecewise-affine functions of several coordinates, read off their epigraphs.

use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Interval, Line};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::polyhedron::{Affine, Description, HalfSpace, Polyhedron, Union, partition};

/// `p ↦` the least height above `p` in an epigraph, which is `+∞` where there is none. No face of the epigraph may
/// bound the height from above, and those that bound it from below, its *floors*, must be closed.
#[derive(Debug, Clone, Copy)]
pub struct Surface<'a>(&'a Union);

/// A convex set, as a cylinder, and one affine function on it; `None` stands for `−∞`.
pub type Patch = (Polyhedron, Option<Affine>);

/// The height of the border of `face`, if it is a floor.
fn floor(face: &HalfSpace) -> Option<Affine> {
    face.tilt().is_gt().then(|| {
        let form = face.form();
        let height = form.0.len() - 1;
        form.times(&Rational::ONE.over(&form.0[height]).negated()).with(height, Rational::ZERO)
    })
}

impl<'a> Surface<'a> {
    pub fn of(epigraph: &'a Union) -> Self {
        let is_fit = |face: &HalfSpace| face.tilt().is_eq() || (face.tilt().is_gt() && !face.strict);
        debug_assert!(epigraph.pieces().iter().flat_map(Polyhedron::faces).all(is_fit), "it is no epigraph");
        Self(epigraph)
    }

    /// The value at `point`, which has neither a constant nor a height, and no negative coordinate.
    pub fn at(self, point: &[Rational]) -> Extended {
        let each = self.0.pieces().iter().filter_map(|piece| {
            let is_over = piece.faces().iter().all(|face| face.tilt().is_ne() || face.contains(point));
            let heights = piece.faces().iter().filter_map(floor).map(|floor| floor.at(point));
            is_over.then(|| heights.max().map_or(Extended::MinusInfinity, Extended::Finite))
        });
        each.min().unwrap_or(Extended::Infinity)
    }

    /// `t ↦` the value when the `running` coordinates have advanced by `t` from `origin`.
    /// It is `+∞` while a coordinate is negative.
    pub fn along(self, origin: &[Rational], running: &[bool]) -> Function {
        let line = |form: &Affine| {
            let rates = form.0[1..].iter().zip(running).filter(|(_, runs)| **runs);
            (rates.fold(Rational::ZERO, |slope, (rate, _)| slope.plus(rate)), form.at(origin))
        };
        let each = self.0.pieces().iter().filter_map(|piece| {
            let walls = (1..=origin.len()).map(|index| (Affine::coordinate(piece.width(), index), false));
            let upright = piece.faces().iter().filter(|face| face.tilt().is_eq());
            let mut times = Interval::everything();
            for (form, strict) in upright.map(|face| (face.form(), face.strict)).chain(walls) {
                times = times.intersection(&above_zero(line(&form), strict)?)?;
            }
            let floors = piece.faces().iter().filter_map(floor).map(|floor| {
                let (slope, start) = line(&floor);
                Function::affine(Line::new(slope, Extended::Finite(start)))
            });
            let highest = Function::envelope_of(floors, Extremum::Max)
                .unwrap_or(Function::constant(Extended::MinusInfinity));
            Some(highest.restricted(&times.into(), Extended::Infinity))
        });
        Function::envelope_of(each, Extremum::Min).unwrap_or(Function::constant(Extended::Infinity))
    }

    /// The points at which it is `−∞`, at every height.
    pub fn bottomless(self) -> impl Iterator<Item = &'a Polyhedron> {
        self.0.pieces().iter().filter(|piece| piece.is_cylinder())
    }

    /// Patches that may overlap. The value at a point is the least of those that hold it.
    pub fn patches(self) -> impl Iterator<Item = Patch> {
        let floors = self.0.pieces().iter().flat_map(|piece| {
            let faces = piece.faces().iter().enumerate();
            faces.filter_map(|(index, face)| floor(face).map(|value| (piece.under_face(index), Some(value))))
        });
        self.bottomless().map(|piece| (piece.clone(), None)).chain(floors)
    }

    /// Its [`cells`](Self::cells) and `true` if the meter allows, or else its [`patches`](Self::patches) and `false`.
    pub fn tiles(self, meter: &mut Meter<'_>) -> (Vec<Patch>, bool) {
        self.cells(meter).map_or_else(|_| (self.patches().collect(), false), |cells| (cells, true))
    }

    /// Patches that do not overlap, and hold the points at which it is below `+∞`.
    pub fn cells(self, meter: &mut Meter<'_>) -> Result<Vec<Patch>, Limit> {
        let (patches, mut lowest) = (self.patches().collect::<Vec<_>>(), Vec::new());
        for (domain, value) in &patches {
            let mut rest = Union::from(domain.clone());
            for (own, (other, theirs)) in
                value.iter().flat_map(|own| patches.iter().map(move |other| (own, other)))
            {
                let is_lower = theirs.as_ref().map(|theirs| HalfSpace::at_most(own, theirs).complement());
                meter.spend(1)?;
                if is_lower.as_ref().is_none_or(|is_lower| !domain.avoids(is_lower)) {
                    rest = rest.without(&other.cut(is_lower, meter)?.into(), meter)?;
                }
            }
            lowest.extend(rest.into_iter().map(|part| (part, value.clone())));
        }
        let simplest = |(cell, value): Patch| {
            let value = value.map(|value| Description::of(&cell).reduced(value));
            (cell, value)
        };
        let mut cells: Vec<_> = partition(lowest, meter)?.into_iter().map(simplest).collect();
        cells.sort_by_cached_key(|(cell, _)| (cell.vertices().min(), cell.sample()));
        Ok(cells)
    }
}

/// The `t` ≥ 0 with `slope·t + start ≥ 0`, or `> 0` if `strict`.
fn above_zero((slope, start): (Rational, Rational), strict: bool) -> Option<Interval> {
    if slope.is_zero() {
        return (start.is_positive() || (start.is_zero() && !strict)).then(Interval::everything);
    }
    let at = start.over(&slope).negated();
    if slope.is_positive() {
        Interval::new(Cut { at, is_after: strict }, None)
    } else {
        Interval::new(Cut::before(Rational::ZERO), Some(Cut { at, is_after: !strict }))
    }
}
