//! One move of look-ahead from a single state. Whatever the number of clocks, all is then a function of the delay.

use std::sync::Arc;

use super::choice::{Choice, Chooser, Offer};
use super::rule_at;
use crate::function::{Builder, Function, Interval, Region, Window};
use crate::game::{Action, ClockId, EdgeId, Game, LocationId, Passage};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::play::{Play, Proposal, Reply, State};
use crate::polyhedron::Union;
use crate::surface::Surface;

/// A cost for every state of a game.
#[derive(Debug, Clone)]
pub enum Costs {
    Functions(Arc<[Function]>),
    /// Their epigraphs.
    Surfaces(Arc<[Union]>),
}

impl Costs {
    pub fn at(&self, State { location, clocks }: &State) -> Extended {
        match self {
            Self::Functions(functions) => functions[location.0].at(&clocks[0]),
            Self::Surfaces(epigraphs) => Surface::of(&epigraphs[location.0]).at(clocks),
        }
    }

    /// The pieces of the cost of `location`.
    pub fn size(&self, location: LocationId) -> u64 {
        match self {
            Self::Functions(functions) => functions[location.0].weight(),
            Self::Surfaces(epigraphs) => epigraphs[location.0].size(),
        }
    }

    /// `t ↦` the cost of `location` when the `running` clocks have advanced by `t` from `origin`.
    /// It is `+∞` while a clock is negative.
    pub fn along(&self, location: LocationId, origin: &[Rational], running: &[bool]) -> Function {
        match self {
            Self::Functions(functions) if running[0] => {
                functions[location.0].delayed(&origin[0], &Rational::ZERO, Extended::Infinity)
            }
            Self::Functions(functions) => Function::constant(functions[location.0].at(&origin[0])),
            Self::Surfaces(epigraphs) => Surface::of(&epigraphs[location.0]).along(origin, running),
        }
    }
}

/// The moves from one state, if their successors are worth `costs`.
#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    game: &'a Game,
    state: &'a State,
    edges: &'a [EdgeId],
    /// With none, every successor is worth 0.
    costs: Option<&'a Costs>,
}

impl<'a> Outlook<'a> {
    pub fn new(play: &'a Play<'_>, state: &'a State, costs: Option<&'a Costs>) -> Self {
        Self { game: play.game, state, edges: play.edges(state.location), costs }
    }

