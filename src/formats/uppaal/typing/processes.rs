//! Processes: a template with its arguments.

use super::super::liberties::Liberty;
use super::super::tree::{Base, Declaration, Declarator, Edge, Name, State, Template, TypeName, extent};
use super::calls::wrong_count;
use super::types::{Shape, Type, range};
use super::value::{Access, Place, Value};
use super::{Definition, Entity, Member, Outcome, Scope, Typing};
use crate::game::{Relation, Role};
use crate::network::{Amount, Condition, Expr, Process, Region, Site, SiteKind, Synchronisation, Transition};
use crate::syntax::{Diagnostic, MAX_NESTING, Span, shortened};

const MOST_PROCESSES: usize = 1000;
/// The most ways in which one edge can select.
const MOST_CHOICES: usize = 1_000_000;

impl<'a> Definition<'a> {
    pub(super) fn parameters(self) -> Vec<(&'a TypeName<'a>, &'a Declarator<'a>)> {
        let declarations = match self {
            Self::Template(template) => &template.parameters,
            Self::Instance(instance) => &instance.parameters,
        };
        declarations
            .iter()
            .flat_map(|Declaration { kind, names }| names.iter().map(move |it| (kind, it)))
            .collect()
    }
}

/// `P(1,2)`.
pub(super) fn process_name(template: &str, arguments: &[i64]) -> String {
    let list: Vec<_> = arguments.iter().map(i64::to_string).collect();
    if list.is_empty() { template.to_owned() } else { format!("{template}({})", list.join(",")) }
}

