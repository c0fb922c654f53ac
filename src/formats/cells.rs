//! Convex sets of clock values and affine formulas, for files and for people.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::tex::{tex_number, tex_variable};
use crate::game::Relation;
use crate::number::{Rational, Scalar};
use crate::polyhedron::{Affine, Description, HalfSpace, Polyhedron};
use crate::syntax::shortened;

/// The sum of each clock times its coefficient in `terms`, compared with `bound`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Condition {
    /// The coefficients, by the name of their clock. Those that are 0 may be left out.
    pub terms: BTreeMap<String, Rational>,
    /// `<`, `<=`, `=`, `>=` or `>`.
    pub op: String,
    /// The right-hand side.
    pub bound: Rational,
}

/// The sum of each clock times its coefficient in `terms`, plus `constant`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Formula {
    /// The coefficients, by the name of their clock. Those that are 0 may be left out.
    #[serde(default)]
    pub terms: BTreeMap<String, Rational>,
    /// The value when every clock is 0.
    #[serde(default)]
    pub constant: Rational,
}

/// `terms ⋈ bound`, where `terms` has no constant, and whole coefficients of which the first is positive.
struct Comparison {
    terms: Affine,
    relation: Relation,
    bound: Rational,
}

impl Comparison {
    /// `form ⋈ 0`, unless `form` is constant.
    fn of(form: Affine, relation: Relation) -> Option<Self> {
        let is_flipped = form.0[1..].iter().find(|coefficient| !coefficient.is_zero())?.is_negative();
        let measure = form.0[1..].iter().fold(Rational::ZERO, |measure, next| measure.common_measure(next));
        let (divisor, relation) =
            if is_flipped { (measure.negated(), relation.mirrored()) } else { (measure, relation) };
        let scaled = form.times(&Rational::ONE.over(&divisor));
        Some(Self { bound: scaled.0[0].negated(), terms: scaled.with(0, Rational::ZERO), relation })
    }

    /// Those that make up `cell`: on single clocks first, and a lower bound just before its upper one.
    fn all_of(cell: &Polyhedron) -> Vec<Self> {
        let Description { equations, inequalities } = Description::of(cell);
        let equations = equations.into_iter().map(|(_, form)| (form, Relation::Equal));
        let inequalities = inequalities
            .iter()
            .map(|half| (half.form(), if half.strict { Relation::Greater } else { Relation::AtLeast }));
        let mut all: Vec<_> =
            equations.chain(inequalities).filter_map(|(form, relation)| Self::of(form, relation)).collect();
        let clocks = |it: &Self| it.terms.0.iter().filter(|coefficient| !coefficient.is_zero()).count();
        all.sort_by(|left, right| {
            (clocks(left), &right.terms, left.relation.bounds_above()).cmp(&(
                clocks(right),
                &left.terms,
                right.relation.bounds_above(),
            ))
        });
        all
    }
}

/// The names of a game's clocks, which are the coordinates from 1 on.
#[derive(Clone, Copy)]
pub struct Clocks<'a>(pub &'a [String]);

/// How numbers, names and relations are spelt.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Plain,
    Tex,
}

impl Spelling {
    fn number(self, number: &Rational) -> String {
        if self == Self::Tex { tex_number(number) } else { number.to_string() }
    }

    /// A clock with a positive factor.
    fn term(self, factor: &Rational, clock: &str) -> String {
        let factor = match self {
            _ if *factor == Rational::ONE => String::new(),
            Self::Plain if *factor != factor.floor() => format!("({factor})"),
            _ => self.number(factor),
        };
        if self == Self::Tex { factor + &tex_variable(clock) } else { factor + clock }
    }

    fn relation(self, relation: Relation) -> &'static str {
        match (self, relation) {
            (Self::Tex, Relation::AtMost) => "\\le",
            (Self::Tex, Relation::AtLeast) => "\\ge",
            _ => relation.symbol(),
        }
    }
}

impl<'a> Clocks<'a> {
    fn named_terms(self, form: &'a Affine) -> impl Iterator<Item = (&'a String, &'a Rational)> {
        self.0.iter().zip(&form.0[1..]).filter(|(_, coefficient)| !coefficient.is_zero())
    }

