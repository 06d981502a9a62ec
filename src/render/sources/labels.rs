//! Every word of the interface, in one table that the configuration can override.

use indexmap::IndexMap;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::text::did_you_mean;

const DEFAULTS: &[(&str, &str)] = &[
    ("all_resources", "All resources"),
    ("any_of", "Any of these"),
    ("attributes", "Attributes"),
    ("authentication", "Authentication"),
    ("back_to_text", "Back to the text"),
    ("base_url", "Base URL"),
    ("body", "Body parameters"),
    ("caution", "Caution"),
    ("child_attributes", "Child attributes"),
    ("collapse_all", "Collapse all"),
    ("common_responses", "Common responses"),
    ("context", "Context"),
    ("copied", "Copied"),
    ("copy", "Copy"),
    ("deactivate_on", "Stops working on"),
    ("deprecated", "Deprecated"),
    ("done", "Done"),
    ("endpoints", "Endpoints"),
    ("example", "Example"),
    ("expand_all", "Expand all"),
    ("footnotes", "Footnotes"),
    ("guides", "Guides"),
    ("header", "Headers"),
    ("home", "Go to the overview"),
    ("important", "Important"),
    ("list_of", "Returns a list of"),
    ("menu", "Menu"),
    ("next", "Next"),
    ("no_results", "Nothing matches"),
    ("not_done", "Not done"),
    ("not_found", "Page not found"),
    ("not_found_text", "There is no page at this address."),
    ("note", "Note"),
    ("object", "The {} object"),
    ("objects", "Objects"),
    ("one_of", "Exactly one of these"),
    ("other_key", "any other key"),
    ("overview", "Overview"),
    ("pages", "Pages"),
    ("path", "Path parameters"),
    ("previous", "Previous"),
    ("query", "Query parameters"),
    ("read-only", "Read-only"),
    ("relation", "Relation"),
    ("request", "Request"),
    ("required", "Required"),
    ("resources", "Resources"),
    ("response", "Response"),
    ("responses", "Responses"),
    ("returns", "Returns"),
    ("same_attributes", "Same attributes as above"),
    ("search", "Search"),
    ("search_placeholder", "Search endpoints, fields and guides"),
    ("skip", "Skip to content"),
    ("switch_theme", "Switch between light and dark"),
    ("tip", "Tip"),
    ("version", "Version"),
    ("warning", "Warning"),
    ("write-only", "Write-only"),
];

pub struct Labels(IndexMap<&'static str, String, rustc_hash::FxBuildHasher>);

impl Labels {
    pub fn new(config: &Config, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut labels: IndexMap<_, _, _> = DEFAULTS.iter().map(|(key, text)| (*key, (*text).to_owned())).collect();
        for (key, text) in &config.labels {
            match labels.get_mut(key.text.as_str()) {
                Some(label) => label.clone_from(text),
                None => diagnostics.push(
                    Diagnostic::error(Code::Config, format!("unknown label `{}`", key.text))
                        .at(key.location.clone())
                        .help(format!("the labels are {}", labels.keys().copied().collect::<Vec<_>>().join(", ")))
                        .suggest(did_you_mean(&key.text, labels.keys().copied())),
                ),
            }
        }
        Self(labels)
    }

    /// An unknown key stands for itself.
    pub fn get<'l>(&'l self, key: &'l str) -> &'l str {
        self.0.get(key).map_or(key, String::as_str)
    }
}
