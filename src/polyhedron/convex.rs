//! One convex polyhedron, by double description (Motzkin, Raiffa, Thompson and Thrall, 1953).
//!
//! It is kept both as its faces and as the vertices and rays of its closure, with which of them touch. Faces
//! decide which boundary points belong to it, and generators make cuts and inclusions cheap.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::bits::Bits;
use super::row::Row;
use super::{HalfSpace, Substitution};
use crate::budget::{Limit, Meter};
use crate::number::{Rational, Scalar};

/// The points of the space that lie in every one of its faces. It is never empty.
#[derive(Debug, Clone)]
pub struct Polyhedron {
    /// Without the *walls*, which say that a coordinate is not negative.
    pub(super) faces: Vec<HalfSpace>,
    pub(super) generators: Vec<Generator>,
    /// Whether no face bounds the height. The generators then have height 0, and stand for every height.
    is_cylinder: bool,
    /// The greatest weight of its rows.
    heaviest: u64,
}

/// A vertex, scaled by its coordinate 0; or a ray, whose coordinate 0 is 0.
#[derive(Debug, Clone)]
pub(super) struct Generator {
    row: Row,
    /// The walls that it lies on, by their coordinate, and then the faces.
    pub(super) touches: Bits,
}

impl Generator {
    #[inline]
    pub(super) fn is_vertex(&self) -> bool {
        !self.touches.contains(0)
    }
}

/// How many products of two rows make one unit of work.
const PRODUCTS_PER_UNIT: u64 = 16;

impl Polyhedron {
    /// The whole space.
    pub fn everything(width: usize) -> Self {
        assert!(width >= 2, "a point needs its constant and its height");
        let walls = 0..width - 1;
        let generator = |index| Generator {
            row: Row::unit(width, index, 1),
            touches: walls.clone().filter(|&wall| wall != index).collect(),
        };
        let generators: Vec<_> = walls.clone().map(generator).collect();
        Self { faces: Vec::new(), heaviest: generators[0].row.weight(), generators, is_cylinder: true }
    }

    pub fn width(&self) -> usize {
        self.generators[0].row.width()
    }

    pub(super) fn walls(&self) -> usize {
        self.width() - 1
    }

    pub fn faces(&self) -> &[HalfSpace] {
        &self.faces
    }

    /// Whether no face bounds the height.
    pub fn is_cylinder(&self) -> bool {
        self.is_cylinder
    }

    /// How much room it takes, in the budget's pieces.
    pub fn size(&self) -> u64 {
        (self.faces.len() + self.generators.len()) as u64
            * (1 + self.heaviest.isqrt() / 2 + self.width() as u64 / 16)
    }

    fn weigh(&mut self) {
        let rows = self
            .faces
            .iter()
            .map(|face| &face.row)
            .chain(self.generators.iter().map(|generator| &generator.row));
        self.heaviest = rows.map(Row::weight).max().unwrap_or(1);
    }

    /// The vertices of its closure, without coordinate 0. Those of a cylinder have height 0.
    pub fn vertices(&self) -> impl Iterator<Item = Vec<Rational>> {
        self.generators.iter().filter(|generator| generator.is_vertex()).map(|vertex| point_of(&vertex.row))
    }

    /// A point of its relative interior, without coordinate 0.
    pub fn sample(&self) -> Vec<Rational> {
        point_of(&self.inner_row())
    }

    pub(super) fn inner_row(&self) -> Row {
        let first = self.generators[0].row.clone();
        self.generators[1..]
            .iter()
            .fold(first, |sum, next| sum.combined(&Rational::ONE, &next.row, &Rational::ONE))
    }

    /// Whether it holds `point`, which leaves out coordinate 0.
    pub fn contains(&self, point: &[Rational]) -> bool {
        !point[..self.walls() - 1].iter().any(Rational::is_negative)
            && self.faces.iter().all(|face| face.contains(point))
    }

    #[inline]
    pub(super) fn holds_row(&self, point: &Row) -> bool {
        self.faces.iter().all(|face| face.admits(face.row.side(point)))
    }

    /// Whether each of its vertices lies in the closure of one of `others`, as it must if they cover it.
    pub(super) fn has_vertices_within(&self, others: &[&Self]) -> bool {
        let is_within =
            |row: &Row| others.iter().any(|other| other.faces.iter().all(|face| face.row.side(row).is_ge()));
        self.generators.iter().all(|generator| !generator.is_vertex() || is_within(&generator.row))
    }

