//! Changes that look worse than they are, and large inputs.

use hyperdocs::DiffFormat;
use serde_json::{Value, json};

use super::values::judge;
use super::wire_changes::{assert_changes, diff, summary, with_link};

/// Builds choices from lists such as `["cat", "lives", "name!"]`: a tag or null, and then fields, required with `!`.
fn choices(lists: Value) -> Value {
    let mut choices = Vec::new();
    for list in lists.as_array().unwrap() {
        let mut choice = json!({"type": "object", "properties": {}, "required": []});
        if !list[0].is_null() {
            choice["properties"]["kind"] = json!({"const": list[0]});
            choice["required"] = json!(["kind"]);
        }
        for field in &list.as_array().unwrap()[1..] {
            let field = field.as_str().unwrap();
            let name = field.trim_end_matches('!');
            match name.split_once('.') {
                Some((outer, inner)) => {
                    choice["properties"][outer] = json!({"properties": {inner: {}}})
                }
                None => choice["properties"][name] = json!({"type": "string"}),
            }
            if name != field {
                choice["required"].as_array_mut().unwrap().push(json!(name));
            }
        }
        choices.push(choice);
    }

    let schema = match choices.as_slice() {
        [only] => only.clone(),
        _ => json!({"anyOf": choices}),
    };
    with_link(json!({"targetSchema": schema}))
}

