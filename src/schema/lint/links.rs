//! Warns of links and responses that use another format's keywords, and of slips in a link's
//! method, `rel` and `href`.

use super::misplaced::{KeywordMistake, unquoted_comma};
use super::survey::KeywordSurvey;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::schema::href::HrefPiece;
use crate::schema::read::spelling::intended_keyword;
use crate::schema::{Link, ResponseSpec, SchemaGraph};
use crate::util::media_type::is_json;
use crate::util::text::did_you_mean;

/// The methods that are suggested for a typo.
const EVERYDAY_METHODS: [&str; 7] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

/// The rest of IANA's registry, and the methods of common caches and servers.
const OTHER_METHODS: &str = "TRACE CONNECT QUERY ACL BASELINE-CONTROL BIND CHECKIN CHECKOUT COPY \
    LABEL LINK LOCK MERGE MKACTIVITY MKCALENDAR MKCOL MKREDIRECTREF MKWORKSPACE MOVE ORDERPATCH \
    PRI PROPFIND PROPPATCH REBIND REPORT SEARCH UNBIND UNCHECKOUT UNLINK UNLOCK UPDATE \
    UPDATEREDIRECTREF VERSION-CONTROL PURGE BAN REFRESH LIST M-SEARCH NOTIFY SUBSCRIBE UNSUBSCRIBE";

/// The relations of links that change something, each with its usual method.
const CHANGING_RELATIONS: [(&str, &str); 4] = [
    ("create", "POST"),
    ("update", "PATCH"),
    ("destroy", "DELETE"),
    ("delete", "DELETE"),
];

/// The relations that change what a page says about a link.
const MEANINGFUL_RELATIONS: [&str; 12] = [
    "self",
    "instances",
    "collection",
    "create",
    "update",
    "destroy",
    "delete",
    "empty",
    "show",
    "info",
    "list",
    "index",
];

/// Ordinary words that are one edit away from one of the [`MEANINGFUL_RELATIONS`].
const SIMILAR_WORDS: [&str; 4] = ["instance", "crate", "cremate", "deplete"];

pub fn check_link<'a>(
    survey: &KeywordSurvey<'_, 'a>,
    link: &Link<'a>,
    warnings: &mut Vec<Diagnostic>,
) {
    for member in survey.unread_in_link(link) {
        if let Some(mistake) = unquoted_comma(link.place, member) {
            warnings.push(mistake.warning(link.place, member));
        } else if let Some(hint) = hint_for_foreign_keyword(link, member) {
            let problem = "is not read on a link";
            warnings.push(KeywordMistake { problem, hint }.warning(link.place, member));
        }
    }

    check_methods(SchemaGraph::new(survey.schemas, None), link, warnings);
    check_rels(link, warnings);
    check_href(link, warnings);
    check_dollar_signs(link, warnings);

    for key in ["title", "description", "encType", "mediaType"] {
        if let Some(value) = link.place.node.get(key)
            && (value.is_array() || value.is_object())
        {
            let message = format!("`{key}` must be a string, not {}", value.kind());
            warnings.push(link_warning(link, key, &message).help("it is ignored as it stands"));
        }
    }
}

/// Returns a warning at the value of the link's keyword `key`.
fn link_warning(link: &Link, key: &str, message: &str) -> Diagnostic {
    Diagnostic::warning(Code::InvalidLink, message).at(link.place.location_of(key))
}

fn is_known_method(name: &str) -> bool {
    EVERYDAY_METHODS.contains(&name) || OTHER_METHODS.split(' ').any(|known| known == name)
}

fn check_methods(graph: SchemaGraph, link: &Link, warnings: &mut Vec<Diagnostic>) {
    for method in link.method.iter().chain(&link.allow) {
        if !is_known_method(method) {
            let message = format!("`{method}` is not an HTTP method");
            let warning = link_warning(link, "method", &message)
                .help("the usual ones are GET, POST, PUT, PATCH and DELETE")
                .suggest(did_you_mean(method, EVERYDAY_METHODS));
            warnings.push(warning);
        }
    }

    let defaults_to_get =
        link.method.is_none() && link.allow.is_empty() && !link.takes_a_submission(graph);
    if defaults_to_get
        && let Some((rel, method)) = CHANGING_RELATIONS
            .iter()
            .find(|(rel, _)| link.has_rel(&[rel]))
    {
        let message = format!("this `{rel}` link has no `method`, so it is shown as a GET");
        let hint = format!("add one, such as \"{method}\"");
        warnings.push(link_warning(link, "rel", &message).help(hint));
    }

    let written = link.place.node.text("method").unwrap_or_default();
    if written.contains(',') {
        let message = "only the last of these methods is shown";
        warnings.push(link_warning(link, "method", message).help("write them as a list"));
    }
}

