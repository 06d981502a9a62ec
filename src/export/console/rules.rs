//! Serializes the schemas that requests use, for `themes/default/console/try-it-rules.js` to check a
//! request against.
//!
//! The schemas form one list, in which a schema refers to another by its position. For example, an
//! object with a string property `name` becomes:
//!
//! ```json
//! [{"type": ["object"], "properties": [["name", 1]]}, {"type": ["string"]}]
//! ```
//!
//! A schema that requires more than a request does is listed in the request's own version, so the
//! script needs no rule on read-only fields or merge patches.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::export::views::{ScopedSchemaKey, ViewScope, Views};
use crate::schema::{
    ArrayRules, Bound, CountRange, Logic, MessageContext, ObjectRules, ScalarRules, Schema,
    SchemaGraph, SchemaId, Schemas, Types,
};

/// A script reads a number with more digits than this inexactly, so it gets those as text too.
const DIGITS_IN_A_DOUBLE: usize = 15;

/// The list of schemas that the console gets.
pub struct SchemaTable<'a> {
    schemas: &'a Schemas<'a>,
    views: Views<'a>,
    listed: IndexSet<ScopedSchemaKey, FxBuildHasher>,
    /// The entries that differ from their schema as it is written, by position.
    versions: FxHashMap<usize, RequestVersion<'a>>,
}

/// A request's own version of a schema.
struct RequestVersion<'a> {
    scope: ViewScope<'a>,
    /// The position of the version of each subschema, except those of `if` and `not`.
    subschemas: FxHashMap<SchemaId, usize>,
    /// Whether a valid value may fit several choices of the `oneOf`.
    has_overlapping_choices: bool,
}

impl<'a> SchemaTable<'a> {
    pub fn new(schemas: &'a Schemas<'a>) -> Self {
        Self {
            schemas,
            views: Views::new(schemas),
            listed: IndexSet::default(),
            versions: FxHashMap::default(),
        }
    }

    /// Adds the schemas `ids` of one value in a request, and returns the position of each.
    pub fn add(
        &mut self,
        graph: SchemaGraph<'a>,
        ids: &[SchemaId],
        context: MessageContext,
    ) -> Vec<usize> {
        let mut scope = ViewScope { graph, view: None };
        if graph.merge(ids).has_structure() {
            scope = self.views.value_scope(graph, ids, context);
        }

        let mut positions = Vec::with_capacity(ids.len());
        for &id in ids {
            let part_scope = self.views.part_scope(scope, id);
            positions.push(self.add_in_scope(id, part_scope));
        }
        positions
    }

    /// Lists the version of `id` that is right for `scope`, and returns its position.
    fn add_in_scope(&mut self, id: SchemaId, scope: ViewScope<'a>) -> usize {
        if !self.views.needs_own_version(scope, id) {
            let (position, _) = self.listed.insert_full(ScopedSchemaKey::as_written(id));
            return position;
        }

        let (position, _) = self.listed.insert_full(scope.key(id));
        self.versions.entry(position).or_insert(RequestVersion {
            scope,
            subschemas: FxHashMap::default(),
            has_overlapping_choices: false,
        });
        position
    }

    /// Adds every schema that the listed ones refer to, at any depth.
    pub fn add_subschemas(&mut self) {
        let schemas = self.schemas;
        let mut next = 0;
        while let Some(key) = self.listed.get_index(next) {
            let schema = &schemas[key.id];
            if let Some(version) = self.versions.get(&next) {
                let complete = self.add_subschemas_in_scope(schema, version.scope);
                self.versions.insert(next, complete);
            } else {
                let subschemas = schema
                    .in_place_subschemas()
                    .chain(schema.child_subschemas());
                self.listed
                    .extend(subschemas.map(ScopedSchemaKey::as_written));
            }
            next += 1;
        }
    }

    /// Adds the subschemas of the version of `schema` for `scope`, and returns that version.
    fn add_subschemas_in_scope(
        &mut self,
        schema: &Schema<'a>,
        scope: ViewScope<'a>,
    ) -> RequestVersion<'a> {
        let mut subschemas = FxHashMap::default();
        for (id, subscope) in self.views.subschemas(scope, schema) {
            subschemas.insert(id, self.add_in_scope(id, subscope));
        }

        let mut has_overlapping_choices = false;
        if let Some(logic) = &schema.logic {
            self.listed
                .extend(logic.tests().map(ScopedSchemaKey::as_written));
            has_overlapping_choices = self.views.relaxes_a_choice(scope, &logic.one_of);
        }
        RequestVersion {
            scope,
            subschemas,
            has_overlapping_choices,
        }
    }
}

/// One schema of the table as JSON, with the positions that it refers to.
pub struct SerializedSchema {
    pub json: Vec<u8>,
    pub subschemas: Vec<usize>,
}

impl SchemaTable<'_> {
    /// Returns each schema of the table, in the order of their positions.
    pub fn serialize_each(&self) -> Vec<SerializedSchema> {
        let mut serialized = Vec::with_capacity(self.listed.len());
        for (position, key) in self.listed.iter().enumerate() {
            let schema = &self.schemas[key.id];
            let entry = SchemaTableEntry {
                table: self,
                schema,
                version: self.versions.get(&position),
            };
            let subschemas = schema
                .in_place_subschemas()
                .chain(schema.child_subschemas());
            serialized.push(SerializedSchema {
                json: serde_json::to_vec(&entry).unwrap_or_default(),
                subschemas: subschemas.filter_map(|id| entry.position(id)).collect(),
            });
        }
        serialized
    }
}

