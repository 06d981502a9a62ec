//! Decides which of the listed files are documented, when OpenAPI documents are among them.
//!
//! A folder or a glob catches more than the document itself:
//!
//! ```text
//! api/openapi.yaml       has operations                   documented
//! api/openapi.json       is the same API                  passed over, with a note
//! api/common.yaml        has only `components`            read when a `$ref` asks for it
//! api/schemas/pen.yaml   looks like a schema              read when a `$ref` asks for it
//! api/schemas/old.yaml   is unused, and does not parse    passed over, with a note
//! ```
//!
//! Beside a hyper-schema with links, a document is most likely an export, and is documented only if
//! the user has named its file.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::detect::{has_operations, is_hyper_schema, is_openapi};
use super::references::{ReadFile, file_of_reference, referenced_files};
use super::{Document, paths};
use crate::diagnostic::{Code, Diagnostic, Severity, Span};
use crate::util::text::pluralize;

/// The globs for the usual places of a document, relative to the project.
pub const USUAL_OPENAPI_GLOBS: [&str; 5] = [
    "{openapi,swagger}.{json,yaml,yml}",
    "api/{openapi,swagger}.{json,yaml,yml}",
    "docs/{openapi,swagger}.{json,yaml,yml}",
    "openapi/{openapi,swagger}.{json,yaml,yml}",
    "spec/{openapi,swagger}.{json,yaml,yml}",
];

/// A listed file that is a schema or a document, or that does not parse.
pub struct CandidateFile<'c> {
    pub path: &'c Path,
    /// This is `None` if the file does not parse.
    pub document: Option<&'c Document>,
    /// The user has named this very file.
    pub is_named: bool,
    /// The position in `schemas` of the entry that lists the file, if one does.
    pub entry: Option<usize>,
    /// The file does not parse, and its text looks like that of a whole API.
    pub is_broken_api: bool,
}

/// An OpenAPI document among the candidates.
#[derive(Clone, Copy)]
struct CandidateApi<'c> {
    document: &'c Document,
    is_named: bool,
}

/// Returns the files that are not documented by themselves. A reference can still open them.
pub fn undocumented_files(
    files: &[CandidateFile],
    read: ReadFile,
    notes: &mut Vec<Diagnostic>,
) -> FxHashSet<PathBuf> {
    let apis = candidate_apis(files);
    if apis.is_empty() || files.len() == 1 {
        return FxHashSet::default();
    }

    let documents = files.iter().filter_map(|file| file.document);
    let hyper_schemas: Vec<_> = documents
        .filter(|document| is_hyper_schema(&document.root))
        .collect();
    let has_an_api = apis.iter().any(|api| has_operations(&api.document.root));

    let documented = if hyper_schemas.is_empty() && has_an_api {
        // The project is one of OpenAPI, so each document counts unless it is a copy.
        distinct_apis(&apis, notes)
    } else if hyper_schemas.is_empty() && apis.len() == files.len() {
        // No document has operations, which a later note reports.
        return FxHashSet::default();
    } else {
        // Beside other schemas, a document counts only if the user named it.
        named_apis(&apis, notes)
    };

    // Start from every document that was only found, add the fragments, and then take out the
    // documented ones. So a document that the user named is left out only as a fragment of another.
    let found = apis.iter().filter(|api| !api.is_named);
    let mut left_out: FxHashSet<_> = found.map(|api| api.document.path.clone()).collect();
    if hyper_schemas.is_empty() {
        left_out.extend(fragments(files, &documented, read, notes));
    } else if !documented.is_empty() {
        left_out.extend(unshared_fragments(&documented, &hyper_schemas, read));
    }
    for document in documented {
        left_out.remove(&document.path);
    }
    left_out
}

/// Returns a key that sorts a document before the copies that tools make of it. Authors mostly
/// write YAML, our own export is OpenAPI 3.1 as JSON, and a bundle is longer than its root file.
pub fn source_first(document: &Document) -> impl Ord + use<> {
    let is_json = !paths::has_extension(&document.path, &["yaml", "yml"]);
    let may_be_export = is_json && document.root.text("openapi") == Some("3.1.0");
    (
        !has_operations(&document.root),
        is_json,
        may_be_export,
        document.source.text.len(),
    )
}

/// Returns the note that `document` is not documented. `reason` follows the word "because".
pub fn passed_over(document: &Document, reason: &str) -> Diagnostic {
    let message = format!("this OpenAPI document gets no pages, because {reason}");
    Diagnostic::new(Severity::Note, Code::PassedOver, message)
        .at(document.at(Span::default()))
        .help("to document it, name the file in `schemas` or as a PATH")
}

fn candidate_apis<'c>(files: &[CandidateFile<'c>]) -> Vec<CandidateApi<'c>> {
    let mut apis = Vec::new();
    for file in files {
        if let Some(document) = file.document
            && is_openapi(&document.root)
        {
            let is_named = file.is_named;
            apis.push(CandidateApi { document, is_named });
        }
    }
    apis
}

