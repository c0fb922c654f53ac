//! Points, segments and rectangles, and the gaps between them.

use serde::{Deserialize, Serialize};

pub type Point = [f64; 2];
pub type Segment = [Point; 2];

pub fn along(from: Point, direction: Point, length: f64) -> Point {
    [from[0] + direction[0] * length, from[1] + direction[1] * length]
}

pub fn between(from: Point, to: Point, part: f64) -> Point {
    along(from, [to[0] - from[0], to[1] - from[1]], part)
}

pub fn distance(from: Point, to: Point) -> f64 {
    ((to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2)).sqrt()
}

/// The unit vector from one point towards another; to the right if they are the same.
pub fn heading(from: Point, to: Point) -> Point {
    let length = distance(from, to);
    if length < 1e-6 { [1.0, 0.0] } else { [(to[0] - from[0]) / length, (to[1] - from[1]) / length] }
}

/// A quarter turn anticlockwise, as the screen shows it.
pub fn leftward([x, y]: Point) -> Point {
    [y, -x]
}

/// `count` unit vectors around the circle, those nearest to `first` first, each with its share of a half turn from that.
pub fn fan(first: Point, count: u32) -> Vec<(Point, f64)> {
    Vec::from_iter((0..count).map(|index| {
        let turn = f64::from(index.div_ceil(2) * 2) / f64::from(count);
        let (sine, cosine) =
            (turn * std::f64::consts::PI * if index % 2 == 0 { 1.0 } else { -1.0 }).sin_cos();
        (along(along([0.0; 2], first, cosine), leftward(first), sine), turn)
    }))
}

/// The point of the segment that is nearest to `point`.
pub fn foot([from, to]: Segment, point: Point) -> Point {
    let step = [to[0] - from[0], to[1] - from[1]];
    let ahead = (point[0] - from[0]) * step[0] + (point[1] - from[1]) * step[1];
    along(from, step, (ahead / (step[0].powi(2) + step[1].powi(2)).max(1e-9)).clamp(0.0, 1.0))
}

/// Above 0 on one side of the segment's line, and below on the other.
pub fn side_of([from, to]: Segment, point: Point) -> f64 {
    (to[1] - from[1]) * (point[0] - from[0]) - (to[0] - from[0]) * (point[1] - from[1])
}

pub fn gap_between(one: Segment, other: Segment) -> f64 {
    let parts = |line: Segment, [from, to]: Segment| side_of(line, from) * side_of(line, to) < 0.0;
    if parts(one, other) && parts(other, one) {
        return 0.0;
    }
    let ends = [(one, other[0]), (one, other[1]), (other, one[0]), (other, one[1])];
    ends.into_iter().map(|(line, end)| distance(foot(line, end), end)).fold(f64::MAX, f64::min)
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Rectangle {
    pub centre: Point,
    /// Half its width and height.
    pub half: Point,
}

impl Rectangle {
    /// The least one that holds the points, or else the origin.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let ends = points.into_iter().map(|point| [point; 2]).reduce(|[low, high], [point, _]| {
            [[0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis]))]
        });
        let [low, high] = ends.unwrap_or_default();
        Self { centre: between(low, high, 0.5), half: [0, 1].map(|axis| (high[axis] - low[axis]) / 2.0) }
    }

    /// Clockwise from the upper left.
    pub fn corners(&self) -> [Point; 4] {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|signs: Point| [0, 1].map(|axis| self.centre[axis] + signs[axis] * self.half[axis]))
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { half: self.half.map(|half| half + margin), ..*self }
    }

    pub fn nearest(&self, point: Point) -> Point {
        [0, 1].map(|axis| {
            point[axis].max(self.centre[axis] - self.half[axis]).min(self.centre[axis] + self.half[axis])
        })
    }

    /// How far it reaches from its centre in the `direction`.
    pub fn support(&self, direction: Point) -> f64 {
        direction[0].abs() * self.half[0] + direction[1].abs() * self.half[1]
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..2)
            .all(|axis| (self.centre[axis] - other.centre[axis]).abs() <= self.half[axis] + other.half[axis])
    }

    pub fn gap(&self, other: &Self) -> f64 {
        let apart = |axis: usize| {
            ((self.centre[axis] - other.centre[axis]).abs() - self.half[axis] - other.half[axis]).max(0.0)
        };
        distance([0.0; 2], [apart(0), apart(1)])
    }

    pub fn gap_to(&self, segment: Segment) -> f64 {
        let corners = self.corners();
        let sides = corners.map(|corner| side_of(segment, corner));
        let is_astride = sides.iter().any(|side| *side <= 0.0) && sides.iter().any(|side| *side >= 0.0);
        if is_astride && self.meets(&Self::around(segment)) {
            return 0.0;
        }
        let from_ends = segment.map(|end| distance(self.nearest(end), end));
        let from_corners = corners.map(|corner| distance(foot(segment, corner), corner));
        from_ends.into_iter().chain(from_corners).fold(f64::MAX, f64::min)
    }
}

/// The points within `radius` of `core`.
#[derive(Debug, Clone, Copy)]
pub struct Body {
    pub core: Rectangle,
    pub radius: f64,
}

impl From<Rectangle> for Body {
    fn from(core: Rectangle) -> Self {
        Self { core, radius: 0.0 }
    }
}

impl Body {
    pub fn bounds(&self) -> Rectangle {
        self.core.grown(self.radius)
    }
}
