//! Builds the examples of the manual, and looks for the results that it promises.
//!
//! A second word after a code block's language says what the block is. Readers do not see it.
//!
//! | Word                | The block is                                                  |
//! | ------------------- | ------------------------------------------------------------- |
//! | `file`              | A whole file                                                  |
//! | `append`, `prepend` | Text for the end or the start of a file                       |
//! | `link`              | One more entry for the `links` of a JSON file                 |
//! | `result`            | Something that the site shows; for `text`, each of its lines  |
//!
//! The file is the one that the last code span before the block names. The tutorial is one project.
//! On any other page, each section starts a new one.

use fancy_regex::Regex;
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};

use super::pages;
use crate::support::*;

const TUTORIAL: &str = "docs/tutorial.md";

struct CodeBlock {
    language: String,
    role: String,
    file: String,
    code: String,
}

/// The code blocks that have a role, for each section of a page.
fn sections(page: &str) -> Vec<Vec<CodeBlock>> {
    let mut sections = vec![Vec::new()];
    let mut last_code_span = String::new();
    let mut open_block = None;
    for event in Parser::new(page) {
        match event {
            Event::Start(Tag::Heading {
                level: HeadingLevel::H2,
                ..
            }) => sections.push(Vec::new()),
            Event::Code(span) => last_code_span = span.into_string(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                if let Some((language, role)) = info.split_once(' ') {
                    open_block = Some(CodeBlock {
                        language: language.to_owned(),
                        role: role.to_owned(),
                        file: last_code_span.clone(),
                        code: String::new(),
                    });
                }
            }
            Event::Text(text) => {
                if let Some(block) = &mut open_block {
                    block.code.push_str(&text);
                }
            }
            Event::End(TagEnd::CodeBlock) => {
                if let Some(block) = open_block.take() {
                    sections.last_mut().unwrap().push(block);
                }
            }
            _ => {}
        }
    }
    sections
}

fn without_white_space(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Builds strictly, and gives the text of all pages without tags or white space.
fn shown_text(project: &Project) -> String {
    project.succeed("build --strict");
    let tag = Regex::new("<[^>]*>").unwrap();
    let mut shown = String::new();
    for (name, html) in tree(&project.path("dist")) {
        if name.ends_with(".html") {
            shown.push_str(&tag.replace_all(&html, ""));
        }
    }
    let entities = [
        ("&quot;", "\""),
        ("&#x27;", "'"),
        ("&#39;", "'"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&amp;", "&"),
    ];
    for (entity, character) in entities {
        shown = shown.replace(entity, character);
    }
    without_white_space(&shown)
}

fn assert_is_shown(project: &Project, page: &str, result: &CodeBlock) {
    let shown = shown_text(project);
    let pieces = match result.language.as_str() {
        "text" => result.code.lines().collect(),
        _ => vec![result.code.as_str()],
    };
    for piece in pieces {
        assert!(
            shown.contains(&without_white_space(piece)),
            "{page} promises:\n{piece}\nbut the project gives:\n{}",
            project.succeed("export markdown").stdout
        );
    }
}

/// Does what the blocks say, in a new project. Returns how many results it has checked.
fn follow(page: &str, blocks: &[CodeBlock]) -> usize {
    let project = Project::new();
    let mut results = 0;
    for block in blocks {
        let CodeBlock { file, code, .. } = block;
        match block.role.as_str() {
            "file" => project.write(file, code),
            "append" => project.write(file, project.read(file) + code),
            "prepend" => project.write(file, format!("{code}{}", project.read(file))),
            "link" => {
                let mut schema = parse(&project.read(file));
                schema["links"].as_array_mut().unwrap().push(parse(code));
                project.write(file, schema.to_string());
            }
            "result" => {
                assert_is_shown(&project, page, block);
                results += 1;
            }
            other => panic!("{page} has a code block with the unknown role `{other}`"),
        }
    }
    if let Some(last) = blocks.last() {
        assert_eq!(last.role, "result", "{page}: nothing checks {}", last.file);
    }
    results
}

#[test]
fn the_tutorial_gives_what_it_says() {
    let blocks: Vec<_> = sections(&pages()[TUTORIAL]).into_iter().flatten().collect();
    assert!(follow(TUTORIAL, &blocks) >= 6);
}

#[test]
fn each_recipe_gives_what_it_says() {
    let page = "docs/recipes.md";
    let sections = sections(&pages()[page]);
    let recipes = &sections[1..];
    assert!(recipes.len() >= 13);
    for recipe in recipes {
        assert!(follow(page, recipe) > 0, "a recipe shows no result");
    }
}

#[test]
fn the_examples_on_the_other_pages_give_what_they_say() {
    let mut results = 0;
    for (page, text) in pages() {
        if page != TUTORIAL && page != "docs/recipes.md" {
            for section in sections(&text) {
                results += follow(&page, &section);
            }
        }
    }
    assert!(results > 0);
}
