//! Removes the secrets from what one link says about another: the requests that can follow a
//! response, and callbacks.
//!
//! This needs both links as they were written, so it comes before each link is redacted by itself.
//! It also redacts each link's `source`, by which the others refer to it. A source holds the path
//! of its link, or the URL of its callback, and either can name something private.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::expressions::{WITHHELD_VARIABLE, WrittenExchange};
use super::privacy::NameScope;
use super::redactor::Redactor;
use crate::load::Node;
use crate::schema::{FollowUpSpec, Link, LinkSource, Resource, push_token};

/// The public links that others can refer to.
#[derive(Default)]
struct LinkDirectory<'a> {
    /// Each link as it was written, by its source.
    written: FxHashMap<LinkSource<'a>, Link<'a>>,
    /// What may be shown of each source.
    public_sources: FxHashMap<LinkSource<'a>, LinkSource<'a>>,
    /// The scope of each link, in the order of the links.
    scopes: Vec<NameScope>,
}

impl<'p, 'a> Redactor<'p, 'a> {
    /// Redacts the paths, sources, callbacks and follow-ups of the links of the public `resources`.
    /// Returns the scope of each explicit link that is left, which its new source cannot tell.
    pub fn redact_relations(&mut self, resources: &mut [Resource<'a>]) -> Vec<NameScope> {
        let mut directory = LinkDirectory::default();
        for resource in resources.iter_mut() {
            // A callback comes after its trigger.
            resource
                .links
                .retain_mut(|link| !link.is_explicit || self.add_link(link, &mut directory));
        }

        for link in resources
            .iter_mut()
            .flat_map(|resource| &mut resource.links)
        {
            for position in 0..link.responses.len() {
                link.responses[position].follow_ups =
                    self.public_follow_ups(link, position, &directory);
            }
        }
        directory.scopes
    }

    /// Adds `link` to `directory`, and redacts its address. Returns false for a callback whose
    /// trigger is private.
    fn add_link(&mut self, link: &mut Link<'a>, directory: &mut LinkDirectory<'a>) -> bool {
        let written = link.clone();

        if let Some(callback) = &mut link.callback {
            let Some(trigger) = directory.written.get(&callback.trigger) else {
                return false;
            };
            let url = self.exchange(trigger).redact_text(callback.url);
            let public_trigger = directory.public_sources[&callback.trigger].clone();

            let pointer = &link.source.pointer;
            let own_steps = pointer.strip_prefix(&trigger.source.pointer).unwrap_or("");
            let own_steps = replace_step(own_steps, callback.url, &url);
            link.source.pointer = format!("{}{own_steps}", public_trigger.pointer);
            callback.url = self.keep_text(url, &written);
            callback.trigger = public_trigger;
        } else {
            let path = self.public_path(&written);
            link.source.pointer = replace_step(&link.source.pointer, link.written_href, &path);
            link.written_href = self.keep_text(path, &written);
        }

        let source = written.source.clone();
        let scope = self.privacy.reach.scope_of_link(&source);
        directory.scopes.push(scope);
        directory
            .public_sources
            .insert(source.clone(), link.source.clone());
        directory.written.insert(source, written);
        true
    }

    /// Returns the `written_href` of `link`, with a placeholder for each private variable.
    fn public_path(&self, link: &Link<'a>) -> String {
        let mut variables = link.href.variables();
        let mut path = String::new();
        for piece in link.written_href.split_inclusive('}') {
            let Some((before, _)) = piece.rsplit_once('{') else {
                path += piece;
                continue;
            };
            match variables.next() {
                Some(variable) if self.is_private_variable(link, &variable.name) => {
                    path += before;
                    path += WITHHELD_VARIABLE;
                }
                _ => path += piece,
            }
        }
        path
    }

    /// Whether the `href_schema` of `link` gives the variable `name` a private schema.
    pub fn is_private_variable(&self, link: &Link<'a>, name: &str) -> bool {
        let path = format!("path.{name}");
        self.exchange(link).is_private_parameter(&path)
    }

    /// Returns what may be shown of the follow-ups of the response of `link` at `position`.
    fn public_follow_ups(
        &mut self,
        link: &Link<'a>,
        position: usize,
        directory: &LinkDirectory<'a>,
    ) -> Vec<FollowUpSpec<'a>> {
        let origin = WrittenExchange {
            responses: &link.responses[position..=position],
            ..self.exchange(link)
        };

        let mut public = Vec::new();
        for written in &link.responses[position].follow_ups {
            let Some(target) = directory.written.get(&written.target) else {
                continue;
            };
            let mut follow_up = written.clone();
            follow_up.target = directory.public_sources[&written.target].clone();
            follow_up.parameters.retain(|(name, value)| {
                !self.exchange(target).is_private_parameter(name)
                    && !origin.has_private_expression(value)
            });
            follow_up.body = match written.body {
                Some(body) if !origin.has_private_expression(body) => {
                    self.public_body(body, written, target)
                }
                _ => None,
            };
            follow_up.place = self.without_keywords(written.place);
            public.push(follow_up);
        }
        public
    }

    /// Returns what may be shown of the `body` that `follow_up` sends to `target`.
    fn public_body(
        &mut self,
        body: &'a Node,
        follow_up: &FollowUpSpec<'a>,
        target: &Link<'a>,
    ) -> Option<&'a Node> {
        let mut schemas: Vec<_> = target.bodies.iter().map(|body| body.schema).collect();
        schemas.retain(|id| !self.privacy.is_private(*id));
        let first = *schemas.first()?;

        let secrets = self.secrets_of(schemas, NameScope::Schema(first));
        self.redact_node(body, follow_up.place, &secrets)
    }

    fn exchange<'e>(&self, link: &'e Link<'a>) -> WrittenExchange<'e, 'p, 'a> {
        WrittenExchange {
            privacy: self.privacy,
            link,
            responses: &link.responses,
        }
    }

    /// Stores a rewritten `text` of `link` for as long as the schemas live.
    fn keep_text(&self, text: String, link: &Link) -> &'a str {
        let node = Node::from_value(Value::String(text), link.place.node.span);
        self.nodes.keep(node).as_str().unwrap_or_default()
    }
}

/// Returns the JSON Pointer `pointer` with the key `public` in place of the key `written`.
fn replace_step(pointer: &str, written: &str, public: &str) -> String {
    let mut written_step = String::new();
    push_token(&mut written_step, written);
    let mut public_step = String::new();
    push_token(&mut public_step, public);
    pointer.replacen(&written_step, &public_step, 1)
}
