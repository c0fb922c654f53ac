//! Seeded random games with several clocks.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::{Signs, pick};

/// What a random game is like.
#[derive(Clone, Copy)]
pub struct Kind {
    pub clocks: &'static [&'static str],
    pub signs: Signs,
    /// Whether every guard keeps every clock at most 2.
    pub is_bounded: bool,
}

impl Kind {
    /// Two or three clocks.
    pub fn any(rng: &mut Rng, signs: Signs) -> Self {
        Self { clocks: &["x", "y", "z"][..rng.usize(2..=3)], signs, is_bounded: false }
    }

    fn constraint(self, rng: &mut Rng) -> String {
        let (clock, other) = (pick(rng, self.clocks), pick(rng, self.clocks));
        let relation = pick(rng, &["<=", "<=", "<=", ">=", ">=", "<", ">", "=", "!="]);
        if clock != other && rng.u32(..3) == 0 {
            format!("{clock} - {other} {relation} {}", pick(rng, &["-1", "0", "1/2", "1"]))
        } else {
            format!("{clock} {relation} {}", pick(rng, &["1/2", "1", "1", "3/2", "2", "2"]))
        }
    }

    fn location(self, rng: &mut Rng, index: u32) -> String {
        let price = rng.i32(if self.signs == Signs::Mixed { -3 } else { 0 }..=4);
        let mut text = format!("{} L{index} price {price}", pick(rng, &["min", "min", "max"]));
        if rng.u32(..5) == 0 {
            text += pick(rng, &[" urgent", " dwell [0, 1/2]", " dwell [1/2, 1]", " dwell [1/2, inf]"]);
        }
        match rng.u32(..8) {
            0 => write!(text, " invariant {}", self.constraint(rng)).unwrap(),
            1 | 2 => write!(text, " invariant {} <= 2", pick(rng, self.clocks)).unwrap(),
            _ => {}
        }
        text
    }

    fn clauses(self, rng: &mut Rng) -> String {
        let mut guard: Vec<_> = (0..rng.u32(..3)).map(|_| self.constraint(rng)).collect();
        let (mut resets, mut wrap) = (Vec::new(), String::new());
        for clock in self.clocks {
            let update = rng.u32(..24);
            match update {
                0..=6 => resets.push((*clock).to_owned()),
                7 => resets.push(format!("{clock} := 1/2")),
                8 => wrap = format!(" wrap {clock}"),
                _ => {}
            }
            guard.extend((self.is_bounded || update == 8).then(|| format!("{clock} <= 2")));
        }
        let list = |word, items: Vec<String>, joint| {
            if items.is_empty() { String::new() } else { format!(" {word} {}", items.join(joint)) }
        };
        let cost = if rng.bool() { rng.i32(if self.signs == Signs::Mixed { -2 } else { 0 }..=3) } else { 0 };
        let mark = pick(rng, &["", "", "", "", " exact", " uncontrollable"]);
        format!("{}{}{wrap} cost {cost}{mark}", list("when", guard, " and "), list("reset", resets, ", "))
    }

    /// A game of 3 to 6 locations and two targets that draws on the whole language. Every constant that concerns time
    /// is a multiple of 1/4.
    pub fn game(self, rng: &mut Rng) -> String {
        let (count, delta) = (rng.u32(3..=6), pick(rng, &["0", "1/4", "1/4", "1/2"]));
        let semantics = pick(rng, &["excess", "excess", "conservative"]);
        let mut lines =
            vec![format!("delta {delta}\nsemantics {semantics}\nclocks {}", self.clocks.join(", "))];
        lines.extend((0..count).map(|index| self.location(rng, index)));
        lines.push(format!("target T\ntarget U cost {}", pick(rng, &["2", "7", "20", "inf"])));
        for source in 0..count {
            for _ in 0..rng.u32(2..=3) {
                let destination = match rng.u32(..count + 3) {
                    index if index < count => format!("L{index}"),
                    _ => pick(rng, &["T", "T", "U"]).to_owned(),
                };
                lines.push(format!("L{source} -> {destination}{}", self.clauses(rng)));
            }
        }
        lines.join("\n") + "\n"
    }
}
