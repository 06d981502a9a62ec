//! Which documents of a project are documented, and by which commands.

use crate::support::server::Server;
use crate::support::*;

const PEN: &str = "type: object\nproperties: {colour: {type: string, example: teal}}\n";

/// Returns a document with one operation at `path`, whose response has the schema `schema`.
fn api_with(path: &str, schema: &str) -> String {
    let content = format!("{{application/json: {{schema: {schema}}}}}");
    let responses = format!("{{200: {{description: Fine., content: {content}}}}}");
    format!(
        "openapi: 3.0.3\ninfo: {{title: Shop, version: 1}}\npaths:\n  {path}:\n    get:\n      responses: {responses}\n"
    )
}

fn api(path: &str) -> String {
    api_with(path, "{type: string}")
}

fn api_as_json(path: &str) -> serde_json::Value {
    let operation = serde_json::json!({"responses": {"204": {"description": "Fine."}}});
    super::document(
        serde_json::json!({path: {"get": operation}}),
        serde_json::json!({}),
    )
}

/// Returns a project with a document in `folder` whose schema is in `schemas/pen.yaml` below that.
fn split(folder: &str) -> Project {
    let root = api_with("/pens", "{$ref: schemas/pen.yaml}");
    Project::new()
        .file(&format!("{folder}/openapi.yaml"), root)
        .file(&format!("{folder}/schemas/pen.yaml"), PEN)
}

#[track_caller]
fn sections(project: &Project, paths: &str) -> Vec<String> {
    let model = parse(&project.succeed(&format!("model {paths}")).stdout);
    column(&model["sections"], "title")
}

#[test]
fn a_document_in_a_usual_place_needs_no_configuration() {
    for name in [
        "openapi.yaml",
        "swagger.yml",
        "api/openapi.yml",
        "docs/swagger.yaml",
        "openapi/openapi.yaml",
        "spec/openapi.yaml",
        "schemas/shop.yaml",
    ] {
        let project = Project::new().file(name, api("/pens"));
        assert_eq!(sections(&project, ""), ["Pens"], "{name}");
        assert_eq!(project.codes(), [""; 0], "{name}");
    }

    let elsewhere = Project::new().file("tests/openapi.yaml", api("/pens"));
    assert_has(&elsewhere.fail("build"), &["no-schemas"]);
}

#[test]
fn the_default_folder_may_hold_the_fragments_of_a_document() {
    let project = split(".").file("schemas/unused.yaml", PEN);
    assert_eq!(sections(&project, ""), ["Pens"]);
    assert_eq!(project.codes(), ["passed-over"]);
}

#[test]
fn schemas_that_a_document_does_not_use_stay_the_default() {
    let project = Project::new()
        .file("openapi.yaml", api("/inks"))
        .file("schemas/pen.yaml", PEN);
    assert_eq!(sections(&project, ""), ["Pen"]);
    assert_eq!(project.codes(), ["passed-over"]);
}

#[test]
fn beside_hyper_schemas_only_a_named_document_is_documented() {
    let project = Project::of(&plain("Book")).file("schemas/openapi.yaml", api("/pens"));
    assert_eq!(sections(&project, ""), ["Book"]);
    assert_eq!(project.codes(), ["passed-over"]);
    project.succeed("build --strict");

    let both = sections(&project, "schemas schemas/openapi.yaml");
    assert_eq!(both, ["Book", "Pens"]);
}

#[test]
fn fragments_get_no_sections_however_they_are_listed() {
    let saved_reply = r#"{"status": "new", "links": [{"rel": "self", "href": "/pens/1"}]}"#;
    let project = split("api")
        .file("api/schemas/unused.yaml", PEN)
        .file("api/schemas/broken.yaml", "a: [")
        .file("api/examples/pen.json", saved_reply)
        .file("api/common.yaml", "openapi: 3.0.3\ncomponents: {}");

    for paths in [
        "api",
        "api/**/*.yaml",
        "api/openapi.yaml api/schemas",
        "api/schemas/pen.yaml api/openapi.yaml",
    ] {
        assert_eq!(sections(&project, paths), ["Pens"], "{paths}");
        project.succeed(&format!("check {paths}"));
    }
    assert_has(&project.succeed("check api").stderr, &["4 files"]);
}

#[test]
fn a_document_that_another_includes_is_no_second_api() {
    let root =
        "openapi: 3.1.0\ninfo: {title: Shop}\npaths: {/pens: {$ref: 'a.yaml#/paths/~1pens'}}";
    let project = Project::new()
        .file("api/shop.yaml", root)
        .file("api/a.yaml", api("/pens").replace("Shop", "Part"));
    for paths in ["api", "api/a.yaml api/shop.yaml"] {
        assert_eq!(sections(&project, paths), ["Pens"]);
    }

    let project = project.file("api/b.yaml", api("/inks"));
    assert_eq!(sections(&project, "api"), ["Inks", "Pens"]);
}

