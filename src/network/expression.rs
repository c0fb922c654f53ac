//! Expressions whose names have been resolved and whose types have been checked.
//!
//! A chain of operators is one node, so that only nesting, which the readers limit, makes a tree deep.

use super::Fault;
use crate::game::Relation;
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// It has the sign of the dividend.
    Remainder,
    Min,
    Max,
    Power,
    // The rest are for integers only.
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Compare(Relation),
    And,
    Or,
    Xor,
}

const DIVIDES_BY_ZERO: &str = "this divides by 0";

impl Operator {
    /// Its result on integers of 32 bits, where division rounds towards 0.
    pub fn on_integers(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let count = || u32::try_from(right).map_err(|_| "a power or a shift cannot be negative");
        let result = match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide | Self::Remainder if right == 0 => return Err(DIVIDES_BY_ZERO),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Power => left.checked_pow(count()?),
            Self::ShiftLeft => left.checked_mul(1 << count()?.min(32)),
            Self::ShiftRight => Some(left >> count()?.min(63)),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::Compare(relation) => Some(relation.admits(left.cmp(&right)).into()),
            Self::And => Some((left != 0 && right != 0).into()),
            Self::Or => Some((left != 0 || right != 0).into()),
            Self::Xor => Some(((left != 0) != (right != 0)).into()),
        };
        result.filter(|&result| i32::try_from(result).is_ok()).ok_or("this overflows an integer of 32 bits")
    }

    /// Its exact result on fractions.
    pub fn on_fractions(self, left: &Rational, right: &Rational) -> Result<Rational, &'static str> {
        let result = match self {
            Self::Add => left.plus(right),
            Self::Subtract => left.minus(right),
            Self::Multiply => left.times(right),
            Self::Divide | Self::Remainder if right.is_zero() => return Err(DIVIDES_BY_ZERO),
            Self::Divide => left.over(right),
            Self::Remainder => {
                let whole = left.over(right).abs().floor().times(&right.abs());
                if left.is_negative() { left.plus(&whole) } else { left.minus(&whole) }
            }
            Self::Min => left.min(right).clone(),
            Self::Max => left.max(right).clone(),
            Self::Power => {
                let count = right.to_integer().filter(|count| (0..=16).contains(count));
                (0..count.ok_or("powers of a `double` other than 0 to 16 are not supported")?)
                    .fold(Rational::ONE, |power, _| power.times(left))
            }
            _ => return Err("this operator needs integers"),
        };
        // Constants can square one another, so their size must be checked at every step.
        if result.is_too_long() { Err("a number may have at most 1,000 digits") } else { Ok(result) }
    }
}

/// One link of a chain: the operator takes the result so far, and the operand.
#[derive(Debug, Clone)]
pub struct Step<Operand> {
    pub operator: Operator,
    pub operand: Operand,
    pub span: Span,
}

/// An integer. It can also stand for a truth value, where all but 0 is true, or for an [`Address`](super::Address).
#[derive(Debug, Clone)]
pub enum Expr {
    Number(i64),
    /// What the cell at this address holds.
    Read(Box<Expr>),
    /// `And` and `Or` skip an operand that cannot matter.
    Chain(Box<Expr>, Vec<Step<Expr>>),
    /// If the first then the second, or else the third.
    Choice(Box<[Expr; 3]>),
    Index(Box<Index>),
    Compare(Relation, Box<[Amount; 2]>),
    /// The amount, which must be a whole number.
    Whole(Box<Amount>, Span),
    Assign(Box<Assignment>),
    /// Copies the second block over the first.
    Copy(Box<Block>),
    /// Whether the two blocks hold the same.
    Same(Box<Block>),
    Call(Box<Call>),
    /// Each in turn. The last is the result.
    Sequence(Vec<Expr>),
    /// Its result is the address of the clock.
    Clock(Box<ClockUpdate>),
    Fail(Box<Fault>),
    /// No network that is unfolded can evaluate one.
    Unknown(Box<Unknown>),
}

/// What cannot be worked out exactly, such as a `double`. It does no harm unless the answer depends on it.
#[derive(Debug, Clone)]
pub struct Unknown {
    /// The error if it does.
    pub refusal: Diagnostic,
    pub effects: Vec<SideEffect>,
    /// Whether it is an integer, and not a `double`, if that is known.
    pub is_integer: Option<bool>,
}

#[derive(Debug, Clone, Copy)]
pub enum SideEffect {
    /// It may change the variable or the clocks that have a cell at this address.
    Write(i64),
    /// It calls the function with this index.
    Call(usize),
    /// It changes the network itself.
    Spawn,
}

impl From<Diagnostic> for Unknown {
    fn from(refusal: Diagnostic) -> Self {
        Self { refusal, effects: Vec::new(), is_integer: None }
    }
}

