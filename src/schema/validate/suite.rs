//! Runs the official JSON Schema test suite through our reader and validator.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::config::{Config, Overrides};
use crate::load::{Disk, Library, Store, paths};
use crate::schema::{AllSchemas, SchemaGraph, Validator};

/// The groups of tests in which we differ, as `draft/file: group`, under comments that say why.
const KNOWN_DIFFERENCES: &str = include_str!("../suite_differences.txt");

/// Writes a project whose only schema is `schema`.
fn write_project(folder: &Path, schema: &Value) {
    // A file must hold an object.
    let schema = if schema.is_object() {
        schema.clone()
    } else {
        json!({"allOf": [schema]})
    };
    fs::write(folder.join("docs-config.toml"), "schemas = ['case.json']").unwrap();
    fs::write(folder.join("case.json"), schema.to_string()).unwrap();
}

/// Counts the `tests` of `schema` that get another verdict from us.
fn count_differences(schema: &Value, tests: &[Value]) -> usize {
    let folder = tempfile::tempdir().unwrap();
    write_project(folder.path(), schema);

    let disk = Disk::default();
    let store = Store::default();
    let diagnostics = &mut Vec::new();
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

    let mut differences = 0;
    for test in tests {
        let mut validator = Validator::new(SchemaGraph::new(&schemas, None));
        if test["valid"] != validator.accepts(&[root], &test["data"]) {
            differences += 1;
        }
    }
    differences
}

#[test]
#[ignore = "needs the JSON Schema test suite in the folder JSON_SCHEMA_SUITE"]
fn the_official_suite_differs_only_where_we_know() {
    let folder = std::env::var("JSON_SCHEMA_SUITE").unwrap();
    let mut test_count = 0;
    let mut difference_count = 0;
    let mut differing_groups = BTreeSet::new();

    for entry in WalkDir::new(&folder) {
        let file = entry.unwrap().into_path();
        if file.extension().is_none_or(|extension| extension != "json") {
            continue;
        }
        let name = paths::relative(Path::new(&folder), &file.with_extension(""));
        let groups: Vec<Value> = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();

        for group in groups {
            let tests = group["tests"].as_array().unwrap();
            let differences = count_differences(&group["schema"], tests);
            test_count += tests.len();
            difference_count += differences;
            if differences > 0 {
                let description = group["description"].as_str().unwrap();
                differing_groups.insert(format!("{name}: {description} ({differences})"));
            }
        }
    }
    println!("{difference_count} of {test_count} tests differ");

    let known: BTreeSet<_> = KNOWN_DIFFERENCES
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(str::to_owned)
        .collect();
    let new: Vec<_> = differing_groups.difference(&known).collect();
    let mended: Vec<_> = known.difference(&differing_groups).collect();

    assert!(test_count > 3_000);
    assert!(
        new.is_empty() && mended.is_empty(),
        "new: {new:#?}\nmended: {mended:#?}"
    );
}
