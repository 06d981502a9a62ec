//! Bytes to text: the one place that knows about encodings and line ends.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Code, Diagnostic, Location, Source};

pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Arc<Source>, Diagnostic> {
    if matches!(
        bytes[..],
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..]
    ) {
        let message = format!("{name} is UTF-32 or not text at all");
        return Err(Diagnostic::error(Code::Encoding, message).help("save the file as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked(&bytes), 0));
    let bytes = match (encoding == UTF_8 && mark == 0, bytes) {
        (true, bytes) => match String::from_utf8(bytes) {
            Ok(text) => return Ok(source(name, text)),
            Err(error) => error.into_bytes(),
        },
        (false, bytes) => bytes,
    };
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let source = source(name, text.into_owned());
    if !malformed {
        return Ok(source);
    }
    let at = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    Err(Diagnostic::error(Code::Encoding, format!("this is not valid {}", encoding.name()))
        .at(Location::new(&source, (at..at + 1).into()))
        .help("the file may be in a legacy code page, such as Windows-1252 or Shift JIS: save it as UTF-8"))
}

/// Text in these formats holds no NUL, and UTF-16 has one beside each ASCII character.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let nuls = |from: usize| {
        bytes
            .iter()
            .take(512)
            .skip(from)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    match (nuls(0), nuls(1)) {
        (even, odd) if odd > even * 2 + 1 => UTF_16LE,
        (even, odd) if even > odd * 2 + 1 => UTF_16BE,
        _ => UTF_8,
    }
}

fn source(name: &str, mut text: String) -> Arc<Source> {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Tools that add a byte-order mark may add a second one, and DOS tools end a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    Arc::new(Source::new(name.to_owned(), text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "{\"a\": \"Größe 予約\"}\n";
        let units = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            units(text, u16::to_le_bytes),
            units(text, u16::to_be_bytes),
            units(&marked, u16::to_le_bytes),
            units(&marked, u16::to_be_bytes),
        ] {
            assert_eq!(decode("a", bytes).unwrap().text, text);
        }
    }

    #[test]
    fn a_code_page_is_named_and_not_guessed() {
        let error = decode("a.json", b"{\n \"Gr\xf6\xdfe\"}".to_vec()).unwrap_err();
        assert_eq!(error.position(), Some(("a.json", 2, 5)));
        assert!(error.hint().unwrap().contains("code page"));
    }
}
