//! Past each limit, every command ends with a message that names it. On Linux they run under a cap on memory and time.

use serde_json::{Value, json};

use crate::support::*;

const COMMANDS: [&str; 4] = ["check", "build", "export openapi", "export markdown"];

fn capped(project: &Project, arguments: &str) -> Run {
    if !cfg!(target_os = "linux") {
        return project.run(arguments);
    }
    // The cap on time is on processor time, and is far above what a debug build needs: it only turns a hang into a failure.
    let mut shell = std::process::Command::new("sh");
    let script = format!("ulimit -d 2000000; ulimit -t 240; exec \"$0\" {arguments}");
    Run::of(
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_docs")])
            .current_dir(project.path("")),
    )
}

/// Each command gives the message; only an error stops those other than `check`.
#[track_caller]
fn assert_limited(project: &Project, is_error: bool, wanted: &[&str]) {
    for command in COMMANDS {
        let run = capped(project, command);
        assert_eq!(
            run.status,
            Some(i32::from(is_error || command == "check")),
            "{command}: {}",
            run.stderr
        );
        assert_has(
            &run.stderr,
            if is_error || command == "check" {
                wanted
            } else {
                &["warning["]
            },
        );
    }
}

fn with(schema: Value, definitions: impl Iterator<Item = Value>) -> Project {
    let definitions: Value = definitions
        .enumerate()
        .map(|(at, schema)| (format!("d{at}"), schema))
        .collect();
    Project::of(&book(
        json!({"type": "object", "required": ["it"], "properties": {"it": schema}, "$defs": definitions}),
        json!({}),
    ))
}

fn to(at: usize) -> Value {
    json!({"$ref": format!("#/$defs/d{at}")})
}

#[test]
fn file_size() {
    let project = Project::new().file("schemas/big.json", "");
    std::fs::File::create(project.path("schemas/big.json"))
        .unwrap()
        .set_len(65 << 20)
        .unwrap();
    assert_limited(
        &project,
        true,
        &["schemas/big.json is larger than the limit of 64 MB"],
    );
}

#[test]
fn nesting() {
    for (name, text) in [
        ("a.json", "[".repeat(100_000)),
        ("a.json", "[".repeat(300) + &"]".repeat(300)),
        ("a.yml", "[".repeat(100_000)),
        ("a.yml", "- ".repeat(100_000)),
    ] {
        assert_limited(
            &Project::new().file(&format!("schemas/{name}"), text),
            true,
            &["limit of 200 levels", &format!("schemas/{name}:1:")],
        );
    }
}

#[test]
fn nesting_just_within_the_limit_works() {
    let schema = (0..95).fold(
        json!({"const": "bottom"}),
        |inner, _| json!({"type": "object", "required": ["a"], "properties": {"a": inner}}),
    );
    let project = with(schema, std::iter::empty());
    COMMANDS
        .iter()
        .for_each(|command| assert_eq!(capped(&project, command).status, Some(0), "{command}"));
    assert_has(&project.read("dist/book.html"), &["bottom"]);
}

#[test]
fn yaml_aliases() {
    let levels: String = (1..30)
        .map(|at| {
            format!(
                "l{at}: &l{at} [{}]\n",
                vec![format!("*l{}", at - 1); 9].join(", ")
            )
        })
        .collect();
    assert_limited(
        &Project::new().file("schemas/a.yml", format!("l0: &l0 ha\n{levels}")),
        true,
        &["aliases expand past the limit of 32 MB", "schemas/a.yml:"],
    );
}

#[test]
fn reference_chains() {
    let project = with(
        to(0),
        (1..5_000).map(to).chain([json!({"type": "integer"})]),
    );
    assert_limited(
        &project,
        false,
        &["longer than the limit of 200 steps", "schemas/api.json:"],
    );
}

#[test]
fn combinations_of_choices() {
    let doubling = (1..24)
        .map(|next| json!({"oneOf": [to(next), to(next)]}))
        .chain([json!({"type": "integer"})]);
    assert_limited(
        &with(to(0), doubling),
        false,
        &["limit of 500000 steps", "schemas/api.json:"],
    );
    let choices: Vec<_> = (0..1_500)
        .map(|at| json!({"properties": {"kind": {"const": at}}}))
        .collect();
    assert_limited(
        &Project::of(&book(json!({"anyOf": choices}), json!({}))),
        false,
        &["limit of 1000 for one object"],
    );
}

