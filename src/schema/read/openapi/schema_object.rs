//! Reads the keywords in which a Schema Object of OpenAPI differs from JSON Hyper-Schema.

use crate::schema::form::marks::is_privacy_mark;
use crate::schema::read::SchemaReader;
use crate::schema::read::keywords::{KeywordMatch, KeywordResult, expect_bool, unless_blank};
use crate::schema::read::vocabulary::MEANING_KEYWORDS;
use crate::schema::{ReadOnly, Schema, SchemaExample, SourcePlace, Types};

impl<'a> SchemaReader<'a, '_> {
    pub(in crate::schema::read) fn read_openapi_keyword(
        &mut self,
        schema: &mut Schema<'a>,
        key: &str,
        value: SourcePlace<'a>,
    ) -> KeywordResult {
        let node = value.node;
        match key {
            "readOnly" => {
                schema.marks.read_only = if expect_bool(node)? {
                    ReadOnly::Always
                } else {
                    ReadOnly::No
                };
            }
            "x-nullable" => schema.nullable |= node.as_lenient_bool() == Some(true),
            "type" if node.as_str() == Some("file") => {
                schema.types = Types::STRING;
                schema.format = Some("binary");
            }
            "description" if node.text("$ref").is_some() => {
                let text = self.follow(value).and_then(|target| target.node.as_str());
                schema.description = text.and_then(unless_blank);
            }
            "example" | "x-example" => {
                let example = self.follow_example(value);
                schema
                    .examples
                    .insert(0, SchemaExample::unnamed(example.node));
            }
            // These are read from the node when they are asked for.
            "xml" | "externalDocs" => {}
            // A parameter of Swagger 2 is a schema too, with these fields beside its keywords.
            "name" | "in" | "collectionFormat" | "allowEmptyValue" => {}
            // These have a meaning only in a hyper-schema.
            "rel" | "cfRecurse" | "links" => {}
            _ if is_unknown_extension(key) => {}
            _ => return Ok(KeywordMatch::NotInGroup),
        }
        Ok(KeywordMatch::Read)
    }

    /// Returns the value that an example stands for. The specification takes an example literally,
    /// but authors write one that is nothing but a `$ref` to mean its target.
    pub(super) fn follow_example(&mut self, example: SourcePlace<'a>) -> SourcePlace<'a> {
        if example.node.members().len() != 1 {
            return self.record_example(example);
        }
        let mut ignored = Vec::new();
        let target = self.refs.follow(example, &mut ignored);
        self.record_example(target.unwrap_or(example))
    }
}

fn is_unknown_extension(key: &str) -> bool {
    key.starts_with("x-") && !is_privacy_mark(key) && !MEANING_KEYWORDS.contains(&key)
}
