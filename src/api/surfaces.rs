//! Costs as functions of several clocks.

use std::sync::Arc;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::InitialValue;
use crate::formats::{Clocks, Condition, Formula};
use crate::game::Game;
use crate::number::{Extended, Rational};
use crate::polyhedron::Union;
use crate::surface::Surface;

/// A function of the clocks for each location.
///
/// ```
/// let text = "clocks x, y
///             min Heat price 5
///             target Done
///             Heat -> Done when x >= 2 and y <= 3";
/// let answer = rptg::solve(&rptg::load(text, &Default::default())?, &Default::default())?;
/// let surfaces = answer.surfaces.unwrap();
///
/// assert_eq!(surfaces.at("Heat", &[1.into(), 2.into()]).unwrap().to_string(), "5");
/// assert_eq!(surfaces.at("Heat", &[0.into(), 2.into()]).unwrap().to_string(), "inf");
/// assert_eq!(surfaces.pieces("Heat").unwrap().len(), 2);
/// # Ok::<(), rptg::Refusal>(())
/// ```
#[derive(Debug, Clone)]
pub struct Surfaces {
    game: Arc<Game>,
    epigraphs: Arc<[Union]>,
}

/// An affine function on a convex set of clock values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The set is where all of these hold.
    pub conditions: Vec<Condition>,
    /// `None` stands for `-inf`.
    pub value: Option<Formula>,
}

impl Surfaces {
    pub(super) fn new(game: &Arc<Game>, epigraphs: impl Into<Arc<[Union]>>) -> Self {
        Self { game: game.clone(), epigraphs: epigraphs.into() }
    }

    /// The locations' names, in the order of their declarations.
    ///
    /// ```
    /// let text = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2 and y <= 3";
    /// let model = rptg::load(text, &Default::default())?;
    /// let surfaces = rptg::solve(&model, &Default::default())?.surfaces.unwrap();
    ///
    /// assert_eq!(surfaces.locations().collect::<Vec<_>>(), ["Heat", "Done"]);
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn locations(&self) -> impl Iterator<Item = &str> {
        self.game.locations.iter().map(|location| location.name.as_str())
    }

    /// The value at a state. `None` unless the game has that location, and `clocks` has a value of at least 0 for
    /// each of its clocks, in the order of their declaration.
    ///
    /// ```
    /// let text = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2 and y <= 3";
    /// let model = rptg::load(text, &Default::default())?;
    /// let surfaces = rptg::solve(&model, &Default::default())?.surfaces.unwrap();
    ///
    /// assert_eq!(surfaces.at("Heat", &[1.into(), 2.into()]).unwrap().to_string(), "5");
    /// assert_eq!(surfaces.at("Heat", &[1.into()]), None);
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn at(&self, location: &str, clocks: &[Rational]) -> Option<Extended> {
        let is_valid = clocks.len() == self.game.clocks.len() && !clocks.iter().any(Rational::is_negative);
        self.named(location).filter(|_| is_valid).map(|surface| surface.at(clocks))
    }

    /// The pieces of the location with this name. They may overlap: the value at a point is the least of those that
    /// hold it, and `inf` if none does.
    ///
    /// ```
    /// let text = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2 and y <= 3";
    /// let model = rptg::load(text, &Default::default())?;
    /// let surfaces = rptg::solve(&model, &Default::default())?.surfaces.unwrap();
    ///
    /// // Where Done can be reached, the cost is 10 − 5x.
    /// let pieces = surfaces.pieces("Heat").unwrap();
    /// let formula = pieces[0].value.as_ref().unwrap();
    /// assert_eq!((pieces.len(), &formula.constant, &formula.terms["x"]), (1, &10.into(), &(-5).into()));
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn pieces(&self, location: &str) -> Option<Vec<Piece>> {
        self.named(location).map(|surface| self.pieces_of(surface))
    }

    /// The values at the initial states, which must be exact.
    pub(super) fn initial(&self) -> Vec<InitialValue> {
        InitialValue::all(&self.game, true, None, |id| {
            let cost = Surface::of(&self.epigraphs[id.0]).at(&self.game.zeros());
            (Some(cost.clone()), cost)
        })
    }

    fn named(&self, location: &str) -> Option<Surface<'_>> {
        self.game.location_named(location).map(|id| Surface::of(&self.epigraphs[id.0]))
    }

    fn pieces_of(&self, surface: Surface<'_>) -> Vec<Piece> {
        let clocks = Clocks(&self.game.clocks);
        let each = surface.patches().map(|(domain, value)| Piece {
            conditions: clocks.conditions(&domain),
            value: value.map(|value| clocks.formula(&value)),
        });
        each.collect()
    }

    #[doc(hidden)]
    pub fn epigraphs(&self) -> &Arc<[Union]> {
        &self.epigraphs
    }
}

impl Serialize for Surfaces {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.locations().zip(self.epigraphs.iter().map(|epigraph| self.pieces_of(Surface::of(epigraph)))),
        )
    }
}

impl Serialize for Piece {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut piece = serializer.serialize_struct("Piece", 2)?;
        piece.serialize_field("where", &self.conditions)?;
        match &self.value {
            Some(formula) => piece.serialize_field("value", formula)?,
            None => piece.serialize_field("value", &Extended::<Rational>::MinusInfinity)?,
        }
        piece.end()
    }
}
