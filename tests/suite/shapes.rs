//! Large games of ordinary shapes, declared in an order that does not suit them. The benchmark solves them too.

/// Each with the size at which the benchmark starts.
pub const SHAPES: [(&str, usize); 6] =
    [("line", 3000), ("corridor", 1000), ("grid", 9000), ("ring", 1000), ("fan", 1000), ("crowd", 10_000)];

/// The game of about `size` locations, or else edges. Its initial location is the last that is declared.
pub fn shape(name: &str, size: usize) -> Option<String> {
    let each = |line: &dyn Fn(usize) -> String| (0..size).map(line).collect::<String>();
    let stage = |i: usize, price: usize| {
        format!("min L{i} price {price}{}\n", if i + 1 == size { " initial" } else { "" })
    };
    let both_ways = |i: usize| match i.checked_sub(1) {
        Some(last) => format!("L{last} -> L{i} reset x cost 1\nL{i} -> L{last} reset x cost 1\n"),
        None => String::new(),
    };
    let body = match name {
        "line" => each(&|i| stage(i, 1) + &both_ways(i) + &format!("L{i} -> T cost {}\n", 3 * i)),
        "corridor" => each(&|i| stage(i, 1) + &both_ways(i)) + "L0 -> T\n",
        "ring" => {
            each(&|i| stage(i, 0) + &format!("L{i} -> L{} reset x cost -1\n", (i + 1) % size)) + "L0 -> T\n"
        }
        "grid" => {
            let (side, mut rng) = (size.isqrt(), fastrand::Rng::with_seed(1));
            let cell = |i: usize| {
                let neighbours =
                    [i.checked_sub(side), (!i.is_multiple_of(side)).then(|| i - 1)].into_iter().flatten();
                let edges = neighbours.flat_map(|j| [(i, j), (j, i)]);
                let edges = edges.map(|(from, to)| format!("L{from} -> L{to} when x >= 1 reset x\n"));
                stage(i, rng.u32(1..=9) as usize) + &edges.collect::<String>()
            };
            (0..size).map(cell).collect::<String>() + "L0 -> T\n"
        }
        "fan" => {
            let edges = each(&|i| format!("A -> U when {i} <= x <= {}\n", i + 1));
            format!(
                "min A dwell [0, 1] initial\ntarget U cost{}\n{edges}",
                each(&|i| format!(" ({i}, {})", 7 * i % 5))
            )
        }
        "crowd" => {
            let idle =
                "min A price 1 dwell [1, 2]\nA -> T when x >= 31536000\nA -> A\nmin S price 2 initial\n";
            idle.to_owned() + &each(&|i| format!("S -> A cost {i}\n"))
        }
        _ => return None,
    };
    Some(format!("delta 1/10\ntarget T\n{body}"))
}

/// An invariant of `size` terms, at a location with as many edges.
pub fn holes(size: usize) -> String {
    let terms: Vec<_> = (1..=size).map(|i| format!("x != {i}")).collect();
    format!(
        "delta 1/10\nmin S\nmax A urgent invariant {}\ntarget T\nS -> A\n{}",
        terms.join(" and "),
        "A -> T\n".repeat(size)
    )
}
