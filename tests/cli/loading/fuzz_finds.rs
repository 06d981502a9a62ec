//! Inputs that the fuzzer found, made small.

use serde_json::json;

use crate::support::*;

/// Each repair of the object searched again for a list that it could not make, until the steps ran out.
#[test]
fn a_property_without_a_value_is_not_searched_for_again() {
    let list = json!({"type": "array", "items": {"type": "number", "multipleOf": 0.3}, "contains": {"type": "string"}});
    let schema = json!({"type": "object", "properties": {"t": list}, "minProperties": 40, "oneOf": [{"required": ["n"]}, {"required": ["m"]}]});
    assert_eq!(example(schema).as_object().unwrap().len(), 40);
}

#[test]
fn contains_fills_a_list_whose_other_items_are_forbidden() {
    let schema = json!({"prefixItems": [{"const": 1}], "contains": {"const": "x"}, "minItems": 3, "unevaluatedItems": false, "type": "array"});
    assert_eq!(example(schema), json!([1, "x", "x"]));
}
