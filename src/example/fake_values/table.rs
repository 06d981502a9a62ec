//! Values by name.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

/// A row gives several names, each a word or two words joined by an underscore.
pub struct Table<T: 'static> {
    rows: &'static [(&'static str, T)],
    by_name: OnceLock<FxHashMap<&'static str, T>>,
}

impl<T: Copy> Table<T> {
    pub const fn new(rows: &'static [(&'static str, T)]) -> Self {
        Self {
            rows,
            by_name: OnceLock::new(),
        }
    }

    pub fn get(&self, name: &str) -> Option<T> {
        let each = || {
            self.rows
                .iter()
                .flat_map(|(names, value)| names.split(' ').map(|name| (name, *value)))
                .collect()
        };
        self.by_name.get_or_init(each).get(name).copied()
    }

    /// The entry for the last two words of a name, else for its last word, in the singular too.
    pub fn find(&self, words: &[String]) -> Option<T> {
        let entry = |name: &str| self.get(name).or_else(|| self.get(&singular(name)));
        match words {
            [.., before, last] => entry(&[before, "_", last].concat()).or_else(|| entry(last)),
            _ => entry(words.first()?),
        }
    }
}

/// Whether `word` is one of `names`, which spaces divide.
pub fn lists(names: &str, word: &str) -> bool {
    names.split_ascii_whitespace().any(|name| name == word)
}

pub fn singular(word: &str) -> String {
    if let Some(stem) = word.strip_suffix("ies") {
        return format!("{stem}y");
    }
    let ending = match word {
        _ if ["sses", "xes", "ches", "shes"]
            .iter()
            .any(|ending| word.ends_with(ending)) =>
        {
            "es"
        }
        _ if ["ss", "us", "is"]
            .iter()
            .any(|ending| word.ends_with(ending))
            && !word.ends_with("uris") =>
        {
            ""
        }
        _ => "s",
    };
    word.strip_suffix(ending).unwrap_or(word).to_owned()
}

pub fn owned(values: &[&str]) -> Vec<String> {
    values.iter().map(|value| (*value).to_owned()).collect()
}
