//! The link keywords of every draft and tool.

use super::href::{Kind, Template};
use super::index::{LinkSite, push_step};
use super::link::Source;
use super::read::Reader;
use super::resources::Site;
use super::{Headers, Link, Marks, ObjectRules, Place, Schema, SchemaId, shown_name, spelling};
use crate::diagnostic::Code;
use crate::load::Node;

pub(super) fn first<'a>(place: Place<'a>, keys: &[&str]) -> Option<Place<'a>> {
    keys.iter()
        .find_map(|key| place.get(key))
        .filter(|value| !value.node.is_null())
}

fn first_text<'a>(place: Place<'a>, keys: &[&str]) -> Option<&'a str> {
    first(place, keys)?
        .node
        .scalar_text()
        .map(str::trim)
        .filter(|text| !text.is_empty())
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
    hints
        .iter()
        .find(|member| member.key.eq_ignore_ascii_case(name))
        .map(|member| link.inner(&member.value))
}

/// The link that only says where the API is.
fn base_url(link: &Node) -> Option<&str> {
    let href = link
        .text("href")
        .filter(|href| href.starts_with("http://") || href.starts_with("https://"))?;
    (link.text("rel") == Some("self") && link.get("method").is_none() && !href.contains('{'))
        .then_some(href)
}

