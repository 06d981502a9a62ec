//! Data flows one way: see `docs/architecture.md`.

use std::path::Path;

use crate::driver::tree;

/// Each module may use only those before it.
const ORDER: &str = "limits text html uri value media_type site_files diagnostic hooks workers load config labels markdown schema public example model sample resolve api diff render export publish serve mock pipeline watch generator editor init";

/// The code of each file in `src/`, by its path there.
fn sources() -> impl Iterator<Item = (String, String)> {
    tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".rs"))
}

fn rank(path: &str) -> Option<usize> {
    let module = path
        .split(|c: char| !c.is_ascii_lowercase() && c != '_')
        .next()?;
    ORDER.split(' ').position(|known| known == module)
}

#[test]
fn no_module_uses_a_later_one() {
    for (file, code) in sources().filter(|(file, _)| {
        !["lib.rs", "main.rs", "cli/"]
            .iter()
            .any(|top| file.starts_with(top))
    }) {
        let own = rank(&file).unwrap_or_else(|| panic!("{file} has no place in the order"));
        let code = code
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        for path in code.flat_map(|line| line.split("crate::").skip(1)) {
            let mut used = path
                .strip_prefix('{')
                .map_or(vec![path], |list| list.split(", ").collect())
                .into_iter();
            assert!(
                used.all(|path| rank(path).is_some_and(|other| other <= own)),
                "{file} uses {path}"
            );
        }
    }
}

#[test]
fn only_the_public_stage_gets_the_private_parts() {
    let holders = sources()
        .filter(|(_, code)| code.contains("AllSchemas"))
        .map(|(file, _)| file);
    assert_eq!(
        holders
            .filter(|file| !file.starts_with("schema/"))
            .collect::<Vec<_>>(),
        ["pipeline/mod.rs", "public/mod.rs"]
    );
}
