//! `docs diff --since`: finding the old side, and saying so when git cannot give it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

/// A resource at `href` whose response has `fields`.
fn resource(href: &str, fields: &[&str]) -> String {
    let properties: Value = fields.iter().map(|name| (*name, json!({}))).collect();
    let link = json!({"href": href, "targetSchema": {"properties": properties}});
    book(json!({"title": href}), link).to_string()
}

fn before() -> String {
    resource("/books", &["id", "isbn"])
}

fn after() -> String {
    resource("/books", &["id"])
}

#[track_caller]
fn git(project: &Project, arguments: &str) {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=t", "-c", "user.email=t@example.com"]);
    command.args(arguments.split(' '));
    // If a hook runs the tests, these would lead git to the real repository.
    for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(name);
    }
    let run = Run::of(command.current_dir(project.path("")));
    assert_eq!(run.status, Some(0), "git {arguments}: {}", run.stderr);
}

#[track_caller]
fn commit(project: &Project) {
    git(project, "add -A");
    git(project, "commit -q --allow-empty -m step");
}

#[track_caller]
fn committed(project: Project) -> Project {
    git(&project, "init -q -b main");
    commit(&project);
    project
}

fn rename(project: &Project, from: &str, to: &str) {
    fs::create_dir_all(project.path(to).parent().unwrap()).unwrap();
    fs::rename(project.path(from), project.path(to)).unwrap();
}

/// Runs `docs diff` in `folder`, and checks that it prints no temporary path.
#[track_caller]
fn diff_in(project: &Project, folder: &str, arguments: &str) -> Run {
    let scratch = tempfile::Builder::new()
        .prefix("scratch")
        .tempdir()
        .unwrap();
    let mut command = project.command(&format!("diff {arguments}"));
    command.current_dir(project.path(folder));
    let run = Run::of(command.env("TMPDIR", scratch.path()));
    assert!(!format!("{run:?}").contains("scratch"), "{run:?}");
    run
}

#[track_caller]
fn since_head(project: &Project) -> Run {
    diff_in(project, "", "--since HEAD")
}

#[track_caller]
fn assert_finds_the_break(run: &Run) {
    assert!(run.stdout.contains("`isbn` is gone"), "{run:?}");
    assert_has(&run.stdout, &["1 change: 1 breaking"]);
}

#[test]
fn a_commit_without_schemas_is_an_empty_api() {
    for (config, schema, folder, arguments) in [
        (None, "schemas/a.json", "", ""),
        (None, "api/schemas/a.json", "api", ""),
        (None, "api/a.json", "", "api"),
        (Some("api/docs-config.toml"), "api/v1/a.json", "api", ""),
        (Some("api/docs-config.toml"), "api/v1/a.json", "", "api"),
        (Some("d.toml"), "v1/a.json", "", "--config d.toml"),
    ] {
        let project = committed(Project::new()).file(schema, before());
        if let Some(name) = config {
            project.write(name, "schemas = 'v1'");
        }

        let arguments = format!("--since HEAD --fail-on unsure {arguments}");
        let run = diff_in(&project, folder, &arguments);
        assert_eq!(run.status, Some(0), "{schema}: {run:?}");
        assert_has(&run.stdout, &["endpoint-added", "GET /books"]);
    }
}

#[test]
fn schemas_that_are_older_than_their_configuration_are_compared() {
    let project = Project::new()
        .file("spec/a.json", before())
        .file("spec/draft.json", resource("/drafts", &[]));
    let project = committed(project)
        .config("schemas = 'spec'\ndont_parse = 'spec/draft.json'")
        .file("spec/a.json", after());
    assert_finds_the_break(&since_head(&project));
}

