//! What the manual states, held against the code.

use std::path::Path;

use rptg::function::Function;
use rptg::game::LocationId;
use rptg::number::{Extended, Rational, Scalar};
use rptg::reduction::{Challenge, Conduct, Machine, Run, reduce};
use rptg::solve::{Arena, StepKind, steps};

use crate::support::{
    assert_mentions, file, finite, game, meter, number, one, options, outcome, values, worth,
};

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).and_then(|(_, rest)| rest.split_once(end)).expect(start).0
}

/// As the worked solve writes a function: without the stretches on which it is `inf`.
fn written(function: &Function, variable: &str) -> String {
    let rows = function.stretches().filter(|row| row.line.intercept != Extended::Infinity);
    let rows = rows.map(|row| format!("{} on {}", row.line.formula(variable), row.interval));
    rows.collect::<Vec<_>>().join("; ")
}

#[test]
fn the_worked_solve_has_the_solvers_functions() {
    let method = file("docs/method.md");
    let section = between(&method, "\n## A worked solve\n", "\n## ");
    let text = between(section, "```\n", "```");
    let game = game(text);
    let (values, arena) = (values(&game), Arena::new(one(&game), &game.delta, &mut meter()).unwrap());

    let mut expected = vec![format!("`V(Check)` | `{}`", written(&values[1], "x"))];
    for step in steps(&arena, LocationId(0), &values, 100) {
        let (name, variable) = match step.kind {
            StepKind::Superimpose => ("1. Cross", "y"),
            StepKind::Perturb => ("2. Perturb", "y"),
            StepKind::Restrict => ("3. Restrict", "y"),
            StepKind::Envelope => ("4. Envelope", "y"),
            StepKind::Result => ("5. Wait, giving `V(Heat)`", "x"),
            _ => continue,
        };
        for (edge, function) in &step.made {
            let edge = edge.map(|edge| format!(" `{}`", game.edge_name(edge))).unwrap_or_default();
            expected.push(format!("{name}{edge} | `{}`", written(function, variable)));
        }
    }
    let rows = section.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"));
    assert_eq!(rows.skip(1).collect::<Vec<_>>(), expected);

    let unperturbed = outcome(text, &options(serde_json::json!({"delta": "0"})));
    assert_mentions(
        section,
        &[&format!("the optimal cost is **{}**", worth(text)), &format!("δ = 0 it would be {unperturbed}.")],
    );
}

/// The cost of challenging `instruction` after `c1` has been raised to `count`.
fn challenged(count: usize, instruction: &str, conduct: &Conduct) -> Extended {
    let raising: String = (0..count).map(|line| format!("{line}: inc c1 goto {}\n", line + 1)).collect();
    let reduction = reduce(&Machine::parse(&format!("{raising}{count}: {instruction}\nend: halt")).unwrap());
    let mut run = Run::new(&reduction, &mut meter()).unwrap();
    (0..count).for_each(|_| run.execute(&Conduct::default(), &mut meter()).unwrap());
    run.execute(conduct, &mut meter()).unwrap();
    run.play.outcome().unwrap()
}

const DECREMENT: &str = "dec c1 goto end zero end";

#[test]
fn a_challenged_guess_costs_what_the_reduction_says() {
    for (instruction, factor) in [("inc c1 goto end", 2), (DECREMENT, 1)] {
        for cheat in ["0", "1/5000", "-1/5000", "1/50", "-1/50"].map(number) {
            for shift in ["0", "1/1000", "-1/1000"].map(number) {
                let error = cheat.plus(&shift).times(&Rational::from(factor));
                for (challenge, gain) in
                    [(Challenge::TooLarge, error.negated()), (Challenge::TooSmall, error)]
                {
                    let (cheat, shift, challenge) = (cheat.clone(), shift.clone(), Some(challenge));
                    let conduct = Conduct { cheat, shift, challenge, ..Conduct::default() };
                    assert_eq!(challenged(2, instruction, &conduct), finite("2").plus(&gain), "{conduct:?}");
                }
            }
        }
    }
}

#[test]
fn the_wrong_kind_of_decrement_costs_what_the_reduction_says() {
    for (count, challenge, cost) in [(1, Challenge::WrongBranch, "5/2"), (2, Challenge::TooLarge, "9/4")] {
        let conduct = Conduct { wrong_branch: true, challenge: Some(challenge), ..Conduct::default() };
        assert_eq!(challenged(count, DECREMENT, &conduct), finite(cost));
    }
}

/// The text of each Rust file under `folder`.
fn sources(folder: &Path) -> Vec<String> {
    /// These export nothing, but have items of their own with the names of public ones.
    const PRIVATE: [&str; 3] = ["network", "page", "uppaal"];
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let each = paths.filter(|path| !PRIVATE.iter().any(|name| path.ends_with(name))).map(|path| {
        if path.is_dir() { sources(&path) } else { vec![std::fs::read_to_string(path).unwrap()] }
    });
    each.flatten().collect()
}

/// The name and the comments and attributes of each `pub fn` that is not hidden, with the type that it belongs to.
fn functions(source: &str) -> Vec<(Option<&str>, &str, String)> {
    let (mut found, mut above, mut owner, mut is_hidden) = (Vec::new(), String::new(), None, false);
    for line in source.lines() {
        let code = line.trim_start();
        if code.starts_with("///") || code.starts_with("#[") {
            above += code;
            continue;
        }
        let above = std::mem::take(&mut above);
        let hides = above.contains("#[doc(hidden)]");
        if let Some(head) = line.strip_prefix("impl").and_then(|head| head.strip_suffix(" {")) {
            (owner, is_hidden) = (head.rsplit(' ').next().and_then(|name| name.split('<').next()), hides);
        } else if line == "}" {
            (owner, is_hidden) = (None, false);
        } else if let Some(rest) = code.strip_prefix("pub fn ").or(code.strip_prefix("pub const fn "))
            && !(hides || is_hidden)
        {
            found.push((owner, rest.split(['(', '<']).next().unwrap(), above));
        }
    }
    found
}

#[test]
fn each_public_function_has_an_example() {
    let (root, source) = (file("src/lib.rs"), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let exports = between(&root, "pub use {", "\n};").split([' ', '\n', ',', '{', '}']);
    let exports: Vec<_> = exports.filter_map(|path| path.rsplit("::").next()).collect();
    let (all, api) = (sources(&source), sources(&source.join("api")));

    let methods = all.iter().flat_map(|text| functions(text));
    let methods = methods.filter(|(owner, ..)| owner.is_some_and(|owner| exports.contains(&owner)));
    let operations = api.iter().flat_map(|text| functions(text));
    let operations = operations.filter(|(owner, name, _)| owner.is_none() && exports.contains(name));
    let public: Vec<_> = methods.chain(operations).collect();

    assert!(public.len() >= 28, "only {} were found", public.len());
    for (owner, name, docs) in public {
        assert!(docs.contains("```") && docs.contains("assert"), "`{name}` of {owner:?} has no example");
    }
}
