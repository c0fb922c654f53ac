//! Writes an XML model as XTA text, with its layout and its queries in comments.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::lexer::{Kind, Token, continues_name, is_continuation, lines, one_line, starts_name, tokens};
use super::settings::{PREFIX, content};
use super::transcript::Transcript;
use super::tree::EDGE_LABELS;
use super::xml::{Xml, children, is_controllable, position, text_of};
use crate::syntax::{Diagnostic, MAX_TEXT_BYTES, Span, is_blank, shortened};

type Outcome<T = ()> = Result<T, Diagnostic>;

pub fn transcribe(xml: &Xml<'_>) -> Outcome<Transcript> {
    let root = xml.document.root_element();
    let first = xml.first_template()?;
    let mut writer = Writer { xml, out: Transcript::default(), words: Words::of(root) };
    writer.declarations(root, "declaration", "")?;
    for template in children(root, "template") {
        // The editor saves a template that has only been begun.
        let is_draft =
            children(template, "init").next().is_none() && !writer.words.code.contains(&name_of(template));
        if !is_draft || children(root, "template").nth(1).is_none() {
            writer.template(template)?;
        }
    }
    // A chart is only for queries, but the system may still instantiate it.
    for chart in children(root, "lsc") {
        writer.write("// In place of a live sequence chart.\n", chart);
        writer.head(chart)?;
        writer.write(" state chart; init chart; }\n\n", chart);
    }
    writer.declarations(root, "instantiation", "")?;
    if !writer.declarations(root, "system", "")? {
        if children(root, "template").nth(1).is_some() {
            let error = Diagnostic::error(
                xml.place(root),
                "the model does not say which templates make up the system",
            );
            return Err(error.with_hint("list them, as in `<system>system P, Q;</system>`"));
        }
        writer.write(&format!("system {};\n\n", name_of(first)), root);
    }
    xml.document
        .descendants()
        .filter(|node| node.has_tag_name("formula"))
        .for_each(|formula| writer.query(formula));
    writer.out.text.truncate(writer.out.text.trim_end().len());
    writer.out.text.push('\n');
    Ok(writer.out)
}

/// `name`, with what an identifier cannot have replaced.
fn identifier(name: &str) -> String {
    let plain: String = name.chars().map(|it| if continues_name(it) { it } else { '_' }).collect();
    if plain.starts_with(starts_name) { plain } else { format!("_{plain}") }
}

/// Whether a label that has this token says anything.
fn is_code(token: &Token<'_>) -> bool {
    token.kind != Kind::Comment && !matches!(token.text, ";" | ",")
}

/// The name of a template or a chart.
fn name_of(template: Node<'_, '_>) -> String {
    identifier(&children(template, "name").next().map(text_of).unwrap_or_default())
}

/// The names that a model spells, outside comments.
#[derive(Default)]
struct Words {
    /// In declarations and labels.
    code: HashSet<String>,
    queries: HashSet<String>,
}

impl Words {
    fn of(root: Node<'_, '_>) -> Self {
        let mut words = Self::default();
        for node in root.descendants() {
            let set = match node.tag_name().name() {
                "formula" => &mut words.queries,
                "label" if node.attribute("kind") == Some("comments") => continue,
                "declaration" | "parameter" | "label" | "instantiation" | "system" => &mut words.code,
                _ => continue,
            };
            let text = text_of(node);
            let names = tokens(&text, &text).into_iter().flatten().filter(|it| it.kind == Kind::Name);
            set.extend(names.map(|it| it.text.to_owned()));
        }
        words
    }

    /// The name of a location that has only an id. UPPAAL puts `_` before that; we do where it matters.
    fn unnamed(&self, id: &str) -> String {
        let plain = identifier(id);
        let marked = format!("_{plain}");
        if self.code.contains(&plain) || self.queries.contains(&marked) { marked } else { plain }
    }
}

