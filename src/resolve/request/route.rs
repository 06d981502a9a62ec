//! A bound `href`, as the simplified `uri`.

use serde_json::Value;

use crate::model::Place;
use crate::resolve::wire::expression;
use crate::schema::SchemaIds;
use crate::schema::href::{Kind, Variable};
use crate::util::text::Names;
use crate::util::uri::scheme;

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
    /// It stands for whole pairs of the query, as in `?a=1&{+rest}`.
    pub is_the_rest: bool,
}

pub enum Segment {
    Text(String),
    Expression(Option<char>, Vec<Binding>),
}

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
        if self.variable.kind == Kind::Name {
            &self.variable.name
        } else {
            &self.name
        }
    }
}

pub fn expand(operator: Option<char>, bindings: &[Binding]) -> String {
    expression(
        operator,
        bindings.iter().map(|binding| {
            (
                binding.source_name(),
                binding.variable.modifier.as_str(),
                &binding.value,
            )
        }),
    )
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
                    if !in_query
                        && !text
                            .split(['?', '#', '.'])
                            .next()
                            .unwrap_or_default()
                            .trim_matches('/')
                            .is_empty()
                    {
                        last_in_path = None;
                    }
                    in_query |= text.contains('?');
                    before.clone_from(text);
                }
                Segment::Expression(operator, bindings) => {
                    let key = before
                        .strip_suffix('=')
                        .and_then(|text| text.rsplit(['?', '&']).next())
                        .filter(|_| in_query);
                    let key = key.map(|key| {
                        percent_encoding::percent_decode_str(key)
                            .decode_utf8_lossy()
                            .into_owned()
                    });
                    in_query |= is_query(*operator);
                    for binding in bindings.iter_mut() {
                        binding.place = if in_query { Place::Query } else { Place::Path };
                        if is_query(*operator) {
                            binding.listed_as = binding.source_name().to_owned();
                            continue;
                        }
                        binding.name = names.claim(&binding.name, "_");
                        binding.listed_as = key.clone().unwrap_or_else(|| binding.name.clone());
                        binding.is_the_rest = in_query
                            && *operator == Some('+')
                            && (before.is_empty() || before.ends_with(['?', '&']));
                    }
                    last_in_path = if in_query {
                        last_in_path
                    } else {
                        Some(position)
                    };
                    before.clear();
                }
            }
        }
        if let Some(Segment::Expression(_, bindings)) =
            last_in_path.map(|position| &mut self.segments[position])
        {
            bindings
                .last_mut()
                .into_iter()
                .for_each(|binding| binding.is_last = true);
        }
    }

    /// Keeps only the variables of `{?a,b}` that pass `test`.
    pub fn retain(&mut self, test: impl Fn(&Binding) -> bool) {
        for segment in &mut self.segments {
            if let Segment::Expression(Some('?' | '&'), bindings) = segment {
                bindings.retain(&test);
            }
        }
    }

    pub fn bindings(&mut self) -> impl Iterator<Item = &mut Binding> {
        self.segments.iter_mut().flat_map(|segment| match segment {
            Segment::Text(_) => [].iter_mut(),
            Segment::Expression(_, bindings) => bindings.iter_mut(),
        })
    }

    /// The template with each variable as `:name`, and without `{?a,b}`.
    pub fn uri(&self) -> String {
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
                        out.extend([":", &binding.name]);
                    }
                }
            }
        }
        if self.server.is_empty() || out.starts_with('/') || scheme(&out).is_some() {
            out
        } else {
            format!("/{out}")
        }
    }
}
