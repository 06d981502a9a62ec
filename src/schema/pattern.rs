//! ECMA-262 regular expressions, compiled only when something is matched against them.

use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};

use super::ecma::{Purpose, translate};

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
        Self {
            source: source.to_owned(),
            compiled: OnceLock::new(),
        }
    }

    fn compiled(&self) -> &Result<Regex, String> {
        let compile = |purpose| {
            let mut builder = RegexBuilder::new(&translate(&self.source, purpose));
            let built = builder
                .backtrack_limit(MOST_BACKTRACKS)
                .delegate_size_limit(MOST_COMPILED_BYTES)
                .build();
            built.map_err(|error| error.to_string())
        };
        self.compiled
            .get_or_init(|| compile(Purpose::Match).or_else(|_| compile(Purpose::MatchByCounting)))
    }

    pub fn error(&self) -> Option<&str> {
        self.compiled().as_ref().err().map(String::as_str)
    }

    /// `None` where the pattern does not compile, or takes too long to say.
    pub fn matches(&self, text: &str) -> Option<bool> {
        self.compiled().as_ref().ok()?.is_match(text).ok()
    }

    /// The pattern for making a string from. `.`, `\s` and `\b` stay as they are, which is near enough for that.
    pub fn in_rust_syntax(&self) -> String {
        translate(&self.source, Purpose::Generate)
    }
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
            (r"^[\--9]+$", "1.2", "a"),
            (r"^[+--a-c-e]+$", ",b-e", "d"),
            (r"^[a^&&~~]+$", "^&~", "b"),
            (r"^\s[\s]\S$", "\u{feff}\u{a0}\u{85}", "\u{85} a"),
            (r"^.$", "😀", "\r"),
            (r"a\b", "aé", "ab"),
            (r"^[\b]a[]?$", "\u{8}a", "ba"),
            (r"^\uD83D\uDE00[\u0020-\uD7FF\uD800-\uDFFF]$", "😀a", "😀\n"),
            (r"^[^\W_]\cJ[\x41-\x43]$", "a\nB", "_\nB"),
            (r"^[\p{L} ]{1,255}$", "Zoë Li", &"é".repeat(256)),
            (r"^.{1,65535}$", &"a".repeat(5_000), ""),
            (r"^(\p{L}{2,500},){2,300}$", "ab,cd,", "ab,"),
        ] {
            let pattern = Pattern::new(source);
            assert_eq!(
                (pattern.matches(yes), pattern.matches(no)),
                (Some(true), Some(false)),
                "{source}"
            );
        }
    }

    #[test]
    fn a_broken_pattern_has_no_opinion() {
        let pattern = Pattern::new("(");
        assert!(pattern.error().is_some());
        assert_eq!(pattern.matches("a"), None);
    }
}
