//! What is to be drawn, with the size of each part and any place that is wished for it.

use serde::{Deserialize, Serialize};

use super::geometry::{Body, Point, Rectangle, distance};

pub const LINE_HEIGHT: f64 = 15.0;

#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Label {
    pub lines: Vec<String>,
    pub width: f64,
    /// Where its author put its upper left corner.
    pub wish: Option<Point>,
}

impl Label {
    /// With a width that is enough for the usual fonts. The page measures its own.
    pub fn new(lines: Vec<String>, wish: Option<Point>) -> Self {
        let width = lines.iter().map(|line| estimated_width(line)).fold(0.0, f64::max);
        Self { lines, width, wish }
    }

    /// Half its width and height.
    pub fn half(&self) -> Point {
        [self.width / 2.0, self.lines.len() as f64 * LINE_HEIGHT / 2.0]
    }
}

fn estimated_width(line: &str) -> f64 {
    let width = |character: char| match character {
        ' ' | ',' | '.' | ':' | '[' | ']' | 'i' | 'l' | '\'' => 3.9,
        '0'..='9' | 'a'..='k' | 'n'..='v' | 'x'..='z' | '/' | '(' | ')' => 7.0,
        '\u{2e80}'.. | 'M' | 'W' | 'm' => 13.0,
        _ => 10.0,
    };
    line.chars().map(width).sum()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// A circle.
    Min,
    /// A square.
    Max,
    /// A triangle.
    Target,
    /// A rounded box, for locations that are folded into one.
    Group,
}

impl Shape {
    /// Half the width and height that hold `inside`.
    pub fn reach(self, inside: &Label) -> Point {
        let half = inside.half()[0];
        match self {
            Self::Min => [(half + 6.0).max(20.0); 2],
            Self::Max => [(half + 6.0).max(18.0); 2],
            Self::Target => [(half * 1.7 + 10.0).max(23.0); 2],
            Self::Group => [half + 12.0, 24.0],
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Node {
    pub shape: Shape,
    /// Half its width and height. A triangle goes 1.1 of that up, and 0.65 down.
    pub reach: Point,
    pub inside: Vec<String>,
    pub name: Label,
    pub caption: Label,
    pub initial: bool,
    pub pin: Option<Point>,
    /// Where Graphviz would put it.
    pub suggested: Option<Point>,
}

impl Node {
    pub(super) fn given(&self) -> Option<Point> {
        self.pin.or(self.suggested)
    }

    /// The room that it takes at `centre`.
    pub(super) fn body(&self, centre @ [x, y]: Point) -> Body {
        let [across, down] = self.reach;
        match self.shape {
            Shape::Min => Body { core: Rectangle { centre, half: [0.0; 2] }, radius: across },
            Shape::Target => Rectangle { centre: [x, y - 0.225 * down], half: [across, 0.875 * down] }.into(),
            Shape::Max | Shape::Group => Rectangle { centre, half: self.reach }.into(),
        }
    }

    /// Whether `point` is within the shape at `centre`, or the little gap around it.
    pub(super) fn covers(&self, centre: Point, point: Point) -> bool {
        let ([across, down], x, y) =
            (self.reach.map(|length| length + 2.0), (point[0] - centre[0]).abs(), point[1] - centre[1]);
        match self.shape {
            Shape::Min => x.hypot(y) < across,
            Shape::Target => y < down * 0.65 && x * 1.75 < y + down * 1.15,
            Shape::Max | Shape::Group => x < across && y.abs() < down,
        }
    }
}

/// How an edge's line is drawn: solid, dashed or dotted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Plain,
    Exact,
    Interruption,
}

/// A chain of cubic curves from centre to centre, and the centre of its label.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Route {
    pub points: Vec<Point>,
    pub label: Point,
}

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Arrow {
    pub source: usize,
    pub destination: usize,
    pub stroke: Stroke,
    pub label: Label,
    /// The points that its author led it through.
    pub bends: Vec<Point>,
    /// How Graphviz would lead it.
    pub suggested: Option<Route>,
}

impl Arrow {
    /// The suggestion, if it is to be followed: its ends are still where they were, and nobody has bent it.
    pub(super) fn suggested_between(&self, centres: &[Point]) -> Option<&Route> {
        let is_at =
            |end: Option<&Point>, node: usize| end.is_some_and(|end| distance(*end, centres[node]) < 6.0);
        self.suggested.as_ref().filter(|Route { points, .. }| {
            self.bends.is_empty()
                && points.len() >= 4
                && points.len() % 3 == 1
                && is_at(points.first(), self.source)
                && is_at(points.last(), self.destination)
        })
    }
}

/// The frame around the locations of a group that is unfolded.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Cluster {
    pub name: Label,
    pub area: Rectangle,
}

impl Cluster {
    /// Where its name stands.
    pub fn title(&self) -> Rectangle {
        let ([left, top], half) = (self.area.corners()[0], self.name.half());
        Rectangle { centre: [left + 10.0 + half[0], top + 13.0], half }
    }
}

#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Blueprint {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    pub clusters: Vec<Cluster>,
}

impl Blueprint {
    /// Whether every arrow's ends exist.
    pub fn is_consistent(&self) -> bool {
        self.arrows.iter().all(|arrow| arrow.source.max(arrow.destination) < self.nodes.len())
    }
}
