//! Makes text from a regular expression.
//!
//! The expression is parsed into a tree, and a writer walks the tree once. It takes one branch of
//! each alternation, one count for each repetition, and one character of each class. The style
//! decides which:
//!
//! ```text
//! ^[a-z][a-z0-9-]{2,29}$   example   Wordlike spells a word
//! ^[A-Z]{2}-\d{4}$         ZC-6859   a run of a fixed length is written as a code
//! ```
//!
//! Look-around is ignored here, so the caller must test each text against the real pattern.
//!
//! Read the files in this order:
//!
//! - `simplify`: removes the syntax that the parser lacks.
//! - `characters`: picks a character from a class.
//! - `writer`: walks the tree.
//! - this file: tries the writer with several lengths.

mod characters;
mod simplify;
mod writer;

use regex_syntax::hir::Hir;
pub use writer::ExpansionStyle;
use writer::{NATURAL_RUN, PatternWriter, Repetitions, min_length};

use crate::limits;
use crate::schema::{CountRange, Pattern};

/// Returns a text that matches `pattern`. Each `variant` tries to give another.
pub fn matching_text(pattern: &Pattern, variant: usize) -> Option<String> {
    let expander = PatternExpander::new(pattern, 0)?;
    let non_empty = CountRange { min: 1, max: None };
    ExpansionStyle::GENERAL
        .into_iter()
        .filter_map(|style| expander.expand(non_empty, style, variant))
        .find(|text| pattern.matches(text) == Some(true))
}

/// A parsed pattern, from which texts can be made.
pub struct PatternExpander {
    tree: Hir,
    /// The seed makes the codes of two fields with the same pattern differ.
    seed: u64,
}

impl PatternExpander {
    /// Returns `None` if the pattern cannot be parsed.
    pub fn new(pattern: &Pattern, seed: u64) -> Option<Self> {
        let simplified = simplify::simplify(&pattern.in_rust_syntax());
        let tree = regex_syntax::parse(&simplified).ok()?;
        Some(Self { tree, seed })
    }

    /// Whether even the shortest match is longer than the limit for strings.
    pub fn is_too_long(&self) -> bool {
        min_length(&self.tree) > limits::STRING_LENGTH
    }

    /// Returns a text for the pattern that comes as near to `length` as it can. Returns `None` if
    /// there is none within the limits.
    pub fn expand(
        &self,
        length: CountRange,
        style: ExpansionStyle,
        variant: usize,
    ) -> Option<String> {
        let write = |repetitions| {
            PatternWriter::new(style, repetitions, self.seed, variant).write_all(&self.tree)
        };

        let usual_repetitions = match style {
            ExpansionStyle::Shortest => Repetitions::Fewest,
            _ => Repetitions::Natural,
        };
        if let Some(usual) = write(usual_repetitions)
            && length.contains(usual.chars().count())
        {
            return Some(usual);
        }

        let shortest = write(Repetitions::Fewest)?;
        let max = length.max.unwrap_or(usize::MAX);
        let wanted = length.min.max(NATURAL_RUN).min(max);
        let missing = wanted.saturating_sub(shortest.chars().count());
        match write(Repetitions::StretchedBy(missing)) {
            Some(stretched) if stretched.chars().count() <= max => Some(stretched),
            _ => Some(shortest),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_for(pattern: &str) -> Option<String> {
        matching_text(&Pattern::new(pattern), 0)
    }

    #[test]
    fn samples_read_like_data() {
        for (pattern, expected) in [
            (r"^[a-z][a-z0-9-]{2,29}$", "example"),
            (r"^[A-Z]{2}-\d{4}$", "ZC-6859"),
            (
                r"^https://[a-z]+\.test/[a-z][a-z0-9]*$",
                "https://example.test/example",
            ),
            (r"^(hidden|view)$", "hidden"),
            (r"^(ab)-\1$", "ab-ab"),
        ] {
            assert_eq!(text_for(pattern).as_deref(), Some(expected));
        }
    }

    #[test]
    fn look_ahead_is_met_by_a_mix() {
        let text = text_for(r"^(?=.*[A-Z])(?=.*\d)(?=.*\W)\S{4}$");
        assert_eq!(text.as_deref(), Some("aB3!"));
    }

    #[test]
    fn expansion_is_bounded() {
        let pattern = Pattern::new("^((a{1000}){1000}){1000}$");
        let expander = PatternExpander::new(&pattern, 0).unwrap();
        assert!(expander.is_too_long());

        let text = expander.expand(CountRange::default(), ExpansionStyle::Wordlike, 0);
        assert_eq!(text, None);
    }
}
