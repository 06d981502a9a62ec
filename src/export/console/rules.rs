//! The rules of the schemas that requests use, as a list in which one refers to another by its position.
//! `themes/default/try-it-check.js` reads them. They are only advice, so the rarest keywords are left out.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::schema::{
    ArrayRules, Bound, Extent, Logic, ObjectRules, ScalarRules, Schema, SchemaId, Schemas, Types,
};

pub struct Rules<'a> {
    schemas: &'a Schemas<'a>,
    listed: IndexSet<SchemaId, FxBuildHasher>,
}

impl<'a> Rules<'a> {
    pub fn new(schemas: &'a Schemas<'a>) -> Self {
        Self {
            schemas,
            listed: IndexSet::default(),
        }
    }

    pub fn positions(&mut self, ids: &[SchemaId]) -> Vec<usize> {
        ids.iter()
            .map(|id| self.listed.insert_full(*id).0)
            .collect()
    }

    /// With all that the listed schemas refer to.
    pub fn closed(mut self) -> Self {
        let mut next = 0;
        while let Some(schema) = self.listed.get_index(next).map(|id| &self.schemas[*id]) {
            self.listed.extend(schema.in_place().chain(schema.inside()));
            next += 1;
        }
        self
    }
}

impl Serialize for Rules<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.listed.iter().map(|id| Listed {
            rules: self,
            schema: &self.schemas[*id],
        }))
    }
}

struct Listed<'r> {
    rules: &'r Rules<'r>,
    schema: &'r Schema<'r>,
}

impl Serialize for Listed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let schema = self.schema;
        let mut out = Keywords {
            rules: self.rules,
            map: serializer.serialize_map(None)?,
        };
        out.put(
            "type",
            (schema.types != Types::ANY)
                .then(|| Vec::from_iter(schema.types.each().map(|(name, _)| name))),
        )?;
        out.put("nullable", schema.nullable.then_some(true))?;
        out.put("readOnly", schema.marks.read_only.then_some(true))?;
        out.put("format", schema.format)?;
        out.put_list("allOf", schema.target().iter().chain(schema.all_of()))?;
        schema
            .scalar
            .iter()
            .try_for_each(|rules| out.scalar(rules))?;
        schema
            .object
            .iter()
            .try_for_each(|rules| out.object(rules))?;
        schema.array.iter().try_for_each(|rules| out.array(rules))?;
        schema.logic.iter().try_for_each(|logic| out.logic(logic))?;
        out.map.end()
    }
}

/// The keywords of one schema, as they are written.
struct Keywords<'r, M> {
    rules: &'r Rules<'r>,
    map: M,
}

impl<M: SerializeMap> Keywords<'_, M> {
    fn put(&mut self, key: &str, value: Option<impl Serialize>) -> Result<(), M::Error> {
        value.map_or(Ok(()), |value| self.map.serialize_entry(key, &value))
    }

    fn put_items<T: Serialize>(&mut self, key: &str, items: Vec<T>) -> Result<(), M::Error> {
        self.put(key, Some(items).filter(|items| !items.is_empty()))
    }

    fn position(&self, id: SchemaId) -> Option<usize> {
        self.rules.listed.get_index_of(&id)
    }

    fn put_schema(&mut self, key: &str, id: Option<SchemaId>) -> Result<(), M::Error> {
        self.put(key, id.and_then(|id| self.position(id)))
    }

    fn put_list<'i>(
        &mut self,
        key: &str,
        ids: impl IntoIterator<Item = &'i SchemaId>,
    ) -> Result<(), M::Error> {
        self.put_items(key, ids.into_iter().map(|id| self.position(*id)).collect())
    }

    fn put_extent(&mut self, [least, most]: [&str; 2], extent: Extent) -> Result<(), M::Error> {
        self.put(least, (extent.min > 0).then_some(extent.min))?;
        self.put(most, extent.max)
    }

    fn put_bound(
        &mut self,
        [inclusive, exclusive]: [&str; 2],
        bound: Option<Bound>,
    ) -> Result<(), M::Error> {
        let key = if bound.is_some_and(|bound| bound.exclusive) {
            exclusive
        } else {
            inclusive
        };
        self.put(key, bound.map(|bound| bound.value.to_value()))
    }

    fn scalar(&mut self, rules: &ScalarRules) -> Result<(), M::Error> {
        self.put(
            "enum",
            rules
                .constant
                .as_ref()
                .map(std::slice::from_ref)
                .or(rules.choices.as_deref()),
        )?;
        self.put_bound(["minimum", "exclusiveMinimum"], rules.minimum)?;
        self.put_bound(["maximum", "exclusiveMaximum"], rules.maximum)?;
        self.put("multipleOf", rules.multiple_of.map(|step| step.to_value()))?;
        self.put_extent(["minLength", "maxLength"], rules.length)?;
        self.put(
            "pattern",
            rules.pattern.as_ref().map(|pattern| &pattern.source),
        )
    }

    fn object(&mut self, rules: &ObjectRules) -> Result<(), M::Error> {
        self.put_items(
            "properties",
            rules
                .properties
                .iter()
                .map(|(name, id)| (name, self.position(*id)))
                .collect(),
        )?;
        let patterns = rules
            .patterns
            .iter()
            .map(|(pattern, id)| (&pattern.source, self.position(*id)));
        self.put_items("patternProperties", patterns.collect())?;
        self.put_schema("additionalProperties", rules.additional)?;
        self.put_items("required", rules.required.keys().collect())?;
        self.put_items(
            "dependentRequired",
            rules.dependent_required.iter().collect(),
        )?;
        self.put_extent(["minProperties", "maxProperties"], rules.size)
    }

    fn array(&mut self, rules: &ArrayRules) -> Result<(), M::Error> {
        self.put_list("prefixItems", &rules.tuple)?;
        self.put_schema("items", rules.items)?;
        self.put("uniqueItems", rules.unique.then_some(true))?;
        self.put_extent(["minItems", "maxItems"], rules.size)
    }

    fn logic(&mut self, logic: &Logic) -> Result<(), M::Error> {
        self.put_list("anyOf", &logic.any_of)?;
        self.put_list("oneOf", &logic.one_of)?;
        self.put_list("not", &logic.not)?;
        self.put_schema("if", logic.condition)?;
        self.put_schema("then", logic.then)?;
        self.put_schema("else", logic.otherwise)
    }
}
