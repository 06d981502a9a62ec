//! Translates an ECMA-262 regular expression to the syntax of Rust's engines.
//!
//! The two syntaxes look alike but differ in details: in ECMA-262 `\d` and `\w` are ASCII, a `{`
//! that starts no count is a plain character, and so is a `[` in a class. One pass copies the
//! source and spells out each such construct:
//!
//! ```text
//! ^\d{2}[a-f]{x}    becomes    ^[0-9]{2}[\x{61}-\x{66}]\{x}
//! ```

use std::ops::Range;

const WORD: &str = "0-9A-Za-z_";
const SPACE: &str =
    r"\t-\r \xA0\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF}";
const NOT_A_LINE_END: &str = r"[^\n\r\x{2028}\x{2029}]";
const ANYTHING: &str = r"[\s\S]";
const NOTHING: &str = r"[^\s\S]";

const BACKSPACE: u32 = 0x08;
const SURROGATES: Range<u32> = 0xD800..0xE000;
const HIGH_SURROGATES: Range<u32> = 0xD800..0xDC00;
const LOW_SURROGATES: Range<u32> = 0xDC00..0xE000;

/// What the translated expression is for.
#[derive(Clone, Copy, PartialEq)]
pub enum RegexUse {
    /// Generating a string, for which `.`, `\s` and `\b` need not be exact.
    Generate,
    Match,
    /// Matching with large counts. An automaton holds a copy of `x` for each step of `x{1,4096}`,
    /// and grows too large. An empty look-ahead beside `x` hands the repeat to the backtracking
    /// engine, which counts.
    MatchByCounting,
}

/// What an escape, or one element of a class, stands for.
enum Atom {
    /// A code point, which may be half of a surrogate pair.
    CodePoint(u32),
    /// Anything else, in Rust's syntax.
    Translated(String),
}

impl Atom {
    fn into_text(self) -> String {
        match self {
            Self::CodePoint(point) => class_range(point, point),
            Self::Translated(text) => text,
        }
    }
}

/// A cursor in the source of an expression.
struct Translator<'s> {
    rest: &'s str,
    usage: RegexUse,
}

pub fn translate(source: &str, usage: RegexUse) -> String {
    let mut translator = Translator {
        rest: source,
        usage,
    };
    let dot_excludes_line_ends = usage != RegexUse::Generate && !source.starts_with("(?s");

    let mut out = String::new();
    // The positions in `out` of the open groups, and of the term that a count would repeat.
    let mut open_groups = Vec::new();
    let mut previous_term = 0;

    while let Some(c) = translator.next() {
        let mut term = out.len();
        match c {
            '\\' => out += &translator.escape_outside_a_class(),
            '[' => out += &translator.class(),
            '.' if dot_excludes_line_ends => out += NOT_A_LINE_END,
            '{' if !starts_with_count(translator.rest) => out += r"\{",
            '{' if usage == RegexUse::MatchByCounting => {
                // `x{` becomes `(?:x(?=)){`.
                out.insert_str(previous_term, "(?:");
                out += "(?=)){";
                term = previous_term;
            }
            '(' => {
                open_groups.push(term);
                out.push(c);
            }
            ')' => {
                term = open_groups.pop().unwrap_or(term);
                out.push(c);
            }
            _ => out.push(c),
        }
        previous_term = term;
    }
    out
}

/// Whether the text after a `{` is the rest of a count, such as `2,5}`.
fn starts_with_count(rest: &str) -> bool {
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    rest.starts_with(|c: char| c.is_ascii_digit()) && after.starts_with('}')
}

/// Returns the part of a class for the code points from `first` to `last`. Surrogates at its ends
/// are left out, because no text holds half of a pair.
fn class_range(first: u32, last: u32) -> String {
    match (SURROGATES.contains(&first), SURROGATES.contains(&last)) {
        (true, true) => NOTHING.to_owned(),
        (true, false) => class_range(SURROGATES.end, last),
        (false, true) => class_range(first, SURROGATES.start - 1),
        (false, false) if first == last => format!(r"\x{{{first:X}}}"),
        (false, false) => format!(r"\x{{{first:X}}}-\x{{{last:X}}}"),
    }
}

