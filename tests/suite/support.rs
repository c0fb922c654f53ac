//! The shared cases, and short ways to say things.

use std::path::Path;

use fastrand::Rng;
use rptg::budget::{Budget, Meter};
use rptg::function::Function;
use rptg::game::{Game, OneClock};
use rptg::number::{Extended, Rational};
use rptg::solve::solve;

pub use crate::random_games::{Signs, any_random_game, pick, random_game, with_interruptions};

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

/// A file of the project, by its path from the root.
pub fn file(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// A game of `tests/files/loops`.
pub fn loop_file(name: &str) -> String {
    file(&format!("tests/files/loops/{name}.ptg"))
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
