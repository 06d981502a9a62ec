//! Front matter, and the guides that it hides.

use crate::support::*;

fn with_guide(text: &str) -> Project {
    Project::of(&plain("Book"))
        .config("guides = 'guides'")
        .file("guides/g.md", text)
}

#[test]
fn a_rule_loses_nothing() {
    for text in [
        "# T\n\nAlpha\n\n---\n## Two\n\nBravo\n\n---\n",
        "---\nAlpha\n\nBravo\n\n---\n",
        "---\n# Alpha\n---\nBravo",
        "---\n\nAlpha: Bravo\n\n---\n",
        "---\n## Alpha\n\nNote: Bravo\n\n---\n",
        "---\n- Alpha\n- Bravo\n---\n",
        "---\nAlpha: it is: so\nBravo\n---\n",
        "---\nAlpha: Bravo\n",
        "\n---\ndraft: Alpha\n---\nBravo",
        "\n---\ntitle: Alpha\nhidden: false\n---\nBravo",
        "---\n\nPublished: Alpha\n\n---\nBravo",
        "+++\nAlpha Bravo\n+++\n",
    ] {
        let project = with_guide(text);
        let page = &project.site()["guides/g.html"];
        assert_has(page.split_once("<main").unwrap().1, &["Alpha", "Bravo"]);
        assert!(project.codes().is_empty(), "{text}");
    }
}

#[test]
fn front_matter_gives_the_title_and_is_not_shown() {
    for text in [
        "---\ntitle: 'A: b' # zebra\ndraft: No\n---\nText",
        "\u{feff}---\r\nzebra: [1]\r\ntitle: >\r\n  A:\r\n  b\r\n...\r\nText",
        "+++\ntitle = \"A: b\"\nprivate = false\n[zebra]\n+++\nText",
        "---\ntitle: 'A: b'\npublished: 2024-05-01\n---\nText",
        "---\ntitle: A: b\nzebra: 1\n---\nText",
    ] {
        let project = with_guide(text);
        project.succeed("check");
        let page = &project.site()["guides/g.html"];
        assert_has(page, &[">A: b</h1>", "<p>Text</p>"]);
        assert!(!page.contains("zebra"), "{text}");
    }
}

#[test]
fn a_hidden_guide_is_nowhere_and_nor_are_its_images() {
    for (front_matter, codes) in [
        ("---\ndraft: true\n---", &[][..]),
        ("---\n\nprivate: YES\n---", &[]),
        ("---\n{Draft: 'on', private: false}\n---", &[]),
        ("+++\ndraft = true\n+++", &[]),
        ("---\nhidden: true\n---", &[]),
        ("---\nhideFromDocs: yes\n---", &[]),
        ("+++\nx-internal = true\n+++", &[]),
        ("---\nPublished: false\n---", &[]),
        (
            "---\ntitle: a: b\npublished: no # yet\n---",
            &["front-matter"],
        ),
        ("\n---\nprivate: true\n---", &["front-matter"]),
        (" \r\n\r\n+++\r\ndraft = true\r\n+++", &["front-matter"]),
        (
            "\n\n---\ntitle: a: b\npublished: false\n---",
            &["front-matter"],
        ),
        ("---\nprivate: maybe\n---", &["front-matter"]),
        ("---\ntitle: a: b\ndraft: true\n---", &["front-matter"]),
    ] {
        let project = with_guide("# Shown")
            .config("guides = 'guides'\nsite_url = 'https://example.com'")
            .file(
                "guides/zebra.md",
                format!("{front_matter}\n# Zebra\n![](zebra.svg)"),
            )
            .file("guides/zebra.svg", "<svg/>");
        let site = project.site();
        assert!(site.contains_key("guides/g.html"));
        assert!(
            !format!("{site:?}").to_lowercase().contains("zebra"),
            "{front_matter}"
        );
        assert_eq!(project.codes(), codes, "{front_matter}");
    }
}

#[test]
fn a_hidden_guide_that_is_static_or_linked_is_reported() {
    let project =
        with_guide("---\ndraft: true\n---\n").config("guides = 'guides'\nstatic = 'guides'");
    assert_has(
        &project.succeed("build --strict").stderr,
        &["`static` publishes its file as g.md"],
    );
    let project = project
        .config("guides = 'guides'")
        .file("guides/a.md", "[Next](g.md)");
    assert_eq!(project.codes(), ["broken-link"]);
}

#[test]
fn a_name_that_windows_reserves_gets_a_suffix() {
    let site = with_guide("[Ports](02-COM3.md)")
        .file("guides/02-COM3.md", "Ports")
        .site();
    assert!(site.contains_key("guides/com3-guide.html"));
    assert_has(
        &site["guides/g.html"],
        &["<a href=\"../guides/com3-guide.html\">Ports</a>"],
    );
}

#[test]
fn guides_of_one_name_are_named_by_their_folders_and_keep_their_plain_pages() {
    let files = [
        "README.md",
        "pay/README.md",
        "v1/intro.md",
        "v1-intro.md",
        "v2/intro.md",
        "2-webhooks/index.md",
    ];
    let project = files
        .iter()
        .fold(with_guide("[Pay](pay/)"), |project, name| {
            project.file(
                &format!("guides/{name}"),
                format!("# {name}\n[Books](../book.html#book)"),
            )
        });
    project.succeed("check");
    let site = project.site();
    for (file, pages) in [
        ("README.md", &["readme"][..]),
        ("pay/README.md", &["pay", "readme-2"]),
        ("v1/intro.md", &["v1-intro-2", "intro"]),
        ("v1-intro.md", &["v1-intro"]),
        ("v2/intro.md", &["v2-intro", "intro-2"]),
        ("2-webhooks/index.md", &["webhooks", "index"]),
    ] {
        pages.iter().for_each(|page| {
            assert_has(
                &site[&format!("guides/{page}.html")],
                &[&format!("<title>{file} ")],
            )
        });
    }
    assert_has(
        &site["guides/g.html"],
        &["href=\"../guides/pay.html\">Pay<"],
    );
    assert!(!site["llms.txt"].contains("guides/intro"));
}
