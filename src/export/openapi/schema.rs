//! Our form as JSON Schema 2020-12.

use serde_json::{Map, Value, json};

use super::Exporter;
use crate::diagnostic::{Code, Diagnostic};

use crate::schema::{ArrayRules, Extent, Logic, Merged, ObjectRules, SchemaGraph, SchemaId, Types, Validator};

/// A shared plain schema that is longer than this, as a long `enum` is, is worth a component of its own.
const INLINE_BYTES: u32 = 1_500;

/// What a schema's surroundings mean for it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub graph: SchemaGraph<'a>,
    /// It is a link's own input, where a field is writable although its definition is `readOnly`.
    pub is_input: bool,
}

struct Keywords(Map<String, Value>);

impl Keywords {
    fn set(&mut self, key: &str, value: Option<impl Into<Value>>) {
        self.0.extend(value.map(|value| (key.to_owned(), value.into())));
    }

    fn set_all<T>(&mut self, key: &str, items: impl Iterator<Item = T>)
    where
        Value: FromIterator<T>,
    {
        let mut items = items.peekable();
        self.set(key, items.peek().is_some().then(|| items.collect::<Value>()));
    }

    fn set_extent(&mut self, noun: &str, extent: Extent) {
        self.set(&format!("min{noun}"), (extent.min > 0).then_some(extent.min));
        self.set(&format!("max{noun}"), extent.max);
    }

    /// Sets a keyword that may be there already, in which case both must hold.
    fn require(&mut self, key: &str, value: Value) {
        match self.0.get(key) {
            None => drop(self.0.insert(key.to_owned(), value)),
            Some(known) if *known == value => {}
            Some(_) => self
                .0
                .entry("allOf")
                .or_insert_with(|| json!([]))
                .as_array_mut()
                .into_iter()
                .for_each(|all| all.push(json!({key: value}))),
        }
    }
}

impl<'a> Exporter<'a> {
    pub fn component_schemas(&mut self) -> Map<String, Value> {
        let mut done = Map::new();
        while let Some(((id, resource), name)) =
            self.components.named.get_index(done.len()).map(|(key, name)| (*key, name.clone()))
        {
            let scope = Scope { graph: SchemaGraph::new(self.schemas, resource), is_input: false };
            let schema = self.spelled_out(id, scope);
            done.insert(name, schema);
        }
        done
    }

    /// A schema that holds when all of `schemas` do.
    pub fn schema_of(&mut self, schemas: &[SchemaId], scope: Scope<'a>) -> Value {
        match schemas {
            [] => json!({}),
            [only] => self.schema(*only, scope),
            all => json!({"allOf": all.iter().map(|id| self.schema(*id, scope)).collect::<Value>()}),
        }
    }

    pub fn schema(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        match self.components.has(scope.graph, id) {
            true => json!({"$ref": self.components.reference(scope.graph, id)}),
            false => self.spelled_out(id, scope),
        }
    }

    pub fn spelled_out(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        let (graph, schema) = (scope.graph, scope.graph.get(id));
        if schema.types == Types::NONE {
            return false.into();
        }
        let mut merged = graph.merge(&[id]);
        let is_long = |merged: &Merged| {
            let spans = merged.parts[1..].iter().map(|part| part.schema.place.node.span);
            spans.map(|span| span.end.saturating_sub(span.start)).any(|bytes| bytes > INLINE_BYTES)
        };
        // What has no structure is merged on the spot: a component for each id and date would help nobody.
        let is_merged = !merged.has_structure() && !is_long(&merged);
        if !is_merged {
            merged.parts.truncate(1);
        }
        let mut out = Keywords(Map::new());

        if !is_merged {
            let target = graph.target(schema);
            out.set("$ref", target.map(|target| self.components.reference(graph, target)));
            let members = schema.all_of().iter();
            out.set_all("allOf", members.map(|id| self.schema(*id, scope)));
        }
        self.values(&mut out, &merged, id, scope);
        schema.object.iter().for_each(|rules| self.object(&mut out, rules, scope));
        schema.array.iter().for_each(|rules| self.array(&mut out, rules, scope));
        schema.logic.iter().for_each(|logic| self.logic(&mut out, logic, scope));
        let refuses_null = ["$ref", "allOf", "oneOf", "anyOf", "not", "if", "enum", "const"]
            .iter()
            .any(|key| out.0.contains_key(*key));
        if refuses_null && merged.any(|schema| schema.nullable) {
            json!({"anyOf": [out.0, {"type": "null"}]})
        } else {
            out.0.into()
        }
    }

