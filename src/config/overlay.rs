//! The settings of a package or a version, laid over the main ones.

use super::read::main_spelling;
use super::{PACKAGE_KEY, settings_of};
use crate::load::{Document, Member, Node};

/// The tables that are added to, key by key. Any other value is replaced whole.
const MERGED: [&str; 3] = ["template_options", "endpoint_options", "labels"];

/// Makes `document` say what it would with the settings `own` in place of its main ones. It keeps none of `dropped`.
pub fn apply(document: &mut Document, own: &Node, dropped: &[&str]) {
    let settings = laid_over(
        &without(settings_of(document), dropped),
        own,
        main_spelling,
        &MERGED,
    );
    document.root = match document.root.member(PACKAGE_KEY) {
        Some(ours) => Node::object(
            document.root.span,
            vec![Member {
                value: settings,
                ..ours.clone()
            }],
        ),
        None => settings,
    };
}

pub fn without(table: &Node, keys: &[&str]) -> Node {
    Node::object(
        table.span,
        table
            .members()
            .iter()
            .filter(|member| !keys.contains(&&*member.key))
            .cloned()
            .collect(),
    )
}

/// `spelling` makes one key of those that mean the same.
fn laid_over(main: &Node, own: &Node, spelling: fn(&str) -> &str, merged: &[&str]) -> Node {
    let same_in = |table: &Node, member: &Member| {
        table
            .members()
            .iter()
            .position(|other| spelling(&other.key) == spelling(&member.key))
    };
    let mut members: Vec<_> = main
        .members()
        .iter()
        .filter(|member| same_in(own, member).is_none())
        .cloned()
        .collect();
    for member in own.members() {
        let key = spelling(&member.key);
        let below = same_in(main, member).map(|position| &main.members()[position].value);
        let value = match below.filter(|_| merged.contains(&key) && member.value.is_object()) {
            Some(below) if key == "endpoint_options" => {
                laid_over(below, &member.value, spelling, &[])
            }
            Some(below) => laid_over(below, &member.value, |key| key, &[]),
            None => member.value.clone(),
        };
        members.push(Member {
            key: member.key.clone(),
            key_span: member.key_span,
            value,
        });
    }
    Node::object(own.span, members)
}
