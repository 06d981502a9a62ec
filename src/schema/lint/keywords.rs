//! Fields, links and keywords at the wrong level of a schema.

use super::survey::Survey;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::schema::{Place, Schema, SchemaId, Types, spelling};

pub fn misplaced(holder: Place, member: &Member, problem: &str, hint: &str) -> Diagnostic {
    Diagnostic::warning(
        Code::MisplacedKeyword,
        format!("`{}` {problem}", member.key),
    )
    .at(holder.at(member.key_span))
    .help(hint)
}

pub fn check(survey: &Survey, id: SchemaId, found: &mut Vec<Diagnostic>) {
    let schema = &survey.schemas[id];
    let place = schema.place;
    let is_a_file_of_definitions = || {
        schema.parent.is_none()
            && !schema.asserts()
            && place
                .node
                .members()
                .iter()
                .any(|member| survey.holds_something_read(place, member))
    };
    for member in survey
        .unread(id)
        .filter(|member| !is_an_extension(&member.key))
    {
        let is_a_slip = || spelling::keyword(&member.key, spelling::SCHEMA_KEYWORDS).is_some();
        let mistake = cut_text(place, member)
            .or_else(|| stray(schema, member))
            .filter(|_| !is_a_slip() && !is_a_file_of_definitions());
        found.extend(mistake.map(|(problem, hint)| misplaced(place, member, problem, hint)));
    }
    for member in place.node.members() {
        found.extend(
            without_effect(schema, member)
                .map(|(problem, hint)| misplaced(place, member, problem, hint)),
        );
    }
    let fields = place.node.get("properties").map_or(&[][..], Node::members);
    for member in fields
        .iter()
        .filter(|member| is_a_keyword_among(member, fields))
    {
        found.push(misplaced(
            place,
            member,
            "is read as the name of a field here",
            "write it beside `properties`, not inside",
        ));
    }
}

/// What is wrong with a member, and what to do.
pub type Mistake = (&'static str, &'static str);

fn is_an_extension(key: &str) -> bool {
    key.starts_with("x-")
        || key.starts_with(['_', '$', '/'])
        || key.ends_with("Schema") && key != "targetSchema"
}

/// In YAML's `{description: Name, in full}` the comma starts a key that has no colon.
pub fn cut_text(holder: Place, member: &Member) -> Option<Mistake> {
    let after = holder
        .document
        .source
        .text
        .get(member.key_span.end as usize..)
        .filter(|_| member.value.is_null())?;
    let hint = "between braces, quote text that holds a comma, and put a space after each colon";
    after
        .trim_start()
        .starts_with([',', '}'])
        .then_some(("is read as a key with no value", hint))
}

fn names_a_type(node: &Node) -> bool {
    node.one_or_many()
        .iter()
        .any(|name| name.as_str().and_then(Types::parse).is_some())
}

fn has_a_type(node: &Node) -> bool {
    node.get("type").is_some_and(names_a_type)
        || node.get("properties").is_some_and(Node::is_object)
}

fn is_like_a_schema(node: &Node) -> bool {
    has_a_type(node) || node.text("$ref").is_some() || node.get("enum").is_some_and(Node::is_array)
}

fn is_like_a_link(node: &Node) -> bool {
    node.text("href").is_some() && ["rel", "method"].iter().any(|key| node.get(key).is_some())
}

/// What the author probably meant by a member that is not read.
fn stray(schema: &Schema, member: &Member) -> Option<Mistake> {
    let (holder, value) = (schema.place.node, &member.value);
    let has_fields = schema
        .object
        .as_ref()
        .is_some_and(|rules| !rules.properties.is_empty());
    let says_nothing =
        !schema.has_structure() && schema.reference.is_none() && schema.logic.is_none();
    let is_a_map_of_fields = || {
        !has_fields
            && !value.members().is_empty()
            && value
                .members()
                .iter()
                .all(|field| is_like_a_schema(&field.value))
    };
    let is_shorthand = || {
        schema.parent.is_some()
            && holder.members().len() > 1
            && holder.get("type").is_none()
            && holder
                .members()
                .iter()
                .all(|member| member.value.as_str().and_then(Types::parse).is_some())
    };
    Some(match &*member.key {
        _ if value.one_or_many().iter().any(is_like_a_link) => (
            "is not read, so these links make no endpoints",
            "write them as a list under `links`",
        ),
        "href" | "targetSchema" if is_like_a_link(holder) || value.is_object() => (
            "belongs to a link, and is not read on a schema",
            "move it into an item of `links`",
        ),
        "paths" if value.members().iter().any(|path| path.key.starts_with('/')) => (
            "is OpenAPI's, and is not read",
            "write each operation as an item of `links`, with `href` and `method`",
        ),
        "schema" if says_nothing && is_like_a_schema(value) => (
            "is not read inside a schema",
            "write its keywords one level up; a field of this name belongs under `properties`",
        ),
        "content" if value.members().iter().any(|media| media.key.contains('/')) => (
            "is OpenAPI's, and is not read",
            "write the schema itself here, and its media type on the link",
        ),
        "enums" if value.is_array() && holder.get("enum").is_none() => {
            ("is not a keyword, and is ignored", "did you mean `enum`?")
        }
        _ if !schema.types.has(Types::OBJECT) => return None,
        "fields" | "attributes" | "props" | "params" | "parameters" if is_a_map_of_fields() => (
            "is not read, so these fields are not shown",
            "did you mean `properties`?",
        ),
        _ if has_a_type(value) || (says_nothing && is_like_a_schema(value)) || is_shorthand() => (
            "looks like a field, but is not under `properties`, and is not shown",
            "move it there; if it is your own keyword, start its name with `x-`",
        ),
        _ => return None,
    })
}

/// A real keyword that does nothing as it is written.
fn without_effect(schema: &Schema, member: &Member) -> Option<Mistake> {
    let (value, lacks) = (&member.value, |key: &str| {
        schema.place.node.get(key).is_none()
    });
    let is_on = value.as_bool() == Some(true);
    Some(match &*member.key {
        "then" | "else" if lacks("if") => (
            "has no `if` beside it, and is ignored",
            "write `if`, `then` and `else` at one level",
        ),
        "exclusiveMinimum" if is_on && lacks("minimum") => (
            "has no `minimum` to act on",
            "write the bound itself as its value",
        ),
        "exclusiveMaximum" if is_on && lacks("maximum") => (
            "has no `maximum` to act on",
            "write the bound itself as its value",
        ),
        "$ref" if value.is_null() && !is_before_a_comment(schema.place, member) => {
            ("is empty, and is ignored", "write the reference in quotes")
        }
        "links"
            if !value.members().is_empty()
                && value
                    .members()
                    .iter()
                    .all(|link| link.value.text("href").is_none()) =>
        {
            (
                "is not a list, so it makes no endpoints",
                "write a list of links; in YAML each starts with `- `",
            )
        }
        _ => return None,
    })
}

/// The YAML reader reports these.
fn is_before_a_comment(holder: Place, member: &Member) -> bool {
    let after = holder
        .document
        .source
        .text
        .get(member.key_span.end as usize..)
        .unwrap_or_default();
    after.trim_start_matches([' ', '\t', ':']).starts_with('#')
}

/// Whether one of the `fields` is really a keyword of their object, or of the empty field before it.
fn is_a_keyword_among(member: &Member, fields: &[Member]) -> bool {
    match (&*member.key, member.value.as_str()) {
        ("additionalProperties", _) => member.value.as_bool().is_some(),
        ("type", Some(name)) => {
            name == "object" || fields.iter().any(|field| field.value.is_null())
        }
        _ => false,
    }
}
