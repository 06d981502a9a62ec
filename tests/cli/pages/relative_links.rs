//! Relative links: the files that they bring, and the check of where they lead.

use serde_json::json;

use crate::support::*;

fn with_guide(text: &str) -> Project {
    Project::of(&plain("Book"))
        .config("guides = 'guides'\nstatic = 'public'")
        .file("public/terms.html", "")
        .file("guides/other.md", "# Other\n## Café au_lait")
        .file("guides/g.md", text)
}

#[test]
fn linked_files_are_copied() {
    let project = with_guide(
        "[a](my%20prices.csv) <A HREF=../sdk.tar.gz>b</A> [c](../schemas/api.json#/links)",
    )
    .file("guides/my prices.csv", "1,2")
    .file("sdk.tar.gz", "gz");
    project.succeed("check");
    let site = project.site();
    for (start, end, content) in [
        ("my-prices-", ".csv", "1,2"),
        ("sdk-", ".tar.gz", "gz"),
        ("api-", ".json", "Book"),
    ] {
        let (name, copy) = site
            .iter()
            .find(|(name, _)| name.starts_with(&format!("assets/{start}")))
            .unwrap();
        assert!(name.ends_with(end) && copy.contains(content), "{name}");
        assert_has(&site["guides/g.html"], &[&format!("href=\"../{name}")]);
    }
}

#[test]
fn what_is_not_for_readers_is_never_copied() {
    let outside = Project::new().file("far.txt", "zebra");
    let far = format!(
        "../../{}/far.txt",
        outside.path("").file_name().unwrap().display()
    );
    let mut cases = vec![
        ("../.env", "starts with a dot"),
        ("../%2Egit/config", "starts with a dot"),
        ("../docs-config.toml", "is the configuration"),
        ("draft.md", "not one of the guides"),
        ("../old.json", "private parts"),
        (&far, "outside the project"),
    ];
    let project = with_guide("")
        .config("guides = 'guides' # zebra")
        .file(".env", "zebra")
        .file(".git/config", "zebra")
        .file("guides/draft.md", "---\ndraft: true\n---\nzebra")
        .json(
            "old.json",
            &json!({"type": "object", "properties": {"zebra": {"private": true}}}),
        );
    #[cfg(unix)]
    for (link, target, reason) in [
        ("a.png", "../.env", "starts with a dot"),
        ("b.txt", "draft.md", "not one of the guides"),
    ] {
        std::os::unix::fs::symlink(target, project.path("guides").join(link)).unwrap();
        cases.push((link, reason));
    }
    for (url, reason) in cases {
        project.write("guides/g.md", format!("[a]({url})"));
        assert_has(&project.fail("check"), &["guides/g.md:1:1", reason]);
        assert!(!format!("{:?}", project.site()).contains("zebra"), "{url}");
    }
}

#[test]
fn a_link_that_may_be_right_gets_no_report() {
    let urls = "other.md#caf%C3%A9-au_lait other.html#café-au-lait ../book.html?a=1#book-act ../book ../ ../index.html#_contents \
        ../terms.html#any ../public/terms.html ../kept.pdf /pricing.html ../../blog/a.html //a.test/b # #top ?a=1 #book-act";
    let links: String = urls
        .split_whitespace()
        .map(|url| format!("[a]({url}) <a href='{url}'>b</a>\n"))
        .collect();
    let project = with_guide(&links).file("dist/kept.pdf", "");
    assert_eq!(project.problems(), Vec::<serde_json::Value>::new());
    project.succeed("build --strict");
}

#[test]
fn a_dead_link_gets_its_place_and_a_hint() {
    for (link, hint) in [
        ("[a](../book.html#book-atc)", "`#book-act`"),
        ("<a href=\"other.md#othr\">a</a>", "`#other`"),
        ("[a](#other)", "`other.html#other`"),
        ("[a](book.html)", "`../book.html`"),
        ("[a](../bok.html)", "`../book.html`"),
        ("[a](othr.md)", "`othr.md` is no page"),
        ("[a](gone.pdf)", "guides/gone.pdf in the project"),
        ("<img src=gone.png>", "cannot be found"),
    ] {
        assert_has(
            &with_guide(&format!("# G\n\nSee {link}")).fail("check"),
            &["guides/g.md:3:5", hint],
        );
    }
}

#[test]
fn a_page_that_an_earlier_build_left_does_not_count() {
    let project = with_guide("[a](other.html)");
    project.succeed("build --strict");
    std::fs::remove_file(project.path("guides/other.md")).unwrap();
    assert_eq!(project.codes(), ["broken-link"]);
}

#[test]
fn a_descriptions_anchor_is_found_on_any_page_or_reported_where_it_stands() {
    let fields = "title: Shelf\nproperties:\n  a: {description: '[Right](#limits)'}\n  b: {description: '[Wrong](#limit)'}\n  c: {description: \"<a href=\\\"#limit\\\">x</a>\"}\n";
    let project = Project::of(&book(json!({"description": "## Limits"}), json!({})))
        .file("schemas/shelf.yaml", fields);
    assert_eq!(column(&project.problems().into(), "line"), ["4", "5"]);
    assert_has(
        &project.site()["shelf.html"],
        &["<a href=\"book.html#limits\">Right"],
    );
}
