//! Where a reference leads: by the specification first, then by the habits of real projects.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::index::{Index, bare_id, name_in, push_step};
use super::place::{Place, is_name_map};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::load::{Library, Node, Refusal, paths};
use crate::util::text::nearest;
use crate::util::uri::{join, scheme};

/// A suggestion compares against every candidate, so a flood of dangling references among
/// many names gets only so many comparisons.
const MOST_COMPARISONS: usize = 300_000;

pub struct References<'a> {
    pub index: Index<'a>,
    pub library: Library<'a>,
    found: FxHashMap<(u32, Box<str>), u32>,
    /// The hint for each missing document, by the folder that refers to it and its address there.
    hints: FxHashMap<(&'a Path, Box<str>), Option<String>>,
    comparisons: usize,
}

#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub place: Place<'a>,
    /// The schema that owns the target, if that is a `properties` map and no schema.
    pub properties_of: Option<Place<'a>>,
}

fn split(reference: &str) -> (&str, &str) {
    let reference = reference.trim();
    reference.split_once('#').unwrap_or((reference, ""))
}

fn steps(pointer: &str) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    let pointer = pointer.strip_prefix('/').unwrap_or(pointer);
    pointer.split('/').map(|step| {
        if step.contains('~') {
            step.replace("~1", "/").replace("~0", "~").into()
        } else {
            step.into()
        }
    })
}

impl<'a> References<'a> {
    pub fn new(library: Library<'a>) -> Self {
        let mut index = Index::default();
        for document in &library.listed {
            index.add(document);
        }
        Self {
            index,
            library,
            found: FxHashMap::default(),
            hints: FxHashMap::default(),
            comparisons: 0,
        }
    }

    /// Where `reference` leads. If its file is missing, its fragment in the current file stands in, with a warning.
    pub fn resolve(&mut self, from: Place<'a>, reference: &str) -> Option<Target<'a>> {
        self.resolve_as_written(from, reference)
            .unwrap_or_else(|_| self.in_the_current_file(from, reference))
    }

    /// An error if there is no such document.
    pub fn resolve_as_written(
        &mut self,
        from: Place<'a>,
        reference: &str,
    ) -> Result<Option<Target<'a>>, Refusal> {
        let (address, fragment) = split(reference);
        let document = self.index.scopes[from.scope as usize].document;
        if address.is_empty() {
            return Ok(self
                .within(from.scope, fragment)
                .or_else(|| self.within(document, fragment)));
        }
        self.locate(from, address)
            .map(|scope| self.within(scope, fragment))
    }

    fn in_the_current_file(&mut self, from: Place<'a>, reference: &str) -> Option<Target<'a>> {
        let (address, fragment) = split(reference);
        let document = self.index.scopes[from.scope as usize].document;
        let is_another = |target: &Target| target.place.node.address() != from.node.address();
        if fragment.trim_matches('/').is_empty() {
            let lacks_its_hash = address.contains("definitions/") || address.contains("$defs/");
            return self
                .within(document, address)
                .filter(|target| lacks_its_hash && is_another(target));
        }
        let target = self.within(document, fragment).filter(is_another)?;
        let own_names = [
            self.index.scopes[document as usize].root.name,
            name_in(from.file()),
        ];
        if !own_names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(name_in(address)))
        {
            let message = format!(
                "`{address}` cannot be read, so `#{fragment}` of this file is shown in its place"
            );
            let location = from.get("$ref").unwrap_or(from).location();
            let hint = self
                .dangling(from, reference, location.clone())
                .hint()
                .map(str::to_owned);
            self.index.diagnostics.push(
                Diagnostic::warning(Code::UnresolvedRef, message)
                    .at(location)
                    .suggest(hint),
            );
        }
        Some(target)
    }

    /// `place`, or what it leads to if it is only a `$ref` that stands for something that is no schema.
    pub fn follow(
        &mut self,
        mut place: Place<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Place<'a>> {
        for _ in 0..crate::limits::REFERENCE_CHAIN {
            let Some(reference) = place.node.text("$ref") else {
                return Some(place);
            };
            let Some(target) = self.resolve(place, reference) else {
                diagnostics.push(self.dangling(place, reference, place.get("$ref")?.location()));
                return None;
            };
            place = target.place;
        }
        diagnostics.push(super::chains::circular(place.location()));
        None
    }

