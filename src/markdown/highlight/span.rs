//! The kinds of token that a theme colours, and their HTML.

use crate::util::html::push_text;

/// A kind of token. Each has a CSS class.
#[derive(Clone, Copy, PartialEq)]
pub enum TokenClass {
    /// The name of a property, a header, a tag or a command-line option.
    Key,
    String,
    /// A number, or a constant such as `true`.
    Number,
    Keyword,
    Comment,
}

/// Appends `text`, escaped, in a `<span>` of its class.
pub fn push_span(out: &mut String, class: TokenClass, text: &str) {
    let start_tag = match class {
        TokenClass::Key => r#"<span class="k">"#,
        TokenClass::String => r#"<span class="s">"#,
        TokenClass::Number => r#"<span class="n">"#,
        TokenClass::Keyword => r#"<span class="w">"#,
        TokenClass::Comment => r#"<span class="c">"#,
    };
    out.push_str(start_tag);
    push_text(out, text);
    out.push_str("</span>");
}
