//! A polyhedron as people read it: equations first, and then inequalities in what those leave free.

use super::{Affine, HalfSpace, Polyhedron};
use crate::number::Scalar;

/// The points of the space at which all of these hold.
pub struct Description {
    /// Each is 0 on all of the polyhedron. It has the coefficient 1 at its coordinate, which no other reads.
    pub equations: Vec<(usize, Affine)>,
    /// None reads the coordinate of an equation.
    pub inequalities: Vec<HalfSpace>,
}

impl Description {
    pub fn of(polyhedron: &Polyhedron) -> Self {
        let (incidence, faces) = (polyhedron.incidence(), polyhedron.faces().iter().enumerate());
        let mut description = Self { equations: Vec::new(), inequalities: Vec::new() };
        let walls = incidence.zero_coordinates().map(|index| Affine::coordinate(polyhedron.width(), index));
        for form in walls
            .chain(faces.clone().filter(|(index, _)| incidence.is_flat(*index)).map(|(_, face)| face.form()))
        {
            description.add_equation(form);
        }
        let bounding = faces.filter(|(index, _)| !incidence.is_flat(*index));
        description.inequalities = bounding
            .map(|(_, face)| match description.equations.is_empty() {
                true => face.clone(),
                false => HalfSpace::new(&description.reduced(face.form()), face.strict),
            })
            .collect();
        description
    }

    /// One step of Gauss and Jordan's elimination.
    fn add_equation(&mut self, form: Affine) {
        let form = self.reduced(form);
        let Some(pivot) = (1..form.0.len()).rfind(|&index| !form.0[index].is_zero()) else { return };
        let form = Affine(form.0.iter().map(|coefficient| coefficient.over(&form.0[pivot])).collect());
        for (_, known) in &mut self.equations {
            *known = known.clone().plus_times(&known.0[pivot].negated(), &form);
        }
        self.equations.push((pivot, form));
    }

    /// The form that equals `form` on the polyhedron, and reads the coordinate of no equation.
    pub fn reduced(&self, form: Affine) -> Affine {
        self.equations.iter().fold(form, |form, (pivot, equation)| {
            let factor = form.0[*pivot].negated();
            form.plus_times(&factor, equation)
        })
    }
}