    fn locate(&mut self, from: Place<'a>, address: &str) -> Result<u32, Refusal> {
        let key = (from.scope, address.into());
        if let Some(scope) = self.found.get(&key) {
            return Ok(*scope);
        }
        let uri = join(&self.index.scopes[from.scope as usize].uri, address);
        let scope = match uri.and_then(|uri| self.index.by_uri.get(&uri)) {
            Some(scope) => *scope,
            None => self.by_habit(from, address)?,
        };
        self.found.insert(key, scope);
        Ok(scope)
    }

    fn by_habit(&mut self, from: Place<'a>, address: &str) -> Result<u32, Refusal> {
        let paths = self.paths(from, address);
        let mut refusal = Refusal::Missing;
        for (position, path) in paths.iter().enumerate() {
            match self.library.open(path) {
                Ok(document) => return Ok(self.index.add(document)),
                Err(why) if position == 0 => refusal = why,
                Err(_) => {}
            }
            // Past the path as written, an id is better evidence than a guess at the folder.
            if let Some(scope) = self.index.by_id.get(bare_id(address)) {
                return Ok(*scope);
            }
        }
        self.index
            .by_id
            .get(bare_id(address))
            .copied()
            .ok_or(refusal)
    }

    /// The files that `address` could mean, most likely first.
    fn paths(&self, from: Place<'a>, address: &str) -> Vec<PathBuf> {
        let folder = from.document.path.parent().unwrap_or(Path::new(""));
        let text = percent_decode_str(address)
            .decode_utf8_lossy()
            .replace('\\', "/");
        let text = text
            .strip_prefix("file://")
            .or(text.strip_prefix("file:"))
            .unwrap_or(&text);
        if scheme(text).is_some() {
            // Files that are published side by side are kept side by side.
            let document =
                &self.index.scopes[self.index.scopes[from.scope as usize].document as usize];
            let published = Path::new(&document.uri).parent().filter(|published| {
                published
                    .components()
                    .take(2)
                    .eq(Path::new(text).components().take(2))
            });
            return published
                .map(|from| paths::absolute(folder, paths::relative(from, Path::new(text))))
                .into_iter()
                .collect();
        }
        let above = folder
            .ancestors()
            .take_while(|above| above.starts_with(self.library.root()) || *above == folder);
        let mut paths: Vec<_> = above
            .map(|above| paths::absolute(above, text.trim_start_matches('/')))
            .collect();
        if text.starts_with('/') {
            paths.push(paths::absolute(folder, text));
        } else if text.starts_with('.') || !text.contains('/') {
            paths.truncate(1);
        }
        paths
    }

