//! Finds each label the best place that is clear of everything.

use super::curve::segments;
use super::geometry::{
    Body, Point, Rectangle, along, between, distance, fan, foot, heading, leftward, side_of,
};
use super::obstacles::{Obstacle, Obstacles, cheapest};
use super::order::by_cost;
use super::{Label, PlacedLabel};

/// The least gap between a label and anything else. It leaves room for a font whose letters are taller than the line.
const CLEARANCE: f64 = 3.5;
/// Further than this from its owner, a label gets a leader.
const BESIDE: f64 = 22.0;
const UP: Point = [0.0, -1.0];

/// What a label belongs to.
pub enum Anchor<'a> {
    /// A node, with the side that the label would like.
    Above(Body),
    Below(Body),
    /// `line` has at least two points.
    Arrow {
        index: usize,
        line: &'a [Point],
        suggested: Option<Point>,
    },
}

impl Anchor<'_> {
    /// The centres that put a label of this size beside it, each with how little it is liked.
    fn spots(&self, half: Point, stride: usize) -> Vec<(f64, Point)> {
        by_cost(&match self {
            Self::Above(body) => spots_around(body, UP, half),
            Self::Below(body) => spots_around(body, [0.0, 1.0], half),
            Self::Arrow { line, suggested, .. } => {
                let mut spots = spots_along(line, stride, half);
                spots.extend(suggested.map(|centre| (8.0, centre)));
                spots
            }
        })
    }

    /// The usual place, whatever is there.
    fn plain_spot(&self, half: Point) -> Point {
        let (from, side) = match self {
            Self::Above(body) => (body.bounds(), -1.0),
            Self::Below(body) => (body.bounds(), 1.0),
            Self::Arrow { line, .. } => (Rectangle::around([line[line.len() / 2]]), -1.0),
        };
        along(from.centre, [0.0, side], from.half[1] + half[1] + 4.0)
    }

    /// The shortest line from `area` to it.
    fn leader(&self, area: &Rectangle) -> [Point; 2] {
        let end = match self {
            Self::Above(body) | Self::Below(body) => {
                let corner = body.core.nearest(area.centre);
                along(corner, heading(corner, area.nearest(corner)), body.radius)
            }
            Self::Arrow { line, .. } => {
                // Near its ends, other edges are as close.
                let inner = &line[line.len() / 8..line.len() - line.len() / 8];
                let gap = |end: &Point| distance(area.nearest(*end), *end);
                let feet = segments(inner).map(|segment| foot(segment, area.centre));
                feet.min_by(|left, right| gap(left).total_cmp(&gap(right))).unwrap_or(line[0])
            }
        };
        [area.nearest(end), end]
    }

    /// How much it counts against a label at `area` that other things are near; `None` if one is in the way.
    fn crowding(&self, area: &Rectangle, obstacles: &mut Obstacles) -> Option<f64> {
        let own = if let Self::Arrow { index, .. } = self { Some(*index) } else { None };
        let mut worst = [0.0_f64; 3];
        for obstacle in obstacles.near(area, 16.0) {
            let (kind, cost) = match (obstacle, obstacle.gap(area)) {
                (Obstacle::Reserved(index, _), gap) if gap < CLEARANCE && own != Some(index) => (0, 9.0),
                (Obstacle::Reserved(..), _) => continue,
                (_, gap) if gap < CLEARANCE => return None,
                // It must not seem to belong to another edge, or to go on with another label.
                (Obstacle::Line(index, _), gap) if own.is_some() && index != own => (1, 1.5 * (14.0 - gap)),
                (Obstacle::Label(_), gap) => (2, 1.5 * (8.0 - gap)),
                (Obstacle::Node(..), gap) if own.is_some() => (2, 12.0 - gap),
                _ => continue,
            };
            worst[kind] = worst[kind].max(cost);
        }
        Some(worst.iter().sum())
    }

    /// The best place beside it, with what that costs. Along an arrow, it tries only every `stride`th place.
    pub fn beside(&self, half: Point, stride: usize, obstacles: &mut Obstacles) -> Option<(f64, Rectangle)> {
        let spots =
            self.spots(half, stride).into_iter().map(|(cost, centre)| (cost, Rectangle { centre, half }));
        cheapest(spots, |area, _| self.crowding(area, obstacles))
    }
}

