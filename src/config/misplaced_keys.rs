//! Top-level keys that were written below a `[table]`, to which TOML then gives them.

use super::read::top_level_spellings;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Member, Node};

/// What the keys of a table are.
#[derive(Clone, Copy)]
enum Keys {
    /// Ours or HTTP's. Of the top-level keys, only these are among them.
    Fixed(&'static [&'static str]),
    /// The options of the user's templates.
    Options,
    /// Any names: of pages, labels, or the fields of an example.
    Free,
}

impl Keys {
    /// The keys of `table`, which stands under `key` in a table of these.
    fn inside(self, key: &str, table: &Node) -> Self {
        match (self, key) {
            (Self::Options | Self::Free, _) => self,
            (_, "template_options" | "templateOptions") => Self::Options,
            (_, "pages" | "groups") if table.is_array() => {
                Self::Fixed(&["title", "description", "schemas"])
            }
            (_, "pages" | "groups" | "labels" | "example" | "examples" | "default" | "const") => {
                Self::Free
            }
            (_, "headers" | "curl_headers" | "curlHeaders") => Self::Fixed(&[
                "allow",
                "auth",
                "language",
                "destination",
                "title",
                "description",
            ]),
            (_, status)
                if status == "default" || status.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Self::Fixed(&["description"])
            }
            _ => Self::Fixed(&["title", "description"]),
        }
    }

    fn could_have(self, key: &str) -> bool {
        let is_unmistakable = key.contains('_');
        match self {
            Self::Fixed(own) => own.contains(&key),
            Self::Options => {
                !is_unmistakable
                    && !["schemas", "destination", "guides", "static", "allow"].contains(&key)
            }
            Self::Free => !is_unmistakable,
        }
    }
}

pub fn check(document: &Document, diagnostics: &mut Vec<Diagnostic>) {
    let packages = document.root.get("packages").map_or(&[][..], Node::members);
    let versions = document
        .root
        .get("versions")
        .map_or(&[][..], Node::one_or_many);
    let of_parts = packages
        .iter()
        .map(|package| &package.value)
        .chain(versions)
        .flat_map(Node::members);
    for table in document
        .root
        .members()
        .iter()
        .filter(|table| !matches!(&*table.key, "packages" | "versions"))
        .chain(of_parts)
    {
        // The unknown keys of `endpoint_options` itself are errors already.
        let is_checked = matches!(&*table.key, "endpoint_options" | "endpointOptions");
        let tables = if is_checked {
            table.value.members()
        } else {
            std::slice::from_ref(table)
        };
        for table in tables {
            search(document, table, Keys::Fixed(&[]), diagnostics);
        }
    }
}

fn search(document: &Document, table: &Member, around: Keys, diagnostics: &mut Vec<Diagnostic>) {
    let is_a_response = &*table.key == "default" && table.value.get("description").is_some();
    let keys = if is_a_response {
        Keys::Fixed(&["description"])
    } else {
        around.inside(&table.key, &table.value)
    };
    for member in table.value.one_or_many().iter().flat_map(Node::members) {
        if is_swallowed(document, member, keys) {
            let message = format!(
                "`{}` is a key of the table `{}` here, and sets nothing",
                member.key, table.key
            );
            let warning = Diagnostic::warning(Code::UnknownConfigKey, message)
                .at(document.at(member.key_span));
            diagnostics.push(warning.help("it belongs at the top level, above the first [table]"));
        }
        search(document, member, keys, diagnostics);
    }
}

fn is_swallowed(document: &Document, member: &Member, keys: Keys) -> bool {
    let Some(spellings) = top_level_spellings(&member.key) else {
        return false;
    };
    let is_set = spellings.iter().any(|key| document.root.get(key).is_some());
    let before = document
        .source
        .text
        .get(..member.key_span.start as usize)
        .unwrap_or_default();
    let starts_its_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
    starts_its_line && !is_set && !member.value.is_object() && !keys.could_have(spellings[0])
}
