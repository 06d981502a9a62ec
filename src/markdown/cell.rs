//! Markdown of several blocks on one line, as the cell of a table needs it.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::embed::flattened;
use crate::util::text::code;

/// A cell cannot hold a block of code or a table, so each of their lines gets a line of its own.
pub fn blocks_in_a_cell(markdown: &str) -> String {
    let markdown = &flattened(markdown);
    if !markdown.contains('\n') {
        return markdown.to_owned();
    }
    let (mut out, mut done) = (String::new(), 0);
    let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter();
    while let Some((event, range)) = events.next() {
        let lines: Vec<_> = match event {
            Event::Start(Tag::CodeBlock(_)) => {
                let inside = events
                    .by_ref()
                    .take_while(|(event, _)| *event != Event::End(TagEnd::CodeBlock));
                let text: String = inside
                    .filter_map(|(event, _)| {
                        if let Event::Text(text) = event {
                            Some(text.into_string())
                        } else {
                            None
                        }
                    })
                    .collect();
                text.lines().map(code_line).collect()
            }
            Event::Start(Tag::Table(_)) => {
                let rows = markdown[range.clone()]
                    .lines()
                    .enumerate()
                    .filter(|(position, _)| *position != 1);
                rows.map(|(_, row)| row.trim().trim_matches('|').trim().replace("\\|", "&#124;"))
                    .collect()
            }
            _ => continue,
        };
        if range.start >= done {
            out += &running_text(&markdown[done..range.start]);
            out.extend([
                if out.is_empty() || out.ends_with("<br>") {
                    ""
                } else {
                    "<br>"
                },
                &lines.join("<br>"),
                "<br>",
            ]);
            done = range.end;
        }
    }
    (out + &running_text(&markdown[done..]))
        .trim_end_matches("<br>")
        .to_owned()
}

/// A line of code, whose indentation a code span would lose.
fn code_line(line: &str) -> String {
    let content = line.trim_start();
    "&nbsp;".repeat(line.len() - content.len())
        + &if content.is_empty() {
            String::new()
        } else {
            code(content)
        }
}

fn running_text(markdown: &str) -> String {
    let starts_an_item = |line: &str| {
        line.trim_start_matches(|c: char| c.is_ascii_digit())
            .starts_with(". ")
            || line.starts_with("- ")
            || line.starts_with("* ")
    };
    let mut out = String::new();
    for paragraph in markdown.trim().split("\n\n") {
        out += if out.is_empty() { "" } else { "<br><br>" };
        for (position, line) in paragraph.lines().map(str::trim).enumerate() {
            out += if position == 0 {
                ""
            } else if starts_an_item(line) {
                "<br>"
            } else {
                " "
            };
            out += &line
                .strip_prefix("* ")
                .map_or_else(|| line.to_owned(), |item| format!("- {item}"));
        }
    }
    out
}
