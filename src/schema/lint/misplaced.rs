//! Warns of fields, links and keywords at the wrong level of a schema.

use super::survey::KeywordSurvey;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::schema::form::place::Dialect;
use crate::schema::read::spelling::intended_keyword;
use crate::schema::{SCHEMA_KEYWORDS, Schema, SchemaId, SourcePlace, Types};

/// What is wrong with a member of a schema or link, and what to do about it.
pub struct KeywordMistake<'t> {
    /// The rest of a sentence that starts with the member's key.
    pub problem: &'t str,
    pub hint: &'t str,
}

impl KeywordMistake<'_> {
    /// Returns the warning at the key of a `member` of `holder`.
    pub fn warning(&self, holder: SourcePlace, member: &Member) -> Diagnostic {
        let message = format!("`{}` {}", member.key, self.problem);
        Diagnostic::warning(Code::MisplacedKeyword, message)
            .at(holder.at(member.key_span))
            .help(self.hint)
    }
}

pub fn check(survey: &KeywordSurvey, id: SchemaId, warnings: &mut Vec<Diagnostic>) {
    let schema = &survey.schemas[id];
    let place = schema.place;

    for member in survey.unread_in_schema(id) {
        if is_extension(&member.key) {
            continue;
        }
        let Some(mistake) = unquoted_comma(place, member).or_else(|| stray_member(schema, member))
        else {
            continue;
        };
        // The reader has warned of a typo already.
        let is_typo = intended_keyword(&member.key, SCHEMA_KEYWORDS).is_some();
        if !is_typo && !is_file_of_definitions(survey, schema) {
            warnings.push(mistake.warning(place, member));
        }
    }

    for member in place.node.members() {
        if let Some(mistake) = ineffective_keyword(schema, member) {
            warnings.push(mistake.warning(place, member));
        }
    }

    let fields = place
        .node
        .get("properties")
        .map(Node::members)
        .unwrap_or_default();
    for field in fields {
        if is_keyword_among_fields(field, fields) {
            let mistake = KeywordMistake {
                problem: "is read as the name of a field here",
                hint: "write it beside `properties`, not inside",
            };
            warnings.push(mistake.warning(place, field));
        }
    }
}

/// Whether `key` is evidently the author's own keyword.
fn is_extension(key: &str) -> bool {
    key.starts_with("x-")
        || key.starts_with(['_', '$', '/'])
        || (key.ends_with("Schema") && key != "targetSchema")
}

/// Whether `schema` is a whole file that only holds things for references to lead to.
fn is_file_of_definitions<'a>(survey: &KeywordSurvey<'_, 'a>, schema: &Schema<'a>) -> bool {
    let mut members = schema.place.node.members().iter();
    schema.parent.is_none()
        && !schema.has_assertions()
        && members.any(|member| survey.holds_something_read(schema.place, member))
}

/// Returns the source text after the key of a `member` of `holder`.
fn text_after_key<'a>(holder: SourcePlace<'a>, member: &Member) -> &'a str {
    let text = &holder.document.source.text;
    text.get(member.key_span.end as usize..).unwrap_or_default()
}

/// Finds YAML's `{description: Name, in full}`, where the comma starts a key that has no colon.
pub fn unquoted_comma(holder: SourcePlace, member: &Member) -> Option<KeywordMistake<'static>> {
    if !member.value.is_null() {
        return None;
    }
    let lacks_a_colon = text_after_key(holder, member)
        .trim_start()
        .starts_with([',', '}']);
    if !lacks_a_colon {
        return None;
    }
    Some(KeywordMistake {
        problem: "is read as a key with no value",
        hint: "between braces, quote text that holds a comma, and put a space after each colon",
    })
}

/// Returns what the author probably meant by a `member` that is not read.
fn stray_member(schema: &Schema, member: &Member) -> Option<KeywordMistake<'static>> {
    let holder = schema.place.node;
    let value = &member.value;
    let is_openapi = schema.place.dialect == Dialect::OpenApi;
    if !is_openapi && value.one_or_many().iter().any(looks_like_a_link) {
        return Some(KeywordMistake {
            problem: "is not read, so these links make no endpoints",
            hint: "write them as a list under `links`",
        });
    }

    let mistake = match &*member.key {
        "content" if is_openapi && is_map_of_media_types(value) => KeywordMistake {
            problem: "belongs to a request body or a response, and is not read in a schema",
            hint: "write the schema itself here, or refer to this from `requestBody` or `responses`",
        },
        "href" | "targetSchema" | "paths" if is_openapi => return stray_field(schema, member),
        "targetSchema" if value.is_object() && is_plain_subschema(schema) => KeywordMistake {
            problem: "belongs to a link, and is not read on a schema",
            hint: "to give this value another schema, write `$ref`, or that schema's keywords, here",
        },
        "href" | "targetSchema" if looks_like_a_link(holder) || value.is_object() => {
            KeywordMistake {
                problem: "belongs to a link, and is not read on a schema",
                hint: "move it into an item of `links`",
            }
        }
        "paths" if value.members().iter().any(|path| path.key.starts_with('/')) => KeywordMistake {
            problem: "is OpenAPI's, and is not read",
            hint: "write each operation as an item of `links`, with `href` and `method`",
        },
        "schema" if is_hollow(schema) && looks_like_a_schema(value) => KeywordMistake {
            problem: "is not read inside a schema",
            hint: "write its keywords one level up; a field of this name belongs under `properties`",
        },
        "content" if is_map_of_media_types(value) => KeywordMistake {
            problem: "is OpenAPI's, and is not read",
            hint: "write the schema itself here, and its media type on the link",
        },
        "enums" if value.is_array() && holder.get("enum").is_none() => KeywordMistake {
            problem: "is not a keyword, and is ignored",
            hint: "did you mean `enum`?",
        },
        _ => return stray_field(schema, member),
    };
    Some(mistake)
}

