//! Declarations: the cells that they take, and what those start with.

use super::super::liberties::Liberty;
use super::super::tree::{Declaration, Declarator, Form, Item, Name, Term, TypeName};
use super::terms::missing;
use super::types::{ANY_INTEGER, Shape, Type};
use super::value::{Access, Place, Value};
use super::{Definition, Entity, Outcome, Typing, Variable, unsupported};
use crate::network::{Address, Amount, Cell, Channel, Clock, Expr, MAX_CELLS, Operator, Region, Unknown};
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
                    // Such a value does no harm unless the answer depends on it.
                    Err(error) if error.is_unsupported() => Ok(Entity::Unknown(error.into(), None)),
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
                let template = self.definition(instance.template);
                if template.as_ref().is_ok_and(|it| it.parameters().len() != instance.arguments.len()) {
                    self.liberties.note(Liberty::ArgumentCount, instance.template.span);
                }
                let entity = template.map(|_| Entity::Template(Definition::Instance(instance)));
                self.define(instance.name, entity);
            }
            Item::External(functions) => functions.iter().for_each(|(name, parameters)| {
                self.define(*name, Ok(Entity::External(parameters, name.span)));
            }),
            Item::Hook(span, terms) => terms.iter().for_each(|term| {
                let since = self.side_effects.len();
                let checked = self.value(term);
                self.keep(checked);
                let refusal = unsupported(*span, "`before_update` and `after_update`")
                    .with_hint("this one changes what the answer depends on; move it to the edges");
                let hook =
                    self.unknown(Unknown { effects: self.side_effects[since..].to_vec(), ..refusal.into() });
                self.hooks.push(hook);
            }),
            Item::Hollow(name) => {
                let error = Diagnostic::error(name.span, "this template has no locations");
                self.define(*name, Ok(Entity::Broken(error.into())));
            }
            Item::Dynamic => {}
            Item::Unsupported(what, span) => _ = self.keep::<()>(Err(unsupported(*span, what))),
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
        self.objects.add(Address { region, index: first });
        let mut links = Vec::new();
        kind.for_each_cell(name, &mut |name, shape| {
            let (range, is_boolean) = match shape {
                &Shape::Integer { range, is_boolean } => (range, is_boolean),
                &Shape::Clock { is_hybrid } => {
                    let clock = Clock {
                        name: name.into(),
                        in_game: None,
                        weight: Rational::ZERO,
                        default_rate: Rational::ONE,
                    };
                    network.clocks.push(clock);
                    return self.clocks.push((span, is_hybrid));
                }
                &Shape::Channel { is_urgent, is_broadcast } => {
                    return network.channels.push(Channel { is_urgent, is_broadcast });
                }
                Shape::Link(linked) => {
                    links.push((network.program.state.len(), name.to_owned(), linked.clone()));
                    (ANY_INTEGER, false)
                }
                _ => (ANY_INTEGER, false),
            };
            let (cells, values) = match region {
                Region::State => (&mut network.program.state, &mut network.memory.state),
                _ => (&mut network.program.scratch, &mut network.memory.scratch),
            };
            let cell = Cell { name: name.into(), range, is_boolean };
            values.push(cell.nearest_zero());
            cells.push(cell);
        });
        if region != Region::State && !links.is_empty() {
            return Err(Diagnostic::error(
                span,
                "a struct that has clocks cannot be a constant, or a function's own",
            ));
        }
        for (cell, name, linked) in links {
            let Place { region, extent, .. } = self.allocate(&name, &linked, region, access, span)?;
            self.network.memory.state[cell] = (region as usize * MAX_CELLS + extent.start) as i32;
            self.links.insert(cell, (region, extent));
        }
        Ok(Place::at(region, first, kind.clone(), access))
    }

    /// A variable of the state, or clocks, or channels.
    pub(super) fn lasting(&mut self, name: Name<'_>, kind: &Type, is_meta: bool) -> Outcome<Place> {
        check_room(name, kind)?;
        let qualified = self.qualified(&shortened(name.text));
        let place = self.allocate(&qualified, kind, Region::State, Access::Writable, name.span)?;
        if place.region != Region::State {
            return Ok(place);
        }
        let variable =
            |text, cells| Variable { name: text, cells, span: name.span, is_meta, is_written: false };
        if kind.find_cell(|shape| !matches!(shape, Shape::Integer { .. })).is_none() {
            self.variables.push(variable(qualified, place.extent.clone()));
            return Ok(place);
        }
        // Only its integers are part of a state's name.
        let mut cell = place.extent.start;
        kind.for_each_cell(&qualified, &mut |text, shape| {
            if matches!(shape, Shape::Integer { .. }) {
                self.variables.push(variable(text.to_owned(), cell..cell + 1));
            }
            cell += 1;
        });
        Ok(place)
    }

    /// Adds to `updates` what gives `place` the value of an initialiser.
    pub(super) fn initialise(
        &mut self,
        place: Place,
        term: &'a Term<'a>,
        updates: &mut Vec<Expr>,
    ) -> Outcome<()> {
        let place = self.followed(place, term.span)?;
        let Form::List(parts) = &term.form else {
            if place.region == Region::Clock {
                return self.start_clocks(&place, term);
            }
            return self.store_term(place, term).map(|update| updates.push(update));
        };
        let (kinds, fields): (Vec<&Type>, Vec<&str>) = match &place.kind.shape {
            Shape::Array(element, _) => (vec![element; place.kind.size / element.size], Vec::new()),
            Shape::Record(fields) => fields.iter().map(|(field, kind)| (kind, field.as_str())).unzip(),
            _ => return self.value(term).map(drop),
        };
        if kinds.len() != parts.len() {
            let message = format!("this has {} values, where {} are needed", parts.len(), kinds.len());
            return Err(Diagnostic::error(term.span, message));
        }
        let mut offset = 0;
        for (kind, part) in kinds.into_iter().zip(self.in_order(parts, &fields)?) {
            let address = place.address.clone().then(Operator::Add, Expr::Number(offset), part.span);
            offset += kind.size as i64;
            self.initialise(Place { address, kind: kind.clone(), ..place.clone() }.settled(), part, updates)?;
        }
        Ok(())
    }

    /// The parts of an initialiser in the order of `fields`. One without a name follows the one before it.
    fn in_order(
        &mut self,
        parts: &'a [(Option<Name<'a>>, Term<'a>)],
        fields: &[&str],
    ) -> Outcome<Vec<&'a Term<'a>>> {
        let mut ordered = vec![None; parts.len()];
        let mut next = 0;
        for (name, term) in parts {
            if let Some(name) = *name {
                if fields.is_empty() {
                    return Err(Diagnostic::error(name.span, "the elements of an array have no names"));
                }
                self.spend(fields.len() / 16, name.span)?;
                let known = fields.iter().position(|field| *field == name.text);
                next =
                    known.ok_or_else(|| missing("the struct has no field", name, fields.iter().copied()))?;
            }
            match ordered.get_mut(next) {
                Some(slot @ None) => *slot = Some(term),
                Some(_) => return Err(Diagnostic::error(term.span, "this field has a value already")),
                None => return Err(Diagnostic::error(term.span, "this comes after the last field")),
            }
            next += 1;
        }
        Ok(ordered.into_iter().flatten().collect())
    }

    /// Notes the clocks of `place` unless `term`, their first value, is 0.
    fn start_clocks(&mut self, place: &Place, term: &'a Term<'a>) -> Outcome<()> {
        let is_zero = match self.value(term)? {
            Value::Integer(integer) => integer.as_number() == Some(0),
            Value::Amount(amount) => amount.as_constant() == Some(&Rational::ZERO),
            _ => false,
        };
        if !is_zero {
            self.late_clocks.push((place.extent.clone(), term.span));
        }
        Ok(())
    }

    fn variable(&mut self, written: &'a TypeName<'a>, declarator: &'a Declarator<'a>) -> Outcome<Entity<'a>> {
        let Declarator { name, initial, .. } = declarator;
        self.reads_scratch = false;
        if written.is_constant {
            return self.named_constant(written, declarator);
        }
        let kind = self.declared_type(written, declarator)?;
        let place = self.lasting(*name, &kind, written.is_meta)?;
        let Some(term) = initial else {
            if place.region == Region::State {
                let cells = &self.network.program.state;
                let unset: Vec<_> =
                    place.extent.clone().filter(|&cell| cells[cell].nearest_zero() != 0).collect();
                self.watch.unwritten.extend(&unset);
                self.network.unset.extend(unset.into_iter().map(|cell| (cell, name.span)));
            }
            return Ok(Entity::Place(place));
        };
        let mut updates = Vec::new();
        self.reads_state = false;
        self.pure(term.span, |this| this.initialise(place.clone(), term, &mut updates))?;
        if self.reads_state {
            self.liberties.note(Liberty::VariableInitialiser, term.span);
        }
        self.prepare(&Expr::Sequence(updates), name.span)?;
        Ok(Entity::Place(place))
    }

    /// A constant, which the user may have given another value.
    fn named_constant(
        &mut self,
        written: &'a TypeName<'a>,
        declarator: &'a Declarator<'a>,
    ) -> Outcome<Entity<'a>> {
        let Declarator { name, initial, .. } = declarator;
        let term =
            initial.as_ref().ok_or_else(|| Diagnostic::error(name.span, "a constant needs a value"))?;
        let kind = self.declared_type(written, declarator)?.exact();
        if !kind.is_integer() && !kind.is_double() {
            let (place, mut updates) =
                (self.allocate(name.text, &kind, Region::Scratch, Access::Constant, name.span)?, Vec::new());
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
        let (is_derived, entity) = (self.reads_names, self.fixed(*name, &kind, value, term.span));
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
        if is_new {
            self.constants.push(Constant { name: key, value, span: term.span, is_derived });
        }
        entity
    }

    /// The constant of type `kind` that has this value.
    pub(super) fn fixed(
        &mut self,
        name: Name<'_>,
        kind: &Type,
        value: Value,
        span: Span,
    ) -> Outcome<Entity<'a>> {
        if let Value::Unknown(unknown) = value {
            return Ok(Entity::Unknown(unknown.refusal.into(), kind.is_integer_or_double()));
        }
        if kind.is_double() {
            let amount = self.as_amount(value, span)?;
            return self.evaluate(false, span, |machine| machine.amount(&amount)).map(Entity::Decimal);
        }
        let Shape::Integer { range, is_boolean } = kind.shape else {
            let place =
                self.allocate(name.text, &kind.exact(), Region::Scratch, Access::Constant, name.span)?;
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

/// Refuses a variable that can hold no value.
pub(super) fn check_room(name: Name<'_>, kind: &Type) -> Outcome<()> {
    match kind.find_cell(|shape| matches!(shape, Shape::Integer { range: [least, most], .. } if least > most))
    {
        Some(_) => {
            Err(Diagnostic::error(name.span, format!("the range of `{}` is empty", shortened(name.text))))
        }
        None => Ok(()),
    }
}
