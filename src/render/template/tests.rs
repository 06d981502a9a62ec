//! Tests of the parser and the evaluator together. The expected texts are what handlebars.js gives.

use std::sync::Arc;

use serde_json::{Value, json};

use super::*;
use crate::diagnostic::Diagnostic;
use crate::hooks::Hooks;

/// An environment without labels, assets or navigation.
struct NoSite;

impl HelperEnvironment for NoSite {
    fn label<'l>(&'l self, key: &'l str) -> &'l str {
        key
    }

    fn asset(&self, _: &str) -> Option<&str> {
        None
    }

    fn navigation(&self) -> Value {
        Value::Null
    }

    fn definition_at(&self, _: &str) -> Option<&crate::model::Definition> {
        None
    }

    fn push_markdown(&self, _: &mut String, _: &str, _: &str) {}
}

/// Renders the template `main`, which can include `partials`, with the data that all tests share.
fn run(main: &str, partials: &[(&str, &str)]) -> Result<String, Diagnostic> {
    let mut templates = Templates::default();
    for &(name, text) in partials.iter().chain(&[("main", main)]) {
        let source = Arc::new(SourceFile::new(format!("{name}.hbs"), text.to_owned()));
        let template = parse(source, TemplateOrigin::User, &Hooks::default())?;
        templates.insert(name.to_owned(), template);
    }

    let data = json!({
        "name": "<top>",
        "zero": 0,
        "yes": true,
        "none": [],
        "map": {"a": 1, "b": 2},
        "tags": ["x", "y"],
        "label": "data",
        "tree": [{"name": "a", "fields": [{"name": "b", "fields": []}]}, {"name": "c"}],
    });
    let arena = bumpalo::Bump::new();
    let context = TemplateValue::of(&data, &arena);

    render(&templates["main"], &templates, context, &arena, "", &NoSite)
}

#[test]
fn expressions_and_blocks() {
    for (template, expected) in [
        (
            "{{name}} {{{name}}} {{missing.deep}}{{tags}} {{label}}",
            "&lt;top&gt; <top> x,y data",
        ),
        (
            "{{tags.length}} {{name.length}} {{#with tags}}{{length}}{{this.length}}{{title}}{{/with}} {{tags.[1]}}",
            "2 5 22 y",
        ),
        (
            "{{#if zero}}a{{else if none}}b{{else}}c{{/if}}{{#if zero includeZero=true}}d{{/if}}{{#unless none}}e{{/unless}}",
            "cde",
        ),
        (
            "{{#each map}}{{@key}}={{this}}{{#unless @last}},{{/unless}}{{/each}}{{#each none}}a{{else}}!{{/each}}",
            "a=1,b=2!",
        ),
        (
            "{{#each tree as |node i|}}{{#each fields}}{{i}}{{node.name}}{{name}}{{@../index}}{{../name}}{{@root.zero}}{{/each}}{{/each}}",
            "0ab0a0",
        ),
        (
            "{{#tags}}{{.}}{{/tags}}{{#map}}{{a}}{{/map}}{{#yes}}{{zero}}{{/yes}}{{^none}}empty{{/none}}",
            "xy10empty",
        ),
        (
            "{{#each tags as |as|}}{{as}}{{/each}}{{#each tags as |a b c|}}{{a}}{{b}}{{c}}{{/each}}",
            "xyx0y1",
        ),
        (
            "{{#if zero includeZero=yes}}a{{/if}}{{#if zero includeZero=no}}b{{/if}}{{lookup tags 01}}",
            "ay",
        ),
        (
            "{{#with tags}}{{#with .}}{{../zero}}{{/with}}{{/with}}{{#with name}}{{#with .}}{{../zero}}{{/with}}{{/with}}",
            "00",
        ),
        (
            "{{lookup map \"b\"}} {{#each tags}}{{lookup ../tags @index}}{{/each}}",
            "2 xy",
        ),
        (
            "a\n  {{#if yes}}\n  b\n  {{/if}}\n{{~zero~}} c{{! note }}\\{{name}}",
            "a\n  b\n0c{{name}}",
        ),
    ] {
        assert_eq!(run(template, &[]).unwrap(), expected, "{template}");
    }
}

