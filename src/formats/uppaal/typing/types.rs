//! Types, and the cells that a value of each takes.

use std::rc::Rc;

use super::super::liberties::Liberty;
use super::super::tree::{Base, Declaration, Declarator, Dimension, Form, Term, TypeName};
use super::{Entity, Outcome, Typing, unsupported};
use crate::network::Region;
use crate::syntax::{Diagnostic, MAX_NESTING, Span, shortened};

/// The most cells of one value.
const LARGEST: usize = 100_000;
pub const ANY_INTEGER: [i32; 2] = [i32::MIN, i32::MAX];

#[derive(Debug, Clone)]
pub enum Shape {
    Integer {
        range: [i32; 2],
        is_boolean: bool,
    },
    /// A `double` or a string, whose value is not kept, with the error if that matters.
    Opaque(Rc<Diagnostic>),
    /// A `double` that is constant. Its cell holds an index into the program's fractions.
    Fraction,
    /// Clocks or channels in a struct that has variables too. Its cell holds their address.
    Link(Rc<Type>),
    Clock {
        is_hybrid: bool,
    },
    Channel {
        is_urgent: bool,
        is_broadcast: bool,
    },
    /// With its first index and its last.
    Array(Rc<Type>, [i32; 2]),
    Record(Rc<[(String, Type)]>),
}

#[derive(Debug, Clone)]
pub struct Type {
    pub shape: Shape,
    /// How many cells it takes.
    pub size: usize,
    /// Where they are, if it is declared outside functions.
    pub region: Region,
    /// Whether it is a scalar set, or an array that one indexes.
    pub is_scalar: bool,
    depth: usize,
    /// Whether it is `double`, or an array or a struct that has one.
    has_double: bool,
}

impl Type {
    pub fn leaf(shape: Shape) -> Self {
        let region = match shape {
            Shape::Clock { .. } => Region::Clock,
            Shape::Channel { .. } => Region::Channel,
            _ => Region::State,
        };
        Self { shape, size: 1, region, is_scalar: false, depth: 0, has_double: false }
    }

