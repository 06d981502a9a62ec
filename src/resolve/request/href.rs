//! An `href` template whose variables are bound to schemas and example values.

use serde_json::Value;

use crate::model::ParameterPlace;
use crate::resolve::wire::expand_expression;
use crate::schema::SchemaIds;
use crate::schema::href::{HrefVariable, VariableKind};
use crate::util::uri::scheme;

/// One variable of an `href`, with its schemas and its example value.
pub struct VariableBinding {
    pub variable: HrefVariable,
    /// The name in the endpoint's `uri`.
    pub name: String,
    /// The name in the list of parameters. For `page={next}` this is `page`.
    pub listed_as: String,
    pub place: ParameterPlace,
    /// Empty if nothing describes the variable.
    pub schemas: SchemaIds,
    pub required: bool,
    /// Null leaves the variable out of the example.
    pub value: Value,
    /// Whether the variable ends the path, and so names the thing that comes back.
    pub ends_path: bool,
    /// Whether the variable stands for whole pairs of the query, as in `?a=1&{+rest}`.
    pub is_query_rest: bool,
}

/// A run of text in an `href`, or one expression in braces.
pub enum HrefSegment {
    Text(String),
    /// The RFC 6570 operator, such as the `?` of `{?a,b}`, and the variables.
    Expression(Option<char>, Vec<VariableBinding>),
}

/// A link's `href`, resolved against its `base` and split from its server.
pub struct BoundHref {
    /// The URL that stands before the segments. Empty if they are absolute themselves.
    pub server: String,
    pub segments: Vec<HrefSegment>,
}

/// Whether an expression with `operator` makes pairs of the query, as `{?a}` and `{&a}` do.
pub fn is_query_operator(operator: Option<char>) -> bool {
    matches!(operator, Some('?' | '&'))
}

/// Expands one expression with the example values of its variables.
pub fn expand(operator: Option<char>, bindings: &[VariableBinding]) -> String {
    let variables = bindings.iter().map(|binding| {
        (
            binding.source_name(),
            binding.variable.modifier.as_str(),
            &binding.value,
        )
    });
    expand_expression(operator, variables)
}

impl VariableBinding {
    /// The name that the author gave the variable. A pointer has none, and gets its name in `uri`.
    pub fn source_name(&self) -> &str {
        match self.variable.kind {
            VariableKind::Name => &self.variable.name,
            _ => &self.name,
        }
    }
}

impl BoundHref {
    pub fn bindings_mut(&mut self) -> impl Iterator<Item = &mut VariableBinding> {
        self.segments.iter_mut().flat_map(|segment| match segment {
            HrefSegment::Text(_) => [].iter_mut(),
            HrefSegment::Expression(_, bindings) => bindings.iter_mut(),
        })
    }

    /// Removes the variables of `{?a,b}` for which `keep` is false.
    pub fn retain_query_variables(&mut self, keep: impl Fn(&VariableBinding) -> bool) {
        for segment in &mut self.segments {
            if let HrefSegment::Expression(operator, bindings) = segment
                && is_query_operator(*operator)
            {
                bindings.retain(&keep);
            }
        }
    }

    /// Returns the template with each variable as `:name`, and without `{?a,b}`.
    pub fn uri(&self) -> String {
        let mut uri = String::new();
        for segment in &self.segments {
            match segment {
                // The `{?a}` that opened the query was left out, so this text has to open it.
                HrefSegment::Text(text) if text.starts_with('&') && !uri.contains('?') => {
                    uri += &text.replacen('&', "?", 1);
                }
                HrefSegment::Text(text) => uri += &text.replace('{', "%7B").replace('}', "%7D"),
                HrefSegment::Expression(operator, _) if is_query_operator(*operator) => {}
                HrefSegment::Expression(operator, bindings) => {
                    push_placeholders(&mut uri, *operator, bindings)
                }
            }
        }

        if self.server.is_empty() || uri.starts_with('/') || scheme(&uri).is_some() {
            uri
        } else {
            format!("/{uri}")
        }
    }
}

/// Appends each variable of an expression as `:name`, after the separator that `operator` gives it.
fn push_placeholders(uri: &mut String, operator: Option<char>, bindings: &[VariableBinding]) {
    for (position, binding) in bindings.iter().enumerate() {
        match operator {
            Some(separator @ ('/' | '.')) => uri.push(separator),
            Some(';') => uri.push_str(&format!(";{}=", binding.source_name())),
            _ if position > 0 => uri.push(','),
            Some('#') => uri.push('#'),
            _ => {}
        }
        uri.push(':');
        uri.push_str(&binding.name);
    }
}
