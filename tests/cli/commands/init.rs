//! `docs init`.

use crate::support::*;

#[test]
fn init_starts_a_project_that_builds_strictly_and_overwrites_nothing() {
    let project = Project::new();
    project.succeed("init");
    project.succeed("build --strict");
    let uncommented = project
        .read("docs-config.toml")
        .lines()
        .map(|line| match line.strip_prefix("# ") {
            Some(setting)
                if setting.starts_with('[')
                    || (setting.contains(" = ")
                        && !setting.contains("logo")
                        && !setting.contains("guides")) =>
            {
                format!("{setting}\n")
            }
            _ => format!("{line}\n"),
        })
        .collect::<String>();
    project.write("docs-config.toml", &uncommented);
    project.succeed("build --strict");
    assert_has(
        &project.read("dist/index.html"),
        &["My API", "401 Unauthorized"],
    );
    assert_has(&project.succeed("init").stderr, &["Kept docs-config.toml"]);
    assert_eq!(project.read("docs-config.toml"), uncommented);
}

#[test]
fn init_finds_the_schemas_that_are_there() {
    let project = Project::new()
        .json("p/api/v1/a.json", &plain("A"))
        .json("p/api/v1/deep/b.json", &plain("B"))
        .json("p/c.json", &plain("C"))
        .file("p/data/x.json", "[]");
    project.succeed("init p");
    assert_has(
        &project.read("p/docs-config.toml"),
        &["schemas = [\"api/v1\", \"c.json\"]"],
    );
    assert!(!project.path("p/schemas").exists());
}