    fn within(&self, scope: u32, fragment: &str) -> Option<Target<'a>> {
        let root = self.index.scopes[scope as usize].root;
        let decoded = percent_decode_str(fragment).decode_utf8_lossy();
        let anchor = || {
            self.index
                .anchors
                .get(&(scope, &*decoded))
                .copied()
                .filter(|_| !decoded.starts_with('/'))
        };
        let whole = |place| Target {
            place,
            properties_of: None,
        };
        if fragment.is_empty() {
            return Some(whole(root));
        }
        let forgiving = || match fragment.trim_end_matches('/') {
            "" => Some(whole(root)),
            trimmed => self.walk(root, trimmed),
        };
        anchor()
            .map(whole)
            .or_else(|| self.walk(root, &decoded))
            .or_else(forgiving)
    }

    fn walk(&self, root: Place<'a>, pointer: &str) -> Option<Target<'a>> {
        let (mut place, mut in_map, mut properties_of) = (root, false, None);
        for step in steps(pointer) {
            let (key, node) = match place.node.member(&step) {
                Some(member) => (&*member.key, &member.value),
                None => ("", place.node.items().get(step.parse::<usize>().ok()?)?),
            };
            properties_of = (!in_map && key == "properties").then_some(place);
            let is_keyword = matches!(key, "" | "items" | "links" | "schema")
                || is_name_map(key)
                || key.ends_with("Of");
            let inner = if in_map || !is_keyword {
                place.named(key, node)
            } else {
                place.inner(node)
            };
            (place, in_map) = (self.index.scoped(inner), !in_map && is_name_map(key));
        }
        Some(Target {
            place,
            properties_of,
        })
    }

    /// The warning for a reference that `resolve` could not follow.
    pub fn dangling(&mut self, from: Place<'a>, reference: &str, location: Location) -> Diagnostic {
        let (address, fragment) = split(reference);
        let warning =
            Diagnostic::warning(Code::UnresolvedRef, format!("`{reference}` leads nowhere"))
                .at(location);
        let warning = warning.help("check the spelling of the reference");
        self.comparisons += 100
            + self.index.anchors.len()
            + if address.is_empty() {
                0
            } else {
                self.index.scopes.len()
            };
        if self.comparisons > MOST_COMPARISONS {
            return warning;
        }
        let document = self.index.scopes[from.scope as usize].document;
        let scopes = match if address.is_empty() {
            Ok(from.scope)
        } else {
            self.locate(from, address)
        } {
            Ok(scope) if address.is_empty() => [scope, document],
            Ok(scope) => [scope, scope],
            Err(Refusal::DontParse) => return warning.help("its file is listed in `dont_parse`"),
            Err(Refusal::Outside) => {
                return warning.help("references are not followed outside the project");
            }
            Err(Refusal::Missing) => return warning.suggest(self.hint_for_missing(from, address)),
        };
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let anchors = self
            .index
            .anchors
            .keys()
            .filter(|(scope, _)| *scope == scopes[0])
            .map(|(_, name)| *name);
        let anchor = nearest(
            &fragment,
            anchors.collect::<std::collections::BTreeSet<_>>(),
        )
        .filter(|_| !fragment.contains('/'));
        let pointers = scopes.map(|scope| {
            nearest_pointer(
                self.index.scopes[scope as usize].root.node,
                &fragment,
                &mut self.comparisons,
            )
        });
        let (pointer, whole) = pointers
            .into_iter()
            .max_by_key(|(pointer, whole)| (*whole, pointer.len()))
            .unwrap_or_default();
        warning.help(match (anchor, whole) {
            (Some(anchor), _) => format!("did you mean `{address}#{anchor}`?"),
            (None, true) => format!("did you mean `{address}#{pointer}`?"),
            (None, false) => format!("the nearest pointer that exists is `{address}#{pointer}`"),
        })
    }

    /// Many files often name the same missing one.
    fn hint_for_missing(&mut self, from: Place<'a>, address: &str) -> Option<String> {
        let key = (from.path().parent()?, address.into());
        let hint = self
            .hints
            .get(&key)
            .cloned()
            .unwrap_or_else(|| self.nearest_document(from, address));
        self.hints.insert(key, hint.clone());
        hint
    }

    fn nearest_document(&mut self, from: Place<'a>, address: &str) -> Option<String> {
        let folder = from.document.path.parent()?;
        let mut names: Vec<String> = self
            .index
            .scopes
            .iter()
            .filter_map(|scope| scope.root.id())
            .map(str::to_owned)
            .collect();
        if scheme(address).is_some() {
            let close = nearest(address, names.iter().map(String::as_str))
                .filter(|name| strsim::osa_distance(name, address) < 4);
            let offline =
                "references are never fetched: add a file with this id to the project".to_owned();
            return Some(close.map_or(offline, |name| format!("did you mean `{name}`?")));
        }
        let path = self.paths(from, address).into_iter().next()?;
        names.extend(
            self.library
                .near(&path)
                .iter()
                .map(|file| paths::relative(folder, file)),
        );
        let unknown = format!("no file or schema id is named `{address}`");
        Some(
            crate::util::text::did_you_mean(address, names.iter().map(String::as_str))
                .unwrap_or(unknown),
        )
    }
}

/// The pointer with each wrong step replaced by its likest sibling, and whether that mends all of it.
fn nearest_pointer(mut node: &Node, pointer: &str, comparisons: &mut usize) -> (String, bool) {
    let mut mended = String::new();
    for step in steps(pointer) {
        let keys = node
            .members()
            .iter()
            .map(|member| &*member.key)
            .inspect(|_| *comparisons += 1);
        let synonym = ["definitions", "$defs", "properties"]
            .into_iter()
            .find(|key| is_name_map(&step) && node.get(key).is_some());
        let key = node
            .member(&step)
            .map(|member| &*member.key)
            .or_else(|| nearest(&step, keys))
            .or(synonym);
        let item = step
            .parse()
            .ok()
            .and_then(|position: usize| node.items().get(position));
        let Some(next) = item.or_else(|| node.get(key?)) else {
            return (mended, false);
        };
        push_step(&mut mended, key.unwrap_or(&step));
        node = next;
    }
    (mended, true)
}
