//! Highlights the languages that our own lexer does not know, by the grammars of `syntect` and `two-face`.
//! The grammars load on first use.

use std::ops::Range;
use std::sync::LazyLock;

use syntect::easy::ScopeRangeIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxReference, SyntaxSet};

use super::span::{TokenClass, push_span};
use crate::limits;
use crate::util::html::push_text;

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// The class for each prefix of a scope's name, or `None` for no colour. The first prefix that matches counts.
static SCOPE_CLASSES: LazyLock<Vec<(Scope, Option<TokenClass>)>> = LazyLock::new(|| {
    let classes = [
        ("comment", Some(TokenClass::Comment)),
        ("keyword.operator", None),
        ("entity.name.tag", Some(TokenClass::Key)),
        ("entity.name.section", Some(TokenClass::Keyword)),
        ("entity.other.attribute-name", Some(TokenClass::Keyword)),
        ("support.type.property-name", Some(TokenClass::Key)),
        ("string", Some(TokenClass::String)),
        ("markup.inserted", Some(TokenClass::String)),
        ("markup.deleted", Some(TokenClass::Number)),
        ("markup.heading", Some(TokenClass::Keyword)),
        ("constant.numeric", Some(TokenClass::Number)),
        ("constant.language", Some(TokenClass::Number)),
        ("keyword", Some(TokenClass::Keyword)),
        ("storage", Some(TokenClass::Keyword)),
    ];
    classes
        .into_iter()
        .filter_map(|(name, class)| Some((Scope::new(name).ok()?, class)))
        .collect()
});

/// A coloured part of the code.
struct ColouredRange {
    range: Range<usize>,
    class: TokenClass,
}

/// Appends `code` as HTML. Code in an unknown language, or past a limit, has no colours.
pub fn push(out: &mut String, code: &str, language: &str) {
    let mut copied_to = 0;
    if code.len() <= limits::HIGHLIGHTED_BYTES
        && let Some(grammar) = find_grammar(language)
    {
        for ColouredRange { range, class } in coloured_ranges(code, grammar) {
            push_text(out, &code[copied_to..range.start]);
            copied_to = range.end;
            push_span(out, class, &code[range]);
        }
    }
    push_text(out, &code[copied_to..]);
}

fn find_grammar(language: &str) -> Option<&'static SyntaxReference> {
    let name = match language {
        "csharp" | "dotnet" | ".net" => "cs",
        "fsharp" => "f#",
        "objc" | "objectivec" => "objective-c",
        "jsx" => "tsx",
        "hcl" => "terraform",
        "docker" => "dockerfile",
        "dotenv" => "env",
        "batch" => "bat",
        other => other,
    };
    GRAMMARS.find_syntax_by_token(name)
}

/// Returns the coloured parts of `code`, up to the first line that is too long, too deep or cannot be parsed.
fn coloured_ranges(code: &str, grammar: &SyntaxReference) -> Vec<ColouredRange> {
    let mut parser = ParseState::new(grammar);
    let mut scopes = ScopeStack::new();
    let mut ranges = Vec::new();
    let mut line_start = 0;

    for line in code.split_inclusive('\n') {
        if line.len() > limits::HIGHLIGHTED_LINE_BYTES || scopes.len() > limits::NESTING {
            break;
        }
        let Ok(changes) = parser.parse_line(line, &GRAMMARS) else {
            break;
        };

        for (in_line, change) in ScopeRangeIterator::new(&changes, line) {
            if scopes.apply(change).is_err() {
                return ranges;
            }
            if !in_line.is_empty()
                && let Some(class) = class_of(&scopes)
            {
                let range = line_start + in_line.start..line_start + in_line.end;
                add_range(&mut ranges, range, class);
            }
        }
        line_start += line.len();
    }
    ranges
}

/// Adds a range. One that continues the last range in the same class extends it, and one that overlaps is dropped.
fn add_range(ranges: &mut Vec<ColouredRange>, range: Range<usize>, class: TokenClass) {
    match ranges.last_mut() {
        Some(last) if last.range.end == range.start && last.class == class => {
            last.range.end = range.end
        }
        Some(last) if last.range.end > range.start => {}
        _ => ranges.push(ColouredRange { range, class }),
    }
}

/// Returns the class of the innermost scope that [`SCOPE_CLASSES`] lists.
fn class_of(scopes: &ScopeStack) -> Option<TokenClass> {
    for scope in scopes.as_slice().iter().rev() {
        for (prefix, class) in SCOPE_CLASSES.iter() {
            if prefix.is_prefix_of(*scope) {
                return *class;
            }
        }
    }
    None
}
