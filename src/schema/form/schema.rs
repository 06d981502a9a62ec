//! One schema in the typed form. The form follows draft 2020-12, which can say all that the older
//! drafts can.

use crate::load::Node;
use crate::schema::{
    ArrayRules, Discriminator, EnumMeaning, Logic, Marks, ObjectRules, ScalarRules, SchemaExample,
    Serialization, SourcePlace, Types, Visibility,
};

/// The position of a schema in [`Schemas`](crate::schema::Schemas).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaId(u32);

impl SchemaId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a schema's `$ref`, or a keyword like it, leads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    To(SchemaId),
    /// `{"rel": "self"}` or `cfRecurse` in a shared file, which means whichever resource is being
    /// documented. [`SchemaGraph::target`](crate::schema::SchemaGraph::target) resolves it.
    Resource,
    /// The reference leads nowhere, and a warning has said so.
    Dangling,
}

/// The keywords of one schema object, without those of the schemas that it refers to.
///
/// Every subschema is a `Schema` of its own, held by its id. So this is three schemas:
///
/// ```text
/// {"properties": {"owner": {"$ref": "#/$defs/user"}}, "$defs": {"user": {"type": "object"}}}
///
/// 0: object.properties = {"owner": 1}
/// 1: parent = 0, reference = To(2)
/// 2: parent = 0, types = OBJECT
/// ```
///
/// Schema 1 does not itself say that the owner is an object. To learn all that is said of a value,
/// ask a [`Merged`](crate::schema::Merged).
#[derive(Clone, Debug)]
pub struct Schema<'a> {
    /// Where the schema is written, and the node that it was read from.
    pub place: SourcePlace<'a>,
    /// The schema that this one is written in.
    pub parent: Option<SchemaId>,
    /// The author wrote no schema at `place`, but something that this one stands for, such as a
    /// parameter or a tag. The keys of that node are thus no keywords.
    pub is_synthetic: bool,
    /// The `$ref`. The keywords beside it apply too, in every draft.
    pub reference: Option<Reference>,
    /// The `type`. Without one this is `Types::ANY`, and `Types::NONE` is the schema `false`.
    pub types: Types,
    /// OpenAPI's `nullable`: null is valid whatever the other keywords say.
    pub nullable: bool,
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
    pub format: Option<&'a str>,
    /// The `example`, then the `examples` in the author's order.
    pub examples: Vec<SchemaExample<'a>>,
    /// The descriptions of the values of `enum`.
    pub meanings: Vec<EnumMeaning<'a>>,
    pub default: Option<&'a Node>,
    pub marks: Marks<'a>,

    // Each group of keywords is boxed, because most schemas have none of a group.
    /// The keywords for strings and numbers, and `const` and `enum`.
    pub scalar: Option<Box<ScalarRules<'a>>>,
    /// The keywords for objects.
    pub object: Option<Box<ObjectRules<'a>>>,
    /// The keywords for arrays.
    pub array: Option<Box<ArrayRules>>,
    /// `allOf`, `oneOf`, `if` and the other keywords that apply more schemas to the same value.
    pub logic: Option<Box<Logic<'a>>>,
    pub discriminator: Option<Box<Discriminator<'a>>>,
    /// How the value is written, if the schema stands for a parameter or a header.
    pub serialization: Option<Box<Serialization<'a>>>,
}

impl<'a> Schema<'a> {
    /// Returns a schema without keywords, which allows any value.
    pub fn blank(place: SourcePlace<'a>) -> Self {
        Self {
            place,
            parent: None,
            is_synthetic: false,
            reference: None,
            types: Types::ANY,
            nullable: false,
            title: None,
            description: None,
            format: None,
            examples: Vec::new(),
            meanings: Vec::new(),
            default: None,
            marks: Marks::default(),
            scalar: None,
            object: None,
            array: None,
            logic: None,
            discriminator: None,
            serialization: None,
        }
    }

    /// Returns the placeholder for this schema if it is private. The placeholder allows any value
    /// and reveals nothing.
    pub fn withheld(&self) -> Self {
        let mut placeholder = Self::blank(self.place.emptied());
        placeholder.parent = self.parent;
        placeholder.marks.visibility = Visibility::Private;
        placeholder
    }

    /// Whether this is the placeholder for a private schema.
    pub fn is_withheld(&self) -> bool {
        self.marks.visibility == Visibility::Private
    }

    /// Whether two versions of one schema have lost the same parts. Only the fields from which the
    /// `public` stage removes things are compared.
    pub fn has_same_redactions(&self, other: &Self) -> bool {
        self.reference == other.reference
            && self.examples == other.examples
            && self.default == other.default
            && self.place.node == other.place.node
            && self.scalar == other.scalar
            && self.object == other.object
            && self.array == other.array
            && self.logic == other.logic
            && self.discriminator == other.discriminator
            && self.meanings == other.meanings
    }

    pub fn all_of(&self) -> &[SchemaId] {
        match &self.logic {
            Some(logic) => &logic.all_of,
            None => &[],
        }
    }

    /// Returns the schema that the `$ref` leads to, if that is the same for every resource.
    pub fn target(&self) -> Option<SchemaId> {
        match self.reference {
            Some(Reference::To(target)) => Some(target),
            _ => None,
        }
    }

    /// Whether the schema has a choice, a condition or a `not`.
    pub fn has_branches(&self) -> bool {
        self.logic
            .as_ref()
            .is_some_and(|logic| logic.has_branches())
    }

    /// Whether the schema itself, apart from its `$ref` and `allOf`, says what is inside a value.
    pub fn has_structure(&self) -> bool {
        self.object.is_some() || self.array.is_some() || self.has_branches()
    }

    /// Whether the schema itself, apart from its `$ref` and `allOf`, can refuse a value.
    pub fn has_assertions(&self) -> bool {
        self.types != Types::ANY || self.scalar.is_some() || self.has_structure()
    }

    /// Returns the author's first example, or else the default.
    pub fn authored_value(&self) -> Option<&'a Node> {
        match self.examples.first() {
            Some(example) => Some(example.value),
            None => self.default,
        }
    }

    /// Returns the schemas that apply to the same value as this one: those of `$ref` and of what
    /// JSON Schema calls the in-place applicators.
    pub fn in_place_subschemas(&self) -> impl Iterator<Item = SchemaId> {
        let all_of = self.all_of().iter().copied();
        let branches = self.logic.iter().flat_map(|logic| logic.branches());
        let tests = self.logic.iter().flat_map(|logic| logic.tests());

        self.target()
            .into_iter()
            .chain(all_of)
            .chain(branches)
            .chain(tests)
    }

    /// Returns the schemas of a value's properties and items.
    pub fn child_subschemas(&self) -> impl Iterator<Item = SchemaId> {
        let of_properties = self.object.iter().flat_map(|rules| rules.subschemas());
        let of_items = self.array.iter().flat_map(|rules| rules.subschemas());
        of_properties.chain(of_items)
    }
}
