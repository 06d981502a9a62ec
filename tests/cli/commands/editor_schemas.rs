//! The schemas for editors, and annotations for CI.

use serde_json::{Value, json};

use crate::support::*;

fn validator(subject: &str) -> jsonschema::Validator {
    jsonschema::draft7::new(&parse(
        &Project::new().succeed(&format!("schema {subject}")).stdout,
    ))
    .unwrap()
}

fn toml_as_data(text: &str) -> Value {
    serde_json::to_value(toml::from_str::<toml::Table>(text).unwrap()).unwrap()
}

#[test]
fn the_schema_of_the_configuration_takes_what_is_read_and_refuses_what_is_not() {
    let (schema, example) = (
        validator("config"),
        Project::example().read("docs-config.toml"),
    );
    assert!(schema.is_valid(&toml_as_data(&example)));
    for text in [
        "apiURL = 'https://a.example'\nsamples = 'all'\nallow = ['broken-link:guides/**', 'field-removed']\ntry_it = false",
        "labels = { status_404 = 'Weg', required = 'Pflicht' }\nendpointOptions.curlHeaders = { A = 'b' }",
        "[packages.a]\ndist = 'a'\n[[packages.a.versions]]\nname = 'v1'",
        "titel = 'x'",
        "api_url = 'a.example'",
        "samples = ['cobol']",
        "allow = ['syntax']",
        "labels = { requierd = 'x' }",
        "accent_color = 'red'",
        "security.a.type = 'digest'",
        "[[versions]]\nname = 'v1'\ndestination = 'x'",
        "[[versions]]\ntitle = 'x'",
    ] {
        let is_read = Project::of(&plain("Book")).config(text).run("build").status == Some(0);
        assert_eq!(schema.is_valid(&toml_as_data(text)), is_read, "{text}");
    }
}

#[test]
fn the_schema_of_the_keywords_takes_the_example_and_refuses_wrong_forms() {
    let schema = validator("keywords");
    for (name, text) in tree(&Project::example().path("example-schemas"))
        .iter()
        .filter(|(name, _)| name.ends_with(".json"))
    {
        assert_eq!(
            schema
                .iter_errors(&parse(text))
                .next()
                .map(|error| error.to_string()),
            None,
            "{name}"
        );
    }
    for wrong in [
        json!({"type": "text"}),
        json!({"items": {"private": "maybe"}}),
        json!({"links": [{"responses": {"404": {"headers": 1}}}]}),
    ] {
        assert!(!schema.is_valid(&wrong), "{wrong}");
    }
}

#[test]
fn init_wires_both_up_and_keeps_the_users_settings() {
    let project = Project::new();
    project.succeed("init");
    assert!(
        project
            .read("docs-config.toml")
            .starts_with("#:schema ./.hyperdocs/config.schema.json\n")
    );
    let keywords = format!(
        "schemas/{}",
        parse(&project.read("schemas/note.json"))["$schema"]
            .as_str()
            .unwrap()
    );
    assert_eq!(
        project.read(&keywords),
        project.succeed("schema keywords").stdout
    );
    assert_eq!(
        project.read(".hyperdocs/config.schema.json"),
        project.succeed("schema config").stdout
    );
    assert_has(
        &project.succeed("build . --strict").stderr,
        &["Built 1 section"],
    );
    let existing = Project::new().json("api/a.json", &plain("Book"));
    existing.succeed("init");
    assert_eq!(
        parse(&existing.read(".vscode/settings.json"))["json.schemas"][0]["fileMatch"],
        json!(["/api/**/*.json"])
    );
    let with_settings = Project::new().file(".vscode/settings.json", "{}");
    assert_has(
        &with_settings.succeed("init").stderr,
        &["Kept .vscode/settings.json"],
    );
}

#[test]
fn annotations_name_files_from_the_top_of_the_checkout() {
    let project = Project::new().file(
        "api/schemas/a,b.json",
        "{\"properties\": {\n\"a\": {\"$ref\": \"#/100%\"}}}",
    );
    let mut command = project.command("check --message-format github");
    let run = Run::of(
        command
            .current_dir(project.path("api"))
            .env("GITHUB_WORKSPACE", project.path("")),
    );
    assert_eq!((run.status, run.stdout.lines().count()), (Some(1), 1));
    assert_has(
        &run.stdout,
        &[
            "::warning file=api/schemas/a%2Cb.json,line=2,col=15,title=unresolved-ref::`#/100%25` leads nowhere%0A",
        ],
    );
}
