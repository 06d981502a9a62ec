//! An `href` without the variables and query pairs that name private fields.

use super::secrets::Secrets;
use super::text::gives_away;
use crate::schema::href::{Kind, Piece, Template, Variable};

/// A path cannot do without its variable, so a private one only loses its name and its schema.
pub fn redact(template: &mut Template, is_private: &dyn Fn(&Variable) -> bool, secrets: &Secrets) {
    let (mut path, pairs) = split(std::mem::take(&mut template.pieces));
    for piece in &mut path {
        if let Piece::Expression { variables, .. } = piece {
            variables
                .iter_mut()
                .filter(|variable| is_private(variable))
                .for_each(|variable| *variable = Variable::new("value", Kind::Withheld));
        }
    }
    let mut has_query = false;
    for mut pair in pairs
        .into_iter()
        .filter_map(|pair| public_pair(pair, is_private, secrets))
    {
        // The first pair that is left opens the query.
        match pair.first_mut() {
            Some(Piece::Text(text)) if text.starts_with(['?', '&']) => {
                text.replace_range(..1, if has_query { "&" } else { "?" })
            }
            Some(Piece::Expression { operator, .. }) if !has_query && *operator == Some('&') => {
                *operator = Some('?')
            }
            _ => {}
        }
        has_query = true;
        path.append(&mut pair);
    }
    template.pieces = joined(path);
}

/// The pieces of the path, and of each pair of the query with the sign before it. A `{?a,b}` counts as one pair.
fn split(pieces: Vec<Piece>) -> (Vec<Piece>, Vec<Vec<Piece>>) {
    let mut parts = vec![Vec::new()];
    for piece in pieces {
        match piece {
            Piece::Text(text) => {
                for c in text.chars() {
                    if c == '?' || (matches!(c, '&' | '#') && parts.len() > 1) {
                        parts.push(Vec::new());
                    }
                    parts
                        .last_mut()
                        .into_iter()
                        .for_each(|part| part.push(Piece::Text(c.to_string())));
                }
            }
            Piece::Expression {
                operator: Some('?' | '&'),
                ..
            } => parts.push(vec![piece]),
            Piece::Expression { .. } => parts
                .last_mut()
                .into_iter()
                .for_each(|part| part.push(piece.clone())),
        }
    }
    let mut parts = parts.into_iter().map(joined);
    (parts.next().unwrap_or_default(), parts.collect())
}

fn public_pair(
    mut pair: Vec<Piece>,
    is_private: &dyn Fn(&Variable) -> bool,
    secrets: &Secrets,
) -> Option<Vec<Piece>> {
    let is_fixed = pair.len() == 1;
    for piece in &mut pair {
        match piece {
            Piece::Expression {
                operator: Some('?' | '&'),
                variables,
            } => {
                variables.retain(|variable| !is_private(variable));
                variables.first()?;
            }
            Piece::Expression { variables, .. } if variables.iter().any(is_private) => return None,
            Piece::Text(text) if text.starts_with(['?', '&']) => {
                let (key, value) = text[1..].split_once('=').unwrap_or((&text[1..], ""));
                if !key.is_empty() && gives_away(key, is_fixed.then_some(value), secrets) {
                    return None;
                }
            }
            _ => {}
        }
    }
    Some(pair)
}

/// `pieces` with neighbouring texts as one.
fn joined(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut joined = Vec::new();
    for piece in pieces {
        match (joined.last_mut(), piece) {
            (Some(Piece::Text(before)), Piece::Text(text)) => *before += &text,
            (_, piece) => joined.push(piece),
        }
    }
    joined
}
