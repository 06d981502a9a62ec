//! What `docs check` says about a document.

use crate::support::*;

/// These three lines come before the text of each case.
const HEAD: &str = "openapi: 3.1.0\ninfo: {title: Shop, version: '1'}\nx-third: line\n";

const PEN: &str = "
components:
  schemas:
    Pen:
      type: object
      required: [id, code, size]
      externalDocs: {url: 'https://shop.example/pens'}
      properties:
        id: {type: integer, readOnly: true}
        code: {type: string, writeOnly: true}
        size: {type: integer}
      examples: [{code: a, size: 1}, {id: 1, size: 1}]
";

/// Returns each diagnostic of `docs check`, as in `warning unresolved-ref pen.yaml:4:9`.
pub(super) fn findings(project: &Project) -> Vec<String> {
    let output = project.run("check --message-format json").stdout;
    let mut findings = Vec::new();
    for found in output.lines().map(parse) {
        let text = format!(
            "{} {} {}:{}:{}",
            found["severity"], found["code"], found["file"], found["line"], found["column"]
        );
        findings.push(text.replace('"', ""));
    }
    findings
}

fn with_text(text: &str) -> Project {
    Project::new().file("openapi.yaml", format!("{HEAD}{text}"))
}

/// Asserts that `text` has one diagnostic, of the `kind` given, at the `^` in it.
#[track_caller]
fn assert_finds(kind: &str, text: &str) {
    let whole = format!("{HEAD}{text}");
    let (before, _) = whole.split_once('^').unwrap();
    let line = before.split('\n').count();
    let column = before.rsplit('\n').next().unwrap().len() + 1;

    let project = with_text(&text.replace('^', ""));
    let wanted = format!("{kind} openapi.yaml:{line}:{column}");
    assert_eq!(findings(&project), [wanted], "{text}");
}

/// Returns a document's `paths`, with `fields` in the operation `POST /pens`.
fn post(fields: &str) -> String {
    format!("paths: {{/pens: {{post: {{{fields}, responses: {{204: {{}}}}}}}}}}")
}

/// Returns a document's `paths`, with `fields` in the response to `GET /pens`.
fn response(fields: &str) -> String {
    format!("paths: {{/pens: {{get: {{operationId: list, responses: {{200: {{{fields}}}}}}}}}}}")
}

#[test]
fn a_correct_document_gets_no_word() {
    let paths = "
servers: [{url: 'https://{region}.shop.example', variables: {region: {default: eu, enum: [eu, us]}}}]
paths:
  /pens/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}, example: 7}]
    put:
      summary: Replace a pen
      operationId: replace
      tags: [pens]
      parameters:
        - {name: sizes, in: query, explode: false, schema: {type: array, items: {type: integer}}, example: '1,2'}
        - {name: X-Try, in: header, schema: {type: integer}, example: '3'}
        - {name: session, in: cookie, schema: {type: string}}
      requestBody:
        content:
          application/json: {schema: {$ref: '#/components/schemas/Pen'}, example: {code: a, size: 1}}
          application/merge-patch+json: {schema: {$ref: '#/components/schemas/Pen'}, example: {size: 2}}
          application/xml: {schema: {$ref: '#/components/schemas/Pen'}, example: <pen/>}
          multipart/form-data: {schema: {$ref: '#/components/schemas/Pen'}, encoding: {code: {contentType: text/plain}}}
      responses:
        200:
          description: Fine.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Pen'}, example: {id: 1, size: 1}}
            text/csv: {schema: {$ref: '#/components/schemas/Pen'}, example: '1,1'}
          links:
            again: {operationId: replace, parameters: {path.id: 1, x-try: 2, session: a}}";
    assert_eq!(findings(&with_text(&format!("{paths}{PEN}"))), [""; 0]);
}

#[test]
fn a_correct_swagger_document_gets_no_word() {
    let text = "
swagger: '2.0'
info: {title: Shop, version: '1'}
paths:
  /pens:
    get:
      produces: [application/xml]
      parameters: [{name: a, in: query, type: array, items: {type: string}, collectionFormat: pipes}]
      responses: {200: {description: Fine., schema: {type: object, x-nullable: true}, examples: {application/xml: <a/>}}}
";
    assert_eq!(
        findings(&Project::new().file("swagger.yaml", text)),
        [""; 0]
    );
}

#[test]
fn only_extensions_are_listed_as_unread() {
    let project = with_text(&post("summary: Add, x-rate: 5"));
    let messages = project.succeed("check").stderr;
    assert_has(&messages, &["in operations, `x-rate` (1)"]);
    assert!(!messages.contains("`summary`"));
}

