//! The public version of a resource's links, and of headers and responses.

use super::schemas::Redactor;
use super::secrets::{Secrets, When};
use super::text::{self, follow};
use super::{href, keywords};
use crate::schema::href::{Kind, Variable};
use crate::schema::{
    CodeSample, Common, Header, Headers, LINK_KEYWORDS, Link, Resource, ResponseSpec, SchemaId,
    is_private_name,
};

impl<'p, 'a> Redactor<'p, 'a> {
    pub fn resource(&mut self, mut resource: Resource<'a>) -> Resource<'a> {
        let id = resource.schema;
        resource
            .links
            .retain(|link| !self.is_on_something_private(link));
        resource
            .links
            .iter_mut()
            .for_each(|link| self.link(link, id));
        resource
            .responses
            .iter_mut()
            .for_each(|response| self.response(response, Some(id), None));
        resource
    }

    pub fn common(&mut self, mut common: Common<'a>) -> Common<'a> {
        self.headers(&mut common.headers);
        common
            .responses
            .iter_mut()
            .for_each(|response| self.response(response, None, None));
        common
    }

    fn anything(&self) -> Secrets<'p, 'a> {
        Secrets::of_anything(self.privacy)
    }

    /// Whether the link is written in a private schema, or in a field that some other schema makes private.
    fn is_on_something_private(&self, link: &Link) -> bool {
        let schemas = self.privacy.schemas;
        let is_private_field = |pair: &[SchemaId]| {
            let name = schemas[pair[1]].place.name;
            name != schemas[pair[0]].place.name
                && self
                    .anything()
                    .with([pair[0]], When::Always)
                    .names_a_private_field(name)
        };
        self.privacy.is_written_in_hiding(link.owner)
            || link.context.windows(2).any(is_private_field)
    }

    fn link(&mut self, link: &mut Link<'a>, resource: SchemaId) {
        let of_inputs = self.secrets_of_inputs(link, resource);
        self.addresses(link, resource, &of_inputs);
        link.required.retain(|name| !of_inputs.hides_name(name));
        link.place.node = self.nodes.keep(keywords::of_other(
            link.place.node,
            LINK_KEYWORDS,
            &of_inputs,
        ));
        self.headers(&mut link.headers);

        let is_body_private = [link.schema, link.submission_schema]
            .into_iter()
            .flatten()
            .any(|id| self.privacy.hides(id));
        link.request_example = link
            .request_example
            .filter(|_| !is_body_private)
            .and_then(|data| self.value(data, &of_inputs));

        let success = link.target_schema.unwrap_or(link.owner);
        let of_success = self.secrets_of_body(Some(success), Some(resource));
        link.response_body = link
            .response_body
            .zip(of_success.as_ref())
            .and_then(|(body, secrets)| self.value(body, secrets));

        link.code_samples
            .retain_mut(|sample| code_sample(sample, &of_inputs, of_success.as_ref()).is_some());
        for response in &mut link.responses {
            self.response(
                response,
                Some(resource),
                response.status.starts_with('2').then_some(success),
            );
        }
        let bodies = [
            &mut link.href_schema,
            &mut link.query,
            &mut link.schema,
            &mut link.submission_schema,
            &mut link.target_schema,
            &mut link.job_schema,
        ];
        bodies
            .into_iter()
            .flatten()
            .for_each(|id| *id = self.body(*id, Some(resource)));
    }

    /// What a link takes is described by its own schemas first, and else by the values that it is on.
    fn secrets_of_inputs(&self, link: &Link, resource: SchemaId) -> Secrets<'p, 'a> {
        let inputs = [
            link.href_schema,
            link.query,
            link.schema,
            link.submission_schema,
        ]
        .into_iter()
        .flatten();
        let holders = || link.context.iter().copied().chain([link.owner, resource]);
        let items = holders().flat_map(|id| self.privacy.graph().merge(&[id]).items());
        self.anything()
            .with(inputs, When::Always)
            .with(holders().chain(items), When::Perhaps)
    }

    fn addresses(&self, link: &mut Link<'a>, resource: SchemaId, secrets: &Secrets) {
        let privacy = self.privacy;
        let leads_to_a_secret =
            |pointer: &str| follow(pointer.split('/').skip(1), secrets).is_none();
        let is_a_private_definition = |name: &str| {
            let mut definitions = [link.owner, resource]
                .into_iter()
                .filter_map(|id| privacy.schemas.definition(id, name));
            definitions.any(|id| privacy.hides(id)) && !secrets.presents(name)
        };
        let is_private_variable = |name: &str| {
            let pointer = link
                .template_pointers
                .iter()
                .find(|(variable, _)| *variable == name);
            let steps = || {
                name.split(['.', '[', ']'])
                    .filter(|step| !matches!(*step, "" | "definitions" | "properties"))
            };
            pointer.is_some_and(|(_, pointer)| leads_to_a_secret(pointer))
                || secrets.names_a_private_field(name)
                || follow(steps(), secrets).is_none()
                || steps().any(is_a_private_definition)
        };
        let is_private = |variable: &Variable| match (variable.kind, variable.schema) {
            (Kind::Name, _) => is_private_variable(&variable.name),
            (_, Some(id)) => {
                privacy.is_written_in_hiding(id) || self.is_a_private_property(id, secrets)
            }
            (_, None) => false,
        };
        let (mut href, mut bases) = (link.href.clone(), link.bases.clone());
        bases
            .iter_mut()
            .chain([&mut href])
            .for_each(|template| href::redact(template, &is_private, secrets));
        let required = link
            .template_required
            .iter()
            .copied()
            .filter(|name| !is_private_variable(name))
            .collect();
        let pointers = link
            .template_pointers
            .iter()
            .copied()
            .filter(|(name, _)| !is_private_variable(name))
            .collect();
        let names_a_secret = |anchor: &&str| {
            leads_to_a_secret(anchor)
                || anchor
                    .split(['{', '}'])
                    .skip(1)
                    .step_by(2)
                    .any(is_private_variable)
        };
        let anchor = link.anchor.filter(|anchor| !names_a_secret(anchor));
        (link.href, link.bases, link.anchor) = (href, bases, anchor);
        (link.template_required, link.template_pointers) = (required, pointers);
    }

    /// Whether `id` declares a property that is private by its name, or by a mark elsewhere.
    fn is_a_private_property(&self, id: SchemaId, secrets: &Secrets) -> bool {
        let schema = &self.privacy.schemas[id];
        let name = schema.place.name;
        let holder = schema
            .parent
            .and_then(|parent| self.privacy.schemas[parent].object.as_deref());
        holder.is_some_and(|rules| rules.properties.get(name) == Some(&id))
            && secrets.with(schema.parent, When::Always).hides_name(name)
    }

    /// A schema that is written out in a link may name the resource's private fields without declaring them.
    fn body(&mut self, id: SchemaId, resource: Option<SchemaId>) -> SchemaId {
        let is_written_here = self.privacy.graph().origin(id) == id;
        self.version(
            id,
            &self
                .anything()
                .with(resource.filter(|_| is_written_here), When::Perhaps),
        )
    }

    /// `None` for a private body, which has no example either.
    fn secrets_of_body(
        &self,
        body: Option<SchemaId>,
        resource: Option<SchemaId>,
    ) -> Option<Secrets<'p, 'a>> {
        let is_private = body.is_some_and(|id| self.privacy.hides(id));
        (!is_private).then(|| {
            self.anything()
                .with(body, When::Always)
                .with(resource, When::Perhaps)
        })
    }

    /// `success` is what the body is if the response has no schema of its own.
    fn response(
        &mut self,
        response: &mut ResponseSpec<'a>,
        resource: Option<SchemaId>,
        success: Option<SchemaId>,
    ) {
        let secrets = self.secrets_of_body(response.schema.or(success), resource);
        response.examples = secrets
            .map(|secrets| self.examples(&response.examples, &secrets))
            .unwrap_or_default();
        response.schema = response.schema.map(|id| self.body(id, resource));
        response.place = response.place.emptied();
        self.headers(&mut response.headers);
    }

    fn headers(&mut self, headers: &mut Headers<'a>) {
        let (privacy, secrets) = (
            self.privacy,
            self.anything()
                .with(headers.schemas.iter().copied(), When::Always),
        );
        headers.named.retain(|(name, header)| match header {
            Header::Schema(id) => {
                !privacy.hides(*id) && (!is_private_name(name) || privacy.is_shown_on_purpose(*id))
            }
            Header::Value(_) => !secrets.names_a_private_field(name),
        });
        for (_, header) in &mut headers.named {
            if let Header::Schema(id) = header {
                *id = self.version(*id, &self.anything());
            }
        }
        headers.schemas.retain(|id| !privacy.hides(*id));
        headers
            .schemas
            .iter_mut()
            .for_each(|id| *id = self.version(*id, &secrets));
    }
}

/// Code cannot be taken apart, so a sample goes whole if its request names a secret. JSON only loses the field.
fn code_sample(
    sample: &mut CodeSample,
    of_request: &Secrets,
    of_response: Option<&Secrets>,
) -> Option<()> {
    if let Some(request) = sample.request.take() {
        sample.request = Some(text::public_code(request, of_request)?);
    }
    sample.response = sample
        .response
        .take()
        .zip(of_response)
        .and_then(|(code, secrets)| text::public_code(code, secrets));
    Some(())
}
