//! A route as the server, path and query of an operation, with a parameter for each variable.

use serde_json::Value;

use super::route::{Binding, Route, Segment, is_query};
use crate::model::{Parameter, Piece, Place, QueryPart, Style};
use crate::resolve::wire::style;
use crate::schema::{SchemaGraph, Types};
use crate::util::uri::{decoded, literal, split_origin};

#[derive(Default)]
pub struct Address {
    pub server: Vec<Piece>,
    pub path: Vec<Piece>,
    pub query: Vec<QueryPart>,
    pub fragment: Vec<Piece>,
    pub parameters: Vec<Parameter>,
}

/// The part of the URL that the next piece belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Path,
    Query,
    Fragment,
}

struct Builder<'a> {
    graph: SchemaGraph<'a>,
    address: Address,
    part: Part,
    /// The pieces since the last `?` or `&`.
    pair: Vec<Piece>,
}

pub fn address(graph: SchemaGraph, route: &Route) -> Address {
    let mut builder = Builder {
        graph,
        address: Address::default(),
        part: Part::Path,
        pair: Vec::new(),
    };
    for segment in &route.segments {
        match segment {
            Segment::Text(text) => builder.text(&literal(text)),
            Segment::Expression(operator, bindings) if is_query(*operator) => {
                bindings.iter().for_each(|binding| builder.named(binding))
            }
            Segment::Expression(operator, bindings) => builder.unnamed(*operator, bindings),
        }
    }
    builder.end_pair();
    let mut address = builder.address;
    if route.server.is_empty() {
        address.split_off_the_server()
    } else {
        address.server = vec![Piece::Text(route.server.clone())]
    }
    address
}

impl Builder<'_> {
    fn text(&mut self, text: &str) {
        for piece in text.split_inclusive(['?', '&', '#']) {
            let sign = piece.chars().next_back().filter(|sign| match sign {
                '#' => self.part != Part::Fragment,
                '?' => self.part == Part::Path,
                '&' => self.part == Part::Query,
                _ => false,
            });
            self.push(Piece::Text(
                piece[..piece.len() - sign.map_or(0, char::len_utf8)].to_owned(),
            ));
            if let Some(sign) = sign {
                self.end_pair();
                self.part = if sign == '#' {
                    Part::Fragment
                } else {
                    Part::Query
                };
                self.address
                    .fragment
                    .extend((sign == '#').then(|| Piece::Text("#".to_owned())));
            }
        }
    }

    fn push(&mut self, piece: Piece) {
        let pieces = match self.part {
            Part::Path => &mut self.address.path,
            Part::Query => &mut self.pair,
            Part::Fragment => &mut self.address.fragment,
        };
        match (pieces.last_mut(), piece) {
            (_, Piece::Text(text)) if text.is_empty() => {}
            (Some(Piece::Text(before)), Piece::Text(text)) => *before += &text,
            (_, piece) => pieces.push(piece),
        }
    }

    /// A variable of `{?a,b}`.
    fn named(&mut self, binding: &Binding) {
        self.end_pair();
        self.part = Part::Query;
        let explode = binding.variable.modifier == "*" || !self.has_members(binding);
        let position = self.add(binding, (Style::Form, explode));
        self.address.query.push(QueryPart::Parameter(position));
    }

    /// The variables of any other expression. A plain value needs no style for the sign before it.
    fn unnamed(&mut self, operator: Option<char>, bindings: &[Binding]) {
        for (position, binding) in bindings.iter().enumerate() {
            let explode = binding.variable.modifier == "*" && self.has_members(binding);
            let (before, style) = match operator {
                Some('/') if explode => (String::new(), Style::Segments),
                Some('.') if explode => (String::new(), Style::Label),
                Some(';') if explode => (String::new(), Style::Matrix),
                Some(sign @ ('/' | '.')) => (sign.to_string(), Style::Simple),
                Some(';') => (
                    format!(";{}=", literal(binding.source_name())),
                    Style::Simple,
                ),
                _ => {
                    let sign = if position > 0 {
                        ","
                    } else if operator == Some('#') {
                        "#"
                    } else {
                        ""
                    };
                    (
                        sign.to_owned(),
                        if operator.is_some() {
                            Style::Reserved
                        } else {
                            Style::Simple
                        },
                    )
                }
            };
            self.text(&before);
            let position = self.add(binding, (style, explode));
            self.push(Piece::Parameter(position));
        }
    }

    fn has_members(&self, binding: &Binding) -> bool {
        let types = self.graph.merge(&binding.schemas).likely_types();
        binding.value.is_array()
            || binding.value.is_object()
            || (types != Types::ANY && (types.has(Types::ARRAY) || types.has(Types::OBJECT)))
    }

    fn add(&mut self, binding: &Binding, usual: (Style, bool)) -> usize {
        let (style, explode) =
            style::stated(&self.graph.merge(&binding.schemas), binding.place, usual);
        // `{name:3}` sends only the start of its value.
        let length = binding
            .variable
            .modifier
            .strip_prefix(':')
            .and_then(|digits| digits.parse().ok())
            .filter(|length| *length > 0);
        let start = binding
            .value
            .as_str()
            .zip(length)
            .map(|(text, length)| Value::from(text.chars().take(length).collect::<String>()));
        self.address.parameters.push(Parameter {
            name: binding.listed_as.clone(),
            place: binding.place,
            style,
            explode,
            required: binding.required,
            schemas: binding.schemas.clone(),
            value: start.unwrap_or_else(|| binding.value.clone()),
        });
        self.address.parameters.len() - 1
    }

    fn end_pair(&mut self) {
        let part = match &std::mem::take(&mut self.pair)[..] {
            [] => return,
            // A plus may stand for a space or for itself, so it is left as it was written.
            [Piece::Text(text)] if !text.contains('+') => {
                let (name, value) = text
                    .split_once('=')
                    .map_or((text.as_str(), None), |(name, value)| (name, Some(value)));
                QueryPart::Fixed {
                    name: decoded(name),
                    value: value.map(decoded),
                }
            }
            [Piece::Text(text), Piece::Parameter(position)]
                if text.find('=') == Some(text.len() - 1) =>
            {
                let parameter = &mut self.address.parameters[*position];
                let is_plain = !parameter.value.is_array() && !parameter.value.is_object();
                (parameter.style, parameter.explode) = style::stated(
                    &self.graph.merge(&parameter.schemas),
                    Place::Query,
                    (Style::Form, is_plain),
                );
                QueryPart::Parameter(*position)
            }
            pieces => QueryPart::Pieces(pieces.to_vec()),
        };
        self.address.query.push(part);
    }
}

impl Address {
    /// Moves the scheme and the host of an absolute `href`, or the variable that stands for them, out of the path.
    fn split_off_the_server(&mut self) {
        let has_a_host =
            matches!(self.path.first(), Some(Piece::Text(text)) if text.contains("://"));
        if !has_a_host {
            let is_a_variable = matches!(self.path.first(), Some(Piece::Parameter(_)));
            return self
                .server
                .extend(self.path.drain(..usize::from(is_a_variable)));
        }
        while let Some(piece) = (!self.path.is_empty()).then(|| self.path.remove(0)) {
            let Piece::Text(text) = &piece else {
                self.server.push(piece);
                continue;
            };
            let (host, path) = if self.server.is_empty() {
                split_origin(text)
            } else {
                text.split_at(text.find('/').unwrap_or(text.len()))
            };
            self.server
                .extend((!host.is_empty()).then(|| Piece::Text(host.to_owned())));
            if !path.is_empty() {
                return self.path.insert(0, Piece::Text(path.to_owned()));
            }
        }
    }
}