impl<'a> Reader<'a, '_> {
    pub(super) fn site(&mut self, found: &LinkSite<'a>) -> Site<'a> {
        let (owner, root) = (self.schema(found.owner), self.schema(found.root));
        let entry = found.entry.map(|entry| self.schema(entry));
        let responses = self.responses(found.owner.get("responses"));
        let mut site = Site {
            owner,
            root,
            entry,
            hidden: found.hidden,
            base_url: None,
            links: Vec::new(),
            responses,
        };
        let Some(links) = found.owner.get("links") else {
            return site;
        };
        let listed = links
            .node
            .items()
            .iter()
            .enumerate()
            .map(|(position, node)| (position.to_string(), None, node));
        let mapped = links
            .node
            .members()
            .iter()
            .map(|member| (member.key.to_string(), Some(&*member.key), &member.value));
        for (key, rel, node) in listed.chain(mapped) {
            if let Some(url) = base_url(node).filter(|_| owner == root) {
                site.base_url.get_or_insert(url);
                continue;
            }
            let Some(place) = self.refs.follow(links.inner(node), self.diagnostics) else {
                continue;
            };
            if found.hidden || self.is_private(links.inner(node)) || self.is_private(place) {
                continue;
            }
            let mut pointer = format!("{}/links", found.pointer);
            push_step(&mut pointer, &key);
            let source = Source {
                file: &found.owner.document.source.name,
                pointer,
            };
            site.links
                .extend(self.link(place, source, found).map(|mut link| {
                    link.rels.extend(rel.filter(|_| link.rels.is_empty()));
                    link
                }));
        }
        site
    }

    fn link(
        &mut self,
        place: Place<'a>,
        source: Source<'a>,
        site: &LinkSite<'a>,
    ) -> Option<Link<'a>> {
        let marks = self.marks_of_link(place);
        let is_webhook = place.node.get("webhook").and_then(Node::as_switch) == Some(true);
        let href = self.href(place, is_webhook)?;
        let owner = self.schema(site.owner);
        let [
            href_schema,
            target_schema,
            job_schema,
            schema,
            submission_schema,
        ] = [
            "hrefSchema",
            "targetSchema",
            "jobSchema",
            "schema",
            "submissionSchema",
        ]
        .map(|key| first(place, &[key]).map(|value| self.child(owner, value)));
        let headers = self.request_headers(place, site.owner);
        let text = |keys| first_text(place, keys);
        let (response_head, response_body) = response_example(place.node);
        let method = place.get("method");
        let allow = method
            .filter(|method| method.node.is_array())
            .or(hint(place, "allow"));
        Some(Link {
            place,
            source,
            title: text(&["title"]),
            description: text(&["description"]),
            is_webhook,
            security: self.security(
                [place, site.owner]
                    .into_iter()
                    .chain(site.entry)
                    .chain([site.root]),
            ),
            target_media_type: text(&["targetMediaType"]),
            rels: texts(place.get("rel")),
            marks,
            href: self.template(href, href.node.as_str().unwrap_or_default()),
            bases: site
                .bases
                .iter()
                .map(|base| self.template(href, base))
                .collect(),
            owner,
            context: site
                .context
                .iter()
                .map(|place| self.schema(*place))
                .collect(),
            anchor: text(&["anchor", "anchorPointer"]),
            template_pointers: template_pointers(place.node),
            template_required: texts(place.get("templateRequired")),
            method: method
                .filter(|one| one.node.as_str().is_some())
                .and_then(|one| self.methods(one).pop()),
            allow: allow.map(|list| self.methods(list)).unwrap_or_default(),
            href_schema,
            query: place
                .get("properties")
                .map(|map| self.object_of(owner, map)),
            schema,
            submission_schema,
            required: self.required_names(place),
            request_example: first(place, &["schema_example_data"]).map(|data| data.node),
            request_media_type: text(&[
                "submissionMediaType",
                "submissionEncType",
                "encType",
                "enctype",
            ]),
            headers,
            target_schema,
            job_schema,
            response_media_type: response_media_type(place),
            hints: response_hints(place.node),
            response_head,
            response_body,
            responses: self.responses(place.get("responses")),
            code_samples: self.code_samples(place),
        })
    }

    /// Its other keywords get their spelling checked.
    fn marks_of_link(&mut self, link: Place<'a>) -> Marks<'a> {
        let mut marks = Marks::default();
        for member in link.node.members() {
            if !marks.read(link.node, &member.key, &member.value) {
                self.check_spelling(link, member, spelling::LINK_KEYWORDS);
            }
        }
        marks
    }

    /// The receiver of a webhook chooses its address, so the link itself stands in.
    fn href(&mut self, link: Place<'a>, is_webhook: bool) -> Option<Place<'a>> {
        let href = link
            .get("href")
            .filter(|href| href.node.as_str().is_some())
            .or(is_webhook.then_some(link));
        if href.is_none() {
            let other_name = ["path", "url", "uri", "route", "endpoint"]
                .into_iter()
                .find(|key| link.node.text(key).is_some());
            let hint = other_name.map_or("add one, such as \"/things/{id}\"".to_owned(), |key| {
                format!("rename `{key}` to `href`")
            });
            self.warn(
                Code::InvalidLink,
                link,
                "this link has no `href`, and is left out".into(),
                hint,
            );
        }
        href
    }

    /// Those of the link's `owner`, then its own.
    fn request_headers(&mut self, link: Place<'a>, owner: Place<'a>) -> Headers<'a> {
        let mut headers = self.headers(first(owner, &["requestHeaders"]));
        for key in ["http_header", "requestHeaders", "headerSchema"] {
            let more = self.headers(first(link, &[key]));
            headers.schemas.extend(more.schemas);
            headers.named.extend(more.named);
        }
        headers
    }

    fn required_names(&self, link: Place<'a>) -> Vec<&'a str> {
        let lowercase_id = self.config.endpoint_options.lowercase_id;
        texts(link.get("required"))
            .into_iter()
            .map(|name| shown_name(name, None, lowercase_id))
            .collect()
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
        for variable in template
            .variables_mut()
            .filter(|one| matches!(one.kind, Kind::Pointer | Kind::EscapedPointer))
        {
            match self.refs.resolve(href, &variable.name) {
                Some(target) => variable.schema = Some(self.target(target)),
                None => {
                    self.diagnostics
                        .push(self.refs.dangling(href, &variable.name, href.location()))
                }
            }
        }
        template
    }

    /// The methods in a string or list, each once and in upper case.
    fn methods(&mut self, value: Place<'a>) -> Vec<String> {
        let mut methods = indexmap::IndexSet::new();
        for name in texts(Some(value))
            .into_iter()
            .flat_map(|text| text.split(','))
            .map(str::trim)
        {
            if !name.is_empty()
                && name
                    .bytes()
                    .all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
            {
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
        self.all.push(Schema {
            object: Some(Box::new(rules)),
            parent: Some(parent),
            ..Schema::blank(map)
        });
        SchemaId::new(self.all.len() - 1)
    }
}

/// The hints that are HTTP headers. Others are the author's own data.
fn response_hints(link: &Node) -> Vec<(&str, String)> {
    let is_header = |name: &str| {
        let name = name.to_ascii_lowercase();
        name != "content-type"
            && (name.contains('-')
                || ["etag", "location", "link", "vary", "expires"].contains(&&*name))
    };
    let hints = link
        .get("targetHints")
        .map_or(&[][..], Node::members)
        .iter()
        .filter(|member| is_header(&member.key));
    let value = |node: &Node| {
        node.one_or_many()
            .iter()
            .filter_map(Node::scalar_text)
            .collect::<Vec<_>>()
            .join(", ")
    };
    hints
        .map(|member| (&*member.key, value(&member.value)))
        .collect()
}

fn response_media_type(link: Place<'_>) -> Option<&str> {
    let hinted = || texts(hint(link, "content-type")).first().copied();
    first_text(link, &["targetMediaType", "mediaType"]).or_else(hinted)
}

/// prmd's `response_example` as its head and its body. One with neither key is a body itself.
fn response_example(link: &Node) -> (Option<&str>, Option<&Node>) {
    match link.get("response_example") {
        Some(parts) if parts.get("head").or(parts.get("body")).is_some() => {
            (parts.text("head"), parts.get("body"))
        }
        whole => (None, whole),
    }
}

fn template_pointers(link: &Node) -> Vec<(&str, &str)> {
    let members = link.get("templatePointers").map_or(&[][..], Node::members);
    members
        .iter()
        .filter_map(|member| Some((&*member.key, member.value.as_str()?)))
        .collect()
}