#[test]
fn a_project_is_followed_to_its_former_folder() {
    for (former, present, folder, arguments) in [
        ("api/", "services/api/", "services/api", ""),
        ("api/", "services/api/", "services/api/v1", ""),
        ("api/", "services/api/", "", "services/api"),
        ("", "api/", "api", ""),
        ("api/", "", "", ""),
    ] {
        let project = Project::new()
            .file(&format!("{former}docs-config.toml"), "schemas = 'v1'")
            .file(&format!("{former}v1/a.json"), before());
        let project = committed(project);
        for name in ["docs-config.toml", "v1"] {
            rename(
                &project,
                &format!("{former}{name}"),
                &format!("{present}{name}"),
            );
        }
        project.write(&format!("{present}v1/a.json"), after());

        let run = diff_in(&project, folder, &format!("--since HEAD {arguments}"));
        assert_finds_the_break(&run);
        assert_has(&run.stderr, &["where its files were at `HEAD`"]);
    }
}

#[test]
fn schemas_without_a_configuration_are_followed_too() {
    for arguments in ["schemas", "schemas/a.json", ""] {
        let former = if arguments.is_empty() {
            "old/schemas"
        } else {
            "spec"
        };
        let project = committed(Project::new().file(&format!("{former}/a.json"), before()));
        rename(&project, former, "schemas");
        project.write("schemas/a.json", after());
        commit(&project);
        assert_finds_the_break(&diff_in(
            &project,
            "",
            &format!("--since HEAD~ {arguments}"),
        ));
    }
}

#[test]
fn a_project_that_cannot_be_followed_is_not_taken_for_new() {
    let project = committed(Project::new().file("spec/a.json", before()));
    fs::remove_file(project.path("spec/a.json")).unwrap();
    project.write("schemas/b.json", after());

    let run = since_head(&project);
    assert_eq!(run.status, Some(1));
    assert_has(&run.stderr, &["cannot tell where", "spec/a.json"]);
}

#[test]
fn three_dots_compare_with_the_merge_base() {
    let project = committed(Project::new().file("schemas/a.json", before()));
    git(&project, "branch work");
    project.write("schemas/b.json", resource("/others", &[]));
    commit(&project);
    git(&project, "checkout -q work");
    project.write("schemas/a.json", after());

    assert_finds_the_break(&diff_in(&project, "", "--since main..."));
    assert_has(
        &diff_in(&project, "", "--since main").stdout,
        &["GET /others"],
    );

    git(&project, "checkout -q --orphan unrelated");
    commit(&project);
    assert_has(
        &diff_in(&project, "", "--since main...").stderr,
        &["share", "shallow"],
    );
}

#[test]
fn the_variables_of_a_hook_do_not_mislead() {
    let project = committed(Project::new().file("api/schemas/a.json", before()));
    git(&project, "worktree add -q linked");
    project.write("linked/api/schemas/a.json", after());

    let git_dir = project.path(".git/worktrees/linked");
    for work_tree in [None, Some(".".into()), Some(project.path("linked"))] {
        let mut command = project.command("diff --since HEAD");
        command.current_dir(project.path("linked/api"));
        command.env("GIT_DIR", &git_dir);
        command.env("GIT_INDEX_FILE", git_dir.join("index"));
        command.envs(work_tree.map(|path| ("GIT_WORK_TREE", path)));
        assert_finds_the_break(&Run::of(&mut command));
    }
}

#[test]
fn an_absolute_path_is_an_error_alone_and_unsure_beside_others() {
    for (others, status) in [("", 1), ("'more',", 0)] {
        let project = Project::new()
            .file("schemas/a.json", before())
            .file("more/b.json", resource("/others", &[]));
        let absolute = project.path("schemas");
        let config = format!("schemas = [{others} '{}']", absolute.display());
        let project = committed(project.config(&config)).file("schemas/a.json", after());

        let run = since_head(&project);
        assert_eq!(run.status, Some(status), "{run:?}");
        assert_has(&format!("{run:?}"), &["is named by an absolute path"]);
        assert_eq!(
            project.run("diff --since HEAD --fail-on unsure").status,
            Some(1)
        );
    }
}

