//! The native tests, in one binary so that they link once.

mod functions;
mod grid;
mod numbers;
mod solver;
mod support;
