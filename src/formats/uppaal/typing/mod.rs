//! Looks up names and checks types, and so turns a syntax tree into a network.
//!
//! A template is gone through once for each of its processes, so that its parameters are constants there.

mod assignments;
mod calls;
mod clocks;
mod declarations;
mod functions;
mod members;
mod operators;
mod processes;
mod pruning;
mod terms;
mod types;
mod value;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use super::keywords::is_predeclared;
use super::liberties::{Liberties, Liberty};
use super::tree::{Declaration, Instance, Model, Name, Template};
use crate::network::{Amount, Expr, Network, Objects, Region, SideEffect, Watch};
use crate::number::Rational;
use crate::syntax::{Constant, Diagnostic, Overrides, Report, Span, nearest, shortened};
use calls::Signature;
pub use clocks::Cost;
use types::Type;
use value::{Place, Value};

pub type Outcome<T> = Result<T, Diagnostic>;

/// The most terms and cells that a model may come to, with its templates and quantifiers written out.
const MOST_PARTS: usize = 3_000_000;

/// The refusal of `what`, which is in the plural. It is reported only where it is first met.
pub fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::unsupported(span, what)
}

#[derive(Clone, Copy)]
enum Definition<'a> {
    Template(&'a Template<'a>),
    Instance(&'a Instance<'a>),
}

/// What a name stands for.
#[derive(Clone)]
enum Entity<'a> {
    Integer(i64),
    Decimal(Rational),
    Place(Place),
    Type(Type),
    Function(Rc<Signature>),
    /// A function of a library, with its parameters.
    External(&'a [Declaration<'a>], Span),
    Template(Definition<'a>),
    /// Its value cannot be worked out. It has the error if that matters, and whether it is an integer.
    Unknown(Rc<Diagnostic>, Option<bool>),
    /// Its declaration had this error, which each use repeats.
    Broken(Rc<Diagnostic>),
}

type Scope<'a> = HashMap<&'a str, Entity<'a>>;

/// A process that has been made, as a query sees it.
struct Member<'a> {
    template: &'a Template<'a>,
    scope: Scope<'a>,
    sites: HashMap<&'a str, usize>,
}

/// Integers of the state that have one name.
struct Variable {
    name: String,
    cells: Range<usize>,
    span: Span,
    is_meta: bool,
    /// Whether anything can change it.
    is_written: bool,
}

pub struct Typing<'a> {
    pub network: Network,
    pub constants: Vec<Constant>,
    pub report: Report,
    pub liberties: Liberties,
    /// Whether no variable is left out merely because it is `meta`.
    pub keeps_meta: bool,
    /// Whether a lone hybrid clock has been passed over as the cost.
    pub has_doubted_cost: bool,
    /// The names of the variables that are left out.
    pub dropped: Vec<String>,
    reported: HashSet<(Option<Span>, String)>,
    /// Whether it has met a limit, or as many errors as are listed.
    is_hopeless: bool,
    model: &'a Model<'a>,
    set: &'a Overrides,
    /// The built-in names, the global ones, and those of what is being read.
    scopes: Vec<Scope<'a>>,
    /// One for each process, and their indices by their names.
    members: Vec<Member<'a>>,
    member_indices: HashMap<String, usize>,
    /// The template and the process whose declarations are being read.
    owner: Option<(&'a str, String)>,
    /// For each name in the `system` line, the ranges of its parameters.
    families: HashMap<&'a str, Vec<[i32; 2]>>,
    /// The locations of the template whose labels are being read.
    site_names: HashMap<&'a str, Span>,
    /// In the order of their cells.
    variables: Vec<Variable>,
    objects: Objects,
    /// Each state cell that holds the address of clocks or channels, with those.
    links: BTreeMap<usize, (Region, Range<usize>)>,
    /// The updates of `before_update` and `after_update`, which are never run.
    hooks: Vec<Expr>,
    /// The clock that is never reset, once a query has needed it.
    elapsed: Option<Place>,
    /// For each clock, where it is declared and whether it is hybrid; and those that do not start at 0.
    clocks: Vec<(Span, bool)>,
    late_clocks: Vec<(Range<usize>, Span)>,
    function: Option<functions::Context>,
    is_in_query: bool,
    /// Whether a term has read a parameter or a selected value; and whether it has read any name.
    reads_scratch: bool,
    reads_names: bool,
    reads_state: bool,
    /// Whether a term has assigned to what outlasts a call.
    writes_state: bool,
    /// The variables with no initial value, as the model's own preparations read and write them.
    watch: Watch,
    /// Those of all the terms so far.
    side_effects: Vec<SideEffect>,
    /// The error for the last unknown that has been used as a number.
    last_unknown: Option<Diagnostic>,
    /// The nesting of what is being read, and the deepest so far, both with the functions that are called.
    depth: usize,
    deepest: usize,
    parts: usize,
    /// The steps that constants have taken.
    steps: u64,
}

