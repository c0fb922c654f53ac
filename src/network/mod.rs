//! Models as people write them: processes, variables and expressions. `unfold` makes a game of one.
//!
//! | Module | Its job |
//! |---|---|
//! | `expression`, `program` | typed expressions; the variables and functions that they use |
//! | `machine` | evaluates them, metered |
//! | `condition` | guards and invariants, which mix variables with clocks |
//! | `model` | processes, and what is asked of them |
//! | `influence` | what can affect a play, so that the rest can be left out |
//! | `unfold` | the game of the states that can be reached |
//! | `lint` | warnings about that game, in the terms of the network |

mod condition;
mod expression;
mod influence;
mod lint;
mod machine;
mod model;
mod program;
mod unfold;

pub use condition::{ClockBound, Condition, Rate};
pub use expression::{
    Amount, Argument, Assignment, Block, Call, ClockChange, ClockUpdate, Expr, Index, Operator, SideEffect,
    Step, Unknown,
};
pub use influence::{Influence, Objects};
pub use lint::{first_idle_environment, lint, unset_warning};
pub use machine::{Evaluation, Fault, Machine, Watch};
pub use model::{
    Binding, Channel, Clock, Network, Objective, Process, Site, SiteKind, Synchronisation, Transition,
};
pub use program::{Address, Cell, Function, MAX_CELLS, Memory, Program, Region, Statement};
pub use unfold::{Part, Reach, Unfolded, broken_start, unfold};