/// Whether `text` starts with a POSIX class, such as `[:alpha:]`.
fn starts_with_posix_class(text: &str) -> bool {
    let Some(name) = text.strip_prefix("[:") else {
        return false;
    };
    name.trim_start_matches(|c: char| c.is_ascii_lowercase())
        .starts_with(":]")
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    /// Consumes `prefix` if it comes next, and returns whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Consumes the text up to and including `end`, or all that is left.
    fn take_through(&mut self, end: &str) -> &str {
        let length = match self.rest.find(end) {
            Some(position) => position + end.len(),
            None => self.rest.len(),
        };
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Translates the class whose `[` has been read. A class that is not closed stays so, for the
    /// engine to refuse.
    fn class(&mut self) -> String {
        let is_negated = self.eat("^");
        if self.eat("]") {
            let class = if is_negated { ANYTHING } else { NOTHING };
            return class.to_owned();
        }

        let mut out = String::from(if is_negated { "[^" } else { "[" });
        while !self.eat("]") {
            let Some(first) = self.class_atom() else {
                return out;
            };
            let is_range = !self.rest.starts_with("-]") && self.eat("-");
            let last = if is_range { self.class_atom() } else { None };

            out += &match (first, last) {
                (Atom::CodePoint(first), Some(Atom::CodePoint(last))) => class_range(first, last),
                // In `[\w-.]` the dash is a plain character.
                (first, Some(last)) => format!(r"{}\-{}", first.into_text(), last.into_text()),
                (only, None) => only.into_text(),
            };
        }
        out + "]"
    }

    /// Reads one element of a class. Returns `None` at the end of the source.
    fn class_atom(&mut self) -> Option<Atom> {
        if starts_with_posix_class(self.rest) {
            return Some(Atom::Translated(self.take_through(":]").to_owned()));
        }
        if self.eat(r"\b") {
            return Some(Atom::CodePoint(BACKSPACE));
        }
        match self.next()? {
            '\\' => Some(self.escape()),
            c => Some(Atom::CodePoint(c.into())),
        }
    }

    /// Translates the escape whose backslash has been read, where it may be an assertion.
    fn escape_outside_a_class(&mut self) -> String {
        let is_exact = self.usage != RegexUse::Generate;
        if is_exact && self.eat("b") {
            format!("(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))")
        } else if is_exact && self.eat("B") {
            format!("(?:(?<=[{WORD}])(?=[{WORD}])|(?<![{WORD}])(?![{WORD}]))")
        } else if self.eat("Z") {
            "$".to_owned()
        } else {
            self.escape().into_text()
        }
    }

    /// Reads the escape whose backslash has been read. In ECMA-262 `\d` and `\w` are ASCII.
    fn escape(&mut self) -> Atom {
        let Some(c) = self.next() else {
            return Atom::Translated("\\".to_owned());
        };
        if let Some(point) = self.escaped_code_point(c) {
            return Atom::CodePoint(point);
        }

        let is_exact = self.usage != RegexUse::Generate;
        let text = match c {
            'd' => "[0-9]".to_owned(),
            'D' => "[^0-9]".to_owned(),
            'w' => format!("[{WORD}]"),
            'W' => format!("[^{WORD}]"),
            's' if is_exact => format!("[{SPACE}]"),
            'S' if is_exact => format!("[^{SPACE}]"),
            'h' => "[0-9A-Fa-f]".to_owned(),
            'p' | 'P' if self.rest.starts_with('{') => format!("\\{c}{}", self.take_through("}")),
            _ => format!("\\{c}"),
        };
        Atom::Translated(text)
    }

    /// Reads the rest of the escape that starts with `c`, if it stands for one character.
    fn escaped_code_point(&mut self, c: char) -> Option<u32> {
        match c {
            '0' => Some(0),
            't' => Some(0x09),
            'n' => Some(0x0A),
            'v' => Some(0x0B),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            // `\cJ` is Control-J.
            'c' if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                self.next().map(|letter| u32::from(letter) % 32)
            }
            'u' | 'x' if self.eat("{") => {
                let digits = self.take_through("}").trim_end_matches('}');
                u32::from_str_radix(digits, 16).ok()
            }
            'x' => self.hex(2),
            'u' => self.hex(4).map(|unit| self.complete_surrogate_pair(unit)),
            _ if c.is_ascii_alphanumeric() => None,
            _ => Some(c.into()),
        }
    }

    /// Consumes `length` hex digits if they come next, and returns their value.
    fn hex(&mut self, length: usize) -> Option<u32> {
        let (digits, rest) = self.rest.split_at_checked(length)?;
        let value = u32::from_str_radix(digits, 16).ok()?;
        self.rest = rest;
        Some(value)
    }

    /// If `unit` and the `\u` escape after it are a surrogate pair, consumes that escape and
    /// returns the code point of the pair. Otherwise returns `unit`.
    fn complete_surrogate_pair(&mut self, unit: u32) -> u32 {
        let before = self.rest;
        if HIGH_SURROGATES.contains(&unit)
            && self.eat(r"\u")
            && let Some(low) = self.hex(4)
            && LOW_SURROGATES.contains(&low)
        {
            return 0x10000 + ((unit - HIGH_SURROGATES.start) << 10) + (low - LOW_SURROGATES.start);
        }
        self.rest = before;
        unit
    }
}
