//! Reads the `links` keyword, with the link keywords of every draft and tool.

use indexmap::IndexSet;

use super::SchemaReader;
use super::vocabulary::LINK_KEYWORDS;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::Node;
use crate::schema::form::link::LinkSource;
use crate::schema::form::schemas::shown_name;
use crate::schema::href::{HrefTemplate, VariableKind};
use crate::schema::refs::FoundLinks;
use crate::schema::refs::pointer::push_token;
use crate::schema::{
    HeaderSpecs, Link, Marks, ObjectRules, ResponseSpec, Schema, SchemaId, SourcePlace,
};

/// The keywords for the media type of the request, strongest first.
const REQUEST_MEDIA_TYPE_KEYS: [&str; 4] = [
    "submissionMediaType",
    "submissionEncType",
    "encType",
    "enctype",
];

/// Those of the [`REQUEST_MEDIA_TYPE_KEYS`] that are only for a submission. An `encType` may also
/// be that of a query.
const SUBMISSION_MEDIA_TYPE_KEYS: [&str; 2] = ["submissionMediaType", "submissionEncType"];

/// The response headers whose names have no dash.
const ONE_WORD_HEADERS: [&str; 5] = ["etag", "location", "link", "vary", "expires"];

/// The links of one schema, before they are given to a resource. See [`FoundLinks`].
pub struct LinkGroup<'a> {
    pub owner: SchemaId,
    pub root: SchemaId,
    pub entry: Option<SchemaId>,
    pub is_private: bool,
    /// The owner has a private link with an [`absolute_self_url`].
    pub has_private_url: bool,
    /// The public links.
    pub links: Vec<Link<'a>>,
    /// The owner's own `responses`.
    pub responses: Vec<ResponseSpec<'a>>,
}

