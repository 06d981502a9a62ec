//! The official JSON Schema test suite, through our reader and validator.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use super::{AllSchemas, SchemaGraph, Validator};
use crate::config::{Config, Overrides};
use crate::load::{Disk, Library};

/// The groups of tests in which we differ, as `draft/file: group`, under comments that say why.
const KNOWN_DIFFERENCES: &str = include_str!("suite_differences.txt");

/// How many of the group's tests get another verdict from us.
fn differences(group: &Value) -> usize {
    let folder = tempfile::tempdir().unwrap();
    // A file must hold an object.
    let schema = if group["schema"].is_object() {
        group["schema"].clone()
    } else {
        serde_json::json!({"allOf": [group["schema"]]})
    };
    std::fs::write(
        folder.path().join("docs-config.toml"),
        "schemas = ['case.json']",
    )
    .unwrap();
    std::fs::write(folder.path().join("case.json"), schema.to_string()).unwrap();

    let (disk, store, diagnostics) = (
        Disk::default(),
        crate::load::Store::default(),
        &mut Vec::new(),
    );
    let overrides = Overrides {
        folder: folder.path().to_owned(),
        ..Overrides::default()
    };
    let config = Config::load(&disk, &overrides, diagnostics).unwrap();
    let library = Library::load(&store, &disk, config.schema_scope(), diagnostics).unwrap();
    let document = library.listed[0];
    let schemas = AllSchemas::read(library, &config, diagnostics).schemas;
    let root = schemas
        .ids()
        .find(|id| schemas[*id].place.node.address() == document.root.address())
        .unwrap();

    let differs = |test: &&Value| {
        test["valid"]
            != Validator::new(SchemaGraph::new(&schemas, None)).accepts(&[root], &test["data"])
    };
    group["tests"]
        .as_array()
        .unwrap()
        .iter()
        .filter(differs)
        .count()
}

#[test]
#[ignore = "needs the JSON Schema test suite in the folder JSON_SCHEMA_SUITE"]
fn the_official_suite_differs_only_where_we_know() {
    let folder = std::env::var("JSON_SCHEMA_SUITE").unwrap();
    let (mut tests, mut wrong, mut found) = (0, 0, BTreeSet::new());
    let files = walkdir::WalkDir::new(&folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    for file in files.filter(|file| file.extension().is_some_and(|ending| ending == "json")) {
        let name = crate::load::paths::relative(Path::new(&folder), &file.with_extension(""));
        let groups: Vec<Value> = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        for group in groups {
            let count = differences(&group);
            (tests, wrong) = (
                tests + group["tests"].as_array().unwrap().len(),
                wrong + count,
            );
            found.extend((count > 0).then(|| {
                format!(
                    "{name}: {} ({count})",
                    group["description"].as_str().unwrap()
                )
            }));
        }
    }
    println!("{wrong} of {tests} tests differ");
    let known: BTreeSet<_> = KNOWN_DIFFERENCES
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(str::to_owned)
        .collect();
    let (new, mended): (Vec<_>, Vec<_>) = (
        found.difference(&known).collect(),
        known.difference(&found).collect(),
    );
    assert!(
        tests > 3_000 && new.is_empty() && mended.is_empty(),
        "new: {new:#?}\nmended: {mended:#?}"
    );
}
