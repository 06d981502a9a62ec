//! `docs init`.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn init_starts_a_project_that_builds_strictly_and_overwrites_nothing() {
    let project = Project::new();
    project.succeed("init");
    project.succeed("build --strict");
    let uncommented = project
        .read("docs-config.toml")
        .lines()
        .map(|line| match line.strip_prefix("# ") {
            Some(setting)
                if setting.starts_with('[')
                    || (setting.contains(" = ")
                        && !setting.contains("logo")
                        && !setting.contains("guides")) =>
            {
                format!("{setting}\n")
            }
            _ => format!("{line}\n"),
        })
        .collect::<String>();
    project.write("docs-config.toml", &uncommented);
    project.succeed("build --strict");
    assert_has(
        &project.read("dist/index.html"),
        &["My API", "401 Unauthorized"],
    );
    assert_has(&project.succeed("init").stderr, &["Kept docs-config.toml"]);
    assert_eq!(project.read("docs-config.toml"), uncommented);
}

#[test]
fn init_finds_the_schemas_that_are_there() {
    let project = Project::new()
        .json("p/api/v1/a.json", &plain("A"))
        .json("p/api/v1/deep/b.json", &plain("B"))
        .json("p/c.json", &plain("C"))
        .file("p/data/x.json", "[]");
    project.succeed("init p");
    assert_has(
        &project.read("p/docs-config.toml"),
        &["schemas = [\"api/v1\", \"c.json\"]"],
    );
    assert!(!project.path("p/schemas").exists());
}

fn listed_line(project: &Project) -> String {
    let config = project.read("docs-config.toml");
    let line = config.lines().find(|line| line.starts_with("schemas = "));
    line.unwrap().to_owned()
}

fn pen(id: &str) -> Value {
    let mut schema = plain("Pen");
    schema["id"] = id.into();
    schema
}

#[test]
fn init_lists_one_form_of_a_prmd_project_wherever_it_is() {
    let meta = json!({"title": "Shop", "links": [{"rel": "self", "href": API}]});
    for folder in ["", "docs/schema/", "api/spec/"] {
        let project = Project::new()
            .json(&format!("{folder}meta.json"), &meta)
            .json(&format!("{folder}schemata/pen.json"), &pen("schemata/pen"))
            .json(&format!("{folder}blank.json"), &pen("schemata/blank"));
        project.succeed("init");
        assert_eq!(
            listed_line(&project),
            format!("schemas = [\"{folder}schemata\"]")
        );
        assert_has(&project.read("docs-config.toml"), &["blank.json"]);
        assert_eq!(project.model()["title"], "Shop");
    }

    let combined = json!({"definitions": {"pen": plain("Pen")}, "properties": {"pen": {"$ref": "#/definitions/pen"}}});
    for file in ["schema.json", "api.json"] {
        let project = Project::new()
            .json("parts/meta.json", &json!({"id": "shop"}))
            .json("parts/pen.json", &pen("pen"))
            .json(file, &combined);
        project.succeed("init");
        assert_eq!(listed_line(&project), format!("schemas = [\"{file}\"]"));
    }
}

#[test]
fn init_lists_helper_types_only_if_references_need_that() {
    for (reference, listed) in [
        ("../types/size.json", "schemas = [\"api\"]"),
        ("urn:shop:size", "schemas = [\"api\", \"types\"]"),
    ] {
        let pen = book(
            json!({"title": "Pen", "properties": {"size": {"$ref": reference}}}),
            json!({}),
        );
        let size = json!({"$id": "urn:shop:size", "properties": {"mm": {"type": "integer"}}});
        let project = Project::new()
            .json("api/pen.json", &pen)
            .json("types/size.json", &size);
        project.succeed("init");
        assert_eq!(listed_line(&project), listed);
        project.succeed("check");
        assert_eq!(column(&project.model()["sections"], "title"), ["Pen"]);
    }
}

#[test]
fn init_keeps_a_root_that_has_no_links() {
    let root = json!({"title": "Shop", "properties": {"pen": {"$ref": "resources/pen.json"}}});
    let project = Project::new()
        .json("spec/api.json", &root)
        .json("spec/resources/pen.json", &plain("Pen"));
    project.succeed("init");
    assert_eq!(project.model()["title"], "Shop");
}

#[test]
fn init_lists_the_objects_beside_a_resource() {
    let address = json!({"properties": {"street": {"type": "string"}}});
    let project = Project::new()
        .json("address.json", &address)
        .json("pen.json", &plain("Pen"));
    project.succeed("init");
    assert_eq!(
        listed_line(&project),
        "schemas = [\"address.json\", \"pen.json\"]"
    );
}

#[test]
fn init_passes_over_docas_app() {
    let contents = json!({"id": "getting-started", "title": "Start", "hidden": true, "links": [{"title": "Requests"}]});
    let project = Project::new()
        .json("api/pen.json", &plain("Pen"))
        .json("documentation/getting-started.json", &contents)
        .file("documentation/schemas.js", "")
        .file("documentation/config.js", "")
        .file("documentation/package.json", "{}");
    project.succeed("init");
    assert_eq!(listed_line(&project), "schemas = [\"api\"]");
    assert!(!project.read("docs-config.toml").contains("documentation"));
}

#[test]
fn a_second_init_writes_what_is_empty_or_missing() {
    let project = Project::new();
    project.succeed("init");
    let whole = tree(&project.path(""));

    for name in whole.keys() {
        project.write(name, "");
        project.succeed("init");
        assert_eq!(tree(&project.path("")), whole, "{name}");

        std::fs::remove_file(project.path(name)).unwrap();
        project.succeed("init");
        assert_eq!(tree(&project.path("")), whole, "{name}");
    }
}

#[test]
fn init_adds_nothing_to_a_handwritten_project_and_keeps_an_emptied_template() {
    let project = Project::new().config("title = 'Mine'");
    project.succeed("init");
    assert_eq!(tree(&project.path("")).len(), 1);

    let project = project.file("docs-theme/templates/top_bar.hbs", "");
    project.succeed("init --templates");
    assert_eq!(project.read("docs-theme/templates/top_bar.hbs"), "");
}
