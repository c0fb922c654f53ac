//! The labels of locations and edges: guards, invariants with their rates, and assignments.

use super::declarations::{Declarations, Obstacle};
use super::expression::{evaluate, is_word_character, operands, split_outside_brackets};
use crate::game::{Constraint, Edge, Guard, Relation, Reset};
use crate::number::{NumberError, Rational, Scalar};
use crate::syntax::{is_blank, shortened};

const RELATIONS: [(&str, Relation); 9] = [
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("==", Relation::Equal),
    ("!=", Relation::Unequal),
    ("≤", Relation::AtMost),
    ("≥", Relation::AtLeast),
    ("≠", Relation::Unequal),
    ("<", Relation::Less),
    (">", Relation::Greater),
];

fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

impl Declarations {
    fn number(&self, text: &str) -> Result<Rational, String> {
        evaluate(text, &self.constants).map(|constant| constant.value)
    }

    /// Adds a conjunction's constraints to `guard`. Its rate of cost goes to `price`, where there is one.
    pub fn conjunction<'a>(
        &self,
        code: &'a str,
        guard: &mut Guard,
        mut price: Option<&mut Rational>,
    ) -> Vec<Obstacle<'a>> {
        let conjuncts = match operands(code, &["&&", "and", "∧"]) {
            Ok(conjuncts) => conjuncts,
            Err(problem) => return vec![(code, problem)],
        };
        let mut read = |conjunct: &str| -> Result<(), String> {
            let shown = shortened(conjunct);
            let other = || format!("`{shown}` is not a comparison of one clock with a constant");
            if conjunct == "true" {
                return Ok(());
            }
            let (left, relation, right) = (RELATIONS.iter())
                .find_map(|(sign, relation)| {
                    conjunct.split_once(sign).map(|(left, right)| (trim(left), *relation, trim(right)))
                })
                .ok_or_else(other)?;
            if let Some(name) = left.strip_suffix('\'').map(trim).filter(|_| relation == Relation::Equal) {
                let rate = self.number(right)?;
                match price.as_deref_mut() {
                    Some(price) if name == self.cost() => *price = rate,
                    _ if self.clock(name).is_some() && rate == Rational::ONE => {}
                    _ => return Err(format!("`{shown}` sets the rate of something other than the cost")),
                }
                return Ok(());
            }
            guard.0.push(match (self.clock(left), self.clock(right)) {
                (Some(clock), None) => Constraint::new(clock, relation, self.number(right)?),
                (None, Some(clock)) => Constraint::new(clock, relation.mirrored(), self.number(left)?),
                _ => return Err(other()),
            });
            Ok(())
        };
        conjuncts.into_iter().filter_map(|conjunct| Some((conjunct, read(conjunct).err()?))).collect()
    }

    /// Adds the resets and the cost of an assignment label to `edge`.
    pub fn assignments<'a>(&self, code: &'a str, edge: &mut Edge) -> Vec<Obstacle<'a>> {
        let mut read = |assignment: &str| -> Result<(), String> {
            if assignment.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(NumberError::DecimalComma.to_string());
            }
            let (name, rest) = assignment
                .split_at(assignment.find(|next| !is_word_character(next)).unwrap_or(assignment.len()));
            let operators = ["+=", "-=", ":=", "=", "++"];
            let operation = operators
                .into_iter()
                .find_map(|operator| Some((operator, trim(trim(rest).strip_prefix(operator)?))));
            let added = match (operation, self.clock(name)) {
                (Some((":=" | "=", value)), Some(clock)) if self.number(value)?.is_zero() => {
                    edge.resets.extend(edge.reset_of(clock).is_none().then(|| Reset::to_zero(clock)));
                    return Ok(());
                }
                _ if name != self.cost() => None,
                (Some(("+=", value)), _) => Some(self.number(value)?),
                (Some(("-=", value)), _) => Some(self.number(value)?.negated()),
                (Some(("++", "")), _) => Some(Rational::ONE),
                (Some((_, value)), _) => {
                    let term = value.strip_prefix(name).map(trim).filter(|term| term.starts_with(['+', '-']));
                    term.map(|term| self.number(term)).transpose()?
                }
                (None, _) => None,
            };
            let other =
                || format!("`{}` neither resets a clock to 0 nor adds to the cost", shortened(assignment));
            edge.cost = edge.cost.plus(&added.ok_or_else(other)?);
            Ok(())
        };
        let assignments = split_outside_brackets(code, &[",", ";"]).into_iter();
        assignments.filter_map(|assignment| Some((assignment, read(assignment).err()?))).collect()
    }
}
