//! A function as people read it: one formula for each interval.

use super::{Cut, Function, Interval, Line};

/// An interval on which a function is one line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stretch {
    pub interval: Interval,
    pub line: Line,
}

#[doc(hidden)]
impl Function {
    /// The rows of the function's table. A breakpoint joins the line before it if it can, else the one after.
    pub fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let mut joined_left = false;
        let breakpoints = self.breakpoints();
        breakpoints.iter().enumerate().flat_map(move |(index, at)| {
            let joins_right = !joined_left && at.after.at(&at.x) == at.value;
            let alone = (!joined_left && !joins_right).then(|| Stretch {
                interval: Interval::point(at.x.clone()),
                line: Line::constant(at.value.clone()),
            });
            let next = breakpoints.get(index + 1);
            joined_left = next.is_some_and(|next| at.after.at(&next.x) == next.value);
            let start = Cut { at: at.x.clone(), is_after: !joins_right };
            let end = next.map(|next| Cut { at: next.x.clone(), is_after: joined_left });
            alone.into_iter().chain([Stretch { interval: Interval { start, end }, line: at.after.clone() }])
        })
    }
}
