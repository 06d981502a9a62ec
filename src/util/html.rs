//! Escapes text for HTML.

/// A flag for the bytes that must be escaped everywhere.
const ESCAPE_IN_TEXT: u8 = 0b01;
/// A flag for the bytes that must be escaped only in an attribute.
const ESCAPE_IN_ATTRIBUTE: u8 = 0b10;

/// The flags of each byte.
static ESCAPE_FLAGS: [u8; 256] = {
    let mut flags = [0; 256];
    flags[b'&' as usize] = ESCAPE_IN_TEXT;
    flags[b'<' as usize] = ESCAPE_IN_TEXT;
    flags[b'>' as usize] = ESCAPE_IN_TEXT;
    flags[b'\r' as usize] = ESCAPE_IN_TEXT;
    flags[b'"' as usize] = ESCAPE_IN_ATTRIBUTE;
    flags[b'\'' as usize] = ESCAPE_IN_ATTRIBUTE;
    flags[b'`' as usize] = ESCAPE_IN_ATTRIBUTE;
    flags[b'=' as usize] = ESCAPE_IN_ATTRIBUTE;
    flags
};

/// Appends `text`, escaped for the content of an element.
pub fn push_text(out: &mut String, text: &str) {
    push_escaping(out, text, ESCAPE_IN_TEXT);
}

/// Appends `text`, escaped for content and attributes alike, as handlebars.js does.
pub fn push_escaped(out: &mut String, text: &str) {
    push_escaping(out, text, ESCAPE_IN_TEXT | ESCAPE_IN_ATTRIBUTE);
}

/// Returns `text`, escaped for content and attributes alike.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_escaped(&mut out, text);
    out
}

/// Appends `text`, and escapes each byte that has one of the flags in `mask`.
fn push_escaping(out: &mut String, mut text: &str, mask: u8) {
    // Most text has nothing to escape. This first scan cannot stop early, and so has no branch in it.
    let mut flags_seen = 0;
    for byte in text.bytes() {
        flags_seen |= escape_flags(byte);
    }

    if flags_seen & mask != 0 {
        while let Some(offset) = text.bytes().position(|byte| escape_flags(byte) & mask != 0) {
            out.push_str(&text[..offset]);
            out.push_str(entity(text.as_bytes()[offset]));
            text = &text[offset + 1..];
        }
    }
    out.push_str(text);
}

fn escape_flags(byte: u8) -> u8 {
    ESCAPE_FLAGS[usize::from(byte)]
}

/// Returns the character reference for a byte that has a flag in [`ESCAPE_FLAGS`].
fn entity(byte: u8) -> &'static str {
    match byte {
        b'&' => "&amp;",
        b'<' => "&lt;",
        b'>' => "&gt;",
        b'"' => "&quot;",
        b'\'' => "&#x27;",
        b'`' => "&#x60;",
        b'=' => "&#x3D;",
        // A browser would drop a bare carriage return, and a copied multipart body needs it.
        _ => "&#13;",
    }
}

/// Appends text whose only markup is Markdown code spans, such as the description of a constraint.
pub fn push_with_code_spans(out: &mut String, mut text: &str) {
    while let Some(fence_start) = text.find('`') {
        let after_fence = text[fence_start..].trim_start_matches('`');
        let fence = &text[fence_start..text.len() - after_fence.len()];
        let Some((code, rest)) = after_fence.split_once(fence) else {
            break;
        };

        // A space on both sides only separates the code from its fences.
        let unpadded = code
            .strip_prefix(' ')
            .and_then(|code| code.strip_suffix(' '));

        push_text(out, &text[..fence_start]);
        out.push_str("<code>");
        push_text(out, unpadded.unwrap_or(code));
        out.push_str("</code>");
        text = rest;
    }
    push_text(out, text);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::text::code_span;

    #[test]
    fn code_spans_hold_any_text() {
        let text = format!("<a> {} `", code_span("x`<b>"));
        let mut out = String::new();
        push_with_code_spans(&mut out, &text);
        assert_eq!(out, "&lt;a&gt; <code>x`&lt;b&gt;</code> `");
    }
}
