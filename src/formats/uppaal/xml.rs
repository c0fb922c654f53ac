//! Opens the XML safely, and finds things in it. A DOCTYPE is read past, never fetched.

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::transcript::Transcript;
use crate::number::Rational;
use crate::syntax::{Diagnostic, MAX_NESTING, Span, is_blank};

pub struct Xml<'a> {
    pub document: Document<'a>,
    text: &'a str,
    /// The blank space before the XML declaration, which XML itself forbids.
    skipped: usize,
}

impl<'a> Xml<'a> {
    pub fn open(text: &'a str) -> Result<Self, Diagnostic> {
        let body = text.trim_matches(is_blank);
        let skipped = Span::of(body, text).start;
        check_markup(text)?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document =
            Document::parse_with_options(body, options).map_err(|error| malformed(&error, body, text))?;
        Ok(Self { document, text, skipped })
    }

    pub fn first_template(&self) -> Result<Node<'_, 'a>, Diagnostic> {
        let root = self.document.root_element();
        let is_model = root.has_tag_name("nta") || root.has_tag_name("project");
        is_model.then(|| children(root, "template").next()).flatten().ok_or_else(|| {
            Diagnostic::error(self.place(root), "this XML is not an UPPAAL model")
                .with_hint("expected <nta> with a <template>")
        })
    }

    fn element(&self, node: Node<'_, '_>) -> &'a str {
        &self.text[self.skipped..][node.range()]
    }

    /// Where the element's opening tag stands, or the start of that.
    pub fn place(&self, node: Node<'_, '_>) -> Span {
        let element = self.element(node);
        let start = &element[..element.floor_char_boundary(200)];
        Span::of(&start[..start.find(['>', '\n']).map_or(start.len(), |end| end + 1)], self.text)
    }

    /// The element's text, with a map back to where it is spelt.
    pub fn content(&self, node: Node<'_, '_>) -> Transcript {
        let (mut content, mut rest) = (Transcript::default(), self.element(node));
        while let Some(start) = rest.find(['<', '&']) {
            content.copy(&rest[..start], self.text);
            let (markup, after) =
                rest[start..].split_at(markup_length(&rest[start..]).unwrap_or(rest.len() - start));
            if let Some(raw) = markup.strip_prefix("<![CDATA[") {
                content.copy(raw.strip_suffix("]]>").unwrap_or(raw), self.text);
            } else if let Some(character) = entity(markup) {
                content.write(character.encode_utf8(&mut [0; 4]), Span::of(markup, self.text));
            }
            rest = after;
        }
        content
    }
}

/// How long the tag, the comment or the entity is with which `text` starts.
fn markup_length(text: &str) -> Option<usize> {
    let markers = [("&", ";"), ("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    if let Some((open, close)) = markers.into_iter().find(|(open, _)| text.starts_with(open)) {
        return Some(open.len() + text[open.len()..].find(close)? + close.len());
    }
    let mut quote = None;
    let end = text.find(|character| {
        if quote == Some(character) {
            quote = None;
        } else if quote.is_none() && matches!(character, '"' | '\'') {
            quote = Some(character);
        }
        quote.is_none() && matches!(character, '>' | '[')
    });
    end.map(|end| end + 1)
}

fn entity(markup: &str) -> Option<char> {
    let name = markup.strip_prefix('&')?.strip_suffix(';')?;
    let named = [("lt", '<'), ("gt", '>'), ("amp", '&'), ("quot", '"'), ("apos", '\'')];
    named.into_iter().find(|(known, _)| *known == name).map(|(_, character)| character).or_else(|| {
        let (digits, radix) =
            name.strip_prefix("#x").map_or((name.strip_prefix('#')?, 10), |digits| (digits, 16));
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    })
}

/// What the XML parser has found in `body`, which is a slice of `text`.
fn malformed(error: &Error, body: &str, text: &str) -> Diagnostic {
    let is_mid_tag = !body.ends_with('>') && !body.contains("</nta>");
    let is_cut_short = is_mid_tag || matches!(error, Error::UnexpectedEndOfStream | Error::UnclosedRootNode);
    if is_cut_short {
        return Diagnostic::error(
            Span::of(&body[body.len()..], text),
            "this is not well-formed XML: it ends too early",
        )
        .with_hint("the file may have been cut short, or a tag, a quote or a comment is never closed");
    }
    let line = body.split('\n').nth((error.pos().row as usize).saturating_sub(1)).unwrap_or(body);
    let column = line
        .char_indices()
        .nth((error.pos().col as usize).saturating_sub(1))
        .map_or(line.len(), |(index, _)| index);
    Diagnostic::error(Span::of(&line[column..column], text), format!("this is not well-formed XML: {error}"))
        .with_hint("inside a label, `<` is written `&lt;` and `&` is written `&amp;`")
}

/// The tags, comments and the like of `text`. The last may be unfinished.
fn markup(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let from = &rest[rest.find('<')?..];
        let (tag, after) = from.split_at(markup_length(from).unwrap_or(from.len()));
        rest = after;
        Some(tag)
    })
}

/// Refuses entities and deep nesting. The XML parser recurses on both, so this must be done before it runs.
fn check_markup(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    for tag in markup(text) {
        let start = Span::of(tag, text).start;
        if tag.starts_with("<!ENTITY") {
            let error = Diagnostic::error((start..start + 8).into(), "XML entities are not supported");
            return Err(error.with_hint("UPPAAL writes none; save the model with UPPAAL again"));
        }
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.starts_with("<?") && !tag.ends_with("/>") {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Err(Diagnostic::over_limit(Some((start..start + 1).into()), "64", "levels of nesting"));
        }
    }
    Ok(())
}

pub fn children<'a, 'input>(
    node: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// The element's text, without the space around it.
pub fn text_of(node: Node<'_, '_>) -> String {
    let text: String = node.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    text.trim_matches(is_blank).to_owned()
}

pub fn position(node: Node<'_, '_>) -> Option<(Rational, Rational)> {
    let coordinate = |axis: &str| node.attribute(axis)?.parse().ok();
    coordinate("x").zip(coordinate("y"))
}

/// As in UPPAAL's parser, which takes every other word for `false`.
pub fn is_controllable(edge: Node<'_, '_>) -> bool {
    edge.attribute("controllable").is_none_or(|flag| flag == "true")
}
