//! How `docs diff` judges a change to a schema, in a request and in a response.

use hyperdocs::{DiffFormat, Generator};
use serde_json::{Value, json};

use crate::support::*;

/// The changes to `POST /books` if it takes, or else returns, `old` and then `new`.
pub fn changes(old: &Value, new: &Value, key: &str) -> Vec<Value> {
    let api = |schema: &Value| json!({"definitions": schema.get("definitions").unwrap_or(&json!({})), "links": [{"method": "POST", "href": "/books", key: schema}]});
    let project = Project::new()
        .json("old/a.json", &api(old))
        .json("new/a.json", &api(new));
    let at = |path| {
        Generator::new()
            .folder(project.path(""))
            .project_or_schemas(path)
    };
    items(&parse(
        &at("new").diff(&at("old")).unwrap().render(DiffFormat::Json),
    ))
    .to_vec()
}

/// The worst level as its first letter, or `-`.
fn worst(old: &Value, new: &Value, key: &str) -> char {
    let wrapped = |schema: &Value| json!({"type": "object", "properties": {"it": schema}, "definitions": schema.get("definitions").unwrap_or(&json!({}))});
    changes(&wrapped(old), &wrapped(new), key)
        .first()
        .map_or('-', |change| {
            change["level"].as_str().unwrap().chars().next().unwrap()
        })
}

