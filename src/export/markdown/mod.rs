//! The whole reference as one GitHub-flavoured Markdown file.

mod access;
mod inline;
mod pages;
mod table;

use inline::{attributes, lifecycle, link, note, prose};
pub use pages::files;
use rustc_hash::FxHashSet;
use table::{choice_groups, table, type_of};

use crate::labels::Labels;
use crate::markdown::{Address, Relink, literal, relinked};
use crate::model::{
    Definition, Endpoint, Field, Kind, NamedExample, Note, Place, Request, Response, Section, Site,
};
use crate::util::media_type::is_json;
use crate::util::text::{code, longest_backtick_run};
use crate::util::uri::decoded;

/// Blocks with a blank line after each.
struct Document<'a> {
    text: String,
    labels: &'a Labels,
}

pub fn document(site: &Site) -> String {
    let mut out = Document::new(site);
    out.overview(site);
    site.sections
        .iter()
        .for_each(|section| out.section(section));
    with_links_as_anchors(site, out.text.trim_end()) + "\n"
}

/// `text` with each link to a section or an endpoint as a link to its heading.
fn with_links_as_anchors(site: &Site, text: &str) -> String {
    let endpoints = site.endpoints().map(|(_, endpoint)| endpoint.id.as_str());
    let ids: FxHashSet<_> = site
        .sections
        .iter()
        .map(|section| section.id.as_str())
        .chain(endpoints)
        .collect();
    let to = |id: &str| ids.contains(id).then(|| Relink::To(format!("#{id}")));
    relinked(text, &|address| {
        let Address::Link(url) = address else {
            return Relink::Keep;
        };
        match url.split_once(':') {
            Some(("endpoint" | "section", id)) => to(&decoded(id)).unwrap_or(Relink::Words),
            _ => {
                let anchor = url.strip_prefix('#').filter(|anchor| !ids.contains(anchor));
                anchor
                    .and_then(|anchor| site.find_by_anchor(&decoded(anchor), to))
                    .unwrap_or(Relink::Keep)
            }
        }
    })
}

impl<'a> Document<'a> {
    fn new(site: &'a Site) -> Self {
        Self {
            text: String::new(),
            labels: &site.labels,
        }
    }

    fn overview(&mut self, site: &Site) {
        self.block(format!("# {}", literal(&site.title)));
        self.prose(site.description.as_deref());
        self.servers(site);
        self.contents(site);
        self.authentication(site);
        if !site.responses.is_empty() {
            self.block(format!("## {}", self.label("common_responses")));
            site.responses
                .iter()
                .for_each(|response| self.response(3, response));
        }
    }

    fn label(&self, key: &str) -> String {
        literal(self.labels.get(key))
    }

    fn block(&mut self, block: impl AsRef<str>) {
        if !block.as_ref().is_empty() {
            self.text.extend([block.as_ref(), "\n\n"]);
        }
    }

    fn prose(&mut self, markdown: Option<&str>) {
        self.block(markdown.map(prose).unwrap_or_default());
    }

    fn list(&mut self, items: impl Iterator<Item = String>) {
        self.block(
            items
                .map(|item| format!("- {}", item.replace('\n', "\n  ")))
                .collect::<Vec<_>>()
                .join("\n"),
        );
    }

    fn rules(&mut self, constraints: &[String], notes: &[Note]) {
        self.list(constraints.iter().cloned().chain(notes.iter().map(note)));
    }

    fn heading(&mut self, level: usize, id: &str, title: &str) {
        self.block(format!(
            "{} <a id=\"{id}\"></a>{}",
            "#".repeat(level.min(6)),
            literal(title)
        ));
    }

    fn fenced(&mut self, language: &str, code: Option<&str>) {
        if let Some(code) = code {
            let fence = "`".repeat(3.max(longest_backtick_run(code) + 1));
            let language: String = language
                .chars()
                .filter(|c| c.is_alphanumeric() || "+#-".contains(*c))
                .collect();
            self.block(format!(
                "{fence}{}\n{code}\n{fence}",
                language.to_lowercase()
            ));
        }
    }

    /// What stands above one of several examples.
    fn caption(&mut self, title: Option<&str>, description: Option<&str>) {
        self.block(
            title
                .map(|title| format!("**{}**", literal(title.trim())))
                .unwrap_or_default(),
        );
        self.prose(description);
    }

    /// All of `named`, or else the `only` example.
    fn examples(&mut self, language: &str, named: &[NamedExample], only: Option<&str>) {
        self.fenced(language, only.filter(|_| named.is_empty()));
        for example in named {
            self.caption(example.title.as_deref(), example.description.as_deref());
            self.fenced(language, Some(&example.example));
        }
    }

