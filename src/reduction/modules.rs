//! The modules of the reduction. `docs/reduction.md` lists where they depart from the paper's figures.
//!
//! In normal form `x1` and `z` encode the counters, and `x2 = y1 = y2 = 0`. Below, `α` is the encoding on
//! entry, `a` the one that the controller produces, and `b` that of the other counter; all lie in (0, 1].

use super::assembler::{Pen, X2, Y1, Y2, compare, is};
use super::{Challenge, Counter, Duty, Instruction, Machine, Reduction};
use crate::game::{ClockId, LocationId, Relation};

/// The automaton in which the controller can keep the limit cost within 2 exactly if `machine` halts.
pub fn reduce(machine: &Machine) -> Reduction {
    let mut reduction = Reduction::new();
    let start = reduction.place(&[], "Start");
    reduction.game.locations[start.0].initial = true;
    let entries: Vec<_> =
        machine.labels.iter().map(|label| reduction.place(std::slice::from_ref(label), "A")).collect();
    // Clocks start at 0, but a counter at 0 is a clock at 1.
    reduction.pen(&[], start).join(&[is(Y1, 1)], &[X2, Y1, Y2], entries[0]);
    for ((label, instruction), &entry) in machine.labels.iter().zip(&machine.instructions).zip(&entries) {
        let pen = &mut reduction.pen(std::slice::from_ref(label), entry);
        match *instruction {
            Instruction::Halt => pen.finish(),
            Instruction::Increment { counter, next } => increment(pen, counter, entries[next]),
            Instruction::Decrement { counter, next, zero } => {
                let (clock, now) = (counter.clock(), is(Y1, 0));
                pen.duty(Duty::Branch(counter)).join(&[is(clock, 1), now.clone()], &[], entries[zero]);
                let positive = [compare(clock, Relation::Unequal, 1), now];
                decrement_to_zero(
                    pen.from(entry).inside("ToZero").to(&positive, &[], "D"),
                    counter,
                    entries[next],
                );
                decrement(pen.from(entry).inside("Dec").to(&positive, &[], "B"), counter, entries[next]);
            }
        }
    }
    reduction.entries = entries;
    reduction
}

/// One time unit, in which the controller guesses `t = α/2`. It leaves `a = α − t − e` and `x2 = α`.
fn increment(pen: &mut Pen<'_>, counter: Counter, next: LocationId) {
    let clock = counter.clock();
    pen.to(&[is(clock, 1)], &[X2], "B").to(&[is(X2, 0)], &[clock], "C");
    pen.perturbed(Duty::Halve, compare(clock, Relation::AtMost, 1), clock, "D");
    let challenge = continue_or_challenge(pen, Entry::AtOne, counter, 5, next);
    let [too_large, too_small] = choice(pen.from(challenge), "Choice", Entry::Now, Challenge::TooSmall);
    // 2 + 2a − α.
    let laps = [Lap::Fraction(clock), Lap::Fraction(clock), Lap::Complement(X2), Lap::Whole];
    test(&mut pen.from(too_large).inside("TestInc<"), [(clock, 7), (X2, 7)], &laps);
    // 2 + α − 2a, as the paper draws it.
    let pen = &mut pen.from(too_small).inside("TestInc>");
    pen.to(&[is(Y1, 0)], &[Y2], "A")
        .charged()
        .to(&[is(clock, 7)], &[clock], "B")
        .to(&[is(X2, 8)], &[], "C")
        .charged();
    pen.to(&[is(clock, 1)], &[clock], "D").charged().to(&[is(clock, 1)], &[], "Target").finish();
}

/// For a counter above 1. Two time units, in which the controller guesses `t = 1 − 2α`.
/// It leaves `a = 1 − t − e` and `x2 = 1 + α`.
fn decrement(pen: &mut Pen<'_>, counter: Counter, next: LocationId) {
    let clock = counter.clock();
    pen.to(&[is(clock, 1)], &[X2], "C").to(&[is(Y2, 1)], &[Y1], "D");
    pen.perturbed(Duty::Double, compare(Y1, Relation::AtMost, 1), clock, "E");
    let challenge = continue_or_challenge(pen, Entry::AtOne, counter, 6, next);
    let [too_large, other] = choice(pen.from(challenge), "Choice", Entry::Now, Challenge::TooSmall);
    let [too_small, wrong_branch] = choice(pen.from(other), "Choice2", Entry::Now, Challenge::WrongBranch);
    // 2 + a − 2α.
    let laps = [Lap::Complement(X2), Lap::Complement(X2), Lap::Fraction(clock)];
    test(&mut pen.from(too_large).inside("TestDec>"), [(clock, 7), (X2, 8)], &laps);
    // 2 + 2α − a.
    let laps = [Lap::Fraction(X2), Lap::Fraction(X2), Lap::Complement(clock), Lap::Whole];
    test(&mut pen.from(too_small).inside("TestDec<"), [(clock, 10), (X2, 11)], &laps);
    // 5α, which is above 2 for a counter of 1 or less.
    test(
        &mut pen.from(wrong_branch).inside("TestDec(n>1)"),
        [(clock, 10), (X2, 11)],
        &[Lap::Fraction(X2); 5],
    );
}

