//! The link keywords of every draft and tool.

use super::href::{Kind, Template};
use super::index::{LinkSite, push_step};
use super::link::Source;
use super::read::Reader;
use super::resources::Site;
use super::{
    Example, Header, Headers, Link, Marks, ObjectRules, Place, ResponseSpec, Schema, SchemaId, shown_name, spelling,
};
use crate::diagnostic::Code;
use crate::load::Node;

fn first<'a>(place: Place<'a>, keys: &[&str]) -> Option<Place<'a>> {
    keys.iter().find_map(|key| place.get(key)).filter(|value| !value.node.is_null())
}

fn texts<'a>(place: Option<Place<'a>>) -> Vec<&'a str> {
    place
        .iter()
        .flat_map(|place| place.node.one_or_many())
        .filter_map(Node::as_str)
        .filter(|text| !text.is_empty())
        .collect()
}

/// `name` in any letter case.
fn hint<'a>(link: Place<'a>, name: &str) -> Option<Place<'a>> {
    let hints = link.node.get("targetHints")?.members();
    hints.iter().find(|member| member.key.eq_ignore_ascii_case(name)).map(|member| link.inner(&member.value))
}

/// The link that only says where the API is.
fn base_url(link: &Node) -> Option<&str> {
    let href = link.text("href").filter(|href| href.starts_with("http://") || href.starts_with("https://"))?;
    (link.text("rel") == Some("self") && link.get("method").is_none() && !href.contains('{')).then_some(href)
}