impl<'a> SchemaReader<'a, '_> {
    pub(super) fn read_link_group(&mut self, found: &FoundLinks<'a>) -> LinkGroup<'a> {
        let mut group = LinkGroup {
            owner: self.schema_at(found.owner),
            root: self.schema_at(found.root),
            entry: found.entry.map(|entry| self.schema_at(entry)),
            is_private: found.is_private,
            has_private_url: false,
            links: Vec::new(),
            responses: self.read_responses(found.owner.get("responses")),
        };
        let Some(links) = found.owner.get("links") else {
            return group;
        };

        for (position, node) in links.node.items().iter().enumerate() {
            let key = position.to_string();
            if let Some(link) = self.read_entry(&mut group, found, &key, links.inner(node)) {
                group.links.push(link);
            }
        }

        // Some draft-03 sets write `links` as a map from relation to link.
        for member in links.node.members() {
            let written = links.inner(&member.value);
            if let Some(mut link) = self.read_entry(&mut group, found, &member.key, written) {
                if link.rels.is_empty() {
                    link.rels.push(&member.key);
                }
                group.links.push(link);
            }
        }

        if found.is_negated && !group.links.is_empty() {
            group.links.clear();
            let message = "links under `not` never apply, and make no endpoints";
            let note = Diagnostic::new(Severity::Note, Code::InvalidLink, message)
                .at(links.location())
                .help("to offer a link unless a condition holds, write it under `else`");
            self.diagnostics.push(note);
        }
        group
    }

    /// Reads the entry of `links` that is `written` under `key`. Returns `None` if it is private
    /// or cannot be read.
    fn read_entry(
        &mut self,
        group: &mut LinkGroup<'a>,
        found: &FoundLinks<'a>,
        key: &str,
        written: SourcePlace<'a>,
    ) -> Option<Link<'a>> {
        let place = self.follow(written)?;
        if found.is_private || self.check_private(written) || self.check_private(place) {
            self.record_private_security(place, found);
            group.has_private_url |= absolute_self_url(place.node).is_some();
            return None;
        }

        let mut pointer = format!("{}/links", found.pointer);
        push_token(&mut pointer, key);
        let source = LinkSource {
            file: found.owner.file(),
            pointer,
        };
        self.read_link(place, source, found)
    }

    /// Reads one link. Returns `None` if it has no `href` and is not a webhook.
    ///
    /// The order of the steps decides the ids of the link's schemas and the order of its warnings.
    fn read_link(
        &mut self,
        place: SourcePlace<'a>,
        source: LinkSource<'a>,
        found: &FoundLinks<'a>,
    ) -> Option<Link<'a>> {
        let marks = self.read_link_marks(place);
        let is_webhook = place.node.get("webhook").and_then(Node::as_lenient_bool) == Some(true);
        let href = match place.get("href") {
            Some(href) if href.node.as_str().is_some() => href,
            // The receiver of a webhook chooses its address, so the link itself stands in.
            _ if is_webhook => place,
            _ => {
                self.warn_missing_href(place);
                return None;
            }
        };

        let owner = self.schema_at(found.owner);
        let (response_head, response_body) = response_example(place.node);
        let anchor_template = first_text(place, &["anchor"]);
        Some(Link {
            marks,
            is_webhook,
            title: first_text(place, &["title"]),
            description: first_text(place, &["description"]),
            rels: strings(place.get("rel")),

            href_schema: self.link_schema(owner, place, "hrefSchema"),
            target_schema: self.link_schema(owner, place, "targetSchema"),
            job_schema: self.link_schema(owner, place, "jobSchema"),
            schema: self.link_schema(owner, place, "schema"),
            submission_schema: self.link_schema(owner, place, "submissionSchema"),
            headers: self.read_request_headers(place, found.owner),
            security: self.read_security(place, found),

            href: self.read_template(href, href.node.as_str().unwrap_or_default()),
            written_href: href.node.as_str().unwrap_or_default(),
            bases: found
                .bases
                .iter()
                .map(|base| self.read_template(href, base))
                .collect(),
            context: found
                .context
                .iter()
                .map(|outer| self.schema_at(*outer))
                .collect(),
            context_path: found.context_path.clone(),
            branch_count: found.branch_count,
            anchor: anchor_template.or(anchor_pointer(place, found)),
            is_anchor_a_pointer: anchor_template.is_none(),
            template_pointers: template_pointers(place.node),
            template_required: strings(place.get("templateRequired")),
            has_template_required: first_value(place, &["templateRequired"]).is_some(),

            method: self.read_single_method(place),
            allow: self.read_allowed_methods(place),
            query: place
                .get("properties")
                .map(|map| self.object_schema_for(owner, map)),
            required: self.required_names(place),
            request_example: first_value(place, &["schema_example_data"]).map(|data| data.node),
            request_media_type: first_text(place, &REQUEST_MEDIA_TYPE_KEYS),
            has_submission_media_type: first_text(place, &SUBMISSION_MEDIA_TYPE_KEYS).is_some(),

            target_media_type: first_text(place, &["targetMediaType"]),
            response_media_type: response_media_type(place),
            header_hints: response_header_hints(place.node),
            response_head,
            response_body,
            responses: self.read_responses(place.get("responses")),
            code_samples: self.read_code_samples(place),
            ..Link::blank(place, source, owner)
        })
    }

    /// Reads the marks of a link, and checks the spelling of its other keywords.
    fn read_link_marks(&mut self, link: SourcePlace<'a>) -> Marks<'a> {
        let mut marks = Marks::default();
        for member in link.node.members() {
            let is_mark = marks.read(link.node, &member.key, &member.value);
            if !is_mark {
                self.check_spelling(link, member, LINK_KEYWORDS);
            }
        }
        marks
    }

    fn warn_missing_href(&mut self, link: SourcePlace<'a>) {
        let synonym = ["path", "url", "uri", "route", "endpoint"]
            .into_iter()
            .find(|key| link.node.text(key).is_some());
        let hint = match synonym {
            Some(key) => format!("rename `{key}` to `href`"),
            None => "add one, such as \"/things/{id}\"".to_owned(),
        };
        let message = "this link has no `href`, and is left out".to_owned();
        self.warn(Code::InvalidLink, link, message, hint);
    }

    /// Queues the schema under the keyword `key` of a link of `owner`.
    fn link_schema(
        &mut self,
        owner: SchemaId,
        link: SourcePlace<'a>,
        key: &str,
    ) -> Option<SchemaId> {
        let value = first_value(link, &[key])?;
        Some(self.subschema(owner, value))
    }

    /// Reads the request headers of the link's `owner`, then those of the link.
    fn read_request_headers(
        &mut self,
        link: SourcePlace<'a>,
        owner: SourcePlace<'a>,
    ) -> HeaderSpecs<'a> {
        let mut headers = self.read_headers(first_value(owner, &["requestHeaders"]));
        for key in ["http_header", "requestHeaders", "headerSchema"] {
            let more = self.read_headers(first_value(link, &[key]));
            headers.schemas.extend(more.schemas);
            headers.named.extend(more.named);
        }
        headers
    }

    /// Reads the request headers of the schema `id`, if it brings in others. They are needed even
    /// if it has no links of its own, because it may take some from a mixin.
    pub(super) fn read_mixin_user_headers(&mut self, id: SchemaId) {
        let schema = &self.all[id.index()];
        if schema.reference.is_none() && schema.all_of().is_empty() {
            return;
        }
        if let Some(written) = first_value(schema.place, &["requestHeaders"]) {
            let headers = self.read_headers(Some(written));
            self.mixin_user_headers.insert(id, headers);
        }
    }

    fn required_names(&self, link: SourcePlace<'a>) -> Vec<&'a str> {
        strings(link.get("required"))
            .into_iter()
            .map(|name| shown_name(name, None, self.lowercase_id()))
            .collect()
    }

    /// Parses `text`, which is a link's `href` or one of its bases. In both cases, pointers are
    /// resolved and warnings are reported at the place `href`.
    fn read_template(&mut self, href: SourcePlace<'a>, text: &str) -> HrefTemplate {
        let mut template = HrefTemplate::parse(text);
        if template.malformed {
            let message = format!("`{text}` has a brace that opens or closes no variable");
            self.warn(
                Code::InvalidLink,
                href,
                message,
                "write a variable as `{name}`",
            );
        }

        for variable in template.variables_mut() {
            if matches!(
                variable.kind,
                VariableKind::Pointer | VariableKind::EscapedPointer
            ) {
                variable.schema = self.resolve_schema(href, &variable.name);
            }
        }
        template
    }

    /// Reads a `method` that is a string. If that lists several, the last one counts.
    fn read_single_method(&mut self, link: SourcePlace<'a>) -> Option<String> {
        match link.get("method") {
            Some(method) if method.node.as_str().is_some() => self.read_methods(method).pop(),
            _ => None,
        }
    }

    /// Reads a `method` that is a list, or else the `allow` in `targetHints`.
    fn read_allowed_methods(&mut self, link: SourcePlace<'a>) -> Vec<String> {
        if let Some(method) = link.get("method")
            && method.node.is_array()
        {
            return self.read_methods(method);
        }
        match target_hint(link, "allow") {
            Some(allow) => self.read_methods(allow),
            None => Vec::new(),
        }
    }

    /// Returns the methods in a string or list, each once and in upper case.
    fn read_methods(&mut self, value: SourcePlace<'a>) -> Vec<String> {
        let mut methods = IndexSet::new();
        for text in strings(Some(value)) {
            for name in text.split(',').map(str::trim) {
                if is_method_name(name) {
                    methods.insert(name.to_ascii_uppercase());
                } else {
                    let message = format!("`{name}` is not an HTTP method");
                    let hint = "write one method, such as \"POST\"";
                    self.warn(Code::InvalidLink, value, message, hint);
                }
            }
        }
        methods.into_iter().collect()
    }

    /// Adds an object schema whose properties are those in a bare `map`.
    fn object_schema_for(&mut self, parent: SchemaId, map: SourcePlace<'a>) -> SchemaId {
        let mut rules = ObjectRules::default();
        self.read_properties(parent, &mut rules, map);

        let id = SchemaId::new(self.all.len());
        self.all.push(Schema {
            object: Some(Box::new(rules)),
            parent: Some(parent),
            ..Schema::blank(map)
        });
        id
    }
}

