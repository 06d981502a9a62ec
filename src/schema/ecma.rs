//! An ECMA-262 regular expression in the syntax of Rust's engines.

const WORD: &str = "0-9A-Za-z_";
const SPACE: &str =
    r"\t-\r \xA0\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF}";
const NOT_A_LINE_END: &str = r"[^\n\r\x{2028}\x{2029}]";
const ANYTHING: &str = r"[\s\S]";
const NOTHING: &str = r"[^\s\S]";

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Generate,
    Match,
    /// An automaton holds a copy of `x` for each step of `x{1,4096}`, and grows too large. An empty look-ahead
    /// beside `x` hands the repeat to the backtracking engine, which counts.
    MatchByCounting,
}

/// What an escape, or a place in a class, stands for.
enum Atom {
    /// A code point, which may be half of a surrogate pair.
    Point(u32),
    /// Anything else, already translated.
    Other(String),
}

struct Translator<'s> {
    rest: &'s str,
    purpose: Purpose,
}

pub fn translate(source: &str, purpose: Purpose) -> String {
    let mut translator = Translator {
        rest: source,
        purpose,
    };
    let mut out = String::new();
    // Where the open groups start in `out`, and where the last thing that can be repeated does.
    let (mut groups, mut repeatable) = (Vec::new(), 0);
    while let Some(c) = translator.next() {
        let mut start = out.len();
        match c {
            '\\' => out += &translator.escape_outside_a_class(),
            '[' => out += &translator.class(),
            '.' if purpose != Purpose::Generate && !source.starts_with("(?s") => {
                out += NOT_A_LINE_END
            }
            '{' if !starts_with_count(translator.rest) => out += r"\{",
            '{' if purpose == Purpose::MatchByCounting => {
                out.insert_str(repeatable, "(?:");
                out += "(?=)){";
                start = repeatable;
            }
            '(' => {
                groups.push(start);
                out.push(c);
            }
            ')' => {
                start = groups.pop().unwrap_or(start);
                out.push(c);
            }
            _ => out.push(c),
        }
        repeatable = start;
    }
    out
}

fn starts_with_count(rest: &str) -> bool {
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    rest.starts_with(|c: char| c.is_ascii_digit()) && after.starts_with('}')
}

/// The part of a class for the code points from `first` to `last`. No text holds half of a surrogate pair.
fn range(first: u32, last: u32) -> String {
    let is_half = |point: u32| (0xD800..0xE000).contains(&point);
    match (is_half(first), is_half(last)) {
        (true, true) => NOTHING.to_owned(),
        (true, false) => range(0xE000, last),
        (false, true) => range(first, 0xD7FF),
        _ if first == last => format!(r"\x{{{first:X}}}"),
        _ => format!(r"\x{{{first:X}}}-\x{{{last:X}}}"),
    }
}

impl Atom {
    fn text(self) -> String {
        match self {
            Self::Point(point) => range(point, point),
            Self::Other(text) => text,
        }
    }
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.rest
            .strip_prefix(prefix)
            .inspect(|rest| self.rest = rest)
            .is_some()
    }

    /// The text up to and with `end`.
    fn through(&mut self, end: &str) -> &str {
        let (taken, rest) = self.rest.split_at(
            self.rest
                .find(end)
                .map_or(self.rest.len(), |at| at + end.len()),
        );
        self.rest = rest;
        taken
    }

    /// The class whose `[` has been read. One that is not closed stays so, for the engine to refuse.
    fn class(&mut self) -> String {
        let is_negated = self.skip("^");
        if self.skip("]") {
            return if is_negated { ANYTHING } else { NOTHING }.to_owned();
        }
        let mut out = String::from(if is_negated { "[^" } else { "[" });
        while !self.skip("]") {
            let Some(first) = self.class_atom() else {
                return out;
            };
            let last = if !self.rest.starts_with("-]") && self.skip("-") {
                self.class_atom()
            } else {
                None
            };
            out += &match (first, last) {
                (Atom::Point(first), Some(Atom::Point(last))) => range(first, last),
                (first, Some(last)) => format!(r"{}\-{}", first.text(), last.text()),
                (only, None) => only.text(),
            };
        }
        out + "]"
    }

    fn class_atom(&mut self) -> Option<Atom> {
        let posix_name = self
            .rest
            .strip_prefix("[:")
            .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_lowercase()));
        if posix_name.is_some_and(|after| after.starts_with(":]")) {
            return Some(Atom::Other(self.through(":]").to_owned()));
        }
        Some(match self.next()? {
            '\\' if self.skip("b") => Atom::Point(8),
            '\\' => self.escape(),
            c => Atom::Point(c.into()),
        })
    }

    fn escape_outside_a_class(&mut self) -> String {
        let is_exact = self.purpose != Purpose::Generate;
        if is_exact && self.skip("b") {
            format!("(?:(?<=[{WORD}])(?![{WORD}])|(?<![{WORD}])(?=[{WORD}]))")
        } else if is_exact && self.skip("B") {
            format!("(?:(?<=[{WORD}])(?=[{WORD}])|(?<![{WORD}])(?![{WORD}]))")
        } else if self.skip("Z") {
            "$".to_owned()
        } else {
            self.escape().text()
        }
    }

    /// The escape whose backslash has been read. In ECMA-262 `\d` and `\w` are ASCII.
    fn escape(&mut self) -> Atom {
        let Some(c) = self.next() else {
            return Atom::Other("\\".to_owned());
        };
        if let Some(point) = self.code_point(c) {
            return Atom::Point(point);
        }
        Atom::Other(match c {
            'd' => "[0-9]".to_owned(),
            'D' => "[^0-9]".to_owned(),
            'w' => format!("[{WORD}]"),
            'W' => format!("[^{WORD}]"),
            's' if self.purpose != Purpose::Generate => format!("[{SPACE}]"),
            'S' if self.purpose != Purpose::Generate => format!("[^{SPACE}]"),
            'h' => "[0-9A-Fa-f]".to_owned(),
            'p' | 'P' if self.rest.starts_with('{') => format!("\\{c}{}", self.through("}")),
            _ => format!("\\{c}"),
        })
    }

    /// The one character that the escape `c` stands for, if it does.
    fn code_point(&mut self, c: char) -> Option<u32> {
        match c {
            '0' => Some(0),
            't' | 'n' | 'v' | 'f' | 'r' => "tnvfr".find(c).map(|position| 9 + position as u32),
            'c' if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                self.next().map(|c| u32::from(c) % 32)
            }
            'u' | 'x' if self.skip("{") => {
                u32::from_str_radix(self.through("}").trim_end_matches('}'), 16).ok()
            }
            'x' => self.hex(2),
            'u' => self.hex(4).map(|unit| self.with_second_half(unit)),
            _ => (!c.is_ascii_alphanumeric()).then_some(c.into()),
        }
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let (number, rest) = self.rest.split_at_checked(digits)?;
        u32::from_str_radix(number, 16)
            .ok()
            .inspect(|_| self.rest = rest)
    }

    fn with_second_half(&mut self, unit: u32) -> u32 {
        let before = self.rest;
        let second = if (0xD800..0xDC00).contains(&unit) && self.skip(r"\u") {
            self.hex(4)
        } else {
            None
        };
        match second {
            Some(low @ 0xDC00..0xE000) => 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00),
            _ => {
                self.rest = before;
                unit
            }
        }
    }
}