#[test]
fn examples_are_validated_at_each_level() {
    let pen = "schema: {$ref: '#/components/schemas/Pen'}";
    for paths in [
        post("parameters: [{name: a, in: query, schema: {type: integer}, example: ^many}]"),
        post(
            "parameters: [{name: a, in: cookie, schema: {type: integer}, examples: {b: {value: ^x}}}]",
        ),
        post("parameters: [{name: a, in: query, schema: {type: integer, example: ^x}}]"),
        post(&format!(
            "requestBody: {{content: {{application/json: {{{pen}, example: ^{{size: 1}}}}}}}}"
        )),
        response(&format!(
            "content: {{application/json: {{{pen}, example: ^{{code: a, size: 1}}}}}}"
        )),
        response(&format!(
            "content: {{text/plain: {{}}, application/json: {{{pen}, example: {{id: 1, size: ^x}}}}}}"
        )),
        response("headers: {X-Left: {schema: {type: integer}, example: ^none}}"),
    ] {
        let components = if paths.contains(pen) { PEN } else { "" };
        assert_finds("warning example-mismatch", &format!("{paths}{components}"));
    }
}

#[test]
fn a_wrong_example_in_another_file_is_reported_there() {
    let content =
        "content: {application/json: {schema: {type: integer}, examples: {a: {$ref: a.yaml}}}}";
    let project = with_text(&response(content)).file("a.yaml", "summary: A\nvalue: many");
    assert_eq!(findings(&project), ["warning example-mismatch a.yaml:2:8"]);
}

#[test]
fn names_that_lead_nowhere_are_warnings() {
    let form = "schema: {properties: {photo: {}}}, encoding: {^foto: {contentType: image/png}}";
    for text in [
        "paths: {^'/pens/{id}': {get: {responses: {204: {}}}}}".to_owned(),
        post("parameters: [^{name: id, in: path, required: true}]"),
        post("servers: [{url: ^'https://{region}.shop.example'}]"),
        post(&format!(
            "requestBody: {{content: {{multipart/form-data: {{{form}}}}}}}"
        )),
        response("links: {next: {operationId: list, parameters: {^page: 2}}}"),
    ] {
        assert_finds("warning unknown-variable", &text);
    }

    let schema = "{discriminator: {propertyName: kind, mapping: {a: Pen, b: ^Ink}}}";
    let paths = response(&format!(
        "content: {{application/json: {{schema: {schema}}}}}"
    ));
    assert_finds("warning unresolved-ref", &format!("{paths}{PEN}"));
}

#[test]
fn repeats_are_warnings() {
    let parameters = post("parameters: [{name: a, in: query}, ^{name: a, in: query}]");
    assert_finds("warning duplicate-key", &parameters);

    let tags = format!("tags: [{{name: a}}, ^{{name: a}}]\n{}", post("tags: [a]"));
    assert_finds("warning duplicate-key", &tags);

    let ids = "paths:
  /a: {get: {operationId: a, responses: {204: {}}}}
  /b: {get: {operationId: ^a, responses: {204: {}}}}";
    assert_finds("warning duplicate-id", ids);
}

#[test]
fn wrong_fields_and_values_are_warnings() {
    assert_finds("warning unknown-keyword", &post("^sumary: Add"));
    assert_finds(
        "warning invalid-keyword",
        "paths: {/a: {get: {responses: {204: {}, ^ok: {}}}}}",
    );
    assert_finds(
        "warning invalid-link",
        "paths: {^pens: {get: {responses: {204: {}}}}}",
    );

    for variable in ["{enum: [eu]}", "{default: us, enum: [eu]}"] {
        let server =
            format!("{{url: 'https://{{a}}.shop.example', variables: {{^a: {variable}}}}}");
        assert_finds(
            "warning invalid-keyword",
            &post(&format!("servers: [{server}]")),
        );
    }
}

#[test]
fn slips_that_leave_the_page_right_are_notes() {
    assert_finds(
        "note invalid-link",
        "paths: {/pens: {get: ^{summary: List}}}",
    );

    let optional = "paths:
  /pens/{id}:
    parameters: [{name: id, in: path, required: ^false}]
    get: {responses: {204: {}}}";
    assert_finds("note invalid-keyword", optional);
}

#[test]
fn a_mark_of_stability_is_called_ignored_only_where_it_is() {
    let operation =
        "paths: {/pens: {get: {stability: prototype, responses: {'204': {description: None}}}}}";
    let project = with_text(operation);
    assert_eq!(findings(&project), Vec::<String>::new());
    assert_eq!(project.endpoints()[0]["stability"], "prototype");

    assert_finds(
        "warning unknown-keyword",
        "paths: {/pens: {get: {responses: {'204': {description: None, ^stability: prototype}}}}}",
    );
}
