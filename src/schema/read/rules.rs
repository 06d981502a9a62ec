//! Reads a schema's keywords for numbers, strings and arrays, and those that combine schemas.

use std::cmp::Ordering;

use super::SchemaReader;
use super::keywords::{ExpectedForm, KeywordMatch, KeywordResult, expect_bool, expect_string};
use crate::load::Node;
use crate::schema::form::schemas::authored_json;
use crate::schema::{Bound, Decimal, Schema, SchemaId, SourcePlace};

impl<'a> SchemaReader<'a, '_> {
    pub(super) fn read_scalar_keyword(
        &mut self,
        _: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        let holder = schema.place.node;
        let rules = &mut schema.scalar;
        match key {
            // In draft-04 these only modify `minimum` and `maximum`, and are read with those.
            "exclusiveMinimum" | "exclusiveMaximum" if node.as_bool().is_some() => {}
            "minimum" | "exclusiveMinimum" => {
                let bound = expect_bound(holder, key, node, "exclusiveMinimum")?;
                tighten(
                    &mut rules.get_or_insert_default().minimum,
                    bound,
                    Ordering::Greater,
                );
            }
            "maximum" | "exclusiveMaximum" => {
                let bound = expect_bound(holder, key, node, "exclusiveMaximum")?;
                tighten(
                    &mut rules.get_or_insert_default().maximum,
                    bound,
                    Ordering::Less,
                );
            }
            "multipleOf" | "divisibleBy" => {
                rules.get_or_insert_default().multiple_of = Some(expect_positive(node)?);
            }
            "const" => {
                rules.get_or_insert_default().constant =
                    Some(authored_json(node, self.lowercase_id()));
            }
            "enum" => self.read_enum(schema, value)?,
            "minLength" => rules.get_or_insert_default().length.min = expect_count(node)?,
            "maxLength" => rules.get_or_insert_default().length.max = Some(expect_count(node)?),
            "pattern" => {
                rules.get_or_insert_default().pattern = Some(self.pattern(expect_string(node)?));
            }
            "contentMediaType" => {
                rules.get_or_insert_default().content_type = Some(expect_string(node)?);
            }
            "contentEncoding" => {
                rules.get_or_insert_default().content_encoding = Some(expect_string(node)?);
            }
            "media" if node.is_object() => {
                let rules = rules.get_or_insert_default();
                rules.content_type = node.text("type");
                rules.content_encoding = node.text("binaryEncoding");
            }
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }

    /// Reads an `enum`, which may be a reference to a list, or to a schema with an `enum`.
    fn read_enum(
        &mut self,
        schema: &mut Schema<'a>,
        value: SourcePlace<'a>,
    ) -> Result<(), ExpectedForm> {
        let Some(target) = self.follow(value) else {
            return Ok(());
        };
        let list = target.node.get("enum").unwrap_or(target.node);
        if !list.is_array() {
            return Err(ExpectedForm("a list"));
        }

        let values: Vec<_> = list
            .items()
            .iter()
            .map(|item| authored_json(item, self.lowercase_id()))
            .collect();
        schema.scalar.get_or_insert_default().enum_values = Some(values.into());
        Ok(())
    }

    pub(super) fn read_array_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        let holder = schema.place.node;
        let rules = &mut schema.array;
        match key {
            "items" | "prefixItems" if node.is_array() => {
                rules.get_or_insert_default().tuple = self.subschemas(id, value);
            }
            "prefixItems" => return Err(ExpectedForm("a list of schemas")),
            // `additionalItems` means something only after a tuple.
            "additionalItems" if !holder.get("items").is_some_and(Node::is_array) => {}
            "items" | "additionalItems" => {
                rules.get_or_insert_default().items = Some(self.single_subschema(id, value)?);
            }
            "unevaluatedItems" => {
                rules.get_or_insert_default().unevaluated = Some(self.single_subschema(id, value)?);
            }
            "contains" => {
                rules.get_or_insert_default().contains = Some(self.single_subschema(id, value)?);
            }
            "minContains" => rules.get_or_insert_default().min_contains = Some(expect_count(node)?),
            "maxContains" => rules.get_or_insert_default().max_contains = Some(expect_count(node)?),
            "minItems" => rules.get_or_insert_default().size.min = expect_count(node)?,
            "maxItems" => rules.get_or_insert_default().size.max = Some(expect_count(node)?),
            "uniqueItems" => rules.get_or_insert_default().unique = expect_bool(node)?,
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }

    pub(super) fn read_logic_keyword(
        &mut self,
        id: SchemaId,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        let logic = &mut schema.logic;
        match key {
            // Draft-03 sets also name the parent by a bare reference.
            "extends" if node.as_str().is_some() => {
                schema.reference = Some(self.read_reference(id, schema.place, node));
            }
            "allOf" | "oneOf" | "anyOf" if !node.is_array() && !node.is_object() => {
                return Err(ExpectedForm("a list of schemas"));
            }
            "allOf" | "extends" => {
                let members = self.subschemas(id, value);
                logic.get_or_insert_default().all_of.extend(members);
                schema.nullable |= node.items().iter().any(only_adds_nullable);
            }
            "oneOf" => {
                let choices = self.subschemas(id, value);
                logic.get_or_insert_default().one_of.extend(choices);
            }
            "anyOf" => {
                let choices = self.subschemas(id, value);
                logic.get_or_insert_default().any_of.extend(choices);
            }
            "disallow" => {
                let forbidden = self.subschemas(id, value);
                logic.get_or_insert_default().not.extend(forbidden);
            }
            "not" => {
                let logic = logic.get_or_insert_default();
                logic.not.push(self.single_subschema(id, value)?);
            }
            "if" => {
                logic.get_or_insert_default().condition = Some(self.single_subschema(id, value)?)
            }
            "then" => logic.get_or_insert_default().then = Some(self.single_subschema(id, value)?),
            "else" => {
                logic.get_or_insert_default().otherwise = Some(self.single_subschema(id, value)?)
            }
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }
}

/// Parses a number, which may be written as a string.
fn parse_number(node: &Node) -> Option<Decimal> {
    let number = node.scalar_text()?.parse().ok()?;
    Some(Decimal::of(&number))
}

fn expect_positive(node: &Node) -> Result<Decimal, ExpectedForm> {
    match parse_number(node) {
        Some(number) if number > Decimal::ZERO => Ok(number),
        _ => Err(ExpectedForm("a number above zero")),
    }
}

/// Reads a count such as `minLength`. One that is too large to hold becomes `usize::MAX`.
pub(super) fn expect_count(node: &Node) -> Result<usize, ExpectedForm> {
    let number = parse_number(node)
        .filter(|number| number.is_whole() && *number >= Decimal::ZERO)
        .ok_or(ExpectedForm("a whole number, zero or more"))?;

    let count = number.in_units(0).and_then(|count| count.try_into().ok());
    Ok(count.unwrap_or(usize::MAX))
}

/// Reads the bound under the keyword `key` of `holder`. It is exclusive if `key` is the
/// `exclusive_keyword`, or if that is `true` beside it, as in draft-04.
fn expect_bound(
    holder: &Node,
    key: &str,
    node: &Node,
    exclusive_keyword: &str,
) -> Result<Bound, ExpectedForm> {
    let value = parse_number(node).ok_or(ExpectedForm("a number"))?;
    let exclusive = key == exclusive_keyword
        || holder.get(exclusive_keyword).and_then(Node::as_bool) == Some(true);
    Ok(Bound { value, exclusive })
}

/// Replaces `bound` with `new`, unless it is stricter already.
fn tighten(bound: &mut Option<Bound>, new: Bound, valid_side: Ordering) {
    *bound = match *bound {
        Some(old) => Some(old.stricter(new, valid_side)),
        None => Some(new),
    };
}

/// Whether a member of `allOf` is only there for its `nullable: true`. Authors of OpenAPI 3.0 make
/// a reference nullable with `allOf: [{"$ref": …}, {"nullable": true}]`.
fn only_adds_nullable(member: &Node) -> bool {
    let is_nullable = member.get("nullable").and_then(Node::as_bool) == Some(true);
    is_nullable
        && ["$ref", "type", "properties"]
            .iter()
            .all(|key| member.get(key).is_none())
}
