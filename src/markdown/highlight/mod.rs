//! Colours for code. The languages of requests are on every page, and get a quick pass of our own:
//! grammars take longer to load than most sites take to build, so they serve only the other languages.

mod grammars;
// It would give each keyword a line.
#[rustfmt::skip]
mod languages;
mod quick;
mod span;

use crate::util::html::push_text;

/// Appends `code` as HTML with the classes of [`span::Class`]. `language` is a name or a media type.
pub fn push(out: &mut String, code: &str, language: &str) {
    let language = language.to_ascii_lowercase();
    match language.as_str() {
        "" | "text" | "txt" | "plain" | "plaintext" | "none" | "mermaid" => push_text(out, code),
        "curl" | "sh" | "bash" | "zsh" | "shell" | "console" | "shell-session" => {
            quick::shell(out, code)
        }
        "http" => quick::http(out, code),
        "jsonnet" => grammars::push(out, code, &language),
        name if name.contains("json") => quick::json(out, code),
        name if name.contains('/') => push_body(out, code, name),
        name => match languages::named(name) {
            Some(language) => quick::tokens(out, code, language),
            None => grammars::push(out, code, name),
        },
    }
}

fn push_body(out: &mut String, body: &str, media_type: &str) {
    let essence = media_type.split(';').next().unwrap_or_default().trim_end();
    match ["xml", "html", "yaml"]
        .into_iter()
        .find(|format| essence.ends_with(format))
    {
        Some(format) => grammars::push(out, body, format),
        None => push_text(out, body),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_values_differ() {
        let mut out = String::new();
        push(
            &mut out,
            r#"{"a<": ["b\"", -1.5, null]}"#,
            "application/json",
        );
        let expected = r#"{<span class="k">"a&lt;"</span>: [<span class="s">"b\""</span>, <span class="n">-1.5</span>, <span class="n">null</span>]}"#;
        assert_eq!(out, expected);
    }

    fn html(code: &str, language: &str) -> String {
        let mut out = String::new();
        push(&mut out, code, language);
        out
    }

    #[test]
    fn a_quote_in_a_comment_starts_no_string() {
        for (language, comment) in [
            ("Ruby", "# it's"),
            ("go", "// it's"),
            ("php", "/* it's\n*/"),
            ("java", "// it's"),
            ("sh", "# it's"),
        ] {
            let expected =
                format!("<span class=\"c\">{comment}</span>\nx <span class=\"s\">\"//#\"</span>");
            assert_eq!(html(&format!("{comment}\nx \"//#\""), language), expected);
        }
    }

    #[test]
    fn a_string_may_span_lines() {
        for (language, string) in [
            ("go", "`a\n'b`"),
            ("java", "\"\"\"\n\"a\"\n\"\"\""),
            ("php", "'a\n\\'b'"),
        ] {
            assert_eq!(
                html(string, language),
                format!("<span class=\"s\">{string}</span>")
            );
        }
    }

    #[test]
    fn data_in_a_sample_has_keys() {
        for (language, code) in [
            ("go", "`{\n\"a\": 1}`"),
            ("java", "\"\"\"\n{\"a\": 1}\"\"\""),
            ("ruby", "{\"a\" => 1}"),
        ] {
            let html = html(code, language);
            assert!(
                html.contains("<span class=\"k\">\"a\"</span>")
                    && html.contains("<span class=\"n\">1"),
                "{html}"
            );
        }
    }

    #[test]
    fn grammars_are_spared_what_is_too_long() {
        assert!(html("a = 1", "toml").contains("<span class=\"n\">1</span>"));
        for code in [
            "a = 1\n".repeat(10_000),
            format!("a = [{}]", "1,".repeat(1_000)),
        ] {
            assert_eq!(html(&code, "toml"), code);
        }
    }

    #[test]
    fn no_character_is_lost_or_added() {
        for code in [
            "curl -d '{\"a\": \"it'\\''s é\\",
            "\"\\é",
            "'",
            "GET\n\n{\"",
            "-'[",
            "\\",
            "/* é",
            "a # é\n`é",
            "\"\"\"é",
            "x-1 $é",
        ] {
            for language in [
                "curl", "http", "python", "json", "ruby", "go", "php", "java", "ini",
            ] {
                let mut out = String::new();
                push(&mut out, code, language);
                let text: String = out
                    .split('<')
                    .map(|part| part.split_once('>').map_or(part, |(_, text)| text))
                    .collect();
                assert_eq!(text, code, "{language}");
            }
        }
    }
}
