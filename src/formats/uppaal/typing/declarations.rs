//! Declarations: the cells that they take, and what those start with.

use super::super::tree::{Base, Declaration, Declarator, Form, Item, Name, Term, TypeName};
use super::types::{Shape, Type};
use super::value::{Access, Place, Value};
use super::{Definition, Entity, Outcome, Typing, unsupported};
use crate::network::{Amount, Cell, Channel, Clock, Expr, Operator, Region};
use crate::number::Rational;
use crate::syntax::{Constant, Diagnostic, Span, shortened};

/// The most cells of each region.
const MOST_CELLS: usize = 200_000;

impl<'a> Typing<'a> {
    /// Declares what stands outside functions.
    pub(super) fn declare(&mut self, item: &'a Item<'a>) {
        match item {
            Item::Variables(Declaration { kind, names }) => names.iter().for_each(|declarator| {
                let entity = match self.variable(kind, declarator) {
                    // Such a constant does no harm until it is used.
                    Err(error) if kind.is_constant && error.message.ends_with("not supported") => {
                        Ok(Entity::Broken(error.into()))
                    }
                    entity => entity,
                };
                self.define(declarator.name, entity);
            }),
            Item::Types(Declaration { kind, names }) => names.iter().for_each(|declarator| {
                let entity = self.declared_type(kind, declarator).map(Entity::Type);
                self.define(declarator.name, entity);
            }),
            Item::Function(function) => {
                let entity = self.function(function);
                self.define(function.name, entity);
            }
            Item::Template(template) => {
                self.define(template.name, Ok(Entity::Template(Definition::Template(template))))
            }
            Item::Instance(instance) => {
                // Its template must be known by now, so that none can lead back to itself.
                let entity = self
                    .definition(instance.template)
                    .map(|_| Entity::Template(Definition::Instance(instance)));
                self.define(instance.name, entity);
            }
            Item::Unsupported(what, span, names) => {
                self.keep::<()>(Err(unsupported(*span, what)));
                names.iter().for_each(|&name| self.define(name, Err(unsupported(*span, what))));
            }
        }
    }

    pub(super) fn declared_type(
        &mut self,
        kind: &'a TypeName<'a>,
        declarator: &'a Declarator<'a>,
    ) -> Outcome<Type> {
        self.type_of(kind).and_then(|base| self.with_dimensions(&base, declarator))
    }

    /// New cells for a value of `kind`. Variables go to `region`, and each starts as near to 0 as it can.
    pub(super) fn allocate(
        &mut self,
        name: &str,
        kind: &Type,
        region: Region,
        access: Access,
        span: Span,
    ) -> Outcome<Place> {
        self.spend(4 * kind.size, span)?;
        let (region, network) =
            (if kind.region == Region::State { region } else { kind.region }, &mut self.network);
        let first = match region {
            Region::State => network.program.state.len(),
            Region::Scratch => network.program.scratch.len(),
            Region::Clock => network.clocks.len(),
            Region::Channel => network.channels.len(),
        };
        if first + kind.size > MOST_CELLS {
            return Err(Diagnostic::over_limit(Some(span), "200,000", "variables, clocks or channels"));
        }
        kind.for_each_cell(name, &mut |name, shape| match (*shape).clone() {
            Shape::Integer { range, is_boolean } => {
                let (cells, values) = match region {
                    Region::State => (&mut network.program.state, &mut network.memory.state),
                    _ => (&mut network.program.scratch, &mut network.memory.scratch),
                };
                cells.push(Cell { name: name.into(), range, is_boolean });
                values.push(0.clamp(range[0], range[1]));
            }
            Shape::Clock { is_hybrid } => {
                network.clocks.push(Clock {
                    name: name.into(),
                    in_game: None,
                    weight: Rational::ZERO,
                    default_rate: Rational::ONE,
                });
                self.clocks.push((span, is_hybrid));
            }
            Shape::Channel { is_urgent, is_broadcast } => {
                network.channels.push(Channel { is_urgent, is_broadcast })
            }
            Shape::Array(..) | Shape::Record(_) => {}
        });
        Ok(Place::at(region, first, kind.clone(), access))
    }

    /// A variable of the state, or clocks, or channels.
    pub(super) fn lasting(&mut self, name: Name<'_>, kind: &Type) -> Outcome<Place> {
        let qualified = self.qualified(&shortened(name.text));
        let place = self.allocate(&qualified, kind, Region::State, Access::Writable, name.span)?;
        self.variables
            .extend((place.region == Region::State).then(|| (qualified, place.extent.clone(), false)));
        Ok(place)
    }

