//! Types, and the cells that a value of each takes.

use std::rc::Rc;

use super::super::tree::{Base, Declaration, Declarator, Dimension, Form, Term, TypeName};
use super::{Entity, Outcome, Typing, unsupported};
use crate::network::Region;
use crate::syntax::{Diagnostic, MAX_NESTING, Span, shortened};

/// The most cells of one value.
const LARGEST: usize = 100_000;
pub const ANY_INTEGER: [i32; 2] = [i32::MIN, i32::MAX];
pub const DOUBLES: &str = "variables of type `double`";

#[derive(Debug, Clone)]
pub enum Shape {
    Integer {
        range: [i32; 2],
        is_boolean: bool,
    },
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
    depth: usize,
}

impl Type {
    pub fn leaf(shape: Shape) -> Self {
        let region = match shape {
            Shape::Clock { .. } => Region::Clock,
            Shape::Channel { .. } => Region::Channel,
            _ => Region::State,
        };
        Self { shape, size: 1, region, depth: 0 }
    }

    pub fn integer(range: [i32; 2]) -> Self {
        Self::leaf(Shape::Integer { range, is_boolean: false })
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.shape, Shape::Integer { .. })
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
                _ => self.depth == 0 && other.depth == 0,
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
        Ok(Self { shape, size, region: deepest.region, depth: deepest.depth + 1 })
    }
}

impl<'a> Typing<'a> {
    fn bounded(&mut self, least: i64, most: &'a Term<'a>, offset: i64) -> Outcome<[i32; 2]> {
        let greatest = self.constant(most)?.saturating_add(offset);
        match [least, greatest].map(i32::try_from) {
            [Ok(least), Ok(greatest)] if least <= greatest => Ok([least, greatest]),
            _ => Err(Diagnostic::error(
                most.span,
                format!("[{least}, {greatest}] is empty, or does not fit 32 bits"),
            )),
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
            Base::Scalar(size) => Type::integer(self.bounded(0, size, -1)?),
            Base::Boolean => Type::leaf(Shape::Integer { range: [0, 1], is_boolean: true }),
            Base::Double => {
                return Err(
                    unsupported(name.span, DOUBLES).with_hint("a `const double` is read, as an exact number")
                );
            }
            Base::Text => return Err(unsupported(name.span, "strings")),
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
            let base = self.type_of(kind)?;
            for declarator in names {
                self.spend(1, span)?;
                fields.push((declarator.name.text.to_owned(), self.with_dimensions(&base, declarator)?));
            }
        }
        let deepest = fields.iter().map(|(_, kind)| kind).max_by_key(|kind| kind.depth).cloned();
        let deepest = deepest.filter(|deepest| fields.iter().all(|(_, kind)| kind.region == deepest.region));
        let deepest =
            deepest.ok_or_else(|| unsupported(span, "structs that mix variables, clocks and channels"))?;
        let size = fields.iter().try_fold(0_usize, |size, (_, kind)| size.checked_add(kind.size));
        Type::compound(Shape::Record(fields.into()), size, &deepest, span)
    }

    /// The values of a type that can be counted through.
    pub(super) fn range_of(&mut self, name: &'a TypeName<'a>) -> Outcome<[i32; 2]> {
        let kind = self.type_of(name)?;
        range(&kind, name.span)
    }

    pub(super) fn with_dimensions(&mut self, base: &Type, declarator: &'a Declarator<'a>) -> Outcome<Type> {
        declarator.dimensions.iter().rev().try_fold(base.clone(), |element, dimension| {
            let indices = match dimension {
                Dimension::Type(name) => self.range_of(name)?,
                Dimension::Size(term) => match if let Form::Name(word) = term.form {
                    Some(self.lookup(word, term.span)?)
                } else {
                    None
                } {
                    Some(Entity::Type(kind)) => range(&kind, term.span)?,
                    _ => self.bounded(0, term, -1)?,
                },
            };
            let size = (indices[1].abs_diff(indices[0]) as usize)
                .checked_add(1)
                .and_then(|it| it.checked_mul(element.size));
            Type::compound(
                Shape::Array(Rc::new(element.clone()), indices),
                size,
                &element,
                declarator.name.span,
            )
        })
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
