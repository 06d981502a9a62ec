//! Keeps a version within what its package may publish.
//!
//! A version's keys replace those of its package. For the keys that choose what is published, that
//! would undo the package's choice, so they are combined instead:
//!
//! ```text
//! package   schemas = ["*/order.json"]   no_docs = ["staff"]
//! version   schemas = ["v2"]             no_docs = ["draft"]
//! result    the file v2/order.json       no_docs = ["staff", "draft"]
//! ```

use super::read_values::{ReadResult, ValueReader};
use super::{Config, overlay, packages, settings_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Document, Node};

/// The other keys that choose what is published. Two values of these cannot be combined.
const REPLACED_KEYS: [&str; 2] = ["pages", "static"];

/// The settings of a package, as they are before a version is laid over them.
pub struct PackageLimits {
    /// The package's own table.
    own: Node,
    /// The package's table, laid over the main settings.
    merged: Node,
}

impl PackageLimits {
    /// Takes the limits from a `document` in which the package `name` has just been chosen.
    pub fn new(document: &Document, name: &str) -> Option<Self> {
        Some(Self {
            own: packages::table_of(document, name)?.clone(),
            merged: settings_of(document).clone(),
        })
    }

    /// Applies the limits to a `config` that was read from `document`, with a version laid over it.
    pub fn apply(
        &self,
        config: &mut Config,
        document: &Document,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> ReadResult<()> {
        let root = config.root.clone();
        let read = ValueReader {
            document,
            root: &root,
        };

        if let Some(node) = replaced_value(&self.merged, document, "dont_parse") {
            let selectors = read.list(node, ValueReader::selector)?;
            config.dont_parse.extend(selectors);
        }
        if let Some(node) = replaced_value(&self.merged, document, "no_docs") {
            let names = read.list(node, ValueReader::setting)?;
            config.no_docs.extend(names);
        }

        // Versions that the package itself lists are a part of its choice.
        if overlay::value_of(&self.own, "versions").is_some() {
            return Ok(());
        }

        if let Some(node) = overlay::value_of(&self.own, "schemas") {
            let selectors = read.list(node, ValueReader::selector)?;
            // An empty list stands for the default.
            if !selectors.is_empty() {
                config.package_schemas = Some(selectors);
            }
        }
        if let Some(node) = replaced_value(&self.own, document, "guides") {
            let selectors = read.list(node, ValueReader::selector)?;
            config.package_guides = Some(selectors);
        }
        for key in REPLACED_KEYS {
            if let Some(node) = replaced_value(&self.own, document, key) {
                diagnostics.push(replaced_warning(key, node, document));
            }
        }
        Ok(())
    }
}

/// Returns the value of `key` in a package's `table`, if `document` has another in its place.
fn replaced_value<'n>(table: &'n Node, document: &Document, key: &str) -> Option<&'n Node> {
    let of_package = overlay::value_of(table, key)?;
    match overlay::value_of(settings_of(document), key) {
        Some(current) if current.is_same(of_package) => None,
        _ => Some(of_package),
    }
}

fn replaced_warning(key: &str, node: &Node, document: &Document) -> Diagnostic {
    let message = format!(
        "a version's `{key}` takes the place of this package's, and may publish what this leaves out"
    );
    Diagnostic::warning(Code::Packages, message)
        .at(document.at(node.span))
        .help("give the package `versions` of its own")
}
