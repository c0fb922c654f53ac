//! Numbers as pictures have them, and the part of a picture that is looked at.

use serde::{Deserialize, Serialize};

use crate::number::Rational;

/// A float, with the exact number that it stands for. Only the float crosses to the page.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(type = "number"))]
#[serde(from = "f64")]
pub struct Coordinate {
    pub float: f64,
    pub(super) exact: Option<Rational>,
}

impl Serialize for Coordinate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.float)
    }
}

impl From<f64> for Coordinate {
    fn from(float: f64) -> Self {
        Self { float, exact: None }
    }
}

impl From<&Rational> for Coordinate {
    fn from(number: &Rational) -> Self {
        Self { float: pixels(number), exact: Some(number.clone()) }
    }
}

/// Numbers can have a thousand digits; pixels cannot.
pub(super) fn pixels(number: &Rational) -> f64 {
    number.to_f64().clamp(-1e100, 1e100)
}

/// `[x, y]`.
pub type Point = [Coordinate; 2];

pub(super) fn floats([x, y]: &Point) -> [f64; 2] {
    [x.float, y.float]
}

/// One side of a window: the points whose coordinate on `axis`, times `sign`, is at least `level` times `sign`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    axis: usize,
    level: f64,
    sign: f64,
}

impl Side {
    pub fn holds(self, point: &Point) -> bool {
        (point[self.axis].float - self.level) * self.sign >= 0.0
    }

    /// Where the segment leaves it, and how far along the segment that is.
    pub fn crossing(self, inside: &Point, outside: &Point) -> (Point, f64) {
        let (from, to) = (floats(inside), floats(outside));
        let share = (self.level - from[self.axis]) / (to[self.axis] - from[self.axis]);
        let point = [0, 1].map(|axis| match axis {
            _ if share == 0.0 => inside[axis].clone(),
            _ if axis == self.axis => self.level.into(),
            _ => part_way(&inside[axis], &outside[axis], share),
        });
        (point, share)
    }
}

pub(super) fn part_way(from: &Coordinate, to: &Coordinate, share: f64) -> Coordinate {
    if from == to { from.clone() } else { (from.float + share * (to.float - from.float)).into() }
}

/// The range of each axis, where it is not left to the picture.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Window {
    pub across: Option<[f64; 2]>,
    pub upwards: Option<[f64; 2]>,
}

impl Window {
    pub const WHOLE: Self = Self { across: None, upwards: None };

    pub(super) fn sides(&self) -> impl Iterator<Item = Side> + use<> {
        let ranges = [self.across, self.upwards].into_iter().enumerate();
        ranges.flat_map(|(axis, range)| {
            let ends = range.into_iter().flat_map(|[low, high]| [(low, 1.0), (high, -1.0)]);
            ends.map(move |(level, sign)| Side { axis, level, sign })
        })
    }
}
