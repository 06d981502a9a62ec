//! Text as HTML.

/// Appends `text` with each byte that `entity` names replaced. It may name only ASCII.
fn push_with(out: &mut String, text: &str, entity: impl Fn(u8) -> Option<&'static str>) {
    let mut from = 0;
    for (at, byte) in text.bytes().enumerate() {
        if let Some(entity) = entity(byte) {
            out.push_str(&text[from..at]);
            out.push_str(entity);
            from = at + 1;
        }
    }
    out.push_str(&text[from..]);
}

fn in_content(byte: u8) -> Option<&'static str> {
    match byte {
        b'&' => Some("&amp;"),
        b'<' => Some("&lt;"),
        b'>' => Some("&gt;"),
        // A browser would drop it, and a copied multipart body needs it.
        b'\r' => Some("&#13;"),
        _ => None,
    }
}

/// For the content of an element.
pub fn push_text(out: &mut String, text: &str) {
    push_with(out, text, in_content);
}

/// For content and attributes alike, as handlebars.js escapes.
pub fn push_escaped(out: &mut String, text: &str) {
    push_with(out, text, |byte| match byte {
        b'"' => Some("&quot;"),
        b'\'' => Some("&#x27;"),
        b'`' => Some("&#x60;"),
        b'=' => Some("&#x3D;"),
        _ => in_content(byte),
    });
}

pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_escaped(&mut out, text);
    out
}

/// Text in which only code spans are markup, as constraints are.
pub fn push_with_code_spans(out: &mut String, mut text: &str) {
    while let Some(open) = text.find('`') {
        let inside = text[open..].trim_start_matches('`');
        let fence = &text[open..text.len() - inside.len()];
        let Some((code, rest)) = inside.split_once(fence) else { break };
        push_text(out, &text[..open]);
        out.push_str("<code>");
        push_text(out, code.strip_prefix(' ').and_then(|code| code.strip_suffix(' ')).unwrap_or(code));
        out.push_str("</code>");
        text = rest;
    }
    push_text(out, text);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_spans_hold_any_text() {
        let mut out = String::new();
        push_with_code_spans(&mut out, &format!("<a> {} `", crate::text::code("x`<b>")));
        assert_eq!(out, "&lt;a&gt; <code>x`&lt;b&gt;</code> `");
    }
}