impl<'a> Typing<'a> {
    pub(super) fn definition(&mut self, name: Name<'a>) -> Outcome<Definition<'a>> {
        match self.lookup(name.text, name.span)? {
            Entity::Template(definition) => Ok(definition),
            _ => Err(Diagnostic::error(name.span, format!("`{}` is not a template", shortened(name.text)))),
        }
    }

    /// The processes of one name in the `system` line: one for each way to fill in its parameters.
    pub(super) fn add_processes(&mut self, name: Name<'a>) -> Outcome<()> {
        let (definition, mut all) = (self.definition(name)?, vec![Vec::new()]);
        let mut ranges = Vec::new();
        for (written, declarator) in definition.parameters() {
            let kind = self.declared_type(written, declarator)?;
            let is_bounded = !declarator.is_reference && !matches!(written.base, Base::Integer(None));
            let [first, last] = range(&kind, written.span).ok().filter(|_| is_bounded).ok_or_else(|| {
                let message = format!(
                    "`{}` needs an argument for `{}`",
                    shortened(name.text),
                    shortened(declarator.name.text)
                );
                Diagnostic::error(name.span, message)
                    .with_hint("make a process of it, as in `P = Template(1);`")
            })?;
            let longer =
                |earlier: Vec<i64>| (first..=last).map(move |value| [&earlier[..], &[value.into()]].concat());
            all = all.into_iter().flat_map(longer).take(MOST_PROCESSES + 1).collect();
            ranges.push([first, last]);
            self.spend(all.len() * ranges.len(), name.span)?;
        }
        if self.members.len() + all.len() > MOST_PROCESSES {
            return Err(Diagnostic::over_limit(Some(name.span), "1,000", "processes"));
        }
        self.families.insert(name.text, ranges);
        all.into_iter().try_for_each(|arguments| {
            let process = process_name(name.text, &arguments);
            self.spend(1 + process.len() / 8, name.span)?;
            if self.member_indices.contains_key(&process) {
                return Err(Diagnostic::error(
                    name.span,
                    format!("`{}` is in the system twice", shortened(name.text)),
                ));
            }
            let arguments =
                arguments.into_iter().map(|it| (Value::Integer(Expr::Number(it)), name.span)).collect();
            self.scopes.push(Scope::new());
            let outcome = self.instantiate(process, definition, arguments, name.span);
            (self.owner, _) = (None, self.scopes.truncate(2));
            outcome
        })
    }

    fn instantiate(
        &mut self,
        name: String,
        mut definition: Definition<'a>,
        mut arguments: Vec<(Value, Span)>,
        mut span: Span,
    ) -> Outcome<()> {
        for _ in 0..MAX_NESTING {
            let parameters = definition.parameters();
            if parameters.len() != arguments.len() {
                return Err(wrong_count(span, parameters.len(), arguments.len()));
            }
            self.owner = if let Definition::Template(template) = definition {
                Some((template.name.text, shortened(&name)))
            } else {
                None
            };
            for ((written, declarator), (value, span)) in parameters.into_iter().zip(arguments) {
                let entity = self.template_parameter(written, declarator, value, span);
                self.define(declarator.name, entity);
            }
            let instance = match definition {
                Definition::Template(template) => return self.add_process(name, template),
                Definition::Instance(instance) => instance,
            };
            self.reads_scratch = false;
            arguments = instance
                .arguments
                .iter()
                .map(|term| Ok((self.value(term)?, term.span)))
                .collect::<Outcome<_>>()?;
            self.scopes.last_mut().into_iter().for_each(Scope::clear);
            (definition, span) = (self.definition(instance.template)?, instance.template.span);
        }
        Err(Diagnostic::over_limit(Some(span), "64", "levels of nesting"))
    }

    fn template_parameter(
        &mut self,
        written: &'a TypeName<'a>,
        declarator: &'a Declarator<'a>,
        value: Value,
        span: Span,
    ) -> Outcome<Entity<'a>> {
        let name = declarator.name;
        self.reads_scratch = false;
        let kind = self.declared_type(written, declarator)?;
        if let Value::Unknown(unknown) = value {
            return Ok(Entity::Unknown(unknown.refusal.into(), kind.is_integer_or_double()));
        }
        if let Shape::Opaque(refusal) = &kind.shape
            && !(written.is_constant && kind.is_double())
        {
            return Ok(Entity::Unknown(refusal.clone(), Some(false)));
        }
        let is_variable = matches!(&value, Value::Place(place) if place.access != Access::Constant);
        if is_variable && (written.is_constant || !declarator.is_reference) {
            self.liberties.note(Liberty::VariableByValue, span);
        }
        // A clock or a channel cannot be copied, and the older spelling copies no variable.
        let cannot_copy = kind.region != Region::State || kind.has_links();
        let is_shared =
            declarator.is_reference || (!written.is_constant && (cannot_copy || self.model.is_older));
        let mismatch = || {
            Diagnostic::error(
                span,
                format!("this must be a variable of the type of `{}`", shortened(name.text)),
            )
        };
        match value {
            Value::Place(place) if is_variable && is_shared => {
                self.note_types(&kind, &place.kind, span);
                let address =
                    Expr::Number(self.evaluate(false, span, |machine| machine.integer(&place.address))?);
                let access = if written.is_constant { Access::ReadOnly } else { place.access };
                // A channel is urgent or not as it was declared.
                let kind = Some(if kind.region == Region::Channel { place.kind.clone() } else { kind })
                    .filter(|it| it.matches(&place.kind));
                Ok(Entity::Place(
                    Place { address, access, kind: kind.ok_or_else(mismatch)?, ..place }.settled(),
                ))
            }
            _ if kind.region != Region::State || (declarator.is_reference && !written.is_constant) => {
                Err(mismatch())
            }
            value if written.is_constant || self.owner.is_none() => self.fixed(name, &kind, value, span),
            value => {
                if is_variable {
                    let message =
                        format!("`{}` has no `&`, so it gets a copy of this variable", shortened(name.text));
                    let warning =
                        Diagnostic::warning(span, message).with_hint("add `&` to share the variable");
                    self.report.add(warning);
                }
                let place = self.lasting(name, &kind, written.is_meta)?;
                let update = self.store(place.clone(), value, span)?;
                self.evaluate(true, span, |machine| machine.integer(&update)).map(|_| Entity::Place(place))
            }
        }
    }

    fn add_process(&mut self, name: String, template: &'a Template<'a>) -> Outcome<()> {
        self.spend(template.states.len() + template.edges.len(), template.name.span)?;
        template.items.iter().for_each(|item| self.declare(item));
        let kind = Type::integer([0, template.states.len() as i32 - 1]);
        let cell =
            self.allocate(&name, &kind, Region::State, Access::ReadOnly, template.name.span)?.extent.start;
        self.network.memory.state[cell] = template.initial as i32;
        self.site_names = template.states.iter().map(|state| (state.name.text, state.name.span)).collect();
        let sites = template.states.iter().map(|state| self.site(state)).collect();
        let mut process = Process { name: name.clone(), cell, sites, transitions: Vec::new() };
        for edge in &template.edges {
            let transition = self.scoped(|this| this.transition(edge, &template.states));
            process.add(transition);
        }
        self.site_names.clear();
        self.network.processes.push(process);
        self.member_indices.insert(name, self.members.len());
        let sites = template.states.iter().map(|state| state.name.text).zip(0..).collect();
        self.members.push(Member { template, scope: self.scopes.pop().unwrap_or_default(), sites });
        Ok(())
    }

