//! A program that uses the whole of the release's Rust interface.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::str::FromStr;

use rptg::{
    Breakpoint, CheckAnswer, Diagnostic, EnvironmentRules, Extended, Format, Function, IllegalMove,
    InitialValue, Limit, Line, LocationOrigin, Memory, Model, NumberError, Options, Part, Rational, Refusal,
    RobustnessAnswer, RobustnessRequest, Semantics, Severity, SolveAnswer, SolveRequest, Stage, Status,
    StrategyAnswer, StrategyRequest, TextAnswer, Threshold, TransformAnswer, Values, VerifyAnswer,
    VerifyRequest, WrittenPhase, WrittenRule,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

type Outcome = Result<(), Box<dyn Error>>;

const OVEN: &str = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2";

pub fn main() -> Outcome {
    traits();
    numbers()?;
    loading()?;
    solving()?;
    strategies()?;
    robustness()?;
    texts()
}

fn finite(text: &str) -> Result<Extended, NumberError> {
    text.parse().map(Extended::Finite)
}

fn load(text: &str) -> Result<Model, Refusal> {
    rptg::load(text, &Options::default())
}

fn first_value(text: &str) -> Result<Option<Extended>, Refusal> {
    Ok(rptg::solve(&load(text)?, &SolveRequest::default())?.initial.remove(0).value)
}

/// This only has to compile.
fn traits() {
    macro_rules! have {
        ($($bound:path),+ => $($type:ty),+) => {{
            fn require<T: Clone + Debug + Send + Sync + Unpin $(+ $bound)+>() {}
            $(require::<$type>();)+
        }};
    }
    have!(Sized => Model);
    have!(Serialize => SolveAnswer, StrategyAnswer, VerifyAnswer, RobustnessAnswer, Values);
    have!(Serialize, Eq => CheckAnswer, TextAnswer, TransformAnswer, LocationOrigin, InitialValue, Diagnostic);
    have!(Serialize, Eq => EnvironmentRules, IllegalMove, Threshold, Function, Breakpoint, Line);
    have!(Serialize, Eq, Copy => Status, Severity, Limit, Part);
    have!(DeserializeOwned, Eq, Default => Options, SolveRequest, StrategyRequest, VerifyRequest, RobustnessRequest);
    have!(Serialize, DeserializeOwned, Eq => WrittenRule, WrittenPhase);
    have!(Serialize, DeserializeOwned, Eq, Copy, Default => Memory, Semantics);
    have!(Serialize, DeserializeOwned, Ord, Display => Rational, Extended, Stage);
    have!(DeserializeOwned, Eq, Copy, FromStr => Format, Stage, Semantics);
    have!(Default, FromStr, From<i64> => Rational);
    have!(Error, Eq => Refusal, NumberError);
    have!(Copy => NumberError);
    have!(Display => Diagnostic, Line, Semantics);
}

fn numbers() -> Outcome {
    let number: Rational = "-2.50".parse()?;
    assert_eq!(number.to_string(), "-5/2");
    assert_eq!((number.sign(), number.to_f64()), (Ordering::Less, -2.5));
    assert_eq!([number.is_negative(), number.is_zero(), number.is_positive()], [true, false, false]);
    assert_eq!((number.abs().floor().to_integer(), number.to_integer()), (Some(2), None));
    assert!(Rational::ZERO < Rational::ONE && Rational::ONE == Rational::from(1));
    let errors = ["one", "1,5", "1/0", &"9".repeat(100_000)].map(|text| text.parse::<Rational>().err());
    let expected = [
        NumberError::Malformed,
        NumberError::DecimalComma,
        NumberError::ZeroDenominator,
        NumberError::TooLong,
    ];
    assert_eq!(errors, expected.map(Some));

    let all: [Extended<Rational>; 3] =
        [Extended::MinusInfinity, Extended::Finite(number), Extended::Infinity];
    assert!(all.is_sorted());
    assert_eq!(all.each_ref().map(Extended::to_string), ["-inf", "-5/2", "inf"]);
    assert_eq!(all[1].map(Rational::to_f64).finite(), Some(&-2.5));
    let sign = |value: &Extended| match value {
        Extended::MinusInfinity => -1,
        Extended::Finite(_) => 0,
        Extended::Infinity => 1,
    };
    assert_eq!(all.each_ref().map(sign), [-1, 0, 1]);
    Ok(())
}

fn loading() -> Outcome {
    let Refusal { diagnostics, .. } = load("min A\nA -> B").err().ok_or("it loads")?;
    let Diagnostic { severity, message, hint, line, column, from, to, .. } = &diagnostics[0];
    let (_, _): (&String, &Option<String>) = (message, hint);
    assert_eq!((*severity, [*line, *column, *from, *to]), (Severity::Error, [2_usize, 6, 11, 12]));
    let CheckAnswer { format, diagnostics, .. } = rptg::check(&load("min A\nmin B\ntarget T\nA -> T")?);
    assert_eq!((format, diagnostics[0].severity, diagnostics[0].line), (1_u32, Severity::Warning, 2));

    let mut options = Options::default();
    options.delta = Some("1/4".parse()?);
    options.semantics = Some("conservative".parse()?);
    options.target = None::<String>;
    (options.max_work, options.max_pieces) = (Some(1_000_000_u64), Some(1_000_000_u64));
    let answer = rptg::solve(&rptg::load(OVEN, &options)?, &SolveRequest::default())?;
    let is_strict = match answer.semantics {
        Semantics::Excess => false,
        Semantics::Conservative => true,
    };
    assert_eq!((answer.delta, is_strict), ("1/4".parse()?, true));
    assert_eq!(answer.initial[0].value, Some(Extended::Infinity));
    Ok(())
}

fn solving() -> Outcome {
    let mut request = SolveRequest::default();
    (request.bound, request.explain) = (Some(11.into()), true);
    let answer: SolveAnswer = rptg::solve(&load(OVEN)?, &request)?;
    assert_eq!((answer.format, answer.status, answer.bound), (1, Status::Solved, Some(11.into())));
    assert!(answer.upper_bounds.is_none() && answer.reason.is_none() && answer.diagnostics.is_empty());
    let InitialValue { location, value, upper_bound, within_bound, .. } = answer.initial[0].clone();
    assert_eq!((location.as_str(), value), ("Heat", Some(finite("21/2")?)));
    assert_eq!((upper_bound, within_bound), (None::<Extended>, Some(true)));

    let values: Values = answer.values.ok_or("no values")?;
    assert_eq!(values.iter().map(|(name, _)| name).collect::<Vec<&str>>(), ["Heat", "Done"]);
    let heat: &Function = values.get("Heat").ok_or("no Heat")?;
    assert_eq!(heat.at(&Rational::ONE), finite("11/2")?);
    let after = Line { slope: (-5).into(), intercept: finite("21/2")? };
    assert_eq!(after.to_string(), "21/2 - 5x");
    assert_eq!(heat.breakpoints()[0], Breakpoint { x: Rational::ZERO, value: finite("21/2")?, after });

    let explanation: Option<String> = rptg::solve(&load("min A\ntarget T\nA -> A")?, &request)?.explanation;
    assert!(explanation.is_some());
    for (work, pieces, limit) in [(Some(0), None, Limit::Work), (None, Some(0), Limit::Pieces)] {
        let mut options = Options::default();
        (options.max_work, options.max_pieces) = (work, pieces);
        let answer = rptg::solve(&rptg::load(OVEN, &options)?, &SolveRequest::default())?;
        assert_eq!((answer.status, answer.limit_met), (Status::Unresolved, Some(limit)));
        let (bounds, reason): (Option<Values>, Option<String>) = (answer.upper_bounds, answer.reason);
        assert!(bounds.is_some() && reason.is_some() && answer.values.is_none());
        assert!(answer.initial[0].upper_bound >= Some(finite("21/2")?));
    }
    Ok(())
}

fn strategies() -> Outcome {
    let model = load(OVEN)?;
    let mut request = StrategyRequest::default();
    assert_eq!((&request.epsilon, &request.beat), (&"1/100".parse()?, &(-100).into()));
    (request.epsilon, request.beat, request.via) = ("1/10".parse()?, (-20).into(), Some(Stage::Dwell));
    let answer: StrategyAnswer = rptg::strategy(&model, &request)?;
    let saved = serde_json::to_string(&answer)?;
    assert_eq!((answer.format, answer.status, answer.memory), (1, Status::Solved, Memory::None));
    assert_eq!((answer.delta, answer.semantics), ("1/10".parse()?, Semantics::Excess));
    assert_eq!((answer.epsilon, answer.beat), ("1/10".parse()?, None::<Rational>));
    assert!(answer.optimal && answer.intervals > 0_usize && answer.phases.is_none());
    assert!(answer.reason.is_none() && answer.diagnostics.is_empty());
    assert_eq!(answer.initial[0].value, Some(finite("21/2")?));
    let rules: BTreeMap<String, Vec<WrittenRule>> = answer.rules.ok_or("no rules")?;
    let WrittenRule { from, from_closed, to, to_closed, edge, until, delay, .. } = rules["Heat"][0].clone();
    assert_eq!((from, from_closed, to, edge), (Rational::ZERO, true, finite("19/10")?, 0_usize));
    let (_, _): (bool, Option<Rational>) = (to_closed, delay);
    assert_eq!(until, Some(2.into()));
    let EnvironmentRules { rules, perturbations, .. } = answer.environment.ok_or("no environment")?;
    let (rules, perturbations): (BTreeMap<String, Vec<WrittenRule>>, Vec<WrittenRule>) =
        (rules, perturbations);
    assert!(rules.is_empty() && !perturbations.is_empty());

    let verdict: VerifyAnswer = rptg::verify(&model, &saved, &VerifyRequest::default())?;
    assert_eq!((verdict.format, verdict.status, verdict.semantics), (1, Status::Solved, Semantics::Excess));
    assert_eq!((verdict.delta, &verdict.initial[0].value), ("1/10".parse()?, &Some(finite("21/2")?)));
    assert!(verdict.values.is_some_and(|values: Values| values.get("Heat").is_some()));
    assert!(verdict.illegal_moves.is_empty() && verdict.reason.is_none() && verdict.diagnostics.is_empty());

    let shakier = load(&OVEN.replace("1/10", "1/2"))?;
    let mut lenient = VerifyRequest::default();
    assert!(rptg::verify(&shakier, &saved, &lenient).is_err());
    lenient.allow_illegal = true;
    let IllegalMove { location, phase, rule, message, .. } =
        rptg::verify(&shakier, &saved, &lenient)?.illegal_moves.remove(0);
    assert_eq!((location.as_str(), phase, rule.edge, message.is_empty()), ("Heat", 0_usize, 0, false));

    let counter =
        rptg::strategy(&load(include_str!("games/needs-memory.ptg"))?, &StrategyRequest::default())?;
    let WrittenPhase { moves, rules, .. } = counter.phases.ok_or("no phases")?.remove(0);
    let (moves, rules): (Option<Rational>, BTreeMap<String, Vec<WrittenRule>>) = (moves, rules);
    assert!(counter.memory == Memory::Counter && moves.is_some() && !rules.is_empty());
    Ok(())
}

fn robustness() -> Outcome {
    let mut request = RobustnessRequest::default();
    assert_eq!(request.up_to, Rational::ONE);
    (request.up_to, request.budget) = (3.into(), Some(6.into()));
    (request.location, request.clock) = (Some("Heat".to_owned()), Rational::ONE);
    let answer: RobustnessAnswer = rptg::robustness(&load(OVEN)?, &request)?;
    assert!(answer.is_known(&3.into()) && !answer.is_known(&4.into()));
    assert_eq!((answer.format, answer.status, answer.semantics), (1, Status::Solved, Semantics::Excess));
    assert_eq!((answer.location.as_str(), answer.clock, answer.up_to), ("Heat", Rational::ONE, 3.into()));
    assert_eq!((answer.unperturbed, answer.limit), (Some(finite("5")?), Some(finite("5")?)));
    let (curve, partial): (Option<Function>, Option<Function>) = (answer.curve, answer.partial_curve);
    assert_eq!((curve.ok_or("no curve")?.at(&Rational::ONE), partial), (finite("10")?, None));
    assert_eq!(answer.reachable, Threshold::UpTo { delta: Rational::ONE, attained: true });
    assert_eq!(answer.within_budget, Some(Threshold::UpTo { delta: "1/5".parse()?, attained: true }));
    let summary: Vec<String> = answer.summary;
    assert!(!summary.is_empty() && answer.reason.is_none() && answer.diagnostics.is_empty());

    (request.up_to, request.budget) = (Rational::ONE, Some(Rational::ZERO));
    let answer = rptg::robustness(&load(OVEN)?, &request)?;
    assert_eq!(answer.reachable, Threshold::WholeRange { delta: Rational::ONE });
    assert_eq!(answer.within_budget, Some(Threshold::Never));
    let mut starved = Options::default();
    starved.max_work = Some(0);
    assert_eq!(rptg::robustness(&rptg::load(OVEN, &starved)?, &request)?.reachable, Threshold::Unresolved);
    Ok(())
}

fn texts() -> Outcome {
    let model = load(OVEN)?;
    let stages = [Stage::Dwell, Stage::Bands, Stage::ResetFree, Stage::Split];
    for (name, expected) in ["dwell", "bands", "reset-free", "split"].into_iter().zip(stages) {
        let TransformAnswer { format, stage, text, locations, edges, diagnostics, .. } =
            rptg::transform(&model, name.parse()?)?;
        assert_eq!((format, stage, stage.to_string().as_str()), (1, expected, name));
        assert_eq!(first_value(&text)?, Some(finite("21/2")?));
        assert!(
            edges.contains(&Some(0_usize)) && diagnostics.iter().all(|it| it.severity == Severity::Warning)
        );
        let main = locations.into_iter().find(|location| location.origin.as_deref() == Some("Heat"));
        let LocationOrigin { name, part, edge, band, copy, unrolled, .. } = main.ok_or("no Heat")?;
        let _: (Option<usize>, Option<u32>, Option<u32>, bool) = (edge, band, copy, unrolled);
        assert!(name.contains("Heat") && part == Part::Main);
    }
    let _ = [Part::Exact, Part::Perturbed, Part::Rest, Part::Choice, Part::Early, Part::Late, Part::Sink];

    for (name, to, sign) in [
        ("ptg", Format::Ptg, "Heat -> Done"),
        ("uppaal", Format::Uppaal, "<nta>"),
        ("tikz", Format::Tikz, "tikzpicture"),
        ("dot", Format::Dot, "digraph"),
    ] {
        let TextAnswer { format, text, diagnostics, .. } = rptg::convert(&model, to);
        assert_eq!((name.parse(), format, text.contains(sign)), (Ok(to), 1, true));
        assert!(diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning));
    }
    let link: String = rptg::link(&model);
    assert!(link.starts_with("#v1="));
    let automaton: TextAnswer = rptg::reduce("a: inc c1 goto b\nb: halt", &Options::default())?;
    assert!(automaton.text.contains("clocks x1, z, x2, y1, y2") && load(&automaton.text).is_ok());
    Ok(())
}
