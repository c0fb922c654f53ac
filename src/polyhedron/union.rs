//! Finite unions of convex polyhedra, which may overlap.

use super::{Affine, HalfSpace, Polyhedron, Substitution, Sweep};
use crate::budget::{Limit, Meter};
use crate::number::{Rational, Scalar};

/// The points of any of its pieces. No piece includes another.
#[derive(Debug, Clone, Default)]
pub struct Union {
    pieces: Vec<Polyhedron>,
}

impl From<Polyhedron> for Union {
    fn from(piece: Polyhedron) -> Self {
        Self { pieces: vec![piece] }
    }
}

impl From<Option<Polyhedron>> for Union {
    fn from(piece: Option<Polyhedron>) -> Self {
        Self { pieces: piece.into_iter().collect() }
    }
}

impl IntoIterator for Union {
    type Item = Polyhedron;
    type IntoIter = std::vec::IntoIter<Polyhedron>;

    fn into_iter(self) -> Self::IntoIter {
        self.pieces.into_iter()
    }
}

impl Union {
    pub fn pieces(&self) -> &[Polyhedron] {
        &self.pieces
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// How much room it takes, in the budget's pieces.
    pub fn size(&self) -> u64 {
        self.pieces.iter().map(Polyhedron::size).sum()
    }

    /// Whether it holds `point`, which leaves out coordinate 0.
    pub fn contains(&self, point: &[Rational]) -> bool {
        self.pieces.iter().any(|piece| piece.contains(point))
    }

    /// Adds the points of `piece`.
    pub fn insert(&mut self, piece: Polyhedron, meter: &mut Meter<'_>) -> Result<(), Limit> {
        meter.spend(piece.work() + piece.work_against(&self.pieces) / 4)?;
        if !self.pieces.iter().any(|known| known.includes(&piece)) {
            self.pieces.retain(|known| !piece.includes(known));
            meter.hold(piece.size() * (1 + self.pieces.len() as u64))?;
            self.pieces.push(piece);
        }
        Ok(())
    }

    /// Adds the points of all `pieces`.
    pub fn extend(
        &mut self,
        pieces: impl IntoIterator<Item = Polyhedron>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        pieces.into_iter().try_for_each(|piece| self.insert(piece, meter))
    }

    /// The union of what `image` makes of each piece.
    pub fn map<Image: IntoIterator<Item = Polyhedron>>(
        &self,
        meter: &mut Meter<'_>,
        mut image: impl FnMut(&Polyhedron, &mut Meter<'_>) -> Result<Image, Limit>,
    ) -> Result<Self, Limit> {
        let mut result = Self::default();
        for piece in &self.pieces {
            let image = image(piece, meter)?;
            result.extend(image, meter)?;
        }
        Ok(result)
    }

    /// Its points that lie in all of `halves`.
    pub fn cut(&self, halves: &[HalfSpace], meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| piece.cut(halves, meter))
    }

    /// `{p in within : map(p) in self}`. `map` must keep `within` in the space.
    pub fn preimage(&self, map: &Substitution, within: &Self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| {
            let faces: Vec<_> = piece.faces().iter().map(|face| face.preimage(map)).collect();
            within.cut(&faces, meter)
        })
    }