impl<'a> Reader<'a, '_> {
    pub(super) fn site(&mut self, found: &LinkSite<'a>) -> Site<'a> {
        let (owner, root) = (self.schema(found.owner), self.schema(found.root));
        let entry = found.entry.map(|entry| self.schema(entry));
        let responses = self.responses(found.owner.get("responses"));
        let mut site = Site { owner, root, entry, hidden: found.hidden, base_url: None, links: Vec::new(), responses };
        let Some(links) = found.owner.get("links") else { return site };
        let listed = links.node.items().iter().enumerate().map(|(position, node)| (position.to_string(), None, node));
        let mapped =
            links.node.members().iter().map(|member| (member.key.to_string(), Some(&*member.key), &member.value));
        for (key, rel, node) in listed.chain(mapped) {
            if let Some(url) = base_url(node).filter(|_| owner == root) {
                site.base_url.get_or_insert(url);
                continue;
            }
            let Some(place) = self.refs.follow(links.inner(node), self.diagnostics) else { continue };
            if found.hidden || self.is_private(links.inner(node)) || self.is_private(place) {
                continue;
            }
            let mut pointer = format!("{}/links", found.pointer);
            push_step(&mut pointer, &key);
            let source = Source { file: &found.owner.document.source.name, pointer };
            site.links.extend(self.link(place, source, found).map(|mut link| {
                link.rels.extend(rel.filter(|_| link.rels.is_empty()));
                link
            }));
        }
        site
    }

    fn link(&mut self, place: Place<'a>, source: Source<'a>, site: &LinkSite<'a>) -> Option<Link<'a>> {
        let mut marks = Marks::default();
        for member in place.node.members() {
            if !marks.read(place.node, &member.key, &member.value) {
                self.check_spelling(place, member, spelling::LINK_KEYWORDS);
            }
        }
        let is_webhook = place.node.get("webhook").and_then(Node::as_switch) == Some(true);
        // The receiver of a webhook chooses its address.
        let Some(href) = place.get("href").filter(|href| href.node.as_str().is_some()).or(is_webhook.then_some(place))
        else {
            let other_name =
                ["path", "url", "uri", "route", "endpoint"].into_iter().find(|key| place.node.text(key).is_some());
            let hint = other_name
                .map_or("add one, such as \"/things/{id}\"".to_owned(), |key| format!("rename `{key}` to `href`"));
            self.warn(Code::InvalidLink, place, "this link has no `href`, and is left out".into(), hint);
            return None;
        };
        let owner = self.schema(site.owner);
        let mut schema = |keys: &[&str]| first(place, keys).map(|value| self.child(owner, value));
        let (href_schema, target_schema) = (schema(&["hrefSchema"]), schema(&["targetSchema"]));
        let job_schema = schema(&["jobSchema"]);
        let (schema, submission_schema) = (schema(&["schema"]), schema(&["submissionSchema"]));
        let text =
            |keys: &[&str]| first(place, keys)?.node.scalar_text().map(str::trim).filter(|text| !text.is_empty());
        let mut headers = self.headers(first(site.owner, &["requestHeaders"]));
        for key in ["http_header", "requestHeaders", "headerSchema"] {
            let more = self.headers(first(place, &[key]));
            headers.schemas.extend(more.schemas);
            headers.named.extend(more.named);
        }
        let lowercase_id = self.config.endpoint_options.lowercase_id;
        let pointers = place.node.get("templatePointers").map_or(&[][..], Node::members);
        let example = place.node.get("response_example");
        let is_split = example.is_some_and(|example| example.get("head").or(example.get("body")).is_some());
        Some(Link {
            place,
            source,
            title: text(&["title"]),
            description: text(&["description"]),
            is_webhook,
            security: self.security([place, site.owner].into_iter().chain(site.entry).chain([site.root])),
            target_media_type: text(&["targetMediaType"]),
            rels: texts(place.get("rel")),
            marks,
            href: self.template(href, href.node.as_str().unwrap_or_default()),
            bases: site.bases.iter().map(|base| self.template(href, base)).collect(),
            owner,
            context: site.context.iter().map(|place| self.schema(*place)).collect(),
            anchor: text(&["anchor", "anchorPointer"]),
            template_pointers: pointers
                .iter()
                .filter_map(|member| Some((&*member.key, member.value.as_str()?)))
                .collect(),
            template_required: texts(place.get("templateRequired")),
            method: place
                .get("method")
                .filter(|method| method.node.as_str().is_some())
                .and_then(|method| self.methods(method).pop()),
            allow: place
                .get("method")
                .filter(|method| method.node.is_array())
                .or(hint(place, "allow"))
                .map(|list| self.methods(list))
                .unwrap_or_default(),
            href_schema,
            query: place.get("properties").map(|map| self.object_of(owner, map)),
            schema,
            submission_schema,
            required: texts(place.get("required"))
                .into_iter()
                .map(|name| shown_name(name, None, lowercase_id))
                .collect(),
            request_example: first(place, &["schema_example_data"]).map(|data| data.node),
            request_media_type: text(&["submissionMediaType", "submissionEncType", "encType", "enctype"]),
            headers,
            target_schema,
            job_schema,
            response_media_type: text(&["targetMediaType", "mediaType"])
                .or(texts(hint(place, "content-type")).first().copied()),
            hints: response_hints(place.node),
            response_head: example.and_then(|example| example.text("head")),
            response_body: if is_split { example.and_then(|example| example.get("body")) } else { example },
            responses: self.responses(place.get("responses")),
            code_samples: self.code_samples(place),
        })
    }

    fn template(&mut self, href: Place<'a>, text: &str) -> Template {
        let mut template = Template::parse(text);
        if template.malformed {
            self.warn(
                Code::InvalidLink,
                href,
                format!("`{text}` has a brace that opens or closes no variable"),
                "write a variable as `{name}`",
            );
        }
        for variable in template.variables_mut().filter(|one| matches!(one.kind, Kind::Pointer | Kind::EscapedPointer))
        {
            match self.refs.resolve(href, &variable.name) {
                Some(target) => variable.schema = Some(self.target(target)),
                None => self.diagnostics.push(self.refs.dangling(href, &variable.name, href.location())),
            }
        }
        template
    }

    /// The methods in a string or list, each once and in upper case.
    fn methods(&mut self, value: Place<'a>) -> Vec<String> {
        let mut methods = indexmap::IndexSet::new();
        for name in texts(Some(value)).into_iter().flat_map(|text| text.split(',')).map(str::trim) {
            if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-') {
                methods.insert(name.to_ascii_uppercase());
            } else {
                self.warn(
                    Code::InvalidLink,
                    value,
                    format!("`{name}` is not an HTTP method"),
                    "write one method, such as \"POST\"",
                );
            }
        }
        methods.into_iter().collect()
    }

    /// A schema for a bare map of properties.
    fn object_of(&mut self, parent: SchemaId, map: Place<'a>) -> SchemaId {
        let mut rules = ObjectRules::default();
        self.properties(Some(parent), &mut rules, map);
        self.all.push(Schema { object: Some(Box::new(rules)), parent: Some(parent), ..Schema::blank(map) });
        SchemaId::new(self.all.len() - 1)
    }

    /// Headers come as a schema, as a map of schemas, as a map of values, or as a reference to one of these.
    pub(super) fn headers(&mut self, value: Option<Place<'a>>) -> Headers<'a> {
        let mut headers = Headers::default();
        let Some(value) = value else { return headers };
        if let Some(id) = value.node.as_str() {
            match self.refs.resolve(value, id) {
                Some(target) => headers.schemas.push(self.target(target)),
                None => self.diagnostics.push(self.refs.dangling(value, id, value.location())),
            }
            return headers;
        }
        let Some(target) = self.refs.follow(value, self.diagnostics) else { return headers };
        let is_schema = |node: &Node| {
            ["properties", "allOf", "oneOf", "anyOf"].iter().any(|key| node.get(key).is_some())
                || node
                    .get("type")
                    .is_some_and(|types| types.one_or_many().iter().any(|name| name.as_str() == Some("object")))
        };
        if is_schema(target.node) {
            headers.schemas.push(self.schema(value));
            return headers;
        }
        let own = if value.node.text("$ref").is_some() { value.node.members() } else { &[] };
        let target_members =
            target.node.get("example").filter(|example| example.is_object()).unwrap_or(target.node).members();
        let members =
            target_members.iter().map(|member| (target, member)).chain(own.iter().map(|member| (value, member)));
        for (map, member) in members.filter(|(_, member)| !member.key.starts_with('$')) {
            let header = match member.value.is_object() {
                true => Header::Schema(self.schema(map.named(&member.key, &member.value))),
                false => Header::Value(&member.value),
            };
            headers.named.push((&member.key, header));
        }
        headers
    }

    pub(super) fn responses(&mut self, value: Option<Place<'a>>) -> Vec<ResponseSpec<'a>> {
        let Some(map) = value.and_then(|value| self.refs.follow(value, self.diagnostics)) else { return Vec::new() };
        if !map.node.is_object() {
            self.wrong_form("responses", map, "an object with a key for each status");
        }
        let mut responses = Vec::new();
        for member in map.node.members() {
            let Some(place) = self.refs.follow(map.inner(&member.value), self.diagnostics) else { continue };
            let status = match member.key.to_ascii_uppercase().as_bytes() {
                b"DEFAULT" => "default".to_owned(),
                [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X'] => member.key.to_ascii_uppercase(),
                _ => {
                    let message = format!("`{}` is not an HTTP status, so this response is left out", member.key);
                    self.warn(Code::InvalidKeyword, place, message, "write it as `404`, `4XX` or `default`");
                    continue;
                }
            };
            if self.is_private(map.inner(&member.value)) || self.is_private(place) {
                continue;
            }
            for key in place.node.members() {
                self.check_spelling(place, key, spelling::RESPONSE_KEYWORDS);
            }
            let listed = place.get("examples").map(|examples| self.examples(examples)).unwrap_or_default();
            responses.push(ResponseSpec {
                place,
                status,
                description: member
                    .value
                    .text("description")
                    .or(place.node.text("description"))
                    .or(place.node.as_str()),
                media_type: first(place, &["mediaType", "media_type"]).and_then(|value| value.node.as_str()),
                schema: first(place, &["schema"]).map(|schema| self.schema(schema)),
                examples: place.node.get("example").map(Example::unnamed).into_iter().chain(listed).collect(),
                headers: self.headers(place.get("headers")),
            });
        }
        responses
    }
}

/// The hints that are HTTP headers. Others are the author's own data.
fn response_hints(link: &Node) -> Vec<(&str, String)> {
    let is_header = |name: &str| {
        let name = name.to_ascii_lowercase();
        name != "content-type"
            && (name.contains('-') || ["etag", "location", "link", "vary", "expires"].contains(&&*name))
    };
    let hints = link.get("targetHints").map_or(&[][..], Node::members).iter().filter(|member| is_header(&member.key));
    let value = |node: &Node| node.one_or_many().iter().filter_map(Node::scalar_text).collect::<Vec<_>>().join(", ");
    hints.map(|member| (&*member.key, value(&member.value))).collect()
}
