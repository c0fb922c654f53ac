//! The declarations of a model: its clocks, its constants, its cost and its one process.

use super::expression::{Constant, Constants, evaluate, is_word_character, split_outside_brackets};
use crate::game::{ClockId, MAX_CLOCKS};
use crate::syntax::{is_blank, shortened};

/// Something that cannot be imported: the text that says it, and why.
pub type Obstacle<'a> = (&'a str, String);

#[derive(Debug, Default)]
pub struct Declarations {
    pub clocks: Vec<String>,
    /// The clock that measures cost. Without one, it is the built-in `cost` of UPPAAL CORA.
    pub cost_clock: Option<String>,
    pub constants: Constants,
    /// `P = Template();`.
    pub instances: Vec<(String, String)>,
    /// The processes of the `system` line.
    pub processes: Vec<String>,
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|next| !is_word_character(next)).unwrap_or(text.len()));
    (word, rest.trim_start_matches(is_blank))
}

impl Declarations {
    pub fn clock(&self, name: &str) -> Option<ClockId> {
        self.clocks.iter().position(|clock| clock == name).map(ClockId)
    }

    pub fn cost(&self) -> &str {
        self.cost_clock.as_deref().unwrap_or("cost")
    }

    /// Reads a block of declarations, and returns what stands in the way.
    pub fn read<'a>(&mut self, code: &'a str) -> Vec<Obstacle<'a>> {
        // A function has no `;` after its body.
        let statements =
            split_outside_brackets(code, &[";"]).into_iter().flat_map(|statement| {
                match statement.rfind('}') {
                    Some(end) => [&statement[..=end], statement[end + 1..].trim_matches(is_blank)],
                    None => [statement, ""],
                }
            });
        let statements = statements.filter(|statement| !statement.is_empty());
        statements.filter_map(|statement| Some((statement, self.statement(statement).err()?))).collect()
    }

    fn statement(&mut self, statement: &str) -> Result<(), String> {
        let each = |list| split_outside_brackets(list, &[","]).into_iter();
        let shown = || shortened(statement.lines().next().unwrap_or(statement));
        match first_word(statement) {
            ("clock", names) => each(names).try_for_each(|name| self.declare_clock(name, name == "cost")),
            ("hybrid", rest) => each(first_word(rest).1).try_for_each(|name| self.declare_clock(name, true)),
            ("const", rest) if matches!(first_word(rest).0, "int" | "double") => {
                let (kind, rest) = first_word(rest);
                let definitions = rest
                    .strip_prefix('[')
                    .and_then(|range| range.split_once(']'))
                    .map_or(rest, |(_, after)| after);
                each(definitions).try_for_each(|definition| self.define(definition, kind == "int"))
            }
            ("system", names) => {
                self.processes
                    .extend(split_outside_brackets(names, &[",", "<"]).into_iter().map(str::to_owned));
                Ok(())
            }
            (process, rest) if rest.starts_with(['=', ':']) => {
                let (template, arguments) =
                    first_word(rest.trim_start_matches([':', '=']).trim_start_matches(is_blank));
                self.instances.push((process.to_owned(), template.to_owned()));
                let has_none =
                    arguments.chars().all(|character| is_blank(character) || matches!(character, '(' | ')'));
                if has_none { Ok(()) } else { Err(format!("`{}` passes arguments to a template", shown())) }
            }
            _ if statement.split(is_blank).any(|word| word == "chan") => {
                Err(format!("`{}` declares a channel", shown()))
            }
            _ if statement.ends_with('}') && statement.contains('(') => {
                Err(format!("`{}` declares a function", shown()))
            }
            _ => Err(format!("`{}` declares a variable or a type", shown())),
        }
    }

    fn declare_clock(&mut self, name: &str, is_cost: bool) -> Result<(), String> {
        let shown = shortened(name);
        if !name.chars().all(is_word_character) {
            return Err(format!("`{shown}` is an array of clocks, or a clock with a starting value"));
        }
        if is_cost {
            return match &self.cost_clock {
                Some(first) => Err(format!("`{shown}` is a second cost, beside `{}`", shortened(first))),
                None => {
                    self.cost_clock = Some(name.to_owned());
                    Ok(())
                }
            };
        }
        if self.clocks.len() == MAX_CLOCKS {
            return Err("this is past the limit of 64 clocks".into());
        }
        // A local clock hides a global one of the same name, which nothing can then use.
        if self.clock(name).is_none() {
            self.clocks.push(name.to_owned());
        }
        Ok(())
    }

    fn define(&mut self, definition: &str, is_integer: bool) -> Result<(), String> {
        let (name, rest) = first_word(definition);
        let expression = rest.strip_prefix(":=").or(rest.strip_prefix('='));
        let expression =
            expression.ok_or_else(|| format!("`{}` is not a plain constant", shortened(definition)))?;
        let value = evaluate(expression, &self.constants)?.value;
        self.constants.insert(name.to_owned(), Constant { value, is_integer });
        Ok(())
    }
}
