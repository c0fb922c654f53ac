//! Evaluates expressions, checking every range and counting every step.

use std::collections::BTreeSet;

use super::{
    Address, Amount, Argument, Assignment, Call, Cell, ClockChange, ClockUpdate, Expr, Function, Index,
    Memory, Operator, Program, Region, Statement, Step,
};
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, Span, shortened};

/// The steps after which a function is taken to run for ever.
const MOST_STEPS: u64 = 10_000_000;

/// An evaluation that has no result.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    /// The whole error, if it comes of an [`Expr::Unknown`].
    refusal: Option<Diagnostic>,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { span, message: message.into(), refusal: None })
    }
}

impl From<Box<Fault>> for Diagnostic {
    fn from(fault: Box<Fault>) -> Self {
        let Fault { span, message, refusal } = *fault;
        refusal.unwrap_or_else(|| Self::error(span, message))
    }
}

impl From<Diagnostic> for Box<Fault> {
    fn from(refusal: Diagnostic) -> Self {
        let span = refusal.span.unwrap_or_default();
        Self::new(Fault { span, message: refusal.message.clone(), refusal: Some(refusal) })
    }
}

pub type Evaluation<T> = Result<T, Box<Fault>>;

/// What an update did to a clock.
#[derive(Debug, Clone)]
pub(super) enum Effect {
    Set(Rational),
    Add(Rational),
    Other(Option<Box<Fault>>),
}

/// Notes which state cells are read before they are written.
#[derive(Default)]
pub struct Watch {
    pub unwritten: BTreeSet<usize>,
    pub read_first: BTreeSet<usize>,
}

enum Flow {
    Next,
    Return,
    Break,
    Continue,
}

