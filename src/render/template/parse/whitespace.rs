//! Handlebars' white space control.
//!
//! A `~` removes all white space on its side of the tag. A standalone tag, which is alone on its line
//! and is not a value, removes that line.

use super::scan::{TagKind, TemplateToken};

const BLANKS: [char; 2] = [' ', '\t'];

/// Trims the texts on both sides of each tag.
pub fn trim(tokens: &mut [TemplateToken]) {
    // Whether a tag is alone on its line is judged before any text is trimmed.
    let alone_on_line: Vec<bool> = (0..tokens.len())
        .map(|index| starts_line(&tokens[..index]) && ends_line(&tokens[index + 1..]))
        .collect();

    for (index, is_alone) in alone_on_line.into_iter().enumerate() {
        let (before, rest) = tokens.split_at_mut(index);
        let [TemplateToken::Tag(tag), after @ ..] = rest else {
            continue;
        };
        let is_standalone = is_alone && can_be_standalone(tag.kind);

        if let Some(TemplateToken::Text(text)) = before.last_mut() {
            if tag.trims_before {
                text.truncate(text.trim_end().len());
            } else if is_standalone && tag.kind != TagKind::Partial {
                text.truncate(text.trim_end_matches(BLANKS).len());
            }
        }

        if let Some(TemplateToken::Text(text)) = after.first_mut() {
            if tag.trims_after {
                *text = text.trim_start().to_owned();
            } else if is_standalone {
                *text = skip_rest_of_line(text).to_owned();
            }
        }
    }
}

fn can_be_standalone(kind: TagKind) -> bool {
    !matches!(
        kind,
        TagKind::Escaped | TagKind::Unescaped | TagKind::Decorator
    )
}

/// Whether a tag that follows the tokens `before` is the first thing on its line.
fn starts_line(before: &[TemplateToken]) -> bool {
    match before {
        [] => true,
        [TemplateToken::Text(only)] if only.trim().is_empty() => true,
        [.., TemplateToken::Text(text)] => {
            let trailing_space = &text[text.trim_end().len()..];
            trailing_space.contains('\n')
        }
        _ => false,
    }
}

/// Whether a tag that precedes the tokens `after` is the last thing on its line.
fn ends_line(after: &[TemplateToken]) -> bool {
    match after {
        [] => true,
        [TemplateToken::Text(only)] if only.trim().is_empty() => true,
        [TemplateToken::Text(text), ..] => {
            let leading_space = &text[..text.len() - text.trim_start().len()];
            leading_space.contains('\n')
        }
        _ => false,
    }
}

/// Returns `text` without its leading blanks and one line break.
fn skip_rest_of_line(text: &str) -> &str {
    let rest = text.trim_start_matches(BLANKS);
    let rest = rest.strip_prefix('\r').unwrap_or(rest);
    rest.strip_prefix('\n').unwrap_or(rest)
}
