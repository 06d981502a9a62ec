//! Expands one expression of a URI template, such as `{?page,tags*}`, as RFC 6570 says.

use iri_string::spec::UriSpec;
use iri_string::template::UriTemplateStr;
use iri_string::template::simple_context::{SimpleContext, Value as TemplateValue};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use crate::util::value::unquoted;

/// Returns the expansion of an expression, or an empty string if the expression is invalid.
///
/// Each variable is given as its name, its modifier (`*`, a prefix such as `:3`, or nothing) and
/// its value.
pub fn expand_expression<'v>(
    operator: Option<char>,
    variables: impl Iterator<Item = (&'v str, &'v str, &'v Value)>,
) -> String {
    let mut context = SimpleContext::new();
    let mut variable_specs = Vec::new();
    for (name, modifier, value) in variables {
        // iri-string takes only the names that the RFC allows. Escaping makes any name one of them.
        let escaped_name = utf8_percent_encode(name, NON_ALPHANUMERIC).to_string();
        let modifier = valid_modifier(modifier, value);
        variable_specs.push(format!("{escaped_name}{modifier}"));
        context.insert(escaped_name, template_value(value));
    }

    let operator_text = operator.map(String::from).unwrap_or_default();
    let template = format!("{{{operator_text}{}}}", variable_specs.join(","));
    let expanded = expand_template(&template, &context).unwrap_or_default();

    let writes_names = matches!(operator, Some('?' | '&' | ';'));
    if writes_names {
        unescape_names(&expanded)
    } else {
        expanded
    }
}

/// Returns `modifier`, or nothing if it is a prefix that the RFC forbids: one on an array or an
/// object, or one whose length starts with 0.
fn valid_modifier<'m>(modifier: &'m str, value: &Value) -> &'m str {
    let is_scalar = !value.is_array() && !value.is_object();
    if modifier == "*" || (is_scalar && !modifier.starts_with(":0")) {
        modifier
    } else {
        ""
    }
}

fn template_value(value: &Value) -> TemplateValue {
    match value {
        Value::Null => TemplateValue::Undefined,
        Value::Array(items) => TemplateValue::List(items.iter().map(unquoted).collect()),
        Value::Object(members) => {
            let pairs = members
                .iter()
                .map(|(key, member)| (key.clone(), unquoted(member)));
            TemplateValue::Assoc(pairs.collect())
        }
        scalar => TemplateValue::String(unquoted(scalar)),
    }
}

fn expand_template(template: &str, context: &SimpleContext) -> Option<String> {
    let template = UriTemplateStr::new(template).ok()?;
    let expanded = template.expand::<UriSpec, _>(context).ok()?;
    Some(expanded.to_string())
}

/// Restores the unreserved characters that were escaped for iri-string. Only a name can hold these
/// escapes, because expansion never escapes these characters in a value.
fn unescape_names(expanded: &str) -> String {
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
    use crate::schema::href::{HrefPiece, HrefTemplate};
    use crate::util::uri::{encode_form, encode_uri, percent_decoded};
    use crate::util::value::flatten_into_pairs;

    /// Expands a whole template.
    fn expand(template: &str, values: &Value) -> String {
        let mut expanded = String::new();
        for piece in &HrefTemplate::parse(template).pieces {
            match piece {
                HrefPiece::Text(text) => expanded += &encode_uri(text),
                HrefPiece::Expression {
                    operator,
                    variables,
                } => {
                    let variables = variables.iter().map(|variable| {
                        let name = variable.name.as_str();
                        (name, variable.modifier.as_str(), value_of(name, values))
                    });
                    expanded += &expand_expression(*operator, variables);
                }
            }
        }
        expanded
    }

    /// Looks `name` up in `values`, whose keys may be percent-encoded.
    fn value_of<'v>(name: &str, values: &'v Value) -> &'v Value {
        for (key, value) in values.as_object().unwrap() {
            if percent_decoded(key) == name {
                return value;
            }
        }
        &Value::Null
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
        let value = json!({"a": [1, 2], "b": [{"c": true}], "d": null});
        let mut pairs = Vec::new();
        flatten_into_pairs("f".into(), &value, &mut pairs);

        assert_eq!(
            encode_form(&pairs),
            "f%5Ba%5D=1&f%5Ba%5D=2&f%5Bb%5D%5B0%5D%5Bc%5D=true"
        );
    }

    #[test]
    #[ignore = "needs the RFC 6570 test suite in the folder URI_TEMPLATE_SUITE"]
    fn the_rfc_6570_suite_passes() {
        let folder = std::env::var("URI_TEMPLATE_SUITE").unwrap();
        let files = [
            "spec-examples.json",
            "spec-examples-by-section.json",
            "extended-tests.json",
        ];

        let mut cases = 0;
        let mut failures = Vec::new();
        for file in files {
            let bytes = std::fs::read(format!("{folder}/{file}")).unwrap();
            let groups: Value = serde_json::from_slice(&bytes).unwrap();

            for group in groups.as_object().unwrap().values() {
                for case in group["testcases"].as_array().unwrap() {
                    let template = case[0].as_str().unwrap();
                    let found = Value::from(expand(template, &group["variables"]));
                    let passes = match &case[1] {
                        Value::Array(allowed) => allowed.contains(&found),
                        expected => *expected == found,
                    };

                    cases += 1;
                    if !passes {
                        failures.push(format!("{case} gave {found}"));
                    }
                }
            }
        }

        println!("{cases} RFC 6570 cases");
        assert!(cases > 200 && failures.is_empty(), "{failures:#?}");
    }
}
