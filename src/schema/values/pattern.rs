//! ECMA-262 regular expressions, compiled only when something is matched against them.

use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};

use super::ecma::{RegexUse, translate};

const MAX_BACKTRACKS: usize = 100_000;
const MAX_COMPILED_BYTES: usize = 4 << 20;

/// The value of `pattern`, or a key of `patternProperties`.
#[derive(Debug)]
pub struct Pattern {
    /// The expression as the author wrote it.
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
        self.compiled.get_or_init(|| {
            self.compile(RegexUse::Match)
                .or_else(|_| self.compile(RegexUse::MatchByCounting))
        })
    }

    fn compile(&self, usage: RegexUse) -> Result<Regex, String> {
        RegexBuilder::new(&translate(&self.source, usage))
            .backtrack_limit(MAX_BACKTRACKS)
            .delegate_size_limit(MAX_COMPILED_BYTES)
            .build()
            .map_err(|error| error.to_string())
    }

    /// Returns why the pattern does not compile.
    pub fn error(&self) -> Option<&str> {
        match self.compiled() {
            Ok(_) => None,
            Err(error) => Some(error),
        }
    }

    /// Whether `text` holds a match. Returns `None` if the pattern does not compile, or if
    /// matching backtracks too much.
    pub fn matches(&self, text: &str) -> Option<bool> {
        match self.compiled() {
            Ok(regex) => regex.is_match(text).ok(),
            Err(_) => None,
        }
    }

    /// Returns the pattern to generate a string from. `.`, `\s` and `\b` keep Rust's meaning,
    /// which is near enough for that.
    pub fn in_rust_syntax(&self) -> String {
        translate(&self.source, RegexUse::Generate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ecma_syntax_is_understood() {
        for (source, matching, other) in [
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
                (pattern.matches(matching), pattern.matches(other)),
                (Some(true), Some(false)),
                "{source}"
            );
        }
    }

    #[test]
    fn a_broken_pattern_gives_no_verdict() {
        let pattern = Pattern::new("(");
        assert!(pattern.error().is_some());
        assert_eq!(pattern.matches("a"), None);
    }
}