    /// The annotations, and the keywords about the value itself.
    fn values(&mut self, out: &mut Keywords, merged: &Merged<'a>, id: SchemaId, scope: Scope) {
        out.set("title", merged.first(|schema| schema.title));
        out.set("description", merged.first(|schema| schema.description));
        let types: Vec<_> = merged.types().each().map(|(name, _)| name).collect();
        match types[..] {
            _ if merged.types() == Types::ANY => {}
            [] => out.require("not", json!({})),
            [only] => out.set("type", Some(only)),
            _ => out.set("type", Some(types)),
        }
        out.set("format", merged.format());
        match merged.allowed_values().as_deref() {
            Some([]) => out.require("not", json!({})),
            Some([only]) if merged.scalars().any(|rules| rules.constant.is_some()) => {
                out.set("const", Some((*only).clone()))
            }
            values => out.set_all("enum", values.into_iter().flatten().map(|value| (*value).clone())),
        }
        for (bound, inclusive, exclusive) in
            [(merged.minimum(), "minimum", "exclusiveMinimum"), (merged.maximum(), "maximum", "exclusiveMaximum")]
        {
            bound.inspect(|bound| {
                out.set(if bound.exclusive { exclusive } else { inclusive }, Some(bound.value.to_value()))
            });
        }
        out.set_extent("Length", merged.length());
        for rules in merged.scalars() {
            rules.multiple_of.inspect(|step| out.require("multipleOf", step.to_value()));
            rules
                .pattern
                .iter()
                .filter(|pattern| pattern.error().is_none())
                .for_each(|pattern| out.require("pattern", pattern.source.as_str().into()));
            out.set("contentMediaType", rules.content_type);
            out.set("contentEncoding", rules.content_encoding);
        }
        if let Some((holder, node)) = merged.first(|schema| Some((schema, schema.default?))) {
            let (value, mut validator) = (self.schemas.value(node), Validator::new(scope.graph));
            validator.check_formats = true;
            if validator.accepts(&[id], &value) {
                out.set("default", Some(value));
            } else {
                let warning = Diagnostic::warning(
                    Code::ExportLoss,
                    "this default breaks its schema, which OpenAPI forbids, and is left out",
                );
                self.diagnostics
                    .push(warning.at(holder.place.at(node.span)).help("correct the default, or its schema"));
            }
        }
        let with_examples = merged.first(|schema| (!schema.examples.is_empty()).then_some(schema));
        out.set_all(
            "examples",
            with_examples.iter().flat_map(|schema| &schema.examples).map(|example| self.schemas.value(example.value)),
        );
        out.set("deprecated", merged.is_deprecated().then_some(true));
        out.set("readOnly", (merged.any(|schema| schema.marks.read_only) && !scope.is_input).then_some(true));
        out.set("writeOnly", merged.any(|schema| schema.marks.write_only).then_some(true));
    }

    /// A schema of what is inside a value.
    fn inner(&mut self, id: Option<SchemaId>, scope: Scope<'a>) -> Option<Value> {
        id.map(|id| self.schema(id, scope))
    }

    fn object(&mut self, out: &mut Keywords, rules: &ObjectRules<'a>, scope: Scope<'a>) {
        let properties = rules.properties.iter();
        out.set_all("properties", properties.map(|(name, id)| (*name, self.schema(*id, scope))));
        out.set_all("required", rules.required.keys().copied());
        let patterns = rules.patterns.iter().filter(|(pattern, _)| pattern.error().is_none());
        out.set_all(
            "patternProperties",
            patterns.map(|(pattern, id)| (pattern.source.as_str(), self.schema(*id, scope))),
        );
        out.set("additionalProperties", self.inner(rules.additional, scope));
        out.set("unevaluatedProperties", self.inner(rules.unevaluated, scope));
        out.set("propertyNames", self.inner(rules.names, scope));
        out.set_extent("Properties", rules.size);
        let dependent = rules.dependent_required.iter();
        out.set_all(
            "dependentRequired",
            dependent.map(|(name, needed)| (*name, needed.iter().copied().collect::<Value>())),
        );
    }

    fn array(&mut self, out: &mut Keywords, rules: &ArrayRules, scope: Scope<'a>) {
        out.set_all("prefixItems", rules.tuple.iter().filter_map(|id| self.inner(Some(*id), scope)));
        out.set("items", self.inner(rules.items, scope));
        out.set("unevaluatedItems", self.inner(rules.unevaluated, scope));
        out.set("contains", self.inner(rules.contains, scope));
        out.set("minContains", rules.min_contains);
        out.set("maxContains", rules.max_contains);
        out.set_extent("Items", rules.size);
        out.set("uniqueItems", rules.unique.then_some(true));
    }

    fn logic(&mut self, out: &mut Keywords, logic: &Logic<'a>, scope: Scope<'a>) {
        for (key, choices) in [("anyOf", &logic.any_of), ("oneOf", &logic.one_of)] {
            out.set_all(key, choices.iter().map(|id| self.schema(*id, scope)));
        }
        logic.not.iter().for_each(|id| out.require("not", self.schema(*id, scope)));
        if logic.condition.is_some() {
            out.set("if", self.inner(logic.condition, scope));
            out.set("then", self.inner(logic.then, scope));
            out.set("else", self.inner(logic.otherwise, scope));
        }
        out.set_all(
            "dependentSchemas",
            logic.dependent_schemas.iter().map(|(name, id)| (*name, self.schema(*id, scope))),
        );
    }
}
