//! Writes a schema's annotations: the keywords that refuse no value, such as `default`.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::examples::ExampleMap;
use super::json::{KeywordMap, null_if_false, without_nulls};
use crate::diagnostic::{Code, Diagnostic};
use crate::export::views::ViewScope;
use crate::resolve::{further_reading, xml_root_name};
use crate::schema::{Merged, Schema, SchemaExample, SchemaId, Validator, meaning_key};

impl<'a> Exporter<'a> {
    /// Writes the annotations of the schema `id`. `merged` is that schema, with any that are
    /// flattened into it.
    pub fn write_annotations(
        &mut self,
        out: &mut KeywordMap,
        merged: &Merged<'a>,
        id: SchemaId,
        scope: ViewScope,
    ) {
        out.set_if_some("default", self.valid_default(merged, id));
        if let Some(examples) = merged.annotation(own_examples) {
            self.write_examples(out, examples, scope);
        }
        out.set_unless_empty("x-enumDescriptions", self.enum_descriptions(merged));
        let docs = merged.annotation(|schema| further_reading(schema.external_docs()?));
        out.set_if_some("externalDocs", self.further_reading(docs.as_ref()));
        out.set_if_some("xml", xml_object(merged));
        out.set_if_true("deprecated", merged.is_deprecated());

        // A schema with a view is one that a request has, and `readOnly` would hide it there.
        if scope.view.is_none() {
            out.set_if_true("readOnly", merged.read_only().is_on());
        }
        out.set_if_true("writeOnly", merged.any(|schema| schema.marks.write_only));
    }

    /// Returns the schema's `default`. One that the schema refuses is left out, with a warning.
    fn valid_default(&mut self, merged: &Merged<'a>, id: SchemaId) -> Option<Value> {
        let (owner, node) =
            merged.annotation(|schema| schema.default.map(|node| (schema, node)))?;
        let value = self.schemas.value(node);

        let mut validator = Validator::new(merged.graph);
        validator.check_formats = true;
        if validator.accepts(&[id], &value) {
            return Some(value);
        }

        let message = "this default breaks its schema, which OpenAPI forbids, and is left out";
        let warning = Diagnostic::warning(Code::ExportLoss, message)
            .at(owner.place.at(node.span))
            .help("correct the default, or its schema");
        self.diagnostics.push(warning);
        None
    }

    /// Writes `examples`. Those have no names in JSON Schema, so each example with a title or a
    /// description is listed again under `x-examples`.
    fn write_examples(&self, out: &mut KeywordMap, examples: &[SchemaExample], scope: ViewScope) {
        let mut values = Vec::new();
        let mut named = ExampleMap::new(self.relink);

        for example in examples {
            let mut value = self.schemas.value(example.value);
            if let Some(members) = value.as_object_mut() {
                members.retain(|name, _| !self.views.omits(scope, name));
            }

            if example.title.is_some() || example.description.is_some() {
                named.add(example.title, example.description, value.clone());
            }
            values.push(value);
        }

        out.set_unless_empty("examples", values);
        out.set_unless_empty("x-examples", named.into_map());
    }

    /// Returns the description of each allowed value that has one, by the value.
    fn enum_descriptions(&self, merged: &Merged) -> Map<String, Value> {
        let mut descriptions = Map::new();
        if !merged.any(|schema| !schema.meanings.is_empty()) {
            return descriptions;
        }

        for position in merged.by_precedence() {
            for meaning in &merged.parts[position].schema.meanings {
                descriptions
                    .entry(&meaning.value)
                    .or_insert_with(|| self.prose(meaning.description).into());
            }
        }

        let Some(allowed) = merged.allowed_values() else {
            return descriptions;
        };
        let mut in_enum_order = Map::new();
        for value in allowed {
            if let Some((key, description)) = descriptions.swap_remove_entry(&meaning_key(value)) {
                in_enum_order.insert(key, description);
            }
        }
        in_enum_order
    }
}

/// Returns the schema's examples, or `None` if it has none.
fn own_examples<'a>(schema: &'a Schema<'a>) -> Option<&'a [SchemaExample<'a>]> {
    if schema.examples.is_empty() {
        None
    } else {
        Some(&schema.examples)
    }
}

/// Writes the schema's XML Object, if it has one.
fn xml_object(merged: &Merged) -> Option<Value> {
    let xml = merged.annotation(Schema::xml)?;
    Some(without_nulls(json!({
        "name": xml.name,
        "namespace": xml.namespace,
        "prefix": xml.prefix,
        "attribute": null_if_false(xml.is_attribute),
        "wrapped": null_if_false(xml.is_wrapped),
    })))
}

/// Gives the root element of an XML body the name that the site shows, unless the author names it.
/// OpenAPI would otherwise take the name of its component.
pub fn name_the_xml_root(schema: &mut Value, merged: &Merged) {
    let Some(root) = merged.parts.first() else {
        return;
    };
    let mut xml = xml_object(merged).unwrap_or_else(|| json!({}));
    if !schema.is_object() || xml.get("name").is_some() {
        return;
    }

    if merged
        .graph
        .all
        .named
        .contains_key(&merged.graph.origin(root.id))
    {
        // The component has the very name that the site shows.
        return;
    }
    xml["name"] = xml_root_name(merged).into();
    schema["xml"] = xml;
}