pub struct Machine<'a> {
    program: &'a Program,
    pub memory: Memory,
    /// While an edge's update runs: each clock that it has changed. At other times the state cannot change.
    pub(super) effects: Option<Vec<(usize, Effect, Span)>>,
    pub(super) watch: Option<Watch>,
    /// All that it has taken.
    pub steps: u64,
    /// Past this many steps it fails.
    allowance: u64,
    /// The outermost call that is under way, with the steps before it.
    caller: Option<(&'a Function, u64)>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, memory: Memory, allowance: u64) -> Self {
        Self { program, memory, effects: None, watch: None, steps: 0, allowance, caller: None }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Evaluation<()> {
        self.steps += steps as u64;
        match self.caller {
            Some((function, before)) if self.steps - before > MOST_STEPS => Err(Fault::new(
                function.span,
                format!("`{}` does not end within 10,000,000 steps", function.name),
            )),
            _ if self.steps > self.allowance => {
                Err(Fault::new(Span::default(), "working this out takes too many steps"))
            }
            _ => Ok(()),
        }
    }

    fn load(&mut self, address: i64) -> Evaluation<i64> {
        let Address { region, index } = Address::of(address);
        if let Some(watch) = &mut self.watch
            && region == Region::State
            && watch.unwritten.contains(&index)
        {
            watch.read_first.insert(index);
        }
        let cells = if region == Region::State { &self.memory.state } else { &self.memory.scratch };
        // A constant is worked out with no state.
        let missing =
            || format!("`{}` is a variable, and only constants will do here", self.cell(address).name);
        cells.get(index).map(|&value| value.into()).ok_or_else(|| Fault::new(Span::default(), missing()))
    }

    fn cell(&self, address: i64) -> &'a Cell {
        let Address { region, index } = Address::of(address);
        &(if region == Region::State { &self.program.state } else { &self.program.scratch })[index]
    }

    /// Stores `value`, and returns what the cell then holds.
    fn store(&mut self, address: i64, value: i64, span: Span) -> Evaluation<i64> {
        let (Address { region, index }, cell) = (Address::of(address), self.cell(address));
        let value = cell.admit(value, span)?;
        match region {
            Region::State if self.effects.is_none() => {
                let message =
                    format!("this changes `{}`, which only an edge's update may do", shortened(&cell.name));
                return Err(Fault::new(span, message));
            }
            Region::State => {
                self.memory.state[index] = value;
                if let Some(watch) = &mut self.watch {
                    watch.unwritten.remove(&index);
                }
            }
            _ => self.memory.scratch[index] = value,
        }
        Ok(value.into())
    }

    /// Runs `work`, which may change the variables. What it does to clocks is forgotten.
    pub fn updating<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.effects = Some(Vec::new());
        let result = work(self);
        self.effects = None;
        result
    }

    /// Runs `update` before the play starts. Returns each clock that it does not leave at 0, with the place of that.
    pub fn prepare(&mut self, update: &Expr, watch: &mut Watch) -> Evaluation<Vec<(usize, Span)>> {
        self.effects = Some(Vec::new());
        self.watch = Some(std::mem::take(watch));
        let outcome = self.integer(update);
        *watch = self.watch.take().unwrap_or_default();
        let effects = self.effects.take().unwrap_or_default().into_iter();
        let moved = effects.filter(|(_, effect, _)| !matches!(effect, Effect::Set(value) if value.is_zero()));
        outcome.map(|_| moved.map(|(clock, _, span)| (clock, span)).collect())
    }

    pub fn holds(&mut self, test: &Expr) -> Evaluation<bool> {
        Ok(self.integer(test)? != 0)
    }

    /// The index of the clock or the channel at this address.
    pub fn index(&mut self, address: &Expr) -> Evaluation<usize> {
        Ok(Address::of(self.integer(address)?).index)
    }

    #[inline]
    pub fn integer(&mut self, expr: &Expr) -> Evaluation<i64> {
        self.steps += 1;
        if let Expr::Number(number) = expr { Ok(*number) } else { self.compound(expr) }
    }

    fn compound(&mut self, expr: &Expr) -> Evaluation<i64> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Read(address) => self.integer(address).and_then(|address| self.load(address)),
            Expr::Chain(first, steps) => {
                steps.iter().try_fold(self.integer(first)?, |left, Step { operator, operand, span }| {
                    match (operator, left != 0) {
                        (Operator::And, false) => Ok(0),
                        (Operator::Or, true) => Ok(1),
                        _ => operator
                            .on_integers(left, self.integer(operand)?)
                            .map_err(|why| Fault::new(*span, why)),
                    }
                })
            }
            Expr::Choice(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                self.integer(&parts[chosen])
            }
            Expr::Index(index) => self.element(index),
            Expr::Compare(relation, sides) => {
                Ok(relation.admits(self.amount(&sides[0])?.cmp(&self.amount(&sides[1])?)).into())
            }
            Expr::Whole(amount, span) => {
                let number = self.amount(amount)?;
                let problem = || format!("a variable cannot hold {}", shortened(&number.to_string()));
                number.to_integer().ok_or_else(|| Fault::new(*span, problem()))
            }
            Expr::Assign(assignment) => self.assign(assignment),
            Expr::Copy(block) | Expr::Same(block) => {
                let (left, right) = (self.integer(&block.addresses[0])?, self.integer(&block.addresses[1])?);
                self.spend(block.length)?;
                (0..block.length as i64).try_fold(1, |same, offset| {
                    let value = self.load(right + offset)?;
                    if let Expr::Copy(_) = expr {
                        self.store(left + offset, value, block.span)?;
                    }
                    Ok(same & i64::from(self.load(left + offset)? == value))
                })
            }
            Expr::Call(call) => self.call(call).map(|()| 0),
            Expr::Sequence(parts) => parts.iter().try_fold(0, |_, part| self.integer(part)),
            Expr::Clock(update) => self.change_clock(update),
            Expr::Fail(fault) => Err(fault.clone()),
            Expr::Unknown(unknown) => Err(unknown.refusal.clone().into()),
        }
    }

    pub fn amount(&mut self, amount: &Amount) -> Evaluation<Rational> {
        match amount {
            Amount::Constant(number) => Ok(number.clone()),
            Amount::Integer(expr) => self.integer(expr).map(Rational::from),
            Amount::Listed(index) => {
                self.integer(index).map(|index| self.program.fractions[index as usize].clone())
            }
            Amount::Choice(choice) => {
                self.holds(&choice.0).and_then(|holds| self.amount(&choice.1[usize::from(!holds)]))
            }
            Amount::Chain(first, steps) => steps.iter().try_fold(self.amount(first)?, |left, step| {
                let right = self.amount(&step.operand)?;
                self.spend(4 * (left.weight() + right.weight()) as usize)?;
                step.operator.on_fractions(&left, &right).map_err(|why| Fault::new(step.span, why))
            }),
        }
    }

    fn element(
        &mut self,
        Index { base, index, range: [first, last], stride, span }: &Index,
    ) -> Evaluation<i64> {
        let (base, index) = (self.integer(base)?, self.integer(index)?);
        if index < (*first).into() || index > (*last).into() {
            return Err(Fault::new(*span, format!("the index {index} is outside [{first}, {last}]")));
        }
        Ok(base + (index - i64::from(*first)) * *stride as i64)
    }

    fn assign(
        &mut self,
        Assignment { address, operator, value, gives_old, span }: &Assignment,
    ) -> Evaluation<i64> {
        let (address, value) = (self.integer(address)?, self.integer(value)?);
        let Some(operator) = operator else { return self.store(address, value, *span) };
        let old = self.load(address)?;
        let new = operator.on_integers(old, value).map_err(|why| Fault::new(*span, why))?;
        self.store(address, new, *span).map(|new| if *gives_old { old } else { new })
    }

    /// Returns the address of the clock.
    fn change_clock(&mut self, ClockUpdate { clock, change, span }: &ClockUpdate) -> Evaluation<i64> {
        let address = self.integer(clock)?;
        let clock = Address::of(address).index;
        let effect = match change {
            ClockChange::Set(value) => Effect::Set(self.amount(value)?),
            ClockChange::Add(value, None) => Effect::Add(self.amount(value)?),
            ClockChange::Add(value, Some(base)) => {
                let base = self.index(base)?;
                match self.value_set(base)? {
                    Some(known) => Effect::Set(known.plus(&self.amount(value)?)),
                    None if base == clock => Effect::Add(self.amount(value)?),
                    None => Effect::Other(None),
                }
            }
            ClockChange::Other(fault) => Effect::Other(fault.clone()),
        };
        // An effect is kept, so it must count for more than a step.
        self.steps += 8;
        let refusal = || Fault::new(*span, "this changes a clock, which only an edge's update may do");
        self.effects.as_mut().ok_or_else(refusal)?.push((clock, effect, *span));
        Ok(address)
    }

    /// The number that the present update has just set `clock` to, if it has.
    fn value_set(&mut self, clock: usize) -> Evaluation<Option<Rational>> {
        let effects = self.effects.as_deref().unwrap_or_default();
        let last = effects.iter().rposition(|(changed, ..)| *changed == clock);
        let value = match last.map(|index| &effects[index].1) {
            Some(Effect::Set(value)) => Some(value.clone()),
            _ => None,
        };
        self.spend(effects.len() - last.unwrap_or(0))?;
        Ok(value)
    }

    fn call(&mut self, Call { function, arguments, span }: &Call) -> Evaluation<()> {
        let (function, mut values) =
            (&self.program.functions[*function], smallvec::SmallVec::<[i64; 8]>::new());
        // An argument may call the same function, so none is stored until all are known.
        for argument in arguments {
            match argument {
                Argument::Value(value) | Argument::Reference(value) | Argument::View(value) => {
                    values.push(self.integer(value)?)
                }
                Argument::Cells(address, length) => {
                    let first = self.integer(address)?;
                    (0..*length as i64)
                        .try_for_each(|offset| self.load(first + offset).map(|it| values.push(it)))?;
                }
            }
        }
        self.spend(values.len())?;
        for (index, value) in (function.parameters..).zip(values) {
            self.memory.scratch[index] = self.program.scratch[index].admit(value, *span)?;
        }
        let outer = self.caller;
        self.caller = outer.or(Some((function, self.steps)));
        let flow = self.run(&function.body);
        self.caller = outer;
        if function.has_result && !matches!(flow, Ok(Flow::Return) | Err(_)) {
            return Err(Fault::new(function.span, format!("`{}` ends without a result", function.name)));
        }
        flow.map(drop)
    }

    fn run(&mut self, statement: &Statement) -> Evaluation<Flow> {
        self.spend(1)?;
        match statement {
            Statement::Do(expr) => drop(self.integer(expr)?),
            Statement::Block(statements) => {
                for statement in statements {
                    match self.run(statement)? {
                        Flow::Next => {}
                        jump => return Ok(jump),
                    }
                }
            }
            Statement::Cases(cases) => {
                for (test, statement) in cases {
                    if self.holds(test)? {
                        return self.run(statement);
                    }
                }
            }
            Statement::Switch(subject, arms) => return self.switch(subject, arms),
            Statement::Loop { test, body, step, tests_first } => {
                let mut goes_on = !tests_first || self.holds(test)?;
                while goes_on {
                    if let Some(end) = self.lap(body)? {
                        return Ok(end);
                    }
                    self.integer(step)?;
                    goes_on = self.holds(test)?;
                }
            }
            Statement::Each(cell, body) => {
                let [first, last] = self.program.scratch[*cell].range;
                for value in first..=last {
                    self.memory.scratch[*cell] = value;
                    if let Some(end) = self.lap(body)? {
                        return Ok(end);
                    }
                }
            }
            Statement::Return => return Ok(Flow::Return),
            Statement::Break => return Ok(Flow::Break),
            Statement::Continue => return Ok(Flow::Continue),
        }
        Ok(Flow::Next)
    }

    fn switch(&mut self, subject: &Expr, arms: &[(Option<Expr>, Statement)]) -> Evaluation<Flow> {
        let value = self.integer(subject)?;
        self.spend(arms.len())?;
        let mut first = arms.iter().position(|(label, _)| label.is_none()).unwrap_or(arms.len());
        for (index, (label, _)) in arms.iter().enumerate() {
            if let Some(label) = label
                && self.integer(label)? == value
            {
                first = index;
                break;
            }
        }
        for (_, statement) in &arms[first..] {
            match self.run(statement)? {
                Flow::Next => {}
                Flow::Break => break,
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    /// Runs a loop's body, and says how the loop ends, if it does.
    fn lap(&mut self, body: &Statement) -> Evaluation<Option<Flow>> {
        Ok(match self.run(body)? {
            Flow::Return => Some(Flow::Return),
            Flow::Break => Some(Flow::Next),
            Flow::Next | Flow::Continue => None,
        })
    }
}

impl Cell {
    /// What it holds until it is given a value.
    pub fn nearest_zero(&self) -> i32 {
        let [least, most] = self.range;
        0.max(least).min(most)
    }

    /// What it holds if it is given `value`.
    pub fn admit(&self, value: i64, span: Span) -> Evaluation<i32> {
        let (value, [least, most]) = (if self.is_boolean { (value != 0).into() } else { value }, self.range);
        i32::try_from(value).ok().filter(|value| (least..=most).contains(value)).ok_or_else(|| {
            Fault::new(
                span,
                format!("`{}` would be {value}, which is outside [{least}, {most}]", shortened(&self.name)),
            )
        })
    }
}
