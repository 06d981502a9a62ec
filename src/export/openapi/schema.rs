//! Our form as JSON Schema 2020-12.

use serde_json::{Map, Value, json};

use super::Exporter;
use super::components::Key;
use super::keywords::Keywords;
use super::views::{Scope, Views};
use crate::schema::{ArrayRules, Logic, Merged, ObjectRules, SchemaGraph, SchemaId, Types};

/// A shared plain schema that is longer than this, as a long `enum` is, is worth a component of its own.
const INLINE_BYTES: u32 = 1_500;

impl<'a> Exporter<'a> {
    pub fn component_schemas(&mut self) -> Map<String, Value> {
        let mut done = Map::new();
        while let Some((&Key { id, resource, view }, name)) =
            self.components.named.get_index(done.len())
        {
            let name = name.clone();
            done.insert(
                name,
                self.spelled_out(
                    id,
                    Scope {
                        graph: SchemaGraph::new(self.schemas, resource),
                        view,
                    },
                ),
            );
        }
        self.map_subtypes(&mut done);
        done
    }

    /// The `$ref` to `id` as it is written, or to its own version for `scope` where that would be untrue.
    pub fn reference(&mut self, id: SchemaId, scope: Scope<'a>) -> String {
        let suffix = if self.views.is_from_the_api(scope) {
            "Payload"
        } else {
            "Input"
        };
        let scope = if self.views.differs(scope, id) {
            scope
        } else {
            scope.as_written()
        };
        self.components.reference(scope, id, suffix)
    }

    /// A schema that holds when all of `schemas` do.
    pub fn schema_of(&mut self, schemas: &[SchemaId], scope: Scope<'a>) -> Value {
        match schemas {
            [] => json!({}),
            [only] => self.schema(*only, scope),
            all => json!({"allOf": all.iter().map(|id| self.part(*id, scope)).collect::<Value>()}),
        }
    }

    /// A parameter or a header that no schema describes is text.
    pub fn schema_or_text(&mut self, schemas: &[SchemaId], scope: Scope<'a>) -> Value {
        if schemas.is_empty() {
            json!({"type": "string"})
        } else {
            self.schema_of(schemas, scope)
        }
    }

    pub fn schema(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        match self.components.name(scope.graph, id).is_some() {
            true => json!({"$ref": self.reference(id, scope)}),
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
            let spans = merged.parts[1..]
                .iter()
                .map(|part| part.schema.place.node.span);
            spans
                .map(|span| span.end.saturating_sub(span.start))
                .any(|bytes| bytes > INLINE_BYTES)
        };
        // What has no structure is merged on the spot: a component for each id and date would help nobody.
        let is_merged = !merged.has_structure() && !is_long(&merged);
        if !is_merged {
            merged.parts.truncate(1);
        }
        let mut out = Keywords::default();

        if !is_merged {
            let target = graph
                .target(schema)
                .map(|target| (target, self.views.of_part(scope, target)));
            out.set(
                "$ref",
                target.map(|(target, scope)| self.reference(target, scope)),
            );
            let members = schema.all_of().iter();
            out.set_all("allOf", members.map(|id| self.part(*id, scope)));
        }
        out.set("title", merged.first(|schema| schema.title));
        out.set(
            "description",
            merged
                .first(|schema| schema.description)
                .map(|text| self.prose(text)),
        );
        values(&mut out, &merged);
        self.annotations(&mut out, &merged, id, scope);
        schema
            .object
            .iter()
            .for_each(|rules| self.object(&mut out, rules, scope));
        schema
            .array
            .iter()
            .for_each(|rules| self.array(&mut out, rules, scope));
        self.choices(&mut out, id, scope);
        schema
            .logic
            .iter()
            .for_each(|logic| self.conditions(&mut out, logic, scope));
        let refuses_null = [
            "$ref", "allOf", "oneOf", "anyOf", "not", "if", "enum", "const",
        ]
        .iter()
        .any(|key| out.0.contains_key(*key));
        if refuses_null && merged.any(|schema| schema.nullable) {
            json!({"anyOf": [out.0, {"type": "null"}]})
        } else {
            out.0.into()
        }
    }

    /// A schema of what is inside a value.
    fn inner(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        let scope = self.views.of_inner(scope, id);
        self.schema(id, scope)
    }

    fn part(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        let scope = self.views.of_part(scope, id);
        self.schema(id, scope)
    }