    /// Whether it is a subset of `half`.
    #[inline]
    pub fn lies_in(&self, half: &HalfSpace) -> bool {
        self.lies_on(&half.row, Ordering::Less, half.strict)
    }

    /// Whether it has no point in `half`.
    #[inline]
    pub fn avoids(&self, half: &HalfSpace) -> bool {
        self.lies_on(&half.row, Ordering::Greater, !half.strict)
    }

    /// Whether its closure has no point in that of `half`.
    pub(super) fn is_apart_from(&self, half: &HalfSpace) -> bool {
        let keeps_off = |generator: &Generator| {
            let side = half.row.side(&generator.row);
            side.is_lt() || (side.is_eq() && !generator.is_vertex())
        };
        !(self.is_cylinder && half.tilt().is_ne()) && self.generators.iter().all(keeps_off)
    }

    /// Whether `form` has the `wrong` sign at none of its points, nor, if `strict`, is 0 at one.
    #[inline]
    fn lies_on(&self, form: &Row, wrong: Ordering, strict: bool) -> bool {
        if self.is_cylinder && form.sign(self.walls()).is_ne() {
            return false;
        }
        if self.generators.iter().any(|generator| form.side(&generator.row) == wrong) {
            return false;
        }
        !strict
            || !self
                .spans_a_point(self.generators.iter().filter(|generator| form.side(&generator.row).is_eq()))
    }