struct Writer<'a, 'text> {
    xml: &'a Xml<'text>,
    out: Transcript,
    words: Words,
}

impl Writer<'_, '_> {
    fn write(&mut self, text: &str, node: Node<'_, '_>) {
        self.out.write(text, self.xml.place(node));
    }

    fn tokens<'c>(code: &'c Transcript) -> Outcome<Vec<Token<'c>>> {
        let mut all = tokens(&code.text, &code.text).map_err(|error| code.relocated(error))?;
        all.retain(|token| !is_continuation(token, &code.text));
        Ok(all)
    }

    /// Writes the elements called `name` as they are. Tells whether they hold the `system` line.
    fn declarations(&mut self, parent: Node<'_, '_>, name: &'static str, indent: &str) -> Outcome<bool> {
        let mut has_system = false;
        for node in children(parent, name) {
            let code = self.xml.content(node);
            let words = Self::tokens(&code)?;
            has_system |= words.iter().any(|word| word.text == "system");
            let body = code.text.trim_matches(is_blank);
            for line in body.split("\r\n").flat_map(lines).filter(|_| !body.is_empty()) {
                self.write(if line.is_empty() { "" } else { indent }, node);
                self.out.append(&code, Span::of(line, &code.text));
                self.write("\n", node);
            }
            let is_ended = words
                .iter()
                .rfind(|it| it.kind != Kind::Comment)
                .is_none_or(|last| matches!(last.text, ";" | "}"));
            self.write(if is_ended { "" } else { ";\n" }, node);
            self.write(if body.is_empty() { "" } else { "\n" }, node);
        }
        Ok(has_system)
    }

    /// Writes the code of `nodes` on one line, after `lead`. Tells whether there was any.
    fn inline<'a, 'input: 'a>(
        &mut self,
        lead: &str,
        nodes: impl Iterator<Item = Node<'a, 'input>>,
    ) -> Outcome<bool> {
        let mut parts = Vec::new();
        for node in nodes {
            let code = self.xml.content(node);
            if Self::tokens(&code)?.iter().any(is_code) {
                parts.push((node, code));
            }
        }
        let start = self.out.text.len() + lead.len();
        for (index, (node, code)) in parts.iter().enumerate() {
            let is_conjunct =
                parts.len() > 1 && matches!(node.attribute("kind"), Some("guard" | "invariant"));
            let [joint, open, close] = if is_conjunct { [" && ", "(", ")"] } else { [", ", "", ""] };
            self.write(if index == 0 { lead } else { joint }, *node);
            self.write(open, *node);
            self.label(*node, code)?;
            self.write(close, *node);
        }
        if parts.len() > 1 {
            let message = "there are several labels of this kind here, and all of them count";
            self.out.warn(start, message, "UPPAAL would keep only the last; join them into one");
        }
        Ok(!parts.is_empty())
    }

    /// Writes `code`, which is that of `node`, on one line.
    fn label(&mut self, node: Node<'_, '_>, code: &Transcript) -> Outcome {
        let words = Self::tokens(code)?;
        let last = words.iter().rposition(is_code).unwrap_or(0);
        let mut end = words[0].span.start;
        for (index, word) in words.into_iter().enumerate() {
            if index > last && word.kind != Kind::Comment {
                continue;
            }
            self.write(if word.span.start > end { " " } else { "" }, node);
            end = word.span.end;
            match word.text {
                ";" if node.attribute("kind") == Some("assignment") => self.write(",", node),
                ";" if node.has_tag_name("parameter") => self.write(";", node),
                // A struct can be spelt out in a parameter.
                ";" | "{" | "}" if !node.has_tag_name("parameter") => {
                    let error = Diagnostic::error(word.span, format!("a label cannot have `{}`", word.text));
                    return Err(code.relocated(error));
                }
                text if text.starts_with("//") => {
                    self.write(&format!(" /* {} */", content(text).replace("*/", "* /")), node)
                }
                _ => self.out.append(code, word.span),
            }
        }
        Ok(())
    }

    /// Ends the line of a location or an edge with what XTA has no place for.
    fn notes(
        &mut self,
        node: Node<'_, '_>,
        keyword: &str,
        points: Vec<Node<'_, '_>>,
        known: &[&str],
    ) -> Outcome {
        let points: String =
            points.into_iter().filter_map(position).map(|(x, y)| format!(" ({x}, {y})")).collect();
        let placed = children(node, "label")
            .filter(|it| it.attribute("kind").is_some_and(|kind| known.contains(&kind)));
        let corner = placed
            .filter(|it| keyword == "via" && !text_of(*it).is_empty())
            .filter_map(position)
            .min_by_key(|(_, y)| y.clone());
        let marks = [
            (!points.is_empty()).then(|| format!(" {keyword}{points}")),
            corner.map(|(x, y)| format!(" label ({x}, {y})")),
        ];
        let marks: String = marks.into_iter().flatten().collect();
        self.write(&if marks.is_empty() { "\n".to_owned() } else { format!(" // {PREFIX}{marks}\n") }, node);
        for label in children(node, "label") {
            match label.attribute("kind").unwrap_or_default() {
                "comments" => self.comment("      ", label),
                kind if known.contains(&kind)
                    || kind.starts_with("testcode")
                    || text_of(label).is_empty() => {}
                kind => {
                    return Err(Diagnostic::error(
                        self.xml.place(label),
                        format!("labels of the kind `{}` are not supported here", shortened(kind)),
                    ));
                }
            }
        }
        Ok(())
    }

    fn comment(&mut self, indent: &str, node: Node<'_, '_>) {
        for line in
            lines(&text_of(node)).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty())
        {
            self.write(&format!("{indent}// {line}\n"), node);
        }
    }

    /// Writes a template or a chart up to its opening brace.
    fn head(&mut self, template: Node<'_, '_>) -> Outcome {
        self.write("process ", template);
        self.write(&name_of(template), children(template, "name").next().unwrap_or(template));
        self.write("(", template);
        self.inline("", children(template, "parameter"))?;
        self.write(") {", template);
        Ok(())
    }

    fn template(&mut self, template: Node<'_, '_>) -> Outcome {
        self.head(template)?;
        self.write("\n", template);
        self.declarations(template, "declaration", "  ")?;
        let names = self.names(template)?;
        let name_of = |node: Node<'_, '_>| {
            node.attribute("id").and_then(|id| names.get(id)).map_or("_", String::as_str)
        };
        for (element, keyword) in [("location", "state"), ("branchpoint", "branchpoint")] {
            let all: Vec<_> = children(template, element).collect();
            self.write(&if all.is_empty() { String::new() } else { format!("  {keyword}\n") }, template);
            for (index, &node) in all.iter().enumerate() {
                self.write(&format!("    {}", name_of(node)), node);
                let has_invariant = self.inline(" { ", labels(node, "invariant"))?;
                let has_rate =
                    self.inline(if has_invariant { "; " } else { " { ; " }, labels(node, "exponentialrate"))?;
                self.write(if has_invariant || has_rate { " }" } else { "" }, node);
                self.write(if index + 1 == all.len() { ";" } else { "," }, node);
                self.notes(node, "at", vec![node], &["invariant", "exponentialrate"])?;
            }
        }
        let has = |node, flag| children(node, flag).next().is_some();
        for (keyword, is_committed) in [("commit", true), ("urgent", false)] {
            let flagged = children(template, "location")
                .filter(|&it| has(it, "committed") == is_committed && (is_committed || has(it, "urgent")));
            let list = flagged.map(name_of).collect::<Vec<_>>().join(", ");
            self.write(&if list.is_empty() { list } else { format!("  {keyword} {list};\n") }, template);
        }
        let initial = children(template, "init").next().and_then(|init| names.get(init.attribute("ref")?));
        let initial = initial.ok_or_else(|| {
            Diagnostic::error(self.xml.place(template), "this template has no initial location")
                .with_hint("mark one, as with `<init ref=\"id0\"/>`")
        })?;
        self.write(&format!("  init {initial};\n"), template);
        let edges: Vec<_> = children(template, "transition").collect();
        self.write(if edges.is_empty() { "" } else { "  trans\n" }, template);
        edges
            .iter()
            .enumerate()
            .try_for_each(|(index, &edge)| self.edge(edge, &names, index + 1 == edges.len()))?;
        self.write("}\n\n", template);
        Ok(())
    }

    /// The names of the locations and branch points, by their ids. One that has none is called after its id.
    fn names(&self, template: Node<'_, '_>) -> Outcome<HashMap<String, String>> {
        let given = |node| {
            children(node, "name")
                .next()
                .map(text_of)
                .filter(|name| !name.is_empty())
                .map(|name| identifier(&name))
        };
        let all = || children(template, "location").chain(children(template, "branchpoint"));
        let (mut taken, mut names): (HashSet<String>, _) =
            (all().filter_map(given).collect(), HashMap::new());
        for (index, node) in all().enumerate() {
            let id = node.attribute("id").unwrap_or_default();
            let name = given(node).unwrap_or_else(|| {
                let mut name = self.words.unnamed(id);
                while !taken.insert(name.clone()) {
                    name = format!("{name}_{index}");
                }
                name
            });
            if names.insert(id.to_owned(), name).is_some() {
                return Err(Diagnostic::error(
                    self.xml.place(node),
                    format!("the id `{}` is used twice", shortened(id)),
                ));
            }
        }
        Ok(names)
    }

    fn edge(&mut self, node: Node<'_, '_>, names: &HashMap<String, String>, is_last: bool) -> Outcome {
        let end = |name| names.get(children(node, name).next()?.attribute("ref")?);
        let (source, destination) = end("source").zip(end("target")).ok_or_else(|| {
            Diagnostic::error(self.xml.place(node), "this edge does not join two locations")
        })?;
        // A name is spelt once in XML, but here at each of its edges.
        if self.out.text.len() > 4 * MAX_TEXT_BYTES {
            return Err(Diagnostic::over_limit(
                Some(self.xml.place(node)),
                "64 MiB",
                "of text, with the names written out",
            ));
        }
        let arrow = if is_controllable(node) { "->" } else { "-u->" };
        let start = self.out.text.len();
        self.write(&format!("    {source} {arrow} {destination} {{"), node);
        if node.attribute("controllable").is_some_and(|flag| !matches!(flag, "true" | "false")) {
            let hint =
                "in UPPAAL only `controllable=\"true\"`, or no such attribute, gives it to the controller";
            self.out.warn(start, "this edge is taken to be the environment's", hint);
        }
        for (kind, keyword) in EDGE_LABELS {
            if self.inline(&format!(" {keyword} "), labels(node, kind))? {
                self.write(";", labels(node, kind).last().unwrap_or(node));
            }
        }
        self.write(if is_last { " };" } else { " }," }, node);
        self.notes(node, "via", children(node, "nail").collect(), &EDGE_LABELS.map(|(kind, _)| kind))
    }

    fn query(&mut self, formula: Node<'_, '_>) {
        formula
            .next_sibling_element()
            .filter(|next| next.has_tag_name("comment"))
            .into_iter()
            .for_each(|it| self.comment("", it));
        // A query that cannot be read is no reason to refuse the model.
        let line = one_line(&text_of(formula));
        self.write(&if line.is_empty() { line } else { format!("// {PREFIX} query {line}\n") }, formula);
    }
}

pub fn labels<'a, 'input>(
    node: Node<'a, 'input>,
    kind: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    children(node, "label").filter(move |label| label.attribute("kind") == Some(kind))
}
