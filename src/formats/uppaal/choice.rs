//! Which query is answered and at what cost, and what the user must be told about that.

use super::query::{Aim, Query, Question};
use super::settings::{Choice, Settings};
use super::tree::{Form, Name, Term};
use super::typing::{Cost, Outcome, Typing};
use super::{Asked, Shell};
use crate::network::{Condition, Expr, Operator};
use crate::syntax::{Diagnostic, Severity, Span, is_blank, shortened};

/// What the text asks, parsed.
pub struct Agenda<'a> {
    pub text: &'a str,
    pub settings: &'a Settings,
    pub queries: Vec<Query<'a>>,
    /// The query that is asked in place of those.
    pub own: Option<Query<'a>>,
    pub cost: Option<Outcome<Term<'a>>>,
    /// The term `cost`.
    pub usual_cost: Term<'a>,
    pub shell: Shell,
    /// Whether a lone hybrid clock is the cost even if the text may do more than add to it.
    pub trusts_guess: bool,
}

/// A question whose names have been looked up.
struct Typed {
    goal: Condition,
    safe: Condition,
    cost: Option<Cost>,
}

impl<'a> Agenda<'a> {
    fn quote(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    fn typed_cost(&self, typing: &mut Typing<'a>, term: &'a Term<'a>) -> Outcome<Cost> {
        match term.form {
            Form::Name("time") if !typing.knows("time") => Ok(Cost::time()),
            _ => typing.cost(term, self.quote(term.span).to_owned()),
        }
    }

    fn typed(&self, typing: &mut Typing<'a>, query: &'a Query<'a>) -> Outcome<Typed> {
        let Question { goal, safe, aim, .. } = query.question.as_ref().map_err(Clone::clone)?;
        let cost = match aim {
            Aim::Foreign(reason) => return Err(Diagnostic::error(query.span, *reason)),
            Aim::Time => Some(Cost::time()),
            Aim::Least(term) => Some(self.typed_cost(typing, term)?),
            Aim::Cost | Aim::Run => None,
        };
        let safe = safe.as_ref().map_or(Ok(Condition::TRUE), |safe| typing.goal(safe))?;
        Ok(Typed { goal: typing.goal(goal)?, safe, cost })
    }

    /// For each of the model's queries, why it cannot be answered, if it cannot.
    pub fn problems(&'a self, typing: &mut Typing<'a>) -> Vec<Option<Diagnostic>> {
        self.queries.iter().map(|query| self.typed(typing, query).err()).collect()
    }

    /// The query to answer when none was chosen. `problems` are those of all.
    fn first(
        &'a self,
        problems: &[Option<Diagnostic>],
        is_plain: bool,
    ) -> Result<&'a Query<'a>, Vec<Diagnostic>> {
        let all = || self.queries.iter().zip(problems);
        let answerable = || all().filter(|(_, problem)| problem.is_none()).map(|(query, _)| query);
        let has_aim = |query: &Query<'_>, test: fn(&Aim<'_>) -> bool| {
            query.question.as_ref().is_ok_and(|it| test(&it.aim))
        };
        // Beside a query that asks for a strategy, one about runs often names the state to be avoided.
        let asks_strategy = self.queries.iter().any(|query| query.is_about_strategy);
        let leaves_cost_open =
            answerable().find(|query| self.cost.is_some() && has_aim(query, |aim| matches!(aim, Aim::Cost)));
        let foreign = self
            .queries
            .iter()
            .find(|query| is_plain && !asks_strategy && has_aim(query, |aim| matches!(aim, Aim::Foreign(_))));
        let found = leaves_cost_open
            .or_else(|| answerable().find(|query| query.is_about_strategy == asks_strategy))
            .or(foreign);
        found.ok_or_else(|| {
            let (mut errors, mut reasons) = (Vec::new(), Vec::new());
            for (query, problem) in
                all().filter(|(query, _)| query.is_about_strategy == asks_strategy).take(1000)
            {
                let fresh =
                    problem.iter().filter(|problem| !reasons.contains(&&problem.message)).collect::<Vec<_>>();
                reasons.extend(fresh.iter().map(|problem| &problem.message));
                errors.extend(fresh.into_iter().map(|problem| refusal(query, problem.clone())));
            }
            errors.push(
                Diagnostic::general(match self.queries.len() {
                    0 => "the model has no query that says what the goal is",
                    _ if asks_strategy => "none of the model's queries for a strategy can be answered",
                    _ => "none of the model's queries can be answered",
                })
                .with_hint(self.shell.pick([
                    "give a goal, with `--query 'control: A<> …'` or `--target NAME`",
                    "give a goal, with the option `query` or `target`",
                    "type a goal under the value",
                ])),
            );
            errors
        })
    }

