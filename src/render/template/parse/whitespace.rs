//! The white space that tags take with them: all of it beside a `~`, and the line of a tag that stands alone.

use super::scan::{Kind, Token};

const BLANKS: [char; 2] = [' ', '\t'];

pub fn trim(tokens: &mut [Token]) {
    // Whether a tag stands alone is judged by the texts as they were written.
    let alone: Vec<_> = (0..tokens.len())
        .map(|at| starts_a_line(&tokens[..at]) && ends_a_line(&tokens[at + 1..]))
        .collect();
    for (position, is_alone) in alone.into_iter().enumerate() {
        let (before, [Token::Tag(tag), after @ ..]) = tokens.split_at_mut(position) else {
            continue;
        };
        let takes_its_line =
            is_alone && !matches!(tag.kind, Kind::Escaped | Kind::Unescaped | Kind::Decorator);
        if let Some(Token::Text(text)) = before.last_mut() {
            if tag.trims_before {
                text.truncate(text.trim_end().len());
            } else if takes_its_line && tag.kind != Kind::Partial {
                text.truncate(text.trim_end_matches(BLANKS).len());
            }
        }
        if let Some(Token::Text(text)) = after.first_mut() {
            if tag.trims_after {
                *text = text.trim_start().to_owned();
            } else if takes_its_line {
                *text = after_the_line(text).to_owned();
            }
        }
    }
}

fn starts_a_line(before: &[Token]) -> bool {
    match before {
        [] => true,
        [Token::Text(only)] if only.trim().is_empty() => true,
        [.., Token::Text(text)] => text[text.trim_end().len()..].contains('\n'),
        _ => false,
    }
}

fn ends_a_line(after: &[Token]) -> bool {
    match after {
        [] => true,
        [Token::Text(only)] if only.trim().is_empty() => true,
        [Token::Text(text), ..] => text[..text.len() - text.trim_start().len()].contains('\n'),
        _ => false,
    }
}

fn after_the_line(text: &str) -> &str {
    let rest = text.trim_start_matches(BLANKS);
    let rest = rest.strip_prefix('\r').unwrap_or(rest);
    rest.strip_prefix('\n').unwrap_or(rest)
}
