//! A generator of your own, using every hook: examples as YAML, a computed field attribute,
//! a Handlebars helper, and then another template engine altogether.
//!
//! Run it from the repository with `cargo run --example custom_generator [OUT_DIR]`.

use std::path::{Path, PathBuf};

use hyperdocs::{Diagnostics, FieldAttribute, Generator, HookError};
use serde_json::Value;

/// Block-style YAML. Scalars and keys keep their JSON form, which YAML reads the same way.
fn yaml(value: &Value) -> String {
    let entries: Vec<_> = match value {
        Value::Object(members) => members
            .iter()
            .map(|(key, member)| (format!("{}:", Value::from(&**key)), member))
            .collect(),
        Value::Array(items) => items.iter().map(|item| ("-".to_owned(), item)).collect(),
        _ => Vec::new(),
    };
    let entry = |(lead, inner): &(String, &Value)| match inner {
        Value::Object(_) | Value::Array(_) => {
            format!("{lead}\n  {}", yaml(inner).replace('\n', "\n  "))
        }
        scalar => format!("{lead} {scalar}"),
    };
    if entries.is_empty() {
        value.to_string()
    } else {
        entries.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

/// `column` is no keyword of the schemas: it is worked out from each field's name and length.
fn attribute(attribute: &FieldAttribute) -> Option<Value> {
    match attribute.name() {
        "column" => Some(
            format!(
                "{} VARCHAR({})",
                attribute.field(),
                attribute.keyword("maxLength")?
            )
            .into(),
        ),
        other => attribute.keyword(other),
    }
}

/// A template engine is anything that turns a page's context into text.
fn outline(page: &str, context: &Value) -> Result<String, HookError> {
    let sections = context["sections"]
        .as_array()
        .ok_or("a page has sections")?;
    let endpoints = sections
        .iter()
        .filter_map(|section| section["endpoints"].as_array())
        .flatten();
    Ok(endpoints.fold(format!("<pre>{page}\n"), |text, endpoint| {
        format!("{text}{} {}\n", endpoint["method"], endpoint["id"])
    }))
}

fn main() -> Result<(), Diagnostics> {
    let out = std::env::args_os()
        .nth(1)
        .map_or_else(|| PathBuf::from("dist/custom"), PathBuf::from);
    let generator = Generator::new()
        .config(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/custom/docs-config.toml"))
        .format_examples(yaml)
        .field_attributes(attribute)
        .helper("shout", |arguments| {
            Ok(arguments
                .first()
                .and_then(Value::as_str)
                .ok_or("expected text")?
                .to_uppercase()
                .into())
        });

    let with_handlebars = generator.clone().destination(out.join("site")).build()?;
    let with_own_engine = generator
        .template_engine(outline)
        .destination(out.join("outline"))
        .build()?;
    for report in [with_handlebars, with_own_engine] {
        println!("{} pages in {}", report.pages, report.destination.display());
    }
    Ok(())
}
