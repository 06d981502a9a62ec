//! Text with parameters in it, matched against a part of a URL.

use percent_encoding::percent_decode_str;

use crate::model::{Parameter, Piece, Style};

/// Signs that part one value from the next, unless they are escaped.
const SEPARATORS: &[u8] = b"/,;=%";

pub struct Template(Vec<Token>);

enum Token {
    Text(String),
    Value {
        position: usize,
        sign: Option<u8>,
        spans_segments: bool,
        is_optional: bool,
    },
}

/// `text` with only those escapes that make a difference, so that two spellings of a URL are one text.
pub fn normal(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    for (position, piece) in text.split('%').enumerate() {
        let escaped = piece.get(..2).filter(|_| position > 0).and_then(|hex| {
            percent_decode_str(&format!("%{hex}"))
                .next()
                .filter(|_| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))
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
        let token = |piece: &Piece| match *piece {
            Piece::Text(ref text) => Token::Text(normal(text)),
            Piece::Parameter(position) => Token::Value {
                position,
                sign: parameters[position].style.sign().map(|sign| sign as u8),
                spans_segments: spans_segments(&parameters[position]),
                is_optional: !parameters[position].required,
            },
        };
        Self(pieces.iter().map(token).collect())
    }

    /// The text of each parameter that `text`, which is [`normal`], has. Each takes as little as it can, so that
    /// `{name}{.format}` leaves the second its part. Going from the end first keeps the time linear.
    pub fn read(&self, text: &str) -> Option<Vec<(usize, String)>> {
        let mut rest_fits: Vec<_> = (0..=text.len()).map(|at| at == text.len()).collect();
        let mut all_ends = Vec::new();
        for token in self.0.iter().rev() {
            let ends = token.ends(text, &rest_fits);
            rest_fits = ends.iter().map(Option::is_some).collect();
            all_ends.push(ends);
        }
        let (mut values, mut start) = (Vec::new(), 0);
        for (token, ends) in self.0.iter().zip(all_ends.iter().rev()) {
            let end = ends[start]?;
            if let (Token::Value { position, .. }, true) = (token, end > start) {
                values.push((*position, text.get(start..end)?.to_owned()));
            }
            start = end;
        }
        Some(values)
    }
}

impl Token {
    /// For each place in `text`, the nearest end of this token from which the rest fits, if it can start there.
    fn ends(&self, text: &str, rest_fits: &[bool]) -> Vec<Option<usize>> {
        let (bytes, mut ends, mut nearest) = (text.as_bytes(), vec![None; rest_fits.len()], None);
        for at in (0..rest_fits.len()).rev() {
            ends[at] = match self {
                Self::Text(own) => bytes[at..]
                    .starts_with(own.as_bytes())
                    .then(|| at + own.len())
                    .filter(|end| rest_fits[*end]),
                Self::Value {
                    sign,
                    spans_segments,
                    is_optional,
                    ..
                } => {
                    nearest = nearest.filter(|_| *spans_segments || bytes.get(at) != Some(&b'/'));
                    let end =
                        nearest.filter(|_| sign.is_none_or(|sign| bytes.get(at) == Some(&sign)));
                    let may_end_here = rest_fits[at] && text.is_char_boundary(at);
                    nearest = may_end_here.then_some(at).or(nearest);
                    end.or((*is_optional && may_end_here).then_some(at))
                }
            };
        }
        ends
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_escapes_that_matter_stay() {
        assert_eq!(
            super::normal("/%c3%a9%40a/b%2fc,d%2c/100%/%é"),
            "/é@a/b%2Fc,d%2C/100%25/%25é"
        );
    }
}
