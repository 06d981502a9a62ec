//! Looks up field names in tables and in sets of names.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::util::text::split_words;

/// Values by field name.
///
/// Each row has a set of names, and their value. A name is one word, or two with an underscore.
pub struct NameTable<T: 'static> {
    rows: &'static [(&'static str, T)],
    /// The index, which is built on first use.
    by_name: OnceLock<FxHashMap<&'static str, T>>,
}

impl<T: Copy> NameTable<T> {
    pub const fn new(rows: &'static [(&'static str, T)]) -> Self {
        Self {
            rows,
            by_name: OnceLock::new(),
        }
    }

    /// Returns the value for exactly `name`.
    pub fn get(&self, name: &str) -> Option<T> {
        let by_name = self.by_name.get_or_init(|| self.build_index());
        by_name.get(name).copied()
    }

    /// Returns the value for the last two `words` of a name, or else for its last word. Each is
    /// also tried in the singular.
    pub fn find_by_ending(&self, words: &[String]) -> Option<T> {
        if let [.., before, last] = words
            && let Some(value) = self.get_or_singular(&[before, "_", last].concat())
        {
            return Some(value);
        }
        self.get_or_singular(words.last()?)
    }

    fn get_or_singular(&self, name: &str) -> Option<T> {
        self.get(name).or_else(|| self.get(&singular(name)))
    }

    fn build_index(&self) -> FxHashMap<&'static str, T> {
        let mut index = FxHashMap::default();
        for (names, value) in self.rows {
            for name in names.split(' ') {
                index.insert(name, *value);
            }
        }
        index
    }
}

/// Whether `word` is one of the space-separated `names`.
pub fn is_one_of(word: &str, names: &str) -> bool {
    names.split_ascii_whitespace().any(|name| name == word)
}

/// Returns the singular of an English `word`, by the regular rules only.
pub fn singular(word: &str) -> String {
    let ends_with_any = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));

    if let Some(stem) = word.strip_suffix("ies") {
        return format!("{stem}y");
    }
    // Words such as "address", "status" and "analysis" are singular already.
    if ends_with_any(&["ss", "us", "is"]) && !word.ends_with("uris") {
        return word.to_owned();
    }

    let plural_ending = if ends_with_any(&["sses", "xes", "ches", "shes"]) {
        "es"
    } else {
        "s"
    };
    word.strip_suffix(plural_ending).unwrap_or(word).to_owned()
}

/// Returns the words of `name`, each in lower case and in the singular.
pub fn singular_words(name: &str) -> Vec<String> {
    let words = split_words(name);
    words.iter().map(|word| singular(word)).collect()
}

pub fn to_strings(values: &[&str]) -> Vec<String> {
    values.iter().map(|value| (*value).to_owned()).collect()
}
