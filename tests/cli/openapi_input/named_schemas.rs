//! named_schemas
