//! Markdown as GitHub shows it, in guides, descriptions and the export.

use serde_json::json;

use crate::support::*;

/// A project with `text` as a guide, and as the description of a resource and of its field.
fn everywhere(text: &str) -> Project {
    let schema = json!({"description": text, "properties": {"id": {"description": text}}});
    Project::of(&book(schema, json!({})))
        .config("guides = 'g.md'")
        .file("g.md", text)
}

#[track_caller]
fn assert_shows(text: &str, wanted: &[&str]) {
    let site = everywhere(text).site();
    for page in ["book.html", "guides/g.html"] {
        assert_has(site[page].split_once("<main").unwrap().1, wanted);
        assert_ids_are_sound(&site[page]);
    }
}

#[track_caller]
fn assert_ids_are_sound(page: &str) {
    let after = |start: &'static str| {
        page.split(start)
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
    };
    let mut ids = std::collections::BTreeSet::new();
    after(" id=\"").for_each(|id| assert!(ids.insert(id), "{id} is repeated"));
    after(" href=\"#").for_each(|id| assert!(ids.contains(id), "{id} is missing"));
}

#[test]
fn alerts_tasks_and_columns_are_shown_with_or_without_raw_html() {
    for html in ["", "\n\n<b class=\"alert\">b</b>"] {
        assert_shows(
            &format!(
                "> [!TIP]\n> Mind.\n\n- [x] A\n- [ ] B\n\n| a | b |\n|:-:|--:|\n| 1 | 2 |{html}"
            ),
            &[
                "alert-tip\">",
                "<strong>Tip</strong>",
                "aria-label=\"Not done\">",
                "<th align=\"center\">a",
                "<td align=\"right\">2",
            ],
        );
    }
    let project = everywhere("> [!WARNING]\n> Achtung").config("labels.warning = 'Warnung'");
    assert_has(&project.site()["book.html"], &["<strong>Warnung</strong>"]);
}

#[test]
fn footnotes_are_numbered_by_use_and_none_is_lost() {
    let text = "One[^B] two[^a] again[^b].\n\n[^a]: Alpha\n[^b]: Bravo\n[^c]: Unused\n\nEnd";
    assert_shows(
        text,
        &[
            "End</p>\n<ol class=\"footnotes\"",
            "<li id=\"fn-1\">\n<p>Bravo",
            "Unused",
        ],
    );
    assert_has(
        &everywhere(text).site()["guides/g.html"],
        &["content=\"One two again.\""],
    );
}

#[test]
fn a_guides_heading_has_githubs_anchor_and_its_plain_one() {
    let page = &everywhere("# T\n## rate_limit & v1.2\n## Same\n## Same\n## Same\n## \\_nav\n## ?")
        .site()["guides/g.html"];
    assert_ids_are_sound(page);
    assert_has(
        page,
        &[
            "<h2 id=\"rate_limit--v12\"><span id=\"rate-limit-v1-2\">",
            "<h2 id=\"same-1\"><span id=\"same-2\">",
            "<h2 id=\"same-3\">Same",
        ],
    );
}

#[test]
fn headings_in_descriptions_fit_the_outline_and_take_no_id_of_the_page() {
    let text = "[Go](#book-act) [Raw](#old)\n\n#### Book act\n\n###### Deep\n\n<h1>Top</h1><a name=old></a>";
    let project = everywhere(text);
    project.succeed("check");
    let page = &project.site()["book.html"];
    assert_ids_are_sound(page);
    assert_has(
        page,
        &[
            "<section class=\"row endpoint\" id=\"book-act\">",
            "href=\"#book-act-2\">Go",
            "href=\"#book-act-3\">Go",
        ],
    );
    assert_has(
        page,
        &[
            "<h2 id=\"book-act-2\"",
            "<h3 id=\"deep\"",
            "<h2 id=\"top\"",
            "<h4 id=\"book-act-3\"",
            "<h5 id=\"deep-2\"",
        ],
    );
}

