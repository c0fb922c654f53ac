//! Seeded random games, the shared cases, and short ways to say things.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use rptg::budget::{Budget, Meter};
use rptg::function::Function;
use rptg::game::{Game, OneClock};
use rptg::number::{Extended, Rational};
use rptg::solve::solve;

pub fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

pub fn finite(text: &str) -> Extended {
    Extended::Finite(number(text))
}

pub fn game(text: &str) -> Game {
    rptg::syntax::parse(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}")).game
}

pub fn one(game: &Game) -> OneClock<'_> {
    game.one_clock().unwrap()
}

pub fn meter() -> Meter<'static> {
    Meter::new(Budget::default())
}

/// The optimal costs of a game that must be solved.
pub fn values(game: &Game) -> Vec<Function> {
    let solution = solve(one(game), &game.delta, &mut meter());
    assert_eq!(solution.stop, None, "unresolved:\n{}", rptg::syntax::print(game));
    solution.values
}

pub struct Case {
    pub name: String,
    pub text: String,
    pub values: serde_json::Value,
    /// With several clocks, the clock values at which `values` are given.
    pub points: serde_json::Value,
}

/// The games of one folder of `tests/cases`, with their known values.
pub fn cases(folder: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().unwrap() == "ptg");
    paths.sort();
    assert!(!paths.is_empty());
    let case = |path: &std::path::PathBuf| {
        let json = std::fs::read_to_string(path.with_extension("json")).unwrap();
        let mut json: serde_json::Value = serde_json::from_str(&json).unwrap();
        Case {
            name: path.file_stem().unwrap().to_string_lossy().into_owned(),
            text: std::fs::read_to_string(path).unwrap(),
            values: json["values"].take(),
            points: json["points"].take(),
        }
    };
    paths.iter().map(case).collect()
}

pub fn named(name: &str) -> String {
    let mut all = cases("named").into_iter().chain(cases("endless")).chain(cases("several"));
    all.find(|case| case.name == name).unwrap().text
}

/// Runs `test` on each seed below `count`, and prints the seed of a failure.
pub fn for_seeds(count: u64, mut test: impl FnMut(&mut Rng)) {
    struct Announce(u64);
    impl Drop for Announce {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed at seed {}", self.0);
            }
        }
    }
    for seed in 0..count {
        let _announce = Announce(seed);
        test(&mut Rng::with_seed(seed));
    }
}

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.u32(..options.len() as u32) as usize]
}

#[derive(Clone, Copy, PartialEq)]
pub enum Signs {
    NonNegative,
    Mixed,
}

/// A game of 3 to 7 locations and two targets that draws on the whole one-clock language.
/// Every constant that concerns time is a multiple of 1/4, and at most 3.
pub fn random_game(rng: &mut Rng, signs: Signs) -> String {
    let (least_price, least_cost) = if signs == Signs::Mixed { (-4, -2) } else { (0, 0) };
    let count = rng.u32(3..=7);
    let mut text = format!(
        "delta {}\nsemantics {}\n",
        pick(rng, &["0", "1/4", "1/4", "1/2"]),
        pick(rng, &["excess", "excess", "conservative"])
    );
    let sometimes = |rng: &mut Rng, one_in: u32, options: &[&'static str]| {
        if rng.u32(..one_in) == 0 { pick(rng, options) } else { "" }
    };
    let invariants = [" invariant x <= 2", " invariant x < 3", " invariant x >= 1/4", " invariant x != 1/2"];
    for index in 0..count {
        let dwells = [
            " urgent",
            " dwell [0, 1/2]",
            " dwell [1/4, 1]",
            " dwell [1/2, inf]",
            " dwell [1, 1]",
            " dwell [0, 9/4]",
        ];
        let (owner, price) = (pick(rng, &["min", "min", "max"]), rng.i32(least_price..=5));
        writeln!(
            text,
            "{owner} L{index} price {price}{}{}",
            sometimes(rng, 3, &dwells),
            sometimes(rng, 6, &invariants)
        )
        .unwrap();
    }
    let heights: Vec<_> = (0..5).map(|_| rng.i32(0..9)).collect();
    writeln!(text, "target T cost (0, {}) (1/2, {}) (3/2, {})", heights[0], heights[1], heights[2]).unwrap();
    let other = [&format!("(1, {}) (2, {})", heights[3], heights[4]), "0", "3", "7", "inf"];
    writeln!(text, "target U cost {}{}", pick(rng, &other), sometimes(rng, 8, &invariants)).unwrap();
    for source in 0..count {
        for _ in 0..rng.u32(2..=3) {
            let destination = match rng.u32(..count + 3) {
                index if index < count => format!("L{index}"),
                _ => pick(rng, &["T", "T", "U"]).to_owned(),
            };
            let bounded = [
                "x <= 1",
                "x <= 2",
                "x <= 3",
                "x < 2",
                "x = 1",
                "x = 2",
                "0 < x < 1",
                "1 <= x <= 2",
                "1/2 < x <= 3",
                "x <= 5/2 and x != 1",
            ];
            let is_bounded = rng.u32(..4) > 0;
            let guard = if is_bounded {
                pick(rng, &bounded)
            } else {
                pick(rng, &["x >= 0", "x >= 1", "x > 3/2", "x != 1"])
            };
            let update = match rng.u32(..12) {
                0..=2 => " reset x",
                3 if is_bounded => " wrap x",
                _ => "",
            };
            let cost = if rng.u32(..3) == 0 { rng.i32(least_cost..=3) } else { 0 };
            let exact = sometimes(rng, 5, &[" exact"]);
            writeln!(text, "L{source} -> {destination} when {guard}{update} cost {cost}{exact}").unwrap();
        }
    }
    text
}

