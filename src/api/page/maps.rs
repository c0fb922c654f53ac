//! For several clocks: the headline value, each location's map and line of waiting, and exact values on them.

use serde::{Deserialize, Serialize};

use super::overlay::move_label;
use super::plots::{
    Headline, MOST_HEADLINES, Plot, Probe, ProbeRequest, Summary, SummaryRequest, add_cost, subject, title,
};
use super::strategy::{AuditRequest, audited, synthesized, unresolved};
use super::{MOST_ROWS, Session, Shown};
use crate::api::{self, Model, Refusal, SolveRequest, StrategyRequest};
use crate::budget::{Budget, Limit, Meter};
use crate::formats::{Clocks, Spelling};
use crate::function::Function;
use crate::game::{Game, LocationId, Space};
use crate::number::Rational;
use crate::plot::{Area, Corner, CostMap, Emphasis, Figure, Plane, Section, Window, horizon};
use crate::polyhedron::Union;
use crate::solve::polyhedral::{Question, solve};
use crate::strategy::cells::{CellRule, delay_in_words};
use crate::surface::Surface;
use crate::syntax::Diagnostic;

/// The epigraph of the optimal cost of `location` at δ = 0, if δ is not 0 already and a tenth of the budget finds it.
fn unperturbed(session: &mut Session, location: LocationId) -> Result<Option<Union>, Refusal> {
    let (game, budget) = (session.model.game(), session.model.budget);
    if game.delta.is_zero() || session.model.has_faults() {
        return Ok(None);
    }
    let ideal = session.ideal.get((Game { delta: Rational::ZERO, ..game.clone() }, budget), || {
        let meter = &mut Meter::new(Budget { work: budget.work / 10, ..budget });
        Ok(solve(Space::at(game, &Rational::ZERO), Question::Everywhere, meter))
    })?;
    Ok(ideal.stop.is_none().then(|| ideal.upper[location.0].clone()))
}

/// The initial states alone, which may be solved where the whole game is not.
pub fn initial(model: &Model, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let answer = api::solve(
        model,
        &SolveRequest { bound: request.bound.clone(), initial_only: true, ..SolveRequest::default() },
    )?;
    let states = answer.initial.into_iter().take(MOST_HEADLINES);
    let initial = states.map(|state| Headline::new(state, None, request.bound.as_ref()));
    Ok(Summary {
        reason: answer.reason,
        clocks: model.game.clocks.len(),
        heading: None,
        initial: initial.collect(),
    })
}

pub fn summary(session: &mut Session, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let (game, mut initial) = (session.model.game.clone(), Vec::new());
    let answer = api::solve(
        &session.model,
        &SolveRequest { bound: request.bound.clone(), ..SolveRequest::default() },
    )?;
    if answer.initial.iter().any(|state| state.value.is_none()) {
        return Ok(Summary { reason: answer.reason, ..self::initial(&session.model, request)? });
    }
    for (id, state) in game.initial_locations().into_iter().zip(answer.initial).take(MOST_HEADLINES) {
        let ideal = unperturbed(session, id)?.map(|ideal| Surface::of(&ideal).at(&game.zeros()));
        initial.push(Headline::new(state, ideal, request.bound.as_ref()));
    }
    Ok(Summary { reason: answer.reason, clocks: game.clocks.len(), heading: None, initial })
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(optional_fields))]
pub struct MapRequest {
    pub(super) location: LocationId,
    /// The wait starts at its point.
    plane: Plane,
    /// Outline the rules of the strategy for this goal.
    goal: Option<StrategyRequest>,
    /// Show what another strategy guarantees, in place of the optimal cost.
    audit: Option<AuditRequest>,
}

pub(super) fn too_intricate(model: &Model) -> impl Fn(Limit) -> Refusal + use<> {
    let budget = model.budget;
    move |limit| {
        Diagnostic::general(format!("it has too many cells to lay out: {}", budget.exhausted(limit))).into()
    }
}

impl MapRequest {
    /// The epigraph of the optimal cost, or of an upper bound on it.
    fn optimum(&self, session: &Session) -> Result<Union, Refusal> {
        Ok(session.bounds()?.upper[session.existing(self.location)?.0].clone())
    }

    /// What the map is of, and what its line of waiting is of.
    fn captions(&self, model: &Model) -> [String; 2] {
        let game = model.game();
        let name = subject(model, &game[self.location].name);
        let plane = self.plane.fitted(game);
        [
            format!("{name}{}", plane.fixed_text(game)),
            format!("{name} from {}", game.valuation_text(&plane.point)),
        ]
    }

    /// The epigraph that the map shows.
    fn epigraph(&self, session: &mut Session) -> Result<Union, Refusal> {
        let optimum = self.optimum(session)?;
        let Some(audit) = &self.audit else { return Ok(optimum) };
        let answer = audited(session, audit)?;
        Ok(answer.surfaces.as_ref().ok_or_else(|| unresolved(answer.reason.as_ref()))?.epigraphs()
            [self.location.0]
            .clone())
    }