    pub fn integer(range: [i32; 2]) -> Self {
        Self::leaf(Shape::Integer { range, is_boolean: false })
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.shape, Shape::Integer { .. })
    }

    pub fn is_opaque(&self) -> bool {
        matches!(self.shape, Shape::Opaque(_))
    }

    pub fn is_double(&self) -> bool {
        self.has_double && self.depth == 0
    }

    /// True for an integer, false for a `double`, and `None` for anything else.
    pub fn is_integer_or_double(&self) -> Option<bool> {
        (self.is_integer() || self.is_double()).then(|| self.is_integer())
    }

    /// The shape of one of its cells that passes `test`.
    pub fn find_cell(&self, test: fn(&Shape) -> bool) -> Option<&Shape> {
        match &self.shape {
            Shape::Array(element, _) => element.find_cell(test),
            Shape::Record(fields) => fields.iter().find_map(|(_, kind)| kind.find_cell(test)),
            leaf => test(leaf).then_some(leaf),
        }
    }

    /// The error for reading all of it, if it has a cell whose value is not kept.
    pub fn opacity(&self) -> Option<Diagnostic> {
        match self.find_cell(|shape| matches!(shape, Shape::Opaque(_)))? {
            Shape::Opaque(refusal) => Some((**refusal).clone()),
            _ => None,
        }
    }

    pub fn has_links(&self) -> bool {
        self.find_cell(|shape| matches!(shape, Shape::Link(_))).is_some()
    }

    /// The type of a constant, in which each `double` is an exact fraction.
    pub fn exact(&self) -> Self {
        let shape = match &self.shape {
            _ if !self.has_double => return self.clone(),
            Shape::Array(element, indices) => Shape::Array(Rc::new(element.exact()), *indices),
            Shape::Record(fields) => {
                Shape::Record(fields.iter().map(|(name, kind)| (name.clone(), kind.exact())).collect())
            }
            _ => Shape::Fraction,
        };
        Self { shape, ..*self }
    }

    /// Whether the two are laid out alike. The ranges of their integers are checked when one is stored.
    pub fn matches(&self, other: &Self) -> bool {
        (self.size, self.region) == (other.size, other.region)
            && match (&self.shape, &other.shape) {
                (Shape::Array(own, _), Shape::Array(theirs, _)) => own.matches(theirs),
                (Shape::Record(own), Shape::Record(theirs)) => {
                    own.len() == theirs.len()
                        && own.iter().zip(theirs.iter()).all(|(own, theirs)| own.1.matches(&theirs.1))
                }
                (Shape::Link(own), Shape::Link(theirs)) => own.matches(theirs),
                (Shape::Opaque(_) | Shape::Fraction, Shape::Opaque(_) | Shape::Fraction) => true,
                (own, theirs) => std::mem::discriminant(own) == std::mem::discriminant(theirs),
            }
    }

    /// Whether the two, which match, have the same ranges and the same names of fields too.
    pub fn is_same(&self, other: &Self) -> bool {
        match (&self.shape, &other.shape) {
            (Shape::Array(own, _), Shape::Array(theirs, _)) => own.is_same(theirs),
            (Shape::Record(own), Shape::Record(theirs)) => own
                .iter()
                .zip(theirs.iter())
                .all(|(own, theirs)| own.0 == theirs.0 && own.1.is_same(&theirs.1)),
            // The integers of a constant have no range of their own.
            (Shape::Integer { range: own, .. }, Shape::Integer { range: theirs, .. }) => {
                own == theirs || [own, theirs].contains(&&ANY_INTEGER)
            }
            _ => true,
        }
    }

    /// Calls `visit` with the name and the shape of each cell of a value called `name`.
    pub fn for_each_cell(&self, name: &str, visit: &mut impl FnMut(&str, &Shape)) {
        let name = &name[..name.floor_char_boundary(200)];
        match &self.shape {
            Shape::Array(element, [first, last]) => {
                (*first..=*last).for_each(|index| element.for_each_cell(&format!("{name}[{index}]"), visit));
            }
            Shape::Record(fields) => {
                fields.iter().for_each(|(field, kind)| {
                    kind.for_each_cell(&format!("{name}.{}", shortened(field)), visit)
                });
            }
            leaf => visit(name, leaf),
        }
    }

    fn compound(shape: Shape, size: Option<usize>, deepest: &Self, span: Span) -> Outcome<Self> {
        if deepest.depth == MAX_NESTING {
            return Err(Diagnostic::over_limit(Some(span), "64", "levels of nesting"));
        }
        let size = size.filter(|&size| size <= LARGEST);
        let size = size.ok_or_else(|| {
            Diagnostic::over_limit(Some(span), "100,000", "elements in an array or a struct")
        })?;
        let has_double = match &shape {
            Shape::Record(fields) => fields.iter().any(|(_, kind)| kind.has_double),
            _ => deepest.has_double,
        };
        Ok(Self {
            shape,
            size,
            region: deepest.region,
            is_scalar: false,
            depth: deepest.depth + 1,
            has_double,
        })
    }
}

impl<'a> Typing<'a> {
    /// A range, which may be empty.
    fn bounded(&mut self, least: i64, most: &'a Term<'a>, offset: i64) -> Outcome<[i32; 2]> {
        let greatest = self.constant(most)?.saturating_add(offset);
        match [least, greatest].map(i32::try_from) {
            [Ok(least), Ok(greatest)] => Ok([least, greatest]),
            _ => Err(Diagnostic::error(most.span, format!("[{least}, {greatest}] does not fit 32 bits"))),
        }
    }

    pub(super) fn type_of(&mut self, name: &'a TypeName<'a>) -> Outcome<Type> {
        Ok(match &name.base {
            // UPPAAL does not hold a constant to the 16 bits of a variable.
            Base::Integer(None) if name.is_constant => Type::integer(ANY_INTEGER),
            Base::Integer(None) => Type::integer([i16::MIN.into(), i16::MAX.into()]),
            Base::Integer(Some(range)) => {
                let least = self.constant(&range[0])?;
                Type::integer(self.bounded(least, &range[1], 0)?)
            }
            Base::Scalar(size) => Type { is_scalar: true, ..Type::integer(self.bounded(0, size, -1)?) },
            Base::Boolean => Type::leaf(Shape::Integer { range: [0, 1], is_boolean: true }),
            Base::Double => {
                let refusal = unsupported(name.span, "variables of type `double`").with_hint(
                    "this one can affect the answer; a `const double` is read, as an exact number",
                );
                Type { has_double: true, ..Type::leaf(Shape::Opaque(refusal.into())) }
            }
            Base::Text => Type::leaf(Shape::Opaque(unsupported(name.span, "strings").into())),
            Base::Void => return Err(Diagnostic::error(name.span, "only a function can be `void`")),
            &Base::Clock { is_hybrid } => Type::leaf(Shape::Clock { is_hybrid }),
            &Base::Channel { is_urgent, is_broadcast } => {
                Type::leaf(Shape::Channel { is_urgent, is_broadcast })
            }
            Base::Record(fields) => self.record(fields, name.span)?,
            Base::Named(word) => match self.lookup(word, name.span)? {
                Entity::Type(kind) => kind,
                Entity::Template(_) => return Err(unsupported(name.span, "processes that are spawned")),
                _ => {
                    return Err(Diagnostic::error(name.span, format!("`{}` is not a type", shortened(word))));
                }
            },
        })
    }

