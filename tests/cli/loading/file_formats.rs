//! Finding files, and reading them as people save them.

use serde_json::json;

use crate::support::*;

fn saved_forms(text: &str) -> [Vec<u8>; 4] {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

#[test]
fn every_encoding_gives_the_same_model() {
    let files = [
        (
            "schemas/a.json",
            "{\"title\": \"Küche 台所\",\n\"properties\": {\"n\": {}}}",
        ),
        (
            "schemas/b.yml",
            "title: Bé\ndescription: |\n  one\n  two\ntype: object\n",
        ),
        (
            "docs-config.toml",
            "title = 'Ünï'\ndescription = '''\na\nb'''\n",
        ),
    ];
    let model = |form: Option<usize>| {
        let saved = |text: &str| form.map_or(text.into(), |form| saved_forms(text)[form].clone());
        files
            .iter()
            .fold(Project::new(), |project, (name, text)| {
                project.file(name, saved(text))
            })
            .model()
    };
    let clean = model(None);
    assert_eq!(column(&clean["sections"], "title"), ["Küche 台所", "Bé"]);
    (0..4).for_each(|form| assert_eq!(model(Some(form)), clean));
}

#[test]
fn a_legacy_code_page_is_named() {
    let project = Project::new().file(
        "schemas/a.json",
        b"{\"type\": \"object\",\n \"title\": \"K\xfcche\"}",
    );
    assert_has(
        &project.fail("build"),
        &["schemas/a.json:2:13", "code page"],
    );
}

#[test]
fn what_copying_does_to_a_file_is_named() {
    for (text, cause) in [
        ("```json\n{}\n```", "code fence"),
        ("{“a”: 1}", "typographic quote"),
        ("{\"a\"\u{a0}x 1}", "no-break space"),
    ] {
        assert_has(
            &Project::new().file("schemas/a.json", text).fail("build"),
            &[cause],
        );
    }
}

#[test]
fn comments_and_trailing_commas_are_allowed_and_missing_commas_are_not() {
    let project = Project::new().file(
        "schemas/Mön dossier/A.JSONC",
        "// a\n{\"type\": \"object\", /* b */ \"title\": \"T\",}",
    );
    assert_eq!(column(&project.model()["sections"], "title"), ["T"]);
    project.write("schemas/b.json", "{\n  \"a\": 1\n  \"b\": 2\n}");
    project.write("schemas/c.yaml", "a: 1\nb: [\n");
    assert_has(
        &project.fail("build"),
        &[
            "error[syntax]",
            "schemas/b.json:3:3",
            "\"b\": 2",
            "expected `,` or `}`",
            "schemas/c.yaml:",
        ],
    );
}

#[test]
fn a_folder_means_its_schemas_and_nothing_else() {
    let mut project = Project::new()
        .json("a/b/book.json", &plain("Book"))
        .file("a/data.json", "[1]")
        .file("ci.yml", "on: push")
        .file(
            "saved.json",
            r#"{"id": 3, "links": [{"rel": "self", "href": "/3"}]}"#,
        )
        .file("package.json", "{");
    for skipped in ["node_modules/x", "target", ".cache", "dist"] {
        project = project.json(&format!("{skipped}/other.json"), &plain("Other"));
    }
    for path in [".", "a/**/*.{json,yml}", "a/b/book.json a"] {
        assert_eq!(
            column(
                &parse(&project.succeed(&format!("model {path}")).stdout)["sections"],
                "id"
            ),
            ["book"],
            "{path}"
        );
    }
}

#[test]
fn no_schema_is_an_error_that_says_where_it_looked() {
    assert_has(
        &Project::new().fail("build"),
        &["no-schemas", "`schemas`, `schemata`", "docs init"],
    );
    assert_has(
        &Project::of(&plain("Book")).fail("build api/*.json"),
        &["`api/*.json`"],
    );
    assert_eq!(
        Project::of(&plain("Book"))
            .config("schemas = ['schemas', 'gone']")
            .codes(),
        ["unmatched-path"]
    );
}

#[cfg(unix)]
#[test]
fn symbolic_link_loops_end() {
    let project = Project::of(&book(
        json!({"properties": {"it": {"$ref": "self.json"}}}),
        json!({}),
    ));
    for (target, name) in [
        ("..", "schemas/up"),
        (".", "schemas/here"),
        ("self.json", "schemas/self.json"),
        ("api.json", "schemas/again.json"),
    ] {
        std::os::unix::fs::symlink(target, project.path(name)).unwrap();
    }
    assert_eq!(column(&project.model()["sections"], "id"), ["book"]);
}
