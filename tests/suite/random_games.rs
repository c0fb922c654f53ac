//! Seeded games of one clock. The benchmark solves them too.

use fastrand::Rng;

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.u32(..options.len() as u32) as usize]
}

#[derive(Debug, Clone, Copy, PartialEq)]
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
        text += &format!(
            "{owner} L{index} price {price}{}{}\n",
            sometimes(rng, 3, &dwells),
            sometimes(rng, 6, &invariants)
        );
    }
    let heights: Vec<_> = (0..5).map(|_| rng.i32(0..9)).collect();
    text += &format!("target T cost (0, {}) (1/2, {}) (3/2, {})\n", heights[0], heights[1], heights[2]);
    let other = [&format!("(1, {}) (2, {})", heights[3], heights[4]), "0", "3", "7", "inf"];
    text += &format!("target U cost {}{}\n", pick(rng, &other), sometimes(rng, 8, &invariants));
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
            text += &format!("L{source} -> {destination} when {guard}{update} cost {cost}{exact}\n");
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

/// The sets of small games whose numbers lie far apart.
#[derive(Debug, Clone, Copy)]
pub enum Set {
    /// δ = 1/1,000,000, with mixed signs.
    FineDelta,
    /// Constants up to 86,400.
    Day(Signs),
}

pub const SETS: [Set; 3] = [Set::FineDelta, Set::Day(Signs::Mixed), Set::Day(Signs::NonNegative)];

/// A game of `set`. Unless it is `full_size`, it is the same game with numbers that plain iteration can manage.
pub fn game_of(set: Set, rng: &mut Rng, full_size: bool) -> String {
    match set {
        Set::FineDelta => {
            let text = any_random_game(rng, Signs::Mixed);
            let rest = text.split_once('\n').map_or("", |(_, rest)| rest);
            format!("delta 1/{}\n{rest}", if full_size { 1_000_000 } else { 200 })
        }
        Set::Day(signs) => {
            let text = any_random_game(rng, signs);
            let [minute, hour, day] = if full_size { ["60", "3600", "86400"] } else { ["20", "100", "300"] };
            let middle = [["1", "2"], ["2", minute], ["5", hour], [minute, hour], [hour, day]];
            let [one, two] = middle[rng.u32(..5) as usize];
            stretched(rng, &text, [one, two, day], hour)
        }
    }
}

/// `text` with `times` for the constants 1, 2 and 3 of its guards and invariants, and with some costs made `dear`.
/// More locations get a dwell time, and all of those are short, so that a loop can have many laps.
fn stretched(rng: &mut Rng, text: &str, [one, two, three]: [&str; 3], dear: &str) -> String {
    let mut line = |line: &str| {
        let words: Vec<_> = line.split(' ').collect();
        let is_relation = |index: usize| words.get(index).is_some_and(|word| word.contains(['<', '>', '=']));
        let each = words.iter().enumerate().map(|(index, &word)| {
            // The language limits the bands that a wrap may span.
            let is_time =
                index > 0 && (is_relation(index - 1) || is_relation(index + 1)) && !line.contains("wrap");
            match word {
                "1" if is_time => one,
                "2" | "3/2" if is_time => two,
                "3" | "5/2" if is_time => three,
                "3" if words[index - 1] == "cost" && rng.bool() => dear,
                _ => word,
            }
        });
        let line = each.collect::<Vec<_>>().join(" ");
        let is_unhurried = line.starts_with('m') && !line.contains("dwell") && !line.contains("urgent");
        let dwells = [" dwell [1, 2]", " dwell [0, 1]", " dwell [1, 1]", " dwell [2, 5]", "", ""];
        format!("{line}{}\n", if is_unhurried { pick(rng, &dwells) } else { "" })
    };
    text.lines().map(&mut line).collect()
}
