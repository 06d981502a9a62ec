//! Text with parameters in it, matched against a part of a URL.

use fancy_regex::{Regex, escape};
use percent_encoding::percent_decode_str;

use crate::model::{Parameter, Piece, Style};

/// Signs that part one value from the next, unless they are escaped.
const SEPARATORS: &[u8] = b"/,;=%";

pub struct Template {
    /// `None` if it is too large to compile.
    pattern: Option<Regex>,
    /// The parameter of each group.
    positions: Vec<usize>,
}

/// `text` with only those escapes that make a difference, so that two spellings of a URL are one text.
pub fn normal(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    for (position, piece) in text.split('%').enumerate() {
        let escaped = piece.get(..2).filter(|_| position > 0).and_then(|hex| {
            percent_decode_str(&format!("%{hex}")).next().filter(|_| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))
        });
        match escaped {
            Some(byte) if SEPARATORS.contains(&byte) => {
                bytes.extend(percent_encoding::percent_encode_byte(byte).bytes())
            }
            Some(byte) => bytes.push(byte),
            None if position > 0 => bytes.extend(b"%25"),
            None => {}
        }
        bytes.extend(piece[if escaped.is_some() { 2 } else { 0 }..].bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Whether the value of `parameter` may hold slashes.
pub fn spans_segments(parameter: &Parameter) -> bool {
    matches!(parameter.style, Style::Reserved | Style::Segments)
}

impl Template {
    pub fn new(pieces: &[Piece], parameters: &[Parameter]) -> Self {
        let (mut source, mut positions) = ("(?s)^".to_owned(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Text(text) => source += &escape(&normal(text)),
                Piece::Parameter(position) => {
                    source += &group(&parameters[*position]);
                    positions.push(*position);
                }
            }
        }
        Self { pattern: Regex::new(&(source + "$")).ok(), positions }
    }

    /// The text of each parameter that `text`, which is [`normal`], has.
    pub fn read(&self, text: &str) -> Option<Vec<(usize, String)>> {
        let groups = self.pattern.as_ref()?.captures(text).ok()??;
        let value = |(group, position): (usize, &usize)| Some((*position, groups.get(group + 1)?.as_str().to_owned()));
        Some(self.positions.iter().enumerate().filter_map(value).collect())
    }
}

/// Each value takes as little as it can, so that `{name}{.format}` leaves the second its part.
fn group(parameter: &Parameter) -> String {
    let value = match parameter.style {
        Style::Label => r"\.[^/]*?",
        Style::Matrix => ";[^/]*?",
        Style::Segments => "/.*?",
        Style::Reserved => ".+?",
        _ => "[^/]+?",
    };
    format!("({value}){}", if parameter.required { "" } else { "?" })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_escapes_that_matter_stay() {
        assert_eq!(super::normal("/%c3%a9%40a/b%2fc,d%2c/100%/%é"), "/é@a/b%2Fc,d%2C/100%25/%25é");
    }
}
