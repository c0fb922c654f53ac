//! The native tests, in one binary so that they link once.

#![cfg(not(target_arch = "wasm32"))]
// Panicking is how a test fails.
#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod algorithm;
mod cell_strategies;
mod checker;
mod command_line;
mod drawings;
mod exports;
mod functions;
mod fuzz;
mod grid;
mod guards;
mod imports;
mod interruptions;
mod language;
mod limits;
mod loops;
mod manual;
mod misleading;
mod naive_play;
mod networks;
mod numbers;
mod plane;
mod plays;
mod plots;
mod polyhedra;
mod preconditions;
mod random_clocks;
mod random_games;
mod random_networks;
mod reading;
mod reduction;
mod released;
mod remarks;
mod robustness;
mod several_clocks;
mod shapes;
mod solver;
mod strategies;
mod support;
mod transformations;
mod unfolding;
mod uppaal_language;
mod uppaal_queries;
mod variables;
mod writing;