/// One schema of the table, which serializes as a map of its keywords.
#[derive(Clone, Copy)]
struct SchemaTableEntry<'t> {
    table: &'t SchemaTable<'t>,
    schema: &'t Schema<'t>,
    /// `None` stands for the schema as it is written.
    version: Option<&'t RequestVersion<'t>>,
}

impl SchemaTableEntry<'_> {
    /// Returns the position of the subschema `id`.
    fn position(self, id: SchemaId) -> Option<usize> {
        if let Some(version) = self.version
            && let Some(position) = version.subschemas.get(&id)
        {
            return Some(*position);
        }
        self.table
            .listed
            .get_index_of(&ScopedSchemaKey::as_written(id))
    }

    /// Returns those of the required `names` that the request must have.
    fn required_names<'n>(self, names: impl IntoIterator<Item = &'n &'n str>) -> Vec<&'n str> {
        match self.version {
            Some(version) => self.table.views.required_names(version.scope, names),
            None => names.into_iter().copied().collect(),
        }
    }

    fn has_overlapping_choices(self) -> bool {
        self.version
            .is_some_and(|version| version.has_overlapping_choices)
    }
}

impl Serialize for SchemaTableEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keywords = KeywordSerializer {
            entry: *self,
            map: serializer.serialize_map(None)?,
        };
        keywords.write_schema(self.schema)?;
        keywords.map.end()
    }
}

/// Writes the keywords of one schema into a map. A keyword that says nothing is left out.
struct KeywordSerializer<'t, M> {
    entry: SchemaTableEntry<'t>,
    map: M,
}

impl<M: SerializeMap> KeywordSerializer<'_, M> {
    fn write_schema(&mut self, schema: &Schema) -> Result<(), M::Error> {
        if schema.types != Types::ANY {
            let names: Vec<_> = schema.types.each().map(|(name, _)| name).collect();
            self.map.serialize_entry("type", &names)?;
        }
        self.flag("nullable", schema.nullable)?;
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
        if rules.constant.is_some() {
            self.flag("is_const", true)?;
            self.optional("enum_beside_const", rules.enum_values.as_deref())?;
        }

        self.bound("minimum", "exclusiveMinimum", rules.minimum)?;
        self.bound("maximum", "exclusiveMaximum", rules.maximum)?;
        self.optional("multipleOf", rules.multiple_of.map(|step| step.to_value()))?;

        self.extent("minLength", "maxLength", rules.length)?;
        let pattern = rules.pattern.as_ref().map(|pattern| &pattern.source);
        self.optional("pattern", pattern)
    }

    fn write_object_rules(&mut self, rules: &ObjectRules) -> Result<(), M::Error> {
        let entry = self.entry;
        let properties = rules
            .properties
            .iter()
            .map(|(name, id)| (name, entry.position(*id)));
        let patterns = rules
            .patterns
            .iter()
            .map(|(pattern, id)| (&pattern.source, entry.position(*id)));
        let required = entry.required_names(rules.required.keys());
        let dependent_required = rules
            .dependent_required
            .iter()
            .map(|(trigger, needed)| (trigger, entry.required_names(needed)));

        self.list("properties", properties)?;
        self.list("patternProperties", patterns)?;
        self.subschema("additionalProperties", rules.additional)?;
        self.subschema("unevaluatedProperties", rules.unevaluated)?;
        self.subschema("propertyNames", rules.property_names)?;
        self.list("required", required.into_iter())?;
        self.list("dependentRequired", dependent_required)?;
        self.extent("minProperties", "maxProperties", rules.size)
    }

    fn write_array_rules(&mut self, rules: &ArrayRules) -> Result<(), M::Error> {
        self.subschemas("prefixItems", &rules.tuple)?;
        self.subschema("items", rules.items)?;
        self.subschema("unevaluatedItems", rules.unevaluated)?;
        self.subschema("contains", rules.contains)?;
        self.optional("minContains", rules.min_contains)?;
        self.optional("maxContains", rules.max_contains)?;
        self.flag("uniqueItems", rules.unique)?;
        self.extent("minItems", "maxItems", rules.size)
    }

    fn write_logic(&mut self, logic: &Logic) -> Result<(), M::Error> {
        self.subschemas("anyOf", &logic.any_of)?;
        if !self.entry.has_overlapping_choices() {
            self.subschemas("oneOf", &logic.one_of)?;
        } else if logic.any_of.is_empty() {
            self.subschemas("anyOf", &logic.one_of)?;
        }
        self.subschemas("not", &logic.not)?;
        self.subschema("if", logic.condition)?;
        self.subschema("then", logic.then)?;
        self.subschema("else", logic.otherwise)?;

        let entry = self.entry;
        let dependent = logic
            .dependent_schemas
            .iter()
            .map(|(name, id)| (name, entry.position(*id)));
        self.list("dependentSchemas", dependent)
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
        self.optional(key, id.and_then(|id| self.entry.position(id)))
    }

    /// Writes subschemas as their positions in the table.
    fn subschemas<'i>(
        &mut self,
        key: &str,
        ids: impl IntoIterator<Item = &'i SchemaId>,
    ) -> Result<(), M::Error> {
        let entry = self.entry;
        self.list(key, ids.into_iter().map(|id| entry.position(*id)))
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
        self.map.serialize_entry(key, &bound.value.to_value())?;

        let digits = bound.value.to_string();
        if digits.len() > DIGITS_IN_A_DOUBLE {
            self.map
                .serialize_entry(&format!("{key}_digits"), &digits)?;
        }
        Ok(())
    }
}
