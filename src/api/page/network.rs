//! A network in the page: what there is to choose from, and the value of a state that was chosen.

use std::collections::BTreeMap;

use serde::Serialize;

use super::outline::Outline;
use super::plots::{Headline, MOST_HEADLINES, Summary, SummaryRequest};
use super::processes::{self, Drawn};
use super::session::{Setting, Start};
use crate::api::model::adopt;
use crate::api::source::{self, Source, Written};
use crate::api::unfolding::unfolded_model;
use crate::api::{self, Model, Refusal, SolveAnswer, SolveRequest};
use crate::formats::Dialect;
use crate::formats::uppaal::{Reading, is_xta};
use crate::game::Game;
use crate::network::{Network, Process, SiteKind};
use crate::number::Rational;
use crate::syntax::{Diagnostic, SourceMap, shortened};

/// The most processes, cells of variables and queries that cross to the page.
pub(super) const MOST_PROCESSES: usize = 64;
const MOST_CELLS: usize = 200;
const MOST_QUERIES: usize = 200;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct ProcessView {
    name: String,
    cell: usize,
    initial: i32,
    /// The locations that it can rest in, each with its number.
    sites: Vec<(usize, String)>,
    /// Only in XTA.
    drawn: Option<Drawn>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct VariableView {
    name: String,
    cell: usize,
    initial: i32,
    range: [i32; 2],
    is_boolean: bool,
}

/// What can be asked of an UPPAAL model, and what is.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Questions {
    /// Each with why it cannot be answered, if it cannot.
    queries: Vec<(String, Option<String>)>,
    costs: Vec<String>,
    query: Option<String>,
    /// That of `query` among `queries`, from 1.
    number: Option<usize>,
    cost: Option<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct NetworkView {
    processes: Vec<ProcessView>,
    variables: Vec<VariableView>,
    /// How many processes and cells of variables are left out.
    omitted: usize,
    /// Only in XTA.
    questions: Option<Questions>,
}

/// The editor holds only `.ptg` and XTA: other formats are imported first.
fn read(text: &str, setting: &Setting) -> Result<Source, Refusal> {
    source::read(text, if is_xta(text) { Dialect::Xta } else { Dialect::Ptg }, &setting.options())
}

/// The model of a game or of a network.
pub fn load(text: &str, setting: &Setting) -> Result<Option<Model>, Refusal> {
    let written = match read(text, setting)? {
        Source::Game(parsed) => return Ok(Some(adopt(text, parsed, &setting.options()))),
        Source::Network(written) => written,
    };
    let (options, network) = (setting.options(), written.network());
    let mut reach = options.own_reach(written.network());
    if let Some(Start { changes, clocks }) = &setting.start {
        let mut state = network.memory.state.clone();
        let fits = changes.iter().all(|&(cell, value)| state.get_mut(cell).map(|own| *own = value).is_some());
        if !fits || !network.admits(&state) || clocks.iter().flatten().any(Rational::is_negative) {
            return Err(Diagnostic::general("the model has no such state").into());
        }
        let used =
            clocks.as_ref().map(|clocks| clocks.iter().take(network.game_clocks.len()).cloned().collect());
        (reach.start, reach.clocks) = (Some(state), used);
    }
    unfolded_model(text, written.into(), reach, &options).map(Some)
}

/// The cells of the variables that the page shows.
pub(super) fn shown_cells(network: &Network) -> impl Iterator<Item = usize> {
    network.variables.iter().flat_map(|(_, cells)| cells.clone()).take(MOST_CELLS)
}

/// The outline of a network, which it has even if it cannot be unfolded, or asks nothing.
pub fn outline(text: &str, setting: &Setting) -> Result<Outline, Refusal> {
    let Source::Network(written) = read(text, setting)? else {
        return Err(Diagnostic::general("the text is no network").into());
    };
    let (network, diagnostics) = (written.network(), Diagnostic::locate(text, written.diagnostics()));
    let (mut outline, drawings, questions) = match &written {
        Written::Ptg(_, statements) => {
            let mut outline = Outline::new(text, &statements.game, &statements.map, diagnostics);
            processes::quote_variables(&mut outline.graph, text, &statements.map, network);
            (outline, Vec::new(), None)
        }
        Written::Uppaal(reading) => {
            let Network { title, delta, semantics, .. } = network;
            let empty =
                Game { title: title.clone(), delta: delta.clone(), semantics: *semantics, ..Game::default() };
            let map = SourceMap { constants: reading.constants.clone(), ..SourceMap::default() };
            (
                Outline::new(text, &empty, &map, diagnostics),
                processes::drawings(text, reading),
                Some(questions(reading)),
            )
        }
    };
    let (mut drawings, first) = (drawings.into_iter(), &network.memory.state);
    let process = |Process { name, cell, sites, .. }: &Process| {
        let resting = sites.iter().enumerate().filter(|(_, site)| site.kind != SiteKind::BranchPoint);
        let sites = resting
            .map(|(index, site)| (index, site.name.clone()))
            .take(super::graph::MOST_LOCATIONS)
            .collect();
        ProcessView { name: name.clone(), cell: *cell, initial: first[*cell], sites, drawn: drawings.next() }
    };
    let variable = |cell: usize| {
        let own = &network.program.state[cell];
        VariableView {
            name: own.name.clone(),
            cell,
            initial: first[cell],
            range: own.range,
            is_boolean: own.is_boolean,
        }
    };
    let cells: usize = network.variables.iter().map(|(_, cells)| cells.len()).sum();
    outline.clocks.clone_from(&network.game_clocks);
    outline.network = Some(NetworkView {
        processes: network.processes.iter().take(MOST_PROCESSES).map(process).collect(),
        variables: shown_cells(network).map(variable).collect(),
        omitted: network.processes.len().saturating_sub(MOST_PROCESSES) + cells.saturating_sub(MOST_CELLS),
        questions,
    });
    Ok(outline)
}

fn questions(Reading { queries, costs, asked, .. }: &Reading) -> Questions {
    let asked = asked.as_ref().ok();
    Questions {
        queries: queries.iter().take(MOST_QUERIES).cloned().collect(),
        costs: costs.clone(),
        query: asked.map(|asked| asked.query.clone()),
        number: asked.and_then(|asked| asked.number),
        cost: asked.and_then(|asked| asked.cost.clone()),
    }
}

/// The answer of `solve`, with the clocks' values if a state was picked. Its location names the rest of that state.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PickedAnswer {
    #[serde(flatten)]
    answer: SolveAnswer,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    clock_values: BTreeMap<String, Rational>,
}

