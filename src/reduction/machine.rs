//! Two-counter machines: their text, and a plain interpreter.

use std::collections::HashMap;

use crate::syntax::{Cursor, Diagnostic, Report, Span, lines, nearest, shortened};

/// Each instruction becomes up to 150 locations, which keeps the automaton within the limits of a game.
const MAX_INSTRUCTIONS: usize = 500;
const MAX_LABEL_BYTES: usize = 32;
const EXAMPLE: &str = "a line is `a: inc c1 goto b`, `b: dec c1 goto b zero c` or `c: halt`";

/// `c1` or `c2`, as 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Counter(pub usize);

/// `Label` is a line's number once the machine has been read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Instruction<Label = usize> {
    Increment {
        counter: Counter,
        next: Label,
    },
    /// Goes to `zero` if the counter is 0, and otherwise lowers it and goes to `next`.
    Decrement {
        counter: Counter,
        next: Label,
        zero: Label,
    },
    Halt,
}

/// At least one instruction, each with its label. It starts at the first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Machine {
    pub labels: Vec<String>,
    pub instructions: Vec<Instruction>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Configuration {
    pub line: usize,
    pub counters: [u32; 2],
}

impl Machine {
    /// The next configuration, unless the machine has halted.
    pub fn step(&self, Configuration { line, mut counters }: Configuration) -> Option<Configuration> {
        let line = match self.instructions[line] {
            Instruction::Halt => return None,
            Instruction::Increment { counter, next } => {
                counters[counter.0] += 1;
                next
            }
            Instruction::Decrement { counter, zero, .. } if counters[counter.0] == 0 => zero,
            Instruction::Decrement { counter, next, .. } => {
                counters[counter.0] -= 1;
                next
            }
        };
        Some(Configuration { line, counters })
    }

    /// The line as it is written.
    pub fn line_text(&self, line: usize) -> String {
        let label = |line: usize| &self.labels[line];
        match self.instructions[line] {
            Instruction::Halt => format!("{}: halt", label(line)),
            Instruction::Increment { counter, next } => {
                format!("{}: inc c{} goto {}", label(line), counter.0 + 1, label(next))
            }
            Instruction::Decrement { counter, next, zero } => {
                format!("{}: dec c{} goto {} zero {}", label(line), counter.0 + 1, label(next), label(zero))
            }
        }
    }

    /// Reads a machine, or every error in it.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        let mut report = Report::default();
        let (mut labels, mut numbers, mut written) = (Vec::new(), HashMap::new(), Vec::new());
        for mut cursor in lines(text).map(|line| Cursor::new(line, text)).filter(|cursor| !cursor.is_done()) {
            let Some((name, span)) = report.keep(label(&mut cursor)) else { continue };
            if labels.len() == MAX_INSTRUCTIONS {
                return Err(vec![Diagnostic::over_limit(Some(span), "500", "instructions")]);
            }
            if numbers.insert(name.clone(), labels.len()).is_some() {
                report.add(
                    Diagnostic::error(span, format!("the label `{name}` is used twice"))
                        .with_hint("rename one"),
                );
            }
            labels.push(name);
            written.extend(report.keep(instruction(&mut cursor)));
        }
        let mut resolve = |(name, span): Label| {
            numbers.get(&name).copied().unwrap_or_else(|| {
                let guess = nearest(&name, labels.iter().map(String::as_str));
                let hint = guess.map_or_else(
                    || format!("add a line that starts with `{name}:`"),
                    |guess| format!("did you mean `{guess}`?"),
                );
                report.add(Diagnostic::error(span, format!("unknown label `{name}`")).with_hint(hint));
                0
            })
        };
        let instructions: Vec<_> = (written.into_iter())
            .map(|instruction| match instruction {
                Instruction::Halt => Instruction::Halt,
                Instruction::Increment { counter, next } => {
                    Instruction::Increment { counter, next: resolve(next) }
                }
                Instruction::Decrement { counter, next, zero } => {
                    Instruction::Decrement { counter, next: resolve(next), zero: resolve(zero) }
                }
            })
            .collect();
        if labels.is_empty() && report.error_count() == 0 {
            report.add(Diagnostic::general("the machine has no instructions").with_hint(EXAMPLE));
        }
        if report.error_count() > 0 {
            Err(report.into_diagnostics())
        } else {
            Ok(Self { labels, instructions })
        }
    }
}

type Label = (String, Span);

/// A name or a line number.
fn label(cursor: &mut Cursor<'_>) -> Result<Label, Diagnostic> {
    let start = cursor.span();
    let name = if cursor.is_at_name() {
        cursor.name("a label")?.into_owned()
    } else {
        cursor.number().map_err(|_| cursor.unexpected("a label", EXAMPLE))?.to_string()
    };
    // Locations are named `label.Module.Location`, which must not be ambiguous.
    if name.len() > MAX_LABEL_BYTES || name.contains('.') {
        let error = Diagnostic::error(start, format!("`{}` cannot be a label", shortened(&name)));
        return Err(error.with_hint("a label has at most 32 bytes, and no dot"));
    }
    Ok((name, start.through(cursor.previous)))
}

fn instruction(cursor: &mut Cursor<'_>) -> Result<Instruction<Label>, Diagnostic> {
    let operands = |cursor: &mut Cursor<'_>| {
        let counter = ["c1", "c2"].iter().position(|name| cursor.eat(name));
        let counter = counter.ok_or_else(|| cursor.unexpected("`c1` or `c2`", EXAMPLE))?;
        cursor.expect("goto", EXAMPLE)?;
        Ok::<_, Diagnostic>((Counter(counter), label(cursor)?))
    };
    cursor.expect(":", EXAMPLE)?;
    let instruction = if cursor.eat("halt") {
        Instruction::Halt
    } else if cursor.eat("inc") {
        let (counter, next) = operands(cursor)?;
        Instruction::Increment { counter, next }
    } else if cursor.eat("dec") {
        let (counter, next) = operands(cursor)?;
        cursor.expect("zero", EXAMPLE)?;
        Instruction::Decrement { counter, next, zero: label(cursor)? }
    } else {
        return Err(cursor.unexpected("`inc`, `dec` or `halt`", EXAMPLE));
    };
    cursor.finish(EXAMPLE).map(|()| instruction)
}