/// Returns the value of the first of `keys` that `holder` has, unless that value is null.
pub(super) fn first_value<'a>(holder: SourcePlace<'a>, keys: &[&str]) -> Option<SourcePlace<'a>> {
    keys.iter()
        .find_map(|key| holder.get(key))
        .filter(|value| !value.node.is_null())
}

/// Returns the trimmed text of the [`first_value`], unless it is empty.
fn first_text<'a>(holder: SourcePlace<'a>, keys: &[&str]) -> Option<&'a str> {
    let text = first_value(holder, keys)?.node.scalar_text()?.trim();
    if text.is_empty() { None } else { Some(text) }
}

/// Returns the strings that are not empty in a list, or in a single value.
fn strings(value: Option<SourcePlace<'_>>) -> Vec<&str> {
    let Some(value) = value else {
        return Vec::new();
    };
    let nodes = value.node.one_or_many().iter();
    nodes
        .filter_map(Node::as_str)
        .filter(|text| !text.is_empty())
        .collect()
}

pub(super) fn is_method_name(name: &str) -> bool {
    !name.is_empty()
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
}

/// Returns the link's `anchorPointer`. The empty pointer means the outermost value, so it says
/// something only on a link inside that value.
fn anchor_pointer<'a>(link: SourcePlace<'a>, found: &FoundLinks) -> Option<&'a str> {
    let pointer = link.node.get("anchorPointer")?.scalar_text()?.trim();
    if pointer.is_empty() && found.context_path.is_empty() {
        return None;
    }
    Some(pointer)
}

