//! Help, completions, and the conventions of a command line.

use std::process::Stdio;

use crate::support::*;

#[test]
fn help_has_examples_and_wrong_usage_is_exit_2() {
    let project = Project::new();
    for command in [
        "",
        "build",
        "watch",
        "check",
        "model",
        "export",
        "init",
        "completions",
    ] {
        assert_has(
            &project.succeed(&format!("{command} --help")).stdout,
            &["Example", &format!("  docs {command}")],
        );
    }
    for wrong in ["", "biuld", "build --nope", "export pdf", "watch --port x"] {
        assert_eq!(project.run(wrong).status, Some(2), "{wrong}");
    }
    assert_has(
        &project.succeed("completions bash").stdout,
        &["--message-format"],
    );
}

#[test]
fn quiet_is_silent_and_a_pipe_gets_no_colour() {
    let project = Project::new().file(
        "schemas/a.json",
        r#"{"properties": {"a": {"type": "int"}}}"#,
    );
    let (quiet, loud) = (project.succeed("build --quiet"), project.succeed("build"));
    assert_eq!(quiet.stdout + &quiet.stderr + &loud.stdout, "");
    assert!(loud.stderr.contains("warning") && !loud.stderr.contains('\x1b'));
}

#[test]
fn an_export_replaces_its_file_and_leaves_nothing_beside_it() {
    let project = Project::of(&plain("Book")).file("out/API.md", "old");
    project.succeed("export markdown --out out/API.md");
    assert_eq!(
        tree(&project.path("out")),
        [(
            "API.md".to_owned(),
            project.succeed("export markdown").stdout
        )]
        .into()
    );
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let project = Project::of(&plain("Book"));
    for command in ["model", "export markdown", "completions zsh", "build"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = project
            .command(command)
            .stdout(Stdio::from(writer.try_clone().unwrap()))
            .stderr(writer)
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(0), "{command}");
    }
}

/// `cargo install --git` looks into every folder that is not hidden, and refuses to choose between two packages.
#[test]
fn installing_from_git_finds_one_package() {
    let is_searched = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target" || name == "node_modules")
    };
    let entries = walkdir::WalkDir::new(env!("CARGO_MANIFEST_DIR"))
        .into_iter()
        .filter_entry(is_searched)
        .flatten();
    assert_eq!(
        entries
            .filter(|entry| entry.file_name() == "Cargo.toml")
            .count(),
        1
    );
}
