//! Refuses HTML that would take an HTML parser quadratic time.
//!
//! A parser looks through all open elements at each tag, and through all of a tag's attributes at each attribute.
//! This module counts both in one pass before the parser starts, and errs towards counting too many.
//!
//! ```text
//! <ul><li>a<li>b</ul>     0 stay open: `<li>` ends the item before it, and `</ul>` ends the last
//! <span><div></span>      2 stay open: an end tag that is out of order closes nothing
//! ```

use super::html_scan::{after_comment, scan_tag, tag_name};
use crate::limits;

/// Elements that have no content, and so are never open.
const VOID_ELEMENTS: [&str; 5] = ["br", "hr", "img", "input", "wbr"];

/// Returns whether `html` keeps to [`limits::HTML_NESTING`], both in open elements and in attributes of one tag.
pub fn is_within_limit(mut html: &str) -> bool {
    let mut open = Vec::new();
    while let Some((_, tag)) = html.split_once('<') {
        if tag.starts_with("!--") {
            html = after_comment(tag);
            continue;
        }

        match tag.strip_prefix('/') {
            Some(end_tag) => close_element(&mut open, &tag_name(end_tag)),
            None => open_element(&mut open, tag_name(tag)),
        }

        let scanned = scan_tag(tag);
        if open.len() > limits::HTML_NESTING || scanned.attribute_count > limits::HTML_NESTING {
            return false;
        }
        html = scanned.rest;
    }
    true
}

/// Returns the start tags that end `element` without an end tag, as does the end of its parent.
/// The list is empty for an element that needs its end tag.
fn implicitly_ended_by(element: &str) -> &'static [&'static str] {
    match element {
        "p" => &[
            "p", "li", "dd", "dt", "td", "th", "tr", "div", "ul", "ol", "dl", "pre",
        ],
        "li" => &["li"],
        "dd" | "dt" => &["dd", "dt"],
        "td" | "th" => &["td", "th", "tr"],
        "tr" => &["tr"],
        _ => &[],
    }
}

fn needs_end_tag(element: &str) -> bool {
    implicitly_ended_by(element).is_empty()
}

fn open_element(open: &mut Vec<String>, name: String) {
    while let Some(innermost) = open.last()
        && implicitly_ended_by(innermost).contains(&name.as_str())
    {
        open.pop();
    }

    if !VOID_ELEMENTS.contains(&name.as_str()) {
        open.push(name);
    }
}

/// An end tag that is out of order closes nothing: the parser may ignore it, or open elements again after it.
fn close_element(open: &mut Vec<String>, name: &str) {
    for (depth, element) in open.iter().enumerate().rev() {
        if element == name {
            open.truncate(depth);
            return;
        }
        if needs_end_tag(element) {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_html_of_any_length_passes() {
        for part in [
            "<p>a",
            "<li><p>a<br>",
            "<tr><td>a<td><b>b</b>",
            "<ul><li>a</UL>",
            "<a title='<b>'></a><!-- <b> -->",
        ] {
            assert!(is_within_limit(&part.repeat(1_000)), "{part}");
        }
    }

    #[test]
    fn end_tags_that_end_nothing_do_not_count() {
        for part in [
            "<div>",
            "<dd><li>",
            "<div></b>",
            "<span><div></span>",
            "<div a='></div>'>",
            "<!--><b><!-- </b> -->",
        ] {
            assert!(!is_within_limit(&part.repeat(1_000)), "{part}");
        }
    }
}
