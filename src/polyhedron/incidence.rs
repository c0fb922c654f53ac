//! Which generators of a polyhedron touch which of its faces, and so which faces it needs.

use smallvec::SmallVec;

use super::Polyhedron;
use super::bits::Bits;
use crate::budget::{Limit, Meter};

impl Polyhedron {
    /// For each wall and then each face, the generators that touch it.
    fn contacts(&self) -> Vec<Bits> {
        let mut contacts = vec![Bits::default(); self.walls() + self.faces.len()];
        for (index, generator) in self.generators.iter().enumerate() {
            generator.touches.for_each(|face| contacts[face].insert(index));
        }
        contacts
    }

    /// Which of its faces and walls touch, and how.
    pub fn incidence(&self) -> Incidence {
        let vertices =
            (0..self.generators.len()).filter(|&index| self.generators[index].is_vertex()).collect();
        Incidence {
            contacts: self.contacts(),
            vertices,
            generators: self.generators.len(),
            walls: self.walls(),
        }
    }

    pub(super) fn minimised(self, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let pairs = self.faces.len() * (self.walls() + self.faces.len());
        meter.spend(self.work() + (pairs * (1 + self.generators.len() / 64)) as u64 / 64)?;
        Ok(self.without_implied_faces())
    }

    /// The same without the faces that the others imply. Those on which all of it lies are kept.
    pub(super) fn without_implied_faces(mut self) -> Self {
        let (walls, contacts) = (self.walls(), self.contacts());
        let is_flat = |index: usize| contacts[index].len() == self.generators.len();
        // Wall 0 is touched by the rays alone, so like a strict face it holds no point.
        let is_strict = |index: usize| index == 0 || (index >= walls && self.faces[index - walls].strict);
        let outdoes = |other: usize, own: usize| {
            let wins_tie = || (is_strict(other), own) > (is_strict(own), other);
            contacts[own].is_subset(&contacts[other])
                && (is_strict(other) || !is_strict(own))
                && (!contacts[other].is_subset(&contacts[own]) || wins_tie())
                && !is_flat(other)
        };
        let is_needed = |own: &usize| *own < walls || !(0..contacts.len()).any(|other| outdoes(other, *own));
        let kept: SmallVec<[usize; 32]> = (0..contacts.len()).filter(is_needed).collect();
        if kept.len() < contacts.len() {
            self.generators.iter_mut().for_each(|generator| generator.touches = Bits::default());
            for (new, &old) in kept.iter().enumerate() {
                contacts[old].for_each(|index| self.generators[index].touches.insert(new));
            }
            let mut indices = walls..;
            self.faces.retain(|_| indices.next().is_some_and(|index| kept.binary_search(&index).is_ok()));
        }
        self
    }
}

/// How the faces of one polyhedron lie on its closure.
pub struct Incidence {
    contacts: Vec<Bits>,
    vertices: Bits,
    generators: usize,
    walls: usize,
}

impl Incidence {
    /// Whether the faces with these indices share a point of the closure.
    pub fn meet(&self, first: usize, second: usize) -> bool {
        self.contacts[self.walls + first]
            .intersection(&self.contacts[self.walls + second])
            .meets(&self.vertices)
    }

    /// Whether all of the polyhedron lies on the face with this index.
    pub fn is_flat(&self, face: usize) -> bool {
        self.contacts[self.walls + face].len() == self.generators
    }

    /// The coordinates that are 0 on all of it.
    pub fn zero_coordinates(&self) -> impl Iterator<Item = usize> {
        (1..self.walls).filter(|&wall| self.contacts[wall].len() == self.generators)
    }
}