    fn record(&mut self, declarations: &'a [Declaration<'a>], span: Span) -> Outcome<Type> {
        let mut fields = Vec::new();
        for Declaration { kind, names } in declarations {
            if kind.is_constant {
                self.liberties.note(Liberty::Prefix, kind.span);
            }
            let base = self.type_of(kind)?;
            for declarator in names {
                self.spend(1, span)?;
                fields.push((declarator.name.text.to_owned(), self.with_dimensions(&base, declarator)?));
            }
        }
        if fields.iter().any(|(_, kind)| kind.region == Region::Channel) {
            self.liberties.note(Liberty::ChannelInStruct, span);
        }
        if fields.iter().any(|(_, kind)| kind.region != fields[0].1.region) {
            for (_, kind) in fields.iter_mut().filter(|(_, kind)| kind.region != Region::State) {
                *kind = Type { depth: kind.depth, ..Type::leaf(Shape::Link(Rc::new(kind.clone()))) };
            }
        }
        let deepest = fields.iter().map(|(_, kind)| kind).max_by_key(|kind| kind.depth).cloned();
        let deepest = deepest.ok_or_else(|| Diagnostic::error(span, "a struct needs a field"))?;
        let size = fields.iter().try_fold(0_usize, |size, (_, kind)| size.checked_add(kind.size));
        Type::compound(Shape::Record(fields.into()), size, &deepest, span)
    }

    /// The values of a type that can be counted through.
    pub(super) fn range_of(&mut self, name: &'a TypeName<'a>) -> Outcome<[i32; 2]> {
        let kind = self.type_of(name)?;
        if matches!(kind.shape, Shape::Integer { is_boolean: true, .. }) {
            self.liberties.note(Liberty::BooleanAsInteger, name.span);
        }
        range(&kind, name.span)
    }

    pub(super) fn with_dimensions(&mut self, base: &Type, declarator: &'a Declarator<'a>) -> Outcome<Type> {
        declarator.dimensions.iter().rev().try_fold(base.clone(), |element, dimension| {
            let (indices, is_scalar) = self.indices(dimension)?;
            if indices[0] > indices[1] {
                return Err(Diagnostic::error(declarator.name.span, "an array needs at least one element"));
            }
            let size = (indices[1].abs_diff(indices[0]) as usize)
                .checked_add(1)
                .and_then(|it| it.checked_mul(element.size));
            let shape = Shape::Array(Rc::new(element.clone()), indices);
            Ok(Type { is_scalar, ..Type::compound(shape, size, &element, declarator.name.span)? })
        })
    }

    /// The first index and the last, and whether they are those of a scalar set.
    fn indices(&mut self, dimension: &'a Dimension<'a>) -> Outcome<([i32; 2], bool)> {
        let term = match dimension {
            Dimension::Type(name) => return Ok((self.range_of(name)?, matches!(name.base, Base::Scalar(_)))),
            Dimension::Size(term) => term,
        };
        if let Form::Name(word) = term.form {
            if matches!(self.scopes.last().and_then(|scope| scope.get(word)), Some(Entity::Integer(_)))
                && self.function.is_some()
            {
                self.liberties.note(Liberty::LocalSize, term.span);
            }
            if let Entity::Type(kind) = self.lookup(word, term.span)? {
                return Ok((range(&kind, term.span)?, kind.is_scalar));
            }
        }
        Ok((self.bounded(0, term, -1)?, false))
    }
}

pub(super) fn range(kind: &Type, span: Span) -> Outcome<[i32; 2]> {
    match kind.shape {
        Shape::Integer { range, .. } if range != ANY_INTEGER => Ok(range),
        _ => {
            Err(Diagnostic::error(span, "this needs a bounded integer or a scalar set, such as `int[0, 3]`"))
        }
    }
}
