//! The benchmark's native half. `measure game FAMILY SIZE` and `measure job-shop JOBS OPERATIONS` print a game,
//! `measure library FILE [--initial-only]` times solving it, `measure load FILE` reading and unfolding it, and
//! `measure process PROGRAM ARGUMENT…` times a whole process. `measure shapes` lists the shapes that `game` can also
//! print, and `measure small-games` solves the seeded sets.

// `wasm-pack test` builds this too.
#![cfg_attr(target_arch = "wasm32", no_main)]
#![cfg(not(target_arch = "wasm32"))]

#[path = "../tests/suite/random_games.rs"]
mod random_games;
#[path = "../tests/suite/shapes.rs"]
mod shapes;

use std::error::Error;
use std::io::{BufWriter, sink};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The command line's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The most memory that this process has held, where Linux tells.
fn peak_kilobytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
}

fn measure(text: &str, initial_only: bool) -> Result<serde_json::Value, Box<dyn Error>> {
    let start = Instant::now();
    let model = rptg::load(text, &rptg::Options::default())?;
    let mut request = rptg::SolveRequest::default();
    request.initial_only = initial_only;
    let answer = rptg::solve(&model, &request)?;
    let solved = Instant::now();
    serde_json::to_writer(BufWriter::with_capacity(1 << 16, std::hint::black_box(sink())), &answer)?;
    let write = solved.elapsed();
    if let Some(reason) = answer.reason {
        return Err(reason.into());
    }
    let functions = answer.values.iter().flat_map(rptg::Values::iter);
    Ok(serde_json::json!({
        "solve": (solved - start).as_secs_f64() * 1e3,
        "write": write.as_secs_f64() * 1e3,
        "kilobytes": peak_kilobytes(),
        "pieces": functions.map(|(_, function)| function.breakpoints().len()).sum::<usize>(),
        "value": answer.initial.first().map(|initial| &initial.value),
    }))
}

/// How many of 1,000 games of `set` are solved on the default budget, and how many are too large for it. A game counts
/// as too large only if a greater budget solves it, and its answer then has more pieces than the default allows.
fn small_games(set: random_games::Set) -> Result<serde_json::Value, Box<dyn Error>> {
    let pieces = |text: &str, factor: u64| -> Result<Option<u64>, Box<dyn Error>> {
        let (mut options, budget) = (rptg::Options::default(), rptg::budget::Budget::default());
        (options.max_work, options.max_pieces) = (Some(factor * budget.work), Some(factor * budget.pieces));
        let values = rptg::solve(&rptg::load(text, &options)?, &rptg::SolveRequest::default())?.values;
        Ok(values.map(|values| values.iter().map(|(_, function)| function.breakpoints().len() as u64).sum()))
    };
    let (mut solved, mut too_large, mut slowest) = (0, 0, 0_f64);
    for seed in 0..1000 {
        let (text, start) =
            (random_games::game_of(set, &mut fastrand::Rng::with_seed(seed), true), Instant::now());
        if pieces(&text, 1)?.is_some() {
            (solved, slowest) = (solved + 1, slowest.max(start.elapsed().as_secs_f64() * 1e3));
        } else if pieces(&text, 3)? > Some(rptg::budget::Budget::default().pieces) {
            too_large += 1;
        }
    }
    Ok(serde_json::json!({ "solved": solved, "tooLarge": too_large, "slowest": slowest }))
}

/// Node takes milliseconds just to start a process, so it is started from here.
fn time_process(program: &str, arguments: &[&str]) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let status =
        Command::new(program).args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    // 3 is an unresolved answer. Whoever times a command has checked what it answers.
    if status.success() || status.code() == Some(3) {
        Ok(start.elapsed().as_secs_f64() * 1e3)
    } else {
        Err(status.to_string().into())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["game", family, size] => {
            let size = size.parse()?;
            let holes = || (family == "holes").then(|| shapes::holes(size));
            let game =
                rptg::families::generate(family, size).or_else(|| shapes::shape(family, size)).or_else(holes);
            print!("{}", game.ok_or("no such game")?)
        }
        ["shapes"] => println!("{}", serde_json::json!(shapes::SHAPES)),
        ["small-games"] => {
            let sets = random_games::SETS.map(small_games).into_iter().collect::<Result<Vec<_>, _>>()?;
            println!("{}", serde_json::json!(sets))
        }
        ["job-shop", jobs, operations] => {
            print!("{}", rptg::families::job_shop(jobs.parse()?, operations.parse()?))
        }
        ["library", file, ref flags @ ..] => {
            println!("{}", measure(&std::fs::read_to_string(file)?, flags == ["--initial-only"])?)
        }
        ["load", file] => {
            let (text, start) = (std::fs::read_to_string(file)?, Instant::now());
            let model = rptg::load(&text, &rptg::Options::default())?;
            let milliseconds = start.elapsed().as_secs_f64() * 1e3;
            println!(
                "{}",
                serde_json::json!({ "milliseconds": milliseconds, "states": model.game().locations.len() })
            )
        }
        ["process", program, ref rest @ ..] => println!("{}", time_process(program, rest)?),
        _ => return Err("expected game, shapes, small-games, job-shop, library, load or process".into()),
    }
    Ok(())
}
