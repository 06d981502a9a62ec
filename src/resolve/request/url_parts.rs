//! Splits a bound `href` into the server, path, query and fragment of an operation, with a
//! parameter for each variable.
//!
//! ```text
//! https://example.com/users/{id}?all=1&page={next}{&sort}
//!
//! server   "https://example.com"
//! path     "/users/", the parameter id
//! query    the fixed pair all=1, the parameter page, the parameter sort
//! ```

use serde_json::Value;

use super::href::{BoundHref, HrefSegment, VariableBinding, is_query_operator};
use crate::model::{Parameter, ParameterPlace, ParameterStyle, QueryPart, UrlPiece};
use crate::resolve::wire::style;
use crate::schema::{SchemaGraph, Types};
use crate::util::uri::{encode_uri, percent_decoded, split_origin};

/// The URL of an operation. The pieces refer to `parameters` by position.
#[derive(Default)]
pub struct UrlParts {
    pub server: Vec<UrlPiece>,
    pub path: Vec<UrlPiece>,
    pub query: Vec<QueryPart>,
    pub fragment: Vec<UrlPiece>,
    pub parameters: Vec<Parameter>,
}

impl UrlParts {
    pub fn new(graph: SchemaGraph, href: &BoundHref) -> Self {
        let mut builder = UrlPartsBuilder {
            graph,
            url: Self::default(),
            component: UrlComponent::Path,
            open_pair: Vec::new(),
        };
        for segment in &href.segments {
            match segment {
                HrefSegment::Text(text) => builder.add_text(&encode_uri(text)),
                HrefSegment::Expression(operator, bindings) if is_query_operator(*operator) => {
                    for binding in bindings {
                        builder.add_query_variable(binding);
                    }
                }
                HrefSegment::Expression(operator, bindings) => {
                    builder.add_expression(*operator, bindings)
                }
            }
        }
        builder.close_pair();

        let mut url = builder.url;
        if href.server.is_empty() {
            url.split_off_server();
        } else {
            url.server = vec![UrlPiece::Text(href.server.clone())];
        }
        url
    }

    /// Moves the scheme and the host of an absolute `href`, or the variable that stands for them,
    /// from the path to the server.
    fn split_off_server(&mut self) {
        match self.path.first() {
            Some(UrlPiece::Parameter(_)) => self.server.push(self.path.remove(0)),
            Some(UrlPiece::Text(text)) if text.contains("://") => self.split_off_origin(),
            _ => {}
        }
    }

    /// Moves pieces to the server up to the slash that ends the host. The host may hold variables.
    fn split_off_origin(&mut self) {
        while !self.path.is_empty() {
            let text = match self.path.remove(0) {
                UrlPiece::Text(text) => text,
                parameter => {
                    self.server.push(parameter);
                    continue;
                }
            };

            let (host, path) = if self.server.is_empty() {
                split_origin(&text)
            } else {
                text.split_at(text.find('/').unwrap_or(text.len()))
            };
            if !host.is_empty() {
                self.server.push(UrlPiece::Text(host.to_owned()));
            }
            if !path.is_empty() {
                self.path.insert(0, UrlPiece::Text(path.to_owned()));
                return;
            }
        }
    }
}

#[derive(Clone, Copy)]
enum UrlComponent {
    Path,
    Query,
    Fragment,
}

/// Reads the segments of an `href` from left to right.
struct UrlPartsBuilder<'a> {
    graph: SchemaGraph<'a>,
    url: UrlParts,
    /// The component that the next piece belongs to.
    component: UrlComponent,
    /// The pieces of the query since the last `?` or `&`.
    open_pair: Vec<UrlPiece>,
}

