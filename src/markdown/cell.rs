//! Fits Markdown of several blocks onto one line, as a table cell needs.
//!
//! Paragraphs, list items, lines of code and rows of a table are separated by `<br>` instead:
//!
//! ```text
//! One of:
//! * red          becomes     One of:<br>- red<br>- green
//! * green
//! ```

use pulldown_cmark::{Event, OffsetIter, Options, Parser, Tag, TagEnd};

use super::edit::{TextEdit, apply_edits};
use super::parse::{alert_name, parse_events};
use crate::util::text::{capitalize, code_span};

const BREAK: &str = "<br>";
/// The position of the `|---|---|` row among the lines of a table.
const DELIMITER_ROW: usize = 1;

/// Returns `markdown` on one line. A cell cannot hold a code block or a table, so each of their lines ends in `<br>`.
pub fn to_table_cell(markdown: &str) -> String {
    let markdown = flatten_quotes_and_tasks(markdown);
    if !markdown.contains('\n') {
        return markdown;
    }

    let mut out = String::new();
    let mut copied_to = 0;
    let mut events = Parser::new_ext(&markdown, Options::ENABLE_TABLES).into_offset_iter();
    while let Some((event, range)) = events.next() {
        let lines = match event {
            Event::Start(Tag::CodeBlock(_)) => code_block_lines(&mut events),
            Event::Start(Tag::Table(_)) => table_rows(&markdown[range.clone()]),
            _ => continue,
        };
        if range.start < copied_to {
            continue;
        }

        out += &prose_on_one_line(&markdown[copied_to..range.start]);
        if !out.is_empty() && !out.ends_with(BREAK) {
            out += BREAK;
        }
        out += &lines.join(BREAK);
        out += BREAK;
        copied_to = range.end;
    }

    out += &prose_on_one_line(&markdown[copied_to..]);
    out.trim_end_matches(BREAK).to_owned()
}

/// Turns the blocks that a cell cannot hold into ordinary text: quotes, alerts and task lists.
fn flatten_quotes_and_tasks(text: &str) -> String {
    if !text.contains('\n') && !text.starts_with(['>', '-', '*']) {
        return text.to_owned();
    }

    let mut edits = Vec::new();
    for (event, range) in parse_events(text) {
        match event {
            Event::TaskListMarker(true) => edits.push(TextEdit::replace(range, "☑")),
            Event::TaskListMarker(false) => edits.push(TextEdit::replace(range, "☐")),
            Event::Start(Tag::BlockQuote(Some(alert))) => {
                // `> [!NOTE]` becomes `**Note:**`.
                if let Some(bracket) = text[range.clone()].find(']') {
                    let marker = range.start..range.start + bracket + 1;
                    let label = format!("**{}:**", capitalize(alert_name(alert)));
                    edits.push(TextEdit::replace(marker, label));
                }
            }
            _ => {}
        }
    }

    let text = apply_edits(text, edits);
    let lines: Vec<_> = text.lines().map(strip_quote_marks).collect();
    lines.join("\n")
}

fn strip_quote_marks(line: &str) -> &str {
    if line.starts_with('>') {
        line.trim_start_matches(['>', ' '])
    } else {
        line
    }
}

/// Reads `events` to the end of the code block that has just started, and returns each line as a code span.
fn code_block_lines(events: &mut OffsetIter) -> Vec<String> {
    let mut block = String::new();
    for (event, _) in events {
        match event {
            Event::End(TagEnd::CodeBlock) => break,
            Event::Text(text) => block += &text,
            _ => {}
        }
    }
    block.lines().map(code_line).collect()
}

/// Returns a line of code as a code span. The span would lose the indentation, so that goes before it.
fn code_line(line: &str) -> String {
    let content = line.trim_start();
    let mut out = "&nbsp;".repeat(line.len() - content.len());
    if !content.is_empty() {
        out += &code_span(content);
    }
    out
}

/// Returns the header and the body rows of `table`, without their outer pipes.
fn table_rows(table: &str) -> Vec<String> {
    let mut rows = Vec::new();
    for (position, line) in table.lines().enumerate() {
        if position != DELIMITER_ROW {
            let cells = line.trim().trim_matches('|').trim();
            rows.push(cells.replace("\\|", "&#124;"));
        }
    }
    rows
}

/// Joins paragraphs and lists into one line.
fn prose_on_one_line(markdown: &str) -> String {
    let mut out = String::new();
    for paragraph in markdown.trim().split("\n\n") {
        if !out.is_empty() {
            out += "<br><br>";
        }

        for (position, line) in paragraph.lines().enumerate() {
            let line = line.trim();
            if position > 0 {
                out += if starts_list_item(line) { BREAK } else { " " };
            }

            match line.strip_prefix("* ") {
                Some(item) => out += &format!("- {item}"),
                None => out += line,
            }
        }
    }
    out
}

fn starts_list_item(line: &str) -> bool {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    after_number.starts_with(". ") || line.starts_with("- ") || line.starts_with("* ")
}