#[test]
fn example_size() {
    let doubling = (1..60)
        .map(|next| json!({"type": "object", "required": ["a", "b"], "properties": {"a": to(next), "b": to(next)}}));
    assert_limited(
        &with(to(0), doubling.chain([json!({"const": 1})])),
        false,
        &["limit of 20000 values", "schemas/api.json:"],
    );
    assert_limited(
        &with(
            json!({"type": "array", "minItems": 1e12}),
            std::iter::empty(),
        ),
        false,
        &["limit of 20000 values"],
    );
    assert_limited(
        &with(
            json!({"type": "string", "minLength": 1e12}),
            std::iter::empty(),
        ),
        false,
        &["limit of 10000 characters"],
    );
}

#[test]
fn pattern_expansion() {
    let project = with(
        json!({"type": "string", "pattern": "^((a{999}){999}){999}$"}),
        std::iter::empty(),
    );
    assert_limited(
        &project,
        false,
        &[
            "limit of 10000 characters from a pattern",
            "schemas/api.json:",
        ],
    );
    let backtracking = with(
        json!({"pattern": "^(?=a)(a+)+\\1$", "example": "a".repeat(60) + "!"}),
        std::iter::empty(),
    );
    assert!(matches!(capped(&backtracking, "check").status, Some(0 | 1)));
}

#[test]
fn partial_depth() {
    for (ping, pong) in [
        ("{{> pong}}", "x\n{{> page_footer}}"),
        (
            "{{#> pong}}a{{/pong}}",
            "x\n{{#> page_footer}}b{{/page_footer}}",
        ),
    ] {
        let project = Project::of(&plain("Book"))
            .config("templates = '*.hbs'")
            .file("page_footer.hbs", ping)
            .file("pong.hbs", pong);
        for command in ["check", "build"] {
            let run = capped(&project, command);
            assert_eq!(run.status, Some(1));
            assert_has(
                &run.stderr,
                &["partials go deeper than the limit of 200", ".hbs:"],
            );
        }
    }
    let nested = Project::of(&plain("Book"))
        .config("templates = '*.hbs'")
        .file("a.hbs", "{{#if a}}".repeat(50_000));
    assert_has(
        &capped(&nested, "build").stderr,
        &["limit of 200 levels", "a.hbs:1:"],
    );
}

#[test]
fn values_in_a_file() {
    let ones = "1,".repeat(2_000_001);
    for (name, text) in [
        ("schemas/a.json", format!("{{\"enum\": [{ones}1]}}")),
        ("docs-config.toml", format!("a = [{ones}1]")),
    ] {
        let run = capped(&Project::new().file(name, text), "build");
        assert_eq!(run.status, Some(1));
        assert_has(
            &run.stderr,
            &["limit of 2 million values", &format!("{name}:1:")],
        );
    }
}

#[test]
fn tangled_html_is_shown_as_text() {
    let attributes: String = (0..50_000).map(|at| format!(" a{at}")).collect();
    for html in [
        "<div>".repeat(100_000),
        "<b><i>x</b>".repeat(20_000),
        format!("<div{attributes}>"),
        "> ".repeat(5_000) + "<b>",
    ] {
        let text = format!("{html}<script>last</script>");
        let project = Project::of(&book(json!({"description": text}), json!({})))
            .config("guides = 'g.md'")
            .file("g.md", &text);
        assert_has(
            &capped(&project, "check").stderr,
            &["limit of 200 open elements", "g.md:1:", "schemas/api.json:"],
        );
        let site = project.site();
        for page in ["book.html", "guides/g.html"] {
            assert_has(&site[page], &["&lt;script&gt;last"]);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn little_address_space_means_fewer_threads() {
    let project = Project::example();
    let whole = project.site();
    for megabytes in [150, 200, 300] {
        let script = format!(
            "ulimit -v {}; exec \"$0\" build --out small{megabytes}",
            megabytes << 10
        );
        let mut shell = std::process::Command::new("sh");
        let run = Run::of(
            shell
                .args(["-c", &script, env!("CARGO_BIN_EXE_docs")])
                .current_dir(project.path("")),
        );
        assert_eq!(run.status, Some(0), "{megabytes}: {}", run.stderr);
        assert_eq!(tree(&project.path(&format!("small{megabytes}"))), whole);
    }
}

#[test]
fn one_long_text_on_many_endpoints() {
    let link = json!({"href": "/books", "description": "a".repeat(4 << 20)});
    let project = Project::of(
        &json!({"title": "Book", "x-link": link, "links": vec![json!({"$ref": "#/x-link"}); 500]}),
    );
    assert_limited(&project, true, &["more than the limit of 512 MB"]);
}
