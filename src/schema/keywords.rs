//! Each schema keyword of each draft, read by its form: `$schema` is too often wrong to ask.

use super::read::Reader;
use super::{
    Bound, Decimal, Discriminator, Example, MEANING_KEYWORDS, ObjectRules, Place, Reference,
    Schema, SchemaId, Types, Visibility, data, shown_name, spelling,
};
use crate::diagnostic::Code;
use crate::load::{Data, Node};

/// A keyword was not understood, because it should have had this form.
type Read = Result<(), &'static str>;

fn number(node: &Node) -> Result<Decimal, &'static str> {
    node.scalar_text()
        .and_then(|text| text.parse().ok())
        .map(|number| Decimal::of(&number))
        .ok_or("a number")
}

fn size(node: &Node) -> Result<usize, &'static str> {
    let number = number(node)
        .ok()
        .filter(|number| number.is_whole() && *number >= Decimal::ZERO);
    let units = number.ok_or("a whole number, zero or more")?.in_units(0);
    Ok(units
        .and_then(|units| units.try_into().ok())
        .unwrap_or(usize::MAX))
}

fn text(node: &Node) -> Result<&str, &'static str> {
    node.as_str().ok_or("a string")
}

fn flag(node: &Node) -> Result<bool, &'static str> {
    node.as_bool().ok_or("true or false")
}

fn is_schema(node: &Node) -> bool {
    node.is_object() || node.as_bool().is_some()
}

fn hint_for_no_schema(place: Place) -> String {
    match place.node.as_str() {
        Some(text) if text.starts_with('#') || text.contains("#/") => {
            format!("write a reference as {{\"$ref\": \"{text}\"}}")
        }
        _ if spelling::SCHEMA_KEYWORDS.contains(&place.name) => {
            format!(
                "`{}` is read as a name here; as a keyword it belongs one level up",
                place.name
            )
        }
        _ => "a schema is an object; this one allows any value".to_owned(),
    }
}

/// The stricter of two bounds, where `direction` is the way in which they get stricter.
pub fn stricter(old: Option<Bound>, new: Bound, direction: std::cmp::Ordering) -> Option<Bound> {
    old.filter(|old| {
        old.value.cmp(&new.value) == direction || (old.value == new.value && old.exclusive)
    })
    .or(Some(new))
}