    /// `{p in within : a move of sweep leads from p into self}`.
    pub fn before(&self, sweep: &Sweep, within: &Polyhedron, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| sweep.before(piece, within, meter))
    }

    /// The points that differ from one of its own in their height alone.
    pub fn shadow(&self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| {
            let (everything, up) = (Polyhedron::everything(piece.width()), Affine::height(piece.width()));
            let below = Sweep::new(&up.0).before(piece, &everything, meter)?;
            below.map_or(Ok(None), |below| Sweep::new(&up.negated().0).before(&below, &everything, meter))
        })
    }

    /// Its points, each moved up by `rise`.
    pub fn raised(&self, rise: &Rational, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| {
            let down = Substitution::of_height(Affine::height(piece.width()).raised(&rise.negated()));
            piece.preimage(&down, &Polyhedron::everything(piece.width()), meter)
        })
    }

    /// The same, with each piece that has every height cut by `floor`.
    pub fn floored(&self, floor: &HalfSpace, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |piece, meter| piece.cut(piece.is_cylinder().then_some(floor), meter))
    }

    pub fn intersection(&self, other: &Self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        self.map(meter, |own, meter| other.map(meter, |theirs, meter| own.intersection(theirs, meter)))
    }

    /// A piece of its intersection with `other`, unless that is empty.
    pub fn meeting(&self, other: &Self, meter: &mut Meter<'_>) -> Result<Option<Polyhedron>, Limit> {
        let pairs = self.pieces.iter().flat_map(|own| other.pieces.iter().map(move |theirs| (own, theirs)));
        pairs.into_iter().find_map(|(own, theirs)| own.intersection(theirs, meter).transpose()).transpose()
    }

    /// Its points that are not in `other`.
    pub fn without(self, other: &Self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        other.pieces.iter().try_fold(self, |rest, hole| rest.without_piece(hole, meter))
    }

    /// Its points that are not in `hole`. What is left of a piece is its part beyond each face of the hole.
    /// Those parts overlap, which keeps them few and large.
    pub fn without_piece(self, hole: &Polyhedron, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let (mut whole, mut parts) = (Vec::with_capacity(self.pieces.len()), Self::default());
        for piece in self.pieces {
            let Some(common) = piece.intersection(hole, meter)? else {
                whole.push(piece);
                continue;
            };
            for face in common.faces().iter().filter(|face| !piece.faces().contains(face)) {
                let part = piece.cut([face.complement()], meter)?;
                parts.extend(part, meter)?;
            }
        }
        // No part can include a piece that stayed whole, or the piece that it came from would have.
        meter.spend(parts.pieces.iter().map(|part| part.work_against(&whole)).sum::<u64>() / 8)?;
        parts.pieces.retain(|part| !whole.iter().any(|piece| piece.includes(part)));
        whole.append(&mut parts.pieces);
        Ok(Self { pieces: whole })
    }

    /// Whether `piece` is a subset of it.
    pub fn covers(&self, piece: &Polyhedron, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        is_covered(piece, &self.pieces.iter().collect::<Vec<_>>(), meter)
    }

    /// Whether `other` is a subset of it.
    pub fn includes(&self, other: &Self, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        for piece in &other.pieces {
            if !self.covers(piece, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The same points, without the pieces that the others cover. The earliest go first.
    pub fn irredundant(mut self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let mut index = 0;
        while index < self.pieces.len() && self.pieces.len() > 2 {
            let others: Vec<_> = self.pieces[..index].iter().chain(&self.pieces[index + 1..]).collect();
            if is_covered(&self.pieces[index], &others, meter)? {
                self.pieces.remove(index);
            } else {
                index += 1;
            }
        }
        Ok(self)
    }

    /// The same points, with pieces joined in pairs while their union is convex.
    pub fn merged(self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let mut merged = Self::default();
        for mut piece in self.pieces {
            let mut index = 0;
            while index < merged.pieces.len() {
                match convex_union(&piece, &merged.pieces[index], meter)? {
                    Some(both) => {
                        merged.pieces.remove(index);
                        (piece, index) = (both, 0);
                    }
                    None => index += 1,
                }
            }
            merged.pieces.push(piece);
        }
        Ok(merged)
    }
}

impl Polyhedron {
    /// Its points that are not in `hole`, as disjoint pieces.
    pub fn carved(self, hole: &Self, meter: &mut Meter<'_>) -> Result<Vec<Self>, Limit> {
        match self.intersection(hole, meter)? {
            Some(common) => outside(self, common.faces(), meter),
            None => Ok(vec![self]),
        }
    }
}

/// Disjoint pieces for the points of `piece` that are not in all of `faces`.
fn outside(
    mut piece: Polyhedron,
    faces: &[HalfSpace],
    meter: &mut Meter<'_>,
) -> Result<Vec<Polyhedron>, Limit> {
    let mut parts = Vec::new();
    for face in faces {
        let Some(part) = piece.cut([face.complement()], meter)? else { continue };
        parts.push(part);
        let Some(rest) = piece.cut([face], meter)? else { break };
        piece = rest;
    }
    Ok(parts)
}

/// Whether `piece` is a subset of the union of `others`.
fn is_covered(piece: &Polyhedron, others: &[&Polyhedron], meter: &mut Meter<'_>) -> Result<bool, Limit> {
    let mut uncertain = vec![std::borrow::Cow::Borrowed(piece)];
    while let Some(part) = uncertain.pop() {
        meter.spend(part.work() + part.work_against(others.iter().copied()) / 2)?;
        meter.hold(part.size() * uncertain.len() as u64)?;
        if others.iter().any(|other| other.includes(&part)) {
            continue;
        }
        if !part.has_vertices_within(others) {
            return Ok(false);
        }
        // What is left of the part then avoids one more of the others, so this ends.
        let inner = part.inner_row();
        let Some(cover) = others.iter().find(|other| other.holds_row(&inner)) else { return Ok(false) };
        uncertain.extend(
            outside(part.into_owned(), cover.faces(), meter)?.into_iter().map(std::borrow::Cow::Owned),
        );
    }
    Ok(true)
}

/// The union of the two, if the faces that hold both enclose nothing else (Bemporad, Fukuda and Torrisi, 2001).
fn convex_union(
    first: &Polyhedron,
    second: &Polyhedron,
    meter: &mut Meter<'_>,
) -> Result<Option<Polyhedron>, Limit> {
    meter.spend(first.work_against([second]) * 2)?;
    let (mut shared, mut dividing) = (Vec::new(), [Vec::new(), Vec::new()]);
    for ((own, other), dividing) in [(first, second), (second, first)].into_iter().zip(&mut dividing) {
        for face in own.faces() {
            if other.lies_in(face) {
                shared.push(face.clone());
                continue;
            }
            let closed = face.closure();
            if other.is_apart_from(face) {
                return Ok(None);
            }
            shared.extend((face.strict && other.lies_in(&closed)).then_some(closed));
            dividing.push(face);
        }
    }
    let Some(envelope) = Polyhedron::everything(first.width()).cut(shared, meter)? else { return Ok(None) };
    if !envelope.has_vertices_within(&[first, second]) {
        return Ok(None);
    }
    for face in &dividing[0] {
        let beyond = envelope.cut([face.complement()], meter)?;
        if beyond.is_some_and(|beyond| !dividing[1].iter().all(|face| beyond.lies_in(face))) {
            return Ok(None);
        }
    }
    Ok(Some(envelope))
}
