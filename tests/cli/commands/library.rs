//! The public Rust interface.

use hyperdocs::{Generator, HookError, Severity};
use serde_json::{Value, json};

use crate::support::*;

fn project() -> Project {
    let schema =
        json!({"properties": {"name": {"type": "string", "maxLength": 9, "example": "Emma"}}});
    Project::of(&book(
        schema,
        json!({"method": "PUT", "schema": {"$ref": "#"}}),
    ))
    .config("templates = 'page_footer.hbs'\nendpoint_options.attribute_parameters = ['room']")
    .file("page_footer.hbs", "")
}

#[test]
fn examples_and_attributes_can_be_computed() {
    let project = project();
    let generator = Generator::new()
        .folder(project.path(""))
        .format_examples(|value| format!("<{value}>"));
    let generator = generator.field_attributes(|attribute| {
        Some(json!([
            attribute.name(),
            attribute.field(),
            attribute.keyword("maxLength")
        ]))
    });
    let found = &parse(&generator.model().unwrap().text)["sections"][0]["endpoints"][0];
    assert_eq!(found["response"], r#"<{"name":"Emma"}>"#);
    assert_eq!(data(&found["request"]["body"]), json!({"name": "Emma"}));
    assert_eq!(
        found["parameters"]["optional"][0]["room"],
        json!(["room", "name", 9])
    );
}

#[test]
fn helpers_are_called_and_their_failures_have_a_place() {
    let project = project().file("page_footer.hbs", "\n{{twice title}}");
    let generator = Generator::new().folder(project.path(""));
    let report = generator
        .clone()
        .helper("twice", |arguments| {
            Ok(format!("<{0}{0}", arguments[0].as_str().unwrap()).into())
        })
        .build()
        .unwrap();
    assert_eq!((report.sections, report.endpoints, report.pages), (1, 1, 2));
    assert_has(
        &project.read("dist/book.html"),
        &["&lt;API referenceAPI reference"],
    );
    let failure = generator
        .helper("twice", |_| Err("no".into()))
        .build()
        .unwrap_err();
    assert_eq!(
        (
            failure.count(Severity::Error),
            failure.iter().next().unwrap().position()
        ),
        (1, Some(("page_footer.hbs", 2, 1)))
    );
}

#[test]
fn another_engine_renders_every_page() {
    let project = project();
    let engine = |page: &str, context: &Value| {
        Ok::<_, HookError>(format!("{page} {}", context["sections"][0]["id"]))
    };
    Generator::new()
        .folder(project.path(""))
        .template_engine(engine)
        .build()
        .unwrap();
    assert_eq!(
        [
            project.read("dist/book.html"),
            project.read("dist/index.html")
        ],
        ["book.html \"book\"", "index.html null"]
    );
}
