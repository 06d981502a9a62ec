//! A bound `href`, as the simplified `uri`, an example URL and an OpenAPI path.

use serde_json::Value;

use super::expand::expression;
use crate::model::Place;
use crate::schema::SchemaIds;
use crate::schema::href::{Kind, Variable};
use crate::text::Names;
use crate::uri::{form_text, literal, scheme, split_origin};

#[derive(Clone)]
pub struct Binding {
    pub variable: Variable,
    /// In `uri`.
    pub name: String,
    /// In the list of parameters: for `page={next}` it is `page`.
    pub listed_as: String,
    pub place: Place,
    pub schemas: SchemaIds,
    pub required: bool,
    /// Null leaves the variable out of the example.
    pub value: Value,
    pub is_last: bool,
    /// OpenAPI has no way to say how it is written.
    pub irregular: bool,
}

#[derive(Clone)]
pub enum Segment {
    Text(String),
    Expression(Option<char>, Vec<Binding>),
}

#[derive(Clone)]
pub struct Route {
    /// What stands before the segments: empty where they are absolute themselves.
    pub server: String,
    pub segments: Vec<Segment>,
}

pub fn is_query(operator: Option<char>) -> bool {
    matches!(operator, Some('?' | '&'))
}

impl Binding {
    /// The name that the author gave it.
    pub fn source_name(&self) -> &str {
        if self.variable.kind == Kind::Name { &self.variable.name } else { &self.name }
    }
}

pub fn expand(operator: Option<char>, bindings: &[Binding]) -> String {
    expression(operator, bindings.iter().map(|binding| (binding.source_name(), &binding.variable, &binding.value)))
}

impl Route {
    /// Says where each variable goes, and makes their names unique.
    pub fn classify(&mut self) {
        let mut names = Names::default();
        let (mut in_query, mut before) = (false, String::new());
        let mut last_in_path = None;
        for (position, segment) in self.segments.iter_mut().enumerate() {
            match segment {
                Segment::Text(text) => {
                    if !in_query && !text.split(['?', '#', '.']).next().unwrap_or_default().trim_matches('/').is_empty()
                    {
                        last_in_path = None;
                    }
                    in_query |= text.contains('?');
                    before.clone_from(text);
                }
                Segment::Expression(operator, bindings) => {
                    let key =
                        before.strip_suffix('=').and_then(|text| text.rsplit(['?', '&']).next()).filter(|_| in_query);
                    let key = key.map(|key| percent_encoding::percent_decode_str(key).decode_utf8_lossy().into_owned());
                    in_query |= is_query(*operator);
                    for binding in bindings.iter_mut() {
                        binding.place = if in_query { Place::Query } else { Place::Path };
                        if is_query(*operator) {
                            binding.listed_as = binding.source_name().to_owned();
                            continue;
                        }
                        binding.name = names.claim(&binding.name, "_");
                        binding.listed_as = key.clone().unwrap_or_else(|| binding.name.clone());
                        let spans =
                            binding.value.as_str().is_some_and(|text| text.contains('/')) && *operator == Some('+');
                        binding.irregular = if in_query { key.is_none() } else { spans || *operator == Some('#') };
                    }
                    last_in_path = if in_query { last_in_path } else { Some(position) };
                    before.clear();
                }
            }
        }
        if let Some(Segment::Expression(_, bindings)) = last_in_path.map(|position| &mut self.segments[position]) {
            bindings.last_mut().into_iter().for_each(|binding| binding.is_last = true);
        }
    }

    pub fn bindings(&mut self) -> impl Iterator<Item = &mut Binding> {
        self.segments.iter_mut().flat_map(|segment| match segment {
            Segment::Text(_) => [].iter_mut(),
            Segment::Expression(_, bindings) => bindings.iter_mut(),
        })
    }

    /// The template with each variable written by `write`, and without `{?a,b}`.
    fn outline(&self, write: impl Fn(&str) -> String) -> String {
        let mut out = String::new();
        for segment in &self.segments {
            match segment {
                Segment::Text(text) if text.starts_with('&') && !out.contains('?') => {
                    out += &text.replacen('&', "?", 1)
                }
                Segment::Text(text) => out += &text.replace('{', "%7B").replace('}', "%7D"),
                Segment::Expression(operator, _) if is_query(*operator) => {}
                Segment::Expression(operator, bindings) => {
                    for (position, binding) in bindings.iter().enumerate() {
                        match operator {
                            Some(sign @ ('/' | '.')) => out.push(*sign),
                            Some(';') => out += &format!(";{}=", binding.source_name()),
                            _ if position > 0 => out.push(','),
                            Some('#') => out.push('#'),
                            _ => {}
                        }
                        out += &write(&binding.name);
                    }
                }
            }
        }
        if out.starts_with('/') || scheme(&out).is_some() { out } else { format!("/{out}") }
    }

    pub fn uri(&self) -> String {
        self.outline(|name| format!(":{name}"))
    }

    /// The server, the path with `{name}` variables, and the query pairs that are fixed.
    pub fn for_openapi(&self) -> (String, String, Vec<(String, String)>) {
        let outline = self.outline(|name| format!("{{{name}}}"));
        let (origin, rest) = split_origin(outline.split('#').next().unwrap_or_default());
        let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
        let decoded = |text| percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned();
        let fixed = query
            .split('&')
            .filter(|pair| !pair.is_empty() && !pair.contains('{'))
            .map(|pair| pair.split_once('=').unwrap_or((pair, "")));
        let path = if path.is_empty() { "/" } else { path };
        (
            format!("{}{origin}", self.server),
            path.to_owned(),
            fixed.map(|(name, value)| (decoded(name), decoded(value))).collect(),
        )
    }

    /// The example URL, with `pairs` added to its query.
    pub fn url(&self, pairs: &[(String, String)]) -> String {
        let mut url = self.server.clone();
        for segment in &self.segments {
            let start = if url.contains('?') { '&' } else { '?' };
            match segment {
                Segment::Text(text) if text.starts_with('&') && start == '?' => {
                    url += &literal(&text.replacen('&', "?", 1))
                }
                Segment::Text(text) => url += &literal(text),
                Segment::Expression(operator, bindings) if is_query(*operator) => {
                    let expanded = expand(Some(start), bindings);
                    url += if url.ends_with(['?', '&']) { expanded.trim_start_matches('&') } else { &expanded };
                }
                Segment::Expression(operator, bindings) => {
                    let expanded = expand(*operator, bindings);
                    url +=
                        if url.len() == self.server.len() + 1 { expanded.trim_start_matches('/') } else { &expanded };
                }
            }
        }
        if !pairs.is_empty() {
            let end = url.find('#').unwrap_or(url.len());
            let separator = if url[..end].ends_with(['?', '&']) {
                ""
            } else if url[..end].contains('?') {
                "&"
            } else {
                "?"
            };
            url.insert_str(end, &format!("{separator}{}", form_text(pairs)));
        }
        // Brackets are for an IPv6 host; anywhere else curl would take them for a range.
        let (origin, rest) = split_origin(&url);
        format!("{origin}{}", rest.replace('[', "%5B").replace(']', "%5D"))
    }
}
