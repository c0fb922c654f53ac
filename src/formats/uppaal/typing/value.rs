//! What a term can turn out to be, and how one kind is used as another.

use std::ops::Range;

use super::types::{Shape, Type};
use super::{Outcome, Typing};
use crate::game::Relation;
use crate::network::{Address, Amount, Condition, Expr, Region, Unknown};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// It is known while the model is read.
    Constant,
    ReadOnly,
    Writable,
}

/// Cells that a term names.
#[derive(Debug, Clone)]
pub struct Place {
    pub address: Expr,
    pub kind: Type,
    pub access: Access,
    /// All those of `region` that it can stand for; none for a function's reference.
    pub extent: Range<usize>,
    pub region: Region,
}

/// A sum of multiples of clocks, and a number.
pub struct Linear {
    pub clocks: Vec<(Rational, Place)>,
    pub offset: Amount,
}

pub enum Value {
    Integer(Expr),
    /// A `double`.
    Amount(Amount),
    Place(Place),
    Linear(Linear),
    /// `x'`.
    Rate(Place),
    /// A truth that reads clocks, or gives rates.
    Condition(Condition),
    Unknown(Unknown),
    /// An update that has no result.
    Void(Expr),
}

impl Place {
    /// The cells from `first` on.
    pub fn at(region: Region, first: usize, kind: Type, access: Access) -> Self {
        Self { address: region.at(first), extent: first..first + kind.size, kind, access, region }
    }

    /// Narrows the extent, if the address is known.
    pub fn settled(self) -> Self {
        let first = self.address.as_number().map(|address| Address::of(address).index);
        Self { extent: first.map_or(self.extent, |first| first..first + self.kind.size), ..self }
    }

    /// Whether it has a value only while a function or an edge is being run.
    pub fn is_transient(&self) -> bool {
        self.region == Region::Scratch && self.access != Access::Constant
    }

    pub fn is_clock(&self) -> bool {
        matches!(self.kind.shape, Shape::Clock { .. })
    }

    /// As a condition keeps a clock.
    pub fn into_clock(self) -> (Expr, Range<usize>) {
        (self.address, self.extent)
    }
}

impl Value {
    /// One that cannot be worked out, with the error for using it where it matters.
    pub fn unknown(refusal: Diagnostic) -> Self {
        Self::Unknown(refusal.into())
    }

    /// The same, if it is unknown, with this type.
    pub fn typed(self, is_integer: Option<bool>) -> Self {
        match self {
            Self::Unknown(unknown) => Self::Unknown(Unknown { is_integer, ..unknown }),
            known => known,
        }
    }

    /// Whether arithmetic on all of `values` is that of integers, and not that of `double`, if that is known.
    pub fn are_integers(values: [&Self; 2]) -> Option<bool> {
        let each = values.map(|value| match value {
            Self::Unknown(unknown) => unknown.is_integer,
            known => Some(known.is_integer() || matches!(known, Self::Condition(_))),
        });
        if each.contains(&Some(false)) { Some(false) } else { each[0].and(each[1]) }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Place(place) if place.kind.is_integer() && place.kind.is_scalar)
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Integer(_)) || matches!(self, Self::Place(place) if place.kind.is_integer())
    }

    pub fn reads_clocks(&self) -> bool {
        matches!(self, Self::Linear(_)) || matches!(self, Self::Place(place) if place.is_clock())
    }
}

impl Typing<'_> {
    /// `value`, or what it holds if it is the place of a `double` or a string.
    pub(super) fn loaded(&self, value: Value) -> Value {
        let Value::Place(place) = value else { return value };
        match (&place.kind.shape, place.address.as_number()) {
            (Shape::Opaque(refusal), _) => Value::unknown((**refusal).clone()).typed(Some(false)),
            (Shape::Fraction, None) => Value::Amount(Amount::Listed(place.address.read())),
            (Shape::Fraction, Some(address)) => {
                let index = self.network.memory.scratch[Address::of(address).index];
                Value::Amount(Amount::Constant(self.network.program.fractions[index as usize].clone()))
            }
            _ => Value::Place(place),
        }
    }

    pub(super) fn unknown(&mut self, unknown: Unknown) -> Expr {
        self.last_unknown = Some(unknown.refusal.clone());
        Expr::Unknown(Box::new(unknown))
    }

    /// What is left of `value` if only its side effects count. They are those from the one with the index `since` on.
    pub(super) fn discarded(&mut self, value: Value, since: usize, span: Span) -> Expr {
        match value {
            _ if self.side_effects.len() == since => Expr::Number(0),
            Value::Integer(expr) | Value::Void(expr) => expr,
            Value::Place(place) => place.address,
            Value::Amount(amount) => Expr::comparing(Relation::Equal, [amount, Amount::ZERO]),
            Value::Unknown(unknown) => self.unknown(unknown),
            _ => {
                let refusal = Diagnostic::unsupported(span, "side effects in a term that reads clocks");
                self.unknown(Unknown { effects: self.side_effects[since..].to_vec(), ..refusal.into() })
            }
        }
    }

    pub(super) fn as_integer(&mut self, value: Value, span: Span) -> Outcome<Expr> {
        let problem = match value {
            Value::Integer(integer) => return Ok(integer),
            Value::Place(place) if place.kind.is_integer() => {
                self.reads_scratch |= place.is_transient();
                self.reads_state |= place.region == Region::State;
                let Place { address, access, .. } = place;
                let known = address.as_number().filter(|_| access == Access::Constant);
                let cell = known.map(|address| self.network.memory.scratch[Address::of(address).index]);
                return Ok(cell.map_or_else(|| address.read(), |value| Expr::Number(value.into())));
            }
            Value::Unknown(unknown) => return Ok(self.unknown(unknown)),
            Value::Condition(_) => "a comparison of clocks can only be joined by `&&`, `||`, `!` and `imply`",
            _ if value.reads_clocks() => "a clock cannot be used as an integer",
            Value::Amount(_) => "this must be an integer",
            Value::Rate(_) => "a rate is given in an invariant, as in `cost' == 2`",
            Value::Void(Expr::Clock(_)) => "this sets a clock, and has no value; `==` compares",
            Value::Void(_) => "this has no value",
            _ => "this is an array, a struct or a channel, and not a number",
        };
        Err(Diagnostic::error(span, problem))
    }

    pub(super) fn as_amount(&mut self, value: Value, span: Span) -> Outcome<Amount> {
        if let Value::Amount(amount) = value {
            Ok(amount)
        } else {
            self.as_integer(value, span).map(Amount::from)
        }
    }

    pub(super) fn as_linear(&mut self, value: Value, span: Span) -> Outcome<Linear> {
        Ok(match value {
            Value::Linear(linear) => linear,
            Value::Place(place) if place.is_clock() => {
                Linear { clocks: vec![(Rational::ONE, place)], offset: Amount::ZERO }
            }
            number => Linear { clocks: Vec::new(), offset: self.as_amount(number, span)? },
        })
    }

    pub(super) fn as_condition(&mut self, value: Value, span: Span) -> Outcome<Condition> {
        if let Value::Condition(condition) = value {
            Ok(condition)
        } else {
            self.as_integer(value, span).map(Condition::Test)
        }
    }
}
