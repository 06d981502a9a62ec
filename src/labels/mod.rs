//! Every word that we put on a page, in one table that the configuration can override.

mod interface;
mod phrases;

use std::borrow::Cow;

use indexmap::IndexMap;
pub use phrases::Phrase;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::util::text::did_you_mean;

/// `status_404` is the phrase of that status.
const STATUS_PREFIX: &str = "status_";

/// The phrases come first, so that one is found by its position.
#[derive(Clone, Debug)]
pub struct Labels(IndexMap<Cow<'static, str>, Cow<'static, str>, rustc_hash::FxBuildHasher>);

fn is_a_status(key: &str) -> bool {
    key.strip_prefix(STATUS_PREFIX)
        .is_some_and(|code| matches!(code.as_bytes(), [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9']))
}

impl Labels {
    pub fn new(config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let defaults = phrases::DEFAULTS.iter().chain(interface::DEFAULTS);
        let mut labels: IndexMap<_, _, _> = defaults
            .map(|(key, text)| (Cow::from(*key), Cow::from(*text)))
            .collect();
        for (key, text) in &config.labels {
            if labels.contains_key(key.text.as_str()) || is_a_status(&key.text) {
                labels.insert(key.text.clone().into(), text.clone().into());
            } else {
                let error =
                    Diagnostic::error(Code::Config, format!("unknown label `{}`", key.text))
                        .at(key.location.clone());
                let nearest = did_you_mean(&key.text, labels.keys().map(|key| &**key));
                diagnostics.push(
                    error
                        .help("the manual's page on labels lists them")
                        .suggest(nearest),
                );
            }
        }
        Self(labels)
    }

    /// An unknown key stands for itself.
    pub fn get<'l>(&'l self, key: &'l str) -> &'l str {
        self.0.get(key).map_or(key, |text| text)
    }

    pub fn all(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, text)| (&**key, &**text))
    }

    /// The words of the console, without the start that their keys share.
    pub fn of_the_console(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all()
            .filter_map(|(key, text)| Some((key.strip_prefix("console_")?, text)))
    }

    pub fn word(&self, phrase: Phrase) -> &str {
        &self.0[phrase as usize]
    }

    /// `phrase` with its `arguments`. A translation that needs another order writes `{1}` and `{2}`.
    pub fn say(&self, phrase: Phrase, arguments: &[&str]) -> String {
        let (mut out, mut rest, mut next) = (String::new(), self.word(phrase), 0);
        while let Some((before, (inside, after))) = rest
            .split_once('{')
            .and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
        {
            next += usize::from(inside.is_empty());
            let number = if inside.is_empty() {
                Some(next)
            } else {
                inside.parse::<usize>().ok()
            };
            match number.and_then(|number| arguments.get(number.checked_sub(1)?)) {
                Some(argument) => out.extend([before, argument]),
                None => out.extend([before, "{", inside, "}"]),
            }
            rest = after;
        }
        out + rest
    }

    /// "a, b and c", where `last` is the phrase that joins the last two.
    pub fn list(&self, items: &[String], last: Phrase) -> String {
        match items {
            [rest @ .., final_item] if !rest.is_empty() => {
                self.say(last, &[&rest.join(", "), final_item])
            }
            _ => items.concat(),
        }
    }

    /// "Not Found". It is empty for a status that has no name.
    pub fn status(&self, code: u16) -> &str {
        self.0
            .get(format!("{STATUS_PREFIX}{code}").as_str())
            .map_or(status_phrase(code), |text| text)
    }
}

/// The English name of a status, if it has one.
pub fn status_phrase(code: u16) -> &'static str {
    match tiny_http::StatusCode(code).default_reason_phrase() {
        _ if code == 422 => "Unprocessable Content",
        "Unknown" => "",
        phrase => phrase,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_label() {
        let manual =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/labels.md"))
                .unwrap();
        let missing = phrases::DEFAULTS
            .iter()
            .chain(interface::DEFAULTS)
            .filter(|(key, _)| !manual.contains(&format!("`{key}`")));
        assert_eq!(missing.collect::<Vec<_>>(), [&("", ""); 0]);
    }
}