#[test]
fn partials() {
    let partials = [
        (
            "list",
            "{{#each this}}({{name}}{{#with _fields}}{{> list}}{{/with}}){{/each}}",
        ),
        (
            "loop",
            "{{#each @root.tags as |item|}}{{> @partial-block}}{{/each}}",
        ),
        ("greet", "{{name}}:{{#each tree}}{{name}}{{/each}}"),
        ("layout", "[{{#> side}}none{{/side}}|{{> @partial-block}}]"),
    ];
    for (template, expected) in [
        ("{{> list tree}}", "(a(b))(c)"),
        (
            "{{#each tree as |item|}}{{#> loop}}{{item.name}}{{@index}}{{.}}{{/loop}}{{/each}}",
            "a0xa1yc0xc1y",
        ),
        (
            "{{#with map}}{{#> loop tree}}{{../a}}{{/loop}}{{/with}}",
            "11",
        ),
        ("{{> greet name=\"x\"}}", "x:ac"),
        ("{{#> layout}}{{zero}}{{/layout}}", "[none|0]"),
        (
            "{{#> layout}}{{#*inline \"side\"}}s{{/inline}}{{#> layout}}in{{/layout}}{{/layout}}",
            "[s|[s|in]]",
        ),
        (
            "{{#*inline \"data\"}}{{zero}}{{/inline}}{{> (lookup this \"label\")}}",
            "0",
        ),
    ] {
        assert_eq!(run(template, &partials).unwrap(), expected, "{template}");
    }
}

#[test]
fn errors_name_the_innermost_file_and_line() {
    let row = "1\n{{#if yes}}\n2\n  {{shout name}}\n{{/if}}";
    let unknown_helper = run("a\n{{> row}}", &[("row", row)]).unwrap_err();
    assert_eq!(unknown_helper.position(), Some(("row.hbs", 4, 3)));
    assert_eq!(unknown_helper.code(), "template");

    let unknown_partial = run("{{> rwo}}", &[("row", "")]).unwrap_err();
    assert_eq!(unknown_partial.hint(), Some("did you mean `row`?"));

    let wrong_end = run("\n\n{{#if a}}{{/each}}", &[]).unwrap_err();
    let (_, line, _) = wrong_end.position().unwrap();
    assert_eq!(line, 3);

    // An unknown helper that is never reached is no error.
    assert_eq!(run("{{#if none}}{{shout name}}{{/if}}", &[]).unwrap(), "");
}

#[test]
fn a_syntax_error_has_a_plain_message_and_a_position() {
    for (template, column, words) in [
        (
            "é {{#if a}}{{#each b}}{{/each}}",
            3,
            "this `if` block never ends",
        ),
        (
            "{{#if a}} {{#each b}}{{/if}}",
            11,
            "this `each` block has not ended",
        ),
        ("a{{/if}}", 2, "ends no block"),
        (
            "{{#if a}}{{else}}{{else}}{{/if}}",
            18,
            "belongs to no block",
        ),
        ("a {{name <b>", 3, "comes to `<` before its `}}`"),
        ("{{!-- a }}", 1, "comment never ends"),
        ("{{a}}{{label 'b}}", 6, "never ends"),
        ("{{a}} {{eq (a b}}", 7, "cannot be read"),
        ("{{a}}{{}}", 6, "has no name"),
        ("{{a}}{{#}}", 6, "has no name"),
        ("{{a/../b}}", 1, "may only start a path"),
    ] {
        let error = run(template, &[]).unwrap_err();
        assert!(
            error.message().contains(words),
            "{template}: {}",
            error.message()
        );
        assert_eq!(
            error.position(),
            Some(("main.hbs", 1, column)),
            "{template}"
        );
    }
}

#[test]
fn what_handlebars_js_lacks_still_works() {
    for (template, expected) in [
        (
            "{{#each [1,2]}}{{.}}{{/each}}{{lookup {\"a\": 3} 'a'}}",
            "123",
        ),
        (
            "{{ #if yes }}a{{ /if }} {{{~zero~}}} {{#> none}}b{{/}}",
            "a0b",
        ),
        ("{{{{raw}}}}{{a}}{{{{/raw}}}}", "{{a}}"),
        (r"\{{{{raw}}}}", "{{{{raw}}}}"),
        (
            "{{#each tree}}{{#each fields}}{{#if name}}{{#if name}}{{../../../name}}{{/if}}{{/if}}{{/each}}{{/each}}",
            "a",
        ),
    ] {
        assert_eq!(run(template, &[]).unwrap(), expected, "{template}");
    }
}
