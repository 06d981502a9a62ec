//! Which schemas of two APIs say the very same, however they are worded, ordered and filed.
//!
//! Each schema starts with a hash of its own rules, and takes in those of its subschemas round by round, until a round
//! tells no more of them apart. Cycles need no care, and what has not changed is never compared.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashSet;

use super::Age;
use crate::limits;
use crate::schema::{self, Reference, Schema, SchemaId, Schemas};

const MOST_ROUNDS: usize = 500;

pub struct Classes {
    /// The old API's schemas, then the new one's.
    hashes: Vec<u64>,
    /// For each of those, the schema that it is only a reference to, else itself.
    meant: Vec<usize>,
    first_new: usize,
}

/// One schema without what it refers to.
struct Outline {
    own: u64,
    /// What each subschema is to it, and its position.
    edges: Vec<(u64, usize)>,
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn in_any_order<T: Hash>(items: impl IntoIterator<Item = T>) -> u64 {
    items.into_iter().map(digest).fold(0, u64::wrapping_add)
}

impl Classes {
    pub fn new(old: &Schemas, new: &Schemas) -> Self {
        let first_new = old.count();
        let of = |schemas: &Schemas, first| {
            schemas
                .ids()
                .map(|id| outline(&schemas[id], first))
                .collect::<Vec<_>>()
        };
        let (mut outlines, of_new) = rayon::join(|| of(old, 0), || of(new, first_new));
        outlines.extend(of_new);
        let blank = old
            .ids()
            .next()
            .map(|id| own_rules(&Schema::blank(old[id].place)));
        let target = |at: &usize| match outlines[*at].edges[..] {
            [(role, target)] if Some(outlines[*at].own) == blank && role == digest("allOf") => {
                Some(target)
            }
            _ => None,
        };
        let end = |at| {
            std::iter::successors(Some(at), target)
                .take(limits::REFERENCE_CHAIN)
                .last()
                .unwrap_or(at)
        };
        let meant: Vec<_> = (0..outlines.len()).map(end).collect();
        let hashes =
            settled(&outlines, &meant).unwrap_or_else(|| (0..outlines.len() as u64).collect());
        Self {
            hashes,
            meant,
            first_new,
        }
    }

    fn start(&self, age: Age) -> usize {
        if age == Age::New { self.first_new } else { 0 }
    }

    pub fn of(&self, age: Age, id: SchemaId) -> u64 {
        self.hashes[self.meant[self.start(age) + id.index()]]
    }

    /// The same for the same schemas in any order.
    pub fn of_all(&self, age: Age, ids: &[SchemaId]) -> u64 {
        in_any_order(ids.iter().map(|id| self.of(age, *id)))
    }

    /// What `id` refers to, if it does no more than that.
    pub fn meant(&self, age: Age, id: SchemaId) -> SchemaId {
        SchemaId::new(self.meant[self.start(age) + id.index()] - self.start(age))
    }
}

fn settled(outlines: &[Outline], meant: &[usize]) -> Option<Vec<u64>> {
    let (mut hashes, mut classes): (Vec<_>, _) =
        (outlines.iter().map(|outline| outline.own).collect(), 0);
    for _ in 0..MOST_ROUNDS {
        let inner = |outline: &Outline| {
            in_any_order(
                outline
                    .edges
                    .iter()
                    .map(|(role, at)| (role, hashes[meant[*at]])),
            )
        };
        hashes = outlines
            .iter()
            .map(|outline| outline.own ^ inner(outline))
            .collect();
        let now = hashes.iter().collect::<FxHashSet<_>>().len();
        if std::mem::replace(&mut classes, now) == now {
            return Some(hashes);
        }
    }
    None
}

fn own_rules(schema: &Schema) -> u64 {
    let marks = (
        schema.marks.read_only,
        schema.marks.write_only,
        schema.marks.deprecated,
    );
    let reference = match schema.reference {
        Some(Reference::Dangling) => schema.place.node.text("$ref").or(Some("")),
        Some(Reference::Resource) => Some("the resource"),
        _ => None,
    };
    let scalar = schema.scalar.as_ref().map(|rules| {
        let values = (
            rules.constant.as_ref().map(schema::hash),
            rules
                .choices
                .as_ref()
                .map(|all| in_any_order(all.iter().map(schema::hash))),
        );
        let text = (
            rules.length,
            rules.pattern.as_ref().map(|one| &one.source),
            rules.content_type,
            rules.content_encoding,
        );
        (
            values,
            rules.minimum,
            rules.maximum,
            rules.multiple_of,
            text,
        )
    });
    let object = schema.object.as_ref().map(|rules| {
        (
            in_any_order(rules.required.keys()),
            rules.size,
            &rules.dependent_required,
        )
    });
    let array = schema
        .array
        .as_ref()
        .map(|rules| (rules.size, rules.unique, rules.contained()));
    let default = schema.default.map(|node| schema::hash(&node.to_value()));
    digest((
        schema.types,
        schema.nullable,
        schema.format,
        marks,
        reference,
        default,
        scalar,
        object,
        array,
    ))
}

/// `first` is the position of the first schema of its API.
fn outline(schema: &Schema, first: usize) -> Outline {
    let mut edges = Vec::new();
    let mut add =
        |role: u64, ids: &[SchemaId]| edges.extend(ids.iter().map(|id| (role, first + id.index())));
    add(digest("allOf"), schema.target().as_slice());
    if let Some(rules) = &schema.object {
        rules
            .properties
            .iter()
            .for_each(|(name, id)| add(digest(("property", name)), &[*id]));
        rules
            .patterns
            .iter()
            .for_each(|(pattern, id)| add(digest(("pattern", &pattern.source)), &[*id]));
        let others = [rules.additional, rules.unevaluated, rules.names];
        others
            .iter()
            .enumerate()
            .for_each(|(role, id)| add(digest(("object", role)), id.as_slice()));
    }
    if let Some(rules) = &schema.array {
        let each = [rules.items, rules.unevaluated, rules.contains]
            .into_iter()
            .chain(rules.tuple.iter().copied().map(Some));
        each.enumerate()
            .for_each(|(role, id)| add(digest(("array", role)), id.as_slice()));
    }
    if let Some(logic) = &schema.logic {
        for (role, ids) in [
            ("allOf", &logic.all_of),
            ("anyOf", &logic.any_of),
            ("oneOf", &logic.one_of),
            ("not", &logic.not),
        ] {
            add(digest(role), ids);
        }
        for (role, id) in [
            ("if", logic.condition),
            ("then", logic.then),
            ("else", logic.otherwise),
        ] {
            add(digest(role), id.as_slice());
        }
        logic
            .dependent_schemas
            .iter()
            .for_each(|(name, id)| add(digest(("dependent", name)), &[*id]));
    }
    Outline {
        own: own_rules(schema),
        edges,
    }
}
