//! A quick, seeded version of the fuzzers in `fuzz/`: mutated files must never cause a panic.

use fastrand::Rng;

use crate::random_clocks::Kind;
use crate::random_networks::random_network;
use crate::support::{Signs, file, for_seeds, named, pick, random_game};

#[path = "../../fuzz/exercise.rs"]
mod exercise;

fn mutated(rng: &mut Rng, text: &str) -> Vec<u8> {
    let pieces = [
        "(",
        ")",
        "[",
        "]",
        "\"",
        "\\",
        ",",
        ";",
        "-",
        "/0",
        "0",
        "99999999999999999999",
        "inf",
        " wrap x",
        " x := 0",
        "é",
        "😀",
        "\r",
        "\n",
        "<",
        ">",
        "&lt;",
        "'",
        "/*",
        "<!--",
        "clocks x, y\n",
        "States\n",
        ":",
        "{",
        "}",
        "\u{0}",
        " exact",
        " urgent",
    ];
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.u32(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..6)).min(bytes.len());
        let replacement = match rng.u32(..4) {
            0 => Vec::new(),
            1 => text.as_bytes()[rng.usize(..text.len())..].iter().take(rng.usize(..30)).copied().collect(),
            2 => vec![rng.u8(..)],
            _ => pick(rng, &pieces).into(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

#[test]
fn mutated_games_are_read_or_refused() {
    let files = ["cafe.ptg", "lift.xml", "ferry.txt"].map(|name| file(&format!("tests/files/{name}")));
    let mut accepted = 0;
    for_seeds(8000, |rng| {
        let text = files.get(rng.usize(..4)).cloned().unwrap_or_else(|| random_game(rng, Signs::Mixed));
        accepted += u32::from(exercise::game(&mutated(rng, &text)));
    });
    assert!((300..7500).contains(&accepted), "{accepted}");
}

#[test]
fn so_are_those_with_several_clocks() {
    let mut accepted = 0;
    for_seeds(6000, |rng| {
        let text = Kind::any(rng, Signs::Mixed).game(rng);
        accepted += u32::from(exercise::game(&mutated(rng, &text)));
    });
    assert!((50..5700).contains(&accepted), "{accepted}");
}

#[test]
fn so_are_networks() {
    let files = ["tests/files/oven.xta", "tests/files/toll.xml", "gallery/job.ptg", "gallery/task-graph.xta"]
        .map(file);
    let mut accepted = 0;
    for_seeds(4000, |rng| {
        let text = files.get(rng.usize(..5)).cloned().unwrap_or_else(|| random_network(rng));
        accepted += u32::from(exercise::game(&mutated(rng, &text)));
    });
    assert!((150..3800).contains(&accepted), "{accepted}");
}

/// Swapping whole words gets past the parser far more often than changing bytes does.
#[test]
fn so_are_the_rarer_constructs_with_their_words_swapped() {
    let rare = "typedef struct { clock c[2]; int[1, 3] n; double d; } s_t; s_t s[2]; meta int m; double d = 0.5;
        const double D[2] = {1.5, 2}; hybrid clock h; clock x; int[0, 1] k; broadcast chan b; import \"l\" int e(int &i);
        int f(s_t &t, double a) { switch (k) { case 0: t.c[k] = x = 0; break; default: t.d = a; } return k; }
        void __ON_BEGIN__() { m = 1; } after_update { m++ }
        process P(const int[0, 1] i, s_t &t) { state A { x <= 3 && h' == D[k] }, B; init A; trans
            A -> B { select j : int[i, 1]; guard t.c[j] >= 1; sync b!; assign k = f(s[j], d), e(m), t.n = 2; },
            A -> A { guard x > 2 || k == 1; sync b?; assign d = sin(d); }; }
        Q(const int[0, 1] i) = P(i, s[i]); system Q; // rptg: delta 1/2\n// rptg: query control: A[ k < 2 U Q(k).B ]";
    assert!(exercise::game(rare.as_bytes()));
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let words: Vec<_> =
        rare.split(|it| !is_letter(it)).filter(|word| (1..=3).contains(&word.len())).collect();
    let mut accepted = 0;
    for_seeds(4000, |rng| {
        let word = words[rng.usize(..words.len())];
        let start = rptg::syntax::Span::of(word, rare).start;
        let other = if rng.bool() {
            pick(rng, &words)
        } else {
            pick(rng, &["s[k]", "t.d", "D", "(x = 0)", "(++k)", "(k ? s[0] : s[1])"])
        };
        let text = [&rare[..start], other, &rare[start + word.len()..]].concat();
        accepted += u32::from(exercise::game(text.as_bytes()));
    });
    assert!((150..3800).contains(&accepted), "{accepted}");
}

#[test]
fn mutated_machines_strategies_and_links_are_read_or_refused() {
    let [machine, strategy, cells] =
        ["count.machine", "counter.json", "cells.json"].map(|name| file(&format!("tests/files/{name}")));
    let link = rptg::formats::link::pack(&named("jump"));
    let mut accepted = [0; 4];
    for_seeds(3000, |rng| {
        accepted[0] += u32::from(exercise::machine(&mutated(rng, &machine)));
        accepted[1] += u32::from(exercise::strategy(&mutated(rng, &strategy)));
        accepted[2] += u32::from(exercise::link(&mutated(rng, &link)));
        accepted[3] += u32::from(exercise::strategy(&mutated(rng, &cells)));
    });
    assert!(accepted.iter().all(|count| (1..2900).contains(count)), "{accepted:?}");
}
