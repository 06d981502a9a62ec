//! Writes a schema of any dialect as JSON Schema 2020-12.
//!
//! A schema that has a name under `components/schemas` is written as a `$ref`, and any other is
//! written inline. A `$ref` to a schema with structure makes its target a component. A `$ref` to a
//! simple schema, such as an id or a date, is flattened into the schema that uses it, unless the
//! author named it.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::json::KeywordMap;
use crate::export::views::ViewScope;
use crate::schema::{ArrayRules, Bound, Logic, Merged, ObjectRules, SchemaGraph, SchemaId, Types};

/// The longest source text of a simple schema that is flattened. A longer one, such as a long
/// `enum`, is worth a component of its own.
const MAX_FLATTENED_BYTES: u32 = 1_500;

/// The keywords that can refuse null even if `type` allows it.
const KEYWORDS_THAT_REFUSE_NULL: [&str; 8] = [
    "$ref", "allOf", "oneOf", "anyOf", "not", "if", "enum", "const",
];

impl<'a> Exporter<'a> {
    /// Writes `components/schemas`. Writing one component may name more, which are written in turn.
    pub fn component_schemas(&mut self) -> Map<String, Value> {
        let mut written = Map::new();
        while let Some((&key, name)) = self.components.names.get_index(written.len()) {
            let name = name.clone();
            let scope = ViewScope {
                graph: SchemaGraph::new(self.schemas, key.resource),
                view: key.view,
            };
            written.insert(name, self.inline_schema(key.id, scope));
        }

        self.add_subtype_mappings(&mut written);
        written
    }

    /// Returns the `$ref` to the component for `id`. That is the schema as it is written, unless
    /// `scope` needs its own version of it.
    pub fn reference(&mut self, id: SchemaId, mut scope: ViewScope<'a>) -> String {
        let suffix = if self.views.is_sent_by_the_api(scope) {
            "Payload"
        } else if self.views.is_merge_patch(scope) {
            "Patch"
        } else {
            "Input"
        };
        if !self.views.needs_own_version(scope, id) {
            scope = scope.without_view();
        }
        self.components.reference(scope, id, suffix)
    }

    /// Writes a schema that holds when all of `schemas` do.
    pub fn combined_schema(&mut self, schemas: &[SchemaId], mut scope: ViewScope<'a>) -> Value {
        let graph = scope.graph;
        if schemas
            .iter()
            .all(|id| graph.get(*id).place.states_its_requests())
        {
            scope = scope.without_view();
        }

        match schemas {
            [] => json!({}),
            [only] => self.schema(*only, scope),
            several => json!({"allOf": self.all_of_members(several, scope)}),
        }
    }

    /// Writes the schema of a parameter or a header, which is a string if no schema describes it.
    pub fn schema_or_string(&mut self, schemas: &[SchemaId], scope: ViewScope<'a>) -> Value {
        if schemas.is_empty() {
            json!({"type": "string"})
        } else {
            self.combined_schema(schemas, scope)
        }
    }

    /// Writes `id` as a `$ref` if it is a component, and inline otherwise.
    fn schema(&mut self, id: SchemaId, scope: ViewScope<'a>) -> Value {
        let schema = scope.graph.get(id);
        if schema.is_synthetic && !schema.has_assertions() {
            // This only adds what is written beside the schema of a parameter or a body.
            return match schema.target() {
                Some(target) => self.schema(target, scope),
                None => json!({}),
            };
        }

        if self.components.name(scope.graph, id).is_some() {
            json!({"$ref": self.reference(id, scope)})
        } else {
            self.inline_schema(id, scope)
        }
    }

    /// Writes the keywords of `id`.
    fn inline_schema(&mut self, id: SchemaId, scope: ViewScope<'a>) -> Value {
        let schema = scope.graph.get(id);
        if schema.types == Types::NONE {
            return Value::Bool(false);
        }
        let mut out = KeywordMap::default();

        let mut merged = scope.graph.merge(&[id]);
        if !should_flatten(&merged) {
            // The other parts are referred to, so only the schema's own keywords are written here.
            merged.parts.truncate(1);
            self.write_ref_and_all_of(&mut out, id, scope);
        }

        out.set_if_some("title", merged.annotation(|schema| schema.title));
        if let Some(description) = merged.annotation(|schema| schema.description) {
            out.set("description", self.prose(description));
        }
        write_type_keywords(&mut out, &merged);
        write_scalar_keywords(&mut out, &merged);
        self.write_annotations(&mut out, &merged, id, scope);

        if let Some(rules) = &schema.object {
            self.write_object_keywords(&mut out, rules, scope);
        }
        if let Some(rules) = &schema.array {
            self.write_array_keywords(&mut out, rules, scope);
        }
        self.write_choices(&mut out, id, scope);
        if let Some(logic) = &schema.logic {
            self.write_conditions(&mut out, logic, scope);
        }

        if merged.any(|schema| schema.nullable) {
            allowing_null(out)
        } else {
            out.into_value()
        }
    }

