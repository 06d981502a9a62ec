//! Markup that authors expect in running text, and that CommonMark lacks. Each function gives HTML.

use crate::html::{escape, push_text};

/// CommonMark ends `**bold。**` only before a space, which Japanese and Chinese do not have.
pub fn with_bold(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, (bold, rest))) =
        text.split_once("**").and_then(|(before, rest)| Some((before, rest.split_once("**")?)))
    {
        let is_bold = !bold.is_ascii() && bold.trim() == bold;
        let (open, close) = if is_bold { ("<strong>", "</strong>") } else { ("**", "**") };
        out.extend([&escape(before), open, &escape(bold), close]);
        text = rest;
    }
    out + &escape(text)
}

pub fn with_bare_links(mut text: &str) -> String {
    let mut out = String::new();
    while let Some(start) = text
        .match_indices("http")
        .map(|(at, _)| at)
        .find(|at| text[*at..].starts_with("https://") || text[*at..].starts_with("http://"))
    {
        let length = text[start..]
            .find(|c: char| !c.is_ascii_graphic() || "<>\"[]{}`".contains(c))
            .unwrap_or(text.len() - start);
        let url = text[start..start + length].trim_end_matches(['.', ',', ';', ')', '!', '?', '\'']);
        push_text(&mut out, &text[..start]);
        out += &format!("<a href=\"{url}\">{url}</a>", url = escape(url));
        text = &text[start + url.len()..];
    }
    push_text(&mut out, text);
    out
}
