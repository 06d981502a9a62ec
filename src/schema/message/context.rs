//! Where a value is in a message, as far as that bears on its fields.

/// Whom a value or a list of fields is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Audience {
    /// The description of a schema, which lists the fields of both directions.
    Reference,
    /// A response, which lacks write-only fields.
    Response,
    /// A request, or a value that the request's own schema lists.
    Request,
    /// A value that a request has only because it reuses the representation of a resource.
    Representation,
}

impl Audience {
    pub fn is_for_a_request(self) -> bool {
        matches!(self, Self::Request | Self::Representation)
    }
}

/// All that the fields of a value depend on, apart from its schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MessageContext {
    pub audience: Audience,
    /// Whether the value is a merge patch of what its schemas describe.
    pub is_merge_patch: bool,
}

impl MessageContext {
    /// The context in which schemas mean just what they say.
    pub const AS_WRITTEN: Self = Self::new(Audience::Reference);
    pub const REQUEST: Self = Self::new(Audience::Request);
    pub const RESPONSE: Self = Self::new(Audience::Response);
    pub const MERGE_PATCH: Self = Self {
        audience: Audience::Request,
        is_merge_patch: true,
    };

    /// Returns the context of a value that is no merge patch.
    pub const fn new(audience: Audience) -> Self {
        Self {
            audience,
            is_merge_patch: false,
        }
    }

    pub fn with_audience(self, audience: Audience) -> Self {
        Self { audience, ..self }
    }

    /// Returns the context of the items of a list. A merge patch replaces a list as a whole, so
    /// each item must be complete.
    pub fn for_items(self) -> Self {
        Self::new(self.audience)
    }
}
