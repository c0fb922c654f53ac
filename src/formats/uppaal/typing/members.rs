//! How a query names a process, and its locations and variables.

use super::super::tree::{Form, Name, Term};
use super::processes::process_name;
use super::terms::missing;
use super::value::Value;
use super::{Entity, Member, Outcome, Typing, unsupported};
use crate::game::Relation;
use crate::network::{Expr, Fault, Index, Operator, Region};
use crate::syntax::{Diagnostic, Span, shortened};

impl Member<'_> {
    /// The location `name`. One that has only the id `id0` in XML is `_id0` to UPPAAL, and may be either here.
    fn site(&self, name: &str) -> Option<usize> {
        if let Some(&site) = self.sites.get(name) {
            return Some(site);
        }
        let bare = name.strip_prefix('_').unwrap_or(name);
        let is_id = bare.strip_prefix("id").is_some_and(|digits| digits.parse::<u64>().is_ok());
        if !is_id || self.scope.contains_key(name) {
            return None;
        }
        self.sites.get(bare).or_else(|| self.sites.get(format!("_{bare}").as_str())).copied()
    }
}

impl<'a> Typing<'a> {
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
        let process = match self.named_process(owner) {
            Ok(Some(process)) => process,
            Ok(None) => return Ok(None),
            Err(error) => return self.varying_member(owner, name, span).unwrap_or(Err(error)).map(Some),
        };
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
        self.member_of(index, name, span).map(Some)
    }

    fn member_of(&self, process: usize, name: Name<'a>, span: Span) -> Outcome<Value> {
        let member = &self.members[process];
        let owner = shortened(&self.network.processes[process].name);
        match (member.site(name.text), member.scope.get(name.text)) {
            (Some(site), None) => Ok(Value::Integer(self.is_in(process, site))),
            (None, Some(entity)) => {
                entity.clone().into_value(name.text, span).map(|value| self.loaded(value))
            }
            (Some(_), Some(_)) => {
                let message =
                    format!("`{owner}` has both a location and a variable `{}`", shortened(name.text));
                Err(Diagnostic::error(span, message).with_hint("rename one"))
            }
            (None, None) if name.text == "location" => Err(unsupported(span, "queries about `.location`")),
            (None, None) => {
                let lead = format!("`{owner}` has no location or variable");
                Err(missing(&lead, name, member.template.states.iter().map(|state| state.name.text)))
            }
        }
    }

    /// `P(k).name`, where `k` reads variables; unless `owner` has another form.
    fn varying_member(&mut self, owner: &'a Term<'a>, name: Name<'a>, span: Span) -> Option<Outcome<Value>> {
        let Form::Call(head, arguments) = &owner.form else { return None };
        let Form::Name(template) = head.form else { return None };
        let ranges = self.families.get(template)?.clone();
        if ranges.len() != arguments.len() || ranges.iter().any(|[first, last]| first > last) {
            return None;
        }
        let each = arguments.iter().zip(&ranges).map(|(term, &range)| {
            // As an index from its own first value, it is itself, and is checked against the range.
            let index = self.integer(term)?;
            let base = Expr::Number(range[0].into());
            Ok(Expr::Index(Box::new(Index { base, index, range, stride: 1, span: term.span })))
        });
        let arguments = each.collect::<Outcome<Vec<_>>>();
        Some(arguments.and_then(|arguments| self.among(template, &arguments, ranges, name, span)))
    }

    /// The member `name` of the one process of `template` that has `arguments`, which are within `ranges`.
    fn among(
        &mut self,
        template: &str,
        arguments: &[Expr],
        ranges: Vec<[i32; 2]>,
        name: Name<'a>,
        span: Span,
    ) -> Outcome<Value> {
        self.spend(span.end - span.start, span)?;
        let Some(axis) = ranges.iter().position(|[first, last]| first < last) else {
            let values: Vec<_> = ranges.iter().map(|&[only, _]| only.into()).collect();
            let process = self.member_indices.get(&process_name(template, &values));
            let process = process.ok_or_else(|| Diagnostic::error(span, "the system has no such process"))?;
            return self.member_of(*process, name, span);
        };
        // Halving keeps the choice shallow, however many processes there are.
        let [first, last] = ranges[axis];
        let middle = first + (last - first) / 2;
        let mut half = |range| {
            let mut own = ranges.clone();
            own[axis] = range;
            self.among(template, arguments, own, name, span)
        };
        let lower = half([first, middle])?;
        let upper = half([middle + 1, last])?;
        let at_most = Operator::Compare(Relation::AtMost);
        let is_lower = arguments[axis].clone().then(at_most, Expr::Number(middle.into()), span);
        self.choice([Value::Integer(is_lower), lower, upper], span)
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
            .filter_map(|(index, (process, member))| Some((index, &process.name, member.site(location)?)))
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
