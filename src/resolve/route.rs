//! An `href` with its `base`, as the simplified `uri`, an example URL and an OpenAPI path.

use serde_json::Value;

use super::expand::{expression, form_text, literal};
use super::worker::Worker;
use crate::model::Place;
use crate::schema::formats::scheme;
use crate::schema::href::{Kind, Piece, Template, Variable};
use crate::schema::{Link, SchemaIds, resolve_uri};
use crate::text::Names;

/// Stands for an expression while a template is resolved as a URI.
const TOKEN: &str = "~0var~";

pub struct Binding {
    variable: Variable,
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

enum Segment {
    Text(String),
    Expression(Option<char>, Vec<Binding>),
}

pub struct Route {
    /// What stands before the segments: empty where they are absolute themselves.
    pub server: String,
    segments: Vec<Segment>,
}

fn is_query(operator: Option<char>) -> bool {
    matches!(operator, Some('?' | '&'))
}

fn is_absolute(segments: &[Segment]) -> bool {
    match segments.first() {
        Some(Segment::Text(text)) => scheme(text).is_some(),
        Some(Segment::Expression(Some('+'), bindings)) => {
            bindings.first().and_then(|first| scheme(first.value.as_str()?)).is_some()
        }
        _ => false,
    }
}

impl Binding {
    /// The name that the author gave it.
    pub fn source_name(&self) -> &str {
        if self.variable.kind == Kind::Name { &self.variable.name } else { &self.name }
    }
}

impl<'a> Worker<'_, 'a> {
    pub fn route(&mut self, link: &Link<'a>) -> Route {
        let api_url = self.shared.api_url;
        let mut segments = self.bind(link, &link.href);
        if let Some(Segment::Text(text)) =
            segments.first_mut().filter(|first| matches!(first, Segment::Text(text) if text.starts_with("//")))
        {
            text.insert_str(0, &format!("{}:", scheme(api_url).unwrap_or("https")));
        }
        let mut route = if is_absolute(&segments) {
            Route { server: String::new(), segments }
        } else if link.bases.is_empty() {
            let starts_a_path = matches!(segments.first(), Some(Segment::Expression(Some('/'), _)));
            match segments.first_mut() {
                Some(Segment::Text(text)) => {
                    *text = format!("/{}", text.trim_start_matches("./").trim_start_matches('/'))
                }
                _ if starts_a_path => {}
                _ => segments.insert(0, Segment::Text("/".to_owned())),
            }
            Route { server: api_url.to_owned(), segments }
        } else {
            let mut templates: Vec<_> = link.bases.iter().map(|base| self.bind(link, base)).collect();
            templates.push(segments);
            resolve(api_url, templates)
        };
        route.classify();
        route
    }

    /// The template with its constants filled in and a schema and a value for each other variable.
    fn bind(&mut self, link: &Link<'a>, template: &Template) -> Vec<Segment> {
        let mut segments: Vec<Segment> = Vec::new();
        for piece in &template.pieces {
            let segment = match piece {
                Piece::Text(text) => Segment::Text(text.clone()),
                Piece::Expression { operator, variables } => {
                    let is_base = segments.is_empty() && *operator == Some('+') && template.pieces.len() > 1;
                    let mut bindings: Vec<_> =
                        variables.iter().map(|variable| self.binding(link, variable, *operator)).collect();
                    let is_constant = |binding: &Binding| {
                        self.graph.merge(&binding.schemas).scalars().any(|rules| rules.constant.is_some())
                    };
                    if let Some(first) = bindings.first_mut().filter(|first| is_base && first.schemas.is_empty()) {
                        let has_slash =
                            matches!(template.pieces.get(1), Some(Piece::Text(text)) if text.starts_with('/'));
                        first.value = format!("{}{}", self.shared.api_url, if has_slash { "" } else { "/" }).into();
                    }
                    match !is_query(*operator) && bindings.iter().all(is_constant) {
                        true => Segment::Text(expand(*operator, &bindings)),
                        false => Segment::Expression(*operator, bindings),
                    }
                }
            };
            match (segments.last_mut(), segment) {
                (Some(Segment::Text(before)), Segment::Text(text)) => *before += &text,
                (_, segment) => segments.push(segment),
            }
        }
        segments
    }

