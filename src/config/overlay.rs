//! Lays the settings of a package or a version over the main settings.
//!
//! A key of the overlay replaces the main key, in whichever spelling. Only the tables in
//! `MERGED_TABLES` are merged key by key:
//!
//! ```text
//! main     title = "API"  schemas = ["v2"]  labels = {copy = "A", menu = "B"}
//! overlay                 schemas = ["v1"]  labels = {menu = "C"}
//! result   title = "API"  schemas = ["v1"]  labels = {copy = "A", menu = "C"}
//! ```
//!
//! Every node keeps its span, so a message about the result points at what the author wrote.

use super::keys::main_spelling;
use super::{PACKAGE_JSON_KEY, settings_of};
use crate::load::{Document, Member, Node};

const MERGED_TABLES: [&str; 3] = ["template_options", "endpoint_options", "labels"];

/// Lays `overlay` over the settings of `document`. The main keys in `not_inherited` are removed.
pub fn apply(document: &mut Document, overlay: &Node, not_inherited: &[&str]) {
    let main = without_keys(settings_of(document), not_inherited);
    let settings = merge_settings(&main, overlay);

    // The settings of a package.json stay under our key.
    document.root = match document.root.member(PACKAGE_JSON_KEY) {
        Some(member) => Node::object(document.root.span, vec![with_value(member, settings)]),
        None => settings,
    };
}

/// Returns the value that `table` gives the setting `key`, in any spelling. A null is no value.
pub fn value_of<'n>(table: &'n Node, key: &str) -> Option<&'n Node> {
    KeyMatch::AnySpelling
        .find(table, key)
        .filter(|value| !value.is_null())
}

/// Returns a copy of `table` without `keys`.
pub fn without_keys(table: &Node, keys: &[&str]) -> Node {
    let members = table
        .members()
        .iter()
        .filter(|member| !keys.contains(&&*member.key))
        .cloned()
        .collect();
    Node::object(table.span, members)
}

fn merge_settings(main: &Node, overlay: &Node) -> Node {
    let mut members = inherited_members(main, overlay, KeyMatch::AnySpelling);

    for member in overlay.members() {
        let key = main_spelling(&member.key);
        let is_merged = MERGED_TABLES.contains(&key) && member.value.is_object();

        let value = match KeyMatch::AnySpelling.find(main, key) {
            Some(main_table) if is_merged => merge_table(key, main_table, &member.value),
            _ => member.value.clone(),
        };
        members.push(with_value(member, value));
    }
    Node::object(overlay.span, members)
}

/// Merges the two values of the setting `key`, one level deep.
fn merge_table(key: &str, main: &Node, overlay: &Node) -> Node {
    // The keys of the other tables are the author's, and have only one spelling.
    let key_match = match key {
        "endpoint_options" => KeyMatch::AnySpelling,
        _ => KeyMatch::Exact,
    };

    let mut members = inherited_members(main, overlay, key_match);
    members.extend_from_slice(overlay.members());
    Node::object(overlay.span, members)
}

/// Returns the members of `main` whose keys `overlay` does not have.
fn inherited_members(main: &Node, overlay: &Node, key_match: KeyMatch) -> Vec<Member> {
    main.members()
        .iter()
        .filter(|member| key_match.find(overlay, &member.key).is_none())
        .cloned()
        .collect()
}

fn with_value(member: &Member, value: Node) -> Member {
    Member {
        key: member.key.clone(),
        key_span: member.key_span,
        value,
    }
}

/// The ways to decide whether two keys are the same.
#[derive(Clone, Copy)]
enum KeyMatch {
    Exact,
    /// `api_url` is the same as `apiURL`.
    AnySpelling,
}

impl KeyMatch {
    /// Returns the value of `key` in `table`.
    fn find<'n>(self, table: &'n Node, key: &str) -> Option<&'n Node> {
        match self {
            Self::Exact => table.get(key),
            Self::AnySpelling => table
                .members()
                .iter()
                .find(|member| main_spelling(&member.key) == main_spelling(key))
                .map(|member| &member.value),
        }
    }
}