    pub fn formula(self, form: &Affine) -> Formula {
        let terms = self.named_terms(form).map(|(name, coefficient)| (name.clone(), coefficient.clone()));
        Formula { terms: terms.collect(), constant: form.0[0].clone() }
    }

    pub fn conditions(self, cell: &Polyhedron) -> Vec<Condition> {
        let written = |Comparison { terms, relation, bound }| Condition {
            terms: self.formula(&terms).terms,
            op: relation.symbol().to_owned(),
            bound,
        };
        Comparison::all_of(cell).into_iter().map(written).collect()
    }

    fn read_form(self, terms: &BTreeMap<String, Rational>, constant: Rational) -> Result<Affine, String> {
        terms.iter().try_fold(Affine::constant(self.0.len() + 2, constant), |form, (name, coefficient)| {
            let index = self.0.iter().position(|clock| clock == name);
            Ok(form.with(
                1 + index.ok_or_else(|| format!("the game has no clock `{}`", shortened(name)))?,
                coefficient.clone(),
            ))
        })
    }

    pub fn read_formula(self, Formula { terms, constant }: &Formula) -> Result<Affine, String> {
        self.read_form(terms, constant.clone())
    }

    /// The half-spaces in all of which the condition holds.
    pub fn read_condition(
        self,
        Condition { terms, op, bound }: &Condition,
    ) -> Result<Vec<HalfSpace>, String> {
        let excess = self.read_form(terms, bound.negated())?;
        let mut convex =
            [Relation::Less, Relation::AtMost, Relation::Equal, Relation::AtLeast, Relation::Greater]
                .into_iter();
        let relation = convex.find(|relation| relation.symbol() == op);
        let relation =
            relation.ok_or_else(|| format!("`op` must be <, <=, =, >= or >, not `{}`", shortened(op)))?;
        Ok(relation.half_spaces(&excess))
    }

    /// Such as `21 + y - 10x`.
    pub fn formula_text(self, form: &Affine, spelling: Spelling) -> String {
        let clocks = self
            .named_terms(form)
            .map(|(name, factor)| (factor.is_negative(), spelling.term(&factor.abs(), name)));
        let constant =
            (!form.0[0].is_zero()).then(|| (form.0[0].is_negative(), spelling.number(&form.0[0].abs())));
        let mut terms: Vec<_> = clocks.chain(constant).collect();
        terms.sort_by_key(|(is_negative, _)| *is_negative);
        let signs = |index: usize| if index == 0 { ["", "-"] } else { [" + ", " - "] };
        let signed = terms
            .iter()
            .enumerate()
            .flat_map(|(index, (is_negative, term))| [signs(index)[usize::from(*is_negative)], term]);
        if terms.is_empty() { "0".to_owned() } else { signed.collect() }
    }

    /// Such as `1 <= x < 2, x - y = 1`. It is empty for a cell that holds every point.
    pub fn cell_text(self, cell: &Polyhedron, spelling: Spelling) -> String {
        self.cell_parts(cell, spelling).join(", ")
    }

    /// The same as a list, with the bounds on each term together.
    pub fn cell_parts(self, cell: &Polyhedron, spelling: Spelling) -> Vec<String> {
        let comparisons = Comparison::all_of(cell);
        let each = comparisons
            .chunk_by(|left, right| left.terms == right.terms)
            .flat_map(|same| same.chunks(2))
            .map(|pair| {
                let (low, last) = (&pair[0], &pair[pair.len() - 1]);
                let terms = self.formula_text(&last.terms, spelling);
                let text =
                    format!("{terms} {} {}", spelling.relation(last.relation), spelling.number(&last.bound));
                match pair.len() {
                    1 => text,
                    _ => format!(
                        "{} {} {text}",
                        spelling.number(&low.bound),
                        spelling.relation(low.relation.mirrored())
                    ),
                }
            });
        each.collect()
    }

    /// Where a cell is, and what a surface is worth there, as a row of a table.
    pub fn row(self, cell: &Polyhedron, value: Option<&Affine>) -> [String; 2] {
        let place = Some(self.cell_text(cell, Spelling::Plain)).filter(|text| !text.is_empty());
        let value =
            value.map_or_else(|| "-inf".to_owned(), |value| self.formula_text(value, Spelling::Plain));
        [place.unwrap_or_else(|| "everywhere".to_owned()), value]
    }
}
