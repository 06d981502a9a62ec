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

use std::collections::BTreeMap;

use percent_encoding::percent_encode_byte;

use crate::limits;
use crate::model::{Parameter, ParameterStyle, UrlPiece};

/// The characters whose escapes matter. Unescaped, they separate values or start an escape.
const SEPARATORS: &[u8] = b"/,;=%";

/// A part of a URL with variables in it, ready to be matched.
pub struct UrlMatcher {
    tokens: Vec<MatcherToken>,
    is_ambiguous: bool,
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
        let tokens: Vec<_> = pieces
            .iter()
            .map(|piece| MatcherToken::new(piece, parameters))
            .collect();
        Self {
            is_ambiguous: has_competing_variables(&tokens),
            tokens,
        }
    }

    /// Whether a text may be split among the variables in several ways.
    pub fn is_ambiguous(&self) -> bool {
        self.is_ambiguous
    }

    /// Returns the parameters in `text`, or `None` if it does not match. The escapes of `text` must be normalized.
    ///
    /// Each variable takes as little as it can, so that in `{name}{.format}` the first leaves the second its part.
    pub fn captures(&self, text: &str) -> Option<Vec<CapturedParameter>> {
        let ends_by_token = self.ends_by_token(text);

        let mut captures = Vec::new();
        let mut start = 0;
        for (token, ends) in self.tokens.iter().zip(&ends_by_token) {
            // Without an end here, the text does not match.
            let end = ends[start]?;
            captures.extend(token.capture(text, start, end));
            start = end;
        }
        Some(captures)
    }

    /// Like [`Self::captures`], but finds a way to split `text` in which each parameter `is_valid`.
    ///
    /// For each token in turn, this notes the offsets at which it can end with all captures so far valid. How the text
    /// before an offset was split makes no difference to the rest, so one way to reach each offset is enough.
    pub fn valid_captures(
        &self,
        text: &str,
        is_valid: impl Fn(&CapturedParameter) -> bool,
    ) -> Option<Vec<CapturedParameter>> {
        let ends_by_token = self.ends_by_token(text);
        let mut tries_left = limits::PATH_SPLITS;
        let mut reached = vec![0];
        // For each token, the start that goes with each of its ends.
        let mut starts_by_token = Vec::new();

        for (index, token) in self.tokens.iter().enumerate() {
            let rest_fits = |offset: usize| match ends_by_token.get(index + 1) {
                Some(ends) => ends[offset].is_some(),
                None => offset == text.len(),
            };

            let mut starts = BTreeMap::new();
            for start in reached {
                for end in token.possible_ends(text, start) {
                    if !rest_fits(end) || starts.contains_key(&end) {
                        continue;
                    }
                    if let Some(capture) = token.capture(text, start, end) {
                        tries_left = tries_left.checked_sub(1)?;
                        if !is_valid(&capture) {
                            continue;
                        }
                    }
                    starts.insert(end, start);
                }
            }
            reached = starts.keys().copied().collect();
            starts_by_token.push(starts);
        }

        let mut captures = Vec::new();
        let mut end = text.len();
        for (token, starts) in self.tokens.iter().zip(&starts_by_token).rev() {
            let start = *starts.get(&end)?;
            captures.extend(token.capture(text, start, end));
            end = start;
        }
        captures.reverse();
        Some(captures)
    }

    /// Returns, for each token and each offset in `text`, the token's nearest end at which the remaining tokens fit.
    fn ends_by_token(&self, text: &str) -> Vec<Vec<Option<usize>>> {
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
        ends_by_token
    }
}

/// Whether two variables can take the same text, because no slash keeps them apart.
fn has_competing_variables(tokens: &[MatcherToken]) -> bool {
    let mut follows_a_variable = false;
    let mut follows_any_segments = false;
    for token in tokens {
        match token {
            MatcherToken::Literal(text) if text.contains('/') => follows_a_variable = false,
            MatcherToken::Literal(_) => {}
            MatcherToken::Variable(_) if follows_a_variable || follows_any_segments => return true,
            MatcherToken::Variable(variable) => {
                follows_a_variable = true;
                follows_any_segments = variable.spans_segments;
            }
        }
    }
    false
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

    /// Returns the parameter that this token takes between two offsets of `text`, if it takes one.
    fn capture(&self, text: &str, start: usize, end: usize) -> Option<CapturedParameter> {
        match self {
            Self::Variable(variable) if end > start => Some(CapturedParameter {
                position: variable.position,
                text: text.get(start..end)?.to_owned(),
            }),
            _ => None,
        }
    }

    /// Returns each offset at which this token can end if it starts at `start`, whatever follows it.
    fn possible_ends(&self, text: &str, start: usize) -> Vec<usize> {
        let rest = text.get(start..).unwrap_or_default();
        let variable = match self {
            Self::Literal(literal) if rest.starts_with(literal) => {
                return vec![start + literal.len()];
            }
            Self::Literal(_) => return Vec::new(),
            Self::Variable(variable) => variable,
        };

        let mut ends = Vec::new();
        if variable.is_optional {
            ends.push(start);
        }
        if variable.prefix.is_some() && variable.prefix != rest.bytes().next() {
            return ends;
        }
        for (offset, character) in rest.char_indices() {
            if character == '/' && !variable.spans_segments {
                break;
            }
            ends.push(start + offset + character.len_utf8());
        }
        ends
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
