//! The few kinds of token that a theme colours.

use crate::html::push_text;

/// A kind of token. Its value is its class in HTML.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Class {
    Key = b'k',
    String = b's',
    /// A number or a constant.
    Number = b'n',
    Keyword = b'w',
    Comment = b'c',
}

pub fn span(out: &mut String, class: Class, text: &str) {
    out.push_str("<span class=\"");
    out.push(char::from(class as u8));
    out.push_str("\">");
    push_text(out, text);
    out.push_str("</span>");
}
