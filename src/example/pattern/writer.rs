//! Walks the tree of a pattern and writes one text that matches it.
//!
//! A *run* is a repetition of single characters, such as `[a-z]+`.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use super::characters;
use crate::limits;
use crate::util::text::stable_hash;

/// The length of an open-ended run when no length is asked for. It is that of "example".
pub const NATURAL_RUN: usize = 7;
/// The length of such a run in an id with letters and digits.
const CODE_RUN: usize = 14;
/// The length of such a run once the text is longer than `LONG_TEXT`.
const SHORT_RUN: usize = 3;
const LONG_TEXT: usize = 12;
/// How far back the start of the current word is looked for.
const MAX_WORD_LENGTH: usize = 64;
/// How many nodes are visited for one text.
const MAX_STEPS: usize = limits::STRING_LENGTH * 10;

/// What to take where a pattern leaves a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum ExpansionStyle {
    /// Random letters and digits, as in an id, and the first alternative.
    Code,
    /// Letters that spell a word, and the first alternative.
    Wordlike,
    /// Capitals, digits and signs in turn, which look-ahead tends to ask for, and the last
    /// alternative.
    Mixed,
    /// As little as possible.
    Shortest,
}

impl ExpansionStyle {
    /// The styles that suit any field, in the order in which to try them.
    pub const GENERAL: [Self; 3] = [Self::Wordlike, Self::Mixed, Self::Shortest];
}

/// How often repetitions repeat.
#[derive(Clone, Copy, PartialEq)]
pub enum Repetitions {
    /// Runs get a length that looks natural, and all else repeats as little as it may.
    Natural,
    Fewest,
    /// As `Fewest`, but with up to this many more characters in all.
    StretchedBy(usize),
}

/// No text can be written: a limit was passed, or the pattern has a part that nothing matches.
struct Unwritable;

/// Writes one text.
pub struct PatternWriter {
    style: ExpansionStyle,
    repetitions: Repetitions,
    seed: u64,
    variant: usize,
    text: String,
    /// The length of `text` in characters.
    length: usize,
    steps: usize,
    /// How many characters are still to be added beyond the fewest.
    stretch: usize,
}

impl PatternWriter {
    pub fn new(style: ExpansionStyle, repetitions: Repetitions, seed: u64, variant: usize) -> Self {
        let stretch = match repetitions {
            Repetitions::StretchedBy(characters) => characters,
            Repetitions::Natural | Repetitions::Fewest => 0,
        };
        Self {
            style,
            repetitions,
            seed,
            variant,
            text: String::new(),
            length: 0,
            steps: 0,
            stretch,
        }
    }

    /// Returns the text for `tree`, or `None` if none can be written within the limits.
    pub fn write_all(mut self, tree: &Hir) -> Option<String> {
        match self.write(tree) {
            Ok(()) => Some(self.text),
            Err(Unwritable) => None,
        }
    }