#[test]
fn an_ignored_file_is_unsure_until_it_is_allowed() {
    let project = Project::new()
        .file(".gitignore", "built.json")
        .file("schemas/a.json", before())
        .file("schemas/built.json", resource("/others", &[]));
    let project = committed(project);
    assert_has(
        &since_head(&project).stdout,
        &["unsure[not-compared]: `schemas/built.json` is ignored by git"],
    );

    let changes = parse(&project.succeed("diff --since HEAD --format json").stdout);
    assert_eq!(column(&changes, "level"), ["unsure", "info"]);
    assert_eq!(column(&changes, "uri"), ["null", "/others"]);

    let project = project.config("allow = 'not-compared:schemas/built.json'");
    project.succeed("diff --since HEAD --fail-on unsure");
}

#[test]
fn a_submodule_is_unsure_only_if_schemas_are_looked_for_in_it() {
    let with_reference = book(
        json!({"properties": {"a": {"$ref": "../vendor/lib/a.json"}}}),
        json!({}),
    );
    for (path, schema, is_unsure) in [
        ("schemas/lib", before(), true),
        ("vendor/lib", with_reference.to_string(), true),
        ("vendor/lib", before(), false),
    ] {
        let project = committed(Project::new().file("schemas/a.json", schema));
        let entry = format!("160000,{},{path}", "1".repeat(40));
        git(&project, &format!("update-index --add --cacheinfo {entry}"));
        git(&project, "commit -q -m submodule");

        let told = since_head(&project).stdout;
        assert_eq!(told.contains("is a submodule"), is_unsure, "{path}: {told}");
        assert_eq!(told.contains("No changes"), !is_unsure, "{path}: {told}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_inside_the_commit() {
    use std::os::unix::fs::symlink;

    for is_absolute in [false, true] {
        let project = Project::new()
            .file("schemas/b.json", resource("/others", &[]))
            .file("shared/a.json", before());
        let target = if is_absolute {
            project.path("shared")
        } else {
            "../shared".into()
        };
        symlink(target, project.path("schemas/shared.d")).unwrap();
        let project = committed(project).file("shared/a.json", after());

        let run = since_head(&project);
        if is_absolute {
            assert_has(
                &run.stdout,
                &["unsure[not-compared]: `schemas/shared.d` is a link"],
            );
        } else {
            assert_finds_the_break(&run);
        }
    }
}

#[test]
fn a_folder_outside_the_repository_is_no_pass() {
    let project = Project::new()
        .file("outside/a.json", before())
        .file("inside/docs-config.toml", "schemas = '../outside'");
    for step in ["init -q", "add -A", "commit -q -m step"] {
        git(&project, &format!("-C inside {step}"));
    }

    let run = diff_in(&project, "inside", "--since HEAD");
    assert_eq!(run.status, Some(1));
    assert_has(
        &run.stderr,
        &["../outside, which is outside the repository"],
    );
}

#[test]
fn errors_in_the_commit_name_no_temporary_path() {
    let project = committed(Project::new().file("schemas/a.json", "{"));
    project.write("schemas/a.json", after());
    assert_has(
        &since_head(&project).stderr,
        &["schemas/a.json", "in the old version"],
    );
}

/// Returns an OpenAPI document with the operation of [`resource`], whose schema is in `book.yaml`.
fn split_document() -> String {
    let content = json!({"application/json": {"schema": {"$ref": "schemas/book.yaml"}}});
    let operation = json!({"responses": {"200": {"description": "Fine.", "content": content}}});
    json!({"openapi": "3.1.0", "paths": {"/books": {"get": operation}}}).to_string()
}

#[test]
fn a_fragment_of_an_openapi_document_is_taken_from_the_commit() {
    let project = Project::new()
        .file("openapi.json", split_document())
        .file("schemas/book.yaml", "properties: {id: {}, isbn: {}}");
    let project = committed(project);
    project.write("schemas/book.yaml", "properties: {id: {}}");

    assert_finds_the_break(&since_head(&project));
}

#[test]
fn the_commit_before_a_move_to_openapi_is_compared() {
    let project = committed(Project::new().file("schemas/a.json", before()));
    fs::remove_file(project.path("schemas/a.json")).unwrap();
    project.write("openapi.json", split_document());
    project.write("schemas/book.yaml", "properties: {id: {}}");
    project.write("docs-config.toml", "schemas = ['openapi.json']");

    assert_finds_the_break(&since_head(&project));
}