    fn write_ref_and_all_of(&mut self, out: &mut KeywordMap, id: SchemaId, scope: ViewScope<'a>) {
        let schema = scope.graph.get(id);
        if let Some(target) = scope.graph.target(schema) {
            let target_scope = self.views.part_scope(scope, target);
            out.set("$ref", self.reference(target, target_scope));
        }
        out.set_unless_empty("allOf", self.all_of_members(schema.all_of(), scope));
    }

    /// Writes `ids`, which all apply to the value of `scope`.
    fn all_of_members(&mut self, ids: &[SchemaId], scope: ViewScope<'a>) -> Vec<Value> {
        let mut members = Vec::new();
        for &id in ids {
            let member_scope = self.views.part_scope(scope, id);
            members.push(self.schema(id, member_scope));
        }
        members
    }

    /// Writes `id`, which applies to only some of the values of `scope`, as a choice does.
    pub fn branch_schema(&mut self, id: SchemaId, scope: ViewScope<'a>) -> Value {
        let branch_scope = self.views.branch_scope(scope, id);
        self.schema(id, branch_scope)
    }

    /// Writes `id`, which describes an item or an unnamed property of the value of `scope`.
    fn child_schema(&mut self, id: SchemaId, scope: ViewScope<'a>) -> Value {
        let child_scope = self.views.child_scope(scope, id);
        self.schema(id, child_scope)
    }

    /// Writes `id`, which describes the properties without a fixed name in the value of `scope`.
    fn unnamed_property_schema(&mut self, id: SchemaId, scope: ViewScope<'a>) -> Value {
        let written = self.child_schema(id, scope);
        if self.views.is_merge_patch(scope) {
            allowing_removal(written)
        } else {
            written
        }
    }

    /// Sets `keyword` to the child schema `id`, if there is one.
    fn write_child(
        &mut self,
        out: &mut KeywordMap,
        keyword: &str,
        id: Option<SchemaId>,
        scope: ViewScope<'a>,
    ) {
        if let Some(id) = id {
            out.set(keyword, self.child_schema(id, scope));
        }
    }

    fn write_object_keywords(
        &mut self,
        out: &mut KeywordMap,
        rules: &ObjectRules<'a>,
        scope: ViewScope<'a>,
    ) {
        let mut properties = Map::new();
        for (&name, &id) in &rules.properties {
            let field_scope = self.views.field_scope(scope, name, id);
            if !self.views.removes(scope, name) {
                let mut written = self.schema(id, field_scope);
                if self.views.is_merge_patch(scope) && !self.views.omits(scope, name) {
                    written = allowing_removal(written);
                }
                properties.insert(name.to_owned(), written);
            }
        }
        out.set_unless_empty("properties", properties);

        let required = self.views.required_names(scope, rules.required.keys());
        out.set_unless_empty("required", required);

        let mut patterns = Map::new();
        for (pattern, id) in &rules.patterns {
            if pattern.error().is_none() {
                patterns.insert(
                    pattern.source.clone(),
                    self.unnamed_property_schema(*id, scope),
                );
            }
        }
        out.set_unless_empty("patternProperties", patterns);

        if let Some(id) = rules.additional {
            out.set(
                "additionalProperties",
                self.unnamed_property_schema(id, scope),
            );
        }
        if let Some(id) = rules.unevaluated {
            out.set(
                "unevaluatedProperties",
                self.unnamed_property_schema(id, scope),
            );
        }
        self.write_child(out, "propertyNames", rules.property_names, scope);
        out.set_extent("minProperties", "maxProperties", rules.size);

        let mut dependencies = Map::new();
        for (name, needed) in &rules.dependent_required {
            let needed = self.views.required_names(scope, needed);
            dependencies.insert(name.to_string(), needed.into());
        }
        out.set_unless_empty("dependentRequired", dependencies);
    }

    fn write_array_keywords(
        &mut self,
        out: &mut KeywordMap,
        rules: &ArrayRules,
        scope: ViewScope<'a>,
    ) {
        let scope = self.views.list_scope(scope);

        let mut prefix_items = Vec::new();
        for &id in &rules.tuple {
            prefix_items.push(self.child_schema(id, scope));
        }
        out.set_unless_empty("prefixItems", prefix_items);

        self.write_child(out, "items", rules.items, scope);
        self.write_child(out, "unevaluatedItems", rules.unevaluated, scope);
        self.write_child(out, "contains", rules.contains, scope);
        out.set_if_some("minContains", rules.min_contains);
        out.set_if_some("maxContains", rules.max_contains);
        out.set_extent("minItems", "maxItems", rules.size);
        out.set_if_true("uniqueItems", rules.unique);
    }

