//! The keys of the configuration with their spellings, and the hints for keys that are unknown.

use crate::util::text::{did_you_mean, split_words};

/// All the spellings of one key. The main one comes first, and the others are those of
/// json-schema-docs-generator.
pub type Spellings = &'static [&'static str];

/// The hint for a top-level key that was written inside a table.
pub const BELONGS_AT_TOP_LEVEL: &str = "it belongs at the top level, above the first [table]";

/// The top-level keys.
pub const KEYS: &[Spellings] = &[
    &["title"],
    &["description"],
    &["logo"],
    &["language"],
    &["accent_color"],
    &["api_url", "apiURL"],
    &["servers"],
    &["security"],
    &["site_url"],
    &["auth"],
    &["responses"],
    &["schemas"],
    &["dont_parse", "dontParse"],
    &["no_docs", "noDocs"],
    &["destination", "dist"],
    &["pages"],
    &["groups"],
    &["endpoint_pages"],
    &["guides"],
    &["static"],
    &["theme"],
    &["templates"],
    &["template_options", "templateOptions"],
    &["labels"],
    &["endpoint_options", "endpointOptions"],
    &["allow"],
    &["allow_removal"],
    &["samples"],
    &["downloads"],
    &["try_it"],
    &["packages"],
    &["versions"],
    &["redirects"],
];

/// The keys of `endpoint_options`.
pub const ENDPOINT_KEYS: &[Spellings] = &[
    &["curl_headers", "curlHeaders"],
    &["attributes"],
    &["attribute_parameters", "attributeParameters"],
    &[
        "include_additional_properties",
        "includeAdditionalProperties",
    ],
    &["lowercase_id"],
];

/// Keys with the words that other tools, and our own flags, have for them. The words are in lower
/// case without separators. They serve only for hints, and are not accepted as keys.
const SYNONYMS: &[(&str, &[&str])] = &[
    (
        "destination",
        &[
            "out",
            "output",
            "outdir",
            "outputdir",
            "dest",
            "target",
            "builddir",
            "sitedir",
        ],
    ),
    (
        "schemas",
        &[
            "src",
            "source",
            "sources",
            "input",
            "inputs",
            "include",
            "files",
            "schemadir",
        ],
    ),
    ("dont_parse", &["exclude", "excludes", "ignore"]),
    ("api_url", &["host", "endpoint", "apibase", "apibaseurl"]),
    ("title", &["name", "sitename", "sitetitle"]),
    ("language", &["locale"]),
    (
        "accent_color",
        &["colour", "accentcolour", "primarycolor", "themecolor"],
    ),
    ("static", &["assets", "public", "staticdir"]),
    ("auth", &["authentication", "authorization"]),
    ("try_it", &["console", "playground", "tryitout"]),
    ("curl_headers", &["headers"]),
    ("samples", &["codesamples", "snippets", "languagetabs"]),
];

/// Returns all the spellings of `key`, if it is one of `known_keys`.
pub fn spellings_of(key: &str, known_keys: &[Spellings]) -> Option<Spellings> {
    known_keys
        .iter()
        .copied()
        .find(|spellings| spellings.contains(&key))
}

pub fn is_top_level(key: &str) -> bool {
    spellings_of(key, KEYS).is_some()
}

/// Returns the main spelling of a top-level key or an endpoint option, and any other key unchanged.
pub fn main_spelling(key: &str) -> &str {
    match spellings_of(key, KEYS).or_else(|| spellings_of(key, ENDPOINT_KEYS)) {
        Some(spellings) => spellings[0],
        None => key,
    }
}

/// Guesses what the author meant by the unknown `key`, in a table that takes `known_keys`.
pub fn unknown_key_hint(key: &str, known_keys: &[Spellings]) -> Option<String> {
    if key == "curl" {
        let hint = "move its `baseUrl` to `api_url`, and its `requestHeaders` to `curl_headers` \
                    under `endpoint_options`";
        return Some(hint.to_owned());
    }

    let normalized = split_words(key).concat();
    if let Some(meant) = key_with_synonym(&normalized) {
        let hint = match spellings_of(meant, known_keys) {
            Some(_) => format!("did you mean `{meant}`?"),
            None => format!("did you mean `{meant}`, {}?", where_it_belongs(meant)),
        };
        return Some(hint);
    }

    if is_top_level(key) || spellings_of(key, ENDPOINT_KEYS).is_some() {
        return Some(format!("it belongs {}", where_it_belongs(key)));
    }

    if normalized == "url" || normalized == "baseurl" {
        let hint = "`api_url` is where the API is, and `site_url` where these pages are";
        return Some(hint.to_owned());
    }

    did_you_mean(key, known_keys.concat())
}

fn key_with_synonym(word: &str) -> Option<&'static str> {
    SYNONYMS
        .iter()
        .find(|(_, synonyms)| synonyms.contains(&word))
        .map(|(key, _)| *key)
}

fn where_it_belongs(known_key: &str) -> &'static str {
    if is_top_level(known_key) {
        "at the top level, above the first [table]"
    } else {
        "under `endpoint_options`"
    }
}
