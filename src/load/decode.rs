//! Turns bytes into text. This is the one place that knows about encodings and line endings.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Code, Diagnostic, Location, SourceFile, Span};

/// The number of bytes from which the encoding of a file without a byte-order mark is guessed.
const SAMPLE_BYTES: usize = 512;
const BYTE_ORDER_MARK: char = '\u{feff}';
const CTRL_Z: char = '\u{1a}';

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Messages call the file `name`.
pub fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Arc<SourceFile>, Diagnostic> {
    if looks_like_utf32(&bytes) {
        let message = format!("{name} is UTF-32 or not text at all");
        return Err(Diagnostic::error(Code::Encoding, message).help("save the file as UTF-8"));
    }

    let (encoding, bom_length) = match Encoding::for_bom(&bytes) {
        Some(declared) => declared,
        None => (guess_encoding(&bytes), 0),
    };

    // Plain UTF-8 is the usual case, and needs no copy.
    if encoding == UTF_8 && bom_length == 0 {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(normalized_source(name, text)),
            Err(error) => bytes = error.into_bytes(),
        }
    }

    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[bom_length..]);
    let source = normalized_source(name, text.into_owned());
    if is_malformed {
        return Err(malformed_text(&source, encoding));
    }
    Ok(source)
}

/// Recognizes a UTF-32 byte-order mark, or a first character that is padded with three NULs.
fn looks_like_utf32(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..]
    )
}

/// Tells UTF-16 from UTF-8. The formats that we read hold no NUL character, but UTF-16 has a NUL
/// byte beside each ASCII character: after it in little-endian order, and before it in big-endian.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut even_nuls = 0;
    let mut odd_nuls = 0;
    for (offset, byte) in bytes.iter().take(SAMPLE_BYTES).enumerate() {
        match byte {
            0 if offset % 2 == 0 => even_nuls += 1,
            0 => odd_nuls += 1,
            _ => {}
        }
    }

    if odd_nuls > even_nuls * 2 + 1 {
        UTF_16LE
    } else if even_nuls > odd_nuls * 2 + 1 {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Makes every line end with `\n`, and removes the marks that tools put around a file's text.
fn normalized_source(name: &str, mut text: String) -> Arc<SourceFile> {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }

    // A tool that adds a byte-order mark may add a second one.
    let marks_length = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    text.drain(..marks_length);

    // DOS tools end a file with Ctrl-Z.
    let content_length = text.trim_end_matches([CTRL_Z, '\0']).len();
    text.truncate(content_length);

    Arc::new(SourceFile::new(name.to_owned(), text))
}

/// Returns an error that points at the first character that could not be decoded.
fn malformed_text(source: &Arc<SourceFile>, encoding: &'static Encoding) -> Diagnostic {
    let offset = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let message = format!("this is not valid {}", encoding.name());
    let hint = "the file may be in a legacy code page, such as Windows-1252 or Shift JIS: \
                save it as UTF-8";
    Diagnostic::error(Code::Encoding, message)
        .at(Location::new(source, Span::from(offset..offset + 1)))
        .help(hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "{\"a\": \"Größe 予約\"}\n";
        let with_bom = format!("\u{feff}{text}");

        for bytes in [
            with_bom.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf16(&with_bom, u16::to_le_bytes),
            utf16(&with_bom, u16::to_be_bytes),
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