    fn binding(&mut self, link: &Link<'a>, variable: &Variable, operator: Option<char>) -> Binding {
        let schemas = self.variable_schemas(link, variable);
        let name = self.variable_name(variable);
        let is_listed = |names: &[&str]| names.contains(&variable.name.as_str());
        let required = !is_query(operator)
            || is_listed(&link.template_required)
            || is_listed(&link.required)
            || [link.href_schema, link.schema]
                .iter()
                .flatten()
                .any(|id| self.graph.merge(&[*id]).requires(&variable.name));
        let value = match self.examples.visible(&self.stand_in(&schemas, &name), &name) {
            value if schemas.is_empty() && !value.is_string() => value.to_string().into(),
            value => value,
        };
        let (variable, place) = (variable.clone(), Place::Path);
        Binding {
            variable,
            listed_as: name.clone(),
            name,
            place,
            schemas,
            required,
            value,
            is_last: false,
            irregular: false,
        }
    }
}

fn expand(operator: Option<char>, bindings: &[Binding]) -> String {
    expression(operator, bindings.iter().map(|binding| (binding.source_name(), &binding.variable, &binding.value)))
}

/// Resolves each template against the ones before it, and the first against the API's URL.
fn resolve(api_url: &str, templates: Vec<Vec<Segment>>) -> Route {
    let mut expressions = Vec::new();
    let mut url = format!("{api_url}/");
    let mut servers = vec![api_url.to_owned()];
    let count = templates.len();
    for (position, template) in templates.into_iter().enumerate() {
        let absolute = is_absolute(&template);
        let mut text = String::new();
        for segment in template {
            match segment {
                Segment::Text(part) => text += &literal(&part).replace('[', "%5B").replace(']', "%5D"),
                Segment::Expression(operator, bindings) if absolute && text.is_empty() => {
                    text += &expand(operator, &bindings)
                }
                Segment::Expression(operator, _) => {
                    text.extend(operator.filter(|operator| "/?#".contains(*operator)));
                    text += &format!("{TOKEN}{}{TOKEN}", expressions.len());
                    expressions.push(Some(segment));
                }
            }
        }
        url = resolve_uri(url.split('#').next().unwrap_or_default(), &text).unwrap_or(url);
        if absolute && position + 1 < count {
            let fixed = url.split(TOKEN).next().unwrap_or_default();
            servers.insert(0, fixed[..fixed.rfind('/').unwrap_or(0)].to_owned());
        }
    }
    servers.push(split_origin(&url).0.to_owned());
    let fits = |server: &String| {
        url.starts_with(&format!("{server}/")) && !server.contains(TOKEN) && !server.ends_with(['/', ':'])
    };
    let server = servers.into_iter().find(|server| !server.is_empty() && fits(server)).unwrap_or_default();
    let mut segments = Vec::new();
    for (position, part) in url[server.len()..].split(TOKEN).enumerate() {
        let expression =
            part.parse().ok().filter(|_| position % 2 == 1).and_then(|at: usize| expressions.get_mut(at)?.take());
        if let (Some(Segment::Expression(Some('/' | '?' | '#'), _)), Some(Segment::Text(before))) =
            (&expression, segments.last_mut())
        {
            before.pop();
        }
        segments.push(expression.unwrap_or_else(|| Segment::Text(part.to_owned())));
    }
    Route { server, segments }
}

/// `https://host` and the rest. The first is empty for a URL without a host.
fn split_origin(url: &str) -> (&str, &str) {
    let host = url.find("://").filter(|at| !url[..*at].contains('/')).map(|at| at + 3);
    url.split_at(host.map_or(0, |host| url[host..].find(['/', '?', '#']).map_or(url.len(), |at| host + at)))
}

impl Route {
    /// Says where each variable goes, and makes their names unique.
    fn classify(&mut self) {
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
