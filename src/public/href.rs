//! Removes the private variables and query pairs from a URI template.
//!
//! A path cannot do without its variable, so there a private one only loses its name and schema.
//! If `shard` and `debug` are private:
//!
//! ```text
//! /apps/{shard}?debug=1&page={page}   becomes   /apps/{value}?page={page}
//! ```

use super::secrets::Secrets;
use super::text::is_private_pair;
use crate::schema::href::{HrefPiece, HrefTemplate, HrefVariable, VariableKind};

/// The pieces of a template, divided into the path and the pairs of the query.
#[derive(Default)]
struct SplitTemplate {
    path: Vec<HrefPiece>,
    /// Each pair starts with the `?` or `&` before it. An expression such as `{?a,b}` counts as
    /// one pair, and so does a fragment after the query.
    pairs: Vec<Vec<HrefPiece>>,
}

/// Redacts `template` in place. `is_private` says which of its variables are private.
pub fn redact(
    template: &mut HrefTemplate,
    is_private: &dyn Fn(&HrefVariable) -> bool,
    secrets: &Secrets,
) {
    let split = SplitTemplate::new(std::mem::take(&mut template.pieces));

    let mut pieces = split.path;
    for piece in &mut pieces {
        let HrefPiece::Expression { variables, .. } = piece else {
            continue;
        };
        for variable in variables {
            if is_private(variable) {
                *variable = HrefVariable::new("value", VariableKind::Withheld);
            }
        }
    }

    // The first pair that is left opens the query.
    let mut separator = '?';
    for pair in split.pairs {
        let Some(mut pair) = redact_pair(pair, is_private, secrets) else {
            continue;
        };
        set_separator(&mut pair, separator);
        separator = '&';
        for piece in pair {
            push_piece(&mut pieces, piece);
        }
    }
    template.pieces = pieces;
}

impl SplitTemplate {
    fn new(pieces: Vec<HrefPiece>) -> Self {
        let mut split = Self::default();
        for piece in pieces {
            match &piece {
                HrefPiece::Text(text) => split.push_text(text),
                HrefPiece::Expression {
                    operator: Some('?' | '&'),
                    ..
                } => split.pairs.push(vec![piece]),
                HrefPiece::Expression { .. } => split.push(piece),
            }
        }
        split
    }

    fn push_text(&mut self, text: &str) {
        for c in text.chars() {
            let is_in_query = !self.pairs.is_empty();
            if c == '?' || (is_in_query && matches!(c, '&' | '#')) {
                self.pairs.push(Vec::new());
            }
            self.push(HrefPiece::Text(c.to_string()));
        }
    }

    /// Adds `piece` to the last pair, or to the path if the query has not begun.
    fn push(&mut self, piece: HrefPiece) {
        match self.pairs.last_mut() {
            Some(pair) => push_piece(pair, piece),
            None => push_piece(&mut self.path, piece),
        }
    }
}

/// Returns what may be shown of one pair of the query, or `None` if nothing may.
fn redact_pair(
    mut pair: Vec<HrefPiece>,
    is_private: &dyn Fn(&HrefVariable) -> bool,
    secrets: &Secrets,
) -> Option<Vec<HrefPiece>> {
    let is_one_piece = pair.len() == 1;
    for piece in &mut pair {
        match piece {
            HrefPiece::Expression {
                operator: Some('?' | '&'),
                variables,
            } => {
                variables.retain(|variable| !is_private(variable));
                if variables.is_empty() {
                    return None;
                }
            }
            HrefPiece::Expression { variables, .. } => {
                if variables.iter().any(is_private) {
                    return None;
                }
            }
            HrefPiece::Text(text) => {
                let Some(text) = text.strip_prefix(['?', '&']) else {
                    continue;
                };
                let (key, value) = text.split_once('=').unwrap_or((text, ""));
                // The value is known only if no expression follows the text.
                let value = if is_one_piece { Some(value) } else { None };
                if !key.is_empty() && is_private_pair(key, value, secrets) {
                    return None;
                }
            }
        }
    }
    Some(pair)
}

/// Makes `pair` start with `separator`. A fragment and an expression with `?` stay as they are.
fn set_separator(pair: &mut [HrefPiece], separator: char) {
    match pair.first_mut() {
        Some(HrefPiece::Text(text)) => {
            if let Some(rest) = text.strip_prefix(['?', '&']) {
                *text = format!("{separator}{rest}");
            }
        }
        Some(HrefPiece::Expression { operator, .. }) if *operator == Some('&') => {
            *operator = Some(separator);
        }
        _ => {}
    }
}

/// Adds `piece` to `pieces`, joining it to the last one if both are text.
fn push_piece(pieces: &mut Vec<HrefPiece>, piece: HrefPiece) {
    match (pieces.last_mut(), piece) {
        (Some(HrefPiece::Text(last)), HrefPiece::Text(text)) => last.push_str(&text),
        (_, piece) => pieces.push(piece),
    }
}
