//! Text from a regular expression. Look-around is dropped here; the caller tests each text against the real pattern.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use crate::limits;
use crate::schema::{Extent, Pattern};
use crate::util::text::stable_hash;

/// How many times an open-ended repetition of single characters runs, when no length is asked for.
const NATURAL_RUN: usize = 7;

/// The same for an id with letters and digits.
const CODE_RUN: usize = 14;

/// What to take where a pattern leaves a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Letters and digits at random, as in an id, and the first alternative.
    Code,
    /// Letters that spell a word, and the first alternative.
    Wordlike,
    /// Capitals, digits and signs in turn, which look-ahead tends to ask for, and the last alternative.
    Mixed,
    /// As little as possible.
    Least,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Wordlike, Self::Mixed, Self::Least];
}

pub struct Expansion {
    hir: Hir,
    /// Makes the codes of two fields with one pattern differ.
    seed: u64,
}

/// The `variant`th text that matches.
pub fn sample(pattern: &Pattern, variant: usize) -> Option<String> {
    let expansion = Expansion::new(pattern, 0)?;
    let mut texts = Style::ALL
        .into_iter()
        .filter_map(|style| expansion.text(Extent { min: 1, max: None }, style, variant));
    texts.find(|text| pattern.matches(text) == Some(true))
}

impl Expansion {
    pub fn new(pattern: &Pattern, seed: u64) -> Option<Self> {
        regex_syntax::parse(&without_look_around(&pattern.in_rust_syntax()))
            .ok()
            .map(|hir| Self { hir, seed })
    }

    pub fn is_too_long(&self) -> bool {
        least(&self.hir) > limits::STRING_LENGTH
    }

    pub fn text(&self, length: Extent, style: Style, variant: usize) -> Option<String> {
        let write = |stretch, run| {
            let mut writer = Writer {
                text: String::new(),
                count: 0,
                steps: 0,
                style,
                seed: self.seed,
                variant,
                stretch,
                run,
            };
            writer.write(&self.hir).map(|()| writer)
        };
        let natural = write(
            0,
            if style == Style::Least {
                0
            } else {
                NATURAL_RUN
            },
        );
        if let Some(natural) = natural.filter(|writer| length.contains(writer.count)) {
            return Some(natural.text);
        }
        let shortest = write(0, 0)?;
        let wanted = length
            .min
            .max(NATURAL_RUN)
            .min(length.max.unwrap_or(usize::MAX));
        let stretched = write(wanted.saturating_sub(shortest.count), 0)
            .filter(|writer| length.max.is_none_or(|max| writer.count <= max));
        Some(stretched.unwrap_or(shortest).text)
    }
}

fn has(class: &ClassUnicode, c: char) -> bool {
    let after = class.ranges().partition_point(|range| range.end() < c);
    class
        .ranges()
        .get(after)
        .is_some_and(|range| range.start() <= c)
}

fn least(hir: &Hir) -> usize {
    hir.properties().minimum_len().unwrap_or(usize::MAX)
}

/// Whether `repeated`, up to `max` times, makes a run of single characters.
fn is_a_run(repeated: &Hir, max: usize) -> bool {
    match repeated.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(_) | HirKind::Capture(_) | HirKind::Concat(_) => false,
        _ => least(repeated) == 1 && max > 1,
    }
}

struct Writer {
    text: String,
    count: usize,
    steps: usize,
    style: Style,
    seed: u64,
    variant: usize,
    /// Characters still to add beyond the least.
    stretch: usize,
    run: usize,
}

