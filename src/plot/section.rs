//! The part of a surface that lies in one plane of two clocks, as exact polygons.

use serde::Deserialize;

use crate::budget::{Limit, Meter};
use crate::game::{ClockId, Game};
use crate::number::{Extended, Rational, Scalar};
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Union};
use crate::surface::{Patch, Surface};

/// A constant, two clocks and the height.
const WIDTH: usize = 4;

/// The states at which all clocks but the two `axes` are as at `point`.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Plane {
    pub axes: [usize; 2],
    pub point: Vec<Rational>,
}

/// The values of a plane's two clocks.
pub type Corner = [Rational; 2];

impl Plane {
    /// The nearest to it that is a plane of `game`, which must have several clocks.
    pub fn fitted(&self, game: &Game) -> Self {
        let (count, [across, up]) = (game.clocks.len(), self.axes);
        assert!(count >= 2, "a plane needs two clocks");
        let value = |clock: usize| self.point.get(clock).cloned().unwrap_or_default().max(Rational::ZERO);
        Self {
            axes: if across != up && across.max(up) < count { self.axes } else { [0, 1] },
            point: (0..count).map(value).collect(),
        }
    }

    pub fn names(&self, game: &Game) -> [String; 2] {
        self.axes.map(|clock| game.clocks[clock].clone())
    }

    /// " with z = 7" for the clocks that are not on an axis, if there are any.
    pub fn fixed_text(&self, game: &Game) -> String {
        let fixed = (0..self.point.len()).filter(|clock| !self.axes.contains(clock));
        let each: Vec<_> =
            fixed.map(|clock| format!("{} = {}", game.clocks[clock], self.point[clock])).collect();
        if each.is_empty() { String::new() } else { format!(" with {}", each.join(", ")) }
    }

    /// `form` on the plane, over its two clocks and the height.
    fn form(&self, form: &Affine) -> Affine {
        let mut origin = self.point.clone();
        self.axes.iter().for_each(|&clock| origin[clock] = Rational::ZERO);
        let [across, up] = self.axes.map(|clock| form.0[1 + clock].clone());
        Affine(vec![form.at(&origin), across, up, form.0[form.0.len() - 1].clone()])
    }

    /// The points of `piece` that lie in the plane, unless there are none.
    pub fn section(&self, piece: &Polyhedron, meter: &mut Meter<'_>) -> Result<Option<Polyhedron>, Limit> {
        let faces = piece.faces().iter().map(|face| HalfSpace::new(&self.form(&face.form()), face.strict));
        Polyhedron::everything(WIDTH).cut(faces, meter)
    }
}

/// How a cell ends along one side.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub enum Border {
    /// It goes on, out of view.
    None,
    Closed,
    Open,
    /// It is open, and half way along the cost jumps to another finite one.
    Jump,
}

/// A cell as far as it is in view: a polygon, a segment or a point.
pub struct Polygon {
    /// Anticlockwise, each with the side that leads on to the next.
    pub corners: Vec<(Corner, Border)>,
    /// `None` stands for `−∞`.
    pub cost: Option<Affine>,
}

/// A surface in a plane.
pub struct Section {
    pub plane: Plane,
    pub epigraph: Union,
    /// They are disjoint.
    pub cells: Vec<Patch>,
    /// How far each axis is shown: a little past the game's constants, the cells' corners and the plane's point.
    pub extents: Corner,
}

impl Section {
    /// `plane` must [fit](Plane::fitted) the game.
    pub fn new(game: &Game, epigraph: &Union, plane: &Plane, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let epigraph = epigraph.map(meter, |piece, meter| plane.section(piece, meter))?;
        let cells = Surface::of(&epigraph).cells(meter)?;
        let guards =
            game.locations.iter().map(|it| &it.invariant).chain(game.edges.iter().map(|it| &it.guard));
        let last = [0, 1].map(|axis| {
            let clock = plane.axes[axis];
            let reading = guards
                .clone()
                .flat_map(|guard| &guard.0)
                .filter(|it| it.clocks().any(|read| read == ClockId(clock)));
            let corners =
                cells.iter().flat_map(|(cell, _)| cell.vertices()).map(|vertex| vertex[axis].clone());
            reading.map(|it| it.bound.abs()).chain(corners).fold(plane.point[clock].clone(), Rational::max)
        });
        let extents = [0, 1].map(|axis| {
            let known = [&last[axis], &last[1 - axis]].into_iter().find(|last| last.is_positive());
            known.map_or(Rational::ONE, |last| last.times(&Rational::ratio(6, 5)))
        });
        Ok(Self { plane: plane.clone(), epigraph, cells, extents })
    }