    /// For a model that has errors: the refusals that do not depend on its names.
    pub fn refusals_by_kind(&'a self) -> Vec<Diagnostic> {
        let problems: Vec<_> =
            self.queries.iter().map(|query| query.question.as_ref().err().cloned()).collect();
        self.first(&problems, false).err().filter(|_| self.settings.choice.is_none()).unwrap_or_default()
    }

    /// Gives the network its objective, and says what that is. Its warnings go to the report.
    pub fn decide(
        &'a self,
        typing: &mut Typing<'a>,
        problems: &[Option<Diagnostic>],
    ) -> Result<(Asked, Option<Cost>), Vec<Diagnostic>> {
        typing.network.objective.is_turn_based = self.settings.is_turn_based;
        let query = match (self.settings.choice, &self.own) {
            (Some(Choice::Targets(span)), _) => {
                return self.reach_targets(typing, span).map_err(|error| vec![error]);
            }
            (_, Some(own)) => own,
            (Some(Choice::Query(span)), None) => {
                let number = self.quote(span).trim_matches(is_blank).parse::<usize>().ok();
                let message = format!("there is no query {}", shortened(self.quote(span)));
                let error = Diagnostic::error(span, message)
                    .with_hint(format!("the model has {}, which count from 1", self.queries.len()));
                number
                    .and_then(|number| self.queries.get(number.checked_sub(1)?))
                    .ok_or_else(|| vec![error])?
            }
            (None, None) => self.first(problems, typing.network.is_plain())?,
        };
        self.answer(typing, query).map_err(|error| vec![error])
    }

    fn answer(&'a self, typing: &mut Typing<'a>, query: &'a Query<'a>) -> Outcome<(Asked, Option<Cost>)> {
        let mut warnings = Vec::new();
        let typed = match &query.question {
            Ok(Question { aim: Aim::Foreign(_), goal, .. }) if self.settings.choice.is_none() => {
                warnings.push("this query asks about runs, but the answer is the cost at which the controller can force its goal".into());
                typing.goal(goal).map(|goal| Typed { goal, safe: Condition::TRUE, cost: None })
            }
            _ => self.typed(typing, query),
        };
        let Typed { goal, safe, cost: own_cost } = typed.map_err(|problem| refusal(query, problem))?;
        let question = query.question.as_ref().map_err(Clone::clone)?;
        let objective = &mut typing.network.objective;
        (objective.goal, objective.safe, objective.span) = (goal, safe, query.span);
        objective.is_cooperative = matches!(question.aim, Aim::Run);
        if typing.network.has_interruptions() && matches!(question.aim, Aim::Run) {
            warnings.push("`E<>` asks for some run, so every edge is taken to be the controller's".into());
        }
        warnings.extend(question.caveat.map(str::to_owned));
        let asked_for = own_cost.as_ref().map(|cost| cost.name.clone());
        let cost = self.cost_to_use(typing, own_cost)?;
        if let Some((asked_for, used)) =
            asked_for.zip(cost.as_ref()).filter(|(asked_for, used)| *asked_for != used.name)
        {
            warnings.push(format!(
                "the query minimises `{}`, but the answer is for `{}`, as chosen",
                shortened(&asked_for),
                shortened(&used.name)
            ));
        }
        warnings.into_iter().for_each(|message| typing.report.add(Diagnostic::warning(query.span, message)));
        let number = self.queries.iter().position(|known| std::ptr::eq(known, query)).map(|index| index + 1);
        if let Some(number) = number.filter(|_| self.settings.choice.is_none() && self.queries.len() > 1) {
            let message = format!(
                "of the model's {} queries, only number {number} is answered: {}",
                self.queries.len(),
                query.quoted()
            );
            let hint = self.shell.pick([
                "`--query N` chooses another",
                "the option `query` chooses another",
                "the menu under the value has the others",
            ]);
            typing.report.add(Diagnostic::warning(query.span, message).with_hint(hint));
        }
        Ok((
            Asked { query: query.text.clone(), number, cost: cost.as_ref().map(|cost| cost.name.clone()) },
            cost,
        ))
    }

