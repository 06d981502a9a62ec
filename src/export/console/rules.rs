//! Serializes the schemas that requests use, for `themes/default/try-it-check.js` to check a
//! request against. Those checks are only advice, so the rarest keywords are left out.
//!
//! The schemas form one list, in which a schema refers to another by its position. For example, an
//! object with a string property `name` becomes:
//!
//! ```json
//! [{"type": ["object"], "properties": [["name", 1]]}, {"type": ["string"]}]
//! ```

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::schema::{
    ArrayRules, Bound, CountRange, Logic, ObjectRules, ScalarRules, Schema, SchemaId, Schemas,
    Types,
};

/// The list of schemas that the console gets.
pub struct SchemaTable<'a> {
    schemas: &'a Schemas<'a>,
    listed: IndexSet<SchemaId, FxBuildHasher>,
}

impl<'a> SchemaTable<'a> {
    pub fn new(schemas: &'a Schemas<'a>) -> Self {
        Self {
            schemas,
            listed: IndexSet::default(),
        }
    }

    /// Adds those of `ids` that are not listed yet, and returns the position of each of `ids`.
    pub fn add(&mut self, ids: &[SchemaId]) -> Vec<usize> {
        let mut positions = Vec::with_capacity(ids.len());
        for id in ids {
            let (position, _) = self.listed.insert_full(*id);
            positions.push(position);
        }
        positions
    }

    /// Adds every schema that the listed ones refer to, at any depth.
    pub fn add_subschemas(&mut self) {
        let mut next = 0;
        while let Some(&id) = self.listed.get_index(next) {
            let schema = &self.schemas[id];
            self.listed.extend(
                schema
                    .in_place_subschemas()
                    .chain(schema.child_subschemas()),
            );
            next += 1;
        }
    }

    fn position(&self, id: SchemaId) -> Option<usize> {
        self.listed.get_index_of(&id)
    }
}

impl Serialize for SchemaTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entries = self.listed.iter().map(|id| SchemaTableEntry {
            table: self,
            schema: &self.schemas[*id],
        });
        serializer.collect_seq(entries)
    }
}

/// One schema of the table, which serializes as a map of its keywords.
struct SchemaTableEntry<'t> {
    table: &'t SchemaTable<'t>,
    schema: &'t Schema<'t>,
}

impl Serialize for SchemaTableEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keywords = KeywordSerializer {
            table: self.table,
            map: serializer.serialize_map(None)?,
        };
        keywords.write_schema(self.schema)?;
        keywords.map.end()
    }
}

/// Writes the keywords of one schema into a map. A keyword that says nothing is left out.
struct KeywordSerializer<'t, M> {
    table: &'t SchemaTable<'t>,
    map: M,
}

