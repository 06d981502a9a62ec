//! ECMA-262 regular expressions, compiled only when something is matched against them.

use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};

const MOST_BACKTRACKS: usize = 100_000;
const MOST_COMPILED_BYTES: usize = 4 << 20;

#[derive(Debug)]
pub struct Pattern {
    pub source: String,
    compiled: OnceLock<Result<Regex, String>>,
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Pattern {
    pub fn new(source: &str) -> Self {
        Self { source: source.to_owned(), compiled: OnceLock::new() }
    }

    fn compiled(&self) -> &Result<Regex, String> {
        self.compiled.get_or_init(|| {
            let mut builder = RegexBuilder::new(&self.in_rust_syntax());
            let built = builder.backtrack_limit(MOST_BACKTRACKS).delegate_size_limit(MOST_COMPILED_BYTES).build();
            built.map_err(|error| error.to_string())
        })
    }

    pub fn error(&self) -> Option<&str> {
        self.compiled().as_ref().err().map(String::as_str)
    }

    /// `None` where the pattern does not compile, or takes too long to say.
    pub fn matches(&self, text: &str) -> Option<bool> {
        self.compiled().as_ref().ok()?.is_match(text).ok()
    }

    /// In ECMA-262 `\d` and `\w` are ASCII, and a lone brace or a bracket in a class is a plain character.
    pub fn in_rust_syntax(&self) -> String {
        let mut out = String::new();
        let mut rest = self.source.as_str();
        let (mut in_class, mut after_set) = (false, false);
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            let follows_set = std::mem::take(&mut after_set);
            match c {
                '\\' => {
                    after_set = rest.starts_with(['d', 'w', 's', 'D', 'W', 'S']);
                    rest = escape(rest, in_class, &mut out);
                }
                '[' if !in_class && rest.starts_with("^]") => {
                    rest = &rest[2..];
                    out += r"[\s\S]";
                }
                '[' if in_class && rest.starts_with(':') && rest.contains(":]") => {
                    let (name, after) = rest.split_once(":]").unwrap_or_default();
                    out += &format!("[{name}:]");
                    rest = after;
                }
                '[' | '&' | '~' if in_class => out.extend(['\\', c]),
                '-' if in_class && (follows_set || starts_with_set(rest) || out.ends_with('-')) => out += r"\-",
                '{' if !in_class && !starts_with_count(rest) => out += r"\{",
                _ => {
                    in_class = c == '[' || (in_class && c != ']');
                    out.push(c);
                }
            }
        }
        out
    }
}

fn starts_with_set(rest: &str) -> bool {
    rest.strip_prefix('\\').is_some_and(|rest| rest.starts_with(['d', 'w', 's', 'D', 'W', 'S']))
}

fn starts_with_count(rest: &str) -> bool {
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    rest.starts_with(|c: char| c.is_ascii_digit()) && after.starts_with('}')
}

/// Writes the escape that `rest` starts with, and returns what follows it.
fn escape<'r>(rest: &'r str, in_class: bool, out: &mut String) -> &'r str {
    let Some(c) = rest.chars().next() else {
        out.push('\\');
        return rest;
    };
    let after = &rest[c.len_utf8()..];
    match c {
        'd' => *out += "[0-9]",
        'D' => *out += "[^0-9]",
        'w' => *out += "[0-9A-Za-z_]",
        'W' => *out += "[^0-9A-Za-z_]",
        'h' => *out += "[0-9A-Fa-f]",
        'Z' if !in_class => out.push('$'),
        '0' => *out += r"\x00",
        'c' if after.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            *out += &format!(r"\x{:02x}", after.as_bytes()[0] % 32);
            return &after[1..];
        }
        'p' | 'P' | 'u' | 'x' if after.starts_with('{') => {
            let (name, after) = after.split_at(after.find('}').map_or(after.len(), |close| close + 1));
            *out += &format!("\\{c}{name}");
            return after;
        }
        _ if c.is_ascii_alphanumeric() || regex_syntax::is_meta_character(c) => out.extend(['\\', c]),
        _ => out.push(c),
    }
    after
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ecma_habits_are_understood() {
        for (source, yes, no) in [
            (r"^\d+$", "42", "٤٢"),
            (r"^[\w-.]+\/\<$", "a-.b/<", "a,/<"),
            (r"^{a}[[]$", "{a}[", "a["),
            (r"^(?!-)[a-z-]+$", "a-", "-a"),
            (r"^\p{Letter}[^]$", "é\n", "1\n"),
            (r"\A[[:alpha:]]\Z", "a", "1"),
        ] {
            let pattern = Pattern::new(source);
            assert_eq!((pattern.matches(yes), pattern.matches(no)), (Some(true), Some(false)), "{source}");
        }
    }

    #[test]
    fn a_broken_pattern_has_no_opinion() {
        let pattern = Pattern::new("(");
        assert!(pattern.error().is_some());
        assert_eq!(pattern.matches("a"), None);
    }
}
