//! Data flows one way, as `docs/architecture.md` describes.

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::tree;

/// Each module may use only those before it.
const ORDER: &str = "limits util diagnostic hooks load config labels markdown schema public \
    example model sample resolve api diff render export publish serve mock pipeline watch \
    generator editor init";

/// The code of each Rust file in `src/`, without its comments, by its path there.
fn sources() -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    for (file, text) in tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        if file.ends_with(".rs") {
            let code = text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            sources.insert(file, code.collect::<Vec<_>>().join("\n"));
        }
    }
    sources
}

/// The module that a path such as `schema/form.rs` or `schema::Link` starts with.
fn first_module(path: &str) -> &str {
    let end = path.find(|letter: char| !letter.is_ascii_lowercase() && letter != '_');
    &path[..end.unwrap_or(path.len())]
}

/// The modules that `code` names, as in `crate::load::Disk` or `crate::{load, render}`.
fn used_modules(code: &str) -> Vec<&str> {
    let mut modules = Vec::new();
    for path in code.split("crate::").skip(1) {
        let Some(list) = path.strip_prefix('{') else {
            modules.push(first_module(path));
            continue;
        };
        let (list, _rest) = list.split_once("};").unwrap();
        for entry in list.split_terminator(',') {
            modules.push(first_module(entry.trim()));
        }
    }
    modules
}

fn rank(module: &str) -> Option<usize> {
    ORDER.split(' ').position(|known| known == module)
}

#[test]
fn no_module_uses_a_later_one() {
    for (file, code) in sources() {
        let own = first_module(&file);
        if ["lib", "main", "cli"].contains(&own) {
            continue;
        }
        let own_rank = rank(own).unwrap_or_else(|| panic!("{file} has no place in the order"));
        for used in used_modules(&code) {
            let used_rank =
                rank(used).unwrap_or_else(|| panic!("{file} uses the unknown `{used}`"));
            assert!(used_rank <= own_rank, "{file} uses {used}");
        }
    }
}

#[test]
fn only_the_public_stage_gets_the_private_parts() {
    let mut holders = Vec::new();
    for (file, code) in sources() {
        if code.contains("AllSchemas") && !file.starts_with("schema/") {
            holders.push(file);
        }
    }
    assert_eq!(holders, ["pipeline/mod.rs", "public/mod.rs"]);
}