/// Returns the documents that the user has named, and notes each of the others.
fn named_apis<'c>(apis: &[CandidateApi<'c>], notes: &mut Vec<Diagnostic>) -> Vec<&'c Document> {
    let mut named = Vec::new();
    for api in apis {
        if api.is_named {
            named.push(api.document);
        } else if has_operations(&api.document.root) {
            let reason = "it lies beside hyper-schemas with links";
            notes.push(passed_over(api.document, reason));
        } else {
            notes.push(passed_over(api.document, "it has no operations"));
        }
    }
    named
}

/// Returns one document for each API that has operations.
fn distinct_apis<'c>(apis: &[CandidateApi<'c>], notes: &mut Vec<Diagnostic>) -> Vec<&'c Document> {
    let mut included = FxHashSet::default();
    for api in apis {
        if !included.contains(&api.document.path) {
            included.extend(files_of_path_items(api.document));
        }
    }

    let mut whole = apis.to_vec();
    whole.retain(|api| has_operations(&api.document.root));
    whole.retain(|api| !included.contains(&api.document.path));
    whole.sort_by_key(|api| (!api.is_named, source_first(api.document)));

    let mut by_stem: FxHashMap<_, &Document> = FxHashMap::default();
    let mut by_outline = FxHashMap::default();
    let mut distinct = Vec::new();
    for CandidateApi { document, is_named } in whole {
        let stem = document.path.with_extension("");
        let outline = outline(document);
        if !is_named && let Some(first) = by_stem.get(&stem).or(by_outline.get(&outline)) {
            let reason = format!("it is taken for a copy of {}", first.source.name);
            notes.push(passed_over(document, &reason));
            continue;
        }
        by_stem.insert(stem, document);
        by_outline.insert(outline, document);
        distinct.push(document);
    }
    distinct
}

/// Returns the other files from which `document` takes its `paths`, or entries of them.
fn files_of_path_items(document: &Document) -> Vec<PathBuf> {
    let Some(paths) = document.root.get("paths") else {
        return Vec::new();
    };
    let path_items = paths.members().iter().map(|member| &member.value);
    path_items
        .chain([paths])
        .filter_map(|node| file_of_reference(document, node.text("$ref")?))
        .filter(|file| *file != document.path)
        .collect()
}

/// Returns the title, the version, the paths and the webhooks, which the copies of a document share.
fn outline(document: &Document) -> Vec<&str> {
    let root = &document.root;
    let mut outline = Vec::new();
    for key in ["paths", "webhooks"] {
        for member in root.members_of(key) {
            match &*member.key {
                // Two documents that keep all their paths in other files may well differ.
                "$ref" => outline.push(&*document.source.name),
                name => outline.push(name),
            }
        }
    }
    outline.sort_unstable();

    if let Some(info) = root.get("info") {
        for key in ["title", "version"] {
            outline.extend(info.get(key).and_then(|value| value.scalar_text()));
        }
    }
    outline
}

/// Returns the files that `documented` refer to, and the unused files that are listed with them.
fn fragments(
    files: &[CandidateFile],
    documented: &[&Document],
    read: ReadFile,
    notes: &mut Vec<Diagnostic>,
) -> FxHashSet<PathBuf> {
    let mut fragments = referenced_files(documented, read);
    fragments.extend(documented.iter().map(|document| document.path.clone()));

    // These are the entries of the `schemas` setting that list a part of a documented API.
    let entries: FxHashSet<_> = files
        .iter()
        .filter(|file| fragments.contains(file.path))
        .map(|file| file.entry)
        .collect();

    let mut unused = Vec::new();
    for file in files {
        let is_api = match file.document {
            Some(document) => is_openapi(&document.root) && has_operations(&document.root),
            None => file.is_broken_api,
        };
        let shares_an_entry = !file.is_named && entries.contains(&file.entry);
        if shares_an_entry && !is_api && !fragments.contains(file.path) {
            unused.push(file.path);
        }
    }

    if let Some(document) = documented.first()
        && let Some(example) = unused.first()
    {
        notes.push(unused_files_note(document, example, unused.len()));
    }
    fragments.extend(unused.into_iter().map(Path::to_owned));
    fragments
}

fn unused_files_note(document: &Document, example: &Path, count: usize) -> Diagnostic {
    let folder = document.path.parent().unwrap_or(&document.path);
    let message = format!(
        "no `$ref` leads to {} near this document, such as {}",
        pluralize(count, "file"),
        paths::relative(folder, example)
    );
    Diagnostic::new(Severity::Note, Code::PassedOver, message)
        .at(document.at(Span::default()))
        .help("such a file gets no section, unless you name it in `schemas` or as a PATH")
}

/// Returns the files that `documented` refer to, apart from `hyper_schemas` and those that they use.
fn unshared_fragments(
    documented: &[&Document],
    hyper_schemas: &[&Document],
    read: ReadFile,
) -> FxHashSet<PathBuf> {
    let mut fragments = referenced_files(documented, read);
    for path in referenced_files(hyper_schemas, read) {
        fragments.remove(&path);
    }
    for schema in hyper_schemas {
        fragments.remove(&schema.path);
    }
    fragments
}