impl<'a> Typing<'a> {
    /// The network of `model`, with no objective yet. Its errors are in `report`.
    pub fn of(model: &'a Model<'a>, set: &'a Overrides) -> Self {
        let mut this = Self {
            network: Network::default(),
            constants: Vec::new(),
            report: Report::default(),
            liberties: model.liberties.clone(),
            keeps_meta: false,
            has_doubted_cost: false,
            dropped: Vec::new(),
            reported: HashSet::new(),
            is_hopeless: false,
            model,
            set,
            scopes: vec![built_in(), Scope::new()],
            members: Vec::new(),
            member_indices: HashMap::new(),
            owner: None,
            families: HashMap::new(),
            site_names: HashMap::new(),
            variables: Vec::new(),
            objects: Objects::default(),
            links: BTreeMap::new(),
            hooks: Vec::new(),
            elapsed: None,
            clocks: Vec::new(),
            late_clocks: Vec::new(),
            function: None,
            is_in_query: false,
            reads_scratch: false,
            reads_names: false,
            reads_state: false,
            writes_state: false,
            watch: Watch::default(),
            side_effects: Vec::new(),
            last_unknown: None,
            depth: 0,
            deepest: 0,
            parts: 0,
            steps: 0,
        };
        for (item, _) in &model.items {
            this.declare(item);
            if this.is_hopeless {
                return this;
            }
        }
        for &name in &model.system {
            let outcome = this.add_processes(name);
            this.keep(outcome);
        }
        if this.members.is_empty() && this.report.error_count() == 0 {
            this.report.add(Diagnostic::error(model.system[0].span, "the system has no process"));
        }
        this.list_variables();
        this
    }

    fn list_variables(&mut self) {
        let written = self.variables.iter().filter(|it| it.is_written);
        self.network.variables = written.map(|it| (it.name.clone(), it.cells.clone())).collect();
    }

    /// The template of each process.
    pub fn templates(&self) -> impl Iterator<Item = &'a Template<'a>> {
        self.members.iter().map(|member| member.template)
    }

