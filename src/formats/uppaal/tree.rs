//! The syntax tree of a model, before any name has been looked up.

use std::collections::HashSet;

use super::liberties::Liberties;
use crate::network::{Operator, SiteKind};
use crate::number::Rational;
use crate::syntax::Span;

#[derive(Debug, Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub struct Term<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form<'a> {
    Integer(i64),
    Decimal(Rational),
    Name(&'a str),
    /// Each operator takes all that stands before it. `None` is `imply`.
    Chain(Box<Term<'a>>, Vec<(Option<Operator>, Term<'a>)>),
    Not(Box<Term<'a>>),
    Negative(Box<Term<'a>>),
    Choice(Box<[Term<'a>; 3]>),
    /// The target and the value. `n++` gives the old value.
    Assign {
        sides: Box<[Term<'a>; 2]>,
        operator: Option<Operator>,
        gives_old: bool,
    },
    Index(Box<[Term<'a>; 2]>),
    Field(Box<Term<'a>>, Name<'a>),
    Call(Box<Term<'a>>, Vec<Term<'a>>),
    /// `x'`.
    Rate(Box<Term<'a>>),
    /// `forall`, `exists` and `sum`, by the operator that joins the instances.
    Quantified(Operator, Box<(Binder<'a>, Term<'a>)>),
    /// An initialiser in braces. A part may name the field that it is for.
    List(Vec<(Option<Name<'a>>, Term<'a>)>),
    /// A string.
    Text,
    /// A clock that is never reset.
    Elapsed,
    Spawn,
}

/// `i : id_t`.
#[derive(Debug)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub kind: TypeName<'a>,
}

#[derive(Debug)]
pub struct TypeName<'a> {
    pub base: Base<'a>,
    pub is_constant: bool,
    pub is_meta: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum Base<'a> {
    Integer(Option<Box<[Term<'a>; 2]>>),
    Boolean,
    Scalar(Box<Term<'a>>),
    Double,
    Text,
    Void,
    Clock { is_hybrid: bool },
    Channel { is_urgent: bool, is_broadcast: bool },
    Record(Vec<Declaration<'a>>),
    Named(&'a str),
}

#[derive(Debug)]
pub enum Dimension<'a> {
    /// A size, or the name of a type.
    Size(Term<'a>),
    Type(TypeName<'a>),
}

/// One name of a declaration.
#[derive(Debug)]
pub struct Declarator<'a> {
    pub name: Name<'a>,
    pub dimensions: Vec<Dimension<'a>>,
    pub is_reference: bool,
    pub initial: Option<Term<'a>>,
}

/// Variables, fields or parameters of one type.
#[derive(Debug)]
pub struct Declaration<'a> {
    pub kind: TypeName<'a>,
    pub names: Vec<Declarator<'a>>,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Declare(Box<Item<'a>>),
    Do(Vec<Term<'a>>),
    Block(Vec<Statement<'a>>),
    /// `if` and each `else if`, and then `else`.
    Cases(Vec<(Vec<Term<'a>>, Statement<'a>)>, Option<Box<Statement<'a>>>),
    /// The subject, and each `case` with what follows it. `default` has no term.
    Switch(Vec<Term<'a>>, Vec<(Option<Term<'a>>, Statement<'a>)>),
    Loop {
        start: Vec<Term<'a>>,
        test: Vec<Term<'a>>,
        step: Vec<Term<'a>>,
        body: Box<Statement<'a>>,
        tests_first: bool,
    },
    Each(Box<Binder<'a>>, Box<Statement<'a>>),
    Return(Option<Term<'a>>, Span),
    Assert(Term<'a>),
    Break(Span),
    Continue(Span),
}

#[derive(Debug)]
pub struct Function<'a> {
    pub result: TypeName<'a>,
    pub name: Name<'a>,
    pub parameters: Vec<Declaration<'a>>,
    pub body: Statement<'a>,
}

/// `Name(parameters) = Template(arguments)`.
#[derive(Debug)]
pub struct Instance<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Declaration<'a>>,
    pub template: Name<'a>,
    pub arguments: Vec<Term<'a>>,
}

#[derive(Debug)]
pub enum Item<'a> {
    Variables(Declaration<'a>),
    Types(Declaration<'a>),
    Function(Function<'a>),
    Template(Box<Template<'a>>),
    Instance(Instance<'a>),
    /// The functions of a library, each with its parameters.
    External(Vec<(Name<'a>, Vec<Declaration<'a>>)>),
    /// `before_update` or `after_update`, where that word stands.
    Hook(Span, Vec<Term<'a>>),
    /// A template that has nothing in its braces.
    Hollow(Name<'a>),
    /// It says that a template may be spawned.
    Dynamic,
    /// What these are, in the plural.
    Unsupported(&'static str, Span),
}

/// What our own comments say of a location or an edge.
#[derive(Debug, Default)]
pub struct Marks {
    /// The location or the edge, up to and with its comma; and then what stands before the next token.
    pub spans: [Span; 2],
    /// A location's place, or the bends of an edge.
    pub points: Vec<(Rational, Rational)>,
    /// The upper left corner of an edge's labels.
    pub label: Option<(Rational, Rational)>,
    /// `max` on a location, or `exact` on an edge.
    pub is_flagged: bool,
    /// All the comments that go with it.
    pub comments: Vec<Span>,
}

#[derive(Debug)]
pub struct State<'a> {
    pub name: Name<'a>,
    pub kind: SiteKind,
    /// Conjuncts, since the older spelling has commas.
    pub invariant: Vec<Term<'a>>,
    /// Its exponential rate.
    pub rate: Option<Span>,
    pub marks: Marks,
}

#[derive(Debug)]
pub struct Edge<'a> {
    /// Indices into the template's states.
    pub ends: [usize; 2],
    pub is_controllable: bool,
    pub select: Vec<Binder<'a>>,
    pub guard: Vec<Term<'a>>,
    /// The channel, and whether this sends.
    pub synchronisation: Option<(Term<'a>, bool)>,
    pub updates: Vec<Term<'a>>,
    /// Each label, under its kind's name in XML.
    pub labels: Vec<(&'static str, Span)>,
    pub marks: Marks,
    pub span: Span,
}

#[derive(Debug)]
pub struct Template<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Declaration<'a>>,
    pub items: Vec<Item<'a>>,
    /// The text of the parameters, and of the items.
    pub head: [Span; 2],
    pub states: Vec<State<'a>>,
    pub initial: usize,
    pub edges: Vec<Edge<'a>>,
}

#[derive(Debug, Default)]
pub struct Model<'a> {
    pub items: Vec<(Item<'a>, Span)>,
    pub system: Vec<Name<'a>>,
    /// The names that stand before a `'`. One that is not declared is a cost, as in UPPAAL CORA.
    pub rated: HashSet<&'a str>,
    /// Whether it is in the older spelling, which passes every variable to a template by reference.
    pub is_older: bool,
    /// The name of each variable, type, function and instance, where it is declared.
    pub declared: Vec<Name<'a>>,
    pub liberties: Liberties,
}

impl Term<'_> {
    /// Whether it is a name, or an element or a field of one.
    pub fn is_path(&self) -> bool {
        match &self.form {
            Form::Name(_) => true,
            Form::Index(parts) => parts[0].is_path(),
            Form::Field(owner, _) => owner.is_path(),
            _ => false,
        }
    }
}

/// From the start of the first term to the end of the last.
pub fn extent(terms: &[Term<'_>]) -> Option<Span> {
    Some(terms.first()?.span.through(terms.last()?.span))
}

/// The labels of an edge, in the order of XTA: each with its kind in XML, and its keyword.
pub const EDGE_LABELS: [(&str, &str); 5] = [
    ("select", "select"),
    ("guard", "guard"),
    ("synchronisation", "sync"),
    ("assignment", "assign"),
    ("probability", "probability"),
];