/// The spots round a node, liked the less the further they turn from the direction `first`.
fn spots_around(Body { core, radius }: &Body, first: Point, half: Point) -> Vec<(f64, Point)> {
    let mut spots = Vec::new();
    for (direction, turn) in fan(first, 24) {
        // It slides round the node, and squarely above, below or beside it looks best.
        let slide = [0, 1].map(|axis| {
            core.centre[axis] + (core.half[axis] + half[axis]) * (3.0 * direction[axis]).clamp(-1.0, 1.0)
        });
        let slant = if (direction[0] * direction[1]).abs() < 0.01 { 0.0 } else { 6.0 };
        for gap in [4.0, 9.0, 17.0] {
            spots.push((14.0 * turn + gap + slant, along(slide, direction, radius + gap)));
        }
    }
    spots
}

/// The spots on both sides of a line, liked the less the further they are from its middle.
fn spots_along(line: &[Point], stride: usize, half: Point) -> Vec<(f64, Point)> {
    let (size, mut spots) = (Rectangle { centre: [0.0; 2], half }, Vec::new());
    let (count, ends) = (line.len() - 1, [line[0], line[line.len() - 1]]);
    for step in (2..=18_i32).step_by(stride) {
        let ahead = count as f64 * f64::from(step) / 20.0;
        let [from, to] = [0, 1].map(|end| line[ahead as usize + end]);
        let (at, left) = (between(from, to, ahead.fract()), leftward(heading(from, to)));
        for side in [left, left.map(|it| -it)] {
            // The outside of a curve is better, and then the upper side.
            let bulge = side_of(ends, along(at, side, 1.0)).abs() - side_of(ends, at).abs();
            let disliked = if bulge < 0.0 { 5.0 } else { 0.0 } + side[1] - side[0] / 2.0 + 1.5;
            for gap in [4.0, 8.0, 14.0] {
                let cost = 2.0 * f64::from((step - 10).abs()) + gap + disliked;
                spots.push((cost, along(at, side, size.support(side) + gap)));
            }
        }
    }
    spots
}

/// `centre`, and points on ever wider circles round it, each with the radius.
pub fn rings(centre: Point, radii: impl Iterator<Item = f64>) -> impl Iterator<Item = (f64, Point)> {
    let circles = radii.flat_map(move |radius| {
        fan(UP, 24).into_iter().map(move |(to, _)| (radius, along(centre, to, radius)))
    });
    std::iter::once((0.0, centre)).chain(circles)
}

/// Places `label`: where it is wished, or beside its anchor, or else in the nearest free place.
pub fn place(label: &Label, anchor: &Anchor<'_>, obstacles: &mut Obstacles) -> PlacedLabel {
    let half = label.half();
    if obstacles.is_exhausted() {
        return PlacedLabel { area: Rectangle { centre: anchor.plain_spot(half), half }, leader: None };
    }
    let sized = |(cost, centre): (f64, Point)| (cost, Rectangle { centre, half });
    let wished = label.wish.and_then(|corner| {
        let spots = rings(along(corner, half, 1.0), (1..=8).map(|step| 3.0 * f64::from(step)));
        cheapest(spots.map(sized), |area, _| anchor.crowding(area, obstacles).map(|_| 0.0))
    });
    let (_, area) = wished.or_else(|| anchor.beside(half, 1, obstacles)).unwrap_or_else(|| {
        let first = anchor.plain_spot(half);
        let spots = rings(first, (1..80).map(|step| 6.0 * f64::from(step) * 1.04_f64.powi(step)));
        let found = cheapest(spots.map(sized), |area, _| {
            let (crowding, leader) = (anchor.crowding(area, obstacles)?, anchor.leader(area));
            let near = obstacles.near(&Rectangle::around(leader), 0.0);
            let crossed = near.iter().filter(|it| it.gap_to(leader) < 0.1);
            let toll = |it: &Obstacle| if matches!(it, Obstacle::Line(..)) { 6.0 } else { 80.0 };
            Some(crowding + crossed.map(toll).sum::<f64>())
        });
        found.unwrap_or(sized((0.0, first)))
    });
    let leader = Some(anchor.leader(&area)).filter(|[from, to]| distance(*from, *to) > BESIDE);
    obstacles.add(Obstacle::Label(area));
    leader.into_iter().for_each(|line| obstacles.add(Obstacle::Line(None, line)));
    PlacedLabel { area, leader }
}
