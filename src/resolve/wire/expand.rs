//! RFC 6570 expansion of one expression.

use iri_string::spec::UriSpec;
use iri_string::template::UriTemplateStr;
use iri_string::template::simple_context::{SimpleContext, Value as TemplateValue};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use crate::util::value::plain;

/// Each variable is its name, its modifier and its value.
pub fn expression<'v>(
    operator: Option<char>,
    variables: impl Iterator<Item = (&'v str, &'v str, &'v Value)>,
) -> String {
    let mut context = SimpleContext::new();
    let mut specs = Vec::new();
    for (name, modifier, value) in variables {
        // iri-string takes only the names that the RFC allows; any other is the same name when escaped.
        let safe = utf8_percent_encode(name, NON_ALPHANUMERIC).to_string();
        let is_text = !value.is_array() && !value.is_object();
        let modifier = if modifier == "*" || (is_text && !modifier.starts_with(":0")) {
            modifier
        } else {
            ""
        };
        specs.push(format!("{safe}{modifier}"));
        context.insert(
            safe,
            match value {
                Value::Null => TemplateValue::Undefined,
                Value::Array(items) => TemplateValue::List(items.iter().map(plain).collect()),
                Value::Object(members) => TemplateValue::Assoc(
                    members
                        .iter()
                        .map(|(key, member)| (key.clone(), plain(member)))
                        .collect(),
                ),
                scalar => TemplateValue::String(plain(scalar)),
            },
        );
    }
    let template = format!(
        "{{{}{}}}",
        operator.map(String::from).unwrap_or_default(),
        specs.join(",")
    );
    let expanded = UriTemplateStr::new(&template)
        .ok()
        .and_then(|template| Some(template.expand::<UriSpec, _>(&context).ok()?.to_string()));
    let expanded = expanded.unwrap_or_default();
    if !matches!(operator, Some('?' | '&' | ';')) {
        return expanded;
    }
    // Only a name can hold these escapes: in a value the signs are never escaped.
    expanded
        .replace("%5F", "_")
        .replace("%2D", "-")
        .replace("%2E", ".")
        .replace("%7E", "~")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::schema::href::{Piece, Template};
    use crate::util::uri::{form_text, literal};
    use crate::util::value::flatten;

    fn expand(template: &str, values: &Value) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => literal(text),
            Piece::Expression {
                operator,
                variables,
            } => expression(
                *operator,
                variables.iter().map(|one| {
                    let is_it = |key: &&String| {
                        percent_encoding::percent_decode_str(key).decode_utf8_lossy() == one.name
                    };
                    let key = values.as_object().unwrap().keys().find(is_it);
                    (
                        one.name.as_str(),
                        one.modifier.as_str(),
                        key.map_or(&Value::Null, |key| &values[key]),
                    )
                }),
            ),
        };
        Template::parse(template).pieces.iter().map(piece).collect()
    }

    #[test]
    fn names_that_the_rfc_forbids_still_expand() {
        let values = json!({"user-id": "a/b", "filter[q]": "x y", "tags": ["a", "b"]});
        assert_eq!(
            expand("/ü/{user-id}{?user-id,filter[q],tags*,none}", &values),
            "/%C3%BC/a%2Fb?user-id=a%2Fb&filter%5Bq%5D=x%20y&tags=a&tags=b"
        );
    }

    #[test]
    fn nested_values_become_pairs() {
        let mut pairs = Vec::new();
        flatten(
            "f".into(),
            &json!({"a": [1, 2], "b": [{"c": true}], "d": null}),
            &mut pairs,
        );
        assert_eq!(
            form_text(&pairs),
            "f%5Ba%5D=1&f%5Ba%5D=2&f%5Bb%5D%5B0%5D%5Bc%5D=true"
        );
    }

    #[test]
    #[ignore = "needs the RFC 6570 test suite in the folder URI_TEMPLATE_SUITE"]
    fn the_rfc_6570_suite_passes() {
        let folder = std::env::var("URI_TEMPLATE_SUITE").unwrap();
        let (mut cases, mut wrong) = (0, Vec::new());
        for file in [
            "spec-examples.json",
            "spec-examples-by-section.json",
            "extended-tests.json",
        ] {
            let groups: Value =
                serde_json::from_slice(&std::fs::read(format!("{folder}/{file}")).unwrap())
                    .unwrap();
            for group in groups.as_object().unwrap().values() {
                for case in group["testcases"].as_array().unwrap() {
                    let found = Value::from(expand(case[0].as_str().unwrap(), &group["variables"]));
                    cases += 1;
                    if found != case[1]
                        && !case[1]
                            .as_array()
                            .is_some_and(|allowed| allowed.contains(&found))
                    {
                        wrong.push(format!("{case} gave {found}"));
                    }
                }
            }
        }
        println!("{cases} RFC 6570 cases");
        assert!(cases > 200 && wrong.is_empty(), "{wrong:#?}");
    }
}
