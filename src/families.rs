//! Families of games that grow with a parameter, for the benchmark and the gallery.

use std::collections::{BTreeSet, VecDeque};

/// The text of `family(size)`, where the family is `doubling`, `plant` or `mesh`.
pub fn generate(family: &str, size: usize) -> Option<String> {
    let lines = match (family, size) {
        ("doubling", 0..=62) => doubling(size),
        ("plant", 1..=100_000) => plant(size),
        ("mesh", 1..=100_000) => mesh(size),
        _ => return None,
    };
    Some(lines.join("\n") + "\n")
}

/// After Fearnley, Ibsen-Jensen and Savani: the value at `Lk` has 2ᵏ pieces.
fn doubling(k: usize) -> Vec<String> {
    let mut lines = vec!["target L0\nmax R0 price 1\nR0 -> L0 when x <= 1".to_owned()];
    for i in 1..=k {
        lines.push(format!("min L{i} price 1{}\nmax R{i} price 0", if i == k { " initial" } else { "" }));
        for side in ['L', 'R'] {
            lines.push(format!("{side}{i} -> L{} when x <= 1 cost 1/{}", i - 1, 1_u64 << i));
            lines.push(format!("{side}{i} -> R{} when x <= 1", i - 1));
        }
    }
    lines
}

/// One large component with resets.
fn plant(n: usize) -> Vec<String> {
    let stage = |j: usize| if j < n { format!("S{j}") } else { "Done".to_owned() };
    let mut lines = vec!["delta 1/10\ntarget Done cost (0, 9) (2, 0) (4, 6)".to_owned()];
    for i in 0..n {
        lines.extend([
            format!("min S{i} price {}{}", 1 + 7 * i % 5, if i == 0 { " initial" } else { "" }),
            format!("max E{i} price {}", 3 * i % 4),
            format!("S{i} -> E{i} when {} <= x <= {}", i % 3, i % 3 + 2),
            format!("S{i} -> {} when x >= 1 reset x cost {}", stage(i + 1), 2 + 5 * i % 7),
            format!("S{i} -> {} when x <= 4 reset x", stage(i.saturating_sub(1 + i % 5))),
            format!("E{i} -> {} when x <= {}", stage(i + 1), i % 3 + 3),
            format!("E{i} -> {} when x <= 2 reset x cost {}", stage(i + 2), i % 4),
        ]);
    }
    lines
}

/// Cycles everywhere, and no resets.
fn mesh(n: usize) -> Vec<String> {
    let mut lines = vec!["delta 1/100".to_owned()];
    lines.extend((0..8).map(|j| {
        format!(
            "target T{j} cost (0, {}) ({}/3, {}) (3, {})",
            20 + 7 * j % 11,
            j + 1,
            5 * j % 7,
            10 + 3 * j % 13
        )
    }));
    for i in 0..n {
        let is_controller = i % 3 != 2;
        let (owner, initial) =
            (if is_controller { "min" } else { "max" }, if i == 0 { " initial" } else { "" });
        lines.push(format!("{owner} M{i} price {}{initial}", 13 * i % 17));
        lines.push(format!("M{i} -> M{} when x <= 3", (i + 1) % n));
        lines.push(format!("M{i} -> M{} when x <= 3 cost {}", (7 * i + 3) % n, i % 2));
        lines.extend(is_controller.then(|| format!("M{i} -> T{} when x <= 4 cost {}", i % 8, 11 * i % 9)));
    }
    lines
}

/// Fisher and Thompson's instance ft06: for each job, the machine and the duration of each operation.
const FT06: [[(usize, u32); 6]; 6] = [
    [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
    [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
    [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
    [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
    [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
    [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)],
];

/// The first `jobs` jobs of ft06 and their first `operations` operations, both from 1 to 6, with a clock for
/// each job. The optimal cost is the least time in which all are done.
pub fn job_shop(jobs: usize, operations: usize) -> String {
    assert!((1..=6).contains(&jobs) && (1..=6).contains(&operations), "ft06 has six jobs of six operations");
    // A job at an odd step is running its operation number `step / 2`; at an even one it is waiting for it.
    let name =
        |steps: &[usize]| format!("S{}", steps.iter().map(usize::to_string).collect::<Vec<_>>().join("_"));
    let clocks: Vec<_> = (0..jobs).map(|job| format!("x{job}")).collect();
    let (mut lines, mut edges) = (vec![format!("clocks {}", clocks.join(", "))], Vec::new());
    let (mut queue, mut seen) = (VecDeque::from([vec![0; jobs]]), BTreeSet::new());
    while let Some(steps) = queue.pop_front() {
        let is_done = steps.iter().all(|&step| step == 2 * operations);
        lines.push(if is_done {
            format!("target {}", name(&steps))
        } else {
            format!("min {} price 1", name(&steps))
        });
        for job in (0..jobs).filter(|&job| steps[job] < 2 * operations) {
            let (machine, duration) = FT06[job][steps[job] / 2];
            let is_busy =
                (0..jobs).any(|other| steps[other] % 2 == 1 && FT06[other][steps[other] / 2].0 == machine);
            let clause = match steps[job] % 2 {
                1 => format!("when x{job} >= {duration}"),
                _ if is_busy => continue,
                _ => format!("reset x{job}"),
            };
            let mut next = steps.clone();
            next[job] += 1;
            edges.push(format!("{} -> {} {clause}", name(&steps), name(&next)));
            if seen.insert(next.clone()) {
                queue.push_back(next);
            }
        }
    }
    [lines, edges].concat().join("\n") + "\n"
}
