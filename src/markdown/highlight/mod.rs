//! Syntax highlighting.
//!
//! The languages of request samples are on every page, and get a fast lexer of our own. Full grammars take longer
//! to load than most sites take to build, so they serve only the other languages.
//!
//! - `span.rs`: the kinds of token, and their HTML.
//! - `languages.rs`: the comments, quotes and keywords of each language that the lexer knows.
//! - `lexer.rs`: the lexer for those languages and for JSON.
//! - `shell.rs`, `http.rs`: shell commands and raw HTTP messages.
//! - `grammars.rs`: every other language.

mod grammars;
mod http;
// rustfmt would put each keyword on a line of its own.
#[rustfmt::skip]
mod languages;
mod lexer;
mod shell;
mod span;

use crate::util::html::push_text;

/// Appends `code` as HTML with the classes of [`span::TokenClass`]. `language` is a name or a media type.
pub fn push(out: &mut String, code: &str, language: &str) {
    let language = language.to_ascii_lowercase();
    match language.as_str() {
        "" | "text" | "txt" | "plain" | "plaintext" | "none" | "mermaid" => push_text(out, code),
        "curl" | "sh" | "bash" | "zsh" | "shell" | "console" | "shell-session" => {
            shell::push(out, code)
        }
        "http" => http::push(out, code),
        "jsonnet" => grammars::push(out, code, &language),
        name if name.contains("json") => lexer::push_json(out, code),
        media_type if media_type.contains('/') => push_body(out, code, media_type),
        name => match languages::by_name(name) {
            Some(syntax) => lexer::push_code(out, code, syntax),
            None => grammars::push(out, code, name),
        },
    }
}

/// Appends a body of a media type other than JSON. Only XML, HTML and YAML get colours.
fn push_body(out: &mut String, body: &str, media_type: &str) {
    let essence = media_type.split(';').next().unwrap_or_default().trim_end();
    for format in ["xml", "html", "yaml"] {
        if essence.ends_with(format) {
            grammars::push(out, body, format);
            return;
        }
    }
    push_text(out, body);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(code: &str, language: &str) -> String {
        let mut out = String::new();
        push(&mut out, code, language);
        out
    }

    fn without_tags(html: &str) -> String {
        let mut text = String::new();
        for part in html.split('<') {
            match part.split_once('>') {
                Some((_tag, after)) => text += after,
                None => text += part,
            }
        }
        text
    }

    #[test]
    fn keys_and_values_differ() {
        let code = r#"{"a<": ["b\"", -1.5, null]}"#;
        let expected = r#"{<span class="k">"a&lt;"</span>: [<span class="s">"b\""</span>, <span class="n">-1.5</span>, <span class="n">null</span>]}"#;
        assert_eq!(html(code, "application/json"), expected);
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
            assert!(html.contains(r#"<span class="k">"a"</span>"#), "{html}");
            assert!(html.contains(r#"<span class="n">1"#), "{html}");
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
        let snippets = [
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
        ];
        let languages = [
            "curl", "http", "python", "json", "ruby", "go", "php", "java", "ini",
        ];

        for code in snippets {
            for language in languages {
                assert_eq!(without_tags(&html(code, language)), code, "{language}");
            }
        }
    }
}
