//! Removes the secrets from the links of a resource, and from headers and responses.

use super::redactor::Redactor;
use super::secrets::{Applicability, Secrets};
use super::{keywords, text, variables};
use crate::schema::{
    CodeSample, CommonSpecs, HeaderSpec, HeaderSpecs, LINK_KEYWORDS, Link, Resource, ResponseSpec,
    SchemaId, is_private_name,
};

impl<'p, 'a> Redactor<'p, 'a> {
    /// Redacts the links and responses of a public resource.
    pub fn redact_resource(&mut self, mut resource: Resource<'a>) -> Resource<'a> {
        resource.links.retain(|link| !self.is_private_link(link));
        for link in &mut resource.links {
            self.redact_link(link, resource.schema);
        }
        for response in &mut resource.responses {
            self.redact_response(response, Some(resource.schema), None);
        }
        resource
    }

    /// Redacts the headers and responses that the configuration gives to every endpoint.
    pub fn redact_common(&mut self, mut common: CommonSpecs<'a>) -> CommonSpecs<'a> {
        self.redact_headers(&mut common.headers);
        for response in &mut common.responses {
            self.redact_response(response, None, None);
        }
        common
    }

    /// Whether `link` is written in a private schema, or in a field that another schema makes
    /// private.
    fn is_private_link(&self, link: &Link) -> bool {
        if self.privacy.is_in_private_schema(link.owner) {
            return true;
        }

        let schemas = self.privacy.schemas;
        for (&outer, &inner) in link.context.iter().zip(link.context.iter().skip(1)) {
            let name = schemas[inner].place.name;
            let is_field = name != schemas[outer].place.name;
            if is_field && self.secrets_of([outer]).names_a_private_field(name) {
                return true;
            }
        }
        false
    }

    fn redact_link(&mut self, link: &mut Link<'a>, resource: SchemaId) {
        let input_secrets = self.input_secrets(link, resource);
        self.redact_request(link, resource, &input_secrets);

        let success_body = link.target_schema.unwrap_or(link.owner);
        let success_secrets = self.body_secrets(Some(success_body), Some(resource));
        link.response_body = match (link.response_body, &success_secrets) {
            (Some(example), Some(secrets)) => self.redact_node(example, secrets),
            _ => None,
        };
        link.code_samples.retain_mut(|sample| {
            redact_code_sample(sample, &input_secrets, success_secrets.as_ref())
        });

        for response in &mut link.responses {
            let is_success = response.status.starts_with('2');
            let default_body = if is_success { Some(success_body) } else { None };
            self.redact_response(response, Some(resource), default_body);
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

    /// Redacts what `link` says about its request, apart from the schemas, and its raw keywords.
    fn redact_request(&mut self, link: &mut Link<'a>, resource: SchemaId, secrets: &Secrets) {
        variables::redact_variables(link, resource, secrets);
        link.required
            .retain(|name| !secrets.is_private_property(name));

        let keywords = keywords::redact_link_keywords(link.place.node, LINK_KEYWORDS, secrets);
        link.place.node = self.nodes.keep(keywords);
        self.redact_headers(&mut link.headers);

        let is_body_private = [link.schema, link.submission_schema]
            .into_iter()
            .flatten()
            .any(|id| self.privacy.is_private(id));
        link.request_example = match link.request_example {
            Some(example) if !is_body_private => self.redact_node(example, secrets),
            _ => None,
        };
    }

    /// `default_body` is the schema of the body if the response has none of its own.
    fn redact_response(
        &mut self,
        response: &mut ResponseSpec<'a>,
        resource: Option<SchemaId>,
        default_body: Option<SchemaId>,
    ) {
        response.examples = match self.body_secrets(response.schema.or(default_body), resource) {
            Some(secrets) => self.redact_examples(&response.examples, &secrets),
            None => Vec::new(),
        };
        if let Some(body) = response.schema {
            response.schema = Some(self.body_version(body, resource));
        }
        response.place = response.place.emptied();
        self.redact_headers(&mut response.headers);
    }

    fn redact_headers(&mut self, headers: &mut HeaderSpecs<'a>) {
        let privacy = self.privacy;
        let secrets = self.secrets_of(headers.schemas.iter().copied());

        headers.named.retain(|(name, header)| match *header {
            HeaderSpec::Schema(id) if privacy.is_private(id) => false,
            HeaderSpec::Schema(id) => !is_private_name(name) || privacy.is_explicitly_public(id),
            HeaderSpec::Value(_) => !secrets.names_a_private_field(name),
        });
        for (_, header) in &mut headers.named {
            if let HeaderSpec::Schema(id) = header {
                *id = self.version_for(*id, &Secrets::without_schemas(privacy));
            }
        }

        headers.schemas.retain(|id| !privacy.is_private(*id));
        for id in &mut headers.schemas {
            *id = self.version_for(*id, &secrets);
        }
    }

    /// Returns the public version of the schema of a request or a response.
    ///
    /// A schema that is written out in a link may name the private fields of the `resource`
    /// without declaring them, so the resource possibly applies to it.
    fn body_version(&mut self, id: SchemaId, resource: Option<SchemaId>) -> SchemaId {
        let is_written_inline = self.privacy.graph().origin(id) == id;
        let mut secrets = Secrets::without_schemas(self.privacy);
        if is_written_inline {
            secrets = secrets.with(resource, Applicability::Possibly);
        }
        self.version_for(id, &secrets)
    }

    /// Returns the secrets of a value to which the schemas `ids` always apply.
    fn secrets_of(&self, ids: impl IntoIterator<Item = SchemaId>) -> Secrets<'p, 'a> {
        Secrets::without_schemas(self.privacy).with(ids, Applicability::Always)
    }

    /// Returns the secrets of what a link takes. The link's own schemas always describe that. The
    /// values that the link is on, and their items, possibly do.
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

        self.secrets_of(inputs.into_iter().flatten())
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
        Some(
            self.secrets_of(body)
                .with(resource, Applicability::Possibly),
        )
    }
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