pub(super) fn picked_answer(model: &Model) -> Result<PickedAnswer, Refusal> {
    let mut clock_values = BTreeMap::new();
    if model.unfolding.as_ref().is_some_and(|unfolding| unfolding.reach.start.is_some()) {
        clock_values.extend(model.game.clocks.iter().cloned().zip(model.start_clocks()));
    }
    Ok(PickedAnswer { answer: api::solve(model, &SolveRequest::default())?, clock_values })
}

/// The value of the state that `model` starts in, and that at δ = 0 if a tenth of the budget finds it.
pub fn summary(model: &Model, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let request =
        SolveRequest { bound: request.bound.clone(), initial_only: true, ..SolveRequest::default() };
    let answer = api::solve(model, &request)?;
    let mut ideal = Vec::new().into_iter();
    if model.game.delta.is_positive() && !model.has_faults() && answer.reason.is_none() {
        let mut variant = model.variant(|game| game.delta = Rational::ZERO);
        variant.budget.work /= 10;
        ideal = api::solve(&variant, &request)?.initial.into_iter();
    }
    let headline = |state| Headline::new(state, ideal.next().and_then(|it| it.value), request.bound.as_ref());
    let initial = answer.initial.into_iter().map(headline);
    let what = match answer.cost.as_deref() {
        None | Some("cost") => "Optimal cost".to_owned(),
        Some(cost) => format!("Least {}", shortened(cost)),
    };
    let heading = Some(format!("{what} from the initial state"));
    Ok(Summary {
        reason: answer.reason,
        heading,
        clocks: model.game.clocks.len(),
        initial: initial.take(MOST_HEADLINES).collect(),
    })
}
