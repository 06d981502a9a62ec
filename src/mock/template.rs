//! Matches a URL template against a path or a query pair, and captures the text of its variables.
//!
//! Backtracking could take exponential time, so matching has two linear passes. The first goes through the tokens from
//! the last, and notes for each offset where the token would end if it started there, given that the remaining tokens
//! must fit too. The second starts at offset 0, and follows those ends.
//!
//! ```text
//! template: /{name}{.format}        text: /a.json
//!
//! {.format}   ends at 7 if it starts at 2, where the dot is
//! {name}      ends at 2 if it starts at 1
//! /           ends at 1 if it starts at 0
//!
//! captured: name = "a", format = ".json"
//! ```

use percent_encoding::percent_encode_byte;

use crate::model::{Parameter, ParameterStyle, UrlPiece};

/// The characters whose escapes matter. Unescaped, they separate values or start an escape.
const SEPARATORS: &[u8] = b"/,;=%";

/// A part of a URL with variables in it, ready to be matched.
pub struct UrlMatcher {
    tokens: Vec<MatcherToken>,
}

enum MatcherToken {
    /// Text with normalized escapes.
    Literal(String),
    Variable(MatcherVariable),
}

struct MatcherVariable {
    /// The position of the variable among the operation's parameters.
    position: usize,
    /// The character that the value starts with, such as the dot of `{.format}`.
    prefix: Option<u8>,
    spans_segments: bool,
    is_optional: bool,
}

/// The text that a URL has for one parameter.
pub struct CapturedParameter {
    /// The position of the parameter in its operation.
    pub position: usize,
    /// The text with its prefix, and with normalized escapes.
    pub text: String,
}

impl UrlMatcher {
    pub fn new(pieces: &[UrlPiece], parameters: &[Parameter]) -> Self {
        let tokens = pieces
            .iter()
            .map(|piece| MatcherToken::new(piece, parameters))
            .collect();
        Self { tokens }
    }

    /// Returns the parameters in `text`, or `None` if it does not match. The escapes of `text` must be normalized.
    ///
    /// Each variable takes as little as it can, so that in `{name}{.format}` the first leaves the second its part.
    pub fn captures(&self, text: &str) -> Option<Vec<CapturedParameter>> {
        // After the last token, only the end of the text fits.
        let mut rest_fits: Vec<_> = (0..=text.len())
            .map(|offset| offset == text.len())
            .collect();
        let mut ends_by_token = Vec::new();
        for token in self.tokens.iter().rev() {
            let ends = match token {
                MatcherToken::Literal(literal) => literal_ends(literal, text, &rest_fits),
                MatcherToken::Variable(variable) => variable_ends(variable, text, &rest_fits),
            };
            rest_fits = ends.iter().map(Option::is_some).collect();
            ends_by_token.push(ends);
        }
        ends_by_token.reverse();

        let mut captures = Vec::new();
        let mut start = 0;
        for (token, ends) in self.tokens.iter().zip(&ends_by_token) {
            // Without an end here, the text does not match.
            let end = ends[start]?;
            if let MatcherToken::Variable(variable) = token
                && end > start
            {
                captures.push(CapturedParameter {
                    position: variable.position,
                    text: text.get(start..end)?.to_owned(),
                });
            }
            start = end;
        }
        Some(captures)
    }
}

impl MatcherToken {
    fn new(piece: &UrlPiece, parameters: &[Parameter]) -> Self {
        match piece {
            UrlPiece::Text(text) => Self::Literal(normalize_escapes(text)),
            UrlPiece::Parameter(position) => {
                let parameter = &parameters[*position];
                Self::Variable(MatcherVariable {
                    position: *position,
                    prefix: parameter.style.prefix().map(|prefix| prefix as u8),
                    spans_segments: spans_segments(parameter),
                    is_optional: !parameter.required,
                })
            }
        }
    }
}

/// Returns, for each offset in `text`, where `literal` ends if it can start there. `rest_fits` says at which offsets
/// the following tokens can start.
fn literal_ends(literal: &str, text: &str, rest_fits: &[bool]) -> Vec<Option<usize>> {
    let mut ends = vec![None; rest_fits.len()];
    for (start, slot) in ends.iter_mut().enumerate() {
        let end = start + literal.len();
        if text.as_bytes()[start..].starts_with(literal.as_bytes()) && rest_fits[end] {
            *slot = Some(end);
        }
    }
    ends
}

/// Returns, for each offset in `text`, the nearest end of `variable` if it can start there. `rest_fits` says at which
/// offsets the following tokens can start.
fn variable_ends(variable: &MatcherVariable, text: &str, rest_fits: &[bool]) -> Vec<Option<usize>> {
    let mut ends = vec![None; rest_fits.len()];
    let mut nearest_end = None;

    for offset in (0..rest_fits.len()).rev() {
        let byte = text.as_bytes().get(offset).copied();
        if byte == Some(b'/') && !variable.spans_segments {
            nearest_end = None;
        }

        let can_start_here = variable.prefix.is_none() || variable.prefix == byte;
        let can_end_here = rest_fits[offset] && text.is_char_boundary(offset);
        if can_start_here && nearest_end.is_some() {
            ends[offset] = nearest_end;
        } else if variable.is_optional && can_end_here {
            // The variable is left out.
            ends[offset] = Some(offset);
        }

        if can_end_here {
            nearest_end = Some(offset);
        }
    }
    ends
}

/// Whether the value of `parameter` may hold slashes.
pub fn spans_segments(parameter: &Parameter) -> bool {
    matches!(
        parameter.style,
        ParameterStyle::Reserved | ParameterStyle::Segments
    )
}

/// Returns `text` with only those percent escapes that make a difference, so that two spellings of a URL are equal.
pub fn normalize_escapes(text: &str) -> String {
    let mut bytes = Vec::with_capacity(text.len());
    let mut pieces = text.split('%');
    bytes.extend(pieces.next().unwrap_or_default().bytes());

    for piece in pieces {
        // A percent sign that starts no escape stands for itself.
        let (byte, rest) = split_hex_byte(piece).unwrap_or((b'%', piece));
        if SEPARATORS.contains(&byte) {
            bytes.extend(percent_encode_byte(byte).bytes());
        } else {
            bytes.push(byte);
        }
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// If `text` starts with two hexadecimal digits, returns their value and the text after them.
fn split_hex_byte(text: &str) -> Option<(u8, &str)> {
    let (digits, rest) = text.split_at_checked(2)?;
    // `from_str_radix` would take a plus sign too.
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }

    let byte = u8::from_str_radix(digits, 16).ok()?;
    Some((byte, rest))
}

#[cfg(test)]
mod tests {
    use super::normalize_escapes;

    #[test]
    fn only_escapes_that_matter_stay() {
        assert_eq!(
            normalize_escapes("/%c3%a9%40a/b%2fc,d%2c/100%/%é"),
            "/é@a/b%2Fc,d%2C/100%25/%25é"
        );
    }
}
