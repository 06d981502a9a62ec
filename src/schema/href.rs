//! The syntax of `href`: RFC 6570, and the variables that the older tools added to it.

use percent_encoding::percent_decode_str;

use super::SchemaId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    pub pieces: Vec<Piece>,
    /// A brace has no partner, and was taken as text.
    pub malformed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Expression {
        operator: Option<char>,
        variables: Vec<Variable>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// Without percent-escapes. For a pointer, the reference itself.
    pub name: String,
    pub kind: Kind,
    /// `*`, `:3` or nothing.
    pub modifier: String,
    /// What a pointer leads to, once it is resolved.
    pub schema: Option<SchemaId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    /// `{#/definitions/id}`, which is named after the definition.
    Pointer,
    /// `{(%23%2Fdefinitions%2Fid)}`, which is named after the resource and the definition.
    EscapedPointer,
    /// Draft-04's `{$}`: the value that the link is on.
    Context,
    /// It stands for a private field, of which nothing is told.
    Withheld,
}

impl Template {
    pub fn parse(href: &str) -> Self {
        let mut template = Self::default();
        let mut rest = href.trim();
        while let Some((open, close)) = rest
            .find('}')
            .and_then(|close| Some((rest[..close].rfind('{')?, close)))
        {
            // `{{id}}` is a slip that Handlebars users make.
            let doubled = rest[..open].ends_with('{') && rest[close + 1..].starts_with('}');
            template.text(&rest[..open - usize::from(doubled)]);
            match expression(rest[open + 1..close].trim()) {
                Some(piece) => template.pieces.push(piece),
                None => template.text(&rest[open..=close]),
            }
            rest = &rest[close + 1 + usize::from(doubled)..];
        }
        template.text(rest);
        template
    }

    /// Adds text, in which `/:name` and `=:name` are variables.
    fn text(&mut self, mut text: &str) {
        self.malformed |= text.contains(['{', '}']);
        if self.pieces.is_empty() && colon_variable(text).is_some() {
            return self.text(&format!("/{text}"));
        }
        let mut from = 0;
        while let Some(colon) = text[from..].find(':').map(|at| from + at) {
            from = colon + 1;
            if let Some(name) =
                colon_variable(&text[colon..]).filter(|_| text[..colon].ends_with(['/', '=']))
            {
                self.pieces.push(Piece::Text(text[..colon].to_owned()));
                self.pieces.push(Piece::Expression {
                    operator: None,
                    variables: vec![Variable::new(name, Kind::Name)],
                });
                (text, from) = (&text[from + name.len()..], 0);
            }
        }
        if !text.is_empty() {
            self.pieces.push(Piece::Text(text.to_owned()));
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.pieces.iter().flat_map(|piece| match piece {
            Piece::Text(_) => &[][..],
            Piece::Expression { variables, .. } => variables,
        })
    }

    pub fn variables_mut(&mut self) -> impl Iterator<Item = &mut Variable> {
        self.pieces.iter_mut().flat_map(|piece| match piece {
            Piece::Text(_) => [].iter_mut(),
            Piece::Expression { variables, .. } => variables.iter_mut(),
        })
    }
}

impl Variable {
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            modifier: String::new(),
            schema: None,
        }
    }
}

fn colon_variable(text: &str) -> Option<&str> {
    let name = text
        .strip_prefix(':')
        .filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))?;
    name.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
}

fn is_pointer(text: &str) -> bool {
    text.contains("#/") || (text.starts_with('#') && text.contains('/'))
}

fn expression(inner: &str) -> Option<Piece> {
    let operator = inner
        .chars()
        .next()
        .filter(|first| "+#./;?&".contains(*first));
    // A pointer may itself start with `#`, `/` or `.`.
    let operator = operator.filter(|operator| {
        !(is_pointer(inner) && "#/.".contains(*operator) && !inner.contains('('))
    });
    let list = &inner[operator.map_or(0, char::len_utf8)..];
    let mut in_brackets = false;
    let separates = |c: char| {
        in_brackets = c == '(' || (in_brackets && c != ')');
        c == ',' && !in_brackets
    };
    let variables: Vec<_> = list
        .split(separates)
        .map(str::trim)
        .filter(|one| !one.is_empty())
        .map(variable)
        .collect();
    (!variables.is_empty()).then_some(Piece::Expression {
        operator,
        variables,
    })
}

fn variable(text: &str) -> Variable {
    let is_length = |digits: &str| {
        (1..=4).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let end = match text.rsplit_once(':') {
        Some((name, digits)) if is_length(digits) => name.len(),
        _ => text.strip_suffix('*').unwrap_or(text).len(),
    };
    let (name, modifier) = text.split_at(end);
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
    let variable = match name
        .strip_prefix('(')
        .and_then(|name| name.strip_suffix(')'))
        .map(decoded)
    {
        Some(name) if name.contains('#') || name.starts_with('/') => {
            Variable::new(&name, Kind::EscapedPointer)
        }
        Some(name) => Variable::new(&name.replace("))", ")"), Kind::Name),
        None if name == "$" || name == "%73elf" => Variable::new("value", Kind::Context),
        None if is_pointer(name) => Variable::new(name, Kind::Pointer),
        None => Variable::new(&decoded(name), Kind::Name),
    };
    Variable {
        modifier: modifier.to_owned(),
        ..variable
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(href: &str) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Expression {
                operator,
                variables,
            } => {
                let each = variables
                    .iter()
                    .map(|one| format!(" {:?}={}{}", one.kind, one.name, one.modifier));
                format!("<{}{}>", operator.unwrap_or('_'), each.collect::<String>())
            }
        };
        Template::parse(href).pieces.iter().map(piece).collect()
    }

    #[test]
    fn every_habit_is_a_variable() {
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
        assert!(Template::parse("/a/{id").malformed && Template::parse("/a/{}").malformed);
        assert!(!Template::parse("/a/{id}").malformed);
    }
}
