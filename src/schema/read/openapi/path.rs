//! Reads the template of a path, and matches its variables with the operation's parameters.
//!
//! A path is no URI template of RFC 6570. Whatever stands in braces is one name, and a colon, as in
//! `/jobs/{id}:cancel`, is plain text.

use super::inventory::ListedOperation;
use super::parameters::{ListedParameter, ParameterIn};
use super::reader::OpenApiReader;
use crate::diagnostic::Code;
use crate::schema::href::{HrefPiece, HrefTemplate, HrefVariable, VariableKind};
use crate::schema::{Link, ObjectRules, Schema, SchemaId, Types};
use crate::util::text::did_you_mean;

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Sets the `href` of `link`, and the schema of its variables.
    pub fn read_path(
        &mut self,
        listed: &ListedOperation<'a>,
        parameters: &[ListedParameter<'a>],
        link: &mut Link<'a>,
    ) {
        let path = listed.path.key;
        let mut rules = ObjectRules::default();
        let mut rest = path;

        while let Some((before, inside, after)) = split_at_variable(rest) {
            push_text(&mut link.href, before);
            let (name, operator) = variable_name(inside, parameters);
            link.href.pieces.push(HrefPiece::Expression {
                operator,
                variables: vec![HrefVariable::new(name, VariableKind::Name)],
            });

            let id = self.variable_schema(listed, parameters, name);
            rules.properties.insert(name, id);
            rules.required.insert(name, listed.path.value.node);
            rest = after;
        }
        push_text(&mut link.href, rest);

        if link.href.malformed {
            let message = format!("`{path}` has a brace that opens or closes no variable");
            let hint = "write a variable as `{name}`";
            self.warn_at(Code::InvalidLink, listed.path.key_location(), message, hint);
        }
        self.warn_of_unused_parameters(listed, parameters, &rules);

        link.written_href = path;
        if !rules.properties.is_empty() {
            link.href_schema = Some(self.add_object(listed.operation, rules));
        }
    }

    /// Returns the schema of the parameter for the variable `name`, or else that of any string.
    fn variable_schema(
        &mut self,
        listed: &ListedOperation<'a>,
        parameters: &[ListedParameter<'a>],
        name: &'a str,
    ) -> SchemaId {
        if let Some(parameter) = find_parameter(parameters, name) {
            return self.value_schema(parameter.object, parameter.place);
        }

        let message = format!(
            "no parameter of `{} {}` describes the variable `{name}`",
            listed.method, listed.path.key
        );
        let declared = parameters
            .iter()
            .filter(|known| known.place == ParameterIn::Path);
        let hint = did_you_mean(name, declared.map(|known| known.name)).unwrap_or_else(|| {
            format!("it is shown as a string: add a parameter with `name: {name}` and `in: path`")
        });
        self.warn_at(
            Code::UnknownVariable,
            listed.path.key_location(),
            message,
            hint,
        );

        let place = listed.operation.target;
        self.add_synthetic(Schema {
            types: Types::STRING,
            ..Schema::blank(place.named(name, place.node))
        })
    }

    fn warn_of_unused_parameters(
        &mut self,
        listed: &ListedOperation<'a>,
        parameters: &[ListedParameter<'a>],
        variables: &ObjectRules<'a>,
    ) {
        for parameter in parameters {
            let name = parameter.name;
            if parameter.place == ParameterIn::Path && !variables.properties.contains_key(name) {
                let message = format!(
                    "`{}` has no variable for the path parameter `{name}`, which is left out",
                    listed.path.key
                );
                let hint =
                    format!("write `{{{name}}}` in the path, or change the parameter's `in`");
                let location = parameter.object.written.location();
                self.warn_at(Code::UnknownVariable, location, message, hint);
            }
        }
    }
}

/// Returns the text before the first variable, the text in its braces, and the text after it.
fn split_at_variable(path: &str) -> Option<(&str, &str, &str)> {
    let open = path.find('{')?;
    let close = open + path[open..].find('}')?;
    let open = path[..close].rfind('{')?;
    if open + 1 == close {
        return None;
    }
    Some((&path[..open], &path[open + 1..close], &path[close + 1..]))
}

fn push_text(template: &mut HrefTemplate, text: &str) {
    if !text.is_empty() {
        template.malformed |= text.contains(['{', '}']);
        template.pieces.push(HrefPiece::Text(text.to_owned()));
    }
}

fn find_parameter<'a>(
    parameters: &[ListedParameter<'a>],
    name: &str,
) -> Option<ListedParameter<'a>> {
    let mut in_path = parameters
        .iter()
        .filter(|known| known.place == ParameterIn::Path);
    in_path.find(|known| known.name == name).copied()
}

/// Returns the name of the variable that is written as `inside`, and its operator in a URI template.
///
/// Gateways mark a variable that may hold slashes as `{+name}`, `{name+}`, `{*name}` or
/// `{name=pattern}`, where the parameter is just called `name`.
fn variable_name<'a>(
    inside: &'a str,
    parameters: &[ListedParameter<'a>],
) -> (&'a str, Option<char>) {
    let before_pattern = inside.split('=').next().unwrap_or(inside);
    let bare = before_pattern.trim_matches(['+', '*']);
    let is_marked = bare != inside && find_parameter(parameters, inside).is_none();
    if is_marked && find_parameter(parameters, bare).is_some() {
        (bare, Some('+'))
    } else {
        (inside, None)
    }
}