#[test]
fn a_field_is_gone_only_if_no_choice_that_had_it_still_has_it() {
    assert_changes(choices, "
        [['cat', 'traits.lives']] => [['cat', 'traits.lives'], ['dog', 'traits.bark']] => breaking value-added kind, info field-added traits.bark
        [['cat', 'lives!']] => [['cat', 'lives!'], ['dog']] => breaking now-optional lives, breaking value-added kind
        [[null, 'id'], [null, 'id', 'plan']] => [[null, 'id'], [null, 'id', 'plan', 'extra']] => info field-added extra
        [[null, 'a'], [null, 'b', 'c']] => [[null, 'a'], [null, 'b', 'c'], [null, 'b', 'd']] => unsure choice-added
        [[null, 'id'], [null, 'id', 'plan', 'seats']] => [[null, 'id'], [null, 'id', 'seats']] => breaking field-removed plan
        [['cat', 'name'], ['dog']] => [['cat'], ['dog', 'name']] => breaking field-removed name, info field-added name
        [['cat', 'name'], ['dog', 'name']] => [['cat'], ['dog']] => breaking field-removed name
        [['cat', 'name'], ['dog', 'name']] => [['cat', 'name'], ['dog']] => unsure field-removed name
        [['cat', 'name!'], ['dog', 'name!']] => [['cat', 'name!'], ['dog']] => breaking now-optional name, info field-removed name
    ");
}

#[test]
fn a_parameter_is_judged_as_text() {
    let api = |schema: Value| with_link(json!({"hrefSchema": {"properties": {"q": schema}}}));
    assert_changes(api, "
        {} => {'type': 'string', 'format': 'uuid'} => breaking format-changed q
        {'description': 'Any.'} => {'type': 'string', 'pattern': '^a'} => breaking pattern-changed q
        {'minLength': 1} => {'type': 'string', 'minLength': 1} =>
        {'pattern': '^[a-z]{3,30}$'} => {'format': 'uuid'} => breaking format-changed q, info pattern-changed q
        {} => {'type': 'integer', 'minimum': 1} => breaking type-changed q
        {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}} => info type-changed q
        {'type': 'integer'} => {'type': 'array'} => info type-changed q, info type-changed q
        {'enum': ['a', 'b']} => {'type': 'array', 'items': {'enum': ['a']}} => breaking value-removed q, info type-changed q
        {'type': 'string'} => {'type': 'array', 'minItems': 2} => breaking type-changed q
        {'type': 'string'} => {'type': 'array', 'items': {'type': 'string'}, 'style': 'spaceDelimited'} => unsure type-changed q
        {'type': 'array', 'items': {'type': 'string'}} => {'type': 'string'} => breaking type-changed q
    ");
}

#[test]
fn a_stricter_rule_that_refuses_nothing_is_not_called_breaking() {
    judge("
        {'type': 'string', 'format': 'uuid'} => {'type': 'string', 'format': 'uuid', 'maxLength': 40} => uiiu
        {'type': 'string', 'pattern': '^[a-z]{3}$'} => {'type': 'string', 'pattern': '^[a-z]{3}$', 'minLength': 1} => uiiu
        {'type': 'string', 'pattern': '^[a-z]+$'} => {'type': 'string', 'pattern': '^[a-z]+$', 'maxLength': 40} => biib
        {'type': 'string', 'format': 'email'} => {'type': 'string', 'format': 'email', 'maxLength': 100} => biib
        {'type': 'string', 'format': 'email'} => {'type': 'string', 'format': 'email', 'minLength': 6} => biib
        {'properties': {'a': {}, 'b': {}}} => {'properties': {'a': {}, 'b': {}}, 'if': {'required': ['a']}, 'then': {'properties': {'b': {'maximum': 5}}}} => biib
        {'type': 'string'} => {'type': 'string', 'maxLength': 1000000} => biib
        {'type': 'array', 'uniqueItems': true} => {'type': 'array', 'uniqueItems': true, 'maxItems': 50} => biib
    ");
}

#[test]
fn one_value_of_a_long_enum_is_found() {
    let api = |count: usize| {
        let codes: Vec<_> = (0..count).map(|number| format!("c{number}")).collect();
        with_link(json!({"method": "POST", "schema": {"properties": {"code": {"enum": codes}}}}))
    };
    let report = diff(&api(20_001), &api(20_000)).render(DiffFormat::Human);
    assert!(
        report.contains("can no longer be `\"c20000\"`\n"),
        "{report}"
    );
}

#[test]
fn retitled_links_on_one_path_are_paired_by_their_schemas() {
    let api = |word: &str, numbers: Vec<usize>, changed: usize| {
        let mut links = Vec::new();
        for number in numbers {
            let limit = if number == changed { 5 } else { 9 };
            let fields = json!({"op": {"const": number}, "value": {"maximum": limit}});
            let schema = json!({"required": ["op"], "properties": fields});
            links.push(json!({"title": format!("{word} {number}"), "method": "POST", "href": "/rpc", "schema": schema}));
        }
        json!({"title": "Calls", "links": links})
    };
    let old = api("Call", (0..100).collect(), usize::MAX);
    let new = api("Do", (0..100).rev().collect(), 41);
    assert_eq!(summary(&diff(&old, &new)), "breaking maximum-changed value");
}

#[test]
fn one_choice_of_a_long_documented_enum_is_found() {
    let api = |count: usize| {
        let choices: Vec<_> = (0..count)
            .map(|number| json!({"const": number, "title": format!("Code {number}")}))
            .collect();
        let code = json!({"oneOf": [{"type": "integer", "oneOf": choices}, {"type": "null"}]});
        with_link(json!({"method": "POST", "schema": {"properties": {"code": code}}}))
    };
    let report = diff(&api(2_001), &api(2_000)).render(DiffFormat::Human);
    assert!(report.contains("can no longer be `2000`\n"), "{report}");
}

#[test]
fn an_unchanged_choice_can_be_refused_by_what_is_beside_it() {
    let api = |schema: Value| with_link(json!({"method": "POST", "schema": schema}));
    assert_changes(api, "
        {'oneOf': [{'const': 1}, {'const': 2}]} => {'oneOf': [{'const': 1}, {'const': 2}, {'const': 2.0}]} => breaking value-removed
        {'oneOf': [{'const': 1}, {'const': 2}]} => {'anyOf': [{'const': 1}, {'const': 2}, {'const': 2.0}]} =>
        {'oneOf': [{'const': 1}, {'const': 2}]} => {'oneOf': [{'const': 1}, {'const': 2}, {'enum': [2, 3]}]} => breaking value-removed, info value-added
        {'oneOf': [{'const': 1}, {'const': 2}]} => {'oneOf': [{'const': 1}, {'const': 2}, {'const': 3}], 'minimum': 2} => breaking value-removed, info value-added
        {'oneOf': [{'const': 1}, {'const': 2}]} => {'oneOf': [{'const': 1}, {'const': 2}, {'const': 3}], 'not': {'const': 1}} => breaking value-removed, info value-added
    ");
}