/// `text` with some edges made uncontrollable, some deadlines for them to meet, and some resets to constants.
pub fn with_interruptions(rng: &mut Rng, text: &str) -> String {
    let each = text.lines().map(|line| match rng.u32(..12) {
        0..=2 if line.contains("->") => format!("{line} uncontrollable\n"),
        3..=5 if line.contains("->") => line.replace("reset x", "reset x := 3/4") + "\n",
        0..=4 if line.starts_with("min") && !line.contains("invariant") => {
            format!("{line} invariant {}\n", pick(rng, &["x <= 3", "x <= 2", "x <= 3", "x = 2"]))
        }
        _ => format!("{line}\n"),
    });
    each.collect()
}

/// A [`random_game`], which every other time has interruptions.
pub fn any_random_game(rng: &mut Rng, signs: Signs) -> String {
    let text = random_game(rng, signs);
    if rng.bool() { with_interruptions(rng, &text) } else { text }
}

/// A file of the project, by its path from the root.
pub fn file(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub fn model(text: &str) -> rptg::Model {
    rptg::load(text, &rptg::Options::default()).unwrap_or_else(|refusal| panic!("{refusal} in\n{text}"))
}

pub fn model_within(text: &str, work: u64) -> rptg::Model {
    let mut options = rptg::Options::default();
    options.max_work = Some(work);
    rptg::load(text, &options).unwrap()
}

/// The errors of a text that must be refused, each as people read it.
pub fn errors(text: &str) -> Vec<String> {
    let refusal = rptg::load(text, &rptg::Options::default()).map(|_| ()).expect_err(text);
    refusal.to_string().lines().map(str::to_owned).collect()
}

/// The options that `json` spells as the npm package does.
pub fn options(json: serde_json::Value) -> rptg::Options {
    serde_json::from_value(json).unwrap()
}

/// The value at the first initial state, which must be solved; or else the errors.
pub fn outcome(text: &str, options: &rptg::Options) -> String {
    rptg::load(text, options).map_or_else(|refusal| refusal.to_string(), |model| initial_value(&model))
}

pub fn initial_value(model: &rptg::Model) -> String {
    let mut request = rptg::SolveRequest::default();
    request.initial_only = true;
    rptg::solve(model, &request).unwrap().initial[0].value.as_ref().expect("it is unresolved").to_string()
}

pub fn worth(text: &str) -> String {
    outcome(text, &rptg::Options::default())
}

/// Each on its line.
pub fn warnings(model: &rptg::Model) -> String {
    rptg::check(model).diagnostics.iter().map(|warning| format!("{warning}\n")).collect()
}

/// A function as its table, such as `[0, 1]: 2 - 2x; (1, inf): inf`.
pub fn table(function: &Function) -> String {
    function.stretches().map(|row| format!("{}: {}", row.interval, row.line)).collect::<Vec<_>>().join("; ")
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// Runs the binary with `input` on standard input, and returns its exit code, output and errors.
pub fn run(mut command: std::process::Command, input: impl Into<Vec<u8>>) -> (i32, String, String) {
    use std::process::Stdio;
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.into());
    // The binary may stop reading before the end.
    let writer = std::thread::spawn(move || std::io::Write::write_all(&mut pipe, &input).is_ok());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap_or(-1), text(output.stdout), text(output.stderr))
}
