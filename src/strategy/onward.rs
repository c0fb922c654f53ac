//! Where waits and edges lead from a set of clock values.
//!
//! These sets have no budget, so their height is free to stand for the quantity that a step eliminates.

use crate::budget::{Limit, Meter};
use crate::game::{ClockId, EdgeId, Relation, Reset, Space};
use crate::number::{Rational, Scalar};
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Substitution, Union};

/// The delays from `least` to `most`, which are forms of the point at which the wait begins.
pub struct Delays {
    pub least: Affine,
    pub most: Option<Affine>,
}

/// The points that one of `delays` leads to from `from`.
pub fn after_waiting(
    space: &Space<'_>,
    from: &Polyhedron,
    delays: &Delays,
    meter: &mut Meter<'_>,
) -> Result<Union, Limit> {
    let delay = space.budget();
    let clocks = (0..space.game.clocks.len()).map(ClockId);
    let start = Substitution(clocks.map(|clock| (1 + clock.0, space.clock(clock).minus(&delay))).collect());

    let mut faces = vec![HalfSpace::new(&delay, false)];
    faces.extend(start.0.iter().map(|(_, value)| HalfSpace::new(value, false)));
    faces.push(HalfSpace::at_most(&delays.least.after(&start), &delay));
    faces.extend(delays.most.as_ref().map(|most| HalfSpace::at_most(&delay, &most.after(&start))));
    faces.extend(from.faces().iter().map(|face| face.preimage(&start)));
    Union::from(space.everything.cut(faces, meter)?).shadow(meter)
}

/// The points that the edge's update makes of `firing`, in which each clock that it wraps must be bounded.
pub fn after_update(
    space: &Space<'_>,
    edge: EdgeId,
    firing: Union,
    meter: &mut Meter<'_>,
) -> Result<Union, Limit> {
    let mut points = firing;
    for reset in &space.game[edge].resets {
        points = after_reset(space, reset, &points, meter)?;
    }
    for &clock in &space.game[edge].wraps {
        points = points.map(meter, |piece, meter| after_wrap(space, clock, piece, meter))?;
    }
    Ok(points)
}

fn after_reset(
    space: &Space<'_>,
    Reset { clock, value }: &Reset,
    points: &Union,
    meter: &mut Meter<'_>,
) -> Result<Union, Limit> {
    let old_value = space.budget();
    let mut faces = Relation::Equal.half_spaces(&space.clock(*clock).raised(&value.negated()));
    faces.push(HalfSpace::new(&old_value, false));
    let within = Union::from(space.everything.cut(faces, meter)?);
    points.preimage(&Substitution(vec![(1 + clock.0, old_value)]), &within, meter)?.shadow(meter)
}

fn after_wrap(
    space: &Space<'_>,
    clock: ClockId,
    piece: &Polyhedron,
    meter: &mut Meter<'_>,
) -> Result<Union, Limit> {
    let values = || piece.vertices().map(|vertex| vertex[clock.0].clone());
    let mut whole = values().min().unwrap_or_default().floor();
    let most = values().max().unwrap_or_default();
    let below_one = HalfSpace::new(&space.clock(clock).negated().raised(&Rational::ONE), true);
    let fractions = Union::from(space.everything.cut([below_one], meter)?);
    let piece = Union::from(piece.clone());

    let mut points = Union::default();
    while whole <= most {
        let unwrapped = Substitution(vec![(1 + clock.0, space.clock(clock).raised(&whole))]);
        points.extend(piece.preimage(&unwrapped, &fractions, meter)?, meter)?;
        whole = whole.plus(&Rational::ONE);
    }
    Ok(points)
}
