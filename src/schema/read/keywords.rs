//! Reads one schema, and those of its keywords that are references, types or annotations.
//!
//! `$schema` is too often wrong to ask which draft applies. Each keyword is read by the form of
//! its value instead: a list under `items` is a tuple in any draft.

use super::objects::keep_written_order;
use super::vocabulary::{MEANING_KEYWORDS, SCHEMA_KEYWORDS};
use super::{SchemaReader, spelling};
use crate::diagnostic::Code;
use crate::load::{Node, NodeData};
use crate::schema::form::place::Dialect;
use crate::schema::{
    Discriminator, ReadOnly, Reference, Schema, SchemaExample, SchemaId, SourcePlace, Types,
    Visibility,
};

/// The value of a keyword has the wrong form. This holds the right one, such as "a string".
pub(super) struct ExpectedForm(pub &'static str);

/// Whether a keyword belongs to the group of keywords that a function reads.
#[derive(PartialEq)]
pub(super) enum KeywordMatch {
    Read,
    NotInGroup,
}

pub(super) type KeywordResult = Result<KeywordMatch, ExpectedForm>;

/// The prefixes with which a value of a discriminator's `mapping` is tried as a reference.
const MAPPING_PREFIXES: [&str; 4] = ["", "#/definitions/", "#/$defs/", "#/components/schemas/"];

pub(super) fn expect_string(node: &Node) -> Result<&str, ExpectedForm> {
    node.as_str().ok_or(ExpectedForm("a string"))
}

pub(super) fn expect_bool(node: &Node) -> Result<bool, ExpectedForm> {
    node.as_bool().ok_or(ExpectedForm("true or false"))
}

/// Whether `node` has the form of a schema: an object or a boolean.
pub(super) fn is_schema(node: &Node) -> bool {
    node.is_object() || node.as_bool().is_some()
}

pub(super) fn unless_blank(text: &str) -> Option<&str> {
    if text.trim().is_empty() {
        None
    } else {
        Some(text)
    }
}

impl<'a> SchemaReader<'a, '_> {
    /// Reads the schema `id`, and queues its subschemas.
    pub(super) fn read_schema(&mut self, id: SchemaId) -> Schema<'a> {
        let place = self.all[id.index()].place;
        let mut schema = Schema::blank(place);
        schema.types = self.types_of_shorthand(place);

        for member in place.node.members() {
            let value = place.inner(&member.value);
            match self.read_keyword(id, &mut schema, &member.key, value) {
                Ok(KeywordMatch::Read) => {}
                Ok(KeywordMatch::NotInGroup) => {
                    self.check_spelling(place, member, SCHEMA_KEYWORDS);
                    self.check_local_references(value);
                }
                // A keyword without a value counts as absent.
                Err(_) if value.node.is_null() => {}
                Err(ExpectedForm(expected)) => self.warn_wrong_form(&member.key, value, expected),
            }
        }

        if schema.marks.visibility == Visibility::Private {
            self.record_private(place);
        }
        self.read_fields_listed_as_additional(id, &mut schema);
        keep_written_order(&mut schema);
        schema
    }

    /// Returns the types that a schema which is no object allows, and warns if it is no schema.
    fn types_of_shorthand(&mut self, place: SourcePlace<'a>) -> Types {
        // A bare type name stands for a schema in draft-03's unions, and in shorthand.
        if let Some(types) = place.node.as_str().and_then(Types::parse) {
            return types;
        }
        match &place.node.data {
            NodeData::Bool(false) => Types::NONE,
            NodeData::Bool(true) | NodeData::Null | NodeData::Object(_) => Types::ANY,
            _ => {
                let message = format!("expected a schema, found {}", place.node.kind());
                self.warn(
                    Code::InvalidKeyword,
                    place,
                    message,
                    hint_for_non_schema(place),
                );
                Types::ANY
            }
        }
    }

    /// Offers a keyword to each group in turn.
    fn read_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        if value.dialect == Dialect::OpenApi
            && self.read_openapi_keyword(schema, key, value)? == KeywordMatch::Read
        {
            return Ok(KeywordMatch::Read);
        }

        let groups = [
            Self::read_core_keyword,
            Self::read_annotation,
            Self::read_object_keyword,
            Self::read_scalar_keyword,
            Self::read_array_keyword,
            Self::read_logic_keyword,
        ];
        for read in groups {
            if read(self, id, schema, key, value)? == KeywordMatch::Read {
                return Ok(KeywordMatch::Read);
            }
        }
        Ok(KeywordMatch::NotInGroup)
    }

    fn read_core_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        let holder = schema.place.node;
        match key {
            "$recursiveRef" | "$dynamicRef" if holder.get("$ref").is_some() => {
                return Ok(KeywordMatch::NotInGroup);
            }
            "$ref" | "$recursiveRef" | "$dynamicRef" => {
                expect_string(node)?;
                schema.reference = Some(self.read_reference(id, schema.place, node));
            }
            "cfRecurse" => schema.reference = Some(Reference::Resource),
            "rel" if node.as_str() == Some("self") && holder.get("href").is_none() => {
                schema.reference = Some(Reference::Resource);
            }
            "type" => self.read_type(id, schema, value)?,
            "nullable" => schema.nullable |= expect_bool(node)?,
            "definitions" | "$defs" => self.read_definitions(id, value),
            "links" if !node.is_array() && !node.is_object() => {
                return Err(ExpectedForm("a list of links"));
            }
            // The first pass has found the ids and links.
            "$schema" | "id" | "$id" | "links" => {}
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }

    fn read_annotation(
        &mut self,
        _: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        match key {
            "title" => {
                let title = node.scalar_text().ok_or(ExpectedForm("a string"))?;
                schema.title = unless_blank(title);
            }
            "description" => schema.description = unless_blank(expect_string(node)?),
            "format" => schema.format = Some(expect_string(node)?),
            "example" => schema.examples.insert(0, SchemaExample::unnamed(node)),
            "examples" => schema.examples.extend(self.read_examples(value)),
            "default" => schema.default = Some(node),
            "discriminator" => schema.discriminator = self.read_discriminator(value).map(Box::new),
            "readOnly" | "readonly" => {
                schema.marks.read_only = ReadOnly::stated(expect_bool(node)?)
            }
            "writeOnly" => schema.marks.write_only = expect_bool(node)?,
            "cfOmitFromExample" => schema.marks.omit_from_example = expect_bool(node)?,
            _ if MEANING_KEYWORDS.contains(&key) => {
                schema
                    .meanings
                    .extend(self.read_meanings(schema.place, node));
            }
            _ => {
                let is_mark = schema.marks.read(schema.place.node, key, node);
                if !is_mark {
                    return Ok(KeywordMatch::NotInGroup);
                }
            }
        }
        Ok(KeywordMatch::Read)
    }

    fn read_definitions(&mut self, holder: SchemaId, map: SourcePlace<'a>) {
        for member in map.node.members() {
            // People keep plain data here too, such as a map of headers.
            if !member.value.is_object() {
                continue;
            }
            let definition = self.subschema(holder, map.named(&member.key, &member.value));
            self.definitions
                .entry((holder, &*member.key))
                .or_insert(definition);
        }
    }

    /// Reads OpenAPI's `discriminator`. Swagger 2 gives only the name of the property.
    fn read_discriminator(&mut self, value: SourcePlace<'a>) -> Option<Discriminator<'a>> {
        let property = value.node.as_str().or(value.node.text("propertyName"))?;

        let mut mapping = Vec::new();
        if let Some(entries) = value.node.get("mapping") {
            for entry in entries.members() {
                // An entry leads to a schema by a reference, or by the schema's name.
                let written = entry.value.as_str().unwrap_or_default();
                let target = MAPPING_PREFIXES
                    .iter()
                    .find_map(|prefix| self.refs.resolve(value, &format!("{prefix}{written}")));
                if let Some(target) = target {
                    mapping.push((&*entry.key, self.target_schema(target)));
                }
            }
        }
        Some(Discriminator { property, mapping })
    }

    fn read_type(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        value: SourcePlace<'a>,
    ) -> Result<(), ExpectedForm> {
        // In draft-03 the list may hold schemas, and is then an `anyOf`.
        if value.node.items().iter().any(Node::is_object) {
            let choices = self.subschemas(id, value);
            schema.logic.get_or_insert_default().any_of.extend(choices);
            return Ok(());
        }

        let names = value.node.one_or_many();
        let mut types = if names.is_empty() {
            Types::ANY
        } else {
            Types::NONE
        };
        for node in names {
            let name = match node.as_str() {
                Some(name) => name,
                // In YAML an unquoted `null` is no string.
                None if node.is_null() => "null",
                None => return Err(ExpectedForm("the name of a type, or a list of them")),
            };
            let named = match Types::parse(name) {
                Some(named) => named,
                None => self.read_unknown_type(schema, name, value.inner(node)),
            };
            types = types | named;
        }
        schema.types = types;
        Ok(())
    }

    /// Warns that `name` is no type, and returns the type that it evidently means, or any type.
    fn read_unknown_type(
        &mut self,
        schema: &mut Schema<'a>,
        name: &str,
        place: SourcePlace<'a>,
    ) -> Types {
        let message = format!("`{name}` is not a type");
        let Some((types, implied_format)) = spelling::intended_type(name) else {
            let hint = "the types are object, array, string, number, integer, boolean and null";
            self.warn(Code::UnknownType, place, message, hint);
            return Types::ANY;
        };

        schema.format = schema.format.or(implied_format);
        let hint = format!("it is read as `{}`", types.name());
        self.warn(Code::UnknownType, place, message, hint);
        types
    }

    /// Queues the value of a keyword that takes exactly one schema.
    pub(super) fn single_subschema(
        &mut self,
        parent: SchemaId,
        value: SourcePlace<'a>,
    ) -> Result<SchemaId, ExpectedForm> {
        let is_type_name = value.node.as_str().and_then(Types::parse).is_some();
        if !is_schema(value.node) && !is_type_name {
            return Err(ExpectedForm("a schema"));
        }
        Ok(self.subschema(parent, value))
    }

    /// Queues the value of a keyword that takes a list of schemas, or one alone.
    pub(super) fn subschemas(&mut self, parent: SchemaId, value: SourcePlace<'a>) -> Vec<SchemaId> {
        let nodes = value.node.one_or_many();
        let mut ids = Vec::with_capacity(nodes.len());
        for node in nodes {
            ids.push(self.subschema(parent, value.inner(node)));
        }
        ids
    }
}

fn hint_for_non_schema(place: SourcePlace) -> String {
    if let Some(text) = place.node.as_str()
        && (text.starts_with('#') || text.contains("#/"))
    {
        return format!("write a reference as {{\"$ref\": \"{text}\"}}");
    }

    let name = place.name;
    if SCHEMA_KEYWORDS.contains(&name) {
        return format!("`{name}` is read as a name here; as a keyword it belongs one level up");
    }
    "a schema is an object; this one allows any value".to_owned()
}
