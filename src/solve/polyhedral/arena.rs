//! A game as the polyhedral solver walks it: its graph, and the points that matter at each location.

use super::{Operator, Question, zones};
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::{EdgeId, LocationId, Role, Space, components};
use crate::number::Extended;
use crate::polyhedron::{Polyhedron, Union};
use crate::solve::leads_to_goal;

/// The points that matter at one location. The others are left out of its winning budgets.
#[derive(Debug, Clone)]
pub struct Scope {
    /// Those at which it can be entered.
    pub entry: Polyhedron,
    /// Those, and all that waiting leads to.
    pub future: Polyhedron,
}

/// The scope of each location. No play from the states in question may leave it.
enum Scopes {
    Everywhere(Scope),
    /// `None` for a location that no play reaches.
    Each(Vec<Option<Scope>>),
}

pub struct Arena<'a> {
    pub space: Space<'a>,
    pub outgoing: Vec<Vec<EdgeId>>,
    pub incoming: Vec<Vec<EdgeId>>,
    /// The strongly connected components, each after those that it leads to.
    pub components: Vec<Vec<usize>>,
    /// For each location, whether it has a way to a goal. One that has none is worth `inf`, and has no scope.
    pub has_hope: Vec<bool>,
    scopes: Scopes,
}

impl<'a> Arena<'a> {
    /// With every point in scope.
    pub fn new(space: Space<'a>) -> Self {
        let (game, outgoing) = (space.game, space.game.outgoing());
        let mut incoming = vec![Vec::new(); game.locations.len()];
        outgoing.iter().flatten().for_each(|&edge| incoming[game[edge].destination.0].push(edge));
        let arcs = outgoing.iter().flatten().map(|&edge| (game[edge].source.0, game[edge].destination.0));
        let components = components(game.locations.len(), arcs);
        let scopes =
            Scopes::Everywhere(Scope { entry: space.everything.clone(), future: space.everything.clone() });
        Self { space, outgoing, incoming, components, has_hope: leads_to_goal(game), scopes }
    }

    /// With no more in scope than `question` needs.
    pub fn for_question(self, question: Question<'_>, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let own = &self.space.greatest_delta;
        let scopes = match question {
            Question::Everywhere => return Ok(self),
            Question::At(starts, clocks) => zones::scopes(&self, (starts, clocks), own, meter)?,
            Question::From(starts, clocks, delta) => {
                zones::scopes(&self, (starts, clocks), delta.max(own), meter)?
            }
        };
        Ok(Self { scopes: Scopes::Each(scopes), ..self })
    }

    /// Whether a move from one of `locations` can cost less than 0.
    pub fn can_earn(&self, locations: &[usize]) -> bool {
        let game = self.space.game;
        locations.iter().any(|&index| {
            game.locations[index].price.is_negative()
                || self.outgoing[index].iter().any(|&edge| game[edge].cost.is_negative())
        })
    }

    pub fn scope(&self, location: LocationId) -> Option<&Scope> {
        if !self.has_hope[location.0] {
            return None;
        }
        match &self.scopes {
            Scopes::Everywhere(scope) => Some(scope),
            Scopes::Each(scopes) => scopes[location.0].as_ref(),
        }
    }

    /// The operator at `location`, unless no play reaches it or it has no hope.
    pub fn operator<'b>(&'b self, location: LocationId, budgets: &'b [Union]) -> Option<Operator<'b>> {
        let (space, edges) = (&self.space, &self.outgoing[location.0]);
        Some(Operator { space, location, edges, scope: self.scope(location)?, budgets })
    }

    /// The winning budgets when the targets have their costs, and every other state costs `elsewhere`.
    pub fn starting_budgets(&self, elsewhere: &Extended, meter: &mut Meter<'_>) -> Result<Vec<Union>, Limit> {
        let (space, mut size) = (&self.space, 0);
        let each = space.game.location_ids().map(|id| {
            let cost = match &space.game[id].role {
                Role::Target(cost) => cost.function(),
                _ => Function::constant(elsewhere.clone()),
            };
            let budgets = self
                .scope(id)
                .map_or(Ok(Union::default()), |scope| space.at_least(&cost, &scope.entry, meter))?;
            size += budgets.size();
            meter.hold(size).map(|()| budgets)
        });
        each.collect()
    }
}