/// The address of an element of the array at `base`.
#[derive(Debug, Clone)]
pub struct Index {
    pub base: Expr,
    pub index: Expr,
    /// The first index and the last.
    pub range: [i32; 2],
    /// The cells of one element.
    pub stride: usize,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Assignment {
    pub address: Expr,
    /// What combines the old value with the new, as in `+=`.
    pub operator: Option<Operator>,
    pub value: Expr,
    /// Whether the result is the old value, as of `n++`.
    pub gives_old: bool,
    pub span: Span,
}

/// Two runs of cells of one length, by their addresses.
#[derive(Debug, Clone)]
pub struct Block {
    pub addresses: [Expr; 2],
    pub length: usize,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Call {
    /// An index into the program's functions.
    pub function: usize,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Argument {
    Value(Expr),
    /// The address of what the function may change.
    Reference(Expr),
    /// The address of what it only reads.
    View(Expr),
    /// So many cells from this address.
    Cells(Expr, usize),
}

/// A change of a clock, or of a cost.
#[derive(Debug, Clone)]
pub struct ClockUpdate {
    pub clock: Expr,
    pub change: ClockChange,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum ClockChange {
    Set(Amount),
    /// Adds the amount to the clock itself, or to the one at this address, as in `cost = cost + 2`.
    Add(Amount, Option<Expr>),
    /// Something else, which will do only if nothing depends on the clock; perhaps with the fault if something does.
    Other(Option<Box<Fault>>),
}

/// An exact number: a time, a price or a cost.
#[derive(Debug, Clone)]
pub enum Amount {
    Constant(Rational),
    Integer(Expr),
    /// The one of the program's fractions that has this index.
    Listed(Expr),
    Chain(Box<Amount>, Vec<Step<Amount>>),
    /// The first if the test holds, and else the second.
    Choice(Box<(Expr, [Amount; 2])>),
}

impl Expr {
    pub const TRUE: Self = Self::Number(1);

    pub fn as_number(&self) -> Option<i64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn read(self) -> Self {
        Self::Read(Box::new(self))
    }

    /// `self operator operand`. It is worked out if both are numbers, unless that fails: the play may never get here.
    pub fn then(self, operator: Operator, operand: Self, span: Span) -> Self {
        let known = match (self.as_number(), operator, operand.as_number()) {
            (Some(0), Operator::And, _) => Some(0),
            (Some(left), Operator::Or, _) if left != 0 => Some(1),
            (Some(left), _, Some(right)) => operator.on_integers(left, right).ok(),
            _ => None,
        };
        let step = Step { operator, operand, span };
        match (known, self) {
            (Some(number), _) => Self::Number(number),
            (None, Self::Chain(first, mut steps)) => {
                steps.push(step);
                Self::Chain(first, steps)
            }
            (None, first) => Self::Chain(Box::new(first), vec![step]),
        }
    }

    /// Whether the two amounts stand in `relation`.
    pub fn comparing(relation: Relation, sides: [Amount; 2]) -> Self {
        match &sides {
            [Amount::Constant(left), Amount::Constant(right)] => {
                Self::Number(relation.admits(left.cmp(right)).into())
            }
            _ => Self::Compare(relation, Box::new(sides)),
        }
    }

    /// Whether it is false.
    pub fn negated(self) -> Self {
        self.then(Operator::Compare(Relation::Equal), Self::Number(0), Span::default())
    }

    /// For an address: an address within each variable that it can point into. A reference stands for itself.
    pub fn roots(&self) -> Vec<i64> {
        match self {
            Self::Number(address) => vec![*address],
            Self::Read(inner) | Self::Chain(inner, _) => inner.roots(),
            Self::Index(index) => index.base.roots(),
            Self::Choice(parts) => [parts[1].roots(), parts[2].roots()].concat(),
            Self::Sequence(parts) => parts.last().map(Self::roots).unwrap_or_default(),
            Self::Clock(update) => update.clock.roots(),
            _ => Vec::new(),
        }
    }

    /// Stores `value` at the address `self`.
    pub fn assigned(self, value: Self, span: Span) -> Self {
        Self::Assign(Box::new(Assignment { address: self, operator: None, value, gives_old: false, span }))
    }
}

impl Amount {
    pub const ZERO: Self = Self::Constant(Rational::ZERO);

    pub fn as_constant(&self) -> Option<&Rational> {
        if let Self::Constant(number) = self { Some(number) } else { None }
    }

    /// `self operator operand`, worked out if both are constants.
    pub fn then(self, operator: Operator, operand: Self, span: Span) -> Result<Self, &'static str> {
        Ok(match (self, operand) {
            (Self::Constant(left), Self::Constant(right)) => {
                Self::Constant(operator.on_fractions(&left, &right)?)
            }
            (Self::Chain(first, mut steps), operand) => {
                steps.push(Step { operator, operand, span });
                Self::Chain(first, steps)
            }
            (first, operand) => Self::Chain(Box::new(first), vec![Step { operator, operand, span }]),
        })
    }
}

impl From<Expr> for Amount {
    fn from(integer: Expr) -> Self {
        integer.as_number().map_or(Self::Integer(integer), |number| Self::Constant(number.into()))
    }
}
