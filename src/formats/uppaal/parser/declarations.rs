//! Types, variables, functions and instances.

use super::super::lexer::Kind;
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
        // A `meta` variable is kept like any other.
        let [is_constant, _, is_urgent, is_broadcast, is_hybrid] = prefixes;
        let word = self.peek(0).text;
        let is_type = BASES.contains(&word) || self.types.contains(word) || word.ends_with("_t");
        let is_followed_by_name =
            self.peek(1).kind == Kind::Name && !matches!(self.peek(2).text, ";" | "+" | "-" | "*" | "/");
        if is_constant && !is_type && !is_followed_by_name {
            return Ok(TypeName { base: Base::Integer(None), is_constant, span: start });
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
            "string" => Base::Text,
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
        Ok(TypeName { base, is_constant, span: self.since(start) })
    }

    fn declarator(&mut self) -> Outcome<Declarator<'a>> {
        let (is_reference, name, depth, mut dimensions) =
            (self.eat("&"), self.name()?, self.depth, Vec::new());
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
            let has_value = this.eat("=") || (kind.is_constant && !this.is_at(",") && !this.is_at(";"));
            Ok(Declarator { initial: has_value.then(|| this.initialiser()).transpose()?, ..declarator })
        })?;
        self.expect(";").map(|()| Declaration { kind, names })
    }

    /// In brackets. The older spelling has `clock x, y; const n`.
    pub(super) fn parameters(&mut self) -> Outcome<Vec<Declaration<'a>>> {
        let mut all: Vec<Declaration<'a>> = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            if !all.is_empty() && !self.eat(";") {
                self.expect(",").map_err(|_| self.unexpected("`,` or `)`"))?;
            }
            let has_type = self.is_at_declaration() || self.peek(1).text == "&";
            match all.last_mut().filter(|_| !has_type) {
                Some(last) => last.names.push(self.declarator()?),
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
            self.types.extend(declaration.names.iter().map(|it| it.name.text));
            return Ok(Item::Types(declaration));
        }
        if self.peek(1).text != "(" || kind.span.end - kind.span.start == "const".len() && kind.is_constant {
            return self.declaration(kind).map(Item::Variables);
        }
        let (name, parameters) = (self.name()?, self.parameters()?);
        Ok(Item::Function(Function { result: kind, name, parameters, body: self.block()? }))
    }

    /// Anything that can stand before the `system` line.
    pub(super) fn item(&mut self) -> Outcome<Item<'a>> {
        let (first, second) = (self.peek(0), self.peek(1));
        let unsupported = match (first.text, second.text) {
            ("process", _) if second.kind == Kind::Name => {
                return self.template().map(|it| Item::Template(Box::new(it)));
            }
            (_, "=" | "(") => return self.instance().map(Item::Instance),
            ("chan", "priority") => "priorities",
            ("dynamic", _) => "processes that are spawned",
            ("import", _) => "external functions",
            ("before_update" | "after_update", "{") => {
                self.advance();
                self.skip_brackets(["{", "}"])?;
                return Ok(Item::Unsupported("`before_update` and `after_update`", first.span, Vec::new()));
            }
            _ => return self.local_item(),
        };
        let (mut names, mut depth) = (Vec::new(), 0);
        while !self.is_done() && (depth > 0 || !self.eat(";")) {
            let token = self.advance();
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            let is_declared = first.text == "import" && (self.is_at("(") || self.is_at("="));
            names.extend(is_declared.then_some(Name { text: token.text, span: token.span }));
        }
        Ok(Item::Unsupported(unsupported, first.span.through(second.span), names))
    }

    fn instance(&mut self) -> Outcome<Instance<'a>> {
        let name = self.name()?;
        let parameters = if self.is_at("(") { self.parameters()? } else { Vec::new() };
        self.expect("=")?;
        let template = self.name()?;
        let arguments = if self.eat("(") { self.arguments()? } else { Vec::new() };
        self.expect(";").map(|()| Instance { name, parameters, template, arguments })
    }
}
