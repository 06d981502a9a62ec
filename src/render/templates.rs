//! The templates, compiled: the built-in ones, then the theme's, then the user's, each replacing those before by name.

use std::collections::BTreeMap;
use std::sync::Arc;

use handlebars::Handlebars;
use handlebars::template::Template;
use include_dir::{Dir, include_dir};
use rayon::prelude::*;

use super::dialect::Dialect;
use super::labels::Labels;
use super::theme::Theme;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, Source};
use crate::hooks::Hooks;
use crate::limits;
use crate::load::{Disk, Wanted, paths};

pub static BUILT_IN_TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");
pub const EXTENSIONS: &[&str] = &["hbs", "handlebars"];

pub struct Origin {
    pub source: Arc<Source>,
    pub is_users: bool,
}

pub struct Templates {
    pub compiled: Vec<(String, Template)>,
    pub origins: BTreeMap<String, Origin>,
}

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN_TEMPLATES.contains(format!("{name}.hbs"))
}

impl Templates {
    pub fn load(
        disk: &Disk,
        config: &Config,
        theme: &Theme,
        labels: &Labels,
        hooks: &Hooks,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut origins = BTreeMap::new();
        for file in BUILT_IN_TEMPLATES.files().chain(theme.built_in.dirs().flat_map(Dir::files)) {
            let name = paths::stem(file.path());
            let source =
                Source::new(format!("(built-in) {name}.hbs"), file.contents_utf8().unwrap_or_default().to_owned());
            origins.insert(name, Origin { source: Arc::new(source), is_users: false });
        }
        let own = config.files(disk, &config.templates, Wanted::Extensions(EXTENSIONS), diagnostics);
        for path in theme.templates.iter().chain(&own) {
            match disk.text(path, &config.name_of(path)) {
                Ok(source) => {
                    drop(origins.insert(
                        paths::stem(path).trim_end_matches(".html").to_owned(),
                        Origin { source, is_users: true },
                    ))
                }
                Err(error) => diagnostics.push(error),
            }
        }
        let compile = |(name, origin): (&String, &Origin)| {
            let mut template = compile(name, &origin.source)?;
            Dialect { labels, hooks, is_users: origin.is_users }.adapt(&mut template);
            Ok((name.clone(), template))
        };
        let mut compiled = Vec::new();
        for outcome in origins.par_iter().map(compile).collect::<Vec<_>>() {
            match outcome {
                Ok(template) => compiled.push(template),
                Err(error) => diagnostics.push(error),
            }
        }
        Self { compiled, origins }
    }

    pub fn has_users(&self) -> bool {
        self.origins.values().any(|origin| origin.is_users)
    }
}

fn compile(name: &str, source: &Arc<Source>) -> Result<Template, Diagnostic> {
    check_nesting(source)?;
    // An indented partial would indent the code samples in it.
    let mut registry = Handlebars::new();
    registry.set_prevent_indent(true);
    let text = super::dialect::spell_out_inverse_sections(&source.text);
    registry.register_template_string(name, &text).map_err(|error| {
        let (line, column) = error.pos().unwrap_or((1, 1));
        let reason = error.reason().to_string();
        Diagnostic::error(
            Code::Template,
            format!("this template does not parse: {}", reason.lines().next().unwrap_or_default()),
        )
        .at(Location::new(source, source.span_at(line, column)))
        .help("check that each `{{` has its `}}` and each block its end")
    })?;
    Ok(registry.get_template(name).cloned().unwrap_or_default())
}

/// The parser and the renderer both recurse on blocks and subexpressions.
fn check_nesting(source: &Arc<Source>) -> Result<(), Diagnostic> {
    // For each open block, how many `else if` it has had: each nests one deeper.
    let mut open: Vec<usize> = Vec::new();
    for (at, _) in source.text.match_indices("{{") {
        let tag = source.text[at + 2..].trim_start_matches(['~', ' ', '{']);
        let tag = &tag[..tag.find("}}").unwrap_or(tag.len())];
        match tag.as_bytes() {
            [b'#', ..] | [b'^', _, ..] => open.push(1),
            [b'/', ..] => drop(open.pop()),
            _ if tag.starts_with("else ") => open.last_mut().into_iter().for_each(|depth| *depth += 1),
            _ => {}
        }
        let brackets = if tag.starts_with('!') { 0 } else { tag.matches(['(', '[', '{']).count() };
        if open.iter().sum::<usize>() + brackets > limits::NESTING {
            let message = format!("this template nests deeper than the limit of {} levels", limits::NESTING);
            return Err(Diagnostic::error(Code::LimitExceeded, message)
                .at(Location::new(source, (at..at + 2).into()))
                .help("move inner blocks to a partial"));
        }
    }
    Ok(())
}