/// Returns the `href` of a `self` link that has no method and a fixed, absolute URL. On the root
/// schema such a link says where the API is.
pub(super) fn absolute_self_url(link: &Node) -> Option<&str> {
    let href = link.text("href")?;
    let is_absolute = href.starts_with("http://") || href.starts_with("https://");
    let is_plain_self_link = link.text("rel") == Some("self") && link.get("method").is_none();

    if is_absolute && is_plain_self_link && !href.contains('{') {
        Some(href)
    } else {
        None
    }
}

/// Returns the entry `name` of the link's `targetHints`, in any letter case.
fn target_hint<'a>(link: SourcePlace<'a>, name: &str) -> Option<SourcePlace<'a>> {
    let hints = link.node.get("targetHints")?.members();
    hints
        .iter()
        .find(|hint| hint.key.eq_ignore_ascii_case(name))
        .map(|hint| link.inner(&hint.value))
}

/// Returns the `targetHints` that are HTTP headers. The others are the author's own data.
fn response_header_hints(link: &Node) -> Vec<(&str, String)> {
    let Some(hints) = link.get("targetHints") else {
        return Vec::new();
    };

    let mut headers = Vec::new();
    for hint in hints.members() {
        let name = hint.key.to_ascii_lowercase();
        let is_header = name.contains('-') || ONE_WORD_HEADERS.contains(&name.as_str());
        // The content type is the link's `response_media_type`.
        if is_header && name != "content-type" {
            let nodes = hint.value.one_or_many().iter();
            let values: Vec<_> = nodes.filter_map(Node::scalar_text).collect();
            headers.push((&*hint.key, values.join(", ")));
        }
    }
    headers
}

fn response_media_type(link: SourcePlace<'_>) -> Option<&str> {
    if let Some(stated) = first_text(link, &["targetMediaType", "mediaType"]) {
        return Some(stated);
    }
    strings(target_hint(link, "content-type")).first().copied()
}

/// Returns the head and the body of prmd's `response_example`. One with neither key is a body
/// itself.
fn response_example(link: &Node) -> (Option<&str>, Option<&Node>) {
    let Some(example) = link.get("response_example") else {
        return (None, None);
    };
    if example.get("head").is_none() && example.get("body").is_none() {
        return (None, Some(example));
    }
    (example.text("head"), example.get("body"))
}

fn template_pointers(link: &Node) -> Vec<(&str, &str)> {
    let Some(map) = link.get("templatePointers") else {
        return Vec::new();
    };

    let mut pointers = Vec::new();
    for member in map.members() {
        if let Some(pointer) = member.value.as_str() {
            pointers.push((&*member.key, pointer));
        }
    }
    pointers
}