    fn section<'a>(&self, session: &'a mut Session) -> Result<&'a Section, Refusal> {
        let (epigraph, model) = (self.epigraph(session)?, &session.model);
        session.section.get(self.clone(), || {
            Section::new(model.game(), &epigraph, &self.plane.fitted(model.game()), &mut model.meter())
                .map_err(too_intricate(model))
        })
    }

    /// `t ↦` the cost after a wait of `t` from the plane's point.
    fn waiting(&self, game: &Game, epigraph: &Union) -> Function {
        Surface::of(epigraph).along(&self.plane.fitted(game).point, &vec![true; game.clocks.len()])
    }

    /// The optimal cost along the line of waiting.
    fn line(&self, session: &Session) -> Result<Function, Refusal> {
        Ok(self.waiting(session.model.game(), &self.optimum(session)?))
    }

    /// The same at δ = 0, if that is to be compared.
    fn unperturbed_line(&self, session: &mut Session) -> Result<Option<Function>, Refusal> {
        Ok(unperturbed(session, self.location)?.map(|ideal| self.waiting(session.model.game(), &ideal)))
    }

    /// The location's rules, if they were asked for and found.
    fn rules(&self, session: &mut Session) -> Result<Vec<CellRule>, Refusal> {
        let (id, Some(goal)) = (session.existing(self.location)?, &self.goal) else { return Ok(Vec::new()) };
        Ok(synthesized(session, goal)?
            .checked_cells
            .as_ref()
            .map_or_else(Vec::new, |checked| checked.table.0[id.0].clone()))
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct MapPlot {
    pub(super) map: CostMap,
    /// The line of waiting, with the table of the map's cells.
    pub(super) plot: Plot,
}

/// `window` is that of the line of waiting.
pub fn map(session: &mut Session, request: &MapRequest, window: Window) -> Result<MapPlot, Refusal> {
    let (game, line, epigraph) =
        (session.model.game.clone(), request.line(session)?, request.epigraph(session)?);
    let (ideal, rules) = (request.unperturbed_line(session)?, request.rules(session)?);
    let [plane, wait] = request.captions(&session.model);
    let is_exact = session.model.bounds().is_exact(request.location);
    let is_bound = request.audit.is_none() && !is_exact;
    let (budget, too_intricate) = (session.model.budget, too_intricate(&session.model));
    let (section, meter) = (request.section(session)?, &mut Meter::new(budget));
    let names = section.plane.names(&game);
    let mut map = CostMap::new(names.clone(), section, &section.polygons(meter).map_err(&too_intricate)?);
    for rule in &rules {
        let Some(cell) = section.plane.section(&rule.cell, meter).map_err(&too_intricate)? else { continue };
        let label = move_label(&game, &rule.action.map(|delay| delay_in_words(&game, delay)));
        map.rules.extend(
            section
                .polygon(&cell, None, meter)
                .map_err(&too_intricate)?
                .map(|polygon| Area::outlining(&polygon, label)),
        );
    }

    let guarantee = request.audit.as_ref().map(|_| request.waiting(&game, &epigraph));
    let mut figure =
        Figure::new("wait", &horizon([&line].into_iter().chain(&ideal).chain(&guarantee)), window);
    ideal.iter().for_each(|function| figure.add("δ = 0", 0, Emphasis::Faint, function));
    add_cost(&mut figure, !is_exact, &game.delta, &line);
    guarantee.iter().for_each(|function| figure.add("guarantee", 1, Emphasis::Dashed, function));
    let rows = section
        .cells
        .iter()
        .take(MOST_ROWS)
        .map(|(cell, value)| Clocks(&names).row(cell, value.as_ref()))
        .collect();
    map.is_bound = is_bound;
    map.title =
        if request.audit.is_some() { format!("Guarantee from {plane}") } else { title(is_bound, &plane) };
    figure.title = title(!is_exact, &wait);
    let at_start = (&Surface::of(&epigraph).at(&section.plane.point)).into();
    Ok(MapPlot {
        map,
        plot: Plot {
            figure,
            at_start,
            rows,
            row_count: section.cells.len(),
            is_bound,
            is_guarantee: request.audit.is_some(),
            agrees: None,
        },
    })
}

/// The exact value on the line of waiting.
pub fn probe_line(
    session: &mut Session,
    (request, probe): &(MapRequest, ProbeRequest),
) -> Result<Probe, Refusal> {
    Ok(probe.on(&request.line(session)?, request.unperturbed_line(session)?.as_ref()))
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct SpotRequest {
    map: MapRequest,
    at: Corner,
    /// A corner or a side of a cell that is this near, along each axis, is taken instead.
    radii: Corner,
}

/// A state on a map.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Spot {
    /// The values of all the clocks.
    clocks: Vec<Shown>,
    /// Those of the map's two, for pixels.
    position: [f64; 2],
    value: Shown,
    /// The value's formula on the state's cell, unless it is a constant.
    formula: Option<String>,
    /// What the strategy does there.
    action: Option<String>,
}

pub fn spot(session: &mut Session, SpotRequest { map, at, radii }: &SpotRequest) -> Result<Spot, Refusal> {
    let (game, rules, section) = (session.model.game.clone(), map.rules(session)?, map.section(session)?);
    let at = section.snapped(&at.clone().map(|value| value.max(Rational::ZERO)), radii);
    let mut clocks = section.plane.point.clone();
    section.plane.axes.iter().zip(&at).for_each(|(&clock, value)| clocks[clock] = value.clone());
    let formula =
        section.cells.iter().find(|(cell, _)| cell.contains(&at)).and_then(|(_, value)| value.as_ref());
    let edges = &game.outgoing()[map.location.0];
    Ok(Spot {
        position: at.each_ref().map(Rational::to_f64),
        value: (&Surface::of(&section.epigraph).at(&at)).into(),
        formula: formula
            .filter(|form| form.as_constant().is_none())
            .map(|form| Clocks(&section.plane.names(&game)).formula_text(form, Spelling::Plain)),
        action: rules
            .iter()
            .find(|rule| rule.cell.contains(&clocks))
            .map(|rule| rule.action_in_words(&game, edges)),
        clocks: clocks.iter().map(Shown::from).collect(),
    })
}