impl Writer {
    fn write(&mut self, hir: &Hir) -> Option<()> {
        self.steps += 1;
        if self.count > limits::STRING_LENGTH || self.steps > limits::STRING_LENGTH * 10 {
            return None;
        }
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => std::str::from_utf8(&literal.0)
                .ok()?
                .chars()
                .for_each(|c| self.push(c)),
            HirKind::Class(Class::Unicode(class)) => self.push(self.pick(class)?),
            HirKind::Class(Class::Bytes(class)) => {
                self.push(self.pick(&class.to_unicode_class()?)?)
            }
            HirKind::Capture(capture) => self.write(&capture.sub)?,
            HirKind::Concat(all) => all.iter().try_for_each(|part| self.write(part))?,
            HirKind::Alternation(all) => {
                let chosen = match self.style {
                    Style::Wordlike | Style::Code => all
                        .iter()
                        .filter(|one| least(one) > 0)
                        .cycle()
                        .nth(self.variant % all.len())
                        .or(all.first()),
                    Style::Mixed => all.last(),
                    Style::Least => all.iter().min_by_key(|one| least(one)),
                };
                self.write(chosen?)?;
            }
            HirKind::Repetition(repetition) => self.repeat(repetition)?,
        }
        Some(())
    }

    fn repeat(&mut self, repetition: &Repetition) -> Option<()> {
        let (min, max) = (
            repetition.min as usize,
            repetition.max.map_or(usize::MAX, |max| max as usize),
        );
        let repeated = &*repetition.sub;
        let (is_run, is_blank) = (is_a_run(repeated, max), self.is_blank(repeated));
        let natural = if is_run && !is_blank && max > 1 {
            self.natural_run(repeated)
        } else {
            0
        };
        // A run of a set length is a code, where a word would be cut off or repeated.
        let style = self.style;
        if style == Style::Wordlike && is_run && (min > NATURAL_RUN || (min > 1 && min == max)) {
            self.style = Style::Code;
        }
        (0..natural.clamp(min, max.max(min))).try_for_each(|_| self.write(repeated))?;
        self.style = style;
        if is_blank {
            Some(())
        } else {
            self.stretch_with(repeated, max.saturating_sub(natural.max(min)))
        }
    }

    /// Writes `repeated` up to `most` more times, for as long as the text is too short.
    fn stretch_with(&mut self, repeated: &Hir, most: usize) -> Option<()> {
        let unit = least(repeated).max(1);
        for _ in 0..most {
            let (count, stretch) = (self.count, self.stretch);
            if stretch < unit {
                break;
            }
            self.stretch -= unit;
            self.write(repeated)?;
            self.stretch = self.stretch.min(stretch.saturating_sub(self.count - count));
        }
        Some(())
    }

    /// Whether `hir` is a class that gives neither a letter nor a digit.
    fn is_blank(&self, hir: &Hir) -> bool {
        let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
            return false;
        };
        self.pick(class).is_none_or(|c| !c.is_alphanumeric())
    }

    /// How often an open-ended run of `repeated` goes round.
    fn natural_run(&self, repeated: &Hir) -> usize {
        let allows =
            |c| matches!(repeated.kind(), HirKind::Class(Class::Unicode(class)) if has(class, c));
        let is_mixed = allows('7') && (allows('a') || allows('A'));
        let is_spelt = allows('x') || allows('X');
        match self.style {
            _ if self.run == 0 => 0,
            Style::Code if is_mixed => CODE_RUN,
            // The word may have begun before the run, as in `[a-z][a-z0-9]*`.
            Style::Wordlike if is_spelt => self.run - usize::from(self.word_so_far() == 1),
            _ if self.count > 12 => 3,
            _ => self.run,
        }
    }

    fn word_so_far(&self) -> usize {
        self.text
            .chars()
            .rev()
            .take(64)
            .take_while(|c| c.is_alphanumeric() || self.style == Style::Mixed)
            .count()
    }

    /// A letter or a digit of the class that looks random. Digits come often enough to show that they may.
    fn code_character(&self, class: &ClassUnicode) -> Option<char> {
        let hash = stable_hash(
            self.seed,
            format!("{}-{}-code", self.count, self.variant).as_bytes(),
        ) >> 24;
        let digits = if self.text.ends_with(|c: char| c.is_ascii_digit()) {
            "0123456789"
        } else {
            "123456789"
        };
        // Without vowels beyond those of hexadecimal, no word comes about by chance.
        let letters = "abcdefghkmnpqrstvwxzABCDEFGHKMNPQRSTVWXZ";
        let is_hex = has(class, 'f') && !has(class, 'x');
        let letters = if is_hex { &letters[..6] } else { letters };
        let kinds = if self.count % 3 == 2 || hash.is_multiple_of(4) {
            [digits, letters]
        } else {
            [letters, digits]
        };
        kinds.iter().find_map(|kind| {
            let allowed: Vec<_> = kind.chars().filter(|c| has(class, *c)).collect();
            allowed
                .get((hash / 4) as usize % allowed.len().max(1))
                .copied()
        })
    }

    fn push(&mut self, c: char) {
        self.text.push(c);
        self.count += 1;
    }

    fn pick(&self, class: &ClassUnicode) -> Option<char> {
        if self.style == Style::Code
            && let Some(c) = self.code_character(class)
        {
            return Some(c);
        }
        let has = |c: char| has(class, c);
        let wheels: &[&str] = match self.style {
            Style::Mixed => &["aB3!xY7#kM5$", "example", "EXAMPLE"],
            _ if has('f') && has('7') && !has('x') => &["4f7c2a9e1b8d3605"],
            _ => &["example", "EXAMPLE", "1274859036"],
        };
        // Spell from the start of the word in hand.
        let position = self.word_so_far();
        let position = if position == 64 { self.count } else { position };
        let turning = |wheel: &&str| {
            let shift = self.variant / 10_usize.pow((position % 4) as u32);
            let start = (position + shift) % wheel.len();
            wheel[start..]
                .chars()
                .chain(wheel[..start].chars())
                .find(|c| has(*c))
        };
        let printable = || {
            ('a'..='z')
                .chain('A'..='Z')
                .chain('0'..='9')
                .chain("-_.".chars())
                .chain(' '..='~')
                .find(|c| has(*c))
        };
        let any = || {
            class
                .ranges()
                .iter()
                .map(|range| range.start())
                .find(|c| !c.is_control())
                .or(class.ranges().first().map(|range| range.start()))
        };
        wheels
            .iter()
            .find_map(turning)
            .or_else(printable)
            .or_else(any)
    }
}