    /// The cells that are in view, those of fewer dimensions last.
    pub fn polygons(&self, meter: &mut Meter<'_>) -> Result<Vec<Polygon>, Limit> {
        let each = self.cells.iter().map(|(cell, cost)| self.polygon(cell, cost.as_ref(), meter));
        let mut polygons = each.filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()?;
        polygons.sort_by_key(|polygon| std::cmp::Reverse(polygon.corners.len().min(3)));
        Ok(polygons)
    }

    /// The part of `cell`, a cylinder in the plane, that is in view.
    pub fn polygon(
        &self,
        cell: &Polyhedron,
        cost: Option<&Affine>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Polygon>, Limit> {
        let edges = [0, 1].map(|axis| {
            HalfSpace::new(&Affine::coordinate(WIDTH, 1 + axis).negated().raised(&self.extents[axis]), false)
        });
        let Some(shown) = cell.cut(edges, meter)? else { return Ok(None) };
        let mut corners: Vec<Corner> =
            shown.vertices().map(|vertex| [0, 1].map(|axis| vertex[axis].clone())).collect();
        corners.sort();
        // From the leftmost corner of a convex polygon, the others follow one another by the turn between them.
        if let Some((first, others)) = corners.split_first_mut() {
            let step = |to: &Corner, axis: usize| to[axis].minus(&first[axis]);
            others.sort_by(|a, b| step(a, 1).times(&step(b, 0)).cmp(&step(a, 0).times(&step(b, 1))));
        }
        meter.spend(corners.len() as u64 * self.epigraph.size() / 8)?;
        let border = |index: usize| {
            let (from, to) = (&corners[index], &corners[(index + 1) % corners.len()]);
            let middle = [0, 1].map(|axis| from[axis].plus(&to[axis]).over(&2.into()));
            let own = cost.map_or(Extended::MinusInfinity, |cost| Extended::Finite(cost.at(&middle)));
            match Surface::of(&self.epigraph).at(&middle) {
                _ if middle.iter().zip(&self.extents).any(|(at, end)| at == end) => Border::None,
                _ if cell.contains(&middle) => Border::Closed,
                there if there == own || there == Extended::Infinity => Border::Open,
                _ => Border::Jump,
            }
        };
        let corners = corners.iter().cloned().zip((0..).map(border).take(corners.len())).collect();
        Ok(Some(Polygon { corners, cost: cost.cloned() }))
    }

    /// The point nearest to `at` that is a cell's corner or lies on a side, if one is within `radii` along each axis.
    pub fn snapped(&self, at: &Corner, radii: &Corner) -> Corner {
        let distance = |to: &Corner| {
            let [across, up] = [0, 1].map(|axis| to[axis].minus(&at[axis]).abs().times(&radii[1 - axis]));
            across.max(up)
        };
        let is_near =
            |to: &Corner| distance(to) <= radii[0].times(&radii[1]) && !to.iter().any(Rational::is_negative);
        let corners = self
            .cells
            .iter()
            .flat_map(|(cell, _)| cell.vertices())
            .map(|vertex| [0, 1].map(|axis| vertex[axis].clone()));
        let on_sides = self.cells.iter().flat_map(|(cell, _)| {
            let walls = [1, 2].map(|index| Affine::coordinate(WIDTH, index));
            let onto = |form: Affine| {
                let axis = (0..2).max_by_key(|&axis| form.0[1 + axis].abs().times(&radii[axis]))?;
                let (rate, mut moved) = (Some(&form.0[1 + axis]).filter(|rate| !rate.is_zero())?, at.clone());
                moved[axis] = at[axis].minus(&form.at(at).over(rate));
                cell.faces().iter().all(|face| face.closure().contains(&moved)).then_some(moved)
            };
            cell.faces().iter().map(HalfSpace::form).chain(walls).filter_map(onto)
        });
        let nearest = corners.filter(is_near).min_by_key(distance);
        nearest.or_else(|| on_sides.filter(is_near).min_by_key(distance)).unwrap_or_else(|| at.clone())
    }
}