#[test]
fn a_broken_document_is_an_error_even_beside_a_good_one() {
    let project = Project::new()
        .file("api/openapi.yaml", "openapi: 3.1.0\npaths: [")
        .json("api/openapi.json", &api_as_json("/stale"));
    for command in ["build", "build api"] {
        assert_has(&project.fail(command), &["syntax", "api/openapi.yaml"]);
    }
}

#[test]
fn the_copy_of_a_document_is_passed_over() {
    let project = split("api")
        .json("api/openapi.json", &api_as_json("/stale"))
        .json("api/bundle.json", &api_as_json("/pens"));

    for paths in ["", "api"] {
        assert_eq!(sections(&project, paths), ["Pens"]);
        let messages = project.succeed(&format!("check {paths}")).stderr;
        assert_has(&messages, &["passed-over", "api/openapi.json"]);
    }
    let model = parse(&project.succeed("model api").stdout);
    assert_eq!(items(&model["sections"][0]["endpoints"]).len(), 1);
}

#[test]
fn our_own_download_is_never_read() {
    let project = Project::new()
        .file("openapi.yaml", api("/pens"))
        .config("downloads = ['openapi']");
    project.succeed("build --out docs");
    project.succeed("build --out docs");
    project.write("openapi.yaml", api("/inks"));

    assert_eq!(sections(&project, "."), ["Inks"]);
    std::fs::remove_file(project.path("openapi.yaml")).unwrap();
    assert_has(&project.fail("check"), &["no-schemas"]);
}

#[test]
fn an_export_does_not_replace_the_document() {
    let project = Project::new().json("openapi.json", &api_as_json("/pens"));
    let messages = project.fail("export openapi --out openapi.json");
    assert_has(&messages, &["which is an input"]);
}

#[test]
fn a_diff_takes_files_and_folders() {
    let project = split("old")
        .file(
            "new/openapi.yaml",
            api_with("/pens", "{$ref: schemas/pen.yaml}"),
        )
        .file(
            "new/schemas/pen.yaml",
            "type: object\nproperties: {size: {}}",
        );

    for sides in [
        "old new",
        "old new/openapi.yaml",
        "old/openapi.yaml new/openapi.yaml",
    ] {
        assert_has(
            &project.succeed(&format!("diff {sides}")).stdout,
            &["colour"],
        );
    }
}

#[test]
fn versions_and_packages_have_their_own_documents() {
    let with_config = |config| {
        split("v2")
            .file("v1/openapi.yaml", api("/inks"))
            .config(config)
    };

    let versions = "versions = [{name = 'v2', schemas = ['v2']}, {name = 'v1', schemas = ['v1']}]";
    let site = with_config(versions).site();
    assert!(site.contains_key("pens.html") && site.contains_key("v1/inks.html"));

    let packages =
        "[packages.old]\ndestination = 'old'\nschemas = ['v1']\n[packages.new]\nschemas = ['v2']";
    let project = with_config(packages);
    assert_eq!(sections(&project, "--package old"), ["Inks"]);
    assert_eq!(sections(&project, "--package new"), ["Pens"]);
}

#[test]
fn the_preview_follows_an_edit_of_a_fragment() {
    let server = Server::start(split("api"), "watch --port 0");
    server.expect("/pens.html", "teal");

    server.save("api/schemas/pen.yaml", &PEN.replace("teal", "mauve"));
    server.expect("/pens.html", "mauve");
}

#[test]
fn init_lists_the_document_and_no_fragment() {
    for folder in [".", "api", "contracts/shop"] {
        let project = split(folder).file("tests/fixtures/old/inks.yaml", api("/inks"));
        project.succeed("init");

        let name = format!("{folder}/openapi.yaml").replace("./", "");
        let listed = format!("schemas = [\"{name}\"]");
        let passed_over = "# [\"tests/fixtures/old/inks.yaml\"]";
        assert_has(&project.read("docs-config.toml"), &[&listed, passed_over]);
        assert!(!project.path("schemas/note.json").exists());
        assert!(!project.read(".vscode/settings.json").contains("openapi"));
        assert_eq!(sections(&project, ""), ["Pens"]);
    }
}

#[test]
fn init_prefers_hyper_schemas_to_their_export() {
    let project = Project::of(&plain("Book")).file("openapi.yaml", api("/books"));
    project.succeed("init");
    assert_has(
        &project.read("docs-config.toml"),
        &["schemas = [\"schemas\"]"],
    );
}
