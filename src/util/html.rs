//! Text as HTML.

/// For each byte: 1 if it must be escaped anywhere, 2 if only in an attribute.
static SPECIAL: [u8; 256] = {
    let mut table = [0; 256];
    (
        table[b'&' as usize],
        table[b'<' as usize],
        table[b'>' as usize],
        table[b'\r' as usize],
    ) = (1, 1, 1, 1);
    (
        table[b'"' as usize],
        table[b'\'' as usize],
        table[b'`' as usize],
        table[b'=' as usize],
    ) = (2, 2, 2, 2);
    table
};

fn push_with(out: &mut String, mut text: &str, kinds: u8) {
    // Most text has nothing to escape, and a scan that cannot stop early has no branch in it.
    if text
        .bytes()
        .fold(0, |seen, byte| seen | SPECIAL[usize::from(byte)])
        & kinds
        == 0
    {
        return out.push_str(text);
    }
    while let Some(at) = text
        .bytes()
        .position(|byte| SPECIAL[usize::from(byte)] & kinds != 0)
    {
        out.push_str(&text[..at]);
        out.push_str(match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&#x27;",
            b'`' => "&#x60;",
            b'=' => "&#x3D;",
            // A browser would drop a carriage return, and a copied multipart body needs it.
            _ => "&#13;",
        });
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// For the content of an element.
pub fn push_text(out: &mut String, text: &str) {
    push_with(out, text, 1);
}

/// For content and attributes alike, as handlebars.js escapes.
pub fn push_escaped(out: &mut String, text: &str) {
    push_with(out, text, 1 | 2);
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
        let Some((code, rest)) = inside.split_once(fence) else {
            break;
        };
        push_text(out, &text[..open]);
        out.push_str("<code>");
        push_text(
            out,
            code.strip_prefix(' ')
                .and_then(|code| code.strip_suffix(' '))
                .unwrap_or(code),
        );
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
        push_with_code_spans(
            &mut out,
            &format!("<a> {} `", crate::util::text::code("x`<b>")),
        );
        assert_eq!(out, "&lt;a&gt; <code>x`&lt;b&gt;</code> `");
    }
}
