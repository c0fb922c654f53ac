//! Types, variables, functions and instances.

use super::super::lexer::Kind;
use super::super::liberties::Liberty;
use super::super::tree::{
    Base, Declaration, Declarator, Dimension, Function, Instance, Item, Name, TypeName,
};
use super::{Outcome, Parser};

const PREFIXES: [&str; 5] = ["const", "meta", "urgent", "broadcast", "hybrid"];
const BASES: [&str; 9] = ["int", "bool", "scalar", "double", "string", "void", "clock", "chan", "struct"];

impl<'a> Parser<'a> {
    /// Whether a declaration starts here, and not a statement.
    pub(super) fn is_at_declaration(&self) -> bool {
        let (first, second) = (self.peek(0), self.peek(1));
        let is_word = !matches!(first.text, "return" | "else" | "do" | "not" | "assert" | "spawn" | "case");
        let is_operator = matches!(second.text, "and" | "or" | "imply" | "xor");
        matches!((first.text, second.text), ("int" | "scalar", "[") | ("struct", "{"))
            || (first.kind == Kind::Name && second.kind == Kind::Name && is_word && !is_operator)
    }

    pub(super) fn type_name(&mut self) -> Outcome<TypeName<'a>> {
        let (start, mut prefixes) = (self.span(), [false; 5]);
        while let Some(index) = PREFIXES.iter().position(|prefix| self.eat(prefix)) {
            prefixes[index] = true;
        }
        let [is_constant, is_meta, is_urgent, is_broadcast, is_hybrid] = prefixes;
        let word = self.peek(0).text;
        let is_type = BASES.contains(&word) || self.types.contains_key(word) || word.ends_with("_t");
        let is_followed_by_name =
            self.peek(1).kind == Kind::Name && !matches!(self.peek(2).text, ";" | "+" | "-" | "*" | "/");
        if is_constant && !is_type && !is_followed_by_name {
            self.liberties.note(Liberty::OlderSpelling, start);
            return Ok(TypeName { base: Base::Integer(None), is_constant, is_meta, span: start });
        }
        let base = match self.name().map_err(|_| self.unexpected("a declaration"))?.text {
            "int" if self.eat("[") => {
                let least = self.nested(Self::term)?;
                self.expect(",")?;
                let range = [least, self.nested(Self::term)?];
                self.expect("]").map(|()| Base::Integer(Some(Box::new(range))))?
            }
            "int" => Base::Integer(None),
            "bool" => Base::Boolean,
            "scalar" => {
                self.expect("[")?;
                let size = self.nested(Self::term)?;
                self.expect("]").map(|()| Base::Scalar(Box::new(size)))?
            }
            "double" => Base::Double,
            "string" => {
                if !is_constant {
                    self.liberties.note(Liberty::VariableString, start);
                }
                Base::Text
            }
            "void" => Base::Void,
            "clock" => Base::Clock { is_hybrid },
            "chan" => Base::Channel { is_urgent, is_broadcast },
            "struct" => {
                self.expect("{")?;
                let mut fields = Vec::new();
                while fields.is_empty() || !self.eat("}") {
                    let kind = self.nested(Self::type_name)?;
                    fields.push(self.declaration(kind)?);
                }
                Base::Record(fields)
            }
            name => Base::Named(name),
        };
        let is_misplaced = match base {
            Base::Channel { .. } => is_constant || is_meta || is_hybrid,
            Base::Clock { .. } => is_constant || is_meta || is_urgent || is_broadcast,
            Base::Named(_) => is_hybrid,
            _ => is_urgent || is_broadcast || is_hybrid,
        };
        let is_misordered = self.text[start.start..].starts_with("broadcast urgent");
        if is_misplaced || is_misordered || (is_constant && is_meta) {
            self.liberties.note(Liberty::Prefix, start);
        }
        let is_constant =
            is_constant || matches!(base, Base::Named(name) if self.types.get(name) == Some(&true));
        Ok(TypeName { base, is_constant, is_meta, span: self.since(start) })
    }

    fn declarator(&mut self) -> Outcome<Declarator<'a>> {
        let is_reference = self.eat("&");
        self.has_reference |= is_reference;
        let name = self.new_name()?;
        let depth = self.depth;
        let mut dimensions = Vec::new();
        while self.eat("[") {
            self.deepen()?;
            let is_type = self.is_at("int") || self.is_at("scalar");
            dimensions.push(if is_type {
                Dimension::Type(self.type_name()?)
            } else {
                Dimension::Size(self.term()?)
            });
            self.expect("]")?;
        }
        self.depth = depth;
        Ok(Declarator { name, dimensions, is_reference, initial: None })
    }

    /// The names that follow `kind`, up to the semicolon. The older spelling has no `=` in a constant.
    fn declaration(&mut self, kind: TypeName<'a>) -> Outcome<Declaration<'a>> {
        let names = self.list(|this| {
            let declarator = this.declarator()?;
            let has_bare_value = kind.is_constant && !matches!(this.peek(0).text, "=" | "," | ";");
            if has_bare_value {
                this.allow(Liberty::OlderSpelling);
            }
            let has_value = has_bare_value || this.eat("=");
            Ok(Declarator { initial: has_value.then(|| this.initialiser()).transpose()?, ..declarator })
        })?;
        self.expect(";").map(|()| Declaration { kind, names })
    }

    /// In brackets. The older spelling has `clock x, y; const n`.
    pub(super) fn parameters(&mut self) -> Outcome<Vec<Declaration<'a>>> {
        let mut all: Vec<Declaration<'a>> = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            if self.is_at(";") {
                self.allow(Liberty::OlderSpelling);
            }
            if !all.is_empty() && !self.eat(";") {
                self.expect(",").map_err(|_| self.unexpected("`,` or `)`"))?;
            }
            let has_type = self.is_at_declaration() || self.peek(1).text == "&";
            match all.last_mut().filter(|_| !has_type) {
                Some(last) => {
                    self.allow(Liberty::OlderSpelling);
                    last.names.push(self.declarator()?);
                }
                None => all.push(Declaration { kind: self.type_name()?, names: vec![self.declarator()?] }),
            }
        }
        Ok(all)
    }

    /// A declaration of variables, of types or of a function.
    pub(super) fn local_item(&mut self) -> Outcome<Item<'a>> {
        let is_typedef = self.eat("typedef");
        let kind = self.type_name()?;
        if is_typedef {
            let declaration = self.declaration(kind)?;
            self.types
                .extend(declaration.names.iter().map(|it| (it.name.text, declaration.kind.is_constant)));
            return Ok(Item::Types(declaration));
        }
        if self.peek(1).text != "(" || &self.text[kind.span.start..kind.span.end] == "const" {
            return self.declaration(kind).map(Item::Variables);
        }
        let (name, parameters) = (self.new_name()?, self.parameters()?);
        Ok(Item::Function(Function { result: kind, name, parameters, body: self.block()? }))
    }

    /// Anything that can stand before the `system` line.
    pub(super) fn item(&mut self) -> Outcome<Item<'a>> {
        let (first, second) = (self.peek(0), self.peek(1));
        match (first.text, second.text) {
            ("process", _) if second.kind == Kind::Name => self.template(),
            (_, "=" | "(") => self.instance().map(Item::Instance),
            ("chan", "priority") => {
                self.skip_statement();
                Ok(Item::Unsupported("priorities", first.span.through(second.span)))
            }
            ("dynamic", _) if self.peek(2).text == "(" => {
                self.advance();
                self.new_name()?;
                self.skip_statement();
                Ok(Item::Dynamic)
            }
            ("import", _) if second.kind == Kind::Text => self.library().map(Item::External),
            ("before_update" | "after_update", "{") => {
                self.eat_all(&[first.text, "{"]);
                let terms = self.terms()?;
                self.eat_stray_semicolon();
                self.expect("}").map(|()| Item::Hook(first.span, terms))
            }
            _ => self.local_item(),
        }
    }

    fn skip_statement(&mut self) {
        while !self.is_done() && !self.eat(";") {
            self.advance();
        }
    }

    /// `import "file"`, and one function, or several in braces.
    fn library(&mut self) -> Outcome<Vec<(Name<'a>, Vec<Declaration<'a>>)>> {
        self.next += 2;
        if !self.eat("{") {
            return Ok(vec![self.external_function()?]);
        }
        let mut functions = Vec::new();
        while !self.eat("}") {
            functions.push(self.external_function()?);
        }
        self.expect(";").map(|()| functions)
    }

    /// `int f(int a);`, perhaps after `alias =`.
    fn external_function(&mut self) -> Outcome<(Name<'a>, Vec<Declaration<'a>>)> {
        let mut alias = None;
        if self.peek(1).text == "=" {
            alias = Some(self.new_name()?);
            self.advance();
        }
        self.type_name()?;
        let name = if alias.is_some() { self.name()? } else { self.new_name()? };
        let parameters = self.parameters()?;
        self.expect(";").map(|()| (alias.unwrap_or(name), parameters))
    }

    fn instance(&mut self) -> Outcome<Instance<'a>> {
        let name = self.new_name()?;
        let parameters = if self.is_at("(") { self.parameters()? } else { Vec::new() };
        self.expect("=")?;
        let template = self.name()?;
        if !self.is_at("(") {
            self.allow(Liberty::BareInstance);
        }
        let arguments = if self.eat("(") { self.arguments()? } else { Vec::new() };
        self.expect(";").map(|()| Instance { name, parameters, template, arguments })
    }
}
