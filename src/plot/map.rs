//! A map of the plane of two clocks: what to draw.

use serde::{Deserialize, Serialize};

use super::coordinate::{Coordinate, Point, Side, Window, part_way, pixels};
use super::labels::fitting_label;
use super::scale::Scale;
use super::{Border, Polygon, Section};
use crate::number::{Rational, Scalar};

/// A point, with a number that is affine over its polygon.
pub(super) type Mark = ([f64; 2], f64);

/// A convex polygon, a segment or a point.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Area {
    /// Anticlockwise, each with its cost and the side that leads on to the next. No cost stands for `−∞`.
    pub(super) corners: Vec<(Point, Option<Coordinate>, Border)>,
    /// For a strategy's rule, what it does.
    label: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CostMap {
    /// For when it leaves the page.
    pub title: String,
    /// Under that title: which δ and semantics it is for, and how to read it.
    pub caption: String,
    /// Whether its colours are only an upper bound on the cost.
    pub is_bound: bool,
    /// The clock across, and the clock upwards.
    pub(super) variables: [String; 2],
    /// The ends of the axes, which start at 0.
    extents: [f64; 2],
    pub window: Window,
    /// What none of them covers is `+∞`.
    pub(super) cells: Vec<Area>,
    /// If there are any, they are outlined in place of the cells.
    pub rules: Vec<Area>,
    /// The state from which the plot beside it waits and, if that wait stays in the plane, where it leaves the map.
    pub(super) waiting: Vec<Point>,
}

impl Area {
    fn new(Polygon { corners, cost }: &Polygon) -> Self {
        let each = corners.iter().map(|(at, border)| {
            (at.each_ref().map(Coordinate::from), cost.as_ref().map(|cost| (&cost.at(at)).into()), *border)
        });
        Self { corners: each.collect(), label: String::new() }
    }

    /// The cell of a rule. No cost jumps at its sides.
    pub fn outlining(polygon: &Polygon, label: String) -> Self {
        let mut area = Self { label, ..Self::new(polygon) };
        area.corners
            .iter_mut()
            .filter(|(.., border)| *border == Border::Jump)
            .for_each(|(.., border)| *border = Border::Open);
        area
    }

    /// Its part on `side`, unless that is none.
    fn cut(self, side: Side) -> Option<Self> {
        let mut corners = Vec::new();
        for (own, next) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let [is_in, stays_in] = [own, next].map(|(at, ..)| side.holds(at));
            corners.extend(is_in.then(|| own.clone()));
            if is_in != stays_in {
                let (inside, outside, border) =
                    if is_in { (own, next, Border::None) } else { (next, own, own.2) };
                let (at, share) = side.crossing(&inside.0, &outside.0);
                let cost =
                    inside.1.as_ref().zip(outside.1.as_ref()).map(|(from, to)| part_way(from, to, share));
                corners.push((at, cost, border));
            }
        }
        if self.corners.len() == 2 {
            // A segment crosses there and back.
            corners.dedup_by(|next, kept| next.0 == kept.0);
            corners.truncate(2);
        }
        (!corners.is_empty()).then_some(Self { corners, ..self })
    }

    /// A rule's label or its last part, and its middle, if it fits when the corners are at the pixels of `place`.
    pub(super) fn caption(&self, place: impl Fn(&Point) -> [f64; 2]) -> Option<(&str, [f64; 2])> {
        let marks: Vec<Mark> = self.corners.iter().map(|(at, ..)| place(at)).map(|at| (at, at[1])).collect();
        let level = marks.iter().map(|(_, y)| y).sum::<f64>() / marks.len() as f64;
        let row = beyond(&beyond(&marks, level - 1.0, 1.0), level + 1.0, -1.0);
        let (from, to) =
            row.iter().fold((f64::MAX, f64::MIN), |(from, to), ([x, _], _)| (from.min(*x), to.max(*x)));
        Some((fitting_label(&self.label, to - from)?, [from.midpoint(to), level]))
    }
}

impl CostMap {
    pub fn new(variables: [String; 2], Section { plane, extents, .. }: &Section, cells: &[Polygon]) -> Self {
        let start = plane.axes.map(|clock| &plane.point[clock]);
        let longest = extents[0].minus(start[0]).min(extents[1].minus(start[1]));
        let waits = [Rational::ZERO].into_iter().chain((plane.point.len() == 2).then_some(longest));
        Self {
            title: String::new(),
            caption: String::new(),
            is_bound: false,
            variables,
            extents: extents.each_ref().map(|extent| pixels(extent).max(1e-100)),
            window: Window::WHOLE,
            cells: cells.iter().map(Area::new).collect(),
            rules: Vec::new(),
            waiting: waits.map(|wait| start.map(|value| (&value.plus(&wait)).into())).collect(),
        }
    }

    /// The ranges of the two axes. Past its extents nothing is known, so they end there.
    pub(super) fn ranges(&self) -> [[f64; 2]; 2] {
        [(self.window.across, self.extents[0]), (self.window.upwards, self.extents[1])].map(
            |(range, extent)| {
                let within = range.map(|[low, high]| [low.max(0.0), high.min(extent)]);
                within.filter(|[low, high]| low < high).unwrap_or([0.0, extent])
            },
        )
    }

    /// The same with only what lies in its window.
    pub(super) fn cropped(&self) -> Self {
        let [across, upwards] = self.ranges().map(Some);
        let crop = |area: &Area| Window { across, upwards }.sides().try_fold(area.clone(), Area::cut);
        let line = self.waiting.iter().map(|at| (at.clone(), None, Border::None)).collect();
        let mut waiting = Vec::from_iter(
            crop(&Area { corners: line, label: String::new() }).into_iter().flat_map(|it| it.corners),
        );
        waiting.sort_by(|left, right| left.0[0].float.total_cmp(&right.0[0].float));
        Self {
            title: self.title.clone(),
            caption: self.caption.clone(),
            variables: self.variables.clone(),
            cells: self.cells.iter().filter_map(crop).collect(),
            rules: self.rules.iter().filter_map(crop).collect(),
            waiting: waiting.into_iter().map(|(at, ..)| at).collect(),
            ..*self
        }
    }

    /// Whether a cell is worth `−∞`.
    pub fn has_minus_infinity(&self) -> bool {
        self.cells.iter().flat_map(|cell| &cell.corners).any(|(_, cost, _)| cost.is_none())
    }

    /// What its colours stand for.
    pub(super) fn quantity(&self) -> &'static str {
        if self.is_bound { "bound" } else { "cost" }
    }

    /// The scale of its colours, if a cost is finite.
    pub(super) fn scale(&self) -> Option<Scale> {
        let span = |cell: &Area| {
            let costs = cell.corners.iter().filter_map(|(_, cost, _)| Some([cost.as_ref()?.float; 2]));
            costs.reduce(|[low, high], [cost, _]| [low.min(cost), high.max(cost)])
        };
        Scale::fitting(self.cells.iter().filter_map(span).collect(), 0.0)
    }
}

/// The part of a convex polygon in which `sign` times its number is at least `sign` times `level`.
pub(super) fn beyond(marks: &[Mark], level: f64, sign: f64) -> Vec<Mark> {
    let mut kept = Vec::new();
    for (&(from, own), &(to, next)) in marks.iter().zip(marks.iter().cycle().skip(1)) {
        let [is_in, stays_in] = [own, next].map(|number| (number - level) * sign >= 0.0);
        kept.extend(is_in.then_some((from, own)));
        if is_in != stays_in {
            let share = (level - own) / (next - own);
            kept.push(([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])), level));
        }
    }
    kept
}
