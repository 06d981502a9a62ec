//! Text and Markdown made fit to stand in a Markdown document of ours.

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::parse::parser;
use super::plain::plain_text;
use super::raw_html::harmless_tags_only;
use super::url::runs_code;

/// Plain text that stays plain.
pub fn literal(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '<' => out += "&lt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '&' | '$' => out.extend(['\\', c]),
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// `text` for another Markdown document: its harmful HTML and links are made text, its headings bold, and its fences closed.
pub fn sanitized(text: &str) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (event, range) in parser(text).into_offset_iter() {
        let source = &text[range.clone()];
        let replacement = match event {
            _ if range.start < done => continue,
            Event::Html(_) | Event::InlineHtml(_) if source.contains('=') || source.contains("<!--") => {
                source.replace('<', "&lt;")
            }
            Event::Html(_) | Event::InlineHtml(_) => harmless_tags_only(source, |_| None),
            Event::Start(Tag::Heading { .. }) => {
                format!("**{}**\n\n", literal(&plain_text(source)))
            }
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) if runs_code(&dest_url) => {
                literal(&plain_text(source))
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                let fence: String = source.chars().take_while(|c| matches!(c, '`' | '~')).collect();
                let is_closed = source
                    .trim_end()
                    .lines()
                    .skip(1)
                    .last()
                    .is_some_and(|line| line.trim_start_matches([' ', '>']).starts_with(&fence));
                if is_closed { continue } else { format!("{}\n{fence}", source.trim_end()) }
            }
            _ => continue,
        };
        out += &text[done..range.start];
        out += &replacement;
        done = range.end;
    }
    out + &text[done..]
}
