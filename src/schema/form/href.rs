//! The syntax of `href`: the URI templates of RFC 6570, and the variables that older tools added.
//!
//! Parsing never fails. A template is cut into text and expressions, and an Express-style `:name`
//! becomes an expression too:
//!
//! ```text
//! /apps/:app/logs{?since,tags*}
//!
//! Text("/apps/"), Expression(app), Text("/logs"), Expression('?', since, tags*)
//! ```

use percent_encoding::percent_decode_str;

use crate::schema::SchemaId;

/// The characters that can be the operator of an expression.
const OPERATORS: &str = "+#./;?&";
/// The operators that can also be the first character of a pointer.
const POINTER_STARTS: &str = "#/.";
/// The most digits in a prefix modifier such as `:3`.
const MAX_PREFIX_DIGITS: usize = 4;

/// A parsed `href` or `base`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HrefTemplate {
    pub pieces: Vec<HrefPiece>,
    /// A brace has no partner, and was taken as text.
    pub malformed: bool,
}

/// A run of literal text, or one pair of braces.
#[derive(Clone, Debug, PartialEq)]
pub enum HrefPiece {
    Text(String),
    Expression {
        operator: Option<char>,
        variables: Vec<HrefVariable>,
    },
}

/// One variable of an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct HrefVariable {
    /// The name without percent-escapes. For a pointer, this is the reference itself.
    pub name: String,
    pub kind: VariableKind,
    /// `*`, a prefix length such as `:3`, or nothing.
    pub modifier: String,
    /// The schema that a pointer leads to, once it is resolved.
    pub schema: Option<SchemaId>,
}

/// How a variable is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VariableKind {
    /// `{id}` or `:id`.
    Name,
    /// `{#/definitions/id}`, which is named after the definition.
    Pointer,
    /// `{(%23%2Fdefinitions%2Fid)}`, which is named after the resource and the definition.
    EscapedPointer,
    /// Draft-04's `{$}`: the value that the link is on.
    Context,
    /// The variable stands for a private field, of which nothing is told.
    Withheld,
}

impl HrefTemplate {
    pub fn parse(href: &str) -> Self {
        let mut template = Self::default();
        let mut rest = href.trim();

        while let Some((open, close)) = find_braces(rest) {
            let mut before = &rest[..open];
            let inside = &rest[open + 1..close];
            let mut after = &rest[close + 1..];

            // `{{id}}` is a slip that Handlebars users make.
            if before.ends_with('{') && after.starts_with('}') {
                before = &before[..before.len() - 1];
                after = &after[1..];
            }

            template.push_text(before);
            match parse_expression(inside.trim()) {
                Some(expression) => template.pieces.push(expression),
                None => template.push_text(&rest[open..=close]),
            }
            rest = after;
        }

        template.push_text(rest);
        template
    }

