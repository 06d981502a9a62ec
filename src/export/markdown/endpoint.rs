//! Writes one endpoint: its parameters, its example requests and its responses.

use super::MarkdownWriter;
use super::inline::{attributes, constraints_and_notes, link};
use super::table::{choice_groups, field_table, field_type};
use crate::model::{
    BodyFields, Definition, EncodedRequest, Endpoint, Field, FieldKind, ParameterPlace, Relation,
    Response, Section,
};
use crate::util::media_type::{JSON, is_json};
use crate::util::text::code_span;

impl MarkdownWriter<'_> {
    pub fn endpoint(&mut self, section: &Section, endpoint: &Endpoint) {
        self.heading(3, &endpoint.id, &qualified_title(section, endpoint));
        self.lifecycle(&endpoint.lifecycle);
        self.prose(endpoint.description.as_deref());
        for description in &endpoint.path_descriptions {
            self.prose(Some(description));
        }
        if let Some(docs) = &endpoint.external_docs {
            self.block(format!("{}: {}", self.label("further_reading"), docs.text));
        }
        self.code_block("", &endpoint.address());
        if endpoint.is_webhook {
            self.block(self.label("webhook_text"));
        }

        let mut facts = Vec::new();
        if let Some(credentials) = self.credentials_line(endpoint) {
            facts.push(credentials);
        }
        if let Some(relation) = &endpoint.relation {
            facts.push(self.relation_line(relation));
        }
        facts.extend(endpoint.condition.clone());
        if !endpoint.request_media_types.is_empty() {
            facts.push(self.media_types_line(&endpoint.request_media_types));
        }
        facts.extend(self.callback_lines(endpoint));
        if let Some(id) = &endpoint.operation_id {
            facts.push(format!("{}: {}", self.label("operation_id"), code_span(id)));
        }
        facts.extend(attributes(&endpoint.custom));
        self.list(&facts);
        self.servers(&endpoint.own_servers);

        let parameters = &endpoint.parameters;
        for place in &parameters.places {
            self.parameters(endpoint, *place);
        }
        let rules = constraints_and_notes(&parameters.constraints, &parameters.notes);
        self.list(&rules);
        for body in &parameters.other_bodies {
            self.other_body(body);
        }

        self.example_requests(endpoint);
        self.responses(endpoint);
    }

    /// Returns a line that names the link's relation, and links to its target.
    fn relation_line(&self, relation: &Relation) -> String {
        let names = code_span(&relation.names.join(" "));
        let mut line = format!("{}: {names}", self.label("relation"));
        if let Some(target) = &relation.target {
            line += &format!(" → {}", link(&target.title, &target.href));
        }
        if let Some(anchor) = &relation.anchor_text {
            line += &format!(" · {}: {anchor}", self.label("context"));
        }
        line
    }

    fn media_types_line(&self, media_types: &[String]) -> String {
        let names: Vec<_> = media_types.iter().map(|name| code_span(name)).collect();
        format!(
            "{}: {}",
            self.label("request_media_types"),
            names.join(", ")
        )
    }

    /// Writes the parameters that go in `place`.
    fn parameters(&mut self, endpoint: &Endpoint, place: ParameterPlace) {
        let parameters = &endpoint.parameters;
        let is_body = place == ParameterPlace::Body;
        let media_types = if is_body {
            &parameters.body_media_types[..]
        } else {
            &[]
        };
        self.place_heading(place, media_types);
        if is_body && parameters.is_body_optional {
            self.block(format!("{}.", self.label("body_optional")));
        }
        self.prose(parameters.descriptions.get(&place).map(String::as_str));
        self.request_fields(parameters.all().filter(|field| field.place == place));
    }

    /// Writes the fields of a body that differ from the usual ones.
    fn other_body(&mut self, body: &BodyFields) {
        self.place_heading(ParameterPlace::Body, &body.media_types);
        self.prose(body.description.as_deref());
        self.request_fields(body.fields.iter());
        self.list(&constraints_and_notes(&body.constraints, &body.notes));
    }

    fn place_heading(&mut self, place: ParameterPlace, media_types: &[String]) {
        let mut heading = format!("#### {}", self.label(place.name()));
        if !media_types.is_empty() {
            let names: Vec<_> = media_types.iter().map(|name| code_span(name)).collect();
            heading += &format!(" ({})", names.join(", "));
        }
        self.block(heading);
    }

    fn request_fields<'f>(&mut self, fields: impl Iterator<Item = &'f Field>) {
        let (whole_bodies, named): (Vec<&Field>, Vec<&Field>) =
            fields.partition(|field| field.kind == Some(FieldKind::Body));
        for body in &whole_bodies {
            self.whole_body(body);
        }

        let fields = named.into_iter().chain(whole_bodies);
        self.block(field_table(self.labels, fields));
    }

    /// Describes a field that stands for the whole body, and therefore has no row in the table.
    fn whole_body(&mut self, body: &Field) {
        let mut facts = Vec::new();
        if body.type_name != "object" {
            facts.push(format!("{}: {}", self.label("type"), field_type(body)));
        }
        facts.extend(constraints_and_notes(&body.constraints, &body.notes));
        facts.extend(choice_groups(self.labels, body));

        self.list(&facts);
        self.examples("json", &body.other_examples, None);
    }

    /// Writes the generated example requests, and then the code that the author wrote.
    fn example_requests(&mut self, endpoint: &Endpoint) {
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
            if let Some(request) = &example.request {
                self.code_block(&example.language, request);
            }
            if let Some(response) = &example.response {
                self.block(format!("{}:", self.label("response")));
                self.code_block("", response);
            }
        }
    }

    /// Writes a request as its curl command. A webhook and a link that is not for HTTP have no such
    /// command, so their URL, headers and body are written instead.
    pub fn request(&mut self, curl: Option<&str>, request: &EncodedRequest) {
        if let Some(curl) = curl {
            self.code_block("sh", curl);
            return;
        }

        let mut head = request.url.clone();
        for (name, value) in &request.headers {
            head += &format!("\n{name}: {value}");
        }
        if !head.is_empty() {
            self.code_block("", head.trim_start());
        }

        if let Some(body) = &request.body {
            let is_json = request.media_type.as_deref().is_some_and(is_json);
            self.code_block(if is_json { "json" } else { "" }, body);
        }
    }

    /// Writes the endpoint's own responses, and links to those that any endpoint may give.
    fn responses(&mut self, endpoint: &Endpoint) {
        let mut common_links = Vec::new();
        for response in &endpoint.responses {
            if response.shared.is_some() {
                common_links.push(link(&response.status.to_string(), &response.id));
            } else {
                self.response(4, response);
            }
        }

        if let Some(job_result) = &endpoint.job_result {
            self.response(4, job_result);
        }
        if !common_links.is_empty() {
            let label = self.label("common_responses");
            self.block(format!("{label}: {}", common_links.join(", ")));
        }
    }

    /// Writes one response, under a heading of `level`.
    pub fn response(&mut self, level: usize, response: &Response) {
        self.heading(level, &response.id, self.response_title(response).trim());
        self.prose(response.description.as_deref());
        self.prose(response.body_description.as_deref());

        let media_type = response.media_type.as_deref().unwrap_or(JSON);
        if media_type != JSON || !response.other_contents.is_empty() {
            let mut names = vec![code_span(media_type)];
            for other in response
                .other_contents
                .iter()
                .filter(|other| other.repeats_fields)
            {
                names.extend(other.media_type.as_deref().map(code_span));
            }
            self.block(format!(
                "{}: {}",
                self.label("media_type"),
                names.join(", ")
            ));
        }
        if !response.headers.is_empty() {
            self.block(format!("{}:", self.label("header")));
            self.block(field_table(self.labels, response.headers.iter()));
        }

        self.response_fields(response);
        self.list(&constraints_and_notes(&[], &response.notes));

        let language = if is_json(media_type) { "json" } else { "" };
        let only_example = response.example.as_deref();
        self.examples(language, &response.all_examples, only_example);
        self.examples(language, &response.other_examples, None);
        for other in &response.other_contents {
            if other.repeats_fields && !other.repeats_example && other.example.is_some() {
                self.caption(other.media_type.as_deref(), None);
                self.examples("", &other.all_examples, other.example.as_deref());
            }
        }
        self.follow_ups(&response.follow_ups);

        // The choices come last, because whatever follows their headings would seem to be theirs.
        if let Some(definition) = own_definition(response) {
            self.choices(level, definition);
        }

        for other in &response.other_contents {
            if !other.repeats_fields {
                self.response(level, other);
            }
        }
    }

    fn response_title(&self, response: &Response) -> String {
        let status = format!("{} {}", response.status, response.reason);
        let is_job_result = response.id.ends_with("--job");
        if is_job_result {
            status
        } else {
            format!("{} {status}", self.labels.get("response"))
        }
    }

    /// Lists the fields of a response's body, or links to where they are listed.
    fn response_fields(&mut self, response: &Response) {
        if let Some(resource) = &response.resource {
            let verb = self.label(if response.list { "list_of" } else { "returns" });
            self.block(format!("{verb} {}.", link(&resource.title, &resource.href)));
        } else if let Some(id) = &response.same_as {
            let key = match response.same_as_href {
                Some(_) => "see_attributes",
                None => "same_attributes",
            };
            self.block(link(self.labels.get(key), id));
        } else if let Some(definition) = &response.definition {
            // The response's own example follows, so the definition's is left out.
            self.definition_without_choices(definition, None);
        }
    }
}

/// Returns the definition of the response's body, unless the response links to one elsewhere.
fn own_definition(response: &Response) -> Option<&Definition> {
    if response.resource.is_some() || response.same_as.is_some() {
        return None;
    }
    response.definition.as_deref()
}

/// Returns the endpoint's title, after that of its section unless it already mentions that. On one
/// long page, "List" alone would not say what is listed.
fn qualified_title(section: &Section, endpoint: &Endpoint) -> String {
    let section_title = section.title.to_lowercase();
    if endpoint.title.to_lowercase().contains(&section_title) {
        endpoint.title.clone()
    } else {
        format!("{}: {}", section.title, endpoint.title)
    }
}