#[test]
fn addresses_become_links() {
    assert_shows(
        "See www.a.test/x, (https://a.test/b_(c)). Ask me@a.test! 詳細はhttps://a.test/d。 Not a.rs or <a href=\"https://b.test\">https://c.test</a>",
        &[
            "<a href=\"http://www.a.test/x\">www.a.test/x</a>,",
            "(<a href=\"https://a.test/b_(c)\">",
            "<a href=\"mailto:me@a.test\">",
            "<a href=\"https://a.test/d\">https://a.test/d</a>。 Not a.rs or <a href=\"https://b.test\">https://c.test</a>",
        ],
    );
    assert_shows("Ask me@a.test", &["mailto:me@a.test"]);
    assert_shows(
        "Try http://localhost:3000/a?b.",
        &[">http://localhost:3000/a?b</a>."],
    );
}

#[test]
fn emphasis_works_beside_cjk_punctuation() {
    assert_shows(
        "これは**「必須」**です。**`id`**を*（任意）*と**[本](section:book)**へ。**굵게(a)**는 `あ**。**い` 2**(a)**b",
        &[
            "これは<strong>「必須」</strong>です。<strong><code>id</code></strong>を<em>（任意）</em>と<strong><a ",
            "本</a></strong>へ。<strong>굵게(a)</strong>는 <code>あ**。**い</code> 2**(a)**b",
        ],
    );
    let project = Project::of(&plain("Book"))
        .config("guides = 'g.md'")
        .file("g.md", "あ**「い」**う[x](#no)");
    assert_has(
        &project.fail("check --message-format short"),
        &["g.md:1:10:"],
    );
}

#[test]
fn code_keeps_its_language_and_gets_colours() {
    assert_shows(
        "```toml title=a\na = \"<b>\" # c\n```\n```swift\nlet a = 1\n```\n```no\"such\nlet\n```",
        &[
            "<code class=\"language-toml\">",
            "<span class=\"s\">\"&lt;b&gt;\"</span> <span class=\"c\"># c",
            "<span class=\"w\">let</span> a",
            "<code class=\"language-no&quot;such\">let<",
        ],
    );
}

#[test]
fn the_export_says_the_same_in_a_block_and_in_a_cell() {
    let text = "あ**「い」**う[^x] [Go](#limits)\n\n## Limits\n\n> [!NOTE]\n> Mind.\n\n- [x] Done\n\n```sh\nls -l\n```\n\n[^x]: Here.\n\n    More.";
    let export = everywhere(text).succeed("export markdown").stdout;
    let row = export
        .lines()
        .find(|line| line.starts_with("| `id`"))
        .unwrap();
    assert_has(
        &export,
        &[
            "\n> [!NOTE]\n> Mind.",
            "\n- [x] Done",
            "\n<sup>1</sup> Here.\n\nMore.",
        ],
    );
    assert_has(
        row,
        &[
            "あ<strong>「い」</strong>う<sup>1</sup>",
            "**Note:** Mind.",
            "☑ Done",
            "`ls -l`",
            "<sup>1</sup> Here.",
        ],
    );
    let anchor = row
        .split_once("[Go](#")
        .unwrap()
        .1
        .split_once(')')
        .unwrap()
        .0;
    assert_has(row, &[&format!("<a id=\"{anchor}\"></a>**Limits**")]);
}

#[test]
fn the_language_sets_the_direction() {
    for (language, theme, direction) in [
        ("ar", "default", "rtl"),
        ("HE-il", "plain", "rtl"),
        ("az-Arab", "default", "rtl"),
        ("ar-Latn", "plain", "ltr"),
        ("arn", "default", "ltr"),
    ] {
        let site = Project::of(&plain("Book"))
            .config(&format!("language = '{language}'\ntheme = '{theme}'"))
            .site();
        assert_has(&site["book.html"], &[&format!("dir=\"{direction}\"")]);
    }
}

#[test]
fn an_untranslated_description_keeps_its_direction() {
    let schema =
        json!({"description": "API للكتب.", "properties": {"id": {"description": "Its number."}}});
    let site = Project::of(&book(schema, json!({})))
        .config("language = 'ar'")
        .site();
    assert_has(
        &site["book.html"],
        &["<p>API للكتب.</p>", "<p dir=\"ltr\">Its number.</p>"],
    );
}
