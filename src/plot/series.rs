//! One function of a figure, as paths and dots.

use serde::{Deserialize, Serialize};

use super::coordinate::{Coordinate, Point, Side, Window, floats, pixels};
use crate::function::Function;
use crate::number::Extended;

/// A function with more pieces in view than this is thinned to so many columns.
pub(super) const COLUMNS: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Emphasis {
    Solid,
    Dashed,
    /// A comparison in the background.
    Faint,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Series {
    pub label: String,
    pub colour: usize,
    pub emphasis: Emphasis,
    /// The stretches without a jump.
    pub paths: Vec<Vec<Point>>,
    /// At a jump: the value, and the limits that differ from it.
    pub closed: Vec<Point>,
    pub open: Vec<Point>,
    /// `[from, to]` for each stretch at `+∞`, and at `−∞`.
    pub above: Vec<[f64; 2]>,
    pub below: Vec<[f64; 2]>,
}

impl Series {
    pub(super) fn new(label: String, colour: usize, emphasis: Emphasis) -> Self {
        Self {
            label,
            colour,
            emphasis,
            paths: vec![],
            closed: vec![],
            open: vec![],
            above: vec![],
            below: vec![],
        }
    }

    /// Follows `function` from `left` to `right`, and returns how many pieces it has there.
    pub(super) fn trace(&mut self, function: &Function, [left, right]: [f64; 2]) -> usize {
        let (mut from_left, mut count): (Option<Extended>, _) = (None, 0);
        let gaps = function.gaps().skip_while(|(_, end)| end.is_some_and(|end| pixels(end) < left));
        for (at, end) in gaps.take_while(|(at, _)| pixels(&at.x) <= right) {
            let from_right = at.after.at(&at.x);
            let point = |value: &Extended| value.finite().map(|y| -> Point { [(&at.x).into(), y.into()] });
            let limits = || from_left.iter().chain([&from_right]).filter(|limit| **limit != at.value);
            if limits().next().is_some() {
                self.closed.extend(point(&at.value));
                self.open.extend(limits().filter_map(point));
            }
            let is_jump = from_left.as_ref() != Some(&from_right);
            from_left = end.map(|end| at.after.at(end));
            if let Some(start) = from_right.finite() {
                self.paths.extend(is_jump.then(|| Vec::from_iter(point(&from_right))));
                let exact =
                    end.zip(from_left.as_ref().and_then(Extended::finite)).map(|(x, y)| [x.into(), y.into()]);
                let last = exact.filter(|[x, _]: &Point| x.float <= right).unwrap_or_else(|| {
                    let rise = pixels(&at.after.slope) * (right - pixels(&at.x));
                    let height = (pixels(start) + rise).clamp(-1e100, 1e100);
                    [right.into(), if rise == 0.0 { start.into() } else { Coordinate::from(height) }]
                });
                self.paths.last_mut().into_iter().for_each(|path| path.push(last.clone()));
            }
            count += 1;
        }
        count
    }

    /// Keeps the first, lowest, highest and last point of each column, so that no peak is lost.
    pub(super) fn thin(&mut self, [left, right]: [f64; 2]) {
        let column =
            |point: &Point| ((point[0].float - left) / (right - left) * COLUMNS as f64).floor() as i64;
        let extremes = |points: &[Point]| {
            let by_height = |a: &usize, b: &usize| points[*a][1].float.total_cmp(&points[*b][1].float);
            let all = || 0..points.len();
            let mut kept: Vec<usize> =
                [all().next(), all().min_by(by_height), all().max_by(by_height), all().last()]
                    .into_iter()
                    .flatten()
                    .collect();
            kept.sort_unstable();
            kept.dedup();
            kept.into_iter().map(|index| points[index].clone()).collect::<Vec<_>>()
        };
        if self.paths.len() > COLUMNS {
            // Jumps closer than a column cannot be told from steep lines.
            let meet =
                |left: &Vec<Point>, right: &Vec<Point>| left.last().map(column) == right.first().map(column);
            self.paths = self.paths.chunk_by(meet).map(<[_]>::concat).collect();
        }
        for points in self.paths.iter_mut().chain([&mut self.closed, &mut self.open]) {
            *points =
                points.chunk_by(|left, right| column(left) == column(right)).flat_map(extremes).collect();
        }
    }

    /// Its paths and dots within `window`.
    pub(super) fn cropped(&self, window: &Window) -> Self {
        let mut paths = window.sides().fold(self.paths.clone(), |paths, side| {
            paths.into_iter().flat_map(|path| within(path, side)).collect()
        });
        // A side through a corner cuts the path where it has a point already.
        paths.iter_mut().for_each(|path| path.dedup_by(|next, kept| floats(next) == floats(kept)));
        let [closed, open] = [&self.closed, &self.open].map(|dots| {
            dots.iter().filter(|dot| window.sides().all(|side| side.holds(dot))).cloned().collect()
        });
        Self { paths, closed, open, ..Self::new(self.label.clone(), self.colour, self.emphasis) }
    }

    /// The range of values of each path and each dot.
    pub(super) fn spans(&self) -> impl Iterator<Item = [f64; 2]> {
        let all = self.paths.iter().map(Vec::as_slice).chain(self.closed.chunks(1));
        all.filter_map(|points| {
            points.iter().map(|[_, y]| [y.float; 2]).reduce(|[low, high], [y, _]| [low.min(y), high.max(y)])
        })
    }
}

/// The stretches of `path` that lie on `side`.
fn within(path: Vec<Point>, side: Side) -> Vec<Vec<Point>> {
    if path.iter().all(|point| side.holds(point)) {
        return vec![path];
    }
    let mut stretches = vec![Vec::from_iter(path.first().filter(|first| side.holds(first)).cloned())];
    for [from, to] in path.array_windows() {
        match (side.holds(from), side.holds(to), stretches.last_mut()) {
            (true, true, Some(last)) => last.push(to.clone()),
            (true, false, Some(last)) => last.push(side.crossing(from, to).0),
            (false, true, _) => stretches.push(vec![side.crossing(to, from).0, to.clone()]),
            _ => {}
        }
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}