    fn contents(&mut self, site: &Site) {
        let entry = |section: &Section| {
            let endpoint = |one: &Endpoint| {
                format!(
                    "\n  - {} {}",
                    link(&one.title, &one.id),
                    code(&one.address())
                )
            };
            format!(
                "- {}{}",
                link(&section.title, &section.id),
                section.endpoints.iter().map(endpoint).collect::<String>()
            )
        };
        let entries = |positions: &[usize]| {
            positions
                .iter()
                .map(|at| entry(&site.sections[*at]))
                .collect::<Vec<_>>()
                .join("\n")
        };
        self.block(format!("## {}", self.label("contents")));
        let mut rest: Vec<_> = (0..site.sections.len()).collect();
        for group in site
            .groups
            .iter()
            .filter(|group| !group.sections.is_empty())
        {
            self.caption(Some(&group.name), None);
            self.block(entries(&group.sections));
            rest.retain(|at| !group.sections.contains(at));
        }
        let follows_groups = !rest.is_empty() && rest.len() < site.sections.len();
        self.caption(follows_groups.then(|| site.labels.get("resources")), None);
        self.block(entries(&rest));
    }

    fn section(&mut self, section: &Section) {
        self.heading(2, &section.id, &section.title);
        self.block(lifecycle(self.labels, &section.lifecycle).unwrap_or_default());
        self.prose(section.description.as_deref());
        if section.definition.empty {
            self.block(format!("<a id=\"{}\"></a>", section.definition.id));
        } else {
            self.heading(
                3,
                &section.definition.id,
                &self.labels.get("object").replace("{}", &section.title),
            );
            self.definition(3, &section.definition, true);
        }
        section
            .endpoints
            .iter()
            .for_each(|endpoint| self.endpoint(section, endpoint));
        section
            .types
            .iter()
            .for_each(|definition| self.titled_definition(3, definition));
    }

    fn titled_definition(&mut self, level: usize, definition: &Definition) {
        self.heading(
            level,
            &definition.id,
            definition.title.as_deref().unwrap_or_default(),
        );
        self.prose(definition.description.as_deref());
        self.definition(level, definition, true);
    }

    fn definition(&mut self, level: usize, definition: &Definition, with_example: bool) {
        let kind = (definition.type_name != "object").then(|| {
            format!(
                "{}: {}",
                self.label("type"),
                literal(&definition.type_label)
            )
        });
        self.list(
            kind.into_iter()
                .chain(definition.constraints.iter().cloned())
                .chain(definition.notes.iter().map(note)),
        );
        self.block(table(
            self.labels,
            definition.properties.iter().filter(|field| !field.shared),
        ));
        self.examples(
            "json",
            &definition.all_examples,
            definition.example.as_deref().filter(|_| with_example),
        );
        for object in &definition.objects {
            let heading = object.group.and_then(|group| group.group_label);
            self.block(
                heading
                    .map(|key| format!("{}:", self.label(key)))
                    .unwrap_or_default(),
            );
            self.titled_definition(level + 1, object);
        }
    }

    fn endpoint(&mut self, section: &Section, endpoint: &Endpoint) {
        // On one long page, "List" alone would not say of what.
        let names_its_section = endpoint
            .title
            .to_lowercase()
            .contains(&section.title.to_lowercase());
        let title = if names_its_section {
            endpoint.title.clone()
        } else {
            format!("{}: {}", section.title, endpoint.title)
        };
        self.heading(3, &endpoint.id, &title);
        self.block(lifecycle(self.labels, &endpoint.lifecycle).unwrap_or_default());
        self.prose(endpoint.description.as_deref());
        self.fenced("", Some(&endpoint.address()));
        self.block(if endpoint.is_webhook {
            self.label("webhook_text")
        } else {
            String::new()
        });
        let relation = endpoint.relation.as_ref().map(|relation| {
            let target = relation
                .target
                .as_ref()
                .map(|target| format!(" → {}", link(&target.title, &target.href)));
            format!(
                "{}: {}{}",
                self.label("relation"),
                code(&relation.names.join(" ")),
                target.unwrap_or_default()
            )
        });
        self.list(
            self.credentials(endpoint)
                .into_iter()
                .chain(relation)
                .chain(attributes(&endpoint.custom)),
        );
        endpoint
            .parameters
            .places
            .iter()
            .for_each(|place| self.parameters(endpoint, *place));
        self.rules(&endpoint.parameters.constraints, &endpoint.parameters.notes);
        self.requests(endpoint);

        let (common, own): (Vec<_>, Vec<_>) = endpoint
            .responses
            .iter()
            .partition(|response| response.shared.is_some());
        own.into_iter()
            .map(|response| &**response)
            .chain(&endpoint.job_result)
            .for_each(|response| self.response(4, response));
        let common: Vec<_> = common
            .iter()
            .map(|response| link(&response.status.to_string(), &response.id))
            .collect();
        if !common.is_empty() {
            self.block(format!(
                "{}: {}",
                self.label("common_responses"),
                common.join(", ")
            ));
        }
    }

