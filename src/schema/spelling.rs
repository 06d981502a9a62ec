//! Evident slips in the names of keywords and types.

use super::Types;

pub const SCHEMA_KEYWORDS: &[&str] = &[
    "$anchor",
    "$comment",
    "$defs",
    "$dynamicAnchor",
    "$dynamicRef",
    "$id",
    "$recursiveAnchor",
    "$recursiveRef",
    "$ref",
    "$schema",
    "$vocabulary",
    "additionalItems",
    "additionalProperties",
    "allOf",
    "anyOf",
    "base",
    "cfHidden",
    "cfOmitFromExample",
    "cfPrivate",
    "cfRecurse",
    "const",
    "contains",
    "contentEncoding",
    "contentMediaType",
    "contentSchema",
    "deactivate_on",
    "default",
    "definitions",
    "dependencies",
    "dependentRequired",
    "dependentSchemas",
    "deprecated",
    "deprecationMessage",
    "description",
    "disallow",
    "divisibleBy",
    "else",
    "enum",
    "example",
    "examples",
    "exclusiveMaximum",
    "exclusiveMinimum",
    "extends",
    "format",
    "hidden",
    "hideFromDocs",
    "id",
    "if",
    "items",
    "links",
    "maxContains",
    "maxItems",
    "maxLength",
    "maxProperties",
    "maximum",
    "media",
    "minContains",
    "minItems",
    "minLength",
    "minProperties",
    "minimum",
    "multipleOf",
    "not",
    "nullable",
    "oneOf",
    "pattern",
    "patternProperties",
    "prefixItems",
    "private",
    "properties",
    "propertyNames",
    "readOnly",
    "readonly",
    "required",
    "responses",
    "stability",
    "strictProperties",
    "then",
    "title",
    "type",
    "unevaluatedItems",
    "unevaluatedProperties",
    "uniqueItems",
    "writeOnly",
];

pub const LINK_KEYWORDS: &[&str] = &[
    "$comment",
    "anchor",
    "anchorPointer",
    "cfHidden",
    "cfPrivate",
    "deactivate_on",
    "deprecated",
    "deprecationMessage",
    "description",
    "encType",
    "enctype",
    "headerSchema",
    "hidden",
    "hideFromDocs",
    "href",
    "hrefSchema",
    "http_header",
    "mediaType",
    "method",
    "private",
    "properties",
    "rel",
    "requestHeaders",
    "required",
    "response_example",
    "responses",
    "schema",
    "schema_example_data",
    "stability",
    "submissionEncType",
    "submissionMediaType",
    "submissionSchema",
    "targetHints",
    "targetMediaType",
    "targetSchema",
    "templatePointers",
    "templateRequired",
    "title",
];

pub const RESPONSE_KEYWORDS: &[&str] = &[
    "description",
    "schema",
    "example",
    "examples",
    "headers",
    "mediaType",
    "media_type",
];

/// The keyword that `key` is a slip for. Anything further off is the author's own keyword.
pub fn keyword(key: &str, known: &[&'static str]) -> Option<&'static str> {
    if key.len() > 32 || key.starts_with("x-") || key.starts_with('_') || known.contains(&key) {
        return None;
    }
    let plain = |text: &str| text.to_ascii_lowercase().replace(['_', '-', ' '], "");
    let typed = plain(key);
    let is_slip = |keyword: &&str| {
        if keyword.len().abs_diff(typed.len()) > 2 {
            return false;
        }
        let keyword = plain(keyword);
        let sorted = |text: &str| text.bytes().collect::<std::collections::BTreeSet<_>>();
        match strsim::osa_distance(&typed, &keyword) {
            0 => true,
            // `$ref` without its sign, or a short word with two letters swapped; `time` is not `type`.
            1 if keyword.len() < 6 => {
                (keyword == "$ref" && (typed == "ref" || typed.starts_with('$')))
                    || (keyword.len() > 3 && sorted(&typed) == sorted(&keyword))
                    || keyword == "items"
            }
            1 => !keyword.starts_with('$') || typed.starts_with('$'),
            // `description_ja` is a translation.
            2 => keyword.len() >= 11 && !typed.starts_with(&keyword),
            _ => false,
        }
    };
    known
        .iter()
        .copied()
        .filter(is_slip)
        .min_by_key(|keyword| strsim::osa_distance(&typed, &plain(keyword)))
}

/// The type that `name` evidently means, with the format that it implies.
pub fn type_name(name: &str) -> Option<(Types, Option<&'static str>)> {
    let name = name.trim().to_ascii_lowercase();
    let types = match name.as_str() {
        "int" | "int32" | "int64" | "long" | "short" | "uint" | "bigint" => Types::INTEGER,
        "float" | "double" | "decimal" | "numeric" | "real" => Types::NUMBER,
        "bool" => Types::BOOLEAN,
        "str" | "text" | "char" => Types::STRING,
        "dict" | "map" | "hash" => Types::OBJECT,
        "list" => Types::ARRAY,
        "nil" | "none" => Types::NULL,
        "datetime" | "date-time" | "timestamp" => return Some((Types::STRING, Some("date-time"))),
        "file" | "binary" => return Some((Types::STRING, Some("binary"))),
        "url" => return Some((Types::STRING, Some("uri"))),
        _ => {
            if let Some(format) = ["date", "time", "uuid", "uri", "email"]
                .into_iter()
                .find(|format| *format == name)
            {
                return Some((Types::STRING, Some(format)));
            }
            let is_close = |known: &str| {
                name.len() < 12
                    && strsim::osa_distance(&name, known) <= known.len() / 4 + known.len() / 7
            };
            Types::parse(&name).or(Types::NAMED
                .iter()
                .find(|(known, _)| is_close(known))
                .map(|(_, types)| *types))?
        }
    };
    Some((types, None))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_told_from_custom_keywords() {
        for (typed, meant) in [
            ("exmaple", "example"),
            ("tpye", "type"),
            ("min_length", "minLength"),
            ("ref", "$ref"),
            ("item", "items"),
        ] {
            assert_eq!(keyword(typed, SCHEMA_KEYWORDS), Some(meant));
        }
        for custom in [
            "max",
            "time",
            "name",
            "identity",
            "tsType",
            "x-example",
            "comment",
            "version",
            "notes",
            "hint",
            "href",
            "_id",
            "description_ja",
        ] {
            assert_eq!(keyword(custom, SCHEMA_KEYWORDS), None, "{custom}");
        }
    }

    #[test]
    fn types_are_understood_when_evident() {
        assert_eq!(type_name("String"), Some((Types::STRING, None)));
        assert_eq!(type_name("interger"), Some((Types::INTEGER, None)));
        assert_eq!(type_name("money"), None);
    }
}