    fn write(&mut self, node: &Hir) -> Result<(), Unwritable> {
        self.steps += 1;
        if self.length > limits::STRING_LENGTH || self.steps > MAX_STEPS {
            return Err(Unwritable);
        }

        match node.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(()),
            HirKind::Literal(literal) => {
                let text = std::str::from_utf8(&literal.0).or(Err(Unwritable))?;
                self.text.push_str(text);
                self.length += text.chars().count();
                Ok(())
            }
            HirKind::Class(Class::Unicode(class)) => self.write_class(class),
            HirKind::Class(Class::Bytes(class)) => {
                self.write_class(&class.to_unicode_class().ok_or(Unwritable)?)
            }
            HirKind::Capture(capture) => self.write(&capture.sub),
            HirKind::Concat(parts) => {
                for part in parts {
                    self.write(part)?;
                }
                Ok(())
            }
            HirKind::Alternation(alternatives) => {
                let chosen = self.pick_alternative(alternatives).ok_or(Unwritable)?;
                self.write(chosen)
            }
            HirKind::Repetition(repetition) => self.write_repetition(repetition),
        }
    }

    fn write_class(&mut self, class: &ClassUnicode) -> Result<(), Unwritable> {
        let c = self.pick_character(class).ok_or(Unwritable)?;
        self.text.push(c);
        self.length += 1;
        Ok(())
    }

    fn write_repetition(&mut self, repetition: &Repetition) -> Result<(), Unwritable> {
        let repeated = &*repetition.sub;
        let min = repetition.min as usize;
        let max = match repetition.max {
            Some(max) => max as usize,
            None => usize::MAX,
        };
        let is_run = is_run(repeated, max);
        let is_separator = self.is_separator(repeated);

        let mut count = min;
        if is_run && !is_separator && max > 1 {
            count = self.natural_run_length(repeated).min(max).max(min);
        }

        // A long run, or one of a fixed length, is a code. A word would be cut off or repeated there.
        let outer_style = self.style;
        let is_code = is_run && (min > NATURAL_RUN || (min > 1 && min == max));
        if is_code && outer_style == ExpansionStyle::Wordlike {
            self.style = ExpansionStyle::Code;
        }
        for _ in 0..count {
            self.write(repeated)?;
        }
        self.style = outer_style;

        if is_separator {
            return Ok(());
        }
        self.stretch_with(repeated, max.saturating_sub(count))
    }

    /// Writes `repeated` up to `max_count` more times, for as long as the text is too short.
    fn stretch_with(&mut self, repeated: &Hir, max_count: usize) -> Result<(), Unwritable> {
        let least_added = min_length(repeated).max(1);
        for _ in 0..max_count {
            if self.stretch < least_added {
                break;
            }
            let stretch_before = self.stretch;
            let length_before = self.length;

            // Repetitions inside `repeated` may use what is left.
            self.stretch -= least_added;
            self.write(repeated)?;

            let added = self.length - length_before;
            self.stretch = self.stretch.min(stretch_before.saturating_sub(added));
        }
        Ok(())
    }

    /// Whether `node` is a class that gives neither a letter nor a digit.
    fn is_separator(&self, node: &Hir) -> bool {
        let HirKind::Class(Class::Unicode(class)) = node.kind() else {
            return false;
        };
        self.pick_character(class)
            .is_none_or(|c| !c.is_alphanumeric())
    }

    /// Returns how long a run of `repeated` would be if the pattern set no bounds.
    fn natural_run_length(&self, repeated: &Hir) -> usize {
        if self.repetitions != Repetitions::Natural {
            return 0;
        }
        let allows = |c| match repeated.kind() {
            HirKind::Class(Class::Unicode(class)) => characters::contains(class, c),
            _ => false,
        };

        let has_letters_and_digits = allows('7') && (allows('a') || allows('A'));
        if self.style == ExpansionStyle::Code && has_letters_and_digits {
            return CODE_RUN;
        }

        let can_spell = allows('x') || allows('X');
        if self.style == ExpansionStyle::Wordlike && can_spell {
            // The word may have begun before the run, as in `[a-z][a-z0-9]*`.
            let has_first_letter = self.current_word_length() == 1;
            return if has_first_letter {
                NATURAL_RUN - 1
            } else {
                NATURAL_RUN
            };
        }

        if self.length > LONG_TEXT {
            SHORT_RUN
        } else {
            NATURAL_RUN
        }
    }

    /// Returns how many characters of the current word are written, up to `MAX_WORD_LENGTH`.
    fn current_word_length(&self) -> usize {
        let is_in_word = |c: &char| c.is_alphanumeric() || self.style == ExpansionStyle::Mixed;
        let recent = self.text.chars().rev().take(MAX_WORD_LENGTH);
        recent.take_while(is_in_word).count()
    }

    fn pick_alternative<'h>(&self, alternatives: &'h [Hir]) -> Option<&'h Hir> {
        match self.style {
            ExpansionStyle::Wordlike | ExpansionStyle::Code => {
                let non_empty = alternatives.iter().filter(|one| min_length(one) > 0);
                let of_variant = non_empty.cycle().nth(self.variant % alternatives.len());
                of_variant.or(alternatives.first())
            }
            ExpansionStyle::Mixed => alternatives.last(),
            ExpansionStyle::Shortest => alternatives.iter().min_by_key(|one| min_length(one)),
        }
    }

    /// Returns the character of `class` that comes next, or `None` if the class is empty.
    fn pick_character(&self, class: &ClassUnicode) -> Option<char> {
        if self.style == ExpansionStyle::Code {
            let key = format!("{}-{}-code", self.length, self.variant);
            let hash = stable_hash(self.seed, key.as_bytes()) >> 24;
            if let Some(c) = characters::for_code(class, hash, &self.text, self.length) {
                return Some(c);
            }
        }

        let words = if self.style == ExpansionStyle::Mixed {
            characters::MIXED
        } else if characters::has_only_hex_letters(class) && characters::contains(class, '7') {
            characters::HEXADECIMAL
        } else {
            characters::WORDS
        };

        // Spelling starts again with each word.
        let position = match self.current_word_length() {
            MAX_WORD_LENGTH => self.length,
            word_length => word_length,
        };
        // The variant acts like an odometer of four digits, so that many variants all differ.
        let shift = self.variant / 10_usize.pow((position % 4) as u32);

        characters::for_word(class, words, position + shift)
            .or_else(|| characters::most_readable(class))
    }
}

/// Returns the length in bytes of the shortest match, which is `usize::MAX` if nothing matches.
pub fn min_length(node: &Hir) -> usize {
    node.properties().minimum_len().unwrap_or(usize::MAX)
}

/// Whether repeating `repeated` up to `max` times makes a run of single characters.
fn is_run(repeated: &Hir, max: usize) -> bool {
    match repeated.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(_) | HirKind::Capture(_) | HirKind::Concat(_) => false,
        _ => min_length(repeated) == 1 && max > 1,
    }
}
