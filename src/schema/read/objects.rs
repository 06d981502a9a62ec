//! Reads a schema's keywords for objects.

use super::SchemaReader;
use super::keywords::{ExpectedForm, KeywordMatch, KeywordResult, is_schema};
use super::rules::expect_count;
use super::vocabulary::SCHEMA_KEYWORDS;
use crate::limits;
use crate::load::Node;
use crate::schema::form::schemas::shown_name;
use crate::schema::{ObjectRules, Schema, SchemaId, SourcePlace};

/// The keywords that are also likely names of fields. As keywords they rarely hold an object.
const LIKELY_FIELD_NAMES: [&str; 10] = [
    "id",
    "title",
    "description",
    "type",
    "format",
    "links",
    "media",
    "required",
    "pattern",
    "base",
];

impl<'a> SchemaReader<'a, '_> {
    pub(super) fn read_object_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        let rules = &mut schema.object;
        match key {
            "properties" | "patternProperties" | "dependencies" | "dependentRequired"
            | "dependentSchemas"
                if !node.is_object() =>
            {
                // PHP writes an empty object as an empty list.
                let is_empty_list = node.is_array() && node.items().is_empty();
                if !is_empty_list {
                    return Err(ExpectedForm("an object"));
                }
            }
            "properties" => self.read_properties(id, rules.get_or_insert_default(), value),
            "required" => self.read_required(schema, node)?,
            "patternProperties" => self.read_pattern_properties(id, schema, value),
            // `read_fields_listed_as_additional` reads these, after the real `properties`.
            "additionalProperties" if is_map_of_fields(node) => {}
            "additionalProperties" => {
                rules.get_or_insert_default().additional = Some(self.single_subschema(id, value)?);
            }
            "unevaluatedProperties" => {
                rules.get_or_insert_default().unevaluated = Some(self.single_subschema(id, value)?);
            }
            "propertyNames" => {
                rules.get_or_insert_default().property_names =
                    Some(self.single_subschema(id, value)?);
            }
            "minProperties" => rules.get_or_insert_default().size.min = expect_count(node)?,
            "maxProperties" => rules.get_or_insert_default().size.max = Some(expect_count(node)?),
            "dependencies" | "dependentRequired" | "dependentSchemas" => {
                self.read_dependencies(id, schema, value);
            }
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }

    /// Reads a `map` of properties that is written in `parent`. A `$ref` in the map brings in the
    /// properties of another, which come first.
    pub(super) fn read_properties(
        &mut self,
        parent: SchemaId,
        rules: &mut ObjectRules<'a>,
        map: SourcePlace<'a>,
    ) {
        if map.node.text("$ref").is_some()
            && let Some(target) = self.follow(map)
        {
            // The reference may lead to a map, or to a schema that has one.
            let borrowed = match target.get("properties") {
                Some(inner) if could_be_a_map_of_schemas(inner.node) => inner,
                _ => target,
            };
            self.add_properties(None, rules, borrowed);
        }
        self.add_properties(Some(parent), rules, map);
    }

    /// Adds the members of `map` to `rules`. Those of a borrowed map have no `parent` here.
    fn add_properties(
        &mut self,
        parent: Option<SchemaId>,
        rules: &mut ObjectRules<'a>,
        map: SourcePlace<'a>,
    ) {
        for member in map.node.members() {
            let is_reference = &*member.key == "$ref" && member.value.as_str().is_some();
            if is_reference {
                continue;
            }

            let place = map.named(&member.key, &member.value);
            let id = match parent {
                Some(parent) => self.subschema(parent, place),
                None => self.schema_at(place),
            };
            let name = shown_name(&member.key, Some(map.node), self.lowercase_id());
            rules.properties.insert(name, id);
        }
    }

    /// Reads `required`: a list of names, or draft-03's flag on the property itself.
    fn read_required(&self, schema: &mut Schema<'a>, value: &'a Node) -> Result<(), ExpectedForm> {
        if !value.is_array() {
            schema.marks.required = value.as_bool().ok_or(ExpectedForm("a list of names"))?;
            return Ok(());
        }

        let properties = schema.place.node.get("properties");
        for item in value.items() {
            let name = item.scalar_text().ok_or(ExpectedForm("a list of names"))?;
            let name = shown_name(name, properties, self.lowercase_id());
            schema
                .object
                .get_or_insert_default()
                .required
                .insert(name, item);
        }
        Ok(())
    }

    fn read_pattern_properties(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        map: SourcePlace<'a>,
    ) {
        for member in map.node.members() {
            let pattern = self.pattern(&member.key);
            let subschema = self.subschema(id, map.inner(&member.value));
            let rules = schema.object.get_or_insert_default();
            rules.patterns.push((pattern, subschema));
        }
    }

    /// Reads a `map` from a property's name to a schema, or to the names that it requires.
    fn read_dependencies(&mut self, id: SchemaId, schema: &mut Schema<'a>, map: SourcePlace<'a>) {
        for member in map.node.members() {
            if is_schema(&member.value) {
                let dependent = self.subschema(id, map.inner(&member.value));
                let logic = schema.logic.get_or_insert_default();
                logic.dependent_schemas.push((&member.key, dependent));
            } else {
                let listed = member.value.one_or_many();
                let names = listed.iter().filter_map(Node::as_str).collect();
                let rules = schema.object.get_or_insert_default();
                rules.dependent_required.push((&member.key, names));
            }
        }
    }

    /// Reads the optional fields that json-schema-docs-generator lists under
    /// `additionalProperties`, as if that were `properties`.
    pub(super) fn read_fields_listed_as_additional(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
    ) {
        let Some(map) = schema.place.get("additionalProperties") else {
            return;
        };
        if !is_map_of_fields(map.node) {
            return;
        }

        let rules = schema.object.get_or_insert_default();
        let declared_count = rules.properties.len();
        self.read_properties(id, rules, map);
        rules.listed_as_additional = rules.properties.len() - declared_count;
    }

    /// Moves draft-03's `required: true` from each property to its object, where the later drafts
    /// have it. This runs once all schemas are read, because the flag may be behind a reference.
    pub(super) fn apply_draft3_required(&mut self) {
        if !self.all.iter().any(|schema| schema.marks.required) {
            return;
        }

        for position in 0..self.all.len() {
            let Some(rules) = &self.all[position].object else {
                continue;
            };
            let flagged: Vec<_> = rules
                .properties
                .iter()
                .filter(|(_, id)| self.is_flagged_required(**id))
                .map(|(name, id)| (*name, self.all[id.index()].place.node))
                .collect();

            if let Some(rules) = &mut self.all[position].object {
                rules.required.extend(flagged);
            }
        }
    }

    /// Whether the first boolean `required` on the chain of references from `id` is true.
    fn is_flagged_required(&self, mut id: SchemaId) -> bool {
        for _ in 0..limits::REFERENCE_CHAIN {
            let schema = &self.all[id.index()];
            if let Some(flag) = schema.place.node.get("required").and_then(Node::as_bool) {
                return flag;
            }
            match schema.target() {
                Some(target) => id = target,
                None => break,
            }
        }
        false
    }
}