/// Each line is two schemas and four levels: of a request and a response from the first to the second, and back.
#[track_caller]
pub fn judge(table: &str) {
    let row = |line: &str| {
        let [old, new, wanted] = line.split(" => ").map(str::trim).collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [old, new] = [old, new].map(|text| parse(&text.replace('\'', "\"")));
        let found: String = [(&old, &new), (&new, &old)]
            .iter()
            .flat_map(|(a, b)| ["schema", "targetSchema"].map(|key| worst(a, b, key)))
            .collect();
        (found != wanted).then(|| format!("{found} for {line}"))
    };
    let wrong: Vec<_> = table.trim().lines().filter_map(row).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_narrows_breaks_a_request_and_what_widens_a_response() {
    judge("
        {'type': 'number'} => {'type': 'integer'} => biib
        {'type': 'string', 'nullable': true} => {'type': 'string'} => biib
        {'type': 'string'} => {'type': 'integer'} => bbbb
        {'type': 'string'} => {'enum': ['a']} => biib
        {'enum': [1, 2]} => {'const': 1} => biib
        {'type': 'boolean'} => {'const': true} => biib
        {'type': 'number', 'minimum': 0} => {'type': 'number', 'exclusiveMinimum': 0} => biib
        {'type': 'integer', 'maximum': 18446744073709551617} => {'type': 'integer', 'maximum': 18446744073709551616} => biib
        {'type': 'number', 'multipleOf': 0.01} => {'type': 'number', 'multipleOf': 0.05} => biib
        {'type': 'string'} => {'type': 'string', 'minLength': 1} => biib
        {'type': 'string', 'pattern': '^[a-z0-9]+$'} => {'type': 'string', 'pattern': '^[a-z]+$'} => biib
        {'type': 'string'} => {'type': 'string', 'format': 'email'} => biib
        {'type': 'integer', 'format': 'int64'} => {'type': 'integer', 'format': 'int32'} => biib
        {'type': 'array'} => {'type': 'array', 'uniqueItems': true} => biib
        {'type': 'array'} => {'type': 'array', 'maxItems': 3} => biib
        {'type': 'array'} => {'type': 'array', 'contains': {'const': 1}} => biib
        {'type': 'array', 'prefixItems': [{}]} => {'type': 'array', 'prefixItems': [{}], 'items': false} => biib
        {'type': 'object'} => {'type': 'object', 'additionalProperties': false} => biib
        {'type': 'object'} => {'type': 'object', 'unevaluatedProperties': false} => biib
        {'type': 'object'} => {'type': 'object', 'patternProperties': {'^x': {'type': 'string'}}} => biib
        {'type': 'object'} => {'type': 'object', 'propertyNames': {'maxLength': 3}} => biib
        {'type': 'object'} => {'type': 'object', 'minProperties': 1} => biib
        {'type': 'string'} => {'type': 'string', 'not': {'const': 'a'}} => biib
        {'properties': {'a': {}, 'b': {}}} => {'properties': {'a': {}, 'b': {}}, 'dependentRequired': {'a': ['b']}} => biib
        {'properties': {'a': {}, 'b': {}}} => {'properties': {'a': {}, 'b': {}}, 'if': {'required': ['a']}, 'then': {'required': ['b']}} => biib
        {'if': {'minimum': 1}, 'then': {'maximum': 9}} => {'if': {'minimum': 1}, 'then': {'maximum': 5}} => biib
    ");
}

#[test]
fn a_field_is_judged_by_who_relies_on_it() {
    judge("
        {'properties': {}} => {'properties': {'a': {'type': 'string'}}} => iiib
        {'properties': {}} => {'properties': {'a': {}}, 'required': ['a']} => biib
        {'additionalProperties': false} => {'properties': {'a': {}}, 'additionalProperties': false} => ibbb
        {'additionalProperties': {'type': 'integer'}} => {'properties': {'a': {'type': 'string'}}, 'additionalProperties': {'type': 'integer'}} => bbbb
        {'properties': {'b': {}}} => {'properties': {'b': {}, 'a': {'readOnly': true}}, 'required': ['a']} => biib
        {'properties': {'a': {}}} => {'properties': {'a': {'writeOnly': true}}} => -b-i
        {'properties': {'a': {}}} => {'properties': {'a': {'readOnly': true}}} => ----
        {'properties': {'a': {}, 'b': {}}} => {'properties': {'a': {}, 'b': {'private': true}}} => ibii
        {'dependentRequired': {'a': ['b']}} => {'dependentRequired': {'a': ['b']}, 'properties': {'a': false}} => biib
        {'type': 'string'} => {'type': 'string', 'deprecated': true} => iiii
        {'default': 1} => {'default': 2} => uiui
        {'type': 'integer'} => {'type': 'integer', 'default': 2} => iiui
    ");
}

#[test]
fn choices_are_matched_by_what_they_say() {
    let card = "{'type': 'object', 'required': ['kind'], 'properties': {'kind': {'const': 'card'}, 'n': {'type': 'string'}}}";
    let cash =
        "{'type': 'object', 'required': ['kind'], 'properties': {'kind': {'const': 'cash'}}}";
    let (stricter, longer) = (
        card.replace("['kind']", "['kind', 'n']"),
        card.replace("'n':", "'m': {}, 'n':"),
    );
    judge(&format!(
        "
        {{'oneOf': [{card}, {cash}]}} => {{'oneOf': [{cash}]}} => biib
        {{'oneOf': [{card}, {cash}]}} => {cash} => biib
        {{'oneOf': [{card}, {cash}]}} => {{'oneOf': [{cash}, {stricter}]}} => biib
        {{'oneOf': [{card}, {cash}]}} => {{'oneOf': [{cash}, {longer}]}} => iiib
        {{'oneOf': [{card}, {cash}]}} => {{'anyOf': [{cash}, {card}]}} => ----
    "
    ));
    judge("
        {'type': 'string', 'anyOf': [{'format': 'uuid'}, {'pattern': '^[a-z]+$'}]} => {'type': 'string', 'anyOf': [{'pattern': '^[a-z_]+$'}]} => bbbb
        {'anyOf': [{'type': 'string', 'maxLength': 5}, {'type': 'null'}]} => {'type': ['string', 'null'], 'maxLength': 3} => biib
        {'type': 'object', 'properties': {'a': {}, 'b': {}}} => {'type': 'object', 'properties': {'a': {}, 'b': {}}, 'anyOf': [{'required': ['a']}, {'required': ['b']}]} => biib
    ");
}

#[test]
fn other_words_for_the_same_values_are_no_change() {
    judge("
        {'type': 'integer', 'minimum': 1} => {'type': 'integer', 'exclusiveMinimum': 0, 'description': 'More.', 'example': 4} => ----
        {'type': 'integer', 'minimum': 1, 'maximum': 3} => {'enum': [3, 2, 1]} => ----
        {'enum': ['a', 'b']} => {'oneOf': [{'const': 'b'}, {'const': 'a'}]} => ----
        {'type': 'string', 'nullable': true} => {'anyOf': [{'type': 'null'}, {'type': 'string'}]} => ----
        {'type': ['string', 'integer']} => {'oneOf': [{'type': 'integer'}, {'type': 'string'}]} => ----
        {'type': 'string', 'pattern': '^[0-9][0-9]$'} => {'type': 'string', 'pattern': '^\\\\d{2}$'} => ----
        {'properties': {'a': {'required': true}}} => {'allOf': [{'required': ['a']}, {'properties': {'a': {}}}]} => ----
        {'$ref': '#/definitions/a', 'definitions': {'a': {'items': {'$ref': '#/definitions/a'}}}} => {'$ref': '#/definitions/b', 'definitions': {'b': {'items': {'items': {'$ref': '#/definitions/b'}}}}} => ----
    ");
}

#[test]
fn what_cannot_be_decided_is_unsure() {
    judge("
        {'pattern': '^(?!a)'} => {'pattern': '^(?!b)'} => uuuu
        {'type': 'string'} => {'$ref': 'nowhere.json'} => uuuu
        {'type': 'number'} => {'anyOf': [{'type': 'number', 'minimum': 0}, {'type': 'number', 'maximum': 0}]} => uiiu
        {'anyOf': [{'minLength': 1}, {'maxLength': 5}]} => {'oneOf': [{'minLength': 1}, {'maxLength': 5}], 'type': 'string'} => uiiu
        {'type': 'string'} => {'type': 'string', 'format': 'ticker'} => uiiu
    ");
}
