//! Links and responses that are written in another format's words, or say no method that exists.

use super::keywords::{cut_text, misplaced};
use super::survey::Survey;
use crate::diagnostic::{Code, Diagnostic};
use crate::load::{Member, Node};
use crate::schema::{Link, ResponseSpec};
use crate::util::text::did_you_mean;

/// IANA's registry, the everyday ones first, and those of common caches and servers.
const METHODS: &str = "GET POST PUT PATCH DELETE HEAD OPTIONS TRACE CONNECT QUERY ACL BASELINE-CONTROL BIND CHECKIN CHECKOUT \
    COPY LABEL LINK LOCK MERGE MKACTIVITY MKCALENDAR MKCOL MKREDIRECTREF MKWORKSPACE MOVE ORDERPATCH PRI PROPFIND \
    PROPPATCH REBIND REPORT SEARCH UNBIND UNCHECKOUT UNLINK UNLOCK UPDATE UPDATEREDIRECTREF VERSION-CONTROL \
    PURGE BAN REFRESH LIST M-SEARCH NOTIFY SUBSCRIBE UNSUBSCRIBE";

pub fn check<'a>(survey: &Survey<'_, 'a>, link: &Link<'a>, found: &mut Vec<Diagnostic>) {
    for member in survey.unread_of_link(link) {
        let mistake = cut_text(link.place, member)
            .or_else(|| Some(("is not read on a link", habit(link, member)?)));
        found.extend(mistake.map(|(problem, hint)| misplaced(link.place, member, problem, hint)));
    }
    let mut warn = |key: &str, message: String, hint: String| {
        let place = link.place.get(key).unwrap_or(link.place);
        found.push(
            Diagnostic::warning(Code::InvalidLink, message)
                .at(place.location())
                .help(hint),
        );
    };
    for method in link
        .method
        .iter()
        .chain(&link.allow)
        .filter(|method| !METHODS.split(' ').any(|known| known == *method))
    {
        let hint = did_you_mean(method, METHODS.split(' ').take(7))
            .unwrap_or("the usual ones are GET, POST, PUT, PATCH and DELETE".into());
        warn("method", format!("`{method}` is not an HTTP method"), hint);
    }
    if let Some((rel, method)) = implied_method(link) {
        warn(
            "rel",
            format!("this `{rel}` link has no `method`, so it is shown as a GET"),
            format!("add one, such as \"{method}\""),
        );
    }
    let node = link.place.node;
    if node
        .text("method")
        .is_some_and(|method| method.contains(','))
    {
        warn(
            "method",
            "only the last of these methods is shown".into(),
            "write them as a list".into(),
        );
    }
    let href = node.text("href").unwrap_or_default();
    if href
        .split_once(" /")
        .is_some_and(|(word, _)| METHODS.split(' ').any(|method| method == word))
    {
        warn(
            "href",
            "this `href` starts with a method".into(),
            "write that under `method`".into(),
        );
    }
    if href.contains("/<") && href.contains('>') {
        warn(
            "href",
            "angle brackets make no variable".into(),
            "write a variable as `{name}`".into(),
        );
    }
    for key in ["title", "description", "encType", "mediaType"] {
        if let Some(value) = node
            .get(key)
            .filter(|value| value.is_array() || value.is_object())
        {
            warn(
                key,
                format!("`{key}` must be a string, not {}", value.kind()),
                "it is ignored as it stands".into(),
            );
        }
    }
}

/// The relation of a link that changes something but would be shown as a GET, and its usual method.
fn implied_method(link: &Link) -> Option<(&'static str, &'static str)> {
    let has_none =
        link.method.is_none() && link.allow.is_empty() && link.submission_schema.is_none();
    let changes = [
        ("create", "POST"),
        ("update", "PATCH"),
        ("destroy", "DELETE"),
        ("delete", "DELETE"),
    ];
    changes
        .into_iter()
        .find(|(rel, _)| has_none && link.has_rel(&[rel]))
}

/// Where the content of an unread member belongs, if the page lacks it.
fn habit(link: &Link, member: &Member) -> Option<&'static str> {
    let value = &member.value;
    let has_content = !value.members().is_empty() || !value.items().is_empty();
    let is_not_json = value
        .one_or_many()
        .iter()
        .filter_map(Node::as_str)
        .any(|name| name.contains('/') && !crate::util::media_type::is_json(name));
    Some(match &*member.key {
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
        "consumes" | "contentType" if is_not_json && link.request_media_type.is_none() => {
            "write the body's media type as `encType`"
        }
        "produces" if is_not_json && link.response_media_type.is_none() => {
            "write the response's media type as `mediaType`"
        }
        "summary" if link.title.is_none() && value.as_str().is_some() => "did you mean `title`?",
        "desc" if link.description.is_none() => "did you mean `description`?",
        "verb" | "httpMethod" | "http_method" if link.method.is_none() && link.allow.is_empty() => {
            "did you mean `method`?"
        }
        _ => return None,
    })
}

pub fn check_response(response: &ResponseSpec, found: &mut Vec<Diagnostic>) {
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
        found.push(misplaced(
            response.place,
            member,
            "is not read on a response",
            hint,
        ));
    }
}
