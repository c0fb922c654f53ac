//! Opens the XML safely, and finds things in it. A DOCTYPE is read past, never fetched.

use roxmltree::{Document, Node, ParsingOptions};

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
        if let Some(start) = text.find("<!ENTITY") {
            let error = Diagnostic::error((start..start + 8).into(), "XML entities are not supported");
            return Err(error.with_hint("UPPAAL writes none; save the model with UPPAAL again"));
        }
        if let Some(start) = too_deep(text) {
            return Err(Diagnostic::over_limit(Some((start..start + 1).into()), "64", "levels of nesting"));
        }
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(body, options).map_err(|error| {
            let line = body.split('\n').nth((error.pos().row as usize).saturating_sub(1)).unwrap_or(body);
            let column = line
                .char_indices()
                .nth((error.pos().col as usize).saturating_sub(1))
                .map_or(line.len(), |(index, _)| index);
            Diagnostic::error(
                Span::of(&line[column..column], text),
                format!("this is not well-formed XML: {error}"),
            )
            .with_hint("inside a label, `<` is written `&lt;` and `&` is written `&amp;`")
        })?;
        Ok(Self { document, text, skipped })
    }

    /// Where `part` of the element's text stands; failing that, its first line.
    pub fn place(&self, node: Node<'_, '_>, part: &str) -> Span {
        let element = &self.text[self.skipped..][node.range()];
        let content = element.find('>').map_or(element, |end| &element[end..]);
        // Escapes change the text, so look only for what comes before the first.
        let plain = part.split(['<', '>', '&', '"', '\n']).next().unwrap_or(part).trim_end();
        let window = &content[..content.floor_char_boundary(1 << 16)];
        match window.find(plain).filter(|_| !plain.is_empty()) {
            Some(start) => Span::of(&window[start..start + plain.len()], self.text),
            None => Span::of(
                &element[..element.find(['>', '\n']).map_or(element.len(), |end| end + 1)],
                self.text,
            ),
        }
    }
}

/// Where elements first nest past the limit. The XML parser recurses, so this must be known before it runs.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut rest) = (0_usize, text);
    while let Some(start) = rest.find('<') {
        let tag = &rest[start..];
        let markers = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = markers.into_iter().find(|(open, _)| tag.starts_with(open)) {
            rest = tag[open.len()..].split_once(close)?.1;
            continue;
        }
        let mut quote = None;
        let end = tag.find(|character| {
            if quote == Some(character) {
                quote = None;
            } else if quote.is_none() && matches!(character, '"' | '\'') {
                quote = Some(character);
            }
            quote.is_none() && matches!(character, '>' | '[')
        })?;
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Some(Span::of(tag, text).start);
        }
        rest = &tag[end..];
    }
    None
}

pub fn children<'a, 'input>(
    node: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// The element's text, with the comments of UPPAAL's language blanked out.
pub fn code(node: Node<'_, '_>) -> String {
    let text: String = node.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    let (mut code, mut rest) = (String::new(), text.as_str());
    while let Some(slash) = rest.find('/') {
        let (before, comment) = rest.split_at(slash);
        let skip = |close: &str| comment[2..].split_once(close).map_or("", |(_, after)| after);
        let (kept, after) = match comment.as_bytes().get(1) {
            Some(b'/') => ("\n", skip("\n")),
            Some(b'*') => (" ", skip("*/")),
            _ => comment.split_at(1),
        };
        code.extend([before, kept]);
        rest = after;
    }
    (code + rest).trim_matches(is_blank).to_owned()
}