impl UrlPartsBuilder<'_> {
    /// Adds literal text, in which a delimiter may start the query, a pair or the fragment.
    fn add_text(&mut self, text: &str) {
        for chunk in text.split_inclusive(['?', '&', '#']) {
            let mut characters = chunk.chars();
            let last = characters.next_back();
            let before_last = characters.as_str();

            match (self.component, last) {
                (UrlComponent::Path, Some('?')) | (UrlComponent::Query, Some('&')) => {
                    self.push_text(before_last);
                    self.close_pair();
                    self.component = UrlComponent::Query;
                }
                (UrlComponent::Path | UrlComponent::Query, Some('#')) => {
                    self.push_text(before_last);
                    self.close_pair();
                    self.component = UrlComponent::Fragment;
                    self.url.fragment.push(UrlPiece::Text("#".to_owned()));
                }
                _ => self.push_text(chunk),
            }
        }
    }

    fn current_pieces(&mut self) -> &mut Vec<UrlPiece> {
        match self.component {
            UrlComponent::Path => &mut self.url.path,
            UrlComponent::Query => &mut self.open_pair,
            UrlComponent::Fragment => &mut self.url.fragment,
        }
    }

    /// Appends `text` to the current component, and joins it to any text before it.
    fn push_text(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let pieces = self.current_pieces();
        match pieces.last_mut() {
            Some(UrlPiece::Text(last)) => last.push_str(text),
            _ => pieces.push(UrlPiece::Text(text.to_owned())),
        }
    }

    /// Adds one variable of `{?a,b}`, which makes whole pairs.
    fn add_query_variable(&mut self, binding: &VariableBinding) {
        self.close_pair();
        self.component = UrlComponent::Query;

        // A scalar is written `a=1` either way, and counts as exploded. An array or object needs
        // `*`.
        let explode = binding.variable.modifier == "*" || !self.is_composite(binding);
        let position = self.add_parameter(binding, ParameterStyle::Form, explode);
        self.url.query.push(QueryPart::Parameter(position));
    }

    /// Adds the variables of any other expression.
    ///
    /// The separator before a single value is added as text. An exploded value repeats the
    /// separator, so it needs a style that writes it.
    fn add_expression(&mut self, operator: Option<char>, bindings: &[VariableBinding]) {
        for (position, binding) in bindings.iter().enumerate() {
            let explode = binding.variable.modifier == "*" && self.is_composite(binding);
            let style = match operator {
                Some('/') if explode => ParameterStyle::Segments,
                Some('.') if explode => ParameterStyle::Label,
                Some(';') if explode => ParameterStyle::Matrix,
                Some('/' | '.' | ';') | None => ParameterStyle::Simple,
                Some(_) => ParameterStyle::Reserved,
            };
            match operator {
                Some('/' | '.' | ';') if explode => {}
                Some('/') => self.add_text("/"),
                Some('.') => self.add_text("."),
                Some(';') => self.add_text(&format!(";{}=", encode_uri(binding.source_name()))),
                _ if position > 0 => self.add_text(","),
                Some('#') => self.add_text("#"),
                _ => {}
            }

            let parameter = self.add_parameter(binding, style, explode);
            self.current_pieces().push(UrlPiece::Parameter(parameter));
        }
    }

    /// Whether the variable's value or its schema is an array or an object.
    fn is_composite(&self, binding: &VariableBinding) -> bool {
        if binding.value.is_array() || binding.value.is_object() {
            return true;
        }
        let types = self.graph.merge(&binding.schemas).likely_types();
        types != Types::ANY && (types.has(Types::ARRAY) || types.has(Types::OBJECT))
    }

    /// Adds a parameter for `binding`, and returns its position. A style that the schema states
    /// wins over the one given here.
    fn add_parameter(
        &mut self,
        binding: &VariableBinding,
        style: ParameterStyle,
        explode: bool,
    ) -> usize {
        let merged = self.graph.merge(&binding.schemas);
        let mut parameter = Parameter {
            style,
            explode,
            required: binding.required,
            schemas: binding.schemas.clone(),
            variable: Some(Box::new(binding.variable.clone())),
            ..Parameter::new(&binding.listed_as, binding.place, sent_value(binding))
        };
        style::apply_stated(&merged, &mut parameter);
        self.url.parameters.push(parameter);
        self.url.parameters.len() - 1
    }

    /// Turns the pieces since the last `?` or `&` into one part of the query.
    fn close_pair(&mut self) {
        let pieces = std::mem::take(&mut self.open_pair);
        let part = match &pieces[..] {
            [] => return,
            // A plus may stand for a space or for itself, so text with one is left as it was written.
            [UrlPiece::Text(text)] if !text.contains('+') => fixed_pair(text),
            [UrlPiece::Text(text), UrlPiece::Parameter(position)] if is_key_with_equals(text) => {
                self.use_form_style(*position);
                QueryPart::Parameter(*position)
            }
            _ => QueryPart::Pieces(pieces),
        };
        self.url.query.push(part);
    }

    /// Makes the parameter of `key={value}` an ordinary query parameter, which writes its own key.
    fn use_form_style(&mut self, position: usize) {
        let parameter = &mut self.url.parameters[position];
        let is_scalar = !parameter.value.is_array() && !parameter.value.is_object();
        let merged = self.graph.merge(&parameter.schemas);
        (parameter.style, parameter.explode) = style::stated_or_default(
            &merged,
            ParameterPlace::Query,
            (ParameterStyle::Form, is_scalar),
        );
    }
}

/// The variable's value, or only its start if the variable has a prefix modifier, as `{name:3}` has.
fn sent_value(binding: &VariableBinding) -> Value {
    if let Some(digits) = binding.variable.modifier.strip_prefix(':')
        && let Ok(length @ 1..) = digits.parse::<usize>()
        && let Some(text) = binding.value.as_str()
    {
        return Value::String(text.chars().take(length).collect());
    }
    binding.value.clone()
}

/// Reads `name=value`, or a flag that is only a name.
fn fixed_pair(text: &str) -> QueryPart {
    match text.split_once('=') {
        Some((name, value)) => QueryPart::Fixed {
            name: percent_decoded(name),
            value: Some(percent_decoded(value)),
        },
        None => QueryPart::Fixed {
            name: percent_decoded(text),
            value: None,
        },
    }
}

/// Whether `text` is a key and its `=`, with none of the value.
fn is_key_with_equals(text: &str) -> bool {
    matches!(text.split_once('='), Some((_, "")))
}
