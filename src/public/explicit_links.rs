//! Removes the secrets from a link that states its request and its responses in full.
//!
//! Such a link owes nothing to its resource, and each of its parts has a schema of its own. So a
//! private `id` in the query says nothing about an `id` in the path, in the body or in another link.

use super::headers::HeaderScope;
use super::privacy::NameScope;
use super::redactor::Redactor;
use super::secrets::{Applicability, Secrets};
use crate::schema::href::{HrefVariable, VariableKind};
use crate::schema::{
    BodySpec, CommonSpecs, Link, Resource, ResponseContent, ResponseSpec, SchemaId,
};

impl<'p, 'a> Redactor<'p, 'a> {
    /// Redacts the explicit links of the public `resources`. `common` is as it was written.
    pub fn redact_explicit_links(
        &mut self,
        resources: &mut [Resource<'a>],
        common: &CommonSpecs<'a>,
    ) {
        let scopes = self.redact_relations(resources);
        let links = resources
            .iter_mut()
            .flat_map(|resource| &mut resource.links);
        for (link, names) in links.filter(|link| link.is_explicit).zip(scopes) {
            self.redact_explicit_link(link, names, common);
        }
    }

    /// Redacts all of `link` that `redact_relations` has not. `names` is the link's own scope.
    fn redact_explicit_link(
        &mut self,
        link: &mut Link<'a>,
        names: NameScope,
        common: &CommonSpecs<'a>,
    ) {
        let of_responses = link.responses.iter().map(|response| &response.headers);
        let scope = HeaderScope {
            names,
            marked: self.marked_headers(of_responses.chain([&link.headers, &common.headers])),
        };

        let request_secrets = self.request_secrets(link, names);
        let bodies = link.responses.iter().filter_map(|response| response.schema);
        let response_secrets = self.secrets_of(bodies, names);
        self.redact_texts(link, &request_secrets, Some(&response_secrets), &scope);

        self.withhold_private_variables(link);
        for parameters in [&mut link.href_schema, &mut link.query, &mut link.cookies] {
            *parameters = parameters.and_then(|id| self.version_unless_all_private(id));
        }
        link.headers.withheld = self.withheld_headers(&common.headers, &link.headers, &scope);
        self.redact_headers(&mut link.headers, &scope, Some(link.place.location()));

        link.bodies
            .retain_mut(|body| self.redact_body(body, &scope));
        for response in &mut link.responses {
            self.redact_contents(response, &scope);
        }
        for server in &mut link.servers {
            server.place = self.without_keywords(server.place);
        }
        self.headers_marked_in_resources.extend(scope.marked);
    }

    /// Returns the secrets of a text about the whole request, such as a code sample.
    fn request_secrets(&self, link: &Link<'a>, names: NameScope) -> Secrets<'p, 'a> {
        let parameters = [link.href_schema, link.query, link.cookies];
        let bodies = link.bodies.iter().map(|body| body.schema);
        let inputs = parameters.into_iter().flatten().chain(bodies);
        Secrets::without_schemas(self.privacy, names).with(inputs, Applicability::Possibly)
    }

    /// A path cannot do without its variable, so a private one only loses its name and its schema.
    fn withhold_private_variables(&self, link: &mut Link<'a>) {
        let mut href = std::mem::take(&mut link.href);
        for variable in href.variables_mut() {
            if self.is_private_variable(link, &variable.name) {
                *variable = HrefVariable::new("value", VariableKind::Withheld);
            }
        }
        link.href = href;
    }

    /// Returns the public version of `id`, or `None` if that is private, or stands for parameters
    /// that all are.
    fn version_unless_all_private(&mut self, id: SchemaId) -> Option<SchemaId> {
        let privacy = self.privacy;
        let schema = &privacy.schemas[id];
        let has_only_private_parameters = schema.is_synthetic
            && schema.object.as_ref().is_some_and(|rules| {
                let mut parameters = rules.properties.values();
                parameters.all(|parameter| privacy.is_private(*parameter))
            });
        if has_only_private_parameters || privacy.is_private(id) {
            return None;
        }
        Some(self.version_for(id, &Secrets::without_schemas(privacy, NameScope::Nothing)))
    }

    /// Redacts `body` in place, and returns whether to keep it.
    fn redact_body(&mut self, body: &mut BodySpec<'a>, scope: &HeaderScope<'a>) -> bool {
        let secrets = self.secrets_of([body.schema], scope.names);
        let Some(version) = self.version_unless_all_private(body.schema) else {
            return false;
        };
        body.schema = version;

        body.encodings
            .retain(|encoding| !secrets.is_private_property(encoding.name));
        for encoding in &mut body.encodings {
            self.redact_headers(&mut encoding.headers, scope, Some(body.place.location()));
        }
        body.place = self.without_keywords(body.place);
        true
    }

    /// Redacts the headers of `response`, and its body in each media type. A media type whose
    /// schema is private goes whole, and the next one moves up.
    fn redact_contents(&mut self, response: &mut ResponseSpec<'a>, scope: &HeaderScope<'a>) {
        let mut contents = std::mem::take(&mut response.other_contents);
        if let Some(media_type) = response.media_type.take() {
            let first = ResponseContent {
                place: response.place,
                media_type,
                schema: response.schema.take(),
                examples: std::mem::take(&mut response.examples),
            };
            contents.insert(0, first);
        }
        contents.retain_mut(|content| self.redact_content(content, scope.names));

        let mut contents = contents.into_iter();
        if let Some(first) = contents.next() {
            response.media_type = Some(first.media_type);
            response.schema = first.schema;
            response.examples = first.examples;
        }
        response.other_contents = contents.collect();

        let location = response.place.location();
        self.redact_headers(&mut response.headers, scope, Some(location));
        response.place = self.without_keywords(response.place);
    }

    /// Redacts `content` in place, and returns whether to keep it.
    fn redact_content(&mut self, content: &mut ResponseContent<'a>, names: NameScope) -> bool {
        let secrets = self.secrets_of(content.schema, names);
        if let Some(id) = content.schema {
            content.schema = self.version_unless_all_private(id);
            if content.schema.is_none() {
                return false;
            }
        }
        content.examples = self.redact_examples(&content.examples, content.place, &secrets);
        content.place = self.without_keywords(content.place);
        true
    }
}
