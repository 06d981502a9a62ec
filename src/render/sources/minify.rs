//! Minifies the built-in style sheets and scripts.
//!
//! This is no general minifier. It does not parse strings, so it is only for our own files, which
//! keep to two rules: a comment starts its line or is a JSDoc cast, and no CSS string has a space
//! beside a punctuation mark.

/// The script without its comments, its indentation and most of its line breaks.
pub fn minify_script(source: &str) -> String {
    let mut minified = String::with_capacity(source.len());
    for line in code_lines(source) {
        push_without_casts(&mut minified, line);
        // Elsewhere a line break may part two words, or end a comment.
        let can_be_joined = line.ends_with([';', '{', ',']) && !line.contains("//");
        if !can_be_joined {
            minified.push('\n');
        }
    }
    minified
}

/// The style sheet without its comments, on one line.
pub fn minify_style(source: &str) -> String {
    let mut minified = String::with_capacity(source.len());
    for line in code_lines(source) {
        if line == "}" && minified.ends_with(';') {
            minified.pop();
        }
        if needs_a_space_between(&minified, line) {
            minified.push(' ');
        }
        minified.push_str(line);
    }
    for (spaced, tight) in [(": ", ":"), (", ", ","), (" > ", ">"), (" {", "{")] {
        minified = minified.replace(spaced, tight);
    }
    minified
}

/// Whether two lines of CSS would run together into one word if they were simply joined.
fn needs_a_space_between(before: &str, after: &str) -> bool {
    let is_after_punctuation = before.ends_with(['{', ';', ':', ',', '(', '}']);
    let is_before_punctuation = after.starts_with(['}', ')']);
    !before.is_empty() && !is_after_punctuation && !is_before_punctuation
}

/// The trimmed lines that hold code, without the comments that start a line.
fn code_lines(source: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut is_in_a_comment = false;
    for line in source.lines() {
        let mut code = line.trim();
        if is_in_a_comment || code.starts_with("/*") {
            let Some((_comment, rest)) = code.split_once("*/") else {
                is_in_a_comment = true;
                continue;
            };
            is_in_a_comment = false;
            code = rest.trim_start();
        }
        if !code.is_empty() && !code.starts_with("//") {
            lines.push(code);
        }
    }
    lines
}

/// Appends `line` without JSDoc casts such as `/** @type {Element} */ `.
fn push_without_casts(minified: &mut String, line: &str) {
    let mut rest = line;
    while let Some((before, from_the_cast)) = rest.split_once("/** @") {
        let Some((_cast, after)) = from_the_cast.split_once("*/ ") else {
            break;
        };
        minified.push_str(before);
        rest = after;
    }
    minified.push_str(rest);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_loses_only_comments_and_white_space() {
        let source = "// a\n/**\n * b\n */\nif (c) {\n  /** @type {D} */ (e).f = /** @type {G} */ ('https://h/*');\n\n}\n";
        assert_eq!(
            minify_script(source),
            "if (c) {(e).f = ('https://h/*');\n}\n"
        );
    }

    #[test]
    fn a_style_sheet_keeps_the_spaces_that_mean_something() {
        let source = "/* a */\nmain\n  :is(\n    p,\n    ul\n  ) {\n  font:\n    12px\n    serif;\n  top: 0;\n}\n";
        assert_eq!(
            minify_style(source),
            "main :is(p,ul){font:12px serif;top:0}"
        );
    }
}