fn is_map_of_media_types(node: &Node) -> bool {
    node.members().iter().any(|media| media.key.contains('/'))
}

/// Whether `schema` is inside another, as a field is, and is neither a link nor a holder of links.
fn is_plain_subschema(schema: &Schema) -> bool {
    let node = schema.place.node;
    let has_link_keyword = ["href", "method", "links"]
        .iter()
        .any(|key| node.get(key).is_some());
    schema.parent.is_some() && !has_link_keyword
}

/// Finds a field, or a map of fields, that is not under `properties`.
fn stray_field(schema: &Schema, member: &Member) -> Option<KeywordMistake<'static>> {
    if !schema.types.has(Types::OBJECT) {
        return None;
    }
    let value = &member.value;

    let is_synonym = matches!(
        &*member.key,
        "fields" | "attributes" | "props" | "params" | "parameters"
    );
    let has_properties = schema
        .object
        .as_ref()
        .is_some_and(|rules| !rules.properties.is_empty());
    if is_synonym && !has_properties && looks_like_a_map_of_schemas(value) {
        return Some(KeywordMistake {
            problem: "is not read, so these fields are not shown",
            hint: "did you mean `properties`?",
        });
    }

    if has_a_type(value)
        || (is_hollow(schema) && looks_like_a_schema(value))
        || is_map_of_type_names(schema)
    {
        return Some(KeywordMistake {
            problem: "looks like a field, but is not under `properties`, and is not shown",
            hint: "move it there; if it is your own keyword, start its name with `x-`",
        });
    }
    None
}

/// Whether `schema` says nothing of what is inside a value, neither itself nor through others.
fn is_hollow(schema: &Schema) -> bool {
    !schema.has_structure() && schema.reference.is_none() && schema.logic.is_none()
}

/// Whether a subschema is written like `{"name": "string", "age": "integer"}`.
fn is_map_of_type_names(schema: &Schema) -> bool {
    let node = schema.place.node;
    schema.parent.is_some()
        && node.members().len() > 1
        && node.get("type").is_none()
        && node
            .members()
            .iter()
            .all(|member| is_type_name(&member.value))
}

fn is_type_name(node: &Node) -> bool {
    node.as_str().and_then(Types::parse).is_some()
}

/// Whether `node` has a valid `type`, or has `properties`.
fn has_a_type(node: &Node) -> bool {
    let types = node.get("type").map(Node::one_or_many).unwrap_or_default();
    types.iter().any(is_type_name) || node.get("properties").is_some_and(Node::is_object)
}

fn looks_like_a_schema(node: &Node) -> bool {
    has_a_type(node) || node.text("$ref").is_some() || node.get("enum").is_some_and(Node::is_array)
}

fn looks_like_a_map_of_schemas(node: &Node) -> bool {
    let members = node.members();
    !members.is_empty()
        && members
            .iter()
            .all(|member| looks_like_a_schema(&member.value))
}

fn looks_like_a_link(node: &Node) -> bool {
    node.text("href").is_some() && (node.get("rel").is_some() || node.get("method").is_some())
}

/// Finds a real keyword that does nothing as it is written.
fn ineffective_keyword(schema: &Schema, member: &Member) -> Option<KeywordMistake<'static>> {
    let value = &member.value;
    let is_true = value.as_bool() == Some(true);
    let lacks = |key: &str| schema.place.node.get(key).is_none();

    let mistake = match &*member.key {
        "then" | "else" if lacks("if") => KeywordMistake {
            problem: "has no `if` beside it, and is ignored",
            hint: "write `if`, `then` and `else` at one level",
        },
        "exclusiveMinimum" if is_true && lacks("minimum") => KeywordMistake {
            problem: "has no `minimum` to act on",
            hint: "write the bound itself as its value",
        },
        "exclusiveMaximum" if is_true && lacks("maximum") => KeywordMistake {
            problem: "has no `maximum` to act on",
            hint: "write the bound itself as its value",
        },
        "$ref" if value.is_null() && !is_before_a_comment(schema.place, member) => KeywordMistake {
            problem: "is empty, and is ignored",
            hint: "write the reference in quotes",
        },
        "links" if schema.place.dialect == Dialect::OpenApi => return None,
        "links" if is_map_without_links(value) => KeywordMistake {
            problem: "is not a list, so it makes no endpoints",
            hint: "write a list of links; in YAML each starts with `- `",
        },
        _ => return None,
    };
    Some(mistake)
}

/// Whether a comment stands in place of the value, as in `$ref: #/user`. The YAML reader reports
/// that.
fn is_before_a_comment(holder: SourcePlace, member: &Member) -> bool {
    text_after_key(holder, member)
        .trim_start_matches([' ', '\t', ':'])
        .starts_with('#')
}

/// Whether `node` is an object with members, of which none is a link.
fn is_map_without_links(node: &Node) -> bool {
    let members = node.members();
    !members.is_empty()
        && members
            .iter()
            .all(|member| member.value.text("href").is_none())
}

/// Whether one of the `fields` is really a keyword of their object, or of an empty field before it.
fn is_keyword_among_fields(field: &Member, fields: &[Member]) -> bool {
    match (&*field.key, field.value.as_str()) {
        ("additionalProperties", _) => field.value.as_bool().is_some(),
        ("type", Some("object")) => true,
        ("type", Some(_)) => fields.iter().any(|other| other.value.is_null()),
        _ => false,
    }
}