    pub fn branch(&mut self, id: SchemaId, scope: Scope<'a>) -> Value {
        let scope = self.views.of_branch(scope, id);
        self.schema(id, scope)
    }

    fn field(&mut self, name: &str, id: SchemaId, scope: Scope<'a>) -> Option<Value> {
        let inside = self.views.of_field(scope, name, id);
        (!self.views.removes(scope, name)).then(|| self.schema(id, inside))
    }

    fn object(&mut self, out: &mut Keywords, rules: &ObjectRules<'a>, scope: Scope<'a>) {
        let properties = rules.properties.iter();
        out.set_all(
            "properties",
            properties.filter_map(|(name, id)| Some((*name, self.field(name, *id, scope)?))),
        );
        out.set_all(
            "required",
            rules
                .required
                .keys()
                .copied()
                .filter(|name| !self.views.leaves_out(scope, name)),
        );
        let patterns = rules
            .patterns
            .iter()
            .filter(|(pattern, _)| pattern.error().is_none());
        out.set_all(
            "patternProperties",
            patterns.map(|(pattern, id)| (pattern.source.as_str(), self.inner(*id, scope))),
        );
        out.set(
            "additionalProperties",
            rules.additional.map(|id| self.inner(id, scope)),
        );
        out.set(
            "unevaluatedProperties",
            rules.unevaluated.map(|id| self.inner(id, scope)),
        );
        out.set("propertyNames", rules.names.map(|id| self.inner(id, scope)));
        out.set_extent("Properties", rules.size);
        let dependent = rules.dependent_required.iter();
        out.set_all(
            "dependentRequired",
            dependent.map(|(name, needed)| {
                (
                    *name,
                    needed
                        .iter()
                        .copied()
                        .filter(|name| !self.views.leaves_out(scope, name))
                        .collect::<Value>(),
                )
            }),
        );
    }

    fn array(&mut self, out: &mut Keywords, rules: &ArrayRules, scope: Scope<'a>) {
        out.set_all(
            "prefixItems",
            rules.tuple.iter().map(|id| self.inner(*id, scope)),
        );
        out.set("items", rules.items.map(|id| self.inner(id, scope)));
        out.set(
            "unevaluatedItems",
            rules.unevaluated.map(|id| self.inner(id, scope)),
        );
        out.set("contains", rules.contains.map(|id| self.inner(id, scope)));
        out.set("minContains", rules.min_contains);
        out.set("maxContains", rules.max_contains);
        out.set_extent("Items", rules.size);
        out.set("uniqueItems", rules.unique.then_some(true));
    }

    fn conditions(&mut self, out: &mut Keywords, logic: &Logic<'a>, scope: Scope<'a>) {
        logic
            .not
            .iter()
            .for_each(|id| out.require("not", self.schema(*id, Views::of_test(scope))));
        if let Some(condition) = logic.condition {
            out.set("if", Some(self.schema(condition, Views::of_test(scope))));
            out.set("then", logic.then.map(|id| self.branch(id, scope)));
            out.set("else", logic.otherwise.map(|id| self.branch(id, scope)));
        }
        let dependent = logic.dependent_schemas.iter();
        out.set_all(
            "dependentSchemas",
            dependent.map(|(name, id)| (*name, self.branch(*id, scope))),
        );
    }
}

/// The keywords about the value itself.
fn values(out: &mut Keywords, merged: &Merged) {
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
        values => out.set_all(
            "enum",
            values.into_iter().flatten().map(|value| (*value).clone()),
        ),
    }
    for (bound, inclusive, exclusive) in [
        (merged.minimum(), "minimum", "exclusiveMinimum"),
        (merged.maximum(), "maximum", "exclusiveMaximum"),
    ] {
        bound.inspect(|bound| {
            out.set(
                if bound.exclusive {
                    exclusive
                } else {
                    inclusive
                },
                Some(bound.value.to_value()),
            )
        });
    }
    out.set_extent("Length", merged.length());
    for rules in merged.scalars() {
        rules
            .multiple_of
            .inspect(|step| out.require("multipleOf", step.to_value()));
        rules
            .pattern
            .iter()
            .filter(|pattern| pattern.error().is_none())
            .for_each(|pattern| out.require("pattern", pattern.source.as_str().into()));
        out.set("contentMediaType", rules.content_type);
        out.set("contentEncoding", rules.content_encoding);
    }
}