    fn price(self) -> &'a Rational {
        &self.game[self.state.location].price
    }

    fn legal_delays(self, edge: EdgeId) -> Region {
        self.game.legal_delays(edge, &self.state.clocks)
    }

    /// `t ↦` the worth of crossing the edge after the real delay `t`, the wait's price aside. It is right within
    /// a shift of `delays`.
    fn crossing(self, id: EdgeId, delays: &Region) -> Function {
        let (game, edge) = (self.game, &self.game[id]);
        let Some(costs) = self.costs else { return Function::constant(Extended::Finite(Rational::ZERO)) };
        let shift = game.perturbation(id, &game.delta);
        let running: Vec<bool> =
            (0..game.clocks.len()).map(|clock| edge.reset_of(ClockId(clock)).is_none()).collect();
        let mut worth = Builder::new(Extended::Infinity);
        for Passage { delays, mut origin } in
            game.passages(id, &self.state.clocks, &delays.moved(&shift.negated(), &shift))
        {
            edge.resets.iter().for_each(|reset| origin[reset.clock.0] = reset.value.clone());
            worth.copy(&delays, &costs.along(edge.destination, &origin, &running));
        }
        worth.finish().raised(&edge.cost)
    }

    /// `t ↦` the worth of proposing `t` after the worst shift, or with none; the worst for `aim` where it is illegal.
    fn firing(self, edge: EdgeId, aim: Extremum, is_shifted: bool) -> Function {
        let legal = self.legal_delays(edge);
        let mut worth = self.crossing(edge, &legal);
        if is_shifted && self.game.is_perturbed(edge) {
            worth = worth.window(&Window::around(&self.game.delta), self.price(), Extremum::Max);
        }
        worth.restricted(&legal, aim.worst())
    }

    /// `t ↦` the worth of the best interruption after `t`, if there are any.
    fn threat(self) -> Option<Function> {
        let interruptions = self.edges.iter().filter(|&&edge| self.game.is_interruption(edge));
        Function::envelope_of(
            interruptions.map(|&edge| self.firing(edge, Extremum::Max, false)),
            Extremum::Max,
        )
    }

    /// The supremum of what a legal action of the controller can come to.
    pub fn worth_of(self, action: &Action) -> Extended {
        let (undisturbed, longest) = match action {
            Action::Take(edge, delay) => {
                let worth =
                    self.firing(*edge, Extremum::Min, true).at(delay).plus(&delay.times(self.price()));
                (worth, Some(self.game.exposure(*edge, delay)))
            }
            Action::SitStill => (Extended::MinusInfinity, self.timeout()),
        };
        let interrupted =
            self.threat().zip(longest).map(|(threat, longest)| threat.highest_within(&longest, self.price()));
        interrupted.map_or(undisturbed.clone(), |worth| undisturbed.max(worth.at_zero().clone()))
    }

    fn timeout(self) -> Option<Rational> {
        self.game.timeout(self.state.location, self.edges, &self.state.clocks)
    }

    /// The owner's best action and its worth, unless all are the worst there is. Unless it is `opposed`, the
    /// controller reckons with no shift and no interruption.
    pub fn best_action(self, chooser: Chooser<'_>, opposed: bool) -> Option<(Action, Extended)> {
        let (game, price) = (self.game, self.price());
        let threat = self.threat().filter(|_| opposed);
        let own = self.edges.iter().filter(|&&edge| !game.is_interruption(edge));
        let moves = own.filter_map(|&edge| {
            let (delays, mut firing) =
                (game.delay_window(edge, &game.delta)?, self.firing(edge, chooser.aim, opposed));
            if let Some(threat) = &threat {
                let late = threat.highest_within(&game.perturbation(edge, &game.delta), price);
                firing = firing.envelope(&late, Extremum::Max);
            }
            Some(chooser.within(Offer {
                edge,
                firing: &firing,
                delays: &delays,
                price,
                threat: threat.as_ref(),
            }))
        });
        let still = self.timeout().map(|_| Function::constant(self.worth_of(&Action::SitStill)));
        chosen_at(
            &chooser.best_of(moves.chain(still.map(|worth| chooser.always(Action::SitStill, worth)))),
            &Rational::ZERO,
        )
    }

    /// The environment's best reply to a legal action of the controller, which leaves it `interruptions`.
    /// `None` if every reply is worth `−∞`. In a tie it lets the move happen.
    pub fn best_reply(
        self,
        chooser: Chooser<'_>,
        action: &Action,
        interruptions: &[(EdgeId, Region)],
    ) -> Option<Reply> {
        let (game, price) = (self.game, self.price());
        let mut replies = Vec::new();
        if let Action::Take(edge, delay) = action {
            let crossing = self.crossing(*edge, &Interval::point(delay.clone()).into());
            let shifts = chooser.worst_shift(*edge, &crossing, &game.perturbation(*edge, &game.delta), price);
            if let Some((Action::Take(_, shift), worth)) = chosen_at(&shifts, delay) {
                replies.push((Reply::Shift(shift), worth.plus(&delay.times(price))));
            }
        }
        for (edge, legal) in interruptions {
            let firing = self.crossing(*edge, legal).restricted(legal, Extended::MinusInfinity);
            let delays = &Window { from: Rational::ZERO, to: None };
            let choice = chooser.within(Offer { edge: *edge, firing: &firing, delays, price, threat: None });
            if let Some((Action::Take(edge, delay), worth)) = chosen_at(&choice, &Rational::ZERO) {
                replies.push((Reply::Interrupt(Proposal { edge, delay }), worth));
            }
        }
        replies
            .into_iter()
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|(reply, _)| reply)
    }
}

fn chosen_at(choice: &Choice, delay: &Rational) -> Option<(Action, Extended)> {
    rule_at(&choice.rules, delay).map(|rule| (rule.action_at(delay), choice.worth.at(delay)))
}