    fn site(&mut self, state: &'a State<'a>) -> Site {
        let invariant = self
            .spend(state.name.text.len() / 32, state.name.span)
            .and_then(|()| self.condition(&state.invariant));
        let Some(invariant) = self.keep(invariant) else { return Site::new("", state.name.span) };
        self.note_site(state, &invariant);
        Site {
            kind: state.kind,
            role: if state.marks.is_flagged { Role::Environment } else { Role::Controller },
            invariant,
            position: state.marks.points.first().cloned(),
            ..Site::new(state.name.text, state.name.span)
        }
    }

    /// Notes what UPPAAL would refuse in a location.
    fn note_site(&mut self, State { name, invariant: terms, .. }: &State<'_>, invariant: &Condition) {
        let is_local = self.scopes.last().is_some_and(|scope| scope.contains_key(name.text));
        if is_local || matches!(self.find(name.text), Some(Entity::Type(_))) {
            self.liberties.note(Liberty::TakenName, name.span);
        }
        let is_whole = |amount: &Amount| match amount {
            Amount::Constant(number) => number.to_integer().is_some(),
            other => matches!(other, Amount::Integer(_)),
        };
        let is_refused = invariant
            .bounds()
            .iter()
            .any(|it| it.relation == Relation::Equal || (it.relation.bounds_below() && !is_whole(&it.bound)));
        if is_refused {
            self.liberties.note(Liberty::ClockInInvariant, extent(terms).unwrap_or(name.span));
        }
    }

    /// Each of its labels that has an error is reported, and left out.
    fn transition(&mut self, edge: &'a Edge<'a>, states: &[State<'_>]) -> Transition {
        let mut transition = Transition::new(edge.ends[0], edge.ends[1], edge.span);
        (transition.exact, transition.uncontrollable) = (edge.marks.is_flagged, !edge.is_controllable);
        transition.select = edge.select.iter().filter_map(|binder| self.bind(binder).ok()).collect();
        let guard = self.condition(&edge.guard);
        transition.guard = self.keep(guard).unwrap_or(Condition::TRUE);
        let checked = self.check_edge(edge, states, &mut transition);
        self.keep(checked);
        for term in &edge.updates {
            let update = self.update(term);
            transition.updates.extend(self.keep(update));
        }
        transition
    }

    /// Gives `transition` its channel, and checks that its labels go together.
    fn check_edge(
        &mut self,
        edge: &'a Edge<'a>,
        states: &[State<'_>],
        transition: &mut Transition,
    ) -> Outcome<()> {
        let (cells, guard) = (&self.network.program.scratch, extent(&edge.guard).unwrap_or(edge.span));
        if transition.select.iter().fold(1_usize, |ways, &cell| ways.saturating_mul(cells[cell].count()))
            > MOST_CHOICES
        {
            return Err(Diagnostic::over_limit(Some(edge.span), "1,000,000", "ways to select"));
        }
        if !transition.guard.rates().is_empty() {
            return Err(Diagnostic::error(guard, "a rate belongs in an invariant"));
        }
        let [leaves_branch, enters_branch] = edge.ends.map(|end| states[end].kind == SiteKind::BranchPoint);
        if leaves_branch && (enters_branch || !edge.guard.is_empty() || edge.synchronisation.is_some()) {
            let message = "an edge out of a branch point has no guard and no channel, and ends in a location";
            return Err(Diagnostic::error(edge.span, message));
        }
        let Some((term, sends)) = &edge.synchronisation else { return Ok(()) };
        let not_channel = || Diagnostic::error(term.span, "this is not a channel");
        let Value::Place(place) = self.value(term)? else { return Err(not_channel()) };
        let Shape::Channel { .. } = place.kind.shape else { return Err(not_channel()) };
        self.spend(place.extent.len() / 64, term.span)?;
        if self.network.channels[place.extent].iter().any(|it| it.is_urgent)
            && !transition.guard.bounds().is_empty()
        {
            return Err(Diagnostic::error(guard, "an edge on an urgent channel cannot compare clocks"));
        }
        transition.synchronisation = Some(Synchronisation { channel: place.address, sends: *sends });
        Ok(())
    }
}