/// Notes each `rel` that is a near miss. Any word is a valid relation, so this is no warning.
fn check_rels(link: &Link, warnings: &mut Vec<Diagnostic>) {
    for rel in &link.rels {
        let Some(meant) = intended_keyword(rel, &MEANINGFUL_RELATIONS) else {
            continue;
        };

        // `updates` and `created` are relations of the author's own.
        let word = rel.to_ascii_lowercase();
        if word.starts_with(meant) || SIMILAR_WORDS.contains(&word.as_str()) {
            continue;
        }
        let message = format!("`{rel}` is read as a relation of your own, which implies nothing");
        let note = link_warning(link, "rel", &message).into_note();
        warnings.push(note.help(format!("did you mean `{meant}`?")));
    }
}

/// Notes each `${name}`. Some URLs do have a dollar sign there, so this is no warning.
fn check_dollar_signs(link: &Link, warnings: &mut Vec<Diagnostic>) {
    for template in link.bases.iter().chain([&link.href]) {
        for pair in template.pieces.windows(2) {
            if let [
                HrefPiece::Text(text),
                HrefPiece::Expression {
                    operator: None,
                    variables,
                },
            ] = pair
                && let [variable] = &variables[..]
                && is_stray_dollar(text, &variable.name)
            {
                let name = &variable.name;
                let message = format!("the `$` of `${{{name}}}` stays in the URL");
                let note = link_warning(link, "href", &message).into_note();
                warnings.push(note.help(format!("write the variable as `{{{name}}}`")));
            }
        }
    }
}

/// Whether `text` ends in a `$` that does not belong before the variable `name`. One does belong
/// before a query option of OData, and before an operation of FHIR.
fn is_stray_dollar(text: &str, name: &str) -> bool {
    let Some(before) = text.strip_suffix('$') else {
        return false;
    };
    !before.ends_with(['?', '&']) && !name.starts_with("operation")
}

fn check_href(link: &Link, warnings: &mut Vec<Diagnostic>) {
    let href = link.place.node.text("href").unwrap_or_default();

    if let Some((first_word, _)) = href.split_once(" /")
        && is_known_method(first_word)
    {
        let message = "this `href` starts with a method";
        warnings.push(link_warning(link, "href", message).help("write that under `method`"));
    }
    if href.contains("/<") && href.contains('>') {
        let message = "angle brackets make no variable";
        warnings.push(link_warning(link, "href", message).help("write a variable as `{name}`"));
    }
}

/// Returns where the content of an unread `member` belongs, if the page lacks that content.
fn hint_for_foreign_keyword(link: &Link, member: &Member) -> Option<&'static str> {
    let value = &member.value;
    let has_content = !value.members().is_empty() || !value.items().is_empty();
    let names_other_than_json = value
        .one_or_many()
        .iter()
        .filter_map(Node::as_str)
        .any(|name| name.contains('/') && !is_json(name));

    let hint = match &*member.key {
        "parameters" | "params" | "query" | "queryParameters" | "queryParams" | "querySchema"
        | "pathParameters"
            if has_content =>
        {
            "describe path and query parameters as `properties` of `hrefSchema`, headers in `headerSchema`, and a body in `schema`"
        }
        "requestBody" | "body" | "request" | "requestSchema" | "bodySchema" | "payload"
        | "content"
            if has_content =>
        {
            "write the body's schema as `schema`, and its media type as `encType`"
        }
        "responseSchema" | "returns" | "target" if has_content && link.target_schema.is_none() => {
            "write the response's schema as `targetSchema`"
        }
        "headers" if has_content => "write request headers as `headerSchema`",
        "items" | "allOf" | "anyOf" | "oneOf" if has_content => {
            "move it into `schema` for the request, or `targetSchema` for the response"
        }
        "consumes" | "contentType"
            if names_other_than_json && link.request_media_type.is_none() =>
        {
            "write the body's media type as `encType`"
        }
        "produces" if names_other_than_json && link.response_media_type.is_none() => {
            "write the response's media type as `mediaType`"
        }
        "summary" if link.title.is_none() && value.as_str().is_some() => "did you mean `title`?",
        "desc" if link.description.is_none() => "did you mean `description`?",
        "verb" | "httpMethod" | "http_method" if link.method.is_none() && link.allow.is_empty() => {
            "did you mean `method`?"
        }
        _ => return None,
    };
    Some(hint)
}

pub fn check_response(response: &ResponseSpec, warnings: &mut Vec<Diagnostic>) {
    for member in response.place.node.members() {
        let hint = match &*member.key {
            "content" => {
                "write the body's `schema`, `example` and `mediaType` on the response itself"
            }
            "targetSchema" | "body" if response.schema.is_none() => {
                "write the body's schema as `schema`, and a value as `example`"
            }
            "properties" | "items" | "allOf" | "anyOf" | "oneOf" => {
                "a response is not a schema: write the schema, or the `$ref` to it, under `schema`"
            }
            "summary" | "message" if response.description.is_none() => {
                "did you mean `description`?"
            }
            _ => continue,
        };
        let problem = "is not read on a response";
        warnings.push(KeywordMistake { problem, hint }.warning(response.place, member));
    }
}
