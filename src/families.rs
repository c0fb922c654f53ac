//! Families of games that grow with a parameter, for the benchmark and the gallery.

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
