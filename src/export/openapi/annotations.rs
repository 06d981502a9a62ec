//! The keywords of a schema that refuse no value.

use serde_json::{Map, Value, json};

use super::examples::ExampleMap;
use super::keywords::Keywords;
use super::views::Scope;
use super::{Exporter, present};
use crate::diagnostic::{Code, Diagnostic};
use crate::schema::{Example, Merged, Schema, SchemaId, Validator, key_of};

impl<'a> Exporter<'a> {
    pub fn annotations(
        &mut self,
        out: &mut Keywords,
        merged: &Merged<'a>,
        id: SchemaId,
        scope: Scope,
    ) {
        out.set("default", self.default(merged, id));
        let examples =
            merged.first(|schema| Some(&schema.examples).filter(|examples| !examples.is_empty()));
        examples
            .into_iter()
            .for_each(|examples| self.schema_examples(out, examples, scope));
        out.set_all("x-enumDescriptions", self.meanings(merged).into_iter());
        out.set("xml", xml(merged));
        out.set("deprecated", merged.is_deprecated().then_some(true));
        out.set(
            "readOnly",
            (merged.any(|schema| schema.marks.read_only) && scope.view.is_none()).then_some(true),
        );
        out.set(
            "writeOnly",
            merged.any(|schema| schema.marks.write_only).then_some(true),
        );
    }

    fn default(&mut self, merged: &Merged<'a>, id: SchemaId) -> Option<Value> {
        let (holder, node) = merged.first(|schema| Some((schema, schema.default?)))?;
        let (value, mut validator) = (self.schemas.value(node), Validator::new(merged.graph));
        validator.check_formats = true;
        if validator.accepts(&[id], &value) {
            return Some(value);
        }
        let message = "this default breaks its schema, which OpenAPI forbids, and is left out";
        let warning = Diagnostic::warning(Code::ExportLoss, message).at(holder.place.at(node.span));
        self.diagnostics
            .push(warning.help("correct the default, or its schema"));
        None
    }

    /// JSON Schema's examples have no names, so named ones are listed once more.
    fn schema_examples(&self, out: &mut Keywords, examples: &[Example], scope: Scope) {
        let value = |example: &Example| {
            let mut value = self.schemas.value(example.value);
            if let Some(members) = value.as_object_mut() {
                members.retain(|name, _| !self.views.leaves_out(scope, name));
            }
            value
        };
        out.set_all("examples", examples.iter().map(value));
        let mut named = ExampleMap::new(self.relink);
        for example in examples
            .iter()
            .filter(|example| example.title.or(example.description).is_some())
        {
            named.add(example.title, example.description, value(example));
        }
        out.set("x-examples", named.finish());
    }

    /// What each of the allowed values means.
    fn meanings(&self, merged: &Merged) -> Map<String, Value> {
        let mut all = Map::new();
        if merged.any(|schema| !schema.meanings.is_empty()) {
            for meaning in merged
                .by_precedence()
                .into_iter()
                .flat_map(|at| &merged.parts[at].schema.meanings)
            {
                all.entry(&meaning.value)
                    .or_insert_with(|| self.prose(meaning.description).into());
            }
            if let Some(values) = merged.allowed_values() {
                return values
                    .into_iter()
                    .filter_map(|value| all.swap_remove_entry(&key_of(value)))
                    .collect();
            }
        }
        all
    }
}

fn xml(merged: &Merged) -> Option<Value> {
    let xml = merged.first(Schema::xml)?;
    Some(present(json!({
        "name": xml.name,
        "namespace": xml.namespace,
        "prefix": xml.prefix,
        "attribute": xml.is_attribute.then_some(true),
        "wrapped": xml.is_wrapped.then_some(true),
    })))
}
/// Names the root element of an XML body as the site does. OpenAPI would take the name of its component.
pub fn name_the_xml_root(schema: &mut Value, merged: &Merged) {
    let Some(root) = merged.parts.first().filter(|_| schema.is_object()) else {
        return;
    };
    let mut xml = xml(merged).unwrap_or_default();
    if xml.get("name").is_none() {
        xml["name"] = merged
            .graph
            .get(merged.graph.origin(root.id))
            .place
            .name
            .into();
        schema["xml"] = xml;
    }
}
