//! Every other language, by the grammars of `syntect` and `two-face`, which load on first use.

use std::ops::Range;
use std::sync::LazyLock;

use syntect::easy::ScopeRangeIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxReference, SyntaxSet};

use super::span::{Class, span};
use crate::limits;
use crate::util::html::push_text;

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// The class of each kind of scope. The first that fits counts, and the innermost scope that has one.
static CLASSES: LazyLock<Vec<(Scope, Option<Class>)>> = LazyLock::new(|| {
    let classes = [
        ("comment", Some(Class::Comment)),
        ("keyword.operator", None),
        ("entity.name.tag", Some(Class::Key)),
        ("entity.name.section", Some(Class::Keyword)),
        ("entity.other.attribute-name", Some(Class::Keyword)),
        ("support.type.property-name", Some(Class::Key)),
        ("string", Some(Class::String)),
        ("markup.inserted", Some(Class::String)),
        ("markup.deleted", Some(Class::Number)),
        ("markup.heading", Some(Class::Keyword)),
        ("constant.numeric", Some(Class::Number)),
        ("constant.language", Some(Class::Number)),
        ("keyword", Some(Class::Keyword)),
        ("storage", Some(Class::Keyword)),
    ];
    classes
        .into_iter()
        .filter_map(|(name, class)| Some((Scope::new(name).ok()?, class)))
        .collect()
});

/// Code in an unknown language, or past a limit, is shown without colours.
pub fn push(out: &mut String, code: &str, language: &str) {
    let grammar = (code.len() <= limits::HIGHLIGHTED_BYTES)
        .then(|| grammar(language))
        .flatten();
    let mut done = 0;
    for (range, class) in grammar
        .map(|grammar| tokens(code, grammar))
        .unwrap_or_default()
    {
        push_text(out, &code[done..range.start]);
        span(out, class, &code[range.clone()]);
        done = range.end;
    }
    push_text(out, &code[done..]);
}

fn grammar(language: &str) -> Option<&'static SyntaxReference> {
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

/// The coloured parts of `code`, up to the first line that is too long or too deep.
fn tokens(code: &str, grammar: &SyntaxReference) -> Vec<(Range<usize>, Class)> {
    let (mut parser, mut scopes) = (ParseState::new(grammar), ScopeStack::new());
    let (mut tokens, mut start) = (Vec::new(), 0);
    for line in code.split_inclusive('\n') {
        if line.len() > limits::HIGHLIGHTED_LINE_BYTES || scopes.len() > limits::NESTING {
            break;
        }
        let Ok(changes) = parser.parse_line(line, &GRAMMARS) else {
            break;
        };
        for (range, change) in ScopeRangeIterator::new(&changes, line) {
            if scopes.apply(change).is_err() {
                return tokens;
            }
            if let Some(class) = class_of(&scopes).filter(|_| !range.is_empty()) {
                add(&mut tokens, start + range.start..start + range.end, class);
            }
        }
        start += line.len();
    }
    tokens
}

/// Neighbours of one class become one token.
fn add(tokens: &mut Vec<(Range<usize>, Class)>, range: Range<usize>, class: Class) {
    match tokens.last_mut() {
        Some((last, same)) if last.end == range.start && *same == class => last.end = range.end,
        Some((last, _)) if last.end > range.start => {}
        _ => tokens.push((range, class)),
    }
}

fn class_of(scopes: &ScopeStack) -> Option<Class> {
    let class = |scope: &Scope| CLASSES.iter().find(|(kind, _)| kind.is_prefix_of(*scope));
    scopes.as_slice().iter().rev().find_map(class)?.1
}
