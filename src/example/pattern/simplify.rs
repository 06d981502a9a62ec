//! Removes look-around and back-references from a pattern, which `regex_syntax` cannot parse.
//!
//! ```text
//! ^(?=.*\d)(ab)-\1$   becomes   ^(ab)-(ab)$
//! ```

use crate::limits;

const LOOK_AROUND_OPENERS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];
/// Only `\1` to `\9` are read as back-references.
const MAX_CAPTURES: usize = 9;

/// A group whose closing parenthesis is still to come.
struct OpenGroup {
    /// Where the group starts in the output.
    start: usize,
    is_look_around: bool,
}

/// Returns `pattern` without look-around, and with a copy of its group for each back-reference.
pub fn simplify(pattern: &str) -> String {
    let mut output = String::new();
    let mut open_groups = Vec::new();
    let mut captures: Vec<String> = Vec::new();
    let mut class_depth = 0_usize;

    let mut chars = pattern.char_indices();
    while let Some((position, c)) = chars.next() {
        let start = output.len();
        output.push(c);
        match c {
            '\\' => {
                if let Some((_, escaped)) = chars.next() {
                    finish_escape(&mut output, escaped, &captures);
                }
            }
            '[' => class_depth += 1,
            ']' => class_depth = class_depth.saturating_sub(1),
            '(' if class_depth == 0 => {
                let rest = &pattern[position..];
                let is_look_around = LOOK_AROUND_OPENERS
                    .iter()
                    .any(|opener| rest.starts_with(opener));
                open_groups.push(OpenGroup {
                    start,
                    is_look_around,
                });
            }
            ')' if class_depth == 0 => {
                if let Some(group) = open_groups.pop() {
                    close_group(&mut output, group, &mut captures);
                }
            }
            _ => {}
        }
    }
    output
}

/// Handles the character after a backslash. `output` ends with that backslash.
fn finish_escape(output: &mut String, escaped: char, captures: &[String]) {
    // Copies of copies could grow without bound, so there is a limit on the length.
    if !matches!(escaped, '1'..='9') || output.len() >= limits::STRING_LENGTH {
        output.push(escaped);
        return;
    }

    output.pop();
    if let Some(capture) = captures.get(escaped as usize - '1' as usize) {
        output.push_str(capture);
    }
}

/// Removes a look-around from the end of `output`, or remembers a capturing group.
fn close_group(output: &mut String, group: OpenGroup, captures: &mut Vec<String>) {
    if group.is_look_around {
        output.truncate(group.start);
        return;
    }
    let text = &output[group.start..];
    if captures.len() < MAX_CAPTURES && !text.starts_with("(?") {
        captures.push(text.to_owned());
    }
}