    /// Writes `not`, `if`, `then`, `else` and `dependentSchemas`.
    fn write_conditions(&mut self, out: &mut KeywordMap, logic: &Logic<'a>, scope: ViewScope<'a>) {
        for &id in &logic.not {
            out.add_constraint("not", self.schema(id, scope.for_condition()));
        }

        if let Some(condition) = logic.condition {
            out.set("if", self.schema(condition, scope.for_condition()));
            if let Some(id) = logic.then {
                out.set("then", self.branch_schema(id, scope));
            }
            if let Some(id) = logic.otherwise {
                out.set("else", self.branch_schema(id, scope));
            }
        }

        let mut dependent_schemas = Map::new();
        for &(name, id) in &logic.dependent_schemas {
            dependent_schemas.insert(name.to_owned(), self.branch_schema(id, scope));
        }
        out.set_unless_empty("dependentSchemas", dependent_schemas);
    }
}

/// Returns whether the schemas that `$ref` and `allOf` bring in are written in place. Short ones
/// without structure are, because a component for each id and date would help nobody. A name
/// that the author gave is kept all the same.
fn should_flatten(merged: &Merged) -> bool {
    if merged.has_structure() {
        return false;
    }
    // Types that contradict each other stay as the author wrote them, where the rest does too.
    if merged.types() == Types::NONE && merged.any(|schema| schema.place.states_its_requests()) {
        return false;
    }
    let mut referenced_parts = merged.parts.iter().skip(1);
    referenced_parts.all(|part| {
        let span = part.schema.place.node.span;
        let is_short = span.end.saturating_sub(span.start) <= MAX_FLATTENED_BYTES;
        is_short && !merged.graph.all.named.contains_key(&part.id)
    })
}

/// Finishes a `nullable` schema. Its `type` already includes null, but other keywords may refuse it.
fn allowing_null(keywords: KeywordMap) -> Value {
    let may_refuse_null = KEYWORDS_THAT_REFUSE_NULL
        .iter()
        .any(|key| keywords.contains(key));

    if may_refuse_null {
        json!({"anyOf": [keywords.into_value(), {"type": "null"}]})
    } else {
        keywords.into_value()
    }
}

/// Makes the `schema` of a property allow the null with which a merge patch removes the property.
fn allowing_removal(mut schema: Value) -> Value {
    let may_refuse_null = KEYWORDS_THAT_REFUSE_NULL
        .iter()
        .any(|key| schema.get(key).is_some());
    if may_refuse_null {
        return json!({"anyOf": [schema, {"type": "null"}]});
    }

    let null_type = Value::from("null");
    match schema.get_mut("type") {
        Some(Value::Array(names)) if !names.contains(&null_type) => names.push(null_type),
        Some(name) if name.is_string() && *name != null_type => {
            *name = json!([name.take(), null_type]);
        }
        _ => {}
    }
    schema
}

/// Writes `type`, `format`, and `enum` or `const`. If these allow no value, writes `"not": {}`.
fn write_type_keywords(out: &mut KeywordMap, merged: &Merged) {
    let types = merged.types();
    if types != Types::ANY {
        let names: Vec<_> = types.each().map(|(name, _)| name).collect();
        match names.as_slice() {
            [] => out.add_constraint("not", json!({})),
            [only] => out.set("type", *only),
            _ => out.set("type", names),
        }
    }

    out.set_if_some("format", merged.format());

    if let Some(values) = merged.allowed_values() {
        let has_const = merged.scalars().any(|rules| rules.constant.is_some());
        match values.as_slice() {
            [] => out.add_constraint("not", json!({})),
            &[only] if has_const => out.set("const", only.clone()),
            _ => out.set("enum", Value::from_iter(values.into_iter().cloned())),
        }
    }
}

/// Writes the keywords for numbers and strings.
fn write_scalar_keywords(out: &mut KeywordMap, merged: &Merged) {
    write_bound(out, "minimum", "exclusiveMinimum", merged.minimum());
    write_bound(out, "maximum", "exclusiveMaximum", merged.maximum());
    out.set_extent("minLength", "maxLength", merged.length());

    for rules in merged.scalars() {
        if let Some(step) = rules.multiple_of {
            out.add_constraint("multipleOf", step.to_value());
        }
        if let Some(pattern) = &rules.pattern
            && pattern.error().is_none()
        {
            out.add_constraint("pattern", pattern.source.as_str().into());
        }
        out.set_if_some("contentMediaType", rules.content_type);
        out.set_if_some("contentEncoding", rules.content_encoding);
    }
}

fn write_bound(out: &mut KeywordMap, inclusive: &str, exclusive: &str, bound: Option<Bound>) {
    match bound {
        Some(bound) if bound.exclusive => out.set(exclusive, bound.value.to_value()),
        Some(bound) => out.set(inclusive, bound.value.to_value()),
        None => {}
    }
}
