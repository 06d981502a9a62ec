//! The built-in style sheets and scripts without what is there only for those who read their source.

/// It knows no strings, and so is for our own files alone. A comment there starts its line, or is a JSDoc cast.
pub fn compacted(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut is_in_a_comment = false;
    for line in source.lines().map(str::trim) {
        is_in_a_comment |= line.starts_with("/*");
        let code = if is_in_a_comment {
            line.split_once("*/").map(|(_, code)| code)
        } else {
            Some(line)
        };
        is_in_a_comment = code.is_none();
        if let Some(code) = code.filter(|code| !code.is_empty() && !code.starts_with("//")) {
            push_without_casts(&mut out, code.trim_start());
        }
    }
    out
}

/// Also without the blanks around a style sheet's signs, which none of our strings holds.
pub fn compacted_style(source: &str) -> String {
    [(": ", ":"), ("; }", "}"), ("; ", ";"), (" { ", "{")]
        .iter()
        .fold(compacted(source), |text, (long, short)| {
            text.replace(long, short)
        })
}

fn push_without_casts(out: &mut String, mut line: &str) {
    while let Some((before, (_, after))) = line
        .split_once("/** @")
        .and_then(|(before, rest)| Some((before, rest.split_once("*/ ")?)))
    {
        out.push_str(before);
        line = after;
    }
    out.extend([line, "\n"]);
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_comments_and_indentation_go() {
        let source = "// a\n/**\n * b\n */\nif (c) {\n  /** @type {D} */ (e).f = /** @type {G} */ ('https://h/*');\n\n}\n";
        assert_eq!(
            super::compacted(source),
            "if (c) {\n(e).f = ('https://h/*');\n}\n"
        );
    }
}