impl<M: SerializeMap> KeywordSerializer<'_, M> {
    fn write_schema(&mut self, schema: &Schema) -> Result<(), M::Error> {
        if schema.types != Types::ANY {
            let names: Vec<_> = schema.types.each().map(|(name, _)| name).collect();
            self.map.serialize_entry("type", &names)?;
        }
        self.flag("nullable", schema.nullable)?;
        self.flag("readOnly", schema.marks.read_only)?;
        self.optional("format", schema.format)?;
        // The target of a `$ref` is written as one more member of `allOf`.
        self.subschemas("allOf", schema.target().iter().chain(schema.all_of()))?;

        if let Some(rules) = &schema.scalar {
            self.write_scalar_rules(rules)?;
        }
        if let Some(rules) = &schema.object {
            self.write_object_rules(rules)?;
        }
        if let Some(rules) = &schema.array {
            self.write_array_rules(rules)?;
        }
        if let Some(logic) = &schema.logic {
            self.write_logic(logic)?;
        }
        Ok(())
    }

    fn write_scalar_rules(&mut self, rules: &ScalarRules) -> Result<(), M::Error> {
        let allowed_values = match &rules.constant {
            Some(constant) => Some(std::slice::from_ref(constant)),
            None => rules.enum_values.as_deref(),
        };
        self.optional("enum", allowed_values)?;

        self.bound("minimum", "exclusiveMinimum", rules.minimum)?;
        self.bound("maximum", "exclusiveMaximum", rules.maximum)?;
        self.optional("multipleOf", rules.multiple_of.map(|step| step.to_value()))?;

        self.extent("minLength", "maxLength", rules.length)?;
        let pattern = rules.pattern.as_ref().map(|pattern| &pattern.source);
        self.optional("pattern", pattern)
    }

    fn write_object_rules(&mut self, rules: &ObjectRules) -> Result<(), M::Error> {
        let table = self.table;
        let properties = rules
            .properties
            .iter()
            .map(|(name, id)| (name, table.position(*id)));
        let patterns = rules
            .patterns
            .iter()
            .map(|(pattern, id)| (&pattern.source, table.position(*id)));

        self.list("properties", properties)?;
        self.list("patternProperties", patterns)?;
        self.subschema("additionalProperties", rules.additional)?;
        self.list("required", rules.required.keys())?;
        self.list("dependentRequired", rules.dependent_required.iter())?;
        self.extent("minProperties", "maxProperties", rules.size)
    }

    fn write_array_rules(&mut self, rules: &ArrayRules) -> Result<(), M::Error> {
        self.subschemas("prefixItems", &rules.tuple)?;
        self.subschema("items", rules.items)?;
        self.flag("uniqueItems", rules.unique)?;
        self.extent("minItems", "maxItems", rules.size)
    }

    fn write_logic(&mut self, logic: &Logic) -> Result<(), M::Error> {
        self.subschemas("anyOf", &logic.any_of)?;
        self.subschemas("oneOf", &logic.one_of)?;
        self.subschemas("not", &logic.not)?;
        self.subschema("if", logic.condition)?;
        self.subschema("then", logic.then)?;
        self.subschema("else", logic.otherwise)
    }

    fn optional(&mut self, key: &str, value: Option<impl Serialize>) -> Result<(), M::Error> {
        if let Some(value) = value {
            self.map.serialize_entry(key, &value)?;
        }
        Ok(())
    }

    fn flag(&mut self, key: &str, is_set: bool) -> Result<(), M::Error> {
        if is_set {
            self.map.serialize_entry(key, &true)?;
        }
        Ok(())
    }

    fn list(
        &mut self,
        key: &str,
        items: impl Iterator<Item = impl Serialize>,
    ) -> Result<(), M::Error> {
        let items: Vec<_> = items.collect();
        if !items.is_empty() {
            self.map.serialize_entry(key, &items)?;
        }
        Ok(())
    }

    /// Writes a subschema as its position in the table.
    fn subschema(&mut self, key: &str, id: Option<SchemaId>) -> Result<(), M::Error> {
        self.optional(key, id.and_then(|id| self.table.position(id)))
    }

    /// Writes subschemas as their positions in the table.
    fn subschemas<'i>(
        &mut self,
        key: &str,
        ids: impl IntoIterator<Item = &'i SchemaId>,
    ) -> Result<(), M::Error> {
        let table = self.table;
        self.list(key, ids.into_iter().map(|id| table.position(*id)))
    }

    fn extent(&mut self, min_key: &str, max_key: &str, extent: CountRange) -> Result<(), M::Error> {
        if extent.min > 0 {
            self.map.serialize_entry(min_key, &extent.min)?;
        }
        self.optional(max_key, extent.max)
    }

    fn bound(
        &mut self,
        inclusive_key: &str,
        exclusive_key: &str,
        bound: Option<Bound>,
    ) -> Result<(), M::Error> {
        let Some(bound) = bound else {
            return Ok(());
        };
        let key = if bound.exclusive {
            exclusive_key
        } else {
            inclusive_key
        };
        self.map.serialize_entry(key, &bound.value.to_value())
    }
}
