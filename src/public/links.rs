//! Removes the secrets from the links of a resource, and from responses.

use super::headers::HeaderScope;
use super::privacy::{NameScope, Privacy};
use super::redactor::Redactor;
use super::secrets::{Applicability, Secrets};
use super::{keywords, text, variables};
use crate::schema::{
    CodeSample, CommonSpecs, LINK_KEYWORDS, Link, Resource, ResponseSpec, SchemaId, push_token,
};

/// Whether `link` is written in a private schema, or in a field that another schema makes private.
pub fn is_private_link(link: &Link, privacy: &Privacy) -> bool {
    if privacy.is_in_private_schema(link.owner) {
        return true;
    }

    let schemas = privacy.schemas;
    for (&outer, &inner) in link.context.iter().zip(link.context.iter().skip(1)) {
        let name = schemas[inner].place.name;
        if name == schemas[outer].place.name {
            continue;
        }
        let secrets = Secrets::without_schemas(privacy, NameScope::Schema(outer))
            .with([outer], Applicability::Always);
        if secrets.names_a_private_field(name) {
            return true;
        }
    }
    false
}

impl<'p, 'a> Redactor<'p, 'a> {
    /// Redacts the responses of a public resource, and its links that are not explicit. `common` is
    /// as it was written.
    pub fn redact_resource(
        &mut self,
        mut resource: Resource<'a>,
        common: &CommonSpecs<'a>,
    ) -> Resource<'a> {
        resource
            .links
            .retain(|link| !is_private_link(link, self.privacy));
        let scope = self.header_scope(&resource, common);

        for link in resource.links.iter_mut().filter(|link| !link.is_explicit) {
            link.headers.withheld = self.withheld_headers(&common.headers, &link.headers, &scope);
            self.redact_link(link, resource.schema, &scope);
        }
        for response in &mut resource.responses {
            self.redact_response(response, Some(resource.schema), None, &scope);
        }
        self.headers_marked_in_resources.extend(scope.marked);
        resource
    }

    /// Redacts the headers and responses that the configuration gives to every endpoint. All
    /// resources must have been redacted.
    pub fn redact_common(&mut self, mut common: CommonSpecs<'a>) -> CommonSpecs<'a> {
        let of_responses = common.responses.iter().map(|response| &response.headers);
        let mut scope = HeaderScope {
            names: NameScope::Nothing,
            marked: self.marked_headers(of_responses.chain([&common.headers])),
        };
        self.redact_headers(&mut common.headers, &scope, None);

        // Each link has its own list of the configured request headers that it withholds. The
        // configured responses are shared by all endpoints, so they lose every header that any
        // resource marks as private.
        scope.marked.append(&mut self.headers_marked_in_resources);
        for response in &mut common.responses {
            self.redact_response(response, None, None, &scope);
        }
        common
    }

    /// Returns what is private around all the headers of `resource`.
    fn header_scope(&self, resource: &Resource<'a>, common: &CommonSpecs<'a>) -> HeaderScope<'a> {
        let mut all = vec![&common.headers];
        for response in resource.responses.iter().chain(&common.responses) {
            all.push(&response.headers);
        }
        for link in resource.links.iter().filter(|link| !link.is_explicit) {
            all.push(&link.headers);
            all.extend(link.responses.iter().map(|response| &response.headers));
        }
        HeaderScope {
            names: NameScope::Schema(resource.schema),
            marked: self.marked_headers(all),
        }
    }

    fn redact_link(&mut self, link: &mut Link<'a>, resource: SchemaId, scope: &HeaderScope<'a>) {
        let input_secrets = self.input_secrets(link, resource);
        let instance = link.instance_schema(self.privacy.graph());
        let success_body = link.target_schema.unwrap_or(instance);
        let success_secrets = self.body_secrets(Some(success_body), Some(resource));

        self.redact_texts(link, &input_secrets, success_secrets.as_ref(), scope);
        self.redact_request(link, resource, &input_secrets);
        redact_source_pointer(link, &input_secrets);
        self.redact_headers(&mut link.headers, scope, Some(link.place.location()));
        self.redact_header_texts(link, scope);

        link.response_body = match (link.response_body, &success_secrets) {
            (Some(example), Some(secrets)) => self.redact_node(example, link.place, secrets),
            _ => None,
        };
        for response in &mut link.responses {
            let is_success = response.status.starts_with('2');
            let default_body = if is_success { Some(success_body) } else { None };
            self.redact_response(response, Some(resource), default_body, scope);
        }

        let schemas = [
            &mut link.href_schema,
            &mut link.query,
            &mut link.schema,
            &mut link.submission_schema,
            &mut link.target_schema,
            &mut link.job_schema,
        ];
        for id in schemas.into_iter().flatten() {
            *id = self.body_version(*id, Some(resource));
        }
    }

    /// Redacts the code samples and the raw keywords of `link`, which can name headers too.
    pub fn redact_texts(
        &mut self,
        link: &mut Link<'a>,
        input_secrets: &Secrets<'p, 'a>,
        success_secrets: Option<&Secrets<'p, 'a>>,
        scope: &HeaderScope<'a>,
    ) {
        let headers = self.private_headers(&link.headers, scope);
        let request = with_headers(input_secrets, &headers);
        let response = success_secrets.map(|secrets| with_headers(secrets, &headers));

        self.with_notes("the code of this link", link.place.location(), || {
            link.code_samples
                .retain_mut(|sample| redact_code_sample(sample, &request, response.as_ref()));
        });

        let keywords = if link.is_explicit {
            keywords::redact_object_fields(link.place.node, &request)
        } else {
            keywords::redact_link_keywords(link.place.node, LINK_KEYWORDS, &request)
        };
        link.place.node = self.nodes.keep(keywords);
    }

    /// Redacts the URL, the required names and the example of the request of `link`.
    fn redact_request(&mut self, link: &mut Link<'a>, resource: SchemaId, secrets: &Secrets) {
        self.with_notes("the URL of this link", link.href_location(), || {
            variables::redact_variables(link, resource, secrets);
        });
        link.required
            .retain(|name| !secrets.is_private_property(name));

        let is_body_private = [link.schema, link.submission_schema]
            .into_iter()
            .flatten()
            .any(|id| self.privacy.is_private(id));
        link.request_example = match link.request_example {
            Some(example) if !is_body_private => self.redact_node(example, link.place, secrets),
            _ => None,
        };
    }

    /// `default_body` is the schema of the body if the response has none of its own.
    fn redact_response(
        &mut self,
        response: &mut ResponseSpec<'a>,
        resource: Option<SchemaId>,
        default_body: Option<SchemaId>,
        scope: &HeaderScope<'a>,
    ) {
        response.examples = match self.body_secrets(response.schema.or(default_body), resource) {
            Some(secrets) => self.redact_examples(&response.examples, response.place, &secrets),
            None => Vec::new(),
        };
        if let Some(body) = response.schema {
            response.schema = Some(self.body_version(body, resource));
        }
        self.redact_headers(
            &mut response.headers,
            scope,
            Some(response.place.location()),
        );
        response.place = response.place.emptied();
    }

    /// Returns the public version of the schema of a request or a response.
    ///
    /// A schema that is written out in a link may name the private fields of the `resource`
    /// without declaring them, so the resource possibly applies to it.
    fn body_version(&mut self, id: SchemaId, resource: Option<SchemaId>) -> SchemaId {
        let is_written_inline = self.privacy.graph().origin(id) == id;
        let mut secrets = Secrets::without_schemas(self.privacy, NameScope::Nothing);
        if is_written_inline {
            secrets = secrets.with(resource, Applicability::Possibly);
        }
        self.version_for(id, &secrets)
    }

    /// Returns the secrets of a link's inputs: its URL variables, query and body. The link's own
    /// schemas always apply to these. The resource, the schemas around the link, and their array
    /// items possibly apply.
    fn input_secrets(&self, link: &Link, resource: SchemaId) -> Secrets<'p, 'a> {
        let inputs = [
            link.href_schema,
            link.query,
            link.schema,
            link.submission_schema,
        ];
        let holders = link.context.iter().copied().chain([link.owner, resource]);
        let items = holders
            .clone()
            .flat_map(|id| self.privacy.graph().merge(&[id]).items());

        self.secrets_of(inputs.into_iter().flatten(), NameScope::Schema(resource))
            .with(holders.chain(items), Applicability::Possibly)
    }

    /// Returns the secrets of a response's body, or `None` if the body is private as a whole. Such
    /// a body gets no example either.
    fn body_secrets(
        &self,
        body: Option<SchemaId>,
        resource: Option<SchemaId>,
    ) -> Option<Secrets<'p, 'a>> {
        if body.is_some_and(|id| self.privacy.is_private(id)) {
            return None;
        }
        let scope = match resource {
            Some(resource) => NameScope::Schema(resource),
            None => NameScope::Project,
        };
        Some(
            self.secrets_of(body, scope)
                .with(resource, Applicability::Possibly),
        )
    }
}