    /// Whether the face of its closure that `generators` span holds one of its points.
    fn spans_a_point<'a>(&self, generators: impl Iterator<Item = &'a Generator>) -> bool {
        let common =
            generators.map(|generator| generator.touches.clone()).reduce(|all, next| all.intersection(&next));
        let is_cut_off = |common: &Bits| {
            self.faces
                .iter()
                .enumerate()
                .any(|(index, face)| face.strict && common.contains(self.walls() + index))
        };
        common.is_some_and(|common| !common.contains(0) && !is_cut_off(&common))
    }

    /// Whether `other` is a subset of it.
    #[inline]
    pub fn includes(&self, other: &Self) -> bool {
        self.faces.iter().rev().all(|face| other.lies_in(face))
    }

    /// What one call of [`Self::lies_in`] costs at most, in units of work.
    pub(super) fn work(&self) -> u64 {
        self.work_at(self.heaviest)
    }

    /// The same against a face of this `weight`.
    fn work_at(&self, weight: u64) -> u64 {
        1 + self.generators.len() as u64 * self.heaviest.max(weight) / PRODUCTS_PER_UNIT
    }

    /// What it costs to compare it with each of `others`, either way.
    pub(super) fn work_against<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> u64 {
        others.into_iter().map(|other| self.work_at(other.heaviest) + other.work_at(self.heaviest)).sum()
    }

    /// Its intersection with all of `halves`, unless that is empty.
    pub fn cut<Half: std::borrow::Borrow<HalfSpace>>(
        &self,
        halves: impl IntoIterator<Item = Half>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Limit> {
        let mut result = std::borrow::Cow::Borrowed(self);
        for half in halves {
            let half = half.borrow();
            meter.spend(result.work_at(half.row.weight()))?;
            if result.avoids(half) {
                return Ok(None);
            }
            if !result.lies_in(half) {
                result.to_mut().add_face(half, meter)?;
                result.to_mut().weigh();
            }
        }
        Ok(Some(match result {
            std::borrow::Cow::Borrowed(same) => same.clone(),
            std::borrow::Cow::Owned(changed) => changed.minimised(meter)?,
        }))
    }

    /// Its intersection with `other`, unless that is empty.
    pub fn intersection(&self, other: &Self, meter: &mut Meter<'_>) -> Result<Option<Self>, Limit> {
        meter.spend(self.work_against([other]))?;
        if other.faces.iter().any(|face| self.avoids(face))
            || self.faces.iter().any(|face| other.avoids(face))
        {
            return Ok(None);
        }
        self.cut(&other.faces, meter)
    }

    /// `{p in within : map(p) in self}`, unless that is empty. `map` must keep `within` in the space.
    pub fn preimage(
        &self,
        map: &Substitution,
        within: &Self,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Limit> {
        within.cut(self.faces.iter().map(|face| face.preimage(map)), meter)
    }

    /// The same with the faces that bound the height closed.
    pub fn closed_in_height(mut self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let mut open = self.faces.iter_mut().filter(|face| face.strict && face.tilt().is_ne()).peekable();
        if open.peek().is_none() {
            return Ok(self);
        }
        open.for_each(|face| face.strict = false);
        self.minimised(meter)
    }

    /// One step of the double description method. `half` must leave some of it, and not all.
    fn add_face(&mut self, half: &HalfSpace, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let bit = self.walls() + self.faces.len();
        self.faces.push(half.clone());
        if self.is_cylinder && half.tilt().is_ne() {
            self.stand_on(half, bit);
            return meter.spend(self.work());
        }
        let sides: SmallVec<[Ordering; 64]> =
            self.generators.iter().map(|generator| half.row.side(&generator.row)).collect();
        let on = |side| {
            self.generators
                .iter()
                .zip(&sides)
                .filter(move |(_, own)| **own == side)
                .map(|(generator, _)| generator)
        };
        // Two generators span an edge if no third touches all that both do. That takes this many at least.
        let least_shared = (self.width() - usize::from(self.is_cylinder)).saturating_sub(2);
        let (mut crossings, mut size) = (Vec::new(), self.generators.len() as u64);
        for outer in on(Ordering::Less) {
            let (depth, mut work) = (half.row.dot(&outer.row).negated(), self.generators.len() as u64 / 4);
            for inner in on(Ordering::Greater) {
                let mut touches = outer.touches.intersection(&inner.touches);
                if touches.len() < least_shared {
                    continue;
                }
                work += self.generators.len() as u64 / 4;
                if self.generators.iter().filter(|other| touches.is_subset(&other.touches)).nth(2).is_none() {
                    touches.insert(bit);
                    let row = inner.row.combined(&depth, &outer.row, &half.row.dot(&inner.row));
                    (work, size) = (work + 4 * row.weight().max(self.heaviest), size + row.weight().isqrt());
                    crossings.push(Generator { row, touches });
                }
            }
            meter.spend(1 + work / PRODUCTS_PER_UNIT)?;
            meter.hold(size)?;
        }
        let mut sides = sides.into_iter();
        self.generators.retain_mut(|generator| {
            let side = sides.next();
            if side == Some(Ordering::Equal) {
                generator.touches.insert(bit);
            }
            side != Some(Ordering::Less)
        });
        self.generators.append(&mut crossings);
        Ok(())
    }

    /// Cuts a cylinder by `half`, which bounds the height: each generator moves up or down onto its border.
    fn stand_on(&mut self, half: &HalfSpace, bit: usize) {
        let away = Row::unit(self.width(), self.walls(), half.tilt() as i64);
        let rate = half.row.dot(&away);
        for generator in &mut self.generators {
            generator.row = generator.row.combined(&rate, &away, &half.row.dot(&generator.row).negated());
            generator.touches.insert(bit);
        }
        self.generators.push(Generator { row: away, touches: (0..bit).collect() });
        self.is_cylinder = false;
    }

    /// The cylinder over its face with this index, which must bound the height, and be closed.
    pub fn under_face(&self, index: usize) -> Self {
        let (floor, up) = (&self.faces[index], Row::unit(self.width(), self.walls(), 1));
        assert!(floor.tilt().is_gt() && !floor.strict, "the face is no closed floor");
        let (bit, rate) = (self.walls() + index, floor.row.dot(&up));
        let levelled = |face: &HalfSpace| match face.tilt() {
            Ordering::Equal => face.clone(),
            _ => HalfSpace {
                row: face.row.combined(&rate, &floor.row, &face.row.dot(&up).negated()),
                strict: face.strict,
            },
        };
        let dropped = |generator: &Generator| Generator {
            row: generator.row.combined(&Rational::ONE, &up, &generator.row.dot(&up).negated()),
            touches: generator.touches.closing_gap(bit),
        };
        let others = self.faces[..index].iter().chain(&self.faces[index + 1..]);
        let touching = self.generators.iter().filter(|generator| generator.touches.contains(bit));
        Self {
            faces: others.map(levelled).collect(),
            generators: touching.map(dropped).collect(),
            is_cylinder: true,
            heaviest: self.heaviest,
        }
        .without_implied_faces()
    }
}

fn point_of(row: &Row) -> Vec<Rational> {
    let scale = row.entry(0);
    row.entries().skip(1).map(|entry| entry.over(&scale)).collect()
}
