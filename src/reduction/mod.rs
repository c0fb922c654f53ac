//! The paper's reduction from two-counter machines to robust priced timed automata with five clocks.

mod assembler;
mod conduct;
mod machine;
mod modules;
mod run;

pub use assembler::{Duty, Reduction};
pub use conduct::{Challenge, Conduct, Module, Obstacle};
pub use machine::{Configuration, Counter, Instruction, Machine};
pub use modules::reduce;
pub use run::{Ending, Run, decode};
