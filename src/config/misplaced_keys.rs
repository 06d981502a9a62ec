//! Warns of top-level keys that were written below a TOML `[table]`.
//!
//! TOML gives every key to the last table header above it:
//!
//! ```text
//! [template_options]
//! footer = "Acme"
//!
//! site_url = "https://example.com"
//! ```
//!
//! Here `site_url` is `template_options.site_url`, and sets nothing. The reader cannot call it an
//! unknown key, because that table takes any key. So this module looks in all tables for the names
//! of top-level keys. It reports those that the top level lacks and that are unlikely in their
//! table: `site_url` is reported, but `title` would be a plausible template option.

use super::keys::{BELONGS_AT_TOP_LEVEL, KEYS, spellings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Member, Node};

/// Adds a warning for each misplaced key in the TOML file `document`.
pub fn check(document: &Document, diagnostics: &mut Vec<Diagnostic>) {
    let root = &document.root;

    for setting in root.members() {
        if !matches!(&*setting.key, "packages" | "versions") {
            check_setting(document, setting, diagnostics);
        }
    }

    // A package or a version rightly has top-level keys, so only the tables in it are checked.
    for package in root.members_of("packages") {
        for setting in package.value.members() {
            check_setting(document, setting, diagnostics);
        }
    }
    if let Some(versions) = root.get("versions") {
        for setting in versions.one_or_many().iter().flat_map(Node::members) {
            check_setting(document, setting, diagnostics);
        }
    }
}

fn check_setting(document: &Document, setting: &Member, diagnostics: &mut Vec<Diagnostic>) {
    let parent = TableKind::Fixed(&[]);

    // The unknown keys of `endpoint_options` itself are errors already.
    if matches!(&*setting.key, "endpoint_options" | "endpointOptions") {
        for option in setting.value.members() {
            check_table(document, option, parent, diagnostics);
        }
    } else {
        check_table(document, setting, parent, diagnostics);
    }
}

/// Checks a table, or a list of tables, and all the tables inside.
fn check_table(
    document: &Document,
    table: &Member,
    parent: TableKind,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let kind = TableKind::of(table, parent);

    for member in table.value.one_or_many().iter().flat_map(Node::members) {
        if is_misplaced(document, member, kind) {
            let message = format!(
                "`{}` is a key of the table `{}` here, and sets nothing",
                member.key, table.key
            );
            let warning = Diagnostic::warning(Code::UnknownConfigKey, message)
                .at(document.at(member.key_span))
                .help(BELONGS_AT_TOP_LEVEL);
            diagnostics.push(warning);
        }
        check_table(document, member, kind, diagnostics);
    }
}

fn is_misplaced(document: &Document, member: &Member, table_kind: TableKind) -> bool {
    let Some(spellings) = spellings_of(&member.key, KEYS) else {
        return false;
    };
    let is_set_at_top_level = spellings.iter().any(|key| document.root.get(key).is_some());

    !is_set_at_top_level
        && starts_a_line(document, member)
        && !member.value.is_object()
        && !table_kind.could_have(spellings[0])
}

/// A key in an inline table or after a dot does not start its line, and was put there on purpose.
fn starts_a_line(document: &Document, member: &Member) -> bool {
    let key_start = member.key_span.start as usize;
    let before = document.source.text.get(..key_start).unwrap_or_default();
    before.trim_end_matches([' ', '\t']).ends_with('\n')
}

/// The kinds of table, by which keys are plausible in them.
#[derive(Clone, Copy)]
enum TableKind {
    /// The keys are defined by us or by HTTP. Of the top-level keys, only these are among them.
    Fixed(&'static [&'static str]),
    /// The keys are options for the user's templates.
    TemplateOptions,
    /// The keys are any names: of pages, of labels, or of the fields of an example.
    FreeForm,
}

impl TableKind {
    const RESPONSE: Self = Self::Fixed(&["description"]);
    const PAGE_OR_GROUP: Self = Self::Fixed(&["title", "description", "schemas"]);
    const HEADERS: Self = Self::Fixed(&[
        "allow",
        "auth",
        "language",
        "destination",
        "title",
        "description",
    ]);
    /// Any other table, such as a schema.
    const OTHER: Self = Self::Fixed(&["title", "description"]);

    /// Returns the kind of `table`, which is inside a table of the kind `parent`.
    fn of(table: &Member, parent: Self) -> Self {
        // `default` is both the name of a response and a keyword of schemas.
        if &*table.key == "default" && table.value.get("description").is_some() {
            return Self::RESPONSE;
        }
        if matches!(parent, Self::TemplateOptions | Self::FreeForm) {
            return parent;
        }

        match &*table.key {
            "template_options" | "templateOptions" => Self::TemplateOptions,
            "pages" | "groups" if table.value.is_array() => Self::PAGE_OR_GROUP,
            "pages" | "groups" | "labels" => Self::FreeForm,
            "example" | "examples" | "default" | "const" => Self::FreeForm,
            "headers" | "curl_headers" | "curlHeaders" => Self::HEADERS,
            status if status.starts_with(|c: char| c.is_ascii_digit()) => Self::RESPONSE,
            _ => Self::OTHER,
        }
    }

    /// Returns whether the top-level key `key` is also plausible in this kind of table.
    fn could_have(self, key: &str) -> bool {
        // Anyone may choose a single word such as `title`, but a name such as `site_url` is ours.
        let is_single_word = !key.contains('_');

        match self {
            Self::Fixed(own_keys) => own_keys.contains(&key),
            Self::TemplateOptions => {
                let is_about_the_build = matches!(
                    key,
                    "schemas" | "destination" | "guides" | "static" | "allow"
                );
                is_single_word && !is_about_the_build
            }
            Self::FreeForm => is_single_word,
        }
    }
}
