//! The variables and functions of a network.
//!
//! No function can call itself, so each parameter and local variable has one fixed cell, and there is no stack.

use super::Expr;
use crate::number::Rational;
use crate::syntax::Span;

/// The most cells of each [`Region`].
pub const MAX_CELLS: usize = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// The variables, and the location of each process.
    State,
    /// Constant tables, parameters, local variables and selected values.
    Scratch,
    Clock,
    Channel,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Address {
    pub region: Region,
    pub index: usize,
}

impl Address {
    /// The address that an expression's value stands for.
    pub fn of(number: i64) -> Self {
        const REGIONS: [Region; 4] = [Region::State, Region::Scratch, Region::Clock, Region::Channel];
        Self { region: REGIONS[number as usize / MAX_CELLS], index: number as usize % MAX_CELLS }
    }
}

impl Region {
    /// The address of its cell `index`.
    pub fn at(self, index: usize) -> Expr {
        debug_assert!(index < MAX_CELLS, "the region is too large");
        Expr::Number((self as usize * MAX_CELLS + index) as i64)
    }
}

/// The room for one integer or truth value.
#[derive(Debug, Clone)]
pub struct Cell {
    /// Such as `P.queue[2]`.
    pub name: String,
    /// The least value and the greatest.
    pub range: [i32; 2],
    pub is_boolean: bool,
}

impl Cell {
    /// How many values it can hold.
    pub fn count(&self) -> usize {
        let [least, most] = self.range;
        if least > most { 0 } else { (most.abs_diff(least) as usize).saturating_add(1) }
    }
}

/// What the cells hold.
#[derive(Debug, Clone, Default)]
pub struct Memory {
    pub state: Vec<i32>,
    pub scratch: Vec<i32>,
}

#[derive(Debug, Clone)]
pub enum Statement {
    Do(Expr),
    Block(Vec<Statement>),
    /// The first whose test holds.
    Cases(Vec<(Expr, Statement)>),
    /// Runs the arms from the first whose label has the subject's value, or else from the one without a label.
    Switch(Expr, Vec<(Option<Expr>, Statement)>),
    Loop {
        test: Expr,
        body: Box<Statement>,
        step: Expr,
        tests_first: bool,
    },
    /// Runs the body with each value of this scratch cell.
    Each(usize, Box<Statement>),
    Return,
    Break,
    Continue,
}

#[derive(Debug, Clone)]
pub struct Function {
    pub name: String,
    /// The first of the scratch cells that take its arguments. A reference is an address.
    pub parameters: usize,
    /// It leaves its result in cells of its own.
    pub body: Statement,
    pub has_result: bool,
    pub span: Span,
}

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub state: Vec<Cell>,
    pub scratch: Vec<Cell>,
    pub functions: Vec<Function>,
    /// The cell of a constant fraction holds an index into these.
    pub fractions: Vec<Rational>,
}
