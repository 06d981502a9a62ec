//! A generator of your own, using every hook: examples as YAML, a computed field attribute,
//! a Handlebars helper, and then another template engine altogether.
//!
//! Run it from the repository with `cargo run --example custom_generator [OUT_DIR]`.

use std::path::{Path, PathBuf};

use hyperdocs::{Diagnostics, FieldAttribute, Generator, HookError};
use serde_json::Value;

/// Writes `value` as block-style YAML. Scalars and keys keep their JSON form, which YAML reads the same way.
fn yaml(value: &Value) -> String {
    let mut entries = Vec::new();
    match value {
        Value::Object(members) if !members.is_empty() => {
            for (key, member) in members {
                let quoted_key = Value::from(key.as_str());
                entries.push(yaml_entry(&format!("{quoted_key}:"), member));
            }
        }
        Value::Array(items) if !items.is_empty() => {
            for item in items {
                entries.push(yaml_entry("-", item));
            }
        }
        _ => return value.to_string(),
    }
    entries.join("\n")
}

/// Writes `value` after a key or a dash. An object or a list goes on the next lines, indented.
fn yaml_entry(prefix: &str, value: &Value) -> String {
    if value.is_object() || value.is_array() {
        let indented = yaml(value).replace('\n', "\n  ");
        format!("{prefix}\n  {indented}")
    } else {
        format!("{prefix} {value}")
    }
}

/// Returns the value of a custom attribute. `column` is not a keyword of the schemas: it is computed from each
/// field's name and length.
fn attribute_value(attribute: &FieldAttribute) -> Option<Value> {
    if attribute.name() != "column" {
        return attribute.keyword(attribute.name());
    }

    // A field without a `maxLength` gets no column.
    let max_length = attribute.keyword("maxLength")?;
    let column = format!("{} VARCHAR({max_length})", attribute.field());
    Some(Value::from(column))
}

/// A Handlebars helper: `{{shout title}}` gives the title in capitals.
fn shout(arguments: &[Value]) -> Result<Value, HookError> {
    match arguments.first() {
        Some(Value::String(text)) => Ok(Value::from(text.to_uppercase())),
        _ => Err("expected text".into()),
    }
}

/// A template engine is anything that turns a page's context into text. This one lists the endpoints.
fn outline(page: &str, context: &Value) -> Result<String, HookError> {
    let sections = context["sections"]
        .as_array()
        .ok_or("a page has sections")?;

    let mut text = format!("<pre>{page}\n");
    for section in sections {
        let Some(endpoints) = section["endpoints"].as_array() else {
            continue;
        };
        for endpoint in endpoints {
            text += &format!("{} {}\n", endpoint["method"], endpoint["id"]);
        }
    }
    Ok(text)
}

fn main() -> Result<(), Diagnostics> {
    let out = match std::env::args_os().nth(1) {
        Some(folder) => PathBuf::from(folder),
        None => PathBuf::from("dist/custom"),
    };

    let generator = Generator::new()
        .config(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/custom/docs-config.toml"))
        .format_examples(yaml)
        .field_attributes(attribute_value)
        .helper("shout", shout);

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
