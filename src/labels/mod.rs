//! Every word that we put on a page, in one table that the `labels` setting can override.
//!
//! - This file: the table, and the filling of placeholders.
//! - `phrases`: the English pieces of type names and constraints, which Rust code asks for by
//!   [`Phrase`].
//! - `interface`: the English headings, buttons and messages, which templates ask for by key.
//! - `sending`: the English words with which the console sends a request.
//! - `replies`: the console's words for the links of a reply and the problems of a request.
//! - `access`: more of those, for the server, the credentials and signing in.

mod access;
mod interface;
mod phrases;
mod replies;
mod sending;

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub use phrases::Phrase;

use crate::config::{Config, Setting};
use crate::diagnostic::{Code, Diagnostic};
use crate::util::text::did_you_mean;

/// The label `status_404` is the reason phrase of that HTTP status.
const STATUS_PREFIX: &str = "status_";
/// The labels of the "Try it" console have keys that start with this.
const CONSOLE_PREFIX: &str = "console_";

/// The text of every label: the configured one, or else the English default.
#[derive(Clone, Debug)]
pub struct Labels {
    /// The phrases come first and in order, so that a [`Phrase`] is an index into this map.
    by_key: IndexMap<Cow<'static, str>, Cow<'static, str>, FxBuildHasher>,
}

impl Labels {
    /// Lays the configured labels over the defaults. An unknown key is an error.
    pub fn new(config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let by_key = defaults()
            .map(|&(key, text)| (Cow::from(key), Cow::from(text)))
            .collect();
        let mut labels = Self { by_key };

        // These come first, so that a label's own text replaces its fallback.
        for (key, text) in &config.labels {
            for &(specific, general) in replies::FALLBACKS {
                if key.text == general {
                    labels.by_key.insert(specific.into(), text.clone().into());
                }
            }
        }

        for (key, text) in &config.labels {
            if labels.by_key.contains_key(key.text.as_str()) || is_status_key(&key.text) {
                let key = Cow::from(key.text.clone());
                labels.by_key.insert(key, Cow::from(text.clone()));
            } else {
                diagnostics.push(labels.unknown_label(key));
            }
        }
        labels
    }

    fn unknown_label(&self, key: &Setting) -> Diagnostic {
        let known_keys = self.all().map(|(key, _)| key);
        Diagnostic::error(Code::Config, format!("unknown label `{}`", key.text))
            .at(key.location.clone())
            .help("the manual's page on labels lists them")
            .suggest(did_you_mean(&key.text, known_keys))
    }

    /// Returns the text of the label `key`, or `key` itself if there is no such label.
    pub fn get<'l>(&'l self, key: &'l str) -> &'l str {
        match self.by_key.get(key) {
            Some(text) => text,
            None => key,
        }
    }

    /// Returns the key and the text of every label.
    pub fn all(&self) -> impl Iterator<Item = (&str, &str)> {
        self.by_key
            .iter()
            .map(|(key, text)| (key.as_ref(), text.as_ref()))
    }

    /// Returns the key and the text of each label of the console. The keys lack their prefix.
    pub fn console_labels(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all().filter_map(|(key, text)| {
            if replies::SHARED_PHRASES.contains(&key) {
                return Some((key, text));
            }
            let short_key = key.strip_prefix(CONSOLE_PREFIX)?;
            Some((short_key, text))
        })
    }

    /// Returns the text of `phrase`, with any placeholders left in it.
    pub fn phrase(&self, phrase: Phrase) -> &str {
        &self.by_key[phrase as usize]
    }

    /// Returns the text of `phrase` with its placeholders filled.
    ///
    /// Each `{}` takes the next argument. A translation that needs another order writes `{1}` and
    /// `{2}`. A placeholder for which there is no argument stays as it is.
    pub fn format(&self, phrase: Phrase, arguments: &[&str]) -> String {
        let mut text = String::new();
        let mut rest = self.phrase(phrase);
        let mut next_index = 0;

        while let Some((before, after_brace)) = rest.split_once('{')
            && let Some((placeholder, after)) = after_brace.split_once('}')
        {
            let argument = if placeholder.is_empty() {
                let argument = arguments.get(next_index).copied();
                next_index += 1;
                argument
            } else {
                numbered_argument(placeholder, arguments)
            };

            text += before;
            match argument {
                Some(argument) => text += argument,
                None => text.extend(["{", placeholder, "}"]),
            }
            rest = after;
        }
        text + rest
    }

    /// Joins `items` as in "a, b and c". `conjunction` is the phrase that joins the last two.
    pub fn list(&self, items: &[String], conjunction: Phrase) -> String {
        match items {
            [] => String::new(),
            [only] => only.clone(),
            [others @ .., last] => self.format(conjunction, &[&others.join(", "), last]),
        }
    }

    /// Returns the reason phrase of an HTTP status, such as "Not Found". It is empty for a status
    /// that has none.
    pub fn status(&self, code: u16) -> &str {
        let key = format!("{STATUS_PREFIX}{code}");
        match self.by_key.get(key.as_str()) {
            Some(text) => text,
            None => status_phrase(code),
        }
    }
}

/// Returns the English reason phrase of an HTTP status. It is empty for a status that has none.
pub fn status_phrase(code: u16) -> &'static str {
    // This is RFC 9110's name, where tiny_http has an older one.
    if code == 422 {
        return "Unprocessable Content";
    }
    match tiny_http::StatusCode(code).default_reason_phrase() {
        "Unknown" => "",
        phrase => phrase,
    }
}

/// Returns the key and the English text of every label.
fn defaults() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    phrases::DEFAULTS
        .iter()
        .chain(interface::DEFAULTS)
        .chain(sending::DEFAULTS)
        .chain(replies::DEFAULTS)
        .chain(access::DEFAULTS)
}

/// Returns whether `key` is one from `status_100` to `status_599`.
fn is_status_key(key: &str) -> bool {
    let Some(code) = key.strip_prefix(STATUS_PREFIX) else {
        return false;
    };
    matches!(code.as_bytes(), [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'])
}

/// Returns the argument that the text of a placeholder names by its number, counted from 1.
fn numbered_argument<'a>(placeholder: &str, arguments: &[&'a str]) -> Option<&'a str> {
    let number: usize = placeholder.parse().ok()?;
    let index = number.checked_sub(1)?;
    arguments.get(index).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_label() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/labels.md");
        let manual = std::fs::read_to_string(path).unwrap();

        let missing: Vec<_> = defaults()
            .map(|(key, _)| key)
            .filter(|key| !manual.contains(&format!("`{key}`")))
            .collect();
        assert!(missing.is_empty(), "{path} does not list {missing:?}");
    }
}