impl<'a> Reader<'a, '_> {
    pub(super) fn keywords(&mut self, id: SchemaId, schema: &mut Schema<'a>) {
        let place = schema.place;
        match &place.node.data {
            Data::Bool(false) => schema.types = Types::NONE,
            // A bare type name stands for a schema in draft-03's unions, and in shorthand.
            Data::String(name) if Types::parse(name).is_some() => {
                schema.types = Types::parse(name).unwrap_or_default()
            }
            Data::Bool(true) | Data::Null | Data::Object(_) => {}
            _ => {
                let message = format!("expected a schema, found {}", place.node.kind());
                self.warn(
                    Code::InvalidKeyword,
                    place,
                    message,
                    hint_for_no_schema(place),
                );
            }
        }
        for member in place.node.members() {
            let (key, value) = (&*member.key, place.inner(&member.value));
            let groups = [
                Self::annotation,
                Self::object_keyword,
                Self::scalar_keyword,
                Self::array_keyword,
                Self::logic_keyword,
            ];
            match groups
                .iter()
                .find_map(|read| read(self, id, schema, key, value).transpose())
            {
                Some(Err(wanted)) if !value.node.is_null() => self.wrong_form(key, value, wanted),
                Some(_) => {}
                None => {
                    self.check_spelling(place, member, spelling::SCHEMA_KEYWORDS);
                    self.check_references(value);
                }
            }
        }
        if schema.marks.visibility == Visibility::Private {
            self.note_private(place);
        }
        if let Some(listed) = place
            .get("additionalProperties")
            .filter(|value| is_list_of_fields(value.node))
        {
            let rules = schema.object.get_or_insert_default();
            let declared = rules.properties.len();
            self.properties(Some(id), rules, listed);
            rules.listed_as_additional = rules.properties.len() - declared;
        }
        if let Some(rules) = schema
            .object
            .as_mut()
            .filter(|_| schema.reference.is_some() || schema.logic.is_some())
        {
            let mut keys = place.node.members().iter().map(|member| &*member.key);
            rules.follows_merged = keys
                .find(|key| matches!(*key, "properties" | "allOf" | "$ref" | "extends"))
                != Some("properties");
        }
    }

    fn annotation(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: Place<'a>,
    ) -> Known {
        let (node, holder) = (value.node, schema.place.node);
        match key {
            "$ref" | "$recursiveRef" | "$dynamicRef"
                if key == "$ref" || holder.get("$ref").is_none() =>
            {
                text(node)?;
                schema.reference = Some(self.reference(id, schema.place, node));
            }
            "cfRecurse" => schema.reference = Some(Reference::Resource),
            "rel" if node.as_str() == Some("self") && holder.get("href").is_none() => {
                schema.reference = Some(Reference::Resource);
            }
            "type" => self.types(id, schema, value)?,
            "title" => {
                schema.title = Some(node.scalar_text().ok_or("a string")?)
                    .filter(|text| !text.trim().is_empty())
            }
            "description" => {
                schema.description = Some(text(node)?).filter(|text| !text.trim().is_empty())
            }
            "format" => schema.format = Some(text(node)?),
            "example" => schema.examples.insert(0, Example::unnamed(node)),
            "examples" => schema.examples.extend(self.examples(value)),
            _ if MEANING_KEYWORDS.contains(&key) => {
                schema.meanings.extend(self.meanings(schema.place, node))
            }
            "discriminator" => schema.discriminator = self.discriminator(value).map(Box::new),
            "default" => schema.default = Some(node),
            "nullable" => schema.nullable |= flag(node)?,
            "readOnly" | "readonly" => schema.marks.read_only = flag(node)?,
            "writeOnly" => schema.marks.write_only = flag(node)?,
            "cfOmitFromExample" => schema.marks.omit_from_example = flag(node)?,
            "definitions" | "$defs" => {
                for member in node.members() {
                    // People keep plain data here too, such as a map of headers.
                    if member.value.is_object() {
                        let definition = self.child(id, value.named(&member.key, &member.value));
                        self.definitions
                            .entry((id, &*member.key))
                            .or_insert(definition);
                    }
                }
            }
            "links" if !node.is_array() && !node.is_object() => return Err("a list of links"),
            "$schema" | "id" | "$id" | "links" => {}
            _ => return Ok(schema.marks.read(holder, key, node).then_some(())),
        }
        Ok(Some(()))
    }

    /// Swagger 2 gives only the name of the property. A mapping leads to a schema by a reference or by its name.
    fn discriminator(&mut self, value: Place<'a>) -> Option<Discriminator<'a>> {
        let property = value.node.as_str().or(value.node.text("propertyName"))?;
        let mut mapping = Vec::new();
        for member in value.node.get("mapping").map_or(&[][..], Node::members) {
            let written = member.value.as_str().unwrap_or_default();
            let homes = ["", "#/definitions/", "#/$defs/", "#/components/schemas/"];
            let target = homes
                .iter()
                .find_map(|home| self.refs.resolve(value, &format!("{home}{written}")));
            mapping.extend(target.map(|target| (&*member.key, self.target(target))));
        }
        Some(Discriminator { property, mapping })
    }

    fn types(&mut self, id: SchemaId, schema: &mut Schema<'a>, value: Place<'a>) -> Read {
        let names = value.node.one_or_many();
        if value.node.is_array() && names.iter().any(Node::is_object) {
            schema
                .logic
                .get_or_insert_default()
                .any_of
                .extend(self.children(id, value));
            return Ok(());
        }
        let mut types = if names.is_empty() {
            Types::ANY
        } else {
            Types::NONE
        };
        for node in names {
            // In YAML an unquoted `null` is no string.
            let name = if node.is_null() {
                "null"
            } else {
                node.as_str()
                    .ok_or("the name of a type, or a list of them")?
            };
            types = types
                | Types::parse(name).unwrap_or_else(|| {
                    let meant = spelling::type_name(name);
                    schema.format = schema.format.or(meant.and_then(|(_, format)| format));
                    let hint = match meant {
                        Some((types, _)) => format!("it is read as `{}`", types.name()),
                        None => {
                            "the types are object, array, string, number, integer, boolean and null"
                                .to_owned()
                        }
                    };
                    self.warn(
                        Code::UnknownType,
                        value.inner(node),
                        format!("`{name}` is not a type"),
                        hint,
                    );
                    meant.map_or(Types::ANY, |(types, _)| types)
                });
        }
        schema.types = types;
        Ok(())
    }

    fn scalar_keyword(
        &mut self,
        _: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: Place<'a>,
    ) -> Known {
        let (node, holder, rules) = (value.node, schema.place.node, &mut schema.scalar);
        let lowercase_id = self.config.endpoint_options.lowercase_id;
        let bound = |modifier: &str| {
            let exclusive =
                key == modifier || holder.get(modifier).and_then(Node::as_bool) == Some(true);
            number(node).map(|value| Bound { value, exclusive })
        };
        match key {
            "exclusiveMinimum" | "exclusiveMaximum" if node.as_bool().is_some() => {}
            "minimum" | "exclusiveMinimum" => {
                let (new, rules) = (bound("exclusiveMinimum")?, rules.get_or_insert_default());
                rules.minimum = stricter(rules.minimum, new, std::cmp::Ordering::Greater);
            }
            "maximum" | "exclusiveMaximum" => {
                let (new, rules) = (bound("exclusiveMaximum")?, rules.get_or_insert_default());
                rules.maximum = stricter(rules.maximum, new, std::cmp::Ordering::Less);
            }
            "multipleOf" | "divisibleBy" => {
                let step = number(node)
                    .ok()
                    .filter(|step| *step > Decimal::ZERO)
                    .ok_or("a number above zero")?;
                rules.get_or_insert_default().multiple_of = Some(step);
            }
            "const" => rules.get_or_insert_default().constant = Some(data(node, lowercase_id)),
            "enum" => {
                let Some(list) = self.refs.follow(value, self.diagnostics) else {
                    return Ok(Some(()));
                };
                let list = Some(list.node.get("enum").unwrap_or(list.node))
                    .filter(|list| list.is_array())
                    .ok_or("a list")?;
                rules.get_or_insert_default().choices = Some(
                    list.items()
                        .iter()
                        .map(|item| data(item, lowercase_id))
                        .collect(),
                );
            }
            "minLength" => rules.get_or_insert_default().length.min = size(node)?,
            "maxLength" => rules.get_or_insert_default().length.max = Some(size(node)?),
            "pattern" => rules.get_or_insert_default().pattern = Some(self.pattern(text(node)?)),
            "contentMediaType" => rules.get_or_insert_default().content_type = Some(text(node)?),
            "contentEncoding" => rules.get_or_insert_default().content_encoding = Some(text(node)?),
            "media" if node.is_object() => {
                let rules = rules.get_or_insert_default();
                (rules.content_type, rules.content_encoding) =
                    (node.text("type"), node.text("binaryEncoding"));
            }
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn object_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: Place<'a>,
    ) -> Known {
        let (node, rules) = (value.node, &mut schema.object);
        match key {
            "properties" | "patternProperties" | "dependencies" | "dependentRequired"
            | "dependentSchemas"
                if !node.is_object() =>
            {
                // PHP writes an empty object as an empty list.
                return if node.is_array() && node.items().is_empty() {
                    Ok(Some(()))
                } else {
                    Err("an object")
                };
            }
            "properties" => self.properties(Some(id), rules.get_or_insert_default(), value),
            "required" if node.is_array() => {
                let properties = schema.place.node.get("properties");
                for item in node.items() {
                    let name = item.scalar_text().ok_or("a list of names")?;
                    let name =
                        shown_name(name, properties, self.config.endpoint_options.lowercase_id);
                    rules.get_or_insert_default().required.insert(name, item);
                }
            }
            "required" => schema.marks.required = node.as_bool().ok_or("a list of names")?,
            "patternProperties" => {
                for member in node.members() {
                    let entry = (
                        self.pattern(&member.key),
                        self.child(id, value.inner(&member.value)),
                    );
                    rules.get_or_insert_default().patterns.push(entry);
                }
            }
            "additionalProperties" if is_list_of_fields(node) => {}
            "additionalProperties" => {
                rules.get_or_insert_default().additional = Some(self.only_child(id, value)?)
            }
            "unevaluatedProperties" => {
                rules.get_or_insert_default().unevaluated = Some(self.only_child(id, value)?)
            }
            "propertyNames" => {
                rules.get_or_insert_default().names = Some(self.only_child(id, value)?)
            }
            "minProperties" => rules.get_or_insert_default().size.min = size(node)?,
            "maxProperties" => rules.get_or_insert_default().size.max = Some(size(node)?),
            "dependencies" | "dependentRequired" | "dependentSchemas" => {
                for member in node.members() {
                    if is_schema(&member.value) {
                        let entry = (&*member.key, self.child(id, value.inner(&member.value)));
                        schema
                            .logic
                            .get_or_insert_default()
                            .dependent_schemas
                            .push(entry);
                    } else {
                        let names = member
                            .value
                            .one_or_many()
                            .iter()
                            .filter_map(Node::as_str)
                            .collect();
                        rules
                            .get_or_insert_default()
                            .dependent_required
                            .push((&member.key, names));
                    }
                }
            }
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    /// Reads a map of properties, which a `$ref` may stand in for.
    pub(super) fn properties(
        &mut self,
        parent: Option<SchemaId>,
        rules: &mut ObjectRules<'a>,
        own: Place<'a>,
    ) {
        let borrowed = own
            .node
            .text("$ref")
            .and_then(|_| self.refs.follow(own, self.diagnostics));
        // The reference may lead to a map, or to a schema that has one.
        let borrowed = borrowed.map(|target| {
            target
                .get("properties")
                .filter(|map| !is_leaf_schema(map.node))
                .unwrap_or(target)
        });
        for (map, parent) in borrowed
            .map(|map| (map, None))
            .into_iter()
            .chain([(own, parent)])
        {
            for member in map.node.members() {
                if &*member.key == "$ref" && member.value.as_str().is_some() {
                    continue;
                }
                let name = shown_name(
                    &member.key,
                    Some(map.node),
                    self.config.endpoint_options.lowercase_id,
                );
                let place = map.named(&member.key, &member.value);
                let id = match parent {
                    Some(parent) => self.child(parent, place),
                    None => self.schema(place),
                };
                rules.properties.insert(name, id);
            }
        }
    }

    fn array_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: Place<'a>,
    ) -> Known {
        let (node, holder, rules) = (value.node, schema.place.node, &mut schema.array);
        match key {
            "items" | "prefixItems" if node.is_array() => {
                rules.get_or_insert_default().tuple = self.children(id, value)
            }
            "prefixItems" => return Err("a list of schemas"),
            "additionalItems" if !holder.get("items").is_some_and(Node::is_array) => {}
            "items" | "additionalItems" => {
                rules.get_or_insert_default().items = Some(self.only_child(id, value)?)
            }
            "unevaluatedItems" => {
                rules.get_or_insert_default().unevaluated = Some(self.only_child(id, value)?)
            }
            "contains" => {
                rules.get_or_insert_default().contains = Some(self.only_child(id, value)?)
            }
            "minContains" => rules.get_or_insert_default().min_contains = Some(size(node)?),
            "maxContains" => rules.get_or_insert_default().max_contains = Some(size(node)?),
            "minItems" => rules.get_or_insert_default().size.min = size(node)?,
            "maxItems" => rules.get_or_insert_default().size.max = Some(size(node)?),
            "uniqueItems" => rules.get_or_insert_default().unique = flag(node)?,
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn logic_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: Place<'a>,
    ) -> Known {
        let logic = &mut schema.logic;
        match key {
            // Draft-03 sets also name the parent by a bare reference.
            "extends" if value.node.as_str().is_some() => {
                schema.reference = Some(self.reference(id, schema.place, value.node))
            }
            "allOf" | "oneOf" | "anyOf" if !value.node.is_array() && !value.node.is_object() => {
                return Err("a list of schemas");
            }
            "allOf" | "extends" => {
                logic
                    .get_or_insert_default()
                    .all_of
                    .extend(self.children(id, value));
                schema.nullable |= value.node.items().iter().any(only_allows_null_too);
            }
            "oneOf" => logic
                .get_or_insert_default()
                .one_of
                .extend(self.children(id, value)),
            "anyOf" => logic
                .get_or_insert_default()
                .any_of
                .extend(self.children(id, value)),
            "disallow" => logic
                .get_or_insert_default()
                .not
                .extend(self.children(id, value)),
            "not" => logic
                .get_or_insert_default()
                .not
                .push(self.only_child(id, value)?),
            "if" => logic.get_or_insert_default().condition = Some(self.only_child(id, value)?),
            "then" => logic.get_or_insert_default().then = Some(self.only_child(id, value)?),
            "else" => logic.get_or_insert_default().otherwise = Some(self.only_child(id, value)?),
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn only_child(&mut self, parent: SchemaId, value: Place<'a>) -> Result<SchemaId, &'static str> {
        let is_type_name = value.node.as_str().and_then(Types::parse).is_some();
        if is_schema(value.node) || is_type_name {
            Ok(self.child(parent, value))
        } else {
            Err("a schema")
        }
    }

    fn children(&mut self, parent: SchemaId, value: Place<'a>) -> Vec<SchemaId> {
        value
            .node
            .one_or_many()
            .iter()
            .map(|item| self.child(parent, value.inner(item)))
            .collect()
    }
}

/// `Ok(None)` is a keyword of another group.
type Known = Result<Option<()>, &'static str>;

/// Whether the object has a keyword whose value could not be a property's schema.
fn is_leaf_schema(node: &Node) -> bool {
    node.members()
        .iter()
        .any(|member| !is_schema(&member.value) && &*member.key != "$ref")
}

/// json-schema-docs-generator lists optional fields under `additionalProperties`, as if it were `properties`.
fn is_list_of_fields(node: &Node) -> bool {
    let takes_an_object = |key: &str| {
        let plain = [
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
        (spelling::SCHEMA_KEYWORDS.contains(&key) && !plain.contains(&key)) || key.starts_with("x-")
    };
    !node.members().is_empty()
        && node
            .members()
            .iter()
            .all(|member| member.value.is_object() && !takes_an_object(&member.key))
}

/// `allOf: [{"$ref": …}, {"nullable": true}]` is how OpenAPI 3.0's authors make a reference nullable.
fn only_allows_null_too(member: &Node) -> bool {
    member.get("nullable").and_then(Node::as_bool) == Some(true)
        && ["$ref", "type", "properties"]
            .iter()
            .all(|key| member.get(key).is_none())
}