/// Records whether the author wrote the schema's own `properties` after what it merges.
pub(super) fn keep_written_order(schema: &mut Schema) {
    if schema.reference.is_none() && schema.logic.is_none() {
        return;
    }
    let Some(rules) = &mut schema.object else {
        return;
    };

    let mut keys = schema
        .place
        .node
        .members()
        .iter()
        .map(|member| &*member.key);
    let first = keys.find(|key| matches!(*key, "properties" | "allOf" | "$ref" | "extends"));
    rules.follows_merged = first != Some("properties");
}

/// Whether each member of `node`, apart from a `$ref`, could be the schema of a property.
fn could_be_a_map_of_schemas(node: &Node) -> bool {
    node.members()
        .iter()
        .all(|member| is_schema(&member.value) || &*member.key == "$ref")
}

/// Whether the value of `additionalProperties` is a map of fields, and not one schema.
fn is_map_of_fields(node: &Node) -> bool {
    let members = node.members();
    !members.is_empty()
        && members
            .iter()
            .all(|member| member.value.is_object() && could_be_a_field_name(&member.key))
}

fn could_be_a_field_name(key: &str) -> bool {
    let is_keyword = SCHEMA_KEYWORDS.contains(&key) || key.starts_with("x-");
    !is_keyword || LIKELY_FIELD_NAMES.contains(&key)
}
