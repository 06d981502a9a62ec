//! `docs check` names what changes a page, and nothing else.

use crate::support::*;

/// A book with `rest` after its first field.
fn yaml(rest: &str) -> Project {
    Project::new().file(
        "schemas/b.yaml",
        format!("title: Book\ntype: object\nproperties:\n  id: {{type: integer, readOnly: true}}\n{rest}\n"),
    )
}

#[test]
fn each_mistake_gets_one_warning_with_a_true_hint() {
    for (rest, wanted) in [
        ("link: [{rel: self, href: /b}]", "under `links`"),
        ("links: {rel: self, href: /b}", "is not a list"),
        ("  x:\n    $ref: #/properties/id", "the value is null"),
        (
            "  x:\n    enum:\n    - #fff\n    - red",
            "the value is null",
        ),
        (
            "  x:\n    description: See order #12",
            "the text ends before it",
        ),
        (
            "  x: {description: Name, in full}",
            "`in full` is read as a key",
        ),
        (
            "  x: {$ref: 'gone.yaml#/properties/id'}",
            "is shown in its place",
        ),
        (
            "  x: {type: object, items: {type: string}}",
            "`type: array`",
        ),
        ("  x: {type: array, maxLength: 2}", "`maxItems`"),
        ("  additionalProperties: false", "beside `properties`"),
        ("  required: [id]", "one level up"),
        ("name: {type: string}", "looks like a field"),
        (
            "  x: {uniqueItems: true, example: [{}, null, {}]}",
            "repeats an item",
        ),
        (
            "links: [{method: POST, href: /b, schema: {id: {type: string}}}]",
            "looks like a field",
        ),
        (
            "links: [{method: POST, href: /b, requestBody: {content: {}}}]",
            "as `schema`",
        ),
        (
            "links: [{href: /b, parameters: [{name: q}]}]",
            "`hrefSchema`",
        ),
        ("links: [{path: /b}]", "rename `path`"),
        ("links: [{href: /b, method: PSOT}]", "did you mean `POST`?"),
        ("links: [{href: /b, rel: destroy}]", "\"DELETE\""),
        (
            "links: [{href: /b, responses: {404: {content: {}}}}]",
            "on the response itself",
        ),
        (
            "required: [id]\nexample: {}\nlinks: [{href: /b}]",
            "lacks the required `id`",
        ),
    ] {
        let found = yaml(rest).fail("check --message-format short");
        assert_eq!(found.matches("warning[").count(), 1, "{rest}: {found}");
        assert_has(&found, &["schemas/b.yaml:", wanted]);
    }
}

#[test]
fn what_only_resembles_a_mistake_gets_none() {
    for rest in [
        "  x:\n    description: A name # TODO\n    default: # none\n    type: [string, 'null'] #1",
        "  x: {additionalProperties: {tsType: any}}",
        "  type: {type: string}\n  items: {type: [array, string], maxLength: 2, items: {type: string}}",
        "  x: {$ref: '#/parts/x'}\nparts: {x: {type: string}}\nx-form: {type: object}",
        "links: [{href: /b, method: PROPFIND, title: Find, summary: Finds, properties: {q: {type: string}}}]",
        "  name: {}\nrequired: [id]\nlinks: [{href: /b, method: POST, schema: {$ref: '#', example: {}}}]",
        "  key: {writeOnly: true}\nrequired: [key]\nexample: {id: 1}\nlinks: [{href: /b}]",
        "links: [{href: /b, method: POST, encType: text/xml, schema: {type: object, example: <b/>}}]",
    ] {
        assert_eq!(yaml(rest).codes(), [""; 0], "{rest}");
    }
}

#[test]
fn the_configuration_gets_true_hints() {
    for (config, wanted) in [
        ("out = 'site'", "did you mean `destination`?"),
        (
            "[responses.401]\ndescription = 'No.'\napi_url = 'https://a.test'",
            "top level",
        ),
        ("[template_options]\nguides = ['a.md']", "top level"),
        (
            "[[groups]]\ntitle = 'A'\nsections = ['book']\ntheme = 'plain'",
            "top level",
        ),
    ] {
        assert_has(&yaml("").config(config).fail("check"), &[wanted]);
    }
    yaml("")
        .config("[template_options]\nlogo = 'a'\n[responses.401.example]\ndestination = 'Oslo'")
        .succeed("check");
}

#[test]
fn allow_silences_a_code_in_the_files_of_a_glob() {
    let project =
        || yaml("  x: {type: int}").file("schemas/old/c.yaml", "properties: {y: {type: int}}");
    assert_eq!(
        column(
            &project()
                .config("allow = ['unknown-type:schemas/old/**']")
                .problems()
                .into(),
            "file"
        ),
        ["schemas/b.yaml"]
    );
    assert_has(
        &project()
            .config("allow = ['unknown-type:**/*.yaml']")
            .succeed("check")
            .stderr,
        &["apart from 2 warnings"],
    );
}

#[test]
fn a_note_counts_the_public_keywords_that_are_not_read() {
    let rest = "  a: {unit: m, $comment: c, shown: 1}\n  b: {unit: s}\n  c: {private: true, vault: 1}\nlinks: [{href: /b, scope: all}]";
    let project = yaml(rest).config("[endpoint_options]\nattribute_parameters = ['shown']");
    assert_has(
        &project.succeed("check").stderr,
        &[
            "in schemas, `unit` (2); in links, `scope` (1)\n",
            "(1 note)",
        ],
    );
    assert!(!project.succeed("build --strict").stderr.contains("unread"));
}
