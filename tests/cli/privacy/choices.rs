//! A private choice takes its own values and no others, however many choices there are.

use serde_json::{Value, json};

use super::marks::assert_private;
use crate::support::*;

fn with_field(schema: Value) -> Project {
    Project::of(&book(json!({"properties": {"tier": schema}}), json!({})))
}

#[test]
fn a_public_choice_keeps_a_value_that_it_shares_with_a_private_one() {
    let public = json!({"enum": ["a", "b"]});
    let private = json!({"enum": ["b", "okapi"], "private": true});
    for choices in [
        json!([public, private]),
        json!([private, {"enum": ["a", "b"], "example": "b"}]),
        json!([{"allOf": [public]}, private]),
        json!([{"anyOf": [public, {"const": "a"}]}, private]),
        json!([public, {"const": "b", "private": true}, {"const": "okapi", "private": true}]),
    ] {
        let project = with_field(json!({"enum": ["a", "b", "okapi"], "anyOf": choices}));
        assert_private(&project, &["tier"]);

        let document = parse(&project.succeed("export openapi").stdout);
        let tier = &document["components"]["schemas"]["Book"]["properties"]["tier"];
        let validator = jsonschema::validator_for(tier).unwrap();
        let accepted = ["a", "b", "c"].map(|value| validator.is_valid(&json!(value)));
        assert_eq!(accepted, [true, true, false], "{tier}");
    }
}

/// Work that grew with the square of the count would go past the limit on steps.
#[test]
fn thousands_of_choices_can_have_private_ones() {
    let mut values: Vec<_> = (0..5_000).map(|number| format!("zone/{number}")).collect();
    let mut choices = Vec::new();
    for (position, value) in values.iter().enumerate() {
        if position % 2 == 0 {
            choices.push(json!({"const": value}));
        } else {
            choices.push(json!({"const": value, "examples": [value]}));
        }
    }
    choices.push(json!({"const": "okapi", "private": true}));
    values.push("okapi".to_owned());

    let project = with_field(json!({"oneOf": choices, "enum": values}));
    let document = project.succeed("export openapi").stdout;
    assert_has(&document, &["zone/0", "zone/4999"]);
    assert!(!document.contains("okapi"));
}