    /// Adds text from outside the braces, in which `/:name` and `=:name` are variables.
    fn push_text(&mut self, mut text: &str) {
        self.malformed |= text.contains(['{', '}']);

        let starts_with_variable = self.pieces.is_empty() && colon_variable(text).is_some();
        if starts_with_variable {
            self.push_text(&format!("/{text}"));
            return;
        }

        while let Some((colon, name)) = find_colon_variable(text) {
            self.pieces.push(HrefPiece::Text(text[..colon].to_owned()));
            self.pieces.push(HrefPiece::Expression {
                operator: None,
                variables: vec![HrefVariable::new(name, VariableKind::Name)],
            });
            text = &text[colon + 1 + name.len()..];
        }
        if !text.is_empty() {
            self.pieces.push(HrefPiece::Text(text.to_owned()));
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = &HrefVariable> {
        self.pieces.iter().flat_map(|piece| match piece {
            HrefPiece::Text(_) => [].iter(),
            HrefPiece::Expression { variables, .. } => variables.iter(),
        })
    }

    pub fn variables_mut(&mut self) -> impl Iterator<Item = &mut HrefVariable> {
        self.pieces.iter_mut().flat_map(|piece| match piece {
            HrefPiece::Text(_) => [].iter_mut(),
            HrefPiece::Expression { variables, .. } => variables.iter_mut(),
        })
    }
}

impl HrefVariable {
    pub fn new(name: &str, kind: VariableKind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            modifier: String::new(),
            schema: None,
        }
    }
}

/// Returns the positions of the `{` nearest before the first `}`, and of that `}`.
fn find_braces(text: &str) -> Option<(usize, usize)> {
    let close = text.find('}')?;
    let open = text[..close].rfind('{')?;
    Some((open, close))
}

/// Finds the first `:name` after a `/` or `=`. Returns the position of its colon, and the name.
fn find_colon_variable(text: &str) -> Option<(usize, &str)> {
    for (colon, _) in text.match_indices(':') {
        if text[..colon].ends_with(['/', '='])
            && let Some(name) = colon_variable(&text[colon..])
        {
            return Some((colon, name));
        }
    }
    None
}

/// Returns the name, if `text` starts with `:name`.
fn colon_variable(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(':')?;
    if !rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    rest.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
}

fn is_pointer(text: &str) -> bool {
    text.contains("#/") || (text.starts_with('#') && text.contains('/'))
}

/// Parses the text between two braces. Returns `None` if it names no variable.
fn parse_expression(text: &str) -> Option<HrefPiece> {
    let (operator, list) = split_operator(text);

    // A comma inside parentheses is part of a name.
    let mut in_parentheses = false;
    let is_separator = |c: char| {
        match c {
            '(' => in_parentheses = true,
            ')' => in_parentheses = false,
            _ => {}
        }
        c == ',' && !in_parentheses
    };
    let variables: Vec<_> = list
        .split(is_separator)
        .map(str::trim)
        .filter(|variable| !variable.is_empty())
        .map(parse_variable)
        .collect();

    if variables.is_empty() {
        return None;
    }
    Some(HrefPiece::Expression {
        operator,
        variables,
    })
}

/// Splits an expression into its operator and its list of variables.
fn split_operator(text: &str) -> (Option<char>, &str) {
    let mut chars = text.chars();
    let Some(first) = chars.next() else {
        return (None, text);
    };

    let starts_a_pointer =
        POINTER_STARTS.contains(first) && is_pointer(text) && !text.contains('(');
    if OPERATORS.contains(first) && !starts_a_pointer {
        (Some(first), chars.as_str())
    } else {
        (None, text)
    }
}

fn parse_variable(text: &str) -> HrefVariable {
    let (name, modifier) = split_modifier(text);
    HrefVariable {
        modifier: modifier.to_owned(),
        ..parse_name(name)
    }
}

/// Splits a variable into its name and its modifier, which may be empty.
fn split_modifier(text: &str) -> (&str, &str) {
    let name = match text.rsplit_once(':') {
        Some((name, digits)) if is_prefix_length(digits) => name,
        _ => text.strip_suffix('*').unwrap_or(text),
    };
    text.split_at(name.len())
}

fn is_prefix_length(digits: &str) -> bool {
    (1..=MAX_PREFIX_DIGITS).contains(&digits.len())
        && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_name(name: &str) -> HrefVariable {
    // Draft-04 allows any text as a name between parentheses, where `))` stands for `)`.
    if let Some(rest) = name.strip_prefix('(')
        && let Some(escaped) = rest.strip_suffix(')')
    {
        let name = percent_decode_str(escaped).decode_utf8_lossy();
        if name.contains('#') || name.starts_with('/') {
            return HrefVariable::new(&name, VariableKind::EscapedPointer);
        }
        return HrefVariable::new(&name.replace("))", ")"), VariableKind::Name);
    }

    if name == "$" || name == "%73elf" {
        HrefVariable::new("value", VariableKind::Context)
    } else if is_pointer(name) {
        HrefVariable::new(name, VariableKind::Pointer)
    } else {
        HrefVariable::new(
            &percent_decode_str(name).decode_utf8_lossy(),
            VariableKind::Name,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes each expression as `<operator Kind=name>`, with `_` for no operator.
    fn outline(href: &str) -> String {
        let mut outline = String::new();
        for piece in HrefTemplate::parse(href).pieces {
            match piece {
                HrefPiece::Text(text) => outline += &text,
                HrefPiece::Expression {
                    operator,
                    variables,
                } => {
                    outline.push('<');
                    outline.push(operator.unwrap_or('_'));
                    for one in variables {
                        outline += &format!(" {:?}={}{}", one.kind, one.name, one.modifier);
                    }
                    outline.push('>');
                }
            }
        }
        outline
    }

    #[test]
    fn every_syntax_of_a_variable_is_parsed() {
        for (href, expected) in [
            ("/a/{id}{?b*,c:3}", "/a/<_ Name=id><? Name=b* Name=c:3>"),
            (
                "/a/{#/definitions/id}{#part}",
                "/a/<_ Pointer=#/definitions/id><# Name=part>",
            ),
            (
                "/a/{/shop#/definitions/id}",
                "/a/<_ Pointer=/shop#/definitions/id>",
            ),
            ("/a/{(%2Fs%23%2Fid)}", "/a/<_ EscapedPointer=/s#/id>"),
            ("{+(a, b)}/{$}", "<+ Name=a, b>/<_ Context=value>"),
            (
                "http://h:80/a/:id.json?x=:y&t=1:2",
                "http://h:80/a/<_ Name=id>.json?x=<_ Name=y>&t=1:2",
            ),
            ("/a/{{id}}/b:cancel", "/a/<_ Name=id>/b:cancel"),
        ] {
            assert_eq!(outline(href), expected);
        }
    }

    #[test]
    fn a_lone_brace_is_noticed() {
        assert!(HrefTemplate::parse("/a/{id").malformed);
        assert!(HrefTemplate::parse("/a/{}").malformed);
        assert!(!HrefTemplate::parse("/a/{id}").malformed);
    }
}