/// For a counter of 1. Two time units with no guess: it leaves exactly `a = 1`, and `x2 = 1 + α`.
fn decrement_to_zero(pen: &mut Pen<'_>, counter: Counter, next: LocationId) {
    let clock = counter.clock();
    pen.to(&[is(clock, 1)], &[X2], "E").to(&[is(Y1, 1)], &[clock], "F").to(&[is(clock, 1)], &[Y1], "G");
    let challenge = continue_or_challenge(pen, Entry::Now, counter, 6, next);
    let [was_more, was_zero] = choice(pen.from(challenge), "Choice2", Entry::Now, Challenge::TooSmall);
    // 3 − 3α, which is above 2 for a counter above 1.
    test(&mut pen.from(was_more).inside("TestDec(n=1)"), [(clock, 7), (X2, 8)], &[Lap::Complement(X2); 3]);
    // 3α, which is above 2 for a counter of 0 whose clock is not exactly 1.
    test(&mut pen.from(was_zero).inside("TestDec(n=0)"), [(clock, 7), (X2, 8)], &[Lap::Fraction(X2); 3]);
}

/// When a choice is entered: at once from `y1 = 0` (Choice), or on reaching `y1 = 1` (mChoice).
#[derive(Clone, Copy)]
enum Entry {
    Now = 0,
    AtOne = 1,
}

/// The environment picks a branch by the sign of its shift: the first for `e ≤ 0`, the second for `e > 0`.
/// Either way it takes three time units, and ends with `y1 = 0`.
fn choice(pen: &mut Pen<'_>, name: &str, entry: Entry, challenge: Challenge) -> [LocationId; 2] {
    let pen = &mut pen.inside(name);
    pen.to(&[is(Y1, entry as i64)], &[Y2], "A");
    let fork = pen.perturbed(Duty::Choose(challenge), is(Y1, entry as i64 + 1), Y1, "B").at;
    [("1", Relation::AtMost), ("2", Relation::Greater)].map(|(side, relation)| {
        pen.from(fork).to(&[is(Y1, 1), compare(Y2, relation, 2)], &[], &format!("C{side}"));
        pen.to(&[is(Y2, 3)], &[Y1], &format!("L{side}")).at
    })
}

/// A choice whose first branch restores the clocks and goes to `next`. Returns the end of the second.
/// After it the counter's clock is `3 + a`, and the other's is `other_bound − 1 + b`.
fn continue_or_challenge(
    pen: &mut Pen<'_>,
    entry: Entry,
    counter: Counter,
    other_bound: i64,
    next: LocationId,
) -> LocationId {
    let name = if matches!(entry, Entry::AtOne) { "mChoice" } else { "Choice" };
    let [onward, challenge] = choice(pen, name, entry, Challenge::TooLarge);
    let pen = &mut pen.from(onward).inside("Restore");
    let fork = pen.to(&[is(Y1, 0)], &[X2, Y2], "A").at;
    // Each clock is reset as it passes an integer; the controller picks the order in which they do.
    let (own, other) = ((counter.clock(), 4), (counter.other().clock(), other_bound));
    for (order, (first, first_bound), (second, second_bound)) in [("1", own, other), ("2", other, own)] {
        pen.from(fork).to(&[is(first, first_bound)], &[Y1], &format!("B{order}"));
        let turn = pen.to(&[is(Y1, 0)], &[first], &format!("C{order}")).at;
        pen.join(&[is(second, second_bound)], &[second], turn);
        pen.to(&[is(second, 0), compare(X2, Relation::Less, 1)], &[], &format!("D{order}"));
        pen.to(&[is(X2, 1)], &[Y1], &format!("E{order}")).join(&[is(Y1, 0)], &[X2, Y2], next);
    }
    challenge
}

/// One time unit of a test, and what it charges.
#[derive(Clone, Copy)]
enum Lap {
    /// The clock's fractional part, taken in (0, 1].
    Fraction(ClockId),
    /// One minus that.
    Complement(ClockId),
    Whole,
}

/// Charges the sum of `laps` and ends in a target. `ceilings` has the integer that each clock reaches next.
fn test(pen: &mut Pen<'_>, mut ceilings: [(ClockId, i64); 2], laps: &[Lap]) {
    let mut letters = ('A'..='Z').map(String::from);
    let mut letter = || letters.next().unwrap_or_default();
    pen.to(&[is(Y1, 0)], &[Y2], &letter());
    for lap in laps {
        if matches!(lap, Lap::Complement(_) | Lap::Whole) {
            pen.charged();
        }
        for (clock, ceiling) in &mut ceilings {
            if matches!(lap, Lap::Fraction(measured) | Lap::Complement(measured) if measured == clock) {
                pen.to(&[is(*clock, *ceiling)], &[*clock], &letter());
                *ceiling = 0;
            }
            *ceiling += 1;
        }
        if matches!(lap, Lap::Fraction(_)) {
            pen.charged();
        }
        pen.to(&[is(Y1, 1)], &[Y1], &letter());
    }
    pen.named("Target").finish();
}
