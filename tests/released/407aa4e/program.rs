//! A program that uses all that this release added to the Rust interface.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Debug;

use rptg::{
    Condition, Extended, Format, Formula, IllegalRule, InitialValue, Limit, Model, Options, Piece, Rational,
    Refusal, RobustnessRequest, SolveAnswer, SolveRequest, Status, StrategyRequest, Surfaces, VerifyRequest,
    WrittenCellRule, WrittenEdge, WrittenInterval, WrittenPhase,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

type Outcome = Result<(), Box<dyn Error>>;

const TWO_CLOCKS: &str = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2 and y <= 3";

pub fn main() -> Outcome {
    traits();
    surfaces()?;
    bounds()?;
    networks()?;
    cell_strategies()?;
    sitting_still()?;
    robustness()
}

fn finite(number: i64) -> Option<Extended> {
    Some(Extended::Finite(number.into()))
}

fn load(text: &str) -> Result<Model, Refusal> {
    rptg::load(text, &Options::default())
}

fn solve(text: &str, options: &Options) -> Result<SolveAnswer, Refusal> {
    rptg::solve(&rptg::load(text, options)?, &SolveRequest::default())
}

/// This only has to compile.
fn traits() {
    macro_rules! have {
        ($($bound:path),+ => $($type:ty),+) => {{
            fn require<T: Clone + Debug + Send + Sync + Unpin $(+ $bound)+>() {}
            $(require::<$type>();)+
        }};
    }
    have!(Serialize => Surfaces);
    have!(Serialize, Eq => Piece, IllegalRule);
    have!(Serialize, DeserializeOwned, Eq => Condition, Formula, WrittenCellRule, WrittenEdge, WrittenInterval);
}

fn surfaces() -> Outcome {
    let answer = solve(TWO_CLOCKS, &Options::default())?;
    assert_eq!(answer.clocks, Some(vec!["x".to_owned(), "y".to_owned()]));
    assert!(answer.values.is_none() && answer.upper_surfaces.is_none());
    let surfaces: Surfaces = answer.surfaces.ok_or("no surfaces")?;
    assert_eq!(surfaces.locations().collect::<Vec<&str>>(), ["Heat", "Done"]);
    assert_eq!(surfaces.at("Heat", &[1.into(), 2.into()]), finite(5));
    assert_eq!(surfaces.at("Heat", &[0.into(), 2.into()]), Some(Extended::Infinity));
    assert_eq!(surfaces.at("Heat", &[1.into()]), None);
    assert!(surfaces.pieces("Cool").is_none());

    let pieces: Vec<Piece> = surfaces.pieces("Heat").ok_or("no Heat")?;
    let Piece { conditions, value, .. } = pieces[0].clone();
    let Formula { terms, constant, .. } = value.ok_or("it is -inf")?;
    assert_eq!(terms, BTreeMap::from([("x".to_owned(), Rational::from(-5))]));
    assert_eq!(constant, Rational::from(10));
    let Condition { terms, op, bound, .. } = conditions[0].clone();
    let _: (BTreeMap<String, Rational>, Rational) = (terms, bound);
    assert!(["<", "<=", "=", ">=", ">"].contains(&op.as_str()));

    let mut request = SolveRequest::default();
    request.initial_only = true;
    let answer = rptg::solve(&load(TWO_CLOCKS)?, &request)?;
    assert_eq!(answer.initial[0].value, finite(10));
    assert!(answer.surfaces.is_none());
    Ok(())
}

fn bounds() -> Outcome {
    let mut request = SolveRequest::default();
    request.bound = Some(2.into());
    let open = include_str!("games/open-end.ptg");
    for (text, expected) in [(open.to_owned(), false), (open.replace("x > 2", "x >= 2"), true)] {
        let InitialValue { within_bound, attained, .. } =
            rptg::solve(&load(&text)?, &request)?.initial.remove(0);
        assert_eq!((within_bound, attained), (Some(true), Some(expected)));
    }

    let mut starved = Options::default();
    starved.max_work = Some(0);
    let lower: Option<Extended> = solve(open, &starved)?.initial.remove(0).lower_bound;
    assert!(lower.is_some() && lower <= finite(2));

    let mut request = SolveRequest::default();
    request.full_bounds = true;
    let answer = rptg::solve(&rptg::load(TWO_CLOCKS, &starved)?, &request)?;
    assert_eq!((answer.status, answer.limit_met), (Status::Unresolved, Some(Limit::Work)));
    assert!(answer.surfaces.is_none());
    let upper: Surfaces = answer.upper_surfaces.ok_or("no bounds")?;
    assert!(upper.at("Heat", &[0.into(), 0.into()]) >= finite(10));
    Ok(())
}

fn networks() -> Outcome {
    let mut options = Options::default();
    options.set = BTreeMap::from([("deadline".to_owned(), Rational::from(11))]);
    let answer = solve(include_str!("games/job.ptg"), &options)?;
    assert_eq!(answer.initial[0].value, finite(110));
    assert!(answer.values.is_none() && answer.surfaces.is_none() && answer.query.is_none());

    let graph = include_str!("games/task-graph.xta");
    let mut options = Options::default();
    options.queries = Some("control: A<> done[2]".to_owned());
    options.query = Some("2".to_owned());
    options.cost = Some("time".to_owned());
    let answer = solve(graph, &options)?;
    assert_eq!(answer.query, Some("control: A<> done[2]".to_owned()));
    assert_eq!(answer.cost, Some("time".to_owned()));
    assert_eq!(answer.initial[0].value, finite(3));

    let doorbell = include_str!("games/doorbell.xta");
    let mut options = Options::default();
    assert_eq!(solve(doorbell, &options)?.initial[0].value, Some(Extended::Infinity));
    options.turn_based = true;
    assert_eq!(solve(doorbell, &options)?.initial[0].value, finite(4));

    assert_eq!("xta".parse(), Ok(Format::Xta));
    let written = rptg::convert(&load(TWO_CLOCKS)?, Format::Xta).text;
    assert!(written.contains("process"));
    assert_eq!(solve(&written, &Options::default())?.initial[0].value, finite(10));
    Ok(())
}

fn cell_strategies() -> Outcome {
    let model = load(TWO_CLOCKS)?;
    let answer = rptg::strategy(&model, &StrategyRequest::default())?;
    let saved = serde_json::to_string(&answer)?;
    assert!(answer.optimal && answer.rules.is_none() && answer.environment.is_none());
    let rules: BTreeMap<String, Vec<WrittenCellRule>> = answer.cell_rules.ok_or("no rules")?;
    assert_eq!(answer.intervals, rules["Heat"].len());
    let WrittenCellRule { conditions, edge, delay, sit_still, .. } = rules["Heat"][0].clone();
    let _: Vec<Condition> = conditions;
    let delay: Formula = delay.ok_or("no delay")?;
    assert_eq!((edge, sit_still), (Some(0_usize), false));
    assert!(!delay.constant.is_negative());
    let edges: Vec<WrittenEdge> = answer.game_edges.ok_or("no edges")?;
    let WrittenEdge { edge, source, destination, clauses, .. } = edges[0].clone();
    assert_eq!((edge, source.as_str(), destination.as_str()), (0_usize, "Heat", "Done"));
    assert!(clauses.is_some_and(|clauses: String| clauses.contains("x = 2")));

    let mut request = VerifyRequest::default();
    let verdict = rptg::verify(&model, &saved, &request)?;
    assert!(verdict.values.is_none() && verdict.illegal_rules.is_empty());
    let guarantees: Surfaces = verdict.surfaces.ok_or("no surfaces")?;
    assert_eq!(guarantees.at("Heat", &[1.into(), 2.into()]), finite(5));

    let later = load(&TWO_CLOCKS.replace("x = 2", "x = 3"))?;
    assert!(rptg::verify(&later, &saved, &request).is_err());
    request.allow_illegal = true;
    let mut illegal: Vec<IllegalRule> = rptg::verify(&later, &saved, &request)?.illegal_rules;
    let IllegalRule { location, phase, message, .. } = illegal.remove(0);
    assert_eq!((location.as_str(), phase, message.is_empty()), ("Heat", 0_usize, false));
    Ok(())
}

fn sitting_still() -> Outcome {
    let answer = rptg::strategy(&load(include_str!("games/courier.ptg"))?, &StrategyRequest::default())?;
    let still: BTreeMap<String, Vec<WrittenInterval>> = answer.sit_still;
    let WrittenInterval { from, from_closed, to, to_closed, .. } = still["Wait"][0].clone();
    assert_eq!((from, from_closed, Some(to), to_closed), (Rational::ZERO, true, finite(30), true));

    let answer = rptg::strategy(&load(include_str!("games/laps.ptg"))?, &StrategyRequest::default())?;
    let WrittenPhase { sit_still, .. } = answer.phases.ok_or("no phases")?.pop().ok_or("no last phase")?;
    let still: BTreeMap<String, Vec<WrittenInterval>> = sit_still;
    assert!(still.contains_key("Wait"));
    Ok(())
}

fn robustness() -> Outcome {
    let mut request = RobustnessRequest::default();
    request.clock = Rational::ONE;
    request.clock_values = BTreeMap::from([("y".to_owned(), Rational::from(2))]);
    let answer = rptg::robustness(&load(TWO_CLOCKS)?, &request)?;
    let state = BTreeMap::from([("x".to_owned(), Rational::ONE), ("y".to_owned(), Rational::from(2))]);
    assert_eq!(answer.clock_values, state);
    assert_eq!(Some(answer.curve.ok_or("no curve")?.at(&Rational::ONE)), finite(10));
    Ok(())
}
