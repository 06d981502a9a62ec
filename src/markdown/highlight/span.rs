//! The few kinds of token that a theme colours.

use crate::util::html::push_text;

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Key,
    String,
    /// A number or a constant.
    Number,
    Keyword,
    Comment,
}

pub fn span(out: &mut String, class: Class, text: &str) {
    out.push_str(match class {
        Class::Key => r#"<span class="k">"#,
        Class::String => r#"<span class="s">"#,
        Class::Number => r#"<span class="n">"#,
        Class::Keyword => r#"<span class="w">"#,
        Class::Comment => r#"<span class="c">"#,
    });
    push_text(out, text);
    out.push_str("</span>");
}