    /// Adds to `updates` what gives `place` the value of an initialiser.
    pub(super) fn initialise(
        &mut self,
        place: Place,
        term: &'a Term<'a>,
        updates: &mut Vec<Expr>,
    ) -> Outcome<()> {
        let Form::List(parts) = &term.form else {
            let value = self.value(term)?;
            return self.store(place, value, term.span).map(|update| updates.push(update));
        };
        let kinds: Vec<&Type> = match &place.kind.shape {
            Shape::Array(element, _) => vec![element; place.kind.size / element.size],
            Shape::Record(fields) => fields.iter().map(|(_, kind)| kind).collect(),
            _ => return self.value(term).map(drop),
        };
        if kinds.len() != parts.len() {
            return Err(Diagnostic::error(
                term.span,
                format!("this has {} values, where {} are needed", parts.len(), kinds.len()),
            ));
        }
        let mut offset = 0;
        kinds.into_iter().zip(parts).try_for_each(|(kind, part)| {
            let address = place.address.clone().then(Operator::Add, Expr::Number(offset), part.span);
            offset += kind.size as i64;
            self.initialise(Place { address, kind: kind.clone(), ..place.clone() }, part, updates)
        })
    }

    fn variable(&mut self, written: &'a TypeName<'a>, declarator: &'a Declarator<'a>) -> Outcome<Entity<'a>> {
        let Declarator { name, initial, .. } = declarator;
        self.reads_scratch = false;
        if written.is_constant {
            return self.named_constant(written, declarator);
        }
        let kind = self.declared_type(written, declarator)?;
        let (place, mut updates) = (self.lasting(*name, &kind)?, Vec::new());
        match (initial, place.region) {
            (Some(Term { form: Form::Integer(0), .. }), Region::Clock) => {}
            (Some(term), Region::Clock) => self.late_clocks.push((place.extent.clone(), term.span)),
            (Some(term), _) => self.initialise(place.clone(), term, &mut updates)?,
            (None, Region::State) => {
                let cells = &self.network.program.state[place.extent.clone()];
                let hint = "a variable starts at 0 unless it is given a value";
                cells.iter().try_for_each(|cell| {
                    cell.admit(0, name.span).map(drop).map_err(|it| Diagnostic::from(it).with_hint(hint))
                })?;
            }
            (None, _) => {}
        }
        self.evaluate(true, name.span, |machine| machine.integer(&Expr::Sequence(updates)))?;
        Ok(Entity::Place(place))
    }

    /// A constant, which the user may have given another value.
    fn named_constant(
        &mut self,
        written: &'a TypeName<'a>,
        declarator: &'a Declarator<'a>,
    ) -> Outcome<Entity<'a>> {
        let Declarator { name, dimensions, initial, .. } = declarator;
        let term =
            initial.as_ref().ok_or_else(|| Diagnostic::error(name.span, "a constant needs a value"))?;
        let is_decimal = matches!(written.base, Base::Double) && dimensions.is_empty();
        let kind = (!is_decimal).then(|| self.declared_type(written, declarator)).transpose()?;
        if let Some(kind) = kind.as_ref().filter(|kind| !kind.is_integer()) {
            let (place, mut updates) =
                (self.allocate(name.text, kind, Region::Scratch, Access::Constant, name.span)?, Vec::new());
            self.initialise(place.clone(), term, &mut updates)?;
            return self
                .evaluate(false, term.span, |machine| machine.integer(&Expr::Sequence(updates)))
                .map(|_| Entity::Place(place));
        }
        let key = self
            .owner
            .as_ref()
            .map_or_else(|| name.text.to_owned(), |(template, _)| format!("{template}.{}", name.text));
        self.reads_names = false;
        let value = match (self.value(term)?, self.set.get(&key)) {
            (_, Some(given)) => match given.to_integer() {
                Some(integer) => Value::Integer(Expr::Number(integer)),
                None => Value::Amount(Amount::Constant(given.clone())),
            },
            (value, None) => value,
        };
        let (is_derived, entity) = (self.reads_names, self.fixed(*name, kind.as_ref(), value, term.span));
        let value = match &entity {
            Ok(Entity::Integer(integer)) => (*integer).into(),
            Ok(Entity::Decimal(number)) => number.clone(),
            _ => Rational::ZERO,
        };
        let is_new = self.owner.is_none()
            || self
                .members
                .iter()
                .all(|member| Some(member.template.name.text) != self.owner.as_ref().map(|it| it.0));
        self.constants.extend(is_new.then_some(Constant { name: key, value, span: term.span, is_derived }));
        entity
    }

    /// The constant of type `kind`, or else `double`, that has this value.
    pub(super) fn fixed(
        &mut self,
        name: Name<'_>,
        kind: Option<&Type>,
        value: Value,
        span: Span,
    ) -> Outcome<Entity<'a>> {
        let Some(kind) = kind else {
            let amount = self.as_amount(value, span)?;
            return self.evaluate(false, span, |machine| machine.amount(&amount)).map(Entity::Decimal);
        };
        let Shape::Integer { range, is_boolean } = kind.shape else {
            let place = self.allocate(name.text, kind, Region::Scratch, Access::Constant, name.span)?;
            let copy = self.store(place.clone(), value, span)?;
            return self
                .evaluate(false, span, |machine| machine.integer(&copy))
                .map(|_| Entity::Place(place));
        };
        let (cell, integer) =
            (Cell { name: shortened(name.text), range, is_boolean }, self.as_integer(value, span)?);
        self.evaluate(false, span, |machine| cell.admit(machine.integer(&integer)?, span))
            .map(|it| Entity::Integer(it.into()))
    }
}