    fn parameters(&mut self, endpoint: &Endpoint, place: Place) {
        self.block(format!("#### {}", self.label(place.name())));
        self.prose(
            endpoint
                .parameters
                .descriptions
                .get(&place)
                .map(String::as_str),
        );
        let (whole, named): (Vec<&Field>, Vec<_>) = endpoint
            .parameters
            .all()
            .filter(|field| field.place == place)
            .partition(|field| field.kind == Some(Kind::Body));
        for body in &whole {
            let kind = (body.type_name != "object")
                .then(|| format!("{}: {}", self.label("type"), type_of(body)));
            let rules = kind
                .into_iter()
                .chain(body.constraints.iter().cloned())
                .chain(body.notes.iter().map(note));
            self.list(rules.chain(choice_groups(self.labels, body)));
            self.examples("json", &body.other_examples, None);
        }
        self.block(table(self.labels, named.into_iter().chain(whole)));
    }

    fn requests(&mut self, endpoint: &Endpoint) {
        self.block(format!("#### {}", self.label("example_request")));
        if endpoint.request_examples.is_empty() {
            self.request(endpoint.curl.as_deref(), &endpoint.request);
        }
        for example in &endpoint.request_examples {
            self.caption(Some(&example.title), example.description.as_deref());
            self.request(example.curl.as_deref(), &example.request);
        }
        for example in &endpoint.written_examples {
            self.caption(example.title.as_deref(), example.description.as_deref());
            self.fenced(&example.language, example.request.as_deref());
            self.block(
                example
                    .response
                    .as_ref()
                    .map(|_| format!("{}:", self.label("response")))
                    .unwrap_or_default(),
            );
            self.fenced("", example.response.as_deref());
        }
    }

    /// A webhook and a link that is not for HTTP have no `curl`.
    fn request(&mut self, curl: Option<&str>, request: &Request) {
        if curl.is_some() {
            return self.fenced("sh", curl);
        }
        let headers: String = request
            .headers
            .iter()
            .map(|(name, value)| format!("\n{name}: {value}"))
            .collect();
        self.fenced("", Some(&format!("{}{headers}", request.url)));
        self.fenced(
            if request.media_type.as_deref().is_some_and(is_json) {
                "json"
            } else {
                ""
            },
            request.body.as_deref(),
        );
    }

    fn response(&mut self, level: usize, response: &Response) {
        let is_a_job = response.id.ends_with("--job");
        let title = format!(
            "{} {} {}",
            if is_a_job {
                ""
            } else {
                self.labels.get("response")
            },
            response.status,
            response.reason
        );
        self.heading(level, &response.id, title.trim());
        self.prose(response.description.as_deref());
        self.prose(response.body_description.as_deref());
        let media_type = response
            .media_type
            .as_deref()
            .filter(|media_type| *media_type != "application/json");
        self.block(
            media_type
                .map(|media_type| format!("{}: {}", self.label("media_type"), code(media_type)))
                .unwrap_or_default(),
        );
        if !response.headers.is_empty() {
            self.block(format!("{}:", self.label("header")));
            self.block(table(self.labels, response.headers.iter()));
        }
        match (&response.resource, &response.same_as, &response.definition) {
            (Some(target), ..) => {
                let verb = self.label(if response.list { "list_of" } else { "returns" });
                self.block(format!("{verb} {}.", link(&target.title, &target.href)));
            }
            (None, Some(id), _) => self.block(link(self.labels.get("same_attributes"), id)),
            (None, None, Some(definition)) => self.definition(level, definition, false),
            (None, None, None) => {}
        }
        self.rules(&[], &response.notes);
        let language = if media_type.is_none_or(is_json) {
            "json"
        } else {
            ""
        };
        self.examples(
            language,
            &response.all_examples,
            response.example.as_deref(),
        );
        self.examples(language, &response.other_examples, None);
    }
}