    /// Reports the error of a step, once: other processes of the template will run into it too.
    pub fn keep<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        let error = match outcome {
            Ok(result) => return Some(result),
            Err(error) => error,
        };
        let is_limit = error.is_over_limit();
        let is_one_cause = is_limit || error.is_unsupported();
        self.is_hopeless |= is_limit || self.report.is_full();
        if !self.report.is_full()
            && self.reported.insert((error.span.filter(|_| !is_one_cause), error.message.clone()))
        {
            self.report.add(error);
        }
        None
    }

    fn spend(&mut self, parts: usize, span: Span) -> Outcome<()> {
        self.parts = self.parts.saturating_add(parts);
        if self.parts > MOST_PARTS {
            let what =
                "terms and variables, counting those of each process and of each round of a quantifier";
            return Err(Diagnostic::over_limit(Some(span), "3,000,000", what));
        }
        Ok(())
    }

    fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(Scope::new());
        let result = read(self);
        self.scopes.pop();
        result
    }

    /// Gives `name` its meaning in the innermost scope. If its declaration failed, its uses fail in the same way.
    fn define(&mut self, Name { text, span }: Name<'a>, meaning: Outcome<Entity<'a>>) {
        let entity = meaning.unwrap_or_else(|error| {
            self.keep::<()>(Err(error.clone()));
            Entity::Broken(Rc::new(error))
        });
        if self.scopes.len() == 2 && is_predeclared(text) {
            self.liberties.note(Liberty::TakenName, span);
        }
        if self.scopes.last_mut().is_some_and(|scope| scope.insert(text, entity).is_some()) {
            let error = Diagnostic::error(span, format!("`{}` is declared twice", shortened(text)));
            self.keep::<()>(Err(error.with_hint("rename one")));
        }
    }

    /// The scopes from the inside out. A query can use the names of a lone process without its own.
    fn visible(&self) -> impl Iterator<Item = &Scope<'a>> {
        let lone = self.members.iter().filter(|_| self.is_in_query && self.members.len() == 1);
        self.scopes.iter().rev().chain(lone.map(|member| &member.scope))
    }

    fn find(&self, word: &str) -> Option<&Entity<'a>> {
        self.visible().find_map(|scope| scope.get(word))
    }

    fn lookup(&mut self, word: &'a str, span: Span) -> Outcome<Entity<'a>> {
        self.reads_names = true;
        self.note_scope(word, span);
        match self.find(word) {
            Some(Entity::Broken(error)) => Err((**error).clone()),
            Some(entity) => Ok(entity.clone()),
            None if word == "cost" || self.model.rated.contains(word) => self.implicit_cost(word, span),
            None if word == "deadlock" => Err(unsupported(span, "queries about `deadlock`")),
            None => {
                // Each suggestion looks at many names, so it counts for many parts.
                self.spend(2000, span)?;
                let mut names: Vec<_> =
                    self.visible().filter(|it| it.len() < 500).flat_map(HashMap::keys).copied().collect();
                names.sort_unstable();
                let hint = nearest(word, names).map_or_else(
                    || "declare it before it is used".to_owned(),
                    |guess| format!("did you mean `{guess}`?"),
                );
                Err(Diagnostic::error(span, format!("unknown name `{}`", shortened(word))).with_hint(hint))
            }
        }
    }

    /// Notes where UPPAAL would look `word` up otherwise.
    fn note_scope(&mut self, word: &str, span: Span) {
        if let Some(&site) = self.site_names.get(word)
            && !self.scopes[3..].iter().any(|scope| scope.contains_key(word))
        {
            self.liberties.note(Liberty::TakenName, site);
        }
        let is_in_scope = || self.scopes.iter().any(|scope| scope.contains_key(word));
        if self.is_in_query && !is_in_scope() && self.find(word).is_some() {
            self.liberties.note(Liberty::BareName, span);
        }
    }

    /// `P.x` for the `x` of a process.
    fn qualified(&self, name: &str) -> String {
        self.owner.as_ref().map_or_else(|| name.to_owned(), |(_, process)| format!("{process}.{name}"))
    }
}

impl Entity<'_> {
    fn into_value(self, word: &str, span: Span) -> Outcome<Value> {
        match self {
            Self::Integer(number) => Ok(Value::Integer(Expr::Number(number))),
            Self::Decimal(number) => Ok(Value::Amount(Amount::Constant(number))),
            Self::Place(place) => Ok(Value::Place(place)),
            Self::Unknown(refusal, is_integer) => Ok(Value::unknown((*refusal).clone()).typed(is_integer)),
            Self::Broken(error) => Err((*error).clone()),
            _ => Err(Diagnostic::error(span, format!("`{}` is not a value", shortened(word)))),
        }
    }
}

/// The limits of the integer types, and those types.
fn built_in<'a>() -> Scope<'a> {
    let signed = [
        (["int8_t", "INT8_MIN", "INT8_MAX"], i8::MAX.into()),
        (["int16_t", "INT16_MIN", "INT16_MAX"], i16::MAX.into()),
        (["int32_t", "INT32_MIN", "INT32_MAX"], i32::MAX),
    ];
    let unsigned =
        [(["uint8_t", "UINT8_MAX"], u8::MAX.into()), (["uint16_t", "UINT16_MAX"], u16::MAX.into())];
    let mut scope = Scope::new();
    for ([kind, least, most], greatest) in signed {
        scope.insert(kind, Entity::Type(Type::integer([-greatest - 1, greatest])));
        scope.extend(
            [(least, -greatest - 1), (most, greatest)].map(|(name, it)| (name, Entity::Integer(it.into()))),
        );
    }
    for ([kind, most], greatest) in unsigned {
        scope.extend([
            (kind, Entity::Type(Type::integer([0, greatest]))),
            (most, Entity::Integer(greatest.into())),
        ]);
    }
    scope
}
