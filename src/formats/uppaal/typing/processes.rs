//! Processes: a template with its arguments, and how a query names one.

use super::super::tree::{
    Base, Declaration, Declarator, Edge, Form, Name, State, Template, Term, TypeName, extent,
};
use super::functions::wrong_count;
use super::terms::missing;
use super::types::{Shape, Type, range};
use super::value::{Access, Place, Value};
use super::{Definition, Entity, Member, Outcome, Scope, Typing};
use crate::game::{Relation, Role};
use crate::network::{
    Condition, Expr, Fault, Operator, Process, Region, Site, SiteKind, Synchronisation, Transition,
};
use crate::syntax::{Diagnostic, MAX_NESTING, Span, shortened};

const MOST_PROCESSES: usize = 1000;
/// The most ways in which one edge can select.
const MOST_CHOICES: usize = 1_000_000;

impl<'a> Definition<'a> {
    fn parameters(self) -> Vec<(&'a TypeName<'a>, &'a Declarator<'a>)> {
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
fn process_name(template: &str, arguments: &[i64]) -> String {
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
            self.spend(all.len() * all[0].len(), name.span)?;
        }
        if self.members.len() + all.len() > MOST_PROCESSES {
            return Err(Diagnostic::over_limit(Some(name.span), "1,000", "processes"));
        }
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
        if written.is_constant && matches!(written.base, Base::Double) {
            return self.fixed(name, None, value, span);
        }
        let kind = self.declared_type(written, declarator)?;
        let mismatch = || {
            Diagnostic::error(
                span,
                format!("this must be a variable of the type of `{}`", shortened(name.text)),
            )
        };
        match value {
            // The older spelling passes every variable by reference, and the present one passes none by value.
            Value::Place(place)
                if place.access != Access::Constant && (declarator.is_reference || !written.is_constant) =>
            {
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
            value if written.is_constant || self.owner.is_none() => {
                self.fixed(name, Some(&kind), value, span)
            }
            value => {
                let place = self.lasting(name, &kind)?;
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
        let sites = template.states.iter().map(|state| self.site(state)).collect();
        let mut process = Process { name: name.clone(), cell, sites, transitions: Vec::new() };
        for edge in &template.edges {
            let transition = self.scoped(|this| this.transition(edge, &template.states));
            process.add(transition);
        }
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
        Site {
            kind: state.kind,
            role: if state.marks.is_flagged { Role::Environment } else { Role::Controller },
            invariant,
            position: state.marks.points.first().cloned(),
            ..Site::new(state.name.text, state.name.span)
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

    /// The name of the process that `term` would be, if it is a template's name in a query, with any arguments.
    fn named_process(&mut self, term: &'a Term<'a>) -> Outcome<Option<String>> {
        let (head, arguments) = if let Form::Call(head, arguments) = &term.form {
            (&**head, &arguments[..])
        } else {
            (term, &[][..])
        };
        match head.form {
            Form::Name(word) if self.is_in_query && matches!(self.find(word), Some(Entity::Template(_))) => {
                let arguments =
                    arguments.iter().map(|term| self.constant(term)).collect::<Outcome<Vec<_>>>()?;
                Ok(Some(process_name(word, &arguments)))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn process_of(&mut self, term: &'a Term<'a>) -> Outcome<Option<usize>> {
        Ok(self.named_process(term)?.and_then(|name| self.member_indices.get(&name).copied()))
    }

    /// The location or the variable `name` of `owner`, if that is a process.
    pub(super) fn member(
        &mut self,
        owner: &'a Term<'a>,
        name: Name<'a>,
        span: Span,
    ) -> Outcome<Option<Value>> {
        let Some(process) = self.named_process(owner)? else { return Ok(None) };
        let Some(&index) = self.member_indices.get(&process) else {
            let names = self.network.processes.iter().map(|it| it.name.as_str());
            let error =
                missing("the system has no process", Name { text: &process, span: owner.span }, names);
            // Under a quantifier, as in `i < N imply P(i + 1).Done`, it may never be looked at.
            let is_bound = self.scopes.len() > 2 && matches!(owner.form, Form::Call(..));
            return if is_bound {
                Ok(Some(Value::Integer(Expr::Fail(Fault::new(owner.span, error.message)))))
            } else {
                Err(error)
            };
        };
        let Member { template, scope, sites } = &self.members[index];
        match (sites.get(name.text), scope.get(name.text)) {
            (Some(&site), _) => Ok(Some(Value::Integer(self.is_in(index, site)))),
            (None, Some(entity)) => entity.clone().into_value(name.text, span).map(Some),
            (None, None) => {
                let lead = format!("`{}` has no location or variable", shortened(&process));
                Err(missing(&lead, name, template.states.iter().map(|state| state.name.text)))
            }
        }
    }

    fn is_in(&self, process: usize, site: usize) -> Expr {
        let cell = Region::State.at(self.network.processes[process].cell);
        cell.read().then(Operator::Compare(Relation::Equal), Expr::Number(site as i64), Span::default())
    }

    /// The goal of being in `target`, which is `P.Done`, or `Done` if just one process has such a location.
    pub fn target(&mut self, target: Name<'_>) -> Outcome<(String, Expr)> {
        self.spend(self.members.len(), target.span)?;
        let (owner, location) =
            target.text.rsplit_once('.').map_or((None, target.text), |(owner, it)| (Some(owner), it));
        let processes = self.network.processes.iter().zip(&self.members).enumerate();
        let found: Vec<_> = processes
            .filter(|(_, (process, _))| owner.is_none_or(|owner| owner == process.name))
            .filter_map(|(index, (process, member))| {
                Some((index, &process.name, *member.sites.get(location)?))
            })
            .collect();
        match found[..] {
            [(index, process, site)] => Ok((format!("{process}.{location}"), self.is_in(index, site))),
            [(_, first, _), ..] => {
                Err(Diagnostic::error(target.span, format!("several processes have a location `{location}`"))
                    .with_hint(format!("say which, as in `{first}.{location}`")))
            }
            [] => {
                let each = self.network.processes.iter().flat_map(|process| {
                    let prefix = owner.map_or_else(String::new, |_| format!("{}.", process.name));
                    process.sites.iter().map(move |site| format!("{prefix}{}", site.name))
                });
                let names: Vec<_> = each.take(1000).collect();
                Err(missing("the model has no location", target, names.iter().map(String::as_str)))
            }
        }
    }
}