    fn reach_targets(&'a self, typing: &mut Typing<'a>, span: Span) -> Outcome<(Asked, Option<Cost>)> {
        let (list, mut names, mut goal, mut depth) = (self.quote(span), Vec::new(), Expr::Number(0), 0);
        // The comma in `P(1,2).Done` ends no name.
        let is_separator = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ',' && depth == 0
        };
        for text in list.split(is_separator).map(|name| name.trim_matches(is_blank)) {
            let (name, test) = typing.target(Name { text, span: Span::of(text, self.text) })?;
            goal = goal.then(Operator::Or, test, span);
            names.push(name);
        }
        (typing.network.objective.goal, typing.network.objective.span) = (Condition::Test(goal), span);
        if let Some(first) = self.queries.first() {
            let warning = Diagnostic::warning(first.span, "the model's own queries are not answered");
            typing
                .report
                .add(warning.with_hint("the answer is the cost of reaching the target that you chose"));
        }
        let (query, cost) = (format!("control: A<> {}", names.join(" || ")), self.cost_to_use(typing, None)?);
        Ok((Asked { query, number: None, cost: cost.as_ref().map(|cost| cost.name.clone()) }, cost))
    }

    /// The cost that was chosen; or else the query's `own`; or else `cost`; or else a lone hybrid clock.
    fn cost_to_use(&'a self, typing: &mut Typing<'a>, own: Option<Cost>) -> Outcome<Option<Cost>> {
        if let Some(chosen) = &self.cost {
            let cost = match chosen.as_ref().map_err(Clone::clone) {
                Ok(Term { form: Form::Name("time"), .. }) => Ok(Cost::time()),
                term => term.and_then(|term| self.typed_cost(typing, term)),
            };
            return cost.map(Some).map_err(|error| Diagnostic {
                message: format!("the cost cannot be used: {}", error.message),
                ..error
            });
        }
        if own.is_some() {
            return Ok(own);
        }
        let mut unfit = None;
        if typing.knows("cost") {
            match typing.cost(&self.usual_cost, "cost".into()) {
                Ok(cost) => return Ok(Some(cost)),
                Err(_) => unfit = Some("`cost` is neither a clock nor an integer".to_owned()),
            }
        }
        let hint = self.shell.pick([
            "`--cost NAME` names the cost, and `--cost time` asks for the least time",
            "the option `cost` names the cost, and `time` asks for the least time",
            "choose the time, or another cost, under the value",
        ]);
        let candidates = typing.candidates().into_iter();
        let mut hybrids: Vec<_> =
            candidates.filter_map(|clock| Some((clock, typing.hybrid(clock)?))).take(2).collect();
        if let Some((clock, (cost, span))) = hybrids.pop()
            && hybrids.is_empty()
        {
            // A cost that is only guessed must not be why the model is refused.
            if self.trusts_guess || typing.can_be_cost(clock) {
                let message = format!("`{}` is taken to be the cost, as the only hybrid clock", cost.name);
                typing.report.add(Diagnostic::warning(span, message).with_hint(hint));
                return Ok(Some(cost));
            }
            typing.has_doubted_cost = true;
            unfit = Some(format!("`{}` does not simply add up exact amounts", cost.name));
        }
        let aside = unfit.map(|why| format!(" ({why})")).unwrap_or_default();
        let message =
            format!("nothing says what the cost is{aside}, so a play that reaches the goal costs 0");
        typing.report.add(Diagnostic::new(Severity::Warning, None, message).with_hint(hint));
        Ok(None)
    }
}

fn refusal(query: &Query<'_>, problem: Diagnostic) -> Diagnostic {
    Diagnostic {
        message: format!("the query {} cannot be answered: {}", query.quoted(), problem.message),
        ..problem
    }
}