/// Removes `(?=…)`, `(?!…)`, `(?<=…)` and `(?<!…)`, and puts a copy of its group in place of a back-reference.
fn without_look_around(pattern: &str) -> String {
    let mut out = String::new();
    // For each open group: where it starts in `out`, and whether it is look-around.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut groups: Vec<String> = Vec::new();
    let mut classes = 0_usize;
    let mut chars = pattern.char_indices();
    while let Some((at, c)) = chars.next() {
        out.push(c);
        match c {
            '\\' => match chars.next().map(|(_, c)| c) {
                Some(digit @ '1'..='9') if out.len() < limits::STRING_LENGTH => {
                    out.pop();
                    out += groups
                        .get(digit as usize - '1' as usize)
                        .map_or("", String::as_str);
                }
                other => out.extend(other),
            },
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0 => {
                open.push((
                    out.len() - 1,
                    ["(?=", "(?!", "(?<=", "(?<!"]
                        .iter()
                        .any(|start| pattern[at..].starts_with(start)),
                ));
            }
            ')' if classes == 0 => match open.pop() {
                Some((start, true)) => out.truncate(start),
                Some((start, false)) if groups.len() < 9 && !out[start..].starts_with("(?") => {
                    groups.push(out[start..].to_owned())
                }
                _ => {}
            },
            _ => {}
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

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
            assert_eq!(sample(&Pattern::new(pattern), 0).as_deref(), Some(expected));
        }
    }

    #[test]
    fn look_ahead_is_met_by_a_mix() {
        assert_eq!(
            sample(&Pattern::new(r"^(?=.*[A-Z])(?=.*\d)(?=.*\W)\S{4}$"), 0).as_deref(),
            Some("aB3!")
        );
    }

    #[test]
    fn expansion_is_bounded() {
        let huge = Expansion::new(&Pattern::new("^((a{1000}){1000}){1000}$"), 0).unwrap();
        assert!(huge.is_too_long() && huge.text(Extent::default(), Style::Wordlike, 0).is_none());
    }
}