/// Ends the pointer to `link` before the name of a private field. A public link has such a pointer
/// if it is written in a schema that depends on the field.
fn redact_source_pointer(link: &mut Link, secrets: &Secrets) {
    let schemas = secrets.privacy.schemas;
    for holder in schemas.ancestry(link.owner) {
        let Some(logic) = &schemas[holder].logic else {
            continue;
        };
        for &(name, _) in &logic.dependent_schemas {
            let mut step = String::new();
            push_token(&mut step, name);
            step.push('/');

            if let Some(start) = link.source.pointer.find(&step)
                && secrets
                    .with([holder], Applicability::Possibly)
                    .is_private_property(name)
            {
                link.source.pointer.truncate(start);
            }
        }
    }
}

/// Adds to the `secrets` of a message those private `headers` that are not also public fields of it.
fn with_headers<'p, 'a>(secrets: &Secrets<'p, 'a>, headers: &[&'a str]) -> Secrets<'p, 'a> {
    let names = headers.iter().copied();
    secrets.with_private_headers(
        names.filter(|name| !secrets.has_public_declaration(&name.to_lowercase())),
    )
}

/// Redacts `sample` in place, and returns whether to keep it.
///
/// Code cannot be taken apart, so the whole sample goes if its request names a secret. JSON only
/// loses the field. `response_secrets` is `None` if the response's body is private.
fn redact_code_sample(
    sample: &mut CodeSample,
    request_secrets: &Secrets,
    response_secrets: Option<&Secrets>,
) -> bool {
    if let Some(request) = sample.request.take() {
        sample.request = text::redact_code(request, request_secrets);
        if sample.request.is_none() {
            return false;
        }
    }

    sample.response = match (sample.response.take(), response_secrets) {
        (Some(response), Some(secrets)) => text::redact_code(response, secrets),
        _ => None,
    };
    true
}
